"""What azeotropes and three-phase points share: in a binary, T alone fixes them, and so does P."""

from functools import cached_property

import pandas as pd

from tieline import quantities
from tieline.errors import InputError
from tieline.kernels import Array
from tieline.measurements.grouping import has
from tieline.measurements.kind import Columns, Kind


class Invariant(Kind):
    needs_vapour = True
    phase_is_liquid = True

    @classmethod
    def batches(cls, frame: pd.DataFrame, n: int) -> Array:
        return has(frame, "T_K")

    @cached_property
    def held(self) -> str:
        return "P_MPa" if "P_MPa" in self.frame and not has(self.frame, "T_K").any() else "T_K"

    @cached_property
    def found(self) -> str:
        return "T_K" if self.held == "P_MPa" else "P_MPa"

    def needs(self) -> list[str]:
        if self.n != 2:
            raise InputError(f"{self.name} is for a binary, but the model has {self.n} component(s).")
        return [self.held]

    def inputs(self) -> Columns:
        return {self.held: self[self.held]}

    def value(self, inputs: Columns) -> Array:
        """Of the held T or P, in SI."""
        return inputs[self.held] * quantities.of(self.held).to_si

    def found_column(self, T: Array, P: Array) -> Columns:
        return {"T_K": T} if self.found == "T_K" else {"P_MPa": P / 1e6}
