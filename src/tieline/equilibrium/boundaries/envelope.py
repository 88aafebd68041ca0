"""The phase envelope of one composition: all its bubble and dew points, as curves in T and P.

Curves start from a cold dew point, from a cold bubble point, and from every boundary on a few isobars that no
curve has passed yet. Each is followed by arclength through any critical point, stable or not.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from tieline.equilibrium import status, tracing
from tieline.equilibrium.boundaries import coexistence, routes, scan
from tieline.equilibrium.boundaries.coexistence import State
from tieline.equilibrium.boundaries.pair import RESOLUTION, distance
from tieline.equilibrium.diagrams import sampling
from tieline.equilibrium.phase.properties import TRACE
from tieline.equilibrium.phase.pseudocritical import is_liquid
from tieline.equilibrium.stability import tangent_plane
from tieline.kernels import Array, Bound

P_MIN, P_MAX = 1e4, 2e8
_ISOBARS = np.geomspace(1.01 * P_MIN, 0.25 * P_MAX, 9)
_POINTS = 12  # for each step of a trace
_ZOOMS, _ZOOM = 6, 17  # rounds of a search along a curve, and the points in each
_ON_CURVE = 0.03  # a start this near a curve, in U, lies on it
_KINDS = ("dew", "bubble", "liquid-liquid")


class Point(NamedTuple):
    T: float
    P: float


class Points(NamedTuple):
    T: Array
    P: Array


@dataclass(frozen=True, eq=False)
class Curve:
    kind: str  # dew, bubble or liquid-liquid
    stable: bool  # if not, a third phase has appeared before the curve is reached
    T: Array
    P: Array
    incipient: Array  # the mole fractions of the new phase, with the components along the last axis


@dataclass(frozen=True, eq=False)
class Envelope:
    """The extremes are those of the stable dew and bubble curves, and NaN if these leave the range traced."""

    status: str  # `not-converged` if a stable curve stops short; the points that it has are right
    z: Array
    curves: list[Curve]
    critical: Points  # the stable ones
    cricondentherm: Point
    cricondenbar: Point


class _Sample(NamedTuple):
    place: Array  # counted in steps of the trace
    U: Array
    at: State
    kind: Array  # its number in _KINDS
    stable: Array
    inside: Array  # the range traced

    @property
    def label(self) -> Array:
        """The same along each piece of a curve."""
        return np.where(self.inside, 2 * self.kind + self.stable, -1)


class _Trace:
    def __init__(self, model: Bound, z: Array, path: sampling.Path) -> None:
        self.model, self.z, self.path = model, z, path
        self.whole = self.sample(np.linspace(0, path.U.shape[1] - 1, _POINTS * (path.U.shape[1] - 1) + 1))

    def _interpolated(self, place: Array) -> Array:
        step = np.minimum(place.astype(int), self.path.U.shape[1] - 2)
        return self.path.between(step, place - step)

    def sample(self, place: Array) -> _Sample:
        V = self._interpolated(place)
        heading = self._interpolated(place + 1e-6) - V
        entered = self.path.step(tracing.Position.start(V, heading / np.linalg.norm(heading, axis=0)))
        # Next to a critical point the interpolation is better than Newton's method.
        exact = (entered.event != tracing.LOST) & (distance(self.z, V[:-1]) > 5 * RESOLUTION)
        U = np.where(exact, entered.last_U, V)[:-1]
        T = np.exp(U[0])
        at = coexistence.state(self.model, "T", T, self.z, U)
        boils = at.incipient_eta < at.given_eta
        liquids = is_liquid(self.model, T, np.where(boils, at.incipient, at.given))
        verdict = tangent_plane.test(self.model, at.plane(), thorough=True)
        stable = (verdict.distance > -_depth(exact)) & (at.locally_stable > 0)
        inside = (
            (at.P >= P_MIN) & (at.P <= P_MAX) & (at.in_range > 0) & (scan.freezing(self.model, self.z) < T)
        )
        return _Sample(place, U, at, np.where(liquids, 2, boils), stable, inside)

    def passes(self, U: Array) -> bool:
        starts, chords = self.whole.U[:, :-1], np.diff(self.whole.U)
        along = np.clip(((U[:, np.newaxis] - starts) * chords).sum(axis=0) / (chords**2).sum(axis=0), 0, 1)
        return bool(np.nanmin(np.linalg.norm(starts + along * chords - U[:, np.newaxis], axis=0)) < _ON_CURVE)

    def change(self, k: int) -> _Sample:
        """The last state with the label of point k, and the first without."""
        ends = self.whole.place[k : k + 2]
        for _ in range(_ZOOMS):
            finer = self.sample(_across(ends))
            first = max(int((finer.label != self.whole.label[k]).argmax()), 1)
            ends = finer.place[first - 1 : first + 1]
        return self.sample(ends)

    def critical_points(self) -> Iterator[_Sample]:
        ln_K = self.whole.U[2:]
        for k in np.flatnonzero((ln_K[:, :-1] * ln_K[:, 1:]).sum(axis=0) < 0):
            place = _across(self.whole.place[k : k + 2], 101)
            along = ln_K[:, k + 1] @ self._interpolated(place)[2:-1]
            yield self.sample(np.array([np.interp(0, along, place)]))

    def pieces(self) -> Iterator[Curve]:
        whole = self.whole
        changes = np.flatnonzero(np.diff(whole.label))
        ends = [whole.place[:1], *(self.change(k).place for k in changes.tolist()), whole.place[-1:]]
        for k, (start, end) in zip([0, *changes + 1], pairwise(ends), strict=True):
            if whole.inside[k]:
                between = whole.place[(whole.place > start[-1]) & (whole.place < end[0])]
                at = self.sample(np.concatenate([start[-1:], between, end[:1]])).at
                incipient = at.incipient * (self.z > TRACE) / at.incipient.sum(axis=0)
                yield Curve(_KINDS[whole.kind[k]], bool(whole.stable[k]), at.T, at.P, incipient.T)

    def highest(self, quantity: Callable[[State], Array]) -> tuple[float, Point]:
        """The highest value where the curve is stable and has a vapour, and where that is."""

        def best(sample: _Sample) -> tuple[int, float]:
            values = np.where(sample.stable & sample.inside & (sample.kind < 2), quantity(sample.at), -np.inf)
            return int(values.argmax()), float(values.max())

        sample = self.whole
        k, value = best(sample)
        if k in (0, len(sample.place) - 1) or not sample.inside[k - 1 : k + 2].all():
            return value, Point(np.nan, np.nan)
        for _ in range(_ZOOMS):
            neighbours = sample.place[[max(k - 1, 0), min(k + 1, len(sample.place) - 1)]]
            sample = self.sample(_across(neighbours))
            k, value = best(sample)
        return value, Point(float(sample.at.T[k]), float(sample.at.P[k]))

    def stops_short(self) -> bool:
        return bool((self.whole.stable & self.whole.inside & (self.whole.kind < 2))[[0, -1]].any())


def _across(ends: Array, count: int = _ZOOM) -> Array:
    return np.linspace(ends[0], ends[1], count)


def _depth(exact: Array) -> Array:
    """How far below the plane a rival must lie. An interpolated state is itself a little off."""
    return np.where(exact, tangent_plane.TOLERANCE, 1e-6)


def _follow(model: Bound, z: Array, U: Array) -> sampling.Path | None:
    """The curve through U, from one end to the other."""
    step = sampling.Stepper(routes.stepwise(model.n), model, routes.at_composition(z, 0.9 * P_MIN))
    V, warmer = np.append(U, 0), np.eye(len(U) + 1)[0]
    back, on = (sampling.walk(step, V, heading) for heading in (-warmer, warmer))
    skip = min(back.U.shape[1], 1)  # both begin at U
    points = np.hstack([back.U[:, ::-1], on.U[:, skip:]])
    tangents = np.hstack([-back.tangent[:, ::-1], on.tangent[:, skip:]])
    return sampling.Path(points, tangents, on.ending, step) if points.shape[1] > 1 else None


def _starts(model: Bound, z: Array) -> Iterator[Array]:
    for bubble in (False, True):
        U, converged = coexistence.from_ideal_gas(model, bubble, "P", _ISOBARS[:1], z)
        if converged[0] and scan.freezing(model, z)[0] < np.exp(U[0, 0]):
            yield U[:, 0]
    yield from scan.scan(model, "P", _ISOBARS, z.repeat(len(_ISOBARS), axis=1)).solved.U.T


def envelope(model: Bound, z: Array) -> Envelope:
    """z has a fraction for each component, and at least two above zero."""
    column = np.maximum(z, TRACE)[:, np.newaxis]
    with np.errstate(all="ignore"):
        traces: list[_Trace] = []
        for U in _starts(model, column):
            if not any(trace.passes(U) for trace in traces) and (path := _follow(model, column, U)):
                traces.append(_Trace(model, column, path))
        curves = [curve for trace in traces for curve in trace.pieces()]
        critical = [one for trace in traces for one in trace.critical_points() if one.stable & one.inside]
        extremes = [
            max((trace.highest(quantity) for trace in traces), default=(0, Point(np.nan, np.nan)))[1]
            for quantity in (lambda at: at.T, lambda at: at.P)
        ]
    lost = any(trace.stops_short() for trace in traces)
    code = status.NOT_CONVERGED if lost else status.OK if curves else status.NO_SOLUTION
    points = Points(np.array([one.at.T[0] for one in critical]), np.array([one.at.P[0] for one in critical]))
    return Envelope(str(status.NAMES[code]), z, curves, points, *extremes)
