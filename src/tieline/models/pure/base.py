"""What the equations for a pure fluid share."""

from collections.abc import Callable
from dataclasses import dataclass

from tieline.models.base import Equation, Parameter
from tieline.models.choices import Choices

RHOC = Parameter("rhoc_mol_m3", "mol/m3", "critical density", positive=True)
# In critical densities. Liquids freeze below it, at any pressure that these equations were made for.
DENSEST = 4.5


@dataclass(frozen=True)
class DenseEquation(Equation):
    """It holds for the dense fluid alone.

    No path leads from there to the ideal gas, so its Helmholtz energy lacks an unknown function of T:
    it gives pressures, but no fugacity and no heat capacity.
    """


def pure(kind: Callable[[int], Equation]) -> Callable[[Choices], Equation]:
    """The builder for an equation with no options."""

    def build(choices: Choices) -> Equation:
        choices.require_pure()
        return kind(1)

    return build
