"""The isobaric heat capacity of one phase."""

from tieline.api.ideal_gas import ideal_heat_capacity
from tieline.api.model import Model
from tieline.equilibrium.phase import caloric
from tieline.equilibrium.phase.response import Evaluated
from tieline.kernels import Array, Bound
from tieline.measurements.kind import Options, Results
from tieline.measurements.properties.one_phase import OnePhase

CP = "cp_J_mol_K"


class HeatCapacity(OnePhase):
    marks = (CP,)

    def in_phase(self, model: Model, options: Options, phase: str) -> Results:
        at = model.heat_capacity(*self.state(), phase=phase)
        return Results(at.status, {CP: at.cp}, {"cv_calc_J_mol_K": at.cv})

    def prepare(self) -> None:
        super().prepare()
        self.ideal_cp = ideal_heat_capacity(self.model, "heat capacity")(self.T, self.x)

    def at_density(self, model: Bound, rho: Array) -> Evaluated:
        return caloric.heat_capacities(model, self.T, self.x, rho, self.ideal_cp)
