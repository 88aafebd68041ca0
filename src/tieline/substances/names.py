"""Which compound a name, formula, refrigerant number or CAS number means.

The identifier tables of `chemicals` are searched as text. Its own search keeps one compound for each name
and formula, so it cannot tell that C4H10 or "xylene" is ambiguous, and it takes R744 for a platinum salt.
"""

import csv
import difflib
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from tieline.errors import InputError

_CAS = re.compile(r"\d{2,7}-\d\d-\d")
_INCHI_KEY = re.compile(r"[A-Z]{14}-[A-Z]{10}-[A-Z]")
_REFRIGERANT = re.compile(r"(?:r|h?c?f[coe]|hc|pfc|freon|refrigerant)[- ]?([ce]?\d+[a-z0-9]*(?:\([ez]\))?)")

# Numbers that the table of reference fluids in `chemicals` lists under another name, or not at all.
_REFRIGERANTS = {
    "10": "56-23-5", "13b1": "75-63-8", "13i1": "2314-97-8", "20": "67-66-3", "30": "75-09-2",
    "50": "74-82-8", "134": "359-35-3", "143": "430-66-0", "152": "624-72-6", "160": "75-00-3",
    "170": "74-84-0", "e170": "115-10-6", "290": "74-98-6", "c270": "75-19-4", "600": "106-97-8",
    "600a": "75-28-5", "601": "109-66-0", "601a": "78-78-4", "610": "60-29-7", "611": "107-31-3",
    "702": "1333-74-0", "704": "7440-59-7", "717": "7664-41-7", "718": "7732-18-5", "720": "7440-01-9",
    "728": "7727-37-9", "732": "7782-44-7", "740": "7440-37-1", "744": "124-38-9", "744a": "10024-97-2",
    "764": "7446-09-5", "1130e": "156-60-5", "1132a": "75-38-7", "1132e": "1630-78-0", "1150": "74-85-1",
    "1270": "115-07-1", "1336mzze": "66711-86-2",
}  # fmt: skip

# PubChem's synonyms give short abbreviations to unlikely compounds (DEA to a herbicide), so only these count.
_SHORT_NAMES = {
    "acn": "acetonitrile", "dcm": "dichloromethane", "dea": "diethanolamine", "deg": "diethylene glycol",
    "dipe": "diisopropyl ether", "dmac": "dimethylacetamide", "dmc": "dimethyl carbonate",
    "dmf": "n,n-dimethylformamide", "dmso": "dimethyl sulfoxide", "etbe": "ethyl tert-butyl ether",
    "etoac": "ethyl acetate", "etoh": "ethanol", "ipa": "2-propanol", "mdea": "methyldiethanolamine",
    "mea": "ethanolamine", "mecn": "acetonitrile", "meg": "ethylene glycol", "mek": "2-butanone",
    "meoh": "methanol", "mibk": "methyl isobutyl ketone", "mtbe": "methyl tert-butyl ether",
    "nmp": "1-methyl-2-pyrrolidinone", "teg": "triethylene glycol", "thf": "tetrahydrofuran",
    "c2h5oh": "ethanol", "ch3ch2oh": "ethanol", "ch3cn": "acetonitrile", "ch3cooh": "acetic acid",
    "ch3coch3": "acetone", "ch3och3": "dimethyl ether", "n-c4h10": "butane", "i-c4h10": "isobutane",
    "h2": "hydrogen", "d2": "deuterium",
}  # fmt: skip
_SHARED_SHORT_NAMES = {
    "dma": ["dimethylamine", "dimethylacetamide"],
    "dme": ["dimethyl ether", "1,2-dimethoxyethane"],
    "tce": ["trichloroethylene", "1,1,1-trichloroethane"],
    "tea": ["triethylamine", "triethanolamine"],
}


class UnknownCompound(InputError):
    """A name that means no compound, as against one that means several."""


@dataclass(frozen=True)
class Identity:
    name: str
    cas: str
    formula: str = ""
    molar_mass: float | None = None
    inchi: str = ""
    inchi_key: str = ""
    synonyms: tuple[str, ...] = ()


def fold(name: str) -> str:
    """A name as it is compared: without case, subscripts, typographic dashes or repeated spaces."""
    return _plain(name).lower()


def _plain(name: str) -> str:
    return " ".join(re.sub("[‐-―−]", "-", unicodedata.normalize("NFKC", name)).split())


