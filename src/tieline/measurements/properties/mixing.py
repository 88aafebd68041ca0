"""The enthalpy, volume and heat capacity of mixing, after a flash.

A table does not say which phases were measured, and its pressure is often nominal. A row that the model
boils, condenses or splits, where the laboratory saw one phase, is out by a latent heat and would rule the
fit. So a fit may take such a row as all liquid or all vapour instead, at a fixed extra cost.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd

from tieline import quantities
from tieline.api.model import Model
from tieline.equilibrium.flash.phase_split import Flash
from tieline.equilibrium.phase.mixing import Feed
from tieline.equilibrium.phase.properties import DENSE, describe
from tieline.equilibrium.phase.response import Evaluated
from tieline.errors import InputError
from tieline.kernels import Array, Bound
from tieline.measurements.grouping import has
from tieline.measurements.kind import Columns, Kind, Options, Results, Solved
from tieline.measurements.properties.shared import from_si, in_columns, typical_size

H, V, CP = "h_mix_J_mol", "v_mix_cm3_mol", "cp_mix_J_mol_K"  # in the solver's order


class _Scale(NamedTuple):
    weight: float
    least: float  # size, so that a nearly ideal mixture's small values do not outweigh other data
    large: float  # a miss that a search's start may well have. No point costs more than ten times this


_SCALES = {H: _Scale(0.1, 100.0, 2500.0), V: _Scale(0.01, 0.1, 5.0), CP: _Scale(0.01, 1.0, 10.0)}
_OTHER_PHASE = 0.5  # the extra cost, as a share of a value's size
# A flash costs most of a step, and most tables need none. A search goes on without, once this many steps in a
# row have found no split. Its minimum is flashed all the same, and if that splits, so is every later step.
_PATIENCE = 3


def _metastable_column(name: str) -> str:
    return quantities.calculated(name).replace("_calc", "_metastable")


class Mixing(Kind):
    marks = (H, V, CP)

    def results(self, model: Model, options: Options) -> Results:
        at = model.mixing(self["T_K"], self["P_MPa"] * 1e6, self.fractions())
        others: Columns = {}
        if options.branch == "nearest" and has(self.frame, *self.marks).any():
            self.prepare()
            taken = from_si(self.marks, self._fitted(model.bound)[1])
            others = {_metastable_column(name): row for name, row in taken.items() if np.isfinite(row).any()}
        return Results(at.status, from_si(self.marks, [at.h, at.v, at.cp]), others)

    @classmethod
    def warnings(cls, points: pd.DataFrame) -> list[str]:
        columns = [name for name in map(_metastable_column, cls.marks) if has(points, name).any()]
        if not columns:
            return []
        return [
            f"At {has(points, *columns).sum()} points of mixing the data fit one phase, but the model boils, "
            "condenses or splits there. Check their pressures. They were fitted as that metastable phase "
            f"({', '.join(columns)}), but their deviations are those of the stable state."
        ]

    def size(self, name: str) -> Array:
        return typical_size(self, name, _SCALES[name].least)

    def largest_size(self, name: str) -> Array:
        return np.maximum(self.size(name), _SCALES[name].large)

    def weight(self, name: str) -> float:
        return _SCALES[name].weight

    def prepare(self) -> None:
        if self.n == 1:
            raise InputError("the table has properties of mixing, but the model has one component.")
        self.feed = Feed(self["T_K"], self["P_MPa"] * 1e6, self.composition())
        self.with_cp = bool(has(self.frame, CP).any())
        self.names = self.marks if self.with_cp else (H, V)
        to_si = np.array([[quantities.of(name).to_si] for name in self.names])
        self.measured = to_si * [self[name] for name in self.names]
        self.extra = to_si * [self.size(name) for name in self.names] * _OTHER_PHASE
        self.forget()

    def outputs(self) -> list[str]:
        return [name for name in self.marks if has(self.frame, name).any()]

    def forget(self) -> None:
        self.flashes_left: float = 1

    def choose_branches(self, model: Model) -> bool:
        if self.flashes_left or (self.feed.flashed(model.bound).count == 1).all():
            return False
        self.flashes_left = np.inf
        return True

    def _mixed(self, model: Bound) -> Flash:
        if not self.flashes_left:
            return self.feed.homogeneous(model)
        phases = self.feed.flashed(model)
        self.flashes_left -= 1
        if (phases.count > 1).any():
            self.flashes_left = max(self.flashes_left, _PATIENCE)
        return phases

    def _other_phases(self, model: Bound, mixed: Flash, unmixed: Flash) -> dict[str, Array]:
        """The rows that may be taken as all liquid, and those that may be taken as all vapour.

        Most liquids have a metastable vapour, whose properties of mixing are near zero whatever the
        parameters, and a search that could take it would stall there. So the model's mixture must have one.
        """
        lightest = mixed.rho[np.maximum(mixed.count, 1) - 1, :, np.arange(len(self))].T
        has_vapour = describe(model, "eta", self.feed.T, lightest) < DENSE
        pure_vapour = describe(model, "eta", self.feed.pure_T, unmixed.rho[0]) < DENSE
        not_one_liquid = has_vapour | (mixed.count > 1) | pure_vapour[self.feed.pure_places].any(axis=0)
        return {"liquid": not_one_liquid, "vapour": has_vapour}

    def _fitted(self, model: Bound) -> tuple[Evaluated, Array]:
        """The values as the objective sees them; and those of a metastable state, NaN where none is taken."""
        feed, mixed, unmixed = self.feed, self._mixed(model), self.feed.unmixed(model)
        found = feed.mixing(model, mixed, unmixed, self.with_cp)
        metastable = np.full_like(found.values, np.nan)
        if not (far := (abs(found.values - self.measured) > self.extra).any(axis=0)).any():
            return found, metastable
        for phase, rows in self._other_phases(model, mixed, unmixed).items():
            if (rows & far).any():
                other = feed.mixing(
                    model, feed.homogeneous(model, phase), feed.unmixed(model, phase), self.with_cp
                )
                charged = self._charged(other)
                nearer = rows & (abs(charged.values - self.measured) < abs(found.values - self.measured))
                found, metastable = (
                    found.replaced(nearer, charged),
                    np.where(nearer, other.values, metastable),
                )
        return found, metastable

    def _charged(self, found: Evaluated) -> Evaluated:
        """Values whose squared deviations are those of `found` plus the extra cost."""
        miss = found.values - self.measured
        charged = np.copysign(np.hypot(miss, self.extra), miss)
        return Evaluated(found.code, self.measured + charged, lambda by: found.slopes(by) * miss / charged)

    def solve(self, model: Bound, inputs: Columns) -> Solved:
        return in_columns(self._fitted(model)[0], self.names)
