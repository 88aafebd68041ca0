"""What a model calculates for each row of a table: the choice, and the guess-free answer with its status."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from tieline.api.model import Model
from tieline.api.results import Equilibrium
from tieline.equilibrium.status import NAMES
from tieline.errors import InputError
from tieline.fitting.grouping import column, series_of, text
from tieline.kernels import Array
from tieline.reading.table import CRITICAL, POINT, Table, is_measurement

# The columns that each boundary is given, and the one that it finds. x and y stand for whole compositions.
BOUNDARIES = {
    "bubble-p": ("T_K", "x", "P_MPa", "y"),
    "bubble-t": ("P_MPa", "x", "T_K", "y"),
    "dew-p": ("T_K", "y", "P_MPa", "x"),
    "dew-t": ("P_MPa", "y", "T_K", "x"),
}
TO_SI = {"T_K": 1.0, "P_MPa": 1e6}
# What the model gives unaided, beside the root nearest to a measured density, which may be metastable.
STABLE = "rho_stable_mol_m3"
Columns = dict[str, Array]


def calculated(name: str) -> str:
    """`P_MPa` gives `P_calc_MPa`, and `y1` gives `y1_calc`."""
    return re.sub(r"(_K_MPa|_MPa|_K|_mol_m3|_J_mol|)$", r"_calc\1", name, count=1)


def without_results(frame: pd.DataFrame) -> pd.DataFrame:
    """Columns that an earlier run calculated would pass for this model's."""
    stale = [
        name
        for name in map(str, frame.columns)
        if name in (STABLE, "calculation", "status", "unbonded_liq_calc", "unbonded_vap_calc")
        or ("_calc" in name and is_measurement(name.replace("_calc", "")))
    ]
    return frame.drop(columns=stale) if stale else frame


def fraction_columns(letter: str, n: int) -> list[str]:
    return [f"{letter}{i + 1}" for i in range(n if n > 2 else n - 1)]


def composition(frame: pd.DataFrame, letter: str, n: int) -> Array:
    """All n fractions, a row for each. The last may be left out of a table."""
    rest = np.array([column(frame, f"{letter}{i + 1}") for i in range(n - 1)]).reshape(n - 1, len(frame))
    last = column(frame, f"{letter}{n}") if n > 2 else np.full(len(frame), np.nan)
    return np.vstack([rest, np.where(np.isnan(last), np.maximum(1 - rest.sum(axis=0), 0), last)])


