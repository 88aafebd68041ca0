"""The rows that `--where` keeps, and the refusal of tables that mix systems."""

import re
from collections.abc import Mapping, Sequence

from tieline.errors import InputError, suggest
from tieline.reading.advice import NotForThisFile, option
from tieline.reading.columns.interpreter import BLOCK, IGNORE, Interpreter, key
from tieline.reading.headings import grammar
from tieline.reading.tables import numbers
from tieline.reading.tables.layout import Column, Layout

COMPOUND_HEADINGS = ("compound", "component", "fluid", "substance")
# Their cells are names even if they look like numbers: system 1.10 is not system 1.1.
SYSTEM_HEADINGS = (*COMPOUND_HEADINGS, "system", "mixture", "solute", "solvent")
SECTION = "section"

_NUMBERED = re.compile(
    r"(?:compound|component|comp|fluid|species|substance|name)_?(?:name)?[_\[]?(\d)\]?(?:_?name)?"
)


def _comparable(cell: str) -> str | float:
    text = cell.strip().replace(",", ".")
    return float(text) if numbers.SIMPLE.fullmatch(text) else key(cell)


def matching(heading: str, cells: Sequence[str], wanted: str | float) -> list[bool]:
    """Which cells have the wanted value. At least one must."""
    is_name = key(heading) in SYSTEM_HEADINGS and key(str(wanted)) in map(key, set(cells))
    comparable = key if is_name else _comparable
    target = comparable(str(wanted))
    verdicts = {cell: comparable(cell) == target for cell in dict.fromkeys(cells)}
    if not any(verdicts.values()):
        hint = suggest(str(wanted), filter(None, verdicts))
        hint = hint if len(hint) < 300 else hint[:300].rpartition(",")[0] + " ..."
        raise InputError(f'no row has "{wanted}" in the column "{heading}".', hint=hint)
    return [verdicts[cell] for cell in cells]


def describe(where: Mapping[str, str | float], kept: int, total: int) -> str:
    return f"Kept the {kept} of {total} rows with {' and '.join(f'{k} = {v}' for k, v in where.items())}."


def _cells(layout: Layout, name: str, wanted: str | float, interpreter: Interpreter) -> list[str] | None:
    """Those of the column that `--where` names, if the section has it."""
    for column in layout.columns:
        if key(column.heading) == key(name):
            return column.cells
    if key(name) == BLOCK:
        target = key(str(wanted))
        return [
            each.last.text if key(each.last.text) == target else each.system.text for each in layout.above
        ]
    if key(name) == SECTION:
        return [each.title.text for each in layout.above]
    if key(name) == "source" and layout.source:
        return [layout.source] * len(layout.lines)
    # "T" finds "t/°C"; "T_K" must not, since values are compared as the file writes them.
    asked = grammar.parse(name)
    if asked is None:
        return None
    for column in layout.columns:
        meaning = interpreter.meaning(column.heading)
        if meaning is None or meaning.uncertainty:
            continue
        is_alike = (asked.quantity, asked.component) == (meaning.quantity, meaning.component)
        if is_alike and asked.unit in ("", meaning.unit):
            return column.cells
    return None


def _keep(layouts: list[Layout], name: str, wanted: str | float, interpreter: Interpreter) -> list[Layout]:
    having = [(each, cells) for each in layouts if (cells := _cells(each, name, wanted, interpreter))]
    if not having:
        hint = suggest(name, (column.heading for layout in layouts for column in layout.columns))
        cause = f'--where names "{name}", which is not a heading.'
        raise NotForThisFile(cause, line=layouts[0].heading_line, hint=hint).of("where", name)
    verdicts = iter(matching(name, [cell for _, cells in having for cell in cells], wanted))
    for layout, cells in having:
        layout.keep_rows([next(verdicts) for _ in cells])
    return [layout for layout, _ in having if layout.lines]


