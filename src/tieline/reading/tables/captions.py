"""A temperature or pressure stated in a line of text, such as "T = 313.15 K" above an isotherm."""

import re
from dataclasses import dataclass

from tieline.reading import units
from tieline.reading.headings import grammar

_VALUE = r"-?\d+(?:[.,]\d+)*(?:[eE][-+]?\d+)?"
_UNIT = r"(?:(?:°|deg\.?) ?)?[A-Za-z]+(?: ?Hg)?"
_SYMBOL = r"(?i:temperature|temp\.?|pressure|[tp])(?: ?/ ?°?\w+| ?\([^()]*\)| ?\[[^\]]*\]|_\w+)?"
_TOLERANCE = re.compile(rf"\(?({_VALUE}) ?(?:±|\+/-) ?{_VALUE}\)?")
_LIST = rf"(?P<more>(?: ?{_UNIT})??(?:(?:, and |, | and | to | ?- ?| ){_VALUE}(?: ?{_UNIT})??)+)?\)?"
_STATEMENT = re.compile(
    rf"(?:(?<![\w(])\(?(?P<symbol>{_SYMBOL}) ?[=:] ?|^(?P<key>{_SYMBOL}) "
    r"|(?i:\bat |\bisotherm:? |\bisobar:? )|^|, |(?<= )\()"
    rf"\(?(?P<value>{_VALUE}){_LIST}(?![.,]?\d)(?: ?(?P<unit>{_UNIT}))?"
)

_OF_SOMETHING_ELSE = re.compile(r"(?i)(?:ambient|room|barometric|critical|triple|calibrated)(?: point)?\W*$")


@dataclass(frozen=True)
class Condition:
    line: int
    value: str
    """Empty if the line states several."""
    unit: str


def conditions(text: str, line: int) -> tuple[dict[str, Condition], str]:
    """The conditions that a line states, by quantity, and the rest of the line."""
    text = _TOLERANCE.sub(r"\1", units.plain(text[:1000]).lstrip("#% "))
    found: dict[str, Condition] = {}
    rest = text
    for match in _STATEMENT.finditer(text):
        if _OF_SOMETHING_ELSE.search(text[: match.start()]):
            continue
        unit = match["unit"] or ""
        if symbol := match["symbol"] or match["key"]:
            heading = grammar.parse(symbol)
            if heading is None or heading.is_loose or (match["key"] and match.end() < len(text)):
                continue
            quantity, unit = heading.quantity, heading.unit or unit
        else:
            # A bare "C", "F" or "R" after a number is too often something else.
            is_temperature = units.usual("temperature", unit) and unit.lower() not in ("c", "f", "r", "of")
            quantity = "T" if is_temperature else "P" if units.usual("pressure", unit) else ""
        if quantity:
            several = match["more"] or (quantity in found and found[quantity].value != match["value"])
            found[quantity] = Condition(line, "" if several else match["value"], unit)
            rest = rest.replace(match[0], " ")
    return found, rest.strip(" ,;:.()")
