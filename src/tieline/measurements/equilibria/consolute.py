"""A binary's upper or lower critical solution point: its temperature and composition at a given pressure."""

import numpy as np
import pandas as pd

from tieline.api.model import Model
from tieline.equilibrium import status
from tieline.equilibrium.splits import consolute, fugacities
from tieline.equilibrium.splits.scan import share
from tieline.errors import InputError
from tieline.kernels import Array, Bound
from tieline.measurements.equilibria.figures.liquids import liquid_diagrams
from tieline.measurements.grouping import column, text
from tieline.measurements.kind import Columns, Drawing, Kind, Options, Results, Solved
from tieline.quantities import CRITICAL, POINT

# No vapour-liquid critical point has so low a pressure at such temperatures: helium's and hydrogen's are
# colder, and those of waxes hotter.
_LOW_PRESSURE, _COLDEST, _HOTTEST = 0.8, 50.0, 600.0  # MPa, K, K
_PULL = 0.1  # in ln T, for each unit of the curvature by which a stand-in is from a critical solution point


class Consolute(Kind):
    point = "consolute"
    phase, phase_is_liquid, is_split = "x", True, True

    @classmethod
    def worded_rows(cls, frame: pd.DataFrame, n: int) -> Array:
        """Tables often call it just a critical point."""
        words, T = text(frame, POINT), column(frame, "T_K")
        of_liquids = (column(frame, "P_MPa") < _LOW_PRESSURE) & (T > _COLDEST) & (T < _HOTTEST) & (n == 2)
        return np.isin(words, (cls.point, "ucst", "lcst")) | ((words == CRITICAL) & of_liquids)

    @classmethod
    def drawing(cls) -> Drawing:
        return liquid_diagrams

    def needs(self) -> list[str]:
        """The temperature only says where to look."""
        if self.n != 2:
            raise InputError(f"{self.name} is for a binary, but the model has {self.n} component(s).")
        return ["T_K", "P_MPa"]

    def results(self, model: Model, options: Options) -> Results:
        with np.errstate(all="ignore"):
            found, at = consolute.nearest(model.bound, self["T_K"], self["P_MPa"] * 1e6)
            tested = fugacities.rival(model.bound, at.line.phases(model.bound, at.sigma[None]))[0]
        code = np.where(found, tested, status.NO_SOLUTION)
        T, x1 = (status.only_ok(values, code) for values in (at.line.T, share(at.sigma)))
        return Results(status.NAMES[code], {"T_K": T, "x1": x1})

    def outputs(self) -> list[str]:
        return ["T_K", "x1"]

    def weight(self, name: str) -> float:
        """A classical model that has the tie lines right puts this point several kelvin too far out."""
        return 0.1 if name == "T_K" else 1.0

    def solve(self, model: Bound, inputs: Columns) -> Solved:
        """A stand-in lies beyond the search's reach, and further as the curvature is from zero."""
        point = consolute.nearest(model, self["T_K"], self["P_MPa"] * 1e6)
        found, at = point
        beyond = consolute.REACH + _PULL * np.arcsinh(abs(at.curvature))
        T, x1 = np.where(found, at.line.T, at.line.T * np.exp(beyond)), share(at.sigma)

        def slopes(direction: Array) -> Columns:
            ln_T, sigma = point.slopes(model, direction)
            if not found.all():
                shift, rise = at.slopes(model, direction)
                ln_T = np.where(found, ln_T, _PULL * np.sign(at.curvature) * rise / np.hypot(1, at.curvature))
                sigma = np.where(found, sigma, shift)
            return {"T_K": ln_T * T, "x1": sigma * x1 * (1 - x1)}

        return Solved({"T_K": T, "x1": x1}, slopes, stand_ins=np.flatnonzero(~found))
