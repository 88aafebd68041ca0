"""The usual figure of a property: against whichever of x1, T and P varies, with a curve for each series."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from tieline import quantities
from tieline.measurements.grouping import column, has
from tieline.measurements.kind import Fitted, Kind, Options
from tieline.measurements.registry import kind_named
from tieline.measurements.sorting import kinds_in
from tieline.plots.figure import Figure, Layer, Panel, spread

_POINTS = 61  # of a curve
# Values that round alike in these steps are one state. Other columns go by their logarithms.
_STEPS = {"T_K": 0.5, "fraction": 0.005, "logarithm": 0.05}
# A step of a curve is a change of phase, and is not joined up, if it is this share of the curve's whole range
# and this many times the steps beside it.
_JUMP, _SUDDEN = 0.1, 4.0


class _Curve(NamedTuple):
    fit: Fitted
    batch: Kind
    rows: pd.DataFrame
    label: str


def _rounded(points: pd.DataFrame, name: str) -> np.ndarray:
    values = column(points, name)
    if name == "T_K" or quantities.is_fraction(name):
        return np.floor(values / _STEPS.get(name, _STEPS["fraction"]) + 0.25)
    return np.round(np.log(values) / _STEPS["logarithm"])


def _series(points: pd.DataFrame, held: list[str]) -> list[pd.DataFrame]:
    if not held:
        return [points]
    return [rows for _, rows in points.groupby([_rounded(points, name) for name in held])]


def _state(rows: pd.DataFrame, name: str) -> str:
    value, quantity = float(np.median(column(rows, name))), quantities.of(name)
    return f"{name} = {value:.3g}" if quantities.is_fraction(name) else f"{value:.5g} {quantity.unit}"


def _broken_at_jumps(x: np.ndarray, y: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    steps = np.pad(abs(np.diff(y)), 1)
    least = np.fmax(_JUMP * (np.fmax.reduce(y) - np.fmin.reduce(y)), _SUDDEN * np.fmax(steps[:-2], steps[2:]))
    jumps = np.flatnonzero(steps[1:-1] > least) + 1
    return np.insert(x, jumps, np.nan), np.insert(y, jumps, np.nan)


def _model_line(curve: _Curve, along: str, quantity: str) -> tuple[np.ndarray, np.ndarray]:
    measured = column(curve.rows, along)
    if has(curve.rows, *set(curve.batch.borrows) - set(curve.batch.needs())).any():
        # What is taken from the data is known only at their rows.
        order = np.argsort(measured)
        return measured[order], column(curve.rows, quantities.calculated(quantity))[order]
    low, high = (0, 1) if along == "x1" else (measured.min(), measured.max())
    grid = np.linspace(low, high, _POINTS)
    # Each point of the curve is the nearest row moved, so that it is on the same root as the data.
    frame = curve.rows.iloc[abs(grid[:, None] - measured).argmin(axis=1)].assign(**{along: grid})
    for name in set(curve.batch.needs()) - {along}:
        frame[name] = np.median(column(curve.rows, name))
    batch = type(curve.batch)(curve.batch.name, curve.fit.model, frame, np.arange(_POINTS))
    with np.errstate(all="ignore"):
        values = batch.results(curve.fit.model, Options()).values[quantity]
    return _broken_at_jumps(grid, values)


def _figure(fits: Sequence[Fitted], name: str, quantity: str) -> Iterator[Figure]:
    batches = []
    for fit in fits:
        rows = np.flatnonzero(kinds_in(fit.points).get(name, False) & has(fit.points, quantity))
        if rows.size:
            batches.append((fit, kind_named(name)(name, fit.model, fit.points.iloc[rows], rows)))
    given = batches[0][1].needs() if batches else []
    # With more than two components, no one fraction can vary alone.
    choices = [column for column in given[::-1] if column in ("T_K", "P_MPa") or batches[0][1].n == 2]
    if not choices:
        return

    def count(along: str) -> int:
        return sum(len(_series(batch.frame, [c for c in given if c != along])) for _, batch in batches)

    along, curves = min(choices, key=count), []
    held = [other for other in given if other != along]
    varied = [
        c for c in held if len({v for _, batch in batches for v in _rounded(batch.frame, c).tolist()}) > 1
    ]
    for fit, batch in batches:
        fluid = [fit.label or fit.model.components[0]] if len(batches) > 1 else []
        for rows_of_series in _series(batch.frame, held):
            states = [_state(rows_of_series, other) for other in varied or held]
            curves.append(_Curve(fit, batch, rows_of_series, ", ".join(dict.fromkeys(fluid + states))))
    long_ones = [curve for curve in curves if len(curve.rows) >= 3]
    shown, panel = spread(long_ones), Panel(along, quantity)
    for curve in shown:
        line = _model_line(curve, along, quantity)
        panel.layers += [
            Layer(column(curve.rows, along), column(curve.rows, quantity), "open", curve.label),
            Layer(*line, "line", curve.label),
        ]
    caption = f"The {quantities.of(quantity).word}. Symbols are the data, and lines the model."
    if not shown:
        points = pd.concat([batch.frame for _, batch in batches])
        calculated = quantities.calculated(quantity)
        layer = Layer(column(points, quantity), column(points, calculated), "open")
        panel = Panel(quantity, calculated, [layer], guide="diagonal")
        caption = f"The {quantities.of(quantity).word}: the model against the data."
    elif len(shown) < len(curves):
        caption += f" {len(shown)} of {len(curves)} series are shown."
    yield Figure(
        quantity.removesuffix("_" + quantities.of(quantity).unit.replace("/", "_")), caption, [panel]
    )


def property_curves(fits: Sequence[Fitted]) -> Iterator[Figure]:
    """A figure for each measured column of each kind."""
    names = dict.fromkeys(name for fit in fits for name in kinds_in(fit.points))
    for name in (name for name in names if kind_named(name).drawing() is property_curves):
        for quantity in dict.fromkeys(str(heading) for fit in fits for heading in fit.points.columns):
            if quantities.is_measurement(quantity) and kind_named(name).compares(quantity):
                yield from _figure(fits, name, quantity)
