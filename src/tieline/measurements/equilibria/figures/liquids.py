"""The figures of two liquids: a binary's miscibility gap and three-phase line."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from tieline.equilibrium.splits import pairs
from tieline.equilibrium.splits.scan import Line
from tieline.kernels import Array
from tieline.measurements.equilibria.figures.triangles import tie_line_figures
from tieline.measurements.grouping import column, has
from tieline.measurements.kind import Fitted
from tieline.measurements.sorting import kinds_in
from tieline.plots.figure import Figure, Layer, Panel, spread
from tieline.quantities import THREE_PHASE, calculated

_LIQUIDS = ("x1", "x1_alpha", "x1_beta")
_POINTS = 60  # of a curve
_HALVINGS = 10  # of the step in which a gap closes
_TRACE = 0.01  # a solubility below this gets a logarithmic panel
_SAME_PRESSURE = 2.0  # MPa. Liquids within this of each other are drawn as one isobar.


def _either(points: pd.DataFrame, name: str) -> Array:
    """As measured, or else as calculated."""
    return np.where(has(points, name), column(points, name), column(points, calculated(name)))


def _wider(T: Array) -> Array:
    margin = 0.3 * np.ptp(T[np.isfinite(T)]) + 5
    return np.linspace(np.nanmin(T) - margin / 3, np.nanmax(T) + margin, _POINTS)


def _binodal(fit: Fitted, T: Array, P: float) -> tuple[Array, Array]:
    """x1 and T along both branches, metastable or not. They meet where the gap closes."""

    def liquids(T: Array) -> Array:
        line = Line.of_binary(T, np.full(len(T), P), True)
        with np.errstate(all="ignore"):
            return pairs.search(fit.model.bound, line, pairs.LIQUIDS, [])[0].state.x[:, 0]

    x1 = liquids(T)
    for _ in range(_HALVINGS):
        cells = np.flatnonzero(np.isnan(x1[0, 1:]) != np.isnan(x1[0, :-1]))
        if cells.size:
            middle = (T[cells] + T[cells + 1]) / 2
            T, x1 = np.insert(T, cells + 1, middle), np.insert(x1, cells + 1, liquids(middle), axis=1)
    return np.concatenate([x1[0], [np.nan], x1[1]]), np.concatenate([T, [np.nan], T])


def _with_traces(panel: Panel) -> list[Panel]:
    """The panel, and again in logarithms for each side on which the solubility is too small to see."""
    x1 = np.concatenate([np.asarray(layer.x) for layer in panel.layers if layer.style == "points"])
    panels = [panel]
    for name, measured in (("x1", x1), ("x2", 1 - x1)):
        if ((measured > 0) & (measured < _TRACE)).any():
            close = Panel(name, panel.y, x_log=True)
            for layer in panel.layers:
                x = np.asarray(layer.x) if name == "x1" else 1 - np.asarray(layer.x)
                close.layers.append(Layer(x, layer.y, layer.style, layer.key))
            panels.append(close)
    return panels


def _symbols(points: pd.DataFrame, key: str) -> Layer:
    x1 = np.concatenate([column(points, name) for name in _LIQUIDS])
    return Layer(x1, np.tile(_either(points, "T_K"), len(_LIQUIDS)), "points", key)


def _gaps(fits: Sequence[Fitted]) -> Iterator[Figure]:
    isobars = []
    for fit in fits:
        P = np.fmax(column(fit.points, "P_MPa"), column(fit.points, "P_assumed_MPa"))
        groups = np.floor(P / _SAME_PRESSURE)
        isobars += [(fit, fit.points[groups == group], P[groups == group]) for group in np.unique(groups)]
    panel, shown = Panel("x1", "T_K", x_range=(0, 1)), spread(isobars)
    for fit, points, P in shown:
        key = ", ".join(filter(None, [fit.label, f"{np.median(P):.3g} MPa"]))
        curve = _binodal(fit, _wider(column(points, "T_K")), 1e6 * np.median(P))
        panel.layers += [_symbols(points, key), Layer(*curve, "line", key)]
    caption = "The miscibility gap. Symbols are the data, and lines the model, with no regard to boiling."
    if len(shown) < len(isobars):
        caption += f" {len(shown)} of {len(isobars)} pressures are shown."
    yield Figure("liquid_liquid", caption, _with_traces(panel))


def _three_phase_lines(fits: Sequence[Fitted]) -> Iterator[Figure]:
    pressure, compositions = Panel("T_K", "P_MPa"), Panel("x1, y1", "T_K", x_range=(0, 1))
    for fit in fits:
        if np.isfinite(T := _either(fit.points, "T_K")).any():
            line = fit.model.three_phase(_wider(T))
            pressure.layers += [
                Layer(T, column(fit.points, "P_MPa"), "points", fit.label),
                Layer(line.T, line.P / 1e6, "line", fit.label),
            ]
            compositions.layers += [
                _symbols(fit.points, fit.label),
                Layer(column(fit.points, "y1"), T, "open", fit.label),
                Layer(line.x1_alpha, line.T, "line", fit.label),
                Layer(line.x1_beta, line.T, "line", fit.label),
                Layer(line.y1, line.T, "dashed", fit.label),
            ]
    if pressure.layers:
        caption = (
            "Two liquids with their vapour. Symbols are the data and lines the model: filled and solid for "
            "the liquids, open and dashed for the vapour."
        )
        yield Figure("three_phase", caption, [pressure, *_with_traces(compositions)])


def liquid_diagrams(fits: Sequence[Fitted]) -> Iterator[Figure]:
    two, three = [], []
    for fit in fits:
        with_vapour = kinds_in(fit.points).get(THREE_PHASE, np.zeros(len(fit.points), bool))
        if with_vapour.any():
            three.append(fit._replace(points=fit.points[with_vapour]))
        if not with_vapour.all():
            two.append(fit._replace(points=fit.points[~with_vapour]))
    if two:
        yield from _gaps(two) if fits[0].model.equation.n == 2 else tie_line_figures(two)
    yield from _three_phase_lines(three)
