"""Sheets of an .xlsx workbook."""

import io
import re
import warnings
import zipfile
from itertools import repeat
from typing import Any

from tieline.errors import InputError
from tieline.reading.tables.numbers import Unworked
from tieline.reading.workbooks.sheet import Sheet, member, number

MAX_SPAN = 20_000_000
"""Cells, empty ones included."""


def _attributes(xml: bytes, tag: bytes) -> Any:
    for found in re.finditer(rb"<(?:\w+:)?" + tag + rb"(\s[^>]*)?>", xml):
        yield dict(re.findall(r"""(\w+)=["']([^"']*)""", (found[1] or b"").decode(errors="replace")))


def _is_hidden(attributes: dict[str, str]) -> bool:
    return attributes.get("hidden") in ("1", "true")


def _with_appearance(xml: bytes) -> Sheet:
    """What is hidden or merged. openpyxl tells that only if it loads a whole workbook into memory."""
    from openpyxl.utils import range_boundaries

    sheet, line = Sheet(), 0
    for row in _attributes(xml, b"row") if b"hidden=" in xml else ():
        line = int(row.get("r", line + 1))
        if _is_hidden(row):
            sheet.hidden_rows.add(line)
    for columns in filter(_is_hidden, _attributes(xml, b"col")):
        sheet.hidden_columns |= set(range(int(columns["min"]) - 1, min(int(columns["max"]), 1 << 14)))
    for merged in _attributes(xml, b"mergeCell"):
        column, top, _, bottom = range_boundaries(merged["ref"])
        sheet.merged.append((top, bottom, column - 1))
    return sheet


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, bool) or not isinstance(value, int | float):
        return "" if value is None else str(value).strip()
    return number(value, cell.number_format or "")


class Workbook:
    def __init__(self, content: bytes, archive: zipfile.ZipFile) -> None:
        self.content, self.archive = content, archive
        self.book = self._open(data_only=True)
        self.visible = {each.title: each.sheet_state == "visible" for each in self.book.worksheets}
        settings = _attributes(member(archive, "xl/workbook.xml"), b"calcPr")
        self.awaits_calculation = any(each.get("fullCalcOnLoad") in ("1", "true") for each in settings)
        self.formulas: Any = None

    def _open(self, data_only: bool) -> Any:
        import openpyxl

        with warnings.catch_warnings(action="ignore"):
            return openpyxl.load_workbook(io.BytesIO(self.content), read_only=True, data_only=data_only)

    def _rows(self, book: Any, name: str) -> Any:
        # The size that a sheet states is often wrong.
        book[name].reset_dimensions()
        return book[name].iter_rows()

    def sheet(self, name: str) -> Sheet:
        xml = member(self.archive, self.book[name]._worksheet_path)
        sheet, has_formulas = _with_appearance(xml), bool(re.search(rb"[<:]f[ >]", xml))
        del xml
        if has_formulas:
            self.formulas = self.formulas or self._open(data_only=False)
        twins = self._rows(self.formulas, name) if has_formulas else repeat(())
        span, zeros, has_results = 0, [], False
        with warnings.catch_warnings(action="ignore"):
            for line, (cells, twin) in enumerate(zip(self._rows(self.book, name), twins, strict=False), 1):
                if (span := span + len(cells) + 1) > MAX_SPAN:
                    raise InputError(f'the sheet "{name}" spans more than {MAX_SPAN:,} cells.')
                texts = list(map(_text, cells))
                for index, (cell, formula) in enumerate(zip(cells, twin, strict=False)):
                    if formula.data_type != "f":
                        continue
                    # A formula that no spreadsheet has yet worked out must not pass for a blank.
                    if cell.value is None and cell.data_type == "n":
                        texts[index] = Unworked(formula.value)
                    elif cell.value == 0:
                        zeros.append((texts, index, Unworked(formula.value)))
                    else:
                        has_results = True
                sheet.add(line, texts)
        # Programs that write formulas store 0 for each, and ask the spreadsheet to calculate on opening.
        if self.awaits_calculation and not has_results:
            for texts, index, formula in zeros:
                texts[index] = formula
        return sheet
