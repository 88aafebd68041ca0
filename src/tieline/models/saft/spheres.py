"""A mixture of the hard spheres that chains are made of (Boublik 1970; Mansoori et al. 1971)."""

from collections.abc import Sequence
from math import pi

import casadi as ca

from tieline.kernels import Expr
from tieline.models.base import N_A, Fractions, dot


class Spheres:
    """Molecules of m segments with diameters d in angstroms."""

    def __init__(self, rho: Expr, x: Fractions, m: Sequence[Expr], d: Sequence[Expr]) -> None:
        self.n, self.d = rho * (N_A * 1e-30), d
        self.moments = [dot(x, (m_i * d_i**k for m_i, d_i in zip(m, d, strict=True))) for k in range(4)]
        self.eta = pi / 6 * self.n * self.moments[3]

    def helmholtz(self) -> Expr:
        (M0, M1, M2, M3), eta = self.moments, self.eta
        cubed = M2**3 / M3**2
        return eta / (1 - eta) * (3 * M1 * M2 / M3 + cubed / (1 - eta)) + (cubed - M0) * ca.log1p(-eta)

    def contact_value(self, i: int, j: int) -> Expr:
        reduced = self.d[i] / 2 if i == j else self.d[i] * self.d[j] / (self.d[i] + self.d[j])
        s = reduced * pi / 6 * self.n * self.moments[2] / (1 - self.eta)
        return (1 + s * (3 + 2 * s)) / (1 - self.eta)
