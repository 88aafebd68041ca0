"""The pressure of one phase at a given temperature, density and composition. No row is this unless asked."""

import numpy as np

from tieline.api.model import Model
from tieline.equilibrium.phase.properties import describe
from tieline.kernels import Array, Bound
from tieline.measurements.kind import Columns, Kind, Options, Results, Solved
from tieline.models.base import R


class Pressure(Kind):
    needs_one_equation = True
    borrows = ("rho_mol_m3",)
    in_percent = False  # a liquid's may be near zero

    def needs(self) -> list[str]:
        return ["T_K", "rho_mol_m3", *self.given_fractions()]

    def results(self, model: Model, options: Options) -> Results:
        at = model.pressure(self["T_K"], self["rho_mol_m3"], self.fractions())
        return Results(at.status, {"P_MPa": at.P / 1e6})

    def outputs(self) -> list[str]:
        return ["P_MPa"]

    def largest_size(self, name: str) -> Array:
        """A liquid's is a small difference of terms as large as rho R T."""
        return np.maximum(self.size(name), self["rho_mol_m3"] * R * self["T_K"] / 1e6)

    def is_logarithmic(self, name: str) -> bool:
        return False

    def prepare(self) -> None:
        self.T, self.rho = self["T_K"], self["rho_mol_m3"] * self.composition()

    def solve(self, model: Bound, inputs: Columns) -> Solved:
        def slopes(direction: Array) -> Columns:
            return {"P_MPa": describe(model.along(direction), "P_by_parameters", self.T, self.rho) / 1e6}

        return Solved({"P_MPa": describe(model, "P", self.T, self.rho) / 1e6}, slopes)
