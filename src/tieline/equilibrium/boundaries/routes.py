"""Continuation of a phase boundary from a known state, for the points that Newton's method misses.

A route moves through V = (U, sigma). The composition on the way is z_i exp(sigma), normalised, for all
components but the one that the route leaves from, so that sigma = 0 is the composition asked for.
"""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import casadi as ca
import numpy as np

from tieline.equilibrium import status
from tieline.equilibrium.boundaries import pure
from tieline.equilibrium.boundaries.coexistence import from_ideal_gas, newton
from tieline.equilibrium.boundaries.pair import RESOLUTION, Pair, weights
from tieline.equilibrium.boundaries.scan import P_MAX
from tieline.equilibrium.phase.properties import temperature_scale
from tieline.equilibrium.tracing import ENDED, LOST, Curve, Position, follow
from tieline.kernels import Array, Bound, Expr, Kernel, Tape, kernel
from tieline.kernels.symbolic import all_of, any_of, negate

# A route ends at a critical point, where its vapour turns into a second liquid, or at the edge of the search.
CRITICAL, SPLIT, EDGE = ENDED, ENDED + 1, ENDED + 2
_JUMP = 0.04  # from this near a critical point, one step goes as far again beyond it

QUANTITIES = ("T", "P", "sigma")


class Route(NamedTuple):
    """One of T, P and sigma is held, and a run stops each time that another meets its goal."""

    z: Array
    moving: Array  # 1 for each component that sigma scales
    held: Array  # a row for each of QUANTITIES, with 1 in that which is held
    sought: Array
    values: Array  # of ln T, ln P and sigma, where held or sought

    def take(self, index: Array) -> "Route":
        return Route(*(field[..., index] for field in self))

    def composition(self, V: Array) -> Array:
        amounts = self.z * np.exp(self.moving * V[-1])
        return amounts / amounts.sum(axis=0)


def _stride(scale: Expr, V: Expr, tangent: Expr, length: Expr) -> Expr:
    """Close in on a critical point, where the equations are singular, and then step across it."""
    distance = ca.norm_2(scale * V[2:-1])
    closing = -ca.dot(scale * V[2:-1], scale * tangent[2:-1]) / distance
    left = distance / ca.fmax(closing, 1e-30)
    # Temperature has a far smaller range than the other unknowns.
    length = ca.fmin(length, 0.08 / ca.fmax(ca.fabs(tangent[0]), 1e-30))
    length = ca.fmin(length, 3 * distance / ca.fmax(-closing, 1e-30))
    across = left * (1 + ca.fmax(1, 0.3 * _JUMP / distance))
    return ca.if_else(all_of(distance < _JUMP, across <= length), across, ca.fmin(length, 0.7 * left))


@kernel
def _run(tape: Tape, n: int, isothermal: bool, every_step: bool) -> list[Expr]:
    z, moving, held, sought, values = (tape.input(size) for size in (n, n, 3, 3, 3))

    def curve_at(V: Expr) -> Curve:
        amounts = z * (1 - moving + moving * ca.exp(V[-1]))
        pair = Pair(tape, V[:-1], amounts / ca.sum1(amounts), ca.exp(values[0]) if isothermal else None)
        offsets = ca.vertcat(V[0], ca.log(pair.P), V[-1]) - values
        balance = ca.vertcat(pair.residuals[:-1], pair.residuals[-1] / ca.exp(V[1]))

        def ending(last: Expr) -> Expr:
            edge = any_of(
                pair.P > P_MAX,
                ca.norm_inf(pair.ln_K) > 600,  # K would soon underflow
                ca.fmin(1e-12, 1e-3 * ca.exp(values[1])) * held[2] > pair.P,
                ca.fmax(pair.given.eta, pair.incipient.eta) > 0.992,
                0.12 * temperature_scale(tape, pair.z) > pair.T,
                all_of(
                    ca.fabs(V[-1]) > ca.fabs(last[-1]),
                    ca.fmin(ca.dot(moving, pair.z), 1 - ca.dot(moving, pair.z)) < 1e-14,
                ),
                all_of(held[2], negate(all_of(pair.given.in_range, pair.incipient.in_range)), V[0] < last[0]),
            )
            critical = all_of(ca.dot(pair.ln_K, last[2:-1]) < 0, negate(held[2]))
            split = all_of(negate(pair.lighter("locally_stable")), pair.distance > _JUMP)
            return ca.if_else(critical, CRITICAL, ca.if_else(split, SPLIT, ca.if_else(edge, EDGE, 0)))

        return Curve(
            ca.vertcat(balance, ca.dot(held, offsets)),
            ca.dot(sought, offsets),
            ending,
            partial(_stride, weights(pair.z)),
            weights=ca.vertcat(1, 1, ca.repmat(1 + 10 / (1 + 25 * pair.distance**2), n), 1),
            tolerance=(1e-3 * ca.fmin(pair.distance, 1) ** 3 + 1e-13 / pair.distance**3)
            * (pair.distance > RESOLUTION),
            longest=3.0,
        )

    return follow(tape, n + 3, curve_at, every_step)


