"""The tangent-plane test, in partial densities so that a trial phase needs no density solver.

A state is stable if no trial phase lies below the plane that touches the Helmholtz energy density there.
Every state gets a liquid rich in each component, and the ideal gas unless the gas is known. Such trials can
slide past a shallow minimum, or evaporate before they reach one. So more trials close by are made unless a
liquid and a light vapour are known, and every liquid trial has stayed a liquid.
"""

from collections.abc import Sequence
from typing import NamedTuple

import casadi as ca
import numpy as np

from tieline.equilibrium import status
from tieline.equilibrium.phase.properties import DENSE, Phase, at_packing, packing
from tieline.equilibrium.stability import substitution
from tieline.equilibrium.stability.trial import GAS, Plane, Trial, densities, starting_at
from tieline.kernels import Array, Bound, Expr, Tape, backend, kernel
from tieline.kernels.symbolic import all_of, any_of, clip, negate
from tieline.models.routines import MANY

# A trial phase counts if it lies this far below the plane, in RT for a mole.
TOLERANCE = 1e-8
# Near a critical point the depth of a split is the fourth power of its width, so that tolerance would pass
# splits of a mole percent. Searches for a split use this one. Rounding is a thousand times smaller.
DEPTH = 1e-11
# From this many states on, the screen repays its compilation. Its rounding is well below its margin.
_SCREENED, _MARGIN = 1000, 1e-4
_FEW = 100  # states, for which trials that are not needed cost less than a second call
# Above the first of these a known vapour may have a liquid like it, and above the second one very like it.
# Above the third it is a liquid itself.
_NEAR_CRITICAL = 0.09, 0.2, 0.6
_LOOSEST = 0.45  # the packing of a warm liquid that is about to evaporate
# There, a pure fluid is plainly a gas if its ln(f) is this far above the plane's and its Z is above this.
_SURPLUS, _COHESIVE = 0.15, -0.5
_THIN = 0.055  # an ideal gas of a lower packing is far from a critical point
_EVAPORATED = 0.4  # a liquid trial that ends below this packing has become the vapour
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
def plane_kernel(tape: Tape, n: int) -> list[Expr]:
    T, rho, other = tape.input(), tape.input(n), tape.input(n)
    phase = Phase(tape, T, rho)
    return [phase.Pi, ca.vertsplit(ca.log(rho) + phase.mu), packing(tape, T, rho), packing(tape, T, other)]


def plane_of(model: Bound, T: Array, rho: Array, other: Array | None = None) -> Plane:
    """The plane at one phase. Give the lighter of two first: its pressure is the more precise."""
    second = rho if other is None else other
    Pi, ln_f, eta, second_eta = plane_kernel(model.n)(model, T, rho, second)
    return Plane(T, Pi, ln_f, rho, second, eta, second_eta)


def _descent(tape: Tape, plane: Plane, start: Expr, needed: Expr) -> list[Expr]:
    """How low a trial ends, whether it fails to end, and its partial densities."""
    state = tape.state(starting_at(start))
    trial = Trial(tape, plane, state)
    tape.update(state, trial.following)
    finished = any_of(trial.known, trial.settled, trial.undefined, negate(needed))
    tape.until(finished, 400)
    valid = all_of(trial.phase.in_range, needed)
    counts = all_of(valid, any_of(trial.distance < -TOLERANCE, all_of(trial.settled, negate(trial.known))))
    distance = ca.if_else(counts, trial.distance, float("inf"))
    return [distance, all_of(negate(finished), valid), ca.vertsplit(trial.phase.rho)]


@kernel
def _from_given_start(tape: Tape, n: int) -> list[Expr]:
    plane = Plane.on(tape, n)
    return _descent(tape, plane, densities(tape, plane, tape.input(n), tape.input()), ca.SX(1))


def descend(model: Bound, plane: Plane, x: Array, eta: Array | float = 0.0) -> Verdict:
    """One trial, from composition x at packing eta, or as a liquid if that is zero."""
    return _verdict(*_from_given_start(model.n)(model, *plane, x, eta))


