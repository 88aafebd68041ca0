"""Pseudo-arclength continuation of any curve F(U) = 0, with each point of a batch on a curve of its own."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import casadi as ca
import numpy as np

from tieline.kernels import Array, Bound, Expr, Tape, kernel
from tieline.kernels.symbolic import all_of, any_of, negate, solve

# Why a run stopped. A curve adds its own endings, from ENDED up.
LOST, CROSSED, STEPPED, ENDED = range(4)

_SHORTEST = 1e-8
_PASSES = 3000
# The least cosine between the tangents at the two ends of a step, and of a step that crosses the goal.
_SMOOTH, _SMOOTH_AT_GOAL = 0.92, 0.99
_CORRECTIONS, _CORRECTIONS_ON_ENTRY = 6, 12  # the most Newton steps back to the curve
_RETREAT = 0.4  # the share of a rejected step that is tried next


@dataclass
class Curve:
    """A curve as seen from one point U, which need not lie on it."""

    residuals: Expr  # one fewer than the unknowns
    goal: Expr  # a run stops once this has changed sign
    ending: Callable[[Expr], Expr]  # of the last accepted point: zero to go on, or else why not
    stride: Callable[[Expr, Expr, Expr], Expr]  # of (U, tangent, proposed length): the length of a step
    tolerance: Expr
    weights: Expr = 1.0  # the corrector keeps the unknowns that weigh most nearest to their prediction
    longest: Expr = 2.0


class Position(NamedTuple):
    """Where a run stands: enough to resume it, and to interpolate over its last step."""

    U: Array
    tangent: Array
    last_U: Array
    last_tangent: Array
    length: Array  # of the next step; zero before the first
    goal: Array  # with its slope along the tangent
    last_goal: Array
    event: Array
    ending: Array  # that a run has met, even if its event is a crossing; else zero

    @classmethod
    def start(cls, U: Array, heading: Array) -> "Position":
        """At or near the curve, to set out in the sense of `heading`."""
        zero, goal = np.zeros(U.shape[1]), np.zeros((2, U.shape[1]))
        heading = np.broadcast_to(heading, U.shape)
        return cls(U, heading, U, heading, zero, goal, goal, zero, zero)

    def take(self, index: Array) -> "Position":
        return Position(*(field[..., index] for field in self))

    @property
    def inputs(self) -> tuple[Array, ...]:
        """The last arguments of a kernel made by `follow`."""
        return self[:6]


def hermite(t: Expr, start: Expr, end: Expr, start_slope: Expr, end_slope: Expr) -> Expr:
    rise = end - start
    return start + t * rise + t * (1 - t) * ((1 - t) * (start_slope - rise) - t * (end_slope - rise))


def _predict(last: Expr, last_tangent: Expr, U: Expr, tangent: Expr, length: Expr) -> Expr:
    """Extend the cubic through the last two points. A straight line is too rough near a singularity."""
    chord = ca.norm_2(U - last)
    cubic = hermite(1 + length / chord, last, U, chord * last_tangent, chord * tangent)
    return ca.if_else(length < 3 * chord, cubic, U + length * tangent)


def follow(tape: Tape, size: int, curve_at: Callable[[Expr], Curve], every_step: bool = False) -> list[Expr]:
    """Write the run into a kernel, which takes `Position.inputs` and gives the fields of a new `Position`."""
    given = [tape.input(k) for k in (size, size, size, size, 1, 2)]
    anchor, tangent, last, last_tangent, length, goal = map(tape.state, given)
    # The first pass only re-enters the curve at the anchor, and `taken` is zero until it has.
    U, taken, passes = tape.state(given[0]), tape.state(0), tape.state(0)
    entering, resuming = taken == 0, all_of(taken == 0, length > 0)

    curve = curve_at(U)
    jacobian = ca.vertcat(tape.jacobian(curve.residuals, U), (curve.weights * tangent).T)
    sides = ca.horzcat(ca.vertcat(-curve.residuals, 0), ca.SX.eye(size)[:, -1])
    newton, direction = ca.horzsplit(solve(jacobian, sides, pivoting=True, tape=tape))
    newton, direction = ca.if_else(resuming, 0, newton), direction / ca.norm_2(direction)
    error, gradient = ca.norm_2(newton), tape.jacobian(curve.goal, U)
    reached = ca.vertcat(curve.goal + ca.mtimes(gradient, newton), ca.mtimes(gradient, direction))

    crossed = all_of(negate(entering), (reached[0] > 0) != (goal[0] > 0))
    # The goal may be met twice within one step if the curve turns back near it.
    turned = all_of(
        goal[0] * goal[1] < 0, goal[1] * reached[1] < 0, ca.fabs(goal[0]) < taken * ca.fabs(goal[1])
    )
    grazing = all_of(turned, negate(crossed), taken > 1e-4)
    aligned = ca.dot(direction, tangent) > ca.if_else(crossed, _SMOOTH_AT_GOAL, _SMOOTH)
    smooth = any_of(entering, all_of(aligned, negate(grazing)))
    exhausted = passes >= ca.if_else(entering, _CORRECTIONS_ON_ENTRY, _CORRECTIONS)
    astray = any_of(exhausted, negate(error < ca.if_else(entering, 1, 0.5 * taken + 1e-5)))
    converged = error < curve.tolerance
    accepted, rejected = all_of(converged, smooth), ca.if_else(converged, negate(smooth), astray)

    first = ca.if_else(resuming, length, 0.25 * curve.longest)
    grown = ca.if_else(entering, first, ca.fmax(taken, length / 2) * ca.if_else(passes <= 2, 2, 1))
    allowed = ca.if_else(
        accepted, ca.fmin(grown, curve.longest), ca.if_else(rejected, _RETREAT * taken, length)
    )
    stepped = all_of(accepted, negate(resuming))
    here, heading = ca.if_else(stepped, U + newton, anchor), ca.if_else(stepped, direction, tangent)
    before = ca.if_else(stepped, ca.if_else(entering, here, anchor), last)
    heading_before, new_goal = ca.if_else(stepped, tangent, last_tangent), ca.if_else(accepted, reached, goal)
    stride, predicting = curve.stride(here, heading, allowed), any_of(accepted, rejected)
    for state, value in (
        (U, ca.if_else(predicting, _predict(before, heading_before, here, heading, stride), U + newton)),
        (anchor, here),
        (tangent, heading),
        (last, before),
        (last_tangent, heading_before),
        (goal, new_goal),
        (length, allowed),
        (taken, ca.if_else(predicting, stride, taken)),
        (passes, ca.if_else(predicting, 0, passes + 1)),
    ):
        tape.update(state, value)

    moved = all_of(accepted, negate(entering))
    ending = ca.if_else(moved, curve.ending(anchor), 0)
    event = ca.if_else(ending > 0, ending, STEPPED * moved if every_step else LOST)
    event = ca.if_else(all_of(accepted, crossed), CROSSED, event)
    tape.until(any_of(event > 0, all_of(rejected, negate(allowed > _SHORTEST))), _PASSES)
    return [here, heading, before, heading_before, allowed, new_goal, goal, event, ending]


@kernel
def _crossing(tape: Tape, size: int) -> list[Expr]:
    U, tangent, goal, last_U, last_tangent, last_goal = (tape.input(k) for k in (size, size, 2) * 2)
    chord = ca.norm_2(U - last_U)
    t, width = tape.state(0.5), tape.state(0.25)
    value = hermite(t, last_goal[0], goal[0], chord * last_goal[1], chord * goal[1])
    tape.update(t, t + ca.if_else((value > 0) == (last_goal[0] > 0), width, -width))
    tape.update(width, width / 2)
    tape.until(0, 36)
    return [hermite(t, last_U, U, chord * last_tangent, chord * tangent)]


def crossing(model: Bound, at: Position) -> Array:
    """Where the goal was met within the last step, by cubic interpolation."""
    return _crossing(len(at.U))(model, at.U, at.tangent, at.goal, at.last_U, at.last_tangent, at.last_goal)[0]
