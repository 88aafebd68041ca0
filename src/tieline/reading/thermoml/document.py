"""A ThermoML file as plain records, by the IUPAC schema."""

import re
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element

from tieline.errors import InputError
from tieline.reading import markup
from tieline.reading.decoding import decode, unicode_encoding
from tieline.reading.files import AnyPath


@dataclass(frozen=True)
class Citation:
    authors: list[str]
    title: str
    journal: str
    volume: str
    year: str
    pages: str
    doi: str

    def __str__(self) -> str:
        authors = "; ".join(re.sub(r"\s*\[.*?\]", "", author) for author in self.authors)
        place = " ".join(
            filter(None, [self.journal, self.volume, self.year and f"({self.year})", self.pages])
        )
        parts = [authors, self.title, place, self.doi and f"doi:{self.doi}"]
        return ". ".join(part.rstrip(".") for part in parts if part)


@dataclass(frozen=True)
class Compound:
    names: list[str]
    """The common names, then the systematic ones. There is at least one."""
    formula: str
    cas: str
    inchi_key: str

    @property
    def name(self) -> str:
        return self.names[0]


@dataclass(frozen=True, eq=False)
class Term:
    """A property, variable or constraint. Compounds are their places in `Document.compounds`."""

    name: str
    phase: str
    compound: int | None
    presentation: str = ""
    standard_state: str = ""
    prediction: str = ""
    """The method, if the values are not measured."""
    is_evaluated: bool = False


@dataclass(frozen=True)
class Value:
    number: float
    uncertainty: float | None
    """The standard one."""


@dataclass
class Row:
    line: int
    values: dict[Term, Value]
    """The constraints too."""
    limits: list[Term]
    """The properties of which only a bound is given."""


@dataclass
class DataSet:
    compounds: list[int]
    phases: set[str]
    state: list[Term] = field(default_factory=list)
    properties: list[Term] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)


@dataclass
class Document:
    citation: Citation
    compounds: list[Compound]
    data_sets: list[DataSet]
    has_reactions: bool


def _text(element: Element | None, path: str) -> str:
    return "" if element is None else " ".join(element.findtext(path, "").split())


def _texts(element: Element, *paths: str) -> list[str]:
    return [text for path in paths for each in element.findall(path) if (text := _text(each, "."))]


def _identifiers(element: Element) -> list[tuple[str, str]]:
    """What a compound is referred to by, the surest first."""
    paths = ("nCompIndex", "RegNum/nOrgNum", "RegNum/nCASRNum")
    return [(path, text.lstrip("0")) for path in paths if (text := _text(element, path))]


def _compound(element: Element, number: int) -> Compound:
    digits = _text(element, "RegNum/nCASRNum").replace("-", "").lstrip("0")
    cas = f"{digits[:-3]}-{digits[-3:-1]}-{digits[-1]}" if len(digits) > 4 else ""
    formula = _text(element, "sFormulaMolec")
    names = _texts(element, "sCommonName", "sIUPACName", "sCASName") or [
        cas or formula or f"compound {number}"
    ]
    return Compound(names, formula, cas, _text(element, "sStandardInChIKey"))


def _citation(element: Element) -> Citation:
    title, journal, volume, year, pages, doi = (
        _text(element, tag) for tag in ("sTitle", "sPubName", "sVol", "yrPubYr", "sPage", "sDOI")
    )
    return Citation(_texts(element, "sAuthor"), title, journal, volume, year, pages, doi)


