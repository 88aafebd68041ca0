"""A phase of given composition z in equilibrium with a trace of another: the equations, and Newton's method.

The unknowns are U = (ln T, ln rho, ln K_1, ..., ln K_n), where rho is the density of the given phase and
K_i is the ratio of partial densities, incipient over given. The trivial solution is ln K = 0.
"""

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import casadi as ca
import numpy as np

from tieline.equilibrium.phase.properties import (
    TRACE,
    Phase,
    at_packing,
    describe,
    liquid_packing,
    temperature_scale,
    toward,
)
from tieline.equilibrium.stability.trial import Plane
from tieline.kernels import Array, Bound, Expr, Tape, kernel
from tieline.kernels.symbolic import all_of, any_of, clip, negate, solve
from tieline.models.base import R

# Nearer than this to a critical point (by `distance`), rounding swamps Newton's step.
RESOLUTION = 2e-3
LAST_STEP = 1e-6  # after a longer one, the state that the last pass gives is not exact
_BLURRED = 6e-3  # and nearer than this, it blurs derivatives
_LOOSEST_LIQUID = 4  # its volume, over that at the highest density


def weights(z: Expr) -> Expr:
    """What each ln K is multiplied by in the distance from a critical point. It takes numbers too.

    Among many components a heavy trace has the largest ln K by far, but no say in how well the rest is known.
    """
    return (2 * z + 0.003) ** 0.5 if z.shape[0] > 2 else 0 * z + 1


def distance(z: Array, U: Array) -> Array:
    return np.linalg.norm(weights(z) * U[2:], axis=0)


class Pair:
    """The two phases at U."""

    def __init__(self, tape: Tape, U: Expr, z: Expr, T: Expr | None = None) -> None:
        self.tape, self.U, self.z, self.ln_K = tape, U, z, U[2:]
        self.T = ca.exp(U[0]) if T is None else T
        self.given = Phase(tape, self.T, z * ca.exp(U[1]))
        self.incipient = Phase(tape, self.T, self.given.rho * ca.exp(self.ln_K))
        self.boils = self.incipient.eta < self.given.eta
        self.distance = ca.norm_2(weights(z) * self.ln_K)

    @property
    def residuals(self) -> Expr:
        return ca.vertcat(self.ln_K + self.incipient.mu - self.given.mu, self.given.Pi - self.incipient.Pi)

    def lighter(self, name: str) -> Expr:
        return ca.if_else(self.boils, getattr(self.incipient, name), getattr(self.given, name))

    @cached_property
    def P(self) -> Expr:
        """That of the lighter phase: a liquid's is a small difference of large terms."""
        return self.lighter("P")

    def normal(self, held: str) -> Expr:
        """Whether a liquid would boil, or a vapour condense, in the sense that a pure fluid does."""
        given, other = self.given, self.incipient
        # The incipient phase's volume in the given one, less its own.
        shrinkage = ca.dot(other.rho, given.Pi_by_rho) / given.stiffness - 1
        if held == "T":
            return (shrinkage > 0) != self.boils
        by_T = ca.dot(other.rho, other.by_T[1:] - given.by_T[1:]) - other.Pi_by_T + given.Pi_by_T
        return (by_T + shrinkage * (given.Pi_by_T + self.lighter("Pi") / self.T) > 0) != self.boils

    def foremost(self, held: str) -> Expr:
        """Whether no other vapour-liquid boundary can come before this one, if its vapour is light.

        A gas that gives each component more room than any liquid does condenses the more readily the more it
        is compressed or cooled. A liquid whose every fugacity falls on cooling cannot boil when colder.
        """
        given = self.given
        roomy = given.Pi_by_rho / given.stiffness > _LOOSEST_LIQUID * given.eta_by_rho
        if held == "T":
            quiet = 1
        else:
            expansion = (given.Pi + self.T * given.Pi_by_T) / given.stiffness
            quiet = self.T * given.by_T[1:] - given.Pi_by_rho * expansion > 0
        each = any_of(ca.if_else(self.boils, quiet, roomy), self.z <= TRACE)
        return all_of(*ca.vertsplit(each))

    def advance(self, step: Expr) -> Expr:
        """U + step, corrected for packing."""
        U = self.U + step
        given, given_step = self.z * ca.exp(U[1]), ca.repmat(step[1], self.z.numel())
        first = ca.log(self.given.rescaling(given_step, given))
        second = ca.log(self.incipient.rescaling(given_step + step[2:], given * ca.exp(U[2:])))
        return U + ca.vertcat(0, first, ca.repmat(second - first, self.z.numel()))


