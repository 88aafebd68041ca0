"""A sheet of an .xlsx workbook to rows of cells."""

import io
import re
import warnings
import zipfile
from itertools import repeat
from typing import Any

from tieline.errors import InputError, suggest
from tieline.reading import files
from tieline.reading.tables import grid
from tieline.reading.tables.grid import Grid, MeaningOf, Row
from tieline.reading.tables.numbers import Stored

MAX_CELLS = 20_000_000

_SAVE_AS = "Save the table as .xlsx or CSV."


def _inspect(content: bytes, path: files.AnyPath) -> bool:
    """Refuse what must not be unpacked or parsed, and say whether any cell has a formula."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        files.check_size(
            sum(member.file_size for member in archive.infolist()), path, what="unpacked, the workbook"
        )
        if "xl/workbook.xml" not in archive.namelist():
            raise InputError("this archive is not an .xlsx workbook.", hint=_SAVE_AS)
        has_formulas = False
        for member in archive.infolist():
            if member.filename.endswith((".xml", ".rels")):
                with archive.open(member) as file:
                    # Bounded by the stated size, which may be a lie; without zeros UTF-16 is searched too.
                    xml = file.read(member.file_size).replace(b"\0", b"")
                if b"<!ENTITY" in xml:
                    raise InputError("the workbook defines XML entities, which are not allowed.")
                has_formulas = has_formulas or bool(re.search(rb"[<:]f[ >]", xml))
        return has_formulas


def _text(cell: Any, formula: Any) -> str:
    value = cell.value
    if value is None:
        # A formula that no spreadsheet has yet worked out must not pass for a blank.
        unworked = formula is not None and formula.data_type == "f" and cell.data_type == "n"
        return str(formula.value) if unworked else ""
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value).strip()
    if "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format or ""):
        return Stored(f"{value * 100:.15g}%")
    return Stored(repr(value))


def _rows(sheet: Any, formulas: Any) -> list[Row]:
    for each in filter(None, (sheet, formulas)):
        # The size that a sheet states is often wrong.
        each.reset_dimensions()
    rows, count = [], 0
    twins = formulas.iter_rows() if formulas else repeat(None)
    for line, (cells, twin) in enumerate(zip(sheet.iter_rows(), twins, strict=False), 1):
        count += len(cells) + 1
        if count > MAX_CELLS:
            raise InputError(f'the sheet "{sheet.title}" spans more than {MAX_CELLS:,} cells.')
        texts = [_text(cell, formula) for cell, formula in zip(cells, twin or repeat(None), strict=False)]
        if any(texts):
            rows.append(Row(line, texts))
    return rows


def _grid(rows: list[Row], meaning: MeaningOf) -> Grid:
    if any(any(row.cells[1:]) or isinstance(row.cells[0], Stored) for row in rows) or not rows:
        return Grid(rows, grid.CELLS)
    # Text pasted into a sheet lands whole in its first column.
    lines = {row.line: row.cells[0].replace("\n", " ") for row in rows}
    return grid.split("\n".join(lines.get(line, "") for line in range(1, max(lines) + 1)), meaning)


def _choose(book: Any, wanted: str | int | None) -> list[str]:
    names = [sheet.title for sheet in book.worksheets]
    if wanted is None:
        return [sheet.title for sheet in book.worksheets if sheet.sheet_state == "visible"]
    by_key = {str(number): name for number, name in enumerate(names, 1)}
    by_key |= {name.strip().lower(): name for name in names}
    if (key := str(wanted).strip().lower()) not in by_key:
        raise InputError(f'the workbook has no sheet "{wanted}".', hint=suggest(str(wanted), names))
    return [by_key[key]]


def read_sheet(
    content: bytes, path: files.AnyPath, wanted: str | int | None, meaning: MeaningOf
) -> tuple[Grid, str]:
    """The cells and the name of the wanted sheet, or of the only one that holds a table."""
    import openpyxl

    try:
        has_formulas = _inspect(content, path)
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            formulas = openpyxl.load_workbook(io.BytesIO(content), read_only=True) if has_formulas else None
            sheets = {name: _rows(book[name], formulas and formulas[name]) for name in _choose(book, wanted)}
    except InputError:
        raise
    except Exception as error:  # damage surfaces from zipfile, zlib, the XML parser or openpyxl alike
        raise InputError(f"the workbook is damaged ({error}).", hint=_SAVE_AS) from None

    grids = {name: _grid(rows, meaning) for name, rows in sheets.items() if rows}
    if not grids:
        raise InputError("the workbook is empty." if wanted is None else f'the sheet "{wanted}" is empty.')
    tables = [name for name, cells in grids.items() if grid.score(cells.rows, meaning)[0]] or list(grids)
    if len(tables) > 1:
        listed = ", ".join(f'"{name}"' for name in tables)
        raise InputError(
            f"the workbook has several sheets: {listed}.", hint=f'Choose one: --sheet "{tables[0]}".'
        )
    return grids[tables[0]], tables[0]
