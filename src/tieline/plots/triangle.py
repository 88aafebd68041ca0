"""The frame of a triangular diagram."""

import textwrap
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from tieline.plots.figure import Layer, Style

_CORNERS = np.array([[1.0, 0.0], [0.5, 3**0.5 / 2], [0.0, 0.0]])  # of the three components
_NAME_WIDTH = 20  # letters in a line


def lines_layer(
    lines: Sequence[np.ndarray] | np.ndarray, style: Style, key: str = "", note: str = ""
) -> Layer:
    """Of separate lines, each as [point, component]."""
    x = np.vstack([part for line in lines for part in (line[:, :2], np.full((1, 2), np.nan))])
    return Layer(x[:, 0], x[:, 1], style, key, note=note)


def in_triangle(layer: Layer) -> Layer:
    """From x1 and x2 to places on the page."""
    x, y = _CORNERS[:2].T @ np.array([layer.x, layer.y], float)
    return replace(layer, x=x, y=y)


def _place(i: int, fraction: float, other: int) -> np.ndarray:
    """On the edge between two components."""
    return fraction * _CORNERS[i] + (1 - fraction) * _CORNERS[other]


def draw_frame(axes: Any, names: Sequence[str]) -> None:
    """Each side has the scale of the component at the corner that it runs to, anticlockwise."""
    axes.set(aspect="equal", xlim=(-0.1, 1.1), ylim=(-0.2, 1.0))
    axes.set_axis_off()
    axes.plot(*_CORNERS[[0, 1, 2, 0]].T, color="black", linewidth=0.7, zorder=1)
    for i in range(3):
        before, after = (i - 1) % 3, (i + 1) % 3
        outward = _CORNERS[before] - _CORNERS[after]  # along the lines of constant fraction
        for fraction in (0.2, 0.4, 0.6, 0.8):
            start = _place(i, fraction, before)
            axes.plot(*np.array([start, _place(i, fraction, after)]).T, color="0.88", linewidth=0.5, zorder=0)
            axes.plot(*np.array([start, start + 0.018 * outward]).T, color="black", linewidth=0.7)
            axes.text(*start + 0.062 * outward, f"{fraction:g}", ha="center", va="center", fontsize=8.5)
        normal = _place(i, 0.5, before) - _CORNERS[after]
        axes.text(*_place(i, 0.5, before) + 0.15 * normal, f"$x_{i + 1}$", ha="center", va="center")
    places = (1.1, -0.1, "right", "top"), (0.5, 0.89, "center", "bottom"), (-0.1, -0.1, "left", "top")
    for number, (name, (x, y, across, up)) in enumerate(zip(names, places, strict=True), 1):
        text = textwrap.fill(f"{name} ({number})", _NAME_WIDTH * (2 if number == 2 else 1))
        axes.text(x, y, text, ha=across, va=up, fontsize=9.5)
