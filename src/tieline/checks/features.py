"""A binary's azeotropes, three-phase points and miscibility gaps: the model's beside those of the data."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from tieline.api.model import Model
from tieline.kernels import Array
from tieline.measurements.equilibria.gaps import within_measured_gap
from tieline.measurements.equilibria.low_pressure import BOILING
from tieline.measurements.grouping import Series, column, series_of, text
from tieline.measurements.registry import kind_named
from tieline.measurements.sorting import kinds_in
from tieline.quantities import AZEOTROPE, SOURCE, THREE_PHASE, calculated

BOTH, LOST, INVENTED, UNTESTED = "in both", "lost", "invented", "beyond the data"
MISPLACED = "misplaced"
_GAP = "miscibility gap"
_FEWEST = 3  # points of a series that can show anything
_CLEAR_LN_VOLATILITY, _CLEAR_DIFFERENCE = 0.02, 0.001  # of y and x, beyond their scatter
_CLEAR_EXTREME = {"P_MPa": 0.005, "T_K": 0.0004}  # in logarithms
_LEVEL = {"P_MPa": 0.02, "T_K": 0.0015}  # the most that boiling points vary over two liquids
_INSIDE = 0.02  # in x1


class Feature(NamedTuple):
    feature: str
    where: str
    data: str
    model: str
    verdict: str


class _Invariants(NamedTuple):
    """The model's, at one temperature or pressure. `other` is the other of the two, in its column's unit."""

    azeotrope_x1: float
    azeotrope_other: float
    alpha: float
    beta: float
    y1: float
    other: float
    unit: str

    @property
    def heterogeneous(self) -> bool:
        return self.alpha < self.y1 < self.beta

    @property
    def azeotrope(self) -> str:
        if np.isfinite(self.azeotrope_x1):
            return f"x1 = {self.azeotrope_x1:.3f} at {self.azeotrope_other:.5g} {self.unit}"
        return (
            f"y1 = {self.y1:.3f} at {self.other:.5g} {self.unit}, over two liquids"
            if self.heterogeneous
            else ""
        )

    @property
    def three_phase(self) -> str:
        if np.isnan(self.alpha):
            return ""
        return _three_phases([self.alpha, self.beta], self.y1, self.other, self.unit)


def _three_phases(liquids: list[float], y1: float, other: float, unit: str) -> str:
    listed = " and ".join(f"{x1:.4g}" for x1 in sorted(filter(np.isfinite, liquids)))
    parts = [f"x1 = {listed}"] if listed else []
    if np.isfinite(y1):
        parts.append(f"y1 = {y1:.4g}")
    if np.isfinite(other):
        parts.append(f"{other:.5g} {unit}")
    return ", ".join(parts)


def _invariants(model: Model, T: Array, P: Array, near: Array) -> list[_Invariants]:
    """At T, or where that is NaN at P in MPa."""
    found = {}
    for held, values, other, scale, unit in (("T", T, "P", 1e6, "MPa"), ("P", P * 1e6, "T", 1.0, "K")):
        if (rows := np.flatnonzero(np.isnan(T) == (held == "P"))).size:
            one = model.azeotrope(**{held: values[rows]}, near=near[rows])
            three = model.three_phase(**{held: values[rows]})
            columns = [one.x1, getattr(one, other) / scale, three.x1_alpha, three.x1_beta, three.y1]
            for row, numbers in zip(rows, np.array([*columns, getattr(three, other) / scale]).T, strict=True):
                found[int(row)] = _Invariants._make([*numbers.tolist(), unit])
    return [found[row] for row in range(len(T))]


class _Curve:
    """The vapour-liquid points of one isotherm or isobar, in the order of the liquid's composition."""

    def __init__(self, points: pd.DataFrame, series: Series) -> None:
        rows = points.iloc[series.rows]
        self.series, self.varied = series, "P_MPa" if series.kind == "isotherm" else "T_K"
        rows = rows[np.isfinite(column(rows, "x1"))].sort_values("x1") if "x1" in rows else rows[:0]
        self.T, self.x1, y1 = (column(rows, name) for name in ("T_K", "x1", "y1"))
        self.ln_value = np.log(column(rows, self.varied))
        with np.errstate(all="ignore"):
            volatility = np.log(y1 / (1 - y1) * (1 - self.x1) / self.x1)
        clear = (abs(volatility) > _CLEAR_LN_VOLATILITY) & (abs(y1 - self.x1) > _CLEAR_DIFFERENCE)
        self.clear_x1, self.enrichment = self.x1[clear], (y1 - self.x1)[clear]

    def azeotrope(self) -> float:
        """Where y - x changes sign. Without y, where two points or more are clearly beyond both ends."""
        if len(self.clear_x1) >= _FEWEST:
            changes = np.flatnonzero(self.enrichment[1:] * self.enrichment[:-1] < 0)
            # Two changes in a row are one stray point.
            changes = changes[~np.isin(changes + 1, changes) & ~np.isin(changes - 1, changes)]
            if not changes.size:
                return np.nan
            (left, right), (before, after) = (
                a[changes[0] : changes[0] + 2] for a in (self.clear_x1, self.enrichment)
            )
            return float(left + (right - left) * before / (before - after))
        known = np.isfinite(self.ln_value)
        if known.sum() <= _FEWEST:
            return np.nan
        for values in (self.ln_value[known], -self.ln_value[known]):
            if np.sort(values)[-2] > max(values[0], values[-1]) + _CLEAR_EXTREME[self.varied]:
                return float(self.x1[known][values.argmax()])
        return np.nan

    def rules_out_place(self, measured: float, x1: float) -> bool:
        """Whether x1 is clearly beyond the two points between which y - x changes sign."""
        if len(self.clear_x1) < _FEWEST:
            return False
        low, high = (
            self.clear_x1[self.clear_x1 <= measured].max(),
            self.clear_x1[self.clear_x1 >= measured].min(),
        )
        return bool(x1 < low - _INSIDE or x1 > high + _INSIDE)

    def rules_out_azeotrope(self, x1: float) -> bool:
        """Whether the data, which show none, reach well to both sides of the model's."""
        places, margin = (self.clear_x1, 0.0) if len(self.clear_x1) >= _FEWEST else (self.x1, 5 * _INSIDE)
        return len(places) >= _FEWEST and places.min() + margin < x1 < places.max() - margin


