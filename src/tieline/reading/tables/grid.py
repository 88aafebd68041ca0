"""Text to rows of cells."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import islice

from tieline.errors import InputError
from tieline.reading import units
from tieline.reading.tables import headings, numbers

SPACES = " "
DELIMITERS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", SPACES: "spaces"}
CELLS = ""
"""The "delimiter" of a workbook."""

_SAMPLE_LINES = 300
_WORD = re.compile(r'"[^"]*"|\S+(?:\s*(?:±|\+/-)\s*\S+|\s?[×·]\s?10\S+)?')

MeaningOf = Callable[[str], headings.Heading | None]


@dataclass(slots=True)
class Row:
    line: int
    cells: list[str]
    spans: list[tuple[int, int]] = field(default_factory=list)
    """Where each cell stands in its line, when spaces separate them."""

    @property
    def text(self) -> str:
        return " ".join(cell for cell in self.cells if cell)


@dataclass
class Grid:
    rows: list[Row]
    """Those that are not empty."""
    delimiter: str


def _delimited(text: str, delimiter: str) -> Iterator[Row]:
    reader = csv.reader(io.StringIO(text + "\n\n"), delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if reader.line_num > line and any(_swallows_rows(cell, delimiter) for cell in cells):
                cause = "a quotation mark is not closed, and takes in the rows below."
                raise InputError(cause, line=line, hint="Remove it, or close it.")
            if any(stripped := [cell.strip() for cell in cells]):
                yield Row(line, stripped)
            line = reader.line_num + 1
    except csv.Error:
        raise InputError("a cell is too long; perhaps a quotation mark is not closed.", line=line) from None


def _swallows_rows(cell: str, delimiter: str) -> bool:
    below = cell.split("\n")[1:]
    return any(sum(numbers.is_number(part.strip()) for part in row.split(delimiter)) > 1 for row in below)


def _continues(heading: str, word: str, meaning: MeaningOf) -> bool:
    """Whether a word belongs to the heading before it, as those of "T / K" and "t (deg C)" do."""
    if heading[-1] in "/·" or sum(map(heading.count, "([")) > sum(map(heading.count, ")]")):
        return True
    known = meaning(heading)
    if word[0] in "/([%·" or re.fullmatch(r"(?i)(?:exp|calc?)[a-z]{0,2}\.?(?:/.*)?", word):
        return bool(known) or headings.is_calculated(heading)
    if known and known.is_fraction:
        return word.isdigit() and not known.component
    joined = meaning(f"{heading} {word}")
    if known and joined:
        return bool(units.usual(joined.dimension, joined.unit))
    return bool(joined and re.fullmatch(r"10\S*", heading))


def _spaced(text: str, meaning: MeaningOf) -> Iterator[Row]:
    for line, content in enumerate(text.split("\n"), 1):
        content = content.expandtabs()
        words = list(_WORD.finditer(content))
        if not words:
            continue
        row = Row(line, [word[0].strip('"') for word in words], [word.span() for word in words])
        if not numbers.is_number(row.cells[0]) and len(words) < 200 and any(map(meaning, row.cells)):
            joined = row.cells[:1]
            for word in filter(None, row.cells[1:]):
                if joined[-1] and _continues(joined[-1], word, meaning):
                    joined[-1] += f" {word}"
                else:
                    joined.append(word)
            wide = re.split(r"\s{2,}", content.strip())
            cells = max(wide, joined, key=lambda cells: sum(1 for cell in cells if meaning(cell)))
            row = row if cells == row.cells else Row(line, cells)
        yield row


def _rows(text: str, delimiter: str, meaning: MeaningOf) -> Iterator[Row]:
    return _spaced(text, meaning) if delimiter == SPACES else _delimited(text, delimiter)


def score(rows: list[Row], meaning: MeaningOf) -> tuple[int, int]:
    """How like a table rows are: the known headings with numbers below, then the columns."""
    headed: set[int] = set()
    width, best = 0, (0, 0)
    for row in rows[:_SAMPLE_LINES]:
        numeric = {index for index, cell in enumerate(row.cells[:200]) if numbers.is_number(cell)}
        known = len(headed & numeric)
        # Spaces also split names and remarks, so more columns do not speak for them.
        columns = width if width == len(row.cells) and not row.spans else 0
        best = max(best, (known, columns if known else len(numeric)))
        if len(numeric) < 2:
            found = {index for index, cell in enumerate(row.cells[:200]) if meaning(cell.lstrip("#% "))}
            if len(found) >= max(len(headed), 1):
                headed, width = found, len(row.cells)
                best = max(best, (0, len(found)))
    return best


def split(text: str, meaning: MeaningOf) -> Grid:
    """The cells of a text, under the delimiter that makes the best table of it."""
    if declared := re.match(r'"?sep=([\t;,|])"?[;,]*(?=\n)', text):
        return Grid(list(_delimited(text[declared.end() :], declared[1])), declared[1])

    def merit(delimiter: str) -> tuple[int, int]:
        rows: list[Row] = []
        try:
            rows.extend(islice(_rows(text[:200_000], delimiter, meaning), _SAMPLE_LINES))
        except InputError:
            # If the rows so far make this the best delimiter, the full reading reports the fault.
            rows.append(Row(0, ["0"] * max((len(row.cells) for row in rows), default=0)))
        return score(rows, meaning)

    delimiter = max(DELIMITERS, key=merit)
    if delimiter == SPACES:
        text = re.sub(r"(?m)^( *)#(?= *[^\W\d])", r"\1 ", text, count=1) if text.startswith("#") else text
    return Grid(list(_rows(text, delimiter, meaning)), delimiter)
