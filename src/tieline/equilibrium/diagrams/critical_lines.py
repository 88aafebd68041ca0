"""Critical points without a guess, and the stable parts of a binary's critical lines."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from tieline.equilibrium import status
from tieline.equilibrium.boundaries import pure
from tieline.equilibrium.diagrams import critical, critical_tracing, end_points, sampling
from tieline.equilibrium.diagrams.critical import Critical
from tieline.equilibrium.diagrams.critical_tracing import densities, fractions, from_W, pressure, to_W
from tieline.equilibrium.diagrams.end_points import EndPoint
from tieline.equilibrium.diagrams.sampling import COLD, CUT, HIGH, OUTSIDE, PURE, Limits, Path
from tieline.equilibrium.phase.properties import TRACE, describe
from tieline.equilibrium.stability import spinodal
from tieline.equilibrium.tracing import LOST
from tieline.kernels import Array, Bound

_P_LOCATE = 1e9


@dataclass(frozen=True, eq=False)
class Line:
    """A stable stretch of a critical line."""

    C: Array
    P: Array
    origin: int | None  # the component whose critical point it leaves
    endings: tuple[int, int]  # at its first and its last point
    end_points: tuple[EndPoint, ...]

    @property
    def T(self) -> Array:
        return np.exp(self.C[0])

    @property
    def x1(self) -> Array:
        return fractions(self.C[2])[0]

    def meets(self, other: "Line") -> bool:
        return any(mine.matches(theirs) for mine in self.end_points for theirs in other.end_points)

    def passes(self, C: Array, P: float) -> bool:
        found = sampling.crossings(self.P, np.array([P]), self.C)[1]
        return bool((abs(found[:3] - C[:3, None]) < [[0.005], [0.03], [0.1]]).all(axis=0).any())


def rival(model: Bound, C: Array) -> tuple[Array, Array]:
    return sampling.rival(model, np.exp(C[0]), densities(C))


def _stable_part(model: Bound, path: Path, limits: Limits) -> tuple[Array, int, tuple[EndPoint, ...]]:
    """The points up to the first end point or limit, with the last of them exactly on it."""
    if path.ending == OUTSIDE:
        path = path.until(-1, OUTSIDE)
    C, ending = path.U, path.ending
    if C.size and (cut := sampling.first_unstable(path, partial(rival, model))):
        count, near, other = cut
        point = end_points.refine(model, np.append(near, np.log(other)))
        if point is None or abs(point.E[0] - near[0]) > 0.01:
            return C[:, :count], LOST, ()
        if limits.T_min <= point.T and limits.P_max >= point.P:
            return np.hstack([C[:, :count], point.E[:5, None]]), CUT, (point,)
        C, ending = C[:, : count + 1], COLD if limits.T_min > point.T else HIGH
    if ending in (COLD, HIGH):
        held, value = ("T", limits.T_min) if ending == COLD else ("P", limits.P_max)
        last = critical.newton(model, held, np.array([value]), to_W(C[:, -1:]))
        C = np.hstack([C[:, :-1], from_W(last.W)[:, last.converged & (last.P > 0)]])
    return C, ending, ()


def heavy_first(model: Bound) -> list[int]:
    return [int(k) for k in np.argsort(-pure.critical_points(model).T)]


def vapour_liquid(model: Bound, limits: Limits) -> list[Line]:
    """The line from the less volatile component, and that from the other unless the first reaches it."""
    lines = []
    for origin in heavy_first(model):
        C, ending, points = _stable_part(model, critical_tracing.from_pure(model, origin, limits), limits)
        if ending == PURE and (C[2, -1] > 0) == (origin == 0):
            ending = LOST
        lines.append(Line(C, pressure(model, C), origin, (PURE, ending), points))
        if ending == PURE:
            break
    return lines


def through(model: Bound, C: Array, limits: Limits) -> Line:
    """The stable line through a critical point, followed both ways."""
    sections = [critical_tracing.section(model, C[:, None], normal) for normal in np.eye(5)[:3]]
    slopes = np.nan_to_num(np.hstack([section.C_slope for section in sections]), nan=1e30)
    heading = slopes[:, np.linalg.norm(slopes, axis=0).argmin()]
    heading = heading / np.linalg.norm(heading)
    (back, first, before), (on, last, after) = (
        _stable_part(model, critical_tracing.trace(model, C, sense * heading, limits), limits)
        for sense in (-1, 1)
    )
    joined = np.hstack([back[:, :0:-1], on])
    return Line(joined, pressure(model, joined), None, (first, last), before + after)


def liquid_liquid(model: Bound, limits: Limits, known: list[Line]) -> list[Line]:
    """The lines that touch no pure component, from wherever they cross one of a few isobars."""
    Tc = pure.critical_points(model).T
    if not np.isfinite(Tc).any() or limits.T_min >= np.nanmax(Tc):
        return []
    lines: list[Line] = []
    T = np.geomspace(limits.T_min, 1.2 * np.nanmax(Tc), 48)
    for P in limits.P_max * np.array([0.98, 0.15, 0.02, 0.0005]):
        found = critical.newton(model, "P", np.array([P]), spinodal.tips(model, T, P))
        C = from_W(found.W)[:, found.converged & (limits.T_min < found.T) & (found.x > 0).all(axis=0)]
        usable = ~rival(model, C)[0] & (describe(model, "in_range", np.exp(C[0]), densities(C)) > 0)
        for seed in C.T[usable]:
            if not any(line.passes(seed, P) for line in known + lines):
                new = through(model, seed, limits)
                if PURE not in new.endings and not any(map(new.meets, known + lines)):
                    lines.append(new)
    return lines


def _of_binary(
    model: Bound, held: str, value: Array, near: Array | None, limits: Limits
) -> tuple[Critical, Array]:
    which, starts, lost = [np.empty(0, int)], [np.empty((5, 0))], np.zeros(len(value), bool)
    for origin in heavy_first(model):
        path = critical_tracing.from_pure(model, origin, limits)
        lost |= path.ending == LOST
        if not path.U.size:
            continue
        C = path.refined(8)
        W = to_W(C)
        along = pressure(model, C) if held == "P" else np.exp(C[0]) if held == "T" else W[2].copy()
        # A trace starts just inside the pure fluid, whose own critical point must be found too.
        for end in (0, -1) if path.ending == PURE else (0,):
            outward = 1e-7 * np.sign(along[end] - along[16 if end == 0 else -17]) if C.shape[1] > 17 else 0
            along[end] += outward * (1 if held == "x" else along[end])
        index, start = sampling.crossings(along, value, W)
        which, starts = [*which, index], [*starts, start]
        if path.ending == PURE:
            break
    index = np.concatenate(which)
    found = critical.newton(model, held, value[index], np.hstack(starts))
    rho = np.maximum(found.x, TRACE) * found.rho
    valid = found.converged & (found.P > 0) & (found.x > -1e-9).all(axis=0)
    valid &= describe(model, "in_range", found.T, rho) > 0
    # With nothing else to choose by, the first on the way from the less volatile component is taken.
    score = 1e-9 * np.arange(len(index)) / max(len(index), 1) + 1e6 * sampling.rival(model, found.T, rho)[0]
    if near is not None:
        T, P, x1 = near[:, index]
        score += np.nansum(np.array([np.log(found.T / T), np.log(found.P / P), found.x[0] - x1]) ** 2, axis=0)
    order = np.flatnonzero(valid)[np.argsort(score[valid])]
    points, first = np.unique(index[order], return_index=True)
    lost[index[~found.converged]] = True
    return _filled(_blank(2, len(value)), points, found, order[first]), lost


def _blank(n: int, count: int) -> Critical:
    W, T, P, x, rho = (np.full((*rows, count), np.nan) for rows in ((2 * n + 1,), (), (), (n,), ()))
    return Critical(W, np.zeros(count, bool), T, P, x, rho)


def _filled(result: Critical, points: Array, found: Critical, chosen: Array) -> Critical:
    for field, values in zip(result, found, strict=True):
        field[..., points] = values[..., chosen]
    return result


def search(model: Bound, held: str, value: Array, near: Array | None = None) -> tuple[Critical, Array]:
    """The result of `locate`, and a status that tells a point that does not exist from one not found."""
    value, limits = np.asarray(value, float), Limits.of(model, P_max=_P_LOCATE)
    with np.errstate(all="ignore"):
        if model.n == 2:
            result, lost = _of_binary(model, held, value.reshape(-1), near, limits)
        else:
            z = np.maximum(np.vstack([value, 1 - value.sum(axis=0)]), TRACE)
            result, lost = _blank(model.n, z.shape[1]), np.zeros(z.shape[1], bool)
            for origin in heavy_first(model):
                if (index := np.flatnonzero(~result.converged & (z[origin] > 1e-12))).size:
                    found, ended = critical_tracing.toward(model, origin, z[:, index], limits)
                    valid = found.converged & (found.P > 0)
                    lost[index] |= ~ended & ~found.converged
                    _filled(result, index[valid], found, np.flatnonzero(valid))
    return result, np.where(
        result.converged, status.OK, np.where(lost, status.NOT_CONVERGED, status.NO_SOLUTION)
    )


def locate(model: Bound, held: str, value: Array, near: Array | None = None) -> Critical:
    """Critical points on the vapour-liquid lines, with `held` (x, or a binary's T or P) at its values.

    Of a binary's several, a stable one comes first, and then the nearest to `near`: rows of T, P and x1,
    NaN where unknown. An unstable point is returned if there is no other. Where there is none, all is NaN.
    """
    return search(model, held, value, near)[0]
