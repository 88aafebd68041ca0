"""The phase envelope of one composition: its figure, its table and its summary."""

from typing import Any

import numpy as np
import pandas as pd

from tieline.equilibrium.boundaries.envelope import Envelope, Point, Points
from tieline.measurements.plots import Figure, Layer, Panel

_HEADROOM = 1.25  # of the pressure axis, above the cricondenbar


def _state(point: Point) -> dict[str, float] | None:
    return {"T_K": float(point.T), "P_MPa": float(point.P) / 1e6} if np.isfinite(point.T) else None


def envelope_summary(envelope: Envelope) -> dict[str, Any]:
    return {
        "z": envelope.z.tolist(),
        "status": envelope.status,
        "critical": [_state(Point(T, P)) for T, P in zip(*envelope.critical, strict=True)],
        "cricondentherm": _state(envelope.cricondentherm),
        "cricondenbar": _state(envelope.cricondenbar),
    }


def envelope_table(envelope: Envelope) -> pd.DataFrame:
    parts = []
    for number, curve in enumerate(envelope.curves, 1):
        columns = {"curve": number, "kind": curve.kind, "stable": curve.stable}
        columns |= {"T_K": curve.T, "P_MPa": curve.P / 1e6}
        columns |= {f"incipient{i}": x for i, x in enumerate(curve.incipient.T, 1)}
        parts.append(pd.DataFrame(columns))
    return pd.concat(parts, ignore_index=True) if parts else pd.DataFrame(columns=["curve", "T_K", "P_MPa"])


def envelope_figure(envelope: Envelope, title: str) -> Figure:
    layers = []
    for curve in sorted(envelope.curves, key=lambda curve: not curve.stable):  # the legend takes the first
        key = curve.kind if curve.kind == "liquid-liquid" else f"{curve.kind} points"
        if curve.stable:
            layers.append(Layer(curve.T, curve.P / 1e6, "line", key))
        else:
            layers.append(Layer(curve.T, curve.P / 1e6, "dotted", key, note="unstable: a third phase forms"))
    marks: dict[str, Point | Points] = {
        "critical point": envelope.critical,
        "cricondentherm": envelope.cricondentherm,
        "cricondenbar": envelope.cricondenbar,
    }
    for key, (T, P) in marks.items():
        if np.isfinite(T).any():
            layers.append(Layer(np.atleast_1d(T), np.atleast_1d(P) / 1e6, "points", key))
    top = _HEADROOM * envelope.cricondenbar.P / 1e6
    panel = Panel("T_K", "P_MPa", layers, title, y_range=(0, top if np.isfinite(top) else None))
    return Figure("envelope", "The phase envelope.", [panel])
