"""The one reader of measurements: CSV, TSV, pasted text, workbooks and ThermoML, told apart by content."""

from pathlib import Path

from tieline.errors import InputError
from tieline.reading.decoding import decode
from tieline.reading.files import AnyPath, read_bytes
from tieline.reading.options import ReadOptions
from tieline.reading.selection import select
from tieline.reading.table import Table
from tieline.reading.tables import grid, workbook
from tieline.reading.tables.columns import Interpreter
from tieline.reading.tables.conversion import to_frame
from tieline.reading.tables.layout import arrange
from tieline.reading.thermoml import archive_file

__all__ = ["ReadOptions", "read_table"]

_UNREADABLE = {
    b"\xd0\xcf\x11\xe0": "an old (.xls) or password-protected workbook",
    b"%PDF-": "a PDF",
    b"\x1f\x8b": "a compressed file",
}


def _read(path: Path, options: ReadOptions) -> Table:
    content = read_bytes(path)
    for signature, kind in _UNREADABLE.items():
        if content.startswith(signature):
            raise InputError(f"this is {kind}, which cannot be read.", hint="Save the table as .xlsx or CSV.")
    if archive_file.is_xml(content):
        return archive_file.read(content, path, options)

    interpreter = Interpreter(options)
    notes: list[str] = []
    if content.startswith(b"PK\x03\x04"):
        cells, sheet = workbook.read_sheet(content, path, options.sheet, interpreter.meaning)
        origin = f'the sheet "{sheet}"'
    else:
        text, notes = decode(content, path, options.encoding)
        cells = grid.split(text, interpreter.meaning)
        origin = f"text separated by {grid.DELIMITERS[cells.delimiter]}"
    layout = arrange(cells, interpreter.meaning)
    select(layout, interpreter)
    frame = to_frame(layout, interpreter, cells.delimiter)
    count = f"{len(frame)} row{'s' * (len(frame) != 1)}"
    opening = f"Read {count} from {origin}, with headings on line {layout.heading_line}."
    return Table(frame, layout.lines, path, [opening, *notes, *layout.notes])


def read_table(path: AnyPath, options: ReadOptions | None = None) -> Table:
    """A file's measurements in canonical columns. Whatever is ambiguous or impossible is an InputError."""
    try:
        return _read(Path(path), options or ReadOptions())
    except InputError as error:
        raise InputError(error.cause, error.file or path, error.line, error.hint) from None
