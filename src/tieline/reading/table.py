"""The canonical table, which every reader gives and everything else takes."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from tieline import quantities
from tieline.quantities import (
    POINT,
    SOURCE,
    is_measurement,
    is_uncertainty,
)

if TYPE_CHECKING:
    import pandas as pd


def canonical_order(columns: Iterable[str]) -> list[str]:
    """The canonical names among `columns`: measurements, uncertainties, `point` and `source`."""
    given, names = set(columns), list(quantities.BY_NAME)

    def place(column: str) -> tuple[bool, int, int]:
        quantity = quantities.of(column.removeprefix("u_"))
        return is_uncertainty(column), names.index(quantity.name), quantity.component

    measurements = sorted((name for name in given if is_measurement(name.removeprefix("u_"))), key=place)
    return measurements + [name for name in (POINT, SOURCE) if name in given]


def stack(frames: list[pd.DataFrame]) -> pd.DataFrame:
    """Tables one below another, with the canonical columns first, and "" where a text is absent."""
    import pandas as pd

    frame = pd.concat(frames) if len(frames) > 1 else frames[0]
    if len(frames) > 1:
        texts = [name for name in frame if not pd.api.types.is_numeric_dtype(frame[name])]
        frame = frame.fillna(dict.fromkeys(texts, ""))
    order = canonical_order(frame.columns)
    return frame[order + [name for name in frame if name not in order]]


@dataclass(eq=False)
class Table:
    """Rows of measurements, and where they came from.

    `frame` has the canonical columns that the file gives (floats, NaN for a blank; `point` and `source` as
    text, "" for a blank), then the file's other columns. `lines` is the file line or sheet row of each row.
    """

    frame: pd.DataFrame
    lines: list[int] = field(default_factory=list)
    path: Path | None = None
    notes: list[str] = field(default_factory=list)
    citation: str = ""
    components: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    """Notes on what may make the reading wrong. The reader has logged them."""
    ignored: list[str] = field(default_factory=list)
    """The frame's columns that the user has set aside."""

    def __len__(self) -> int:
        return len(self.frame)
