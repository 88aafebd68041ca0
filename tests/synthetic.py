"""Data made from known models, with seeded noise, for the tests of fitting."""

from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
from oracles import CO2_CYCLOHEXANE

import tieline

TABLE5 = Path(__file__).parents[1] / "data/raw/r134a_dmf/table5.csv"
R134A_DMF = {
    "eos": "pr",
    "alpha": "mathias-copeman",
    "mixing": "mhv1",
    "activity": "nrtl",
    "components": [
        {"name": "R134a", "Tc_K": 374.25, "Pc_MPa": 4.064, "c1": 0.965, "c2": -2.407, "c3": 12.638},
        {"name": "DMF", "Tc_K": 650.0, "Pc_MPa": 5.499, "c1": 0.8165, "c2": 0.1164, "c3": 0.0594},
    ],
}
ENERGIES = ["g12", "g21"]
TRUE = {"k12": 0.125, "l12": -0.03}


@cache
def cubic():
    """Peng-Robinson for CO2 + cyclohexane, at the values in TRUE."""
    return CO2_CYCLOHEXANE.model().with_values(TRUE)


def bubble_points(model=None, T=(313.0, 333.0, 353.0), x1=None, noise=0.0, seed=0, y=False):
    """Isotherms, with relative noise in the pressure."""
    x1 = np.linspace(0.1, 0.65, 10) if x1 is None else np.array(x1)
    T, x1 = np.repeat(T, len(x1)), np.tile(x1, len(T))
    found = (model or cubic()).bubble_pressure(T, x1)
    assert (found.status == "ok").all()
    P = found.P / 1e6 * (1 + noise * np.random.default_rng(seed).normal(size=len(T)))
    return pd.DataFrame({"T_K": T, "P_MPa": P, "x1": x1} | ({"y1": found.y1} if y else {}))


def fit(data, free=tuple(TRUE), model=None, **settings):
    """From zero, and without the checks unless they are asked for."""
    model = model or cubic().with_values(dict.fromkeys(TRUE, 0.0))
    return tieline.fit(model, data, free, **{"phase_check": False, "data_checks": False} | settings)


def values(result):
    return np.array([estimate.value for estimate in result.parameters.values()])


def warns(result, words):
    return any(words in warning for warning in result.warnings)
