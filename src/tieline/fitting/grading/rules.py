"""From measured and calculated values to errors, and from errors to marks out of 20."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd

from tieline.kernels import Array

FULL = 20.0
COUNTED, DROPPED, OUT = "counted", "dropped", "out-of-model"
MARKS = ["mark", "mark_with_success_ratio"]
ALL = "all"
SCOPE = (
    "The grading takes a mixture's tie lines, three-phase, critical and azeotropic points, and enthalpies "
    "and heat capacities of mixing, each with its temperature."
)
_TRACE, TRACE_ERROR = 0.01, 45.0  # a fraction this near to 0 or 1 is dropped if its error is larger


class Property(NamedTuple):
    title: str
    weight: float  # the marks lost for each percent of mean error
    error: Literal["fraction", "percent", "symmetric"]
    most: float = np.inf  # of one point's error
    drops_traces: bool = False


PROPERTIES = {
    "x": Property("liquid", 0.5, "fraction", drops_traces=True),
    "y": Property("vapour or second liquid", 0.5, "fraction", drops_traces=True),
    "three_phase_P": Property("three-phase pressure", 0.5, "percent"),
    "three_phase_x": Property("three-phase compositions", 0.5, "fraction"),
    "critical_P": Property("critical pressure", 0.75, "percent"),
    "critical_x": Property("critical composition", 0.5, "fraction"),
    "azeotrope_P": Property("azeotropic pressure", 0.5, "percent"),
    "azeotrope_x": Property("azeotropic composition", 0.5, "fraction"),
    "h_mix": Property("enthalpy of mixing", 0.25, "symmetric", 80.0),
    "cp_mix": Property("heat capacity of mixing", 0.10, "symmetric", 200.0),
}


def signed_error(name: str, measured: Array, calculated: Array) -> tuple[Array, Array]:
    """In percent and with no limit, and its derivative by the calculated value."""
    form, miss = PROPERTIES[name].error, calculated - measured
    if form == "symmetric":
        size = abs(calculated) + 1e-30
        scale = 50 * (1 / (abs(measured) + 1e-30) + 1 / size)
        return scale * miss, scale - 50 * miss * np.sign(calculated) / size**2
    scale = 100 / measured if form == "percent" else 50 / (measured * (1 - measured))
    return scale * miss, scale


def is_trace(name: str, measured: Array) -> Array:
    return PROPERTIES[name].drops_traces & ((measured < _TRACE) | (measured > 1 - _TRACE))


def errors(name: str, measured: Array, calculated: Array) -> tuple[Array, Array]:
    """Each point's error and outcome. The values have a row for each phase, and NaN is out of the model."""
    each = np.minimum(abs(signed_error(name, measured, calculated)[0]), PROPERTIES[name].most)
    given = np.isfinite(measured)
    error = np.where(given, each, 0).sum(axis=0) / given.sum(axis=0)
    dropped = is_trace(name, measured[0]) & (error > TRACE_ERROR)
    return error, np.where(np.isnan(error), OUT, np.where(dropped, DROPPED, COUNTED))


def property_marks(points: pd.DataFrame) -> pd.DataFrame:
    """A row for each property in `points`, which has the columns `property`, `error` and `outcome`.

    With no point counted there is no plain mark, and that with the success ratio is 0.
    """
    rows = []
    for name, rule in PROPERTIES.items():
        if len(own := points[points["property"] == name]):
            error = own["error"][own["outcome"] == COUNTED].astype(float).mean()
            mark, ratio = np.maximum(FULL - rule.weight * error, 0), (own["outcome"] != OUT).mean()
            rows.append((name, len(own), (own["outcome"] == DROPPED).sum(), ratio, error, mark))
    table = pd.DataFrame(rows, columns=["property", "points", "dropped", "success_ratio", "error", "mark"])
    return table.assign(mark_with_success_ratio=(table["mark"] * table["success_ratio"]).fillna(0.0))


def pooled_marks(points: pd.DataFrame, groups: Mapping[str, list[str]]) -> tuple[pd.DataFrame, ...]:
    """The marks of each class's properties, of each class and of all, and of each group of classes.

    `points` has a column `class` too. A class that no group lists is a group of its own.
    """
    parts = [property_marks(own).assign(**{"class": name}) for name, own in points.groupby("class")]
    by_property = pd.concat(parts, ignore_index=True)
    by_class = by_property.groupby("class")[MARKS].mean()
    owners = {member: name for name, members in groups.items() for member in members}
    by_group = by_class.groupby([owners.get(name, name) for name in by_class.index], sort=False).mean()
    by_class.loc[ALL] = by_group.mean()
    return (
        by_property[["class", *by_property.columns[:-1]]],
        by_class.rename_axis("group").reset_index(),
        by_group.rename_axis("group").reset_index(),
    )
