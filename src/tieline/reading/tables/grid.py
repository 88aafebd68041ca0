"""Text to rows of cells."""

import csv
import io
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from tieline.errors import InputError
from tieline.reading import files, units
from tieline.reading.headings import grammar
from tieline.reading.headings.meaning import Heading
from tieline.reading.tables import numbers

SPACES = " "
DELIMITERS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", SPACES: "spaces"}
CELLS = ""
"""The "delimiter" of a workbook."""

COMMENT_MARKS = ("#", "%", "//", "!")
_COMMENT = re.compile(r"^ *(?:[#%!]|//)[#%!/ ]{0,9}(?= *[^\W\d])")
_SAMPLE_LINES = 300
_WORD = re.compile(r'"[^"]*"|\S+(?:\s*(?:±|\+/-)\s*\S+|\s?[×·]\s?10\S+)?')

MeaningOf = Callable[[str], Heading | None]


@dataclass(slots=True)
class Row:
    line: int
    cells: list[str]
    spans: Sequence[tuple[int, int]] = ()
    """Where each cell stands in its line, when spaces separate them."""

    @property
    def text(self) -> str:
        return " ".join(cell for cell in self.cells if cell)

    @property
    def is_mostly_numbers(self) -> bool:
        return sum(map(numbers.is_number, self.cells)) > len(self.cells) / 2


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
    own = meaning(heading)
    if word[0] in "/([%·" or re.fullmatch(r"(?i)(?:exp|calc?)[a-z]{0,2}\.?(?:/.*)?", word):
        return bool(own) or grammar.is_calculated(heading)
    if own and own.is_fraction:
        return word.isdigit() and not own.component
    joined = meaning(f"{heading} {word}")
    if own and joined:
        return bool(units.usual(joined.dimension, joined.unit))
    if joined and not own and not joined.is_fraction and not joined.is_loose:
        return True
    return bool(joined and re.fullmatch(r"10\S*", heading))


def _words(line: int, content: str, meaning: MeaningOf) -> Row:
    """The cells of a line that spaces separate. A heading may be several words."""
    words = list(_WORD.finditer(content))
    row = Row(line, [word[0].strip('"') for word in words], [word.span() for word in words])

    def merit(cells: list[str]) -> int:
        return sum(1 for cell in cells if meaning(cell) and not grammar.is_bare_unit(cell))

    if not words or numbers.is_number(row.cells[0]) or len(words) >= 200:
        return row
    wide = re.split(r"\s{2,}", content.strip())
    if not merit(row.cells) and merit(wide) < 2:
        return row
    joined = row.cells[:1]
    for word in filter(None, row.cells[1:]):
        if joined[-1] and _continues(joined[-1], word, meaning):
            joined[-1] += f" {word}"
        else:
            joined.append(word)
    cells = max(wide, joined, key=merit)
    return row if cells == row.cells else Row(line, cells)


def _commented_headings(line: int, content: str, meaning: MeaningOf) -> Row | None:
    """Headings behind a comment mark, which need not be separated as the numbers are."""
    if not (mark := _COMMENT.match(content)):
        return None
    rest = " " * mark.end() + content[mark.end() :]
    choices = [Row(line, [cell.strip() for cell in rest.split(each)]) for each in "\t;,|" if each in rest]
    choices.append(_words(line, rest.expandtabs(), meaning))

    def understood(row: Row) -> int:
        return sum(1 for cell in row.cells if meaning(cell))

    row = max(choices, key=understood)
    if understood(row) <= max(1, len(row.cells) // 2 - 1) or "=" in rest:
        return None
    return Row(line, [f"#{row.cells[0]}", *row.cells[1:]], row.spans)


def _spaced(text: str, meaning: MeaningOf) -> Iterator[Row]:
    for line, content in enumerate(text.split("\n"), 1):
        if content.strip():
            yield _commented_headings(line, content, meaning) or _words(line, content.expandtabs(), meaning)


def _rows(text: str, delimiter: str, meaning: MeaningOf) -> Iterator[Row]:
    if delimiter == SPACES:
        return _spaced(text, meaning)
    return (
        (not any(row.cells[1:]) and _commented_headings(row.line, row.cells[0], meaning)) or row
        for row in _delimited(text, delimiter)
    )


def _within_limits(rows: Iterator[Row]) -> list[Row]:
    kept, cells = [], 0
    for row in rows:
        kept.append(row)
        files.check_cells(cells := cells + len(row.cells), len(kept))
    return kept


def known(cells: list[str], meaning: MeaningOf) -> list[int]:
    """Which cells have a meaning. In a sentence, "bar" is no heading."""
    is_prose = not {"in", "and", "at", "of"}.isdisjoint(cells)
    return [
        i for i, cell in enumerate(cells) if meaning(cell) and not (is_prose and grammar.is_bare_unit(cell))
    ]


def score(rows: list[Row], meaning: MeaningOf) -> tuple[int, int]:
    """How like a table rows are: the known headings with numbers below, then the columns."""
    headed: set[int] = set()
    width, best = 0, (0, 0)
    for row in rows[:_SAMPLE_LINES]:
        numeric = {index for index, cell in enumerate(row.cells[:200]) if numbers.is_number(cell)}
        count = len(headed & numeric)
        # Spaces also split names and remarks, so more columns do not speak for them.
        columns = width if width == len(row.cells) and not row.spans else 0
        best = max(best, (count, columns if count else len(numeric)))
        if len(numeric) < 2:
            found = set(known([cell.lstrip("#%!/ ") for cell in row.cells[:200]], meaning))
            if len(found) >= max(len(headed), 1):
                headed, width = found, len(row.cells)
                best = max(best, (0, len(found)))
    return best


def split(text: str, meaning: MeaningOf, width: int = 0) -> Grid:
    """The cells of a text, under the delimiter that makes the best table, of `width` columns if given."""
    files.check_cells(max(map(text.count, "\t;,|")), text.count("\n") // 4)
    if declared := re.match(r'"?sep=([\t;,|])"?[;,]*(?=\n)', text):
        return Grid(_within_limits(_delimited(text[declared.end() :], declared[1])), declared[1])

    def merit(delimiter: str) -> tuple[int, int, int]:
        rows: list[Row] = []
        try:
            rows.extend(islice(_rows(text[:200_000], delimiter, meaning), _SAMPLE_LINES))
        except InputError:
            # If the rows so far make this the best delimiter, the full reading reports the fault.
            rows.append(Row(0, ["0"] * max((len(row.cells) for row in rows), default=0)))
        numeric = [row for row in rows if row.is_mostly_numbers]
        fitting = sum(len(row.cells) == width for row in numeric) if width else 0
        return fitting, *score(rows, meaning)

    delimiter = max(DELIMITERS, key=merit)
    return Grid(_within_limits(_rows(text, delimiter, meaning)), delimiter)
