"""All the critical lines, end points and three-phase lines of a binary, each found from its neighbours."""

from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from tieline.equilibrium.diagrams import critical_lines, end_points
from tieline.equilibrium.diagrams.critical_lines import Line
from tieline.equilibrium.diagrams.end_points import EndPoint
from tieline.equilibrium.diagrams.sampling import Limits, Path
from tieline.kernels import Bound, Routines

_MOST = 8  # three-phase lines: more than any sane model has


@dataclass(frozen=True, eq=False)
class ThreePhaseLine:
    start: EndPoint
    path: Path
    end: EndPoint | None


@dataclass(frozen=True, eq=False)
class Network:
    lines: list[Line]  # those from the pure components come first, and of them the less volatile one's
    three_phase: list[ThreePhaseLine] = field(default_factory=list)
    upper: list[EndPoint] = field(default_factory=list)  # the three-phase line lies at lower temperatures
    lower: list[EndPoint] = field(default_factory=list)

    @property
    def ucep(self) -> EndPoint | None:
        """The coldest upper critical end point."""
        return min(self.upper, key=lambda point: point.T, default=None)


@lru_cache(maxsize=32)
def _explore(routines: Routines, shared: bytes, limits: Limits) -> Network:
    model = Bound(2, routines, np.frombuffer(shared).copy())
    lines = critical_lines.vapour_liquid(model, limits)
    network = Network(lines + critical_lines.liquid_liquid(model, limits, lines))
    waiting = [point for line in network.lines for point in line.end_points]

    def note(point: EndPoint, ln_T_nearby: float) -> None:
        (network.upper if ln_T_nearby < point.E[0] else network.lower).append(point)

    while waiting and len(network.three_phase) < _MOST:
        start = waiting.pop(0)
        if any(map(start.matches, network.upper + network.lower)):
            continue
        path, end = end_points.three_phase_line(model, start, limits)
        network.three_phase.append(ThreePhaseLine(start, path, end))
        note(start, path.U[0, min(3, path.U.shape[1] - 1)] if path.U.size else -np.inf)
        if end is not None and not any(map(end.matches, network.upper + network.lower)):
            note(end, path.U[0, -min(4, path.U.shape[1])])
            if not any(end.matches(point) for line in network.lines for point in line.end_points):
                network.lines.append(critical_lines.through(model, end.E[:5], limits))
                waiting += network.lines[-1].end_points
    return network


def explore(model: Bound, limits: Limits) -> Network:
    """The last few are remembered, since every isotherm and isobar of a model starts from its network."""
    with np.errstate(all="ignore"):
        return _explore(model.routines, model.shared.tobytes(), limits)