def _of_curve(curve: _Curve, own: _Invariants, points: pd.DataFrame) -> Iterator[Feature]:
    where, measured = curve.series.label, curve.azeotrope()
    if np.isfinite(measured):
        shared = MISPLACED if curve.rules_out_place(measured, own.azeotrope_x1) else BOTH
        yield Feature(
            AZEOTROPE, where, f"near x1 = {measured:.3f}", own.azeotrope, shared if own.azeotrope else LOST
        )
    elif own.azeotrope:
        ruled_out = curve.rules_out_azeotrope(own.y1 if np.isnan(own.azeotrope_x1) else own.azeotrope_x1)
        yield Feature(AZEOTROPE, where, "", own.azeotrope, INVENTED if ruled_out else UNTESTED)
    if not own.three_phase:
        return
    inside = (curve.x1 > own.alpha + _INSIDE) & (curve.x1 < own.beta - _INSIDE)
    T = curve.series.value if curve.series.kind == "isotherm" else own.other
    if within_measured_gap(points, np.full(1, T), np.full(1, (own.alpha + own.beta) / 2))[0]:
        seen, verdict = "two liquids", BOTH
    elif not inside.any():
        seen, verdict = "", UNTESTED
    elif inside.sum() >= _FEWEST and np.ptp(curve.ln_value[inside]) < _LEVEL[curve.varied]:
        seen, verdict = f"{inside.sum()} liquids between these, which boil nearly alike", "unclear"
    else:
        seen, verdict = f"{inside.sum()} liquid(s) between these", INVENTED
    yield Feature(THREE_PHASE, where, seen, own.three_phase, verdict)


def _of_row(row: pd.Series, kind: str, own: _Invariants) -> Feature:
    T, P, x1, alpha, beta, y1 = (
        row.get(name, np.nan) for name in ("T_K", "P_MPa", "x1", "x1_alpha", "x1_beta", "y1")
    )
    state, other = (f"{P:g} MPa", T) if np.isnan(T) else (f"{T:g} K", P)
    where = ", ".join(filter(None, [state, row.get(SOURCE, "")]))
    if kind == AZEOTROPE:
        data, model = _three_phases([x1], np.nan, other, own.unit), own.azeotrope
    else:
        data, model = _three_phases([alpha, beta], y1, other, own.unit), own.three_phase
    return Feature(kind, where, data, model, BOTH if model else LOST)


