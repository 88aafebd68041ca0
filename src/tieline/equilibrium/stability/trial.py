"""A trial phase of the tangent-plane test on its way downhill, as a kernel sees it."""

from math import prod
from typing import NamedTuple

import casadi as ca

from tieline.equilibrium.phase.properties import Phase, at_packing, liquid_packing
from tieline.kernels import Array, Expr, Tape
from tieline.kernels.symbolic import all_of, any_of, clip, eliminate, negate

# Below this packing a fluid is a gas, and all gases lie in one bowl: a known one is the only one.
GAS = 0.12
# Squared distances from a known phase: within which a trial may close on it, and has all but met it.
_IN_SIGHT, _TOUCHING = 0.25, 2e-3
_FIRM = 0.3  # the product of the pivots, which is 1 for an ideal solution and 0 at its limit of stability


class Plane(NamedTuple):
    """The state under test: two phases in equilibrium, or one phase given twice. Arrays, or their symbols."""

    T: Array
    Pi: Array  # P / RT
    ln_f: Array  # ln(fugacity / RT)
    first: Array  # partial densities
    second: Array
    first_eta: Array  # packings
    second_eta: Array

    @classmethod
    def on(cls, tape: Tape, n: int) -> "Plane":
        return cls(*(tape.input(size) for size in (1, 1, n, n, n, 1, 1)))

    def take(self, index: Array) -> "Plane":
        return Plane(*(field.take(index, axis=-1) for field in self))


def densities(tape: Tape, plane: Plane, x: Expr, eta: Expr) -> Expr:
    """Those of composition x at packing eta, or as a liquid if that is zero."""
    liquid = liquid_packing(tape, plane.T, plane.Pi, x, lowest=0.45)
    return at_packing(tape, plane.T, x, ca.if_else(eta > 0, eta, liquid))


def starting_at(rho: Expr) -> Expr:
    """The state of a trial: its partial densities, the last good ones and their height, and its trust."""
    return ca.vertcat(rho, rho, float("inf"), 1)


def _overgrowth(phase: Phase, step: Expr, gain: Expr) -> Expr:
    """By how much a step is too long, if no component may add more than `gain` to the packing."""
    shares = ca.fabs(phase.eta_by_ln_rho)
    if phase.n == 2:  # the greater share needs no logarithm: for it, 1 / ln(1 + u) is near 1 / u + 1 / 2
        in_order = shares[0] < shares[1]
        shares, step = (ca.if_else(in_order, both, both[::-1]) for both in (shares, step))
        return ca.fmax(step[0] / ca.log1p(gain / shares[0]), step[1] * (shares[1] / gain + 0.5))
    return ca.mmax(step / ca.log1p(gain / shares))


def _mixing(phase: Phase, gradient: Expr, compression: Expr, softness: Expr) -> tuple[Expr, list[Expr]]:
    """The change of composition at fixed pressure, and the pivots of its equations."""
    rho, Pi_by_rho, matrix = phase.rho, phase.Pi_by_rho, phase.ln_f_by_ln_rho
    if phase.n == 2:  # it has only one direction
        bend = matrix[0, 0] * matrix[1, 1] - matrix[0, 1] * matrix[1, 0]
        push = gradient[0] * Pi_by_rho[1] - gradient[1] * Pi_by_rho[0]
        direction = ca.vertcat(-rho[1] * Pi_by_rho[1], rho[0] * Pi_by_rho[0])
        return direction * (push * softness / (ca.fabs(bend) + 1e-12)), [bend * softness * phase.total]
    volumes = rho * Pi_by_rho * softness
    # The last term only removes the compression, along which the rest of this matrix is singular.
    at_fixed_pressure = matrix - ca.mtimes(Pi_by_rho, volumes.T) + ca.repmat(rho.T / phase.total, phase.n)
    sides = -gradient - compression * Pi_by_rho
    mixing, pivots = eliminate(at_fixed_pressure, sides, convexify=True, tape=phase.tape)
    return mixing - ca.dot(volumes, mixing), pivots


