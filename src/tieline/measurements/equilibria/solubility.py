"""The compositions of a binary's liquid and vapour at a given T and P. No row is this unless asked."""

from functools import cached_property

import numpy as np
import pandas as pd

from tieline.api.model import Model
from tieline.equilibrium import status
from tieline.equilibrium.splits import pairs
from tieline.equilibrium.splits.newton import Split
from tieline.equilibrium.splits.scan import Line, logit, share
from tieline.errors import InputError
from tieline.kernels import Array, Bound
from tieline.measurements.equilibria.boundaries import Boundary, BubblePressure, DewPressure
from tieline.measurements.equilibria.figures.diagrams import phase_diagrams
from tieline.measurements.equilibria.liquids import is_mixed
from tieline.measurements.grouping import has
from tieline.measurements.kind import Columns, Drawing, Kind, Options, Results, Solved

# A stand-in misses by this in ln(x / (1 - x)), and by this much more for each unit of ln P that it is out.
_LEAST_MISS, _MISS_BY_PRESSURE = 1.0, 4.0


class Solubility(Kind):
    phase, phase_is_liquid = "x", True

    @classmethod
    def possible_rows(cls, frame: pd.DataFrame, n: int) -> Array:
        """A pure component's row stays a vapour pressure."""
        return ~frame.reindex(columns=["x1"])["x1"].isin((0, 1)).to_numpy()

    @classmethod
    def batches(cls, frame: pd.DataFrame, n: int) -> Array:
        return np.where(has(frame, "x1"), 0, np.where(has(frame, "y1"), 1, 2))

    @classmethod
    def drawing(cls) -> Drawing:
        return phase_diagrams

    def needs(self) -> list[str]:
        if self.n != 2:
            raise InputError(
                f"T and P fix the compositions of a binary, but the model has {self.n} component(s)."
            )
        return ["T_K", "P_MPa"]

    @cached_property
    def given(self) -> str:
        """The composition that matters most: the liquid's, if it was measured."""
        return "x1" if has(self.frame, "x1").all() else "y1"

    @cached_property
    def boundary(self) -> Boundary | None:
        """The same rows as bubble or dew points, which give a start, and stand in where there is no split."""
        if not has(self.frame, self.given).all():
            return None
        kind = BubblePressure if self.given == "x1" else DewPressure
        boundary = kind(self.name, self.model, self.frame, self.rows)
        boundary.prepare()
        return boundary

    def _search(self, model: Bound, T: Array, P: Array, warm: Array | None) -> tuple[Split, Solved | None]:
        line = Line.of_binary(T, P, None)
        split = pairs.from_starts(model, line, pairs.LIQUID_AND_OTHER, [warm])
        if split.found.all():
            return split, None
        starts, at = [split.state.x], None
        if self.boundary:
            at = self.boundary.solve(model, self.boundary.inputs() | {"T_K": T})
            x1 = np.array([at.values.get(name, self[name]) for name in ("x1", "y1")])
            starts.append(np.stack([x1, 1 - x1], axis=1).clip(1e-30))
        return pairs.search(model, line, pairs.LIQUID_AND_OTHER, starts, self._near)[0], at

    @property
    def _near(self) -> Array:
        return logit(self[self.given])[None]

    def results(self, model: Model, options: Options) -> Results:
        bound, T, P = model.bound, self["T_K"], self["P_MPa"] * 1e6
        with np.errstate(all="ignore"):
            split = self._search(bound, T, P, None)[0]
            code = split.code(bound)
        x1, y1 = status.only_ok(split.state.x[:, 0], code)
        return Results(status.NAMES[code], {"x1": x1, "y1": y1})

    def outputs(self) -> list[str]:
        return ["x1", "y1"]

    def inputs(self) -> Columns:
        return {name: self[name] for name in ("T_K", "P_MPa")}

    def is_logit(self, name: str) -> Array | bool:
        return name == self.given and is_mixed(self[name])

    def prepare(self) -> None:
        self.warm: Array | None = None

    def forget(self) -> None:
        self.warm = None
        if self.boundary:
            self.boundary.forget()

    def choose_branches(self, model: Model) -> bool:
        return self.boundary is not None and self.boundary.choose_branches(model)

    def solve(self, model: Bound, inputs: Columns) -> Solved:
        split, at = self._search(model, inputs["T_K"], inputs["P_MPa"] * 1e6, self.warm)
        self.warm, lacks = split.state.x, ~split.found
        other = "y1" if self.given == "x1" else "x1"

        def columns(x: Array, stand_ins: Columns) -> Columns:
            found = {"x1": x[0, 0], "y1": x[1, 0]}
            return found | {name: np.where(lacks, values, found[name]) for name, values in stand_ins.items()}

        stand_ins = {}
        if at is not None:
            out_by = np.log(at.values["P_MPa"] / inputs["P_MPa"])
            moved = share(logit(self[self.given]) - _LEAST_MISS - _MISS_BY_PRESSURE * abs(out_by))
            stand_ins = {self.given: moved, other: at.values[other]}

        def slopes(direction: Array) -> Columns:
            if at is None or not lacks.any():
                return columns(split.along(model, direction).x, {})
            change = at.slopes(direction)
            shift = -_MISS_BY_PRESSURE * np.sign(out_by) * change["P_MPa"] / at.values["P_MPa"]
            return columns(
                split.along(model, direction).x,
                {self.given: shift * moved * (1 - moved), other: change[other]},
            )

        def input_slopes(name: str) -> Columns:
            return columns(np.nan_to_num(split.by_held(model, list(inputs).index(name)).x) / inputs[name], {})

        return Solved(columns(split.state.x, stand_ins), slopes, input_slopes, np.flatnonzero(lacks))
