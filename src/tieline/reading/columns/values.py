"""The cells of measured columns to numbers in canonical units."""

import numpy as np

from tieline.errors import InputError
from tieline.reading import composition, masses, ranges, units
from tieline.reading.advice import Remarks, option
from tieline.reading.columns.interpreter import IGNORE, Interpreter, key
from tieline.reading.columns.measured import Measured
from tieline.reading.columns.selection import COMPOUND_HEADINGS
from tieline.reading.composition import Array, Name
from tieline.reading.tables import numbers
from tieline.reading.tables.layout import Column, Layout

# Two columns of one quantity, in different units, agree within their rounding: this share of the value.
_AGREEMENT, _AGREEMENT_OF_T = 5e-3, 5e-4


def split_cells(measured: list[Measured]) -> list[Measured]:
    """Take the unit out of "313.15 K", and give the second half of "1.23 ± 0.02" a column."""
    extra = []
    for each in measured:
        cells = each.column.cells
        errors = [""] * len(cells)
        for index, cell in enumerate(cells):
            if not numbers.SIMPLE.fullmatch(cell) and type(cell) is str:
                bare = (
                    cell if "%" in each.unit_text else units.plain(cell).removesuffix(each.unit_text).strip()
                )
                bare = bare.removeprefix("±").strip() if each.heading.uncertainty else bare
                cells[index], errors[index] = numbers.split_uncertainty(bare or cell)
        is_wanted = each.basis in ("mole", "mass") and all(o.canonical != f"u_{each.name}" for o in measured)
        if any(errors) and is_wanted:
            extra.append(each.uncertainty_from(errors))
    return measured + extra


def _not_a_number(heading: str, cell: str, line: int, decimal: str) -> InputError:
    if isinstance(cell, numbers.Unworked):
        cause = (
            f"{heading} is {cell[:40]}, but the formulas were never calculated, and have no stored result."
        )
        return InputError(
            cause, line=line, hint="Open the workbook in a spreadsheet, recalculate it, and save it."
        )
    hint = f"Correct it. If it stands for no value, empty the cell, or give {option('missing', cell[:200])}."
    if numbers.parse(cell, other := "," if decimal == "." else "."):
        hint = f'The decimal mark is taken to be "{decimal}". For the other, give {option("decimal", other)}.'
    return InputError(f'{heading} is "{cell[:40]}", which is not a number.', line=line, hint=hint)


def _numbers(each: Measured, lines: list[int], decimal: str, remarks: Remarks) -> Array:
    """A column times the scale of its unit."""
    values = np.full(len(lines), np.nan)
    heading, text, marked = each.heading, each.column.heading, []
    scale = each.unit.scale / heading.factor
    for index, cell in enumerate(each.column.cells):
        if decimal == "." and numbers.SIMPLE.fullmatch(cell):
            values[index] = float(cell) * scale
        elif not numbers.is_blank(cell):
            number = numbers.parse(cell, decimal)
            if number is None or (number.percent and not (heading.is_fraction or heading.relative)):
                raise _not_a_number(text, cell, lines[index], decimal)
            values[index] = number.value * (0.01 if number.percent else scale)
            if number.marked:
                marked.append(lines[index])
    if marked:
        remarks.note(f'Footnote marks in "{text}" are passed over: LINES.', marked)
    is_percent = heading.is_fraction and scale == 0.01 and not heading.uncertainty
    if is_percent and (values > 0).any() and not (values > 0.01).any():
        remarks.note(f'"{text}" is read as percent, though no value in it is above 1.')
    if heading.is_fraction and not heading.uncertainty and len(values) > 2 and (values == 0).all():
        advice = option("column", text, IGNORE)
        remarks.warn(f'"{text}" is 0 in every row. If that means "not measured", give {advice}.')
    if each.canonical == "rho_vap_mol_m3" and (zero := values == 0).any():
        remarks.note(
            f'"{text}" is rounded to 0 on LINES, and is left out there.', np.array(lines)[zero].tolist()
        )
        values[zero] = np.nan
    return values


