"""A model's curves as tables in the canonical columns, for figures and for studies."""

from typing import Any

import pandas as pd

from tieline.api.model import Model


def _table(curves: list[Any], names: list[str], fractions: tuple[str, ...]) -> pd.DataFrame:
    parts = [
        pd.DataFrame(
            {"curve": name, "kind": c.kind, "T_K": c.T, "P_MPa": c.P / 1e6}
            | {z: getattr(c, z) for z in fractions}
        )
        for name, c in zip(names, curves, strict=True)
    ]
    return (
        pd.concat(parts, ignore_index=True)
        if parts
        else pd.DataFrame(columns=["curve", "kind", "T_K", "P_MPa", *fractions])
    )


def diagram_table(diagram: Any) -> pd.DataFrame:
    """The lines of a P-T diagram. `curve` tells them apart."""
    return _table(diagram.curves, [curve.name for curve in diagram.curves], ("x1",))


def phase_curve_table(model: Model, kind: str, value: float) -> pd.DataFrame:
    """An `isotherm` at a temperature in K, or an `isobar` at a pressure in MPa."""
    branches = model.isotherm(value) if kind == "isotherm" else model.isobar(value * 1e6)
    return _table(branches, [f"{kind} {value:g} {k + 1}" for k in range(len(branches))], ("x1", "y1"))
