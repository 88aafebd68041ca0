"""A sheet as its file stores it, whatever the format."""

import io
import re
import zipfile
from dataclasses import dataclass, field

from tieline.errors import InputError
from tieline.reading import files
from tieline.reading.tables.numbers import Stored

# XML spends several times as many bytes on a cell as CSV does.
UNPACKED_FACTOR = 4


@dataclass
class Sheet:
    """Rows count from 1, as a spreadsheet shows them, and columns from 0."""

    rows: dict[int, list[str]] = field(default_factory=dict)
    """Those that are not empty."""
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    merged: list[tuple[int, int, int]] = field(default_factory=list)
    """The first row, the last row and the first column of each merged range."""
    cells: int = 0

    def add(self, line: int, texts: list[str]) -> None:
        while texts and not texts[-1]:
            texts.pop()
        self.cells += len(texts)
        files.check_cells(self.cells, len(self.rows))
        if texts:
            self.rows[line] = texts


def number(value: float, number_format: str) -> str:
    """A number's text. One that is shown as a percentage says so, lest "x / %" divide it again."""
    if "%" in re.sub(r'"[^"]*"|\\.', "", number_format):
        return Stored(f"{value * 100:.15g}%")
    return Stored(repr(value))


def member(archive: zipfile.ZipFile, name: str) -> bytes:
    with archive.open(name) as file:
        # Bounded by the stated size, which may be a lie.
        return file.read(archive.getinfo(name).file_size)


def unzip(content: bytes) -> zipfile.ZipFile:
    """Refuses what must not be unpacked or parsed."""
    archive = zipfile.ZipFile(io.BytesIO(content))
    size = sum(each.file_size for each in archive.infolist())
    files.check_size(size, None, UNPACKED_FACTOR * files.MAX_BYTES, "unpacked, the workbook")
    for name in archive.namelist():
        # Without zeros, UTF-16 is searched too.
        if name.endswith((".xml", ".rels")) and b"<!ENTITY" in member(archive, name).replace(b"\0", b""):
            raise InputError("the workbook defines XML entities, which are not allowed.")
    return archive
