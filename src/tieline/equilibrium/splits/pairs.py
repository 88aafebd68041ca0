"""Two phases at given T and P: the pair that is nearest to a measured one."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tieline.equilibrium.splits import scan
from tieline.equilibrium.splits.newton import Conditions, Split, State
from tieline.equilibrium.splits.scan import Line, Softest
from tieline.kernels import Array, Bound

# Where liquids do not split, their stand-ins pass each other by this in sigma, for a unit of curvature.
_CROSSING = 1.0


LIQUIDS = Conditions((True, True), "TP")
LIQUID_AND_OTHER = Conditions((True, False), "TP")


def _on_line(line: Line, low: Array, high: Array) -> State:
    return State(line.T, line.P, line.compositions(np.array([low, high])).transpose(1, 0, 2))


def _best_gaps(found: scan.Gaps, near: Array) -> scan.Gaps:
    """For each point that has any, the gap whose ends are nearest to `near`, or else the widest."""
    misses = np.fmin(abs(found.low - near[:, found.point]), abs(found.high - near[:, found.point]))
    miss = np.nansum(misses, axis=0) - 1e-3 * (found.high - found.low)
    order = np.lexsort((miss, found.point))
    first = order[np.unique(found.point[order], return_index=True)[1]]
    return scan.Gaps(*(field[first] for field in found))


class Lacking(NamedTuple):
    """The points that have no pair, and where on their lines one would begin."""

    points: Array
    softest: Softest

    def _places(self) -> Array:
        """The two liquids meet at the softest place as the gap closes, and from there on pass each other."""
        crossing = _CROSSING * np.arcsinh(self.softest.curvature)
        return self.softest.sigma + np.array([crossing, -crossing])

    def stand_ins(self) -> Array:
        """Compositions that continue the objective, and lead back to a split."""
        return _on_line(self.softest.line, *self._places()).x

    def slopes(self, model: Bound, direction: Array) -> Array:
        sigma, curvature = self.softest.slopes(model, direction)
        crossing = _CROSSING * curvature / np.hypot(1, self.softest.curvature)
        p, line = scan.share(self._places()), self.softest.line
        return ((sigma + np.array([crossing, -crossing])) * p * (1 - p))[:, None] * (line.end - line.start)


def _complete(model: Bound, split: Split, line: Line, near: Array) -> Lacking | None:
    """Search along the lines for the pairs that `split` does not have yet.

    `near` has a row of places for each measured phase. Two liquids come in the order of their line. Otherwise
    the denser phase is first.
    """
    index = np.flatnonzero(~split.found)
    if not index.size:
        return None
    found = scan.profile(model, line.take(index))
    best = _best_gaps(scan.gaps(found), near[:, index])
    _try(model, split, line, index[best.point], best.low, best.high)
    left = ~split.found[index]
    if not left.any():
        return None
    index = index[left]
    softest = scan.softest(model, line.take(index), scan.Profile(*(field[:, left] for field in found)))
    _try(model, split, line, index, softest.sigma - softest.half_width, softest.sigma + softest.half_width)
    left = ~split.found[index]
    rest = Softest(softest.line.take(left), softest.sigma[left], softest.curvature[left], softest.bend[left])
    return Lacking(index[left], rest) if left.any() else None


def _try(model: Bound, split: Split, line: Line, index: Array, low: Array, high: Array) -> None:
    index, low, high = (array[np.isfinite(low)] for array in (index, low, high))
    if not index.size:
        return
    some = line.take(index)
    start = _on_line(some, low, high)
    if not line.liquid:
        packed = some.phases(model, np.array([low, high])).packing.reshape(2, -1)
        start = start._replace(x=np.where(packed[0] > packed[1], start.x, start.x[::-1]))
    split.retry(model, index, start)


def from_starts(model: Bound, line: Line, conditions: Conditions, starts: Sequence[Array | None]) -> Split:
    """From each of some compositions in turn, for the points that are still unsolved."""
    split = Split.unsolved(conditions, model.n, len(line.T))
    for x in (x for x in starts if x is not None):
        index = np.flatnonzero(~split.found & np.isfinite(x.sum(axis=(0, 1))))
        split.retry(model, index, State(line.T, line.P, x).take(index))
    return split


def search(
    model: Bound,
    line: Line,
    conditions: Conditions,
    starts: Sequence[Array | None],
    near: Array | None = None,
) -> tuple[Split, Lacking | None]:
    """From the starts, and then from a scan of the line."""
    split = from_starts(model, line, conditions, starts)
    lacking = _complete(model, split, line, np.empty((0, len(line.T))) if near is None else near)
    if line.liquid:
        split.order(line.end - line.start)
    return split, lacking
