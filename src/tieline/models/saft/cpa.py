"""Cubic plus association (Kontogeorgis et al. 1996), with the simplified contact value of 1999."""

from dataclasses import dataclass

import casadi as ca

from tieline.kernels import Expr
from tieline.models.base import TC, Fractions, Lookup, Parameter, R, Symbols, for_each, polynomial
from tieline.models.choices import Choices
from tieline.models.cubic.forms import REDLICH_KWONG
from tieline.models.cubic.mixing import VanDerWaals
from tieline.models.saft import segments
from tieline.models.saft.association import Associating, Sites, Strength, arithmetic, geometric, pick_sites


def _cubic_parameters(sites: Sites) -> list[Parameter]:
    """Without sites they default to SRK's. With sites they must be given, or fitted from shrunken ones."""

    def volume(fluid: Lookup) -> float:
        return R * fluid("Tc_K") / (1e6 * fluid("Pc_MPa"))

    def a0(fluid: Lookup) -> float:
        return REDLICH_KWONG.omega_a * R * fluid("Tc_K") * volume(fluid) * (0.55 if any(sites) else 1)

    def b(fluid: Lookup) -> float:
        return 1e6 * REDLICH_KWONG.omega_b * volume(fluid) * (0.8 if any(sites) else 1)

    def c1(fluid: Lookup) -> float:
        return 0.7 if any(sites) else polynomial(REDLICH_KWONG.soave, fluid("omega"))

    rules = (
        ("a0_Pa_m6", "Pa m6/mol2", "a at Tc", a0),
        ("b_cm3_mol", "cm3/mol", "covolume", b),
        ("c1", "", "a = a0 (1 + c1 (1 - sqrt(Tr)))^2", c1),
    )
    return [
        Parameter(key, unit, meaning, None if any(sites) else rule, start=rule, positive=key != "c1")
        for key, unit, meaning, rule in rules
    ]


def _bond_parameters(sites: Sites) -> list[Parameter]:
    energy = 4800.0 if sites.neutral else 2700.0 / sites.donors**0.5
    beta = Parameter("beta_hb", "", "association volume over b", start=0.01, span=(1e-3, 0.1), positive=True)
    return [segments.averaged_bond_energy(energy), beta]


@dataclass(frozen=True)
class Cpa(Associating):
    def parameters(self) -> list[Parameter]:
        cubic = [parameter.of(i) for i, s in enumerate(self.sites) for parameter in _cubic_parameters(s)]
        return (
            for_each(self.n, TC)
            + cubic
            + self.site_parameters(_bond_parameters)
            + VanDerWaals().parameters(self.n)
        )

    def _mixture(self, T: Expr, x: Fractions, p: Symbols) -> tuple[Expr, Expr]:
        a = [
            p["a0_Pa_m6", i] * (1 + p["c1", i] * (1 - ca.sqrt(T / p["Tc_K", i]))) ** 2 for i in range(self.n)
        ]
        return VanDerWaals()(T, x, a, [1e-6 * b for b in p.each("b_cm3_mol")], p)

    def strength(self, T: Expr, rho: Expr, x: Fractions, p: Symbols) -> Strength:
        contact = 1 / (1 - 1.9 / 4 * rho * self._mixture(T, x, p)[1])

        def between(i: int, j: int) -> Expr:
            """With the combining rule CR-1."""
            volume = 1e-6 * arithmetic(p, "b_cm3_mol", i, j) * geometric(p, "beta_hb", i, j)
            return rho * contact * volume * ca.expm1(arithmetic(p, "eps_hb_K", i, j) / T)

        return between

    def helmholtz(self, T: Expr, rho: Expr, x: Fractions, p: Symbols) -> Expr:
        a, b = self._mixture(T, x, p)
        cubic = -ca.log1p(-b * rho) - a / (b * R * T) * REDLICH_KWONG.attraction(b * rho)
        return cubic + self.association(T, rho, x, p)

    def max_density(self, T: Expr, x: Fractions, p: Symbols) -> Expr:
        return 1 / self._mixture(T, x, p)[1]


def build(choices: Choices) -> Cpa:
    return Cpa(choices.n, pick_sites(choices, "beta_hb"))
