"""The isobaric heat capacity of the ideal gas, in J/(mol K)."""

import math
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tieline.errors import InputError
from tieline.substances.names import find

CP_KEY = "cp_ideal_J_mol_K"

HeatCapacity = Callable[[NDArray[Any]], NDArray[Any]]


def cp_coefficients(given: Any) -> list[float]:
    """A component's own cp: one number, or the coefficients of 1, T, T^2 and so on."""
    terms = list(given) if isinstance(given, list | tuple) else [given]
    numeric = all(isinstance(term, int | float) and not isinstance(term, bool) for term in terms)
    if not (terms and numeric and all(map(math.isfinite, terms))):
        raise InputError(f"{CP_KEY} should be a number, or a list of the coefficients of 1, T, T^2, ...")
    return [float(term) for term in terms]


def _within(low: float, high: float, cp: Callable[[float], float]) -> HeatCapacity:
    def at(T: NDArray[Any]) -> NDArray[Any]:
        distinct, places = np.unique(T, return_inverse=True)
        return np.array([cp(t) if low <= t <= high else np.nan for t in distinct.tolist()])[places]

    return at


@cache
def _tabulated(name: str) -> HeatCapacity | None:
    from chemicals import heat_capacity

    cas = compound.cas if (compound := find(name)) else None
    if cas in heat_capacity.TRC_gas_data.index:
        row = heat_capacity.TRC_gas_data.loc[cas]
        trc = [float(row[f"a{k}"]) for k in range(8)]
        return _within(row.Tmin, row.Tmax, lambda T: heat_capacity.TRCCp(T, *trc))
    if cas in heat_capacity.Cp_data_Poling.index:
        row = heat_capacity.Cp_data_Poling.loc[cas]
        poling = [float(row[f"a{k}"]) for k in range(5)]
        if all(map(math.isfinite, poling)):
            # The noble gases have no range, because their cp is constant.
            low, high = (0.0, math.inf) if math.isnan(row.Tmin) else (row.Tmin, row.Tmax)
            return _within(low, high, lambda T: heat_capacity.Poling(T, *poling))
    return None


def heat_capacity_of(component: Mapping[str, Any]) -> HeatCapacity:
    """From the component's own key, else TRC's correlation, else Poling's. NaN outside their ranges."""
    if CP_KEY in component:
        return lambda T: np.polynomial.polynomial.polyval(T, component[CP_KEY])
    if (found := _tabulated(component.get("cas") or component["name"])) is None:
        cause = f"the ideal-gas heat capacity of {component['name']} is neither given nor in the database."
        raise InputError(cause, hint=f"Give {CP_KEY} in the model file, or give cp.")
    return found
