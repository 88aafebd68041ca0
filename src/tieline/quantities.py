"""Each measured quantity, once. The reader, the fit, the checks and the report take their facts from here."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal

ATMOSPHERE = 101325.0  # Pa

SOURCE = "source"
POINT = "point"

# The words of the `point` column. A blank is an ordinary point.
CRITICAL = "critical"
AZEOTROPE = "azeotrope"
THREE_PHASE = "three-phase"
CLOUD = "cloud"
POINTS = (CRITICAL, AZEOTROPE, THREE_PHASE, CLOUD)


@dataclass(frozen=True)
class Dimension:
    """A canonical unit. The other units that files may use for it are in `reading/units.py`."""

    name: str
    unit: str
    typeset: str
    """The unit on a figure's axis."""
    to_si: float = 1.0
    moles: int = 0
    """The power of mol in the unit, which says how a value by mass is converted."""


TEMPERATURE = Dimension("temperature", "K", "K")
PRESSURE = Dimension("pressure", "MPa", "MPa", to_si=1e6)
FRACTION = Dimension("fraction", "mol/mol", "")
NUMBER = Dimension("number", "", "")
DENSITY = Dimension("density", "mol/m3", "mol m$^{-3}$", moles=1)
VOLUME = Dimension("volume", "cm3/mol", "cm$^3$ mol$^{-1}$", to_si=1e-6, moles=-1)
ENERGY = Dimension("energy", "J/mol", "J mol$^{-1}$", moles=-1)
HEAT_CAPACITY = Dimension("heat capacity", "J/mol/K", "J mol$^{-1}$ K$^{-1}$", moles=-1)
SPEED = Dimension("speed", "m/s", "m s$^{-1}$")
COOLING = Dimension("cooling", "K/MPa", "K MPa$^{-1}$", to_si=1e-6)


@dataclass(frozen=True)
class Quantity:
    """In the column, word and symbol of a quantity that each component has, "#" stands for its number."""

    column: str
    name: str
    """The short name, as in `--weight rho=0`."""
    word: str
    symbol: str
    """In Matplotlib's mathtext, without the dollars."""
    dimension: Dimension
    headings: str = ""
    """A regular expression for its names in files, without case, unit, phase or words like "sat"."""
    letters: str = ""
    """The same for symbols that mean other things too, and count only with a unit of this quantity."""
    thermoml: tuple[str, ...] = ()
    """Its names in ThermoML. The unit is read from after the comma."""
    deviation: Literal["relative", "absolute"] = "relative"
    values: Literal["positive", "not negative", "fraction", "any"] = "positive"
    component: int = 0
    """The component's number, from 1, in what `of` and `named` return."""

    @property
    def unit(self) -> str:
        return self.dimension.unit

    @property
    def to_si(self) -> float:
        return self.dimension.to_si

    @property
    def deviation_unit(self) -> str:
        return "%" if self.deviation == "relative" else self.unit

    @property
    def is_of_component(self) -> bool:
        return "#" in self.column or self.component > 0

    @property
    def calculated(self) -> str:
        """The column of calculated values: "_calc" goes before the unit."""
        ending = "_" + self.unit.replace("/", "_")
        if self.unit and self.column.endswith(ending):
            return f"{self.column.removesuffix(ending)}_calc{ending}"
        return f"{self.column}_calc"

    def for_component(self, number: int) -> "Quantity":
        column, word, symbol = (t.replace("#", str(number)) for t in (self.column, self.word, self.symbol))
        return replace(self, column=column, word=word, symbol=symbol, component=number)


def _fraction(column: str, name: str, symbol: str) -> Quantity:
    """The headings and ThermoML names of fractions have a grammar of their own, which the reader knows."""
    return Quantity(column, name, column, symbol, FRACTION, deviation="absolute", values="fraction")


_OF_MIXING = r"[ _^,]*(?:excess|exc?|e|mix(?:ing)?)(?:[ _,]*m(?![a-z]))?"
# A capital M marks mixing, as in hM and V^M; a small one means molar.
_CAPITAL_M = r"(?:\^| ?(?<=[hH])|(?-i:(?<=^v)|(?<=^cp)) ?)(?-i:M)"
_DELTA, _MOLAR = r"(?:δ|delta|d)[ _]?", r"(?:molar[ _])?"


