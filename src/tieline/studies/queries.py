"""A study's queries: SQLite's SELECT over the CSV files of its steps, and nothing else.

`FROM nrtl.points` reads the table `points` of the step `nrtl`.
"""

import csv
import math
import re
import sqlite3
import statistics
import time
from collections.abc import Callable, Container, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from tieline.errors import InputError, suggest
from tieline.reading.files import restore

_TABLE = re.compile(r"\b(FROM|JOIN)\s+([A-Za-z]\w*)\.(\w+)", re.IGNORECASE)
_QUOTED = re.compile(r"""'[^']*'|`[^`]*`|\[[^]]*]|--.*|/\*(?s:.*?)\*/|"(?P<name>(?:[^"]|"")*)"(?!")""")
_NUMBER = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?")
_READING = {sqlite3.SQLITE_SELECT, sqlite3.SQLITE_READ, sqlite3.SQLITE_FUNCTION, sqlite3.SQLITE_RECURSIVE}
_SECONDS, _MOST_ROWS, _LONGEST_TEXT = 20, 1_000_000, 1_000_000


class Rows(NamedTuple):
    headings: list[str]
    rows: list[tuple[Any, ...]]


def references(query: str) -> list[tuple[str, str]]:
    """The (step, table) pairs that a query reads."""
    return list(dict.fromkeys((step, table) for _, step, table in _TABLE.findall(query)))


def check_syntax(query: str) -> None:
    """Tables do not exist before the steps have run, so only the grammar can be checked."""
    try:
        _connect().execute("EXPLAIN " + _quoted(query))
    except sqlite3.Error as error:
        if not re.search("no such table|binding", str(error)):
            raise InputError(f"the query is not a valid SELECT: {error}.") from None


def _quoted(query: str) -> str:
    """SQLite takes a misspelt name in double quotes for text, and goes on. In backticks it is an error."""

    def strict(match: re.Match[str]) -> str:
        name = match["name"]
        return match[0] if name is None else "`" + name.replace('""', '"').replace("`", "``") + "`"

    return _QUOTED.sub(strict, _TABLE.sub(r'\1 "\2.\3"', query))


def _guarded(function: Callable[..., float]) -> Callable[..., float | None]:
    def call(*arguments: Any) -> float | None:
        try:
            return function(*arguments)
        except (TypeError, ValueError, OverflowError):
            return None

    return call


class _Median(list[float]):
    def step(self, value: float | None) -> None:
        if value is not None:
            self.append(value)

    def finalize(self) -> float | None:
        return statistics.median(self) if self else None


def _connect(load: Callable[[sqlite3.Connection], None] = lambda _: None) -> sqlite3.Connection:
    connection = sqlite3.connect(":memory:")
    load(connection)
    # Not every build of SQLite has these.
    for name, function, count in (
        ("sqrt", math.sqrt, 1),
        ("ln", math.log, 1),
        ("exp", math.exp, 1),
        ("pow", math.pow, 2),
    ):
        connection.create_function(name, count, _guarded(function))
    connection.create_aggregate("median", 1, _Median)  # type: ignore[arg-type]
    connection.set_authorizer(
        lambda action, *_: sqlite3.SQLITE_OK if action in _READING else sqlite3.SQLITE_DENY
    )
    connection.setlimit(sqlite3.SQLITE_LIMIT_LENGTH, _LONGEST_TEXT)
    deadline = time.monotonic() + _SECONDS
    connection.set_progress_handler(lambda: time.monotonic() > deadline, 100_000)
    return connection


def read_rows(path: Path, text: Container[str] = ()) -> Rows:
    """A CSV file that tieline wrote. Columns named in `text` stay text even if they look like numbers."""
    with open(path, encoding="utf-8", newline="") as file:
        headings, *rows = csv.reader(file)
    cells = [
        tuple(
            float(c) if _NUMBER.fullmatch(c) and name not in text else restore(c) or None
            for name, c in zip(headings, row, strict=True)
        )
        for row in rows
    ]
    return Rows(list(map(restore, headings)), cells)


def _column_hint(name: str, columns: dict[str, list[str]]) -> str:
    if owners := [table for table, headings in columns.items() if name in headings]:
        return f"Only {' and '.join(owners)} can supply it."
    return suggest(name, [heading for headings in columns.values() for heading in headings])


def select(
    query: str, locate: Callable[[str, str], Path], variables: Mapping[str, Any] | None = None
) -> Rows:
    """`locate` gives the file of a step's table, and `variables` the values of any `:name` in the query."""
    columns: dict[str, list[str]] = {}

    def load(connection: sqlite3.Connection) -> None:
        for step, table in references(query):
            if not (path := locate(step, table)).exists():
                raise InputError(
                    f'{step} has no table "{table}".',
                    hint=suggest(table, [p.stem for p in path.parent.glob("*.csv")]),
                )
            headings, rows = read_rows(path)
            columns[f"{step}.{table}"] = headings
            names = ", ".join('"' + name.replace('"', '""') + '"' for name in headings)
            connection.execute(f'CREATE TABLE "{step}.{table}" ({names})')
            connection.executemany(
                f'INSERT INTO "{step}.{table}" VALUES ({", ".join("?" * len(headings))})', rows
            )

    try:
        cursor = _connect(load).execute(_quoted(query), dict(variables or {}))
        rows = cursor.fetchmany(_MOST_ROWS + 1)
    except sqlite3.Error as error:
        unknown = re.fullmatch(r"no such column: (?:\w+\.)?(.*)", str(error))
        cause = f"it took more than {_SECONDS} s" if str(error) == "interrupted" else error
        hint = _column_hint(unknown[1], columns) if unknown else ""
        raise InputError(f"the query failed: {cause}.", hint=hint) from None
    if len(rows) > _MOST_ROWS or not cursor.description:
        raise InputError(f"the query should be a SELECT that gives at most {_MOST_ROWS} rows.")
    return Rows([column[0] for column in cursor.description], rows)


def filled(text: str, variables: Mapping[str, Any]) -> str:
    """Text with each `{name}` replaced by its value."""

    def value(match: re.Match[str]) -> str:
        found = variables.get(match[1], match[0])
        return f"{found:g}" if isinstance(found, float) else str(found)

    return re.sub(r"\{(\w+)\}", value, text)
