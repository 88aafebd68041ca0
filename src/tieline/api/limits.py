"""What a gamma-phi model cannot give, and what is said where it is taken beyond its vapour pressures."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from tieline.kernels import Array
from tieline.models.gamma_phi.equation import PRESENT
from tieline.models.gamma_phi.volatility import T_MAX, T_MIN

USE_AN_EQUATION = (
    "Use an equation of state, such as pr, which can have the activity model in its mixing rule."
)


def _temperatures(values: Mapping[str, float], T: Array, x: Array) -> Iterator[tuple[int, Array]]:
    """Each component that has a vapour-pressure curve, and the temperatures at which it is present."""
    for i, x_i in enumerate(x):
        if f"{T_MIN}[{i + 1}]" in values:
            yield i, T[np.isfinite(T) & (x_i > PRESENT)]


def extrapolations(names: Sequence[str], values: Mapping[str, float], T: Array, x: Array) -> Iterator[str]:
    """Of states with a row of x for each component."""
    for i, own in _temperatures(values, T, x):
        low, high, Tc = (values[f"{key}[{i + 1}]"] for key in (T_MIN, T_MAX, "Tc_K"))
        if ((own < low) | ((own > high) & (own < Tc))).any():
            yield f"The vapour pressure of {names[i]} is extrapolated: it holds from {low:g} to {high:g} K."


def supercritical(names: Sequence[str], values: Mapping[str, float], T: Array, x: Array) -> Iterator[str]:
    for i, own in _temperatures(values, T, x):
        if (own >= (Tc := values[f"Tc_K[{i + 1}]"])).any():
            yield (
                f"Above its critical temperature of {Tc:g} K, {names[i]} has no vapour pressure. Treat it by "
                f'Henry\'s law (vapour_pressure: henry, or --henry "{names[i]}"), or use a cubic equation.'
            )
