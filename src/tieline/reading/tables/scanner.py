"""Goes down the rows of a file, and sorts them into headings, data and text."""

import re
from dataclasses import dataclass, field
from itertools import pairwise, zip_longest

from tieline.errors import InputError, counted
from tieline.quantities import CRITICAL
from tieline.reading.files import restore
from tieline.reading.headings import grammar
from tieline.reading.tables import captions, context, grid, header, numbers
from tieline.reading.tables.context import Above, Context, Line
from tieline.reading.tables.grid import MeaningOf, Row

_DECORATION = re.compile(r"[\W_]*|(?i:.*\b(?:continued|cont'd|cont\.).*)")
_SUMMARY = re.compile(r"(?i)(?:total|sum|mean|average|avg|aad|aard|rmsd?|bias)s?[\W]*")
_PROSE = re.compile(r"[^\W\d]{2}[ :]|[ :][^\W\d]{2}")
_YEAR = re.compile(r"(?:18|19|20)\d\d\.?")


@dataclass
class Section:
    """Rows under one row of headings, one title and one citation."""

    header: Row
    rows: list[Row] = field(default_factory=list)
    above: list[Above] = field(default_factory=list)


def is_comment(row: Row) -> bool:
    return row.cells[0].startswith(grid.COMMENT_MARKS) and not numbers.FAILED.fullmatch(row.cells[0])


def _is_value(cell: str) -> bool:
    return (
        numbers.is_number(cell) or bool(numbers.FAILED.fullmatch(cell)) or isinstance(cell, numbers.Unworked)
    )


def _filled(row: Row | None) -> list[str]:
    return [cell for cell in row.cells if cell] if row else []


