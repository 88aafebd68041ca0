"""What each property of a ThermoML data set measures, and in which canonical columns."""

import re
from dataclasses import dataclass

from tieline import quantities
from tieline.reading import units
from tieline.reading.composition import Basis, Name
from tieline.reading.thermoml import kinds
from tieline.reading.thermoml.document import Compound, DataSet, Term

FLUID = "Fluid (supercritical or subcritical phases)"
AIR = "Air at 1 atmosphere"
NORMAL_BOILING = "Normal boiling temperature, K"
PARTIAL_PRESSURE = "Partial pressure, kPa"

_NAMED = {name: each for each in quantities.QUANTITIES for name in each.thermoml}
_NAMED[PARTIAL_PRESSURE] = quantities.BY_NAME["P"]
_COMPOSITIONS: dict[str, Basis] = {
    "Mole fraction": "mole",
    "Mass fraction": "mass",
    "Azeotropic composition: mole fraction": "mole",
    "Azeotropic composition: mass fraction": "mass",
    "Molality, mol/kg": "molality",
    "Mass ratio of solute to solvent": "mass ratio",
    "Amount ratio of solute to solvent": "mole ratio",
    "Solvent: Mole fraction": "mole in solvent",
    "Solvent: Mass fraction": "mass in solvent",
}
_ONE_LIQUID = ("Liquid", "Solution")
_TWO_LIQUIDS = {
    "Liquid mixture 1": "x_alpha",
    "Solution 1": "x_alpha",
    "Liquid mixture 2": "x_beta",
    "Solution 2": "x_beta",
}


class Unusable(Exception):
    """The reason why a property is passed over."""


@dataclass(frozen=True)
class Series:
    """The properties of one data set that are of one kind."""

    data: DataSet
    properties: list[Term]
    kind: str


def is_composition(term: Term) -> bool:
    return term.name in _COMPOSITIONS


def _fraction(term: Term, kind: str) -> str:
    """The short name of the phase's mole fractions."""
    if kind in ("lle", "three-phase") and term.phase in _TWO_LIQUIDS:
        return _TWO_LIQUIDS[term.phase]
    if kind in ("vle", "saturated-density", "three-phase") and term.phase == "Gas":
        return "y"
    if kind in ("lle", "three-phase") or (
        kind in ("vle", "saturated-density") and term.phase not in _ONE_LIQUID
    ):
        raise Unusable("a composition does not name its phase")
    return "x"


def column(term: Term, kind: str, order: list[int]) -> tuple[Name, units.Unit]:
    """Where a term's values go, with the compounds in this order, and their unit."""
    if is_composition(term):
        quantity, unit = quantities.BY_NAME[_fraction(term, kind)], units.Unit(1.0)
    elif term.name in _NAMED:
        quantity = _NAMED[term.name]
        written = term.name.rpartition(", ")[2] if quantity.unit else "1"
        if (found := units.parse(quantity.dimension.name, written)) is None:
            raise Unusable(f'the unit "{written}" is not known')
        unit = found
    else:
        raise Unusable(f'it depends on "{term.name}"')
    if quantity.is_of_component:
        if term.compound not in order:
            raise Unusable(f'"{term.name}" does not name its component')
        quantity = quantity.for_component(order.index(term.compound) + 1)
    elif quantity.name == "rho" and kind in ("saturation", "vle", "saturated-density"):
        if term.phase not in (*_ONE_LIQUID, "Gas"):
            raise Unusable("a density does not name its phase")
        quantity = quantities.BY_NAME["rho_vap" if term.phase == "Gas" else "rho_liq"]
    return Name(quantity.column, _COMPOSITIONS.get(term.name, "mass" if unit.by_mass else "mole")), unit


def _short_name(term: Term) -> str:
    return "x" if is_composition(term) else _NAMED[term.name].name if term.name in _NAMED else ""


def _kind(data: DataSet, term: Term, phases: set[str]) -> tuple[str, int]:
    """The kind, and how many variables fix a state of it, by the phase rule."""
    count, name = len(data.compounds), _short_name(term)
    boils = "Gas" in phases and bool(phases & {*_ONE_LIQUID, *_TWO_LIQUIDS})
    if term.name.startswith("Critical"):
        return "critical", count - 1
    if term.name.startswith("Azeotropic"):
        if phases & _TWO_LIQUIDS.keys():
            raise Unusable("the azeotrope has two liquids")
        return "azeotrope", 1
    if phases & _TWO_LIQUIDS.keys():
        if name not in ("T", "P", "x"):
            raise Unusable("it is a property of one of two liquids")
        return ("three-phase", count - 1) if boils else ("lle", count)
    if name in kinds.DILUTION:
        return "dilution", count - 1
    if name in kinds.MIXING:
        return "mixing", count + 1
    if name in kinds.ONE_PHASE:
        # Some, such as a virial coefficient, do not depend on the pressure.
        return name, count + 1 if boils else count
    if boils:
        if count == 1:
            return "saturation", 1
        if name == "h_vap":
            raise Unusable("it is a property of a saturated mixture")
        return "saturated-density" if name == "rho" else "vle", count
    if "rho" in (name, *map(_short_name, data.state)):
        return "density", count + 1
    raise Unusable("it is not of a liquid with its vapour")


def is_dilute(data: DataSet, term: Term, values: dict) -> bool:
    """Whether a row has none of the component that the property is of."""
    own = (each for each in data.state if is_composition(each) and each.compound == term.compound)
    if any(each in values and values[each].number == 0 for each in own):
        return True
    solvent = (
        each for each in data.state if each.name.endswith("fraction") and each.compound != term.compound
    )
    return len(data.compounds) == 2 and any(each in values and values[each].number == 1 for each in solvent)


def _is_salt(compound: Compound) -> bool:
    return any(re.search(r"ium\b.* \S+", name) for name in compound.names)


def classify(data: DataSet, term: Term, compounds: list[Compound]) -> str:
    """Which of KINDS a property belongs to."""
    if not _short_name(term):
        raise Unusable("it is not a property that is fitted")
    if term.prediction:
        raise Unusable(f"its values are predicted ({term.prediction.lower()}), not measured")
    if term.presentation not in ("", "Direct value, X"):
        raise Unusable("it is a difference or a ratio")
    phases = data.phases | {term.phase or FLUID}
    if others := phases - {*_ONE_LIQUID, *_TWO_LIQUIDS, "Gas", FLUID, AIR}:
        raise Unusable(f"it involves the phase {', '.join(sorted(others))}")
    for each in (term, *data.state):
        others_boil = not all(
            _is_salt(compounds[place]) for place in data.compounds if place != each.compound
        )
        if each.name == PARTIAL_PRESSURE and others_boil:
            raise Unusable("it has a partial pressure, and the total pressure is not known")

    kind, freedom = _kind(data, term, phases)
    if _short_name(term) == "gamma_inf":
        if term.standard_state not in ("", "Pure compound", "Pure liquid solute"):
            raise Unusable("its standard state is not the pure liquid")
        if not any(is_dilute(data, term, row.values) for row in data.rows):
            raise Unusable("it is not at infinite dilution")
    names = {column(each, kind, data.compounds)[0].column for each in (term, *data.state)}
    if term.name == NORMAL_BOILING or AIR in phases:
        names.add("P_MPa")
    if len(names) - 1 < freedom:
        raise Unusable("its variables do not fix the state")
    if not any(term in row.values for row in data.rows):
        raise Unusable("it has no values")
    return kind
