"""A binary's global phase diagram, and its type after van Konynenburg and Scott."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from tieline.equilibrium import status
from tieline.equilibrium.boundaries import coexistence, pure
from tieline.equilibrium.diagrams import features, multiphase, network, sampling
from tieline.equilibrium.diagrams.end_points import EndPoint
from tieline.equilibrium.diagrams.features import PressureMaximum
from tieline.equilibrium.diagrams.network import Network, ThreePhaseLine
from tieline.equilibrium.diagrams.sampling import COLD, CUT, HIGH, OUTSIDE, PURE, Limits
from tieline.equilibrium.flash import binary
from tieline.equilibrium.tracing import LOST
from tieline.kernels import Array, Bound

UNDETERMINED = "undetermined"
_MEANINGS = {
    "I": "One critical line joins the two components, and the liquids mix.",
    "II": "One critical line joins the two components, and the liquid splits when cold.",
    "III": "One vapour-liquid critical line stops at an end point, and the other rises to high pressure.",
    "IV": "A three-phase line interrupts the vapour-liquid critical line, and colder liquids split again.",
    "V": "A three-phase line interrupts the vapour-liquid critical line, and colder liquids mix.",
    "VI": "One critical line joins the two components, and the liquid splits between two temperatures.",
}


@dataclass(frozen=True, eq=False)
class Curve:
    name: str
    kind: str  # vapour-pressure, critical-vl, critical-ll or three-phase
    T: Array
    P: Array
    x1: Array  # on a three-phase line, that of the vapour


@dataclass(frozen=True, eq=False)
class Diagram:
    """The stable lines of a binary between T_min and P_max. The type holds for that range alone."""

    type: str
    note: str
    T_min: float
    P_max: float
    pressure_maximum: PressureMaximum | None = field(repr=False)
    upper_end_points: list[EndPoint] = field(repr=False)  # the coldest first
    lower_end_points: list[EndPoint] = field(repr=False)
    curves: list[Curve] = field(repr=False)

    @property
    def ucep(self) -> EndPoint | None:
        """The coldest upper critical end point."""
        return self.upper_end_points[0] if self.upper_end_points else None

    def to_dict(self) -> dict[str, Any]:
        def place(point: EndPoint | PressureMaximum | None) -> Any:
            return point and {"T_K": point.T, "P_MPa": point.P / 1e6, "x1": point.x1}

        ends = [
            {
                "kind": kind,
                "critical": "liquid-liquid" if point.liquids else "vapour-liquid",
                **place(point),
                "x1_other": point.other_x1,
            }
            for kind, points in (("upper", self.upper_end_points), ("lower", self.lower_end_points))
            for point in points
        ]
        return {
            "type": self.type,
            "critical_pressure_maximum": place(self.pressure_maximum),
            "ucep": place(self.ucep),
            "end_points": sorted(ends, key=lambda end: end["T_K"]),
            "searched": {"T_min_K": self.T_min, "P_max_MPa": self.P_max / 1e6},
            "note": self.note,
        }


def _classify(found: Network) -> tuple[str, str]:
    """The type, and what must be said beside it."""
    from_pure = [line for line in found.lines if line.origin is not None]
    others = found.lines[len(from_pure) :]
    endings = [line.endings[1] for line in from_pure]
    if any(LOST in line.endings for line in found.lines):
        return UNDETERMINED, "A critical line could not be followed to its end."
    for ending, limit in (
        (COLD, "the lowest temperature searched"),
        (OUTSIDE, "the edge of the model's range"),
    ):
        if ending in endings:
            return UNDETERMINED, f"A vapour-liquid critical line runs on to {limit}."
    # The line of a split that lasts to the lowest temperatures comes from a limit of the search.
    cold = len(others) == 1 and others[0].endings != (CUT, CUT)
    unseen = cold and not others[0].end_points
    remark = "The liquid-liquid critical line has no end point in the range searched." if unseen else ""
    shape = len(found.upper) - (cold and not unseen), len(found.lower)
    if endings == [PURE]:
        if shape == (0, 0) and (cold or not others):
            return "II" if cold else "I", remark
        if len(found.upper) == len(found.lower) == 1 and found.lower[0].T < found.upper[0].T:
            return "VI", ""
    elif sorted(endings) == [HIGH, CUT] and found.upper and not found.lower:
        return "III", "There is a further liquid-liquid critical line." if others else ""
    elif endings == [CUT, CUT] and shape == (1, 1) and (cold or not others):
        return "IV" if cold else "V", remark
    return UNDETERMINED, (
        f"No type has this pattern: {len(found.lines)} critical lines, with {len(found.upper)} upper and "
        f"{len(found.lower)} lower end points."
    )


def _vapour_pressure(model: Bound, component: int, T_min: float) -> tuple[Array, Array, Array]:
    Tc, Pc = (values[component] for values in pure.critical_points(model)[:2])
    T = np.linspace(T_min, Tc, 120)[:-1] if T_min < Tc else np.empty(0)
    U, code = pure.saturation(model, "T", T, np.full(len(T), component))
    P = coexistence.state(model, "T", T, pure.pure_compositions(2)[:, [component]], U).P
    T, P = (np.append(values[code == status.OK], last) for values, last in ((T, Tc), (P, Pc)))
    return T, P, np.full(len(T), 1.0 - component)


def _three_phase(model: Bound, line: ThreePhaseLine) -> tuple[Array, Array, Array]:
    M = line.path.U
    vapour = multiphase.phases(model, M)[0]
    inner = np.array([np.exp(M[0]), multiphase.pressure(model, M), vapour[0] / vapour.sum(axis=0)])
    ends = [[p.T, p.P, p.other_x1 if p.liquids else p.x1] for p in (line.start, line.end) if p]
    T, P, y1 = np.column_stack([ends[0], inner, *ends[1:]])
    return T, P, y1


def _curves(model: Bound, found: Network, T_min: float) -> list[Curve]:
    parts = [("vapour-pressure", _vapour_pressure(model, k, T_min)) for k in range(2)]
    for line in found.lines:
        parts.append(("critical-ll" if line.origin is None else "critical-vl", (line.T, line.P, line.x1)))
    parts += [("three-phase", _three_phase(model, line)) for line in found.three_phase]
    curves, counts = [], Counter[str]()
    for kind, (T, P, x1) in parts:
        counts[kind] += 1
        if len(T) > 1:
            curves.append(Curve(f"{kind}-{counts[kind]}", kind, T, P, x1))
    return curves


def _first_split(model: Bound, T: Array, P: Array) -> tuple[float, float, Array] | None:
    """The first of these states that has two liquids, and their compositions."""
    found = binary.liquid_liquid(model, T, P)
    if not found.split.any():
        return None
    k = found.split.argmax()
    return T[k], P[k], np.sort([rho[0, k] / rho[:, k].sum() for rho in (found.dense, found.light)])


def global_diagram(model: Bound, T_min: float | None = None, P_max: float | None = None) -> Diagram:
    limits = Limits.of(model, T_min, P_max)
    with np.errstate(all="ignore"):
        found, critical = network.explore(model, limits), pure.critical_points(model)
        kind, remark = _classify(found)
        if not np.isfinite(critical.T).all():
            kind, remark = UNDETERMINED, "A component has no critical point."
        elif limits.T_min >= critical.T.min() or limits.P_max <= critical.P.max():
            kind, remark = UNDETERMINED, "A component's critical point is outside the range searched."
        elif kind == "I":
            # Miscibility is a claim of absence, so it is checked by a method that needs no critical line.
            T = np.geomspace(limits.T_min, critical.T.min(), 8)
            if split := _first_split(model, T, np.full(len(T), critical.P.max())):
                kind = UNDETERMINED
                remark = (
                    f"The liquid splits at {split[0]:.0f} K, but no critical line of that split was found."
                )
        notes = [_MEANINGS.get(kind, ""), remark]
        if any(line.path.ending == LOST for line in found.three_phase):
            notes.append("A three-phase line could not be followed to its end.")
        if (edge := sampling.coldest(model).max()) > limits.T_min:
            notes.append(f"Below {edge:.0f} K the model holds for some compositions only.")
        return Diagram(
            kind,
            " ".join(filter(None, notes)),
            *limits,
            features.highest_maximum(model, found.lines),
            sorted(found.upper, key=lambda point: point.T),
            sorted(found.lower, key=lambda point: point.T),
            _curves(model, found, limits.T_min),
        )


def liquid_split(
    model: Bound, diagram: Diagram, T_low: float, T_high: float, P_low: float, P_high: float
) -> str | None:
    """A sentence if the model has two stable liquids somewhere in this range, and else None."""
    temperatures = np.unique(np.linspace(T_low, T_high, 12))
    pressures = np.unique(np.geomspace(max(P_low, 1e-6 * P_high), P_high, 6))
    T, P = (grid.ravel() for grid in np.meshgrid(temperatures, pressures[::-1]))
    if split := _first_split(model, T, P):
        low, high = split[2]
        return (
            f"The model splits into two liquids within the range of the data: at {split[0]:.1f} K and "
            f"{split[1] / 1e6:.4g} MPa they have x1 = {low:.3g} and {high:.3g}."
        )
    # A split too narrow for the grid is bounded by a three-phase line or a critical line.
    for curve in diagram.curves:
        if curve.kind in ("three-phase", "critical-ll"):
            steps = np.arange(len(curve.T))
            places = np.linspace(0, steps[-1], 20 * len(steps))
            places = np.append(places, sampling.crossings(curve.T, temperatures, steps[None])[1])
            T, P = (np.interp(places, steps, values) for values in (curve.T, curve.P))
            inside = (T_low * (1 - 1e-12) <= T) & (T_high * (1 + 1e-12) >= T) & (P_low <= P) & (P_high >= P)
            if inside.any():
                what = "three-phase line" if curve.kind == "three-phase" else "liquid-liquid critical line"
                return (
                    f"The model splits into two liquids within the range of the data: its {what} passes "
                    f"through {T[inside][0]:.1f} K and {P[inside][0] / 1e6:.4g} MPa."
                )
    return None
