"""soft-SAFT (Blas and Vega 1997): chains of Lennard-Jones segments, with sites and a quadrupole."""

from dataclasses import dataclass
from math import pi, sqrt
from typing import NamedTuple

import casadi as ca

from tieline.kernels import Expr
from tieline.kernels.symbolic import between
from tieline.models.base import K_B, N_A, Fractions, Parameter, Symbols, dot, for_pairs, quadratic
from tieline.models.choices import Choices
from tieline.models.saft import lennard_jones, segments
from tieline.models.saft.association import Associating, Sites, Strength, arithmetic, geometric, pick_sites

_EPS_0 = 8.8541878128e-12
_QUADRUPOLE = (
    Parameter("Q_Cm2", "C m2", "size of the quadrupole moment", span=(4e-40, 20e-40), positive=True),
    Parameter("w", "", "number of quadrupolar segments", 1.0, span=(0.3, 1.5), positive=True),
)
_PUBLISHED_QUADRUPOLE = (
    Parameter(
        "Q_published_Cm2",
        "C m2",
        "quadrupole moment as soft-SAFT papers print it: Q / sqrt(4 pi)",
        span=(1e-40, 6e-40),
        positive=True,
    ),
    Parameter("x_p", "", "share of the segments that are quadrupolar", span=(0.2, 1.0), positive=True),
)


class Segments(NamedTuple):
    """The one fluid that stands for a mixture."""

    m: Expr
    t: Expr  # T / eps
    r: Expr  # segments in a volume of sigma^3
    n: Expr  # molecules in a cubic angstrom


def reference(mixture: Segments) -> Expr:
    return mixture.m * lennard_jones.helmholtz(mixture.t, mixture.r)


def chain(mixture: Segments) -> Expr:
    return (1 - mixture.m) * ca.log(lennard_jones.contact_value(mixture.t, mixture.r))


def quadrupole(mixture: Segments, T: Expr, x: Fractions, p: Symbols, i: int, published: bool = False) -> Expr:
    """Gubbins and Twu's Pade approximant, for component i as the only quadrupole."""
    if published:
        # Published sets describe their fluids only if the 4 pi in q is left out.
        Q, w = sqrt(4 * pi) * p["Q_published_Cm2", i], p["m", i] * p["x_p", i]
    else:
        Q, w = p["Q_Cm2", i], p["w", i]
    J10, J15, K = (
        lennard_jones.multipole_integral(name, T / p["eps_K", i], mixture.r)
        for name in ("J10", "J15", "K444_555")
    )
    q = (1e25 * Q) ** 2 / (4 * pi * _EPS_0 * K_B) / T
    c, sigma = x[i] * w, p["sigma_A", i]
    # Both orders are divided by n c^2 q^2, so that their ratio is defined where the component is absent.
    second = -14 * pi / 5 * J10 / sigma**7
    third = q * (
        144 * pi / 245 * J15 / sigma**12 + 32 * pi**3 / 2025 * sqrt(2002 * pi) * mixture.n * c * K / sigma**9
    )
    return mixture.n * (c * q) ** 2 * second / (1 - third / second)


def _bond_parameters(sites: Sites) -> list[Parameter]:
    energy, volume = (6500.0, 200.0) if sites.neutral else (3400.0 / sites.donors, 2300.0)
    kappa = Parameter("kappa_hb_A3", "Å3", "association volume", start=volume, span=(1.0, 1e4), positive=True)
    return [segments.bond_energy(energy), kappa]


@dataclass(frozen=True)
class SoftSaft(Associating):
    quadrupolar: tuple[int, ...] = ()
    published_moment: bool = False

    def parameters(self) -> list[Parameter]:
        moment = _PUBLISHED_QUADRUPOLE if self.published_moment else _QUADRUPOLE
        return [
            *segments.chain_parameters(self.sites),
            *self.site_parameters(_bond_parameters),
            *(parameter.of(i) for i in self.quadrupolar for parameter in moment),
            *for_pairs(self.n, segments.K),
            *for_pairs(self.n, segments.L),
        ]

    def mixture(self, T: Expr, rho: Expr, x: Fractions, p: Symbols) -> Segments:
        """van der Waals one-fluid mixing, over segments."""

        def volume(i: int, j: int) -> Expr:
            return p["m", i] * p["m", j] * (arithmetic(p, "sigma_A", i, j) * (1 - p.pair("l", i, j, T))) ** 3

        m, n, total = dot(x, p.each("m")), rho * (N_A * 1e-30), quadratic(x, volume)
        energy = quadratic(
            x, lambda i, j: volume(i, j) * geometric(p, "eps_K", i, j) * (1 - p.pair("k", i, j, T))
        )
        return Segments(m, T * (total / energy), n * (total / m), n)

    def strength(self, T: Expr, rho: Expr, x: Fractions, p: Symbols) -> Strength:
        mixture = self.mixture(T, rho, x, p)
        common = 4 * pi * mixture.n * lennard_jones.bonding_integral(mixture.t, mixture.r)

        def of_pair(i: int, j: int) -> Expr:
            one, other = p["kappa_hb_A3", i], p["kappa_hb_A3", j]
            volume = one if i == j else ((one ** (1 / 3) + other ** (1 / 3)) / 2) ** 3
            return common * volume * ca.expm1(geometric(p, "eps_hb_K", i, j) / T)

        return of_pair

    def helmholtz(self, T: Expr, rho: Expr, x: Fractions, p: Symbols) -> Expr:
        mixture = self.mixture(T, rho, x, p)
        polar = sum(quadrupole(mixture, T, x, p, i, self.published_moment) for i in self.quadrupolar)
        return reference(mixture) + chain(mixture) + self.association(T, rho, x, p) + polar

    def max_density(self, T: Expr, x: Fractions, p: Symbols) -> Expr:
        # The fitted pressure peaks a little above this density, and falls to give false roots beyond.
        unit = self.mixture(T, 1.0, x, p)
        return ca.fmin(1.25, 0.99 + 0.14 * unit.t) / unit.r

    def temperature_scale(self, x: Fractions, p: Symbols) -> Expr:
        return segments.temperature_scale(self.sites, x, p)

    def in_range(self, T: Expr, rho: Expr, x: Fractions, p: Symbols) -> Expr:
        return between(self.mixture(T, rho, x, p).t, 0.6, 6)

    def extrapolates(self, T: Expr, rho: Expr, x: Fractions, p: Symbols) -> Expr:
        return self.mixture(T, rho, x, p).t < 0.7


def build(choices: Choices) -> SoftSaft:
    choices.absent |= {parameter.key for parameter in (*_QUADRUPOLE, *_PUBLISHED_QUADRUPOLE)}
    moments = [
        (i, key)
        for i, component in enumerate(choices.components)
        for key in ("Q_Cm2", "Q_published_Cm2")
        if component.get(key)
    ]
    if len(moments) > 1:
        i, key = moments[1]
        if i == moments[0][0]:
            cause = "Q_Cm2 and Q_published_Cm2 are the same moment in two conventions."
            raise choices.error(cause, "Give one of them.", "components", i, key)
        cause = "soft-SAFT's quadrupole term is defined for one quadrupolar component only."
        raise choices.error(cause, f"Leave {key} out of the others.", "components", i, key)
    return SoftSaft(
        choices.n,
        pick_sites(choices, "kappa_hb_A3"),
        quadrupolar=tuple(i for i, _ in moments),
        published_moment=any(key == "Q_published_Cm2" for _, key in moments),
    )