def _descent(phase: Phase, gradient: Expr) -> tuple[Expr, list[Expr]]:
    """Newton's step in ln(rho), and the pivots of the change of composition.

    The step is split into a compression and a change of composition at fixed pressure. Each goes downhill
    by itself, so each can be limited in its own way.
    """
    softness = 1 / (ca.fabs(phase.stiffness) + 1e-9 * phase.total)
    compression = -ca.dot(phase.rho, gradient) * softness
    mixing, pivots = _mixing(phase, gradient, compression, softness)
    # A component that grows too fast could pass over a minimum. The risk is greatest while the density is
    # still far out, because fugacities in a liquid depend on it so strongly.
    free = (1 - phase.eta) ** 2
    gain = ca.if_else(phase.eta > 0.08, 0.004 + 0.3 * free / (free + 16 * compression**2), 1)
    squeeze = ca.fabs(ca.dot(phase.eta_by_ln_rho, mixing))
    mixing /= ca.fmax(ca.fmax(squeeze / 0.15, 1), _overgrowth(phase, mixing, gain * phase.eta))
    compression = clip(compression, ca.fmax(-0.25 / phase.eta, -5), 0.15 / phase.eta)
    return compression + mixing, pivots


def _apart(one: Expr, other: Expr) -> Expr:
    return ca.sum1((one - other) ** 2 / (one + other))


class Trial:
    """One pass: where the trial stands, whether it has arrived, and its `following` state.

    With `nearest` it recognises only the phase of the plane that is nearer in packing.
    """

    def __init__(self, tape: Tape, plane: Plane, state: Expr, nearest: bool = False) -> None:
        n = len(ca.vertsplit(plane.ln_f))
        rho, last_rho, last_height, trust = state[:n], state[n:-2], state[-2], state[-1]
        self.phase = phase = Phase(tape, plane.T, rho)
        ideal = ca.log(rho) - plane.ln_f
        gradient = ideal + phase.mu
        height = ca.dot(rho, ideal) + (plane.Pi - phase.total) + phase.psi
        self.distance = height / phase.total
        step, pivots = _descent(phase, gradient)
        step *= trust
        stepped = rho * ca.exp(ca.fmax(step, -200))
        stepped *= phase.rescaling(step, stepped)
        rounding = (1e-11 * phase.total + 1e-14 * ca.fabs(plane.Pi)) * (1e6 if tape.single else 1)
        downhill = height <= last_height + rounding
        # After a step uphill, the next pass goes back and takes a shorter one.
        self.following = ca.if_else(
            downhill,
            ca.vertcat(stepped, rho, height, ca.fmin(2 * trust, 1)),
            ca.vertcat(last_rho, last_rho, last_height, trust * (1 / 6)),
        )

        convex = all_of(phase.stiffness > 0, *(pivot > 0 for pivot in pivots))
        goals = [plane.first, plane.second]
        if nearest:
            first, second = (ca.fabs(phase.eta - eta) for eta in (plane.first_eta, plane.second_eta))
            goals = [ca.if_else(first < second, *goals)]

        def closing_on(goal: Expr, within: float) -> Expr:
            """Only in the quadratic bowl round a minimum does one step cover most of the way to it."""
            now, then = _apart(rho, goal), _apart(stepped, goal)
            return all_of(convex, now < within * phase.total, then <= 0.05 * now + 1e-14 * phase.total)

        lightest, next_eta = ca.fmin(plane.first_eta, plane.second_eta), ca.dot(phase.eta_by_rho, stepped)
        known_gas = all_of(lightest < GAS, next_eta < GAS, phase.eta < 2 * GAS)
        self.known = all_of(downhill, any_of(known_gas, *(closing_on(goal, _IN_SIGHT) for goal in goals)))
        # At the bottom of a steep bowl, nothing lies below the known phase.
        touching = any_of(*(closing_on(goal, _TOUCHING) for goal in goals))
        self.at_bottom = all_of(touching, prod(pivots) > _FIRM)
        stationary = ca.dot(rho, gradient**2) < (1e-8 if tape.single else 1e-17) * phase.total
        self.settled = all_of(downhill, any_of(all_of(stationary, ca.mmax(step) < 1e-3), phase.eta > 0.9995))
        # A trial that starts where the model gives no number says nothing.
        self.undefined = all_of(negate(downhill), negate(last_height < float("inf")))
