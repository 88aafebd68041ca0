"""Where another program is not installed, importing it succeeds, and a test skips on using it."""

import sys
from importlib.util import find_spec

import pytest

# Each module that tests import, and the package that brings it.
MODULES = {
    "feos": "feos",
    "si_units": "feos",
    "teqp": "teqp",
    "thermopack": "thermopack",
    "thermopack.cubic": "thermopack",
    "yaeos": "yaeos",
}


class Missing:
    """Stands for a module and for all that is in it."""

    __spec__ = None

    def __init__(self, package):
        self._package = package

    def __getattr__(self, name):
        if name.startswith("_"):
            raise AttributeError(name)
        return self

    def __call__(self, *arguments, **keywords):
        reason = f"needs {self._package}, which is not installed. `make test` installs it where it has wheels"
        pytest.skip(reason, allow_module_level=True)

    __mul__ = __rmul__ = __truediv__ = __rtruediv__ = __pow__ = __call__  # units


def stand_in_for_missing_oracles():
    missing = {package for package in MODULES.values() if find_spec(package) is None}
    sys.modules.update(
        {module: Missing(package) for module, package in MODULES.items() if package in missing}
    )
