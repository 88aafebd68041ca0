"""The rows that the grading knows, in families that one calculation answers."""

from collections.abc import Callable
from typing import ClassVar, NamedTuple

import numpy as np
import pandas as pd

from tieline import quantities
from tieline.equilibrium import status
from tieline.equilibrium.boundaries import boundary
from tieline.equilibrium.diagrams import critical, critical_lines, sampling
from tieline.equilibrium.phase.mixing import Feed
from tieline.equilibrium.phase.properties import DENSE, TRACE, describe
from tieline.equilibrium.splits import azeotropes, three_phase, tie_lines
from tieline.equilibrium.splits.bubbles import bubbles
from tieline.equilibrium.splits.newton import Split, State
from tieline.equilibrium.splits.scan import logit, share
from tieline.fitting.grading.rules import PROPERTIES
from tieline.kernels import Array, Bound
from tieline.measurements.grouping import column, has, has_property, included, text
from tieline.models.routines import has_two_wells

_H, _CP = "h_mix_J_mol", "cp_mix_J_mol_K"
_LIQUIDS = ("x1_alpha", "x1_beta")


class Followed(NamedTuple):
    values: Array  # NaN where a point is out of the model
    slopes: Callable[[Array], Array]  # along a direction in the parameters


class Family:
    """Values have a row for each of `properties` and a column for each point, in their columns' units."""

    properties: ClassVar[tuple[str, ...]]
    columns: ClassVar[tuple[str, ...]]

    def __init__(self, frame: pd.DataFrame, rows: Array) -> None:
        self.rows, self.frame = rows, frame.iloc[rows]
        self.T, self.P = column(self.frame, "T_K"), 1e6 * column(self.frame, "P_MPa")
        self.measured = self._measured()
        # A pure component's fraction has no relative error.
        fractions = np.array([[PROPERTIES[name].error == "fraction"] for name in self.properties])
        self.measured[fractions & np.isin(self.measured, (0, 1))] = np.nan

    def _measured(self) -> Array:
        return np.array([column(self.frame, name) for name in self.columns])

    @classmethod
    def own_rows(cls, frame: pd.DataFrame) -> Array:
        raise NotImplementedError

    def settle(self, model: Bound) -> Array:
        """The values that are graded: the nearest stable solutions, found with no earlier one."""
        raise NotImplementedError

    def follow(self, model: Bound) -> Followed:
        """The same within a search, from where `settle` and the last step left them."""
        raise NotImplementedError


def _marked(frame: pd.DataFrame, point: str) -> Array:
    return text(frame, quantities.POINT) == point


