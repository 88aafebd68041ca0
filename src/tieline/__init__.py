"""Fit equations of state to measured data.

What `__all__` lists is the public interface. It loads on first use, so that the command line starts fast.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from tieline.errors import FitError, InputError

if TYPE_CHECKING:
    from tieline.api.loading import load_model
    from tieline.api.model import Model
    from tieline.api.sources.assembly import assemble
    from tieline.fitting.results import FitResult
    from tieline.reading.reader import read
    from tieline.tasks.compare import compare
    from tieline.tasks.export import export
    from tieline.tasks.grade import grade
    from tieline.tasks.single import fit

__version__ = "0.1.0"
__all__ = [
    "FitError",
    "FitResult",
    "InputError",
    "Model",
    "assemble",
    "compare",
    "export",
    "fit",
    "grade",
    "load_model",
    "read",
]

_HOMES = {
    "FitResult": "fitting.results",
    "Model": "api.model",
    "assemble": "api.sources.assembly",
    "compare": "tasks.compare",
    "export": "tasks.export",
    "fit": "tasks.single",
    "grade": "tasks.grade",
    "load_model": "api.loading",
    "read": "reading.reader",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'tieline' has no attribute '{name}'")
    if name in ("load_model", "fit", "compare", "grade"):
        import_module("tieline.kernels").prepare(single=False)  # while the rest is imported
    return getattr(import_module(f"tieline.{_HOMES[name]}"), name)
