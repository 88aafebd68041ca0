"""A table as LaTeX that stays within the page, with no package but booktabs.

Each remedy is tried in turn: headings on several lines, wrapped text, smaller type, and the columns in
several blocks. A table that is too long goes on in another float.
"""

import textwrap
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from tieline.report.typesetting import words

# In ems. The standard article class has the narrowest text at 11 pt, and the shortest at 12 pt.
_WIDTH, _GAP, _LINES = 32.5, 0.9, 35
_HEADING_LINES = 3
_SIZES = {"": 1.0, r"\small": 0.93, r"\footnotesize": 0.86, r"\scriptsize": 0.8}
_USUAL_SIZES = list(_SIZES)[:-1]  # the last is only to keep a table in one block
_WRAPS = (22.0, 16.0, 13.0, 9.0)  # the widths that a column of text may be cut to
# Computer Modern's, rounded up. Other lower-case letters and digits have half an em.
_EMS = {
    **dict.fromkeys("il.,:;!'|[]′", 0.29),
    **dict.fromkeys("fj I₀₁₂₃₄₅₆₇₈₉⁰¹²³⁴⁵⁶⁷⁸⁹", 0.37),
    **dict.fromkeys("rst()", 0.4),
    **dict.fromkeys("cez", 0.45),
    **dict.fromkeys("bdhknpquvxy", 0.56),
    **dict.fromkeys("mw%&+-=<>#@", 0.84),
    **dict.fromkeys("MW—…", 1.05),
}


class _Column(NamedTuple):
    heading: list[str]  # its lines
    cells: Sequence[str]
    numeric: bool
    width: float
    wrapped: bool


def _ems(text: str) -> float:
    plain = sum(_EMS.get(c, 0.5 if c.isascii() and not c.isupper() else 0.79) for c in text)
    return plain + 3.5 * words.escaped(text).count("{[}U+") + (1.5 if "e-" in text or "e+" in text else 0)


def _stacked(heading: str, width: float) -> list[str]:
    """On as few lines as keep it within the width. A unit is not broken."""
    quantity, slash, unit = heading.rpartition(" / ")
    if _ems(heading) <= width:
        return [heading]
    if not slash:
        quantity = heading
    lines = [quantity]
    for length in range(len(quantity) - 1, 0, -1):
        shorter = textwrap.wrap(quantity, length, break_long_words=False, break_on_hyphens=False)
        if max(map(_ems, lines), default=0) <= width or len(shorter) > _HEADING_LINES:
            break
        lines = shorter
    return [*lines, f"/ {unit}"] if slash else lines


def _column(heading: str, cells: Sequence[str], numeric: bool, stack: bool, wrap: float | None) -> _Column:
    width = max(map(_ems, cells), default=0.0)
    wrapped = wrap is not None and not numeric and width > wrap
    if wrap is not None and wrapped:
        unbroken = [word for cell in cells for word in cell.split() if not words.may_break(word)]
        width = max([wrap, *map(_ems, unbroken)])
    lines = _stacked(heading, max(width, 3.0)) if stack else [heading]
    return _Column(lines, cells, numeric, max([width, *map(_ems, lines)]), wrapped)


def _width(columns: Sequence[_Column]) -> float:
    return sum(column.width for column in columns) + _GAP * (len(columns) - 1)


def _blocks(columns: list[_Column], room: float) -> list[list[_Column]]:
    """Each block repeats the first columns, as far as they are needed to tell the rows apart."""
    count = 1
    while count < len(columns) - 1 and _width(columns[: count + 1]) < 0.6 * room:
        if len(set(zip(*(column.cells for column in columns[:count]), strict=True))) == len(columns[0].cells):
            break
        count += 1
    keys, rest = columns[:count], columns[count:]
    blocks = [list(keys)]
    for column in rest:
        if len(blocks[-1]) > count and _width([*blocks[-1], column]) > room:
            blocks.append(list(keys))
        blocks[-1].append(column)
    return blocks


