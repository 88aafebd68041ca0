"""Three components in a triangle: a model's diagram, and measured tie lines upon it."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from tieline.api.model import Model
from tieline.equilibrium.diagrams.ternary import Region, TernaryDiagram
from tieline.kernels import Array
from tieline.measurements.grouping import column, series_of
from tieline.measurements.kind import Fitted
from tieline.measurements.plots import Figure, Layer, Panel, Style, spread

_TIE_LINE_GAP = 0.06  # in mole fraction, between those that are drawn
_MOST_PANELS = 6


def _layer(lines: Sequence[Array] | Array, style: Style, key: str = "", note: str = "") -> Layer:
    """Of separate lines, each as [point, component]."""
    x = np.vstack([part for line in lines for part in (line[:, :2], np.full((1, 2), np.nan))])
    return Layer(x[:, 0], x[:, 1], style, key, note=note)


def _some_tie_lines(region: Region) -> Array:
    lines = region.tie_lines
    along = np.append(0, abs(np.diff(lines, axis=0)).max(axis=(1, 2)).cumsum())
    places = np.linspace(0, along[-1], 2 + int(along[-1] / _TIE_LINE_GAP))[1:-1]
    return lines[np.searchsorted(along, places)]


def triangle(model: Model, diagram: TernaryDiagram, tie_lines: bool = True) -> Panel:
    first, second, third = model.components
    panel = Panel(
        "x1", "x2", title=f"{diagram.T:g} K, {diagram.P / 1e6:.4g} MPa", corners=(first, second, third)
    )
    for region in diagram.regions:
        key = "binodal" if region.kind == "liquid-liquid" else "bubble and dew curves"
        panel.layers.append(_layer(region.tie_lines.transpose(1, 0, 2), "line", key))
        if tie_lines and len(some := _some_tie_lines(region)):
            panel.layers.append(_layer(some, "dotted", note="tie lines"))
    if len(diagram.three_phase):
        panel.layers.append(_layer(diagram.three_phase[:, [0, 1, 2, 0]], "joined", "three phases"))
    if len(diagram.plait_points):
        panel.layers.append(_layer([diagram.plait_points], "points", "plait point"))
    return panel


def _tie_lines(points: pd.DataFrame) -> list[Layer]:
    """Of the first two components. A cloud point is a symbol alone."""
    layers = []
    looks: list[tuple[str, str, Style, Style]] = [
        ("", "data", "points", "line"),
        ("_calc", "model", "open", "dashed"),
    ]
    for suffix, key, symbol, line in looks:
        x = np.array(
            [[column(points, f"x{i}{end}{suffix}") for i in (1, 2)] for end in ("_alpha", "_beta", "")]
        )
        layers += [_layer(x[:2].transpose(2, 0, 1), line, key), _layer(x.transpose(0, 2, 1), symbol, key)]
    return layers


def tie_line_figures(fits: Sequence[Fitted]) -> Iterator[Figure]:
    """A triangle for each isotherm. More than three components are projected on the first two."""
    every = [
        (fit, series)
        for fit in fits
        for series in series_of(fit.points.drop(columns="P_MPa", errors="ignore"))
    ]
    panels = []
    for fit, series in spread(every, _MOST_PANELS):
        points, panel = fit.points.iloc[series.rows], Panel("x1", "x2", title=series.label)
        if len(names := fit.model.components) == 3:
            panel.corners = names[0], names[1], names[2]
            if series.kind == "isotherm":
                P = 1e6 * np.median(np.fmax(column(points, "P_MPa"), column(points, "P_assumed_MPa")))
                panel = triangle(fit.model, fit.model.ternary_diagram(series.value, P), tie_lines=False)
        panel.layers[:0] = _tie_lines(points)
        panels.append(panel)
    caption = "Tie lines, in mole fractions. The model's pass through the middle of the measured ones."
    if len(panels) < len(every):
        caption += f" {len(panels)} of {len(every)} isotherms are shown."
    yield Figure("liquid_liquid", caption, panels)
