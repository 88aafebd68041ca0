"""The molar masses that data by mass are converted with."""

from collections.abc import Iterable, Mapping
from typing import Any

from tieline.errors import InputError
from tieline.reading.advice import option
from tieline.substances import components


def of_model(details: Iterable[Mapping[str, Any]]) -> dict[str, float]:
    """The option `molar_masses`, from `Model.details`."""
    return {each["name"]: each["M_g_mol"] for each in details if each.get("M_g_mol")}


def own(name: str, given: Mapping[str, float]) -> float | None:
    """The user's molar mass for a compound, in kg/mol."""
    if name in given:
        return given[name] / 1000
    return next((grams / 1000 for key, grams in given.items() if components.same_compound(name, key)), None)


def molar_mass(name: str, given: Mapping[str, float]) -> float:
    """In kg/mol."""
    try:
        return own(name, given) or components.molar_mass(name)
    except InputError as error:
        cause = f'the molar mass of "{name}" is needed, but {error.cause}'
        hint = f"Give it in g/mol: {option('molar-mass', name, 'NUMBER')}, or M_g_mol in a model's component."
        raise InputError(cause, hint=hint) from None
