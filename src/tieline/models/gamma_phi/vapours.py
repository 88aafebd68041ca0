"""The vapour over an activity model's liquid."""

import math
from dataclasses import dataclass, replace
from functools import partial

import casadi as ca

from tieline.kernels import Expr
from tieline.models.base import OMEGA, PC, TC, Fractions, Parameter, R, Symbols, dot, for_each, quadratic
from tieline.models.choices import Choices
from tieline.models.substitutes import Fluid, Substitute
from tieline.quantities import ATMOSPHERE

# With an ideal vapour every liquid has this molar volume, in m3/mol, and the gas has it as a covolume. Both
# phases then gain the same Poynting factor, which cancels. The gas has Z = 1 + 4e-8 at one atmosphere.
_TOKEN_VOLUME = 1e-9
_LOWEST_Z = 0.5  # a second virial coefficient says nothing of a gas that is less ideal than this

# A and B of log10(K mmHg) = A + B/T, from Gmehling and Onken, DECHEMA Chemistry Data Series I/1.
_PROPANOIC = "79-09-4"
_ACIDS = {
    "64-18-6": (-10.743, 3083.0),
    "64-19-7": (-10.421, 3166.0),
    _PROPANOIC: (-10.843, 3316.0),
    "107-92-6": (-10.100, 3040.0),
}
_MMHG = ATMOSPHERE / 760


@dataclass(frozen=True)
class Ideal:
    """No fugacity coefficient and no Poynting factor."""

    def parameters(self, n: int) -> list[Parameter]:
        return []

    def volumes(self, n: int, p: Symbols) -> list[Expr]:
        """Of the liquids, in m3/mol."""
        return [_TOKEN_VOLUME] * n

    def helmholtz(self, T: Expr, rho: Expr, x: Fractions, p: Symbols) -> Expr:
        return -ca.log1p(-_TOKEN_VOLUME * rho)

    def ln_phi(self, T: Expr, P: Expr, i: int, p: Symbols) -> Expr:
        """Of one component alone."""
        return _TOKEN_VOLUME * P / (R * T)

    def in_range(self, T: Expr, rho: Expr, x: Fractions, p: Symbols) -> Expr:
        return 1


Vapour = Ideal  # every vapour has its interface


@dataclass(frozen=True)
class Absent(Vapour):
    """For a model of liquids alone."""

    def in_range(self, T: Expr, rho: Expr, x: Fractions, p: Symbols) -> Expr:
        return 0


@dataclass(frozen=True)
class Real(Vapour):
    """The liquids under it have their own volumes, and so a Poynting factor."""

    def volumes(self, n: int, p: Symbols) -> list[Expr]:
        return [1e-6 * volume for volume in p.each("V_cm3_mol")]


def _polar_term(k: int, fluid: Fluid) -> float:
    terms, kind = fluid.polar_terms()
    fluid.note(f"virial_a, virial_b are Tsonopoulos's for {kind}")
    return terms[k]


@dataclass(frozen=True)
class Virial(Real):
    """Z = 1 + B P/RT, with the correlation and the combining rules of Tsonopoulos (1974)."""

    def parameters(self, n: int) -> list[Parameter]:
        meaning = "B Pc/(R Tc) has the polar terms virial_a/Tr^6 - virial_b/Tr^8"
        polar = (
            Parameter(key, "", meaning, Substitute("", partial(_polar_term, k)), span=(-0.1, 0.1))
            for k, key in enumerate(("virial_a", "virial_b"))
        )
        return for_each(n, TC, PC, OMEGA, *polar)

    def coefficient(self, T: Expr, i: int, j: int, p: Symbols) -> Expr:
        def mean(key: str) -> Expr:
            return (p[key, i] + p[key, j]) / 2

        # The critical volumes of the rule for Pc are taken to be in the ratio of Tc/Pc.
        sizes = [(R * p[TC.key, k] / (1e6 * p[PC.key, k])) ** (1 / 3) for k in (i, j)]
        t = ca.sqrt(p[TC.key, i] * p[TC.key, j]) / T
        simple = 0.1445 - 0.330 * t - 0.1385 * t**2 - 0.0121 * t**3 - 0.000607 * t**8
        acentric = 0.0637 + 0.331 * t**2 - 0.423 * t**3 - 0.008 * t**8
        polar = mean("virial_a") * t**6 - mean("virial_b") * t**8
        if i != j:
            both_polar = p["virial_a", i] * p["virial_a", j] != 0
            polar = ca.if_else(both_polar, polar, 0)
        return (sum(sizes) / 2) ** 3 * (simple + mean(OMEGA.key) * acentric + polar)

    def _mixed(self, T: Expr, x: Fractions, p: Symbols) -> Expr:
        return quadratic(x, lambda i, j: self.coefficient(T, i, j, p))

    def helmholtz(self, T: Expr, rho: Expr, x: Fractions, p: Symbols) -> Expr:
        # The series in density would have a loop, and a false liquid beyond it.
        return -ca.log1p(-self._mixed(T, x, p) * rho)

    def ln_phi(self, T: Expr, P: Expr, i: int, p: Symbols) -> Expr:
        return self.coefficient(T, i, i, p) * P / (R * T)

    def in_range(self, T: Expr, rho: Expr, x: Fractions, p: Symbols) -> Expr:
        return 1 - self._mixed(T, x, p) * rho < 1 / _LOWEST_Z


