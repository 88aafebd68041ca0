"""A limit to the energies of an activity model.

The tie lines of one isotherm often leave a valley open, along which an energy runs off until its exponential
overflows.
"""

from collections.abc import Sequence

import numpy as np

from tieline.api.model import Model
from tieline.fitting.residuals import Measured, Part, Term, typical_whole
from tieline.fitting.settings import Settings
from tieline.kernels import Bound

_REACH = 2.0  # times an energy's usual span, on each side of its middle
_COST = 0.3  # of passing that by one span, in deviations of 100 %


class Reach(Term):
    """One residual for each free energy that the user has not bounded. It is zero within the reach."""

    def __init__(self, model: Model, settings: Settings, measured: Sequence[Measured]) -> None:
        free = [
            model.resolve(key) for key, one in settings.free.items() if one.min is None and one.max is None
        ]
        spans = {name: p.span for name in free if (p := model.parameters[name]).multimodal and p.span}
        self.places = [list(model.parameters).index(name) for name in spans]
        low, high = np.array(list(spans.values())).reshape(-1, 2).T
        self.middle, self.width = (low + high) / 2, high - low
        self.cost = _COST * typical_whole(measured)
        self.rows, self.quantities = np.full(len(spans), -1), np.full(len(spans), "reach")
        self.measured = np.zeros(len(spans), bool)

    def __call__(self, model: Bound, logarithmic: bool) -> Part:
        spans = (model.shared[self.places] - self.middle) / self.width
        beyond = spans - spans.clip(-_REACH, _REACH)
        slope = self.cost * (beyond != 0) / self.width
        return Part(self.cost * beyond, self.measured, lambda direction: slope * direction[self.places])
