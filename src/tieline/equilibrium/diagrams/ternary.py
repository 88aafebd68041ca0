"""The diagram of three components at one temperature and pressure.

Each two-phase region is followed from tie line to tie line with the flash, so all of it is stable. It ends
at an edge of the triangle, at a plait point, or at a side of a three-phase triangle. Around an azeotrope it
is a ring.
"""

from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

import numpy as np

from tieline.equilibrium import status
from tieline.equilibrium.flash import phase_split
from tieline.equilibrium.splits.scan import SIGMA, share
from tieline.kernels import Array, Bound

EDGE, PLAIT, THREE_PHASES, RING, LOST = "edge", "plait point", "three phases", "ring", "not-converged"

_DIVISIONS = 30  # of each side, for the grid of feeds in which regions are sought
_SPACING = 0.015  # the most that a mole fraction changes from one tie line to the next
_DENSITY_SPACING = 0.2  # the same for the logarithm of a density
_SHRINKING = 0.6  # the least ratio of their lengths
_SHORTEST = 0.006  # a tie line from which the plait point is extrapolated
_TRIED = 2.0 ** np.arange(1, -5, -0.5)  # steps that are tried at once, as multiples of the last
_LEAST_STEP, _MOST_TIE_LINES = 1e-10, 2000
_SAME = 1e-5
_SECTIONS, _ROUNDS = 16, 4  # in which a narrow boiling range is sought on an edge


class Region(NamedTuple):
    """Two phases. The ends of its tie lines, in their order, are the two branches of the binodal."""

    kind: str  # liquid-liquid or vapour-liquid
    tie_lines: Array  # [tie line, phase, component]. A plait point is one of no length.
    ends: tuple[str, str]  # what the first and the last are


@dataclass(frozen=True, eq=False)
class TernaryDiagram:
    T: float
    P: float
    status: str
    regions: list[Region]
    three_phase: Array  # [triangle, phase, component]

    def _ends(self, what: str) -> list[tuple[Region, Array]]:
        return [(one, one.tie_lines[k]) for one in self.regions for k in (0, -1) if one.ends[k] == what]

    @property
    def plait_points(self) -> Array:
        """[point, component]."""
        return np.array([line[0] for _, line in self._ends(PLAIT)]).reshape(-1, 3)

    @property
    def partly_miscible(self) -> list[tuple[int, int]]:
        """The binaries that form two liquids, by their components' places from 0."""
        absent = {int(line[0].argmin()) for one, line in self._ends(EDGE) if one.kind == "liquid-liquid"}
        return [(i, j) for i, j in combinations(range(3), 2) if 3 - i - j in absent]


class _Phases(NamedTuple):
    x: Array  # [phase, component]
    ln_rho: Array
    liquid: bool  # whether the lightest is

    @property
    def length(self) -> float:
        return float(np.linalg.norm(self.x[1] - self.x[0]))

    def pair(self, i: int, j: int) -> "_Phases":
        return _Phases(self.x[[i, j]], self.ln_rho[[i, j]], self.liquid or max(i, j) < len(self.x) - 1)

    def facing(self, other: "_Phases") -> "_Phases":
        """A pair in the order of another. Two liquids may change places in density along a binodal."""
        turned = self._replace(x=self.x[::-1], ln_rho=self.ln_rho[::-1])
        return turned if turned.distance(other) < self.distance(other) else self

    def distance(self, other: "_Phases") -> float:
        """In units of the spacing."""
        densities = abs(self.ln_rho - other.ln_rho).max() / _DENSITY_SPACING
        return float(max(abs(self.x - other.x).max() / _SPACING, densities))

    def sides(self) -> list["_Phases"]:
        return [self.pair(i, j) for i, j in combinations(range(len(self.x)), 2)]


def _across(line: _Phases) -> Array:
    """A unit step at right angles to a tie line."""
    return np.cross(line.x[1] - line.x[0], np.ones(3)) / (line.length * 3**0.5)


def _faces(line: _Phases, other: _Phases, sign: int) -> bool:
    """Whether another tie line, which points the same way, lies ahead on the side that is being followed."""
    ahead = sign * _across(line) @ (other.x - line.x).mean(axis=0)
    return bool(ahead > 0 and _across(line) @ _across(other) > 0)


