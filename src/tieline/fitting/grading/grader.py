"""The error of a model at each point of a binary's table."""

import numpy as np
import pandas as pd

from tieline.api.model import Model
from tieline.fitting.grading import rules
from tieline.fitting.grading.families import families_of
from tieline.measurements.grouping import included

COLUMNS = ["row", "property", "T_K", "measured", "calculated", "error", "outcome"]


@np.errstate(all="ignore")
def graded_points(model: Model | None, frame: pd.DataFrame) -> pd.DataFrame:
    """A line for each property of each row, which `row` numbers. With no model, all are out of it."""
    parts = []
    for family in families_of(frame):
        values = family.settle(model.bound) if model else np.full(family.measured.shape, np.nan)
        for name in dict.fromkeys(family.properties):
            own = np.array(family.properties) == name
            given = np.isfinite(family.measured[own]).any(axis=0)
            measured, calculated = family.measured[own][:, given], values[own][:, given]
            # Three compositions share one error, so none of them is listed.
            shown = (measured[0], calculated[0]) if own.sum() == 1 else (np.nan, np.nan)
            cells = (
                family.rows[given],
                name,
                family.T[given],
                *shown,
                *rules.errors(name, measured, calculated),
            )
            if given.any():
                parts.append(pd.DataFrame(dict(zip(COLUMNS, cells, strict=True))))
    return pd.concat(parts, ignore_index=True) if parts else pd.DataFrame(columns=COLUMNS)


def ungraded(frame: pd.DataFrame) -> list[str]:
    """A warning, if some rows are of no kind that the grading knows."""
    left = included(frame)
    for family in families_of(frame):
        left[family.rows[np.isfinite(family.measured).any(axis=0)]] = False
    return [f"{left.sum()} of {len(frame)} rows do not count. {rules.SCOPE}"] if left.any() else []
