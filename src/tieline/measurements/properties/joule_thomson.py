"""The Joule-Thomson coefficient of one phase."""

import pandas as pd

from tieline.api.ideal_gas import ideal_heat_capacity
from tieline.api.model import Model
from tieline.equilibrium.phase import caloric
from tieline.equilibrium.phase.response import Evaluated
from tieline.errors import InputError
from tieline.kernels import Array, Bound
from tieline.measurements.grouping import has
from tieline.measurements.kind import Columns, Options, Results
from tieline.measurements.properties.one_phase import OnePhase
from tieline.measurements.properties.shared import typical_size
from tieline.reading.generated.reference import reference_state

MU, RHO, CP = "mu_JT_K_MPa", "rho_mol_m3", "cp_J_mol_K"
_LEAST = 0.1  # K/MPa, a fifth of a liquid's usual size
_LARGE = 1.0  # K/MPa. No point costs more than a miss of ten times this, which is a gas taken for a liquid


class JouleThomson(OnePhase):
    """A row that gives cp is calculated with it, and any other with the model's own."""

    marks = (MU,)
    borrows = (RHO, CP)
    options = ("convention",)

    @classmethod
    def batches(cls, frame: pd.DataFrame, n: int) -> Array:
        return has(frame, CP)

    @property
    def gives_cp(self) -> bool:
        return bool(has(self.frame, CP).all())

    def _from_reference(self, model: Model, names: list[str]) -> Columns:
        if not names:
            return {}
        if self.n > 1:
            raise InputError(f"a mixture has no reference equation from which to take {' or '.join(names)}.")
        fluid = model.details[0].get("cas") or model.components[0]
        rho, cp = reference_state(fluid, self["T_K"], self["P_MPa"] * 1e6)
        return {name: {RHO: rho, CP: cp}[name] for name in names}

    def in_phase(self, model: Model, options: Options, phase: str) -> Results:
        """The model is shown only the density and cp that the convention takes from outside."""
        taken = {"own": [CP] if self.gives_cp else [], "own-density": [CP], "reference": [RHO, CP]}
        names = taken[options.convention]
        looked_up = self._from_reference(model, [name for name in names if name not in self.frame])
        given = {name: self[name] for name in names} | looked_up
        at = model.joule_thomson(*self.state(), rho=given.get(RHO), cp=given.get(CP), phase=phase)
        values = {MU: at.mu * 1e6} if RHO in given else {MU: at.mu * 1e6, RHO: at.rho}
        return Results(at.status, values, looked_up)

    def results(self, model: Model, options: Options) -> Results:
        if options.convention != "own":
            return self.in_phase(model, options, "stable")
        return super().results(model, options)

    def size(self, name: str) -> Array:
        return typical_size(self, name, _LEAST)

    def largest_size(self, name: str) -> Array:
        return self.size(name).clip(min=_LARGE)

    def weight(self, name: str) -> float:
        return 0.25

    def prepare(self) -> None:
        super().prepare()
        self.own_cp, self.cp = not self.gives_cp, self[CP]
        if self.own_cp:
            advice = f"Add a column {CP}."
            self.cp = ideal_heat_capacity(self.model, "heat capacity of its own", advice)(self.T, self.x)

    def at_density(self, model: Bound, rho: Array) -> Evaluated:
        return caloric.joule_thomson(
            model, self.T, self.x, rho, self.cp, own_density=True, own_cp=self.own_cp
        )
