"""Bubble and dew points: the pressure or temperature at which a known phase starts to form another."""

from dataclasses import fields, replace
from typing import Any, ClassVar

import numpy as np
import pandas as pd

from tieline import quantities
from tieline.api.model import Model
from tieline.api.results import Equilibrium
from tieline.equilibrium import status
from tieline.equilibrium.boundaries import boundary, coexistence
from tieline.equilibrium.diagrams import critical
from tieline.kernels import Array, Bound
from tieline.measurements.equilibria.figures.diagrams import phase_diagrams
from tieline.measurements.grouping import fraction_columns, has, series_of
from tieline.measurements.kind import Columns, Drawing, Kind, Options, Results, Solved

BEYOND = "beyond"  # how far a point's composition lies beyond the model's critical one
DENSITIES = ("rho_liq_mol_m3", "rho_vap_mol_m3")
# A normal solution that misses the measurement by more than this, in logarithms, may have a nearer twin.
_FAR = {"P_MPa": 0.1, "T_K": 0.01}
_ELSEWHERE = 0.05  # in the solver's logarithms: two solutions further apart than this are not the same one


def _arrays(at: Equilibrium) -> dict[str, Any]:
    return {field.name: getattr(at, field.name) for field in fields(at) if field.name != "gradient"}


def _taken(at: Equilibrium, index: Any) -> Equilibrium:
    return replace(at, **{name: values[index] for name, values in _arrays(at).items()})


def _isobaric(frame: pd.DataFrame) -> Array:
    rows = ~has(frame, "T_K")
    if rows.any():
        rows &= has(frame, "P_MPa")
    for series in series_of(frame):
        rows[series.rows] |= series.kind == "isobar"
    return rows


