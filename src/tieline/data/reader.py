"""The one reader of measurements: CSV, TSV, pasted text, workbooks and ThermoML, told apart by content."""

from pathlib import Path

from tieline.data import grid, thermoml, workbook
from tieline.data.columns import Interpreter
from tieline.data.conversion import to_frame
from tieline.data.decoding import decode
from tieline.data.files import AnyPath, read_bytes
from tieline.data.layout import arrange
from tieline.data.options import ReadOptions
from tieline.data.selection import select
from tieline.data.table import Table
from tieline.errors import InputError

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
    if thermoml.is_xml(content):
        return thermoml.read(content, path, options)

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
