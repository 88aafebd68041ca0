"""tc-PR: Peng-Robinson with Twu's alpha and a volume translation, whose constants are looked up.

They are those of Pina-Martinez, Privat and Jaubert, AIChE J. 68 (2022) e17518.
"""

from dataclasses import dataclass, replace
from functools import partial

from tieline.models.base import PC, TC, Equation, Parameter, R, for_each, polynomial
from tieline.models.choices import Choices
from tieline.models.cubic.alpha import Twu
from tieline.models.cubic.coefficients import table_of_thermo
from tieline.models.cubic.equation import Cubic
from tieline.models.cubic.forms import PENG_ROBINSON
from tieline.models.cubic.mixing import mixings
from tieline.models.substitutes import Fluid, Substitute
from tieline.models.translation import SHIFT, Translated

# Polynomials in the acentric factor, for a fluid that the table lacks (Le Guennec, Privat and Jaubert 2016).
# The shift is in units of R Tc / Pc.
_GENERALISED = {
    "L": (0.0877, 0.6039, 0.1290),
    "M": (0.8884, -0.2600, 0.1760),
    "N": (2.0,),
    SHIFT.key: (-0.0065, 0.0198),
}


def _row(fluid: Fluid) -> dict[str, float] | None:
    return table_of_thermo("PRTwu_PinaMartinez").get(fluid.cas())


def _critical_constant(key: str, fluid: Fluid) -> float:
    """The table's coefficients were fitted with its own Tc and Pc."""
    from chemicals import critical

    if _row(fluid) and fluid.cas() in (table := critical.critical_data_PinaMartines).index:
        fluid.note("critical constants that are not given are tc-PR's (Piña-Martinez et al., in chemicals)")
        row = table.loc[fluid.cas()]
        return float(row["Tc"] if key == TC.key else row["Pc"] / 1e6)
    return fluid.looked_up(key)


def _constant(key: str, fluid: Fluid) -> float:
    if row := _row(fluid):
        fluid.note("L, M, N and the shift, where not given, are tc-PR's (Piña-Martinez et al., in thermo)")
        return round(1e6 * row["TwuPRc"], 9) if key == SHIFT.key else row[f"TwuPR{key}"]
    fluid.note("L, M, N and the shift, where not given, are estimated from omega (Le Guennec et al. 2016)")
    unit = R * fluid(TC.key) / fluid(PC.key) if key == SHIFT.key else 1.0
    return unit * polynomial(_GENERALISED[key], min(max(fluid("omega"), -0.01), 1.48))


def _looked_up(parameter: Parameter) -> Parameter:
    rule = _critical_constant if parameter in (TC, PC) else _constant
    return replace(parameter, default=Substitute("", partial(rule, parameter.key)))


@dataclass(frozen=True)
class _TabulatedTwu(Twu):
    def critical_constants(self) -> list[Parameter]:
        return [_looked_up(TC), _looked_up(PC)]

    def parameters(self) -> list[Parameter]:
        return [_looked_up(parameter) for parameter in super().parameters()]


@dataclass(frozen=True)
class _TabulatedShift(Translated):
    def parameters(self) -> list[Parameter]:
        return self.original.parameters() + for_each(self.n, _looked_up(SHIFT))


def build(choices: Choices) -> Equation:
    usual = "residual" if "activity" in choices.options else "vdw"
    rule = choices.pick("mixing", mixings(PENG_ROBINSON, choices, translated=True), usual)()
    return _TabulatedShift(choices.n, Cubic(choices.n, PENG_ROBINSON, _TabulatedTwu(), rule))