class Boundary(Kind):
    needs_vapour = True
    bubble: ClassVar[bool]
    held: ClassVar[str]
    found: ClassVar[str]
    method: ClassVar[str]  # of `Model`

    options: ClassVar[tuple[str, ...]] = ("branch",)
    guides = (BEYOND,)
    phase, phase_is_liquid = "x", True

    @property
    def given(self) -> str:
        """The letter of the phase whose composition is known."""
        return "x" if self.bubble else "y"

    @property
    def incipient(self) -> str:
        return "y" if self.bubble else "x"

    @classmethod
    def plain_rows(cls, frame: pd.DataFrame, n: int) -> Array:
        if n == 1:
            return np.zeros(len(frame), bool)
        dew = has(frame, "y1")
        if dew.any():
            dew &= ~has(frame, "x1")
        return (dew != cls.bubble) & (_isobaric(frame) == (cls.held == "P_MPa"))

    @classmethod
    def compares(cls, name: str) -> bool:
        quantity = quantities.find(name)
        return name in DENSITIES or (quantity is not None and quantity.name in ("T", "P", "x", "y"))

    @classmethod
    def drawing(cls) -> Drawing:
        return phase_diagrams

    def needs(self) -> list[str]:
        return [self.held, *self.given_fractions(self.given)]

    def _on_branch(self, model: Model, branch: str, index: Array | slice = slice(None)) -> Equilibrium:
        value = self[self.held][index] * quantities.of(self.held).to_si
        return getattr(model, self.method)(value, self.fractions(self.given)[index], branch=branch)

    def _found(self, at: Equilibrium) -> Array:
        return at.P / 1e6 if self.found == "P_MPa" else at.T

    def _results(self, at: Equilibrium) -> Results:
        values, other = {self.found: self._found(at)}, at.y if self.bubble else at.x
        values |= dict(zip(fraction_columns(self.incipient, self.n), other.T, strict=False))
        for name, rho in zip(DENSITIES, (at.rho_liq, at.rho_vap), strict=True):
            if name in self.frame:
                values[name] = rho
        return Results(at.status, values)

    def _nearest(self, model: Model) -> Equilibrium:
        """Of each point's solutions between a liquid and a vapour, the nearest to the measurement."""
        at, measured = self._on_branch(model, "normal"), self[self.found]
        miss = abs(np.log(self._found(at) / measured))
        if not self._has_two_branches or not (index := np.flatnonzero(miss > _FAR[self.found])).size:
            return at
        every = self._on_branch(model, "all", index)
        misses = abs(np.log(self._found(every) / measured[index, None]))
        misses[~np.isin(every.branch, ("normal", "retrograde"))] = np.inf
        nearer = misses.min(axis=1) < miss[index] - 1e-6
        chosen = _arrays(_taken(every, (nearer, misses.argmin(axis=1)[nearer])))
        arrays = {name: values.copy() for name, values in _arrays(at).items()}
        for name, values in arrays.items():
            values[index[nearer]] = chosen[name]
        return replace(at, **arrays)

    @property
    def _has_two_branches(self) -> bool:
        """A liquid's second bubble pressure is a liquid-liquid boundary, which these data are not."""
        if self.model.is_gamma_phi:  # only a dissolved gas may come out on cooling
            return self.held == "P_MPa" and any(
                one["vapour_pressure"] == "henry" for one in self.model.details
            )
        return not (self.bubble and self.held == "T_K")

    def results(self, model: Model, options: Options) -> Results:
        nearest = options.branch == "nearest"
        return self._results(self._nearest(model) if nearest else self._on_branch(model, options.branch))

    def every_solution(self, model: Model) -> tuple[Array, Results]:
        every = self._on_branch(model, "all")
        listed = every.status != "no-solution"
        listed[:, 0] = True
        at = _taken(every, listed)
        return np.nonzero(listed)[0], replace(self._results(at), others={"branch": at.branch})

    def outputs(self) -> list[str]:
        names = [self.found, *fraction_columns(self.incipient, self.n)]
        names += [name for name in DENSITIES if name in self.frame]
        if self.n == 1 and "h_vap_J_mol" in self.frame:
            names.append("h_vap_J_mol")
        return [*names, BEYOND] if self.n == 2 else names

    def inputs(self) -> Columns:
        inputs = {self.held: self[self.held]}
        if self.n == 2:
            inputs[f"{self.given}1"] = self[f"{self.given}1"]
        return inputs

    def weight(self, name: str) -> Array | float:
        """Few models get a mixture's coexisting densities, so they count only on rows with no more."""
        if name in DENSITIES and self.n > 1:
            return np.where(has(self.frame, self.found, f"{self.incipient}1"), 0.0, 1.0)
        return 1.0

    def prepare(self) -> None:
        self.z = self.composition(self.given)
        self.wanted = self.outputs()
        self.retrograde = np.zeros(len(self), bool)
        self.U: Array | None = None

    def forget(self) -> None:
        self.U = None

    def choose_branches(self, model: Model) -> bool:
        if not self._has_two_branches:
            return False
        # The search goes on from these fully tested solutions, or it might follow the wrong liquid's curve.
        at = self._nearest(model)
        tested, retrograde = np.where(at.status == "ok", at._unknowns.T, np.nan), at.branch == "retrograde"
        own = tested if self.U is None else self.U
        changed = (retrograde != self.retrograde).any() or (abs(tested - own) > _ELSEWHERE).any()
        self.U, self.retrograde = np.where(np.isnan(tested), own, tested), retrograde
        return bool(changed)

    def _boundary(self, model: Bound, value: Array, z: Array) -> boundary.Boundary:
        found = boundary.solve(
            model, self.bubble, self.held[0], value, z, self.U, test=False, prefer=self.retrograde
        )
        if found.code.any():
            found.discard((found.code != status.OK) & (found.code != status.UNSTABLE))
        if self.U is None or not found.code.any():
            self.U = found.U
        else:
            self.U = np.where(np.isnan(found.U), self.U, found.U)
        return found

    def solve(self, model: Bound, inputs: Columns) -> Solved:
        held_unit, found_unit = (quantities.of(name).to_si for name in (self.held, self.found))
        z1 = inputs.get(f"{self.given}1")
        z = self.z if z1 is None else np.array([z1, 1 - z1])
        found = self._boundary(model, inputs[self.held] * held_unit, z)
        at, symbol = found.state, self.found[0]
        given, incipient = at.given.sum(axis=0), at.incipient.sum(axis=0)
        given_name, incipient_name = DENSITIES if self.bubble else DENSITIES[::-1]
        fractions = fraction_columns(self.incipient, self.n)
        values = {self.found: getattr(at, symbol) / found_unit, BEYOND: np.zeros(len(self))}
        values |= dict(zip(fractions, at.incipient / incipient, strict=False))
        values |= {given_name: given, incipient_name: incipient}
        with_enthalpy = "h_vap_J_mol" in self.wanted
        if with_enthalpy:
            values["h_vap_J_mol"] = coexistence.enthalpy_change(model, at.T, found.z, found.U)
        beyond, critical_points = self._beyond_critical(found, values)

        def columns(change: coexistence.Slopes, direction: Array) -> Columns:
            result = {self.found: getattr(change, f"ln_{symbol}") * values[self.found]}
            result |= dict(zip(fractions, change.fractions, strict=False))
            result[BEYOND] = np.zeros(len(self))
            if given_name in self.wanted or incipient_name in self.wanted:
                result[given_name] = change.ln_given * given
                result[incipient_name] = change.ln_incipient * incipient
            if with_enthalpy:
                moved = model.along(direction)
                result["h_vap_J_mol"] = coexistence.enthalpy_slope(moved, at.T, found.z, found.U)
            return result

        def slopes(direction: Array) -> Columns:
            result = columns(found.slopes(direction), direction)
            if critical_points is not None:
                shift = critical.slopes(model.along(direction), self.held[0], critical_points)
                result[self.found][beyond] = getattr(shift, f"ln_{symbol}") * values[self.found][beyond]
                result[fractions[0]][beyond], result[BEYOND][beyond] = 2 * shift.x1, shift.x1
            return result

        def input_slopes(name: str) -> Columns:
            by, unit = ("held", held_unit) if name == self.held else ("x1", 1.0)
            change = coexistence.Slopes(*(slope * unit for slope in found.slopes(by=by)))
            return columns(change, np.zeros(len(model.shared) // 2))

        return Solved(values, slopes, input_slopes, stand_ins=beyond)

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
        stand_in = end.P / 1e6 if self.found == "P_MPa" else end.T
        measured = self[self.found][index]
        own_miss, miss = (abs(np.log(value / measured)) for value in (values[self.found][index], stand_in))
        kept = end.converged & ~(own_miss < miss)
        index = index[kept]
        values[self.found][index] = stand_in[kept]
        values[BEYOND][index] = end.x[0, kept] - found.z[0, index]
        values[f"{self.incipient}1"][index] = end.x[0, kept] + values[BEYOND][index]
        return index, end.W[:, kept]


class BubblePressure(Boundary):
    bubble, held, found, method = True, "T_K", "P_MPa", "bubble_pressure"


class BubbleTemperature(Boundary):
    bubble, held, found, method = True, "P_MPa", "T_K", "bubble_temperature"


class DewPressure(Boundary):
    bubble, held, found, method = False, "T_K", "P_MPa", "dew_pressure"


class DewTemperature(Boundary):
    bubble, held, found, method = False, "P_MPa", "T_K", "dew_temperature"
