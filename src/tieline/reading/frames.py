"""Columns in memory, such as a DataFrame, under the headings and units that a file may have."""

from collections.abc import Mapping
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from tieline import quantities
from tieline.errors import InputError
from tieline.quantities import POINT, SOURCE
from tieline.reading import composition, ranges
from tieline.reading.options import ReadOptions
from tieline.reading.table import Table
from tieline.reading.tables import layout
from tieline.reading.tables.layout import Layout
from tieline.reading.tables.numbers import Stored

Columns: TypeAlias = pd.DataFrame | Mapping[str, Any]


def as_frame(columns: Columns) -> pd.DataFrame:
    """With text for headings, and rows counted from 0. An index that has a name is a column."""
    try:
        frame = pd.DataFrame(columns)
    except (TypeError, ValueError) as error:
        raise InputError(f"the data should be columns of numbers, of one length: {error}.") from None
    named = [name for name in frame.index.names if name is not None and name not in frame.columns]
    frame = (frame.reset_index(named) if named else frame).reset_index(drop=True)
    headings = [_heading(name) for name in frame.columns]
    if twice := [name for name in headings if headings.count(name) > 1]:
        raise InputError(f"the data have more than one column {twice[0]}.")
    if not len(frame):
        raise InputError("the data have no rows.")
    frame.columns = headings
    return frame


def _heading(name: object) -> str:
    """A second level of headings holds units."""
    parts = map(str, name if isinstance(name, tuple) else [name])
    return " / ".join(part for part in parts if part and not part.startswith("Unnamed: ")) or str(name)


def _is_canonical(name: str) -> bool:
    return quantities.is_measurement(name.removeprefix("u_"))


def if_canonical(frame: pd.DataFrame, options: ReadOptions) -> Table | None:
    """The table, if there is nothing to interpret. A fit takes less time than the general reading would."""
    numeric = [name for name in frame.columns if _is_canonical(name)]
    is_plain = all(name in numeric or name == SOURCE for name in frame.columns if name != POINT)
    has_options = options.model_fields_set - {"components", "molar_masses"}
    count = composition.count_components(numeric, len(options.components))
    is_reduced = count > 2 or all(quantities.of(name.removeprefix("u_")).component < 2 for name in numeric)
    if not (numeric and is_plain and is_reduced) or has_options or "x1_alpha" in frame:
        return None
    if POINT in frame and not frame[POINT].fillna("").isin(("", *quantities.POINTS)).all():
        return None
    try:
        if others := [name for name in numeric if frame[name].dtype != float]:
            frame = frame.astype(dict.fromkeys(others, float))
    except (TypeError, ValueError):
        return None
    rows, values = list(range(len(frame))), {name: frame[name].to_numpy() for name in numeric}
    for name, array in values.items():
        ranges.check_range(name, array, rows)
    composition.check_sums(values, count, rows)
    return Table(frame, rows)


def _cell(value: object) -> str:
    if isinstance(value, bool | np.bool_) or not isinstance(value, int | float | np.number):
        return "" if value is None or value is pd.NA or value is pd.NaT else str(value).strip()
    return "" if value != value else Stored(value)


def to_layout(frame: pd.DataFrame) -> Layout:
    return layout.of_columns(((name, list(map(_cell, frame[name].tolist()))) for name in frame.columns), 0)
