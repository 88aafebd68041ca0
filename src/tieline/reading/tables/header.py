"""A row of headings, put together from the rows above and below it."""

import re
from itertools import zip_longest

from tieline.errors import InputError
from tieline.reading import units
from tieline.reading.headings import fractions, grammar
from tieline.reading.tables import grid, numbers
from tieline.reading.tables.grid import MeaningOf, Row

_QUALIFIER = re.compile(r"(?i)\(?(?:exp|calc?)[a-z]*\.?\)?")


def _with_unit(heading: str, unit: str, line: int, meaning: MeaningOf) -> str:
    known = meaning(heading)
    if known is None or not known.unit:
        return f"{heading} / {unit}"
    if units.usual(known.dimension, known.unit) != units.usual(known.dimension, units.plain(unit)):
        raise InputError(f'the unit "{unit}" contradicts the heading "{heading}".', line=line)
    return heading


def _place_units(row: Row, header: Row, meaning: MeaningOf) -> list[str]:
    """Spaces leave no trace of the columns that have no unit, so each unit finds its quantity."""
    waiting, placed = list(row.cells), []
    for cell in header.cells:
        known = meaning(cell)
        fits = waiting and known and units.usual(known.dimension, units.plain(waiting[0]).lstrip("/"))
        placed.append(waiting.pop(0) if fits else "")
    if waiting:
        raise InputError(f'it is not clear which column has the unit "{waiting[0]}".', line=row.line)
    return placed


def with_units(header: Row, row: Row, delimiter: str, meaning: MeaningOf) -> list[str] | None:
    """The headings joined to a row of units, or of "exp" and "calc". None if the row is neither."""
    cells = row.cells
    if any(numbers.is_number(cell) and cell != "1" for cell in cells):
        return None
    named = (meaning(cell) for cell in cells if cell not in header.cells)
    if any(each and each.quantity in ("T", "P") and each.unit and not each.is_loose for each in named):
        # It is a row of headings itself, in which one happens to look like a unit.
        return None
    is_unit = [
        cell not in ("", "-", "1") and (units.is_usual(units.plain(cell).lstrip("/")) or units.is_gauge(cell))
        for cell in cells
    ]
    if not any(is_unit) and not all(_QUALIFIER.fullmatch(cell) for cell in cells if cell):
        return None
    if delimiter == grid.SPACES and len(cells) != len(header.cells):
        if not all(is_unit):
            return None
        cells = _place_units(row, header, meaning)
    joined: list[str] = []
    spanning = ""
    for above, below in zip_longest(header.cells, cells, fillvalue=""):
        spanning = above or spanning
        is_heading = meaning(below) and not (above and grammar.is_bare_unit(below))
        if _QUALIFIER.fullmatch(below):
            joined.append(f"{spanning} {below}")
        elif is_heading and not (meaning(above) and units.is_usual(below)):
            joined.append(below)
        elif numbers.is_blank(below.strip("()[]")):
            joined.append(above or below)
        elif above and (meaning(above) or meaning(f"{above} / {below}")):
            joined.append(_with_unit(above, below.lstrip("/"), row.line, meaning))
        else:
            joined.append(above or below)
    return joined


def under(upper: list[str], lower: list[str], meaning: MeaningOf) -> list[str]:
    """Two rows of headings as one. A phase or a quantity in the upper row spans the blanks to its right."""
    has_phases = sum(map(fractions.is_phase, filter(None, upper))) > 1
    joined, spanning = [], ""
    for above, below in zip_longest(upper, lower, fillvalue=""):
        spanning = above or spanning
        both = f"{below} ({spanning})" if fractions.is_phase(spanning) else f"{spanning} {below}"
        if not below:
            joined.append(above if meaning(above) else "")
        elif not spanning or not (together := meaning(both)):
            joined.append(below)
        elif not meaning(below):
            has_unit = not together.unit or units.usual(together.dimension, together.unit)
            joined.append(both if has_unit else below)
        else:
            is_of_phase = together.is_fraction or together.dimension == "density"
            joined.append(both if has_phases and is_of_phase and fractions.is_phase(spanning) else below)
    gained, had = (sum(1 for cell in cells if meaning(cell)) for cells in (joined, upper))
    return joined if gained >= had and sum(map(bool, lower)) > 1 else lower
