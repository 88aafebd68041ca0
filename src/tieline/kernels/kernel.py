"""A solver's side of a kernel: a loop for each point of a batch, run with any model's routines."""

import ctypes
from collections.abc import Callable, Hashable, Sequence
from functools import cache, cached_property
from itertools import accumulate
from typing import Any, NamedTuple, TypeAlias

import casadi as ca
import numpy as np
from numpy.typing import NDArray

from tieline.kernels import compiler, emit
from tieline.kernels.interpreter import Interpreted
from tieline.kernels.routine import Routines
from tieline.kernels.tape import SYMBOLIC, Call, Expr, Tape

Array: TypeAlias = NDArray[Any]


class Bound(NamedTuple):
    """A model of n components, ready to be called."""

    n: int
    routines: Routines
    shared: Array  # the parameters, then the direction in which `Tape.epsilon` moves them

    def along(self, direction: Array) -> "Bound":
        return Bound(self.n, self.routines, np.concatenate([self.shared[: len(direction)], direction]))


def _column(parts: Sequence[Expr]) -> Expr:
    return ca.densify(ca.vertcat(ca.SX(0, 1), *parts))


def _needed(calls: list[Call], results: Sequence[Expr]) -> list[Call]:
    used = {symbol.element_hash() for symbol in ca.symvar(_column(results))}
    needed = []
    for call in reversed(calls):
        if any(symbol.element_hash() in used for symbol in call.results.nonzeros()):
            needed.append(call)
            used.update(symbol.element_hash() for symbol in ca.symvar(call.arguments))
    return needed[::-1]


def _address(array: Array) -> int:
    if array.flags.writeable:  # three times as fast as `array.ctypes`, which shows on small batches
        return ctypes.addressof(ctypes.c_char.from_buffer(array.data))
    return array.ctypes.data


class Kernel:
    """Arguments and results have the points along their last axis: shape (size, points).

    A scalar of the tape has shape (points,). An argument that is the same for all points may be a
    number or a single column, except the first, which sets the number of points. A result written as
    a list is a vector even if it has one element.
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
        self._pointers = ctypes.c_void_p * len(self._sizes)
        self._arguments = [_column(tape.inputs), _column(tape.states)]
        self._results = [_column(part) for part in (tape.initial, tape.updated, [tape.done], parts)]
        self._calls = _needed(tape.calls, self._results)
        self._names = sorted({call.routine for call in self._calls})
        self._tables: dict[Routines, Any] = {}
        self._interpreted: dict[Routines, Interpreted] = {}

    @cached_property
    def _compiled(self) -> Any:
        function = ca.Function(
            "kernel",
            self._arguments + [call.results for call in self._calls],
            self._results + [call.arguments for call in self._calls],
            {"cse": True},
        )
        slots = [self._names.index(call.routine) for call in self._calls]
        recipe = repr((slots, self._sizes)) + function.serialize()
        entry = compiler.load(recipe, lambda: emit.kernel(function, slots, self._sizes), self._single).kernel
        entry.argtypes, entry.restype = [ctypes.c_long] + [ctypes.c_void_p] * 4, None
        return entry

    def _linked(self, routines: Routines) -> tuple[Any, Any]:
        """The compiled loop, and the addresses of the routines that it calls."""
        if routines not in self._tables:
            with SYMBOLIC:
                entries = [routines[name].entry(self._single) for name in self._names]
                self._tables[routines] = self._compiled, (ctypes.c_void_p * len(entries))(*entries)
        return self._tables[routines]

    def __call__(self, model: Bound, *arguments: Array | float) -> list[Array]:
        count = np.shape(arguments[0])[-1]
        inputs = []
        for size, argument in zip(self._sizes, arguments, strict=True):
            array = np.ascontiguousarray(argument, dtype=float)
            if array.size != size * count:
                array, given = np.empty((size, count)), array
                array[:] = given
            inputs.append(array)
        out = np.empty((self._rows, count))
        if count and compiler.backend() == "compiled":
            loop, table = self._linked(model.routines)
            loop(count, self._pointers(*map(_address, inputs)), _address(out), _address(model.shared), table)
        elif count:
            with SYMBOLIC:
                if model.routines not in self._interpreted:
                    built = Interpreted(self._arguments, self._results, self._calls, model.routines)
                    self._interpreted[model.routines] = built
                self._interpreted[model.routines](model.shared, inputs, out)
        return [out[rows] for rows in self._slices]


def kernel(write: Callable[..., Sequence[Expr]]) -> Callable[..., Kernel]:
    """Turn `write(tape, *options) -> outputs` into `f(*options) -> Kernel`, built once for each choice."""

    @cache
    def build(*options: Hashable) -> Kernel:
        with SYMBOLIC:
            tape = Tape()
            return Kernel(tape, write(tape, *options))

    return build