class _Tracer:
    def __init__(self, model: Bound, T: float, P: float) -> None:
        self.model, self.T, self.P = model, T, P
        self.triangles: list[_Phases] = []
        self.codes: set[int] = set()

    def flash(self, feeds: Array) -> list[_Phases]:
        """Of feeds as [feed, component]. One that fails has no phases."""
        T, P = np.full(len(feeds), self.T), np.full(len(feeds), self.P)
        found = phase_split.flash(self.model, T, P, np.ascontiguousarray(feeds.T))
        liquid, total = phase_split.lightest_is_liquid(self.model, T, found), found.rho.sum(axis=1)
        x, ln_rho = found.rho * (feeds.T > 0) / total[:, None], np.log(total)
        self.codes = set(found.code.tolist())
        states = [_Phases(x[:m, :, k], ln_rho[:m, k], bool(liquid[k])) for k, m in enumerate(found.count)]
        for state in (state for state in states if len(state.x) == 3):
            apart = (abs(state.x[:, None] - known.x).max(axis=2).min(axis=1) for known in self.triangles)
            if all(gaps.max() > _SAME for gaps in apart):  # the phases may come in any order
                self.triangles.append(state)
        return states

    def on_edge(self, feeds: Array, rounds: int = _ROUNDS) -> list[_Phases]:
        """The states of a row of feeds, and of more between any liquid and a vapour next to it."""
        states = self.flash(feeds)
        for k in range(len(feeds) - 1 if rounds else 0):
            first, second = states[k : k + 2]
            if len(first.x) == len(second.x) == 1 and first.liquid != second.liquid:
                states += self.on_edge(np.linspace(feeds[k], feeds[k + 1], _SECTIONS), rounds - 1)
        return states

    def _ahead(self, last: _Phases, direction: Array, step: float) -> tuple[_Phases | None, float, str]:
        """The furthest tie line that is a neighbour, the step to it, and whether the region ends there."""
        middle = last.x.mean(axis=0)
        room = np.where(direction < -1e-12, middle / -direction, np.inf)
        steps = np.unique(np.minimum(step * _TRIED, room.min()))[::-1]
        feeds = np.where(steps[:, None] < room, middle + steps[:, None] * direction, 0).clip(0)
        for size, feed, state in zip(steps.tolist(), feeds, self.flash(feeds), strict=True):
            sides = [side.facing(last) for side in state.sides()]
            if not sides:
                continue
            line = min(sides, key=last.distance)
            if line.distance(last) <= 1 and len(sides) == 3:
                return line, size, THREE_PHASES
            if line.distance(last) <= 1 and line.length > _SHRINKING * last.length:
                return line, size, "" if feed.all() else EDGE
        return None, steps[-1], ""

    def follow(self, first: _Phases, sign: int) -> tuple[list[_Phases], str]:
        """The tie lines on one side of the first, and how they end."""
        lines, step, direction = [first], _SPACING / 2, sign * _across(first)
        if ((first.x.max(axis=0) == 0) & (direction < 0)).any():
            return [], EDGE
        while len(lines) < _MOST_TIE_LINES and step > _LEAST_STEP:
            last = lines[-1]
            line, step, end = self._ahead(last, direction, step)
            if line is None:
                direction = sign * _across(last)
                continue
            lines.append(line)
            if end:
                return lines[1:], end
            if line.distance(first) < min(1, last.distance(first)) and _faces(line, first, sign):
                return [*lines[1:], first], RING
            if line.length < min(_SHORTEST, last.length) and np.ptp(line.ln_rho) < _DENSITY_SPACING:
                return [*lines[1:], _plait(last, line)], PLAIT
            # A narrow region may run aslant to its tie lines, so the next step goes the way of the last.
            moved = (line.x - last.x).mean(axis=0)
            step = float(np.linalg.norm(moved))
            direction = moved / step
        return lines[1:], LOST


def _plait(longer: _Phases, shorter: _Phases) -> _Phases:
    """The middle of a short tie line moves in proportion to the square of its length."""
    beyond = shorter.length**2 / (longer.length**2 - shorter.length**2)
    point = (shorter.x + beyond * (shorter.x - longer.x)).mean(axis=0)
    return shorter._replace(x=np.array([point, point]))


def _seeds(tracer: _Tracer) -> tuple[list[_Phases], set[int]]:
    """Tie lines on the edges and on a grid, and the statuses of the grid's flashes."""
    p, corners, states = share(np.linspace(SIGMA[0], SIGMA[-1], 15)), np.eye(3), []
    p = np.unique([*p, *np.linspace(0, 1, 4 * _DIVISIONS + 1)])[:, None]
    for i, j in combinations(range(3), 2):
        states += tracer.on_edge(p * corners[i] + (1 - p) * corners[j])
    grid = [(a, b - a, _DIVISIONS - b) for a, b in combinations(range(1, _DIVISIONS), 2)]
    states += tracer.flash(np.array(grid) / _DIVISIONS)
    return [state for state in states if len(state.x) == 2], tracer.codes


def _is_among(line: _Phases, traced: list[Array], tolerance: float) -> bool:
    return any(
        abs(lines - x).max(axis=(1, 2)).min() < tolerance for lines in traced for x in (line.x, line.x[::-1])
    )


def ternary_diagram(model: Bound, T: float, P: float) -> TernaryDiagram:
    tracer, regions = _Tracer(model, T, P), list[Region]()

    def add(before: list[_Phases], first: _Phases, after: list[_Phases], ends: tuple[str, str]) -> None:
        lines = [*before[::-1], first, *after]
        kind = "liquid-liquid" if max(lines, key=lambda line: line.length).liquid else "vapour-liquid"
        regions.append(Region(kind, np.array([line.x for line in lines]), ends))

    with np.errstate(all="ignore"):
        seeds, codes = _seeds(tracer)
        done = 0
        while seeds or done < len(tracer.triangles):
            if done < len(tracer.triangles):  # a region lies against each side of a triangle
                triangle, done = tracer.triangles[done], done + 1
                for side in triangle.sides():
                    if not _is_among(side, [region.tie_lines[[0, -1]] for region in regions], _SAME):
                        inward = (triangle.x.mean(axis=0) - side.x[0]) @ _across(side)
                        lines, end = tracer.follow(side, -1 if inward > 0 else 1)
                        add([], side, lines, (THREE_PHASES, end))
            elif not _is_among(seed := seeds.pop(0), [region.tie_lines for region in regions], _SPACING):
                after, end = tracer.follow(seed, 1)
                before, start = ([], RING) if end == RING else tracer.follow(seed, -1)
                add(before, seed, after, (start, end))
    if any(LOST in region.ends for region in regions):
        codes.add(status.NOT_CONVERGED)
    triangles = np.array([triangle.x for triangle in tracer.triangles]).reshape(-1, 3, 3)
    return TernaryDiagram(T, P, str(status.NAMES[max(codes)]), regions, triangles)
