"""Measured tie lines that no model can give, because they contradict each other."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from tieline.checks.misfits import Flag
from tieline.kernels import Array
from tieline.measurements.equilibria.tie_lines import is_plait, isotherms
from tieline.measurements.grouping import column

_SCATTER = 0.005  # in mole fraction, by which good tie lines may seem to cross
_SAME_P = 0.5  # MPa, within which liquids do not notice the pressure


def _crossings(x: Array) -> Array:
    """[row, row]: whether each tie line has the other's liquids clearly on its two sides."""
    normals = np.cross(x[1] - x[0], np.ones(3), axis=0)
    normals /= np.linalg.norm(normals, axis=0)
    first, second = (normals.T @ liquid - (normals * x[0]).sum(axis=0)[:, None] for liquid in x)
    straddles = first * second < 0
    clearly = straddles & (np.minimum(abs(first), abs(second)) > _SCATTER)
    return (clearly & straddles.T) | (clearly.T & straddles)


def faulty_tie_lines(points: pd.DataFrame, lines: pd.Series) -> Iterator[Flag]:
    """For the rows of a ternary."""
    for row in points.index[is_plait(points, 3)]:
        finding = "Its two liquids are the same, so it is taken as a plait point: compared, but not fitted."
        yield Flag("plait", row, finding)
    for isotherm in isotherms(points, 3):
        labels, P = points.index[isotherm.rows], column(points, "P_MPa")[isotherm.rows]
        crossed = _crossings(isotherm.x) & ~(abs(P - P[:, None]) > _SAME_P)
        for row, others in zip(labels, crossed, strict=True):
            if others.any():
                listed = ", ".join(str(line) for line in lines[labels[others]])
                finding = (
                    f"It crosses the tie line{'s of lines' if others.sum() > 1 else ' of line'} {listed}. "
                    "One mixture cannot split in two ways, so check that the liquids are paired rightly."
                )
                yield Flag("crossing", row, finding)
