"""A binary's boiling points at low pressure, and the activity coefficients that follow from them."""

import numpy as np
import pandas as pd

from tieline.api.model import Model
from tieline.kernels import Array
from tieline.measurements.grouping import column, text
from tieline.quantities import CRITICAL, POINT, calculated

LOW_PRESSURE = 1e6  # Pa. Up to here the vapour of any compound is nearly ideal.
BOILING = ("bubble-p", "bubble-t", "dew-p", "dew-t")


def is_low_pressure(points: pd.DataFrame) -> bool:
    """Whether no row is compressed or critical."""
    P = np.where(
        np.isnan(column(points, "P_MPa")), column(points, calculated("P_MPa")), column(points, "P_MPa")
    )
    return not ((P * 1e6 > LOW_PRESSURE) | (text(points, POINT) == CRITICAL)).any()


def boiling_points(points: pd.DataFrame) -> pd.DataFrame:
    """The rows with T, P and the composition of one liquid."""
    whole = np.isfinite(column(points, "T_K") * column(points, "P_MPa") * column(points, "x1"))
    return points[whole & np.isin(text(points, "calculation"), BOILING)]


def both_boil(model: Model, T: Array) -> bool:
    """Whether both components are volatile liquids at all these temperatures."""
    if any(details.get("vapour_pressure") in ("henry", "involatile") for details in model.details):
        return False
    known = T[np.isfinite(T)]
    return bool(known.size and (model.bubble_pressure(known.max(), [0.0, 1.0]).status == "ok").all())


def model_activity(model: Model, rows: pd.DataFrame) -> Array:
    """gamma at each row's T, P and x, with a column for each component."""
    T, P, x1 = column(rows, "T_K"), column(rows, "P_MPa") * 1e6, column(rows, "x1")
    gamma, known = np.full((len(rows), 2), np.nan), np.isfinite(T * P * x1)
    gamma[known] = model.activity_coefficients(T[known], P[known], x1[known], metastable=True).gamma
    return gamma


def measured_activity(model: Model, rows: pd.DataFrame) -> Array:
    """gamma from each row's T, P, x and y, with the model's vapour and pure liquids."""
    T, P, x1, y1 = column(rows, "T_K"), column(rows, "P_MPa") * 1e6, column(rows, "x1"), column(rows, "y1")
    gamma = np.full((len(rows), 2), np.nan)
    known = np.isfinite(T * P) & (x1 > 0) & (x1 < 1) & (y1 > 0) & (y1 < 1)
    if known.any():
        T, P, x1, y1 = T[known], P[known], x1[known], y1[known]
        vapour = model.density(T, P, y1, phase="vapour").ln_phi
        liquid = model.density(T, P, x1, phase="liquid").ln_phi
        # The measured vapour's fugacities over the model liquid's say how far the model's gamma is out.
        ratio = np.array([y1 / x1, (1 - y1) / (1 - x1)]).T * np.exp(vapour - liquid)
        gamma[known] = model_activity(model, rows[known]) * ratio
    return gamma


def activity_table(model: Model, points: pd.DataFrame) -> pd.DataFrame:
    """Each boiling point with its activity coefficients. Empty unless both are liquids at low pressure."""
    rows = boiling_points(points)
    if model.equation.n != 2 or not is_low_pressure(rows) or not both_boil(model, column(rows, "T_K")):
        return pd.DataFrame()
    measured, own = measured_activity(model, rows), model_activity(model, rows)
    kept = [name for name in ("source", "line", "T_K", "P_MPa", "x1", "y1") if name in rows]
    return rows[kept].assign(
        gamma1=measured[:, 0], gamma2=measured[:, 1], gamma1_calc=own[:, 0], gamma2_calc=own[:, 1]
    )
