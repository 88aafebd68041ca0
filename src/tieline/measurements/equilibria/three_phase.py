"""A binary's two liquids with their vapour: the pressure and compositions at T, or without T the reverse."""

from functools import cached_property
from typing import NamedTuple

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
from tieline.measurements.equilibria.figures.liquids import liquid_diagrams
from tieline.measurements.equilibria.invariant import Invariant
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


class _Substitute(NamedTuple):
    """For three phases that the model lacks: its two liquids alone, and a measured liquid's bubble point."""

    model: Bound
    liquids: Split
    lacking: Lacking | None
    boiling: Bubbles

    def state(self) -> State:
        pair, at = self.liquids.state.x.copy(), self.boiling.found.state
        if self.lacking:
            pair[..., self.lacking.points] = self.lacking.stand_ins()
        return State(at.T, at.P, np.concatenate([pair, self.boiling.y[None]]))

    def state_slopes(self, direction: Array) -> State:
        pair, at = self.liquids.along(self.model, direction).x, self.boiling.found.state
        if self.lacking:
            pair[..., self.lacking.points] = self.lacking.slopes(self.model, direction)
        vapour = self.boiling.slopes(direction)
        return State(
            vapour.ln_T * at.T, vapour.ln_P * at.P, np.concatenate([pair, [[vapour.y1, -vapour.y1]]])
        )

    def guide(self) -> Array:
        """It grows as the liquids get further from splitting, which pulls even if none was measured."""
        distance = np.zeros(len(self.liquids.found))
        if self.lacking:
            distance[self.lacking.points] = np.fmax(np.arcsinh(self.lacking.softest.curvature), 0)
        return _MISSING_COST * (1 + distance)

    def guide_slopes(self, direction: Array) -> Array:
        slopes = np.zeros(len(self.liquids.found))
        if self.lacking:
            curvature = self.lacking.softest.curvature
            _, rise = self.lacking.softest.slopes(self.model, direction)
            slopes[self.lacking.points] = np.where(curvature > 0, rise / np.hypot(1, curvature), 0)
        return _MISSING_COST * slopes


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

    def _named(self, state: State, swapped: Array) -> Columns:
        poor, rich, y1 = state.x[:, 0]
        liquids = dict(zip(LIQUIDS, np.where(swapped, [rich, poor], [poor, rich]), strict=True))
        return self.found_column(state.T, state.P) | liquids | {"y1": y1}

    def results(self, model: Model, options: Options) -> Results:
        near = self[self.found] * quantities.of(self.found).to_si
        at = model.three_phase(**{self.held[0]: self.value(self.inputs())}, near=near)
        x1 = np.array([at.x1_alpha, at.x1_beta, at.y1])
        return Results(at.status, self._named(State(at.T, at.P, _both(x1)), self._swapped(x1[:2])))

    def outputs(self) -> list[str]:
        return [self.found, *LIQUIDS, "y1", MISSING]

    def is_logit(self, name: str) -> Array | bool:
        return name in LIQUIDS and is_mixed(self[name])

    def prepare(self) -> None:
        Tc, Pc = pure.scales(self.model.bound)
        T = np.where(has(self.frame, "T_K"), self["T_K"], _COLD * Tc)
        P = np.where(has(self.frame, "P_MPa"), self["P_MPa"] * 1e6 * _COMPRESSED, Pc)
        self.line = Line.of_binary(T, P, True)
        self.forget()

    def forget(self) -> None:
        self.warm: State | None = None
        self.warm_liquids = np.full((2, 2, len(self)), np.nan)
        self.warm_boiling = np.full((4, len(self)), np.nan)
        # The liquid whose vapour stands in for the third phase: first the one that is more like the vapour.
        alpha, beta = self.measured
        alpha_first = np.isnan(beta) | (abs(alpha - self["y1"]) < abs(beta - self["y1"]))
        self.boiled = np.nan_to_num(np.where(alpha_first, self.measured, self.measured[::-1]), nan=0.5)

    def _substitute(self, model: Bound, value: Array, index: Array) -> _Substitute:
        near, warm = logit(self.measured[:, index]), self.warm_liquids[..., index]
        liquids, lacking = pairs.search(model, self.line.take(index), pairs.LIQUIDS, [warm], near)
        U = None if self.warm is None else self.warm_boiling[:, index]
        boiling = bubbles(model, self.held[0], value[index], self.boiled[0, index], U)
        if (failed := index[np.isnan(boiling.ln_volatility)]).size:
            self.boiled[:, failed] = self.boiled[::-1, failed]
            boiling = bubbles(model, self.held[0], value[index], self.boiled[0, index], boiling.found.U)
        self.warm_liquids[..., index], self.warm_boiling[:, index] = liquids.state.x, boiling.found.U
        return _Substitute(model, liquids, lacking, boiling)

    def solve(self, model: Bound, inputs: Columns) -> Solved:
        held, value = self.held[0], self.value(inputs)
        split = Split.unsolved(three_phase.conditions(held), 2, len(self))
        as_measured = np.vstack([np.sort(self.measured, axis=0), self["y1"].clip(1e-6, 1 - 1e-6)])
        start = self.warm or State(self["T_K"], self["P_MPa"] * 1e6, _both(as_measured))
        three_phase.retry(model, split, np.arange(len(self)), start._replace(**{held: value}))
        if (index := np.flatnonzero(~split.found)).size:
            substitute = self._substitute(model, value, index)
            split_liquids = substitute.liquids.found
            three_phase.retry(model, split, index[split_liquids], substitute.state().take(split_liquids))
            if self.warm is None:
                three_phase.boil(model, split, value, index, substitute.liquids.state.x)
        self.warm, kept = split.state, ~split.found[index]
        missing, state, guide = index[kept], State(*map(np.copy, split.state)), np.zeros(len(self))
        if missing.size:
            state.put(missing, substitute.state().take(kept))
            guide[missing] = substitute.guide()[kept]
        swapped = self._swapped(state.x[:2, 0])

        def slopes(direction: Array) -> Columns:
            change, of_guide = split.along(model, direction), np.zeros(len(self))
            if missing.size:
                change.put(missing, substitute.state_slopes(direction).take(kept))
                of_guide[missing] = substitute.guide_slopes(direction)[kept]
            return self._named(change, swapped) | {MISSING: of_guide}

        def input_slopes(name: str) -> Columns:
            change = State(*(np.nan_to_num(field) / inputs[name] for field in split.by_held(model, 0)))
            return self._named(change, swapped) | {MISSING: np.zeros(len(self))}

        return Solved(self._named(state, swapped) | {MISSING: guide}, slopes, input_slopes, missing)
