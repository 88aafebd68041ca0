"""A kernel with the routines of one model, on the compiled runtime."""

import ctypes
import logging
import struct
from collections.abc import Callable, Sequence
from ctypes import c_long, c_void_p

import numpy as np

from tieline.kernels import compiler
from tieline.kernels.compiler import Layout
from tieline.kernels.executable import Assembled, Compiled, Executable, key_of
from tieline.kernels.program import Program

log = logging.getLogger(__name__)

_LARGE = 256  # points: the least that fill a joined kernel's ways well enough
_WORTH_JOINING = 300_000  # points, after which the plain form has lost a few percent of the compiler's time
_WAYS = 8  # with vectors narrower than AVX-512's, where they are known to help


def _address(array: np.ndarray) -> int:
    if array.flags.writeable:  # three times as fast as `array.ctypes`, which shows on small batches
        return ctypes.addressof(ctypes.c_char.from_buffer(array.data))
    return array.ctypes.data


class _Job(ctypes.Structure):
    """`kernel` of runtime.c."""

    _fields_ = (
        *((name, c_long) for name in ("arguments", "inputs", "states", "outputs", "changing", "frames")),
        *((name, c_void_p) for name in ("sizes", "programs")),
    )


class Linked:
    def __init__(
        self, frames: Sequence[Executable], sizes: list[int], rows: Sequence[int], layout: Layout
    ) -> None:
        """`rows` are the numbers of states, of outputs, and of the states that change."""
        self._frames, self._pending = frames, [frame for frame in frames if frame.pending]
        self._sizes, self._pointers = np.array(sizes, np.int32), c_void_p * len(sizes)
        self._programs = (c_void_p * len(frames))(*(ctypes.addressof(frame.header) for frame in frames))
        tables = self._sizes.ctypes.data, ctypes.addressof(self._programs)
        self._job = _Job(len(sizes), sum(sizes) + 1, *rows, len(frames), *tables)
        self._runtime, self._address = compiler.runtime(layout), ctypes.addressof(self._job)
        self._pack, self._rows = struct.Struct(f"{sum(sizes)}d").pack, rows[1]

    def __call__(self, shared: np.ndarray, inputs: Sequence[np.ndarray], count: int, out: np.ndarray) -> None:
        packed = len(inputs) == 1
        run = self._runtime.run_packed if packed else self._runtime.run
        given = _address(inputs[0]) if packed else self._pointers(*map(_address, inputs))
        self._after(run(self._address, count, out.shape[1] // count, given, _address(out), _address(shared)))

    def one(self, shared: np.ndarray, numbers: Sequence[float], copies: int) -> list[float]:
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


class Joinable(Linked):
    """A short kernel. Once it has been busy, large batches run on a form with the routines compiled into it.

    That form is faster, and gives the same numbers to the last bit.
    """

    def __init__(
        self, frames: Sequence[Assembled], sizes: list[int], rows: Sequence[int], join: Callable[[], Program]
    ) -> None:
        layout = frames[0].layout
        super().__init__(frames, sizes, rows, layout)
        self._key, self._join = key_of("".join(frame.key for frame in frames) + "joined"), join
        self._layout = layout._replace(ways=_WAYS if compiler.points(Layout()) < 8 else 1)
        self._shape, self._points, self._begun = (sizes, rows), 0, False
        self._joined: Linked | None = None

    def _build(self, join: Callable[[], Program]) -> None:
        try:
            self._joined = Linked([Compiled(self._key, join, self._layout)], *self._shape, self._layout)
        except compiler.CompileError as error:
            log.debug("%s", error)

    def _count(self, points: int) -> None:
        waits = compiler.wanted() == "compiled"
        if waits or (not self._points and compiler.is_built(self._key, self._layout)):
            self._begun = True
            self._build(self._join)
        elif self._points > _WORTH_JOINING:
            self._begun, program = True, self._join()  # here, since a fork must not find CasADi's lock held
            compiler.in_background(lambda: self._build(lambda: program))
        self._points += points

    def __call__(self, shared: np.ndarray, inputs: Sequence[np.ndarray], count: int, out: np.ndarray) -> None:
        large = out.shape[1] >= _LARGE
        if large and not self._begun:
            self._count(out.shape[1])
        Linked.__call__(self._joined if large and self._joined else self, shared, inputs, count, out)
