"""The sheet of a workbook that holds the table, as rows of cells."""

from bisect import bisect_right
from typing import Protocol

from tieline.errors import InputError, suggest
from tieline.reading.advice import Remarks, listed, option
from tieline.reading.options import ReadOptions
from tieline.reading.tables import grid, numbers
from tieline.reading.tables.grid import Grid, MeaningOf, Row
from tieline.reading.workbooks import ods, xls, xlsx
from tieline.reading.workbooks.sheet import Sheet, unzip

_ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_SAVE_AS = "Save the table as .xlsx or CSV."


class Workbook(Protocol):
    visible: dict[str, bool]
    """For every sheet."""

    def sheet(self, name: str) -> Sheet: ...


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _COMPOUND_FILE))


def _open(content: bytes) -> Workbook:
    if content.startswith(_COMPOUND_FILE):
        return xls.Workbook(content)
    archive = unzip(content)
    if "xl/workbook.xml" in archive.namelist():
        return xlsx.Workbook(content, archive)
    if "content.xml" in archive.namelist():
        return ods.Workbook(archive)
    raise InputError("this archive is not an .xlsx or .ods workbook.", hint=_SAVE_AS)


def _choose(book: Workbook, wanted: str | int | None) -> list[str]:
    if wanted is None:
        return [name for name, is_visible in book.visible.items() if is_visible]
    by_key = {str(number): name for number, name in enumerate(book.visible, 1)}
    by_key |= {name.strip().lower(): name for name in book.visible}
    if (key := str(wanted).strip().lower()) not in by_key:
        raise InputError(f'the workbook has no sheet "{wanted}".', hint=suggest(str(wanted), book.visible))
    return [by_key[key]]


def _fill_merged(sheet: Sheet) -> None:
    """A merged cell's value holds in each of its rows. Across columns it is a title, and stands once."""
    lines = list(sheet.rows)
    for top, bottom, column in sheet.merged:
        for value in sheet.rows.get(top, [])[column : column + 1]:
            for line in lines[bisect_right(lines, top) : bisect_right(lines, bottom)]:
                cells = sheet.rows[line]
                cells += [""] * (column + 1 - len(cells))
                cells[column] = value


def _grid(sheet: Sheet, options: ReadOptions, meaning: MeaningOf) -> Grid:
    _fill_merged(sheet)
    rows = [Row(line, cells) for line, cells in sheet.rows.items()]
    if options.hidden == "skip":
        for row in rows if sheet.hidden_columns else ():
            row.cells = [cell for index, cell in enumerate(row.cells) if index not in sheet.hidden_columns]
        rows = [row for row in rows if row.line not in sheet.hidden_rows and any(row.cells)]
    if any(any(row.cells[1:]) or isinstance(row.cells[0], numbers.Stored) for row in rows) or not rows:
        width = max((len(row.cells) for row in rows[:300]), default=0)
        for row in rows:
            row.cells += [""] * (min(width, 200) - len(row.cells))
        return Grid(rows, grid.CELLS)
    # Text pasted into a sheet lands whole in its first column.
    lines = {row.line: row.cells[0].replace("\n", " ") for row in rows}
    text = "\n".join(lines.get(line, "") for line in range(1, max(lines) + 1))
    return grid.split(text, meaning, len(options.headings))


def _say_what_is_hidden(sheet: Sheet, choice: str | None, remarks: Remarks) -> None:
    from openpyxl.utils import get_column_letter

    lines = sheet.hidden_rows & sheet.rows.keys()
    filled = {
        index
        for index in sheet.hidden_columns
        for cells in sheet.rows.values()
        if any(cells[index : index + 1])
    }
    columns = ", ".join(get_column_letter(index + 1) for index in sorted(filled))
    if hidden := " and ".join(filter(None, ["LINES" if lines else "", columns and f"column {columns}"])):
        if choice:
            remarks.note(
                f"Hidden in the sheet, and {'left out' if choice == 'skip' else 'read'}: {hidden}.", lines
            )
        else:
            advice = "To leave that out, give --hidden skip; or to keep it with no warning, --hidden read."
            remarks.warn(f"Hidden in the sheet, but read with the rest: {hidden}. {advice}", lines)


def read_sheet(
    content: bytes, options: ReadOptions, meaning: MeaningOf, remarks: Remarks
) -> tuple[Grid, str]:
    """The cells and the name of the wanted sheet, or of the only one that holds a table."""
    try:
        book = _open(content)
        sheets = {name: book.sheet(name) for name in _choose(book, options.sheet)}
    except (InputError, MemoryError):
        raise
    except Exception as error:  # damage surfaces from zipfile, zlib, the XML parser or either library alike
        raise InputError(f"the workbook is damaged, or has a password ({error}).", hint=_SAVE_AS) from None

    grids = {name: _grid(sheet, options, meaning) for name, sheet in sheets.items() if sheet.rows}
    if not grids:
        raise InputError(
            "the workbook is empty." if options.sheet is None else f'the sheet "{options.sheet}" is empty.'
        )
    tables = [name for name, cells in grids.items() if grid.score(cells.rows, meaning)[0]] or list(grids)
    if len(tables) > 1:
        hint = f"Choose one: {option('sheet', tables[0])}."
        raise InputError(f"the workbook has several sheets: {listed(tables)}.", hint=hint)
    _say_what_is_hidden(sheets[tables[0]], options.hidden, remarks)
    return grids[tables[0]], tables[0]
