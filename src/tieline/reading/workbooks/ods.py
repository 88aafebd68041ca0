"""Sheets of an OpenDocument workbook."""

import zipfile
from xml.etree.ElementTree import Element

from tieline.reading import files, markup
from tieline.reading.tables.numbers import Stored, Unworked
from tieline.reading.workbooks.sheet import Sheet, member, number


def _words(element: Element) -> str:
    inner = (
        (" " if each.tag in ("s", "tab", "line-break") else "") + _words(each) + (each.tail or "")
        for each in element
    )
    return (element.text or "") + "".join(inner)


def _text(cell: Element) -> str:
    shown = " ".join(_words(each) for each in cell.findall("p")).strip()
    kind, value = cell.get("value-type"), cell.get("value")
    if value is None or kind == "error" or shown.startswith(("#", "Err:")):
        is_unworked = cell.get("formula") and not kind and not shown
        return Unworked(cell.get("formula", "").removeprefix("of:")) if is_unworked else shown
    return number(float(value), "%") if kind == "percentage" else Stored(value)


def _is_hidden(element: Element) -> bool:
    return element.get("visibility") in ("collapse", "filter")


def _cells(row: Element, line: int, sheet: Sheet) -> list[str]:
    texts: list[str] = []
    column = 0
    for cell in (each for each in row if each.tag in ("table-cell", "covered-table-cell")):
        repeats = int(cell.get("number-columns-repeated", 1))
        if cell.tag == "table-cell" and (text := _text(cell)):
            files.check_cells(column + repeats)
            texts += [""] * (column - len(texts)) + [text] * repeats
            if (height := int(cell.get("number-rows-spanned", 1))) > 1:
                sheet.merged.append((line, line + height - 1, column))
        column += repeats
    return texts


class Workbook:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        root, _ = markup.parse(member(archive, "content.xml"), "OpenDocument")
        self.tables = {each.get("name", ""): each for each in root.findall("body/spreadsheet/table")}
        hiding = {style.get("name") for style in root.findall(".//table-properties[@display='false']/..")}
        self.visible = {name: each.get("style-name") not in hiding for name, each in self.tables.items()}

    def sheet(self, name: str) -> Sheet:
        sheet, line, column = Sheet(), 1, 0
        for columns in self.tables[name].iter("table-column"):
            start, column = column, min(column + int(columns.get("number-columns-repeated", 1)), 1 << 14)
            if _is_hidden(columns):
                sheet.hidden_columns |= set(range(start, column))
        for row in self.tables[name].iter("table-row"):
            repeats, texts = int(row.get("number-rows-repeated", 1)), _cells(row, line, sheet)
            for each in range(line, line + repeats) if texts else ():
                sheet.add(each, list(texts))
                if _is_hidden(row):
                    sheet.hidden_rows.add(each)
            line += repeats
        return sheet
