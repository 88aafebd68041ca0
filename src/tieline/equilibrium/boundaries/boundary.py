"""Bubble and dew points with a verdict: on the right branch, not trivial, and stable."""

from dataclasses import dataclass

import numpy as np

from tieline.equilibrium import status, tracing
from tieline.equilibrium.boundaries import coexistence, pure, routes
from tieline.equilibrium.boundaries.coexistence import RESOLUTION, State
from tieline.equilibrium.phase.properties import DENSE, TRACE, describe
from tieline.equilibrium.stability import tangent_plane
from tieline.kernels import Array, Bound

# Newton's answer stands only if its vapour is lighter than this. A denser one could be a second liquid,
# or the third of four dew points, so a route has to confirm it.
_CLEAR_VAPOUR = {True: 0.2, False: 0.1}
# Once an isotherm has been followed from a pure component, a boundary elsewhere on it whose lighter phase is
# denser than this is between two compressed liquids.
_COMPRESSED = 0.5
_CROSSINGS = 6  # that one route may examine
# How good an answer is. A point's search ends at WANTED.
_NONE, _OUT_OF_RANGE, _UNSTABLE, _UNDECIDED, _UNCONFIRMED, _OTHER_BRANCH, _WANTED = range(7)
_CODES = np.array(
    [status.NO_SOLUTION, status.OUT_OF_RANGE, status.UNSTABLE, status.NOT_CONVERGED] + [status.OK] * 3,
    np.int8,
)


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
    near_critical: Array | None = None  # (ln T, ln rho, z) where a route ended at a critical point, else NaN

    def put(self, index: Array, U: Array, at: State) -> None:
        self.U[:, index], self.slope[index] = U, np.nan
        self.state.put(index, at)

    def discard(self, index: Array) -> None:
        self.U[:, index] = self.slope[index] = np.nan
        self.state.put(index, None)

    def gradient(self, direction: Array) -> Array:
        """The derivative of the unknown P or T along a direction."""
        foreseen = np.array_equal(self.model.along(direction).shared, self.model.shared)
        slope = status.only_ok(self.slope if foreseen else np.full(len(self.code), np.nan), self.code).copy()
        if (index := np.flatnonzero(np.isnan(slope) & (self.code == status.OK))).size:
            at = self.value[index], self.z[:, index], self.U[:, index]
            ln_T, ln_P, *_ = coexistence.slopes(self.model.along(direction), self.held, *at)
            slope[index] = ln_P * self.state.P[index] if self.held == "T" else ln_T * self.state.T[index]
        return slope

    def slopes(self, direction: Array | None = None, by: str = "parameters") -> coexistence.Slopes:
        model = self.model if direction is None else self.model.along(direction)
        return coexistence.slopes(model, self.held, self.value, self.z, self.U, by)


def _awakens(z: Array, incipient: Array) -> Array:
    """Whether the trace that stands for an absent component has grown to matter."""
    if z.min(initial=1) > TRACE:
        return np.zeros(z.shape[1], bool)
    return ((z <= TRACE) & ~(incipient < 1e-20 * incipient.sum(axis=0))).any(axis=0)


