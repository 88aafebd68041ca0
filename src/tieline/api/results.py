"""What a model's methods return. Units are SI, and a calculated value is NaN unless its status is `ok`."""

from dataclasses import dataclass, fields
from functools import cached_property
from typing import TYPE_CHECKING, ClassVar

import numpy as np

from tieline.equilibrium.status import NAMES, OK
from tieline.kernels import Array

if TYPE_CHECKING:
    import pandas as pd

# A field's column in a table, and the factor from SI. Indices of phases and components fill the braces.
COLUMNS = {
    "T": ("T_K", 1.0),
    "P": ("P_MPa", 1e-6),
    **{name: (f"{name}_mol_m3", 1.0) for name in ("rho", "rho_liq", "rho_vap", "rho_alpha", "rho_beta")},
    "x": ("x{}", 1.0),
    "y": ("y{}", 1.0),
    "ln_phi": ("ln_phi{}", 1.0),
    "gamma": ("gamma{}", 1.0),
    "fractions": ("fraction_phase{}", 1.0),
    "compositions": ("x{1}_phase{0}", 1.0),
    "densities": ("rho_phase{}_mol_m3", 1.0),
    "h_vap": ("h_vap_J_mol", 1.0),
    "cp": ("cp_J_mol_K", 1.0),
    "cv": ("cv_J_mol_K", 1.0),
    "speed": ("sound_m_s", 1.0),
    "mu": ("mu_JT_K_MPa", 1e6),
    "H": ("henry_MPa", 1e-6),
    "B": ("B2_cm3_mol", 1e6),
}
_BRANCHES = np.array(["normal", "retrograde", "liquid-liquid"])
LIQUID_LIQUID = 2


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    _code: Array
    _columns: ClassVar[dict[str, tuple[str, float]]] = COLUMNS

    @cached_property
    def status(self) -> Array:
        """`ok`, `no-solution`, `unstable`, `not-converged` or `out-of-range`, for each point."""
        return NAMES[self._code]

    def _shown(self) -> dict[str, Array]:
        names = [one.name for one in fields(self) if not one.name.startswith("_") and one.name != "gradient"]
        return {name: np.asarray(getattr(self, name)) for name in names}

    def to_frame(self) -> "pd.DataFrame":
        """A row for each point, with the units in the names of the columns."""
        import pandas as pd

        shown = self._shown()
        shape = shown["T"].shape
        table = {"status": np.broadcast_to(self.status, shape).ravel()}
        for name, values in shown.items():
            column, factor = self._columns.get(name, (name, None))
            for index in np.ndindex(values.shape[len(shape) :]):
                part = values[(..., *index)].ravel()
                table[column.format(*(i + 1 for i in index))] = part if factor is None else part * factor
        return pd.DataFrame(table)

    def __repr__(self) -> str:
        shown = {"status": np.asarray(self.status), **self._shown()}
        parts = [
            f"{name}={np.array2string(values, precision=6, threshold=12, separator=', ')}"
            for name, values in shown.items()
        ]
        return f"{type(self).__name__}({', '.join(parts)})"

    def _repr_html_(self) -> str:
        return self.to_frame().to_html(index=False, max_rows=30, float_format="{:.6g}".format)


@dataclass(frozen=True, eq=False, repr=False)
class Equilibrium(Result):
    """A liquid and a vapour. x and y have the components along their last axis."""

    T: Array
    P: Array
    x: Array
    y: Array
    rho_liq: Array
    rho_vap: Array
    _unknowns: Array
    _branch: Array
    gradient: dict[str, Array]  # of the calculated P or T, for each parameter asked for

    def _shown(self) -> dict[str, Array]:
        return super()._shown() | {"branch": self.branch}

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


@dataclass(frozen=True, eq=False, repr=False)
class Saturation(Result):
    T: Array
    P: Array
    rho_liq: Array
    rho_vap: Array
    h_vap: Array  # the enthalpy of vaporisation
    unbonded_liq: Array  # the fraction of molecules with no site bonded
    unbonded_vap: Array


@dataclass(frozen=True, eq=False, repr=False)
class Density(Result):
    T: Array
    P: Array
    rho: Array
    ln_phi: Array  # fugacity coefficients, with the components along the last axis