def _mixing(symbol: str, word: str) -> str:
    """The headings of an excess property: HE, H_m^E, ΔmixH, excess molar enthalpy, enthalpy of mixing."""
    return (
        rf"{_MOLAR}excess[ _]{_MOLAR}{word}|{_MOLAR}{word}[ _]of[ _]mixing|mixing[ _]{word}"
        rf"|(?:{_DELTA})?{symbol}(?:[ _,]*m)?{_OF_MIXING}|{symbol}{_CAPITAL_M}"
        rf"|{_DELTA}mix[ _]?{symbol}(?:_?m)?"
    )


# In the order of the canonical table's columns.
QUANTITIES = (
    Quantity(
        "T_K",
        "T",
        "temperature",
        "T",
        TEMPERATURE,
        headings=r"temp[eé]ratur[ea]?|temp\.?|температура|温度|t|θ",
        thermoml=(
            "Temperature, K",
            "Boiling temperature at pressure P, K",
            "Normal boiling temperature, K",
            "Critical temperature, K",
            "Azeotropic temperature, K",
            "Liquid-liquid equilibrium temperature, K",
        ),
        deviation="absolute",
    ),
    Quantity(
        "P_MPa",
        "P",
        "pressure",
        "P",
        PRESSURE,
        headings=r"pressure|pression[e]?|presi[oó]n|press[aã]o|druck|press?\.?|давление|压力|p",
        thermoml=(
            "Pressure, kPa",
            "Vapor or sublimation pressure, kPa",
            "Critical pressure, kPa",
            "Azeotropic pressure, kPa",
            "Phase boundary pressure, kPa",
        ),
    ),
    _fraction("x#", "x", "x_{#}"),
    _fraction("y#", "y", "y_{#}"),
    _fraction("x#_alpha", "x_alpha", r"x_{#}^\alpha"),
    _fraction("x#_beta", "x_beta", r"x_{#}^\beta"),
    Quantity(
        "rho_mol_m3",
        "rho",
        "density",
        r"\rho",
        DENSITY,
        headings=r"rho|ρ|(?:amount[ _])?density|densi(?:dade?|t[eé])|dens\.?|dichte"
        r"|(?:molar|specific)[ _]volume",
        letters=r"d|volume|vol\.?|v",
        thermoml=(
            "Mass density, kg/m3",
            "Amount density, mol/m3",
            "Specific volume, m3/kg",
            "Molar volume, m3/mol",
            "Critical density, kg/m3",
            "Critical molar volume, m3/mol",
            "Critical specific volume, m3/kg",
        ),
    ),
    # These two have the names of a density, with a phase.
    Quantity("rho_liq_mol_m3", "rho_liq", "liquid density", r"\rho_\mathrm{liq}", DENSITY),
    Quantity("rho_vap_mol_m3", "rho_vap", "vapour density", r"\rho_\mathrm{vap}", DENSITY),
    Quantity(
        "h_vap_J_mol",
        "h_vap",
        "enthalpy of vaporisation",
        r"\Delta_\mathrm{vap}H",
        ENERGY,
        headings=rf"(?:{_DELTA})?h[ _]?vap|{_DELTA}vap[ _]?h(?:[ _]?m)?|{_DELTA}h[ _]?v"
        rf"|{_MOLAR}(?:enthalpy|heat)[ _]of[ _]vapou?ri[sz]ation(?: or sublimation)?",
        thermoml=("Molar enthalpy of vaporization or sublimation, kJ/mol",),
        values="not negative",
    ),
    Quantity(
        "cp_J_mol_K",
        "cp",
        "heat capacity",
        "c_p",
        HEAT_CAPACITY,
        headings=r"c[ _]?p(?:,? ?m(?![a-z]))?"
        r"|(?:isobaric |molar |specific )*heat[ _]capacity(?: at constant pressure)?",
        thermoml=(
            "Molar heat capacity at constant pressure, J/K/mol",
            "Specific heat capacity at constant pressure, J/K/kg",
        ),
    ),
    Quantity(
        "mu_JT_K_MPa",
        "mu_JT",
        "Joule-Thomson coefficient",
        r"\mu_\mathrm{JT}",
        COOLING,
        headings=r"(?:mu|μ)[ _]?jt|joule[ -]thomson(?: coefficient)?",
        thermoml=("Joule-Thomson coefficient, K/kPa",),
        deviation="absolute",
        values="any",
    ),
    Quantity(
        "sound_m_s",
        "sound",
        "speed of sound",
        "w",
        SPEED,
        headings=r"(?:speed|velocity)[ _]of[ _]sound|sound(?:[ _](?:speed|velocity|spd\.?))?|sos",
        letters=r"[ucwa]",
        thermoml=("Speed of sound, m/s",),
    ),
    Quantity(
        "B2_cm3_mol",
        "B2",
        "second virial coefficient",
        "B",
        VOLUME,
        headings=r"b_?2|(?:second|2nd)[ _]virial(?:[ _]coeff(?:icient|\.)?)?",
        letters="b",
        thermoml=("2nd virial coefficient, m3/mol",),
        deviation="absolute",
        values="any",
    ),
    Quantity(
        "h_mix_J_mol",
        "h_mix",
        "enthalpy of mixing",
        r"h^\mathrm{M}",
        ENERGY,
        headings=_mixing("h", "(?:enthalpy|heat)"),
        thermoml=("Excess molar enthalpy (molar enthalpy of mixing), kJ/mol",),
        deviation="absolute",
        values="any",
    ),
    Quantity(
        "cp_mix_J_mol_K",
        "cp_mix",
        "heat capacity of mixing",
        r"c_p^\mathrm{M}",
        HEAT_CAPACITY,
        headings=_mixing("c[ _]?p", "heat[ _]capacity"),
        thermoml=("Excess molar heat capacity, J/K/mol",),
        deviation="absolute",
        values="any",
    ),
    Quantity(
        "v_mix_cm3_mol",
        "v_mix",
        "volume of mixing",
        r"v^\mathrm{M}",
        VOLUME,
        headings=_mixing("v", "volume"),
        thermoml=("Excess molar volume, m3/mol",),
        deviation="absolute",
        values="any",
    ),
    Quantity(
        "gamma#_inf",
        "gamma_inf",
        "activity coefficient of component # at infinite dilution",
        r"\gamma_{#}^\infty",
        NUMBER,
        headings=r"(?:gamma|γ)[ _]?#[ _^,]*(?:inf(?:ty|inity)?|∞)(?:[ _,]?\d)?"
        r"|(?:limiting|infinite[ _-]dilution)[ _]activity[ _]coefficient"
        r"|activity coefficient at infinite dilution",
        thermoml=("Activity coefficient",),
    ),
    Quantity(
        "henry#_MPa",
        "henry",
        "Henry's constant of component #",
        "H_{#}",
        PRESSURE,
        headings=r"henry(?:['’]?s)?(?:[ _]law)?(?:[ _]const(?:ant|\.)?)?"
        r"(?: \(mole fraction scale\))?(?:_?\d)?",
        letters=r"(?:k_?)?h(?:_?\d)?",
        thermoml=("Henry's Law constant (mole fraction scale), kPa",),
    ),
)

