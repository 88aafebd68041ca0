"""Mixing rules: a and b of a mixture from those of its components."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import casadi as ca

from tieline.kernels import Expr
from tieline.models.activity import ACTIVITIES, Activity
from tieline.models.base import Fractions, Parameter, R, Symbols, dot, for_pairs, quadratic
from tieline.models.choices import Choices
from tieline.models.cubic.forms import Form, TwoParameter
from tieline.models.cubic.residual import residual_activities
from tieline.models.translation import is_translated

Pure = Sequence[Expr]

K = Parameter("k", "", "a_ij = sqrt(a_i a_j) (1 - kij)", 0.0, span=(-0.3, 0.4))
L = Parameter("l", "", "b_ij = (b_i + b_j)/2 (1 - lij)", 0.0, span=(-0.2, 0.2))


@dataclass(frozen=True)
class VanDerWaals:
    def parameters(self, n: int) -> list[Parameter]:
        return for_pairs(n, K) + for_pairs(n, L)

    def __call__(self, T: Expr, x: Fractions, a: Pure, b: Pure, p: Symbols) -> tuple[Expr, Expr]:
        roots = list(map(ca.sqrt, a))
        return (
            quadratic(x, lambda i, j: a[i] if i == j else roots[i] * roots[j] * (1 - p.pair("k", i, j, T))),
            dot(x, b) - quadratic(x, lambda i, j: (b[i] + b[j]) / 2 * p.pair("l", i, j, T)),
        )


Mixing = VanDerWaals  # every rule has its interface


@dataclass(frozen=True)
class HuronVidal(Mixing):
    """Huron and Vidal (1979): the equation has the activity model's gE at infinite pressure."""

    form: TwoParameter
    activity: Activity

    def parameters(self, n: int) -> list[Parameter]:
        return self.energies(n)

    def energies(self, n: int) -> list[Parameter]:
        """The activity model's parameters. Users copy them into simulators, so each says where it holds."""
        caveat = "; for this mixing rule only, not for the activity model on its own"
        return [
            replace(p, meaning=p.meaning + caveat) if p.multimodal else p for p in self.activity.parameters(n)
        ]

    def excess(self, T: Expr, x: Fractions, b: Pure, p: Symbols) -> Expr:
        return -self.activity.in_cubic(T, x, b, p) / self.form.attraction(1.0)

    def theta(self, T: Expr, x: Fractions, a: Pure, b: Pure, p: Symbols) -> Expr:
        """a / (b R T) of the mixture."""
        return dot(x, (a_i / b_i for a_i, b_i in zip(a, b, strict=True))) / (R * T) + self.excess(T, x, b, p)

    def __call__(self, T: Expr, x: Fractions, a: Pure, b: Pure, p: Symbols) -> tuple[Expr, Expr]:
        return self.theta(T, x, a, b, p) * dot(x, b) * R * T, dot(x, b)


@dataclass(frozen=True)
class Mhv1(HuronVidal):
    """Michelsen (1990): the match is made at zero pressure. PSRK is this rule with its own q1."""

    q1: float | None

    def parameters(self, n: int) -> list[Parameter]:
        meaning = "a/bRT = sum x_i a_i/b_i RT + (gE/RT + sum x_i ln(b/b_i)) / q1"
        return [*self.energies(n), Parameter("q1", "", meaning, self.q1, span=(-0.9, -0.4))]

    def excess(self, T: Expr, x: Fractions, b: Pure, p: Symbols) -> Expr:
        return (self.activity.in_cubic(T, x, b, p) + ca.log(dot(x, b)) - dot(x, map(ca.log, b))) / p["q1"]


@dataclass(frozen=True)
class WongSandler(HuronVidal):
    """Wong and Sandler (1992): Huron and Vidal's a/b, with a second virial coefficient quadratic in x."""

    def parameters(self, n: int) -> list[Parameter]:
        k = replace(K, meaning="(b - a/RT)_ij = mean of the pure values times (1 - kij)", span=(-0.2, 0.7))
        return self.energies(n) + for_pairs(n, k)

    def __call__(self, T: Expr, x: Fractions, a: Pure, b: Pure, p: Symbols) -> tuple[Expr, Expr]:
        virial = [b_i - a_i / (R * T) for a_i, b_i in zip(a, b, strict=True)]
        theta = self.theta(T, x, a, b, p)
        mixed = quadratic(x, lambda i, j: (virial[i] + virial[j]) / 2 * (1 - p.pair("k", i, j, T))) / (
            1 - theta
        )
        return theta * mixed * R * T, mixed


@dataclass(frozen=True)
class Residual(HuronVidal):
    """Pina-Martinez et al. (2021): only residual terms are matched, which leaves b free to be quadratic."""

    def parameters(self, n: int) -> list[Parameter]:
        l = replace(L, meaning="b_ij = ((b_i^(2/3) + b_j^(2/3))/2)^(3/2) (1 - lij)", minor=True)
        return self.energies(n) + for_pairs(n, l, thermal=False)

    def __call__(self, T: Expr, x: Fractions, a: Pure, b: Pure, p: Symbols) -> tuple[Expr, Expr]:
        areas = [b_i ** (2 / 3) for b_i in b]
        mixed = quadratic(x, lambda i, j: ((areas[i] + areas[j]) / 2) ** 1.5 * (1 - p.pair("l", i, j, T)))
        return self.theta(T, x, a, b, p) * mixed * R * T, mixed


def mixings(form: Form, choices: Choices, translated: bool = False) -> dict[str, Callable[[], Mixing]]:
    """The rules that go with a form, by their names in a model file."""

    def activity(default: str = "nrtl") -> Activity:
        return choices.pick("activity", ACTIVITIES, default)(choices)

    def residual_activity() -> Activity:
        return choices.pick("activity", residual_activities(translated or is_translated(choices)), "wilson")()

    if not isinstance(form, TwoParameter):
        return {"vdw": VanDerWaals}
    return {
        "vdw": VanDerWaals,
        "mhv1": lambda: Mhv1(form, activity(), form.q1),
        "psrk": lambda: Mhv1(form, activity("unifac"), -0.64663),
        "huron-vidal": lambda: HuronVidal(form, activity()),
        "wong-sandler": lambda: WongSandler(form, activity()),
        "residual": lambda: Residual(form, residual_activity()),
    }
