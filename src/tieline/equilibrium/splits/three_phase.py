"""A binary's two liquids with their vapour, at given T or P.

The phases are in that order, with the liquid that is poorer in component 1 first.
"""

from itertools import combinations

import numpy as np

from tieline.equilibrium import status
from tieline.equilibrium.boundaries import pure
from tieline.equilibrium.diagrams import multiphase, network, sampling
from tieline.equilibrium.splits import pairs
from tieline.equilibrium.splits.bubbles import bubbles
from tieline.equilibrium.splits.newton import Conditions, Split, State
from tieline.equilibrium.splits.scan import Line
from tieline.kernels import Array, Bound
from tieline.models.routines import has_two_wells

_TRIAL_TEMPERATURES = 0.6, 0.45, 0.8  # of the lowest critical one, at which to look for liquids to boil
_TRIAL_LIQUIDS = 0.03, 0.25, 0.5, 0.75, 0.97  # x1 whose boiling points serve instead, with no critical point


def conditions(held: str) -> Conditions:
    return Conditions((True, True, False), held)


def retry(model: Bound, split: Split, index: Array, start: State) -> None:
    split.retry(model, index, start)
    split.order(np.array([[1.0], [-1.0]]))


def boil(model: Bound, split: Split, value: Array, index: Array, liquids: Array) -> None:
    """Try these points again, from two liquids' compositions and the bubble point of either."""
    held = split.conditions.held
    for liquid in (1, 0):
        usable = ~split.found[index] & np.isfinite(liquids.sum(axis=(0, 1)))
        if usable.any():
            points, x = index[usable], liquids[..., usable]
            at = bubbles(model, held, value[points], x[liquid, 0])
            start = State(at.found.state.T, at.found.state.P, np.concatenate([x, at.y[None]]))
            retry(model, split, points, start)


def _from_liquids(model: Bound, held: str, value: Array, T: Array, P: Array) -> State:
    liquids = pairs.search(model, Line.of_binary(T, P, True), pairs.LIQUIDS, [])[0]
    split = Split.unsolved(conditions(held), 2, len(T))
    boil(model, split, value, np.arange(len(T)), liquids.state.x)
    return split.state


def _narrowed(M: Array, part: Array) -> Array:
    """Between a traced line's last point and its end point, two phases close as the root of `part`."""
    phases = np.repeat(M[1:].reshape(3, 2, 1), len(part), axis=2)
    a, b = min(
        combinations(range(3), 2), key=lambda pair: abs(np.subtract(*M[1:].reshape(3, 2)[list(pair)])).max()
    )
    middle = (phases[a] + phases[b]) / 2
    phases[[a, b]] = middle + (phases[[a, b]] - middle) * np.sqrt(part)
    return np.vstack([np.full(len(part), M[0]), *phases])


def _from_traced_lines(model: Bound, held: str, value: Array) -> tuple[Array, State]:
    """Starts wherever a line of the phase diagram passes a value, and the point that each belongs to."""
    nothing = np.empty(0, int), State(np.empty(0), np.empty(0), np.empty((3, 2, 0)))
    if has_two_wells(model.routines):
        return nothing
    limits = sampling.Limits.of(model)
    if held == "T" and value.min() < limits.T_min:
        limits = limits._replace(T_min=0.98 * float(value.min()))
    points, crossings = [np.empty(0, int)], [np.empty((7, 0))]
    for line in network.explore(model, limits).three_phase:
        if (M := line.path.U).size:
            along = M[0] if held == "T" else np.log(multiphase.pressure(model, M))
            point, crossing = sampling.crossings(along, np.log(value), M)
            points.append(point)
            crossings.append(crossing)
            for end, k in ((line.start, 0), (line.end, -1)):
                if end:
                    ln_end = np.log(end.T if held == "T" else end.P)
                    part = (np.log(value) - ln_end) / (along[k] - ln_end)
                    points.append(np.flatnonzero((part > 0) & (part <= 1)))
                    crossings.append(_narrowed(M[:, k], part[points[-1]]))
    point, M = np.concatenate(points), np.hstack(crossings)
    if not point.size:
        return nothing
    # In densities, Newton's method holds up to the end points, where a phase's root is about to vanish.
    polished, converged = multiphase.three_phases(model, held, value[point], M)
    M = np.where(converged, polished, M)
    rho = multiphase.phases(model, M)[::-1]
    T, P = (value[point], multiphase.pressure(model, M)) if held == "T" else (np.exp(M[0]), value[point])
    return point, State(T, P, rho / rho.sum(axis=1, keepdims=True))


def _trial_temperatures(model: Bound, P: Array) -> Array:
    """A row for each trial."""
    if has_two_wells(model.routines):
        return np.array([bubbles(model, "P", P, np.full(len(P), x1)).found.state.T for x1 in _TRIAL_LIQUIDS])
    return np.outer(_TRIAL_TEMPERATURES, np.full(len(P), pure.scales(model)[0]))


def search(model: Bound, held: str, value: Array, near: Array) -> tuple[Array, State]:
    """The status and the state. Of several stable ones, the nearest to `near` in the other of T and P.

    One search follows the lines of the phase diagram. Another, which needs no critical point, boils the two
    liquids that a scan of the Gibbs energy finds.
    """
    count, compressed = len(value), np.full(len(value), pure.scales(model)[1])
    point, start = _from_traced_lines(model, held, value)
    points, starts = [point], [start]
    for T in [value] if held == "T" else _trial_temperatures(model, value):
        points.append(np.arange(count))
        starts.append(_from_liquids(model, held, value, T, compressed))
    point = np.concatenate(points)
    split = Split.unsolved(conditions(held), 2, len(point))
    every = State(*(np.concatenate(fields, axis=-1) for fields in zip(*starts, strict=True)))
    retry(model, split, np.arange(len(point)), every)
    tested = split.code(model)
    tested[: len(points[0])][~split.found[: len(points[0])]] = status.NOT_CONVERGED
    other = split.state.P if held == "T" else split.state.T
    miss = np.where(np.isnan(near[point]), other, abs(np.log(other / near[point])))
    order = np.lexsort((miss, tested == status.NO_SOLUTION, tested != status.OK, point))
    best = order[np.unique(point[order], return_index=True)[1]]
    return tested[best], State(*(status.only_ok(field[..., best], tested[best]) for field in split.state))