class _Search:
    """The best answer so far for each point of a batch of mixtures."""

    def __init__(self, result: Boundary, retrograde: Array, strict: bool, test: bool) -> None:
        self.result, self.retrograde, self.strict, self.test = result, retrograde, strict, test
        self.rank = np.zeros(len(result.value), np.int8)
        self.densest = np.full(len(result.value), np.inf)  # that a vapour may be
        self.open = np.ones(len(result.value), bool)
        self.lost, self.split = np.zeros((2, len(result.value)), bool)

    def judge(self, index: Array | slice, at: State, solved: Array, clear: float) -> Array:
        bubble = self.result.bubble
        vapour, liquid = (at.incipient_eta, at.given_eta) if bubble else (at.given_eta, at.incipient_eta)
        on_branch = (at.normal > 0) != self.retrograde[index]
        valid = solved & (vapour < np.minimum(liquid, self.densest[index])) & (at.P > 0)
        rank = np.where(on_branch, _WANTED, _OTHER_BRANCH).astype(np.int8)
        if (doubtful := (vapour > clear) | (liquid < DENSE) & (clear < np.inf)).any():
            rank[doubtful] = _UNCONFIRMED
            valid &= ~doubtful | ((vapour < DENSE) & on_branch & (at.locally_stable > 0))
        rank[at.locally_stable == 0] = _UNSTABLE
        rank[at.in_range == 0] = _OUT_OF_RANGE
        valid &= ~_awakens(self.result.z[:, index], at.incipient)
        rank *= valid & on_branch if self.strict else valid
        tested = rank > _UNDECIDED
        if self.test and self.result.model.n > 1 and tested.any():
            code = np.zeros(len(rank), np.int8)
            plane = (at if tested.all() else at.take(tested)).plane()
            code[tested] = tangent_plane.codes(self.result.model, plane)
            rank[code == status.UNSTABLE], rank[code == status.NOT_CONVERGED] = _UNSTABLE, _UNDECIDED
        return rank

    def offer(self, index: Array, U: Array, solved: Array, clear: float) -> None:
        result = self.result
        at = coexistence.state(result.model, result.held, result.value[index], result.z[:, index], U)
        rank = self.judge(index, at, solved, clear)
        better = rank > self.rank[index]
        self.rank[index[better]] = rank[better]
        result.put(index[better], U[:, better], at.take(better))
        self.close(index, at, rank)

    def close(self, index: Array | slice, at: State, rank: Array) -> None:
        done = (rank == _WANTED) | ((rank == _UNSTABLE) & (not self.test))
        if self.result.bubble and self.result.held == "T" and not self.strict:
            # A liquid has one bubble pressure under a true vapour, so an unstable one settles the matter.
            done |= (rank > _NONE) & (rank <= _UNSTABLE) & (at.incipient_eta < 0.1)
        self.open[index] &= ~done

    def follow(self, index: Array, departure: routes.Departure) -> Array:
        """Examine every crossing of a route. Returns, for the whole batch, whether the route was lost."""
        result, route, at = self.result, departure.route, departure.start
        lost = np.zeros(len(self.open), bool)
        lost[index[departure.failed]] = True
        index = index[departure.points]
        for _ in range(_CROSSINGS):
            at = routes.run(result.model, route, at)
            crossed, ending = at.event == tracing.CROSSED, at.ending
            ending[stalled := routes.stalled_at_critical(at)] = routes.CRITICAL
            if crossed.any():
                points, start = index[crossed], tracing.crossing(result.model, at.take(crossed))[:-1]
                U, solved = coexistence.newton(
                    result.model, result.held, result.value[points], result.z[:, points], start
                )
                # Too near a critical point for Newton's method, the interpolation is the answer.
                interpolated = np.linalg.norm(start[2:], axis=0) < RESOLUTION
                U[:, interpolated], solved[interpolated] = start[:, interpolated], True
                self.lost[points[~solved]] = True
                self.offer(points, U, solved, np.inf)
            if not self.open[index].any():
                break
            self._note_critical(index, route, at, ending == routes.CRITICAL)
            self.split[index[ending == routes.SPLIT]] |= not route.held[2].any()
            lost[index[(at.event == tracing.LOST) & ~stalled]] = True
            going = crossed & (ending == 0) & self.open[index]
            if not going.any():
                break
            index, route, at = index[going], route.take(going), at.take(going)
        return lost

    def _note_critical(self, index: Array, route: routes.Route, at: tracing.Position, ended: Array) -> None:
        if (ended := ended & (route.held[2] == 0)).any():
            if self.result.near_critical is None:
                self.result.near_critical = np.full(self.result.U.shape, np.nan)
            V = (at.U[:, ended] + at.last_U[:, ended]) / 2
            found, points = np.vstack([V[:2], route.take(ended).composition(V)]), index[ended]
            gaps = (
                abs(c[2:] - self.result.z[:, points]).sum(axis=0)
                for c in (found, self.result.near_critical[:, points])
            )
            nearer = ~(next(gaps) >= next(gaps))
            self.result.near_critical[:, points[nearer]] = found[:, nearer]

    def by_continuation(self) -> None:
        result = self.result
        model, held = result.model, result.held
        routed = np.zeros(len(self.open), bool)
        for origin in routes.origins(model, held, result.value[self.open]):
            if (index := np.flatnonzero(self.open)).size:
                departure = routes.from_pure(
                    model, result.bubble, held, result.value[index], result.z[:, index], origin
                )
                routed[index[departure.points]] = True
                self.lost[self.follow(index, departure)] = True
        # Two-phase regions that touch no pure component are reached along the envelope of the composition.
        unseen = ~routed
        self.densest[routed & (held == "T")] = _COMPRESSED
        for from_bubble in (False, True):
            if (index := np.flatnonzero(self.open)).size:
                departure = routes.along_envelope(
                    model, from_bubble, held, result.value[index], result.z[:, index]
                )
                unseen &= self.follow(index, departure)
        self.lost |= unseen

    def codes(self) -> Array:
        result, code = self.result, _CODES[self.rank]
        if (none := self.rank == _NONE).any():
            result.discard(none)
            code[none & self.split & result.bubble] = status.UNSTABLE
            code[none & self.lost] = status.NOT_CONVERGED
            if result.held == "T":
                unit = describe(result.model, "eta", result.value, result.z)
                outside = describe(result.model, "in_range", result.value, 0.6 * result.z / unit) == 0
                code[none & outside] = status.OUT_OF_RANGE
        return code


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

    The normal branch is returned where it exists, and the retrograde one where it is the only one or is
    asked for: strictly by `retrograde`, or for some points by `prefer`. `start` is the U of a nearby
    solution. Without `test`, only local stability is checked, and an unstable solution ends the search.
    Naming the `direction` of a gradient that will be asked for only saves time.
    """
    z = np.maximum(z, TRACE)
    with np.errstate(all="ignore"):
        model = model if direction is None else model.along(direction)
        first = coexistence.estimate(model, bubble, held, value, z) if start is None else start
        U, solved, travelled, slope, at = coexistence.settle(
            model, held, value, z, first, direction is not None
        )
        if start is not None:
            solved &= travelled < 0.5  # one far from its start may be on another branch, and is sought afresh
        result = Boundary(model, bubble, held, value, z, U, at, np.zeros(len(value), np.int8), slope)
        search = _Search(
            result, np.full(len(value), retrograde) if prefer is None else prefer, retrograde, test
        )
        search.rank = search.judge(
            slice(None), result.state, solved, _CLEAR_VAPOUR[bubble] if start is None else np.inf
        )
        if (search.rank == _WANTED).all():
            return result
        search.close(slice(None), result.state, search.rank)
        if start is not None and (index := np.flatnonzero(search.open)).size:
            fresh = coexistence.from_ideal_gas(model, bubble, held, value[index], z[:, index])
            search.offer(index, *fresh, _CLEAR_VAPOUR[bubble])
        is_pure = (search.rank != _WANTED) & ((z > TRACE).sum(axis=0) == 1)
        search.open &= ~is_pure
        if search.open.any():
            search.by_continuation()
        result.code = search.codes()
        if is_pure.any():
            U, code = pure.saturation(model, held, value[is_pure], z[:, is_pure].argmax(axis=0))
            code[(code == status.OK) & retrograde] = status.NO_SOLUTION
            awake = _awakens(z[:, is_pure], z[:, is_pure] * np.exp(U[1] + abs(U[2:])))
            code[(code == status.OK) & awake] = status.NOT_CONVERGED
            U = U if bubble else pure.swap_phases(U, z[:, is_pure])
            U, result.code[is_pure] = np.where(code == status.OK, U, np.nan), code
            result.put(is_pure, U, coexistence.state(model, held, value[is_pure], z[:, is_pure], U))
        return result