def _liquids(tape: Tape, plane: Plane, n: int) -> list[Expr]:
    """For each component, the composition of a liquid that is rich in it.

    That is the pure one, unless it is plainly a gas. From there a trial would only evaporate, and leave a
    second liquid in the middle unseen. So it is diluted with the others until it can be a liquid.
    """
    pure = ca.densify(ca.SX.eye(n))
    if n == 1 or n >= MANY:
        return ca.horzsplit(pure + 1e-9)
    fluids = [
        Phase(tape, plane.T, at_packing(tape, plane.T, x, _LOOSEST), x) for x in ca.horzsplit(pure + 1e-9)
    ]
    surplus = ca.vertcat(*(fluid.ln_f[i] - plane.ln_f[i] for i, fluid in enumerate(fluids)))
    has_vapour, liquids = ca.fmin(plane.first_eta, plane.second_eta) < _NEAR_CRITICAL[1], []
    for i, fluid in enumerate(fluids):
        is_thin = any_of(has_vapour, plane.Pi * _LOOSEST / fluid.total < _THIN)
        is_gas = all_of(surplus[i] > _SURPLUS, fluid.Pi / fluid.total > _COHESIVE, is_thin)
        others = (1 - pure[:, i]) / (n - 1)
        # Most of the way to where the mean surplus vanishes. The entropy of mixing does the rest.
        share = clip(0.8 * surplus[i] / ca.fmax(surplus[i] - ca.dot(others, surplus), 1e-9), 0, 0.8)
        liquids.append(pure[:, i] + 1e-9 + ca.if_else(is_gas, share, 0) * (others - pure[:, i]))
    return liquids


def _usual(tape: Tape, plane: Plane, n: int, paired: bool = False) -> list[tuple[Expr, Expr]]:
    """Compositions and packings: the pure liquids, a liquid like the vapour, and the ideal gas.

    A plane that is known to be `paired` spares the work for a phase alone.
    """
    share = ca.if_else(plane.first_eta < plane.second_eta, 0.12, 0.88)
    like, gas = plane.first + share * (plane.second - plane.first), ca.exp(plane.ln_f - ca.mmax(plane.ln_f))
    eta = ca.SX(0.42)
    if n < MANY and not paired:  # a phase alone has no vapour but its ideal gas
        alone = plane.first_eta == plane.second_eta
        like = ca.if_else(alone, 0.3 * like / ca.sum1(like) + 0.7 * gas / ca.sum1(gas), like)
        eta = ca.if_else(alone, 0, eta)
    return [
        *((x, ca.SX(0)) for x in _liquids(tape, plane, n)),
        (like, eta),
        (gas + 1e-200, ca.fmin(0.02, plane.Pi / ca.sum1(plane.first))),
    ]


def _needs(plane: Plane) -> tuple[Expr, Expr, Expr]:
    """Whether a state needs the last two of the usual trials, and those close by."""
    lightest, alone = ca.fmin(plane.first_eta, plane.second_eta), plane.first_eta == plane.second_eta
    like, doubtful = lightest > _NEAR_CRITICAL[0], any_of(lightest > _NEAR_CRITICAL[1], alone)
    if len(ca.vertsplit(plane.first)) >= MANY:
        # So many pure liquids come at a state from all sides, and miss only what is near a critical point.
        doubtful = all_of(doubtful, like, lightest < _NEAR_CRITICAL[2])
        return any_of(like, alone), lightest >= GAS, doubtful
    return any_of(all_of(like, negate(doubtful)), alone), lightest >= GAS, doubtful


def _chosen(number: Expr, choices: Sequence[Expr]) -> Expr:
    return sum(ca.if_else(number == k, choice, 0) for k, choice in enumerate(choices))