class Scanner:
    def __init__(self, delimiter: str, meaning: MeaningOf, headings: list[str]) -> None:
        """With `headings`, the file's own are text like any other."""
        self.delimiter, self.meaning, self.is_fixed = delimiter, meaning, bool(headings)
        self.header, self.is_header_used = Row(0, headings), False
        self.measured = self.known(headings)
        self.sections: list[Section] = []
        self.context = Context()
        self.passed_over: list[int] = []
        self.remarks_beside: list[int] = []
        self.previous: Row | None = None
        """The row before this one, unless that was data."""
        self.full_row: Row | None = None

    def scan(self, rows: list[Row]) -> None:
        for row, following in zip_longest(rows, rows[1:]):
            if self.is_data(row) and (not is_comment(row) or self.is_label(row.cells[0])):
                self.take_data(row)
                self.previous = None
                continue
            if self.is_fixed or not (self.take_units(row) or self.take_header(row, following)):
                self.take_text(row)
            self.previous = row
        if self.sections and not self.is_header_used:
            self.passed_over.append(self.header.line)

    def known(self, cells: list[str]) -> list[int]:
        return grid.known(cells, self.meaning)

    def is_label(self, cell: str) -> bool:
        """Whether "#12" in the first column numbers a row, as against hiding one."""
        return 0 not in self.measured and self.delimiter != grid.SPACES and bool(re.fullmatch(r"#\d+", cell))

    def is_data(self, row: Row) -> bool:
        cells = row.cells
        values = [cells[index] for index in self.measured if index < len(cells)]
        count, first = sum(map(_is_value, values)), next(filter(None, cells), "")
        if self.is_fixed and not self.sections and count < min(2, len(self.measured)):
            return False
        if numbers.is_number(first) and count > 1:
            return True
        if not self.measured or _SUMMARY.fullmatch(first):
            return False
        if len(values) < len(self.measured) or count < len(values) or self.delimiter == grid.SPACES:
            stated, rest = captions.conditions(row.text, row.line)
            if stated and not rest:
                return False
        if self.delimiter == grid.SPACES:
            has_values = count == len(self.measured) or numbers.is_number(first)
            in_full = has_values and len(cells) == len(self.header.cells)
            numeric = sum(numbers.is_number(cell) or numbers.is_blank(cell) for cell in cells)
            return in_full or (numeric > len(cells) / 2 and any(map(numbers.is_number, cells)))
        if count == 0:
            is_garbled = any(re.fullmatch(r"[-+<>~(]?\.?\d\S*", cell) for cell in values)
            return is_garbled and len(self.known(cells)) < 2 and not context.citation(row.text)
        # A footnote's commas can put a year or a page under a heading.
        is_citation = len(cells) != len(self.header.cells) or any(map(_YEAR.fullmatch, values))
        return not (_PROSE.search(first) and is_citation and count <= max(1, len(self.measured) // 2))

    def heading_cells(self, row: Row) -> list[str]:
        cells = [restore(cell) for cell in row.cells]
        if is_comment(row) and cells[0] != "#":
            cells[0] = cells[0].lstrip(f"{''.join(grid.COMMENT_MARKS)} ")
        above = self.previous
        if above is None or self.delimiter == grid.SPACES or len(_filled(above)) < 2 or is_comment(above):
            return cells
        return header.under(
            self.header.cells if above.line == self.header.line else above.cells, cells, self.meaning
        )

    def is_title(self, row: Row, following: Row | None) -> bool:
        """Whether a lone "Enthalpy of mixing" heads a section, as against a column."""
        if len(_filled(row)) > 1 or not context.is_title(row.text):
            return False
        below = _filled(following)
        if any(map(numbers.is_number, below[:1])):
            return len(below) > 1 and bool(self.measured)
        return not (len(below) == 1 and grammar.is_bare_unit(below[0]))

    def is_convincing(self, row: Row, cells: list[str], following: Row | None) -> bool:
        """Whether cells that have meanings are headings. Words in prose or in a comment often have them."""
        known = self.known(cells)
        if len(known) < len(_filled(row)) and all(grammar.is_bare_unit(cells[index]) for index in known):
            return self.delimiter != grid.SPACES and not is_comment(row) and not self.measured
        if not self.measured:
            return True
        if is_comment(row):
            fits = following is not None and len(following.cells) == len(cells) and " in " not in row.text
            if self.sections:
                return fits and len(known) > max(1, len(cells) / 2)
            return len(known) >= len(self.measured) and (fits or " in " not in row.text)
        if self.delimiter == grid.SPACES:
            return len(known) >= len(self.measured) or (
                self.is_header_used and len(known) > max(1, len(cells) / 2)
            )
        return len(known) > 1 or not context.citation(", ".join(_filled(row)))

    def take_header(self, row: Row, following: Row | None) -> bool:
        if any(map(numbers.is_number, row.cells)):
            return False
        cells = self.heading_cells(row)
        known = self.known(cells)
        if not known or self.is_title(row, following):
            return False
        if (len(known) < 2 or "=" in row.text) and captions.conditions(row.text, row.line)[0]:
            return False
        if not self.is_convincing(row, cells, following):
            return False
        is_joined = (
            self.previous is not None and self.previous.line == self.header.line and cells != row.cells
        )
        if self.measured and not self.is_header_used and not is_joined:
            self.passed_over.append(self.header.line)
        self.header, self.measured = Row(row.line, cells, row.spans), known
        self.is_header_used, self.full_row = False, None
        return True

    def take_units(self, row: Row) -> bool:
        if not self.measured or self.is_header_used:
            return False
        try:
            joined = header.with_units(self.header, row, self.delimiter, self.meaning)
        except InputError:
            if not self.sections:
                raise
            # Below the table, both rows may be footnotes. If data follow, text between rows is refused.
            return False
        if joined is not None:
            self.header.cells, self.measured = joined, self.known(joined) or self.measured
        return joined is not None

    def take_text(self, row: Row) -> None:
        cells = _filled(row)
        is_aside = _DECORATION.fullmatch(row.text) or _SUMMARY.fullmatch(cells[0] if cells else "")
        # Commas may have split a sentence.
        text = ", ".join(cells) if self.delimiter == "," and context.citation(", ".join(cells)) else row.text
        has_values = self.delimiter != grid.SPACES and any(map(numbers.is_number, cells[1:]))
        is_understood = self.context.take(row.line, text, is_comment(row) or bool(is_aside), has_values)
        if not is_understood and not _DECORATION.fullmatch(row.text):
            self.passed_over.append(row.line)

    def has_constants(self, section: Section) -> bool:
        """Whether a table above the present one only gives the components' critical constants."""
        known = [each for cell in section.header.cells if (each := self.meaning(cell))]
        is_critical = all(each.point == CRITICAL and not each.is_fraction for each in known)
        return is_critical and section.header.cells != self.header.cells

    def begin_section(self, row: Row) -> Section:
        """The section of a row that follows text or headings."""
        if self.header.cells[:1] == ["#"] and len(row.cells) == len(self.header.cells) - 1:
            # The mark was a comment's, and did not head a column of numbers.
            self.header = Row(self.header.line, self.header.cells[1:], self.header.spans[1:])
            self.measured = self.known(self.header.cells)
        if len(self.sections) == 1 and not self.is_header_used and self.has_constants(self.sections[0]):
            constants = self.sections.pop()
            self.passed_over += [constants.header.line, *(each.line for each in constants.rows)]
            self.context.last_row = 0
        last = self.sections[-1] if self.sections else None
        is_same = last and [c.lower() for c in last.header.cells] == [c.lower() for c in self.header.cells]
        if last and not is_same:
            self.context.new_table()
        above = self.context.above
        if last and is_same and _scope(last.above[-1]) == _scope(above):
            return last
        self.sections.append(Section(last.header if last and is_same else self.header))
        return self.sections[-1]

    def take_data(self, row: Row) -> None:
        section = self.begin_section(row) if self.previous or not self.sections else self.sections[-1]
        self.is_header_used, self.context.last_row = True, row.line
        width = len(self.header.cells)
        if self.is_fixed and row.cells[width:] and not any(map(numbers.is_number, row.cells[width:])):
            # A file with no headings has its remarks beside the numbers.
            self.remarks_beside.append(row.line)
            row = Row(row.line, row.cells[:width], row.spans[:width])
        if self.delimiter == grid.SPACES:
            row = self.align(row)
        elif self.delimiter != grid.CELLS and (any(row.cells[width:]) or self.is_cut_short(row)):
            raise self.misfit(row)
        section.rows.append(row)
        section.above.append(self.context.above)

    def is_cut_short(self, row: Row) -> bool:
        """Programs drop empty cells at the end of a row, but a row without T, P or x has lost one."""
        if len(row.cells) > self.measured[-1] or (len(row.cells) == 1 and self.measured[0] == 0):
            return False
        lost = (self.meaning(cell) for cell in self.header.cells[len(row.cells) :])
        return any(each and each.quantity in ("T", "P", "x") and not each.uncertainty for each in lost)

    def misfit(self, row: Row) -> InputError:
        count, width = len(row.cells), len(self.header.cells)
        hint = 'Write "-" for each value that is missing.'
        if count > width:
            hint = "Give every column a heading."
            if self.delimiter == ",":
                hint += " If commas are also the decimal marks, save the table with semicolons."
        giver = "--headings" if self.is_fixed else f"line {self.header.line}"
        cause = f"this row has {counted(count, 'cell')}, but {giver} has {width} headings."
        return InputError(cause, line=row.line, hint=hint)

    def align(self, row: Row) -> Row:
        """Put the cells of a row separated by spaces, which shows no empty cell, under their headings."""
        width, cells = len(self.header.cells), row.cells
        last_is_text = width - 1 not in self.measured
        if len(cells) > width and last_is_text and not numbers.is_number(cells[width - 1]):
            cells = [*cells[: width - 1], " ".join(cells[width - 1 :])]
        if len(cells) == width:
            self.full_row = Row(row.line, cells, row.spans[:width])
            return self.full_row
        model = self.full_row or self.header
        if len(cells) < width and len(row.spans) == len(cells) and len(model.spans) == width:
            under = [
                [i for i, (a, b) in enumerate(model.spans) if a < end and start < b]
                for start, end in row.spans
            ]
            places = [found[0] for found in under if len(found) == 1]
            is_padded = row.spans[0][0] > 1 or any(b[0] - a[1] > 1 for a, b in pairwise(row.spans))
            # A row that has lost its indent lines up too, but one column to the left.
            is_anchored = bool(places) and (places[0] > 0 or cells[0] == model.cells[0])
            if is_padded and is_anchored and len(set(places)) == len(cells):
                by_place = dict(zip(places, cells, strict=True))
                return Row(row.line, [by_place.get(index, "") for index in range(width)])
        if len(cells) == width - 1 and self.lacks_temperature(cells[0]):
            return Row(row.line, ["", *cells])
        raise self.misfit(row)

    def lacks_temperature(self, first_cell: str) -> bool:
        """Whether the table begins with kelvins, and this row with something far too small to be those."""
        meaning = self.meaning(self.header.cells[0])
        if not (self.full_row and meaning and meaning.quantity == "T" and meaning.unit.upper() == "K"):
            return False
        value, above = (numbers.parse(c.replace(",", "."), ".") for c in (first_cell, self.full_row.cells[0]))
        return bool(value and above and value.value < above.value / 4)


def _scope(above: Above) -> tuple[Line, Line, str]:
    return above.title, above.cited, above.point
