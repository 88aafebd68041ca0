"""The phase envelope of one composition."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from tieline.api.diagrams.base import Drawn, stacked
from tieline.equilibrium.boundaries import envelope
from tieline.equilibrium.boundaries.envelope import Point, Points
from tieline.plots.figure import Figure, Layer, Panel

if TYPE_CHECKING:
    import pandas as pd

_HEADROOM = 1.25  # of the pressure axis, above the cricondenbar


def _state(point: Point) -> dict[str, float] | None:
    return {"T_K": float(point.T), "P_MPa": float(point.P) / 1e6} if np.isfinite(point.T) else None


@dataclass(frozen=True, eq=False, repr=False)
class Envelope(envelope.Envelope, Drawn):
    components: Sequence[str]

    def __repr__(self) -> str:
        extremes = (
            f"cricondentherm {self.cricondentherm.T:.6g} K, cricondenbar {self.cricondenbar.P / 1e6:.6g} MPa"
        )
        return f"<Envelope: status={self.status}, {extremes}>"

    def to_dict(self) -> dict[str, Any]:
        return {
            "z": self.z.tolist(),
            "status": self.status,
            "critical": [_state(Point(T, P)) for T, P in zip(*self.critical, strict=True)],
            "cricondentherm": _state(self.cricondentherm),
            "cricondenbar": _state(self.cricondenbar),
        }

    def to_frame(self) -> "pd.DataFrame":
        parts = [
            {
                "curve": number,
                "kind": curve.kind,
                "stable": curve.stable,
                "T_K": curve.T,
                "P_MPa": curve.P / 1e6,
            }
            | {f"incipient{i}": x for i, x in enumerate(curve.incipient.T, 1)}
            for number, curve in enumerate(self.curves, 1)
        ]
        return stacked(parts, ["curve", "T_K", "P_MPa"])

    def _figure(self) -> Figure:
        layers = []
        for curve in sorted(self.curves, key=lambda curve: not curve.stable):  # the legend takes the first
            key = curve.kind if curve.kind == "liquid-liquid" else f"{curve.kind} points"
            if curve.stable:
                layers.append(Layer(curve.T, curve.P / 1e6, "line", key))
            else:
                layers.append(
                    Layer(curve.T, curve.P / 1e6, "dotted", key, note="unstable: a third phase forms")
                )
        marks: dict[str, Point | Points] = {
            "critical point": self.critical,
            "cricondentherm": self.cricondentherm,
            "cricondenbar": self.cricondenbar,
        }
        for key, (T, P) in marks.items():
            if np.isfinite(T).any():
                layers.append(Layer(np.atleast_1d(T), np.atleast_1d(P) / 1e6, "points", key))
        top, names = _HEADROOM * self.cricondenbar.P / 1e6, self.components
        title = " + ".join(names) if len(names) <= 3 else f"{len(names)} components"
        panel = Panel("T_K", "P_MPa", layers, title, y_range=(0, top if np.isfinite(top) else None))
        return Figure("envelope", "The phase envelope.", [panel])