@cache
def _table(rare: bool) -> tuple[bytes, bytes]:
    """The identifiers of common or of rare compounds: as written, and in lower case for searching."""
    from chemicals import identifiers as db

    common = [db.PUBCHEM_IONORGANIC_DB_NAME, db.PUBCHEM_EXAMPLE_DB_NAME, db.PUBCHEM_SMALL_DB_NAME]
    names = [db.PUBCHEM_LARGE_DB_NAME] if rare else common
    text = b"\n".join(Path(db.folder, name).read_bytes() for name in names) + b"\n"
    return text, text.lower()


def _having(field: str, rare: bool = False) -> list[Identity]:
    """The compounds with this text, in any case, as one of their fields."""
    text, lowered = _table(rare)
    found: dict[str, Identity] = {}
    for hit in re.finditer(b"\t" + re.escape(field.encode().lower()) + rb"(?=[\t\r\n])", lowered):
        line = text[text.rfind(b"\n", 0, hit.start()) + 1 : text.find(b"\n", hit.end())]
        _, cas, formula, mass, _, inchi, key, *names = line.decode().rstrip("\r").split("\t")
        synonyms = tuple(name.lower() for name in names)
        # PubChem calls R134a "norflurane".
        name = _refrigerant_names().get(cas, names[1])
        found.setdefault(cas, Identity(name, cas, formula, float(mass), inchi, key, synonyms))
    return list(found.values())


@cache
def _reference_fluids() -> dict[str, dict[str, str]]:
    from chemicals.utils import source_path

    with open(Path(source_path, "Misc", "heos_constants.tsv"), encoding="utf-8") as file:
        return {row["CAS"]: row for row in csv.DictReader(file, delimiter="\t")}


@cache
def _refrigerant_names() -> dict[str, str]:
    rows = (row for row in _reference_fluids().values() if row["ID"][0] == "R")
    return {
        row["CAS"]: re.sub(r"[A-Z](?=[a-z])", lambda first: first[0].lower(), row["name"]) for row in rows
    }


def _by_number(number: str) -> Identity | None:
    """By CAS number or InChIKey."""
    for rare in (False, True):
        for compound in _having(number, rare):
            if number in (compound.cas, compound.inchi_key):
                return compound
    return Identity(_reference_fluids()[number]["name"], number) if number in _reference_fluids() else None


def _ambiguous(name: str, choices: Iterable[str]) -> InputError:
    listed = [f'"{choice}"' for choice in choices]
    more = " ..." if len(listed) > 6 else ""
    return InputError(
        f'"{name}" may mean more than one compound: {", ".join(listed[:6])}{more}.',
        hint="Give the full name or the CAS number.",
    )


def _only(name: str, compounds: list[Identity]) -> Identity:
    compounds = sorted(compounds, key=lambda compound: compound.cas not in _reference_fluids())
    if len({compound.inchi or compound.cas for compound in compounds}) > 1:
        raise _ambiguous(name, (compound.name for compound in compounds))
    return compounds[0]


def _refrigerant(name: str, number: str) -> Identity:
    numbers = {row["ID"][1:].lower(): cas for cas, row in _reference_fluids().items() if row["ID"][0] == "R"}
    numbers |= _REFRIGERANTS
    number = re.sub(r"[()]", "", number)
    if fold(name).startswith("hfe"):
        number = f"e{number}"
    if number in numbers:
        return _by_number(numbers[number]) or Identity(name, numbers[number])
    if re.fullmatch(r"[45]\d\d[a-z]?", number):
        raise InputError(f'"{name}" is a blend, not a compound.', hint="Name its components.")
    isomers = [f"R{known}" for known in numbers if re.fullmatch(f"{number}[a-z]+", known)]
    isomers = [re.sub(r"(?<=[a-z]{2})[ez]$", lambda form: f"({form[0].upper()})", each) for each in isomers]
    if len(isomers) > 1:
        raise _ambiguous(name, isomers)
    hint = f'Did you mean "{isomers[0]}"?' if isomers else "Give the chemical name or the CAS number."
    raise UnknownCompound(f'the refrigerant "{name}" is not known.', hint=hint)


