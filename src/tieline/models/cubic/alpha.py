"""Temperature functions: a(T) = a(Tc) alpha(Tr)."""

from collections.abc import Callable
from dataclasses import dataclass

import casadi as ca

from tieline.kernels import Expr
from tieline.models.base import OMEGA, Lookup, Parameter, polynomial
from tieline.models.cubic.forms import Constants, Form, TwoParameter


@dataclass(frozen=True)
class Constant:
    def parameters(self) -> list[Parameter]:
        """Those of one component."""
        return []

    def __call__(self, Tr: Expr, fluid: Constants) -> Expr:
        return 1.0


Alpha = Constant  # every alpha function has its interface


@dataclass(frozen=True)
class Own(Alpha):
    form: Form

    def __call__(self, Tr: Expr, fluid: Constants) -> Expr:
        return self.form.alpha(Tr, fluid)


@dataclass(frozen=True)
class Soave(Alpha):
    slope: tuple[float, ...]

    def parameters(self) -> list[Parameter]:
        return [OMEGA]

    def __call__(self, Tr: Expr, fluid: Constants) -> Expr:
        return (1 + polynomial(self.slope, fluid("omega")) * (1 - ca.sqrt(Tr))) ** 2


@dataclass(frozen=True)
class MathiasCopeman(Alpha):
    """Mathias and Copeman (1983). With no coefficients given it is Soave's function."""

    slope: tuple[float, ...]

    def parameters(self) -> list[Parameter]:
        def soave(fluid: Lookup) -> float:
            return polynomial(self.slope, fluid("omega"))

        meaning = "coefficient of (1 - sqrt(Tr)){} in sqrt(alpha){}"
        return [
            Parameter("c1", "", meaning.format("", ""), soave, span=(0.2, 1.8)),
            Parameter("c2", "", meaning.format("^2", ", below Tc"), 0.0, span=(-3.0, 3.0)),
            Parameter("c3", "", meaning.format("^3", ", below Tc"), 0.0, span=(-5.0, 15.0)),
        ]

    def __call__(self, Tr: Expr, fluid: Constants) -> Expr:
        s = 1 - ca.sqrt(Tr)
        return (1 + fluid("c1") * s + ca.if_else(Tr < 1, s**2 * (fluid("c2") + fluid("c3") * s), 0)) ** 2


@dataclass(frozen=True)
class Twu(Alpha):
    """Twu, Bluck, Cunningham and Coon (1991)."""

    def parameters(self) -> list[Parameter]:
        meaning = "{} in alpha = Tr^(N (M - 1)) exp(L (1 - Tr^(M N)))"
        return [
            Parameter(
                "L", "", meaning.format("L"), start=lambda fluid: 0.1 + 0.7 * fluid("omega"), span=(0.05, 1.5)
            ),
            Parameter("M", "", meaning.format("M"), start=0.86, span=(0.7, 1.0)),
            Parameter("N", "", meaning.format("N"), start=2.0, span=(0.5, 4.0)),
        ]

    def __call__(self, Tr: Expr, fluid: Constants) -> Expr:
        L, M, N, ln_Tr = fluid("L"), fluid("M"), fluid("N"), ca.log(Tr)
        return ca.exp(N * (M - 1) * ln_Tr + L * (1 - ca.exp(M * N * ln_Tr)))


def alphas(form: Form) -> dict[str, Callable[[], Alpha]]:
    """The functions that go with a form, by their names in a model file."""
    if not isinstance(form, TwoParameter):
        return {"own": lambda: Own(form)}
    return {
        "soave": lambda: Soave(form.soave),
        "mathias-copeman": lambda: MathiasCopeman(form.soave),
        "twu": Twu,
        "constant": Constant,
    }
