"""Two or three phases of a binary in equilibrium, with no phase's composition given.

The unknowns are M = (ln T, then the logarithms of each phase's two partial densities).
"""

from functools import reduce
from itertools import combinations

import casadi as ca
import numpy as np

from tieline.equilibrium import tracing
from tieline.equilibrium.diagrams import sampling
from tieline.equilibrium.diagrams.sampling import COLD, FULL, HIGH, MERGED, OUTSIDE, PURE, Limits, Path
from tieline.equilibrium.phase.properties import Phase, describe
from tieline.kernels import Array, Bound, Expr, Tape, kernel
from tieline.kernels.symbolic import all_of, any_of, negate, solve
from tieline.models.base import R

# A trace ends once two phases are this close, and begins with them twice as far apart.
CLOSE = 0.01
# In a distance, a component counts by its mole fraction, as it does in the energy, but by at least this.
_LEAST_WEIGHT = 0.003
IMPURITY = 1e-8
_LIQUID = 1e4  # mol/m3: puts differences of P / RT on the scale of the other residuals


def balance(first: Phase, second: Phase, ln_ratios: Expr) -> Expr:
    """Equal fugacities and pressures. `ln_ratios` are of the partial densities, second over first."""
    return ca.vertcat(ln_ratios + second.mu - first.mu, (second.Pi - first.Pi) / _LIQUID)


def damping(phase: Phase, step: Expr) -> Expr:
    """By how much a step in ln(rho_i) is too long."""
    squeeze = ca.fabs(ca.dot(phase.eta_by_ln_rho, step)) / ca.fmin(0.1, 0.5 * (1 - phase.eta))
    return ca.fmax(squeeze, ca.norm_inf(step) / 5)


def _split(M: Expr) -> list[Expr]:
    return ca.vertsplit(M[1:], 2)


class _Phases:
    def __init__(self, tape: Tape, M: Expr) -> None:
        self.M, self.T, logs = M, ca.exp(M[0]), _split(M)
        self.each = [Phase(tape, self.T, ca.exp(ln_rho)) for ln_rho in logs]
        others = zip(self.each[1:], logs[1:], strict=True)
        self.residuals = ca.vertcat(*(balance(self.each[0], p, ln_rho - logs[0]) for p, ln_rho in others))
        self.distance = _closest(M)
        # A liquid's pressure is a small difference of large terms, so the thinnest phase gives it.
        self.Pi, self.total = ca.vertsplit(
            reduce(lambda a, b: ca.if_else(a[1] < b[1], a, b), (ca.vertcat(p.Pi, p.total) for p in self.each))
        )
        self.P = self.Pi * R * self.T
        near = ca.fmin(self.distance, 1)
        # Between similar phases, rounding in the residuals alone gives a step of some size.
        self.rounding = 1e-13 * (10 + sum(ca.fabs(phase.stiffness) / phase.total for phase in self.each))
        self.tolerance = near * ca.if_else(ca.norm_1(self.residuals) < self.rounding, 1e-2, 1e-6)

    def off_pressure(self, P: Expr) -> Expr:
        excess = (self.Pi - P / (R * self.T)) / _LIQUID
        return ca.if_else(self.Pi > 0.3 * self.total, ca.log(self.P / P), excess)

    def off(self, isobaric: Expr, value: Expr) -> Expr:
        return ca.if_else(isobaric, self.off_pressure(value), self.M[0] - ca.log(value))


def _distance(a: Expr, b: Expr) -> Expr:
    rho = ca.exp(a) + ca.exp(b)
    return ca.sqrt(ca.dot(rho / ca.sum1(rho) + _LEAST_WEIGHT, (a - b) ** 2))


def _closest(M: Expr) -> Expr:
    return reduce(ca.fmin, (_distance(a, b) for a, b in combinations(_split(M), 2)))


@kernel
def _newton(tape: Tape) -> list[Expr]:
    M, isobaric, value = tape.state(tape.input(7)), tape.input(), tape.input()
    at = _Phases(tape, M)
    residuals = ca.vertcat(at.residuals, at.off(isobaric, value))
    step = solve(tape.jacobian(residuals, M), -residuals, pivoting=True)
    size = ca.norm_2(step)
    limit = ca.mmax(ca.vertcat(1, ca.fabs(step[0]) / 0.05, *map(damping, at.each, _split(step))))
    steps = (phase.sane(part) for phase, part in zip(at.each, _split(step / limit), strict=True))
    tape.update(M, M + ca.vertcat(step[0] / limit, *steps))
    # T and P fix two phases of nearly one composition only as well as rounding over their difference.
    first, second = at.each[:2]
    gap = ca.fabs(first.rho[0] * second.rho[1] - first.rho[1] * second.rho[0]) / (first.total * second.total)
    rounding = ca.if_else(ca.norm_1(residuals) < at.rounding, at.tolerance, 0) + ca.fmin(1e-14 / gap, 1e-4)
    converged = size < 1e-6 * ca.fmin(at.distance, 1) + rounding
    resolved = at.distance > 3e-4
    tape.until(any_of(converged, negate(resolved), negate(size < 1e30)), 40)
    return [M + step, all_of(converged, resolved, *(phase.locally_stable for phase in at.each))]


def three_phases(model: Bound, held: str, value: Array | float, M: Array) -> tuple[Array, Array]:
    """M by Newton's method, and whether it holds distinct phases that are locally stable."""
    M, converged = _newton()(model, M, float(held == "P"), value)
    return M, converged > 0


