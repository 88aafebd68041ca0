"""Newton's method for bubble and dew points, its starts, and a solution's slopes. `pair.py` defines U."""

from collections.abc import Callable
from typing import NamedTuple

import casadi as ca
import numpy as np

from tieline.equilibrium.boundaries.pair import RESOLUTION, Pair, as_U, distance, system
from tieline.equilibrium.phase.properties import (
    Phase,
    at_packing,
    describe,
    liquid_packing,
    temperature_scale,
    toward,
)
from tieline.equilibrium.stability.trial import Plane
from tieline.kernels import Array, Bound, Expr, Tape, detach, kernel
from tieline.kernels.symbolic import all_of, any_of, clip, negate, solve
from tieline.models.base import R

PLAIN = {True: 1, False: -1}  # marks a bubble and a dew point that needs only the test of stability
_LAST_STEP = 1e-6  # after a longer one, the state that the last pass gives is not exact
_BLURRED = 6e-3  # nearer than this to a critical point (by `distance`), rounding blurs derivatives
_EXACT = 1e-8  # the longest step after which a pass gives the slope


class Solution(NamedTuple):
    U: Array
    converged: Array  # and not to the trivial solution


class State(NamedTuple):
    T: Array
    P: Array
    given: Array  # partial densities
    incipient: Array
    ln_f: Array
    given_eta: Array
    incipient_eta: Array
    locally_stable: Array
    normal: Array
    in_range: Array
    foremost: Array

    def plane(self) -> Plane:
        phases = self.incipient, self.given, self.incipient_eta, self.given_eta
        return Plane(self.T, self.P / (R * self.T), self.ln_f, *phases)

    def put(self, index: Array, other: "State | None") -> None:
        """Replace the states of some points, with NaN if there is no other."""
        for k, field in enumerate(self):
            field[..., index] = np.nan if other is None else other[k]

    def take(self, index: Array) -> "State":
        return State(*(field[..., index] for field in self))


def _described(pair: Pair, held: str, value: Expr, final: Callable[[Expr], Expr]) -> list[Expr]:
    """The fields of `State`. `final` carries a quantity from the pair to the solution."""
    given, other = pair.given, pair.incipient
    # Next to a critical point the smallest pivot is as small as the error of interpolation.
    convex = any_of(all_of(given.locally_stable, other.locally_stable), pair.distance < RESOLUTION)
    pressures = (phase.Pi + ca.dot(phase.Pi_by_rho, final(phase.rho) - phase.rho) for phase in (other, given))
    return [
        final(pair.T),
        value if held == "P" else ca.if_else(pair.boils, *pressures) * R * value,
        ca.vertsplit(final(given.rho)),
        ca.vertsplit(final(other.rho)),
        ca.vertsplit(final(ca.log(pair.z) + pair.U[1] + given.mu)),
        given.eta,
        other.eta,
        convex,
        pair.normal(held),
        all_of(given.in_range, other.in_range),
        pair.foremost(held),
    ]


@kernel
def _state(tape: Tape, n: int, held: str) -> list[Expr]:
    value, z, U = tape.input(), tape.input(n), tape.input(n + 2)
    return _described(Pair(tape, U, z, value if held == "T" else None), held, value, lambda f: f)


def state(model: Bound, held: str, value: Array, z: Array, U: Array) -> State:
    return State(*_state(model.n, held)(model, value, z, U))


class _Pass:
    """One pass of Newton's method."""

    def __init__(self, tape: Tape, held: str, value: Expr, z: Expr, U: Expr) -> None:
        self.pair = pair = Pair(tape, U, z, value if held == "T" else None)
        residuals, self.unknowns = system(pair, held, value)
        if held == "T":
            self.change = pair.step_at_T()
        else:
            self.change = solve(tape.jacobian(residuals, self.unknowns), -residuals, pivoting=True, tape=tape)
        self.step = as_U(self.change, z.numel())
        self.size = ca.norm_1(self.step)
        # A step leaves an error of its square over the distance from the critical point, or else rounding.
        self.gap = ca.fmin(pair.distance, 1)
        self.rounding = 1e-13 / self.gap**3
        self.converged = self.size < 1e-6 * self.gap + self.rounding
        self.resolved = pair.distance > RESOLUTION / 2

    def following(self) -> Expr:
        """The next U, after as much of the step as is safe."""
        pair, step = self.pair, self.step
        changes = ((pair.given, step[1] + ca.SX.zeros(pair.z.numel())), (pair.incipient, step[1] + step[2:]))
        squeeze = ca.fmax(*(ca.fabs(ca.dot(phase.eta_by_ln_rho, change)) for phase, change in changes))
        limit = ca.mmax(ca.vertcat(squeeze / 0.12, ca.fabs(step[0]) / 0.06, ca.norm_inf(step) / 8, 1))
        return pair.advance(step / limit)

    def corrected(self, f: Expr) -> Expr:
        """A quantity of the pair after the step, to first order."""
        return f + self.pair.tape.along(f, self.unknowns, self.change)


