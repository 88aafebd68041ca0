"""A binary's isotherms and isobars for a model with no critical point, from batches of equilibria."""

from collections.abc import Callable, Iterator

import numpy as np

from tieline.equilibrium import status
from tieline.equilibrium.boundaries import boundary
from tieline.equilibrium.diagrams.curves import Branch
from tieline.equilibrium.flash import binary
from tieline.equilibrium.splits import three_phase
from tieline.kernels import Array, Bound

_NODES = 61
_WIDEST = 0.015  # step between two points, as a share of the diagram's width or height
_FLAT = 1e-3  # the least height of a diagram, as a share of its T or P
_REFINEMENTS = 40
_FINEST = 1e-11  # share of a curve's range, to which an end within it is found
# Two liquids are followed down to this share of the lowest boiling point, or up to this many times the
# highest pressure. Where nothing boils, they are followed over these temperatures or pressures.
_COLDEST, _MOST_COMPRESSED = 0.7, 1.5
_WITHOUT_VAPOUR = {"P": (200.0, 600.0), "T": (1e5, 1e6)}

# From places along a curve to rows of status, the other of T and P, x1 and y1.
Solver = Callable[[Array], Array]


def _sampled(solve: Solver, low: float, high: float) -> Array:
    """Points that are close enough to draw, and that come close to wherever the status changes."""
    places = low + (high - low) * (1 - np.cos(np.linspace(0, np.pi, _NODES))) / 2
    rows = solve(places)
    for _ in range(_REFINEMENTS):
        solved = rows[0] == status.OK
        if not solved.any():
            break
        other = rows[1, solved]
        sizes = np.array([[max(np.ptp(other), _FLAT * other.max())], [1], [1]])
        coarse = np.diff(solved) | (solved[1:] & (abs(np.diff(rows[1:])) > _WIDEST * sizes).any(axis=0))
        cells = np.flatnonzero(coarse & (np.diff(places) > _FINEST * (high - low)))
        if not cells.size:
            break
        middle = (places[cells] + places[cells + 1]) / 2
        places, rows = np.insert(places, cells + 1, middle), np.insert(rows, cells + 1, solve(middle), axis=1)
    return rows


class _Section:
    def __init__(self, model: Bound, held: str, value: float) -> None:
        self.model, self.held, self.value = model, held, value

    def _T_and_P(self, other: Array) -> tuple[Array, Array]:
        held = np.full(len(other), self.value)
        return (held, other) if self.held == "T" else (other, held)

    def boiling(self, x1: Array) -> Array:
        value = np.full(len(x1), self.value)
        found = boundary.solve(self.model, True, self.held, value, np.array([x1, 1 - x1]))
        at = found.state
        y1 = np.where(x1 > 0, at.incipient[0] / at.incipient.sum(axis=0), 0)
        other = status.only_ok(at.P if self.held == "T" else at.T, found.code)
        return np.array([found.code, other, x1, status.only_ok(y1, found.code)])

    def liquids(self, other: Array) -> Array:
        found = binary.liquid_liquid(self.model, *self._T_and_P(other))
        pair = np.sort([rho[0] / rho.sum(axis=0) for rho in (found.dense, found.light)], axis=0)
        return np.array([found.code, other, *pair])

    def branches(self, kind: str, rows: Array) -> Iterator[Branch]:
        """One for each run of solutions. A run that ends at another phase or a critical point is whole."""
        edges = np.flatnonzero(np.diff(rows[0] == status.OK, prepend=False, append=False))
        for first, end in edges.reshape(-1, 2):
            beside = rows[0, max(first - 1, 0) : end + 1].astype(int)
            failed = [code for code in (status.NOT_CONVERGED, status.OUT_OF_RANGE) if code in beside]
            other, x1, y1 = rows[1:, first:end]
            if end - first > 1:
                code = failed[0] if failed else status.OK
                yield Branch(kind, *self._T_and_P(other), x1, y1, str(status.NAMES[code]))

    def three_phases(self, near: float) -> Branch | None:
        code, at = three_phase.search(self.model, self.held, np.array([self.value]), np.array([near]))
        if code[0] != status.OK:
            return None
        x1 = at.x[:, 0, 0]
        return Branch("three-phase", at.T.repeat(3), at.P.repeat(3), np.sort(x1), x1[2].repeat(3))

    def liquid_range(self, boiling: Array) -> tuple[float, float]:
        if not np.isfinite(boiling).any():
            return _WITHOUT_VAPOUR[self.held]
        low, high = float(np.nanmin(boiling)), float(np.nanmax(boiling))
        return (low, _MOST_COMPRESSED * high) if self.held == "T" else (_COLDEST * low, high)


def phase_curves(model: Bound, held: str, value: float) -> list[Branch]:
    """As `curves.phase_curves`. Of two liquids, x1 is the poorer in the first component."""
    section = _Section(model, held, value)
    with np.errstate(all="ignore"):
        boiling = _sampled(section.boiling, 0.0, 1.0)
        splits = np.flatnonzero((boiling[0, :-1] == status.OK) & (boiling[0, 1:] == status.UNSTABLE))
        triples = filter(None, (section.three_phases(near) for near in boiling[1, splits]))
        liquids = _sampled(section.liquids, *section.liquid_range(boiling[1]))
        return [
            *section.branches("vapour-liquid", boiling),
            *triples,
            *section.branches("liquid-liquid", liquids),
        ]
