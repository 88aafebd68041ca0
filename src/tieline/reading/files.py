"""Reading within a size limit, and writing that leaves either the whole file or none."""

from __future__ import annotations

import csv
import hashlib
import io
import math
import re
import secrets
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import chain
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from tieline.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

AnyPath = str | PathLike[str]

# At these limits a table is read within 1 GB of memory.
MAX_BYTES = 25_000_000
MAX_ROWS = 500_000
MAX_CELLS = 2_000_000
TOO_LARGE_HINT = "Keep only the part that you need."

# Text that already begins with apostrophes gets one more, so that removing one is always right.
_FORMULA = re.compile(r"'*(?:[\t\r\n]|\s*[=+\-@＝＋－＠])")
_SIGNED_NUMBER = re.compile(r"[+-](?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?")


def check_size(size: int, path: AnyPath | None, limit: int | None = None, what: str = "the file") -> None:
    """Refuse a size in bytes above the limit, which is `MAX_BYTES` unless given."""
    limit = MAX_BYTES if limit is None else limit
    if size > limit:
        raise InputError(f"{what} is larger than the limit of {limit / 1e6:g} MB.", path, hint=TOO_LARGE_HINT)


def check_cells(cells: int, rows: int = 0) -> None:
    if cells > MAX_CELLS or rows > MAX_ROWS:
        limit = f"{MAX_CELLS:,} cells" if cells > MAX_CELLS else f"{MAX_ROWS:,} rows"
        raise InputError(f"the table is larger than the limit of {limit}.", hint=TOO_LARGE_HINT)


def read_bytes(path: AnyPath, limit: int | None = None) -> bytes:
    """A file's content. One that is missing, unreadable or too large is an InputError."""
    limit = MAX_BYTES if limit is None else limit
    try:
        check_size(Path(path).stat().st_size, path, limit)
        with open(path, "rb") as file:
            # A pipe has no size to ask for, so the read is bounded too.
            content = file.read(limit + 1)
    except FileNotFoundError:
        raise InputError("there is no such file.", path) from None
    except IsADirectoryError:
        raise InputError("this is a folder, not a file.", path) from None
    except OSError as error:
        raise InputError(f"the file cannot be read: {error.strerror}.", path) from None
    check_size(len(content), path, limit)
    return content


def sha256(path: AnyPath) -> str:
    with open(path, "rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


@contextmanager
def atomic(path: AnyPath) -> Iterator[Path]:
    """A temporary path beside `path`, which replaces it if the block ends without an error."""
    target = Path(path)
    target.parent.mkdir(parents=True, exist_ok=True)
    # The suffix is kept because writers such as matplotlib choose the format by it.
    temporary = target.with_name(f".partial-{secrets.token_hex(8)}{target.suffix}")
    try:
        yield temporary
        temporary.replace(target)
    finally:
        temporary.unlink(missing_ok=True)


def write_text(path: AnyPath, text: str) -> None:
    with atomic(path) as temporary:
        temporary.write_text(text, encoding="utf-8", newline="")


def neutralise(text: str) -> str:
    """Text behind an apostrophe, if a spreadsheet would otherwise run it as a formula."""
    return f"'{text}" if _FORMULA.match(text) and not _SIGNED_NUMBER.fullmatch(text) else text


def restore(text: str) -> str:
    """The inverse of `neutralise`."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def _cell(value: object) -> str:
    if isinstance(value, float):
        return "" if math.isnan(value) else f"{value:.12g}"
    return "" if value is None else neutralise(str(value))


def rows_text(headings: Iterable[object], rows: Iterable[Iterable[object]]) -> str:
    """Rows as CSV: 12 significant digits, blanks for missing values, and no live formulas."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    # Where the list separator is ";" or a tab, a spreadsheet would split bare text there and run the rest.
    quoting_writer = csv.writer(text, lineterminator="\n", quoting=csv.QUOTE_ALL)
    for row in chain([headings], rows):
        cells = list(map(_cell, row))
        (quoting_writer if re.search(r"\r|[;\t]\s*[=+\-@]", ",".join(cells)) else writer).writerow(cells)
    return text.getvalue()


def csv_text(frame: pd.DataFrame) -> str:
    columns = [column.astype(object).where(column.notna(), None).tolist() for _, column in frame.items()]
    return rows_text(frame.columns, zip(*columns, strict=True))


def write_csv(path: AnyPath, frame: pd.DataFrame) -> None:
    write_text(path, csv_text(frame))
