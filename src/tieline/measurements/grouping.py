"""The columns of a table as arrays, and which isotherm or isobar each row belongs to."""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from tieline.errors import InputError
from tieline.kernels import Array
from tieline.quantities import is_fraction, is_measurement
from tieline.reading.table import Table

DATA_FILE = "data_file"  # the column that names each row's table, where several are joined
_SAME_T = 0.3  # K
_SAME_P = 0.004  # in ln P


class Series(NamedTuple):
    """Rows of one source at one temperature or pressure, or else that source's remaining rows."""

    kind: str  # isotherm, isobar or scattered
    value: float  # T_K or P_MPa
    source: str
    rows: Array

    @property
    def label(self) -> str:
        state = {"isotherm": f"{self.value:g} K", "isobar": f"{self.value:g} MPa"}.get(
            self.kind, "other points"
        )
        return f"{state}, {self.source}" if self.source else state


def _values(frame: pd.DataFrame, name: str) -> Any:
    """A column's array. Making a Series of every one that is looked at would be a fifth of a small fit."""
    stored = getattr(frame, "_get_column_array", None)
    return stored(frame.columns.get_loc(name)) if stored else frame[name].array


def column(frame: pd.DataFrame, name: str) -> Array:
    """A numeric column, or NaN if the table lacks it."""
    if name not in frame.columns:
        return np.full(len(frame), np.nan)
    values = _values(frame, name)
    return np.array(values) if values.dtype == float else frame[name].to_numpy(float)


def text(frame: pd.DataFrame, name: str) -> Array:
    """A column as text, with "" for a blank or if the table lacks it."""
    if name not in frame.columns:
        return np.full(len(frame), "")
    values = np.asarray(_values(frame, name), object)
    return np.where(pd.isna(values), "", values).astype(str)


def included(frame: pd.DataFrame) -> Array:
    """Which rows the user has not excluded."""
    return text(frame, "excluded") == ""


def rows_by_label(labels: Array) -> dict[str, Array]:
    """The places of each distinct label, such as a source, in the order in which the labels first appear."""
    return {label: np.flatnonzero(labels == label) for label in dict.fromkeys(labels.tolist())}


def rows_where(frame: pd.DataFrame, chosen: Array) -> pd.DataFrame:
    """With no copy if all are chosen, which a small fit would notice."""
    return frame if chosen.all() else frame[chosen]


def error_at(table: Table, row: int, cause: str, hint: str = "") -> InputError:
    """An error that names the row's file and line."""
    file = table.path or text(table.frame, DATA_FILE)[row] or None
    return InputError(cause, file, table.lines[row] if table.lines else None, hint)


def has(frame: pd.DataFrame, *names: str) -> Array:
    """Which rows have a value in any of these columns."""
    found = np.zeros(len(frame), bool)
    for name in names:
        if name in frame.columns:
            found |= np.isfinite(column(frame, name))
    return found


def has_property(frame: pd.DataFrame) -> Array:
    """Which rows have a measured value besides T, P and the compositions."""
    names = (name for name in map(str, frame.columns) if name not in ("T_K", "P_MPa"))
    return has(frame, *(name for name in names if is_measurement(name) and not is_fraction(name)))


def fraction_columns(letter: str, n: int, phase: str = "") -> list[str]:
    """The columns of a calculated composition. `phase` is an ending, such as "_alpha"."""
    return [f"{letter}{i + 1}{phase}" for i in range(n if n > 2 else n - 1)]


def composition(frame: pd.DataFrame, letter: str, n: int, phase: str = "") -> Array:
    """All n fractions, a row for each. The last may be left out of a table."""
    rest = np.array([column(frame, f"{letter}{i + 1}{phase}") for i in range(n - 1)])
    rest = rest.reshape(n - 1, len(frame))
    last = column(frame, f"{letter}{n}{phase}") if n > 2 else np.full(len(frame), np.nan)
    return np.vstack([rest, np.where(np.isnan(last), np.maximum(1 - rest.sum(axis=0), 0), last)])


def _clusters(values: Array, width: float) -> tuple[Array, Array]:
    """A number for each value's cluster, and that cluster's size. NaN is alone in a cluster of size 0."""
    distinct, inverse = np.unique(values, return_inverse=True)
    numbers, first = np.zeros(len(distinct), int), distinct[0]
    for k in range(1, len(distinct)):
        if distinct[k] - first <= width:
            numbers[k] = numbers[k - 1]
        else:
            numbers[k], first = numbers[k - 1] + 1, distinct[k]
    cluster = numbers[inverse]
    return cluster, np.bincount(cluster)[cluster] * np.isfinite(values)


def _typical(values: Array) -> float:
    return float(np.sort(values)[(len(values) - 1) // 2])


def series_of(frame: pd.DataFrame) -> list[Series]:
    """A row goes with whichever has more rows, its isotherm or its isobar."""
    T, P, sources = column(frame, "T_K"), column(frame, "P_MPa"), text(frame, "source")
    return list(_series(T.tobytes(), P.tobytes(), tuple(sources.tolist())))


@lru_cache(maxsize=4)  # a fit asks many times about the same rows
def _series(temperatures: bytes, pressures: bytes, names: tuple[str, ...]) -> list[Series]:
    T, P, sources = np.frombuffer(temperatures), np.frombuffer(pressures), np.array(names, str)
    found = []
    for source in dict.fromkeys(names):
        rows = np.flatnonzero(sources == source)
        (by_T, T_size), (by_P, P_size) = _clusters(T[rows], _SAME_T), _clusters(np.log(P[rows]), _SAME_P)
        isobaric = (P_size > T_size) & (P_size >= 3)
        isothermal = ~isobaric & (T_size >= 2)
        for kind, chosen, cluster, values in (
            ("isotherm", isothermal, by_T, T),
            ("isobar", isobaric, by_P, P),
        ):
            for number in np.unique(cluster[chosen]):
                members = rows[chosen & (cluster == number)]
                found.append(Series(kind, _typical(values[members]), source, members))
        if (rest := ~isothermal & ~isobaric).any():
            found.append(Series("scattered", np.nan, source, rows[rest]))
    return sorted(found, key=lambda series: (series.kind != "isotherm", series.kind, series.value))


def series_names(series: list[Series]) -> list[str]:
    """Labels that leave the source out unless it is needed."""
    short = [one._replace(source="").label for one in series]
    return short if len(set(short)) == len(short) else [one.label for one in series]
