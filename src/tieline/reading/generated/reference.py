"""Tables generated from reference equations of state and handbook correlations. None is a measurement."""

from __future__ import annotations

from collections import Counter
from itertools import product
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from tieline.errors import InputError
from tieline.reading.generated.recipe import (
    DENSITIES,
    FLOORS,
    PRESSURES,
    TEMPERATURES,
    Axis,
    Fluid,
    Recipe,
    Span,
)
from tieline.substances import handbooks
from tieline.substances.components import lookup
from tieline.substances.handbooks import Correlation
from tieline.substances.reference_fluid import ReferenceFluid

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray

    from tieline.reading.table import Table

__all__ = ["Recipe", "generate", "kind_of", "reference_state"]

_COOLPROP = "Bell, Wronski, Quoilin and Lemort, Ind. Eng. Chem. Res. 53 (2014) 2498"
_REFUSED = "left out: the source refuses them (solid, two phases, or outside its range)"
_THIN = "left out: below the lowest density asked for"
_EXTRAPOLATED = "kept, but beyond the stated range of the reference equation"

Row = dict[str, Any]


def kind_of(recipe: Recipe) -> Literal["reference-eos", "correlation"]:
    return "reference-eos" if recipe.source == "coolprop" else "correlation"


def _values(axis: Axis, unit: float, count: int, low: float = 0.0, high: float = 0.0) -> list[float]:
    if not isinstance(axis, Span):
        return [unit * value for value in (axis if isinstance(axis, list) else [axis or 0.0])]
    first, last = unit * axis.first if axis.first else low, unit * axis.last if axis.last else high
    if unit != 1 and first < low < last:
        first = low
    steps = (axis.count or count) - 1
    return [first + (last - first) * k / steps for k in range(steps)] + [last]


def _temperatures(fluid: Fluid, source: ReferenceFluid | Correlation, highest: float) -> list[float]:
    """A range of Tr starts at the triple point, or wherever the source does, if that is higher."""
    if not (keys := fluid.given(*TEMPERATURES)):
        return [source.T_min]
    unit = source.Tc if keys == ["Tr"] else 1.0
    if unit is None:
        raise InputError(f"{source.source} has no critical temperature of {fluid.name}.", hint="Give T_K.")
    return _values(getattr(fluid, keys[0]), unit, fluid.counts()[0], source.T_min, highest)


def _unit(key: str, source: ReferenceFluid) -> float:
    if key.endswith("boyle"):
        return 1 / source.boyle.volume
    return {"P_MPa": 1e6, "Pr": source.Pc, "rho_r": source.rho_c}.get(key.removeprefix("min_"), 1.0)


def _saturated(fluid: Fluid, source: ReferenceFluid | Correlation, tally: Counter[str]) -> list[Row]:
    rows = []
    for T in _temperatures(fluid, source, source.Tc or source.T_max):
        try:
            rows.append({"T_K": T, **source.saturation(T)})
        except ValueError:
            tally[_REFUSED] += 1
    return rows


def _second_virial(fluid: Fluid, source: ReferenceFluid, tally: Counter[str]) -> list[Row]:
    temperatures = _temperatures(fluid, source, source.T_max)
    tally[_EXTRAPOLATED] += sum(not source.T_min <= T <= source.T_max for T in temperatures)
    return [{"T_K": T, "B2_cm3_mol": 1e6 * source.virials(T)[0]} for T in temperatures]


class _Tabulated:
    """A fluid's critical constants, from the database that models take theirs from."""

    def __init__(self, name: str) -> None:
        component = lookup(name)
        if not {"Tc_K", "Pc_MPa"} <= component.constants.keys():
            raise InputError(f"the database has no measured critical point of {name}.")
        self.source = component.source
        self.Tc, self.Pc = component.constants["Tc_K"], 1e6 * component.constants["Pc_MPa"]
        self.rho_c = component.constants.get("rhoc_mol_m3")


Source: TypeAlias = ReferenceFluid | Correlation | _Tabulated


def _source(recipe: Recipe, name: str) -> Source:
    if recipe.source == "coolprop":
        return ReferenceFluid(name)
    return _Tabulated(name) if recipe.source == "tabulated" else handbooks.correlation(recipe.source, name)


