"""Activity coefficients at infinite dilution. In a prediction, also those at any composition."""

import numpy as np
import pandas as pd

from tieline import quantities
from tieline.api.model import Model
from tieline.equilibrium.phase import activity
from tieline.errors import InputError
from tieline.kernels import Array, Bound
from tieline.measurements.grouping import has
from tieline.measurements.kind import Columns, Kind, Options, Results, Solved
from tieline.quantities import ATMOSPHERE

_USUAL_MPA = ATMOSPHERE / 1e6  # for a row that gives none: a liquid's activity hardly depends on it


def _column(component: int) -> str:
    return quantities.BY_NAME["gamma_inf"].for_component(component + 1).column


class ActivityCoefficients(Kind):
    """With more than two components, the solvent is the row's composition without the solute."""

    @classmethod
    def marked_rows(cls, frame: pd.DataFrame, n: int) -> Array:
        return has(frame, *filter(cls.compares, map(str, frame.columns)))

    @classmethod
    def has_own_column(cls) -> bool:
        return True

    @classmethod
    def compares(cls, name: str) -> bool:
        quantity = quantities.find(name)
        return quantity is not None and quantity.name == "gamma_inf"

    @classmethod
    def batches(cls, frame: pd.DataFrame, n: int) -> Array:
        """Whether a row is at infinite dilution."""
        return cls.marked_rows(frame, n) | ~has(frame, "x1")

    def needs(self) -> list[str]:
        return ["T_K", *(self.given_fractions() if self.n > 2 else [])]

    def _pressure(self) -> Array:
        return 1e6 * np.nan_to_num(self["P_MPa"], nan=_USUAL_MPA)

    def _solvent(self, solute: int) -> Array:
        """A row for each component. Where a row of the table has the solute alone, the others share alike."""
        x = self.composition() if self.n > 2 else np.ones((2, len(self)))
        x[:, x[solute] == x.sum(axis=0)] = 1
        x[solute] = 0
        return x / x.sum(axis=0)

    def _solutes(self) -> list[int]:
        """The components that have a measured value; or all, if none has."""
        measured = [quantities.of(name).component - 1 for name in self.outputs()]
        if self.n == 1 or max(measured, default=0) >= self.n:
            named = _column(max(measured)) if measured else "an activity coefficient"
            raise InputError(f"{named} is not for a model of {' + '.join(self.model.components)}.")
        return measured or list(range(self.n))

    def results(self, model: Model, options: Options) -> Results:
        T, P = self["T_K"], self._pressure()
        if not self.batches(self.frame, self.n).all():
            at = model.activity_coefficients(T, P, self.fractions())
            return Results(at.status, {}, {f"gamma{i + 1}_calc": at.gamma[:, i] for i in range(self.n)})
        status, values = np.full(len(self), "ok", object), {}
        for i in self._solutes():
            x = self._solvent(i)
            at = model.activity_coefficients(T, P, x[0] if self.n == 2 else x.T)
            status, values[_column(i)] = np.where(status == "ok", at.status, status), at.gamma[:, i]
        return Results(status, values)

    def outputs(self) -> list[str]:
        return [
            name
            for name in map(str, self.frame.columns)
            if self.compares(name) and has(self.frame, name).any()
        ]

    def weight(self, name: str) -> float:
        return 0.25

    def prepare(self) -> None:
        """All solutes are solved for in one batch, one after another."""
        self.solutes = self._solutes()
        self.T, self.P = (np.tile(values, len(self.solutes)) for values in (self["T_K"], self._pressure()))
        self.x = np.hstack([self._solvent(i) for i in self.solutes])

    def _of_solutes(self, values: Array) -> Columns:
        by_solute = values.reshape(self.n, len(self.solutes), len(self))
        return {_column(i): by_solute[i, k] for k, i in enumerate(self.solutes)}

    def solve(self, model: Bound, inputs: Columns) -> Solved:
        found = activity.activity_coefficients(model, self.T, self.P, self.x, test=False).found
        return Solved(self._of_solutes(found.values), lambda by: self._of_solutes(found.slopes(by)))
