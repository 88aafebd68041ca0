"""Intervals that do not assume a linear model: profile likelihood and the bootstrap; and confidence bands."""

from tieline.fitting.problem import Evaluation, Problem
from tieline.fitting.results import Fit
from tieline.fitting.statistics import Statistics


def add_intervals(fit: Fit, problem: Problem, best: Evaluation, found: Statistics) -> None:
    pass
