"""The canonical table, which every reader gives and everything else takes."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from tieline import quantities
from tieline.quantities import (
    CRITICAL,
    POINT,
    SOURCE,
    deviation_unit,
    is_fraction,
    is_measurement,
    is_uncertainty,
)

if TYPE_CHECKING:
    import pandas as pd

__all__ = [
    "CRITICAL",
    "POINT",
    "SOURCE",
    "Table",
    "canonical_order",
    "deviation_unit",
    "is_fraction",
    "is_measurement",
    "is_uncertainty",
]


def canonical_order(columns: Iterable[str]) -> list[str]:
    """The canonical names among `columns`: measurements, uncertainties, `point` and `source`."""
    given, names = set(columns), list(quantities.BY_NAME)

    def place(column: str) -> tuple[bool, int, int]:
        quantity = quantities.of(column.removeprefix("u_"))
        return is_uncertainty(column), names.index(quantity.name), quantity.component

    measurements = sorted((name for name in given if is_measurement(name.removeprefix("u_"))), key=place)
    return measurements + [name for name in (POINT, SOURCE) if name in given]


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

    def __len__(self) -> int:
        return len(self.frame)
