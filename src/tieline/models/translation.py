"""Volume translation (Peneloux, Rauzy and Freze 1982): it moves densities and leaves equilibria alone."""

from dataclasses import dataclass

import casadi as ca

from tieline.kernels import Expr
from tieline.models.base import Equation, Fractions, Parameter, Symbols, dot, for_each
from tieline.models.choices import Choices

_SHIFT = Parameter("shift_cm3_mol", "cm3/mol", "c in v = v(untranslated) - c", 0.0, span=(-20.0, 20.0))


@dataclass(frozen=True)
class Translated(Equation):
    original: Equation

    def parameters(self) -> list[Parameter]:
        return self.original.parameters() + for_each(self.n, _SHIFT)

    def helmholtz(self, T: Expr, rho: Expr, x: Fractions, p: Symbols) -> Expr:
        shift = 1e-6 * dot(x, p.each(_SHIFT.key)) * rho
        return self.original.helmholtz(T, rho / (1 + shift), x, p) - ca.log1p(shift)

    def max_density(self, T: Expr, x: Fractions, p: Symbols) -> Expr:
        return 1 / (1 / self.original.max_density(T, x, p) - 1e-6 * dot(x, p.each(_SHIFT.key)))


def translate(equation: Equation, choices: Choices) -> Equation:
    shifted = any(_SHIFT.key in component for component in choices.components)
    if choices.pick("translation", {"none": False, "constant": True}, "constant" if shifted else "none"):
        return Translated(equation.n, equation)
    return equation
