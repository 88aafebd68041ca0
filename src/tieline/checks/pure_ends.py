"""A binary's isotherms and isobars against the vapour pressures of its pure components."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from tieline.api.model import Model
from tieline.checks.misfits import Flag, above_or_below, is_pure
from tieline.kernels import Array
from tieline.measurements.grouping import column, series_of, text
from tieline.substances.vapour_pressure import vapour_pressure

_TOLERANCE = 0.03  # in ln P, which is about 1 K in a boiling point
_DILUTE = 0.15  # the mole fraction within which an isotherm is extrapolated
_POINTS = 3


def _vapour_pressures(model: Model, x1: Array, T: Array) -> tuple[Array, Array]:
    """In MPa, of the pure ends x1: from the handbooks, or else the model. And which are the former."""
    first, second = (vapour_pressure(details, T) for details in model.details)
    handbook = np.where(x1 == 1, first, second)
    known = np.isfinite(handbook)
    return np.where(known, handbook, model.bubble_pressure(T, x1).P) / 1e6, known


def _measured_ends(model: Model, points: pd.DataFrame) -> Iterator[Flag]:
    T, P, x1 = (column(points, name) for name in ("T_K", "P_MPa", "x1"))
    is_end = is_pure(points) & np.isin(text(points, "calculation"), ("bubble-p", "bubble-t"))
    if not len(rows := np.flatnonzero(is_end & np.isfinite(T * P))):
        return
    pure, known = _vapour_pressures(model, x1[rows], T[rows])
    for row, misfit, in_handbook in zip(rows, np.log(P[rows] / pure), known, strict=True):
        if abs(misfit) > _TOLERANCE:
            yield Flag(
                "end-point",
                points.index[row],
                f"The pressure of pure {model.components[int(x1[row] == 0)]} is "
                f"{above_or_below('P_MPa', misfit)} that of the {'handbooks' if in_handbook else 'model'}. "
                "Check this point, the order of the components, and "
                + ("the units." if in_handbook else "their constants."),
            )


def _extrapolated_ends(model: Model, points: pd.DataFrame) -> Iterator[Flag]:
    """By Henry's law an isotherm runs straight into the vapour pressure of the solvent.

    Some bend within the dilute range all the same. So the points must lie on a line, and that line must
    miss the vapour pressure whether or not the model's curvature is allowed for.
    """
    x1, P, P_model = (column(points, name) for name in ("x1", "P_MPa", "P_calc_MPa"))
    usable = (text(points, "calculation") == "bubble-p") & np.isfinite(P - P_model) & ~is_pure(points)
    for series in (series for series in series_of(points) if series.kind == "isotherm"):
        own = series.rows[usable[series.rows]]
        for end in (0, 1):
            rows = own[np.argsort(abs(x1[own] - end))[:_POINTS]]
            z = abs(x1[rows] - end)
            if len(rows) < _POINTS or z[-1] > _DILUTE or z[-1] < 1.5 * z[0]:
                continue
            pure = _vapour_pressures(model, np.array([end]), np.array([series.value]))[0][0]
            if np.isnan(pure):
                continue
            lines, squares, *_ = np.polyfit(
                z, np.array([P[rows] - pure, P[rows] - P_model[rows]]).T, 1, full=True
            )
            error = np.sqrt(squares.max(initial=0) * (1 / _POINTS + z.mean() ** 2 / (_POINTS * z.var())))
            misses = lines[1]
            if misses.prod() > 0 and abs(misses).min() > max(0.25 * P[rows[0]], 6 * error):
                finding = (
                    f"The {_POINTS} points of this isotherm that are nearest to pure "
                    f"{model.components[1 - end]} "
                    f"extrapolate to {pure + misses[0]:.3g} MPa, but its vapour pressure is {pure:.3g} MPa."
                )
                yield from (Flag("end-point", points.index[row], finding) for row in rows)


def pure_ends(model: Model, points: pd.DataFrame) -> Iterator[Flag]:
    yield from _measured_ends(model, points)
    yield from _extrapolated_ends(model, points)