class _DataSetReader:
    def __init__(self, compounds: list[Element], lines: dict[Element, int]) -> None:
        self.lines = lines
        self.places = {key: place for place, each in enumerate(compounds) for key in _identifiers(each)}

    def fault(self, element: Element, reason: str) -> InputError:
        return InputError(f"this is not valid ThermoML: {reason}.", line=self.lines[element])

    def number(self, element: Element | None, tag: str) -> float | None:
        if element is None or (child := element.find(tag)) is None:
            return None
        text = _text(child, ".")
        if not re.fullmatch(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?", text):
            raise self.fault(child, f'{tag} is "{text[:40]}", which is not a number')
        return float(text)

    def compound(self, element: Element) -> int | None:
        if not (keys := _identifiers(element)):
            return None
        for key in keys:
            if key in self.places:
                return self.places[key]
        raise self.fault(element, f"compound {keys[0][1]} is not in the list of compounds")

    def uncertainty(self, value: Element, definition: Element) -> float | None:
        """The combined uncertainty if there is one. Its coverage is stated in the term's definition."""
        combined = [(each, "nComb") for each in value.findall("CombinedUncertainty")]
        own = ("PropUncertainty", "VarUncertainty", "ConstrUncertainty")
        for stated, prefix in combined + [(each, "n") for each in value if each.tag in own]:
            if (standard := self.number(stated, f"{prefix}StdUncertValue")) is not None:
                return standard
            expanded, key = self.number(stated, f"{prefix}ExpandUncertValue"), f"{prefix}UncertAssessNum"
            alike = [
                each for each in definition.findall(stated.tag) if _text(each, key) == _text(stated, key)
            ]
            for each in (stated, *alike):
                coverage = self.number(each, f"{prefix}CoverageFactor")
                if not coverage and self.number(each, f"{prefix}UncertLevOfConfid") == 95:
                    coverage = 2
                if expanded is not None and coverage:
                    return expanded / coverage
        return None

    def value(self, element: Element, tag: str, definition: Element) -> Value:
        if (number := self.number(element, tag)) is None:
            raise self.fault(element, f"{tag} is missing")
        return Value(number, self.uncertainty(element, definition))

    def part(self, element: Element, tag: str) -> Element:
        if (found := element.find(tag)) is None:
            raise self.fault(element, f"{tag} is missing")
        return found

    def condition(self, element: Element, short: str) -> Term:
        identity = self.part(element, f"{element.tag}ID")
        phase = _text(element, f"{short}PhaseID/e{short}Phase")
        return Term(_text(identity, f"{element.tag}Type/*"), phase, self.compound(identity))

    def measured(self, element: Element) -> Term:
        method = self.part(element, "Property-MethodID")
        predicted = method.find("PropertyGroup/*/Prediction")
        return Term(
            name=_text(method, "PropertyGroup/*/ePropName"),
            phase=_text(element, "PropPhaseID/ePropPhase"),
            compound=self.compound(method),
            presentation=_text(element, "ePresentation"),
            standard_state=_text(element, "eStandardState"),
            prediction="" if predicted is None else _text(predicted, "ePredictionType") or "method not named",
            is_evaluated=method.find("PropertyGroup/*/CriticalEvaluation") is not None,
        )

    def data_set(self, element: Element) -> DataSet:
        compounds = [
            place for each in element.findall("Component") if (place := self.compound(each)) is not None
        ]
        if not compounds:
            raise self.fault(element, "a data set names no component")
        data = DataSet(sorted(set(compounds)), set(_texts(element, "PhaseID/ePhase")))
        fixed = {
            self.condition(each, "Constraint"): self.value(each, "nConstraintValue", each)
            for each in element.findall("Constraint")
        }
        data.state += fixed
        defined = {}
        for each in element.findall("Variable"):
            data.state.append(self.condition(each, "Var"))
            defined["Var", self.number(each, "nVarNumber")] = data.state[-1], each
        for each in element.findall("Property"):
            data.properties.append(self.measured(each))
            defined["Prop", self.number(each, "nPropNumber")] = data.properties[-1], each

        for values in element.findall("NumValues"):
            row = Row(self.lines[values], dict(fixed), [])
            for tag, short in (("VariableValue", "Var"), ("PropertyValue", "Prop")):
                for each in values.findall(tag):
                    if (key := (short, self.number(each, f"n{short}Number"))) not in defined:
                        raise self.fault(each, f"its n{short}Number is not defined in the data set")
                    term, definition = defined[key]
                    if each.find("PropLimit") is not None:
                        row.limits.append(term)
                    else:
                        row.values[term] = self.value(each, f"n{short}Value", definition)
            data.rows.append(row)
        return data


def is_xml(content: bytes) -> bool:
    start = content[:400].decode(unicode_encoding(content), errors="ignore").lstrip("\ufeff \t\r\n")
    return bool(re.match(r"<(?:[?!]|(?:\w+:)?DataReport|html)", start))


def parse(content: bytes, path: AnyPath, encoding: str | None = None) -> Document:
    declared = re.match(rb"\s*<\?xml[^>]*encoding\s*=\s*[\"']((?!utf)[\w-]+)", content, re.IGNORECASE)
    text, _ = decode(content, path, encoding or (declared[1].decode() if declared else None))
    if not re.search(r"<(?:\w+:)?DataReport[\s>]", text):
        hint = "If it shows a table, copy that into a text file."
        raise InputError("this is XML or HTML, but not a ThermoML data report.", path, hint=hint)
    # The declaration may name an encoding that the text no longer has.
    body = re.sub(r"\A\s*<\?xml[^>]*>", lambda found: "\n" * found[0].count("\n"), text)
    try:
        top, lines = markup.parse(body, "ThermoML")
        root = next(top.iter("DataReport"), top)
        compounds = root.findall("Compound")
        reader = _DataSetReader(compounds, lines)
        return Document(
            citation=_citation(next(root.iterfind("Citation"), Element("Citation"))),
            compounds=[_compound(each, number) for number, each in enumerate(compounds, 1)],
            data_sets=[reader.data_set(each) for each in root.findall("PureOrMixtureData")],
            has_reactions=root.find("ReactionData") is not None,
        )
    except InputError as error:
        raise InputError(error.cause, path, error.line, error.hint) from None
