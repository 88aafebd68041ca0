"""Units as people spell them, and their conversion to the canonical ones."""

import re
import unicodedata
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import numpy as np

from tieline import quantities


@dataclass(frozen=True)
class Unit:
    """canonical = value * scale + offset. A unit `by_mass` gives kg where the canonical one has mol."""

    scale: float
    offset: float = 0.0
    by_mass: bool = False
    reciprocal: bool = False
    """A volume that stands for a density: canonical = 1 / (value * scale)."""

    def convert(self, value: Any) -> Any:
        """A number or an array."""
        if not self.reciprocal:
            return value * self.scale + self.offset
        with np.errstate(divide="ignore"):
            return np.divide(1, value * self.scale)

    def convert_uncertainty(self, error: Any, canonical: Any) -> Any:
        return error * self.scale * (canonical**2 if self.reciprocal else 1)


class OtherDimension(ValueError):
    """A real unit, but of something else: "t/s" is a time."""


def _spelt(*entries: tuple[str, Unit]) -> dict[str, Unit]:
    return {spelling: unit for spellings, unit in entries for spelling in spellings.split()}


# The usual units are listed: pint takes most of a second to start, and reads "C" as coulomb.
_PRESSURES = _spelt(
    ("pa n/m2 pascal", Unit(1e-6)),
    ("hpa mbar", Unit(1e-4)),
    ("kpa kpaa kn/m2", Unit(1e-3)),
    ("mpa mpaa mn/m2", Unit(1.0)),
    ("gpa", Unit(1e3)),
    ("bar bara bars", Unit(0.1)),
    ("atm", Unit(0.101325)),
    ("psi psia", Unit(6.894757293168e-3)),
    ("torr", Unit(0.101325 / 760)),
    ("mmhg", Unit(133.322387415e-6)),
    ("kgf/cm2 kg/cm2", Unit(0.0980665)),
)
_UNITS = {
    "temperature": _spelt(
        ("k °k degk kelvin k90", Unit(1.0)),
        ("c °c °с oc degc celsius degcelsius °celsius", Unit(1.0, 273.15)),
        ("f °f of degf fahrenheit degfahrenheit", Unit(5 / 9, 459.67 * 5 / 9)),
        ("r °r degr rankine", Unit(5 / 9)),
    ),
    "pressure": _PRESSURES,
    "density": _spelt(
        ("mol/m3", Unit(1.0)),
        ("mol/l mol/dm3 kmol/m3 mmol/cm3", Unit(1e3)),
        ("mol/cm3", Unit(1e6)),
        ("kg/m3 g/l g/dm3", Unit(1.0, by_mass=True)),
        ("g/cm3 g/ml g/cc kg/l kg/dm3", Unit(1e3, by_mass=True)),
        ("lb/ft3 lbm/ft3", Unit(0.45359237 / 0.3048**3, by_mass=True)),
    ),
    "energy": _spelt(
        ("j/mol kj/kmol", Unit(1.0)),
        ("kj/mol", Unit(1e3)),
        ("cal/mol kcal/kmol", Unit(4.184)),
        ("kcal/mol", Unit(4184.0)),
        ("kj/kg j/g", Unit(1e3, by_mass=True)),
        ("j/kg", Unit(1.0, by_mass=True)),
    ),
    "heat capacity": _spelt(
        ("j/mol/k j/k/mol kj/kmol/k", Unit(1.0)),
        ("kj/kg/k kj/k/kg j/g/k j/k/g", Unit(1e3, by_mass=True)),
        ("j/kg/k j/k/kg", Unit(1.0, by_mass=True)),
    ),
    "volume": _spelt(
        ("cm3/mol ml/mol cc/mol", Unit(1.0)),
        ("dm3/mol l/mol m3/kmol", Unit(1e3)),
        ("m3/mol", Unit(1e6)),
        ("cm3/g ml/g cc/g dm3/kg l/kg", Unit(1e3, by_mass=True)),
        ("m3/kg", Unit(1e6, by_mass=True)),
    ),
    "speed": _spelt(("m/s", Unit(1.0)), ("km/s", Unit(1e3)), ("ft/s", Unit(0.3048))),
    "molality": _spelt(("mol/kg mmol/g", Unit(1.0)), ("mmol/kg", Unit(1e-3)), ("mol/g", Unit(1e3))),
    "ratio": _spelt(("g/g kg/kg mol/mol", Unit(1.0)), ("g/100g", Unit(0.01)), ("g/kg mg/g", Unit(1e-3))),
    "number": _spelt(("1 -", Unit(1.0))),
    "cooling": {
        f"{degree}/{name}": Unit(1 / unit.scale)
        for degree in ("k", "°c")
        for name, unit in _PRESSURES.items()
    },
    "fraction": _spelt(
        ("1 - mol/mol molefraction molfraction molefrac molfrac molefrac. molfrac. fraction", Unit(1.0)),
        ("% mol% mole% %mol percent pct molpercent molepercent molpct", Unit(0.01)),
        ("kg/kg g/g w/w massfraction weightfraction", Unit(1.0, by_mass=True)),
        ("wt% mass% weight% %wt %mass %w/w masspercent wtpercent wtpct", Unit(0.01, by_mass=True)),
    ),
}
_UNITS["density"] |= {
    spelling: replace(unit, scale=unit.scale * quantities.VOLUME.to_si, reciprocal=True)
    for spelling, unit in _UNITS["volume"].items()
}
_CANONICAL = {each.dimension.name: each.unit for each in quantities.QUANTITIES}
_POWER_OF_TEN = re.compile(r"[(\[]?\s*(?:10\^|1e)([-+]?\d\d?)[\s·*×]*")
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")


