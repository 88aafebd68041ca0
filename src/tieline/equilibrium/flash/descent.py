"""The nearest minimum of the Gibbs energy of a given number of phases, by Newton's method with a safeguard.

The unknowns are each phase's amounts and volume, so no density is solved for on the way. Every step keeps the
balance of each component and lowers the energy, which puts the trivial solution out of reach.
"""

from functools import reduce
from itertools import combinations
from typing import NamedTuple

import casadi as ca
import numpy as np

from tieline.equilibrium.phase.properties import Phase
from tieline.kernels import Array, Bound, Expr, Tape, kernel
from tieline.kernels.symbolic import all_of, any_of, eliminate, negate

_PASSES = 150
# One step may take this share of a phase's moles, add this much to a mole fraction, or to a packing.
_SHRINK, _ENRICH, _SQUEEZE = 0.9, 0.3, 0.1
_LEAST = 1e-290  # a mole fraction that would fall below this counts as being in equilibrium
_SLIGHT = 1e-3
_FADING = 1e-5  # a phase is given up once it has shrunk this much while every step wanted to empty it
_SAME = 1e-5  # two phases whose partial densities agree to this are one


class Phases(NamedTuple):
    """Both are indexed by (phase, component, point)."""

    rho: Array
    amounts: Array  # for a mole of feed

    def take(self, index: Array) -> "Phases":
        return Phases(self.rho[..., index], self.amounts[..., index])


class _AtPressure:
    """A phase whose volume follows its amounts, so as to have the given pressure."""

    def __init__(self, tape: Tape, T: Expr, Pi: Expr, amounts: Expr, total: Expr) -> None:
        self.amounts, self.moles = amounts, ca.sum1(amounts)
        self.x = amounts / self.moles
        self.phase = phase = Phase(tape, T, total * self.x)
        ln_f = ca.log(phase.rho) + phase.mu
        # With the size of the stiffness, a step goes downhill inside the van der Waals loop too.
        stiffness = ca.fabs(phase.stiffness) + 1e-12 * total
        self.compression = (Pi - phase.Pi) / stiffness
        # What a slight compression would gain counts as gained. Near a critical point it dwarfs the rest.
        relaxation = self.compression / 2 / (1 + (self.compression / _SLIGHT) ** 2)
        self.gibbs = ca.dot(amounts, ln_f) + self.moles * (Pi - phase.Pi) / total * (1 - relaxation)
        self.volume_shares = phase.rho * phase.Pi_by_rho / stiffness
        self.ln_f = ln_f + phase.Pi_by_rho * self.compression
        self.ln_f_by_ln_amounts = phase.ln_f_by_ln_rho - ca.mtimes(phase.Pi_by_rho, self.volume_shares.T)
        self.rounding = 1e-15 * (10 + stiffness / total + ca.norm_inf(ln_f))

    def ln_rho_step(self, step: Expr) -> Expr:
        """What follows from a step in ln(amounts)."""
        return step - ca.dot(self.volume_shares, step) + self.compression

    def excess(self, step: Expr) -> Expr:
        """By what factor a step in ln(amounts) is too long."""
        phase, growth, ln_rho = self.phase, ca.dot(self.x, step), self.ln_rho_step(step)
        enrichment = ca.mmax((step - growth) / ca.log1p(_ENRICH / self.x))
        squeeze = ca.fabs(ca.dot(phase.eta_by_ln_rho, ln_rho)) / _SQUEEZE
        return ca.mmax(ca.vertcat(-growth / _SHRINK, enrichment, squeeze, ca.fabs(ca.dot(self.x, ln_rho))))

    def moved(self, step: Expr) -> Expr:
        """The amounts after a step: linear in the size of the phase, and logarithmic in its composition."""
        growth = ca.dot(self.x, step)
        x = ca.fmax(self.x * ca.exp(step - growth), _LEAST / 10)
        return self.moles * (1 + growth) * x / ca.sum1(x)

    def density(self, ln_rho_step: Expr, amounts: Expr) -> Expr:
        total = self.phase.total * ca.exp(ca.dot(self.x, ln_rho_step))
        return total * self.phase.rescaling(ln_rho_step, total * amounts / ca.sum1(amounts))


