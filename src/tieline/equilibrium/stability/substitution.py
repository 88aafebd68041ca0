"""A trial phase by successive substitution, which needs no Hessian and so suits many components.

It runs in single precision, and decides only the plain cases. The rest are left to Newton's method.
"""

import casadi as ca
import numpy as np

from tieline.equilibrium.phase.properties import DENSE, toward
from tieline.equilibrium.stability.trial import GAS, Plane
from tieline.kernels import Array, Bound, Expr, Tape, kernel
from tieline.kernels.symbolic import all_of, any_of, clip, negate

_PASSES = 14
_ROUNDING = 1e-4  # in RT, with a margin
_LEAST = 1e-30  # mole fraction
_PLAIN = 1e-3  # a distance from the plane, in RT, whose sign is beyond doubt
# A trial this near a known phase has found it, if the next pass would leave only that share of the gap.
_NEAR, _CLOSING = 0.02, 0.6
_MERGED = 0.3  # two trials are one if their gap is this share of that to the nearer known phase
_SQUEEZE = 0.15  # the most that one pass changes a packing


def substitute(tape: Tape, plane: Plane, rho: Expr, needed: Expr) -> list[Expr]:
    """How low a trial from densities rho ends, whether that is undecided, and its partial densities."""
    tape.single = True
    n, total = rho.numel(), ca.sum1(rho)
    x, ln_x, total = tape.state(rho / total), tape.state(ca.log(rho / total + _LEAST)), tape.state(total)
    arguments = ca.vertcat(plane.T, total * x)
    results = tape.call("potentials", arguments, 3 * n + 2)
    psi, mu, H_rho, eta, eta_by_rho = ca.vertsplit(results, [0, 1, n + 1, 2 * n + 1, 2 * n + 2, 3 * n + 2])
    Pi, stiffness = total * (1 + ca.dot(x, mu)) - psi, total * (1 + ca.dot(x, H_rho))
    gradient = ln_x + ca.log(total) + mu - plane.ln_f
    distance = ca.dot(x, gradient) + (plane.Pi - Pi) / total

    # Inside the van der Waals loop the trial moves on towards the side that its pressure points to.
    wanted = (plane.Pi - Pi) / ca.fmax(stiffness, 0.05 * total)
    compression = clip(wanted, ca.fmax(-_SQUEEZE / eta, -0.9), _SQUEEZE / eta)
    ln_amounts = ln_x - gradient - H_rho * compression
    ln_amounts -= ca.mmax(ln_amounts)
    amounts = ca.exp(ln_amounts)
    next_x, next_ln_x = amounts / ca.sum1(amounts), ln_amounts - ca.log(ca.sum1(amounts))
    # A liquid keeps its packing as its composition changes, and a gas its density.
    unit = ca.dot(eta_by_rho, next_x)
    as_gas = ca.fmin(total * (1 + compression), DENSE / unit)
    next_total = ca.if_else(eta > GAS, toward(eta, eta * compression) / unit, as_gas)
    for state, value in ((x, next_x), (ln_x, next_ln_x), (total, next_total)):
        tape.update(state, value)

    def closing_on(goal: Expr) -> Expr:
        density = ca.sum1(goal)
        fractions = goal / density + _LEAST
        now = ca.dot(x - fractions, ln_x - ca.log(fractions)) + (total / density - 1) ** 2
        then = ca.dot(next_x - fractions, next_ln_x - ca.log(fractions)) + (next_total / density - 1) ** 2
        return all_of(now < _NEAR, then < _CLOSING * now + 1e-10)

    known_gas = all_of(ca.fmin(plane.first_eta, plane.second_eta) < GAS, eta < GAS, compression < 0.1)
    known = all_of(
        any_of(known_gas, closing_on(plane.first), closing_on(plane.second)), distance > -_ROUNDING
    )
    movement = ca.dot(next_x - x, next_ln_x - ln_x) + wanted**2
    above = all_of(distance > _PLAIN, movement < 1e-3 * ca.fmin(distance, 1) ** 2, stiffness > 0)
    # A trial below the plane goes on a little, to give a fair start to whoever asked.
    below = distance < -_PLAIN
    found = any_of(above, all_of(below, movement < 1e-2))
    tape.until(any_of(known, found, negate(needed), negate(distance < float("inf"))), _PASSES)
    counts = all_of(needed, tape.call("validity", arguments, 2)[0], any_of(above, below), negate(known))
    undecided = all_of(needed, negate(any_of(known, counts)))
    return [ca.if_else(counts, distance, float("inf")), undecided, ca.vertsplit(total * x)]


@kernel
def _faithful(tape: Tape, n: int) -> list[Expr]:
    tape.single = True
    T, rho, ln_f = tape.input(), tape.input(n), tape.input(n)
    mu = tape.call("potentials", ca.vertcat(T, rho), 3 * n + 2)[1 : n + 1]
    errors = ca.if_else(rho > _LEAST, ca.fabs(ca.log(rho) + mu - ln_f), 0)
    return [all_of(ca.sum1(errors) < n * _ROUNDING, ca.sum1(rho) > 1e10 * _LEAST)]


def is_faithful(model: Bound, plane: Plane) -> Array:
    """Whether the model gives back the fugacities of a known phase in single precision too."""
    return _faithful(model.n)(model, plane.T, plane.second, plane.ln_f)[0] > 0


def have_merged(plane: Plane, state: Array, rho: Array) -> Array:
    """Of undecided trials, sorted by their states: whether each is on the same way as the one before."""
    room = np.minimum(*(abs(rho - known[:, state]).sum(axis=0) for known in (plane.first, plane.second)))
    gap = abs(np.diff(rho, prepend=np.nan)).sum(axis=0)
    return (np.diff(state, prepend=-1) == 0) & (gap < _MERGED * np.minimum(room, 0.2 * rho.sum(axis=0)))
