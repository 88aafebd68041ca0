"""What a model's methods return. Units are SI, and a calculated value is NaN unless its status is `ok`."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from tieline.equilibrium.status import NAMES, OK
from tieline.kernels import Array

_BRANCHES = np.array(["normal", "retrograde", "liquid-liquid"])
LIQUID_LIQUID = 2


@dataclass(frozen=True, eq=False)
class Result:
    _code: Array = field(repr=False)

    @cached_property
    def status(self) -> Array:
        """`ok`, `no-solution`, `unstable`, `not-converged` or `out-of-range`, for each point."""
        return NAMES[self._code]


@dataclass(frozen=True, eq=False)
class Equilibrium(Result):
    """A liquid and a vapour. x and y have the components along their last axis."""

    T: Array
    P: Array
    x: Array
    y: Array
    rho_liq: Array
    rho_vap: Array
    _unknowns: Array = field(repr=False)
    _branch: Array = field(repr=False)
    gradient: dict[str, Array]  # of the calculated P or T, for each parameter asked for

    @property
    def branch(self) -> Array:
        """`normal`, `retrograde` or `liquid-liquid`; empty unless the status is `ok`."""
        return np.where(self._code == OK, _BRANCHES[self._branch], "")

    @property
    def x1(self) -> Array:
        return self.x[..., 0]

    @property
    def y1(self) -> Array:
        return self.y[..., 0]


@dataclass(frozen=True, eq=False)
class Saturation(Result):
    T: Array
    P: Array
    rho_liq: Array
    rho_vap: Array
    h_vap: Array  # the enthalpy of vaporisation
    unbonded_liq: Array  # the fraction of molecules with no site bonded
    unbonded_vap: Array


@dataclass(frozen=True, eq=False)
class Density(Result):
    T: Array
    P: Array
    rho: Array
    ln_phi: Array  # fugacity coefficients, with the components along the last axis
