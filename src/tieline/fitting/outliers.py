"""Points that stand out from their neighbours.

A model's own error varies smoothly, so a point is judged by how its misfit differs from those around it,
never by the misfit's size.
"""

from collections.abc import Iterator

import numpy as np

from tieline.fitting.misfits import Flag, Misfits, above_or_below, spread, word
from tieline.kernels import Array

_NEIGHBOURS = 6
_FEWEST = 5  # points in a series that can judge its own
_LIMIT = 6.0  # robust standard deviations


def _nearest(places: Array, count: int) -> Array:
    """For each point, the nearest others."""
    from scipy.spatial import KDTree

    found = KDTree(places).query(places, count + 1)[1]
    itself = found == np.arange(len(places))[:, None]
    return np.take_along_axis(found, np.argsort(itself, axis=1, kind="stable")[:, :-1], axis=1)


def _along_series(t: Array, values: Array) -> tuple[Array, Array]:
    """What a Theil-Sen line through its neighbours expects of each point, and how far that extrapolates."""
    near = _nearest(t[:, None], min(_NEIGHBOURS, len(t) - 1))
    offsets, around = t[near] - t[:, None], values[near]
    i, j = np.triu_indices(near.shape[1], 1)
    runs = offsets[:, j] - offsets[:, i]
    slopes = np.divide(around[:, j] - around[:, i], runs, out=np.zeros_like(runs), where=abs(runs) > 1e-3)
    expected = np.median(around - np.median(slopes, axis=1)[:, None] * offsets, axis=1)
    return expected, abs(expected - np.median(around, axis=1))


def outliers(found: Misfits) -> Iterator[Flag]:
    values, count = found.values, len(found.values)
    if count < _FEWEST:
        return
    # Points of short or scattered series are judged by the nearest of any source.
    around = values[_nearest(found.places, min(2 * _NEIGHBOURS, count - 1))]
    expected = np.median(around, axis=1)
    scatter, doubt = spread(around - expected[:, None], axis=1), np.zeros(count)
    in_series = np.zeros(count, bool)
    for rows in (rows for rows in found.series if len(rows) >= _FEWEST):
        *others, along = np.argsort(extent := np.ptp(found.places[rows], axis=0))
        if (extent[others] < 0.1 * extent[along]).all():
            expected[rows], doubt[rows] = _along_series(found.places[rows, along], values[rows])
            scatter[rows], in_series[rows] = spread(values[rows] - expected[rows]), True
    departures = values - expected
    for kind in (in_series, ~in_series):
        # A few points may by chance scatter far less than their kind does.
        scatter[kind] = np.maximum(scatter[kind], spread(departures[kind]) if kind.any() else 0)
    for k in np.flatnonzero(abs(departures) > np.maximum(_LIMIT * scatter, found.negligible) + 2 * doubt):
        yield Flag(
            "outlier",
            found.points.index[k],
            f"The {word(found.quantity)} is {above_or_below(found.quantity, departures[k])} what its "
            "neighbours suggest.",
        )
