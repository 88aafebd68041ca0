"""What a column's heading says: the quantity, the unit, and the phase and component of a fraction."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache

from tieline import quantities
from tieline.reading import units

_RHO = quantities.BY_NAME["rho"].headings
_LIQUID, _VAPOUR = r"(?:liquid|liq\.?)", r"(?:vapou?r|vap\.?|gas)"
_NAMES = {
    "rho_liq": rf"(?:sat(?:urated|\.)?[ _])?{_LIQUID}[ _]{_RHO}|{_RHO}[ _^(,]*(?:{_LIQUID}|l)\)?"
    r"|ρ['′](?!['′])",
    "rho_vap": rf"(?:sat(?:urated|\.)?[ _])?{_VAPOUR}[ _]{_RHO}|{_RHO}[ _^(,]*(?:{_VAPOUR}|v)\)?|ρ['′]{{2}}",
} | {each.name: each.headings.replace("#", r"\d?") for each in quantities.QUANTITIES if each.headings}
_QUANTITIES = {
    name: re.compile(rf"(?:{pattern})(?![^\W_])(.*)", re.IGNORECASE) for name, pattern in _NAMES.items()
}
_CALCULATED = re.compile(
    r"(?i:calc)|(?:(?<![A-Za-z])|(?<=^[TPtpxy]))(?i:cal|pred(?:icted)?|model|fit(?:ted)?|eos)"
    r"(?![A-Za-z/·]| mol| g)"
)
_MEASURED = re.compile(
    r"[ _^,]*\(?(?:(?<![a-z])|(?<=^[tpxy]))(?:exp(?:erimental|tl?)?|meas(?:ured)?|obs)(?![a-z])\.?\)?",
    re.IGNORECASE,
)
_UNCERTAINTY = re.compile(
    r"(?:(?:u|σ|sigma|sd|uncertainty)(?P<relative>_?r(?:el)?(?=[ _(]))?(?:_?c(?= ?\())?)"
    r"(?: ?\((?P<inner>(?:[^()]|\([^()]*\))+)\)(?P<after>.*)"
    r"|(?:[_ ](?:of |in )?|(?=[tpxy]\d?\b))(?P<rest>.+))",
    re.IGNORECASE,
)
_FACTOR = re.compile(r"(?:10\^(-?\d\d?)|(1000?))[ ·*×]*(?=[^\W\d])")
_BASIS = re.compile(
    r"(?<![a-z])(mol(?:e|ar)?|mass|weight|wt)\.?[ _-]*(frac(?:tion|\.)?|%|percent|pct)(?![a-z])",
    re.IGNORECASE,
)
_PHASE = re.compile(
    rf"(?<![a-z])(?:in (?:the )?)?(?:({_LIQUID})|{_VAPOUR})(?:[ _-]phase)?(?![a-z])", re.IGNORECASE
)


@dataclass(frozen=True)
class Heading:
    quantity: str
    """Its short name."""
    unit: str = ""
    component: str = ""
    """Of a fraction: a number, something that may be a name, or nothing."""
    by_mass: bool = False
    uncertainty: bool = False
    relative: bool = False
    factor: float = 1.0
    """The column holds the quantity times this."""
    label: str = ""
    """The name beside a component's number, as in "x1 (CO2)"."""

    @property
    def is_fraction(self) -> bool:
        return self.dimension == "fraction"

    @property
    def dimension(self) -> str:
        """The key of the quantity's units."""
        return quantities.BY_NAME[self.quantity].dimension.name


def _unwrap(text: str) -> str:
    text = text.strip(" _,/:")
    wrapped = re.fullmatch(r"\(((?:[^()]|\([^()]*\))*)\)|\[(.*)\]", text)
    return (wrapped[1] or wrapped[2] or "").strip() if wrapped else text


