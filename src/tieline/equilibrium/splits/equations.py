"""The equations of any number of phases in equilibrium: one step of Newton's method, and the slopes.

The unknowns are the logarithms of each phase's mole fractions, and ln T and ln P unless they are held.
"""

from itertools import combinations

import casadi as ca
import numpy as np

from tieline.equilibrium.splits.fugacities import AtPressure
from tieline.kernels import Array, Expr, Tape, kernel
from tieline.kernels.symbolic import all_of, solve

_ROUNDING = 1e-13  # of the residuals
_TOLERANCE = 1e-6  # of the last step, which leaves an error of about its square
_LONGEST_STEPS = 0.04, 0.5  # in ln T and ln P
_LONGEST_SHIFT = 0.15  # of a mole fraction in one step
_LONGEST_LN_SHIFT = 20.0
_SAME = 1e-3  # phases that differ by less than this, in ln x and ln rho, are one


def collinear(a: Array, b: Array, z: Array) -> Array:
    """n - 2 residuals that are zero if z is on the line through a and b, each after its slopes by ln x."""
    n, points = len(z), np.arange(z.shape[1])
    rising, falling = (b - a).argmax(axis=0), (b - a).argmin(axis=0)
    is_pivot = (np.arange(n)[:, None] == rising) | (np.arange(n)[:, None] == falling)
    rows, pivot = np.zeros((n - 2, 2 * n + 1, len(points))), (rising, points)
    for row, other in zip(rows, np.argsort(is_pivot, axis=0, kind="stable"), strict=False):
        own, size = (other, points), z[other, points]
        row[other, points] = a[own] * (b - z)[pivot] / size
        row[rising, points] = -a[pivot] * (b - z)[own] / size
        row[n + other, points] = -b[own] * (a - z)[pivot] / size
        row[n + rising, points] = b[pivot] * (a - z)[own] / size
        row[-1] = ((a - z)[own] * (b - z)[pivot] - (b - z)[own] * (a - z)[pivot]) / size
    return rows.reshape(-1, len(points))


class _Equations:
    """Takes the kernel's inputs: T, P, x of one phase after another, their densities, and any `collinear`."""

    def __init__(self, tape: Tape, n: int, count: int, held: str, through: bool) -> None:
        self.tape, self.n = tape, n
        self.T, self.P, fractions, rho = tape.input(), tape.input(), tape.input(count * n), tape.input(count)
        self.x, self.ln_rho = ca.vertsplit(fractions, n), ca.log(rho)
        self.phases = [AtPressure(tape, self.T, self.P, x * rho[k]) for k, x in enumerate(self.x)]
        first, *others = self.phases
        by_ln_x = ca.horzcat(
            ca.repmat(-first.by_ln_n, count - 1, 1), ca.diagcat(*(phase.by_ln_n for phase in others))
        )
        self.jacobian = ca.diagcat(ca.SX(0, 2), ca.diagcat(*(x.T for x in self.x)))  # the sums stay 1
        self.jacobian = ca.vertcat(
            ca.horzcat(self.differences("by_ln_T"), self.differences("by_ln_P"), by_ln_x), self.jacobian
        )
        self.residuals = ca.vertcat(self.differences("ln_f"), ca.SX.zeros(count))
        if through:
            rows = ca.reshape(tape.input((n - 2) * (2 * n + 1)), 2 * n + 1, n - 2).T
            self.jacobian = ca.vertcat(self.jacobian, ca.horzcat(ca.SX(n - 2, 2), rows[:, :-1]))
            self.residuals = ca.vertcat(self.residuals, rows[:, -1])
        self.free = [k for k in range(2 + count * n) if k > 1 or "TP"[k] not in held]

    def differences(self, name: str) -> Expr:
        """Of each later phase from the first."""
        first, *others = (getattr(phase, name) for phase in self.phases)
        return ca.vertcat(*(other - first for other in others))

    def response(self, forcing: Expr) -> Expr:
        """The changes in ln T, ln P and ln x that cancel a change in the first residuals."""
        sides = ca.vertcat(forcing, ca.SX.zeros(len(self.free) - forcing.numel()))
        change = ca.SX.zeros(self.jacobian.shape[1])
        change[self.free] = solve(self.jacobian[:, self.free], -sides, pivoting=True, tape=self.tape)
        return change

    def limits(self, step: Expr) -> tuple[Expr, Expr]:
        """By how much a step is too long, and the distance between the two nearest phases."""
        shifts, ln_x = ca.vertsplit(step[2:], self.n), [ca.log(x) for x in self.x]
        excesses, distances = [1, ca.fabs(step[:2]) / ca.DM(_LONGEST_STEPS)], []
        for x, shift in zip(self.x, shifts, strict=True):
            # A trace may shrink almost at will, but must not leap to where it is no longer one.
            excesses.append(shift / ca.fmax(np.log(_LONGEST_SHIFT) - ca.log(x), 1))
            excesses.append(ca.fabs(shift) * ca.fmax(x / _LONGEST_SHIFT, 1 / _LONGEST_LN_SHIFT))
        for a, b in combinations(range(len(ln_x)), 2):  # no two phases go more than half way to each other
            gaps = ln_x[a] - ln_x[b]
            distances.append(ca.norm_inf(ca.vertcat(gaps, self.ln_rho[a] - self.ln_rho[b])))
            excesses.append(2 * (shifts[b] - shifts[a]) * ca.sign(gaps) / distances[-1])
        return ca.mmax(ca.vertcat(*excesses)), ca.mmin(ca.vertcat(*distances))


@kernel
def step_kernel(tape: Tape, n: int, count: int, held: str, through: bool) -> list[Expr]:
    """The next T, P and x; the largest residual; and whether it has converged, is convex, and lives."""
    system = _Equations(tape, n, count, held, through)
    step, error = system.response(system.residuals), ca.norm_inf(system.residuals)
    excess, distance = system.limits(step)
    factors = ca.exp(step / excess)
    amounts = [x * factor for x, factor in zip(system.x, ca.vertsplit(factors[2:], n), strict=True)]
    # Between similar phases, rounding in the residuals alone gives a step of some size.
    tolerance = ca.fmin(distance, 1) * ca.if_else(error < _ROUNDING, 0.01, _TOLERANCE)
    return [
        system.T * factors[0],
        system.P * factors[1],
        ca.vertcat(*(part / ca.sum1(part) for part in amounts)),
        error,
        ca.norm_inf(step) < tolerance,
        all_of(*(phase.convex for phase in system.phases)),
        all_of(distance > _SAME, ca.norm_1(step) < 1e300),
    ]


@kernel
def slopes_kernel(tape: Tape, n: int, count: int, held: str, through: bool, by: str) -> list[Expr]:
    """Of ln T, ln P and ln x: by the `parameters` along their direction, or by the logarithm of T or P."""
    system = _Equations(tape, n, count, held, through)
    if by == "parameters":
        return [system.response(system.differences("by_parameters"))]
    change = system.response(system.differences(f"by_ln_{by}"))
    change["TP".index(by)] = 1
    return [change]
