"""A solver's side of a kernel: a loop for each point of a batch, run with any model's routines."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from functools import cache
from itertools import accumulate, pairwise
from typing import Any, NamedTuple, TypeAlias

import casadi as ca
import numpy as np
from numpy.typing import NDArray

from tieline.kernels import compiler, program
from tieline.kernels.compiler import Layout
from tieline.kernels.executable import Assembled, Eliminating, Executable
from tieline.kernels.interpreter import Interpreted
from tieline.kernels.linked import Joinable, Linked
from tieline.kernels.routine import Routines, attach
from tieline.kernels.tape import SYMBOLIC, Call, Elimination, Expr, Tape

_SMALL = 400  # points, for which one copy of all arguments costs less than taking the address of each
_SHORT = 2500  # steps of a kernel and its routines. A longer one is not joined.

Array: TypeAlias = NDArray[Any]


class Bound(NamedTuple):
    """A model of n components, ready to be called."""

    n: int
    routines: Routines
    shared: Array  # the parameters, then the direction in which `Tape.epsilon` moves them

    def along(self, direction: Array) -> "Bound":
        return Bound(self.n, self.routines, np.concatenate([self.shared[: len(direction)], direction]))

    def only_along(self, direction: Array) -> "Bound":
        """`along`, with routines that are faster for it, and are good for no other direction."""
        still = (len(direction) + np.flatnonzero(direction == 0)).tolist()
        return self.along(direction)._replace(routines=self.routines.without(tuple(still)))


def _column(parts: Sequence[Expr]) -> Expr:
    return ca.densify(ca.vertcat(ca.SX(0, 1), *parts))


def _needed(calls: list[Call], results: Sequence[Expr]) -> list[Call]:
    used = {symbol.element_hash() for symbol in ca.symvar(_column(results))}
    needed = []
    for call in reversed(calls):
        if any(symbol.element_hash() in used for symbol in call.results.nonzeros()):
            needed.append(replace(call, arguments=attach(call.arguments)))
            used.update(symbol.element_hash() for symbol in ca.symvar(needed[-1].arguments))
    return needed[::-1]


class Kernel:
    """Arguments and results have the points along their last axis: shape (size, points).

    A scalar of the tape has shape (points,). An argument that is the same for all points may be a
    number or a single column, except the first, which sets the number of points. A result written as
    a list is a vector even if it has one element. Any `copies` are the last axis but one.
    """

    def __init__(self, tape: Tape, outputs: Sequence[Expr]) -> None:
        parts = [_column(out if isinstance(out, list) else [out]) for out in outputs]
        ends = list(accumulate(part.numel() for part in parts))
        self._rows, self._single = ends[-1], tape.single
        self._slices = [
            slice(end - part.numel(), end) if isinstance(out, list) or part.numel() > 1 else end - 1
            for out, part, end in zip(outputs, parts, ends, strict=True)
        ]
        self._sizes = [symbol.numel() for symbol in tape.inputs]
        self._input_rows = [slice(*ends) for ends in pairwise(accumulate(self._sizes, initial=0))]
        # States that are never updated come last, so that a pass need not copy them.
        fixed = [state is updated for state, updated in zip(tape.states, tape.updated, strict=True)]
        order = sorted(range(len(fixed)), key=fixed.__getitem__)
        states, initial, updated = (
            [part[k] for k in order] for part in (tape.states, tape.initial, tape.updated)
        )
        self._changing = sum(state.numel() for state in states[: fixed.count(False)])
        self._arguments = [_column([*tape.inputs, tape.copy]), _column(states)]
        self._results = [attach(_column(part)) for part in (initial, updated, [tape.done], parts)]
        self._calls = _needed(tape.calls, self._results)
        self._names = list(dict.fromkeys(call.routine for call in self._calls))
        self._numbers = [self._names.index(call.routine) for call in self._calls]
        self._own: dict[str, Assembled] = {}
        self._runners: dict[tuple[Routines, str], Linked | Interpreted] = {}

    def _function(self) -> Any:
        initial, updated, *rest = self._results
        return ca.Function(
            "kernel",
            self._arguments + [call.results for call in self._calls],
            [initial, updated[: self._changing, :], *rest, *(call.arguments for call in self._calls)],
            {"cse": True},
        )

    def _assembled(self, layout: Layout) -> Assembled:
        function = self._function()
        recipe = repr(self._numbers) + function.serialize()
        return Assembled(recipe, lambda: program.of_kernel(function, self._numbers), layout)

    def _joined(self, routines: Routines) -> program.Program:
        with SYMBOLIC:
            functions = [routines[str(name)].function for name in self._names]
            return program.of_joined(self._function(), self._numbers, functions)

    def _new_runner(self, routines: Routines, wanted: str) -> Linked | Interpreted:
        if compiler.backend() == "interpreter":
            return Interpreted(self._arguments, self._results, self._calls, routines)
        layout = Layout(self._single and compiler.has_single_precision())
        if wanted not in self._own:
            self._own[wanted] = self._assembled(layout)
        frames: list[Executable] = [self._own[wanted]]
        for name in (self._names[number] for number in self._own[wanted].program.callees):
            if isinstance(name, Elimination):
                frames.append(Eliminating(*name, layout))
            else:
                frames.append(routines[name].executable(layout))
        rows = self._arguments[1].numel(), self._rows, self._changing
        programs = [frame for frame in frames if isinstance(frame, Assembled)]
        is_short = programs == frames and sum(len(frame.program.code) for frame in programs) <= _SHORT
        if is_short and wanted != "bytecode":
            return Joinable(programs, self._sizes, rows, lambda: self._joined(routines))
        return Linked(frames, self._sizes, rows, layout)

    def _runner(self, model: Bound) -> Linked | Interpreted:
        if (key := (model.routines, compiler.wanted())) not in self._runners:
            with SYMBOLIC:
                self._runners[key] = self._new_runner(*key)
        return self._runners[key]

    def one(self, model: Bound, *numbers: float) -> list[Any]:
        """For one point, without NumPy: its arguments one after another. A vector comes back as a list."""
        out = self._runner(model).one(model.shared, numbers, 1)
        return [out[rows] for rows in self._slices]

    def copies_of_one(self, model: Bound, copies: int, *numbers: float) -> list[list[float]]:
        """For each row of the results, a list of its value in each copy."""
        out = self._runner(model).one(model.shared, numbers, copies)
        return [out[k : k + copies] for k in range(0, len(out), copies)]

    def _contiguous(self, arguments: Sequence[Array | float], count: int) -> list[Array]:
        inputs = []
        for size, argument in zip(self._sizes, arguments, strict=True):
            array = np.ascontiguousarray(argument, dtype=float)
            if array.size != size * count:
                array, given = np.empty((size, count)), array
                array[:] = given
            inputs.append(array)
        return inputs

    def _packed(self, arguments: Sequence[Array | float], count: int) -> list[Array]:
        packed = np.empty((self._input_rows[-1].stop, count))
        for rows, argument in zip(self._input_rows, arguments, strict=True):
            packed[rows] = argument
        return [packed]

    def __call__(self, model: Bound, *arguments: Array | float, copies: int = 0) -> list[Array]:
        count = np.shape(arguments[0])[-1]
        inputs = self._packed(arguments, count) if count < _SMALL else self._contiguous(arguments, count)
        out = np.empty((self._rows, count * max(copies, 1)))
        if count:
            self._runner(model)(model.shared, inputs, count, out)
        if copies:
            out = out.reshape(self._rows, copies, count)
        return [out[rows] for rows in self._slices]


def kernel(write: Callable[..., Sequence[Expr]]) -> Callable[..., Kernel]:
    """Turn `write(tape, *options) -> outputs` into `f(*options) -> Kernel`, built once for each choice."""

    @cache
    def build(*options: Hashable) -> Kernel:
        with SYMBOLIC:
            tape = Tape()
            return Kernel(tape, write(tape, *options))

    return build
