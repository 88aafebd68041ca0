"""NRTL, Wilson and UNIQUAC."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import casadi as ca

from tieline.kernels import Expr
from tieline.models.base import Fractions, Parameter, R, Symbols, dot, for_each, for_pairs
from tieline.models.substitutes import Substitute


@dataclass(frozen=True)
class Activity:
    def parameters(self, n: int) -> list[Parameter]:
        raise NotImplementedError

    def __call__(self, T: Expr, x: Fractions, p: Symbols) -> Expr:
        """gE / RT."""
        raise NotImplementedError

    def in_cubic(self, T: Expr, x: Fractions, b: Sequence[Expr], p: Symbols) -> Expr:
        """The same inside a mixing rule, which knows the covolumes."""
        return self(T, x, p)


@dataclass(frozen=True)
class Nrtl(Activity):
    """Renon and Prausnitz (1968)."""

    def parameters(self, n: int) -> list[Parameter]:
        g = Parameter(
            "g", "J/mol", "NRTL energy: tau_ij = gij / RT", 0.0, span=(-6000.0, 15000.0), multimodal=True
        )
        alpha = Parameter(
            "alpha", "", "NRTL non-randomness: G_ij = exp(-alphaij tau_ij)", 0.3, span=(0.1, 0.6)
        )
        return for_pairs(n, g, symmetric=False) + for_pairs(n, alpha, thermal=False)

    def weighted(self, T: Expr, x: Fractions, weights: Sequence[Expr], p: Symbols) -> Expr:
        """`weights` are what each component counts for in a molecule's surroundings."""
        total = 0
        for i, x_i in enumerate(x):
            tau = [p.pair("g", j, i, T) / (R * T) for j in range(len(x))]
            xG = [w_j * ca.exp(-p.pair("alpha", j, i, T) * tau[j]) for j, w_j in enumerate(weights)]
            total += x_i * dot(xG, tau) / sum(xG)
        return total

    def __call__(self, T: Expr, x: Fractions, p: Symbols) -> Expr:
        return self.weighted(T, x, x, p)


@dataclass(frozen=True)
class NrtlHuronVidal(Nrtl):
    """Huron and Vidal (1979) weight each neighbour by its covolume."""

    def parameters(self, n: int) -> list[Parameter]:
        g = Parameter(
            "g",
            "J/mol",
            "Huron-Vidal energy: tau_ij = gij / RT",
            0.0,
            span=(-8000.0, 20000.0),
            multimodal=True,
        )
        alpha = Parameter(
            "alpha", "", "non-randomness: G_ij = b_i exp(-alphaij tau_ij)", 0.3, span=(0.0, 0.6)
        )
        return for_pairs(n, g, symmetric=False) + for_pairs(n, alpha, thermal=False)

    def in_cubic(self, T: Expr, x: Fractions, b: Sequence[Expr], p: Symbols) -> Expr:
        return self.weighted(T, x, [x_j * b_j for x_j, b_j in zip(x, b, strict=True)], p)


@dataclass(frozen=True)
class Wilson(Activity):
    """Wilson (1964)."""

    def parameters(self, n: int) -> list[Parameter]:
        meaning = "Wilson energy: Lambda_ij = (V_j / V_i) exp(-gij / RT)"
        volume = Parameter(
            "V_cm3_mol",
            "cm3/mol",
            "liquid volume in Wilson's model; only ratios matter, so the default is the critical volume",
            lambda fluid: 1e6 / fluid("rhoc_mol_m3"),
            positive=True,
        )
        g = Parameter("g", "J/mol", meaning, 0.0, span=(-4000.0, 12000.0), multimodal=True)
        return for_each(n, volume) + for_pairs(n, g, symmetric=False)

    def __call__(self, T: Expr, x: Fractions, p: Symbols) -> Expr:
        V, n = p.each("V_cm3_mol"), len(x)
        Lambda = [[V[j] / V[i] * ca.exp(-p.pair("g", i, j, T) / (R * T)) for j in range(n)] for i in range(n)]
        return -dot(x, (ca.log(dot(x, row)) for row in Lambda))


def combinatorial(x: Fractions, r: Sequence[Expr], q: Sequence[Expr], power: float = 1) -> Expr:
    """Staverman and Guggenheim's term, with a coordination number of 10. Flory's part takes r to a power."""
    ln_mean = ca.log(dot(x, (r_i**power for r_i in r)))
    ln_r, ln_q = ca.log(dot(x, r)), ca.log(dot(x, q))
    terms = (
        power * ca.log(r_i) - ln_mean + 5 * q_i * (ca.log(q_i / r_i) + ln_r - ln_q)
        for r_i, q_i in zip(r, q, strict=True)
    )
    return dot(x, terms)


def residual(areas: Sequence[Expr], tau: Callable[[int, int], Expr]) -> Expr:
    """The residual term of UNIQUAC and UNIFAC, for the areas that the kinds of surface have in a mole."""
    kinds = range(len(areas))
    return -dot(areas, (ca.log(dot(areas, (tau(j, i) for j in kinds)) / sum(areas)) for i in kinds))


def _size(key: str, meaning: str) -> Parameter:
    return Parameter(
        key, "", f"UNIQUAC {meaning}", Substitute("", lambda fluid: fluid.size(key)), positive=True
    )


@dataclass(frozen=True)
class Uniquac(Activity):
    """Abrams and Prausnitz (1975). The residual term alone suits infinite pressure."""

    combinatorial: bool

    def parameters(self, n: int) -> list[Parameter]:
        sizes = [_size("q", "area")]
        sizes += [_size("r", "volume")] if self.combinatorial else []
        u = Parameter(
            "u", "K", "UNIQUAC energy: tau_ij = exp(-uij / T)", 0.0, span=(-400.0, 1000.0), multimodal=True
        )
        return for_each(n, *sizes) + for_pairs(n, u, symmetric=False)

    def __call__(self, T: Expr, x: Fractions, p: Symbols) -> Expr:
        q = p.each("q")
        areas = [x_i * q_i for x_i, q_i in zip(x, q, strict=True)]
        energy = residual(areas, lambda i, j: ca.exp(-p.pair("u", i, j, T) / T))
        return energy + combinatorial(x, p.each("r"), q) if self.combinatorial else energy
