"""The search for bubble and dew points: the solutions that each method offers, and how good each is."""

from typing import NamedTuple

import numpy as np

from tieline.equilibrium import status, tracing
from tieline.equilibrium.boundaries import coexistence, routes, scan
from tieline.equilibrium.boundaries.coexistence import State
from tieline.equilibrium.boundaries.pair import CLEAR_VAPOUR, DISTINCT, RESOLUTION, distance
from tieline.equilibrium.phase.properties import DENSE, TRACE
from tieline.equilibrium.stability import tangent_plane
from tieline.kernels import Array, Bound
from tieline.models.routines import has_two_wells

# How good a solution is.
NONE, OUT_OF_RANGE, UNSTABLE, UNDECIDED, OTHER_BRANCH, WANTED = range(6)
# Once an isotherm has been followed from a pure component, a boundary elsewhere on it whose lighter phase is
# denser than this is between two compressed liquids.
COMPRESSED = 0.5
_THIN = 0.1  # a liquid has only one bubble pressure under a vapour of lower packing
_CROSSINGS = 6  # that one route may examine


class Offers(NamedTuple):
    """Solutions, of which a point may have any number."""

    point: Array
    U: Array
    rank: Array
    settled: Array  # whether it is known to be the point's answer
    continued: Array  # whether a route led to it from a boundary with a true vapour

    def take(self, index: Array) -> "Offers":
        return Offers(*(field[..., index] for field in self))


def awakens(z: Array, incipient: Array) -> Array:
    """Whether the trace that stands for an absent component has grown to matter."""
    if z.min(initial=1) > TRACE:
        return np.zeros(z.shape[1], bool)
    return ((z <= TRACE) & ~(incipient < 1e-20 * incipient.sum(axis=0))).any(axis=0)


