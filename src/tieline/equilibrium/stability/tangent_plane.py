"""The tangent-plane test, in partial densities so that a trial phase needs no density solver.

A state is stable if no trial phase lies below the plane that touches the Helmholtz energy density there.
Every state gets each pure component as a liquid, and the ideal gas unless the gas is known. Such trials can
slide past a shallow minimum. With a liquid and a light vapour known there is no room for one, and any other
state gets more trials close by.
"""

from typing import NamedTuple

import casadi as ca
import numpy as np

from tieline.equilibrium import status
from tieline.equilibrium.phase.properties import DENSE, Phase
from tieline.equilibrium.stability.trial import GAS, Plane, Trial, densities, starting_at
from tieline.kernels import Array, Bound, Expr, Tape, backend, kernel
from tieline.kernels.symbolic import all_of, any_of, negate

# A trial phase counts if it lies this far below the plane, in RT for a mole.
TOLERANCE = 1e-8
# Near a critical point the depth of a split is the fourth power of its width, so that tolerance would pass
# splits of a mole percent. Searches for a split use this one. Rounding is a thousand times smaller.
DEPTH = 1e-11
# From this many states on, the screen repays its compilation. Its rounding is well below its margin.
_SCREENED, _MARGIN = 1000, 1e-4
# Above the first of these a known vapour may have a liquid like it, and above the second one very like it.
_NEAR_CRITICAL = 0.09, 0.2
# Where trials near known phases start: as fractions of the way between two, or as shifts in ln(x1) of one.
_BETWEEN = 0, 0.03, 0.09, 0.2, 0.4, 0.6, 0.8, 0.91, 0.97
_BESIDE = 0, -2, -1, -0.4, -0.15, 0.15, 0.4, 1, 2


class Verdict(NamedTuple):
    code: Array  # OK, UNSTABLE, or NOT_CONVERGED if a trial did not end
    distance: Array  # the lowest that a trial other than the known phases reached; infinite if none did
    trial: Array  # its partial densities


def _verdict(distance: Array, unfinished: Array, trial: Array) -> Verdict:
    code = np.where(distance < -TOLERANCE, status.UNSTABLE, (unfinished > 0) * status.NOT_CONVERGED)
    return Verdict(code.astype(np.int8), distance, trial)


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


@kernel
def _minimise(tape: Tape, n: int) -> list[Expr]:
    plane = Plane.on(tape, n)
    state = tape.state(starting_at(densities(tape, plane, tape.input(n), tape.input())))
    trial = Trial(tape, plane, state)
    tape.update(state, trial.following)
    finished, in_range = any_of(trial.known, trial.settled, trial.undefined), trial.phase.in_range
    tape.until(finished, 400)
    counts = all_of(in_range, any_of(trial.distance < -TOLERANCE, all_of(trial.settled, negate(trial.known))))
    unfinished = all_of(negate(finished), in_range)
    return [ca.if_else(counts, trial.distance, float("inf")), unfinished, ca.vertsplit(trial.phase.rho)]


def descend(model: Bound, plane: Plane, x: Array, eta: Array | float = 0.0) -> Verdict:
    """One trial, from composition x at packing eta, or as a liquid if that is zero."""
    return _verdict(*_minimise(model.n)(model, *plane, x, eta))


def _usual(plane: Plane, n: int) -> list[tuple[Expr, Expr]]:
    """Compositions and packings: the pure liquids, a liquid like the vapour, and the ideal gas."""
    share = ca.if_else(plane.first_eta < plane.second_eta, 0.12, 0.88)
    return [
        *((pure + 1e-9, ca.SX(0)) for pure in ca.horzsplit(ca.densify(ca.SX.eye(n)))),
        (plane.first + share * (plane.second - plane.first), ca.SX(0.42)),
        (ca.exp(plane.ln_f - ca.mmax(plane.ln_f)) + 1e-200, ca.fmin(0.02, plane.Pi / ca.sum1(plane.first))),
    ]


