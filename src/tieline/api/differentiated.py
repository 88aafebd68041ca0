"""What the methods that give a property with its gradient share."""

from collections.abc import Sequence

from tieline.api.definition import Definition
from tieline.kernels import Array


class Differentiated(Definition):
    def _directions(self, gradient: Sequence[str]) -> dict[str, Array]:
        """A unit vector for each parameter that a caller names."""
        names = [gradient] if isinstance(gradient, str) else gradient
        return {name: self.direction(name) for name in names}
