"""The headings of compositions: x1, y_CO2, w2 (organic), liq_benzene, Molality of NaCl."""

import re
from dataclasses import replace

from tieline.quantities import CRITICAL
from tieline.reading import units
from tieline.reading.composition import Basis
from tieline.reading.headings.meaning import (
    DEW,
    LIQUID,
    OVERALL,
    PHASE_WORDS,
    POINT_WORDS,
    PRIME,
    TWO_PRIMES,
    VAPOUR,
    Heading,
    unwrap,
    which,
)

ALPHA, BETA = "x_alpha", "x_beta"

_NUMBERED = r"(?:liquid[ _-]?)?phase[ _-]?{0}|liq(?:uid|\.)?[ _-]?{1}(?:[ _-]phase)?|{1}[ _-]phase"
_PHASES = {
    BETA: _NUMBERED.format("(?:ii|2|β|beta|b)", "(?:ii|β|beta)"),
    ALPHA: _NUMBERED.format("(?:i|1|α|alpha|a)", "(?:i|α|alpha)"),
    # These two stand for a liquid's own name. Which of the two liquids it is, the order of the columns says.
    "rich": r"[^\W_][^\s_(),]*[ _-]rich(?:[ _-](?:liquid|phase|layer))*",
    "named": r"(?:org(?:anic|\.)?|aq(?:ueous|\.)?|upper|lower|top|bottom|extract|raffinate)"
    r"(?:[ _-](?:liquid|phase|layer))*|(?:light|heavy|oil|water|solvent)[ _-](?:phase|layer)",
    OVERALL: r"overall|feed|global",
} | {phase: rf"(?:{words})(?:[ _-]?phase)?" for phase, words in PHASE_WORDS.items()}
_PHASE = re.compile(rf"(?<![a-z])(?:in (?:the )?)?({'|'.join(_PHASES.values())})(?![a-z])", re.IGNORECASE)
_POINT = re.compile(
    rf"(?:(?<![a-z])|(?<=^[xywz]))({'|'.join(POINT_WORDS.values())})(?:[ _-]point)?(?![a-z])", re.IGNORECASE
)
# Marks on the symbol itself.
_MARKS = {
    BETA: "ii|β|beta|l2",
    ALPHA: "i|α|ɑ|alpha|l1",
    TWO_PRIMES: "['′’]{2}|\"",
    PRIME: "['′’]",
    LIQUID: "l|liq",
    VAPOUR: "v|g|vap|gas",
    CRITICAL: "c",
}
_MARK = "|".join(_MARKS.values())
_MARK_BEFORE = re.compile(
    rf"([xywz])[ _^]*(?!l\d)({_MARK}|l(?=\d))[ _,]*(\d?\d?)|([xywz])(l)(\d)", re.IGNORECASE
)
_MARK_AFTER = re.compile(rf"([xywz].*?)(?:[ _^,(]+|(?<=\d)|(?=['′’\"αβɑ]))({_MARK})\)?", re.IGNORECASE)

_BASIS = re.compile(
    r"(?<![a-z])(mol(?:e|ar)?|amount|mass|weight|wt)\.?[ _-]*(frac(?:tion|\.)?s?|%|percent|pct)(?![a-z])"
    r"|(?<![a-z])fra[cç]\w+ (mol|mass)\w+",
    re.IGNORECASE,
)
_FILLER = re.compile(r"(?i)(?<![a-z])(?:composition|concentration|content|solubility|data)(?![a-z])")
_OF = re.compile(
    r"(?P<solvent>solvent: ?)?(?P<basis>mole|mass|weight) fraction of (?P<name>.+?)(?: ?\(\))?", re.IGNORECASE
)
_RATIOS: dict[Basis, str] = {
    "molality": r"molality",
    "mass ratio": r"(?:mass|weight)[ _]ratio",
    "mole ratio": r"(?:mol(?:e|ar)|amount)[ _]ratio",
}
_OF_SOLVENT = r"(?:[ _]?(?:of )?\(?(?:solvent|water|h2o|il)\)?)"


def is_phase(text: str) -> bool:
    """Whether a cell names a phase and nothing else, as one above several headings does."""
    text = _FILLER.sub("", _BASIS.sub("", units.plain(text))).strip(" ,/()[]")
    return bool(which(_PHASES, text))


def is_liquid_of_two(text: str) -> bool:
    return (which(_PHASES, text) or which(_MARKS, text)) in (ALPHA, BETA, "rich", "named")


def _ratio(text: str) -> Heading | None:
    """A molality, by its name or its unit; or a ratio to the solvent, by its name or as "g/100 g water"."""
    for start in (mark.end() for mark in re.finditer(r"^|[/(\[_, ]+", text)):
        tail = text[start:]
        written = unwrap(tail.removesuffix(")") if tail.count(")") > tail.count("(") else tail)
        bare = re.sub(rf"(?i){_OF_SOLVENT}$", "", written := written.rstrip("]"))
        if units.usual("molality", bare) or units.usual("ratio", bare):
            name, unit = text[:start].rstrip("/([_, "), bare
            break
    else:
        name, unit, written = text, "", ""
    named = re.fullmatch(rf"(?i)(.*?)[ _]?({'|'.join(_RATIOS.values())})[ _,]*(?:of )?(.*)", name)
    if named:
        basis = next(key for key, words in _RATIOS.items() if re.fullmatch(words, named[2], re.IGNORECASE))
        name = re.sub(r"(?i)^solute(?: to solvent)?$| to (?:the )?solvent$", "", named[1] or named[3])
        unit = unit or ("mol/kg" if basis == "molality" else "")
    elif unit and units.usual("molality", unit):
        basis = "molality"
    elif unit and unit != written:
        basis = "mole ratio" if "mol" in unit else "mass ratio"
    else:
        return None
    component = re.sub(r"^[mbs](?:[ _]|(?=[\d(A-Z])|$)", "", _FILLER.sub("", name).strip())
    return Heading("x", unit, unwrap(component.strip().removeprefix("of ")), basis, is_loose=True)