@kernel
def newton_kernel(tape: Tape, n: int, held: str, sloped: bool) -> list[Expr]:
    value, z, start = tape.input(), tape.input(n), tape.input(n + 2)
    U = tape.state(ca.vertcat(ca.log(value), start[1:]) if held == "T" else start)
    now = _Pass(tape, held, value, z, U)
    tape.update(U, now.following())
    finished, last, slope = now.converged, now, float("nan")
    if sloped:
        # A slope is as far out as the step. So the loop ends where one more pass is enough, and that follows.
        incipient = now.pair.incipient
        foreseen = now.size**2 * ca.fmax(incipient.stiffness / incipient.total, 1) / now.gap
        finished = any_of(foreseen < _EXACT * now.gap, now.size < now.rounding)
        last = _Pass(tape, held, value, z, detach(U + now.step))
        is_exact = all_of(last.size < _EXACT * last.gap, last.gap > _BLURRED)
        slope = ca.if_else(is_exact, last.pair.slope(held), slope)
    tape.until(any_of(finished, negate(now.resolved), negate(now.size < 1e30)), 25)
    # The last pass is so near the solution that it gives the state too.
    at = _described(last.pair, held, value, last.corrected)
    travelled = ca.fabs(U[1] - start[1]) + ca.mmin(ca.fabs(U[2:] - start[2:]))
    converged = all_of(last.converged, last.resolved)
    kind = ca.if_else(last.pair.boils, PLAIN[True], PLAIN[False])
    plain = kind * all_of(converged, last.size <= _LAST_STEP, last.pair.is_plain(held))
    return [last.pair.U + last.step, converged, plain, last.size, travelled, slope, *at]


def newton(model: Bound, held: str, value: Array, z: Array, U: Array) -> Solution:
    """Solve from a start, with `held` (T or P) at its value."""
    U, converged, *_ = newton_kernel(model.n, held, False)(model, value, z, U)
    return Solution(U, converged > 0)


class Settled(NamedTuple):
    U: Array
    converged: Array
    plain: Array  # one of PLAIN, or else 0
    travelled: Array  # from the start
    slope: Array  # of the unknown P or T along the direction, if any; NaN where `slopes` has to find it
    state: State


def settle(
    model: Bound, held: str, value: Array, z: Array, U: Array, direction: Array | None = None
) -> Settled:
    """`newton`, and all that its last pass can tell."""
    moving = model if direction is None else model.only_along(direction)
    run = newton_kernel(model.n, held, direction is not None)
    U, converged, plain, size, travelled, slope, *fields = run(moving, value, z, U)
    at, converged = State(*fields), converged > 0
    if (index := np.flatnonzero(converged & (size > _LAST_STEP))).size:
        at.put(index, state(model, held, value[index], z[:, index], U[:, index]))
    return Settled(U, converged, plain, travelled, slope, at)


@kernel
def estimate_kernel(tape: Tape, n: int, held: str, bubble: bool) -> list[Expr]:
    """Relax a liquid towards equilibrium with an ideal gas."""
    value, z = tape.input(), tape.input(n)
    scale = temperature_scale(tape, z)
    first_T = value if held == "T" else scale / clip(1 - ca.log(value / 5e6) / 7, 1.1, 4)
    T = value if held == "T" else tape.state(first_T)
    eta = tape.state(liquid_packing(tape, first_T, 0, z))
    x, last_Pi = z if bubble else tape.state(z), tape.state(0)
    Pi = last_Pi if held == "T" else value / (R * T)
    liquid = Phase(tape, T, at_packing(tape, T, x, eta), x)
    # Near a critical point no liquid exists at so low a pressure, and the search stops short of the spinodal.
    soft = negate(liquid.stiffness > 0.7 * liquid.total)
    wanted = clip(eta * (Pi - liquid.Pi) / liquid.stiffness, ca.fmax(-0.12, 0.4 - eta), 0.1)
    change = ca.if_else(soft, ca.if_else(liquid.stiffness > 0, 0, 0.3 * (1 - eta)), wanted)
    ln_h = ca.log(liquid.total) + liquid.mu + liquid.Pi_by_rho * change / eta  # fugacity / (x RT)
    weights = z * ca.exp(ln_h if bubble else -ln_h)
    gas = ca.sum1(weights) if bubble else 1 / ca.sum1(weights)
    weights /= ca.sum1(weights)
    new_eta, error = toward(eta, change), ca.fabs(change) / (1 - eta)
    tape.update(eta, new_eta)
    tape.update(last_Pi, ca.fmin(gas, 0.4 * liquid.total))
    if not bubble:
        tape.update(x, weights)
        error += ca.norm_1(weights - x) / 2
    if held == "P":
        expansion = liquid.Pi_by_T / ca.fmax(liquid.stiffness, 0.7 * liquid.total)
        slope = 1 + T * ca.dot(z if not bubble else weights, liquid.by_T[1:] - liquid.Pi_by_rho * expansion)
        cooling = clip(ca.log(gas / Pi) / ca.fmax(slope, 3), -0.15, 0.15)
        tape.update(T, T / (1 + cooling))
        error += 5 * ca.fabs(cooling)
    tape.until(error < 0.08, 8 if held == "T" and bubble else 20)
    ln_rho = ca.log(liquid.total * new_eta / eta)
    # The gas is kept light: from below, Newton's method climbs its branch of the isotherm.
    ln_gas = ca.log(ca.fmin(gas, 0.1 * liquid.total / eta))
    if bubble:
        return [ca.vertcat(ca.log(T), ln_rho, ln_h - ca.log(gas) + ln_gas - ln_rho)]
    return [ca.vertcat(ca.log(T), ln_gas, ln_rho - ln_h + ca.log(gas) - ln_gas)]