def _close_by(plane: Plane, number: Expr) -> tuple[Expr, Expr]:
    """The composition and packing of one of the trials near the known phases."""
    first, second, n = plane.first, plane.second, len(ca.vertsplit(plane.first))
    between, beside = _chosen(number, _BETWEEN), _chosen(number, _BESIDE)
    sideways = ca.DM([1, 0])
    if n != 2:  # towards the volatile components, or away from them
        x, mu = first / ca.sum1(first), plane.ln_f - ca.log(first)
        spread = mu - ca.dot(x, mu)
        sideways = clip(spread / (2 * ca.sqrt(ca.dot(x, spread**2)) + 1e-300), -1.5, 1.5)
    ln_x = ca.log(first) + between * ca.log(second / first)
    ln_x += beside * (ca.norm_1(first - second) == 0) * sideways
    # The first is a compressed liquid with the first phase's composition.
    eta = ca.fmax(plane.first_eta + between * (plane.second_eta - plane.first_eta), DENSE) * (between > 0)
    # The last is an equimolar liquid, for a minimum in the middle that others hide from both sides.
    return ca.if_else(number < len(_BETWEEN), ca.exp(ln_x - ca.mmax(ln_x)), 1), eta


@kernel
def trials_kernel(tape: Tape, n: int, quick: bool) -> list[Expr]:
    """Each copy is a trial: the gas, a liquid like the vapour, the pure liquids, then those close by."""
    plane, number = Plane.on(tape, n), tape.input() + tape.copy
    *liquids, like, gas = _usual(tape, plane, n)
    needs_like, needs_gas, doubtful = _needs(plane)
    own = ca.vertcat(*(number == 2 + i for i in range(n)))
    pure = own + 1e-9 if n >= MANY else ca.mtimes(ca.horzcat(*(x for x, _ in liquids)), own), 0
    group = ca.fmin(number, 2) + (number >= n + 2)
    x, eta = (
        _chosen(group, part) for part in zip(gas, like, pure, _close_by(plane, number - n - 2), strict=True)
    )
    needed = _chosen(group, (needs_gas, needs_like, 1, 1))
    start = densities(tape, plane, x, eta)
    if quick:
        return [*substitution.substitute(tape, plane, start, needed), doubtful]
    if n >= MANY:  # go on from where substitution stopped, unless that is nowhere
        reached = tape.input(n) + 1e-200
        start = ca.if_else(packing(tape, plane.T, reached) < 1, reached, start)
    distance, unended, rho = _descent(tape, plane, start, needed)
    if n < MANY:
        evaporated = all_of(group == 2, packing(tape, plane.T, ca.vertcat(*rho)) < _EVAPORATED)
        doubtful = any_of(doubtful, evaporated)
    return [distance, unended, rho, doubtful]


class _Lowest(NamedTuple):
    """What some trials have found for each state."""

    distance: Array
    unended: Array
    trial: Array
    doubtful: Array  # whether the state needs the trials close by

    def include(self, index: Array, more: "_Lowest") -> None:
        lower = more.distance < self.distance[index]
        self.distance[index[lower]], self.trial[:, index[lower]] = more.distance[lower], more.trial[:, lower]
        self.unended[index] += more.unended
        self.doubtful[index] |= more.doubtful


def _lowest(model: Bound, plane: Plane, numbers: range, in_case: bool = False) -> _Lowest:
    """With `in_case`, the trials close by count only for the states that turn out to need them."""
    quick = model.n >= MANY
    distance, unended, at, doubts = trials_kernel(model.n, quick)(
        model, *plane, numbers.start, copies=len(numbers)
    )
    doubtful = doubts.max(axis=0) > 0
    if in_case and not doubtful.all():
        spare = slice(count_of_trials(model.n, False), None), ~doubtful
        distance[spare], unended[spare] = np.inf, 0
    if quick:
        faithful = substitution.is_faithful(model, plane)
        unended[:, distance.min(axis=0) < 0] = 0
        unended[:, ~faithful], distance[:, ~faithful] = 1, np.inf
        doubtful |= unended.any(axis=0)  # substitution is slow where the Gibbs energy is flat
        state, trial = np.nonzero(unended.T)
        unended[:] = 0
        reached = np.where(faithful[state], at[:, trial, state], np.nan)
        own = ~substitution.have_merged(plane, state, reached)
        state, trial = state[own], trial[own]
        careful = trials_kernel(model.n, False)(
            model, *plane.take(state), trial + numbers.start, reached[:, own]
        )
        distance[trial, state], unended[trial, state], at[:, trial, state], _ = careful
    best, states = distance.argmin(axis=0), np.arange(len(plane.T))
    lowest = distance[best, states]
    reached = np.where(lowest < np.inf, at[:, best, states], np.nan)
    return _Lowest(lowest, unended.sum(axis=0), reached, doubtful)