class TieLines(Family):
    """A liquid and a vapour, or two liquids, at given T and P."""

    properties = ("x", "y")

    @classmethod
    def own_rows(cls, frame: pd.DataFrame) -> Array:
        """With a property of one phase beside it, x1 alone is an overall composition."""
        split = has(frame, "y1", *_LIQUIDS) | (has(frame, "x1") & ~has_property(frame))
        return _marked(frame, "") & split & ~ThreePhases.own_rows(frame) & has(frame, "P_MPa")

    def _measured(self) -> Array:
        self.liquids = has(self.frame, *_LIQUIDS)
        pairs = ([column(self.frame, name) for name in names] for names in (_LIQUIDS, ("x1", "y1")))
        return np.where(self.liquids, *pairs)

    def _values(self, model: Bound, U: Array, point: Array | slice) -> tuple[Array, Array, Array]:
        """The fractions, whether they are in the reverse order of U's, and their distance from the data.

        Two liquids have no order, whether the table calls them so or only the model makes them so.
        """
        x, measured = share(tie_lines.logits(U)), self.measured[:, point]
        straight, crossed = (np.nansum(abs(order - measured), axis=0) for order in (x, x[::-1]))
        swapped = crossed < straight
        if (index := np.flatnonzero(swapped & ~self.liquids[point])).size:
            swapped[index] = describe(model, "eta", self.T[point][index], np.exp(U[2:, index])) > DENSE
        x = np.where(swapped, x[::-1], x)
        wrong_sign = (x[1] - x[0]) * (measured[1] - measured[0]) < 0
        return np.where(wrong_sign, np.nan, x), swapped, np.where(swapped, crossed, straight)

    def _guess(self, model: Bound) -> Array:
        """The measured phases. One that was not measured is put at the other's bubble or dew point."""
        sigma = logit(self.measured)
        is_liquid = np.array([np.ones_like(self.liquids), self.liquids])  # the first phase always is
        guess = tie_lines.start(model, self.T, self.P, sigma, is_liquid)
        for given, bubble in ((0, True), (1, False)):
            alone = np.isfinite(sigma[given]) & np.isnan(sigma[1 - given]) & ~self.liquids
            if alone.any():
                z = self.measured[given, alone]
                at = boundary.solve(model, bubble, "T", self.T[alone], np.array([z, 1 - z]), test=False).state
                guess[:, alone] = np.log(np.vstack([at.given, at.incipient]))
        return guess

    def settle(self, model: Bound) -> Array:
        self.guess = self._guess(model)
        point, U = tie_lines.every(model, self.T, self.P, self.guess)
        x, _, distance = self._values(model, U, point)
        order = np.lexsort((distance, np.isnan(x[0]), point))
        best = order[np.unique(point[order], return_index=True)[1]]
        best = best[np.isfinite(x[0, best])]
        values, self.U = np.full(self.measured.shape, np.nan), self.guess.copy()
        values[:, point[best]], self.U[:, point[best]] = x[:, best], U[:, best]
        return values

    def follow(self, model: Bound) -> Followed:
        T, P, every = self.T, self.P, slice(None)
        U = tie_lines.newton(model, T, P, self.U)
        x, swapped, _ = self._values(model, U, every)
        if (lost := np.isnan(x[0])).any():
            U[:, lost] = tie_lines.newton(model, T[lost], P[lost], self.guess[:, lost])
            x, swapped, _ = self._values(model, U, every)
        x[:, ~tie_lines.is_stable(model, T, P, U)] = np.nan
        self.U = np.where(np.isnan(x[0]), self.U, U)

        def slopes(direction: Array) -> Array:
            change = tie_lines.logits(tie_lines.slopes(model.along(direction), T, P, U))
            return np.where(swapped, change[::-1], change) * x * (1 - x)

        return Followed(x, slopes)


class CriticalPoints(Family):
    properties, columns = ("critical_P", "critical_x"), ("P_MPa", "x1")

    @classmethod
    def own_rows(cls, frame: pd.DataFrame) -> Array:
        return _marked(frame, quantities.CRITICAL)

    def _values(self, model: Bound, found: critical.Critical) -> Array:
        valid = found.converged & (found.P > 0) & (found.x > 0).all(axis=0)
        if (index := np.flatnonzero(valid)).size:
            rho = np.maximum(found.x[:, index], TRACE) * found.rho[index]
            valid[index] = ~sampling.rival(model, self.T[index], rho)[0]
        return np.where(valid, [found.P / 1e6, found.x[0]], np.nan)

    def settle(self, model: Bound) -> Array:
        if has_two_wells(model.routines):
            self.W = np.full((5, len(self.T)), np.nan)
            return np.full(self.measured.shape, np.nan)
        found = critical_lines.locate(model, "T", self.T, np.array([self.T, self.P, self.measured[1]]))
        self.W = found.W
        # Where there is none, one may yet come, most likely near its neighbour in temperature.
        if (known := np.flatnonzero(found.converged)).size:
            self.W = found.W[:, known[abs(self.T[:, None] - self.T[known]).argmin(axis=1)]]
        return self._values(model, found)

    def follow(self, model: Bound) -> Followed:
        found = critical.newton(model, "T", self.T, self.W)
        values = self._values(model, found)
        self.W = np.where(np.isnan(values[0]), self.W, found.W)

        def slopes(direction: Array) -> Array:
            change = critical.slopes(model.along(direction), "T", found.W)
            return np.array([change.ln_P * values[0], change.x1])

        return Followed(values, slopes)


