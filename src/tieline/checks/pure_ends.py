"""A binary's isotherms and isobars against the vapour pressures of its pure components."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from tieline.api.model import Model
from tieline.checks.misfits import Flag, above_or_below, is_pure, word
from tieline.fitting.calculations import calculated
from tieline.fitting.grouping import column, series_of, text

# A cubic with Soave's alpha is this good for most fluids: in ln P, and in K.
_TOLERANCES = {"P_MPa": 0.03, "T_K": 1.0}
_DILUTE = 0.15  # the mole fraction within which an isotherm is extrapolated
_POINTS = 3


def _measured_ends(model: Model, points: pd.DataFrame) -> Iterator[Flag]:
    ends = points[is_pure(points) & np.isin(text(points, "calculation"), ("bubble-p", "bubble-t"))]
    for quantity, tolerance in _TOLERANCES.items():
        measured, own = column(ends, quantity), column(ends, calculated(quantity))
        misfits = np.log(measured / own) if quantity == "P_MPa" else measured - own
        for k in np.flatnonzero(abs(misfits) > tolerance):
            yield Flag(
                "end-point",
                ends.index[k],
                f"The {word(quantity)} of pure {model.components[int(column(ends, 'x1')[k] == 0)]} is "
                f"{above_or_below(quantity, misfits[k])} the model's, which no binary parameter can mend. "
                "Check this point, the order of the components, and their constants.",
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
            pure = float(model.bubble_pressure(series.value, end).P) / 1e6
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
