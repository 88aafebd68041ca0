"""Measured tie lines of three components, upon the model's triangle."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from tieline.measurements.grouping import column, series_of
from tieline.measurements.kind import Fitted
from tieline.plots.figure import Figure, Layer, Panel, Style, spread
from tieline.plots.triangle import lines_layer

_MOST_PANELS = 6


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
        layers += [
            lines_layer(x[:2].transpose(2, 0, 1), line, key),
            lines_layer(x.transpose(0, 2, 1), symbol, key),
        ]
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
                panel = fit.model.ternary_diagram(series.value, P)._panel(tie_lines=False)
        panel.layers[:0] = _tie_lines(points)
        panels.append(panel)
    caption = "Tie lines, in mole fractions. The model's pass through the middle of the measured ones."
    if len(panels) < len(every):
        caption += f" {len(panels)} of {len(every)} isotherms are shown."
    yield Figure("liquid_liquid", caption, panels)
