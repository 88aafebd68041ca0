"""The stable P-x-y or T-x-y curves of a binary.

Each branch runs between two of these: a pure fluid, a critical point, a three-phase tie line, and a limit of
the search. It is traced from one of its ends, and uses up the other.
"""

import logging
from dataclasses import dataclass
from functools import partial
from itertools import combinations

import numpy as np

from tieline.equilibrium import status
from tieline.equilibrium.boundaries import pure
from tieline.equilibrium.diagrams import critical, multiphase, network, sampling
from tieline.equilibrium.diagrams.critical_lines import Line
from tieline.equilibrium.diagrams.critical_tracing import MIXED, densities, from_W, section, to_W
from tieline.equilibrium.diagrams.sampling import COLD, HIGH, MERGED, OUTSIDE, PURE, Limits, Path
from tieline.equilibrium.phase.properties import TRACE, describe
from tieline.equilibrium.phase.pseudocritical import is_liquid
from tieline.equilibrium.stability import spinodal
from tieline.equilibrium.tracing import LOST
from tieline.kernels import Array, Bound

log = logging.getLogger(__name__)

_MOST = 24  # branches: more than any sane model has
_SWAPPED = [0, 3, 4, 1, 2]  # the places in M with its two phases exchanged
_STATUS = {LOST: "not-converged", OUTSIDE: "out-of-range"}


@dataclass(frozen=True, eq=False)
class Branch:
    """Tie lines in order along a curve: x1 is the denser phase, and y1 the lighter.

    A `three-phase` branch is a single tie line. Its x1 holds all three compositions in rising order, and its
    y1 that of the vapour.
    """

    kind: str  # vapour-liquid, liquid-liquid or three-phase
    T: Array
    P: Array
    x1: Array
    y1: Array
    status: str = "ok"  # or why the branch stops short of its end; the points that it has are right


@dataclass(eq=False)
class _End:
    ending: int  # how a trace that arrives here ends
    M: Array
    start: Array
    heading: Array
    kind: str = ""
    used: bool = False


def _separation(a: Array, b: Array) -> float:
    return float(min(abs(a - b).max(), abs(a - b[_SWAPPED]).max()))


def _pure_ends(model: Bound, held: str, value: float) -> list[_End]:
    U, code = pure.saturation(model, held, np.full(2, value), np.arange(2))
    ends = []
    for k in np.flatnonzero(code == status.OK):
        ln_K, absent = U[2:, k], 1.0 - np.eye(2)[k]
        M = np.concatenate([U[:1, k], U[1, k] + np.zeros(2), U[1, k] + ln_K])
        heading = np.concatenate([[0], absent, absent])
        impurity = np.log(multiphase.IMPURITY * min(1, abs(ln_K[k])) ** 2) - max(0, ln_K[1 - k] - ln_K[k])
        exact = M + min(np.log(TRACE), impurity) * heading
        ends.append(_End(PURE, exact, M + impurity * heading, heading, "vapour-liquid"))
    return ends


def _crossings(model: Bound, line: Line, held: str, value: float) -> Array:
    """C wherever a line has the value, even twice within one of its steps."""
    C, along = line.C, line.T if held == "T" else line.P
    turns = (spinodal.dips(along) | spinodal.dips(-along)) & (abs(along / value - 1) < 0.02)
    for k in np.flatnonzero(turns & (abs(C[2]) < MIXED))[::-1]:
        chord, t = C[:, k + 1] - C[:, k - 1], np.linspace(0, 1, 100)[1:-1]
        finer = section(model, C[:, k - 1 : k] + np.outer(chord, t), chord / np.linalg.norm(chord))
        if finer.converged.all():
            C = np.hstack([C[:, :k], finer.C, C[:, k + 1 :]])
            along = np.hstack([along[:k], np.exp(finer.C[0]) if held == "T" else finer.P, along[k + 1 :]])
    starts = sampling.crossings(along, np.array([value]), C)[1]
    found = critical.newton(model, held, np.array([value]), to_W(starts))
    return from_W(found.W)[:, found.converged]


