"""A binary's two liquids with their vapour: the pressure and compositions at T, or without T the reverse."""

from functools import cached_property

import numpy as np
import pandas as pd

from tieline import quantities
from tieline.api.model import Model
from tieline.equilibrium.boundaries import pure
from tieline.equilibrium.splits import pairs, three_phase
from tieline.equilibrium.splits.bubbles import Bubbles, bubbles
from tieline.equilibrium.splits.newton import Split, State
from tieline.equilibrium.splits.pairs import Lacking
from tieline.equilibrium.splits.scan import Line, logit
from tieline.kernels import Array, Bound
from tieline.measurements.equilibria.invariant import Invariant
from tieline.measurements.equilibria.liquid_figures import liquid_diagrams
from tieline.measurements.equilibria.liquids import is_mixed, sides_of, stated_sides
from tieline.measurements.grouping import has
from tieline.measurements.kind import Columns, Drawing, Options, Results, Solved

LIQUIDS = ("x1_alpha", "x1_beta")
MISSING = "missing three phases"
_MISSING_COST = 0.1  # the guide where there is no third phase, so that a stand-in is never the better choice
_COMPRESSED = 1.3  # times the measured pressure: where to look for liquids that would boil at that one
_COLD = 0.6  # of the lower critical temperature: where to look for them if no temperature was measured


def _both(x1: Array) -> Array:
    return np.stack([x1, 1 - x1], axis=-2)


