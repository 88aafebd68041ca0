"""The rows that `--where` keeps, and the refusal of tables that mix systems."""

from collections.abc import Mapping, Sequence

from tieline.errors import InputError, suggest
from tieline.reading.tables import headings, numbers
from tieline.reading.tables.columns import Interpreter, key
from tieline.reading.tables.layout import BLOCK, Column, Layout, keep_rows

COMPOUND_HEADINGS = ("compound", "component", "fluid", "substance")
# Their cells are names even if they look like numbers: system 1.10 is not system 1.1.
SYSTEM_HEADINGS = (*COMPOUND_HEADINGS, "system", "mixture")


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


def _column(layout: Layout, name: str, interpreter: Interpreter) -> Column:
    columns = [*layout.columns, Column(BLOCK, [text for _, text in layout.blocks])]
    for column in columns:
        if key(column.heading) == key(name):
            return column
    # "T" finds "t/°C"; "T_K" must not, since values are compared as the file writes them.
    wanted = headings.parse(name)
    for column in columns:
        meaning = interpreter.meaning(column.heading)
        if wanted and meaning and not meaning.uncertainty and wanted.unit in ("", meaning.unit):  # noqa: SIM102
            if (wanted.quantity, wanted.component) == (meaning.quantity, meaning.component):
                return column
    hint = suggest(name, (column.heading for column in layout.columns))
    raise InputError(f'--where names "{name}", which is not a heading.', line=layout.heading_line, hint=hint)


def select(layout: Layout, interpreter: Interpreter) -> None:
    options, total = interpreter.options, len(layout.lines)
    for name, wanted in options.where.items():
        column = _column(layout, name, interpreter)
        keep_rows(layout, matching(column.heading, column.cells, wanted))
    if options.where:
        layout.notes.append(describe(options.where, len(layout.lines), total))

    for line, text in layout.blocks:
        if text != layout.blocks[0][1]:
            raise InputError(
                f'the text "{text[:60]}" stands between rows of data, which may be of different systems.',
                line=line,
                hint=f'Read one block with --where "{BLOCK}={text[:200]}"; '
                'or, if it is a remark, begin it with "#".',
            )
    for column in layout.columns:
        if key(column.heading) in SYSTEM_HEADINGS and not interpreter.assignment(column.heading):
            systems = list({key(cell): cell for cell in dict.fromkeys(column.cells) if cell}.values())
            if len(systems) > 1:
                cause = f'the column "{column.heading}" has {len(systems)} different values.'
                hint = f'Choose one, as in --where "{column.heading}={systems[0]}".'
                if options.components:
                    hint += f' If they are one system, give --column "{column.heading}=ignore".'
                    raise InputError(cause, line=layout.heading_line, hint=hint)
                layout.notes.append(f"{cause[0].upper()}{cause[1:]} {hint}")
