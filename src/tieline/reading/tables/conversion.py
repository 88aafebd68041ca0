"""Columns of text to the canonical frame."""

from typing import Any

import numpy as np
import pandas as pd

from tieline.errors import InputError
from tieline.reading import composition, ranges, units
from tieline.reading.composition import Array, Name, Values
from tieline.reading.files import restore
from tieline.reading.selection import COMPOUND_HEADINGS, SYSTEM_HEADINGS
from tieline.reading.table import POINT, canonical_order, is_measurement
from tieline.reading.tables import numbers
from tieline.reading.tables.columns import Interpreter, Measured, key
from tieline.reading.tables.layout import Layout, list_lines
from tieline.substances.components import molar_mass


def _split_cells(measured: list[Measured]) -> list[Measured]:
    """Take the unit out of "313.15 K", and give the second half of "1.23 ± 0.02" a column."""
    extra = []
    for each in measured:
        cells = each.column.cells
        errors = [""] * len(cells)
        for index, cell in enumerate(cells):
            if not numbers.SIMPLE.fullmatch(cell) and not isinstance(cell, numbers.Stored):
                bare = (
                    cell if "%" in each.unit_text else units.plain(cell).removesuffix(each.unit_text).strip()
                )
                bare = bare.removeprefix("±").strip() if each.heading.uncertainty else bare
                cells[index], errors[index] = numbers.split_uncertainty(bare or cell)
        if any(errors) and not any(other.canonical == f"u_{each.name}" for other in measured):
            extra.append(each.uncertainty_from(errors))
    return measured + extra


def _not_a_number(heading: str, cell: str, line: int, decimal: str) -> InputError:
    hint = "Correct it, or leave the cell empty if there is no value."
    if cell.startswith("="):
        hint = "The formula has no stored result. Open the workbook in a spreadsheet, and save it again."
    elif numbers.parse(cell, "," if decimal == "." else "."):
        hint = f'The decimal mark is taken to be "{decimal}"; see --decimal.'
    return InputError(f'{heading} is "{cell[:40]}", which is not a number.', line=line, hint=hint)


def _values(each: Measured, layout: Layout, decimal: str) -> Array:
    """A column in the canonical unit, or in its counterpart by mass."""
    values = np.full(len(layout.lines), np.nan)
    heading, marked = each.heading, []
    scale = each.unit.scale / heading.factor
    for index, cell in enumerate(each.column.cells):
        if decimal == "." and numbers.SIMPLE.fullmatch(cell):
            values[index] = float(cell) * scale
        elif not numbers.is_blank(cell):
            number = numbers.parse(cell, decimal)
            if number is None or (number.percent and not (heading.is_fraction or heading.relative)):
                raise _not_a_number(each.column.heading, cell, layout.lines[index], decimal)
            values[index] = number.value * (0.01 if number.percent else scale)
            marked += [layout.lines[index]] * number.marked
    if marked:
        layout.notes.append(
            f'Footnote marks in "{each.column.heading}" are passed over: {list_lines(marked)}.'
        )
    if not heading.uncertainty:
        values += each.unit.offset
    if (
        heading.is_fraction
        and scale == 0.01
        and not heading.uncertainty
        and (values > 0).any()
        and not (values > 0.01).any()
    ):
        layout.notes.append(f'"{each.column.heading}" is read as percent, though no value in it is above 1.')
    return values


def _masses(layout: Layout, components: list[str], heading: str) -> Array:
    """Molar masses by component and row."""
    if components:
        return np.outer([molar_mass(name) for name in components], np.ones(len(layout.lines)))
    for column in layout.columns:
        if key(column.heading) in COMPOUND_HEADINGS and all(column.cells):
            layout.notes.append(f'Molar masses are those of the compounds in "{column.heading}".')
            masses = {name: molar_mass(name) for name in dict.fromkeys(column.cells)}
            return np.array([[masses[name] for name in column.cells]])
    cause = f'"{heading}" is by mass, and the molar masses are not known.'
    raise InputError(cause, line=layout.heading_line, hint="Name the components with --components.")


