"""How far calculated values lie from measured ones: overall, for each source, and for each isotherm."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from tieline.kernels import Array
from tieline.measurements.grouping import column, included, rows_by_label, series_of, text
from tieline.measurements.tables import rows_by_kind
from tieline.quantities import calculated, deviation_unit, is_measurement

COLUMNS = [
    "group",
    "T_K",
    "P_MPa",
    "source",
    "calculation",
    "quantity",
    "unit",
    "n",
    "failed",
    "AAD",
    "bias",
    "max",
]


def deviation(points: pd.DataFrame, quantity: str) -> Array:
    """Calculated less measured, in the quantity's `deviation_unit`."""
    measured = column(points, quantity)
    difference = column(points, calculated(quantity)) - measured
    if deviation_unit(quantity) != "%":
        return difference
    return 100 * difference / np.where(measured == 0, np.nan, measured)


def compared(points: pd.DataFrame) -> list[str]:
    """The quantities that are both measured and calculated."""
    return [name for name in points.columns if is_measurement(name) and calculated(name) in points.columns]


def summary(quantity: str, errors: Array) -> dict[str, Any]:
    """The last columns of a table of deviations. NaN stands for a point that failed."""
    good = errors[np.isfinite(errors)]
    return {
        "quantity": quantity,
        "unit": deviation_unit(quantity),
        "n": good.size,
        "failed": errors.size - good.size,
        "AAD": abs(good).mean() if good.size else np.nan,
        "bias": good.mean() if good.size else np.nan,
        "max": abs(good).max() if good.size else np.nan,
    }


def _groups(points: pd.DataFrame) -> Iterator[tuple[dict[str, Any], Array]]:
    yield {"group": "all"}, np.arange(len(points))
    sources = text(points, "source")
    if (sources != "").any():
        for source, rows in rows_by_label(sources).items():
            yield {"group": "source", "source": source}, rows
    if (text(points, "calculation") == "saturation").all():
        return
    for series in series_of(points):
        if series.kind != "scattered":
            state = "T_K" if series.kind == "isotherm" else "P_MPa"
            yield {"group": series.kind, state: series.value, "source": series.source}, series.rows


def deviations(points: pd.DataFrame) -> pd.DataFrame:
    """`n` points were compared, and `failed` more could not be. Excluded rows count in neither."""
    counted = included(points)
    ok, groups, rows = text(points, "status") == "ok", list(_groups(points)), []
    for quantity in compared(points):
        errors, measured = deviation(points, quantity), np.isfinite(column(points, quantity))
        for kind, of_kind in rows_by_kind(points, quantity).items():
            own = of_kind & measured & counted
            # With isotherms and isobars in one table, each has the other's quantity as an input.
            if np.isnan(errors[own & ok]).all() and (own & ok).any():
                continue
            for labels, members in groups:
                if (members := members[own[members]]).size:
                    rows.append(labels | {"calculation": kind} | summary(quantity, errors[members]))
    return pd.DataFrame(rows, columns=COLUMNS)
