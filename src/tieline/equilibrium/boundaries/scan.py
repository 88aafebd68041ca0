"""Every phase boundary of a composition along an isotherm or isobar, from a scan of its stability.

It owes nothing to the continuation in `routes`. Each node of a grid gets the tangent-plane test, and Newton's
method starts from every rival phase that the test meets. Stable and unstable stretches must then alternate at
the boundaries found, and the grid is refined wherever they do not.
"""

from typing import NamedTuple

import numpy as np

from tieline.equilibrium import status
from tieline.equilibrium.boundaries import coexistence
from tieline.equilibrium.boundaries.pair import distance
from tieline.equilibrium.phase import density
from tieline.equilibrium.phase.properties import TRACE, describe, temperature_scale
from tieline.equilibrium.stability import tangent_plane
from tieline.kernels import Array, Bound, Expr, Tape, kernel
from tieline.models.base import R

P_MAX = 2e9
# Below this share of its critical temperature nearly every real liquid is frozen.
_FROZEN = 0.25
# Little happens to a mixture between two low pressures, so the grid is coarse there.
_PRESSURES = np.concatenate(
    [np.geomspace(1e-28, 1, 5), np.geomspace(1e2, 3e4, 4), np.geomspace(1e5, P_MAX, 30)]
)
_TEMPERATURES = 48
_PARTS, _LEVELS = 6, 9  # into which an interval is cut, and how often
# Between stable nodes whose packings differ by more than this, a narrow two-phase region may hide.
_LEAP = 0.08
_FINEST = 1e-7  # interval, in ln T or ln P
_ALIKE = 0.15  # a rival this near in ln K is met at a critical point, where Newton's method has no hold
_CHUNK = 128  # compositions at a time, for the sake of memory


class Crossings(NamedTuple):
    point: Array  # the index of the composition
    U: Array

    def take(self, index: Array) -> "Crossings":
        return Crossings(self.point[index], self.U[:, index])


class Scan(NamedTuple):
    solved: Crossings  # stable, whether of dew or of bubble type
    unsolved: Crossings  # where stability changes but Newton's method fails: the nearest unstable state


class _Marks(NamedTuple):
    """Nodes, and boundaries, which are stable on one side only."""

    point: Array
    place: Array  # ln T or ln P
    stable_below: Array
    stable_above: Array
    eta: Array
    U: Array  # the state and its rival; NaN if it has none

    def take(self, index: Array | slice) -> "_Marks":
        return _Marks(*(field[..., index] for field in self))

    def joined(self, other: "_Marks") -> "_Marks":
        both = _Marks(*(np.concatenate(pair, axis=-1) for pair in zip(self, other, strict=True)))
        return both.take(np.lexsort((both.place, both.point)))


@kernel
def _scale(tape: Tape, n: int) -> list[Expr]:
    return [temperature_scale(tape, tape.input(n))]


def temperature_scales(model: Bound, z: Array) -> Array:
    return _scale(model.n)(model, z)[0]


def freezing(model: Bound, z: Array) -> Array:
    """The temperature below which a fluid of composition z is surely a solid."""
    return _FROZEN * temperature_scales(model, z)


def _highest_scale(model: Bound, z: Array) -> Array:
    pure = temperature_scales(model, np.eye(model.n))
    return np.where(z > TRACE, pure[:, np.newaxis], 0).max(axis=0)


def coldest(model: Bound, z: Array) -> Array:
    """Where a scan ends. Far below the heaviest component's Tc, a gas holds less of it than a number can."""
    return np.maximum(freezing(model, z), 0.08 * _highest_scale(model, z))


def repeats(point: Array, U: Array, branch: Array, tolerance: float = 1e-5) -> Array:
    """Which of some solutions, sorted by point and place, are the same as the one before.

    The place is no guide, because between two liquids the pressure is known to few digits. Next to
    a turning point only the branch tells two solutions apart.
    """
    change = abs(np.diff(np.vstack([U, branch]), prepend=np.nan)).max(axis=0)
    return (np.diff(point, prepend=-1) == 0) & (change < tolerance)


