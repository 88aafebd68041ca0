"""Many minimisations near one known minimum, as profiles and the bootstrap need."""

from collections.abc import Mapping

import numpy as np

from tieline.fitting.optimiser import Minimum, descend
from tieline.fitting.problem import Evaluation, Problem
from tieline.kernels import Array

_SETTLED = 1e-4  # of one value's variance: the minimum is then within a hundredth of a standard error
_ON_PROFILE = 30  # times that, where only the objective counts: it moves an interval's end by under 0.1 %
_STEP = 1e-4  # in the variables, for the differences that give the second derivatives


class Refitter:
    """Newton's method, with the residuals' second derivatives taken once, at the known minimum.

    Along a curved ridge they outweigh J'J, and Gauss-Newton steps crawl. Whatever Newton's method does not
    settle at once, or a bound interferes with, goes to the fit's own optimiser.
    """

    def __init__(self, problem: Problem, best: Evaluation) -> None:
        self.problem, self.best = problem, best
        variables = problem.variables.list
        self.low, self.high = np.array([[v.internal(bound) for bound in v.bounds] for v in variables]).T
        inward = np.where(best.u + _STEP < self.high, _STEP, -_STEP)
        self.curvature = np.array(
            [
                (problem(best.u + shift).plain_jacobian - best.plain_jacobian) / shift.sum()
                for shift in np.diag(inward)
            ]
        )
        self.tolerance = _SETTLED * best.objective / len(best.plain)

    def _newton_step(self, at: Evaluation, varied: Array) -> tuple[Array, float]:
        """The step, and the fall of the objective that it promises."""
        J, step = at.jacobian[varied], np.zeros(len(at.u))
        gradient, hessian = J @ at.residuals, J @ J.T + (self.curvature @ at.pull)[np.ix_(varied, varied)]
        sizes, axes = np.linalg.eigh(hessian)
        if not sizes[0] > 1e-14 * sizes[-1] > 0:
            return step, np.nan
        step[varied] = -axes @ (gradient @ axes / sizes)
        return step, -float(gradient @ step[varied])

    def __call__(self, start: Array | None = None, held: Mapping[int, float] | None = None) -> Minimum:
        """The minimum for the rows as they are now counted. `start` has any `held` values in it."""
        problem, held = self.problem, held or {}
        varied = np.array([k for k in range(len(self.low)) if k not in held], int)
        at = self.best.recounted() if start is None else problem(np.clip(start, self.low, self.high))
        for count in range(1, 12):
            step, fall = self._newton_step(at, varied) if varied.size else (0 * at.u, 0.0)
            if fall <= self.tolerance * (_ON_PROFILE if held else 1):
                return Minimum(at, True, count)
            if np.isnan(fall) or (at.u + step < self.low).any() or (at.u + step > self.high).any():
                break
            trials = (problem(at.u + part * step) for part in (1, 0.3))
            if (lower := next((trial for trial in trials if trial.objective < at.objective), None)) is None:
                break
            at = lower
        return descend(problem, at.u, held, tolerance=1e-8)