def _fraction(text: str) -> Heading | None:
    basis, phase = _BASIS.search(text), _PHASE.search(text)
    rest = re.sub(r"\(\s*\)|\[\s*\]", " ", _PHASE.sub(" ", _BASIS.sub(" ", text))).strip(" _,/")
    unit = "%" if basis and basis[2][0].lower() != "f" else ""
    by_mass = bool(basis and not basis[1].lower().startswith("mol"))

    if (tail := re.search(r"\s*(?:/(.+)|\(([^()]+)\)|\[(.+)\]|[ _]?(%|pct|percent))$", rest)) and tail[
        2
    ] != "1":
        written = _unwrap(next(group for group in tail.groups() if group))
        if units.usual("fraction", written) or tail[1] or tail[3]:
            rest, unit = rest[: tail.start()], unit if written == "-" else written

    rest, label = _unwrap(rest), ""
    if labelled := re.fullmatch(r"([xywXYW]_?\d) ?\((.+)\)", rest):
        rest, label = labelled.groups()
    symbol = re.fullmatch(r"([xywXYW])(?:[ _]?(\d\d?)|[ _]*\((.+)\)|[ _]+(.+)|([A-Z]\S+|[a-z]+\d\S*))?", rest)
    if symbol:
        letter, component = symbol[1].lower(), next((group for group in symbol.groups()[1:] if group), "")
    elif basis:
        named = re.search(r"(?<!\w)([xywXYW])_?(\d?)(?!\w)", rest)
        letter = named[1].lower() if named else ""
        rest = (named[2] or rest.replace(named[0], "")) if named else rest
        component = re.sub(r"(?i)^(?:of )?(?:component )?", "", _unwrap(re.sub(r"\(\)", "", rest)))
    else:
        return None
    in_vapour = not phase[1] if phase else letter == "y"
    return Heading("y" if in_vapour else "x", unit, component.strip(), by_mass or letter == "w", label=label)


def _quantity(text: str) -> Heading | None:
    if known := quantities.find(text):
        return Heading(
            known.name, "" if quantities.is_fraction(text) else known.unit, str(known.component or "")
        )
    for quantity, pattern in _QUANTITIES.items():
        if match := pattern.fullmatch(text):
            number = re.sub(r"\D", "", text[: match.start(1)])
            component = number if quantities.BY_NAME[quantity].is_of_component else ""
            heading = Heading(quantity, re.sub(r"^in ", "", _unwrap(match[1])), component)
            # After a slash or in brackets stands a unit; after a space or "_" may stand anything: T_bath.
            marked = match[1].lstrip(" _")[:1] in ("", "/", "(", "[")
            if marked or units.usual(heading.dimension, heading.unit) or units.is_gauge(heading.unit):
                return heading
    return _fraction(text)


def is_calculated(text: str) -> bool:
    return bool(_CALCULATED.search(text))


def is_expanded(text: str) -> bool:
    """By the convention of the GUM, U(P) is u(P) times a coverage factor."""
    return bool(re.match(r"U(?:_?[cr])? ?\(", units.plain(text)))


@lru_cache(maxsize=4096)
def parse(text: str) -> Heading | None:
    """The meaning of a heading, or None if it names no measurement."""
    if len(text) > 120 or is_calculated(text):
        return None
    text = units.plain(re.sub(r"[*†‡ᵃᵇᶜᵈ]+(?=$|\s*[/(\[])|[${}\\]", "", text))
    text = _MEASURED.sub(lambda word: ")" * (word[0].count(")") > word[0].count("(")), text).strip(" _")
    if factor := _FACTOR.match(text):
        heading = parse(text[factor.end() :])
        return heading and replace(heading, factor=10.0 ** int(factor[1]) if factor[1] else float(factor[2]))
    if match := _UNCERTAINTY.fullmatch(text):
        heading = _quantity(match["inner"] or match["rest"])
        if heading is None:
            return None
        unit = _unwrap(match["after"] or "") or heading.unit
        relative = bool(match["relative"]) or (unit == "%" and not heading.is_fraction)
        return replace(heading, unit=unit, uncertainty=True, relative=relative)
    return _quantity(text)