def _dimerisation(k: int, fluid: Fluid) -> float:
    A, B = _ACIDS.get(fluid.cas(), _ACIDS[_PROPANOIC])
    whose = "" if fluid.cas() in _ACIDS else "propanoic acid's, for want of its own, "
    fluid.note(f"dimer_A, dimer_B are {whose}from Gmehling and Onken")
    return (A - math.log10(_MMHG), B)[k]


@dataclass(frozen=True)
class Dimerising(Real):
    """An ideal gas of monomers and dimers (Marek and Standart 1954). Unlike acids have K = 2 sqrt(Ki Kj)."""

    acids: tuple[int, ...]

    def parameters(self, n: int) -> list[Parameter]:
        A = Parameter(
            "dimer_A", "", "log10(K Pa) = A + B/T, where K = P(dimer) / P(monomer)^2", span=(-14.0, -11.0)
        )
        B = replace(A, key="dimer_B", unit="K", span=(2500.0, 4000.0))
        return [
            replace(parameter, default=Substitute("", partial(_dimerisation, k)), listed_in="dimer").of(i)
            for i in self.acids
            for k, parameter in enumerate((A, B))
        ]

    def _constant(self, T: Expr, i: int, p: Symbols) -> Expr:
        return ca.exp(math.log(10) * (p["dimer_A", i] + p["dimer_B", i] / T))

    def helmholtz(self, T: Expr, rho: Expr, x: Fractions, p: Symbols) -> Expr:
        # S^2 is the density of dimers, and acid i has the fraction 1 / (1 + 2 k_i S) of itself as monomers.
        k = [ca.sqrt(self._constant(T, i, p) * R * T) for i in self.acids]
        acid = [x[i] for i in self.acids]
        S = 2 * rho * dot(acid, k) / (1 + ca.sqrt(1 + 8 * rho * dot(acid, (k_i**2 for k_i in k))))
        for _ in range(3 if len(k) > 1 else 0):  # Newton's method. For one acid the start is exact.
            bound = [k_i / (1 + 2 * k_i * S) for k_i in k]
            S -= (S - rho * dot(acid, bound)) / (1 + 2 * rho * dot(acid, (b**2 for b in bound)))
        return S**2 / rho - dot(acid, (ca.log1p(2 * k_i * S) for k_i in k))

    def ln_phi(self, T: Expr, P: Expr, i: int, p: Symbols) -> Expr:
        if i not in self.acids:
            return 0
        return -ca.log((1 + ca.sqrt(1 + 4 * self._constant(T, i, p) * P)) / 2)


def dimerising(choices: Choices) -> Dimerising:
    acids = tuple(
        i
        for i, component in enumerate(choices.components)
        if component.get("dimer") or component.get("dimer_A") or choices.fluid(i).is_acid()
    )
    if not acids:
        hint = "Give dimer: [A, B] on the component that dimerises, where log10(K Pa) = A + B/T."
        raise choices.error(
            "the vapour is to dimerise, but no component is a carboxylic acid.", hint, "vapour"
        )
    return Dimerising(acids)
