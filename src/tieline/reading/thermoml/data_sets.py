"""The data sets of a ThermoML document: what each measures, and their rows joined into points."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, field
from decimal import Decimal
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from thermoml_io.models import DataPoint, DataSet, QuantityDefinition, Uncertainty

KINDS = ("vle", "saturation", "density", "critical")

_FLUID = "Fluid (supercritical or subcritical phases)"
_NORMAL_BOILING = "Normal boiling temperature, K"

# The canonical column, the factor to its unit, and whether it is by mass.
_QUANTITIES = {
    "Temperature, K": ("T_K", 1.0, False),
    "Boiling temperature at pressure P, K": ("T_K", 1.0, False),
    _NORMAL_BOILING: ("T_K", 1.0, False),
    "Critical temperature, K": ("T_K", 1.0, False),
    "Pressure, kPa": ("P_MPa", 1e-3, False),
    "Vapor or sublimation pressure, kPa": ("P_MPa", 1e-3, False),
    "Critical pressure, kPa": ("P_MPa", 1e-3, False),
    "Mass density, kg/m3": ("rho_mol_m3", 1.0, True),
    "Amount density, mol/m3": ("rho_mol_m3", 1.0, False),
    "Critical density, kg/m3": ("rho_mol_m3", 1.0, True),
    "Molar enthalpy of vaporization or sublimation, kJ/mol": ("h_vap_J_mol", 1e3, False),
    "Mole fraction": ("x", 1.0, False),
    "Mass fraction": ("x", 1.0, True),
}

Name = tuple[str, bool]
"""A canonical column, and whether it is by mass."""


class Unusable(Exception):
    """The reason why a property is passed over."""


@dataclass(frozen=True)
class Series:
    """One property of one data set."""

    data: DataSet
    property: QuantityDefinition
    kind: str
    lines: list[int]


@dataclass
class Point:
    line: int
    phase: str
    values: dict[Name, float] = field(default_factory=dict)


def _name(quantity: QuantityDefinition, kind: str, order: list[int]) -> Name:
    if quantity.name not in _QUANTITIES:
        raise Unusable(f'it depends on "{quantity.name}"')
    column, _, by_mass = _QUANTITIES[quantity.name]
    if column == "x":
        if quantity.component_id not in order or (kind == "vle" and quantity.phase not in ("Liquid", "Gas")):
            raise Unusable("a composition does not name its component and phase")
        phase = "y" if kind == "vle" and quantity.phase == "Gas" else "x"
        column = f"{phase}{order.index(quantity.component_id) + 1}"
    elif column == "rho_mol_m3" and kind in ("saturation", "vle"):
        if quantity.phase not in ("Liquid", "Gas"):
            raise Unusable("a density does not name its phase")
        column = "rho_vap_mol_m3" if quantity.phase == "Gas" else "rho_liq_mol_m3"
    return column, by_mass


def classify(data: DataSet, quantity: QuantityDefinition) -> str:
    """Which of KINDS a property belongs to."""
    if quantity.name not in _QUANTITIES:
        raise Unusable("it is not a property that is fitted")
    if getattr(quantity, "presentation", None) not in (None, "Direct value, X"):
        raise Unusable("it is a difference or a ratio")
    phases = {*data.phases, quantity.phase or _FLUID}
    if others := phases - {"Liquid", "Gas", _FLUID, "Air at 1 atmosphere"}:
        raise Unusable(f"it involves the phase {', '.join(sorted(others))}")

    count, column = len(data.component_ids), _QUANTITIES[quantity.name][0]
    if quantity.name.startswith("Critical"):
        kind, freedom = "critical", count - 1
    elif {"Liquid", "Gas"} <= phases:
        kind, freedom = "vle" if count > 1 else "saturation", count
        if count > 1 and column not in ("T_K", "P_MPa", "x"):
            raise Unusable("it is a property of a saturated mixture")
    elif column == "rho_mol_m3" or any("density" in each.name for each in data.variables):
        kind, freedom = "density", count + 1
    else:
        raise Unusable("it is not of a liquid with its vapour")

    state = [*data.variables, *data.constraints]
    names = {_name(each, kind, list(data.component_ids)) for each in [quantity, *state]}
    if len(names) - 1 + (quantity.name == _NORMAL_BOILING) < freedom:
        raise Unusable("its variables do not fix the state")
    if not data.points:
        raise Unusable("it has no values")
    return kind


def _standard_uncertainty(assessments: tuple[Uncertainty, ...]) -> float | None:
    for each in sorted(assessments, key=lambda each: each.kind != "combined"):
        if each.standard_value is not None:
            return float(each.standard_value)
        coverage = each.coverage_factor or (2 if each.confidence_level == 95 else None)
        if each.expanded_value is not None and coverage:
            return float(each.expanded_value) / float(coverage)
    return None


def _values(series: Series, point: DataPoint, order: list[int]) -> tuple[dict[Name, float], ...]:
    """A point's state, its property, and the uncertainties of both."""
    variables = {each.number: each for each in series.data.variables}
    entries: list[tuple[QuantityDefinition, Decimal | None, tuple[Uncertainty, ...]]]
    entries = [(each, each.value, each.uncertainties) for each in series.data.constraints]
    entries += [(variables[v.number], v.value, v.uncertainties) for v in point.variable_values]
    entries += [
        (series.property, v.value, v.uncertainties)
        for v in point.property_values
        if v.number == series.property.number
    ]
    state = {("P_MPa", False): 0.101325} if series.property.name == _NORMAL_BOILING else {}
    measured: dict[Name, float] = {}
    errors: dict[Name, float] = {}
    for quantity, written, assessments in entries:
        column, by_mass = _name(quantity, series.kind, order)
        scale = _QUANTITIES[quantity.name][1]
        value = float(written or 0) * scale
        if len(order) == 2 and column in ("x2", "y2"):
            column, value = f"{column[0]}1", 1 - value
        # Rounded, so that 1 - 0.7 meets 0.3 when sets are joined.
        (measured if quantity is series.property else state)[column, by_mass] = float(f"{value:.13g}")
        if (error := _standard_uncertainty(assessments)) is not None:
            errors[f"u_{column}", by_mass] = error * scale
    return state, measured, errors


def join(group: list[Series], order: list[int]) -> list[Point]:
    """The points of one system and kind. ThermoML stores P and y apart, each with the state it belongs to."""
    points: list[Point] = []
    # Compositions come last, since their state may include a T or P that another set measures.
    for series in sorted(group, key=lambda series: series.property.name.endswith("fraction")):
        phase = (series.property.phase or _FLUID).split()[0].lower() if series.kind == "density" else ""
        by_state: dict[tuple, list[Point]] = defaultdict(list)
        for line, data_point in zip(series.lines, series.data.points, strict=True):
            state, measured, errors = _values(series, data_point, order)
            if measured:
                by_state[tuple(sorted(state.items()))].append(Point(line, phase, state | measured | errors))
                (name,) = measured
        if not by_state:
            continue

        state_names = [each for each, _ in next(iter(by_state))]
        partners: dict[tuple, list[Point]] = defaultdict(list)
        for point in points:
            if point.phase == phase and not any(column == name[0] for column, _ in point.values):
                partners[tuple((each, point.values.get(each)) for each in state_names)].append(point)
        for state_values, new in by_state.items():
            # Replicates pair off in order; if their numbers differ, nothing says which belong together.
            if len(partners[state_values]) == len(new):
                for partner, point in zip(partners[state_values], new, strict=True):
                    partner.values = point.values | partner.values
            else:
                points += new
    return sorted(points, key=lambda point: point.line)
