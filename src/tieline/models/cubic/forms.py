"""The general cubic, P = RT/(v - b) - a/((v - d)^2 + c), and its classical two-parameter cases."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import casadi as ca

from tieline.kernels import Expr
from tieline.models.base import Parameter, polynomial

Constants = Callable[[str], Expr]  # one component's parameters, by key


class Omegas(NamedTuple):
    """a at Tc, b, c and d of a pure fluid, in units made of R Tc and Pc."""

    a: Expr
    b: Expr
    c: Expr
    d: Expr

    @classmethod
    def of_denominator(cls, a: Expr, b: Expr, L1: Expr, L2: Expr) -> "Omegas":
        """For a denominator written as v^2 + L1 v + L2."""
        return cls(a, b, L2 - L1**2 / 4, -L1 / 2)


@dataclass(frozen=True)
class Form:
    def parameters(self) -> list[Parameter]:
        """Those of one component, beside Tc and Pc."""
        return []

    def omegas(self, Tr: Expr, fluid: Constants) -> Omegas:
        raise NotImplementedError

    def alpha(self, Tr: Expr, fluid: Constants) -> Expr:
        """The temperature function published with the form, which `alpha: own` selects."""
        raise NotImplementedError


def attraction(rho: Expr, c: Expr, d: Expr) -> Expr:
    """The integral of dv / ((v - d)^2 + c) from 1/rho to infinity, for c of any sign."""
    u = rho / (1 - d * rho)
    s = c * u**2
    # Each closed form is 0/0 at s = 0, and its derivatives cancel well before that.
    series = polynomial([(-1) ** k / (2 * k + 1) for k in range(9)], s)
    root = ca.sqrt(ca.fmax(ca.fabs(s), 1e-3))
    inverse = ca.if_else(s > 0, ca.atan(root), ca.atanh(ca.if_else(s > 0, 0, root)))
    return u * ca.if_else(ca.fabs(s) < 0.01, series, inverse / root)


@dataclass(frozen=True)
class TwoParameter(Form):
    """A denominator (v + delta1 b)(v + delta2 b): c and d follow from b, in mixtures too."""

    delta1: float
    delta2: float
    omega_a: float
    omega_b: float
    soave: tuple[float, ...]  # the slope of Soave's alpha, as a polynomial in the acentric factor
    q1: float | None  # the constant of MHV1

    def omegas(self, Tr: Expr, fluid: Constants) -> Omegas:
        b = self.omega_b
        return Omegas.of_denominator(
            self.omega_a, b, (self.delta1 + self.delta2) * b, self.delta1 * self.delta2 * b**2
        )

    def attraction(self, eta: Expr, factor: Expr = 1.0) -> Expr:
        """b times the general `attraction`, at eta = b rho. A factor is cheaper to differentiate inside."""
        if not (gap := self.delta1 - self.delta2):
            return factor * eta / (1 + self.delta2 * eta)
        return factor / gap * ca.log1p(eta / (1 / gap + self.delta2 / gap * eta))


_CUBE_ROOT = 2 ** (1 / 3) - 1
# b / v at the critical point.
_PR_ETA = 1 / (1 + (4 - math.sqrt(8)) ** (1 / 3) + (4 + math.sqrt(8)) ** (1 / 3))

VAN_DER_WAALS = TwoParameter(0.0, 0.0, 27 / 64, 1 / 8, (0.4998, 1.5928, -0.19563, 0.025), None)
REDLICH_KWONG = TwoParameter(1.0, 0.0, 1 / (9 * _CUBE_ROOT), _CUBE_ROOT / 3, (0.480, 1.574, -0.176), -0.593)
PENG_ROBINSON = TwoParameter(
    1 + math.sqrt(2),
    1 - math.sqrt(2),
    (8 + 40 * _PR_ETA) / (49 - 37 * _PR_ETA),
    _PR_ETA / (3 + _PR_ETA),
    (0.37464, 1.54226, -0.26992),
    -0.53,
)
