"""Every kind of measurement, by the name that users give it. `--help` reads this, so it loads no kind."""

from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING, Literal

if TYPE_CHECKING:
    from tieline.measurements.kind import Kind

# What a Joule-Thomson coefficient takes from outside. Study files name it, and must load without the kinds.
Convention = Literal["own", "own-density", "reference"]

# Each kind's class. A path that starts with a dot is within this package.
KINDS = {
    "bubble-p": ".equilibria.boundaries.BubblePressure",
    "bubble-t": ".equilibria.boundaries.BubbleTemperature",
    "dew-p": ".equilibria.boundaries.DewPressure",
    "dew-t": ".equilibria.boundaries.DewTemperature",
    "saturation": ".equilibria.saturation.Saturation",
    "critical": ".equilibria.critical.CriticalPoint",
    "solubility": ".equilibria.solubility.Solubility",
    "liquid-liquid": ".equilibria.liquids.TieLines",
    "cloud": ".equilibria.liquids.CloudPoints",
    "consolute": ".equilibria.consolute.Consolute",
    "three-phase": ".equilibria.three_phase.ThreePhases",
    "azeotrope": ".equilibria.azeotrope.Azeotrope",
    "flash": ".equilibria.flash.Flash",
    "density": ".properties.density.Density",
    "pressure": ".properties.pressure.Pressure",
    "heat-capacity": ".properties.heat_capacity.HeatCapacity",
    "speed-of-sound": ".properties.speed_of_sound.SpeedOfSound",
    "joule-thomson": ".properties.joule_thomson.JouleThomson",
    "mixing": ".properties.mixing.Mixing",
    "activity-coefficients": ".properties.activity.ActivityCoefficients",
    "henry": ".properties.henry.Henry",
    "second-virial": ".properties.second_virial.SecondVirial",
}


@cache
def kind_named(name: str) -> "type[Kind]":
    module, _, class_name = KINDS[name].rpartition(".")
    return getattr(import_module(module, __package__), class_name)


def all_kinds() -> "dict[str, type[Kind]]":
    return {name: kind_named(name) for name in KINDS}
