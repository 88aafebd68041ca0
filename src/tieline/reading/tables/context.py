"""What the lines of text above a row say of it: conditions, a section's title, a citation, a system."""

import re
from dataclasses import dataclass, field, replace

from tieline.quantities import AZEOTROPE, CLOUD, CRITICAL, THREE_PHASE
from tieline.reading import units
from tieline.reading.headings.meaning import BUBBLE, DEW, which
from tieline.reading.tables import captions
from tieline.reading.tables.captions import Condition
from tieline.substances import names

TWO_LIQUIDS = "liquid-liquid"

_KIND = (
    r"iso(?:therm|bar|pleth)(?:al|ic|s)?|equilibri(?:um|a)|v?[vl]le|llv|critical|azeotrop\w+|three phase"
    r"|cloud|bubble|dew|boiling|enthalp(?:y|ies)|heats?|capacit(?:y|ies)|volumes?|densit(?:y|ies)|sound|pressures?"
    r"|solubilit(?:y|ies)|saturat\w+|dilution|henry'?s?|virial|p ?t? ?x ?y?|t ?x ?y?"
)
_FILLER = (
    r"table s?\d+\w?|experimental|measured|measurements?|data|results|values|binary|mixtures?|systems?|phase"
    r"|vapou?r|liquid|gas|points?|lines?|locus|loci|curves?|mixing|excess|molar|speeds?|temperatures?|second"
    r"|activity|coefficients?|infinite|constants?|properties|tie|of|for|and|the|at|in"
)
_VOCABULARY = re.compile(rf"(?<![\w])(?:({_KIND})|{_FILLER})(?![\w])")
_OF_WHAT = r"(?: (?:points?|lines?|locus|loci|curves?|data|equilibri(?:um|a)|pressures?|temperatures?))"
# Titles that leave no doubt of what every row below them is.
_POINTS = {
    CRITICAL: rf"critical{_OF_WHAT}+",
    AZEOTROPE: rf"azeotropes?|azeotrop(?:e|ic){_OF_WHAT}+",
    THREE_PHASE: rf"(?:three phase|vlle|llv|vapou?r liquid liquid|liquid liquid vapou?r){_OF_WHAT}*",
    CLOUD: rf"(?:cloud|binodal){_OF_WHAT}+",
    TWO_LIQUIDS: rf"(?:lle|liquid liquid){_OF_WHAT}*",
    BUBBLE: rf"bubble{_OF_WHAT}+",
    DEW: rf"dew{_OF_WHAT}+",
}
_TITLE = re.compile(
    r"(?:table s?\d+\w? )?(?:(?:experimental|measured|binary|mixture) )*(.*?)(?: (?:of|for) .*)?"
)

_LABEL = re.compile(
    r"(?i)^(?:(?:source|ref(?:erence)?|citation|data from|taken from|from)s?\b\.?:?|\[\d+\]) *"
)
_DOI = re.compile(r"(?i)(?:doi:? ?|https?://(?:dx\.)?doi\.org/)?10\.\d{4,9}/\S+")
_YEAR = re.compile(r"(?<![\d.])(?:18|19|20)\d\d(?!\d|\.\d| ?(?:[kM]?Pa|K|bar)\b)")
_SURNAME = r"(?:(?:van|von|der?|da|di|el) )*[^\W\d_a-z][^\W\d_]+(?:[-'’ ][^\W\d_]+){0,2}?"
_INITIALS = r"(?:[^\W\d_a-z]\.[ -]?)+"
_AUTHORS = re.compile(
    rf"{_SURNAME}(?:,? {_INITIALS}|,? et\.? al| (?:and|&) {_SURNAME},? \(?\d{{4}}|,? \(?\d{{4}}\)?\.?$)"
    rf"|{_INITIALS}{_SURNAME}"
)
_TWO_AUTHORS = re.compile(rf"{_SURNAME}, [A-Z][\w. -]{{0,20}}?(?: -|;) {_SURNAME}, [A-Z]")