class Search:
    """`retrograde` says which branch each point wants. Without `test`, only local stability is checked."""

    def __init__(
        self, model: Bound, bubble: bool, held: str, value: Array, z: Array, retrograde: Array, test: bool
    ) -> None:
        self.model, self.bubble, self.held, self.value, self.z = model, bubble, held, value, z
        self.retrograde, self.test = retrograde, test
        self.exhaustive = False  # no solution settles a point
        self.offers: list[Offers] = []
        self.open = np.ones(len(value), bool)  # a point stays open until an answer is known to be the first
        # Whether a route was lost, whether its vapour turned liquid, and whether more routes are in vain.
        self.lost, self.split, self.routed_out = np.zeros((3, len(value)), bool)
        self.near_critical: Array | None = None  # (ln T, ln rho, z) where a route ended at a critical point

    def state(self, index: Array, U: Array) -> State:
        return coexistence.state(self.model, self.held, self.value[index], self.z[:, index], U)

    def packings(self, at: State) -> tuple[Array, Array]:
        """Of the phases that should be the vapour and the liquid."""
        return (at.incipient_eta, at.given_eta) if self.bubble else (at.given_eta, at.incipient_eta)

    def judge(self, index: Array | slice, at: State, solved: Array, test: bool) -> Array:
        vapour, liquid = self.packings(at)
        on_branch = (at.normal > 0) != self.retrograde[index]
        rank = np.where(on_branch, np.int8(WANTED), np.int8(OTHER_BRANCH))
        rank[at.locally_stable == 0] = UNSTABLE
        rank[at.in_range == 0] = OUT_OF_RANGE
        rank *= solved & (vapour < liquid) & (at.P > 0) & ~awakens(self.z[:, index], at.incipient)
        tested = rank > UNDECIDED
        if test and self.model.n > 1 and tested.any():
            code = np.zeros(len(rank), np.int8)
            code[tested] = tangent_plane.codes(self.model, (at if tested.all() else at.take(tested)).plane())
            rank[code == status.UNSTABLE], rank[code == status.NOT_CONVERGED] = UNSTABLE, UNDECIDED
        return rank

    def settles(self, index: Array | slice, at: State, rank: Array) -> Array:
        """Whether a solution with a trustworthy vapour is the answer, with no need to look for others."""
        if self.exhaustive:
            return np.zeros(len(rank), bool)
        if self.bubble and not self.test:
            return (rank == WANTED) | (rank == UNSTABLE)
        first = (at.foremost > 0) & ~self.retrograde[index]
        if self.bubble and has_two_wells(self.model.routines):  # such a liquid has no other bubble point
            return first & (rank > NONE)
        if not self.bubble or self.held == "P":
            first &= self.packings(at)[0] < CLEAR_VAPOUR[self.bubble]
        return first & (rank == WANTED if self.test else rank >= UNSTABLE)

    def judge_newton(self, index: Array | slice, at: State, solved: Array, warm: bool) -> tuple[Array, Array]:
        """The rank of Newton's answers, and whether each settles its point."""
        vapour, liquid = self.packings(at)
        if warm and not self.test:  # a fit stays on the branch that it was given
            rank = self.judge(index, at, solved, False)
            return rank, (rank == WANTED) | (rank == UNSTABLE)
        clear = (vapour < CLEAR_VAPOUR[self.bubble]) & (liquid > DENSE)
        # A denser vapour may be a second liquid, and so does not show a state to be unstable.
        dense = (vapour < COMPRESSED) if warm else (vapour < DENSE) & (liquid > vapour + DISTINCT)
        rank = self.judge(index, at, solved & (clear | dense & (self.bubble and self.held == "T")), self.test)
        rank *= clear | (rank == WANTED)
        return rank, self.settles(index, at, rank)

    def record(self, index: Array, U: Array, at: State, rank: Array, settled: Array, continued: bool) -> None:
        if self.bubble and self.held == "T" and not self.exhaustive:
            thin = (rank > NONE) & (rank <= UNSTABLE) & (at.incipient_eta < _THIN) & ~self.retrograde[index]
            self.routed_out[index[thin]] = True
        self.offers.append(Offers(index, U, rank, settled, np.full(len(index), continued)).take(rank > NONE))
        self.open[index[settled]] = False

    def from_ideal_gas(self, index: Array) -> None:
        value, z = self.value[index], self.z[:, index]
        start = coexistence.estimate(self.model, self.bubble, self.held, value, z)
        U, solved, *_, at = coexistence.settle(self.model, self.held, value, z, start)
        self.record(index, U, at, *self.judge_newton(index, at, solved, False), False)

    def _cross(self, index: Array, start: Array, densest: Array) -> None:
        U, solved = coexistence.newton(self.model, self.held, self.value[index], self.z[:, index], start)
        # Too near a critical point for Newton's method, the interpolation is the answer.
        interpolated = distance(self.z[:, index], start) < RESOLUTION
        U[:, interpolated], solved[interpolated] = start[:, interpolated], True
        self.lost[index[~solved]] = True
        at = self.state(index, U)
        rank = self.judge(index, at, solved & (self.packings(at)[0] < densest[index]), self.test)
        self.record(index, U, at, rank, self.settles(index, at, rank), True)

    def _follow(self, index: Array, departure: routes.Departure, densest: Array) -> Array:
        """Examine every crossing of a route. Returns, for the whole batch, whether the route was lost."""
        route, at = departure.route, departure.start
        lost = np.zeros(len(self.open), bool)
        lost[index[departure.failed]] = True
        index = index[departure.points]
        for _ in range(_CROSSINGS):
            at = routes.run(self.model, route, at)
            crossed, ending = at.event == tracing.CROSSED, at.ending
            ending[stalled := routes.stalled_at_critical(route, at)] = routes.CRITICAL
            if crossed.any():
                self._cross(index[crossed], tracing.crossing(self.model, at.take(crossed))[:-1], densest)
            if not self.open[index].any():
                break
            self._note_critical(index, route, at, ending == routes.CRITICAL)
            self.split[index[ending == routes.SPLIT]] |= not route.held[2].any()
            lost[index[(at.event == tracing.LOST) & ~stalled]] = True
            going = crossed & (ending == 0) & self.open[index] & ~self.routed_out[index]
            if not going.any():
                break
            index, route, at = index[going], route.take(going), at.take(going)
        return lost

    def _note_critical(self, index: Array, route: routes.Route, at: tracing.Position, ended: Array) -> None:
        if (ended := ended & (route.held[2] == 0)).any():
            if self.near_critical is None:
                self.near_critical = np.full((self.model.n + 2, len(self.open)), np.nan)
            V = (at.U[:, ended] + at.last_U[:, ended]) / 2
            found, points = np.vstack([V[:2], route.take(ended).composition(V)]), index[ended]
            gap = abs(found[2:] - self.z[:, points]).sum(axis=0)
            nearer = ~(gap >= abs(self.near_critical[2:, points] - self.z[:, points]).sum(axis=0))
            self.near_critical[:, points[nearer]] = found[:, nearer]

    def by_continuation(self) -> None:
        model, held, value, z = self.model, self.held, self.value, self.z
        routed, densest = np.zeros(len(value), bool), np.full(len(value), np.inf)
        for origin in routes.origins(model, held, value[self.open]):
            if (index := np.flatnonzero(self.open & ~self.routed_out)).size:
                departure = routes.from_pure(model, self.bubble, held, value[index], z[:, index], origin)
                routed[index[departure.points]] = True
                self.lost[self._follow(index, departure, densest)] = True
        if has_two_wells(model.routines):
            self.lost |= ~routed
            return
        # Two-phase regions that touch no pure component are reached along the envelope of the composition.
        unseen = ~routed
        densest[routed & (held == "T")] = COMPRESSED
        for from_bubble in (False, True):
            if (index := np.flatnonzero(self.open & ~self.routed_out)).size:
                departure = routes.along_envelope(model, from_bubble, held, value[index], z[:, index])
                unseen &= self._follow(index, departure, densest)
        self.lost |= unseen

    def by_scan(self, index: Array) -> None:
        """What it finds, or does not, outweighs a lost route."""
        solved, unsolved = scan.scan(self.model, self.held, self.value[index], self.z[:, index])
        self.lost[index] = False
        for (point, U), doubtful in ((solved, False), (unsolved, True)):
            point = index[point]
            rank = self.judge(point, self.state(point, U), np.ones(len(point), bool), False)
            rank[doubtful & (rank > NONE)] = UNDECIDED
            self.offers.append(Offers(point, U, rank, *np.zeros((2, len(point)), bool)).take(rank > NONE))

    def complete(self) -> None:
        """Try the slower methods on the points that are still open."""
        if self.open.any():
            self.by_continuation()
        # A fit meets liquids past the critical composition at every step, and cannot afford to scan them.
        unsure = self.open & (self.lost | self.test | (not self.bubble))
        if unsure.any() and not (self.bubble and has_two_wells(self.model.routines)):
            self.by_scan(np.flatnonzero(unsure))

    def all_offers(self) -> Offers:
        return Offers(*(np.concatenate(fields, axis=-1) for fields in zip(*self.offers, strict=True)))
