"""Rows of cells to columns under headings: titles, units, captions, footnotes and values given once."""

import re
from dataclasses import dataclass, field
from itertools import pairwise, zip_longest

from tieline import quantities
from tieline.errors import InputError
from tieline.reading import units
from tieline.reading.files import restore
from tieline.reading.tables import captions, grid, numbers
from tieline.reading.tables.captions import Condition
from tieline.reading.tables.grid import Grid, MeaningOf, Row

BLOCK = "block"

_DECORATION = re.compile(r"[\W_]*|(?i:.*\b(?:continued|cont'd|cont\.).*)")
_SUMMARY = re.compile(r"(?i)(?:total|sum|mean|average|avg|aad|aard|rmsd?|bias)s?[\W]*")
_QUALIFIER = re.compile(r"(?i)\(?(?:exp|calc?)[a-z]*\.?\)?")
_PROSE = re.compile(r"[^\W\d]{2}[ :]|[ :][^\W\d]{2}")
_YEAR = re.compile(r"(?:18|19|20)\d\d\.?")


@dataclass
class Column:
    heading: str
    cells: list[str]


@dataclass
class Layout:
    """A table whose cells are still text."""

    columns: list[Column]
    lines: list[int]
    heading_line: int
    blocks: list[tuple[int, str]]
    """For each row, the line and the text of the subheading that it stands under."""
    notes: list[str] = field(default_factory=list)


def list_lines(lines: list[int]) -> str:
    shown = ", ".join(map(str, lines[:8])) + (f" and {len(lines) - 8} more" if len(lines) > 8 else "")
    return f"line{'s' * (len(lines) > 1)} {shown}"


