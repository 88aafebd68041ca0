"""A pure fluid's fitted equation against its known critical temperature."""

from collections.abc import Iterator

from tieline.api.model import Model
from tieline.models.routines import has_gas
from tieline.substances.components import lookup
from tieline.substances.vapour_pressure import identity

_FAR = 0.05  # relative. Most SAFT equations overshoot by a few percent.


def far_off_critical_point(model: Model) -> Iterator[str]:
    """For an equation that is not built on its critical temperature."""
    if model.is_gamma_phi or "Tc_K[1]" in model.parameters or not has_gas(model.bound.routines):
        return
    compound = identity(model.details[0])
    if not compound or not (known := lookup(compound.cas).constants.get("Tc_K")):
        return
    if abs((own := float(model.critical_point().T)) / known - 1) > _FAR:
        yield (
            f"The model's critical temperature is {own:.1f} K, but that of {model.components[0]} is "
            f"{known:.1f} K. Do not use it near or above that."
        )
