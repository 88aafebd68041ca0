"""What a model's methods return. Units are SI, and a calculated value is NaN unless its status is `ok`."""

from dataclasses import dataclass, fields
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from tieline import quantities
from tieline.equilibrium.status import NAMES, OK
from tieline.errors import InputError, suggest
from tieline.kernels import Array
from tieline.plots.figure import Figure, Layer, Panel

if TYPE_CHECKING:
    import pandas as pd


def column_of(quantity: str) -> tuple[str, float]:
    return quantities.BY_NAME[quantity].column, 1 / quantities.BY_NAME[quantity].to_si


# A field's column in a table, and the factor from SI. Indices of phases and components fill the braces.
COLUMNS = {
    **{name: column_of(name) for name in ("T", "P", "rho", "rho_liq", "rho_vap", "h_vap", "cp")},
    **{name: (f"{name}_mol_m3", 1.0) for name in ("rho_alpha", "rho_beta")},
    "x": ("x{}", 1.0),
    "y": ("y{}", 1.0),
    "ln_phi": ("ln_phi{}", 1.0),
    "gamma": ("gamma{}", 1.0),
    "fractions": ("fraction_phase{}", 1.0),
    "compositions": ("x{1}_phase{0}", 1.0),
    "densities": ("rho_phase{}_mol_m3", 1.0),
    "cv": ("cv_J_mol_K", 1.0),
    "speed": column_of("sound"),
    "mu": column_of("mu_JT"),
    "H": ("henry_MPa", 1e-6),
    "B": column_of("B2"),
}
_BRANCHES = np.array(["normal", "retrograde", "liquid-liquid"])
LIQUID_LIQUID = 2


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    _code: Array
    _columns: ClassVar[dict[str, tuple[str, float]]] = COLUMNS
    _plotted: ClassVar[str] = "P"  # the field that `plot` shows unless told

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

    def _curve(self, table: "pd.DataFrame", name: str) -> Array:
        """A column, with NaN after each run along the last axis."""
        if name not in table:
            raise InputError(f'the result has no column "{name}".', hint=suggest(name, table.columns))
        rows = table[name].to_numpy(float).reshape(-1, np.atleast_1d(self._shown()["T"]).shape[-1])
        return np.pad(rows, [(0, 0), (0, 1)], constant_values=np.nan).ravel()

    def _varies(self, table: "pd.DataFrame", name: str) -> bool:
        return name in table and bool((abs(np.diff(self._curve(table, name))) > 0).any())

    def _panel(self, table: "pd.DataFrame", x: str | None, y: str | None) -> Panel:
        y = y or self._columns.get(self._plotted, (self._plotted,))[0].format(1)
        if x is None:
            x = next(
                (name for name in ("T_K", "P_MPa", "x1") if name != y and self._varies(table, name)), None
            )
        if x is None:
            raise InputError("neither T nor P varies along these states.", hint="Give x, as in plot(x=x1).")
        return Panel(x, y, [Layer(self._curve(table, x), self._curve(table, y), "line")])

    def plot(self, x: "str | ArrayLike | None" = None, y: str | None = None) -> list[Any]:
        """Draw a column of `to_frame()` against another, or against an array. Returns Matplotlib axes.

        By default it is the calculated property against T, P or x1. A grid gives a line for each of its rows.
        """
        from tieline.plots import drawing

        table = self.to_frame()
        if not (x is None or isinstance(x, str)):
            table[""], x = np.broadcast_to(x, self._shown()["T"].shape).ravel(), ""
        return drawing.show(Figure("", "", [self._panel(table, x, y)]))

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

    def _panel(self, table: "pd.DataFrame", x: str | None, y: str | None) -> Panel:
        """Along an isotherm or isobar, both phases are drawn."""
        varied = [name for name in ("T_K", "P_MPa") if self._varies(table, name)]
        if x is not None or y is not None or len(varied) != 1:
            return super()._panel(table, x, y)
        value = self._curve(table, varied[0])
        phases = {"liquid": "x1", "vapour": "y1"}
        layers = [Layer(self._curve(table, name), value, "line", key) for key, name in phases.items()]
        return Panel("x1, y1", varied[0], layers)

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
    _plotted = "rho"
