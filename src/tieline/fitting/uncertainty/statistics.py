"""Standard errors, correlations and information criteria, and the warnings that follow from them."""

import math
from typing import NamedTuple

import numpy as np

from tieline.fitting.grouping import column, series_of
from tieline.fitting.problem import Evaluation, Problem
from tieline.fitting.residuals import robust
from tieline.fitting.variables import Variable
from tieline.kernels import Array

RIDGE = 0.99  # a correlation beyond which two parameters are determined only together


class Statistics(NamedTuple):
    values: int  # how many measured ones have a solution
    degrees_of_freedom: int
    sum_of_squares: float  # of those values' weighted residuals
    covariance: Array  # of the optimiser's variables; NaN for one that the data say nothing of
    aic: float
    bic: float
    # How far the objective rises when a variable moves by one standard error and the others follow.
    dispersion: Array
    quantile: float  # Student's, for 95 %

    @property
    def correlation(self) -> Array:
        deviations = np.sqrt(np.diag(self.covariance))
        with np.errstate(invalid="ignore", divide="ignore"):
            return np.clip(self.covariance / np.outer(deviations, deviations), -1, 1)

    @property
    def ridge(self) -> tuple[int, int] | None:
        """The most strongly correlated pair, if the data determine them only together."""
        strengths = abs(np.nan_to_num(np.triu(self.correlation, 1)))
        i, j = np.unravel_index(strengths.argmax(), strengths.shape)
        return (int(i), int(j)) if strengths[i, j] > RIDGE else None


def information_criteria(sum_of_squares: float, count: int, size: int) -> tuple[float, float]:
    """Akaike's and Schwarz's, for `count` normal errors of unknown variance and `size` parameters."""
    misfit = count * math.log(max(sum_of_squares, 1e-300) / count)
    return misfit + 2 * size, misfit + size * math.log(count)


def _influence(problem: Problem, residuals: Array) -> tuple[Array, float]:
    """Huber's psi of each residual, and the mean of its slope. For least squares: the residuals, and 1."""
    if problem.settings.loss == "linear":
        return residuals, 1.0
    step = 1e-4 * problem.loss_scale
    below, here, above = (
        np.prod(robust(residuals + shift, problem.settings.loss, problem.loss_scale), axis=0)
        for shift in (-step, 0, step)
    )
    return here, float(np.mean(above - below)) / (2 * step)


def statistics(problem: Problem, at: Evaluation) -> Statistics:
    """Each quantity gets the variance of its own residuals, so errors are right even if weights are not."""
    from scipy.special import stdtrit

    used = problem.measured & ~at.lost
    J, residuals, quantities = at.plain_jacobian[:, used].T, at.plain[used], problem.quantities[used]
    count, size = J.shape
    norms = np.linalg.norm(J, axis=0)
    norms[norms < 1e-12 * norms.max() + 1e-300] = np.inf
    left, singular, right = np.linalg.svd(J / norms, full_matrices=False)
    kept = singular > 1e-11 * singular[0]
    sensitivity = (right[kept].T / singular[kept]) @ left[:, kept].T / norms[:, None]  # of u to each residual
    leverage = (left[:, kept] ** 2).sum(axis=1)
    psi, slope = _influence(problem, residuals)
    variances = np.full(count, psi @ psi / (count - size) if count > size and slope > 0 else np.nan)
    for quantity in np.unique(quantities):
        members = quantities == quantity
        if (freedom := members.sum() - leverage[members].sum()) >= 3 and count > size:
            variances[members] = psi[members] @ psi[members] / freedom
    covariance = (sensitivity * variances / (slope or np.nan) ** 2) @ sensitivity.T
    unseen = (right[kept] ** 2).sum(axis=0) < 1 - 1e-8
    covariance[unseen], covariance[:, unseen] = np.nan, np.nan
    # Lost values stay in, at their penalty, so that losing one cannot improve a criterion.
    every = at.plain[problem.measured]
    criteria = information_criteria(float(every @ every), len(every), size)
    dispersion = np.diag(covariance) * slope / np.maximum((sensitivity**2).sum(axis=1), 1e-300)
    total, quantile = float(residuals @ residuals), float(stdtrit(count - size, 0.975))
    return Statistics(count, count - size, total, covariance, *criteria, dispersion, quantile)


def on_bound(variable: Variable, u: float) -> bool:
    return any(abs(u - variable.internal(bound)) < 1e-4 for bound in variable.bounds)


def _runs_score(problem: Problem, at: Evaluation) -> float:
    """Wald and Wolfowitz's z for the signs of residuals along each series. Far below zero means long runs."""
    group, place = np.zeros((2, problem.offsets[-1]))
    for offset, (model, table) in zip(problem.offsets, problem.systems, strict=False):
        x1, P, T = (column(table.frame, name) for name in ("x1", "P_MPa", "T_K"))
        for series in series_of(table.frame):
            along = x1 if model.equation.n > 1 else P if series.kind == "isotherm" else T
            group[offset + series.rows], place[offset + series.rows] = (
                offset + series.rows[0],
                along[series.rows],
            )
    used = problem.measured & ~at.lost & (problem.rows >= 0)
    rows, quantities = problem.rows[used], problem.quantities[used]
    order = np.lexsort((place[rows], quantities, group[rows]))
    group, quantities, signs = group[rows][order], quantities[order], at.plain[used][order] > 0
    # With no pattern, each neighbouring pair changes sign with a probability of one half.
    changes = np.diff(signs)[(group[1:] == group[:-1]) & (quantities[1:] == quantities[:-1])]
    return float(2 * changes.sum() - len(changes)) / math.sqrt(len(changes) or 1)


def warnings(problem: Problem, at: Evaluation, found: Statistics) -> list[str]:
    variables = problem.variables.list
    values, errors = problem.variables.values(at.u), np.sqrt(np.diag(found.covariance))
    messages = []
    if found.degrees_of_freedom <= 0:
        messages.append("There are no more measured values than parameters, so no errors can be estimated.")
    for variable, value, u, error, size in zip(
        variables, values, at.u, errors, problem.variables.derivatives(at.u), strict=True
    ):
        if on_bound(variable, u):
            messages.append(
                f"{variable.name} sits on its bound of {value:.6g}: the data would take it further, and "
                "its standard error does not hold."
            )
        elif np.isnan(error) and found.degrees_of_freedom > 0:
            messages.append(f"The data do not determine {variable.name}: other values fit them equally well.")
        # A value near zero may be known well even though its relative error is large.
        elif error * size > 0.25 * abs(value) and error > 0.3:
            messages.append(
                f"The data determine {variable.name} poorly: its standard error is "
                f"{100 * error * size / (abs(value) or 1e-300):.0f} % of its value."
            )
    if found.ridge:
        i, j = found.ridge
        messages.append(
            f"{variables[i].name} and {variables[j].name} lie on a ridge (correlation "
            f"{found.correlation[i, j]:.4f}): the data fix "
            "a combination of them but neither alone, so quote and use them only together."
        )
    # A trend in errors smaller than any measurement's is of no consequence.
    if problem.typical_error(at) > 1e-4 and _runs_score(problem, at) < -3:
        messages.append(
            "The residuals are systematic, with long runs of one sign: the model misses a trend in the data, "
            "and the errors and intervals, which assume random scatter, do not allow for it."
        )
    return messages
