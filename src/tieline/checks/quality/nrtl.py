"""The NRTL fits that two of the tests are defined by. They are the same whatever model the user fits."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from tieline.kernels import Array

# The unknowns: tau12, tau21 and the logit of alpha; each tau's slope; a shift in each ln Psat.
PLAIN, WITH_SLOPES, WITH_ENDS = [0, 1, 2], [0, 1, 2, 3, 4], [0, 1, 2, 5, 6]
_TAUS, _LOGITS = np.linspace(-2.5, 5, 16), (-1.4, -0.2)  # where a search may start
_MOST_STEPS = 80


class Liquids(NamedTuple):
    """One series. Arrays have a column for each point."""

    x1: Array
    y1: Array  # NaN where it was not measured
    ln_K: Array  # ln(y/x) if the activity coefficients were 1, for each component
    T: Array | None  # along an isobar


class NrtlFit(NamedTuple):
    unknowns: Array
    P_errors: Array  # relative
    y1: Array

    @property
    def end_errors(self) -> Array:
        """Of the two vapour pressures, if they were free."""
        return np.expm1(self.unknowns[5:])


def _excess(series: Liquids, x1: Array, unknowns: Array) -> Array:
    """gE/RT, for each row of unknowns. The taus vary with x, or along an isobar with T."""
    tau12, tau21, logit, slope12, slope21 = unknowns.T[:5, :, None]
    x2, alpha = 1 - x1, 1 / (1 + np.exp(-logit))
    along = x1 - x2 if series.T is None else 10 * (series.T.mean() / series.T - 1)
    tau12, tau21 = tau12 + slope12 * along, tau21 + slope21 * along
    G12, G21 = np.exp(-alpha * tau12), np.exp(-alpha * tau21)
    return x1 * x2 * (tau21 * G21 / (x1 + x2 * G21) + tau12 * G12 / (x2 + x1 * G12))


def _bubble(series: Liquids, unknowns: Array) -> tuple[Array, Array]:
    """ln(P calculated / P) and y1."""
    x1, step = series.x1, 1e-20
    stepped = _excess(series, x1 + 1j * step, unknowns)  # a complex step gives the exact slope
    g, slope = stepped.real, stepped.imag / step
    first = x1 * np.exp(series.ln_K[0] + g + (1 - x1) * slope + unknowns[:, 5:6])
    second = (1 - x1) * np.exp(series.ln_K[1] + g - x1 * slope + unknowns[:, 6:7])
    return np.log(first + second), first / (first + second)


def _residuals(series: Liquids, unknowns: Array) -> Array:
    ln_P, y1 = _bubble(series, unknowns)
    residuals = np.concatenate([ln_P, (y1 - series.y1)[:, np.isfinite(series.y1)]], axis=1)
    return np.where(np.isfinite(residuals), residuals, 10)


def fit_nrtl(series: Liquids, free: list[int], start: NrtlFit | None = None) -> NrtlFit:
    from scipy.optimize import leastsq

    if start is None:
        grid = np.array([[a, b, logit, 0, 0, 0, 0] for a in _TAUS for b in _TAUS for logit in _LOGITS])
        unknowns = grid[(_residuals(series, grid) ** 2).sum(axis=1).argmin()]
    else:
        unknowns = start.unknowns
    directions, step = np.eye(len(unknowns))[free], 1e-7

    offsets = np.vstack([0 * unknowns, step * directions])

    @lru_cache(1)  # one batch gives both, in about the time of either
    def both(*change: float) -> tuple[Array, Array]:
        rows = _residuals(series, unknowns + change @ directions + offsets)
        return rows[0], (rows[1:] - rows[0]).T / step

    def residuals(change: Array) -> Array:
        return both(*change)[0].copy()

    def jacobian(change: Array) -> Array:
        return both(*change)[1].copy()

    # With its full output, it does not warn when a flat valley uses up the steps.
    options = {
        "ftol": 1e-5,
        "maxfev": _MOST_STEPS,
        "factor": 1.0,
        "diag": np.ones(len(free)),
        "full_output": True,
    }
    best = unknowns + leastsq(residuals, np.zeros(len(free)), Dfun=jacobian, **options)[0] @ directions
    ln_P, y1 = _bubble(series, best[None])
    return NrtlFit(best, np.expm1(ln_P[0]), y1[0])
