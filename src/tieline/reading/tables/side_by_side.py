"""Blocks that repeat their headings across a page, cut apart."""

import re

from tieline.reading.tables import grid, numbers
from tieline.reading.tables.grid import Grid, MeaningOf, Row

_SAMPLE_ROWS = 300


def _starts(row: Row, meaning: MeaningOf) -> list[int]:
    """The column at which each block begins. Columns before the first belong to all."""
    places = [index for index, cell in enumerate(row.cells[:200]) if cell]
    # A bubble curve and a dew curve stand side by side as T, x, T, y.
    texts = [re.sub(r"^y", "x", row.cells[index].lower()) for index in places]
    for lead in range(len(texts) - 3):
        for period in range(2, (len(texts) - lead) // 2 + 1):
            block = texts[lead : lead + period]
            if texts[lead:] == block * ((len(texts) - lead) // period):
                known = (meaning(row.cells[index]) for index in places[lead : lead + period])
                return places[lead::period] if any(k and k.quantity in ("T", "P") for k in known) else []
    return []


def split(cells: Grid, meaning: MeaningOf) -> list[Grid]:
    """A grid for each block, or the one that was given."""

    def is_header(row: Row) -> bool:
        return not any(map(numbers.is_number, row.cells)) and sum(1 for c in row.cells if meaning(c)) > 1

    header = next(filter(is_header, cells.rows[:_SAMPLE_ROWS]), None)
    starts = _starts(header, meaning) if header else []
    if not header or not starts or any(is_header(r) and r.cells != header.cells for r in cells.rows):
        return [cells]
    numeric = [row for row in cells.rows if row.line > header.line and numbers.is_number(row.cells[0])]
    if cells.delimiter == grid.SPACES:
        # Spaces do not show which block a caption or a lone value belongs to.
        inside = [row for row in cells.rows if numeric and header.line < row.line <= numeric[-1].line]
        if inside != numeric or any(
            len(row.cells) not in (*starts[1:], len(header.cells)) for row in numeric
        ):
            return [cells]

    def part(row: Row, start: int, end: int | None) -> Row:
        is_shared = cells.delimiter == grid.SPACES or not any(row.cells[starts[1] :])
        if row.line < header.line and is_shared:
            return row
        own = row.cells[start:end]
        return Row(row.line, row.cells[: starts[0]] + own if any(own) else [])

    blocks = (
        [part(row, *ends) for row in cells.rows] for ends in zip(starts, [*starts[1:], None], strict=True)
    )
    return [Grid([row for row in rows if any(row.cells)], cells.delimiter) for rows in blocks]
