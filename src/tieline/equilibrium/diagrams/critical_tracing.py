"""Continuation of the critical conditions, with no regard to stability.

The unknowns are C = (ln T, ln rho, sigma, v_1 ... v_n). As on a route, sigma is the logarithm of a factor on
some components' amounts. For a binary it is ln(x1 / x2), which resolves what happens at trace compositions.
"""

from typing import NamedTuple

import casadi as ca
import numpy as np

from tieline.equilibrium import tracing
from tieline.equilibrium.boundaries import pure
from tieline.equilibrium.diagrams import critical
from tieline.equilibrium.diagrams.critical import Conditions, Critical
from tieline.equilibrium.diagrams.sampling import (
    COLD,
    FULL,
    HIGH,
    OUTSIDE,
    PURE,
    Limits,
    Path,
    Stepper,
    first_of,
    walk,
    within,
)
from tieline.equilibrium.phase.properties import TRACE, describe
from tieline.equilibrium.tracing import Curve, Position
from tieline.kernels import Array, Bound, Expr, Tape, kernel
from tieline.kernels.symbolic import all_of, any_of, negate, solve

_NEARLY_PURE = 23.0  # in sigma
MIXED = 14  # in sigma. Nearer to a pure fluid, the pressure changes by no more than its rounding.
_FIRST = np.array([[1.0], [0.0]])


def conditions(tape: Tape, C: Expr, amounts: Expr | None = None) -> Conditions:
    amounts = ca.vertcat(ca.exp(C[2]), 1) if amounts is None else amounts
    x = amounts / ca.sum1(amounts)
    return Conditions(tape, ca.vertcat(C[:2], x[:-1], C[3:]), x)


def fractions(sigma: Array) -> Array:
    return 1 / (1 + np.exp([-sigma, sigma]))


def densities(C: Array) -> Array:
    return np.exp(C[1]) * fractions(C[2])


def pressure(model: Bound, C: Array) -> Array:
    return describe(model, "P", np.exp(C[0]), densities(C))


def to_W(C: Array) -> Array:
    return np.vstack([C[:2], fractions(C[2])[0], C[3:]])


def from_W(W: Array) -> Array:
    return np.vstack([W[:2], np.log(np.maximum(W[2], TRACE) / np.maximum(1 - W[2], 1e-16)), W[3:]])


@kernel
def _run(tape: Tape, n: int) -> list[Expr]:
    """A binary's run stops at every step, and any other at sigma = 0."""
    z, moving, limits = tape.input(n), tape.input(n), tape.input(2)

    def curve_at(C: Expr) -> Curve:
        at = conditions(tape, C, z * (1 - moving + moving * ca.exp(C[2])))
        phase, share = at.phase, ca.dot(moving, at.x)
        by_C = tape.jacobian(phase.P, C) / (ca.fabs(phase.P) + 0.2 * phase.P / phase.Pi * phase.total)

        def ending(last: Expr) -> Expr:
            leaving = all_of(
                ca.fmin(share, 1 - share) < np.exp(-_NEARLY_PURE), (C[2] - last[2]) * (share - 0.5) > 0
            )
            return first_of(
                (any_of(negate(phase.in_range), phase.eta > FULL), OUTSIDE),
                (leaving, PURE),
                (limits[1] < phase.P, HIGH),
                (any_of(limits[0] > at.T, phase.P < 0), COLD),
            )

        def stride(_: Expr, tangent: Expr, length: Expr) -> Expr:
            rates = tangent[0] / 0.01, tangent[1] / 0.05, tangent[2] * share * (1 - share) / 0.02
            climb = ca.mtimes(by_C, tangent)
            # Near a tricritical point T and P come to a halt, and the unstable stretch there is short.
            speed = (ca.fabs(tangent[0]) + ca.fabs(climb)) / (share * (1 - share))
            halting = 1 / (0.03 + 0.3 * speed + (C[2] / 18) ** 8)
            return within(length, *rates, climb / 0.04, ca.norm_2(tangent[3:]) / 0.08, halting)

        return Curve(at.residuals, ca.SX(1) if n == 2 else C[2], ending, stride, tolerance=1e-6, longest=1.0)

    return tracing.follow(tape, n + 3, curve_at, every_step=n == 2)


def trace(model: Bound, C: Array, heading: Array, limits: Limits) -> Path:
    """A binary's critical line. One that reaches zero pressure ends as COLD."""
    step = Stepper(_run(2), model, (np.ones((2, 1)), _FIRST, np.array(limits)[:, None]))
    return walk(step, C, heading)


def _near_pure(model: Bound, origin: int, x: Array, sigma: Array) -> Array:
    point, ones = pure.critical_points(model), np.ones(len(sigma))
    W = critical.start(model, point.T[origin] * ones, point.rho[origin] * ones, x)
    return np.vstack([W[:2], sigma, W[model.n + 1 :]])


def from_pure(model: Bound, origin: int, limits: Limits) -> Path:
    """The line of a binary that leaves one component's critical point."""
    inward = 1.0 if origin else -1.0
    sigma = np.array([-inward * _NEARLY_PURE])
    C = _near_pure(model, origin, fractions(sigma), sigma)
    return trace(model, C[:, 0], inward * np.eye(5)[2], limits)


def toward(model: Bound, origin: int, z: Array, limits: Limits) -> tuple[Critical, Array]:
    """The first critical point of z on the way from one component, and whether the line ended short of it."""
    moving = (np.arange(model.n) != origin).astype(float)[:, None]
    sigma = np.minimum(np.log(z[origin] / (moving * z).sum(axis=0)) - 16, -1)
    amounts = z * np.exp(moving * sigma)
    C = _near_pure(model, origin, amounts / amounts.sum(axis=0), sigma)
    start = Position.start(C, np.eye(model.n + 3)[:, 2:3])
    at = Position(*_run(model.n)(model, z, moving, np.array(limits)[:, None], *start.inputs))
    C = np.where(at.event == tracing.CROSSED, tracing.crossing(model, at), np.nan)
    return critical.newton(model, "x", z[:-1], np.vstack([C[:2], z[:-1], C[3:]])), at.event >= tracing.ENDED


class Section(NamedTuple):
    """Where a binary's line cuts a plane. Derivatives are by the plane's distance, or with it held."""

    C: Array
    converged: Array
    P: Array
    C_slope: Array
    P_slope: Array


@kernel
def _section(tape: Tape, by_parameters: bool) -> list[Expr]:
    C, normal = tape.state(tape.input(5)), tape.input(5)
    at = conditions(tape, C)
    forcing = (
        ca.vertcat(-tape.jacobian(at.residuals, tape.epsilon), 0) if by_parameters else ca.SX.eye(5)[:, 4]
    )
    sides = ca.horzcat(ca.vertcat(-at.residuals, 0), forcing)
    step, slope = ca.horzsplit(
        solve(ca.vertcat(tape.jacobian(at.residuals, C), normal.T), sides, pivoting=True)
    )
    size = ca.norm_2(step)
    tape.update(C, C + step / ca.fmax(1, size / 0.1))
    tape.until(negate(size > 1e-11), 20)
    P_slope = ca.mtimes(tape.jacobian(at.phase.P, C), slope)
    P_slope += tape.jacobian(at.phase.P, tape.epsilon) if by_parameters else 0
    return [C, size <= 1e-11, at.phase.P, slope, P_slope]


def section(model: Bound, C: Array, normal: Array, by_parameters: bool = False) -> Section:
    """Solve in the planes through C that have this unit normal."""
    return Section(*_section(by_parameters)(model, C, normal[:, None]))