def _system(tape: Tape, pair: Pair, held: str, value: Expr) -> tuple[Expr, Expr]:
    """The residuals and the unknowns, in an order that lets elimination go without pivoting."""
    if held == "T":
        return pair.residuals, ca.vertcat(pair.ln_K, pair.U[1])
    ratio = pair.P / value
    pressure = ca.if_else(pair.lighter("Pi") > 0.05 * pair.lighter("total"), ca.log(ratio), ratio - 1)
    return ca.vertcat(pair.residuals, pressure), ca.vertcat(pair.ln_K, pair.U[1], pair.U[0])


def _as_U(solution: Expr, n: int) -> Expr:
    return ca.vertcat(solution[n + 1] if solution.numel() > n + 1 else 0, solution[n], solution[:n])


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
    return [
        final(pair.T),
        value if held == "P" else final(pair.P),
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


@kernel
def newton_kernel(tape: Tape, n: int, held: str, sloped: bool) -> list[Expr]:
    value, z, start = tape.input(), tape.input(n), tape.input(n + 2)
    U = tape.state(ca.vertcat(ca.log(value), start[1:]) if held == "T" else start)
    pair = Pair(tape, U, z, value if held == "T" else None)
    residuals, unknowns = _system(tape, pair, held, value)
    jacobian = tape.jacobian(residuals, unknowns)
    change = solve(jacobian, -residuals, pivoting=held == "P", tape=tape)
    step = _as_U(change, n)
    size = ca.norm_1(step)
    # The error left after a step is its square over the distance from the critical point, or else rounding.
    gap = ca.fmin(pair.distance, 1)
    rounding = 1e-13 / gap**3
    converged, is_exact = size < 1e-6 * gap + rounding, size < 1e-8 * gap  # a slope is as far out as the step
    resolved = pair.distance > RESOLUTION / 2
    changes = ((pair.given, step[1] + ca.SX.zeros(n)), (pair.incipient, step[1] + step[2:]))
    squeeze = ca.fmax(*(ca.fabs(ca.dot(phase.eta_by_ln_rho, change)) for phase, change in changes))
    limit = ca.mmax(ca.vertcat(1, squeeze / 0.12, ca.fabs(step[0]) / 0.06, ca.norm_inf(step) / 8))
    tape.update(U, pair.advance(step / limit))
    finished = any_of(is_exact, size < rounding) if sloped else converged
    tape.until(any_of(finished, negate(resolved), negate(size < 1e30)), 25)
    # The last pass is so near the solution that it gives the state too, after a correction to first order.
    at = _described(pair, held, value, lambda f: f + ca.mtimes(tape.jacobian(f, unknowns), change))
    found, slope = pair.P if held == "T" else pair.T, float("nan")
    if sloped:
        response = solve(jacobian, -tape.jacobian(residuals, tape.epsilon), pivoting=held == "P", tape=tape)
        exact = tape.jacobian(found, tape.epsilon) + ca.mtimes(tape.jacobian(found, unknowns), response)
        slope = ca.if_else(all_of(is_exact, gap > _BLURRED), exact, slope)
    travelled = ca.fabs(U[1] - start[1]) + ca.mmin(ca.fabs(U[2:] - start[2:]))
    return [U + step, all_of(converged, resolved), size, travelled, slope, *at]


def newton(model: Bound, held: str, value: Array, z: Array, U: Array) -> Solution:
    """Solve from a start, with `held` (T or P) at its value."""
    U, converged, *_ = newton_kernel(model.n, held, False)(model, value, z, U)
    return Solution(U, converged > 0)


class Settled(NamedTuple):
    U: Array
    converged: Array
    travelled: Array  # from the start
    slope: Array  # of the unknown P or T along the model's direction; NaN where `slopes` has to find it
    state: State


def settle(model: Bound, held: str, value: Array, z: Array, U: Array, sloped: bool = False) -> Settled:
    """`newton`, and all that its last pass can tell."""
    U, converged, size, travelled, slope, *fields = newton_kernel(model.n, held, sloped)(model, value, z, U)
    at, converged = State(*fields), converged > 0
    if (index := np.flatnonzero(converged & (size > LAST_STEP))).size:
        at.put(index, state(model, held, value[index], z[:, index], U[:, index]))
    return Settled(U, converged, travelled, slope, at)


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
    liquid = Phase(tape, T, at_packing(tape, T, x, eta))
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
    residuals, unknowns = _system(tape, pair, held, value)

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
        _as_U(response, n),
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
