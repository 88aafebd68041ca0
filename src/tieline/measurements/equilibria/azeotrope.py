"""A binary's homogeneous azeotropes: the pressure and composition at T, or without T the reverse."""

from collections.abc import Iterator, Sequence

import numpy as np

from tieline.api.model import Model
from tieline.equilibrium.splits import azeotropes
from tieline.equilibrium.splits.bubbles import Slopes, bubbles
from tieline.kernels import Array, Bound
from tieline.measurements.equilibria.invariant import Invariant
from tieline.measurements.grouping import column
from tieline.measurements.kind import Columns, Drawing, Fitted, Options, Results, Solved
from tieline.plots.figure import Figure, Layer, Panel
from tieline.quantities import AZEOTROPE, calculated, of

_BEYOND_END = 0.25  # how far a stand-in lies outside the binary, for each unit of ln(volatility)
_MARGIN = 5.0  # K, by which the figure's curves pass the data


def azeotrope_lines(fits: Sequence[Fitted]) -> Iterator[Figure]:
    pressure, composition = Panel("T_K", "P_MPa", y_log=True), Panel("T_K", "x1")
    for fit in fits:
        T = np.fmin(column(fit.points, "T_K"), column(fit.points, calculated("T_K")))
        if np.isfinite(T).any():
            x1, grid = (
                column(fit.points, "x1"),
                np.linspace(np.nanmin(T) - _MARGIN, np.nanmax(T) + _MARGIN, 25),
            )
            line = fit.model.azeotrope(grid, near=np.median(np.nan_to_num(x1, nan=0.5)))
            for panel, values in ((pressure, line.P / 1e6), (composition, line.x1)):
                panel.layers.append(Layer(T, column(fit.points, panel.y), "open", fit.label))
                panel.layers.append(Layer(grid, values, "line", fit.label))
    if pressure.layers:
        caption = "The azeotrope. Symbols are the data, and lines the model."
        if all(np.isnan(layer.y).all() for layer in pressure.layers if layer.style == "line"):
            caption = "The azeotrope of the data. The model has no homogeneous one at these temperatures."
        yield Figure("azeotrope", caption, [pressure, composition])


class Azeotrope(Invariant):
    point = AZEOTROPE
    phase = "x"

    @classmethod
    def drawing(cls) -> Drawing:
        return azeotrope_lines

    def results(self, model: Model, options: Options) -> Results:
        at = model.azeotrope(**{self.held[0]: self.value(self.inputs())}, near=self["x1"])
        return Results(at.status, self.found_column(at.T, at.P) | {"x1": at.x1})

    def outputs(self) -> list[str]:
        return [self.found, "x1"]

    def prepare(self) -> None:
        self.measured = np.nan_to_num(self["x1"], nan=0.5).clip(1e-3, 1 - 1e-3)
        self.warm: azeotropes.Azeotropes | None = None
        # An azeotrope boils more easily than both components, unless these data say that it boils less so.
        T, P = np.tile(np.nan_to_num(self["T_K"], nan=1e4), 2), np.tile(self["P_MPa"] * 1e6, 2)
        with np.errstate(all="ignore"):
            ends = bubbles(self.model.bound, "T", T, np.repeat([0.0, 1.0], len(self))).found.state.P
        self.positive = ~(ends > P).reshape(2, -1).all(axis=0)

    def forget(self) -> None:
        self.warm = None

    def solve(self, model: Bound, inputs: Columns) -> Solved:
        """Where the model has none, the bubble point of the measured liquid stands in for it.

        Its composition is put beyond the pure component through which the azeotrope has left.
        """
        held, value = self.held[0], self.value(inputs)
        start, U = self.measured, None
        if self.warm is not None:
            warm = azeotropes.followed(model, value, self.warm) if held == "T" else self.warm
            start = np.where(np.isnan(warm.x1), self.measured, warm.x1)
            U = warm.U if np.isfinite(warm.U).all() else None
        self.warm = found = azeotropes.nearest(model, held, value, start, U)
        lacks = np.isnan(found.x1)
        at = bubbles(
            model, held, value, np.where(lacks, self.measured, found.x1), None if lacks.any() else found.U
        )
        outwards = np.where(self.positive, _BEYOND_END, -_BEYOND_END)
        beyond = outwards * at.ln_volatility
        x1 = np.where(lacks, (beyond > 0) + beyond, found.x1)
        x1_by_volatility = np.where(lacks, outwards, -1 / at.by_x1())
        T, P = at.found.state.T, at.found.state.P

        def columns(change: Slopes, unit: float = 1.0) -> Columns:
            """T and P are level in x1 at an azeotrope, so its shift does not change them."""
            slopes = self.found_column(change.ln_T * T, change.ln_P * P)
            slopes["x1"] = x1_by_volatility * change.ln_volatility
            return {name: unit * slope for name, slope in slopes.items()}

        def slopes(direction: Array) -> Columns:
            return columns(at.slopes(direction))

        def input_slopes(name: str) -> Columns:
            return columns(at.slopes(None), of(name).to_si)

        return Solved(self.found_column(T, P) | {"x1": x1}, slopes, input_slopes, np.flatnonzero(lacks))