def _duplicate(first: str, second: str, name: str) -> InputError:
    hint = f"Leave one out: {option('column', second, IGNORE)}."
    if key(first) == key(second):
        hint = "Rename one, or name all the columns in order with --headings."
    return InputError(f'both "{first}" and "{second}" give {name}, and they differ.', hint=hint)


def _column(
    each: Measured, given: dict[Name, Array], layout: Layout, decimal: str, remarks: Remarks
) -> tuple[Name, Array]:
    values, name = _numbers(each, layout.lines, decimal, remarks), Name(each.canonical, each.basis)
    if each.heading.uncertainty and (each.heading.relative or each.unit.reciprocal):
        own = min((other for other in given if other.column == each.name), default=None)
        if own is None:
            return name, values * np.nan
        if each.heading.relative:
            name, values = Name(each.canonical, own.basis), values * abs(given[own])
        else:
            values = values * given[own] ** 2 if own.basis == each.basis else values * np.nan
    elif not each.heading.uncertainty:
        values = units.Unit(1.0, each.unit.offset, reciprocal=each.unit.reciprocal).convert(values)
    ranges.check_range(name.column, values, layout.lines, each.column.heading, name.basis)
    return name, values


def as_given(measured: list[Measured], layout: Layout, decimal: str, remarks: Remarks) -> dict[Name, Array]:
    """Each column in its canonical unit, or in the counterpart by mass. Faults go to the remarks."""
    given: dict[Name, Array] = {}
    headings: dict[Name, str] = {}
    for each in measured:
        with remarks.collecting(layout.heading_line):
            name, values = _column(each, given, layout, decimal, remarks)
            if name in given:
                tolerance = (_AGREEMENT_OF_T if each.name == "T_K" else _AGREEMENT) * abs(values)
                if (abs(given[name] - values) > tolerance).any():
                    raise _duplicate(headings[name], each.column.heading, name.column)
                values = np.where(np.isnan(given[name]), values, given[name])
            given[name] = values
            headings.setdefault(name, each.column.heading)
    return given


def _compound_column(layout: Layout) -> Column | None:
    return next((c for c in layout.columns if key(c.heading) in COMPOUND_HEADINGS and all(c.cells)), None)


def _masses_by_row(column: Column, layout: Layout, interpreter: Interpreter) -> Array:
    interpreter.remarks.note(f'Molar masses are those of the compounds in "{column.heading}".')
    found, faults = {}, []
    for name in dict.fromkeys(column.cells):
        try:
            found[name] = masses.molar_mass(name, interpreter.molar_masses)
        except InputError as error:
            faults.append((layout.lines[column.cells.index(name)], error))
    if faults:
        line, fault = faults[0]
        hint = fault.hint
        if found:
            choice = option("where", column.heading, next(iter(found)))
            hint += f"\nOr read one compound, as with {choice}."
        raise InputError(fault.cause, line=line, hint=hint)
    return np.array([[found[name] for name in column.cells]])


def molar_masses(measured: list[Measured], layout: Layout, count: int, interpreter: Interpreter) -> Array:
    """By component and row, in kg/mol. They are looked up only if a column needs them."""
    by_mass = [each.column.heading for each in measured if composition.needs_masses(each.basis)]
    components, column = interpreter.components, _compound_column(layout)
    if not by_mass:
        return np.ones((max(count, 1), len(layout.lines)))
    if column and count < 2 and not interpreter.options.components:
        return _masses_by_row(column, layout, interpreter)
    if len(components) < max(count, 1):
        cause = f'"{by_mass[0]}" is by mass, and needs the molar mass of every component.'
        wanted = " ".join(f"NAME{number}" for number in range(1, count + 1)) if count > 1 else "NAME"
        raise InputError(cause, hint=f"Name them in order: --components {wanted}.")
    each = [masses.molar_mass(name, interpreter.molar_masses) for name in components]
    return np.outer(each, np.ones(len(layout.lines)))
