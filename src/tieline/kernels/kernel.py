"""A solver's side of a kernel: a loop for each point of a batch, run with any model's routines."""

import ctypes
import struct
from collections.abc import Callable, Hashable, Sequence
from ctypes import c_long, c_void_p
from functools import cache
from itertools import accumulate, pairwise
from typing import Any, NamedTuple, TypeAlias

import casadi as ca
import numpy as np
from numpy.typing import NDArray

from tieline.kernels import compiler, program
from tieline.kernels.executable import Assembled, Eliminating, Executable
from tieline.kernels.interpreter import Interpreted
from tieline.kernels.routine import Routines
from tieline.kernels.tape import SYMBOLIC, Call, Elimination, Expr, Tape

_SMALL = 400  # points, for which one copy of all arguments costs less than taking the address of each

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


class _Job(ctypes.Structure):
    """`kernel` of runtime.c."""

    _fields_ = (
        *((name, c_long) for name in ("arguments", "inputs", "states", "outputs", "frames")),
        *((name, c_void_p) for name in ("sizes", "programs")),
    )


class _Linked:
    """A kernel with the routines of one model, on the compiled runtime."""

    def __init__(self, frames: list[Executable], sizes: list[int], rows: Sequence[int], single: bool) -> None:
        """`rows` are the numbers of states and of outputs."""
        self._frames, self._pending = frames, [frame for frame in frames if frame.pending]
        self._sizes, self._pointers = np.array(sizes, np.int32), c_void_p * len(sizes)
        self._programs = (c_void_p * len(frames))(*(ctypes.addressof(frame.header) for frame in frames))
        tables = self._sizes.ctypes.data, ctypes.addressof(self._programs)
        self._job = _Job(len(sizes), sum(sizes) + 1, *rows, len(frames), *tables)
        self._runtime, self._address = compiler.runtime(single), ctypes.addressof(self._job)
        self._pack, self._rows = struct.Struct(f"{sum(sizes)}d").pack, rows[1]

    def __call__(self, shared: Array, inputs: Sequence[Array], count: int, out: Array) -> None:
        packed = len(inputs) == 1
        run = self._runtime.run_packed if packed else self._runtime.run
        given = _address(inputs[0]) if packed else self._pointers(*map(_address, inputs))
        self._after(run(self._address, count, out.shape[1] // count, given, _address(out), _address(shared)))

    def one(self, shared: Array, numbers: Sequence[float], copies: int) -> list[float]:
        out, given = (ctypes.c_double * (self._rows * copies))(), self._pack(*numbers)
        self._after(self._runtime.run_packed(self._address, 1, copies, given, out, _address(shared)))
        return out[:]

    def _after(self, had_memory: int) -> None:
        if not had_memory:
            raise MemoryError
        if self._pending:
            for frame in self._pending:
                frame.speed_up()
            self._pending = [frame for frame in self._pending if frame.pending]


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
        self._arguments = [_column([*tape.inputs, tape.copy]), _column(tape.states)]
        self._results = [_column(part) for part in (tape.initial, tape.updated, [tape.done], parts)]
        self._calls = _needed(tape.calls, self._results)
        self._names = list(dict.fromkeys(call.routine for call in self._calls))
        self._own: dict[str, Assembled] = {}
        self._runners: dict[tuple[Routines, str], _Linked | Interpreted] = {}

    def _assembled(self, single: bool) -> Assembled:
        function = ca.Function(
            "kernel",
            self._arguments + [call.results for call in self._calls],
            self._results + [call.arguments for call in self._calls],
            {"cse": True},
        )
        numbers = [self._names.index(call.routine) for call in self._calls]
        return Assembled(
            repr(numbers) + function.serialize(), lambda: program.of_kernel(function, numbers), single
        )

    def _new_runner(self, routines: Routines, wanted: str) -> _Linked | Interpreted:
        if compiler.backend() == "interpreter":
            return Interpreted(self._arguments, self._results, self._calls, routines)
        single = self._single and compiler.has_single_precision()
        if wanted not in self._own:
            self._own[wanted] = self._assembled(single)
        frames: list[Executable] = [self._own[wanted]]
        for name in (self._names[number] for number in self._own[wanted].program.callees):
            if isinstance(name, Elimination):
                frames.append(Eliminating(*name, single))
            else:
                frames.append(routines[name].executable(single))
        rows = self._arguments[1].numel(), self._rows
        return _Linked(frames, self._sizes, rows, single)

    def _runner(self, model: Bound) -> _Linked | Interpreted:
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