def count_of_trials(n: int, with_close_by: bool) -> int:
    return 2 + n + (len(_BETWEEN) + 1) * with_close_by


def test(model: Bound, plane: Plane, thorough: bool = False, hasty: bool = False) -> Verdict:
    """The lowest that any trial reaches.

    With `thorough`, every state gets the trials close by. With `hasty`, one that the first two trials show to
    be unstable gets no others.
    """
    pure = range(2, count_of_trials(model.n, False))
    close_by = range(pure.stop, count_of_trials(model.n, True))
    few = len(plane.T) < _FEW and model.n < MANY
    if hasty:
        first = range(pure.start)
    elif thorough or few:
        first = range(close_by.stop)
    else:
        first = range(pure.stop)
    found = _lowest(model, plane, first, in_case=few and not thorough and not hasty)
    for numbers in (pure, close_by):
        if numbers.start < first.stop:
            continue
        wanted = found.doubtful | (thorough or numbers is pure)
        if hasty:
            wanted &= found.distance > -TOLERANCE
        if (index := np.flatnonzero(wanted)).size:
            found.include(index, _lowest(model, plane.take(index), numbers))
    return _verdict(found.distance, found.unended, found.trial)


@kernel
def _screen(tape: Tape, n: int) -> list[Expr]:
    """Whether a state needs only the usual trials, and all end well above the plane or at a known phase.

    These are the trials of `test`, one after another in single precision. So that an overflow or a
    cancellation cannot clear a state, the model must first give back the fugacities of a known phase.
    """
    tape.single = True
    plane = Plane.on(tape, n)
    known, (like, gas, doubtful) = Phase(tape, plane.T, plane.second), _needs(plane)
    faithful = ca.norm_1(ca.log(known.rho) + known.mu - plane.ln_f) < 1e-3
    *liquids, like_vapour, ideal_gas = _usual(tape, plane, n, paired=True)
    first, *others = (densities(tape, plane, x, eta) for x, eta in liquids)
    others += [at_packing(tape, plane.T, x, eta) for x, eta in (like_vapour, ideal_gas)]
    state, starts = tape.state(starting_at(first)), [tape.state(start) for start in others]
    last = tape.state(all_of(faithful, negate(doubtful)) * (n + like + gas))
    number = tape.state(1)
    trial = Trial(tape, plane, state, nearest=True)
    arrived = any_of(trial.known, trial.settled)
    evaporated = all_of(arrived, number <= n, trial.phase.eta < _EVAPORATED)
    clear = all_of(last > 0, any_of(trial.distance > _MARGIN, trial.at_bottom), negate(evaporated))
    start = starts[0]
    for k, later in enumerate(starts[1:], 1):
        start = ca.if_else(number > k, later, start)
    tape.update(state, ca.if_else(arrived, starting_at(start), trial.following))
    tape.update(number, number + arrived)
    ended = all_of(arrived, number == last)
    tape.until(any_of(ended, negate(clear)), 15 * (n + 2))
    return [all_of(ended, clear)]


def codes(model: Bound, plane: Plane) -> Array:
    """The codes of `test` for pairs of phases, and sooner for a large batch."""
    if len(plane.T) < _SCREENED or model.n >= MANY or backend() != "compiled":
        return test(model, plane).code
    code = np.zeros(len(plane.T), np.int8)
    if (index := np.flatnonzero(_screen(model.n)(model, *plane)[0] == 0)).size:
        code[index] = test(model, plane.take(index)).code
    return code