def _rows(recipe: Recipe, fluid: Fluid, source: Source, tally: Counter[str]) -> list[Row]:
    if isinstance(source, Correlation):
        found = _saturated(fluid, source, tally)
    elif isinstance(source, _Tabulated) or recipe.property == "critical":
        return [{"T_K": source.Tc, "P_MPa": source.Pc / 1e6, "rho_mol_m3": source.rho_c, "point": "critical"}]
    elif recipe.property == "saturation":
        found = _saturated(fluid, source, tally)
    elif recipe.property == "second-virial":
        found = _second_virial(fluid, source, tally)
    else:
        found = _single_phase(fluid, source, tally)
    if not found:
        hint = f"The source covers {source.T_min:g} to {source.T_max:g} K."
        raise InputError(f"no state of the grid for {fluid.name} is left.", hint=hint)
    return found


def _single_phase(fluid: Fluid, source: ReferenceFluid, tally: Counter[str]) -> list[Row]:
    (key,) = fluid.given(*PRESSURES, *DENSITIES)
    values = _values(getattr(fluid, key), _unit(key, source), fluid.counts()[1])
    floor = sum(getattr(fluid, name) * _unit(name, source) for name in fluid.given(*FLOORS))
    rows = []
    for T, value in product(_temperatures(fluid, source, source.T_max), values):
        try:
            state = source.state(T, value) if key in PRESSURES else source.state(T, rho=value)
        except ValueError:
            tally[_REFUSED] += 1
            continue
        if state["rho_mol_m3"] < floor:
            tally[_THIN] += 1
            continue
        tally[_EXTRAPOLATED] += source.T_max < T or 1e6 * state["P_MPa"] > source.P_max
        rows.append({"T_K": T, **state})
    return rows


def _citation(recipe: Recipe, sources: list[Source]) -> str:
    if isinstance(sources[0], ReferenceFluid):
        equations = "; ".join(dict.fromkeys(source.source for source in sources))
        return f"Calculated with {sources[0].package} ({_COOLPROP}): {equations}."
    from chemicals import __version__

    if recipe.source == "tabulated":
        return f"Critical constants from chemicals {__version__} (Bell and contributors), with their sources."
    return (
        f"Calculated with chemicals {__version__} (Bell and contributors): {handbooks.BOOKS[recipe.source]}."
    )


def generate(recipe: Recipe) -> Table:
    import pandas as pd

    from tieline.reading.table import Table, canonical_order

    rows, notes, sources = [], [], []
    for fluid in recipe.grids():
        name, tally = fluid.name, Counter[str]()
        source = _source(recipe, name)
        found = _rows(recipe, fluid, source, tally)
        for row in found:
            row |= {"source": source.source, "compound": name}
            if source.Tc and source.Pc:
                row["Tr"] = row["T_K"] / source.Tc
                if "P_MPa" in row:
                    row["Pr"] = 1e6 * row["P_MPa"] / source.Pc
        rows += found
        sources.append(source)
        notes += [f"{name}: {count} of the states {what}." for what, count in tally.items() if count]
    frame = pd.DataFrame(rows)
    if recipe.property == "density":
        frame = frame.drop(columns=["cp_J_mol_K", "mu_JT_K_MPa"])
    order = canonical_order(frame.columns)
    order += [name for name in frame if name not in order]
    return Table(
        frame[order],
        lines=list(range(2, len(frame) + 2)),  # as in the table's CSV file
        notes=notes,
        citation=_citation(recipe, sources),
        components=list(dict.fromkeys(fluid.name for fluid in recipe.fluids)),
    )


def reference_state(name: str, T: ArrayLike, P: ArrayLike) -> tuple[NDArray[Any], NDArray[Any]]:
    """The density and cp of a fluid's reference equation, in SI. Both are NaN where it refuses a state."""
    import numpy as np

    source = ReferenceFluid(name)
    T, P = np.broadcast_arrays(np.asarray(T, float), np.asarray(P, float))
    rho, cp = np.full(T.shape, np.nan), np.full(T.shape, np.nan)
    for index in np.ndindex(T.shape):
        try:
            state = source.state(float(T[index]), float(P[index]))
        except ValueError:
            continue
        rho[index], cp[index] = state["rho_mol_m3"], state["cp_J_mol_K"]
    return rho, cp
