"""Profile likelihood: one parameter is moved, the others are refitted, and the objective's rise is noted."""

import math
from typing import NamedTuple

import numpy as np

from tieline.fitting.problem import Evaluation
from tieline.fitting.uncertainty.refit import Refitter
from tieline.fitting.uncertainty.statistics import Statistics
from tieline.kernels import Array

_FARTHEST = 30.0  # in the optimiser's units: three times the range in which values usually lie
# Standard deviations from one point to the next: in a profile that was asked for, and in that of a ridge.
_STRIDE, _LONG_STRIDE = 0.4, 0.7
_NEAR = 0.05  # in standard deviations: the end of an interval is interpolated from a point as near as this
_OVERSHOOT = 1.4  # a profile goes on to this many times the end of its interval
_MOST_POINTS, _MOST_REFINEMENTS = 40, 12  # on each side, and in locating the end there
_SHORT = 0.1  # in the optimiser's units: over such a step the residuals are nearly linear


class Profile(NamedTuple):
    u: Array  # a row for each point, in rising order of the profiled variable
    objective: Array
    limit: float  # the objective at the ends of the 95 % interval
    ends: tuple[float | None, float | None]  # in u


def _side(refit: Refitter, found: Statistics, k: int, sign: int) -> tuple[list[Evaluation], float | None]:
    best, error = refit.best, math.sqrt(found.covariance[k, k])
    stride = _STRIDE if refit.problem.settings.profile else _LONG_STRIDE

    def distance(at: Evaluation) -> float:
        """In standard deviations, so that it is linear in u where the objective is quadratic."""
        return math.sqrt(max(at.objective - best.objective, 0) / found.dispersion[k])

    def at_value(value: float, near: Evaluation, trend: Array) -> Evaluation:
        start = near.u + trend * (value - near.u[k])
        return refit(start, {k: start[k]}).at

    edge = float(np.clip(best.u[k] + sign * _FARTHEST, refit.low[k], refit.high[k]))
    trend = np.nan_to_num(found.covariance[k] / found.covariance[k, k])
    trend[k] = 1
    path, step, end = [best], float(np.fmin(stride * error, _SHORT / 2)), None
    if not refit.problem.settings.profile and (leap := (found.quantile + _NEAR / 2) * error) < _SHORT:
        step, stride = leap, 1.0
    while len(path) < _MOST_POINTS and distance(last := path[-1]) < _OVERSHOOT * found.quantile:
        if (room := sign * (edge - last.u[k])) < 1e-9:
            break
        path.append(new := at_value(last.u[k] + sign * min(step, room), last, trend))
        trend = (new.u - last.u) / (new.u[k] - last.u[k])
        step *= min(2.0, stride / max(distance(new) - distance(last), 1e-9))
        if end is None and distance(new) > found.quantile:
            inside, outside = last, new
            for _ in range(_MOST_REFINEMENTS):
                part = (found.quantile - distance(inside)) / (distance(outside) - distance(inside))
                end = inside.u[k] + part * (outside.u[k] - inside.u[k])
                # Where points are lost the objective jumps, and interpolation alone would stall.
                value = inside.u[k] + min(max(part, 0.1), 0.9) * (outside.u[k] - inside.u[k])
                if min(distance(outside) - found.quantile, found.quantile - distance(inside)) < _NEAR:
                    break
                middle = at_value(value, inside, trend)
                inside, outside = (inside, middle) if distance(middle) > found.quantile else (middle, outside)
    return path[1:], end


def profile(refit: Refitter, found: Statistics, k: int) -> Profile:
    sides = []
    for sign in (-1, 1):
        refit.problem.forget()
        sides.append(_side(refit, found, k, sign))
    (below, low), (above, high) = sides
    path = [*reversed(below), refit.best, *above]
    limit = refit.best.objective + found.quantile**2 * found.dispersion[k]
    return Profile(
        np.array([at.u for at in path]), np.array([at.objective for at in path]), limit, (low, high)
    )