BY_NAME = {quantity.name: quantity for quantity in QUANTITIES}
_BY_COLUMN = {quantity.column: quantity for quantity in QUANTITIES}


@lru_cache(maxsize=4096)
def find(column: str) -> Quantity | None:
    """The quantity in a canonical column, with its component's number filled in; None for any other."""
    if "#" in column:
        return None
    if column in _BY_COLUMN:
        return _BY_COLUMN[column]
    numbered = re.fullmatch(r"(\D+)([1-9][0-9]?)(\D*)", column)
    if numbered and (quantity := _BY_COLUMN.get(f"{numbered[1]}#{numbered[3]}")):
        return quantity.for_component(int(numbered[2]))
    return None


def of(column: str) -> Quantity:
    """The quantity in a column that is known to be canonical."""
    quantity = find(column)
    if quantity is None:
        raise KeyError(column)
    return quantity


def named(name: str) -> Quantity | None:
    """The quantity that a user names by its column or its short name. `x` is `x1`."""
    if quantity := BY_NAME.get(name):
        return quantity.for_component(1) if quantity.is_of_component else quantity
    return find(name)


def is_measurement(column: str) -> bool:
    return find(column) is not None


def is_uncertainty(column: str) -> bool:
    return column.startswith("u_") and is_measurement(column[2:])


def is_fraction(column: str) -> bool:
    """Whether a column is a mole fraction in any phase: x1, y2, x1_alpha."""
    quantity = find(column)
    return quantity is not None and quantity.dimension is FRACTION


def deviation_unit(column: str) -> str:
    """Percent, but for quantities whose relative deviation would mislead."""
    quantity = find(column)
    return quantity.deviation_unit if quantity else "%"


def calculated(column: str) -> str:
    """`P_MPa` gives `P_calc_MPa`, and `y1` gives `y1_calc`. Any other column gets `_calc` at its end."""
    quantity = find(column)
    return quantity.calculated if quantity else f"{column}_calc"


def measured(column: str) -> str | None:
    """The inverse of `calculated`: `P_calc_MPa` gives `P_MPa`. None if the column is no such result."""
    quantity = find(column.replace("_calc", "", 1))
    return quantity.column if quantity and quantity.calculated == column else None
