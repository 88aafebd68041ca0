"""Temperature functions: a(T) = a(Tc) alpha(Tr)."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import casadi as ca

from tieline.kernels import Expr
from tieline.models.base import OMEGA, PC, TC, Parameter, polynomial
from tieline.models.cubic import coefficients
from tieline.models.cubic.forms import PENG_ROBINSON, Constants, Form, TwoParameter
from tieline.models.substitutes import Fluid, Substitute


@dataclass(frozen=True)
class Constant:
    def critical_constants(self) -> list[Parameter]:
        return [TC, PC]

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
    form: TwoParameter

    def parameters(self) -> list[Parameter]:
        return [OMEGA]

    def slope(self, omega: Expr) -> Expr:
        return polynomial(self.form.soave, omega)

    def __call__(self, Tr: Expr, fluid: Constants) -> Expr:
        return (1 + self.slope(fluid("omega")) * (1 - ca.sqrt(Tr))) ** 2


@dataclass(frozen=True)
class PengRobinson78(Soave):
    """Robinson and Peng (1978) gave heavy fluids a slope of their own."""

    def slope(self, omega: Expr) -> Expr:
        heavy = polynomial((0.379642, 1.48503, -0.164423, 0.016666), omega)
        return ca.if_else(omega > 0.491, heavy, super().slope(omega))


@dataclass(frozen=True)
class MathiasCopeman(Alpha):
    """Mathias and Copeman (1983). With no coefficients given or from `origin`, it is Soave's function."""

    form: TwoParameter
    origin: Callable[[TwoParameter, Fluid], coefficients.Coefficients | None] | None = None

    def _default(self, k: int, fluid: Fluid) -> float:
        if self.origin and (found := self.origin(self.form, fluid)):
            return found[k]
        return polynomial(self.form.soave, fluid("omega")) if k == 0 else 0.0

    def critical_constants(self) -> list[Parameter]:
        if self.origin is not coefficients.psrk:
            return [TC, PC]
        return [
            replace(p, default=Substitute("", partial(coefficients.psrk_critical_constant, p.key)))
            for p in (TC, PC)
        ]

    def parameters(self) -> list[Parameter]:
        c1, c2, c3 = (Substitute("", partial(self._default, k)) for k in range(3))
        meaning = "coefficient of (1 - sqrt(Tr)){} in sqrt(alpha){}"
        return [
            Parameter("c1", "", meaning.format("", ""), c1, span=(0.2, 1.8)),
            Parameter("c2", "", meaning.format("^2", ", below Tc"), c2, span=(-3.0, 3.0)),
            Parameter("c3", "", meaning.format("^3", ", below Tc"), c3, span=(-5.0, 15.0)),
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


def alphas(form: Form, is_psrk: bool = False) -> dict[str, Callable[[], Alpha]]:
    """The functions that go with a form, by their names in a model file."""
    if not isinstance(form, TwoParameter):
        return {"own": lambda: Own(form)}
    functions: dict[str, Callable[[], Alpha]] = {
        "soave": lambda: Soave(form),
        "mathias-copeman": lambda: MathiasCopeman(form, coefficients.psrk if is_psrk else None),
        "matched": lambda: MathiasCopeman(form, coefficients.matched),
        "twu": Twu,
        "constant": Constant,
    }
    if form == PENG_ROBINSON:
        functions["pr78"] = lambda: PengRobinson78(form)
    return functions
