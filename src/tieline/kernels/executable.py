"""A program in memory, as the runtime takes it. It starts as bytecode, and is compiled once that repays."""

import ctypes
import hashlib
import logging
from collections.abc import Callable
from ctypes import c_long, c_void_p
from functools import cache

import numpy as np

from tieline.kernels import compiler, emit, store
from tieline.kernels.compiler import Layout
from tieline.kernels.program import Program

log = logging.getLogger(__name__)

# After this many runs the bytecode has lost a few percent of the time that the compiler will take.
_WORTH_COMPILING = 4000
# In steps. Longer programs wait on memory whether compiled or not, and would keep the compiler for minutes.
_LONGEST_COMPILED = 40_000
_SECTIONS = 6


class Header(ctypes.Structure):
    """`program` of prelude.h."""

    _fields_ = (
        ("sections", c_void_p * _SECTIONS),
        *((name, c_long) for name in ("kept", "scratch", "runs")),
        *((name, c_void_p) for name in ("code", "bounds", "constants")),
    )


def _address(library: ctypes.CDLL, name: str) -> int | None:
    return ctypes.cast(library[name], c_void_p).value


def _as_rows(values: np.ndarray, layout: Layout) -> np.ndarray:
    """Each value in all lanes, at an address that suits the widest vector."""
    kind = np.dtype(np.float32 if layout.single else np.float64)
    lanes = compiler.points(layout)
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


def key_of(recipe: str) -> str:
    return hashlib.sha256(compiler.generator() + recipe.encode()).hexdigest()[:32]


def _stored(key: str, assemble: Callable[[], Program]) -> Program:
    """The `key` determines the program, which is assembled only if the cache lacks it."""
    return Program.from_bytes(store.entry(f"{key}.code", lambda: assemble().to_bytes()).read_bytes())


def _compiled_sections(key: str, program: Program, layout: Layout) -> list[int | None]:
    library = compiler.load(key, lambda: emit.sections(program, layout.ways), layout)
    return [_address(library, f"section{k}") for k in range(len(program.bounds) - 1)]


class Compiled(Executable):
    """A kernel that never runs as bytecode."""

    def __init__(self, key: str, assemble: Callable[[], Program], layout: Layout) -> None:
        program = _stored(key, assemble)
        self.header = Header(tuple(_compiled_sections(key, program, layout)), *program.memory)


class Assembled(Executable):
    def __init__(self, recipe: str, assemble: Callable[[], Program], layout: Layout) -> None:
        self.key, self.layout = key_of(recipe), layout
        self.program = _stored(self.key, assemble)
        self._constants = _as_rows(self.program.constants, layout)
        arrays = self.program.code, self.program.bounds, self._constants
        interpreted = (_address(compiler.runtime(layout), "interpret"),) * _SECTIONS
        self.header = Header(interpreted, *self.program.memory, 0, *(array.ctypes.data for array in arrays))
        self.pending = len(self.program.code) <= _LONGEST_COMPILED and compiler.wanted() != "bytecode"
        if self.pending and (compiler.wanted() == "compiled" or compiler.is_built(self.key, layout)):
            self.pending = False
            self._compile()

    def _compile(self) -> None:
        """Both forms keep the same values in memory, so they can be exchanged even while a kernel runs."""
        try:
            sections = _compiled_sections(self.key, self.program, self.layout)
        except compiler.CompileError as error:
            log.debug("%s", error)
            if not compiler.exiting():
                _tell_of_failure()
            return
        for k, address in enumerate(sections):
            self.header.sections[k] = address

    def speed_up(self) -> None:
        if self.pending and self.header.runs > _WORTH_COMPILING:
            self.pending = False
            compiler.in_background(self._compile)


class Eliminating(Executable):
    """The runtime's own Gaussian elimination."""

    def __init__(self, size: int, sides: int, pivoting: bool, convexify: bool, layout: Layout) -> None:
        self._options = np.array([size, sides, pivoting, convexify], np.int32)
        sections = (_address(compiler.runtime(layout), "eliminate"),) * _SECTIONS
        self.header = Header(sections, 0, size * (size + sides), 0, None, self._options.ctypes.data, None)
