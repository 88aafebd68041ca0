"""What the caloric properties of one phase share: the choice between a liquid and a vapour.

A liquid measured near its vapour pressure may be metastable in the model, and is still that liquid. So where
the model has both, a fit takes the one whose value is nearer to the measurement.
"""

import numpy as np
import pandas as pd

from tieline import quantities
from tieline.api.model import Model
from tieline.equilibrium.phase import density
from tieline.equilibrium.phase.response import Evaluated
from tieline.kernels import Array, Bound
from tieline.measurements.grouping import column
from tieline.measurements.kind import Columns, Kind, Options, Results, Solved
from tieline.measurements.properties.shared import in_columns

_SAME = 1e-6  # relative difference between two answers for one root


def stable_column(name: str) -> str:
    """For what the model gives unaided, beside a calculated value that may be metastable."""
    return quantities.calculated(name).replace("_calc", "_stable")


def metastable_warnings(points: pd.DataFrame, name: str) -> list[str]:
    stable, nearest = column(points, stable_column(name)), column(points, quantities.calculated(name))
    if not (count := (abs(stable - nearest) > _SAME * abs(nearest)).sum()):
        return []
    return [
        f"At {count} points the {quantities.of(name).word} nearest to the data is metastable in the model. "
        f"It was fitted and compared all the same; {stable_column(name)} has the stable one."
    ]


class OnePhase(Kind):
    """The measured column is the first of `marks`. A subclass gives `in_phase` and `at_density`."""

    needs_one_equation = True
    phase = "x"

    def in_phase(self, model: Model, options: Options, phase: str) -> Results:
        """The results for the `stable` root, or the `liquid` or `vapour` one."""
        raise NotImplementedError

    def at_density(self, model: Bound, rho: Array) -> Evaluated:
        """For a fit: the property, as the first row of the values."""
        raise NotImplementedError

    def state(self) -> tuple[Array, Array, Array]:
        """T, P and the composition, as `Model` takes them."""
        return self["T_K"], self["P_MPa"] * 1e6, self.fractions()

    def results(self, model: Model, options: Options) -> Results:
        name, stable = self.marks[0], self.in_phase(model, options, "stable")
        if options.branch != "nearest" or name not in self.frame:
            return stable
        nearest = stable
        for phase in ("liquid", "vapour"):
            other = self.in_phase(model, options, phase)
            nearer = abs(other.values[name] - self[name]) < abs(nearest.values[name] - self[name])
            nearest = Results(
                stable.status,
                _chosen(nearer, other.values, nearest.values),
                _chosen(nearer, other.others, nearest.others),
            )
        if (abs(nearest.values[name] - stable.values[name]) > _SAME * abs(stable.values[name])).any():
            nearest.others[stable_column(name)] = stable.values[name]
        return nearest

    @classmethod
    def warnings(cls, points: pd.DataFrame) -> list[str]:
        return metastable_warnings(points, cls.marks[0])

    def prepare(self) -> None:
        self.T, self.P, self.x = self["T_K"], self["P_MPa"] * 1e6, self.composition()
        self.measured = self[self.marks[0]] * quantities.of(self.marks[0]).to_si

    def solve(self, model: Bound, inputs: Columns) -> Solved:
        vapour, liquid = (
            self.at_density(model, root.rho).where(root.code)
            for root in density.roots(model, self.T, self.P, self.x)
        )
        vapour_miss, liquid_miss = (abs(found.values[0] - self.measured) for found in (vapour, liquid))
        return in_columns(
            liquid.replaced((vapour_miss < liquid_miss) | np.isnan(liquid_miss), vapour), self.marks
        )


def _chosen(where: Array, these: Columns, others: Columns) -> Columns:
    return {name: np.where(where, values, others[name]) for name, values in these.items()}
