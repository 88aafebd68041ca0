"""Figures of what the data leave open: ridges, profiles, bootstrap clouds and bands."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from tieline.fitting.deviations import deviation
from tieline.fitting.results import Fit, FitResult, fitted_points
from tieline.kernels import Array
from tieline.measurements.grouping import column
from tieline.plots.figure import Figure, Layer, Panel
from tieline.report.tables import shown

_MOST_FITS = 3  # of a split fit. The CSV files have them all.
_MOST_PANELS = 9
_RISE = "objective / its minimum"


def _axis(fit: Fit, name: str) -> str:
    unit = fit.parameters[name].unit
    if "/" in unit or " " in unit:
        return f"{name} / ({unit})"
    return f"{name} / {unit}" if unit else name


def _smooth_rise(path: pd.DataFrame, lowest: float) -> tuple[Array, Array]:
    """The objective over its lowest, interpolated in the root of its rise, which is nearly linear."""
    x = np.union1d(path["first_value"], np.linspace(path["first_value"].min(), path["first_value"].max(), 80))
    root = np.sqrt(np.maximum(path["objective"] / lowest - 1, 0))
    return x, 1 + np.interp(x, path["first_value"], root) ** 2


def _ridge(fit: Fit) -> Figure:
    table, lowest = fit.tables["ridge"], fit.statistics["objective"]
    floor, alone = table[table["path"] == "ridge"], table[table["path"] == "alone"]
    first, second, limit = (table[name].iloc[0] for name in ("first", "second", "limit"))
    x, y, estimate = floor["first_value"], floor["second_value"], fit.parameters[first]
    low, high = estimate.profile or (None, None)
    within = np.linspace(x.min() if low is None else low, x.max() if high is None else high, 50)
    partner = np.interp(within, x, y)
    plane = [
        Layer(within, partner, "line", "95 % interval"),
        Layer(x, y, "dotted", "along the ridge"),
        Layer([estimate.value], [fit.parameters[second].value], "points", "best fit"),
    ]
    rise = [
        Layer(*_smooth_rise(floor, lowest), "dotted", "along the ridge"),
        Layer(*_smooth_rise(alone, lowest), "dashed", f"{first} moved alone"),
        Layer(within[[0, -1]], [limit / lowest] * 2, "line", "95 % interval"),
    ]
    ends = [shown(float(value), digits=4) for value in (*within[[0, -1]], *partner[[0, -1]])]
    beyond = " and beyond" if low is None or high is None else ""
    caption = (
        f"{first} and {second} lie on a ridge: the data allow any {first} from {ends[0]} to {ends[1]}"
        f"{beyond}, provided that {second} goes with it from {ends[2]} to {ends[3]}, so neither value means "
        "anything without the other."
    )
    top = (limit / lowest - 1) * 2
    panels = [
        Panel(_axis(fit, first), _axis(fit, second), plane),
        Panel(_axis(fit, first), _RISE, rise, y_range=(1 - top / 20, 1 + top)),
    ]
    return Figure("ridge", caption, panels)


def _profiles(fit: Fit) -> Figure:
    panels, lowest = [], fit.statistics["objective"]
    for name, part in list(fit.tables["profile"].groupby("parameter", sort=False))[:_MOST_PANELS]:
        estimate, limit = fit.parameters[name], part["limit"].iloc[0] / lowest
        x = np.linspace(part["value"].min(), part["value"].max(), 60)
        layers = [Layer(part["value"], part["objective"] / lowest, "joined", "profile")]
        if estimate.interval:
            reach = abs(np.where(x < estimate.value, *estimate.interval) - estimate.value)
            parabola = 1 + (limit - 1) * ((x - estimate.value) / reach) ** 2
            layers.append(Layer(x, parabola, "dashed", "from the standard error"))
        layers.append(Layer(x[[0, -1]], [limit] * 2, "dotted", "95 % limit"))
        panels.append(Panel(_axis(fit, name), _RISE, layers, y_range=(1 - (limit - 1) / 10, 2 * limit - 1)))
    caption = (
        "Profile likelihood: each parameter is moved, and the others are refitted. Its 95 % interval is "
        "where the profile lies below the limit."
    )
    return Figure("profiles", caption, panels)


def _bootstrap(fit: Fit) -> Figure:
    samples, names, panels = fit.tables["bootstrap"], list(fit.parameters), []
    for name in names[: _MOST_PANELS - 1]:
        counts, edges = np.histogram(samples[name], 30)
        x, y = np.repeat(edges, 2), np.pad(np.repeat(counts, 2), 1)
        ends = np.repeat(fit.parameters[name].bootstrap or (np.nan, np.nan), 3)
        layers = [
            Layer(x, y, "line", "refits"),
            Layer(ends, [0, counts.max(), np.nan] * 2, "dashed", "95 % interval"),
        ]
        panels.append(Panel(_axis(fit, name), "number of refits", layers, y_range=(0, None)))
    if len(names) > 1:
        strengths = np.nan_to_num(abs(np.array(fit.correlation))) + 1
        i, j = np.unravel_index(np.triu(strengths, 1).argmax(), strengths.shape)
        cloud = Layer(samples[names[i]], samples[names[j]], "dots", "refits")
        panels.append(Panel(_axis(fit, names[i]), _axis(fit, names[j]), [cloud]))
    return Figure("bootstrap", f"The parameters from {len(samples)} refits to resampled data.", panels)


def _saturation_bands(fit: Fit) -> Figure:
    """About the model, since the band is too thin to see on the curve itself."""
    panels, fitted = [], {model.components[0]: rows for model, rows in fitted_points(fit)}
    for name, band in list(fit.tables["bands"].groupby("series", sort=False))[:_MOST_PANELS]:
        rows = fitted[str(name)]
        low, high = (100 * (band[end] / band["value"] - 1) for end in ("low", "high"))
        data = Layer(column(rows, "T_K"), 100 / (1 + deviation(rows, "P_MPa") / 100) - 100, "open")
        layers = [Layer(band["T_K"], low, "band", top=high), data]
        panels.append(Panel("T_K", "vapour pressure − model / %", layers, str(name), guide="zero"))
    return Figure("bands", "The 95 % confidence band of the vapour pressure, and the data.", panels)


def uncertainty_figures(result: FitResult) -> Iterator[Figure]:
    makers = {"ridge": _ridge, "profile": _profiles, "bootstrap": _bootstrap}
    if result.fits[0].models[0].equation.n == 1:
        makers["bands"] = _saturation_bands
    for table, make in makers.items():
        fits = [fit for fit in result.fits if table in fit.tables]
        for number, fit in enumerate(fits[:_MOST_FITS], 1):
            figure = make(fit)
            if len(result.fits) > 1:
                is_last = number == _MOST_FITS < len(fits)
                rest = f" {len(fits) - number} more fits are in {table}.csv." if is_last else ""
                figure = replace(
                    figure, name=f"{figure.name}_{number}", caption=f"{fit.label}: {figure.caption}{rest}"
                )
            yield figure
