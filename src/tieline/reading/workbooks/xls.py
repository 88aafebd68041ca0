"""Sheets of an .xls workbook."""

import io
from typing import Any

from tieline.reading.workbooks.sheet import Sheet, number


class Workbook:
    def __init__(self, content: bytes) -> None:
        import xlrd

        self.book = xlrd.open_workbook(
            file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
        self.visible = {each.name: each.visibility == 0 for each in self.book.sheets()}

    def _text(self, cell: Any) -> str:
        import xlrd

        if cell.ctype == xlrd.XL_CELL_NUMBER:
            shown_as = self.book.format_map[self.book.xf_list[cell.xf_index].format_key].format_str
            return number(int(cell.value) if cell.value.is_integer() else cell.value, shown_as or "")
        if cell.ctype == xlrd.XL_CELL_DATE:
            return str(xlrd.xldate_as_datetime(cell.value, self.book.datemode))
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, "#N/A")
        return str(bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value).strip()

    def sheet(self, name: str) -> Sheet:
        stored = self.book.sheet_by_name(name)
        sheet = Sheet(
            hidden_rows={index + 1 for index, row in stored.rowinfo_map.items() if row.hidden},
            hidden_columns={index for index, column in stored.colinfo_map.items() if column.hidden},
            merged=[(top + 1, bottom, column) for top, bottom, column, _ in stored.merged_cells],
        )
        for line, cells in enumerate(stored.get_rows(), 1):
            sheet.add(line, list(map(self._text, cells)))
        return sheet