def _take(pattern: re.Pattern, text: str) -> tuple[str, str]:
    """The first group of the first match, and the text without the match."""
    found = pattern.search(text)
    if not found:
        return "", text
    rest = re.sub(r"(?<=[(\[])[ ,]+|[ ,]+(?=[)\]])", "", f"{text[: found.start()]} {text[found.end() :]}")
    return found[1], " ".join(re.sub(r"\(\)|\[\]|_(?= |$)|(?<= )_|\^(?= )", " ", rest).split()).strip("_,/^ ")


def _take_unit(text: str) -> tuple[str, str]:
    tail = re.search(r"\s*(?:/(.+)|\(([^()]+)\)|\[(.+)\]|[ _]?(%|pct|percent))$", text)
    if tail and tail[2] != "1":
        written = unwrap(next(group for group in tail.groups() if group))
        if units.usual("fraction", written) or tail[1] or tail[3]:
            return "" if written == "-" else written, text[: tail.start()]
    return "", text


def _take_mark(text: str) -> tuple[str, str]:
    if re.fullmatch(r"[xywzXYWZ]_?i", text):
        return "", text[0]
    if before := _MARK_BEFORE.fullmatch(text):
        letter, mark, number = (group for group in before.groups() if group is not None)
        return which(_MARKS, mark), letter + number
    if after := _MARK_AFTER.fullmatch(text):
        return which(_MARKS, after[2]), after[1]
    return "", text


def _symbol(text: str) -> tuple[str, str] | None:
    """The letter and the component."""
    found = re.fullmatch(
        r"([xywzXYWZ])(?:[ _]?(\d\d?)|[ _]*\((.+)\)|[ _,]+(.+)|([A-Z]\S*|[ab]|[a-z]+\d\S*))?", text
    )
    return found and (found[1].lower(), next((group for group in found.groups()[1:] if group), ""))


def _in_words(text: str) -> tuple[str, str]:
    """The letter, if any, and the component, in what is left of "Mole fraction of CO2, x1"."""
    named = re.search(r"(?<!\w)([xywzXYWZ])_?(\d?)(?!\w)", text)
    rest = (named[2] or text.replace(named[0], "")) if named else text
    component = re.sub(r"(?i)^(?:of )?(?:component ?)?", "", unwrap(rest.replace("()", "")))
    return named[1].lower() if named else "", component


def _placed(heading: Heading, phase_words: str, mark: str, letter: str) -> Heading:
    """The heading in its phase."""
    phase = which(_PHASES, phase_words) or mark
    if phase in (ALPHA, BETA):
        return replace(heading, quantity=phase)
    if phase in ("rich", "named"):
        return replace(heading, phase=phase_words.lower()[: 3 if phase == "named" else None])
    if phase in (PRIME, TWO_PRIMES):
        return replace(heading, phase=phase, is_loose=True)
    if phase == VAPOUR or (phase != LIQUID and (letter == "y" or heading.point == DEW)):
        return replace(heading, quantity="y")
    if phase == OVERALL or (letter == "z" and not phase and not heading.point):
        return replace(heading, phase=OVERALL, is_loose=True)
    return heading


def parse(text: str) -> Heading | None:
    phase, text = _take(_PHASE, text)
    if of := _OF.fullmatch(text):
        whole: Basis = "mole" if of["basis"].lower() == "mole" else "mass"
        if of["solvent"]:
            whole = "mole in solvent" if whole == "mole" else "mass in solvent"
        letter, name = _in_words(of["name"]) if _take_unit(of["name"])[0] == "" else ("", "")
        if name and not letter:
            return _placed(Heading("x", "", name, whole, is_named=True), phase, "", "")
    if ratio := _ratio(text):
        return _placed(ratio, phase, "", "")

    point, text = _take(_POINT, text)
    basis = _BASIS.search(text)
    _, text = _take(_BASIS, text)
    is_worded = bool(basis) or bool(phase and _FILLER.search(text))
    text, indices = re.subn(
        r"^([xywzXYWZ]) ?\[(?!-\]|%\]|.*/)([^\]]+)\]", r"\1 \2", _FILLER.sub("", text).strip(" _")
    )
    unit, text = _take_unit(text)
    unit = unit or ("%" if basis and (basis[2] or "f")[0].lower() != "f" else "")
    mark, text = _take_mark(unwrap(text))
    label = ""
    if labelled := re.fullmatch(r"([xywzXYWZ]_?\d) ?\((.+)\)", text):
        text, label = labelled.groups()

    if symbol := _symbol(text):
        letter, component = symbol
    elif is_worded or (phase and text):
        letter, component = _in_words(text)
    else:
        return None
    by_mass = letter == "w" or bool(basis and (basis[1] or basis[3]).lower() in ("mass", "weight", "wt"))
    lettered = {"a": "1", "b": "2"}.get(component.lower())
    heading = Heading(
        "x",
        unit,
        lettered or component.strip(),
        "mass" if by_mass else "mole",
        label=label,
        point=which(POINT_WORDS, point) or (CRITICAL if mark == CRITICAL else ""),
        is_loose=bool(lettered or mark in (LIQUID, VAPOUR) or not (symbol or basis)),
        is_indexed=bool(indices),
    )
    return _placed(heading, phase, mark, letter)
