"""Volume translation (Peneloux, Rauzy and Freze 1982): it moves densities and leaves equilibria alone."""

from dataclasses import dataclass

import casadi as ca

from tieline.kernels import Expr
from tieline.models.base import Equation, Fractions, Parameter, Symbols, dot, for_each
from tieline.models.choices import Choices

SHIFT = Parameter("shift_cm3_mol", "cm3/mol", "c in v = v(untranslated) - c", 0.0, span=(-20.0, 20.0))


@dataclass(frozen=True)
class Translated(Equation):
    original: Equation

    def parameters(self) -> list[Parameter]:
        return self.original.parameters() + for_each(self.n, SHIFT)

    def helmholtz(self, T: Expr, rho: Expr, x: Fractions, p: Symbols) -> Expr:
        shift = 1e-6 * dot(x, p.each(SHIFT.key)) * rho
        return self.original.helmholtz(T, rho / (1 + shift), x, p) - ca.log1p(shift)

    def max_density(self, T: Expr, x: Fractions, p: Symbols) -> Expr:
        return 1 / (1 / self.original.max_density(T, x, p) - 1e-6 * dot(x, p.each(SHIFT.key)))


def is_translated(choices: Choices) -> bool:
    shifted = any(SHIFT.key in component for component in choices.components)
    return choices.pick("translation", {"none": False, "constant": True}, "constant" if shifted else "none")