def _needs(plane: Plane) -> tuple[Expr, Expr, Expr]:
    """Whether a state needs the last two of the usual trials, and those close by."""
    lightest = ca.fmin(plane.first_eta, plane.second_eta)
    doubtful = any_of(lightest > _NEAR_CRITICAL[1], plane.first_eta == plane.second_eta)
    return lightest > _NEAR_CRITICAL[0], lightest >= GAS, doubtful


@kernel
def _starts(tape: Tape, n: int) -> list[Expr]:
    """For every trial, whether it is needed, its composition and its packing."""
    plane, thorough = Plane.on(tape, n), tape.input()
    first, second, starts = plane.first, plane.second, _usual(plane, n)
    for between, beside in zip(_BETWEEN, _BESIDE, strict=True):
        ln_x = ca.log(first) + between * ca.log(second / first)
        ln_x[0] += beside * (ca.norm_1(first - second) == 0)
        # The first is a compressed liquid with the first phase's composition.
        eta = ca.fmax(plane.first_eta + between * (plane.second_eta - plane.first_eta), DENSE) * (between > 0)
        starts.append((ca.exp(ln_x - ca.mmax(ln_x)), eta))
    like, gas, doubtful = _needs(plane)
    doubtful = any_of(doubtful, thorough)
    needed = [*[1] * n, all_of(like, negate(doubtful)), gas, *[doubtful] * len(_BETWEEN)]
    return [needed, [x[i] for i in range(n) for x, _ in starts], [eta for _, eta in starts]]


def test(model: Bound, plane: Plane, thorough: bool = False) -> Verdict:
    """The lowest that any trial reaches. With `thorough`, every state gets the trials close by."""
    needed, x, eta = _starts(model.n)(model, *plane, thorough)
    chosen, count = np.flatnonzero(needed > 0), len(plane.T)
    index, x, eta = chosen % count, x.reshape(model.n, needed.size).take(chosen, axis=1), eta.take(chosen)
    found, unended, at = _minimise(model.n)(model, *plane.take(index), x, eta)
    distance, trial = np.full(count, np.inf), np.full(plane.ln_f.shape, np.nan)
    if (counted := np.flatnonzero(found < np.inf)).size:
        np.minimum.at(distance, index[counted], found[counted])
        lowest = counted[found[counted] == distance[index[counted]]]
        trial[:, index[lowest]] = at[:, lowest]
    return _verdict(distance, np.bincount(index, unended, count), trial)


@kernel
def _screen(tape: Tape, n: int) -> list[Expr]:
    """Whether a state needs only the usual trials, and all of them end well above the plane.

    These are the trials of `test`, one after another in single precision. So that an overflow or a
    cancellation cannot clear a state, the model must first give back the fugacities of a known phase.
    """
    tape.single = True
    plane = Plane.on(tape, n)
    known, (like, gas, doubtful) = Phase(tape, plane.T, plane.second), _needs(plane)
    faithful = ca.norm_1(ca.log(known.rho) + known.mu - plane.ln_f) < 1e-3
    first, *others = (densities(tape, plane, x, eta) for x, eta in _usual(plane, n))
    state, waiting = tape.state(starting_at(first)), tape.state(ca.vertcat(*others))
    left = tape.state(all_of(faithful, negate(doubtful)) * (n + like + gas))
    trial = Trial(tape, plane, state)
    arrived, clear = any_of(trial.known, trial.settled), all_of(left > 0, trial.distance > _MARGIN)
    tape.update(state, ca.if_else(arrived, starting_at(waiting[:n]), trial.following))
    tape.update(waiting, ca.if_else(arrived, ca.vertcat(waiting[n:], waiting[-n:]), waiting))
    tape.update(left, left - arrived)
    ended = all_of(arrived, left == 1)
    tape.until(any_of(ended, negate(clear)), 15 * (n + 2))
    return [all_of(ended, clear)]


def codes(model: Bound, plane: Plane) -> Array:
    """The codes of `test` for pairs of phases, and sooner for a large batch."""
    if len(plane.T) < _SCREENED or backend() != "compiled":
        return test(model, plane).code
    code = np.zeros(len(plane.T), np.int8)
    if (index := np.flatnonzero(_screen(model.n)(model, *plane)[0] == 0)).size:
        code[index] = test(model, plane.take(index)).code
    return code
