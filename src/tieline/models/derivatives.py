"""First and second derivatives by a few variables, with as few operations as may be."""

from collections.abc import Mapping

import casadi as ca

from tieline.kernels import Expr
from tieline.models.base import Symbols, dot


def derivatives(f: Expr, variables: Expr) -> tuple[Expr, Expr, Expr]:
    """f, its gradient and its Hessian, by one forward sweep for each of a few variables."""
    each = ca.vertsplit(variables)
    both = ca.cse(ca.vertcat(f, *(ca.jacobian(f, one) for one in each)))
    second = ca.horzcat(*(ca.jacobian(both[1:], one) for one in each))
    return both[0], both[1:], ca.triu2symm(ca.triu(second))


class Staged(Symbols):
    """Puts a symbol in place of each value that a model goes `through`, for the chain rule."""

    def __init__(self, n: int, symbols: Mapping[str, Expr]) -> None:
        super().__init__(n, symbols)
        self._stand_ins: list[Expr] = []
        self._values: list[Expr] = []

    def through(self, value: Expr) -> Expr:
        self._stand_ins.append(ca.SX.sym("through"))
        self._values.append(value)
        return self._stand_ins[-1]

    def derivatives(self, f: Expr, q: Expr) -> tuple[Expr, Expr, Expr]:
        """`derivatives` of an expression that was written with these parameters."""
        outer = derivatives(f, ca.vertcat(q, *self._stand_ins))
        if not self._values:
            return outer
        f, first, second = ca.substitute(list(outer), self._stand_ins, self._values)
        _, gradients, hessians = zip(*(derivatives(value, q) for value in self._values), strict=True)
        J = ca.horzcat(ca.SX.eye(q.numel()), *gradients).T
        second = J.T @ (second @ J) + dot(ca.vertsplit(first[q.numel() :]), hessians)
        return f, J.T @ first, ca.triu2symm(ca.triu(second))
