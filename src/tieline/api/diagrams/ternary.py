"""A ternary's triangle at one temperature and pressure."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from tieline.api.diagrams.base import Drawn, stacked
from tieline.equilibrium.diagrams import ternary
from tieline.kernels import Array
from tieline.plots.figure import Figure, Panel
from tieline.plots.triangle import lines_layer

if TYPE_CHECKING:
    import pandas as pd

_TIE_LINE_GAP = 0.06  # in mole fraction, between those that are drawn


def _some_tie_lines(region: ternary.Region) -> Array:
    lines = region.tie_lines
    along = np.append(0, abs(np.diff(lines, axis=0)).max(axis=(1, 2)).cumsum())
    places = np.linspace(0, along[-1], 2 + int(along[-1] / _TIE_LINE_GAP))[1:-1]
    return lines[np.searchsorted(along, places)]


@dataclass(frozen=True, eq=False, repr=False)
class TernaryDiagram(ternary.TernaryDiagram, Drawn):
    components: Sequence[str]

    def __repr__(self) -> str:
        regions = ", ".join(region.kind for region in self.regions) or "one phase"
        return f"<TernaryDiagram at {self.T:g} K and {self.P / 1e6:g} MPa: status={self.status}, {regions}>"

    def to_dict(self) -> dict[str, Any]:
        return {
            "T_K": self.T,
            "P_MPa": self.P / 1e6,
            "status": self.status,
            "partly_miscible": [[self.components[i], self.components[j]] for i, j in self.partly_miscible],
            "regions": [{"kind": region.kind, "ends": list(region.ends)} for region in self.regions],
            "plait_points": self.plait_points.tolist(),
            "three_phase": self.three_phase.tolist(),
        }

    def to_frame(self) -> "pd.DataFrame":
        """A row for each tie line."""
        names = [f"x{i}{ending}" for ending in ("_alpha", "_beta") for i in (1, 2, 3)]
        parts = [
            {"region": number, "kind": region.kind, "T_K": self.T, "P_MPa": self.P / 1e6}
            | dict(zip(names, region.tie_lines.reshape(-1, 6).T, strict=True))
            for number, region in enumerate(self.regions, 1)
        ]
        return stacked(parts, ["region", "kind", "T_K", "P_MPa", *names])

    def _panel(self, tie_lines: bool) -> Panel:
        first, second, third = self.components
        panel = Panel(
            "x1", "x2", title=f"{self.T:g} K, {self.P / 1e6:.4g} MPa", corners=(first, second, third)
        )
        for region in self.regions:
            key = "binodal" if region.kind == "liquid-liquid" else "bubble and dew curves"
            panel.layers.append(lines_layer(region.tie_lines.transpose(1, 0, 2), "line", key))
            if tie_lines and len(some := _some_tie_lines(region)):
                panel.layers.append(lines_layer(some, "dotted", note="tie lines"))
        if len(self.three_phase):
            panel.layers.append(lines_layer(self.three_phase[:, [0, 1, 2, 0]], "joined", "three phases"))
        if len(self.plait_points):
            panel.layers.append(lines_layer([self.plait_points], "points", "plait point"))
        return panel

    def _figure(self) -> Figure:
        return Figure("ternary", "", [self._panel(tie_lines=True)])
