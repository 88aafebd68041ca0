"""Where a binary's data themselves show two liquids."""

import numpy as np
import pandas as pd

from tieline.kernels import Array
from tieline.measurements.grouping import column, included, text
from tieline.quantities import CLOUD, POINT

_NEAR = 5.0  # K
_SCATTER = 0.05  # in ln(x1 / x2), by which a liquid at the edge of a gap may seem to be outside it


def saturated_liquids(frame: pd.DataFrame) -> tuple[Array, Array]:
    """The temperature and x1 of every measured liquid that is in equilibrium with another."""
    clouds = np.where(text(frame, POINT) == CLOUD, column(frame, "x1"), np.nan)
    x1 = np.concatenate([clouds, column(frame, "x1_alpha"), column(frame, "x1_beta")])
    T = np.tile(np.where(included(frame), column(frame, "T_K"), np.nan), 3)
    return T[np.isfinite(T + x1)], x1[np.isfinite(T + x1)]


def within_measured_gap(frame: pd.DataFrame, T: Array, x1: Array) -> Array:
    """Whether the table has such liquids on both sides of each state, at about its temperature.

    Boiling points are often listed against the overall composition of two liquids.
    """
    gap_T, edges = saturated_liquids(frame)
    near = abs(T[:, None] - gap_T) <= _NEAR
    with np.errstate(all="ignore"):
        beyond = np.log(edges / (1 - edges)) - np.log(x1 / (1 - x1))[:, None]
    return (near & (beyond < _SCATTER)).any(axis=1) & (near & (beyond > -_SCATTER)).any(axis=1)