class _Tracer:
    def __init__(self, model: Bound, held: str, value: float) -> None:
        self.model, self.held, self.value = model, held, value
        self.branches: list[Branch] = []
        self.triples: list[Array] = []
        self.ends = _pure_ends(model, held, value)
        lowest = min([np.exp(end.M[0]) for end in self.ends] + [value if held == "T" else np.inf])
        default = Limits.of(model)
        P_max = max(default.P_max, 1.1 * value) if held == "P" else default.P_max
        self.limits = Limits(min(default.T_min, 0.9 * lowest), P_max)
        known = network.explore(model, self.limits)
        if any(LOST in line.endings for line in known.lines):
            log.warning("A critical line could not be followed to its end, so a branch may be missing.")
        for line in known.lines:
            for C in _crossings(model, line, held, value).T:
                M, heading = multiphase.opening(C[0], densities(C), C[3:])
                self.ends.append(_End(MERGED, M, M, heading))
        for M in (line.path.U for line in known.three_phase):
            along = np.exp(M[0]) if held == "T" else multiphase.pressure(model, M)
            for start in sampling.crossings(np.log(along), np.log([value]), M)[1].T:
                self.three_phases(start)

    def add(self, kind: str, M: Array, x1: Array, y1: Array, ending: int = PURE) -> None:
        held = np.full(M.shape[1], self.value)
        T, P = (held, multiphase.pressure(self.model, M)) if self.held == "T" else (np.exp(M[0]), held)
        self.branches.append(Branch(kind, T, P, x1, y1, _STATUS.get(ending, "ok")))

    def three_phases(self, start: Array) -> Array | None:
        """The tie line near a start, with its phases in the start's order. A new one brings three ends."""
        M, converged = multiphase.three_phases(self.model, self.held, self.value, start[:, None])
        if not converged[0] or multiphase.rival(self.model, M)[0][0]:
            return None
        rho = multiphase.phases(self.model, M)[..., 0]
        ordered = np.concatenate([M[0], *np.log(rho)])
        if not any(abs(ordered - other).max() < 1e-4 for other in self.triples):
            self.triples.append(ordered)
            x1 = rho[:, 0] / rho.sum(axis=1)
            self.add("three-phase", M.repeat(3, axis=1), np.sort(x1), np.full(3, x1[0]))
            for pair in combinations(range(3), 2):
                two, heading = multiphase.leaving(self.model, ordered, pair, self.held)
                kind = "vapour-liquid" if 0 in pair else "liquid-liquid"
                self.ends.append(_End(sampling.CUT, two, two, heading, kind))
        return M[:, 0]

    def arrival(self, path: Path, start: _End) -> tuple[Array, int, _End | None]:
        """The stable points of a path, how they end, and where."""
        M, ending = path.U, path.ending
        if not M.size:
            return M, LOST, None
        judge = partial(multiphase.rival, self.model)
        if cut := sampling.first_unstable(path, judge, skip=int(start.ending == sampling.CUT)):
            count, near, other = cut
            triple = self.three_phases(np.append(near, np.log(other)))
            if triple is None:
                only_last_is_outside = ending == OUTSIDE and count == M.shape[1] - 1
                return M[:, :count], OUTSIDE if only_last_is_outside else LOST, None
            M, ending, last = M[:, :count], sampling.CUT, triple[:5]
        elif ending in (COLD, HIGH, OUTSIDE):
            return M[:, :-1], ending, None
        else:
            last = M[:, -1]
        ends = [end for end in self.ends if end.ending == ending and end is not start]
        if ending == PURE:
            ends = [end for end in ends if (end.M[1] > end.M[2]) == (last[1] > last[2])]
        else:
            ends = [end for end in ends if _separation(end.M, last) < 0.2]
        if not ends:
            return M, LOST, None
        end = min(ends, key=lambda end: _separation(end.M, last))
        swapped = (end.M[1:3].max() > end.M[3:].max()) != (last[1:3].max() > last[3:].max())
        return np.column_stack([M, end.M[_SWAPPED] if swapped else end.M]), ending, end

    def follow(self, start: _End) -> None:
        start.used = True
        trace = multiphase.trace_from_critical if start.ending == MERGED else multiphase.trace
        path = trace(self.model, start.start, start.heading, self.limits, self.held, self.value)
        M, ending, end = self.arrival(path, start)
        if end is not None:
            end.used = True
        M = np.column_stack([start.M, M[:, int(start.ending == sampling.CUT) :]])
        # The order of the phases is settled once, so that no curve jumps where their densities cross.
        T, pair = np.exp(M[0]), np.exp(M[1:]).reshape(2, 2, -1)
        first, second = (describe(self.model, "eta", T, rho) for rho in pair)
        dense, light = pair if first.sum() > second.sum() else pair[::-1]
        kind = start.kind or (end.kind if end else "")
        if not kind:
            kind = "liquid-liquid" if is_liquid(self.model, T, light).mean() > 0.5 else "vapour-liquid"
        self.add(kind, M, dense[0] / dense.sum(axis=0), light[0] / light.sum(axis=0), ending)


def phase_curves(model: Bound, held: str, value: float) -> list[Branch]:
    """The isotherm (`held` is T) or isobar (P). The list is empty where the mixture is always one phase."""
    with np.errstate(all="ignore"):
        tracer = _Tracer(model, held, value)
        while len(tracer.branches) < _MOST and (waiting := [end for end in tracer.ends if not end.used]):
            # Tie lines go first: a trace that leaves one cannot step past it.
            tracer.follow(max(waiting, key=lambda end: end.ending == sampling.CUT))
    return sorted(tracer.branches, key=lambda branch: branch.kind, reverse=True)
