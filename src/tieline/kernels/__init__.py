"""Expressions turned into functions over arrays of points.

A model is turned into a few `Routine`s and a solver to a `Kernel` that calls them by name. Neither
build depends on the other, so m models and s solvers cost m + s builds, not m times s.
"""

from tieline.kernels.compiler import backend, prepare, use_backend
from tieline.kernels.kernel import Array, Bound, Kernel, kernel
from tieline.kernels.routine import Routine, Routines, attach, detach
from tieline.kernels.tape import Expr, Tape

__all__ = [
    "Array",
    "Bound",
    "Expr",
    "Kernel",
    "Routine",
    "Routines",
    "Tape",
    "attach",
    "backend",
    "detach",
    "kernel",
    "prepare",
    "use_backend",
]
