"""The density of one phase at a given temperature, pressure and composition."""

import numpy as np
import pandas as pd

from tieline import quantities
from tieline.api.model import Model
from tieline.equilibrium import status
from tieline.equilibrium.phase import density
from tieline.kernels import Array, Bound
from tieline.measurements.kind import Columns, Kind, Options, Results, Solved
from tieline.measurements.properties.one_phase import metastable_warnings, stable_column

RHO = "rho_mol_m3"
_OTHER_PHASE = 0.3  # a miss in ln(rho) beyond which the measurement may be of the model's other root


class Density(Kind):
    needs_one_equation = True
    marks = (RHO,)
    phase = "x"

    def _miss(self, rho: Array) -> Array:
        return abs(np.log(rho / self[RHO]))

    def results(self, model: Model, options: Options) -> Results:
        state = self["T_K"], self["P_MPa"] * 1e6, self.fractions()
        stable = model.density(*state)
        if options.branch != "nearest" or RHO not in self.frame:
            return Results(stable.status, {RHO: stable.rho})
        # A liquid measured near its vapour pressure may be metastable in the model. It is still that liquid.
        rho = stable.rho
        if (far := self._miss(rho) > _OTHER_PHASE).any():
            for phase in ("liquid", "vapour"):
                other = model.density(*state, phase=phase).rho
                rho = np.where(far & (self._miss(other) < self._miss(rho)), other, rho)
        return Results(stable.status, {RHO: rho}, {stable_column(RHO): stable.rho})

    @classmethod
    def warnings(cls, points: pd.DataFrame) -> list[str]:
        return metastable_warnings(points, RHO)

    def outputs(self) -> list[str]:
        return [RHO]

    def inputs(self) -> Columns:
        return {name: self[name] for name in ("T_K", "P_MPa")}

    def prepare(self) -> None:
        self.x, self.measured = self.composition(), self[RHO]

    def solve(self, model: Bound, inputs: Columns) -> Solved:
        T = inputs["T_K"]
        roots = density.roots(model, T, inputs["P_MPa"] * 1e6, self.x)
        vapour, liquid = (status.only_ok(root.rho, root.code) for root in roots)
        nearer = abs(np.log(vapour / self.measured)) < abs(np.log(liquid / self.measured))
        rho = np.where(nearer | np.isnan(liquid), vapour, liquid)

        def slopes(direction: Array) -> Columns:
            return {RHO: rho * density.ln_density_slope(model.along(direction), T, rho * self.x)}

        def input_slopes(name: str) -> Columns:
            by = quantities.of(name)
            return {RHO: rho * density.ln_density_slope(model, T, rho * self.x, by.name) * by.to_si}

        return Solved({RHO: rho}, slopes, input_slopes)