def _canonical(measured: list[Measured], layout: Layout, components: list[str], decimal: str) -> Values:
    given: dict[Name, Array] = {}
    for each in measured:
        column, basis = _values(each, layout, decimal), "mass" if each.unit.by_mass else "mole"
        if each.heading.relative:
            basis = "mass" if Name(each.name, "mass") in given else "mole"
            column *= np.abs(given[Name(each.name, basis)])
        ranges.check_range(each.canonical, column, layout.lines, each.column.heading, basis)
        given[Name(each.canonical, basis)] = 1 / column if each.unit.reciprocal else column
    count = composition.count_components([name.column for name in given], len(components))

    def masses() -> Array:
        found = _masses(layout, components, next(m.column.heading for m in measured if m.unit.by_mass))
        if len(found) < count:
            cause = "data by mass need the molar mass of every component of the mixture."
            raise InputError(cause, line=layout.heading_line, hint="Name them all with --components.")
        return found

    return composition.to_moles(given, count, masses, layout.lines)


def _other(cells: list[str], decimal: str) -> Any:
    """A column that is not canonical: numbers if it is wholly numeric, else text."""
    parsed: dict[str, float] = {"": np.nan}
    for cell in set(cells) - {""}:
        text = cell if isinstance(cell, numbers.Stored) else units.plain(cell)
        if decimal == "," and not isinstance(cell, numbers.Stored):
            text = text.translate(str.maketrans(".,", ",."))
        # "007" and a run of twenty digits are labels, which a number would not give back.
        if not numbers.SIMPLE.fullmatch(text) or (
            text.isdigit() and (len(text) > 15 or text != str(int(text)))
        ):
            return [restore(str(cell)) for cell in cells]
        parsed[cell] = int(text) if text.isdigit() else float(text)
    return np.array([parsed[cell] for cell in cells]) if len(parsed) > 1 else cells


def _summary(each: Measured) -> str:
    unit = ", ".join(filter(None, [each.unit_text, "by mass" * each.unit.by_mass]))
    factor = f" divided by {each.heading.factor:g}" if each.heading.factor != 1 else ""
    if each.column.heading == each.canonical and each.unit == units.Unit(1.0):
        return each.canonical
    return f'{each.canonical} from "{each.column.heading}"{f" ({unit})" if unit else ""}{factor}'


def to_frame(layout: Layout, interpreter: Interpreter, delimiter: str) -> pd.DataFrame:
    """The canonical columns, then the others. What was understood is added to the layout's notes."""
    options = interpreter.options
    try:
        measured = interpreter.measured(layout.columns)
        if not measured:
            raise InputError(
                "no column holds a known quantity.", hint='Say what one is: --column "HEADING=T".'
            )
    except InputError as error:
        raise InputError(error.cause, line=layout.heading_line, hint=error.hint) from None
    measured = _split_cells(measured)

    if options.decimal:
        decimal = "," if options.decimal in (",", "comma") else "."
    else:
        cells = (pair for each in measured for pair in zip(layout.lines, each.column.cells, strict=True))
        decimal = numbers.decimal_mark(cells, delimiter)
    if decimal == ",":
        layout.notes.append("The decimal mark is a comma.")
    layout.notes += [f"Columns: {'; '.join(map(_summary, measured))}.", *interpreter.notes]

    data: dict[str, Any] = dict(_canonical(measured, layout, options.components, decimal))
    if "T_K" in data and (blank := np.isnan(data["T_K"])).any():
        layout.notes.append(f"T is blank on {list_lines(np.array(layout.lines)[blank].tolist())}.")
    texts = interpreter.text_columns(layout.columns)
    for name, column in texts.items():
        data[name] = [restore(cell.lower() if name == POINT else str(cell)) for cell in column.cells]
    data = {name: data[name] for name in canonical_order(data)}

    used = {id(column) for column in [*texts.values(), *(each.column for each in measured)]}
    others = [column for column in layout.columns if id(column) not in used]
    for column in others:
        name = column.heading
        while name in data or is_measurement(name.removeprefix("u_")):
            name += " (unused)"
        is_name = key(column.heading) in SYSTEM_HEADINGS
        data[name] = (
            [restore(str(cell)) for cell in column.cells] if is_name else _other(column.cells, decimal)
        )
    if others:
        listed = ", ".join(f'"{column.heading}"' for column in others)
        layout.notes.append(f"Kept, but not taken for measurements: {listed}.")
    return pd.DataFrame(data)
