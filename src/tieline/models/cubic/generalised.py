"""Four cubics whose constants follow from the acentric factor: Eqs. 10-14 of Parsafar, Noparast and
Keshavarzi, with that paper's misprints and omissions repaired."""

import math
from dataclasses import dataclass, replace

import casadi as ca

from tieline.kernels import Expr
from tieline.models.base import OMEGA, Parameter, polynomial
from tieline.models.cubic.forms import Constants, Form, Omegas
from tieline.models.substitutes import Substitute

# Yu and Lu's correlation ends at 1. The others are held to the same range.
_OMEGA = replace(OMEGA, bounds=(-0.4, 1.0))


@dataclass(frozen=True)
class _OfOmega(Form):
    def parameters(self) -> list[Parameter]:
        return [_OMEGA]


@dataclass(frozen=True)
class AdachiLuSugie(_OfOmega):
    """Fluid Phase Equilib. 11 (1983) 29: a denominator (v - C)(v + D)."""

    def omegas(self, Tr: Expr, fluid: Constants) -> Omegas:
        omega = fluid("omega")
        A = polynomial((0.44869, 0.04024, 0.01111, -0.00576), omega)
        B = polynomial((0.08974, -0.03452, 0.00330), omega)
        C = polynomial((0.03686, 0.00405, -0.01073, 0.00157), omega)
        D = polynomial((0.15400, 0.14122, -0.00272, -0.00484), omega)
        return Omegas.of_denominator(A, B, D - C, -C * D)

    def alpha(self, Tr: Expr, fluid: Constants) -> Expr:
        return (1 + polynomial((0.4070, 1.3787, -0.2933), fluid("omega")) * (1 - ca.sqrt(Tr))) ** 2


@dataclass(frozen=True)
class KubicMartin(_OfOmega):
    """Kubic, Fluid Phase Equilib. 9 (1982) 79: a denominator (v + C)^2, where C depends on T."""

    def parameters(self) -> list[Parameter]:
        return [replace(OMEGA, bounds=(-0.4, 0.95))]  # beyond, the covolume reaches zero

    def _omega(self, fluid: Constants) -> Expr:
        return polynomial((0.000756, 0.90984, 0.16226, 0.14549), fluid("omega"))

    def omegas(self, Tr: Expr, fluid: Constants) -> Omegas:
        omega = self._omega(fluid)
        gamma0 = polynomial((4.275051, -8.878889, 8.508932, -3.481408, 0.576312), 1 / Tr)
        gamma1 = polynomial((12.856404, -34.744125, 37.433095, -18.059421, 3.514050), 1 / Tr)
        C = 0.043 * gamma0 + 0.0713 * omega * gamma1
        return Omegas(27 / 64, 0.082 - 0.0713 * omega, 0.0, -C)

    def alpha(self, Tr: Expr, fluid: Constants) -> Expr:
        alpha0 = -0.1514 * Tr + 0.7895 + 0.3314 / Tr + 0.029 / Tr**2 + 0.0015 / Tr**7
        alpha1 = -0.237 * Tr - 0.7846 / Tr + 1.0026 / Tr**2 + 0.019 / Tr**7
        return alpha0 + self._omega(fluid) * alpha1


@dataclass(frozen=True)
class YuLu(_OfOmega):
    """Fluid Phase Equilib. 34 (1987) 1: a denominator v (v + C) + B (3 v + C)."""

    def omegas(self, Tr: Expr, fluid: Constants) -> Omegas:
        omega = fluid("omega")
        A = polynomial((0.468630, -0.0378304, 0.00751969), omega)
        B = polynomial((0.0892828, -0.0340903, -0.00518289), omega)
        C = (polynomial((1.70083, 0.648463, 0.895926), omega) - 3) * B
        return Omegas.of_denominator(A, B, 3 * B + C, B * C)

    def alpha(self, Tr: Expr, fluid: Constants) -> Expr:
        omega, t = fluid("omega"), ca.if_else(Tr < 1, Tr, 1)
        light = polynomial((0.406846, 1.87907, -0.792636, 0.737519), omega)
        light *= polynomial((0.536843, -0.39244, 0.26507), t)
        heavy = polynomial((0.581981, -0.171416, 1.84441, -1.19047), omega)
        heavy *= polynomial((0.79355, -0.53409, 0.37273), t)
        return ca.exp(math.log(10) * ca.if_else(omega <= 0.49, light, heavy) * (1 - Tr))


@dataclass(frozen=True)
class TwuCoonCunningham(_OfOmega):
    """Fluid Phase Equilib. 75 (1992) 65: a denominator v (v + 4 B) + C (v + B)."""

    def parameters(self) -> list[Parameter]:
        rule = Substitute("z is a substitute, 0.3025 - 0.012 omega", lambda f: 0.3025 - 0.012 * f("omega"))
        meaning = "the equation's own critical compressibility factor, which is not the measured one"
        # Above the upper bound, the physical root for B is gone.
        return [_OMEGA, Parameter("z", "", meaning, rule, span=(0.28, 0.304), bounds=(0.2, 0.3048))]

    def omegas(self, Tr: Expr, fluid: Constants) -> Omegas:
        z = fluid("z")
        # The smallest of the three roots of B^3 - (3z + 1) B^2 + (3z^2 - 6z + 2) B - z^3.
        centre, linear = z + 1 / 3, 3 * z**2 - 6 * z + 2
        radius = ca.sqrt(centre**2 - linear / 3)
        angle = ca.acos((centre**3 - (centre * linear - z**3) / 2) / radius**3)
        B = centre + 2 * radius * ca.cos((angle + 2 * math.pi) / 3)
        C = 1 - 3 * (z + B)
        return Omegas.of_denominator(3 * z**2 + B + (1 - 3 * z) + 4 * B**2, B, 4 * B + C, B * C)

    def alpha(self, Tr: Expr, fluid: Constants) -> Expr:
        alpha0 = Tr**0.076554 * ca.exp(1.04734 * (1 - Tr**0.304777))
        alpha1 = Tr**-0.629327 * ca.exp(0.482355 * (1 - Tr**2.38492))
        return alpha0 + fluid("omega") * (alpha1 - alpha0)
