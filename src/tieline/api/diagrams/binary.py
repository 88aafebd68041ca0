"""A binary's global diagram, isotherms and isobars."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from tieline.api.diagrams.base import Drawn, stacked
from tieline.equilibrium.diagrams import diagram
from tieline.equilibrium.diagrams.curves import Branch
from tieline.plots.figure import Figure, Layer, Panel, Style, broken

if TYPE_CHECKING:
    import pandas as pd

_GLOBAL_LINES: dict[str, tuple[str, Style]] = {
    "vapour-pressure": ("pure vapour pressures", "line"),
    "critical-vl": ("vapour-liquid critical line", "line"),
    "critical-ll": ("liquid-liquid critical line", "dashed"),
    "three-phase": ("three-phase line", "dotted"),
}
# The style of each kind of branch, and what the legend says of it.
_BRANCH_LINES: dict[str, tuple[Style, str]] = {
    "vapour-liquid": ("line", ""),
    "liquid-liquid": ("dashed", "two liquids"),
    "three-phase": ("dotted", "three phases"),
}


def _table(curves: Sequence[Any], names: list[str], fractions: tuple[str, ...]) -> "pd.DataFrame":
    parts = [
        {"curve": name, "kind": curve.kind, "T_K": curve.T, "P_MPa": curve.P / 1e6}
        | {z: getattr(curve, z) for z in fractions}
        for name, curve in zip(names, curves, strict=True)
    ]
    return stacked(parts, ["curve", "kind", "T_K", "P_MPa", *fractions])


def projection(tables: "dict[str, pd.DataFrame]") -> Panel:
    """The P-T projection of one model, or of several by label, from their diagrams' tables."""
    panel = Panel("T_K", "P_MPa")
    for label, table in tables.items():
        for kind, (name, style) in _GLOBAL_LINES.items():
            if len(part := table[table["kind"] == kind]):
                of_model = "" if kind == "vapour-pressure" else label
                key = name if len(tables) == 1 else of_model
                panel.layers.append(Layer(broken(part, "T_K"), broken(part, "P_MPa"), style, key))
    # Lines that rise without end would flatten everything else.
    pure_top, top = (
        np.fmax.reduce([table.loc[table["kind"] == kind, "P_MPa"].max() for table in tables.values()])
        for kind in ("vapour-pressure", "critical-vl")
    )
    if np.isfinite(pure_top):
        panel.y_range = (0, 1.25 * min(np.fmax(top, pure_top), 12 * pure_top))
    return panel


@dataclass(frozen=True, eq=False)
class Diagram(diagram.Diagram, Drawn):
    components: Sequence[str] = field(repr=False)

    def to_frame(self) -> "pd.DataFrame":
        return _table(self.curves, [curve.name for curve in self.curves], ("x1",))

    def _figure(self) -> Figure:
        panel = projection({"": self.to_frame()})
        panel.title = f"{' + '.join(self.components)}: type {self.type}"
        return Figure("phase_diagram", "", [panel])


class Branches(list[Branch], Drawn):
    """Those of an `isotherm` at a value in K, or of an `isobar` at one in MPa."""

    def __init__(self, branches: list[Branch], kind: str, value: float, components: Sequence[str]) -> None:
        super().__init__(branches)
        self._kind, self._value, self._components = kind, value, components
        self._varied, self._unit = ("P_MPa", "K") if kind == "isotherm" else ("T_K", "MPa")

    def __repr__(self) -> str:
        listed = "; ".join(f"{branch.kind}, status={branch.status}" for branch in self) or "no branch"
        return f"<{self._kind} at {self._value:g} {self._unit}: {listed}>"

    def to_frame(self) -> "pd.DataFrame":
        return _table(self, [f"{self._kind} {self._value:g} {k + 1}" for k in range(len(self))], ("x1", "y1"))

    def _layers(self, key: str = "", scale: float = 1.0) -> list[Layer]:
        """`scale` multiplies the pressure or temperature."""
        table, layers = self.to_frame(), []
        for kind, (style, note) in _BRANCH_LINES.items():
            if len(part := table[table["kind"] == kind]):
                value = scale * broken(part, self._varied)
                layers += [Layer(broken(part, z), value, style, key, note=note) for z in ("x1", "y1")]
        return layers

    def _figure(self) -> Figure:
        title = f"{self._components[0]} (1) + {self._components[1]} (2), {self._value:g} {self._unit}"
        panel = Panel("x1, y1", self._varied, self._layers(), title, x_range=(0, 1))
        # Two liquids go on to the limit of the search, which would flatten everything else.
        if self._kind == "isotherm" and (tops := [b.P.max() for b in self if b.kind == "vapour-liquid"]):
            panel.y_range = 0, 1.2 * max(tops) / 1e6
        return Figure(self._kind, "", [panel])
