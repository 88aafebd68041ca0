"""The record of one solver: its inputs, its loop, and its calls of a model that it does not know."""

import threading
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

import casadi as ca

Expr: TypeAlias = Any  # a CasADi SX matrix, or a number

# CasADi's expressions are not safe to build from two threads at once. Compiled kernels run outside it.
SYMBOLIC = threading.RLock()


class Elimination(NamedTuple):
    """Stands in the place of a routine's name, for a linear system that is solved in loops."""

    size: int
    sides: int
    pivoting: bool
    convexify: bool


@dataclass(frozen=True)
class Call:
    routine: str | Elimination
    arguments: Expr
    results: Expr


class Tape:
    def __init__(self) -> None:
        self.inputs: list[Expr] = []
        self.calls: list[Call] = []
        self.states: list[Expr] = []
        self.initial: list[Expr] = []
        self.updated: list[Expr] = []
        self.done: Expr = ca.SX(1)
        # A compiled kernel in single precision is twice as fast. What it says needs a margin or a check.
        self.single = False
        # Differentiating by this symbol moves the model's parameters along their `direction`.
        self.epsilon: Expr = ca.SX.sym("epsilon")
        # A kernel can be run on several copies of each point, which differ only in this number.
        self.copy: Expr = ca.SX.sym("copy")
        self._links: list[tuple[Expr, Expr, Expr]] = []

    def input(self, size: int = 1) -> Expr:
        """The kernel's next argument: `size` numbers for each point."""
        self.inputs.append(ca.SX.sym("input", size))
        return self.inputs[-1]

    def state(self, initial: Expr) -> Expr:
        """A variable of the loop, which starts at an expression of the inputs."""
        self.initial.append(ca.SX(initial))
        self.states.append(ca.SX.sym("state", self.initial[-1].numel()))
        self.updated.append(self.states[-1])
        return self.states[-1]

    def update(self, state: Expr, value: Expr) -> None:
        """The value that a variable takes for the next pass."""
        self.updated[next(k for k, s in enumerate(self.states) if s is state)] = ca.SX(value)

    def until(self, done: Expr, limit: int) -> None:
        """Repeat until `done`, at most `limit` times. The outputs are those of a point's last pass."""
        passes = self.state(1)
        self.update(passes, passes + 1)
        self.done = ca.logic_or(done, passes >= limit)

    def call(self, routine: str | Elimination, arguments: Expr, size: int) -> Expr:
        """The results of a model's routine. A call whose results go unused is never made."""
        self.calls.append(Call(routine, ca.densify(ca.SX(arguments)), ca.SX.sym("results", size)))
        return self.calls[-1].results

    def link(self, results: Expr, argument: Expr, partials: Expr) -> None:
        """Declare d(results)/d(argument), so that `jacobian` can see through a call."""
        self._links.append((results, ca.SX(argument), partials))

    def jacobian(self, f: Expr, variables: Expr) -> Expr:
        """The total derivative of f, by the chain rule through the linked calls."""
        total = ca.jacobian(f, variables)
        for results, argument, partials in self._links:
            total += ca.mtimes([ca.jacobian(f, results), partials, ca.jacobian(argument, variables)])
        return ca.densify(total)

    def along(self, f: Expr, variables: Expr, change: Expr) -> Expr:
        """`jacobian` times a change of the variables, at less cost."""
        total = ca.jtimes(f, variables, change)
        for results, argument, partials in self._links:
            total += ca.jtimes(f, results, partials @ ca.jtimes(argument, variables, change))
        return ca.densify(total)
