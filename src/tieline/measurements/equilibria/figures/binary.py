"""A binary's isotherms and isobars. At low pressure, with the x-y diagram and activity coefficients."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from tieline.api.model import Model
from tieline.kernels import Array
from tieline.measurements.equilibria import low_pressure
from tieline.measurements.grouping import Series, column, series_names, series_of
from tieline.measurements.kind import Fitted
from tieline.plots.figure import Figure, Layer, Panel, Style, broken, spread
from tieline.quantities import calculated

_SYMBOLS: dict[str, Style] = {"x1": "points", "y1": "open"}
_DILUTE = 0.2  # data that keep this near to one component are drawn on an axis of their own size
_MOST_COMPARED = 6  # series, with a panel each


def azeotrope(model: Model, series: Series) -> tuple[float, float] | None:
    """x1, and the isotherm's P in MPa or the isobar's T. Over two liquids, x1 is that of the vapour."""
    held = {"T": series.value} if series.kind == "isotherm" else {"P": series.value * 1e6}
    one = model.azeotrope(**held)
    x1, T, P = float(one.x1), float(one.T), float(one.P)
    if one.status != "ok":
        three = model.three_phase(**held)
        if not three.x1_alpha < three.y1 < three.x1_beta:
            return None
        x1, T, P = float(three.y1), float(three.T), float(three.P)
    return x1, P / 1e6 if series.kind == "isotherm" else T


class _Panels:
    """Those of one kind of series. `liquids` says that both components are liquids at low pressure."""

    def __init__(self, kind: str, liquids: bool, alone: bool = False) -> None:
        self.beside = liquids and not alone  # whether the x-y and gamma panels are wanted
        self.liquids, self.varied = liquids, "P_MPa" if kind == "isotherm" else "T_K"
        in_kPa = liquids and kind == "isotherm"
        self.scale = 1000.0 if in_kPa else 1.0
        self.main = Panel("x1, y1", "P / kPa" if in_kPa else self.varied, x_range=(0, 1))
        self.xy = Panel("x1", "y1", x_range=(0, 1), y_range=(0, 1), guide="diagonal")
        self.gamma = Panel("x1", "ln gamma", x_range=(0, 1), guide="zero")
        self.values: list[Array] = []
        self.fractions: list[float] = []

    def add_data(self, model: Model, rows: pd.DataFrame, key: str) -> None:
        """Without a key, the symbols are grey, and the legend says which phase each is."""
        value, x1 = self.scale * column(rows, self.varied), column(rows, "x1")
        for (name, symbol), phase in zip(_SYMBOLS.items(), ("liquid", "vapour"), strict=True):
            if np.isfinite(z := column(rows, name)).any():
                self.main.layers.append(Layer(z, value, symbol, key, note="" if key else f"data, {phase}"))
                self.fractions += z[np.isfinite(z)].tolist()
        self.values += [value, self.scale * column(rows, calculated(self.varied))]
        if self.liquids:
            self.xy.layers.append(Layer(x1, column(rows, "y1"), "points", key))
            ln_gamma = np.log(low_pressure.measured_activity(model, rows))
            for own, symbol in zip(ln_gamma.T, _SYMBOLS.values(), strict=True):
                self.gamma.layers.append(Layer(x1, own, symbol, key))

    def add_model(self, model: Model, series: Series, key: str) -> None:
        branches = (
            model.isotherm(series.value) if series.kind == "isotherm" else model.isobar(series.value * 1e6)
        )
        self.main.layers += branches._layers(key, self.scale)
        curves = branches.to_frame()
        boiling = curves[curves["kind"] == "vapour-liquid"]
        if not self.liquids or boiling.empty:
            return
        x1, ln_gamma = broken(boiling, "x1"), np.log(low_pressure.model_activity(model, boiling))
        self.xy.layers.append(Layer(x1, broken(boiling, "y1"), "line", key))
        if len(level := curves[curves["kind"] == "three-phase"]):
            self.xy.layers.append(Layer(broken(level, "x1"), broken(level, "y1"), "dotted", key))
        for own in ln_gamma.T:
            self.gamma.layers.append(Layer(x1, broken(boiling.assign(own=own), "own"), "line", key))
        if found := azeotrope(model, series):
            z, other = found
            self.main.layers.append(Layer([z], [self.scale * other], "star", key, note="azeotrope"))
            self.xy.layers.append(Layer([z], [z], "star", key, note="azeotrope"))

    def framed(self) -> list[Panel]:
        """Empty if the data have no value to show."""
        values = np.concatenate([np.empty(0), *self.values])
        if not np.isfinite(values).any():
            return []
        panel, low, high = self.main, np.nanmin(values), np.nanmax(values)
        drawn = np.concatenate([values, *(np.asarray(layer.y, float) for layer in panel.layers)])
        least, most = np.nanmin(drawn), np.nanmax(drawn)
        poorest, richest = min(self.fractions, default=0), max(self.fractions, default=1)
        if 0 < richest < _DILUTE:
            panel.x_range = 0, 1.6 * richest
        elif 0 < 1 - poorest < _DILUTE:
            panel.x_range = 1 - 1.6 * (1 - poorest), 1
        if self.varied == "T_K":
            margin, edge = 0.5 * (high - low) + 5, min(2, 0.06 * (most - least) + 0.01)
            panel.y_range = max(least - edge, low - margin), min(most + edge, high + margin)
        elif high > 100 * low:
            panel.y_log, panel.y_range = True, (low / 3, 3 * high)
        else:
            top = min(most, 1.6 * high)
            bottom = max(least - 0.1 * (top - least), 0) if self.liquids else 0
            panel.y_range = bottom, top + 0.05 * (top - bottom)
        return [panel, self.xy, self.gamma] if self.beside else [panel]


def _are_liquids(shown: Sequence[tuple[Fitted, Series]]) -> bool:
    parts = [(fit.model, fit.points.iloc[one.rows]) for fit, one in shown]
    return all(
        low_pressure.is_low_pressure(rows)
        and low_pressure.both_boil(model, np.fmax(column(rows, "T_K"), column(rows, calculated("T_K"))))
        for model, rows in parts
    )


def _caption(kind: str, liquids: bool, whose: str = "the model's") -> str:
    if not liquids:
        return f"The {kind}s. Filled symbols are the liquid of the data, and open ones its vapour."
    return (
        f"The {'P' if kind == 'isotherm' else 'T'}-x-y and x-y diagrams, and the activity coefficients. "
        "Symbols are the data: filled for the liquid and for γ₁, open for the vapour and for γ₂. The data's "
        f"γ is reduced with {whose} vapour and pure liquids."
    )


def series_figure(fits: Sequence[Fitted], kind: str) -> Iterator[Figure]:
    """Each isotherm, or each isobar, with the model that was fitted to it."""
    every = [(fit, one) for fit in fits for one in series_of(fit.points) if one.kind == kind]
    if not (shown := spread(every)):
        return
    panels = _Panels(kind, _are_liquids(shown))
    for (fit, one), key in zip(shown, series_names([one for _, one in shown]), strict=True):
        if fit.bands is not None:
            band = fit.bands[fit.bands["series"] == one.label]
            low, high = panels.scale * band["low"], panels.scale * band["high"]
            panels.main.layers.append(Layer(band["x1"], low, "band", key, high))
        panels.add_data(fit.model, fit.points.iloc[one.rows], key)
        panels.add_model(fit.model, one, key)
    caption = f"{_caption(kind, panels.liquids)} Lines are the model."
    if len(shown) < len(every):
        caption += f" {len(shown)} of {len(every)} are shown."
    if shown[0][0].bands is not None:
        caption += " Shading is the 95 % confidence band of the bubble curve."
    if framed := panels.framed():
        panels.main.title = " + ".join(f"{name} ({k})" for k, name in enumerate(fits[0].model.components, 1))
        yield Figure(f"{kind}s", caption, framed)


def compared_figure(fits: Sequence[Fitted], kind: str) -> Iterator[Figure]:
    """Several models of the same rows, the best first, over each isotherm or each isobar."""
    best = fits[0]
    every = [one for one in series_of(best.points) if one.kind == kind]
    shown, drawn = spread(every, _MOST_COMPARED), list[Panel]()
    liquids, alone = _are_liquids([(fit, one) for fit in fits for one in shown]), len(shown) > 1
    for one, name in zip(shown, series_names(shown), strict=True):
        panels = _Panels(kind, liquids, alone)
        panels.main.title = name
        panels.add_data(best.model, best.points.iloc[one.rows], "")
        for fit in fits:
            panels.add_model(fit.model, one, fit.label)
        drawn += panels.framed()
    whose = f"{best.label}'s"
    caption = f"{_caption(kind, liquids and not alone, whose)} Lines are the models, fitted to all the data."
    if len(shown) < len(every):
        caption += f" {len(shown)} of {len(every)} are shown."
    if drawn:
        yield Figure(f"{kind}s", caption, drawn)
