"""Points that stand out from their neighbours.

A model's own error varies smoothly, so a point is judged by how its misfit differs from those around it,
never by the misfit's size.
"""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from tieline.checks.misfits import Flag, Misfits, above_or_below, spread, word
from tieline.kernels import Array

_NEIGHBOURS = 6
_FEWEST = 5  # points in a series that can judge its own
_FEWEST_CURVED = 8
_LIMIT = 6.0  # robust standard deviations
_MOST_STEPS = 3.0  # a point further than this from its series is not judged by it
_FARTHEST = 2.0  # nor is a scattered one with fewer than three others within this, in units of `places`


def _nearest(places: Array, count: int) -> Array:
    """For each point, the nearest others."""
    from scipy.spatial import KDTree

    found = KDTree(places).query(places, count + 1)[1]
    itself = found == np.arange(len(places))[:, None]
    return np.take_along_axis(found, np.argsort(itself, axis=1, kind="stable")[:, :-1], axis=1)


def _median_slope(rises: Array, runs: Array) -> Array:
    """Along the last axis. Points at one place say nothing of a slope."""
    return np.median(np.divide(rises, runs, out=np.zeros_like(rises), where=abs(runs) > 1e-3), axis=-1)


def _trend(t: Array, values: Array) -> Array:
    """A parabola through a whole series, from the medians of divided differences."""
    some = np.argsort(t)[np.unique(np.linspace(0, len(t) - 1, 2 * _FEWEST_CURVED).astype(int))]
    some = some[np.diff(t[some], prepend=-np.inf) > 1e-3]
    if len(some) < _FEWEST_CURVED:
        return np.zeros(len(t))
    i, j, k = np.array(list(combinations(some, 3))).T
    left, right = ((values[b] - values[a]) / (t[b] - t[a]) for a, b in ((i, j), (j, k)))
    bend = _median_slope(right - left, t[k] - t[i]) * t**2
    return bend + _median_slope((values - bend)[k] - (values - bend)[i], t[k] - t[i]) * t


def _along_series(t: Array, values: Array) -> tuple[Array, Array]:
    """What a Theil-Sen line through its neighbours expects of each point, and how far that may be out."""
    near = _nearest(t[:, None], min(_NEIGHBOURS, len(t) - 1))
    trend = _trend(t, values)
    offsets, around = t[near] - t[:, None], (values - trend)[near]
    i, j = np.triu_indices(near.shape[1], 1)
    slopes = _median_slope(around[:, j] - around[:, i], offsets[:, j] - offsets[:, i])
    expected = np.median(around - slopes[:, None] * offsets, axis=1)
    doubt = abs(expected - np.median(around, axis=1))
    # An end is extrapolated to, and often lies where a model's error changes fastest.
    is_end = (offsets > 0).all(axis=1) | (offsets < 0).all(axis=1)
    doubt += is_end * np.ptp(values[near[:, :3]], axis=1)
    # The gap to the nearest neighbour, in units of the mean step between the neighbours.
    gaps = abs(offsets).min(axis=1)
    steps = gaps * (near.shape[1] - 1) / np.maximum(np.ptp(offsets, axis=1), 1e-9)
    doubt[(steps > _MOST_STEPS) & (gaps > 1)] = np.inf
    return trend + expected, doubt


def _expectation(found: Misfits, values: Array) -> tuple[Array, Array]:
    """What the other `values` suggest for each point, and how far from that it may lie."""
    # Points of short or scattered series are judged by the nearest of any source.
    near = _nearest(found.places, min(2 * _NEIGHBOURS, len(values) - 1))
    expected = np.median(values[near], axis=1)
    scatter = spread(values[near] - expected[:, None], axis=1)
    distances = np.linalg.norm(found.places[near] - found.places[:, None], axis=-1)
    doubt = np.where(distances[:, 2] > _FARTHEST, np.inf, 0)
    in_series = np.zeros(len(values), bool)
    for rows in (rows for rows in found.series if len(rows) >= _FEWEST):
        *others, along = np.argsort(extent := np.ptp(found.places[rows], axis=0))
        if (extent[others] < 0.1 * extent[along]).all():
            expected[rows], doubt[rows] = _along_series(found.places[rows, along], values[rows])
            scatter[rows], in_series[rows] = spread(values[rows] - expected[rows]), True
    for kind in (in_series, ~in_series):
        if kind.any():  # a few points may by chance scatter far less than their kind does
            scatter[kind] = np.maximum(scatter[kind], spread((values - expected)[kind]))
    return expected, np.maximum(_LIMIT * scatter, found.negligible) + 2 * doubt


def outliers(found: Misfits) -> Iterator[Flag]:
    if len(values := found.values) < _FEWEST:
        return
    expected, allowed = _expectation(found, values)
    if not (suspect := abs(values - expected) > allowed).any():
        return
    # A second look, with the suspects mended, clears points that only had a bad neighbour.
    departures = values - _expectation(found, np.where(suspect, expected, values))[0]
    for k in np.flatnonzero(suspect & (abs(departures) > allowed)):
        yield Flag(
            "outlier",
            found.points.index[k],
            f"The {word(found.quantity)} is {above_or_below(found.quantity, departures[k])} what its "
            "neighbours suggest.",
        )
