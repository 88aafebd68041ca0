"""Tables as text: CSV, Markdown and LaTeX. Whatever a cell holds stays text."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from numbers import Real
from pathlib import Path
from typing import Any

from tieline.reading.files import rows_text, write_text
from tieline.report.typesetting import latex
from tieline.report.typesetting.digits import Uncertain, decimals_for, rounded

_ERROR = "standard error"  # a column with this heading sets the digits of the one before it


def is_blank(value: Any) -> bool:
    return value is None or (isinstance(value, float) and math.isnan(value))


def shown(value: Any, decimals: int | None = None, digits: int = 5) -> str:
    """A cell for people: a number to so many decimals, or else to so many significant digits."""
    if is_blank(value):
        return ""
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value)
    if decimals is not None:
        return f"{value:z.{decimals}f}"
    return (
        f"{value:.0f}" if isinstance(value, int) or 10**digits <= abs(value) < 1e9 else f"{value:z.{digits}g}"
    )


class Digits(str):
    """A number that is already rounded. It is aligned as numbers are."""


@dataclass
class TextTable:
    headings: Sequence[str]
    rows: Sequence[Sequence[Any]]
    caption: str = ""
    decimals: Sequence[int | None] = ()  # for the first columns
    digits: int = 5
    notes: Sequence[str] = ()  # sentences below it, with no full stop

    @classmethod
    def of_frame(cls, frame: Any, caption: str = "", digits: int = 5) -> "TextTable":
        return cls(list(frame.columns), frame.astype(object).to_numpy().tolist(), caption, digits=digits)

    def without_blank_columns(self) -> "TextTable":
        kept = [
            k
            for k in range(len(self.headings))
            if any(not is_blank(row[k]) and row[k] != "" for row in self.rows)
        ]
        return replace(
            self,
            headings=[self.headings[k] for k in kept],
            rows=[[row[k] for k in kept] for row in self.rows],
            decimals=[self.decimals[k] for k in kept if k < len(self.decimals)],
        )

    @property
    def numeric(self) -> list[bool]:
        return [
            all(isinstance(row[k], Real | Uncertain | Digits | None) or row[k] == "" for row in self.rows)
            for k in range(len(self.headings))
        ]

    @property
    def cells(self) -> list[list[str]]:
        decimals = [*self.decimals, *[None] * len(self.headings)]
        cells = [
            [shown(value, places, self.digits) for value, places in zip(row, decimals, strict=False)]
            for row in self.rows
        ]
        for k in (k for k, heading in enumerate(self.headings) if k and heading == _ERROR):
            for row, texts in zip(self.rows, cells, strict=True):
                pair = row[k - 1 : k + 1]
                if all(isinstance(number, float) and math.isfinite(number) for number in pair) and row[k] > 0:
                    texts[k - 1 : k + 1] = (rounded(number, decimals_for(row[k])) for number in pair)
        return cells

    def plain(self) -> str:
        rows = [list(self.headings), *self.cells]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)

    def markdown(self) -> str:
        def escaped(text: str) -> str:
            return re.sub(r"([\\`*_\[\]<>|&$~#])", r"\\\1", " ".join(text.split()))

        rule = ["---:" if numeric else "---" for numeric in self.numeric]
        rows = [
            list(map(escaped, self.headings)),
            rule,
            *([escaped(cell) for cell in row] for row in self.cells),
        ]
        body = "".join(f"| {' | '.join(row)} |\n" for row in rows)
        notes = f"\n{escaped('. '.join(self.notes))}.\n" if self.notes else ""
        return f"{escaped(self.caption)}\n\n".lstrip() + body + notes

    def latex(self) -> str:
        """Needs the package booktabs."""
        return latex.table(self.headings, self.cells, self.numeric, self.caption, self.notes)

    def save(self, folder: Path, name: str) -> list[Path]:
        texts = {"csv": rows_text(self.headings, self.rows), "md": self.markdown(), "tex": self.latex()}
        for suffix, text in texts.items():
            write_text(folder / f"{name}.{suffix}", text)
        return [folder / f"{name}.{suffix}" for suffix in texts]


def save_together(tables: Sequence[TextTable], folder: Path, name: str = "tables") -> None:
    """In one file of Markdown and one of LaTeX."""
    write_text(folder / f"{name}.md", "\n".join(table.markdown() for table in tables if table.rows))
    write_text(folder / f"{name}.tex", "\n".join(table.latex() for table in tables if table.rows))
