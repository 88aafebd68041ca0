"""A pure fluid's Joule-Thomson coefficient."""

from tieline.api.model import Model
from tieline.errors import InputError
from tieline.measurements.kind import Columns, Kind, Options, Results
from tieline.reading.generated.reference import reference_state

MU, RHO, CP = "mu_JT_K_MPa", "rho_mol_m3", "cp_J_mol_K"


class JouleThomson(Kind):
    marks = (MU,)
    borrows = (RHO, CP)
    options = ("convention",)

    def needs(self) -> list[str]:
        return ["T_K", "P_MPa"]

    def _from_reference(self, model: Model, names: list[str]) -> Columns:
        if not names:
            return {}
        fluid = model.details[0].get("cas") or model.components[0]
        rho, cp = reference_state(fluid, self["T_K"], self["P_MPa"] * 1e6)
        return {name: {RHO: rho, CP: cp}[name] for name in names}

    def results(self, model: Model, options: Options) -> Results:
        """The model is shown only the density and cp that the convention takes from outside."""
        taken = {"own": [CP] if CP in self.frame else [], "own-density": [CP], "reference": [RHO, CP]}
        names = taken[options.convention]
        looked_up = self._from_reference(model, [name for name in names if name not in self.frame])
        given = {name: self[name] for name in names} | looked_up
        at = model.joule_thomson(self["T_K"], self["P_MPa"] * 1e6, rho=given.get(RHO), cp=given.get(CP))
        values = {MU: at.mu * 1e6} if RHO in given else {MU: at.mu * 1e6, RHO: at.rho}
        return Results(at.status, values, looked_up)

    def prepare(self) -> None:
        cause = "Joule-Thomson coefficients can be predicted, but not fitted."
        raise InputError(cause, hint="Fit densities or saturation data.")
