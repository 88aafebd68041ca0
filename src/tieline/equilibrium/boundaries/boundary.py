"""Bubble and dew points with a verdict: the first that a person would meet, not trivial, and stable."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tieline.equilibrium import status
from tieline.equilibrium.boundaries import coexistence, pure, scan, search
from tieline.equilibrium.boundaries.coexistence import State
from tieline.equilibrium.boundaries.search import Offers, Search
from tieline.equilibrium.phase.properties import TRACE, describe
from tieline.equilibrium.phase.pseudocritical import is_liquid
from tieline.equilibrium.stability import tangent_plane
from tieline.kernels import Array, Bound
from tieline.models.routines import has_two_wells

# The status of each of the search's ranks.
_CODES = np.array(
    [status.NO_SOLUTION, status.OUT_OF_RANGE, status.UNSTABLE, status.NOT_CONVERGED, status.OK, status.OK],
    np.int8,
)
_EXTREME = 2e8  # Pa. Above it, a fluid that is packed like a liquid counts as one, however hot.
_FAR = 0.5  # a solution this far from its warm start may be on another branch, and is sought afresh


@dataclass
class Boundary:
    """Solutions of a batch. An `unstable` point keeps its metastable solution where it has one."""

    model: Bound
    bubble: bool
    held: str
    value: Array
    z: Array
    U: Array  # NaN where there is no solution
    state: State
    code: Array
    slope: Array  # as `coexistence.Settled` has it
    direction: Array | None = None  # of that slope
    near_critical: Array | None = None  # (ln T, ln rho, z) where a route ended at a critical point, else NaN

    def put(self, index: Array, U: Array, at: State) -> None:
        self.U[:, index], self.slope[index] = U, np.nan
        self.state.put(index, at)

    def discard(self, index: Array) -> None:
        self.U[:, index] = self.slope[index] = np.nan
        self.state.put(index, None)

    def gradient(self, direction: Array) -> Array:
        """The derivative of the unknown P or T along a direction."""
        foreseen = self.slope.copy() if direction is self.direction else np.full(len(self.code), np.nan)
        slope = status.only_ok(foreseen, self.code)
        if (index := np.flatnonzero(np.isnan(slope) & (self.code == status.OK))).size:
            at = self.value[index], self.z[:, index], self.U[:, index]
            ln_T, ln_P, *_ = coexistence.slopes(self.model.along(direction), self.held, *at)
            slope[index] = ln_P * self.state.P[index] if self.held == "T" else ln_T * self.state.T[index]
        return slope

    def slopes(self, direction: Array | None = None, by: str = "parameters") -> coexistence.Slopes:
        model = self.model if direction is None else self.model.along(direction)
        return coexistence.slopes(model, self.held, self.value, self.z, self.U, by)


class _Examined(NamedTuple):
    offers: Offers
    state: State
    order: Array  # rises on compressing or cooling a gas, and on expanding or heating a liquid
    two_liquids: Array


def _examine(found: Search) -> _Examined:
    offers = found.all_offers()
    at = found.state(offers.point, offers.U)
    order = np.log(at.P if found.held == "T" else at.T) * (-1 if found.bubble == (found.held == "T") else 1)
    two_liquids = np.zeros(len(order), bool)
    if (index := np.flatnonzero(~offers.settled & (offers.rank >= search.UNDECIDED))).size:
        vapour = at.incipient if found.bubble else at.given
        two_liquids[index] = is_liquid(found.model, at.T[index], vapour[:, index])
        two_liquids[index] |= ((found.packings(at)[0] > search.COMPRESSED) & (at.P > _EXTREME))[index]
    return _Examined(offers, at, order, two_liquids)


def _choose(result: Boundary, found: Search, points: Array, strict: bool) -> None:
    """Give these points their best offers, or else the reason why they have none."""
    offers, at, order, two_liquids = _examine(found)
    on_branch = (at.normal > 0) != found.retrograde[offers.point]
    usable = np.flatnonzero((~two_liquids | offers.continued) & (on_branch | (not strict)))
    # A boundary that could not be decided still stands in the way of any that comes after it.
    stable_rank = np.where(on_branch, search.WANTED, search.OTHER_BRANCH)
    rank = np.where(offers.rank == search.UNDECIDED, stable_rank, offers.rank)
    unreal = two_liquids.copy()
    if found.held == "P":
        unreal |= scan.freezing(found.model, found.z[:, offers.point]) > at.T
    priorities = (offers.point, ~offers.settled, -rank, unreal, order)
    usable = usable[np.lexsort([key[usable] for key in reversed(priorities)])]
    chosen, first = np.unique(offers.point[usable], return_index=True)
    best = usable[first]
    result.put(chosen, offers.U[:, best], at.take(best))
    result.code[chosen] = _CODES[offers.rank[best]]
    if found.test and not found.bubble and has_two_wells(found.model.routines):
        # Such a vapour is stable up to its true dew point, so that one lies beyond the range.
        result.code[chosen[offers.rank[best] == search.UNSTABLE]] = status.OUT_OF_RANGE
    if len(chosen) < len(points):
        none = np.setdiff1d(points, chosen, assume_unique=True)
        result.discard(none)
        result.code[none] = _absence(found, none)


def _absence(found: Search, index: Array) -> Array:
    code = np.where(found.split[index] & found.bubble, status.UNSTABLE, status.NO_SOLUTION)
    code[found.lost[index]] = status.NOT_CONVERGED
    if found.held == "T":
        T, z = found.value[index], found.z[:, index]
        liquid = 0.6 * z / describe(found.model, "eta", T, z)
        code[describe(found.model, "in_range", T, liquid) == 0] = status.OUT_OF_RANGE
    return code


def _saturate(result: Boundary, index: Array, retrograde: bool) -> None:
    """Solve the points that are of one component alone."""
    model, held, value, z = result.model, result.held, result.value[index], result.z[:, index]
    U, code = pure.saturation(model, held, value, z.argmax(axis=0))
    code[(code == status.OK) & retrograde] = status.NO_SOLUTION
    code[(code == status.OK) & search.awakens(z, z * np.exp(U[1] + abs(U[2:])))] = status.NOT_CONVERGED
    U = np.where(code == status.OK, U if result.bubble else pure.swap_phases(U, z), np.nan)
    result.put(index, U, coexistence.state(model, held, value, z, U))
    result.code[index] = code


def _is_mixed(z: Array) -> Array:
    return (z > TRACE).sum(axis=0) > 1


def solve(
    model: Bound,
    bubble: bool,
    held: str,
    value: Array,
    z: Array,
    start: Array | None = None,
    retrograde: bool = False,
    test: bool = True,
    prefer: Array | None = None,
    direction: Array | None = None,
) -> Boundary:
    """The bubble or dew points of compositions z, with `held` (T or P) at its values.

    The first normal solution is returned, or the first retrograde one where there is no other or it is asked
    for: strictly by `retrograde`, or for some points by `prefer`. `start` is the U of a nearby solution.
    Without `test`, a metastable solution serves, and a point keeps to the branch of its start. Naming the
    `direction` of a gradient that will be asked for only saves time.
    """
    z, warm = np.maximum(z, TRACE), start is not None
    with np.errstate(all="ignore"):
        first = coexistence.estimate(model, bubble, held, value, z) if start is None else start
        U, solved, plain, travelled, slope, at = coexistence.settle(model, held, value, z, first, direction)
        if warm:
            solved &= travelled < _FAR
        code = np.zeros(len(value), np.int8)
        result = Boundary(model, bubble, held, value, z, U, at, code, slope, direction)
        usual = not retrograde and (prefer is None or not prefer.any())
        all_plain = usual and (solved & (plain == coexistence.PLAIN[bubble])).all()
        if all_plain and not (test and model.n > 1 and tangent_plane.codes(model, at.plane()).any()):
            return result
        wanted = np.full(len(value), retrograde) if prefer is None else prefer
        found = Search(model, bubble, held, value, z, wanted, test)
        rank, settled = found.judge_newton(slice(None), at, solved, warm)
        result.code = _CODES.take(rank)
        if settled.all():
            return result
        mixed = _is_mixed(z)
        if (index := np.flatnonzero(~mixed & (rank != search.WANTED))).size:
            _saturate(result, index, retrograde)
        found.open = mixed & ~settled
        if (index := np.flatnonzero(found.open)).size:
            found.record(index, U[:, index], at.take(index), rank[index], settled[index], False)
            if warm:
                found.from_ideal_gas(index)
            found.complete()
            _choose(result, found, index, retrograde)
            result.near_critical = found.near_critical
        return result


class Listing(NamedTuple):
    """A row for each solution, in the order in which they are met. A point with none has one row too."""

    point: Array
    rows: Boundary
    two_liquids: Array  # whether it is a boundary that `solve` would never return


def _distinct(examined: _Examined) -> Array:
    """The offers that are or may be stable, by point and order, and each once."""
    offers, order = examined.offers, examined.order
    index = np.flatnonzero(offers.rank >= search.UNDECIDED)
    index = index[np.lexsort((order[index], offers.point[index]))]
    # One that is interpolated across a critical point is known only so well.
    group = np.cumsum(
        ~scan.repeats(offers.point[index], offers.U[:, index], examined.state.normal[index], 1e-4)
    )
    best = np.lexsort((-offers.rank[index], ~offers.continued[index], group))
    return index[best[np.unique(group[best], return_index=True)[1]]]


def every(model: Bound, bubble: bool, held: str, value: Array, z: Array) -> Listing:
    """All the stable solutions that `solve` chooses among, and those between two liquids."""
    z = np.maximum(z, TRACE)
    with np.errstate(all="ignore"):
        found = Search(model, bubble, held, value, z, np.zeros(len(value), bool), True)
        found.exhaustive, found.open = True, _is_mixed(z)
        found.from_ideal_gas(np.flatnonzero(found.open))
        found.complete()
        examined = _examine(found)
        index = _distinct(examined)
        offers = examined.offers.take(index)
        rest = np.setdiff1d(np.arange(len(value)), offers.point)
        usual = solve(model, bubble, held, value[rest], z[:, rest])
        order = np.argsort(np.concatenate([offers.point, rest]), kind="stable")
        point, U, code, two_liquids = (
            np.concatenate(parts, axis=-1)[..., order]
            for parts in (
                (offers.point, rest),
                (offers.U, usual.U),
                (_CODES[offers.rank], usual.code),
                (examined.two_liquids[index] & ~offers.continued, np.zeros(len(rest), bool)),
            )
        )
        state, slope = found.state(point, U), np.full(len(point), np.nan)
        rows = Boundary(model, bubble, held, value[point], z[:, point], U, state, code, slope)
        return Listing(point, rows, two_liquids)
