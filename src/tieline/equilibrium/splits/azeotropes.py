"""A binary's azeotropes: the bubble points at which the relative volatility is 1."""

from typing import NamedTuple

import numpy as np

from tieline.equilibrium import status
from tieline.equilibrium.splits import tie_lines
from tieline.equilibrium.splits.bubbles import bubbles
from tieline.equilibrium.splits.scan import share
from tieline.kernels import Array, Bound

_EDGE = 1e-7  # the nearest that an azeotrope is sought to a pure component
_GRID = np.concatenate([[_EDGE], share(1.6 * np.sinh(np.linspace(-1.8, 1.8, 29))), [1 - _EDGE]])
_HALVINGS = 6  # of a cell of the grid in which the bubble curve ends
_PASSES = 40
_STRIKES = 4  # passes that come no nearer, with no bracket, before a point is given up
_LONGEST_STEP = 0.25  # in x1
_TOLERANCE = 1e-6  # of the last step, as a share of the lesser fraction
_DISTINCT = 0.01  # in ln(rho). At a critical point the compositions are equal too.


class Azeotropes(NamedTuple):
    x1: Array  # NaN where none was found
    U: Array  # of its bubble point


def nearest(
    model: Bound,
    held: str,
    value: Array,
    x1: Array,
    U: Array | None = None,
    bracket: tuple[Array, Array] | None = None,
) -> Azeotropes:
    """Newton's method from x1. A bracket is a composition of volatility below 1, and one above."""
    result = Azeotropes(np.full(len(x1), np.nan), np.full((4, len(x1)), np.nan))
    index, x1 = np.arange(len(x1)), np.clip(x1, _EDGE, 1 - _EDGE)
    below, above = bracket or (np.full(len(x1), np.nan), np.full(len(x1), np.nan))
    least, strikes = np.full(len(x1), np.inf), np.zeros(len(x1))
    for _ in range(_PASSES):
        at = bubbles(model, held, value[index], x1, U)
        state, height = at.found.state, at.ln_volatility
        distinct = np.log(state.given.sum(axis=0) / state.incipient.sum(axis=0)) > _DISTINCT
        below, above = np.where(height < 0, x1, below), np.where(height > 0, x1, above)
        step = np.clip(-height / at.by_x1(), -_LONGEST_STEP, _LONGEST_STEP)
        done = (abs(step) < _TOLERANCE * np.minimum(x1, 1 - x1)) & distinct
        result.x1[index[done]], result.U[:, index[done]] = (x1 + step)[done], at.found.U[:, done]
        following = np.clip(x1 + step, _EDGE, 1 - _EDGE)
        outside = (following - below) * (following - above) > 0
        following = np.where(outside, (below + above) / 2, following)
        strikes += ~(abs(height) < least) & np.isnan(below + above)
        least = np.fmin(least, abs(height))
        going = ~done & distinct & np.isfinite(following) & (following != x1) & (strikes < _STRIKES)
        if not going.any():
            break
        index, x1, below, above = (array[going] for array in (index, following, below, above))
        U, least, strikes = at.found.U[:, going], least[going], strikes[going]
    return result


def followed(model: Bound, T: Array, last: Azeotropes) -> Azeotropes:
    """A quick start for `nearest` at given T, from the azeotropes of a model that differs little."""
    liquid = np.log([last.x1, 1 - last.x1]) + last.U[1]
    ln_rho, _ = tie_lines.azeotrope(model, T, np.vstack([liquid, liquid + last.U[2:]]))
    x1 = share(ln_rho[0] - ln_rho[1])
    U = np.vstack([last.U[0], np.logaddexp(*ln_rho[:2]), ln_rho[2:] - ln_rho[:2]])
    is_near = abs(x1 - last.x1) < _LONGEST_STEP
    return Azeotropes(np.where(is_near, x1, last.x1), np.where(is_near, U, last.U))


def every(model: Bound, held: str, value: Array) -> tuple[Array, Azeotropes]:
    """All that a scan of the bubble curves finds, and the point that each belongs to."""
    point, x1 = np.repeat(np.arange(len(value)), len(_GRID)), np.tile(_GRID, len(value))
    height = bubbles(model, held, value[point], x1).ln_volatility
    for _ in range(_HALVINGS):
        cells = np.flatnonzero((np.isnan(height[1:]) != np.isnan(height[:-1])) & (point[1:] == point[:-1]))
        if not cells.size:
            break
        middle = (x1[cells] + x1[cells + 1]) / 2
        height = np.insert(height, cells + 1, bubbles(model, held, value[point[cells]], middle).ln_volatility)
        point, x1 = np.insert(point, cells + 1, point[cells]), np.insert(x1, cells + 1, middle)
    cells = np.flatnonzero((height[1:] * height[:-1] < 0) & (point[1:] == point[:-1]))
    if not cells.size:
        return cells, Azeotropes(np.empty(0), np.empty((4, 0)))
    left, right, rising = x1[cells], x1[cells + 1], height[cells] < 0
    start = left + (right - left) * height[cells] / (height[cells] - height[cells + 1])
    bracket = np.where(rising, left, right), np.where(rising, right, left)
    found = nearest(model, held, value[point[cells]], start, bracket=bracket)
    kept = np.isfinite(found.x1)
    return point[cells[kept]], Azeotropes(found.x1[kept], found.U[:, kept])


def search(model: Bound, held: str, value: Array, near: Array) -> tuple[Array, Array, Array]:
    """The status, the other of T and P, and x1. Of several stable ones, the nearest in x1 to `near`."""
    code = np.full(len(value), status.NO_SOLUTION, np.int8)
    other, x1 = np.full((2, len(value)), np.nan)
    point, found = every(model, held, value)
    if point.size:
        at = bubbles(model, held, value[point], found.x1, found.U, test=True).found
        # A test that fails may lead the solver on to some other boundary of that liquid.
        moved = ~(abs(at.U - found.U).max(axis=0) < 1e-4)
        tested = np.where(moved, status.UNSTABLE, at.code)
        order = np.lexsort((abs(found.x1 - near[point]), tested != status.OK, point))
        best = order[np.unique(point[order], return_index=True)[1]]
        code[point[best]], x1[point[best]] = tested[best], found.x1[best]
        other[point[best]] = (at.state.P if held == "T" else at.state.T)[best]
    return code, status.only_ok(other, code), status.only_ok(x1, code)
