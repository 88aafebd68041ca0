"""The canonical table, which every reader gives and everything else takes."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas as pd

STATE = ("T_K", "P_MPa")
PROPERTIES = (
    "rho_mol_m3",
    "rho_liq_mol_m3",
    "rho_vap_mol_m3",
    "h_vap_J_mol",
    "cp_J_mol_K",
    "mu_JT_K_MPa",
)
SOURCE = "source"
POINT = "point"
CRITICAL = "critical"

_FRACTION = re.compile(r"[xy][1-9][0-9]?")


def is_fraction(column: str) -> bool:
    """Whether a column is one of x1..xn and y1..yn."""
    return bool(_FRACTION.fullmatch(column))


def is_measurement(column: str) -> bool:
    return column in STATE or column in PROPERTIES or is_fraction(column)


def is_uncertainty(column: str) -> bool:
    return column.startswith("u_") and is_measurement(column[2:])


def deviation_unit(column: str) -> str:
    """Percent, but for quantities whose relative deviation would mislead."""
    return "mol/mol" if is_fraction(column) else {"T_K": "K", "mu_JT_K_MPa": "K/MPa"}.get(column, "%")


def canonical_order(columns: Iterable[str]) -> list[str]:
    """The canonical names among `columns`: measurements, uncertainties, `point` and `source`."""
    given = set(columns)
    fractions = sorted({name.removeprefix("u_") for name in given}, key=lambda n: (n[:1], len(n), n))
    measurements = [*STATE, *filter(is_fraction, fractions), *PROPERTIES]
    order = [*measurements, *(f"u_{name}" for name in measurements), POINT, SOURCE]
    return [name for name in order if name in given]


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
