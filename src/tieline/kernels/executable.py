"""A program in memory, as the runtime takes it. It starts as bytecode, and is compiled once that repays."""

import ctypes
import hashlib
import logging
from collections.abc import Callable
from ctypes import c_long, c_void_p
from functools import cache

import numpy as np

from tieline.kernels import compiler, emit, store
from tieline.kernels.program import Program

log = logging.getLogger(__name__)

# After this many runs the bytecode has lost a few percent of the time that the compiler will take.
_WORTH_COMPILING = 4000
# In steps. Longer programs wait on memory whether compiled or not, and would keep the compiler for minutes.
_LONGEST_COMPILED = 40_000


class Header(ctypes.Structure):
    """`program` of prelude.h."""

    _fields_ = (
        ("sections", c_void_p * 5),
        *((name, c_long) for name in ("kept", "scratch", "runs")),
        *((name, c_void_p) for name in ("code", "bounds", "constants")),
    )


def _address(library: ctypes.CDLL, name: str) -> int | None:
    return ctypes.cast(library[name], c_void_p).value


def _as_vectors(values: np.ndarray, single: bool) -> np.ndarray:
    """Each value in all lanes, at an address that suits the widest vector."""
    kind = np.dtype(np.float32 if single else np.float64)
    lanes = c_long.in_dll(compiler.runtime(single), "lanes").value
    room = np.empty(len(values) * lanes + 64, kind)
    vectors = room[-room.ctypes.data % 64 // kind.itemsize :][: len(values) * lanes]
    with np.errstate(all="ignore"):
        vectors[:] = np.repeat(values, lanes)
    return vectors


@cache
def _tell_of_failure() -> None:
    log.warning("A kernel could not be compiled. It runs as bytecode: slower, but with the same results.")


class Executable:
    header: Header
    pending = False  # whether it may still be compiled

    def speed_up(self) -> None:
        """Compile it if the time has come."""


class Assembled(Executable):
    def __init__(self, recipe: str, assemble: Callable[[], Program], single: bool) -> None:
        """`recipe` determines the program, which is assembled only if the cache lacks it."""
        self.key = hashlib.sha256(compiler.generator() + recipe.encode()).hexdigest()[:32]
        content = store.entry(f"{self.key}.code", lambda: assemble().to_bytes()).read_bytes()
        self.program, self.single = Program.from_bytes(content), single
        self._constants = _as_vectors(self.program.constants, single)
        arrays = self.program.code, self.program.bounds, self._constants
        interpreted = (_address(compiler.runtime(single), "interpret"),) * 5
        self.header = Header(interpreted, *self.program.memory, 0, *(array.ctypes.data for array in arrays))
        self.pending = len(self.program.code) <= _LONGEST_COMPILED and compiler.wanted() != "bytecode"
        if self.pending and (compiler.wanted() == "compiled" or compiler.is_built(self.key, single)):
            self.pending = False
            self._compile()

    def _compile(self) -> None:
        """Both forms keep the same values in memory, so they can be exchanged even while a kernel runs."""
        try:
            library = compiler.load(self.key, lambda: emit.sections(self.program), self.single)
        except compiler.CompileError as error:
            log.debug("%s", error)
            if not compiler.exiting():
                _tell_of_failure()
            return
        for k in range(len(self.program.bounds) - 1):
            self.header.sections[k] = _address(library, f"section{k}")

    def speed_up(self) -> None:
        if self.pending and self.header.runs > _WORTH_COMPILING:
            self.pending = False
            compiler.in_background(self._compile)


class Eliminating(Executable):
    """The runtime's own Gaussian elimination."""

    def __init__(self, size: int, sides: int, pivoting: bool, convexify: bool, single: bool) -> None:
        self._options = np.array([size, sides, pivoting, convexify], np.int32)
        sections = (_address(compiler.runtime(single), "eliminate"),) * 5
        self.header = Header(sections, 0, size * (size + sides), 0, None, self._options.ctypes.data, None)
