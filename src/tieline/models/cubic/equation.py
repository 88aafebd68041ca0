"""A cubic equation of state, put together from its parts."""

from collections.abc import Callable
from dataclasses import dataclass

import casadi as ca

from tieline.kernels import Expr
from tieline.models.base import Equation, Fractions, Parameter, R, Symbols, dot, for_each
from tieline.models.choices import Choices
from tieline.models.cubic.alpha import Alpha, alphas
from tieline.models.cubic.forms import Form, Omegas, TwoParameter, attraction
from tieline.models.cubic.mixing import Mixing, mixings
from tieline.models.translation import Translated, is_translated


@dataclass(frozen=True)
class Cubic(Equation):
    form: Form
    alpha: Alpha
    mixing: Mixing

    def parameters(self) -> list[Parameter]:
        pure = for_each(
            self.n, *self.alpha.critical_constants(), *self.form.parameters(), *self.alpha.parameters()
        )
        return pure + self.mixing.parameters(self.n)

    def _pure(self, T: Expr, p: Symbols, i: int) -> Omegas:
        fluid = p.component(i)
        Tr, volume = T / fluid("Tc_K"), R * fluid("Tc_K") / (1e6 * fluid("Pc_MPa"))
        a, b, c, d = self.form.omegas(Tr, fluid)
        return Omegas(
            a * R * fluid("Tc_K") * volume * self.alpha(Tr, fluid), b * volume, c * volume**2, d * volume
        )

    def _mixture(self, T: Expr, x: Fractions, p: Symbols) -> Omegas:
        a, b, c, d = zip(*(self._pure(T, p, i) for i in range(self.n)), strict=True)
        if self.n == 1:
            return Omegas(a[0], b[0], c[0], d[0])
        # Signed roots give c_ij = +-sqrt(c_i c_j) for like signs, and pass through zero between unlike ones.
        root = dot(x, (c_i / (c_i**2 + 1e-80) ** 0.25 for c_i in c))
        return Omegas(*self.mixing(T, x, a, b, p), root * ca.fabs(root), dot(x, d))

    def helmholtz(self, T: Expr, rho: Expr, x: Fractions, p: Symbols) -> Expr:
        a, b, c, d = self._mixture(T, x, p)
        if isinstance(self.form, TwoParameter):
            eta, theta = p.through(b * rho), p.through(a / b)
            return self.form.attraction(eta, theta * (-1 / (R * T))) - ca.log1p(-eta)
        return -ca.log1p(-b * rho) - a / (R * T) * attraction(rho, c, d)

    def max_density(self, T: Expr, x: Fractions, p: Symbols) -> Expr:
        return 1 / self._mixture(T, x, p).b


def of_form(form: Form, alpha: str = "soave", mixing: str = "vdw") -> Callable[[Choices], Equation]:
    """The builder for one form, with the alpha function and mixing rule that it has unless told."""

    def build(choices: Choices) -> Equation:
        function = choices.pick("alpha", alphas(form, is_psrk=mixing == "psrk"), alpha)()
        is_huron_vidal = str(choices.options.get("activity")).lower() == "nrtl-hv"
        rule = choices.pick("mixing", mixings(form, choices), "huron-vidal" if is_huron_vidal else mixing)()
        cubic = Cubic(choices.n, form, function, rule)
        return Translated(choices.n, cubic) if is_translated(choices) else cubic

    return build
