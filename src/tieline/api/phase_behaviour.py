"""Critical points, flashes and diagrams."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from tieline.api.batches import fractions, in_blocks, is_one_positive, one_composition, positive
from tieline.api.definition import Definition
from tieline.api.diagrams.binary import Branches, Diagram
from tieline.api.diagrams.envelope import Envelope
from tieline.api.diagrams.ternary import TernaryDiagram
from tieline.api.results import Result
from tieline.equilibrium import one_point, status
from tieline.equilibrium.boundaries import pure
from tieline.equilibrium.boundaries.envelope import envelope
from tieline.equilibrium.diagrams import critical_lines, sampling, two_wells
from tieline.equilibrium.diagrams.curves import phase_curves
from tieline.equilibrium.diagrams.diagram import global_diagram
from tieline.equilibrium.diagrams.ternary import ternary_diagram
from tieline.equilibrium.flash import binary, phase_split
from tieline.equilibrium.flash.vapour_fraction import flash_to_fraction
from tieline.equilibrium.phase.properties import TRACE, describe
from tieline.equilibrium.status import only_ok
from tieline.errors import InputError
from tieline.kernels import Array
from tieline.plots.figure import Layer, Panel
from tieline.quantities import ATMOSPHERE

if TYPE_CHECKING:
    import pandas as pd

# By the number of phases, and by whether the lightest is a liquid.
_PHASES = np.array(
    [
        ["", ""],
        ["vapour", "liquid"],
        ["vapour-liquid", "liquid-liquid"],
        ["vapour-liquid-liquid", "liquid-liquid-liquid"],
    ]
)


@dataclass(frozen=True, eq=False, repr=False)
class CriticalPoint(Result):
    T: Array
    P: Array
    rho: Array
    x: Array  # with the components along the last axis

    @property
    def x1(self) -> Array:
        return self.x[..., 0]


@dataclass(frozen=True, eq=False, repr=False)
class Flash(Result):
    """The phases are in order of packing, the densest first. Those that are absent are NaN."""

    T: Array
    P: Array
    phases: Array  # such as liquid or vapour-liquid-liquid; empty unless the status is `ok`
    count: Array  # of phases; zero unless the status is `ok`
    fractions: Array  # of the moles: [..., phase]
    compositions: Array  # [..., phase, component]
    densities: Array  # [..., phase]

    def _panel(self, table: "pd.DataFrame", x: str | None, y: str | None) -> Panel:
        """By default, the share of the moles that is vapour."""
        lightest = np.take_along_axis(self.fractions, np.maximum(self.count - 1, 0)[..., None], -1)[..., 0]
        table["vapour fraction"] = np.ravel(lightest * np.char.startswith(self.phases, "vapour"))
        return super()._panel(table, x, y or "vapour fraction")


@dataclass(frozen=True, eq=False, repr=False)
class BinaryFlash(Flash):
    """x1 is the denser phase and y1 the lighter. A single phase is given as both."""

    def _lighter(self, values: Array) -> Array:
        return np.where(
            self.count == 3, values[..., 2], np.where(self.count == 2, values[..., 1], values[..., 0])
        )

    @cached_property
    def fraction(self) -> Array:
        """Of the moles, in the lighter phase: 1 for a vapour alone and 0 for a liquid alone."""
        return np.where(self.count == 1, self.phases == "vapour", self._lighter(self.fractions))

    @property
    def x1(self) -> Array:
        return self.compositions[..., 0, 0]

    @cached_property
    def y1(self) -> Array:
        return self._lighter(self.compositions[..., 0])

    @property
    def rho_x(self) -> Array:
        return self.densities[..., 0]

    @cached_property
    def rho_y(self) -> Array:
        return self._lighter(self.densities)


@dataclass(frozen=True, eq=False, repr=False)
class LiquidLiquid(Result):
    """Liquid alpha is the poorer in the first component."""

    T: Array
    P: Array
    x1_alpha: Array
    x1_beta: Array
    rho_alpha: Array
    rho_beta: Array

    def _panel(self, table: "pd.DataFrame", x: str | None, y: str | None) -> Panel:
        if x is not None or y is not None:
            return super()._panel(table, x, y)
        varied = "T_K" if self._varies(table, "T_K") else "P_MPa"
        sides = (self._curve(table, name) for name in ("x1_alpha", "x1_beta"))
        return Panel(
            "x1", varied, [Layer(x1, self._curve(table, varied), "line", "two liquids") for x1 in sides]
        )


def _single(name: str, value: float) -> float:
    if (array := positive(name, value)).size != 1:
        raise InputError(f"{name} should be one number.")
    return float(array.item())


class PhaseBehaviour(Definition):
    def critical_point(self, x1: ArrayLike | None = None, *, T: ArrayLike | None = None) -> CriticalPoint:
        """The vapour-liquid critical point of a pure fluid, of a composition, or of a binary at T.

        Of several, the first stable one on the way from the less volatile component is returned.
        """
        self._require_one_equation("critical point")
        model, n = self.bound, self.equation.n
        if T is not None:
            self._require(2, "critical_point(T=...)")
        if n == 2 and (T is None) == (x1 is None):
            raise InputError("critical_point needs either x1 or T for a binary.")

        def solve(rows: Array) -> list[Array]:
            if n == 1:
                state = [np.repeat(value, rows.shape[1]) for value in pure.critical_points(model)[:3]]
                code = np.where(
                    describe(model, "in_range", state[0], state[2]), status.OK, status.OUT_OF_RANGE
                )
                code[np.isnan(state[0])] = status.NOT_CONVERGED
                return [code, *(only_ok(value, code) for value in state), rows]
            found, code = critical_lines.search(model, *(("x", rows[:-1]) if T is None else ("T", rows[0])))
            index = np.flatnonzero(found.converged & (found.x.max(axis=0) < 1))
            rho = np.maximum(found.x, TRACE) * found.rho
            code[index[sampling.rival(model, found.T[index], rho[:, index])[0]]] = status.UNSTABLE
            T_c, P, total, x = (only_ok(v, code) for v in (found.T, found.P, found.rho, found.x.clip(0, 1)))
            return [code, T_c, P, total, rows] if T is None else [code, rows[0], P, total, x]

        return CriticalPoint(*in_blocks(solve, *(fractions("x", x1, n) if T is None else [positive("T", T)])))

    def _one_flash(self, T: object, P: object, feed: object) -> tuple[object, ...] | None:
        """The fields of `Flash`, if the arguments are plain numbers and the answer is plain too."""
        z = None if self._has_limits else one_composition(feed, self.equation.n)
        if not (z and is_one_positive(T) and is_one_positive(P) and one_point.suits(self.bound, z)):
            return None
        if not (found := one_point.flash(self.bound, T, P, z)):
            return None
        count = len(found.fractions)
        absent = [np.nan] * (phase_split.MOST_PHASES - count)
        compositions = [*found.compositions, *[[np.nan] * len(z)] * len(absent)]
        names = _PHASES[count, int(found.liquid)]
        fractions, densities = [*found.fractions, *absent], [*found.densities, *absent]
        return np.int8(status.OK), float(T), float(P), names, count, fractions, compositions, densities

    def flash(
        self,
        T: ArrayLike | None = None,
        P: ArrayLike | None = None,
        z: ArrayLike | None = None,
        *,
        vapour_fraction: ArrayLike | None = None,
        z1: ArrayLike | None = None,
    ) -> Flash:
        """The stable phases of the overall composition z, which for a binary may also be named z1.

        Give two of T, P and the molar `vapour_fraction`. Of several states with that fraction, the first on
        compressing or cooling the gas is returned.
        """
        model = self.lean
        result = BinaryFlash if self.equation.n == 2 else Flash
        if vapour_fraction is None and z1 is None and (one := self._one_flash(T, P, z)):
            return result(*map(np.array, one))
        given = {"T": T, "P": P, "vapour_fraction": vapour_fraction}
        state = {name: value for name, value in given.items() if value is not None}
        if len(state) != 2:
            raise InputError("flash needs two of T, P and vapour_fraction.")
        if z is not None and z1 is not None:
            raise InputError("flash takes z or z1, which are the same thing, but not both.")

        def solve(rows: Array) -> list[Array]:
            feed = rows[2:]
            if vapour_fraction is None:
                T, P, found = rows[0], rows[1], phase_split.flash(model, rows[0], rows[1], feed)
            else:
                T, P, found = flash_to_fraction(model, next(iter(state)), rows[0], feed, rows[1])
            densities = found.rho.sum(axis=1)
            x = found.rho * (feed > 0) / densities[:, np.newaxis]
            x[0] = np.where(found.count == 1, feed, x[0])
            names = _PHASES[found.count, phase_split.lightest_is_liquid(model, T, found).astype(int)]
            if self.is_gamma_phi:
                self._warn_if_supercritical(T, feed)
                self._warn_if_extrapolated(only_ok(T, found.code), feed)
                densities = np.array([self._real_density(rho) for rho in found.rho])
            return [found.code, T, P, names, found.count, found.fractions, x, densities]

        columns = [positive(name, state[name]) for name in ("T", "P") if name in state]
        if vapour_fraction is not None:
            columns.append(fractions("vapour_fraction", vapour_fraction, 2)[0])
        feed = fractions("z", z, model.n) if z1 is None else fractions("z1", z1, model.n)
        return result(*in_blocks(solve, *columns, *feed))

    def envelope(self, z: ArrayLike) -> Envelope:
        """The bubble and dew curves of one composition, between 10 kPa and 200 MPa."""
        self._require_one_equation("closed envelope, only bubble and dew points")
        feed = np.array(fractions("z", z, self.equation.n))
        if feed.size != self.equation.n or np.count_nonzero(feed) < 2:
            hint = "A pure fluid has `saturation`."
            raise InputError("an envelope is of one composition, with two or more components.", hint=hint)
        return Envelope(**vars(envelope(self.lean, feed.ravel())), components=self.components)

    def liquid_liquid(self, T: ArrayLike, P: ArrayLike) -> LiquidLiquid:
        """A binary's two liquids. Where it has no stable pair, the status is `no-solution`."""
        self._require(2, "liquid_liquid")

        def solve(rows: Array) -> list[Array]:
            found = binary.liquid_liquid(self.bound, rows[0], rows[1])
            pair = np.array([found.dense, found.light])
            rho = pair.sum(axis=1)
            x1, rho = pair[:, 0] / rho, np.array([self._real_density(liquid) for liquid in pair])
            self._warn_if_supercritical(rows[0], np.ones_like(x1))
            in_order = x1[0] < x1[1]  # alpha is the poorer in the first component
            x1, rho = np.where(in_order, x1, x1[::-1]), np.where(in_order, rho, rho[::-1])
            return [found.code, *rows, *x1, *rho]

        return LiquidLiquid(*in_blocks(solve, positive("T", T), positive("P", P)))

    def _curves(self, held: str, value: float) -> Branches:
        trace = two_wells.phase_curves if self.is_gamma_phi else phase_curves
        value = _single(held, value)
        kind, shown = ("isotherm", value) if held == "T" else ("isobar", value / 1e6)
        return Branches(trace(self.bound, held, value), kind, shown, self.components)

    def isotherm(self, T: float) -> Branches:
        """The stable branches of a binary's P-x-y diagram."""
        self._require(2, "isotherm")
        return self._curves("T", T)

    def isobar(self, P: float) -> Branches:
        """The stable branches of a binary's T-x-y diagram."""
        self._require(2, "isobar")
        return self._curves("P", P)

    def ternary_diagram(self, T: float, P: float = ATMOSPHERE) -> TernaryDiagram:
        """The stable binodals, tie lines, plait points and three-phase triangles of three components."""
        self._require(3, "ternary_diagram")
        found = ternary_diagram(self.bound, _single("T", T), _single("P", P))
        return TernaryDiagram(**vars(found), components=self.components)

    def diagram(self, T_min: float | None = None) -> Diagram:
        """A binary's critical lines, end points, three-phase lines and type, down to T_min."""
        self._require(2, "diagram")
        self._require_one_equation("critical lines, and so no global diagram")
        found = global_diagram(self.bound, None if T_min is None else _single("T_min", T_min))
        return Diagram(**vars(found), components=self.components)