@dataclass
class Calculation:
    """One property, for some rows of a table."""

    property: str
    rows: Array
    frame: pd.DataFrame  # those rows
    n: int  # components

    def __getitem__(self, name: str) -> Array:
        return column(self.frame, name)

    def fractions(self, letter: str) -> Array:
        """As `Model` takes them."""
        z = composition(self.frame, letter, self.n)
        return z[0] if self.n <= 2 else z.T

    def _boundary(self, model: Model, branch: str, index: Array | slice = slice(None)) -> Equilibrium:
        held, letter, _, _ = BOUNDARIES[self.property]
        kind, _, found = self.property.partition("-")
        method = getattr(model, f"{kind}_{'pressure' if found == 'p' else 'temperature'}")
        return method(self[held][index] * TO_SI[held], self.fractions(letter)[index], branch=branch)

    def _boundary_columns(self, result: Equilibrium) -> Columns:
        _, _, found, letter = BOUNDARIES[self.property]
        values = {found: result.P / 1e6 if found == "P_MPa" else result.T}
        values |= dict(zip(fraction_columns(letter, self.n), getattr(result, letter).T, strict=False))
        densities = {"rho_liq_mol_m3": result.rho_liq, "rho_vap_mol_m3": result.rho_vap}
        return (
            values
            | {name: rho for name, rho in densities.items() if name in self.frame}
            | {"status": result.status}
        )

    def boundary(self, model: Model, branch: str) -> tuple[Columns, Array]:
        """The results, and which are retrograde. `nearest` takes the branch nearer to the measurement."""
        values = self._boundary_columns(self._boundary(model, branch.replace("nearest", "normal")))
        retrograde, found = np.full(len(self.rows), branch == "retrograde"), BOUNDARIES[self.property][2]
        miss = abs(np.log(values[found] / self[found]))
        # A liquid's second bubble pressure is a liquid-liquid boundary, which these data are not.
        far = miss > (0.1 if found == "P_MPa" else 0.01)
        if branch == "nearest" and self.property != "bubble-p" and (index := np.flatnonzero(far)).size:
            other = self._boundary_columns(self._boundary(model, "retrograde", index))
            nearer = abs(np.log(other[found] / self[found][index])) < miss[index] - 1e-6
            retrograde[index[nearer]] = True
            for name, array in other.items():
                values[name][index[nearer]] = array[nearer]
        return values, retrograde

    def _saturation(self, model: Model) -> Columns:
        by_T = "T_K" in self.frame
        result = model.saturation(self["T_K"]) if by_T else model.saturation(P=self["P_MPa"] * 1e6)
        values = {"P_MPa": result.P / 1e6} if by_T else {"T_K": result.T}
        values |= {
            "rho_liq_mol_m3": result.rho_liq,
            "rho_vap_mol_m3": result.rho_vap,
            "h_vap_J_mol": result.h_vap,
        }
        if (result.unbonded_liq < 1).any():
            values |= {"unbonded_liq": result.unbonded_liq, "unbonded_vap": result.unbonded_vap}
        return values | {"status": result.status}

    def _density(self, model: Model, branch: str) -> Columns:
        state = self["T_K"], self["P_MPa"] * 1e6, self.fractions("x")
        result = model.density(*state)
        rho, status = result.rho, result.status.copy()
        # A liquid measured near its vapour pressure may be metastable in the model. It is still that liquid.
        if branch == "nearest" and (miss := abs(np.log(rho / self["rho_mol_m3"])) > 0.3).any():
            for phase in ("liquid", "vapour"):
                other = model.density(*state, phase=phase).rho
                nearer = miss & (
                    abs(np.log(other / self["rho_mol_m3"])) < abs(np.log(rho / self["rho_mol_m3"]))
                )
                rho = np.where(nearer, other, rho)
        stable = {STABLE: result.rho} if branch == "nearest" and "rho_mol_m3" in self.frame else {}
        return {"rho_mol_m3": rho, **stable, "status": status}

    def _critical(self, model: Model) -> Columns:
        if self.n > 1 and np.isnan(self["x1"]).any():
            result = model.critical_point(T=self["T_K"])
            return {"P_MPa": result.P / 1e6, "x1": result.x1, "status": result.status}
        result = model.critical_point(self.fractions("x") if self.n > 1 else None)
        values = {"T_K": result.T, "P_MPa": result.P / 1e6, "rho_mol_m3": result.rho, "status": result.status}
        return {name: np.broadcast_to(array, len(self.rows)) for name, array in values.items()}

    def _joule_thomson(self, model: Model) -> Columns:
        given = {"rho": "rho_mol_m3", "cp": "cp_J_mol_K"}
        options: dict[str, Any] = {key: self[name] for key, name in given.items() if name in self.frame}
        result = model.joule_thomson(self["T_K"], self["P_MPa"] * 1e6, **options)
        own = {} if "rho" in options else {"rho_mol_m3": result.rho}
        return {"mu_JT_K_MPa": result.mu * 1e6, **own, "status": result.status}

    def results(self, model: Model, branch: str = "nearest") -> Columns:
        """Calculated columns, under the names of the measured ones, and `status`."""
        if self.property in BOUNDARIES:
            return self.boundary(model, branch)[0]
        if self.property == "density":
            return self._density(model, branch)
        if self.property == "pressure":
            result = model.pressure(self["T_K"], self["rho_mol_m3"], self.fractions("x"))
            return {"P_MPa": result.P / 1e6, "status": result.status}
        return getattr(self, "_" + self.property.replace("-", "_"))(model)


