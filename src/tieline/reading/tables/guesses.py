"""What the size of a column's numbers suggests. A guess is only ever shown in advice, never acted on."""

import re
from collections.abc import Collection, Iterable

from tieline import quantities
from tieline.reading import units
from tieline.reading.headings import grammar
from tieline.reading.tables import numbers

CAUTION = "That is only a guess from the size of the numbers: correct it first."

# For each dimension, the unit of a column whose largest value is above a limit.
_BY_SIZE = {
    "temperature": [(170, "K"), (-1e99, "degC")],
    "pressure": [(5000, "Pa"), (400, "kPa"), (-1e99, "bar")],
    "density": [(3000, "mol/m3"), (60, "kg/m3"), (3, "mol/L"), (-1e99, "g/cm3")],
    "volume": [(5, "cm3/mol"), (-1e99, "m3/mol")],
    "energy": [(150, "J/mol"), (-1e99, "kJ/mol")],
}
_ATMOSPHERE = [(100.5, 102, "kPa"), (750, 761, "mmHg")]


def values(cells: Iterable[str]) -> list[float]:
    parsed = (numbers.parse(cell, ".") or numbers.parse(cell, ",") for cell in cells)
    return [number.value for number in parsed if number]


def unit(dimension: str, cells: Iterable[str], otherwise: str) -> str:
    largest = max(map(abs, values(cells)), default=0)
    for low, high, name in _ATMOSPHERE:
        if dimension == "pressure" and low < largest < high:
            return name
    return next((name for limit, name in _BY_SIZE.get(dimension, []) if largest > limit), otherwise)


def _by_unit(heading: str, taken: Collection[str]) -> str:
    for mark in re.finditer(r"[/(\[_, ]", heading := units.plain(heading)):
        written = heading[mark.end() :].strip("()[] ")
        if "x" not in taken and units.usual("molality", written):
            return f"m1/({written})"
        for each in quantities.QUANTITIES:
            is_free = each.name not in taken and not each.is_of_component
            is_free = is_free and not (each.name == "h_vap" and "x" in taken)
            if is_free and units.usual(each.dimension.name, written):
                return each.name
    return ""


def quantity(heading: str, cells: list[str], taken: Collection[str]) -> str:
    """What `--column` might say of a column, given the short names of the quantities that the table has."""
    if not (found := values(cells[:1000])):
        return "ignore"
    if by_unit := _by_unit(heading, taken):
        return by_unit
    if min(found) >= 0 and max(found) <= 1 and not {"x", "y"} <= set(taken):
        if (named := grammar.parse(heading)) and named.quantity in ("x", "y"):
            return f"{named.quantity}{2 if named.quantity in taken else 1}"
        if re.search(r"(?i)mass|weight|wt", heading):
            return "w1 vapour" if "x" in taken else "w1"
        return "y1" if "x" in taken else "x1"
    if min(found) < -273:
        return "h_mix/(J/mol)" if "h_mix" not in taken else "ignore"
    is_like_T = min(found) > 0 and max(found) < min(1000, 3 * min(found))
    for name in ("T", "P", "rho") if is_like_T else ("P", "rho"):
        if name not in taken and min(found) > 0:
            guessed = quantities.BY_NAME[name]
            return f"{name}/{unit(guessed.dimension.name, cells[:1000], guessed.unit)}"
    return "ignore"


def short_name(guess: str) -> str:
    return heading.quantity if (heading := grammar.parse(guess)) else guess


def headings(columns: list[list[str]]) -> list[str]:
    guessed: list[str] = []
    for cells in columns:
        guessed.append(quantity("", cells, list(map(short_name, guessed))))
    return guessed
