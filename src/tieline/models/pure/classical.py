"""The equations of Berthelot and of Dieterici, with a and b from the critical point."""

import math
from dataclasses import dataclass

import casadi as ca

from tieline.kernels import Expr
from tieline.models.base import PC, TC, Equation, Fractions, Parameter, R, Symbols, for_each
from tieline.models.quadrature import mean


@dataclass(frozen=True)
class Berthelot(Equation):
    """P = RT/(v - b) - a/(T v^2), with a = 27 R^2 Tc^3 / (64 Pc) and b = R Tc / (8 Pc)."""

    def parameters(self) -> list[Parameter]:
        return for_each(1, TC, PC)

    def helmholtz(self, T: Expr, rho: Expr, x: Fractions, p: Symbols) -> Expr:
        eta, Tr = rho / self.max_density(T, x, p), T / p["Tc_K", 0]
        return -ca.log1p(-eta) - 27 / 8 * eta / Tr**2

    def max_density(self, T: Expr, x: Fractions, p: Symbols) -> Expr:
        return 8e6 * p["Pc_MPa", 0] / (R * p["Tc_K", 0])


@dataclass(frozen=True)
class Dieterici(Equation):
    """P = RT/(v - b) exp(-a/(R T v)), with a = 4 R^2 Tc^2 / (e^2 Pc) and b = R Tc / (e^2 Pc)."""

    def parameters(self) -> list[Parameter]:
        return for_each(1, TC, PC)

    def helmholtz(self, T: Expr, rho: Expr, x: Fractions, p: Symbols) -> Expr:
        eta, k = rho / self.max_density(T, x, p), 4 * p["Tc_K", 0] / T

        # A liquid lies too near the pole for quadrature, so the pole is taken out and integrated exactly.
        def smooth(t: float) -> Expr:
            gap = 1 - t * eta
            return ca.expm1(-k * t * eta) / t + eta * ca.exp(-k) * ca.expm1(k * gap) / gap

        return mean(smooth, 16) - ca.exp(-k) * ca.log1p(-eta)

    def max_density(self, T: Expr, x: Fractions, p: Symbols) -> Expr:
        return math.e**2 * 1e6 * p["Pc_MPa", 0] / (R * p["Tc_K", 0])

    def in_range(self, T: Expr, rho: Expr, x: Fractions, p: Symbols) -> Expr:
        # Below this the liquid is within a millionth of the pole.
        return 0.25 * p["Tc_K", 0] <= T