class ThreePhases(Invariant):
    point = quantities.THREE_PHASE
    guides = (MISSING,)
    phase, is_split = "x_alpha", True

    @classmethod
    def marked_rows(cls, frame: pd.DataFrame, n: int) -> Array:
        return has(frame, *LIQUIDS) & has(frame, "y1") & (n == 2)

    @classmethod
    def compares(cls, name: str) -> bool:
        return name in ("T_K", "P_MPa", "y1", *LIQUIDS)

    @classmethod
    def drawing(cls) -> Drawing:
        return liquid_diagrams

    @cached_property
    def measured(self) -> Array:
        return np.array([self[name] for name in LIQUIDS]).clip(1e-12, 1 - 1e-12)

    @cached_property
    def stated(self) -> Array:
        return stated_sides(self.frame, *self.measured)

    def _swapped(self, x1: Array) -> Array:
        """Where the measured alpha is the richer of two liquids."""
        alpha, beta = _both(self.measured)
        return sides_of(_both(x1), np.array([[1.0], [-1.0]]), alpha, beta, self.stated) == 1

    def _columns(self, state: State, swapped: Array) -> Columns:
        poor, rich, y1 = state.x[:, 0]
        liquids = dict(zip(LIQUIDS, np.where(swapped, [rich, poor], [poor, rich]), strict=True))
        return self.found_column(state.T, state.P) | liquids | {"y1": y1}

    def results(self, model: Model, options: Options) -> Results:
        near = self[self.found] * quantities.of(self.found).to_si
        at = model.three_phase(**{self.held[0]: self.value(self.inputs())}, near=near)
        x1 = np.array([at.x1_alpha, at.x1_beta, at.y1])
        return Results(at.status, self._columns(State(at.T, at.P, _both(x1)), self._swapped(x1[:2])))

    def outputs(self) -> list[str]:
        return [self.found, *LIQUIDS, "y1", MISSING]

    def is_logit(self, name: str) -> Array | bool:
        return name in LIQUIDS and is_mixed(self[name])

    def prepare(self) -> None:
        super().prepare()
        critical = pure.critical_points(self.model.bound)
        T = np.where(has(self.frame, "T_K"), self["T_K"], _COLD * np.fmin.reduce(critical.T))
        P = np.where(has(self.frame, "P_MPa"), self["P_MPa"] * 1e6 * _COMPRESSED, np.fmax.reduce(critical.P))
        self.line = Line.of_binary(T, P, True)
        self.warm: State | None = None

    def forget(self) -> None:
        self.warm = None

    def _search(self, model: Bound, value: Array) -> tuple[Split, Array, Split, Lacking | None]:
        """The three phases; and for the points that have none, their numbers and their liquids alone."""
        held = self.held[0]
        split = Split.unsolved(three_phase.conditions(held), 2, len(self))
        as_measured = np.vstack([np.sort(self.measured, axis=0), self["y1"].clip(1e-6, 1 - 1e-6)])
        for start in (self.warm, State(self["T_K"], self["P_MPa"] * 1e6, _both(as_measured))):
            if start is not None and (index := np.flatnonzero(~split.found)).size:
                moved = start._replace(**{held: value}).take(index)
                split.state.put(index, three_phase.solve(model, held, moved).state)
        index = np.flatnonzero(~split.found)
        near = logit(self.measured[:, index])
        liquids, lacking = pairs.search(model, self.line.take(index), pairs.LIQUIDS, [], near)
        three_phase.boil(model, split, value, index, liquids.state.x)
        return split, index, liquids, lacking

    def _boiling(self, model: Bound, value: Array, index: Array) -> Bubbles:
        """The stand-in for a vapour: that of the measured liquid which is more like it, or the other's."""
        alpha, beta = self.measured[:, index]
        alpha_first = np.isnan(beta) | (abs(alpha - self["y1"][index]) < abs(beta - self["y1"][index]))
        first, second = (
            np.nan_to_num(np.where(alpha_first, *pair), nan=0.5) for pair in ((alpha, beta), (beta, alpha))
        )
        at = bubbles(model, self.held[0], value[index], first)
        if (failed := np.isnan(at.ln_volatility)).any():
            at = bubbles(model, self.held[0], value[index], np.where(failed, second, first))
        return at

    def solve(self, model: Bound, inputs: Columns) -> Solved:
        value = self.value(inputs)
        split, searched, liquids, lacking = self._search(model, value)
        self.warm, response = split.state, split.response(model)
        state, guide = State(*(field.copy() for field in split.state)), np.zeros(len(self))
        kept = ~split.found[searched]
        missing = searched[kept]
        if missing.size:
            pair, boiling = liquids.state.x.copy(), self._boiling(model, value, missing)
            pair_response, guide[missing] = liquids.response(model), _MISSING_COST
            if lacking:
                pair[..., lacking.points] = lacking.stand_ins()
                guide[searched[lacking.points]] *= 1 + np.fmax(np.arcsinh(lacking.softest.curvature), 0)
            at = boiling.found.state
            state.put(missing, State(at.T, at.P, np.concatenate([pair[..., kept], boiling.y[None]])))
        swapped = self._swapped(state.x[:2, 0])

        def slopes(direction: Array) -> Columns:
            change, of_guide = response.along(direction), np.zeros(len(self))
            if missing.size:
                of_pair, of_vapour = pair_response.along(direction).x, boiling.slopes(direction)
                if lacking:
                    of_pair[..., lacking.points] = lacking.slopes(model, direction)
                    curvature, rise = lacking.softest.curvature, lacking.softest.slopes(model, direction)[1]
                    of_guide[searched[lacking.points]] = (
                        _MISSING_COST * (curvature > 0) * rise / np.hypot(1, curvature)
                    )
                x = np.concatenate([of_pair[..., kept], [[of_vapour.y1, -of_vapour.y1]]])
                change.put(missing, State(of_vapour.ln_T * at.T, of_vapour.ln_P * at.P, x))
            return self._columns(change, swapped) | {MISSING: of_guide}

        def input_slopes(name: str) -> Columns:
            change = State(*(np.nan_to_num(field) / inputs[name] for field in response.by_held(0)))
            return self._columns(change, swapped) | {MISSING: np.zeros(len(self))}

        return Solved(self._columns(state, swapped) | {MISSING: guide}, slopes, input_slopes, missing)