class _Lines:
    def __init__(self, model: Bound, held: str, value: Array, z: Array) -> None:
        self.model, self.held, self.value, self.z = model, held, value, z

    def grid(self) -> Array:
        """A row of places for each composition."""
        if self.held == "T":
            return np.tile(np.log(_PRESSURES), (len(self.value), 1))
        low, high = coldest(self.model, self.z), 2 * _highest_scale(self.model, self.z)
        return np.linspace(np.log(low), np.log(high), _TEMPERATURES, axis=1)

    def nodes(self, point: Array, place: Array) -> _Marks:
        """Those at which the model holds and the test comes to an end."""
        T, P = (self.value[point], np.exp(place)) if self.held == "T" else (np.exp(place), self.value[point])
        root = density.density(self.model, T, P, self.z[:, point])
        ok = root.code == status.OK
        point, place, T, P, total, eta = (array[ok] for array in (point, place, T, P, root.rho, root.eta))
        rho = total * self.z[:, point]
        verdict = tangent_plane.test(
            self.model, tangent_plane.plane_of(self.model, T, rho)._replace(Pi=P / (R * T))
        )
        stable = verdict.distance > -tangent_plane.DEPTH
        U = np.vstack([np.log(T), np.log(total), np.log(verdict.trial / rho)])
        return _Marks(point, place, stable, stable, eta, U).take(verdict.code != status.NOT_CONVERGED)

    def boundaries(self, nodes: _Marks) -> _Marks:
        """The stable ones to which Newton's method leads from the nodes' rivals."""
        nodes = nodes.take(np.isfinite(nodes.U[2]))
        point = nodes.point
        U, solved, *_, at = coexistence.settle(
            self.model, self.held, self.value[point], self.z[:, point], nodes.U
        )
        place = np.log(at.P if self.held == "T" else at.T)
        solved &= np.maximum(at.given_eta, at.incipient_eta) < density.FULL  # beyond, rounding solves it
        index = np.flatnonzero(solved & np.isfinite(place) & (at.locally_stable > 0) & (at.in_range > 0))
        index = index[np.lexsort((place[index], point[index]))]
        index = index[~repeats(point[index], U[:, index], at.normal[index])]
        index = index[tangent_plane.test(self.model, at.take(index).plane()).code == status.OK]
        # A normal bubble point has its one phase at higher pressures or lower temperatures.
        above = ((at.normal > 0) == (at.incipient_eta < at.given_eta)) == (self.held == "T")
        return _Marks(point, place, ~above, above, at.given_eta, U).take(index)

    def scan(self) -> Scan:
        grid = self.grid()
        point, place = np.repeat(np.arange(len(grid)), grid.shape[1]), grid.ravel()
        nodes = fresh = self.nodes(point, place)
        found = self.boundaries(fresh)
        for level in range(_LEVELS + 1):
            found = found.take(~repeats(found.point, found.U, found.stable_above))
            marks = nodes.joined(found)
            low, high = marks.take(slice(-1)), marks.take(slice(1, None))
            wide = (low.point == high.point) & (high.place - low.place > _FINEST)
            changes = wide & (low.stable_above != high.stable_below)
            leaps = wide & low.stable_above & high.stable_below & (abs(high.eta - low.eta) > _LEAP)
            if level == _LEVELS or not (cut := changes | leaps).any():
                break
            place = np.linspace(low.place[cut], high.place[cut], _PARTS + 1, axis=1)[:, 1:-1]
            fresh = self.nodes(np.repeat(low.point[cut], _PARTS - 1), place.ravel())
            nodes, found = nodes.joined(fresh), found.joined(self.boundaries(fresh))
        return Scan(Crossings(found.point, found.U), self._unsolved(marks))

    def _unsolved(self, marks: _Marks) -> Crossings:
        """The unstable nodes that have a stable node for a neighbour, with no boundary near."""
        is_node = marks.stable_below == marks.stable_above
        pairs = (np.diff(marks.point) == 0) & is_node[:-1] & is_node[1:]
        first = np.flatnonzero(pairs & (marks.stable_above[:-1] != marks.stable_below[1:]))
        lone = marks.take(np.unique(first + marks.stable_above[first]))
        # Rounding may put a change just off the boundary that explains it.
        solved = marks.take(~is_node)
        gaps = abs(lone.U[:, :, np.newaxis] - solved.U[:, np.newaxis]).max(axis=0)
        near = (lone.point[:, np.newaxis] == solved.point) & (gaps < 0.01)
        lone = lone.take(~near.any(axis=1) & (distance(self.z[:, lone.point], lone.U) > _ALIKE))
        # Where the rival is about to leave the model's range, the change is the end of that range.
        rival = self.z[:, lone.point] * np.exp(lone.U[1] + lone.U[2:])
        return Crossings(lone.point, lone.U).take(
            describe(self.model, "eta", np.exp(lone.U[0]), rival) < 0.99
        )


def scan(model: Bound, held: str, value: Array, z: Array) -> Scan:
    """With `held` (T or P) at its values, for at least one composition z."""
    starts = range(0, len(value), _CHUNK)
    parts = [_Lines(model, held, value[k : k + _CHUNK], z[:, k : k + _CHUNK]).scan() for k in starts]

    def gathered(chunks: list[Crossings]) -> Crossings:
        points = [chunk.point + start for chunk, start in zip(chunks, starts, strict=True)]
        return Crossings(np.concatenate(points), np.hstack([chunk.U for chunk in chunks]))

    return Scan(gathered([part.solved for part in parts]), gathered([part.unsolved for part in parts]))