class Azeotropes(Family):
    properties, columns = ("azeotrope_P", "azeotrope_x"), ("P_MPa", "x1")

    @classmethod
    def own_rows(cls, frame: pd.DataFrame) -> Array:
        return _marked(frame, quantities.AZEOTROPE)

    def settle(self, model: Bound) -> Array:
        near = np.nan_to_num(self.measured[1], nan=0.5)
        _, P, x1 = azeotropes.search(model, "T", self.T, near)
        at = bubbles(model, "T", self.T, np.where(np.isnan(x1), near, x1)).found.state
        self.U = np.log(np.vstack([at.given, at.incipient]))
        return np.array([P / 1e6, x1])

    def follow(self, model: Bound) -> Followed:
        U, P = tie_lines.azeotrope(model, self.T, self.U)
        U[:, ~tie_lines.is_stable(model, self.T, P, U)] = np.nan
        self.U, x1 = np.where(np.isnan(U), self.U, U), share(tie_lines.logits(U)[0])

        def slopes(direction: Array) -> Array:
            change, of_P = tie_lines.azeotrope_slopes(model.along(direction), self.T, U)
            return np.array([of_P / 1e6, tie_lines.logits(change)[0] * x1 * (1 - x1)])

        return Followed(np.array([np.where(np.isnan(x1), np.nan, P / 1e6), x1]), slopes)


class ThreePhases(Family):
    properties = ("three_phase_P", "three_phase_x", "three_phase_x", "three_phase_x")
    columns = ("P_MPa", *_LIQUIDS, "y1")

    @classmethod
    def own_rows(cls, frame: pd.DataFrame) -> Array:
        unmarked = _marked(frame, "") & has(frame, *_LIQUIDS) & has(frame, "y1")
        return _marked(frame, quantities.THREE_PHASE) | unmarked

    def _swapped(self, state: State) -> Array:
        x, measured = state.x[:2, 0], self.measured[1:3]
        return np.nansum(abs(x[::-1] - measured), axis=0) < np.nansum(abs(x - measured), axis=0)

    @staticmethod
    def _values(state: State, swapped: Array) -> Array:
        x = state.x[:, 0]
        return np.vstack([state.P / 1e6, np.where(swapped, x[1::-1], x[:2]), x[2]])

    def settle(self, model: Bound) -> Array:
        state = three_phase.search(model, "T", self.T, self.P)[1]
        x1 = np.vstack([np.sort(self.measured[1:3], axis=0), self.measured[3]])
        measured = State(self.T, self.P, np.stack([x1, 1 - x1], axis=1))
        self.state = self._or_else(state, measured)
        return self._values(state, self._swapped(state))

    @staticmethod
    def _or_else(state: State, other: State) -> State:
        return State(*(np.where(np.isnan(state.P), b, a) for a, b in zip(state, other, strict=True)))

    def follow(self, model: Bound) -> Followed:
        split = Split.unsolved(three_phase.conditions("T"), 2, len(self.T))
        three_phase.retry(model, split, np.arange(len(self.T)), self.state)
        self.state, swapped = self._or_else(split.state, self.state), self._swapped(split.state)
        values = self._values(split.state, swapped)
        return Followed(values, lambda direction: self._values(split.along(model, direction), swapped))


class Mixing(Family):
    properties, columns = ("h_mix", "cp_mix"), (_H, _CP)

    @classmethod
    def own_rows(cls, frame: pd.DataFrame) -> Array:
        x1 = column(frame, "x1")
        return _marked(frame, "") & has(frame, _H, _CP) & has(frame, "P_MPa") & (x1 > 0) & (x1 < 1)

    def settle(self, model: Bound) -> Array:
        x1 = column(self.frame, "x1")
        self.feed, self.with_cp = Feed(self.T, self.P, np.array([x1, 1 - x1])), has(self.frame, _CP).any()
        return self.follow(model).values

    def follow(self, model: Bound) -> Followed:
        feed = self.feed
        found = feed.mixing(model, feed.flashed(model), feed.unmixed(model), bool(self.with_cp))
        rows = [0, -1]  # without cp, the last is the volume, which nothing is compared with
        return Followed(status.only_ok(found.values[rows], found.code), lambda by: found.slopes(by)[rows])


def families_of(frame: pd.DataFrame) -> list[Family]:
    """Every calculation is at a given temperature, so a row without one is not graded."""
    usable, found = included(frame) & has(frame, "T_K"), list[Family]()
    for family in (TieLines, ThreePhases, CriticalPoints, Azeotropes, Mixing):
        if (rows := np.flatnonzero(usable & family.own_rows(frame))).size:
            found.append(family(frame, rows))
    return found
