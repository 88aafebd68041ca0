"""A trial phase of the tangent-plane test on its way downhill, as a kernel sees it."""

from typing import NamedTuple

import casadi as ca

from tieline.equilibrium.phase.properties import Phase, at_packing, liquid_packing
from tieline.kernels import Array, Expr, Tape
from tieline.kernels.symbolic import all_of, any_of, clip, eliminate, negate

# Below this packing a fluid is a gas, and all gases lie in one bowl: a known one is the only one.
GAS = 0.12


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


def _descent(phase: Phase, gradient: Expr) -> tuple[Expr, Expr]:
    """Newton's step in ln(rho), and whether the phase is convex.

    The step is split into a compression and a change of composition at fixed pressure. Each goes downhill
    by itself, so each can be limited in its own way.
    """
    rho, volumes = phase.rho, phase.Pi_by_rho / (ca.fabs(phase.stiffness) + 1e-9 * phase.total)
    compression = -ca.dot(rho, gradient) / (ca.fabs(phase.stiffness) + 1e-9 * phase.total)
    # The last term only removes the compression, along which the rest of this matrix is singular.
    at_fixed_pressure = phase.ln_f_by_ln_rho - ca.mtimes(phase.Pi_by_rho, (rho * volumes).T)
    at_fixed_pressure += ca.repmat(rho.T / phase.total, phase.n)
    mixing, pivots = eliminate(
        at_fixed_pressure, -gradient - compression * phase.Pi_by_rho, convexify=True, tape=phase.tape
    )
    mixing -= ca.dot(rho * volumes, mixing)
    # A component that grows too fast could pass over a minimum. The risk is greatest while the density is
    # still far out, because fugacities in a liquid depend on it so strongly.
    unsettled = (4 * compression / (1 - phase.eta)) ** 2
    gain = ca.if_else(phase.eta > 0.08, 0.004 + 0.3 / (1 + unsettled), 1)
    room = ca.log1p(gain * phase.eta / ca.fabs(phase.eta_by_ln_rho))
    squeeze = ca.fabs(ca.dot(phase.eta_by_ln_rho, mixing))
    mixing /= ca.mmax(ca.vertcat(1, mixing / room, squeeze / 0.15))
    compression = clip(compression, ca.fmax(-0.25 / phase.eta, -5), 0.15 / phase.eta)
    return compression + mixing, all_of(phase.stiffness > 0, *(pivot > 0 for pivot in pivots))


class Trial:
    """One pass: where the trial stands, whether it has arrived, and its `following` state."""

    def __init__(self, tape: Tape, plane: Plane, state: Expr) -> None:
        n = len(ca.vertsplit(plane.ln_f))
        rho, last_rho, last_height, trust = state[:n], state[n:-2], state[-2], state[-1]
        self.phase = phase = Phase(tape, plane.T, rho)
        gradient = ca.log(rho) + phase.mu - plane.ln_f
        height = ca.dot(rho, gradient) + plane.Pi - phase.Pi
        self.distance = height / phase.total
        step, convex = _descent(phase, gradient)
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

        def closing_on(goal: Expr) -> Expr:
            """Only in the quadratic bowl round a minimum does one step cover most of the way to it."""
            now, then = (ca.sum1((point - goal) ** 2 / (point + goal)) for point in (rho, stepped))
            return all_of(convex, now < 0.25 * phase.total, then <= 0.05 * now + 1e-14 * phase.total)

        lightest, next_eta = ca.fmin(plane.first_eta, plane.second_eta), ca.dot(phase.eta_by_rho, stepped)
        known_gas = all_of(lightest < GAS, next_eta < GAS, phase.eta < 2 * GAS)
        self.known = all_of(downhill, any_of(known_gas, closing_on(plane.first), closing_on(plane.second)))
        stationary = ca.dot(rho, gradient**2) < (1e-8 if tape.single else 1e-17) * phase.total
        self.settled = all_of(downhill, any_of(all_of(stationary, ca.mmax(step) < 1e-3), phase.eta > 0.9995))
        # A trial that starts where the model gives no number says nothing.
        self.undefined = all_of(negate(downhill), negate(last_height < float("inf")))
