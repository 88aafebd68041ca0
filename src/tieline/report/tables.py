"""Tables as text: CSV, Markdown and LaTeX. Whatever a cell holds stays text."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Real
from pathlib import Path
from typing import Any

from tieline.reading.files import rows_text, write_text

_LATEX = {
    **{character: "\\" + character for character in "&%$#_{}"},
    **{"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"},
    **{"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "[": "{[}", "]": "{]}", "*": "{*}"},
    **{
        "−": "$-$",
        "±": r"$\pm$",
        "⁻": "$^{-}$",
        "Å": r"\AA{}",
        "Δ": r"$\Delta$",
        "≤": r"$\le$",
        "≥": r"$\ge$",
    },
    **{digit: f"$_{k}$" for k, digit in enumerate("₀₁₂₃₄₅₆₇₈₉")},
    **{digit: f"$^{k}$" for k, digit in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")},
    **{
        letter: f"$\\{name}$"
        for letter, name in zip(
            "αβεκλμρστω",
            ["alpha", "beta", "varepsilon", "kappa", "lambda", "mu", "rho", "sigma", "tau", "omega"],
            strict=True,
        )
    },
}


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


@dataclass
class TextTable:
    headings: Sequence[str]
    rows: Sequence[Sequence[Any]]
    caption: str = ""
    decimals: Sequence[int | None] = ()  # for the first columns
    digits: int = 5

    @classmethod
    def of_frame(cls, frame: Any, caption: str = "", digits: int = 5) -> "TextTable":
        return cls(list(frame.columns), frame.astype(object).to_numpy().tolist(), caption, digits=digits)

    def without_blank_columns(self) -> "TextTable":
        kept = [
            k
            for k in range(len(self.headings))
            if any(not is_blank(row[k]) and row[k] != "" for row in self.rows)
        ]
        return TextTable(
            [self.headings[k] for k in kept],
            [[row[k] for k in kept] for row in self.rows],
            self.caption,
            digits=self.digits,
        )

    @property
    def numeric(self) -> list[bool]:
        return [
            all(isinstance(row[k], Real | None) or row[k] == "" for row in self.rows)
            for k in range(len(self.headings))
        ]

    @property
    def cells(self) -> list[list[str]]:
        decimals = [*self.decimals, *[None] * len(self.headings)]
        return [
            [shown(value, places, self.digits) for value, places in zip(row, decimals, strict=False)]
            for row in self.rows
        ]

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
        return f"{escaped(self.caption)}\n\n".lstrip() + "".join(f"| {' | '.join(row)} |\n" for row in rows)

    def latex(self) -> str:
        """Needs the package booktabs."""

        def escaped(text: str) -> str:
            return "".join(_LATEX.get(character, character) for character in " ".join(text.split()))

        def line(row: Sequence[str]) -> str:
            return " & ".join(re.sub(r"^-(?=\d)", "$-$", escaped(cell)) for cell in row) + r" \\"

        alignment = "".join("r" if numeric else "l" for numeric in self.numeric)
        lines = [
            r"\begin{table}",
            r"\centering",
            rf"\caption{{{escaped(self.caption)}}}",
            rf"\begin{{tabular}}{{{alignment}}}",
        ]
        lines += [r"\toprule", line(self.headings), r"\midrule", *map(line, self.cells), r"\bottomrule"]
        return "\n".join([*lines, r"\end{tabular}", r"\end{table}", ""])

    def save(self, folder: Path, name: str) -> list[Path]:
        texts = {"csv": rows_text(self.headings, self.rows), "md": self.markdown(), "tex": self.latex()}
        for suffix, text in texts.items():
            write_text(folder / f"{name}.{suffix}", text)
        return [folder / f"{name}.{suffix}" for suffix in texts]
