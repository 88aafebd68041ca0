"""The tangent-plane test, in partial densities so that a trial phase needs no density solver.

A state is stable if no trial phase lies below the plane that touches the Helmholtz energy density there.
"""

from typing import NamedTuple

import casadi as ca
import numpy as np

from tieline.equilibrium import status
from tieline.equilibrium.phase import DENSE, Phase, at_packing, liquid_packing
from tieline.equilibrium.symbolic import all_of, any_of, clip, eliminate, negate
from tieline.kernels import Array, Bound, Expr, Tape, kernel

# A trial phase counts if it lies this far below the plane, in RT for a mole.
TOLERANCE = 1e-8
# Below this packing a fluid is a gas, and all gases lie in one bowl: a known one is the only one.
_GAS = 0.12
# Above the first of these a known vapour may have a liquid like it, and above the second one very like it.
_NEAR_CRITICAL = 0.09, 0.2
# Where trials near known phases start: as fractions of the way between two, or as shifts in ln(x1) of one.
_BETWEEN = np.array([0, 0.03, 0.09, 0.2, 0.4, 0.6, 0.8, 0.91, 0.97])[:, None]
_BESIDE = np.array([0, -2, -1, -0.4, -0.15, 0.15, 0.4, 1, 2])[:, None]


class Plane(NamedTuple):
    """The state under test: two phases in equilibrium, or one phase given twice."""

    T: Array
    Pi: Array  # P / RT
    ln_f: Array  # ln(fugacity / RT)
    first: Array  # partial densities
    second: Array
    first_eta: Array  # packings
    second_eta: Array

    def take(self, index: Array) -> "Plane":
        return Plane(*(field.take(index, axis=-1) for field in self))


class Verdict(NamedTuple):
    code: Array  # OK, UNSTABLE, or NOT_CONVERGED if a trial did not end
    distance: Array  # the lowest that a trial other than the known phases reached; infinite if none did
    trial: Array  # its partial densities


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
    mixing, pivots = eliminate(at_fixed_pressure, -gradient - compression * phase.Pi_by_rho, convexify=True)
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


@kernel
def _minimise(tape: Tape, n: int) -> list[Expr]:
    T, Pi, ln_f = tape.input(), tape.input(), tape.input(n)
    known = tape.input(n), tape.input(n)
    lightest, x, eta = ca.fmin(tape.input(), tape.input()), tape.input(n), tape.input()
    start = at_packing(tape, T, x, ca.if_else(eta > 0, eta, liquid_packing(tape, T, Pi, x, lowest=0.45)))
    rho, last_rho, last_height = tape.state(start), tape.state(start), tape.state(float("inf"))
    phase = Phase(tape, T, rho)
    gradient = ca.log(rho) + phase.mu - ln_f
    height = ca.dot(rho, gradient) + Pi - phase.Pi
    trust = tape.state(1)
    step, convex = _descent(phase, gradient)
    step *= trust
    stepped = rho * ca.exp(ca.fmax(step, -200))
    stepped *= phase.rescaling(step, stepped)
    downhill = height <= last_height + 1e-11 * phase.total + 1e-14 * ca.fabs(Pi)
    # After a step uphill, the next pass goes back and takes a shorter one.
    tape.update(rho, ca.if_else(downhill, stepped, last_rho))
    tape.update(trust, ca.if_else(downhill, ca.fmin(2 * trust, 1), trust / 6))
    tape.update(last_rho, ca.if_else(downhill, rho, last_rho))
    tape.update(last_height, ca.if_else(downhill, height, last_height))

    def closing_on(goal: Expr) -> Expr:
        """Only in the quadratic bowl round a minimum does one step cover most of the way to it."""
        now, then = (ca.sum1((point - goal) ** 2 / (point + goal)) for point in (rho, stepped))
        return all_of(convex, now < 0.25 * phase.total, then <= 0.05 * now + 1e-14 * phase.total)

    next_eta = ca.dot(phase.eta_by_rho, stepped)
    known_gas = all_of(lightest < _GAS, next_eta < _GAS, phase.eta < 2 * _GAS)
    known_phase = all_of(downhill, any_of(known_gas, *map(closing_on, known)))
    stationary = ca.dot(rho, gradient**2) < 1e-17 * phase.total
    settled = all_of(downhill, any_of(all_of(stationary, ca.mmax(step) < 1e-3), phase.eta > 0.9995))
    # A trial that starts where the model gives no number says nothing.
    undefined = all_of(negate(downhill), negate(last_height < float("inf")))
    finished = any_of(known_phase, settled, undefined)
    tape.until(finished, 400)
    distance = height / phase.total
    counts = all_of(phase.in_range, any_of(distance < -TOLERANCE, all_of(settled, negate(known_phase))))
    unfinished = all_of(negate(finished), phase.in_range)
    return [ca.if_else(counts, distance, float("inf")), unfinished, ca.vertsplit(rho)]


