"""A compound's vapour pressure from the handbooks, to hold a model or a table against."""

from collections.abc import Mapping
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tieline.errors import InputError
from tieline.substances.handbooks import Correlation, correlation
from tieline.substances.names import Identity, find


def identity(component: Mapping[str, Any]) -> Identity | None:
    """The compound that a model's component is, if its `cas` or `name` says so beyond doubt."""
    try:
        return find(str(component.get("cas") or component["name"]))
    except InputError:
        return None


@cache
def correlations(cas: str) -> list[Correlation]:
    """The best first. Wagner's equation in the VDI Heat Atlas follows the data more closely than Perry's."""
    found = []
    for book in ("vdi", "perry", "landolt"):
        try:
            found.append(correlation(book, cas))
        except InputError:
            continue
    return found


def vapour_pressure(component: Mapping[str, Any], T: NDArray[Any]) -> NDArray[Any]:
    """In Pa. NaN for an unknown compound, and where no correlation holds."""
    distinct, places = np.unique(T, return_inverse=True)
    P = np.full(len(distinct), np.nan)
    compound = identity(component)
    for book in correlations(compound.cas) if compound else ():
        wanted = np.isnan(P) & (distinct >= book.T_min) & (distinct <= book.T_max)
        P[wanted] = [book.columns["P_MPa"](t) for t in distinct[wanted].tolist()]
    return 1e6 * P[places]
