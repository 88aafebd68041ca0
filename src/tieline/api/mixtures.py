"""How a mixture differs from its pure components: properties of mixing, activities and Henry's constants."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from tieline.api.batches import fractions, in_blocks, positive
from tieline.api.definition import Definition
from tieline.api.results import COLUMNS, Result, column_of
from tieline.equilibrium import status
from tieline.equilibrium.phase import activity, mixing
from tieline.equilibrium.status import only_ok
from tieline.errors import InputError
from tieline.kernels import Array


class MixingSlopes(NamedTuple):
    h: Array
    v: Array
    cp: Array


@dataclass(frozen=True, eq=False, repr=False)
class Mixing(Result):
    """Changes for a mole of mixture: h in J/mol, v in m3/mol, cp in J/(mol K)."""

    T: Array
    P: Array
    x: Array  # with the components along the last axis
    count: Array  # of the mixture's phases; 0 unless the status is `ok`
    h: Array
    v: Array
    cp: Array
    gradient: dict[str, MixingSlopes]
    _plotted = "h"
    _columns = COLUMNS | {name: column_of(f"{name}_mix") for name in ("h", "v", "cp")}


@dataclass(frozen=True, eq=False, repr=False)
class ActivityCoefficients(Result):
    T: Array
    P: Array
    x: Array  # this and the next have the components along the last axis
    gamma: Array
    gradient: dict[str, Array]
    _plotted = "gamma"


@dataclass(frozen=True, eq=False, repr=False)
class Henry(Result):
    T: Array
    P: Array  # at which H holds
    H: Array  # Pa
    gradient: dict[str, Array]
    _plotted = "H"


class Mixtures(Definition):
    def _mixture_state(self, T: ArrayLike, P: ArrayLike, x1: ArrayLike, what: str) -> list[Array]:
        if self.equation.n == 1:
            raise InputError(f"{what} is for a mixture, but the model has {self.components[0]} alone.")
        return [positive("T", T), positive("P", P), *fractions("x", x1, self.equation.n)]

    def mixing(self, T: ArrayLike, P: ArrayLike, x1: ArrayLike, *, gradient: Sequence[str] = ()) -> Mixing:
        """The changes of enthalpy, volume and heat capacity on mixing the pure fluids at T and P.

        Each pure fluid and the mixture are in their stable states. So where the mixture splits, h includes
        the heat of that change, and cp the heat that shifts the phases as it warms.
        """
        directions = self._directions(gradient)

        def solve(rows: Array) -> list[Array]:
            T, P, z = rows[0], rows[1], rows[2:]
            feed = mixing.Feed(T, P, z)
            phases = feed.flashed(self.bound)
            found = feed.mixing(self.bound, phases, feed.unmixed(self.bound))
            self._warn_if_extrapolated(only_ok(T, found.code), *phases.rho)
            count = np.where(found.code == status.OK, phases.count, 0)
            known = np.array([[1], [np.nan if self.is_gamma_phi else 1], [1]])  # its liquid has no volume
            slopes = (known * found.slopes(direction) for direction in directions.values())
            return [found.code, T, P, z, count, *(known * found.values), *slopes]

        code, T, P, x, count, h, v, cp, *slopes = in_blocks(solve, *self._mixture_state(T, P, x1, "mixing"))
        by_name = {
            name: MixingSlopes(*np.moveaxis(slope, -1, 0))
            for name, slope in zip(directions, slopes, strict=True)
        }
        return Mixing(code, T, P, x, count, h, v, cp, by_name)

    def activity_coefficients(
        self,
        T: ArrayLike,
        P: ArrayLike,
        x1: ArrayLike,
        *,
        metastable: bool = False,
        gradient: Sequence[str] = (),
    ) -> ActivityCoefficients:
        """Those of a liquid, from the pure liquids at T and P. A fraction may be zero.

        Every liquid is the densest root, even if it would boil; where one has none, the status is
        `no-solution`. A mixture that would split into two liquids is `unstable`, unless `metastable`.
        """
        directions = self._directions(gradient)

        def solve(rows: Array) -> list[Array]:
            T, P, x = rows[0], rows[1], rows[2:]
            found, _, rho = activity.activity_coefficients(self.bound, T, P, x, test=not metastable)
            self._warn_if_supercritical(T, np.ones_like(x))
            self._warn_if_extrapolated(only_ok(T, found.code), rho)
            return [found.code, T, P, x, found.values, *map(found.slopes, directions.values())]

        code, T, P, x, gamma, *slopes = in_blocks(
            solve, *self._mixture_state(T, P, x1, "an activity coefficient")
        )
        return ActivityCoefficients(code, T, P, x, gamma, dict(zip(directions, slopes, strict=True)))

    def henry(
        self, T: ArrayLike, P: ArrayLike | None = None, *, solute: int = 1, gradient: Sequence[str] = ()
    ) -> Henry:
        """The limit of f / x as the `solute`, component 1 or 2 of a binary, vanishes in the other's liquid.

        It holds at the solvent's vapour pressure, or at P where that is higher. Above the solvent's
        critical temperature the status is `no-solution`.
        """
        self._require(2, "Henry's constant")
        if solute not in (1, 2):
            raise InputError(f"solute is {solute!r}, but should be 1 or 2.")
        directions = self._directions(gradient)

        def solve(rows: Array) -> list[Array]:
            found, P, rho = activity.henry(self.bound, rows[0], rows[1], int(solute) - 1)
            self._warn_if_supercritical(rows[0], np.ones((2, len(P))))
            self._warn_if_extrapolated(only_ok(rows[0], found.code), rho)
            return [
                found.code,
                rows[0],
                P,
                found.values[0],
                *(found.slopes(by)[0] for by in directions.values()),
            ]

        pressure = np.zeros(()) if P is None else positive("P", P)
        code, T, P, H, *slopes = in_blocks(solve, positive("T", T), pressure)
        return Henry(code, T, P, H, dict(zip(directions, slopes, strict=True)))
