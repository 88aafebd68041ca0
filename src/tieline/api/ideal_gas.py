"""What caloric properties need beside the residual Helmholtz energy: a model's ideal gas."""

from collections.abc import Callable

import numpy as np

from tieline.api.definition import Definition
from tieline.errors import InputError
from tieline.kernels import Array
from tieline.models.routines import has_gas
from tieline.substances.ideal_gas import CP_KEY, heat_capacity_of
from tieline.substances.names import find

_MASS_KEY = "M_g_mol"


def require_gas(model: Definition, what: str, hint: str = "") -> None:
    if not has_gas(model.bound.routines):
        raise InputError(f"{model.title} holds only for the dense fluid, so it has no {what}.", hint=hint)


def ideal_heat_capacity(model: Definition, what: str, hint: str = "") -> Callable[[Array, Array], Array]:
    """cp as a function of T and the mole fractions. `what` needs it, and `hint` says how to do without."""
    require_gas(model, what, hint)
    try:
        of_components = [heat_capacity_of(details) for details in model.details]
    except InputError as error:
        raise InputError(error.cause, hint=f"Give {CP_KEY} in the model file. {hint}".strip()) from None

    def cp(T: Array, x: Array) -> Array:
        # An absent component may be outside the range of its correlation.
        return np.where(x > 0, x * [of_component(T) for of_component in of_components], 0).sum(axis=0)

    return cp


def molar_mass(model: Definition) -> Array:
    """Of each component, in kg/mol."""
    masses = []
    for i, details in enumerate(model.details):
        grams = model.values.get(f"{_MASS_KEY}[{i + 1}]", details.get(_MASS_KEY))
        if grams is None and (compound := find(details.get("cas") or details["name"])):
            grams = compound.molar_mass
        if grams is None:
            cause = f"the molar mass of {details['name']} is neither given nor in the database."
            raise InputError(cause, hint=f"Give {_MASS_KEY} in the model file.")
        masses.append(grams / 1000)
    return np.array(masses)