class _Scanner:
    """Goes down the rows, and sorts them into headings, data and text."""

    def __init__(self, delimiter: str, meaning: MeaningOf) -> None:
        self.delimiter, self.meaning = delimiter, meaning
        self.header = Row(0, [])
        self.measured: list[int] = []
        self.next_header: Row | None = None
        self.rows: list[Row] = []
        self.stated: dict[str, Condition] = {}
        self.conditions: list[dict[str, Condition]] = []
        self.block = (0, "")
        self.blocks: list[tuple[int, str]] = []
        self.passed_over: list[int] = []
        self.full_row: Row | None = None

    def take(self, row: Row) -> None:
        first = row.cells[0]
        is_comment = first.startswith(("#", "%", "//")) and not numbers.FAILED.fullmatch(first)
        if self.is_data(row) and (not is_comment or self.is_label(first)):
            self.take_data(row)
        elif not self.take_units(row) and not self.take_header(row, is_comment):
            self.take_text(row, is_comment)

    def is_label(self, cell: str) -> bool:
        """Whether "#12" in the first column numbers a row, as against hiding one."""
        return 0 not in self.measured and self.delimiter != grid.SPACES and bool(re.fullmatch(r"#\d+", cell))

    def is_data(self, row: Row) -> bool:
        cells = row.cells
        values = [cells[index] for index in self.measured if index < len(cells)]
        count = sum(1 for cell in values if numbers.is_number(cell) or numbers.FAILED.fullmatch(cell))
        first = next(filter(None, cells), "")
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
            return any(re.fullmatch(r"[-+<>~(]?\.?\d\S*", cell) for cell in values)
        # A footnote's commas can put a year or a page under a heading.
        is_citation = len(cells) != len(self.header.cells) or any(map(_YEAR.fullmatch, values))
        return not (_PROSE.search(first) and is_citation and count <= max(1, len(self.measured) // 2))

    def take_header(self, row: Row, is_comment: bool) -> bool:
        cells = [restore(cell) for cell in row.cells]
        if is_comment and cells[0] != "#":
            cells[0] = cells[0].lstrip("#%/ ")
        known = [index for index, cell in enumerate(cells) if self.meaning(cell)]
        if not known or any(map(numbers.is_number, cells)):
            return False
        if (len(known) < 2 or "=" in row.text) and captions.conditions(row.text, row.line)[0]:
            return False
        if self.delimiter == grid.SPACES and len(known) < len(self.measured):
            return False
        if self.rows:
            if is_comment:
                return False
            self.next_header = Row(row.line, cells)
        elif len(known) >= len(self.measured) or not is_comment:
            self.passed_over += [self.header.line] if self.measured else []
            self.header, self.measured = Row(row.line, cells, row.spans), known
        return True

    def take_units(self, row: Row) -> bool:
        """Join a row of units, or of "exp" and "calc", to the headings above it."""
        header = self.next_header if self.rows else self.header
        if header is None or not self.measured or any(numbers.is_number(c) and c != "1" for c in row.cells):
            return False
        cells = row.cells
        is_unit = [
            cell not in ("", "-", "1")
            and (units.is_usual(units.plain(cell).lstrip("/")) or units.is_gauge(cell))
            for cell in cells
        ]
        if not any(is_unit) and not all(_QUALIFIER.fullmatch(cell) for cell in cells if cell):
            return False
        if self.delimiter == grid.SPACES and len(cells) != len(header.cells):
            if not all(is_unit):
                return False
            cells = self.place_units(row, header)
        joined: list[str] = []
        spanning = ""
        for above, below in zip_longest(header.cells, cells, fillvalue=""):
            spanning = above or spanning
            if _QUALIFIER.fullmatch(below):
                joined.append(f"{spanning} {below}")
            elif self.meaning(below) and not (self.meaning(above) and units.is_usual(below)):
                joined.append(below)
            elif above and self.meaning(above) and not numbers.is_blank(below.strip("()[]")):
                joined.append(self.with_unit(above, below.lstrip("/"), row.line))
            else:
                joined.append(above or below)
        header.cells = joined
        if not self.rows:
            self.measured = [
                index for index, cell in enumerate(joined) if self.meaning(cell)
            ] or self.measured
        return True

    def with_unit(self, heading: str, unit: str, line: int) -> str:
        meaning = self.meaning(heading)
        if meaning is None or not meaning.unit:
            return f"{heading} / {unit}"
        if units.usual(meaning.dimension, meaning.unit) != units.usual(meaning.dimension, units.plain(unit)):
            raise InputError(f'the unit "{unit}" contradicts the heading "{heading}".', line=line)
        return heading

    def place_units(self, row: Row, header: Row) -> list[str]:
        """Spaces leave no trace of the columns that have no unit, so each unit finds its quantity."""
        waiting, placed = list(row.cells), []
        for cell in header.cells:
            meaning = self.meaning(cell)
            fits = waiting and meaning and units.usual(meaning.dimension, units.plain(waiting[0]).lstrip("/"))
            placed.append(waiting.pop(0) if fits else "")
        if waiting:
            raise InputError(f'it is not clear which column has the unit "{waiting[0]}".', line=row.line)
        return placed

    def take_text(self, row: Row, is_comment: bool) -> None:
        stated, rest = captions.conditions(row.text, row.line)
        if stated:
            self.stated = self.stated | stated
        elif not _DECORATION.fullmatch(row.text):
            self.passed_over.append(row.line)
        is_aside = (
            is_comment or _DECORATION.fullmatch(rest) or _SUMMARY.fullmatch(next(filter(None, row.cells), ""))
        )
        if not is_aside and (not stated or "+" in rest):
            self.block = (row.line, rest if stated else row.text)

    def take_data(self, row: Row) -> None:
        if self.next_header:
            if self.next_header.text.lower() != self.header.text.lower():
                cause = "a second table, with other headings, begins here."
                raise InputError(cause, line=self.next_header.line, hint="Keep one table in a file or sheet.")
            self.next_header = None
        width = len(self.header.cells)
        if self.delimiter == grid.SPACES:
            row = self.align(row)
        elif self.delimiter != grid.CELLS and (any(row.cells[width:]) or self.is_cut_short(row)):
            raise self.misfit(row)
        self.rows.append(row)
        self.conditions.append(self.stated)
        self.blocks.append(self.block)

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
        cause = (
            f"this row has {count} cell{'s' * (count > 1)}, but line {self.header.line} has {width} headings."
        )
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


def _fill_down(column: Column, lines: list[int]) -> bool:
    """Repeat each value down its block, if the column gives values once for each block."""
    given = [index for index, cell in enumerate(column.cells) if cell]
    repeats = any(b == a + 1 and column.cells[a] == column.cells[b] for a, b in pairwise(given))
    if not given or repeats or 2 * len(given) > len(column.cells):
        return False
    if given[0] > 0:
        cause = f'"{column.heading}" is given once for each block, but not in the first row.'
        raise InputError(cause, line=lines[0], hint="Put each value in the first row of its block.")
    for index, cell in enumerate(column.cells):
        column.cells[index] = cell or column.cells[index - 1]
    return True


def _apply_captions(
    layout: Layout, quantity: str, stated: list[Condition | None], column: Column | None, unit: str
) -> None:
    """Give the rows that lack it the value which a line above them states."""
    if column is None:
        unit = next((condition.unit for condition in stated if condition and condition.unit), "")
        column = Column(f"{quantity}/{unit}" if unit else quantity, [""] * len(layout.lines))
        layout.columns.insert(0, column)
    used: dict[int, None] = {}
    for index, condition in enumerate(stated):
        if column.cells[index]:
            continue
        if condition is None:
            cause = f"{quantity} is stated above other blocks, but not above this one."
            raise InputError(cause, line=layout.lines[index], hint=f'Add a line "{quantity} = ..." above it.')
        if not condition.value:
            cause = f"this line states several values of {quantity}, and the rows do not say which is theirs."
            raise InputError(cause, line=condition.line, hint=f"Give {quantity} a column.")
        dimension = quantities.BY_NAME[quantity].dimension.name
        if condition.unit and units.usual(dimension, condition.unit) != units.usual(dimension, unit):
            cause = f'{quantity} is in "{condition.unit}" here, but not elsewhere in the table.'
            raise InputError(cause, line=condition.line, hint="Use one unit throughout.")
        column.cells[index] = condition.value
        used[condition.line] = None
    layout.notes.append(f"{quantity} is taken from {list_lines(list(used))}, for the rows below.")


def _complete(layout: Layout, conditions: list[dict[str, Condition]], meaning: MeaningOf) -> list[Column]:
    """Supply T and P where they are given once. Returns the columns that were filled down."""
    known = [(column, each) for column in layout.columns if (each := meaning(column.heading))]
    filled = []
    for quantity in ("P", "T"):
        matches = [(c, each.unit) for c, each in known if each.quantity == quantity and not each.uncertainty]
        column, unit = matches[0] if matches else (None, "")
        stated = [condition.get(quantity) for condition in conditions]
        if column and all(column.cells):
            continue
        # A blank pressure is usually one that was not measured, unless it leads the table as an isobar's.
        may_fill = column and (quantity == "T" or column is known[0][0])
        if column and may_fill and any(column.cells):
            if _fill_down(column, layout.lines):
                filled.append(column)
                layout.notes.append(
                    f'"{column.heading}" is given once for each block, and applies to all its rows.'
                )
        elif any(stated) and not (column and any(column.cells)):
            _apply_captions(layout, quantity, stated, column, unit)
    return filled


def keep_rows(layout: Layout, keep: list[bool]) -> None:
    if all(keep):
        return
    indices = [index for index, kept in enumerate(keep) if kept]
    for column in layout.columns:
        column.cells = [column.cells[index] for index in indices]
    layout.lines = [layout.lines[index] for index in indices]
    layout.blocks = [layout.blocks[index] for index in indices]


def _no_table(cells: Grid, scanner: _Scanner) -> InputError:
    if scanner.measured:
        return InputError("there are no rows of numbers below the headings.", line=scanner.header.line)
    numeric = (
        i for i, row in enumerate(cells.rows) if sum(map(numbers.is_number, row.cells)) > len(row.cells) / 2
    )
    above = cells.rows[max(next(numeric, 0) - 1, 0)]
    name = next(filter(None, above.cells), "")[:40]
    hint = 'Put a row of headings such as "T/K", "P/MPa" and "x1" above the numbers'
    hint += "." if numbers.is_number(name) else f', or say what a column is: --column "{name}=T".'
    return InputError("no heading of a known quantity was found.", line=above.line, hint=hint)


def arrange(cells: Grid, meaning: MeaningOf) -> Layout:
    """The table in a grid."""
    if not any(row.text.strip(",; ") for row in cells.rows):
        raise InputError("the file is empty.")
    scanner = _Scanner(cells.delimiter, meaning)
    for row in cells.rows:
        scanner.take(row)
    if not scanner.rows:
        raise _no_table(cells, scanner)

    columns = []
    by_column = zip_longest(scanner.header.cells, *(row.cells for row in scanner.rows), fillvalue="")
    for number, (heading, *values) in enumerate(by_column, 1):
        if heading or any(values):
            columns.append(Column(heading or f"column {number}", values))
    layout = Layout(columns, [row.line for row in scanner.rows], scanner.header.line, scanner.blocks)

    if filled := _complete(layout, scanner.conditions, meaning):
        others = [c.cells for c in columns if meaning(c.heading) and not any(c is each for each in filled)]
        if others:
            # A value alone in its row only heads the block.
            keep_rows(layout, [any(row) for row in zip(*others, strict=True)])
    if scanner.passed_over:
        layout.notes.append(f"Passed over as text: {list_lines(sorted(scanner.passed_over))}.")
    return layout
