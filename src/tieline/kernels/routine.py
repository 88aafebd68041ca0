"""A model's side of a kernel: functions of one point and of the parameters."""

from collections.abc import Callable

import casadi as ca
import numpy as np

from tieline.kernels import compiler, program
from tieline.kernels.compiler import Layout
from tieline.kernels.executable import Assembled
from tieline.kernels.tape import Expr

_detached: dict[int, tuple[Expr, Expr]] = {}


def detach(value: Expr) -> Expr:
    """The same value, but a constant to differentiation: for the result of an inner iteration."""
    value = ca.densify(ca.SX(value))
    symbol = ca.SX.sym("detached", *value.shape)
    for one, its_value in zip(symbol.nonzeros(), value.nonzeros(), strict=True):
        _detached[one.element_hash()] = (ca.SX(one), ca.SX(its_value))
    return symbol


def attach(expression: Expr) -> Expr:
    """The expression with every detached value put back, once no derivative remains to be taken."""
    while pairs := [_detached[h] for s in ca.symvar(expression) if (h := s.element_hash()) in _detached]:
        symbols, values = zip(*pairs, strict=True)
        expression = ca.substitute(expression, ca.vertcat(*symbols), ca.vertcat(*values))
    return expression


class Routine:
    """results = f(shared, arguments), where `shared` is the same for all points of a batch."""

    def __init__(self, shared: Expr, arguments: Expr, results: Expr) -> None:
        results = attach(ca.densify(ca.SX(results)))
        self.function = ca.Function("routine", [shared, arguments], [results], {"cse": True})
        self._executables: dict[tuple[Layout, str], Assembled] = {}

    def without(self, zeros: tuple[int, ...]) -> "Routine":
        """For when these of the shared numbers are zero."""
        shared, arguments = self.function.sx_in()
        if not np.isin(self.function.jac_sparsity(0, 0).get_col(), zeros).any():
            return self
        given = ca.SX(shared)
        given[list(zeros)] = 0
        return Routine(shared, arguments, self.function(given, arguments))

    def executable(self, layout: Layout) -> Assembled:
        if (key := (layout, compiler.wanted())) not in self._executables:
            recipe = self.function.serialize()
            self._executables[key] = Assembled(recipe, lambda: program.of_routine(self.function), layout)
        return self._executables[key]


class Routines:
    """The routines of one model, each built when a kernel first calls for it."""

    def __init__(self, build: Callable[[str], Routine]) -> None:
        self._build = build
        self._built: dict[str, Routine] = {}
        self._narrowed: dict[tuple[int, ...], Routines] = {}

    def without(self, zeros: tuple[int, ...]) -> "Routines":
        if zeros not in self._narrowed:
            self._narrowed[zeros] = type(self)(lambda name: self[name].without(zeros))
        return self._narrowed[zeros]

    def __getitem__(self, name: str) -> Routine:
        if name not in self._built:
            self._built[name] = self._build(name)
        return self._built[name]
