"""Tables in JSON: records, columns, pandas' forms, and ILThermo's data sets."""

import json
import re
from typing import Any

from tieline.errors import InputError
from tieline.reading import files
from tieline.reading.columns.interpreter import Interpreter
from tieline.reading.headings import grammar
from tieline.reading.tables import layout, numbers
from tieline.reading.tables.layout import Layout
from tieline.reading.tables.numbers import Stored
from tieline.substances import names

Record = dict[str, str]


def _without_wrapping(text: str) -> str:
    """Lines of comment, and the fences of a pasted block, left blank."""
    return re.sub(r"(?m)^[ \t]*(?:```|//|#).*", "", text)


def is_json(text: str) -> bool:
    return bool(re.match(r'\s*(?:\{\s*["}]|\[\s*(?:[{\]]|\[\s*["\d-]))', _without_wrapping(text[:5000])))


def _constant(name: str) -> str | None:
    """Python writes NaN for a missing value."""
    return None if name == "NaN" else name


def _load(text: str) -> Any:
    """One value, or one on each line. Numbers keep their text."""
    files.check_cells(text.count(",") + text.count("[") + text.count("{"))
    decoder = json.JSONDecoder(parse_float=Stored, parse_int=Stored, parse_constant=_constant)
    found, position = [], 0
    try:
        while start := re.compile(r"\S").search(text, position):
            value, position = decoder.raw_decode(text, start.start())
            found.append(value)
    except json.JSONDecodeError as error:
        raise InputError(f"this is not valid JSON: {error.msg.lower()}.", line=error.lineno) from None
    return found if len(found) > 1 else found[0]


def _cell(value: Any) -> str:
    return "" if value is None else value if isinstance(value, Stored) else str(value).strip()


def _flat(value: Any, name: str = "") -> Record:
    """{"x": [0.1, 0.9]} gives x1 and x2, and {"T": {"value": 300, "unit": "K"}} gives "T / K"."""
    if isinstance(value, dict) and "value" in value and (unit := value.get("unit") or value.get("units")):
        return {f"{name} / {unit}": _cell(value["value"])}
    if isinstance(value, dict):
        parts = [_flat(each, f"{name} {inner}".strip()) for inner, each in value.items()]
    elif isinstance(value, list):
        parts = [_flat(each, f"{name}{number}") for number, each in enumerate(value, 1)]
    else:
        return {name: _cell(value)}
    return {heading: cell for part in parts for heading, cell in part.items()}


def _is_list_of(value: Any, kind: type) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(each, kind) for each in value)


def _from_columns(value: dict) -> list[Record]:
    """Lists of one length; or, as pandas writes them, values under the numbers of their rows."""
    columns = {}
    for name, each in value.items():
        if isinstance(each, dict) and each and all(row.isdecimal() for row in each):
            columns[name] = list(each.values())
        elif isinstance(each, list) and any(isinstance(cell, Stored | list) for cell in each):
            columns[name] = each
    if len({len(each) for each in columns.values()}) > 1:
        lengths = ", ".join(f'"{name}" {len(each)}' for name, each in columns.items())
        raise InputError(f"the lists in the JSON are not of one length: {lengths}.")
    count = len(next(iter(columns.values()), []))
    columns |= {n: each for n, each in value.items() if _is_list_of(each, str) and len(each) == count > 3}
    return [_flat(dict(zip(columns, row, strict=True))) for row in zip(*columns.values(), strict=True)]


def _is_condition(name: str) -> bool:
    heading = grammar.parse(name)
    return heading is not None and heading.quantity in ("T", "P") and not heading.is_loose


def _has_measurements(row: Record) -> bool:
    """As against the constants of the components."""
    headings = [heading for name in row if (heading := grammar.parse(name))]
    return any(heading.is_fraction or not heading.is_loose for heading in headings)


