"""Henry's constant of one component of a binary in the other."""

import numpy as np
import pandas as pd

from tieline.api.model import Model
from tieline.equilibrium.phase import activity
from tieline.errors import InputError
from tieline.kernels import Array, Bound
from tieline.measurements.grouping import has
from tieline.measurements.kind import Columns, Kind, Options, Results, Solved
from tieline.measurements.properties.shared import in_columns

_ANY_PRESSURE = 1e-300  # MPa: below every vapour pressure, so a row without P is at saturation


class Henry(Kind):
    needs_vapour = True
    marks = ("henry1_MPa", "henry2_MPa")

    @classmethod
    def batches(cls, frame: pd.DataFrame, n: int) -> Array:
        """Rows of different solutes are apart, since one's solvent may be above its critical point."""
        return has(frame, cls.marks[0]) + 2 * has(frame, cls.marks[1])

    def needs(self) -> list[str]:
        return ["T_K"]

    def outputs(self) -> list[str]:
        return [name for name in self.marks if has(self.frame, name).any()] or [self.marks[0]]

    def prepare(self) -> None:
        if self.n != 2:
            raise InputError(f"Henry's constant is for a binary, but the model has {self.n} component(s).")
        self.T, self.P = self["T_K"], 1e6 * np.nan_to_num(self["P_MPa"], nan=_ANY_PRESSURE)
        self.solutes = {name: self.marks.index(name) for name in self.outputs()}

    def results(self, model: Model, options: Options) -> Results:
        self.prepare()
        status, values = np.full(len(self), "ok", object), {}
        for name, solute in self.solutes.items():
            at = model.henry(self.T, self.P, solute=solute + 1)
            status, values[name] = np.where(status == "ok", at.status, status), at.H / 1e6
        return Results(status, values)

    def solve(self, model: Bound, inputs: Columns) -> Solved:
        parts = [
            in_columns(activity.henry(model, self.T, self.P, solute).found, [name])
            for name, solute in self.solutes.items()
        ]
        return Solved(
            {name: values for part in parts for name, values in part.values.items()},
            lambda by: {name: slope for part in parts for name, slope in part.slopes(by).items()},
        )
