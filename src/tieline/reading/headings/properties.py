"""The headings of all but compositions: a name, words before and after it, and a unit."""

import re
from dataclasses import replace

from tieline import quantities
from tieline.quantities import CRITICAL, Quantity
from tieline.reading import units
from tieline.reading.headings.meaning import (
    BUBBLE,
    DEW,
    LIQUID,
    PHASE_WORDS,
    POINT_WORDS,
    VAPOUR,
    Heading,
    unwrap,
    which,
)

_PLAIN, _LOOSE = "plain", "loose"
_WORDS = (
    PHASE_WORDS
    | POINT_WORDS
    | {
        _PLAIN: r"sat(?:urated|uration|\.)?|equilibrium|total|tot|absolute|abs|molar|mass|specific",
        _LOOSE: r"eq(?:uil?|\.)?|mix(?:ture)?|average|avg|mean|system|value|data",
    }
)
# What may follow a name, as well as the words.
_MARKS = {
    VAPOUR: r"['′’]{2}|\"|v|g",
    LIQUID: r"['′’]|l",
    BUBBLE: r"bp?",
    DEW: r"dp?",
    CRITICAL: r"c",
    _PLAIN: r"s|90",
    _LOOSE: r"m",
}
# These name another quantity: the melting point, the glass transition.
_OTHER_SYMBOLS = {("T", "m"), ("T", "g"), ("P", "m"), ("P", "g")}

_WORD, _MARK = "|".join(_WORDS.values()), "|".join(_MARKS.values())
_POINT_OR_PHASE = r"(?:[ _-]?(?:point|phase))?"
_BEFORE = re.compile(rf"({_WORD}){_POINT_OR_PHASE}(?:[ _-]+|(?-i:(?=[A-Z])))", re.IGNORECASE)
_AFTER = re.compile(
    rf"[ _^,.-]*(?:[(\[] ?({_WORD}|{_MARK}){_POINT_OR_PHASE} ?(?:[)\]]|(,))"
    rf"|(?:of (?:the )?)?({_WORD}|{_MARK}){_POINT_OR_PHASE}(?![^\W_]))",
    re.IGNORECASE,
)
_AT_THE_END = re.compile(rf"(.*[)\]\w])[ ,_]+\(?({'|'.join(PHASE_WORDS.values())})\)?", re.IGNORECASE)


def _pattern(names: str) -> re.Pattern:
    return re.compile(names.replace("#", r"(?:\d\d?)?"), re.IGNORECASE)


def _spellings() -> list[tuple[Quantity, re.Pattern, bool]]:
    """Each quantity's names, then its symbols, which count only with a unit."""
    found = [(each, _pattern(each.headings), False) for each in quantities.QUANTITIES if each.headings]
    return found + [(each, _pattern(each.letters), True) for each in quantities.QUANTITIES if each.letters]


_SPELLINGS = _spellings()


def _unit(rest: str) -> str:
    return re.sub(r"^in ", "", unwrap(rest))


def _is_unit(quantity: Quantity, rest: str) -> bool:
    if re.match(r"[ _,^]*[A-Za-z] ?[(\[]", rest):
        # "v_m [L/mol]" is not in mL/mol.
        return False
    return bool(units.usual(quantity.dimension.name, _unit(rest)) or units.is_gauge(_unit(rest)))


def _after(quantity: Quantity, name: str, rest: str) -> tuple[list[str], str] | None:
    """The words that follow a name, and then the unit. None if what follows is neither."""
    words = []
    if (end := _AT_THE_END.fullmatch(rest)) and _is_unit(quantity, end[1]):
        rest, words = end[1], [end[2]]
    while rest:
        is_joined = rest[0].isalnum()
        # Tc, Tr and Tf are not in Celsius, Rankine and Fahrenheit.
        if _is_unit(quantity, rest) and not (is_joined and len(name + rest) == 2 and rest not in "KC"):
            if is_joined:
                words.append("value")  # a word that makes the heading loose
            return words, "" if name + rest == "TC" else _unit(rest)
        if not (found := _AFTER.match(rest)):
            # After a slash or in brackets stands a unit; after a space or "_" may stand anything: T_bath.
            return (words, _unit(rest)) if rest.lstrip(" _")[:1] in ("", "/", "(", "[") else None
        words.append(found[1] or found[3])
        if (quantity.name, words[-1].lower()) in _OTHER_SYMBOLS:
            return None
        rest = rest[found.end() :]
        if found[2]:
            rest = "(" + rest.replace("]", ")")
    return words, ""


