"""Vapour-liquid critical points: of a pure fluid, of a composition, or of a binary at a temperature."""

import numpy as np
import pandas as pd

from tieline.api.model import Model
from tieline.equilibrium.diagrams import critical, critical_lines
from tieline.equilibrium.phase.critical_point import pure_critical_point
from tieline.kernels import Array, Bound
from tieline.measurements.equilibria.consolute import Consolute
from tieline.measurements.equilibria.figures.diagrams import phase_diagrams
from tieline.measurements.grouping import has
from tieline.measurements.kind import Columns, Drawing, Kind, Options, Results, Solved
from tieline.measurements.properties.shared import in_columns
from tieline.quantities import CRITICAL

_OF_PURE_FLUID = ["T_K", "P_MPa", "rho_mol_m3"]


class CriticalPoint(Kind):
    needs_one_equation = True
    point = CRITICAL

    @classmethod
    def worded_rows(cls, frame: pd.DataFrame, n: int) -> Array:
        return super().worded_rows(frame, n) & ~Consolute.worded_rows(frame, n)

    @classmethod
    def batches(cls, frame: pd.DataFrame, n: int) -> Array:
        return has(frame, "x1")

    @classmethod
    def drawing(cls) -> Drawing:
        return phase_diagrams

    @property
    def at_T(self) -> bool:
        """With no composition, a binary's critical point is found at its temperature."""
        return self.n == 2 and bool(np.isnan(self["x1"]).any())

    def needs(self) -> list[str]:
        return ["T_K"] if self.at_T else self.given_fractions()

    def results(self, model: Model, options: Options) -> Results:
        if self.at_T:
            at = model.critical_point(T=self["T_K"])
            return Results(at.status, {"P_MPa": at.P / 1e6, "x1": at.x1})
        at = model.critical_point(self.fractions() if self.n > 1 else np.ones(len(self)))
        return Results(at.status, {"T_K": at.T, "P_MPa": at.P / 1e6, "rho_mol_m3": at.rho})

    def outputs(self) -> list[str]:
        if self.n == 1:
            return _OF_PURE_FLUID
        return ["P_MPa"] if self.at_T else ["T_K", "P_MPa"]

    def prepare(self) -> None:
        self.held, self.value = ("T", self["T_K"]) if self.at_T else ("x", self.composition()[:-1])
        self.near = np.array([self["T_K"], self["P_MPa"] * 1e6, self["x1"]])
        self.W: Array | None = None

    def forget(self) -> None:
        self.W = None

    def solve(self, model: Bound, inputs: Columns) -> Solved:
        if self.n == 1:
            return in_columns(pure_critical_point(model, len(self)), _OF_PURE_FLUID)
        found = None if self.W is None else critical.newton(model, self.held, self.value, self.W)
        if found is None or not (found.converged & (found.P > 0)).all():
            found = critical_lines.locate(model, self.held, self.value, self.near)
        self.W = W = found.W
        T, P = (np.where(found.converged, value, np.nan) for value in (found.T, found.P / 1e6))

        def slopes(direction: Array) -> Columns:
            change = critical.slopes(model.along(direction), self.held, W)
            return {"T_K": change.ln_T * T, "P_MPa": change.ln_P * P}

        return Solved({"T_K": T, "P_MPa": P}, slopes)