def _newton(phases: list[_AtPressure]) -> tuple[list[Expr], Expr]:
    """Each phase's step in ln(amounts), and the largest difference between the phases' ln(f).

    Unknown k is the logarithm of phase k's amounts over those of all later phases, and its equation compares
    their fugacities. The matrix is then the Hessian with scaled rows, and is 1 on the diagonal for a trace.
    """
    count, n = len(phases), phases[0].x.numel()
    moves = [[ca.SX(n, 1) for _ in range(count - 1)] for _ in phases]  # of each phase, by each unknown
    weights = [[ca.SX(n, 1) for _ in phases] for _ in range(count - 1)]  # of each phase, in each equation
    for k in range(count - 1):
        later = sum(phase.amounts for phase in phases[k + 1 :])
        both = phases[k].amounts + later
        moves[k][k], weights[k][k] = later / both, ca.SX.ones(n)
        for j in range(k + 1, count):
            moves[j][k] = -phases[k].amounts / both
            weights[k][j] = -phases[j].amounts / later if k < count - 2 else -ca.SX.ones(n)
    B = ca.blockcat([[ca.diag(move) for move in row] for row in moves])
    W = ca.blockcat([[ca.diag(weight) for weight in row] for row in weights])
    lowest = reduce(ca.fmin, (phase.ln_f for phase in phases))
    ln_f = (ca.if_else(phase.x > _LEAST, phase.ln_f, lowest) for phase in phases)
    residuals = ca.mtimes(W, ca.vertcat(*ln_f))
    matrix = ca.mtimes(W, ca.mtimes(ca.diagcat(*(phase.ln_f_by_ln_amounts for phase in phases)), B))
    change, _ = eliminate(matrix, -residuals, convexify=True, tape=phases[0].phase.tape)
    return ca.vertsplit(ca.mtimes(B, change), n), ca.norm_inf(residuals)


@kernel
def descent_kernel(tape: Tape, n: int, count: int) -> list[Expr]:
    T, Pi, z = tape.input(), tape.input(), tape.input(n)
    start = ca.vertcat(tape.input(count * n), tape.input(count))  # amounts, then total densities
    state, last, last_gibbs = tape.state(start), tape.state(start), tape.state(float("inf"))
    trust, fading = tape.state(1), tape.state(ca.SX.ones(count))
    amounts, totals = ca.vertsplit(state[:-count], n), ca.vertsplit(state[-count:])
    phases = [_AtPressure(tape, T, Pi, *one) for one in zip(amounts, totals, strict=True)]

    steps, residual = _newton(phases)
    limit = ca.mmax(ca.vertcat(1, *map(_AtPressure.excess, phases, steps))) / trust
    ln_rho_steps = list(map(_AtPressure.ln_rho_step, phases, steps))
    moved = [phase.moved(step / limit) for phase, step in zip(phases, steps, strict=True)]
    moved = [part * (z / sum(moved)) for part in moved]
    densities = map(_AtPressure.density, phases, (step / limit for step in ln_rho_steps), moved)
    following = ca.vertcat(*moved, *densities)

    gibbs, rounding = sum(phase.gibbs for phase in phases), sum(phase.rounding for phase in phases)
    downhill = gibbs <= last_gibbs + rounding
    # After a step uphill, the next pass goes back and takes a shorter one.
    tape.update(state, ca.if_else(downhill, following, last))
    tape.update(last, ca.if_else(downhill, state, last))
    tape.update(last_gibbs, ca.if_else(downhill, gibbs, last_gibbs))
    tape.update(trust, ca.if_else(downhill, ca.fmin(2 * trust, 1), trust / 8))
    shrinkage = ca.vertcat(*(-ca.dot(phase.x, step) for phase, step in zip(phases, steps, strict=True)))
    faded = ca.if_else(shrinkage > 1, fading * (1 - shrinkage / limit), 1)
    tape.update(fading, ca.if_else(downhill, faded, fading))

    residual = ca.fmax(residual, ca.norm_inf(ca.vertcat(*(phase.compression for phase in phases))))
    steady = all_of(ca.norm_inf(ca.vertcat(*ln_rho_steps)) < 1e-8, ca.norm_inf(shrinkage) < 1e-3)
    small = all_of(steady, residual < 1e-7, limit == 1)
    # Next to a critical point the fugacities agree to rounding long before the step is small.
    converged = all_of(gibbs < float("inf"), gibbs > -float("inf"), any_of(small, residual < rounding))
    alike = ca.vertcat(
        *(ca.norm_inf(a.phase.rho / b.phase.rho - 1) < _SAME for a, b in combinations(phases, 2))
    )
    # Of two phases that have become one, the first is spare.
    spare = fading < _FADING
    for (k, _), same in zip(combinations(range(count), 2), ca.vertsplit(alike), strict=True):
        spare[k] = any_of(spare[k], same)
    tape.until(any_of(converged, ca.mmax(spare), negate(trust > 1e-12)), _PASSES)
    final = ca.if_else(small, following, ca.if_else(any_of(converged, downhill), state, last))
    return [ca.vertsplit(final[:-count]), ca.vertsplit(final[-count:]), converged, ca.vertsplit(spare)]


class Descent(NamedTuple):
    phases: Phases
    converged: Array
    spare: Array  # for each phase and point, whether the phase has vanished or is the double of another


def descend(model: Bound, T: Array, Pi: Array, z: Array, start: Phases) -> Descent:
    """From phases whose amounts add up to z, at Pi = P / RT."""
    count, n, points = start.rho.shape
    amounts, totals, converged, spare = descent_kernel(n, count)(
        model, T, Pi, z, start.amounts.reshape(count * n, points), start.rho.sum(axis=1)
    )
    amounts = amounts.reshape(count, n, points)
    rho = amounts / amounts.sum(axis=1, keepdims=True) * totals[:, np.newaxis]
    return Descent(Phases(rho, amounts), converged > 0, spare > 0)
