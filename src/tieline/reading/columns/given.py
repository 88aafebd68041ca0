"""Conditions that the user gives because the file does not."""

import re

from tieline import quantities
from tieline.errors import InputError
from tieline.quantities import POINT, SOURCE
from tieline.reading.advice import NotForThisFile, option
from tieline.reading.columns.interpreter import Interpreter, key
from tieline.reading.headings import grammar
from tieline.reading.tables import numbers
from tieline.reading.tables.layout import Column, Layout

_VALUE = re.compile(rf"({numbers.SIMPLE.pattern}) ?([^\d.,].*)?")


def _heading_and_cell(name: str, value: str) -> tuple[str, str]:
    if name in (POINT, SOURCE):
        return name, value
    # 101,325 may be either; 1,5 is plain.
    found = None if re.search(r"[1-9]\d*,\d{3}(?!\d)", value) else _VALUE.fullmatch(value.replace(",", "."))
    heading = f"{name} / {found[2]}" if found and found[2] else name
    if found is None or (meaning := grammar.parse(heading)) is None:
        cause = f'--given "{name}={value}" should be a quantity, a number with a decimal point, and its unit.'
        raise InputError(cause, hint=f"For example: {option('given', 'P', '101.325 kPa')}.")
    if not meaning.unit and not meaning.is_fraction and (unit := quantities.BY_NAME[meaning.quantity].unit):
        example = option("given", name, f"{value} {unit}")
        raise InputError(f'--given "{name}={value}" has no unit.', hint=f"Add it, as in {example}.")
    return heading, numbers.Stored(found[1])


def _is_same(text: str, heading: str, interpreter: Interpreter) -> bool:
    own, wanted = interpreter.meaning(text), grammar.parse(heading)
    if not own or not wanted:
        return key(text) == heading
    is_alike = (own.quantity, own.uncertainty) == (wanted.quantity, wanted.uncertainty)
    return is_alike and not own.is_loose and own.component in ("", wanted.component)


def _fill(layout: Layout, heading: str, cell: str, interpreter: Interpreter) -> bool:
    """Give the value to the rows that have none. Returns whether there were any."""
    own = [column for column in layout.columns if _is_same(column.heading, heading, interpreter)]
    blank = [all(numbers.is_blank(column.cells[row]) for column in own) for row in range(len(layout.lines))]
    if own and heading in (POINT, SOURCE):
        own[0].cells = [cell if is_blank else old for old, is_blank in zip(own[0].cells, blank, strict=True)]
    elif any(blank):
        # A column of its own, since its unit may be another.
        layout.columns.append(Column(heading, [cell if is_blank else "" for is_blank in blank]))
    return any(blank)


def add(layouts: list[Layout], interpreter: Interpreter) -> None:
    for name, value in interpreter.options.given.items():
        heading, cell = _heading_and_cell(name, str(value).strip())
        filled = [_fill(layout, heading, cell, interpreter) for layout in layouts]
        if not any(filled):
            cause = f"--given names {name}, but the file gives it for every row."
            hint = "Leave the option out, or set the file's column aside with --column."
            raise NotForThisFile(cause, hint=hint).of("given", name)
