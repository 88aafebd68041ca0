"""The Gibbs-Duhem point test of Van Ness: y is calculated from P, T and x alone, and compared with the data.

The liquid's excess Gibbs energy is a Legendre series, which obeys the Gibbs-Duhem equation whatever its
coefficients. Barker's method fits it to each isotherm or isobar, under a wide normal prior that also says how
well P and x fix y. The fitted model has no part in this.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.polynomial import Legendre

from tieline.checks.fugacities import HANDBOOK, Compound, Fugacities, IdealSolution
from tieline.checks.misfits import Flag, is_pure
from tieline.kernels import Array
from tieline.measurements.equilibria.low_pressure import LOW_PRESSURE
from tieline.measurements.grouping import column, series_of, text

_LIMIT = 0.01  # Fredenslund's, on the mean of |y - y calculated|
_FEWEST = 5
# Standard deviations of the terms of gE/RT, and of the first two of hE/RT, which acts along an isobar.
_GIBBS = np.array([3.0, *(0.6 / np.arange(1, 8) ** 1.3)])
_ENTHALPY = np.array([1.5, 0.7])
_FIRST_NOISE, _LEAST_NOISE = 0.01, 1e-3  # in ln P
_MOST_STEPS, _WHOLE_STEPS = 200, 15
_EXCESS = [Legendre.fromroots([-1, 1]) * Legendre.basis(k) / -4 for k in range(len(_GIBBS))]


class Verdict(NamedTuple):
    series: str
    n: int
    mean_deviation: float  # of y1, in size
    limit: float
    verdict: str  # consistent, inconsistent or inconclusive


def _excess_terms(x1: Array) -> Array:
    """What each Legendre term adds to ln gamma: by component, point and term."""
    g = np.array([term(2 * x1 - 1) for term in _EXCESS])
    slope = np.array([2 * term.deriv()(2 * x1 - 1) for term in _EXCESS])
    return np.array([g + (1 - x1) * slope, g - x1 * slope]).mT


def _basis(ideal: IdealSolution, x1: Array) -> Array:
    """The Legendre terms, then a constant for each component. Each is one standard deviation in size."""
    constants = np.broadcast_to(np.diag(ideal.offsets)[:, None], (2, len(x1), 2))
    return np.concatenate([_excess_terms(x1) * _GIBBS, constants], -1)


def _fitted_to_y(ideal: IdealSolution, x1: Array, y1: Array) -> Array:
    """Coefficients that give the measured y roughly."""
    wanted = np.log(np.array([y1 / x1, (1 - y1) / (1 - x1)])) - ideal.ln_K
    known, roughly = np.isfinite(wanted), 0.1
    A = _basis(ideal, x1)[known]
    return np.linalg.solve(A.T @ A + roughly**2 * np.eye(A.shape[1]), A.T @ wanted[known])


def _open_ends(ideal: IdealSolution, x1: Array) -> Array:
    """Which pure fugacities neither a handbook nor a measured end gives."""
    return (np.array(ideal.offsets) > HANDBOOK) & ~np.isin([1, 0], x1)


def _with_ends_from_y(ideal: IdealSolution, x1: Array, y1: Array) -> IdealSolution:
    """With the pure fugacities that are not known taken from the measured y."""
    offsets, is_open = np.array(ideal.offsets), _open_ends(ideal, x1)
    shifts = np.where(is_open, _fitted_to_y(ideal, x1, y1)[-2:] * offsets, 0)
    narrowed = np.where(is_open, HANDBOOK / 2, offsets).tolist()
    return IdealSolution(ideal.ln_K + shifts[:, None], narrowed, ideal.doubts)


def _barker(ideal: IdealSolution, T: Array, x1: Array, measured: Array) -> tuple[Array, Array]:
    """y1 and its standard deviation. The `measured` y1 only starts the search in the right basin."""
    basis, coefficients = _basis(ideal, x1), _fitted_to_y(ideal, x1, measured)
    heats = _excess_terms(x1)[..., : len(_ENTHALPY)] * _ENTHALPY * (T.mean() / T - 1)[:, None]
    doubts = np.concatenate([heats, np.stack(ideal.doubts, -1)], -1)
    x, prior, noise = np.array([x1, 1 - x1]), np.eye(len(coefficients)), _FIRST_NOISE
    for count in range(_MOST_STEPS):
        parts = x * np.exp(ideal.ln_K + basis @ coefficients)
        if not np.isfinite(parts).all():
            break
        y, misses = parts / parts.sum(axis=0), np.log(parts.sum(axis=0))
        J = np.einsum("ip,ipk->pk", y, basis)
        covariance = np.linalg.inv(J.T @ J / noise**2 + prior)
        step = covariance @ (J.T @ misses / noise**2 + coefficients)
        lever = (y[0] * y[1])[:, None] * (basis[0] - basis[1])  # of y1, by each coefficient
        if count > 1 and abs(lever @ step).max() < 1e-5:
            # An error in an assumption moves y directly, and through the coefficients that make up for it.
            made_up = covariance @ J.T @ np.einsum("ip,ipk->pk", y, doubts) / noise**2
            moved = (y[0] * y[1])[:, None] * (doubts[0] - doubts[1]) - lever @ made_up
            return y[0], np.sqrt(((lever @ covariance) * lever).sum(axis=1) + (moved**2).sum(axis=1))
        freedom = len(x1) - np.trace(covariance @ J.T @ J) / noise**2
        noise = max(float(np.linalg.norm(misses - J @ step) / np.sqrt(max(freedom, 1))), _LEAST_NOISE)
        coefficients -= step if count < _WHOLE_STEPS else step / 4  # whole steps can go round in a circle
    return np.full(len(x1), np.nan), np.full(len(x1), np.nan)


def _judge(ideal: IdealSolution, T: Array, x1: Array, y1: Array) -> tuple[Array, float, float]:
    """The y1 implied, its mean deviation from the measured one, and the limit of that."""
    implied, doubt = _barker(ideal, T, x1, y1)
    mixed = (x1 > 0) & (x1 < 1)
    return implied, float(abs(y1 - implied)[mixed].mean()), _LIMIT + 2 * float(doubt[mixed].mean())


def _finding(kind: str, mean: float, limit: float, implied: float, compounds: Sequence[Compound]) -> str:
    finding = (
        f"On this {kind}, y1 differs from what P, T and x1 imply by {mean:.3f} on average "
        f"(the limit is {limit:.3f}), and most at this point, where {implied:.4f} is implied."
    )
    if unknown := [compound.component["name"] for compound in compounds if not compound.cas]:
        finding += f" The vapour of {' and '.join(unknown)} is taken not to associate, as an acid's does."
    return finding


def point_test(
    components: Sequence[Mapping[str, Any]], points: pd.DataFrame
) -> Iterator[tuple[Verdict, Flag | None]]:
    """For each isotherm or isobar of a binary that has enough points with both x and y.

    `components` are as in a model file. They say which compounds these are. Their critical constants count
    only at high pressure and for a compound that no database has, where there is no test without them.
    """
    T, P, x1, y1 = (column(points, name) for name in ("T_K", "P_MPa", "x1", "y1"))
    # A measured pure end has no y to test, but it pins that component's fugacity.
    y1 = np.where(pure := is_pure(points), x1, y1)
    whole = np.isfinite(T * P * x1 * y1) & ~np.isin(
        text(points, "calculation"), ("critical", "consolute", "three-phase")
    )
    if (whole & ~pure).sum() < _FEWEST:
        return
    points, T, P, x1, y1, pure = points[whole], T[whole], P[whole] * 1e6, x1[whole], y1[whole], pure[whole]
    at_low_pressure = Fugacities.of([Compound.of(component, {}) for component in components])
    at_any_pressure = Fugacities.of([Compound.of(component, component) for component in components])
    for series in series_of(points):
        rows = series.rows
        if series.kind == "scattered" or len(rows) < _FEWEST:
            continue
        fugacities = at_low_pressure if P[rows].max() <= LOW_PRESSURE else at_any_pressure
        fugacities = fugacities.adjusted(T[rows], P[rows], x1[rows])
        rows = rows[fugacities.holds(T[rows], P[rows], x1[rows], y1[rows])]
        if (count := int((~pure[rows]).sum())) < _FEWEST:
            continue
        data = T[rows], x1[rows], y1[rows]
        with np.errstate(all="ignore"):
            ideal = fugacities.ideal_solution(T[rows], P[rows], y1[rows])
            implied, mean, limit = _judge(ideal, *data)
            if mean > limit and _open_ends(ideal, x1[rows]).any():
                # P and x alone can extrapolate badly to a pure end, and the data are not to blame for that.
                _, second_mean, second_limit = _judge(_with_ends_from_y(ideal, x1[rows], y1[rows]), *data)
                if second_mean <= second_limit:
                    limit = max(limit, mean)
        verdict = "inconsistent" if mean > limit else "consistent" if mean <= _LIMIT else "inconclusive"
        flag = None
        if verdict == "inconsistent":
            worst = abs(y1[rows] - implied).argmax()
            finding = _finding(series.kind, mean, limit, implied[worst], fugacities.compounds)
            flag = Flag("gibbs-duhem", points.index[rows[worst]], finding)
        yield Verdict(series.label, count, mean, limit, verdict), flag
