"""The phases of an overall composition at a given T and P. This is only predicted."""

import numpy as np

from tieline.api.model import Model
from tieline.errors import InputError
from tieline.measurements.kind import Kind, Options, Results


class Flash(Kind):
    def results(self, model: Model, options: Options) -> Results:
        """The phases are numbered from the densest."""
        at = model.flash(self["T_K"], self["P_MPa"] * 1e6, self.fractions())
        columns = {"phases": at.phases}
        for phase in range(max(2, at.count.max())):
            columns[f"fraction_phase{phase + 1}"] = at.fractions[:, phase]
            for i, x in enumerate(np.moveaxis(at.compositions[:, phase], -1, 0), 1):
                columns[f"x{i}_phase{phase + 1}"] = x
        return Results(at.status, {}, columns)

    def prepare(self) -> None:
        raise InputError("a flash can be predicted, but not fitted.", hint="Fit solubility or liquid-liquid.")
