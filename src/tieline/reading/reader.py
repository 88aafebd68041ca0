"""The one reader of measurements: text, JSON, workbooks and ThermoML, told apart by content; and columns."""

import logging
import os
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from tieline.errors import InputError, counted
from tieline.reading import frames
from tieline.reading.advice import NotForThisFile, Remarks, list_lines
from tieline.reading.columns.conversion import to_table
from tieline.reading.columns.interpreter import Interpreter
from tieline.reading.decoding import decode
from tieline.reading.documents import Document, validate
from tieline.reading.files import TOO_LARGE_HINT, AnyPath, read_bytes
from tieline.reading.options import ReadOptions
from tieline.reading.table import Table
from tieline.reading.tables import clapeyron, grid, numbers, records
from tieline.reading.tables.layout import Layout, arrange
from tieline.reading.thermoml import archive_file
from tieline.reading.workbooks import sheets

__all__ = ["ReadOptions", "read", "read_columns", "read_table", "read_tables"]

log = logging.getLogger(__name__)

_UNREADABLE = {b"%PDF-": "a PDF", b"\x1f\x8b": "a compressed file"}


def _table(layouts: list[Layout], interpreter: Interpreter, delimiter: str, origin: str) -> Table:
    remarks = interpreter.remarks
    if lines := [layout.heading_line for layout in layouts if layout.heading_line]:
        origin += f", with headings on {list_lines(lines)}"
    table = to_table(layouts, interpreter, delimiter)
    opening = f"Read {counted(len(table), 'row')} from {origin}."
    return replace(table, notes=[opening, *remarks.sentences()], warnings=remarks.sentences(warnings=True))


def _from_layout(layout: Layout, interpreter: Interpreter, origin: str) -> Table:
    options = interpreter.options
    if options.headings and len(options.headings) != len(layout.columns):
        raise InputError(
            f"--headings names {len(options.headings)} columns, but there are {len(layout.columns)}."
        )
    for column, heading in zip(layout.columns, options.headings, strict=False):
        column.heading = heading
    for column in layout.columns:
        column.cells = numbers.without_missing(column.cells, options.missing)
    return _table([layout], interpreter, grid.CELLS, origin)


def _read(path: Path, options: ReadOptions) -> Table:
    content = read_bytes(path)
    for signature, kind in _UNREADABLE.items():
        if content.startswith(signature):
            raise InputError(f"this is {kind}, which cannot be read.", hint="Save the table as .xlsx or CSV.")
    if archive_file.is_xml(content):
        return archive_file.read(content, path, options)

    interpreter = Interpreter(options, remarks := Remarks())
    # With the user's headings, the file's own say nothing of where the table is.
    meaning = (lambda _: None) if options.headings else interpreter.meaning
    if sheets.is_workbook(content):
        cells, sheet = sheets.read_sheet(content, options, meaning, remarks)
        origin = f'the sheet "{sheet}"'
    else:
        text, notes = decode(content, path, options.encoding)
        for note in notes:
            (remarks.warn if "\ufffd" in text else remarks.note)(note)
        if records.is_json(text):
            origin = "JSON, with the number of each record for its line"
            return _from_layout(records.read(text, interpreter), interpreter, origin)
        cells = grid.split(text, meaning, len(options.headings))
        origin = f"text separated by {grid.DELIMITERS[cells.delimiter]}"
    if options.missing:
        for row in cells.rows:
            row.cells = numbers.without_missing(row.cells, options.missing)
    layouts = arrange(cells, interpreter.meaning, options, remarks)
    clapeyron.adopt_conventions(cells, layouts, interpreter)
    return _table(layouts, interpreter, cells.delimiter, origin)


def read_table(path: AnyPath, options: ReadOptions | None = None) -> Table:
    """A file's measurements in canonical columns. Whatever is ambiguous or impossible is an InputError."""
    try:
        table = replace(_read(Path(path), options or ReadOptions()), path=Path(path))
    except InputError as error:
        error.file = error.file or path
        error.args = (error.cause, error.file, error.line, error.hint)
        raise error.with_traceback(None) from None
    except MemoryError:
        table = None
    # Outside the handler, the memory that the reading held is free again.
    if table is None:
        raise InputError("there is not enough memory to read the file.", path, hint=TOO_LARGE_HINT)
    for warning in table.warnings:
        log.warning("%s: %s", path, warning)
    return table


def read_tables(paths: Sequence[AnyPath], options: ReadOptions) -> list[Table]:
    """Several files under one set of options, each entry of which has to fit at least one of the files."""
    tables, misfits = [], defaultdict(list)
    for path in paths:
        own, table = options, None
        while table is None:
            try:
                table = read_table(path, own)
            except NotForThisFile as misfit:
                misfits[misfit.entry].append(misfit)
                if len(misfits[misfit.entry]) == len(paths):
                    raise misfits[misfit.entry][0] from None
                field, key = misfit.entry
                rest = (
                    {name: each for name, each in getattr(own, field).items() if name != key} if key else []
                )
                own = own.model_copy(update={field: rest})
        tables.append(table)
    return tables


def read_columns(columns: frames.Columns, options: ReadOptions | None = None) -> Table:
    """The same for a DataFrame or a mapping of columns. Its rows count from 0."""
    options, frame = options or ReadOptions(), frames.as_frame(columns)
    try:
        table = frames.if_canonical(frame, options)
        if table is None:
            table = _from_layout(frames.to_layout(frame), Interpreter(options, Remarks()), "columns")
    except InputError as error:
        cause = error.cause if error.line is None else f"in row {error.line}, {error.cause}"
        hint = error.hint
        if "--" in hint:
            hint += "\nIn Python an option is a keyword, as in units={'P': 'bar'}."
        raise InputError(cause, hint=hint) from None
    for warning in table.warnings:
        log.warning("%s", warning)
    return table


def read(data: AnyPath | frames.Columns, **options: Any) -> pd.DataFrame:
    """The canonical table of a file, a DataFrame or a mapping of columns.

    The keywords are the reader's options, such as `components` and `units`. The result's `attrs` has `notes`
    on what was understood, `warnings`, and the `lines` that the rows come from.
    """
    chosen = validate(ReadOptions, Document(options))
    table = read_table(data, chosen) if isinstance(data, str | os.PathLike) else read_columns(data, chosen)
    frame = table.frame.copy()
    frame.attrs = {"notes": table.notes, "warnings": table.warnings, "lines": table.lines}
    return frame
