"""Rows of cells to columns under headings, with the values that are given once filled in."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise, zip_longest

from tieline import quantities
from tieline.errors import InputError
from tieline.reading import units
from tieline.reading.advice import Remarks, list_option, option
from tieline.reading.options import ReadOptions
from tieline.reading.tables import captions, guesses, scanner, side_by_side
from tieline.reading.tables.captions import Condition
from tieline.reading.tables.context import Above
from tieline.reading.tables.grid import Grid, MeaningOf
from tieline.reading.tables.scanner import Scanner, Section


@dataclass(eq=False)
class Column:
    heading: str
    cells: list[str]


@dataclass
class Layout:
    """A table, or one section of it, whose cells are still text."""

    columns: list[Column]
    lines: list[int]
    above: list[Above]
    """For each row, what the text above it says."""
    heading_line: int | None = None
    source: str = ""

    def keep_rows(self, keep: Sequence[bool]) -> None:
        if all(keep):
            return
        indices = [index for index, kept in enumerate(keep) if kept]
        for column in self.columns:
            column.cells = [column.cells[index] for index in indices]
        self.lines = [self.lines[index] for index in indices]
        self.above = [self.above[index] for index in indices]


def of_columns(columns: Iterable[tuple[str, list[str]]], first_line: int) -> Layout:
    """A table that needs no finding."""
    found = [Column(heading, cells) for heading, cells in columns]
    count = len(found[0].cells) if found else 0
    return Layout(found, list(range(first_line, first_line + count)), [Above()] * count)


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


def _from_captions(layout: Layout, quantity: str, stated: list[Condition | None], unit: str) -> list[str]:
    """For each row, the value that a line above it states."""
    dimension, cells = quantities.BY_NAME[quantity].dimension.name, []
    for line, condition in zip(layout.lines, stated, strict=True):
        if condition is None:
            cause = f"{quantity} is stated above other blocks, but not above this one."
            raise InputError(cause, line=line, hint=f'Add a line "{quantity} = ..." above it.')
        if not condition.value:
            cause = f"this line states several values of {quantity}, and the rows do not say which is theirs."
            given = option("given", quantity, f"NUMBER {condition.unit or quantities.BY_NAME[quantity].unit}")
            raise InputError(
                cause, line=condition.line, hint=f"Give {quantity} a column, or one value: {given}."
            )
        if condition.unit and units.usual(dimension, condition.unit) != units.usual(dimension, unit):
            cause = f'{quantity} is in "{condition.unit}" here, but not elsewhere in the table.'
            raise InputError(cause, line=condition.line, hint="Use one unit throughout.")
        cells.append(condition.value)
    return cells


def _apply_captions(
    layout: Layout, quantity: str, column: Column | None, unit: str, remarks: Remarks
) -> None:
    stated = [above.stated.get(quantity) for above in layout.above]
    if column is None:
        unit = next((condition.unit for condition in stated if condition and condition.unit), "")
    cells = _from_captions(layout, quantity, stated, unit)
    if column is None:
        layout.columns.insert(0, Column(f"{quantity}/{unit}" if unit else quantity, cells))
    else:
        column.cells = cells
    remarks.note(
        f"{quantity} is taken from LINES, for the rows below.", {each.line for each in stated if each}
    )


def _complete(layout: Layout, meaning: MeaningOf, options: ReadOptions, remarks: Remarks) -> None:
    """Supply T and P where they are given once."""
    known = [(column, each) for column in layout.columns if (each := meaning(column.heading))]
    by_user = {each.quantity for name in options.given if (each := meaning(name))}
    filled = []
    for quantity in ("P", "T"):
        stated = [above.stated.get(quantity) for above in layout.above]
        own = [pair for pair in known if pair[1].quantity == quantity and not pair[1].uncertainty]
        # Under "T = 300 K", a column headed "K" holds K-values, and Tc is a constant.
        own = [pair for pair in own if not pair[1].is_loose] or ([] if any(stated) else own)
        column, unit = (own[0][0], own[0][1].unit) if own else (None, "")
        if column and any(column.cells):
            # A blank pressure is usually one that was not measured, unless it leads the table as an isobar's.
            may_fill = len(own) == 1 and (quantity == "T" or column is known[0][0])
            if may_fill and not all(column.cells) and _fill_down(column, layout.lines):
                filled.append(column)
                remarks.note(f'"{column.heading}" is given once for each block, and applies to all its rows.')
        elif any(stated) and (quantity not in by_user or all(each and each.value for each in stated)):
            _apply_captions(layout, quantity, column, unit, remarks)
    if filled and (others := [column.cells for column, _ in known if column not in filled]):
        # A value alone in its row only heads the block.
        layout.keep_rows([any(row) for row in zip(*others, strict=True)])


def _no_table(cells: Grid, found: Scanner) -> InputError:
    if found.measured:
        where = "with as many cells as --headings names" if found.is_fixed else "below the headings"
        return InputError(f"there are no rows of numbers {where}.", line=found.header.line)
    numeric = [row for row in cells.rows[:1000] if row.is_mostly_numbers]
    if not numeric:
        hint = 'A table has a row of headings such as "T/K", "P/MPa" and "x1", and numbers below them.'
        return InputError("no heading of a known quantity was found, and no rows of numbers.", hint=hint)
    width = len(numeric[len(numeric) // 2].cells)
    numeric = [row for row in numeric if len(row.cells) == width]
    guessed = guesses.headings([list(column) for column in zip(*(row.cells for row in numeric), strict=True)])
    above = next((row for row in reversed(cells.rows[:1000]) if row.line < numeric[0].line), None)
    if above and sum(1 for cell in above.cells if captions.conditions(cell, above.line)[0]) > 1:
        hint = "Put the columns one below another, with a column for the temperature or the pressure."
        return InputError("each column is of another temperature or pressure.", line=above.line, hint=hint)
    if above and len(above.cells) == width and all(above.cells[1:]) and not scanner.is_comment(above):
        pairs = (pair for pair in zip(above.cells, guessed, strict=True) if pair[0] and pair[1] != "ignore")
        advice = " ".join(option("column", *pair) for pair in pairs) or list_option("headings", guessed)
        hint = f"Say what each column is, as in {advice}. {guesses.CAUTION}"
        return InputError("no heading of a known quantity was found.", line=above.line, hint=hint)
    hint = f"Name the columns in order, as in {list_option('headings', guessed)}. {guesses.CAUTION}"
    return InputError("the table has no headings.", line=numeric[0].line, hint=hint)


def _layout(section: Section) -> Layout:
    columns = []
    by_column = zip_longest(section.header.cells, *(row.cells for row in section.rows), fillvalue="")
    for number, (heading, *values) in enumerate(by_column, 1):
        if heading or any(values):
            columns.append(Column(heading or f"column {number}", values))
    return Layout(columns, [row.line for row in section.rows], section.above, section.header.line or None)


def _cite(layouts: list[Layout], last: Above, remarks: Remarks) -> None:
    """Citations between blocks are sources. A single one, above or below the whole table, is not."""
    cited = [layout.above[0].cited for layout in layouts]
    if not any(line.number > layouts[0].lines[0] for line in cited):
        return
    if not cited[0].number and last.cited.number > layouts[-1].lines[-1]:
        below = [*cited, last.cited]
        cited = [next(line for line in below if line.number > layout.lines[-1]) for layout in layouts]
        remarks.note("Each citation is taken as the source of the rows above it.")
    else:
        remarks.note("Each citation is taken as the source of the rows below it.")
    for layout, line in zip(layouts, cited, strict=True):
        layout.source = line.text


def _arrange(cells: Grid, meaning: MeaningOf, options: ReadOptions, remarks: Remarks) -> list[Layout]:
    found = Scanner(cells.delimiter, meaning, options.headings)
    found.scan(cells.rows)
    if not found.sections:
        raise _no_table(cells, found)
    layouts = [_layout(section) for section in found.sections]
    _cite(layouts, found.context.above, remarks)
    for layout in layouts:
        _complete(layout, meaning, options, remarks)
    if found.remarks_beside:
        remarks.note("Passed over: the text beside the numbers on LINES.", found.remarks_beside)
    if found.passed_over:
        remarks.note("Passed over as text: LINES.", found.passed_over)
    return layouts


def arrange(cells: Grid, meaning: MeaningOf, options: ReadOptions, remarks: Remarks) -> list[Layout]:
    """The sections of the table in a grid."""
    if not any(row.text.strip(",; ") for row in cells.rows):
        raise InputError("the file is empty.")
    blocks = [cells] if options.headings else side_by_side.split(cells, meaning)
    if len(blocks) > 1:
        remarks.note(f"{len(blocks)} blocks stand side by side, and are read one after another.")
    layouts = [layout for block in blocks for layout in _arrange(block, meaning, options, remarks)]
    if not (layouts := [layout for layout in layouts if layout.lines]):
        raise InputError("there are no rows of numbers below the headings.")
    return layouts
