"""A heading's text to its meaning."""

import html
import re
from dataclasses import replace
from functools import lru_cache

from tieline.reading import units
from tieline.reading.headings import fractions, properties
from tieline.reading.headings.meaning import Heading, unwrap

_CALCULATED = re.compile(
    r"(?i:calc(?!i))|(?:(?<![A-Za-z])|(?<=^[TPtpxy]))"
    r"(?i:(?<!/)cal|pred(?:icted)?|model|fit(?:ted)?|eos)(?![A-Za-z/·]| mol| g)"
)
_MEASURED = re.compile(
    r"[ _^,]*\(?(?:(?<![a-z])|(?<=^[tpxy]))(?:exp(?:erimental|tl?)?|meas(?:ured)?|obs)(?![a-z])\.?\)?"
    r"|^out_",  # an output of Clapeyron.jl's estimator
    re.IGNORECASE,
)
_UNCERTAINTY = re.compile(
    r"(?:(?:u|σ|sigma|sd|uncertainty)(?P<relative>_?r(?:el)?(?=[ _(]))?(?:_?c(?= ?\())?)"
    r"(?: ?\((?P<inner>(?:[^()]|\([^()]*\))+)\)(?P<after>.*)"
    r"|(?:[_ ](?:of |in )?|(?=[tpxy]\d?\b))(?P<rest>.+))",
    re.IGNORECASE,
)
_FACTOR_BEFORE = re.compile(r"(?:10\^(-?\d\d?)|(1000?))[ ·*×]*(?=[^\W\d])")
_FACTOR_AFTER = re.compile(r"(?<=[^\s/(\[]) ?(?:[·*×]| x) ?(?:10\^(-?\d\d?)|(1000?))(?= ?(?:$|[/(\[]))")
# ILThermo's clients write the phase so. It tells compositions apart, and says nothing of a density.
_ARROW = re.compile(r" ?=> ?(\w[\w ]*)$")


def _tidy(text: str) -> str:
    """Without markup, footnote marks and the word "experimental"."""
    text = html.unescape(re.sub(r"(?i)</?su[bp]>|\\(?:math[a-z]+|text|rm)", "", text))
    text = units.plain(re.sub(r"[*†‡ᵃᵇᶜᵈ]+(?=$|\s*[/(\[])|[${}\\]", "", text)).replace("∆", "Δ")
    return _MEASURED.sub(lambda word: ")" if word[0].count(")") > word[0].count("(") else "", text).strip(
        " _"
    )


def _quantity(text: str) -> Heading | None:
    return properties.parse(_ARROW.sub("", text)) or fractions.parse(_ARROW.sub(r" (\1)", text))


def _uncertainty(text: str) -> Heading | None:
    match = _UNCERTAINTY.fullmatch(text)
    heading = match and _quantity(match["inner"] or match["rest"])
    if not match or not heading:
        return None
    unit = unwrap(match["after"] or "") or heading.unit
    relative = bool(match["relative"]) or (unit == "%" and not heading.is_fraction)
    return replace(heading, unit=unit, uncertainty=True, relative=relative)


def is_calculated(text: str) -> bool:
    return bool(_CALCULATED.search(text))


def is_expanded(text: str) -> bool:
    """By the convention of the GUM, U(P) is u(P) times a coverage factor."""
    return bool(re.match(r"U(?:_?[cr])? ?\(", units.plain(text)))


def is_bare_unit(text: str) -> bool:
    return properties.bare_unit(units.plain(text)) is not None


def _meaning(text: str) -> Heading | None:
    if factor := _FACTOR_BEFORE.match(text) or _FACTOR_AFTER.search(text):
        heading = _meaning(text[: factor.start()] + text[factor.end() :])
        return heading and replace(heading, factor=10.0 ** int(factor[1]) if factor[1] else float(factor[2]))
    return _uncertainty(text) or properties.bare_unit(text) or _quantity(text)


@lru_cache(maxsize=4096)
def parse(text: str) -> Heading | None:
    """The meaning of a heading, or None if it names no measurement."""
    if len(text) > 200 or not re.search(r"[^\W\d]", text) or is_calculated(text):
        return None
    heading = _meaning(_tidy(text))
    is_marked = bool(_MEASURED.search(text.removeprefix("out_")))
    return heading and replace(heading, is_marked_measured=is_marked)
