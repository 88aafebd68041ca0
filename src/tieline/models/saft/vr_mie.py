"""SAFT-VR Mie (Lafitte et al., J. Chem. Phys. 139 (2013) 154504), with that paper's association term."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from math import log, pi

import casadi as ca
import numpy as np

from tieline.kernels import Expr
from tieline.models.base import Fractions, Parameter, Symbols, dot, for_each, for_pairs, polynomial, quadratic
from tieline.models.choices import Choices
from tieline.models.saft import segments
from tieline.models.saft.association import Associating, Sites, Strength, arithmetic, geometric, pick_sites
from tieline.models.saft.spheres import Spheres

# The effective packing fraction: a row for each power of the true one, a column for each of 1 / lambda.
_EFFECTIVE = (
    (0.81096, 1.7888, -37.578, 92.284),
    (1.0205, -19.341, 151.26, -463.50),
    (-1.9057, 22.845, -228.14, 973.92),
    (1.0885, -6.1962, 106.98, -677.64),
)
# f1 to f6, each a ratio of cubics in the van der Waals constant alpha.
_PHI = (
    (7.5365557, -37.60463, 71.745953, -46.83552, -2.467982, -0.50272, 8.0956883),
    (-359.44, 1825.6, -3168.0, 1884.2, -0.82376, -3.1935, 3.7090),
    (1550.9, -5070.1, 6534.6, -3288.7, -2.7171, 2.0883, 0.0),
    (-1.19932, 9.063632, -17.9482, 11.34027, 20.52142, -56.6377, 40.53683),
    (-1911.28, 21390.175, -51320.7, 37064.54, 1103.742, -3264.61, 2556.181),
    (9236.9, -129430.0, 357230.0, -315530.0, 1390.2, -4518.2, 4241.6),
)
_NODES = 10  # of the quadrature for the diameter, which is that of Aasen et al. (2019), as in feos and teqp
_IMPENETRABLE = -log(np.finfo(float).eps)  # a potential, over kT, at which the Boltzmann factor is as zero
_SITE_DISTANCE = 0.4  # from a segment's centre, over sigma
_MAX_PACKING = 0.6


class _Potential:
    """Between the segments of two components."""

    def __init__(self, T: Expr, p: Symbols, i: int, j: int) -> None:
        self.sigma = arithmetic(p, "sigma_A", i, j)
        sizes = (geometric(p, "sigma_A", i, j) / self.sigma) ** 3 if i != j else 1
        self.depth = sizes * geometric(p, "eps_K", i, j) * (1 - p.pair("k", i, j, T)) / T
        self.r, self.a = r, a = [
            p[key, i] if i == j else 3 + ca.sqrt((p[key, i] - 3) * (p[key, j] - 3))
            for key in ("lambda_r", "lambda_a")
        ]
        self.C = r / (r - a) * (r / a) ** (a / (r - a))
        self.alpha = self.C * (1 / (a - 3) - 1 / (r - 3))

    def diameter(self) -> Expr:
        """Barker and Henderson's."""
        height, ln_core = self.C * self.depth, ca.SX(0)  # the core's radius is in units of sigma
        for _ in range(4):  # Newton's method on the logarithm of the repulsion
            attraction = ca.exp(-self.a * ln_core)
            repulsion = _IMPENETRABLE / height + attraction
            ln_core -= (self.r * ln_core + ca.log(repulsion)) / (self.r - self.a * attraction / repulsion)
        half = (1 - ca.exp(ln_core)) / 2
        nodes, weights = (values.tolist() for values in np.polynomial.legendre.leggauss(_NODES))
        places = [ca.log(1 - half * (1 - node)) for node in nodes]
        factors = (ca.exp(height * (ca.exp(-self.a * s) - ca.exp(-self.r * s))) for s in places)
        return self.sigma * (1 - half * dot(weights, factors))


def _sutherland(zeta: Expr, x0: Expr, power: Expr) -> Expr:
    """x0^lambda (a1S + B), over 2 pi rho_s d^3 eps."""
    effective = zeta * polynomial([polynomial(row, 1 / power) for row in _EFFECTIVE], zeta)
    raised = x0**power
    I = (raised - x0**3) / (power - 3)
    J = (raised - x0**4) / (power - 4) - I
    inner = ((1 - zeta / 2) * I - 4.5 * zeta * (1 + zeta) * J) / (1 - zeta) ** 3
    return inner - raised * (1 - effective / 2) / (1 - effective) ** 3 / (power - 3)


def _orders(u: _Potential, zeta: Expr, x0: Expr, weight: Callable[[Expr], Expr] = lambda _: 1) -> Expr:
    """a1 and a2 / (1 + chi), over 2 pi rho_s d^3 and their powers of eps. `weight` takes each exponent."""

    def term(power: Expr) -> Expr:
        return weight(power) * _sutherland(zeta, x0, power)

    compressibility = (1 - zeta) ** 4 / polynomial((1, 4, 4, -4, 1), zeta)
    second = compressibility / 2 * u.C**2 * (term(2 * u.a) - 2 * term(u.a + u.r) + term(2 * u.r))
    return ca.vertcat(u.C * (term(u.a) - term(u.r)), second)


