"""Bubble and dew points."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from tieline.api.batches import fractions, in_blocks, is_one_positive, one_composition, one_of, positive
from tieline.api.definition import Definition
from tieline.api.results import LIQUID_LIQUID, Equilibrium
from tieline.equilibrium import one_point, status
from tieline.equilibrium.boundaries import boundary
from tieline.equilibrium.status import only_ok
from tieline.errors import InputError
from tieline.kernels import Array

BRANCHES = ("normal", "retrograde", "all")
_ZERO = np.int8(0)  # the code of `ok`, and of the normal branch
_MOST_LISTED = 16  # several times what any model has been seen to have


class _Columns(NamedTuple):
    """The fields of `Equilibrium`, with the points along the last axis."""

    code: Array
    T: Array
    P: Array
    x: Array
    y: Array
    rho_liq: Array
    rho_vap: Array
    unknowns: Array
    branch: Array


def _columns(found: boundary.Boundary, z: Array) -> _Columns:
    at, code = found.state, found.code
    T, P = (found.value, only_ok(at.P, code)) if found.held == "T" else (only_ok(at.T, code), found.value)
    given, incipient = (only_ok(rho.sum(axis=0), code) for rho in (at.given, at.incipient))
    other, branch = at.incipient / incipient, (at.normal == 0).view(np.int8)
    if z.min(initial=1) == 0:
        other *= z > 0
    if found.bubble:
        return _Columns(code, T, P, z, other, given, incipient, found.U, branch)
    return _Columns(code, T, P, other, z, incipient, given, found.U, branch)


def _in_slots(column: Array, point: Array, count: int) -> Array:
    """A column of a listing, with a new first axis that numbers each point's solutions."""
    slot = np.arange(len(point)) - np.searchsorted(point, point)
    blank = status.NO_SOLUTION if column.dtype == np.int8 else np.nan
    table = np.full((_MOST_LISTED, *column.shape[:-1], count), blank, column.dtype)
    kept = slot < _MOST_LISTED
    table[slot[kept], ..., point[kept]] = column.T[kept]
    return table


class Boundaries(Definition):
    def _one_boundary(self, bubble: bool, held: str, value: object, feed: object) -> Equilibrium | None:
        z = one_composition(feed, self.equation.n)
        if not (z and is_one_positive(value) and one_point.suits(self.bound, z)):
            return None
        if not (found := one_point.boundary(self.bound, bubble, held, value, z)):
            return None
        U, at = found
        if self._has_limits:
            self._warn_if_extrapolated(np.array([at.T]), np.array([at.given]).T, np.array([at.incipient]).T)
        given, incipient = sum(at.given), sum(at.incipient)
        other = [rho / incipient for rho in at.incipient]
        x, y, rho_liq, rho_vap = (z, other, given, incipient) if bubble else (other, z, incipient, given)
        values = _ZERO, at.T, at.P, x, y, np.nan if self.is_gamma_phi else rho_liq, rho_vap, U, _ZERO
        return Equilibrium(*_Columns._make(map(np.array, values)), gradient={})

    def _boundary(
        self,
        bubble: bool,
        held: str,
        value: ArrayLike,
        z: ArrayLike | None,
        branch: str,
        start: Equilibrium | None,
        gradient: Sequence[str],
    ) -> Equilibrium:
        n = self.equation.n
        usual = branch == "normal" and start is None and not len(gradient)
        if usual and (one := self._one_boundary(bubble, held, value, z)):
            return one
        one_of("branch", branch, BRANCHES)
        if start is not None and not (isinstance(start, Equilibrium) and start.x.shape[-1] == n):
            raise InputError(f"start should be an earlier bubble or dew point of {n} components.")
        gradient = [gradient] if isinstance(gradient, str) else gradient
        directions = [self.direction(name) for name in gradient]
        model = self.bound if directions else self.lean

        def with_slopes(found: boundary.Boundary, columns: _Columns) -> list[Array]:
            self._warn_if_extrapolated(
                only_ok(columns.T, found.code), found.state.given, found.state.incipient
            )
            if self.is_gamma_phi:
                self._warn_if_supercritical(found.value if held == "T" else found.state.T, found.z)
                columns = columns._replace(rho_liq=np.full_like(columns.rho_liq, np.nan))
            return [*columns, *(found.gradient(direction) for direction in directions)]

        def solve(rows: Array) -> list[Array]:
            given, z, guess = rows[0], rows[1 : n + 1], None if start is None else rows[n + 1 :]
            retrograde, direction = branch == "retrograde", next(iter(directions), None)
            found = boundary.solve(model, bubble, held, given, z, guess, retrograde, direction=direction)
            return with_slopes(found, _columns(found, z))

        def list_all(rows: Array) -> list[Array]:
            point, found, two_liquids = boundary.every(model, bubble, held, rows[0], rows[1:])
            columns = _columns(found, rows[1:, point])
            columns.branch[two_liquids] = LIQUID_LIQUID
            return [_in_slots(column, point, rows.shape[1]) for column in with_slopes(found, columns)]

        inputs = [positive(held, value), *fractions("x" if bubble else "y", z, n)]
        if branch == "all":
            results = in_blocks(list_all, *inputs)
            axis = results[0].ndim - 1
            most = (results[0] != status.NO_SOLUTION).sum(axis=axis).max(initial=1)
            results = [result.take(range(most), axis=axis) for result in results]
        else:
            inputs += [] if start is None else [start._unknowns[..., k] for k in range(n + 2)]
            results = in_blocks(solve, *inputs)
        count = len(_Columns._fields)
        slopes = dict(zip(gradient, results[count:], strict=True))
        return Equilibrium(*_Columns(*results[:count]), gradient=slopes)

    def bubble_pressure(
        self,
        T: ArrayLike,
        x1: ArrayLike,
        *,
        branch: str = "normal",
        start: Equilibrium | None = None,
        gradient: Sequence[str] = (),
    ) -> Equilibrium:
        """The pressure at which a liquid starts to boil as it is expanded.

        `branch="retrograde"` asks for the other kind of solution, and `"all"` for every one, along a new last
        axis. `start` is the result of a nearby call of the same method, and only saves time. `gradient`
        names parameters by which to differentiate the result. The other three boundaries take the same.
        """
        return self._boundary(True, "T", T, x1, branch, start, gradient)

    def bubble_temperature(
        self,
        P: ArrayLike,
        x1: ArrayLike,
        *,
        branch: str = "normal",
        start: Equilibrium | None = None,
        gradient: Sequence[str] = (),
    ) -> Equilibrium:
        """The temperature at which a liquid starts to boil as it is heated."""
        return self._boundary(True, "P", P, x1, branch, start, gradient)

    def dew_pressure(
        self,
        T: ArrayLike,
        y1: ArrayLike,
        *,
        branch: str = "normal",
        start: Equilibrium | None = None,
        gradient: Sequence[str] = (),
    ) -> Equilibrium:
        """The pressure at which a vapour starts to condense as it is compressed."""
        return self._boundary(False, "T", T, y1, branch, start, gradient)

    def dew_temperature(
        self,
        P: ArrayLike,
        y1: ArrayLike,
        *,
        branch: str = "normal",
        start: Equilibrium | None = None,
        gradient: Sequence[str] = (),
    ) -> Equilibrium:
        """The temperature at which a vapour starts to condense as it is cooled."""
        return self._boundary(False, "P", P, y1, branch, start, gradient)
