"""The search under the objective `graded`, which has kinks, plateaus, and steps where a point is lost."""

from dataclasses import replace

import numpy as np

from tieline.errors import FitError
from tieline.fitting import optimiser
from tieline.fitting.grading.families import TieLines
from tieline.fitting.optimiser import Minimum
from tieline.fitting.problem import Problem, System, TooFewPoints
from tieline.kernels import Array
from tieline.measurements.grouping import has, included

_MOST_STEPS = 40
_LONGEST_STEP = 3.0  # in the variables
_FRACTIONS = 1.0, 0.35, 0.1  # of a step, tried in turn
_RIDGE = 1e-6  # keeps a step short in a direction of which the data say next to nothing
_ALONG_VALLEY = 1.5  # in the variables: how far the other starts lie from the first


def descend(problem: Problem, u: Array, broad: bool = False, tolerance: float = 1e-3) -> Minimum:
    """Gauss-Newton steps, shortened along their line, until one gains less than the share `tolerance`.

    Levenberg's damping would turn them away from the narrow valley between an energy and its slope in T.
    """
    low, high = np.array([[v.internal(bound) for bound in v.bounds] for v in problem.variables.list]).T
    at, count = problem(np.clip(u, low, high), broad), 1
    for _ in range(_MOST_STEPS):
        before, gradient = at, at.jacobian @ at.residuals
        movable = ~np.where(gradient > 0, at.u <= low, at.u >= high)
        J = at.jacobian * movable[:, None]
        curvature = J @ J.T + (_RIDGE * (J**2).sum() + 1e-30) * np.eye(len(u))
        step = -np.linalg.solve(curvature, gradient * movable)
        step /= max(1, abs(step).max() / _LONGEST_STEP)
        for fraction in _FRACTIONS:
            trial, count = problem(np.clip(before.u + fraction * step, low, high), broad), count + 1
            if trial.objective < at.objective:
                at = trial
                break
        if before.objective - at.objective <= tolerance * at.objective:
            return Minimum(at, True, count)
    return Minimum(at, False, count)


def from_afar(problem: Problem, u: Array) -> Minimum:
    """First under the broader form of the objective, in which more points show the way."""
    rough = descend(problem, u, broad=True, tolerance=1e-2)
    found = descend(problem, rough.at.u)
    return found._replace(evaluations=rough.evaluations + found.evaluations)


def polished(problem: Problem, u: Array) -> Minimum:
    """The nearest minimum, with every solution sought afresh."""
    problem.forget()
    return descend(problem, u, tolerance=1e-4)


def _from_least_squares(problem: Problem) -> list[Array]:
    """Starts from a rough fit of bubble points or else of two liquids, where a lost point still has slopes.

    With several minima likely, two more lie either way along the direction that those data fix the least.
    """
    (model, table), zero = problem.systems[0], np.zeros(len(problem.variables))
    rows = TieLines.own_rows(table.frame) & has(table.frame, "T_K") & included(table.frame)
    boiling = rows & has(table.frame, "x1")
    frame = table.frame[boiling if boiling.any() else rows]
    calculate = "bubble-p" if boiling.any() else None
    settings = problem.settings.model_copy(
        update={"objective": "relative", "loss": "soft-l1", "calculate": calculate}
    )
    kept = [name for name in frame.columns if name in ("T_K", "P_MPa", "x1", "y1", "x1_alpha", "x1_beta")]
    try:
        plain = Problem([System(model, replace(table, frame=frame[kept], lines=[]))], settings)
    except TooFewPoints:
        return [zero]
    at = optimiser.descend(plain, zero, logarithmic=True, tolerance=1e-2).at
    if not any(variable.multimodal for variable in problem.variables.list):
        return [at.u]
    valley = np.linalg.eigh(at.jacobian @ at.jacobian.T)[1][:, 0]
    return [at.u + sense * _ALONG_VALLEY * valley for sense in (0, 1, -1)]


def minimise(problem: Problem) -> list[Minimum]:
    """The distinct minima found, the lowest first. A single start is from the model's own values."""
    settings, zero = problem.settings, np.zeros(len(problem.variables))
    minima = []
    if settings.starts != 1:
        problem.forget()
        minima = [from_afar(problem, u) for u in _from_least_squares(problem)]
        more = (settings.starts or 1) - 1 + (8 * len(zero) if settings.search == "global" else 0)
        for u in optimiser.screened_starts(problem, more):
            problem.forget()
            minima.append(from_afar(problem, u))
        minima.sort(key=lambda minimum: minimum.at.objective)
    best = polished(problem, minima[0].at.u if minima else zero)
    if best.at.lost.all():
        raise FitError("every point is out of the model. Check the components, their order and the units.")
    return optimiser.distinct([best, *(one for one in minima[1:] if one.at.objective >= best.at.objective)])
