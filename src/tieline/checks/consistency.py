"""The Gibbs-Duhem point test of Van Ness: y is calculated from P, T and x alone, and compared with the data.

The flexible model is the fitted one, with a Legendre series added to its liquid's excess Gibbs energy and a
constant to each pure fugacity. Any such addition obeys the Gibbs-Duhem equation. Barker's method fits it to
each isotherm or isobar, under a wide normal prior that also says how well P and x fix y.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.polynomial import Legendre

from tieline.api.model import Model
from tieline.checks.misfits import Flag, is_pure
from tieline.fitting.grouping import column, series_of, text
from tieline.kernels import Array

_LIMIT = 0.01  # Fredenslund's, on the mean of |y - y calculated|
_FEWEST = 5
_DENSEST = 0.25  # vapour over liquid density. Nearer a critical point, y depends too much on the model.
# Standard deviations: of the two pure fugacities in logarithms, then of the terms of gE/RT.
_PRIOR = np.array([0.03, 0.03, *(1 / np.arange(1, 9))])
_LEAST_NOISE = 1e-3  # in ln P
_EXCESS = [Legendre.fromroots([-1, 1]) * Legendre.basis(k) / -4 for k in range(len(_PRIOR) - 2)]


class Verdict(NamedTuple):
    series: str
    n: int
    mean_deviation: float  # of y1, in size
    limit: float
    verdict: str  # consistent, inconsistent or inconclusive


def _basis(x1: Array) -> Array:
    """ln gamma for each component, point and coefficient."""
    g = np.array([term(2 * x1 - 1) for term in _EXCESS])
    slope = np.array([2 * term.deriv()(2 * x1 - 1) for term in _EXCESS])
    one, zero = np.ones_like(x1), np.zeros_like(x1)
    return np.array([[one, zero, *(g + (1 - x1) * slope)], [zero, one, *(g - x1 * slope)]]).mT


def _barker(model: Model, T: Array, P: Array, x1: Array, y1: Array, liquid: Array) -> tuple[Array, Array]:
    """y1 and its standard deviation. The `y1` given only starts the vapour's fugacity coefficients."""
    basis, coefficients, noise = _basis(x1), np.zeros(len(_PRIOR)), 0.05
    prior, x = np.diag(_PRIOR**-2), np.array([x1, 1 - x1])
    for _ in range(30):
        parts = x * np.exp(liquid.T - model.density(T, P, y1, phase="vapour").ln_phi.T + basis @ coefficients)
        if not np.isfinite(parts).all():
            break
        last, y1, misses = y1, parts[0] / parts.sum(axis=0), np.log(parts.sum(axis=0))
        J = y1[:, None] * basis[0] + (1 - y1[:, None]) * basis[1]
        covariance = np.linalg.inv(J.T @ J / noise**2 + prior)
        step = covariance @ (J.T @ misses / noise**2 + prior @ coefficients)
        if max(abs(y1 - last).max(), abs(step).max() / 10) < 1e-4:
            lever = (y1 * (1 - y1))[:, None] * (basis[0] - basis[1])
            return y1, np.sqrt(np.einsum("pi,ij,pj->p", lever, covariance, lever))
        freedom = len(x1) - np.trace(covariance @ J.T @ J) / noise**2
        noise = max(float(np.linalg.norm(misses - J @ step) / np.sqrt(max(freedom, 1))), _LEAST_NOISE)
        coefficients -= step
    return np.full(len(x1), np.nan), np.full(len(x1), np.nan)


def point_test(model: Model, points: pd.DataFrame) -> Iterator[tuple[Verdict, Flag | None]]:
    """For each isotherm or isobar of a binary that has enough points with both x and y."""
    T, P, x1, y1 = (column(points, name) for name in ("T_K", "P_MPa", "x1", "y1"))
    # A measured pure end has no y to test, but it pins that component's fugacity.
    y1 = np.where(pure := is_pure(points), x1, y1)
    whole = np.isfinite(T * P * x1 * y1) & (text(points, "calculation") != "critical")
    if (whole & ~pure).sum() < _FEWEST:
        return
    points, T, P, x1, y1 = points[whole], T[whole], P[whole] * 1e6, x1[whole], y1[whole]
    liquid, vapour = model.density(T, P, x1, phase="liquid"), model.density(T, P, y1, phase="vapour")
    apart = vapour.rho < _DENSEST * liquid.rho
    for series in (series for series in series_of(points) if series.kind != "scattered"):
        rows = series.rows[apart[series.rows]]
        if (mixed := ~pure[whole][rows]).sum() < _FEWEST:
            continue
        expected, doubt = _barker(model, T[rows], P[rows], x1[rows], y1[rows], liquid.ln_phi[rows])
        rows, expected, doubt = rows[mixed], expected[mixed], doubt[mixed]
        gaps = abs(y1[rows] - expected)
        mean, limit, flag = float(gaps.mean()), _LIMIT + 2 * float(doubt.mean()), None
        verdict = "inconsistent" if mean > limit else "consistent" if mean <= _LIMIT else "inconclusive"
        if verdict == "inconsistent":
            flag = Flag(
                "gibbs-duhem",
                points.index[rows[gaps.argmax()]],
                f"On this {series.kind}, y1 differs from what P, T and x1 imply by {mean:.3f} on average "
                f"(the limit is {limit:.3f}), and most at this point, where {expected[gaps.argmax()]:.4f} "
                "is implied.",
            )
        yield Verdict(series.label, len(rows), mean, limit, verdict), flag
