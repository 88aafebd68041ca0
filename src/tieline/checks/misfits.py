"""Deviations as the checks of the data see them: on one scale, and each with its place among the others."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from tieline import quantities
from tieline.api.model import Model
from tieline.fitting.deviations import compared
from tieline.kernels import Array
from tieline.measurements.grouping import column, rows_by_label, rows_where, series_of, text
from tieline.measurements.kind import Kind
from tieline.measurements.registry import kind_named
from tieline.measurements.tables import rows_by_kind
from tieline.quantities import calculated, deviation_unit, is_fraction

# Differences that good laboratories show, and that are therefore never worth a flag: in K, or in logarithms.
_NEGLIGIBLE = {"T_K": 0.3, "rho_mol_m3": 0.003, "rho_liq_mol_m3": 0.003}
_NEGLIGIBLE_SHARE = 0.02  # of the typical size of a quantity that passes through zero
# How far apart two states may be for a model's error to be much the same at both.
_NEAR_T, _NEAR_LN_P, _NEAR_FRACTION, _NEAR_LIQUID_P = 10.0, 0.3, 0.1, 10.0
_SIGMA_OVER_MEDIAN = 1.4826  # of the sizes of normal errors


class Flag(NamedTuple):
    check: str
    row: int  # its label in the index of the points
    finding: str


def word(quantity: str) -> str:
    return quantities.of(quantity).word


def spread(values: Array, axis: int | None = None) -> Array:
    """The standard deviation of values about zero, in a form that outliers do not move."""
    return _SIGMA_OVER_MEDIAN * np.median(abs(values), axis=axis)


def amount(quantity: str, misfit: Array) -> Array:
    """A misfit in the quantity's `deviation_unit`."""
    return 100 * np.expm1(misfit) if deviation_unit(quantity) == "%" else misfit


def size_of(quantity: str, misfit: float) -> str:
    """Such as `2.3 %`."""
    size, unit = abs(float(amount(quantity, np.array(misfit)))), deviation_unit(quantity)
    number = f"{size:.0f}" if size >= 10 else f"{size:.2g}"
    return number if unit == "mol/mol" else f"{number} {unit}"


def above_or_below(quantity: str, misfit: float) -> str:
    """Such as `2.3 % above`."""
    return size_of(quantity, misfit) + (" above" if misfit > 0 else " below")


@dataclass
class Misfits:
    """Measured less calculated, for one quantity of one system. Positive quantities are in logarithms."""

    kind: Kind
    quantity: str
    points: pd.DataFrame
    values: Array
    given: list[str]  # the columns that fix a state
    places: Array  # a row for each point, in units within which two states are near
    series: list[Array]  # the points of each isotherm, isobar, or other run of one source

    @property
    def negligible(self) -> float:
        if self.quantity in _NEGLIGIBLE or deviation_unit(self.quantity) in ("%", "mol/mol"):
            return _NEGLIGIBLE.get(self.quantity, 0.01)
        return _NEGLIGIBLE_SHARE * float(np.median(self.kind.size(self.quantity)))


def _given(kind: Kind, quantity: str) -> list[str]:
    """The compositions first, and T last."""
    names = [name for name in kind.needs() if name != quantity]
    if kind.is_split and is_fraction(quantity):  # only its own value tells which side of a gap a liquid is on
        names.insert(0, quantity)
    elif kind.point and "T_K" not in (*names, quantity):
        names.append("T_K")
    names.sort(key=lambda name: (not is_fraction(name), name == "T_K"))
    return [name for name in names if np.isfinite(kind[name]).all()]


def _place(kind: Kind, name: str) -> Array:
    values = kind[name]
    if name == "T_K" or is_fraction(name):
        return values / (_NEAR_T if name == "T_K" else _NEAR_FRACTION)
    if name == "P_MPa" and kind.marks:  # a liquid's properties hardly notice the first megapascals
        return np.log1p(values / _NEAR_LIQUID_P) / _NEAR_LN_P
    return np.log(values) / _NEAR_LN_P


def given_fraction(points: pd.DataFrame) -> Array:
    """x1, or y1 on the rows that lack it."""
    return np.where(np.isnan(column(points, "x1")), column(points, "y1"), column(points, "x1"))


def is_pure(points: pd.DataFrame) -> Array:
    """Which rows of a binary are of one component alone."""
    return np.isin(given_fraction(points), (0, 1)) & ("x2" not in points)


def misfits(points: pd.DataFrame, model: Model) -> Iterator[Misfits]:
    """For the rows of one model. A mixture's pure ends are left out, as its parameters do not act there."""
    usable = (text(points, "status") == "ok") & ~(is_pure(points) & (model.equation.n > 1))
    for quantity in compared(points):
        measured, found = column(points, quantity), column(points, calculated(quantity))
        with np.errstate(all="ignore"):
            values = np.log(measured / found) if deviation_unit(quantity) == "%" else measured - found
        for name, rows in rows_by_kind(points, quantity).items():
            if (chosen := usable & rows & np.isfinite(values)).sum() < 2:
                continue
            own = rows_where(points, chosen)
            kind = kind_named(name)(name, model, own, np.flatnonzero(chosen))
            if not (given := _given(kind, quantity)):
                continue
            places = np.array([_place(kind, column_name) for column_name in given]).T
            if len(given) == 1:
                series = list(rows_by_label(text(own, "source")).values())
            else:
                series = [one.rows for one in series_of(own)]
            yield Misfits(kind, quantity, own, values[chosen], given, places, series)
