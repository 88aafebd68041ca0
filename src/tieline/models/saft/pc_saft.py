"""PC-SAFT (Gross and Sadowski, Ind. Eng. Chem. Res. 40 (2001) 1244, and 41 (2002) 5510)."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import pi

import casadi as ca

from tieline.kernels import Expr
from tieline.models.base import Fractions, Parameter, Symbols, dot, for_pairs, polynomial, quadratic
from tieline.models.choices import Choices
from tieline.models.saft import segments
from tieline.models.saft.association import Associating, Sites, Strength, arithmetic, geometric, pick_sites
from tieline.models.saft.polar import DIPOLE, QUADRUPOLE, polar
from tieline.models.saft.spheres import Spheres

# The universal constants, Table 1 of the first paper: a row for each power of the packing fraction.
_A = (
    (0.9105631445, -0.3084016918, -0.0906148351),
    (0.6361281449, 0.1860531159, 0.4527842806),
    (2.6861347891, -2.5030047259, 0.5962700728),
    (-26.547362491, 21.419793629, -1.7241829131),
    (97.759208784, -65.255885330, -4.1302112531),
    (-159.59154087, 83.318680481, 13.776631870),
    (91.297774084, -33.746922930, -8.6728470368),
)
_B = (
    (0.7240946941, -0.5755498075, 0.0976883116),
    (2.2382791861, 0.6995095521, -0.2557574982),
    (-4.0025849485, 3.8925673390, -9.1558561530),
    (-21.003576815, -17.215471648, 20.642075974),
    (26.855641363, 192.67226447, -38.804430052),
    (206.55133841, -161.82646165, 93.626774077),
    (-355.60235612, -165.20769346, -29.666905585),
)
_MAX_PACKING = 0.62  # above any real liquid, and below the false loop that low temperatures have near 0.7


def _spheres(T: Expr, rho: Expr, x: Fractions, p: Symbols) -> Spheres:
    d = [p["sigma_A", i] * (1 - 0.12 * ca.exp(-3 * p["eps_K", i] / T)) for i in range(len(x))]
    return Spheres(rho, x, p.each("m"), d)


def dispersion(spheres: Spheres, T: Expr, x: Fractions, p: Symbols) -> Expr:
    m, eta = spheres.moments[0], spheres.eta
    weights = (1, (m - 1) / m, (m - 1) / m * (m - 2) / m)
    I1, I2 = (polynomial([dot(row, weights) for row in table], eta) for table in (_A, _B))
    compressibility = (
        1
        + m * eta * (8 - 2 * eta) / (1 - eta) ** 4
        + (1 - m) * eta * polynomial((20, -27, 12, -2), eta) / ((1 - eta) * (2 - eta)) ** 2
    )

    def term(i: int, j: int, order: int) -> Expr:
        energy = geometric(p, "eps_K", i, j) * (1 - p.pair("k", i, j, T)) / T
        return p["m", i] * p["m", j] * arithmetic(p, "sigma_A", i, j) ** 3 * energy**order

    first, second = quadratic(x, lambda i, j: term(i, j, 1)), quadratic(x, lambda i, j: term(i, j, 2))
    return -pi * spheres.n * (2 * I1 * first + m * I2 * second / compressibility)


def _bond_parameters(sites: Sites) -> list[Parameter]:
    energy, volume = (5500.0, 0.01) if sites.neutral else (2600.0 / sites.donors**0.5, 0.02)
    meaning = "association volume over sigma^3"
    return [
        segments.averaged_bond_energy(energy),
        Parameter("kappa_hb", "", meaning, start=volume, span=(1e-3, 0.1), positive=True),
    ]


@dataclass(frozen=True)
class PcSaft(Associating):
    dipoles: tuple[int, ...] = ()  # the components that have one
    quadrupoles: tuple[int, ...] = ()

    def parameters(self) -> list[Parameter]:
        pure = segments.chain_parameters(self.sites) + self.site_parameters(_bond_parameters)
        pure += [DIPOLE.of(i) for i in self.dipoles] + [QUADRUPOLE.of(i) for i in self.quadrupoles]
        return pure + for_pairs(self.n, segments.K)

    def strength(self, T: Expr, rho: Expr, x: Fractions, p: Symbols) -> Strength:
        spheres = _spheres(T, rho, x, p)

        def between(i: int, j: int) -> Expr:
            """With the combining rules of Wolbach and Sandler (1998)."""
            volume = geometric(p, "kappa_hb", i, j) * geometric(p, "sigma_A", i, j) ** 3
            return (
                spheres.n
                * volume
                * spheres.contact_value(i, j)
                * ca.expm1(arithmetic(p, "eps_hb_K", i, j) / T)
            )

        return between

    def helmholtz(self, T: Expr, rho: Expr, x: Fractions, p: Symbols) -> Expr:
        spheres = _spheres(T, rho, x, p)
        chain = dot(x, ((1 - p["m", i]) * ca.log(spheres.contact_value(i, i)) for i in range(self.n)))
        attraction = dispersion(spheres, T, x, p) + polar(spheres, T, x, p, self.dipoles, self.quadrupoles)
        return spheres.helmholtz() + chain + attraction + self.association(T, rho, x, p)

    def max_density(self, T: Expr, x: Fractions, p: Symbols) -> Expr:
        return _MAX_PACKING / _spheres(T, 1.0, x, p).eta

    def temperature_scale(self, x: Fractions, p: Symbols) -> Expr:
        return segments.temperature_scale(self.sites, x, p)


def _owners(choices: Choices, key: str) -> tuple[int, ...]:
    """The components whose moment is given, in their entry or under `parameters`, or is to be fitted."""
    choices.absent.add(key)
    shared = choices.options.get("parameters")
    named = {str(name).lower() for name in (*choices.free, *(shared if isinstance(shared, Mapping) else ()))}
    owners = []
    for i, component in enumerate(choices.components):
        spellings = [f"{key}[{i + 1}]", f"{key}[{component['name']}]", *([key] if choices.n == 1 else [])]
        if component.get(key) or named & {spelling.lower() for spelling in spellings}:
            owners.append(i)
    return tuple(owners)


def build(choices: Choices) -> PcSaft:
    sites = pick_sites(choices, "kappa_hb")
    return PcSaft(choices.n, sites, _owners(choices, DIPOLE.key), _owners(choices, QUADRUPOLE.key))
