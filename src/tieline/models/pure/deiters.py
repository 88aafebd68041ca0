"""The equation of Deiters, Chem. Eng. Sci. 36 (1981) 1139: Eq. 15 of Parsafar, Noparast and Keshavarzi.

Its universal constants are not checked against the original article, and a, b and c are substitutes for
Deiters's own table. Reduced quantities are t = T/a, r = b/v and P b / (R a).
"""

import math
from dataclasses import dataclass
from functools import cache

import casadi as ca
import numpy as np

from tieline.errors import InputError
from tieline.kernels import Array, Expr
from tieline.kernels.tape import SYMBOLIC
from tieline.models.base import Fractions, Parameter, PressureEquation, R, Symbols, for_each, polynomial
from tieline.models.quadrature import mean
from tieline.models.substitutes import Fluid, Substitute

_C0 = 0.6887
_H = (7.0794046, 12.08351455, -53.6059, 143.6681, -181.1554682, 78.5739255)
_MOST_ANISOTROPIC = 1.45  # c


def compressibility(t: Expr, r: Expr, c: Expr) -> Expr:
    xi = math.pi * math.sqrt(2) / 6 * r
    f = ca.exp(c * _C0 * (3 * xi**2 - 4 * xi) / (1 - xi) ** 2)
    y = f**2 - c**-5.5 * f * (1 - f) + (1 - 0.65 / c) * (1 - f) ** 2
    effective = c * (t - 0.06911 * r) / y
    gamma = 1 - 0.697816 * (c - 1) ** 2
    I1 = (gamma / c) ** 2 * polynomial([(k + 1) * h for k, h in enumerate(_H)], gamma * r)
    repulsion = c * _C0 * (4 * xi - 2 * xi**2) / (1 - xi) ** 3
    return 1 + repulsion - r / t * effective * ca.expm1(1 / effective) * I1


@cache
def _conditions() -> ca.Function:
    """Newton's step for the critical t and r and for ln(r) of liquid and vapour at 0.7 Tc, then both P."""
    unknowns, c, r = ca.SX.sym("unknowns", 4), ca.SX.sym("c"), ca.SX.sym("r")
    t = ca.SX.sym("t")
    Z = compressibility(t, r, c)
    slope = ca.jacobian(r * t * Z, r)
    ln_f = mean(lambda s: (compressibility(t, s * r, c) - 1) / s) + Z + ca.log(r)
    state = ca.Function("state", [t, r, c], [r * t * Z, ln_f, slope, ca.jacobian(slope, r)])
    critical = state(unknowns[0], unknowns[1], c)
    liquid, vapour = (state(0.7 * unknowns[0], ca.exp(unknowns[k]), c) for k in (2, 3))
    residuals = ca.vertcat(*critical[2:], liquid[0] - vapour[0], liquid[1] - vapour[1])
    results = [residuals, ca.jacobian(residuals, unknowns), critical[0], vapour[0]]
    return ca.Function("conditions", [unknowns, c], results)


@cache
def _corresponding(c: float) -> tuple[float, float, float]:
    """The reduced critical temperature and pressure, and the acentric factor."""
    unknowns: Array = np.array([1.4557, 0.2232, -0.55, -4.4])
    with SYMBOLIC:
        for stage in np.linspace(1, c, 2 + int(abs(c - 1) / 0.05)):
            for _ in range(20):
                residuals, jacobian, Pc, P = (value.full() for value in _conditions()(unknowns, stage))
                step = np.linalg.solve(jacobian, residuals.ravel())
                unknowns = unknowns - step
                if abs(step).max() < 1e-11:
                    break
            else:
                raise InputError(f"Deiters's equation has no critical point with c = {c:g}.")
    return float(unknowns[0]), Pc.item(), -1 - math.log10(P.item() / Pc.item())


def _anisotropy(fluid: Fluid) -> float:
    """One for a sphere, and otherwise what gives the fluid's vapour pressure at 0.7 Tc."""
    omega, low, high = fluid("omega"), 1.0, _MOST_ANISOTROPIC
    if omega <= max(0, _corresponding(low)[2]):
        return low
    if omega > _corresponding(high)[2]:
        raise InputError(f"no c of Deiters's equation gives an acentric factor of {omega:g}.")
    for _ in range(30):
        c = (low + high) / 2
        low, high = (c, high) if _corresponding(c)[2] < omega else (low, c)
    return c


def _depth(fluid: Fluid) -> float:
    return fluid("Tc_K") / _corresponding(fluid("c"))[0]


def _covolume(fluid: Fluid) -> float:
    t, P, _ = _corresponding(fluid("c"))
    return P * R * fluid("Tc_K") / (t * fluid("Pc_MPa"))


@dataclass(frozen=True)
class Deiters(PressureEquation):
    def parameters(self) -> list[Parameter]:
        note = "a_K and b_cm3_mol are substitutes, from Tc and Pc"
        c = Substitute("c is a substitute, from omega", _anisotropy)
        return for_each(
            1,
            Parameter("a_K", "K", "depth of the well", Substitute(note, _depth), positive=True),
            Parameter("b_cm3_mol", "cm3/mol", "covolume", Substitute(note, _covolume), positive=True),
            Parameter("c", "", "anisotropy: 1 for a sphere", c, span=(1, 1.3), bounds=(1, _MOST_ANISOTROPIC)),
        )

    def pressure(self, T: Expr, rho: Expr, p: Symbols) -> Expr:
        return rho * R * T * compressibility(T / p["a_K", 0], 1e-6 * p["b_cm3_mol", 0] * rho, p["c", 0])

    def max_density(self, T: Expr, x: Fractions, p: Symbols) -> Expr:
        return 0.95e6 / p["b_cm3_mol", 0]

    def temperature_scale(self, x: Fractions, p: Symbols) -> Expr:
        return 1.4557 * p["a_K", 0] / p["c", 0] ** 2.5

    def in_range(self, T: Expr, rho: Expr, x: Fractions, p: Symbols) -> Expr:
        return 0.3 * self.temperature_scale(x, p) <= T
