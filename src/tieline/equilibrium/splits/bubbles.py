"""A binary's bubble points, as the searches for azeotropes and three-phase points need them."""

from typing import NamedTuple

import numpy as np

from tieline.equilibrium import status
from tieline.equilibrium.boundaries import boundary
from tieline.kernels import Array, Bound


class Slopes(NamedTuple):
    ln_T: Array
    ln_P: Array
    y1: Array
    ln_volatility: Array


class Bubbles(NamedTuple):
    """Bubble points, metastable ones included. Values are NaN where there is none."""

    found: boundary.Boundary
    ln_volatility: Array  # of component 1 over component 2

    @property
    def y(self) -> Array:
        return self.found.state.incipient / self.found.state.incipient.sum(axis=0)

    def _rise(self, fractions: Array) -> Array:
        return fractions[0] / self.y[0] - fractions[1] / self.y[1]

    def by_x1(self) -> Array:
        """The derivative of `ln_volatility`."""
        return self._rise(self.found.slopes(by="x1").fractions) - 1 / self.found.z.prod(axis=0)

    def slopes(self, direction: Array | None) -> "Slopes":
        """With x1 held: along a direction in the parameters, or for None by the held T or P."""
        change = self.found.slopes(by="held") if direction is None else self.found.slopes(direction)
        return Slopes(change.ln_T, change.ln_P, change.fractions[0], self._rise(change.fractions))


def bubbles(
    model: Bound, held: str, value: Array, x1: Array, start: Array | None = None, test: bool = False
) -> Bubbles:
    found = boundary.solve(model, True, held, value, np.array([x1, 1 - x1]), start, test=test)
    found.discard((found.code != status.OK) & (found.code != status.UNSTABLE))
    ratios = np.log(found.state.incipient / found.state.given)
    return Bubbles(found, ratios[0] - ratios[1])
