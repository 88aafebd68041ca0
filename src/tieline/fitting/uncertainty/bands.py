"""Confidence bands: the parameters' covariance, carried to the curves by exact gradients."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from tieline.fitting.problem import Problem
from tieline.fitting.uncertainty.statistics import Statistics
from tieline.kernels import Array
from tieline.measurements.grouping import column, included, series_of

_POINTS = 81


def _band(problem: Problem, u: Array, found: Statistics, k: int, kind: str, *state: Array | None) -> dict:
    """For the bubble pressures in MPa of an isotherm, or the bubble temperatures of an isobar."""
    model, directions = problem.variables.model(k, u), problem.variables.bound(k, u)[1]
    moves, variables = np.array(list(directions.values())), list(directions)
    places = np.flatnonzero(moves.any(axis=0))
    names = [list(model.parameters)[place] for place in places]
    method = model.bubble_temperature if kind == "isobar" else model.bubble_pressure
    result = method(*state, gradient=names)  # type: ignore[arg-type]
    value, unit = (result.T, 1.0) if kind == "isobar" else (result.P, 1e6)
    slopes = moves[:, places] @ np.array([result.gradient[name] for name in names]) / value
    variance = np.einsum("ip,ij,jp->p", slopes, found.covariance[np.ix_(variables, variables)], slopes)
    # In logarithms, a wide band still stays above zero.
    factor = np.exp(np.minimum(found.quantile * np.sqrt(np.maximum(variance, 0)), 50))
    return {"value": value / unit, "low": value / unit / factor, "high": value / unit * factor}


def bands(problem: Problem, u: Array, found: Statistics) -> Iterator[pd.DataFrame]:
    """Pointwise 95 % bands of a binary's bubble curves, or of a pure fluid's vapour pressure."""
    x1 = (1 - np.cos(np.linspace(0, np.pi, _POINTS))) / 2
    for k, (model, table) in enumerate(problem.systems):
        if model.equation.n == 2:
            for one in (one for one in series_of(table.frame) if one.kind != "scattered"):
                held = np.full(_POINTS, one.value * (1e6 if one.kind == "isobar" else 1))
                band = _band(problem, u, found, k, one.kind, held, x1)
                yield pd.DataFrame({"series": one.label, "x1": x1, **band})
        elif model.equation.n == 1:
            saturated = np.isnan(column(table.frame, "rho_mol_m3")) & included(table.frame)
            if (measured := column(table.frame, "T_K")[saturated]).size:
                T = np.linspace(measured.min(), measured.max(), _POINTS)
                band = _band(problem, u, found, k, "isotherm", T, None)
                yield pd.DataFrame({"series": model.components[0], "T_K": T, **band})