def _by_formula(name: str) -> list[Identity]:
    from chemicals.elements import atoms_to_Hill, nested_formula_parser, periodic_table

    recased = name.upper().replace("CL", "Cl").replace("BR", "Br")
    is_element = name.isalpha() and name.istitle() and name in periodic_table
    for formula in dict.fromkeys([name] if is_element else [name, recased, name.title()]):
        symbols = re.findall(r"[A-Z][a-z]?", formula)
        if not re.fullmatch(r"(?:\(?[A-Z][a-z]?\d{0,3}(?:\)\d?)?)+", formula):
            continue
        if formula.count("(") != formula.count(")") or not all(
            symbol == "D" or symbol in periodic_table for symbol in symbols
        ):
            continue
        try:
            atoms = nested_formula_parser(formula)
        except (ValueError, IndexError):
            continue
        hill = atoms_to_Hill(atoms)
        # Two carbon atoms are enough for isomers, and some of those are listed only as rare.
        compounds = _having(hill) + (_having(hill, rare=True) if atoms.get("C", 0) > 1 else [])
        isomers = [c for c in compounds if c.formula == hill and ("/i" not in c.inchi or "D" in atoms)]
        if isomers:
            return list({compound.cas: compound for compound in reversed(isomers)}.values())[::-1]
    return []


def _by_name(name: str, rare: bool) -> Identity | None:
    folded = name.lower()
    compounds = [compound for compound in _having(folded, rare) if folded in compound.synonyms]
    if exact := [compound for compound in compounds if compound.name.lower() == folded]:
        return _only(name, exact)
    if not compounds:
        return None
    if len(name) <= 4:
        hint = f'If you mean "{compounds[0].name}", write that.'
        raise UnknownCompound(f'"{name}" is too short to identify a compound.', hint=hint)
    compound = _only(name, [c for c in compounds if folded in c.synonyms[:2]] or compounds)
    # "xylene" is listed as a synonym of o-xylene, and "propanol" of 1-propanol.
    located = re.compile(rf"(?:[\d,]+|[omp])-{re.escape(folded)}")
    isomers = {
        other.inchi_key[:14]: other.name
        for other in _having(compound.formula)
        if any(map(located.fullmatch, other.synonyms))
    }
    if len(isomers) > 1 and compound.inchi_key[:14] in isomers:
        raise _ambiguous(name, sorted(isomers.values()))
    return compound


def _suggestions(name: str) -> str:
    rows = (line.split("\t") for line in _table(False)[1].decode().split("\n"))
    known = {synonym for row in rows for synonym in row[8:12] if not _CAS.fullmatch(synonym)}
    nearest = difflib.get_close_matches(name.lower(), known | set(_SHORT_NAMES), n=3, cutoff=0.75)
    offer = "Did you mean " + " or ".join(f'"{near}"' for near in nearest) + "? " if nearest else ""
    return offer + "A CAS number works too; or give the component's constants in a model file."


@cache
def find(name: str) -> Identity | None:
    """The compound that a name means, or None. An ambiguous name is an InputError."""
    name = _plain(name)
    folded = name.lower()
    if not 0 < len(name) < 500:
        return None
    if _CAS.fullmatch(name) or _INCHI_KEY.fullmatch(name):
        return _by_number(name.lstrip("0"))
    if match := _REFRIGERANT.fullmatch(folded):
        return _refrigerant(name, match[1])
    if cas := next((cas for cas, known in _refrigerant_names().items() if known.lower() == folded), None):
        return _by_number(cas)
    if folded in _SHARED_SHORT_NAMES:
        raise _ambiguous(name, _SHARED_SHORT_NAMES[folded])
    if folded in _SHORT_NAMES:
        return find(_SHORT_NAMES[folded])
    # A longer run of letters is a word, even if it can be spelt in the symbols of elements.
    if (len(name) <= 3 or name == "HCOOH" or re.search(r"\d", name)) and (isomers := _by_formula(name)):
        return _only(name, isomers)
    return (
        _by_name(name, rare=False)
        or _by_name(name.replace("_", " "), rare=False)
        or _by_name(name, rare=True)
    )


def may_be_compound(name: str) -> bool:
    """Whether a name means any compound, or several."""
    try:
        return find(name) is not None
    except InputError as error:
        return not isinstance(error, UnknownCompound)


def identify(name: str) -> Identity:
    """The compound that a name means. An unknown or ambiguous name is an InputError."""
    compound = find(name)
    if compound is None:
        hint = "Check the number." if _CAS.fullmatch(name) else _suggestions(name[:100])
        raise UnknownCompound(f'the component "{name}" is not known.', hint=hint)
    return compound
