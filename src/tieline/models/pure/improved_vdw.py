"""The improved van der Waals equation of Razavizadeh and Alirezapoor, Iran. Chem. Commun. 6 (2018) 209.

P = rho R T / (1 - B rho) - A rho^2,    B = b' R Tc / (16 Pc)
A = 27 R^2 Tc^2 / (64 Pc) (a0 + a1 / sqrt(Tr) + a2 Tr rho_r + a3 rho_r^4)
"""

from dataclasses import dataclass

import casadi as ca

from tieline.kernels import Expr
from tieline.models.base import PC, TC, Equation, Fractions, Parameter, R, Symbols, for_each
from tieline.models.pure.base import RHOC

_HOTTEST = 16  # the highest reduced temperature of the paper's data


@dataclass(frozen=True)
class ImprovedVanDerWaals(Equation):
    def parameters(self) -> list[Parameter]:
        return [
            *for_each(1, TC, PC, RHOC),
            Parameter("a0", "", "constant term of A", -0.3981, span=(-1.0, 0.5)),
            Parameter("a1", "", "coefficient of 1/sqrt(Tr) in A", 1.3194, span=(0.5, 2.0)),
            Parameter("a2", "", "coefficient of Tr rho_r in A", -0.1131, span=(-0.3, 0.0)),
            Parameter("a3", "", "coefficient of rho_r^4 in A", -0.0121, span=(-0.03, 0.0)),
            # The paper prints a0 again for b'. This value is fitted with its a0 to a3 held.
            Parameter("b_prime", "", "b' in B = b' R Tc / (16 Pc)", 1.146, span=(0.8, 1.3), positive=True),
        ]

    def helmholtz(self, T: Expr, rho: Expr, x: Fractions, p: Symbols) -> Expr:
        Tc, Pc = p["Tc_K", 0], 1e6 * p["Pc_MPa", 0]
        Tr, rho_r = T / Tc, rho / p[RHOC.key, 0]
        mean_alpha = p["a0"] + p["a1"] / ca.sqrt(Tr) + p["a2"] * Tr * rho_r / 2 + p["a3"] * rho_r**4 / 5
        A = 27 * (R * Tc) ** 2 / (64 * Pc) * mean_alpha
        return -ca.log1p(-rho / self.max_density(T, x, p)) - A * rho / (R * T)

    def max_density(self, T: Expr, x: Fractions, p: Symbols) -> Expr:
        return 16e6 * p["Pc_MPa", 0] / (p["b_prime"] * R * p["Tc_K", 0])

    def in_range(self, T: Expr, rho: Expr, x: Fractions, p: Symbols) -> Expr:
        return p["Tc_K", 0] <= T

    def extrapolates(self, T: Expr, rho: Expr, x: Fractions, p: Symbols) -> Expr:
        return _HOTTEST * p["Tc_K", 0] < T