def _ln_contact(u: _Potential, x0: Expr, zeta: Expr, zeta_sigma: Expr) -> Expr:
    """The logarithm of the Mie fluid's pair correlation at sigma."""
    hole = 1 - zeta
    k = (
        -ca.log(hole) + zeta * polynomial((42, -39, 9, -2), zeta) / (6 * hole**3),
        zeta * polynomial((-12, 6, 0, 1), zeta) / (2 * hole**3),
        -3 * zeta**2 / (8 * hole**2),
        zeta * polynomial((3, 3, 0, -1), zeta) / (6 * hole**3),
    )
    z = ca.SX.sym("zeta")
    by_density = ca.substitute(ca.jacobian(z * _orders(u, z, x0), z), z, ca.SX(zeta))
    g1, g2 = ca.vertsplit(3 * by_density - _orders(u, zeta, x0, lambda power: power))
    softness = 10 * (1 - ca.tanh(10 * (0.57 - u.alpha)))
    gamma = softness * zeta_sigma * ca.expm1(u.depth) * ca.exp(-6.7 * zeta_sigma - 8 * zeta_sigma**2)
    ln_hard = polynomial(k, x0)
    return ln_hard + u.depth * (g1 + u.depth * (1 + gamma) * g2) / ca.exp(ln_hard)


def _bond_parameters(sites: Sites) -> list[Parameter]:
    energy = 5500.0 if sites.neutral else 2800.0 / sites.donors**0.5
    meaning = "range of the sites' attraction over sigma"
    return [
        segments.bond_energy(energy),
        Parameter("r_c", "", meaning, start=0.38, span=(0.28, 0.5), positive=True),
    ]


@dataclass(frozen=True)
class VrMie(Associating):
    def parameters(self) -> list[Parameter]:
        exponents = (
            Parameter(
                "lambda_r", "", "repulsive exponent", start=12.0, span=(8.0, 30.0), bounds=(6.5, 100.0)
            ),
            Parameter("lambda_a", "", "attractive exponent", 6.0, span=(5.0, 6.4), bounds=(4.5, 6.49)),
        )
        pure = segments.chain_parameters(self.sites) + for_each(self.n, *exponents)
        k = replace(
            segments.K, meaning="eps_ij = sqrt(eps_i eps_j sigma_i^3 sigma_j^3) / sigma_ij^3 (1 - kij)"
        )
        return pure + self.site_parameters(_bond_parameters) + for_pairs(self.n, k)

    def _spheres(self, T: Expr, rho: Expr, x: Fractions, p: Symbols) -> Spheres:
        return Spheres(rho, x, p.each("m"), [_Potential(T, p, i, i).diameter() for i in range(self.n)])

    def strength(self, T: Expr, rho: Expr, x: Fractions, p: Symbols) -> Strength:
        spheres = self._spheres(T, rho, x, p)

        def between(i: int, j: int) -> Expr:
            d, r_d = (spheres.d[i] + spheres.d[j]) / 2, _SITE_DISTANCE * arithmetic(p, "sigma_A", i, j)
            r_c = (p["r_c", i] * p["sigma_A", i] + p["r_c", j] * p["sigma_A", j]) / 2
            reach = r_c + 2 * r_d
            overlap = ca.log(reach / d) * (6 * r_c**3 + 18 * r_c**2 * r_d - 24 * r_d**3)
            overlap += (reach - d) * (22 * r_d**2 - 5 * r_c * r_d - 7 * r_d * d - 8 * r_c**2 + r_c * d + d**2)
            volume = ca.if_else(reach > d, pi * d**2 / (18 * r_d**2) * overlap, 0)
            return (
                spheres.n
                * volume
                * spheres.contact_value(i, j)
                * ca.expm1(geometric(p, "eps_hb_K", i, j) / T)
            )

        return between

    def helmholtz(self, T: Expr, rho: Expr, x: Fractions, p: Symbols) -> Expr:
        spheres, m = self._spheres(T, rho, x, p), p.each("m")
        mean, d = spheres.moments[0], spheres.d
        shares, density = [x_i * m_i / mean for x_i, m_i in zip(x, m, strict=True)], spheres.n * mean
        zeta = pi / 6 * density * quadratic(shares, lambda i, j: ((d[i] + d[j]) / 2) ** 3)
        zeta_sigma = pi / 6 * density * quadratic(shares, lambda i, j: arithmetic(p, "sigma_A", i, j) ** 3)

        def dispersion(i: int, j: int) -> Expr:
            u, d_ij = _Potential(T, p, i, j), (d[i] + d[j]) / 2
            f = [polynomial(row[:4], u.alpha) / polynomial((1, *row[4:]), u.alpha) for row in _PHI]
            first, second = ca.vertsplit(2 * pi * density * d_ij**3 * _orders(u, zeta, u.sigma / d_ij))
            chi = f[0] * zeta_sigma + f[1] * zeta_sigma**5 + f[2] * zeta_sigma**8
            third = -f[3] * zeta_sigma * ca.exp(f[4] * zeta_sigma + f[5] * zeta_sigma**2)
            return polynomial((0, first, (1 + chi) * second, third), u.depth)

        chain = sum(
            x[i] * (1 - m[i]) * _ln_contact(_Potential(T, p, i, i), p["sigma_A", i] / d[i], zeta, zeta_sigma)
            for i in range(self.n)
        )
        return (
            spheres.helmholtz()
            + mean * quadratic(shares, dispersion)
            + chain
            + self.association(T, rho, x, p)
        )

    def max_density(self, T: Expr, x: Fractions, p: Symbols) -> Expr:
        return _MAX_PACKING / self._spheres(T, 1.0, x, p).eta

    def temperature_scale(self, x: Fractions, p: Symbols) -> Expr:
        return segments.temperature_scale(self.sites, x, p)


def build(choices: Choices) -> VrMie:
    return VrMie(choices.n, pick_sites(choices, "r_c"))
