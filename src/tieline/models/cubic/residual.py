"""The residual parts of activity models: what is left of gE without the term for the molecules' sizes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import casadi as ca

from tieline.kernels import Expr
from tieline.models.activity import Activity
from tieline.models.activity.local_composition import Nrtl, Uniquac
from tieline.models.base import Fractions, Parameter, R, Symbols, dot, for_pairs
from tieline.models.translation import SHIFT


@dataclass(frozen=True)
class ResidualWilson(Activity):
    """Wilson's model less Flory's term. A molecule's volume is its covolume, less any translation."""

    translated: bool

    def parameters(self, n: int) -> list[Parameter]:
        meaning = "residual Wilson energy: a neighbour counts exp(-gij / RT) times its volume"
        g = Parameter("g", "J/mol", meaning, 0.0, span=(-4000.0, 12000.0), multimodal=True)
        return for_pairs(n, g, symmetric=False)

    def in_cubic(self, T: Expr, x: Fractions, b: Sequence[Expr], p: Symbols) -> Expr:
        n = len(x)
        volumes = [x[j] * (b[j] - 1e-6 * p[SHIFT.key, j] if self.translated else b[j]) for j in range(n)]
        factors = [[ca.exp(-p.pair("g", i, j, T) / (R * T)) for j in range(n)] for i in range(n)]
        return -dot(x, (ca.log(dot(volumes, row) / sum(volumes)) for row in factors))


def residual_activities(translated: bool) -> dict[str, Callable[[], Activity]]:
    """By their names in a model file. NRTL has no term for sizes."""
    return {
        "wilson": lambda: ResidualWilson(translated),
        "nrtl": Nrtl,
        "uniquac": lambda: Uniquac(combinatorial=False),
    }