def _check_blocks(layouts: list[Layout]) -> None:
    first = layouts[0].above[0]
    for above in (above for layout in layouts for above in layout.above):
        if above.system_words != first.system_words:
            line = above.system if above.system.text else first.system
            raise InputError(
                f'the text "{line.text[:60]}" stands between rows of data, maybe of different systems.',
                line=line.number,
                hint=f"Read one block with {option('where', BLOCK, line.text)}; "
                f"or, if they are one system, all with {option('column', BLOCK, IGNORE)}.",
            )


def _numbered_names(layout: Layout, interpreter: Interpreter) -> list[Column]:
    """The columns that name component 1, component 2 and so on."""
    found = [
        (int(number[1]), column)
        for column in layout.columns
        if (number := _NUMBERED.fullmatch(key(column.heading)))
        and not interpreter.assignment(column.heading)
        and not any(map(numbers.is_number, column.cells[:1]))
    ]
    is_whole = len(found) > 1 and len({number for number, _ in found}) == len(found)
    return [c for _, c in sorted(found, key=lambda pair: pair[0]) if any(c.cells)] if is_whole else []


def _several(columns: list[Column], layout: Layout, interpreter: Interpreter) -> bool:
    """Whether these columns name more than one system, which is a fault if the user means one."""
    rows = dict.fromkeys(zip(*(column.cells for column in columns), strict=True))
    systems = list({tuple(map(key, row)): row for row in rows if any(row)}.values())
    if len(systems) < 2:
        return False
    wanted = next((row for row in systems[:200] if all(map(interpreter.number_of, row))), systems[0])
    headings = [column.heading for column in columns]
    which = " and ".join(f'"{heading}"' for heading in headings)
    subject = f"the columns {which} have" if len(columns) > 1 else f"the column {which} has"
    cause = f"{subject} {len(systems)} different values."
    choice = " ".join(option("where", *pair) for pair in zip(headings, wanted, strict=True) if pair[1])
    hint = f"Choose one, as in {choice}."
    if not interpreter.options.components:
        interpreter.remarks.note(f"{cause[0].upper()}{cause[1:]} {hint}")
    else:
        hint += (
            f" If they are one system, give {' '.join(option('column', each, IGNORE) for each in headings)}."
        )
        interpreter.remarks.faults.append(InputError(cause, line=layout.heading_line, hint=hint))
    return True


def _take_order(names: list[str], interpreter: Interpreter) -> None:
    """The file names its components, and x1 is of its first."""
    if not interpreter.components:
        interpreter.components = names
        return
    ours = [interpreter.number_of(name) for name in names]
    if len(names) == len(interpreter.components) == 2 and ours.count(None) == 1:
        # Of a binary, the name that is not recognised must be the other component.
        other = 2 if 1 in ours else 1
        ours = [number or other for number in ours]
    if None not in ours and ours != sorted(set(filter(None, ours))):
        interpreter.renumbered = {theirs: number for theirs, number in enumerate(ours, 1) if number}
        interpreter.remarks.note(
            f"The file's order is {', '.join(names)}. Compositions are put in that of the components."
        )


def select(layouts: list[Layout], interpreter: Interpreter) -> list[Layout]:
    """The sections with the rows that the user wants."""
    options, remarks = interpreter.options, interpreter.remarks
    total = sum(len(layout.lines) for layout in layouts)
    for name, wanted in options.where.items():
        layouts = _keep(layouts, name, wanted, interpreter)
    if options.where:
        remarks.note(describe(options.where, sum(len(layout.lines) for layout in layouts), total))
    if not interpreter.is_ignored(BLOCK):
        with remarks.collecting():
            _check_blocks(layouts)

    # Sections are judged together, since each may be of one system.
    joined: dict[str, Column] = {}
    for column in (column for layout in layouts for column in layout.columns):
        if key(column.heading) in SYSTEM_HEADINGS and not interpreter.assignment(column.heading):
            joined.setdefault(key(column.heading), Column(column.heading, [])).cells += column.cells
    is_mixed = [_several([column], layouts[0], interpreter) for column in joined.values()]
    if any(is_mixed):
        return layouts
    for layout in layouts:
        named = _numbered_names(layout, interpreter)
        if named and not _several(named, layout, interpreter):
            _take_order([max(column.cells, key=len) for column in named], interpreter)
    return layouts
