"""The table and the summary of a ternary's diagram."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from tieline.equilibrium.diagrams.ternary import TernaryDiagram


def ternary_summary(diagram: TernaryDiagram, names: Sequence[str]) -> dict[str, Any]:
    return {
        "T_K": diagram.T,
        "P_MPa": diagram.P / 1e6,
        "status": diagram.status,
        "partly_miscible": [[names[i], names[j]] for i, j in diagram.partly_miscible],
        "regions": [{"kind": region.kind, "ends": list(region.ends)} for region in diagram.regions],
        "plait_points": diagram.plait_points.tolist(),
        "three_phase": diagram.three_phase.tolist(),
    }


def ternary_table(diagram: TernaryDiagram) -> pd.DataFrame:
    """A row for each tie line."""
    names = [f"x{i}{ending}" for ending in ("_alpha", "_beta") for i in (1, 2, 3)]
    rows = [
        [number, region.kind, diagram.T, diagram.P / 1e6, *line.ravel()]
        for number, region in enumerate(diagram.regions, 1)
        for line in region.tie_lines
    ]
    return pd.DataFrame(rows, columns=["region", "kind", "T_K", "P_MPa", *names])
