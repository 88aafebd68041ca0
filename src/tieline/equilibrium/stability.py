"""The tangent-plane test, in partial densities so that a trial phase needs no density solver.

A state is stable if no trial phase lies below the plane that touches the Helmholtz energy density there.
"""

from typing import NamedTuple

import casadi as ca
import numpy as np

from tieline.equilibrium import status
from tieline.equilibrium.phase import DENSE, Phase, at_packing
from tieline.equilibrium.symbolic import all_of, any_of, negate, solve
from tieline.kernels import Array, Bound, Expr, Tape, kernel

# A trial phase counts if it lies this far below the plane, in RT for a mole.
TOLERANCE = 1e-8
# A known phase lighter than this is the gas, so a trial from the ideal gas would only find it again.
_GAS = 0.08


class Plane(NamedTuple):
    """The state under test: two phases in equilibrium, or one phase given twice."""

    T: Array
    Pi: Array  # P / RT
    ln_f: Array  # ln(fugacity / RT)
    first: Array  # partial densities
    second: Array
    lightest: Array  # packings
    densest: Array

    def take(self, index: Array) -> "Plane":
        return Plane(*(field[..., index] for field in self))


class Verdict(NamedTuple):
    code: Array  # OK, UNSTABLE, or NOT_CONVERGED if a trial did not end
    distance: Array  # the lowest that a trial other than the known phases reached; infinite if none did
    trial: Array  # its partial densities


def _descent(phase: Phase, gradient: Expr) -> tuple[Expr, Expr]:
    """Newton's step in ln(rho), bent downhill where the phase is unstable and kept short."""
    lowest = ca.mmin(ca.vertcat(*phase.pivots))
    convex = lowest > 1e-9
    # The shift has to exceed the most negative eigenvalue, which a negative pivot overestimates.
    shift = ca.if_else(convex, 0, 0.02 - 1.3 * lowest)
    step = -solve(phase.ln_f_by_ln_rho + shift * ca.SX.eye(phase.n), gradient)
    step = ca.if_else(ca.dot(phase.rho * gradient, step) < 0, step, -gradient)
    # No component gains more than a quarter of the phase, or a minimum on the way could be passed over.
    room = ca.log1p(ca.if_else(phase.eta > _GAS, 0.25, 1.0) * phase.total / phase.rho)
    squeeze = ca.fabs(ca.dot(phase.eta_by_ln_rho, step))
    return step / ca.fmax(ca.fmax(1, ca.mmax(step / room)), squeeze / 0.2), convex


@kernel
def _minimise(tape: Tape, n: int) -> list[Expr]:
    T, Pi, ln_f = tape.input(), tape.input(), tape.input(n)
    known = tape.input(n), tape.input(n)
    x, eta = tape.input(n), tape.input()
    start = at_packing(tape, T, x, eta)
    rho, last_rho, last_height = tape.state(start), tape.state(start), tape.state(float("inf"))
    phase = Phase(tape, T, rho)
    gradient = ca.log(rho) + phase.mu - ln_f
    height = ca.dot(rho, gradient) + Pi - phase.Pi
    step, convex = _descent(phase, gradient)
    stepped = rho * ca.exp(ca.fmax(step, -200))
    stepped *= phase.rescaling(step, stepped)
    downhill = height <= last_height + 1e-11 * phase.total
    tape.update(rho, ca.if_else(downhill, stepped, (rho + last_rho) / 2))
    tape.update(last_rho, ca.if_else(downhill, rho, last_rho))
    tape.update(last_height, ca.if_else(downhill, height, last_height))

    def closing_on(goal: Expr) -> Expr:
        """Only in the quadratic bowl round a minimum does one step cover most of the way to it."""
        now, then = (ca.sum1((point - goal) ** 2 / (point + goal)) for point in (rho, stepped))
        return all_of(convex, now < 0.15 * phase.total, then <= 0.03 * now + 1e-14 * phase.total)

    known_phase = all_of(downhill, any_of(*map(closing_on, known)))
    stationary = ca.dot(rho, gradient**2) < 1e-17 * phase.total
    settled = all_of(downhill, any_of(all_of(stationary, ca.mmax(step) < 1e-3), phase.eta > 0.9995))
    # A trial that starts where the model gives no number says nothing.
    undefined = all_of(negate(downhill), negate(last_height < float("inf")))
    finished = any_of(known_phase, settled, undefined)
    tape.until(finished, 100)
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
    return Plane(T, Pi, ln_f, rho, second, np.minimum(eta, other_eta), np.maximum(eta, other_eta))


def test(model: Bound, plane: Plane) -> Verdict:
    """Descend from each pure component as a liquid, from the ideal gas, and from between the known phases."""
    minimise, n = _minimise(model.n), model.n
    liquid = np.maximum(plane.densest, 0.7)
    pure = np.eye(n) + 1e-9
    distance, unfinished, trial = minimise(model, *plane[:5], pure[:, :1], liquid)

    def include(index: Array | slice, results: list[Array]) -> None:
        unfinished[index] += results[1]
        if (lower := results[0] < distance[index]).any():
            better = np.arange(len(distance))[index][lower]
            distance[better], trial[:, better] = results[0][lower], results[2][:, lower]

    for k in range(1, n):
        include(slice(None), minimise(model, *plane[:5], pure[:, k : k + 1], liquid))
    if (index := np.flatnonzero(plane.lightest > _GAS)).size:
        part = plane.take(index)
        gas = np.exp(part.ln_f - part.ln_f.max(axis=0)) + 1e-200
        include(index, minimise(model, *part[:5], gas, np.minimum(0.02, part.Pi / part.first.sum(axis=0))))
        between = np.minimum(part.lightest + 0.12, (part.lightest + part.densest) / 2)
        include(index, minimise(model, *part[:5], 0.8 * part.first + 0.2 * part.second, np.maximum(between, DENSE)))
    code = np.where(distance < -TOLERANCE, status.UNSTABLE, (unfinished > 0) * status.NOT_CONVERGED)
    return Verdict(code.astype(np.int8), distance, trial)
