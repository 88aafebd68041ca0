"""The second virial coefficient of a pure gas, or of a mixture as a whole."""

from tieline.api.model import Model
from tieline.equilibrium.phase.virial import second_virial
from tieline.kernels import Array, Bound
from tieline.measurements.kind import Columns, Kind, Options, Results, Solved
from tieline.measurements.properties.shared import from_si, in_columns, typical_size

B2 = "B2_cm3_mol"


class SecondVirial(Kind):
    needs_vapour = True
    marks = (B2,)

    def needs(self) -> list[str]:
        return ["T_K", *self.given_fractions()]

    def results(self, model: Model, options: Options) -> Results:
        at = model.second_virial(self["T_K"], self.fractions())
        return Results(at.status, from_si([B2], [at.B]))

    def solve(self, model: Bound, inputs: Columns) -> Solved:
        return in_columns(second_virial(model, self["T_K"], self.composition()), [B2])

    def size(self, name: str) -> Array:
        """B is zero at the Boyle temperature."""
        return typical_size(self, name, least=50.0)
