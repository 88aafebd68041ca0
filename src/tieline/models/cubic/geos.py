"""GEOS, the four-parameter cubic of Geana (as given by Crisciu et al., Rev. Chim. 67, 2016, Eqs. 1-10)."""

from dataclasses import dataclass

from tieline.kernels import Expr
from tieline.models.base import Parameter
from tieline.models.cubic.forms import Constants, Form, Omegas


@dataclass(frozen=True)
class Geos(Form):
    def parameters(self) -> list[Parameter]:
        return [
            Parameter("Zc", "", "critical compressibility factor", positive=True),
            Parameter("m", "", "exponent in alpha = Tr^-m", start=0.3, span=(0.0, 1.0)),
            Parameter(
                "alpha_c",
                "",
                "Riedel's criterion, dPr/dTr at the critical point",
                start=lambda fluid: 5.808 + 4.93 * fluid("omega"),
                span=(5.0, 10.0),
                positive=True,
            ),
        ]

    def omegas(self, Tr: Expr, fluid: Constants) -> Omegas:
        B = (1 + fluid("m")) / (fluid("alpha_c") + fluid("m"))
        return Omegas((1 - B) ** 3, fluid("Zc") - B, (1 - B) ** 2 * (B - 0.25), fluid("Zc") - (1 - B) / 2)

    def alpha(self, Tr: Expr, fluid: Constants) -> Expr:
        return Tr ** -fluid("m")
