"""Whether a mixture's model has its pure vapour pressures right, which no binary parameter can mend."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from tieline.api.model import Model
from tieline.checks.misfits import above_or_below, given_fraction, is_pure, size_of
from tieline.kernels import Array
from tieline.measurements.equilibria.low_pressure import BOILING
from tieline.measurements.grouping import column, composition, rows_where, series_of, text
from tieline.substances.vapour_pressure import vapour_pressure

_BOUNDARIES = (*BOILING, "solubility")
_MATTERS = 0.03  # in ln P of the mixture. The handbooks themselves are good to 1 or 2 %.
_LOWEST_PRESSURE = 100.0  # Pa. Below it they are not.
# The parameter that sets a component's vapour pressure: the first of these that the model has.
_LEVERS = ("c1", "omega", "L", "eps_K", "m")


def _pure(model: Model, i: int) -> Array:
    """Component i alone, as a model takes a composition."""
    x = np.eye(model.equation.n)[i]
    return x[0] if model.equation.n == 2 else x


def _shares(points: pd.DataFrame, n: int) -> Array:
    """How far ln P of each boundary moves with ln of each vapour pressure: the new phase's composition."""
    is_dew = np.char.startswith(text(points, "calculation"), "dew")
    return np.where(is_dew, composition(points, "x", n, "_calc"), composition(points, "y", n, "_calc"))


def _own_ends(points: pd.DataFrame, i: int) -> Array:
    """For each row of a binary, the row of its series that is pure component i, or else -1."""
    z = given_fraction(points)
    ends = np.full(len(points), -1)
    if not (z == 1 - i).any():
        return ends
    is_end = is_pure(points) & (z == 1 - i) & np.isfinite(column(points, "T_K") * column(points, "P_MPa"))
    for series in series_of(points):
        own = series.rows[is_end[series.rows]]
        if series.kind == "scattered":
            ends[own] = own
        elif len(own):
            ends[series.rows] = own[0]
    return ends


def _best_value(model: Model, i: int, name: str, T: Array, P: Array) -> tuple[float, float]:
    """The value of one parameter that gives these vapour pressures best, and the largest error left."""
    for _ in range(8):
        found = model.bubble_pressure(T, _pure(model, i), gradient=[name])
        errors, slopes = np.log(found.P / P), found.gradient[name] / found.P
        step = np.nansum(errors * slopes) / (np.nansum(slopes**2) or np.inf)
        size = abs(model.values[name]) if model.parameters[name].positive else 1.0
        model = model.with_values({name: model.values[name] - np.clip(step, -0.1 * size, 0.1 * size)})
    return model.values[name], float(np.nanmax(abs(errors), initial=0))


def _cure(model: Model, i: int, T: Array, P: Array, in_handbook: bool) -> str:
    alpha = model.options.get("alpha")
    if in_handbook and alpha in ("soave", "pr78", "mathias-copeman"):
        cure = "Use --alpha matched (alpha: matched in a model file), which follows the handbooks"
        return cure + (", and leave out any c1, c2 and c3." if alpha == "mathias-copeman" else ".")
    for key in _LEVERS:
        if (name := f"{key}[{i + 1}]") in model.parameters:
            value, left = _best_value(model, i, name, T, P)
            cure = f'Add --set "{name}={value:.5g}" (in a model file, under parameters), which leaves up to '
            cure += f"{size_of('P_MPa', left)}."
            return cure + (" For less, refit the pure fluid." if left > _MATTERS else "")
    return "Choose an equation that follows the vapour pressure, such as --eos pr --alpha matched."


def _of_component(model: Model, points: pd.DataFrame, i: int, shares: Array) -> Iterator[str]:
    T = column(points, "T_K")
    handbook = vapour_pressure(model.details[i], T)
    handbook[handbook < _LOWEST_PRESSURE] = np.nan
    ends = _own_ends(points, i) if model.equation.n == 2 else np.full(len(T), -1)
    if not np.isfinite(handbook).any() and (ends < 0).all():
        return
    own, needed = np.full(len(T), np.nan), np.isfinite(handbook) | (ends >= 0)
    distinct, places = np.unique(T[needed], return_inverse=True)
    own[needed] = model.bubble_pressure(distinct, _pure(model, i)).P[places]
    measured = np.where(ends < 0, np.nan, 1e6 * column(points, "P_MPa")[ends])
    by_handbook, by_table = np.log(own / handbook), np.log(own[ends] / measured)
    # Where there are both, the model is wrong only if it misses both, and should meet the table's.
    smaller = np.fmin(abs(by_handbook), abs(by_table))
    effects = np.nan_to_num(shares * smaller)
    if effects.max() <= _MATTERS:
        return
    from_table = np.isfinite(by_table)
    places, wanted = np.where(from_table, ends, np.arange(len(T))), np.where(from_table, measured, handbook)
    worst = effects.argmax()
    at, error = places[worst], np.log(own[places[worst]] / wanted[worst])
    boils = model.bubble_temperature(wanted[worst], _pure(model, i)).T
    boiling = f", so it boils at {boils:.1f} K instead" if np.isfinite(boils) else ""
    felt = np.isfinite(smaller) & (shares > 0.1)
    felt[worst] = True
    handbook_serves = np.isfinite(by_handbook[worst]) and not abs(by_handbook - by_table)[worst] > _MATTERS
    origin = "this table" if from_table[worst] else "the handbooks"
    yield (
        f"The model's vapour pressure of {model.components[i]} at {T[at]:.1f} K is "
        f"{above_or_below('P_MPa', error)} the {wanted[worst] / 1e6:.4g} MPa of {origin}{boiling}. "
        f"That moves the mixture's pressure by up to {size_of('P_MPa', np.sign(error) * effects[worst])}, "
        "and the binary parameters are bent to make up for it. "
        + _cure(model, i, T[places[felt]], wanted[felt], handbook_serves)
    )


def wrong_vapour_pressures(model: Model, points: pd.DataFrame) -> Iterator[str]:
    """Against the table's own pure ends, or else the handbooks, wherever the component is below its Tc."""
    usable = np.isin(text(points, "calculation"), _BOUNDARIES) & np.isfinite(column(points, "T_K"))
    if model.equation.n == 1 or not usable.any():
        return
    points = rows_where(points, usable)
    for i, shares in enumerate(_shares(points, model.equation.n)):
        yield from _of_component(model, points, i, shares)
