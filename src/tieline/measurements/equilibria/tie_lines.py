"""What the measured tie lines of three or more components show by themselves, with no model."""

from itertools import combinations
from typing import NamedTuple

import numpy as np
import pandas as pd

from tieline.kernels import Array
from tieline.measurements.grouping import column, composition, included, series_of

Pair = tuple[int, int]

_SAME_LIQUID = 1e-3  # in every mole fraction
_FEWEST = 3  # tie lines that show a trend
_CLEAR = 1.2  # a ratio of fractions by which a component clearly prefers one liquid
_PRESENT = 0.02  # the mole fraction that a component must reach to say anything of its binaries
_NEAR_EDGE = 0.06  # the most that all other components make up of either liquid, over the tie line's length
_SHORT = 0.6  # of the longest tie line. A series that ends above this is too far from closing to tell.


def liquids(frame: pd.DataFrame, n: int) -> Array:
    """[liquid, component, row], with NaN for a liquid that was not measured."""
    return np.array([composition(frame, "x", n, ending) for ending in ("_alpha", "_beta")])


def is_plait(frame: pd.DataFrame, n: int) -> Array:
    """Tables list a plait point as a tie line whose two liquids are the same."""
    alpha, beta = liquids(frame, n)
    return (abs(alpha - beta).max(axis=0) < _SAME_LIQUID) & (n == 3)


class Isotherm(NamedTuple):
    T: float
    rows: Array  # places in the table
    x: Array  # [liquid, component, row]. Every tie line points the way of the longest.
    closes: Array  # the plait points, as [component, point]


def isotherms(frame: pd.DataFrame, n: int) -> list[Isotherm]:
    """Each source's tie lines at one temperature."""
    x, plait, found = liquids(frame, n), is_plait(frame, n), []
    usable = np.flatnonzero(np.isfinite(x.sum(axis=(0, 1))) & included(frame))
    if not usable.size:
        return []
    for series in series_of(frame.iloc[usable].drop(columns="P_MPa", errors="ignore")):
        own = usable[series.rows]
        if series.kind == "isotherm" and (rows := own[~plait[own]]).size:
            ends = x[..., rows]
            step = ends[1] - ends[0]
            backward = step[:, (step**2).sum(axis=0).argmax()] @ step < 0
            T = float(np.median(column(frame, "T_K")[rows]))
            found.append(Isotherm(T, rows, np.where(backward, ends[::-1], ends), x[0][:, own[plait[own]]]))
    return found


def _gather(x: Array, i: int, j: int) -> bool:
    """Whether i and j prefer the same liquid, in the tie lines that have the most of the scarcer one."""
    amount = x[:, [i, j]].max(axis=0).min(axis=0)
    telling = amount >= max(_PRESENT, amount.max() / 2)
    alpha, beta = x[:, [i, j]][..., telling]
    return bool(telling.any() and ((alpha > _CLEAR * beta).all() or (beta > _CLEAR * alpha).all()))


def _closes(x: Array) -> bool:
    """Whether a ternary's tie lines shrink to nothing inside the triangle.

    Near a plait point, their middles move in proportion to the square of their length.
    """
    squares = ((x[1] - x[0]) ** 2).sum(axis=0)
    last = np.argsort(squares)[:_FEWEST]
    if squares[last[0]] > _SHORT**2 * squares.max() or np.ptp(squares[last]) == 0:
        return False
    plait = np.polyfit(squares[last], x.mean(axis=0)[:, last].T, 1)[1]
    return bool(plait.min() > _PRESENT)


def split_pairs(isotherm: Isotherm) -> list[Pair]:
    """The pair that the longest tie line separates most, and those of any tie line near a binary's edge."""
    x = isotherm.x
    step = x[1] - x[0]
    pairs = np.sort([step.argmin(axis=0), step.argmax(axis=0)], axis=0)
    others = 1 - np.take_along_axis(x, pairs[None], axis=1).sum(axis=1).min(axis=0)
    shown = others < _NEAR_EDGE * abs(step).max(axis=0)
    shown[(step**2).sum(axis=0).argmax()] = True
    return sorted({(i, j) for i, j in pairs[:, shown].T.tolist()})


def miscible_pairs(isotherm: Isotherm) -> list[Pair]:
    """The binaries that these tie lines show to mix in all proportions."""
    x, n = isotherm.x, isotherm.x.shape[1]
    if len(isotherm.rows) < _FEWEST:
        return []
    split = split_pairs(isotherm)
    closes = n == 3 and len(split) == 1 and (isotherm.closes.size > 0 or _closes(x))
    return [pair for pair in combinations(range(n), 2) if pair not in split and (closes or _gather(x, *pair))]
