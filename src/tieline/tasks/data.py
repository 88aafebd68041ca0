"""A user's data, from one table or several, as one table."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

import pandas as pd

from tieline.api.model import Model
from tieline.errors import InputError, suggest
from tieline.fitting.fit import systems_of
from tieline.measurements.grouping import DATA_FILE, text
from tieline.quantities import POINT, SOURCE
from tieline.reading import exclusions, masses
from tieline.reading.documents import Document, validate
from tieline.reading.reader import ReadOptions, read_columns, read_tables
from tieline.reading.table import Table, canonical_order

OneTable: TypeAlias = pd.DataFrame | Mapping[str, Any] | str | os.PathLike[str]
AnyData: TypeAlias = OneTable | Sequence[OneTable]
AnyReading: TypeAlias = Mapping[str, Any] | Sequence[Mapping[str, Any]] | None
Excluded: TypeAlias = Mapping[Any, str] | None  # a reason for each line, or for each "FILE:LINE"


class Data(NamedTuple):
    table: Table  # all the rows
    parts: dict[str, Table]  # as they were read, by name

    @property
    def paths(self) -> list[Path]:
        return [part.path for part in self.parts.values() if part.path]

    @property
    def title(self) -> str:
        return ", ".join(self.parts)

    @property
    def warnings(self) -> list[str]:
        """The reader's, which it has already logged."""
        return [f"{name}: {warning}" for name, part in self.parts.items() for warning in part.warnings]


def path_of(given: object) -> Path | None:
    return Path(given) if isinstance(given, str | os.PathLike) else None


def folder_of(output: object) -> Path | None:
    if output is not None and path_of(output) is None:
        raise InputError(f"output is {output!r}, but should be the path of a folder.")
    return path_of(output)


def _options(model: Model, read: Mapping[str, Any]) -> ReadOptions:
    molar_masses = masses.of_model(model.details) | dict(read.get("molar_masses", {}))
    return validate(
        ReadOptions, Document({"components": model.components, **read, "molar_masses": molar_masses})
    )


def _read(listed: Sequence[Any], model: Model, read: AnyReading) -> list[Table]:
    if read is None or isinstance(read, Mapping):
        options = _options(model, read or {})
        files = iter(read_tables([given for given in listed if path_of(given)], options))
        tables = [next(files) if path_of(given) else read_columns(given, options) for given in listed]
        return [replace(one, frame=one.frame.assign(line=one.lines)) if one.path else one for one in tables]
    if len(read) != len(listed):
        raise InputError(f"read has options for {len(read)} tables, but there are {len(listed)}.")
    return [_read([given], model, own)[0] for given, own in zip(listed, read, strict=True)]


def _names(listed: Sequence[OneTable]) -> list[str]:
    """A file's name, or its whole path if another has that name."""
    paths = [path_of(given) for given in listed]
    if len(listed) == 1:
        return [paths[0].name if paths[0] else "a table in memory"]
    files = [path for path in paths if path]
    if twice := [path for k, path in enumerate(files) if path.resolve() in map(Path.resolve, files[:k])]:
        raise InputError("this file is given twice.", twice[0])
    apart = len({path.name for path in files}) == len(files)
    return [(path.name if apart else str(path)) if path else f"table {k}" for k, path in enumerate(paths, 1)]


def _exclusions(exclude: Excluded, names: list[str]) -> dict[str, list[exclusions.Exclusion]]:
    found: dict[str, list[exclusions.Exclusion]] = {name: [] for name in names}
    if not isinstance(exclude or {}, Mapping):
        raise InputError('exclude should give a reason for each line, as in {12: "a misprint"}.')
    for place, reason in (exclude or {}).items():
        file, _, line = str(place).rpartition(":")
        if not file and len(names) > 1:
            hint = f'Name the table too, as in "{names[0]}:{line}".'
            raise InputError(f"line {line} is to be excluded, but there are several tables.", hint=hint)
        name = next((name for name in names if name in (file or name, Path(file).name)), None)
        if name is None:
            raise InputError(
                f'"{place}" is to be excluded, but no table is {file}.', hint=suggest(file, names)
            )
        entry = {"lines": int(line) if line.isdecimal() else line, "reason": reason}
        found[name].append(validate(exclusions.Exclusion, Document(entry)))
    return found


def _joined(model: Model, parts: dict[str, Table]) -> Table:
    """Rows with no source of their own take their table's name, which keeps two tables' series apart."""
    frames, lines = [], []
    for name, part in parts.items():
        own = systems_of([model], part)[0].table  # of a table of several pure fluids, the model's rows
        sources = [source or name for source in text(own.frame, SOURCE).tolist()]
        frame = own.frame.drop(columns="compound", errors="ignore") if model.equation.n == 1 else own.frame
        frames.append(frame.assign(**{SOURCE: sources, DATA_FILE: name, "line": own.lines}))
        lines += own.lines
    frame = pd.concat(frames, ignore_index=True).fillna({POINT: "", "excluded": ""})
    first, last = canonical_order(frame.columns), [DATA_FILE, "line"]
    return Table(
        frame[[*first, *frame.columns.drop(first + last), *last]],
        lines,
        notes=[f"{name}: {note}" for name, part in parts.items() for note in part.notes],
        ignored=[name for part in parts.values() for name in part.ignored],
    )


def load_data(data: AnyData, model: Model, read: AnyReading, exclude: Excluded) -> Data:
    """`read` has the reader's options for all the tables, or is a list with those of each."""
    is_list = isinstance(data, list | tuple) and not all(map(_is_record, data))
    listed: Sequence[Any] = data if is_list else [data]  # type: ignore[assignment]
    names = _names(listed)
    left_out = _exclusions(exclude, names)
    tables = zip(names, _read(listed, model, read), strict=True)
    parts = {name: exclusions.exclude(table, left_out[name]) for name, table in tables}
    return Data(parts[names[0]] if len(parts) == 1 else _joined(model, parts), parts)


def _is_record(entry: object) -> bool:
    """A list of rows, each a dictionary of single values, is one table."""
    return isinstance(entry, Mapping) and all(map(pd.api.types.is_scalar, entry.values()))