def citation(text: str) -> str:
    """The citation that a line is, or "". A line that begins with a system's name is none."""
    cited = _LABEL.sub("", text := text.lstrip("#%/ "))
    is_labelled = cited != text and (":" in text[:12] or _YEAR.search(cited))
    if is_labelled or _DOI.fullmatch(cited):
        return cited
    opening = re.split(r"[,;(]| \d{4}| and | & ", cited)[0].strip()
    if not _YEAR.search(cited) or re.search(r"[+\d]", opening):
        return ""
    is_full = len(cited) > 60 and "," in cited and re.search(r"\d ?[-–] ?\d|10\.\d{4}|\(\d{4}\)", cited)
    if not (is_full or _AUTHORS.match(cited)):
        return ""
    # "Ethanol, J. Chem. ..." begins as "Li, N. - Ma, P. ..." does, and Li is an element too.
    return cited if _TWO_AUTHORS.match(cited) or not names.may_be_compound(opening) else ""


def _words(text: str) -> str:
    return " ".join(re.sub(r"[^\w+']|_", " ", units.plain(text[:1000]).lower()).split())


def is_title(text: str) -> bool:
    """Whether a line names a kind of data."""
    return any(found[1] for found in _VOCABULARY.finditer(_words(text)))


def _point(text: str) -> str:
    found = _TITLE.fullmatch(words := _words(text))
    return which(_POINTS, found[1]) if found and " and " not in words else ""


@dataclass(frozen=True)
class Line:
    number: int = 0
    text: str = ""


@dataclass(frozen=True)
class Above:
    """What applies to a row."""

    stated: dict[str, Condition] = field(default_factory=dict)
    title: Line = Line()
    point: str = ""
    """The kind of point that the title names."""
    cited: Line = Line()
    last: Line = Line()
    """The nearest line of text, which `--where block=...` may name."""
    system: Line = Line()
    """The nearest line that may name another system."""
    system_words: str = ""


class Context:
    """Follows the text of a file. A title or a citation ends whatever was said under the one before it."""

    def __init__(self) -> None:
        self.above = Above()
        self.last_row = 0

    def forget_after(self, start: int) -> None:
        """Drop what was said from that line down to the last row of data."""
        above = self.above

        def is_over(number: int) -> bool:
            return start <= number < self.last_row

        above = replace(
            above, stated={key: each for key, each in above.stated.items() if not is_over(each.line)}
        )
        if is_over(above.title.number):
            above = replace(above, title=Line(), point="")
        self.above = replace(above, cited=Line()) if is_over(above.cited.number) else above

    def new_table(self) -> None:
        """Other headings begin. Only the citation may still hold."""
        cited = self.above.cited
        self.forget_after(0)
        self.above = replace(self.above, cited=cited)

    def take_citation(self, line: Line, stated: dict[str, Condition], is_comment: bool) -> None:
        if self.above.cited.number and not is_comment:
            self.forget_after(self.above.cited.number)
        # A paper's title may give the range of its data, which is not a condition.
        own = {key: each for key, each in stated.items() if each.value}
        is_explicit = "=" in line.text or len(line.text) < 60
        merged = self.above.stated | own if is_explicit else own | self.above.stated
        self.above = replace(self.above, stated=merged, cited=line)

    def take_title(self, line: Line, rest: str) -> None:
        if self.above.title.number:
            self.forget_after(self.above.title.number)
        self.above = replace(self.above, title=line, point=_point(rest))

    def take(self, number: int, text: str, is_comment: bool, has_values: bool) -> bool:
        """Returns whether the line was understood. One that `has_values` is a row of some other table."""
        stated, rest = captions.conditions(text, number)
        line = Line(number, text)
        # One comment among the rows is a remark, whatever it cites.
        is_remark = is_comment and self.last_row and not self.above.cited.number
        if not is_remark and (cited := citation(text)):
            self.take_citation(Line(number, cited), stated, is_comment)
            self.above = self.above if is_comment else replace(self.above, last=line)
            return False
        is_section = is_title(rest) and not has_values and (not is_comment or bool(_point(rest)))
        if is_section:
            self.take_title(line, rest)
        elif (has_values and not stated) or (self.above.title.number < self.last_row and (stated or rest)):
            self.above = replace(self.above, point="")
        self.above = replace(self.above, stated=self.above.stated | stated)
        if not is_comment and re.search(r"[^\W_]", rest) and (not stated or "+" in rest):
            line = Line(number, rest if stated else text)
            words = " ".join(_VOCABULARY.sub("", _words(rest)).split()) if is_section else _words(rest)
            self.above = replace(self.above, last=line)
            if words:
                self.above = replace(self.above, system=line, system_words=words)
        return bool(stated)