def stepwise(n: int) -> Kernel:
    """The kernel of a route that is no isotherm, which stops at every step."""
    return _run(n, False, True)


def run(model: Bound, route: Route, at: Position) -> Position:
    """Go on until the goal is crossed or the route ends."""
    isothermal = bool(route.held[0].all())
    return Position(*_run(model.n, isothermal, False)(model, *route, *at.inputs))


def stalled_at_critical(route: Route, at: Position) -> Array:
    """Whether a run was lost to rounding on the brink of a critical point, with its goal still far off."""
    scale = weights(route.composition(at.U))
    distance = np.linalg.norm(scale * at.U[2:-1], axis=0)
    left = distance**2 / -(scale**2 * at.U[2:-1] * at.tangent[2:-1]).sum(axis=0)
    return (
        (at.event == LOST) & (distance < _JUMP) & (left > 0) & (abs(at.goal[0]) > 2 * left * abs(at.goal[1]))
    )


def _route(z: Array, origin: Array | int, held: str, sought: str, given: str, value: Array) -> Route:
    count = len(value)
    values, unit = np.zeros((3, count)), np.eye(3)[:, :, None]
    values[QUANTITIES.index(given)] = np.log(value)
    moving = np.broadcast_to(np.arange(len(z))[:, None] != origin, z.shape).astype(float)
    held_row, sought_row = (unit[QUANTITIES.index(name)].repeat(count, 1) for name in (held, sought))
    return Route(z, moving, held_row, sought_row, values)


def at_composition(z: Array, P: float) -> Route:
    """The envelope of one composition, as far as a pressure."""
    return _route(z, -1, "sigma", "P", "P", np.array([P]))


class Departure(NamedTuple):
    points: Array  # the index of those that have this route
    route: Route
    start: Position
    failed: Array  # the index of points whose route should exist, but could not be started


def from_pure(model: Bound, bubble: bool, held: str, value: Array, z: Array, origin: int) -> Departure:
    """Along an isotherm or isobar, from the saturation of one component."""
    U, code = pure.saturation(model, held, value, np.full(len(value), origin))
    present = z[origin] > 1e-90
    index = np.flatnonzero((code == status.OK) & present)
    U, z = U[:, index], z[:, index]
    U = U if bubble else pure.swap_phases(U, pure.pure_compositions(model.n)[:, [origin]])
    route = _route(z, origin, held, "sigma", held, value[index])
    # The start is so nearly pure that the other components barely disturb either phase.
    enrichment = np.maximum(1, np.exp(np.minimum(U[2:] - U[2 + origin], 600)))
    impurity = 1e-5 * np.minimum(1, abs(U[2 + origin])) ** 3
    sigma = np.minimum(np.log(impurity * z[origin] / (route.moving * z * enrichment).sum(axis=0)), -0.1)
    # Even such a trace may dimerise, which moves its K too far for the corrector of a route.
    settled, converged = newton(model, held, value[index], route.composition(sigma[None]), U)
    U = np.where(converged & (abs(settled[1] - U[1]) < 0.01), settled, U)
    start = Position.start(np.vstack([U, sigma]), np.eye(model.n + 3)[:, -1:])
    return Departure(index, route, start, np.flatnonzero((code == status.NOT_CONVERGED) & present))


def along_envelope(model: Bound, from_bubble: bool, held: str, value: Array, z: Array) -> Departure:
    """At fixed composition, from a cold bubble or dew point and on through the critical point."""
    if from_bubble:
        Tc = np.where(z > 1e-90, pure.critical_points(model).T[:, None], np.inf).min(axis=0)
        U, converged = from_ideal_gas(
            model, True, "T", np.minimum(0.8 * Tc, 0.9 * value if held == "T" else np.inf), z
        )
    else:
        U, converged = from_ideal_gas(
            model, False, "P", np.minimum(2e4, value / 2 if held == "P" else np.inf) * np.ones(len(value)), z
        )
    index = np.flatnonzero(converged)
    V = np.vstack([U[:, index], np.zeros(len(index))])
    start = Position.start(V, np.eye(model.n + 3)[:, :1])
    return Departure(
        index, _route(z[:, index], -1, "sigma", held, held, value[index]), start, np.flatnonzero(~converged)
    )


def origins(model: Bound, held: str, value: Array) -> Iterator[int]:
    """The components that are subcritical at some of the values, the least volatile first."""
    critical = pure.critical_points(model)
    limits = critical.T if held == "T" else critical.P
    return (int(k) for k in np.argsort(-critical.T) if not value.min() >= limits[k])