def _needs(calculation: Calculation) -> list[str]:
    n, name = calculation.n, calculation.property
    liquid = [f"x{i + 1}" for i in range(n - 1)]
    if name in BOUNDARIES:
        held, letter, _, _ = BOUNDARIES[name]
        return [held, *(f"{letter}{i + 1}" for i in range(n - 1))]
    if name == "saturation":
        return ["P_MPa" if "P_MPa" in calculation.frame and "T_K" not in calculation.frame else "T_K"]
    if name == "critical":
        return ["T_K"] if n == 2 and np.isnan(calculation["x1"]).any() else liquid
    return ["T_K", "rho_mol_m3" if name == "pressure" else "P_MPa", *liquid]


def _by_content(frame: pd.DataFrame, n: int) -> Array:
    """The property that each row was measured as."""

    def has(name: str) -> Array:
        return np.isfinite(column(frame, name))

    chosen = np.full(len(frame), "saturation" if n == 1 else "bubble-p", object)
    if n > 1:
        isobaric = ~has("T_K") & has("P_MPa")
        for series in series_of(frame):
            isobaric[series.rows] |= series.kind == "isobar"
        dew = has("y1") & ~has("x1")
        chosen[isobaric], chosen[dew], chosen[dew & isobaric] = "bubble-t", "dew-p", "dew-t"
    chosen[has("rho_mol_m3")] = "density"
    chosen[has("mu_JT_K_MPa")] = "joule-thomson"
    return chosen


def calculations(table: Table, n: int, wanted: str | None = None) -> Iterator[Calculation]:
    """The table's rows, sorted by what is to be calculated. A row that lacks what that needs is an error."""
    frame = table.frame
    if n == 1 and any((column(frame, name) < 1).any() for name in ("x1", "y1")):
        raise InputError("the table is of a mixture, but the model has one component.", table.path)
    if (extra := f"x{n + 1}") in frame and n > 1:
        raise InputError(f"the table has a column {extra}, but the model has {n} components.", table.path)
    chosen = _by_content(frame, n) if wanted is None else np.full(len(frame), wanted, object)
    critical = (text(frame, POINT) == CRITICAL) | (chosen == "critical")
    # Critical points with no composition are found at their temperature, and so apart from the others.
    chosen[critical] = np.where(np.isnan(column(frame, "x1")[critical]), "critical at T", "critical")
    for name in dict.fromkeys(chosen):
        rows = np.flatnonzero(chosen == name)
        calculation = Calculation(
            name.removesuffix(" at T"), rows, frame if len(rows) == len(frame) else frame.iloc[rows], n
        )
        for needed in _needs(calculation):
            if (blank := np.isnan(calculation[needed])).any():
                line = table.lines[rows[blank][0]] if needed in frame and table.lines else None
                cause = f"{needed} is blank" if needed in frame else f"there is no column for {needed}"
                hint = "" if needed in frame else f"The columns are: {', '.join(map(str, frame.columns))}."
                raise InputError(f"{cause}, but {calculation.property} needs it.", table.path, line, hint)
        yield calculation


def with_results(
    model: Model, table: Table, wanted: str | None = None, branch: str = "nearest"
) -> pd.DataFrame:
    """Every row of the table, with its calculated columns, `calculation` and `status`."""
    added: Columns = {}
    count = len(table)
    kind, status = np.full(count, "", object), np.full(count, "", NAMES.dtype)
    for calculation in calculations(table, model.equation.n, wanted):
        with np.errstate(invalid="ignore"):
            values = calculation.results(model, branch)
        kind[calculation.rows], status[calculation.rows] = calculation.property, values.pop("status")
        for name, array in values.items():
            added.setdefault(name if name == STABLE else calculated(name), np.full(count, np.nan))[
                calculation.rows
            ] = array
    added |= {"calculation": kind, "status": status.astype(object)}
    kept = without_results(table.frame)
    return pd.concat([kept, pd.DataFrame(added, index=kept.index)], axis=1)