def estimate(model: Bound, bubble: bool, held: str, value: Array, z: Array) -> Array:
    """A start: the liquid under an ideal gas."""
    return estimate_kernel(model.n, held, bubble)(model, value, z)[0]


def from_ideal_gas(model: Bound, bubble: bool, held: str, value: Array, z: Array) -> Solution:
    return newton(model, held, value, z, estimate(model, bubble, held, value, z))


class Slopes(NamedTuple):
    ln_T: Array
    ln_P: Array
    fractions: Array  # of the incipient phase
    ln_given: Array  # densities
    ln_incipient: Array
    U: Array


@kernel
def _slopes(tape: Tape, n: int, held: str, by: str) -> list[Expr]:
    value, z, U = tape.input(), tape.input(n), tape.input(n + 2)
    pair = Pair(tape, U, z, value if held == "T" else None)
    residuals, unknowns = system(pair, held, value)

    def forced(f: Expr) -> Expr:
        if by == "x1":
            return ca.mtimes(tape.jacobian(f, z), ca.DM([1, -1]))
        return tape.jacobian(f, value if by == "held" else tape.epsilon)

    response = solve(tape.jacobian(residuals, unknowns), -forced(residuals), pivoting=held == "P", tape=tape)

    def total(f: Expr) -> Expr:
        return forced(f) + ca.mtimes(tape.jacobian(f, unknowns), response)

    given, other = pair.given, pair.incipient
    if by == "enthalpy":
        difference = other.enthalpy - given.enthalpy
        return [total(difference)]
    return [
        total(pair.T) / pair.T,
        total(pair.P) / pair.P,
        ca.vertsplit(total(other.rho / other.total)),
        total(given.total) / given.total,
        total(other.total) / other.total,
        as_U(response, n),
    ]


def slopes(model: Bound, held: str, value: Array, z: Array, U: Array, by: str = "parameters") -> Slopes:
    """Exact derivatives: along the model's direction, by the `held` value, or by a binary's `x1`."""
    found = _slopes(model.n, held, by)(model, value, z, U)
    gap = distance(z, U)
    if (near := np.flatnonzero(gap < _BLURRED)).size:
        # The slopes are smooth up to a critical point, but the equations for them turn singular. So they
        # are extended in a straight line from two longer tie lines through the same middle.
        value, z, U, gap = value[near], z[:, near], U[:, near], gap[near]
        further, solved = [], np.ones(len(near), bool)
        for length in (2 * _BLURRED, 4 * _BLURRED):
            ln_K = U[2:] * length / gap
            given = z * np.exp(U[1] + (U[2:] - ln_K) / 2)
            moved = given / given.sum(axis=0)
            solution = newton(model, held, value, moved, np.vstack([U[0], np.log(given.sum(axis=0)), ln_K]))
            further.append(_slopes(model.n, held, by)(model, value, moved, solution.U))
            solved &= solution.converged
        for slope, one, other in zip(found, *further, strict=True):
            extended = one + (other - one) * (gap / (2 * _BLURRED) - 1)
            slope[..., near[solved]] = extended[..., solved]
    return Slopes(*found)


def enthalpy_change(model: Bound, T: Array, z: Array, U: Array) -> Array:
    """The incipient phase's residual enthalpy less the given one's."""
    given = z * np.exp(U[1])
    return describe(model, "enthalpy", T, given * np.exp(U[2:])) - describe(model, "enthalpy", T, given)


def enthalpy_slope(model: Bound, T: Array, z: Array, U: Array) -> Array:
    """The derivative of `enthalpy_change` along the model's direction."""
    return _slopes(model.n, "T", "enthalpy")(model, T, z, U)[0]
