"""Calculations as a fit needs them: warm-started, with exact slopes, and continued past where they end.

A metastable solution serves here, because the objective has to stay smooth. The fit's final points are
calculated afresh, with every check.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from tieline.api.model import Model
from tieline.equilibrium import status
from tieline.equilibrium.boundaries import boundary, coexistence
from tieline.equilibrium.diagrams import critical, critical_lines
from tieline.equilibrium.phase import density
from tieline.equilibrium.phase.properties import describe
from tieline.errors import InputError
from tieline.fitting.calculations import (
    BOUNDARIES,
    TO_SI,
    Calculation,
    Columns,
    composition,
    fraction_columns,
)
from tieline.kernels import Array, Bound

# Not a measurement: how far a point's composition lies beyond the model's critical one.
BEYOND = "beyond"


@dataclass
class Solved:
    values: Columns  # NaN for a point that is lost
    # Derivatives of the values: along a direction in the parameters, or by one of the inputs.
    slopes: Callable[[Array | str], Columns]


class Observations:
    """The rows of one `Calculation`. `inputs` are the columns that it is given."""

    inputs: Columns
    outputs: list[str]

    def __init__(self, calculation: Calculation) -> None:
        self.calculation = calculation

    def solve(self, model: Bound, inputs: Columns) -> Solved:
        raise NotImplementedError

    def forget(self) -> None:
        """Drop the warm start."""

    def choose_branches(self, model: Model) -> bool:
        """Give each point the branch nearest to its measurement. Returns whether any changed."""
        return False


class _Boundary(Observations):
    def __init__(self, calculation: Calculation) -> None:
        super().__init__(calculation)
        name, n = calculation.property.replace("saturation", "bubble-p"), calculation.n
        self.bubble = name.startswith("bubble")
        self.held, letter, self.found, other = BOUNDARIES[name]
        self.z, self.z1 = composition(calculation.frame, letter, n), f"{letter}1"
        self.fractions = fraction_columns(other, n)
        self.inputs = {self.held: calculation[self.held]} | ({self.z1: self.z[0]} if n == 2 else {})
        extras = ["rho_liq_mol_m3", "rho_vap_mol_m3", *(["h_vap_J_mol"] if n == 1 else [])]
        self.extras = [name for name in extras if name in calculation.frame]
        self.outputs = [self.found, *self.fractions, *self.extras, *([BEYOND] if n == 2 else [])]
        self.retrograde = np.zeros(len(calculation.rows), bool)
        self.U: Array | None = None

    def forget(self) -> None:
        self.U = None

    def choose_branches(self, model: Model) -> bool:
        if self.calculation.property in ("bubble-p", "saturation"):
            return False
        last, self.retrograde = self.retrograde, self.calculation.boundary(model, "nearest")[1]
        if changed := bool((last != self.retrograde).any()):
            self.forget()
        return changed

    def _boundary(self, model: Bound, value: Array, z: Array) -> boundary.Boundary:
        found = boundary.solve(
            model, self.bubble, self.held[0], value, z, self.U, test=False, prefer=self.retrograde
        )
        if found.code.any():
            found.discard((found.code != status.OK) & (found.code != status.UNSTABLE))
        self.U = (
            found.U
            if self.U is None or not found.code.any()
            else np.where(np.isnan(found.U), self.U, found.U)
        )
        return found

    def solve(self, model: Bound, inputs: Columns) -> Solved:
        value = inputs[self.held] * TO_SI[self.held]
        z = np.array([inputs[self.z1], 1 - inputs[self.z1]]) if self.z1 in inputs else self.z
        found = self._boundary(model, value, z)
        at, other = found.state, self.found[0]
        totals = at.given.sum(axis=0), at.incipient.sum(axis=0)
        values = {self.found: getattr(at, other) / TO_SI[self.found], BEYOND: np.zeros(len(value))}
        values |= dict(zip(self.fractions, at.incipient / totals[1], strict=False))
        densities = ("rho_liq_mol_m3", "rho_vap_mol_m3")[:: 1 if self.bubble else -1]
        values |= dict(zip(densities, totals, strict=True))
        if "h_vap_J_mol" in self.extras:
            values["h_vap_J_mol"] = coexistence.enthalpy_change(model, at.T, found.z, found.U)
        index, end = self._beyond_critical(found, values)

        def slopes(by: Array | str) -> Columns:
            if isinstance(by, str):
                found_by = found.slopes(by="held" if by == self.held else "x1")
                change = coexistence.Slopes(*(slope * TO_SI.get(by, 1.0) for slope in found_by))
            else:
                change = found.slopes(by)
            result = {
                self.found: getattr(change, f"ln_{other}") * values[self.found],
                BEYOND: np.zeros(len(value)),
            }
            result |= dict(zip(self.fractions, change.fractions, strict=False))
            if self.extras:
                result |= {
                    densities[0]: change.ln_given * totals[0],
                    densities[1]: change.ln_incipient * totals[1],
                }
            if "h_vap_J_mol" in self.extras:
                moved = np.zeros(len(model.shared) // 2) if isinstance(by, str) else by
                result["h_vap_J_mol"] = coexistence.enthalpy_slope(model.along(moved), at.T, found.z, found.U)
            if end is not None and not isinstance(by, str):
                shift = critical.slopes(model.along(by), self.held[0], end)
                result[self.found][index] = getattr(shift, f"ln_{other}") * values[self.found][index]
                result[self.fractions[0]][index], result[BEYOND][index] = 2 * shift.x1, shift.x1
            return result

        return Solved(values, slopes)

    def _beyond_critical(self, found: boundary.Boundary, values: Columns) -> tuple[Array, Array | None]:
        """Stand the critical point in for a solution that no longer exists.

        The boundary is flat there, so the pressure joins on smoothly, and the gap in composition pulls.
        Nearby, the two phases lie equally far to either side of it, so the other phase is the mirror image.
        """
        if found.near_critical is None or found.model.n != 2:
            return np.arange(0), None
        # Past the critical point there may still be a boundary between dense fluids, at a far higher P.
        doubtful = (found.state.normal == 0) & (self.bubble and self.held == "T_K")
        index = np.flatnonzero((np.isnan(found.U[0]) | doubtful) & np.isfinite(found.near_critical[0]))
        T, rho, *_ = np.exp(found.near_critical[:, index])
        start = critical.start(found.model, T, rho, found.near_critical[2:, index])
        end = critical.newton(found.model, self.held[0], found.value[index], start)
        stand_in, measured = (
            getattr(end, self.found[0]) / TO_SI[self.found],
            self.calculation[self.found][index],
        )
        own_miss, miss = (abs(np.log(value / measured)) for value in (values[self.found][index], stand_in))
        kept = end.converged & ~(own_miss < miss)
        index = index[kept]
        values[self.found][index] = stand_in[kept]
        values[BEYOND][index] = end.x[0, kept] - found.z[0, index]
        values[self.fractions[0]][index] = end.x[0, kept] + values[BEYOND][index]
        return index, end.W[:, kept]


class _Density(Observations):
    def __init__(self, calculation: Calculation) -> None:
        super().__init__(calculation)
        self.inputs, self.outputs = {name: calculation[name] for name in ("T_K", "P_MPa")}, ["rho_mol_m3"]
        self.x, self.measured = composition(calculation.frame, "x", calculation.n), calculation["rho_mol_m3"]

    def solve(self, model: Bound, inputs: Columns) -> Solved:
        T = inputs["T_K"]
        roots = density.roots(model, T, inputs["P_MPa"] * 1e6, self.x)
        vapour, liquid = (status.only_ok(root.rho, root.code) for root in roots)
        nearer = abs(np.log(vapour / self.measured)) < abs(np.log(liquid / self.measured))
        rho = np.where(nearer | np.isnan(liquid), vapour, liquid)

        def slopes(by: Array | str) -> Columns:
            if isinstance(by, str):
                return {
                    "rho_mol_m3": rho * density.ln_density_slope(model, T, rho * self.x, by[0]) * TO_SI[by]
                }
            return {"rho_mol_m3": rho * density.ln_density_slope(model.along(by), T, rho * self.x)}

        return Solved({"rho_mol_m3": rho}, slopes)


class _Pressure(Observations):
    def __init__(self, calculation: Calculation) -> None:
        super().__init__(calculation)
        self.inputs, self.outputs = {}, ["P_MPa"]
        self.T = calculation["T_K"]
        self.rho = calculation["rho_mol_m3"] * composition(calculation.frame, "x", calculation.n)

    def solve(self, model: Bound, inputs: Columns) -> Solved:
        def slopes(by: Array | str) -> Columns:
            return {"P_MPa": describe(model.along(np.asarray(by)), "P_by_parameters", self.T, self.rho) / 1e6}

        return Solved({"P_MPa": describe(model, "P", self.T, self.rho) / 1e6}, slopes)


class _Critical(Observations):
    def __init__(self, calculation: Calculation) -> None:
        super().__init__(calculation)
        self.held = "T" if np.isnan(calculation["x1"]).any() else "x"
        self.value = (
            calculation["T_K"]
            if self.held == "T"
            else composition(calculation.frame, "x", calculation.n)[:-1]
        )
        self.inputs, self.outputs = {}, ["P_MPa"] if self.held == "T" else ["T_K", "P_MPa"]
        self.near = np.array([calculation["T_K"], calculation["P_MPa"] * 1e6, calculation["x1"]])
        self.W: Array | None = None

    def forget(self) -> None:
        self.W = None

    def solve(self, model: Bound, inputs: Columns) -> Solved:
        found = None if self.W is None else critical.newton(model, self.held, self.value, self.W)
        if found is None or not (found.converged & (found.P > 0)).all():
            found = critical_lines.locate(model, self.held, self.value, self.near)
        self.W = W = found.W
        T, P = (np.where(found.converged, value, np.nan) for value in (found.T, found.P / 1e6))

        def slopes(by: Array | str) -> Columns:
            change = critical.slopes(model.along(np.asarray(by)), self.held, W)
            return {"T_K": change.ln_T * T, "P_MPa": change.ln_P * P}

        return Solved({"T_K": T, "P_MPa": P}, slopes)


def observe(calculation: Calculation) -> Observations:
    name = calculation.property
    if name == "joule-thomson" or (name == "critical" and calculation.n == 1):
        what = "Joule-Thomson coefficients" if name == "joule-thomson" else "A pure fluid's critical point"
        raise InputError(
            f"{what} can be predicted, but not fitted.", hint="Fit densities or saturation data."
        )
    if name == "saturation" and "T_K" not in calculation.frame:
        raise InputError("there is no column for T_K, but a fit to saturation data needs it.")
    kinds = {"density": _Density, "pressure": _Pressure, "critical": _Critical}
    return kinds.get(name, _Boundary)(calculation)