def _sense(word: str) -> str:
    return which(_WORDS, word) or which(_MARKS, word)


def _qualified(heading: Heading, words: list[str]) -> Heading:
    for word in words:
        sense = _sense(word)
        if sense in PHASE_WORDS and heading.quantity == "rho":
            heading = replace(heading, quantity="rho_liq" if sense == LIQUID else "rho_vap")
        elif sense == VAPOUR and heading.quantity == "P" and word.lower().startswith("vap"):
            continue
        elif sense in PHASE_WORDS:
            heading = replace(heading, phase=sense, is_loose=True)
        elif sense in POINT_WORDS:
            is_loose = sense not in (BUBBLE, DEW) or word.lower() in ("d", "dp", "bp")
            heading = replace(heading, point=sense, is_loose=heading.is_loose or is_loose)
        elif sense == _LOOSE:
            heading = replace(heading, is_loose=True)
    return heading


def _named(text: str, before: list[str]) -> Heading | None:
    matches = [(found, each, short) for each, names, short in _SPELLINGS if (found := names.match(text))]
    # The longest name decides, since "cp_mix" is not cp; and then the later, since cpM is not either.
    for found, quantity, needs_unit in sorted(matches, key=lambda each: (not each[2], each[0].end()))[::-1]:
        name, rest, component = found[0], text[found.end() :], ""
        if quantity.is_of_component:
            component = re.sub(r"\D", "", name)
            if of := re.fullmatch(r"(?: of |_)([^/\[(]+?)(,? ?[/(\[].*|, .*)?", rest):
                component, rest = (component, rest) if _is_unit(quantity, rest) else (of[1], of[2] or "")
        if (after := _after(quantity, name, rest)) is None:
            continue
        words, unit = after
        is_own_unit = _is_unit(quantity, unit)
        is_short = needs_unit or (len(name) < 3 and quantity.name not in ("T", "P", "rho", "cp"))
        is_volume = quantity.name == "rho" and bool(re.match(r"(?i)v|.*volume", name))
        # vl and v_gas are plain enough to be asked for their unit; "V (L)" and V_L are as likely litres.
        is_of_phase = is_volume and bool(re.fullmatch(r"v_?[lgv]|[vV]_(?:liq|vap|gas)", text))
        if not (is_own_unit or is_of_phase) and (needs_unit or (is_short and (unit or name[-1].islower()))):
            continue
        if needs_unit and unit and quantity.name == "rho" and units.is_volume(unit) != is_volume:
            continue
        heading = Heading(
            quantity.name, unit, component, is_loose=needs_unit or is_volume, is_volume=is_volume
        )
        return _qualified(heading, before + words)
    return None


def bare_unit(text: str) -> Heading | None:
    """A heading that is only a unit, where that leaves no doubt of the quantity."""
    unit = unwrap(text)
    if unit.lower() in ("c", "f", "r", "k", "of", "oc") and unit != "K" and unit == text:
        return None
    for name in ("T", "P", "rho"):
        if units.usual(quantities.BY_NAME[name].dimension.name, unit) and not units.is_volume(unit):
            return Heading(name, unit, is_loose=True)
    return None


def parse(text: str) -> Heading | None:
    if known := quantities.find(text):
        unit = "" if known.dimension is quantities.FRACTION else known.unit
        return Heading(known.name, unit, str(known.component or ""))
    before: list[str] = []
    while not (heading := _named(text, before)) and (found := _BEFORE.match(text)):
        before.append(found[1])
        text = text[found.end() :]
    if heading is None and before and which(POINT_WORDS, before[-1]):
        # "Boiling point (K)" and "Dew point / bar" leave the quantity to the unit.
        heading = (alone := bare_unit(text)) and _qualified(alone, before)
    return heading