def _records(value: Any) -> list[Record]:
    """The rows in a value. What stands beside a table, such as one temperature, goes into each row."""
    if _is_list_of(value, list):
        first, *rest = value
        if first and not any(isinstance(cell, Stored) for cell in first):
            return _records({"columns": first, "data": rest})
        return _records({"columns": [f"column {i + 1}" for i in range(len(first))], "data": value})
    if _is_list_of(value, dict):
        return [row for each in value for row in (_records(each) if _is_set(each) else [_flat(each)])]
    if not isinstance(value, dict):
        return []
    if _is_list_of(value.get("columns"), str) and _is_list_of(value.get("data"), list):
        if any(len(row) != len(value["columns"]) for row in value["data"]):
            raise InputError("the rows in the JSON are not all as long as its list of columns.")
        tables = {"": [_flat(dict(zip(value["columns"], row, strict=True))) for row in value["data"]]}
    elif own := _from_columns(value):
        tables = {"": own}
    else:
        inner = {n: _records(each) for n, each in value.items() if n != "schema"}
        inner = {n: rows for n, rows in inner.items() if rows}
        tables = {n: rows for n, rows in inner.items() if _has_measurements(rows[0])} or inner
    beside = {n: _cell(each) for n, each in value.items() if not isinstance(each, list | dict)}
    if _is_list_of(value.get("components"), str):
        beside |= _flat(value["components"], "component")
    for name, each in value.items():
        if isinstance(each, dict) and name not in (*tables, "units"):
            # As in "conditions": {"T_K": 300} and "T": {"value": 300, "unit": "K"}.
            stated = _flat(each, name if "value" in each else "")
            beside |= {n: cell for n, cell in stated.items() if _is_condition(n) and isinstance(cell, Stored)}
    unit_of = value["units"] if isinstance(value.get("units"), dict) else {}
    return [
        {f"{n} / {unit_of[n]}" if n in unit_of else n: cell for n, cell in (beside | row).items()}
        | ({"system": table} if len(tables) > 1 else {})
        for table, rows in tables.items()
        for row in rows
    ]


def _is_set(record: dict) -> bool:
    """Whether an entry of a list holds many rows. A short list in it is a composition."""
    return any(
        _is_list_of(each, dict)
        or (isinstance(each, list) and re.match(r"(?i)[tp](?![a-z])|temp|press", name))
        for name, each in record.items()
    )


def _ilthermo(value: dict, interpreter: Interpreter) -> list[Record]:
    """A cell is a value, and perhaps its expanded uncertainty."""
    listed = value.get("components", [])
    interpreter.components = interpreter.components or [each["name"] for each in listed]
    for each in listed:
        try:
            is_known = names.find(each["name"]) is not None
        except InputError:
            is_known = False
        if not is_known and numbers.SIMPLE.fullmatch(each.get("mw") or ""):
            interpreter.molar_masses.setdefault(each["name"], float(each["mw"]))
    if solid := [phase for phase in value.get("phases", []) if re.match(r"(?i)crystal|glass", phase)]:
        raise InputError(f"the data involve the phase {solid[0]}, and solids are not fitted.")
    headings = []
    for text, phase in (each[:2] for each in value["dhead"]):
        phase = re.sub(r"Liquid mixture", "phase", phase or "")
        headings.append(f"{text} => {phase}" if phase and len(value.get("phases", [])) > 1 else text)
    is_two_liquids = sum(phase.startswith("Liquid") for phase in value.get("phases", [])) > 1
    beside = {"source": value.get("ref", {}).get("full", "")} | ({"point": "lle"} if is_two_liquids else {})
    return [
        {text: Stored(cell[0]) for text, cell in zip(headings, row, strict=True)}
        | {f"U({text})": Stored(cell[1]) for text, cell in zip(headings, row, strict=True) if cell[1:]}
        | beside
        for row in value["data"]
    ]


def read(text: str, interpreter: Interpreter) -> Layout:
    """The lines of the result are the numbers of the records, from 1."""
    try:
        value = _load(_without_wrapping(text))
        is_ilthermo = isinstance(value, dict) and "dhead" in value
        rows = _ilthermo(value, interpreter) if is_ilthermo else _records(value)
    except InputError:
        raise
    except (RecursionError, LookupError, TypeError, ValueError, AttributeError):
        rows = []
    if not rows:
        hint = 'A table is a list of records, such as [{"T/K": 300, "P/MPa": 1}], or a list for each column.'
        raise InputError("this is JSON, but it holds no table.", hint=hint)
    headings = list(dict.fromkeys(heading for row in rows for heading in row))
    files.check_cells(len(headings) * len(rows))
    return layout.of_columns(((heading, [row.get(heading, "") for row in rows]) for heading in headings), 1)
