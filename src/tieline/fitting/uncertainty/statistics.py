"""Standard errors, correlations and information criteria, and the warnings that follow from them."""

import math
from typing import NamedTuple

import numpy as np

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


def _poorly_determined(variable: Variable, value: float, error: float) -> str:
    if error < 10 * abs(value):
        size = f"is {100 * error / abs(value):.0f} % of its value"
    else:
        size = f"is far larger than its value of {value:.3g} {variable.unit}".rstrip()
    return f"The data determine {variable.name} poorly: its standard error {size}."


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
            messages.append(_poorly_determined(variable, value, error * size))
    if found.ridge:
        i, j = found.ridge
        messages.append(
            f"{variables[i].name} and {variables[j].name} lie on a ridge (correlation "
            f"{found.correlation[i, j]:.4f}): the data fix "
            "a combination of them but neither alone, so quote and use them only together."
        )
    return messages
