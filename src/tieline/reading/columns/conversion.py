"""The sections of a table, as text, to the canonical frame."""

from typing import Any

import numpy as np
import pandas as pd

from tieline import quantities
from tieline.errors import InputError
from tieline.quantities import CRITICAL, POINT, SOURCE
from tieline.reading import composition, units
from tieline.reading.advice import option
from tieline.reading.columns import curves, given, marks, selection, unknown, values
from tieline.reading.columns.interpreter import Interpreter, key
from tieline.reading.columns.measured import Measured, find_measured
from tieline.reading.files import restore
from tieline.reading.table import Table, stack
from tieline.reading.tables import guesses, numbers
from tieline.reading.tables.layout import Layout

Section = tuple[Layout, list[Measured]]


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
    basis = "" if each.basis == "mole" else "by mass" if each.basis == "mass" else each.basis
    unit = ", ".join(filter(None, [each.unit_text, basis]))
    factor = f" divided by {each.heading.factor:g}" if each.heading.factor != 1 else ""
    if each.column.heading == each.canonical and each.unit == units.Unit(1.0):
        return each.canonical
    return f'{each.canonical} from "{each.column.heading}"{f" ({unit})" if unit else ""}{factor}'


def _texts(
    layout: Layout, measured: list[Measured], decimal: str, interpreter: Interpreter
) -> tuple[dict[str, Any], list[str]]:
    """`point`, `source` and the columns that are not canonical; and the names of those that are ignored."""
    data: dict[str, Any] = {SOURCE: [layout.source] * len(layout.lines)} if layout.source else {}
    texts, ignored = interpreter.text_columns(layout.columns), []
    for name, column in texts.items():
        data[name] = [restore(cell.lower() if name == POINT else str(cell)) for cell in column.cells]
    used = [*texts.values(), *(each.column for each in measured)]
    others = [column for column in layout.columns if column not in used]
    for column in others:
        name = column.heading
        is_set_aside = interpreter.is_ignored(name)
        while (
            name in data
            or quantities.is_measurement(name.removeprefix("u_"))
            or (is_set_aside and name in (POINT, marks.EXCLUDED))
        ):
            name += " (unused)"
        is_name = key(column.heading) in selection.SYSTEM_HEADINGS
        data[name] = (
            [restore(str(cell)) for cell in column.cells] if is_name else _other(column.cells, decimal)
        )
        if is_set_aside:
            ignored.append(name)
    if others:
        kept = ", ".join(f'"{column.heading}"' for column in others)
        interpreter.remarks.note(f"Kept, but not taken for measurements: {kept}.")
    return data, ignored


def _is_data(section: Section) -> bool:
    """Whether a section among several has measurements, as against the constants of the pure fluids."""
    _, measured = section
    headings = [each.heading for each in measured if not each.heading.uncertainty]
    return len(headings) > 1 and not all(h.point == CRITICAL and not h.is_fraction for h in headings)


def _sections(layouts: list[Layout], interpreter: Interpreter) -> list[Section]:
    remarks, sections = interpreter.remarks, []
    for layout in layouts:
        with remarks.collecting(layout.heading_line):
            sections.append((layout, values.split_cells(find_measured(layout, interpreter))))
    if any(map(_is_data, sections)) and not remarks.faults:
        for layout, _ in (section for section in sections if not _is_data(section)):
            remarks.warn(
                "The rows on LINES hold nothing that can be fitted, and are passed over.", layout.lines
            )
        return list(filter(_is_data, sections))
    if not any(measured for _, measured in sections) and not remarks.faults:
        first = layouts[0]
        guessed = zip(
            first.columns, guesses.headings([column.cells for column in first.columns]), strict=True
        )
        advice = " ".join(option("column", c.heading, guess) for c, guess in guessed if guess != "ignore")
        hint = f"Say what the columns are, as in {advice}. {guesses.CAUTION}" if advice else ""
        raise InputError("no column holds a known quantity.", line=first.heading_line, hint=hint)
    return sections


def _decimal_mark(sections: list[Section], delimiter: str, interpreter: Interpreter) -> str:
    if interpreter.options.decimal:
        return "," if interpreter.options.decimal in (",", "comma") else "."
    cells = (
        pair
        for layout, measured in sections
        for each in measured
        for pair in zip(layout.lines, each.column.cells, strict=True)
    )
    try:
        return numbers.decimal_mark(cells, delimiter)
    except InputError as error:
        interpreter.remarks.faults.append(error)
        return ""


def _note_gaps(frame: pd.DataFrame, interpreter: Interpreter) -> None:
    if "T_K" in frame and (blank := frame["T_K"].isna()).any():
        interpreter.remarks.note("T is blank on LINES.", frame.index[blank])
    for name, other, example in (("P", "T_K", "101.325 kPa"), ("T", "P_MPa", "298.15 K")):
        if quantities.BY_NAME[name].column not in frame and other in frame and "x1" in frame:
            advice = option("given", name, example)
            interpreter.remarks.note(
                f"The file gives no {name}. If it is the same in all rows, give it, as in {advice}."
            )


def to_table(layouts: list[Layout], interpreter: Interpreter, delimiter: str) -> Table:
    """The canonical columns, then the others. What was understood is added to the interpreter's remarks."""
    remarks = interpreter.remarks
    headings = [column.heading for layout in layouts for column in layout.columns]
    interpreter.check_options(headings, layouts[0].heading_line)
    layouts = selection.select(layouts, interpreter)
    given.add(layouts, interpreter)
    for layout in layouts:
        unknown.advise(layout, interpreter)
    sections = _sections(layouts, interpreter)
    if (decimal := _decimal_mark(sections, delimiter, interpreter)) == ",":
        remarks.note("The decimal mark is a comma.")
    names = [each.name for _, measured in sections for each in measured]
    count = composition.count_components(names, len(interpreter.components))

    found = []
    for layout, measured in sections:
        masses = np.empty(0)
        with remarks.collecting(layout.heading_line):
            masses = values.molar_masses(measured, layout, count, interpreter)
        for curve in curves.split(measured, layout, interpreter) if decimal else ():
            found.append(
                (layout, measured, curve, values.as_given(curve.measured, layout, decimal, remarks), masses)
            )
    remarks.raise_faults()

    frames, ignored = [], []
    for layout, measured, curve, arrays, masses in found:
        remarks.note(f"Columns: {'; '.join(map(_summary, curve.measured))}.")
        for phase in "xy":
            if count == 2 and f"{phase}2" in names and f"{phase}1" not in names:
                remarks.note(f"{phase}1 is 1 - {phase}2.")
        texts, set_aside = _texts(layout, measured, decimal, interpreter)
        frame = pd.DataFrame(
            composition.to_moles(arrays, count, masses, layout.lines) | texts, index=layout.lines
        )
        marks.mark(frame, layout, measured, interpreter)
        frame = marks.pair_liquids(frame, layout, interpreter)
        frames.append(frame[frame[curve.needs].notna()] if curve.needs else frame)
        ignored += set_aside
    frame = stack(frames)
    _note_gaps(frame, interpreter)
    return Table(frame.reset_index(drop=True), frame.index.tolist(), ignored=list(dict.fromkeys(ignored)))