@kernel
def _run(tape: Tape, count: int) -> list[Expr]:
    limits, isobaric, value = tape.input(2), tape.input(), tape.input()

    def curve_at(M: Expr) -> tracing.Curve:
        at = _Phases(tape, M)
        x1 = [phase.rho[0] / phase.total for phase in at.each]
        by_M = tape.jacobian(at.P, M) / (ca.fabs(at.P) + 0.03 * at.total * R * at.T)

        def impurity(point: Expr) -> Expr:
            sigmas = ca.vertcat(*(ln_rho[0] - ln_rho[1] for ln_rho in _split(point)))
            return ca.fmin(ca.mmax(sigmas), ca.mmax(-sigmas))

        def ending(last: Expr) -> Expr:
            return sampling.first_of(
                (any_of(*(any_of(negate(p.in_range), p.eta > FULL) for p in at.each)), OUTSIDE),
                (all_of(at.distance < CLOSE, at.distance < _closest(last)), MERGED),
                (impurity(M) < ca.fmin(np.log(IMPURITY), impurity(last)), PURE),
                (limits[1] < at.P, HIGH),
                (any_of(limits[0] > at.T, at.P < 0), COLD),
            )

        def stride(here: Expr, tangent: Expr, length: Expr) -> Expr:
            rates = [tangent[0] / 0.006, ca.mtimes(by_M, tangent) / (0.06 if count == 2 else 0.3)]
            for x, t in zip(x1, _split(tangent), strict=True):
                # dx / dsigma, raised for a trace, which grows exponentially within a step.
                rates.append(ca.sqrt(x * (1 - x) * (x * (1 - x) + 0.02)) * (t[0] - t[1]) / 0.0125)
            # The equations are singular where two phases meet, so no step goes more than part of the way.
            for (a, t_a), (b, t_b) in combinations(zip(_split(here), _split(tangent), strict=True), 2):
                rates.append(ca.norm_2(t_a - t_b) / (0.2 * ca.norm_2(a - b)))
            return sampling.within(length, *rates)

        residuals = ca.vertcat(at.residuals, at.off(isobaric, value)) if count == 2 else at.residuals
        return tracing.Curve(residuals, ca.SX(1), ending, stride, tolerance=at.tolerance)

    return tracing.follow(tape, 2 * count + 1, curve_at, every_step=True)


def trace(model: Bound, M: Array, heading: Array, limits: Limits, held: str = "", value: float = 1.0) -> Path:
    """A three-phase line, or two phases with `held` at its value. Stability is not tested."""
    fixed = np.array(limits)[:, None], np.array([float(held == "P")]), np.array([value])
    return sampling.walk(
        sampling.Stepper(_run(len(M) // 2), model, fixed), M, heading / np.linalg.norm(heading)
    )


def trace_from_critical(
    model: Bound, M: Array, apart: Array, limits: Limits, held: str = "", value: float = 1.0
) -> Path:
    """From the results of `opening`. A stiff liquid needs a wider one, and a short curve a narrower."""
    for width in (1.0, 3.0, 0.3, 8.0):
        path = trace(model, M + np.log1p(np.maximum(width * apart, -0.6)), apart, limits, held, value)
        if path.U.size:
            break
    return path


def phases(model: Bound, M: Array) -> Array:
    """The partial densities as (phase, component, point), the most loosely packed phase first."""
    rho = np.exp(M[1:]).reshape(len(M) // 2, 2, -1)
    order = np.argsort([describe(model, "eta", np.exp(M[0]), one) for one in rho], axis=0)
    return np.take_along_axis(rho, order[:, None], axis=0)


def pressure(model: Bound, M: Array) -> Array:
    return describe(model, "P", np.exp(M[0]), phases(model, M)[0])


def rival(model: Bound, M: Array) -> tuple[Array, Array]:
    rho = phases(model, M)
    return sampling.rival(model, np.exp(M[0]), rho[0], rho[-1])


def opening(ln_T: float, rho: Array, v: Array) -> tuple[Array, Array]:
    """The M of a critical phase taken twice, and the step that pulls it apart along its soft direction v."""
    v = CLOSE * v / np.sqrt((rho / rho.sum() + _LEAST_WEIGHT) @ v**2)
    return np.concatenate([[ln_T], np.log(rho), np.log(rho)]), np.concatenate([[0], v, -v])


@kernel
def _gradients(tape: Tape) -> list[Expr]:
    one = tape.input(3)
    phase = Phase(tape, ca.exp(one[0]), ca.exp(one[1:]))
    return [ca.vec(tape.jacobian(ca.vertcat(one[1:] + phase.mu, phase.Pi), one).T)]


def leaving(model: Bound, M: Array, pair: tuple[int, int], held: str) -> tuple[Array, Array]:
    """Two of three phases, and the heading along which they stay stable against the third."""
    logs, third = M[1:].reshape(3, 2), 3 - sum(pair)
    # For each phase, the derivatives of (ln f_1, ln f_2, P / RT) by (ln T, ln rho_1, ln rho_2).
    G = _gradients()(model, np.vstack([np.full(3, M[0]), logs.T]))[0].T.reshape(3, 3, 3)
    a, b = np.zeros((2, 3, 5))
    a[:, :3], b[:, [0, 3, 4]] = G[pair[0]], G[pair[1]]
    thin = a if np.exp(logs[pair[0]]).sum() < np.exp(logs[pair[1]]).sum() else b
    Pi = pressure(model, M[:, None])[0] / (R * np.exp(M[0]))
    rows = np.vstack([a - b, np.eye(5)[0] if held == "T" else thin[2] + Pi * np.eye(5)[0]])
    heading = np.linalg.svd(np.nan_to_num(rows / abs(rows).max(axis=1, keepdims=True)))[2][-1]
    change = G[third][:, 0] * heading[0] - thin @ heading
    rise = np.exp(logs[third]) @ change[:2] - change[2]
    return np.concatenate([M[:1], *logs[list(pair)]]), heading if rise > 0 else -heading