def plain(text: str) -> str:
    """Text with one spelling for degrees, dashes, dots, powers, subscripts and spaces."""
    if not text.isascii():
        text = re.sub("[⁰¹²³⁴-⁹⁻⁺]+", lambda run: "^" + run[0].translate(_SUPERSCRIPTS), text)
        text = re.sub("[\u200b-\u200f\u2060]", "", re.sub("[º˚◦∘]", "°", text))
        text = re.sub("[⋅∙•]", "·", re.sub("[‐-―−]", "-", unicodedata.normalize("NFKC", text)))
    return " ".join(text.split())


def _key(text: str) -> str:
    """One spelling for kg/m3, kg m-3, kg·m^-3, (kg/m³) and kg_m3."""
    text = re.sub(r"\^|\*\*", "", text.lower())
    text = re.sub(r"(?<=[a-z_ (])abs(?:olute)?\b|\(a\)", "", text)
    text = re.sub(r"deg(?:rees?)?[ ._]*", "deg", text)
    text = re.sub(r"/\s*\(([^)]*)\)", lambda group: "/" + re.sub(r"[ ·*.]+", "/", group[1].strip()), text)
    text = re.sub(r"[()\[\]]", " ", text).strip(" _,")
    text = re.sub(r"[ ·*.]+([a-z]+)\s*-(\d)", lambda m: f"/{m[1]}{m[2].strip('1')}", text)
    text = re.sub(r"[ _.-]*%[ _.]*", "%", text)
    text = re.sub(r"_(?=frac|percent|pct|hg)", "", text)
    return re.sub(r"[_ ]per[_ ]|_", "/", text).replace(" ", "")


def usual(dimension: str, text: str) -> Unit | None:
    """A unit from the list of usual ones, perhaps times a power of ten."""
    if power := _POWER_OF_TEN.match(text):
        unit = _UNITS.get(dimension, {}).get(_key(text[power.end() :]) or "1")
        return unit and replace(unit, scale=unit.scale * 10.0 ** int(power[1]))
    key = _key(text)
    if dimension == "heat capacity":
        key = re.sub(r"(mol|g)[·*.-]?k$", r"\1/k", key)
    if dimension not in _UNITS:
        return Unit(1.0) if key == _key(_CANONICAL[dimension]) else None
    return _UNITS[dimension].get(key)


def is_usual(text: str) -> bool:
    return any(usual(dimension, text) for dimension in _UNITS)


def is_volume(text: str) -> bool:
    return usual("volume", text) is not None


def is_gauge(text: str) -> bool:
    return bool(re.fullmatch(r"(?:psi|bar|[km]?pa)/?(?:g|gauge|gage)", _key(text)))


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


def parse(dimension: str, text: str) -> Unit | None:
    """Any unit of the dimension; None if the text is no unit."""
    if text.strip("()[] ") == "mPa" and dimension == "pressure":
        return Unit(1e-9)
    if unit := usual(dimension, text):
        return unit
    expression = re.sub(r"(?<=[A-Za-z])\^?(-?\d)(?!\w)", r"**\1", text.strip("[]")).replace("·", "*")
    # pint evaluates arithmetic, so it is shown only names with one-digit powers.
    if dimension in ("fraction", "number", "molality", "ratio") or not re.fullmatch(
        r"(?:[A-Za-zµμ_ /()]|\*\*-?\d(?!\*\*)|\*(?!\*)){1,40}", expression
    ):
        return None
    try:
        one = _registry().Quantity(1.0, expression)
    except Exception:  # pint's parser raises errors of many unrelated types
        return None
    molar = re.sub(r"(\d)", r"**\1", _CANONICAL[dimension])
    for target in (molar, molar.replace("mol", "kg")):
        if one.is_compatible_with(target):
            zero = _registry().Quantity(0.0, expression).m_as(target)
            return Unit(one.m_as(target) - zero, zero, by_mass="kg" in target)
    raise OtherDimension(text)
