"""Homologous series: m, m sigma^3 and m epsilon as straight lines in the molar mass."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from tieline.api.model import Model
from tieline.errors import InputError
from tieline.kernels import Array
from tieline.substances.components import molar_mass

KEYS = ("m", "sigma_A", "eps_K")
# Each quantity that is linear in M, and its unit.
QUANTITIES = {"m": "", "m_sigma3": "Å3", "m_eps": "K"}


class Line(NamedTuple):
    slope: float  # for a molar mass in g/mol
    intercept: float
    r2: float = float("nan")


def mass_of(model: Model) -> float:
    """In g/mol: the model's own `M_g_mol` if it has one."""
    details = model.details[0]
    return details.get("M_g_mol") or 1000 * molar_mass(details.get("cas") or details["name"])


def quantities(model: Model) -> Array:
    if model.equation.n != 1 or any(f"{key}[1]" not in model.values for key in KEYS):
        raise InputError(f"a series needs pure fluids with {', '.join(KEYS)}, which {model!r} is not.")
    m, sigma, eps = (model.values[f"{key}[1]"] for key in KEYS)
    return np.array([m, m * sigma**3, m * eps])


def segments(linear: Array) -> tuple[Array, Array]:
    """(m, sigma, epsilon) from the three quantities, and the matrix of their derivatives by them."""
    m, volume, energy = linear
    sigma, eps = np.cbrt(volume / m), energy / m
    return np.array([m, sigma, eps]), np.array(
        [[1, 0, 0], [-sigma / (3 * m), sigma / (3 * volume), 0], [-eps / m, 0, 1 / m]]
    )


def regress(models: Sequence[Model], masses: Sequence[float]) -> dict[str, Line]:
    if len(set(masses)) < 2:
        raise InputError("a series needs at least two members of different molar mass.")
    lines = {}
    for name, values in zip(QUANTITIES, np.array([quantities(model) for model in models]).T, strict=True):
        slope, intercept = np.polyfit(masses, values, 1)
        with np.errstate(invalid="ignore", divide="ignore"):
            lines[name] = Line(float(slope), float(intercept), float(np.corrcoef(masses, values)[0, 1] ** 2))
    return lines


def predict(lines: Mapping[str, Line], model: Model, mass: float) -> Model:
    """The model with m, sigma and epsilon read off the lines."""
    linear = {name: lines[name].slope * mass + lines[name].intercept for name in QUANTITIES}
    for name, value in linear.items():
        if value <= 0:
            raise InputError(
                f"the series does not reach {model.components[0]}: at {mass:g} g/mol its line gives "
                f"{name} = {value:.4g}."
            )
    values = segments(np.array(list(linear.values())))[0]
    return model.with_values(dict(zip(KEYS, values.tolist(), strict=True)))