def _span(values: Array, digits: int) -> str:
    known = values[np.isfinite(values)]
    return (
        " to ".join(dict.fromkeys(f"{end:.{digits}g}" for end in (known.min(), known.max())))
        if known.size
        else ""
    )


def _gaps(liquids: pd.DataFrame) -> Iterator[Feature]:
    sources = text(liquids, SOURCE)
    for source in dict.fromkeys(sources.tolist()):
        rows, names = liquids[sources == source], ("x1", "x1_alpha", "x1_beta")
        data = np.array([column(rows, name) for name in names])
        model = np.where(np.isfinite(data), [column(rows, calculated(name)) for name in names], np.nan)
        T, lacking = column(rows, "T_K"), text(rows, "status") == "no-solution"
        found = [f"x1 = {span}"] if (span := _span(model, 4)) else []
        if lacking.any():
            found.append(f"none at {_span(T[lacking], 5)} K")
        where = ", ".join(filter(None, [f"{_span(T, 5)} K", source]))
        yield Feature(
            _GAP,
            where,
            f"x1 = {_span(data, 4)}",
            "; ".join(found) or "metastable",
            LOST if lacking.any() else BOTH,
        )


def features(model: Model, points: pd.DataFrame) -> pd.DataFrame:
    """At each isotherm and isobar of the data, and at each point that is measured as such a feature."""
    kinds, none = kinds_in(points), np.zeros(len(points), bool)

    def rows_of(*names: str) -> Array:
        return np.any([none, *(kinds.get(name, none) for name in names)], axis=0)

    boiling = points[rows_of(*BOILING, "solubility")]
    curves = (
        [_Curve(boiling, one) for one in series_of(boiling) if one.kind != "scattered"]
        if len(boiling)
        else []
    )
    single = points[rows_of(AZEOTROPE, THREE_PHASE)]
    held = np.array([curve.series.value for curve in curves])
    T = np.where([curve.series.kind == "isotherm" for curve in curves], held, np.nan)
    own = _invariants(
        model,
        np.append(T, column(single, "T_K")),
        np.append(held, column(single, "P_MPa")),
        np.append([curve.azeotrope() for curve in curves], column(single, "x1")),
    )
    found = [one for curve, at in zip(curves, own, strict=False) for one in _of_curve(curve, at, points)]
    for (_, row), at in zip(single.iterrows(), own[len(curves) :], strict=True):
        found.append(_of_row(row, AZEOTROPE if row["calculation"] == AZEOTROPE else THREE_PHASE, at))
    found += _gaps(
        points[rows_of(*(name for name in kinds if kind_named(name).is_split and name != THREE_PHASE))]
    )
    return pd.DataFrame(sorted(found, key=lambda one: one.feature), columns=list(Feature._fields))


def warnings(table: pd.DataFrame) -> Iterator[str]:
    nouns = {AZEOTROPE: "an azeotrope", THREE_PHASE: "two liquids with a vapour", _GAP: "a miscibility gap"}
    for (feature, verdict), rows in table[table["verdict"].isin((LOST, INVENTED, MISPLACED))].groupby(
        ["feature", "verdict"]
    ):
        first, noun = rows.iloc[0], nouns[str(feature)]
        more = f", and at {len(rows) - 1} more" if len(rows) > 1 else ""
        if verdict == INVENTED:
            yield f"The model has {noun} that the data do not: at {first['where']} ({first['model']}){more}."
        elif verdict == MISPLACED:
            yield (
                f"The model's azeotrope ({first['model']}) is not where the data have theirs "
                f"({first['data']}): at {first['where']}{more}. Try one more free parameter, such as NRTL's "
                "alpha12, or another model."
            )
        else:
            detail = first["model"].rpartition("; ")[2] if feature == _GAP else first["data"]
            yield f"The model lacks {noun} that the data show: at {first['where']} ({detail}){more}."


def overall_compositions(points: pd.DataFrame) -> Iterator[str]:
    """Boiling points that fail because they are of two liquids."""
    if not (unstable := text(points, "status") == "unstable").any():
        return
    rows = points[unstable & np.isin(text(points, "calculation"), ("bubble-p", "bubble-t", AZEOTROPE))]
    if count := within_measured_gap(points, column(rows, "T_K"), column(rows, "x1")).sum():
        yield (
            f"{count} unstable points lie within the miscibility gap that the data show, or at its edge. If "
            "they are boiling points of two liquids, write three-phase in their column point."
        )
