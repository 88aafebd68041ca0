"""Figures as plain data."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal, TypeVar

import numpy as np
from numpy.typing import ArrayLike

if TYPE_CHECKING:  # a job that only draws should not wait for these to load
    import pandas as pd

MOST_SERIES = 11  # that one legend can tell apart
Item = TypeVar("Item")

Style = Literal["points", "open", "dots", "line", "dashed", "dotted", "joined", "bars", "band", "star"]


@dataclass
class Layer:
    """Layers with one `key` share a colour, a symbol and an entry in the legend. NaN breaks a line."""

    x: ArrayLike
    y: ArrayLike
    style: Style = "points"
    key: str = ""
    top: ArrayLike | None = None  # of a band
    note: str = ""  # what its line style or symbol means, for a grey entry in the legend


@dataclass
class Panel:
    """An axis label is plain text, or a canonical column's name.

    Before such a name, `relative:` means its deviation in percent, `difference:` that in its own unit, and
    `deviation:` whichever of the two the tables of deviations have. In a label such as "P / bar", the
    short name of a quantity is set as its symbol.
    """

    x: str
    y: str
    layers: list[Layer] = field(default_factory=list)
    title: str = ""
    x_log: bool = False
    y_log: bool = False
    x_range: tuple[float | None, float | None] | None = None
    y_range: tuple[float | None, float | None] | None = None
    guide: Literal["zero", "diagonal"] | None = None
    corners: tuple[str, str, str] | None = (
        None  # three components' names: x1 and x2 are drawn in their triangle
    )


@dataclass
class Figure:
    name: str
    caption: str
    panels: list[Panel]

    @property
    def points(self) -> int:
        """How many data its fullest panel shows."""

        def count(layer: Layer) -> int:
            is_data = layer.style in ("points", "open", "dots")
            return int(np.isfinite(np.array([layer.x, layer.y], float).sum(axis=0)).sum()) if is_data else 0

        return max((sum(map(count, panel.layers)) for panel in self.panels), default=0)


def broken(table: pd.DataFrame, name: str) -> np.ndarray:
    """A column, with NaN between one `curve` and the next."""
    curves = table["curve"].to_numpy()
    return np.insert(table[name].to_numpy(float), np.flatnonzero(curves[1:] != curves[:-1]) + 1, np.nan)


def spread(items: list[Item], most: int = MOST_SERIES) -> list[Item]:
    """At most so many, evenly chosen."""
    places = np.linspace(0, len(items) - 1, min(most, len(items))).round().astype(int)
    return [items[k] for k in np.unique(places)]
