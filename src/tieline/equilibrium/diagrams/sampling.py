"""Traced curves as tables of points: how they are collected, how they end, and what lies between them."""

from collections.abc import Callable
from typing import NamedTuple

import casadi as ca
import numpy as np

from tieline.equilibrium.boundaries import pure
from tieline.equilibrium.phase.properties import describe
from tieline.equilibrium.stability import tangent_plane
from tieline.equilibrium.tracing import ENDED, LOST, STEPPED, Position, hermite
from tieline.kernels import Array, Bound, Expr, Kernel

# A curve ends at a pure fluid, at a limit of the search or of the model, where two of its phases become one,
# or where it turns unstable.
PURE, COLD, HIGH, OUTSIDE, MERGED, CUT = range(ENDED, ENDED + 6)
# The packing beyond which no model is taken seriously.
FULL = 0.99

_STEPS = 2000


def coldest(model: Bound) -> Array:
    """For each component, about the lowest temperature at which the model holds; zero if it has no limit."""
    point, ratios = pure.critical_points(model), np.linspace(0.05, 1, 191)
    rho = np.repeat(2 * point.rho * pure.pure_compositions(model.n), len(ratios), axis=1)
    first = describe(model, "in_range", np.outer(point.T, ratios).ravel(), rho).reshape(model.n, -1).argmax(1)
    return np.where(first > 0, point.T * ratios[first], 0.0)


class Limits(NamedTuple):
    T_min: float
    P_max: float

    @classmethod
    def of(cls, model: Bound, T_min: float | None = None, P_max: float | None = None) -> "Limits":
        """By default, up to 200 MPa, and down to 0.3 of the lowest Tc or to the model's own limit.

        That limit is the one for all compositions, unless it would hide the lighter component's liquid.
        """
        if T_min is None:
            Tc = np.fmin.reduce(pure.critical_points(model).T)
            T_min = max(0.3 * Tc, min(coldest(model).max(), 0.7 * Tc))
            T_min = T_min if np.isfinite(T_min) else 50.0
        return cls(float(T_min), float(P_max or 2e8))


class Stepper(NamedTuple):
    """A kernel made by `tracing.follow` that stops at every step, with the arguments that fix its curve."""

    run: Kernel
    model: Bound
    fixed: tuple[Array | float, ...]  # columns or numbers

    def __call__(self, at: Position) -> Position:
        first = np.repeat(self.fixed[0], at.U.shape[1], axis=1)
        return Position(*self.run(self.model, first, *self.fixed[1:], *at.inputs))


class Path(NamedTuple):
    U: Array
    tangent: Array
    ending: int
    step: Stepper

    def until(self, count: int, ending: int) -> "Path":
        return Path(self.U[:, :count], self.tangent[:, :count], ending, self.step)

    def between(self, index: Array | int, t: Array) -> Array:
        """U at fractions t of the steps that follow points `index`, by cubic interpolation."""
        index = np.broadcast_to(index, t.shape)
        start, end = self.U[:, index], self.U[:, index + 1]
        chord = np.linalg.norm(end - start, axis=0)
        return hermite(t, start, end, chord * self.tangent[:, index], chord * self.tangent[:, index + 1])

    def refined(self, parts: int) -> Array:
        place = np.arange((self.U.shape[1] - 1) * parts)
        return np.hstack([self.between(place // parts, place % parts / parts), self.U[:, -1:]])


def walk(step: Stepper, U: Array, heading: Array) -> Path:
    """Every point of one run of `tracing.follow`, the start included. It is empty if no step succeeds."""
    at = Position.start(U[:, None], heading[:, None])
    points, tangents = [np.empty((len(U), 0))], [np.empty((len(U), 0))]
    for count in range(_STEPS):
        at = step(at)
        if at.event[0] == LOST:
            break
        points += [at.U] if count else [at.last_U, at.U]
        tangents += [at.tangent] if count else [at.last_tangent, at.tangent]
        if at.event[0] != STEPPED:
            break
    return Path(np.hstack(points), np.hstack(tangents), int(at.ending[0]), step)


def within(length: Expr, *rates: Expr) -> Expr:
    """A step's length, cut so that no rate adds up to more than 1. A rate that is no number is ignored."""
    rates = tuple(ca.if_else(ca.fabs(rate) < 1e5, ca.fabs(rate), 1e5) for rate in rates)
    return ca.fmin(length, 1 / ca.mmax(ca.vertcat(*rates)))


def first_of(*endings: tuple[Expr, int]) -> Expr:
    """The ending of the first condition that holds, or zero."""
    result = 0
    for condition, ending in reversed(endings):
        result = ca.if_else(condition, ending, result)
    return result


def crossings(along: Array, values: Array, U: Array) -> tuple[Array, Array]:
    """Wherever `along` passes one of the values: which value that is, and U by linear interpolation."""
    above = along >= values[:, None]
    which, k = np.nonzero(above[:, 1:] != above[:, :-1])
    t = (values[which] - along[k]) / (along[k + 1] - along[k])
    return which, U[:, k] + t * (U[:, k + 1] - U[:, k])


def rival(model: Bound, T: Array, rho: Array, other: Array | None = None) -> tuple[Array, Array]:
    """Whether a phase, or a pair with the lighter first, is unstable, and the phase that undercuts it."""
    plane = tangent_plane.plane_of(model, T, rho, other)
    verdict = tangent_plane.test(model, plane, thorough=True)
    # Under tension any gas is more stable, however thin.
    stretched = (plane.Pi <= 0) & (describe(model, "eta", T, rho) > 0.1)
    gas = np.exp(np.maximum(plane.ln_f, -600))
    return stretched | (verdict.distance < -tangent_plane.DEPTH), np.where(stretched, gas, verdict.trial)


def first_unstable(
    path: Path, judge: Callable[[Array], tuple[Array, Array]], skip: int = 0
) -> tuple[int, Array, Array] | None:
    """How many points are stable, the state just past the last of them, and the phase that undercuts it."""
    unstable, trial = judge(path.U)
    unstable[:skip] = False
    if not unstable.any():
        return None
    count = int(unstable.argmax())
    U, other = path.U[:, count], trial[:, count]
    low, high = 0.0, 1.0
    for _ in range(2 if count else 0):
        t = np.linspace(low, high, 17)
        # The test would take the error of interpolation for a split. A run first enters its curve exactly.
        chord = path.U[:, count : count + 1] - path.U[:, count - 1 : count]
        inner = path.step(
            Position.start(path.between(count - 1, t[1:]), chord / np.linalg.norm(chord))
        ).last_U
        unstable, trial = judge(inner)
        if unstable.any():
            k = unstable.argmax()
            U, other, low, high = inner[:, k], trial[:, k], t[k], t[k + 1]
    return count, U, other