def _layout(
    headings: Sequence[str], rows: Sequence[Sequence[str]], numeric: Sequence[bool]
) -> tuple[str, list[list[_Column]]]:
    """The size of type, and the blocks of columns."""

    def columns(stack: bool, wrap: float | None) -> list[_Column]:
        return [
            _column(heading, [row[k] for row in rows], numeric[k], stack, wrap)
            for k, heading in enumerate(headings)
        ]

    tries = [(False, None, [""]), *((True, wrap, _USUAL_SIZES) for wrap in (None, *_WRAPS))]
    tries += [(True, wrap, list(_SIZES)[-1:]) for wrap in _WRAPS]
    for stack, wrap, sizes in tries:
        found = columns(stack, wrap)
        for size in sizes:
            if _width(found) * _SIZES[size] <= _WIDTH:
                return size, [found]
    size = _USUAL_SIZES[-1]
    return size, min((_blocks(columns(True, wrap), _WIDTH / _SIZES[size]) for wrap in _WRAPS), key=len)


def _heading(column: _Column) -> str:
    lines = [words.escaped(text) if text.startswith("/ ") else words.line(text) for text in column.heading]
    if len(lines) <= 1:
        return "".join(lines)
    inner = r"\\".join(lines)
    return rf"\begin{{tabular}}[b]{{@{{}}{'r' if column.numeric else 'l'}@{{}}}}{inner}\end{{tabular}}"


def _cell(column: _Column, row: int) -> str:
    text = words.line(column.cells[row])
    if column.wrapped and text:
        return rf"\parbox[t]{{{column.width:.1f}em}}{{\raggedright\hangindent=.6em {text}\strut}}"
    return text


def _tabular(block: list[_Column], rows: range) -> str:
    alignment = "".join("r" if column.numeric else "l" for column in block)
    body = [" & ".join(_cell(column, row) for column in block) + r" \\" for row in rows]
    head = [r"\toprule", " & ".join(map(_heading, block)) + r" \\", r"\midrule"]
    return "\n".join(
        [rf"\begin{{tabular}}{{@{{}}{alignment}@{{}}}}", *head, *body, r"\bottomrule", r"\end{tabular}"]
    )


def _pages(blocks: list[list[_Column]], room: float) -> Iterator[list[str]]:
    """The tabulars of each float. `room` is in lines."""
    page: list[str] = []
    used = 0.0
    for block in blocks:
        head = 2 + max(len(column.heading) for column in block)
        heights = [
            max(1 + int(1.25 * _ems(c.cells[row]) / c.width) if c.wrapped else 1 for c in block)
            for row in range(len(block[0].cells))
        ]
        if page and used + head + sum(heights) > room:
            yield page
            page, used = [], 0.0
        first, used = 0, used + head
        for row, height in enumerate(heights):
            if used + height > room and row > first:
                yield [*page, _tabular(block, range(first, row))]
                page, first, used = [], row, head
            used += height
        page.append(_tabular(block, range(first, len(heights))))
    yield page


def table(
    headings: Sequence[str],
    rows: Sequence[Sequence[str]],
    numeric: Sequence[bool],
    caption: str,
    notes: Sequence[str] = (),
) -> str:
    if not headings:
        return ""
    size, blocks = _layout(headings, rows, numeric)
    around = (_ems(caption) + _ems(" ".join(notes))) / _WIDTH
    pages = list(_pages(blocks, max(_LINES - around, 10) / _SIZES[size]))
    lines = []
    for number, page in enumerate(pages, 1):
        lines += [r"\begin{table}[htbp]", r"\centering"]
        if number == 1:
            lines.append(rf"\caption{{{words.line(caption)}}}")
        else:
            lines.append(r"\tablename~\thetable, continued.\par")
        lines.append(rf"\smallskip{size}\setlength{{\tabcolsep}}{{{_GAP / 2}em}}")
        lines.append("\n\\par\\medskip\n".join(page))
        if notes and number == len(pages):
            text = " ".join(words.formula(note) + "." for note in notes)
            lines.append(rf"\par\smallskip\parbox{{\linewidth}}{{\footnotesize\raggedright {text}}}")
        lines.append(r"\end{table}")
        if number % 10 == 0:
            lines.append(r"\clearpage")  # LaTeX holds only so many floats at once
    return "\n".join([*lines, ""])