@kernel
def _plane(tape: Tape, n: int) -> list[Expr]:
    phase = Phase(tape, tape.input(), tape.input(n))
    return [phase.Pi, ca.vertsplit(ca.log(phase.rho) + phase.mu), phase.eta, phase.locally_stable]


def plane_of(model: Bound, T: Array, rho: Array, other: Array | None = None) -> Plane:
    """The plane at one phase. Give the lighter of two first: its pressure is the more precise."""
    Pi, ln_f, eta, _ = _plane(model.n)(model, T, rho)
    other_eta = eta if other is None else _plane(model.n)(model, T, other)[2]
    second = rho if other is None else other
    return Plane(T, Pi, ln_f, rho, second, eta, other_eta)


def _verdict(distance: Array, unfinished: Array, trial: Array) -> Verdict:
    code = np.where(distance < -TOLERANCE, status.UNSTABLE, (unfinished > 0) * status.NOT_CONVERGED)
    return Verdict(code.astype(np.int8), distance, trial)


def descend(model: Bound, plane: Plane, x: Array, eta: Array | float = 0.0) -> Verdict:
    """One trial, from composition x at packing eta, or as a liquid if that is zero."""
    return _verdict(*_minimise(model.n)(model, *plane, x, eta))


def _nearby(plane: Plane) -> tuple[Array, Array]:
    """Starts between two known phases, or on either side of a single one: (component, trial, state)."""
    single = (plane.first == plane.second).all(axis=0)
    ln_x = np.log(plane.first)[:, None] + _BETWEEN * np.log(plane.second / plane.first)[:, None]
    ln_x[0] += _BESIDE * single
    eta = np.maximum(plane.first_eta + _BETWEEN * (plane.second_eta - plane.first_eta), DENSE)
    eta[0] = 0.0  # a compressed liquid with the first phase's composition
    return np.exp(ln_x - ln_x.max(axis=0)), eta


def test(model: Bound, plane: Plane, thorough: bool = False) -> Verdict:
    """Descend from each pure component as a liquid, and from the ideal gas unless the gas is known.

    Such trials can slide past a shallow minimum. With a liquid and a light vapour known there is no room
    for one. Any other state, and with `thorough` every state, gets more trials close by.
    """
    minimise, n = _minimise(model.n), model.n
    pure = np.eye(n) + 1e-9
    distance, unfinished, trial = minimise(model, *plane, pure[:, :1], 0.0)

    def include(index: Array, found: Array, unended: Array, at: Array) -> None:
        unfinished[index] += unended
        if (lower := found < distance[index]).any():
            distance[index[lower]], trial[:, index[lower]] = found[lower], at[:, lower]

    every = np.arange(len(distance))
    for k in range(1, n):
        include(every, *minimise(model, *plane, pure[:, k : k + 1], 0.0))
    lightest = np.minimum(plane.first_eta, plane.second_eta)
    if (index := np.flatnonzero(lightest >= _GAS)).size:
        part = plane.take(index)
        gas = np.exp(part.ln_f - part.ln_f.max(axis=0)) + 1e-200
        include(index, *minimise(model, *part, gas, np.minimum(0.02, part.Pi / part.first.sum(axis=0))))
    doubtful = thorough | (lightest > _NEAR_CRITICAL[1]) | (plane.first_eta == plane.second_eta)
    if (index := np.flatnonzero(~doubtful & (lightest > _NEAR_CRITICAL[0]))).size:
        part = plane.take(index)
        share = np.where(part.first_eta < part.second_eta, 0.12, 0.88)
        include(index, *minimise(model, *part, part.first + share * (part.second - part.first), 0.42))
    if (index := np.flatnonzero(doubtful)).size:
        x, eta = _nearby(plane.take(index))
        found, unended, at = minimise(
            model, *plane.take(np.tile(index, len(eta))), x.reshape(n, -1), eta.ravel()
        )
        best = found.reshape(eta.shape).argmin(axis=0) * len(index) + np.arange(len(index))
        include(index, found[best], unended.reshape(eta.shape).sum(axis=0), at[:, best])
    return _verdict(distance, unfinished, trial)
