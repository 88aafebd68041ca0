"""The speed of sound in one phase."""

from tieline.api.ideal_gas import ideal_heat_capacity, molar_mass
from tieline.api.model import Model
from tieline.equilibrium.phase import caloric
from tieline.equilibrium.phase.response import Evaluated
from tieline.kernels import Array, Bound
from tieline.measurements.kind import Options, Results
from tieline.measurements.properties.one_phase import OnePhase

SOUND = "sound_m_s"


class SpeedOfSound(OnePhase):
    marks = (SOUND,)

    def in_phase(self, model: Model, options: Options, phase: str) -> Results:
        at = model.speed_of_sound(*self.state(), phase=phase)
        return Results(at.status, {SOUND: at.speed})

    def prepare(self) -> None:
        super().prepare()
        self.ideal_cp = ideal_heat_capacity(self.model, "speed of sound")(self.T, self.x)
        self.mass = molar_mass(self.model) @ self.x

    def at_density(self, model: Bound, rho: Array) -> Evaluated:
        return caloric.speed_of_sound(model, self.T, self.x, rho, self.ideal_cp, self.mass)
