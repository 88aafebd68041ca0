"""The semi-predictive fit: terms that match a critical pressure maximum and keep the UCEP down."""

from typing import Any

import numpy as np

from tieline.equilibrium.boundaries import pure
from tieline.equilibrium.diagrams import features
from tieline.errors import InputError
from tieline.fitting.residuals import LOST, Part, Term
from tieline.fitting.settings import PressureMaximum, Settings
from tieline.kernels import Array, Bound
from tieline.measurements.grouping import column, included, text
from tieline.quantities import CRITICAL, POINT
from tieline.reading.table import Table

_MARGIN = 0.02  # K


class _Feature(Term):
    last: Any = None

    def __init__(self, names: list[str], measured: bool) -> None:
        self.rows, self.quantities = np.full(len(names), -1), np.array(names)
        self.measured = np.full(len(names), measured)

    def forget(self) -> None:
        self.last = None


class Maximum(_Feature):
    """Its pressure weighs as much as a hundred ordinary points. It is flat, so its place weighs as one."""

    def __init__(self, target: PressureMaximum) -> None:
        wanted = np.array([target.T_K, target.P_MPa * 1e6, target.x1], float)
        self.used = np.isfinite(wanted)
        super().__init__([f"maximum {name}" for name in np.array(["T", "P", "x1"])[self.used]], measured=True)
        self.wanted, self.scale = wanted[self.used], np.array([1 / wanted[0], 10 / wanted[1], 1])[self.used]

    def __call__(self, model: Bound, logarithmic: bool) -> Part:
        found, count = features.pressure_maximum(model, self.last), len(self.wanted)
        if found is None:
            return Part(np.full(count, 10 * LOST), np.ones(count, bool), lambda direction: np.zeros(count))
        self.last = found

        def slopes(direction: Array) -> Array:
            return np.array(found.slopes(model.along(direction)))[self.used] * self.scale

        return Part(
            (np.array([found.T, found.P, found.x1])[self.used] - self.wanted) * self.scale,
            np.zeros(count, bool),
            slopes,
        )


class UcepBelow(_Feature):
    """A wall with its foot just below the limit. It is made as steep as the pull of the data requires."""

    def __init__(self, limit: float) -> None:
        super().__init__(["ucep"], measured=False)
        self.foot, self.steepness = limit - _MARGIN, 1.0

    def __call__(self, model: Bound, logarithmic: bool) -> Part:
        self.last = found = features.ucep(model, self.last)
        if found is None or self.foot > found.T:
            return Part(np.zeros(1), np.zeros(1, bool), lambda direction: np.zeros(1))
        steepness = self.steepness
        if not found.liquids and self.foot < pure.critical_points(model).T.min():
            # This end point stays by the lighter component's critical point, so its slope leads nowhere.
            return Part(np.full(1, 10 * LOST * steepness), np.ones(1, bool), lambda direction: np.zeros(1))
        return Part(
            steepness * np.array([found.T - self.foot]),
            np.zeros(1, bool),
            lambda direction: steepness * np.array(found.slopes(model.along(direction))[:1]),
        )

    def steepen(self, part: Part) -> bool:
        """Call at a minimum. Returns whether the limit was passed there, so that the search must go on."""
        excess = float(part.residuals[0]) / self.steepness
        if passed := excess > _MARGIN and not part.lost[0]:
            # Under a steady pull, the excess falls with the square of the steepness.
            self.steepness *= min(np.sqrt(4 * excess / _MARGIN), 30.0)
        return passed


def _highest_critical_point(table: Table) -> PressureMaximum:
    usable = (text(table.frame, POINT) == CRITICAL) & included(table.frame)
    P = np.where(usable, column(table.frame, "P_MPa"), np.nan)
    if np.isnan(P).all():
        raise InputError(
            "pressure_maximum is to come from the data, but they hold no critical point.", table.path
        )
    T, x1 = (column(table.frame, name)[np.nanargmax(P)] for name in ("T_K", "x1"))
    return PressureMaximum(
        P_MPa=np.nanmax(P), T_K=None if np.isnan(T) else T, x1=None if np.isnan(x1) else x1
    )


def targets(n: int, table: Table, settings: Settings) -> list[Term]:
    terms: list[Term] = []
    if (maximum := settings.pressure_maximum) is not None:
        terms.append(Maximum(_highest_critical_point(table) if maximum == "data" else maximum))
    if settings.ucep_below_K is not None:
        terms.append(UcepBelow(settings.ucep_below_K))
    if terms and n != 2:
        raise InputError("pressure_maximum and ucep_below_K are for a binary.")
    return terms
