"""Deviations turned into the residuals of an objective."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from tieline.errors import InputError
from tieline.fitting.calculations import Columns
from tieline.fitting.grouping import included, text
from tieline.fitting.observations import BEYOND, Observations, Solved
from tieline.fitting.settings import QUANTITIES, Settings
from tieline.kernels import Array, Bound
from tieline.models.base import R
from tieline.reading.table import Table, is_fraction

# A point with no solution counts as this many times an error of 100 %, and no solved point counts as more.
# So losing a point never lowers the objective.
LOST = 10.0
# dln(P)/dln(T) is near 10 along a boundary, so this puts relative errors in T on a level with those in P.
T_WEIGHT = 100.0


class Part(NamedTuple):
    residuals: Array
    lost: Array
    slopes: Callable[[Array], Array]  # along a direction in the parameters


class Term:
    """Part of the objective. For each residual: its row (or -1), its quantity, and whether it is data."""

    rows: Array
    quantities: Array
    measured: Array

    def __call__(self, model: Bound, logarithmic: bool) -> Part:
        raise NotImplementedError

    def forget(self) -> None:
        """Drop the warm start."""


def _uncertainty(observations: Observations, name: str, settings: Settings) -> Array:
    values, own = observations.calculation[name], observations.calculation[f"u_{name}"]
    default = settings.uncertainty.get(name, np.nan)
    fill = abs(values) * float(default.replace("%", "")) / 100 if isinstance(default, str) else default
    return np.where(own > 0, own, fill)


class Measured(Term):
    """Weighted deviations from one kind of measurement."""

    def __init__(self, observations: Observations, table: Table, settings: Settings) -> None:
        self.observations, self.table, self.settings = observations, table, settings
        calculation = observations.calculation
        count, names = len(calculation.rows), observations.outputs
        self.values = np.array([np.zeros(count) if name == BEYOND else calculation[name] for name in names])
        self.is_fraction = np.array([[is_fraction(name) or name == BEYOND] for name in names])
        weights = np.array([[self._weight(name)] for name in names]) * np.ones(count)
        if settings.source_weights:
            weights *= [
                settings.source_weights.get(source, 1.0) for source in text(calculation.frame, "source")
            ]
        self.used = np.isfinite(self.values) & (weights > 0) & included(calculation.frame)
        if BEYOND in names:
            self.used[-1] &= self.used[:-1].any(axis=0)
        whole = np.where(self.is_fraction, 1, abs(self.values))  # an error of 100 %
        for k, row in zip(*np.nonzero(self.used & (whole == 0)), strict=True):
            cause = f"{names[k]} is 0, as it is only at a critical point, and has no relative error."
            raise self._error(cause, row, "Leave the cell empty, or exclude the row.")
        self.scale = np.where(self.used, np.sqrt(weights), 0) / np.where(self.used, self._sizes(whole), 1)
        if calculation.property == "pressure":
            # A liquid's is a small difference of terms as large as rho R T.
            whole = np.maximum(whole, calculation["rho_mol_m3"] * R * calculation["T_K"] / 1e6)
        self.limit = (LOST * whole * self.scale)[self.used]
        self.rows = np.broadcast_to(calculation.rows, self.used.shape)[self.used]
        self.quantities = np.broadcast_to(np.array(names)[:, None], self.used.shape)[self.used]
        self.measured = self.quantities != BEYOND

    def _error(self, cause: str, row: int, hint: str) -> InputError:
        line = self.table.lines[self.observations.calculation.rows[row]] if self.table.lines else None
        return InputError(cause, self.table.path, line, hint)

    def _weight(self, name: str) -> float:
        mixture_density = (
            name.startswith("rho_") and name != "rho_mol_m3" and self.observations.calculation.n > 1
        )
        relative_T = name == "T_K" and self.settings.objective == "relative"
        default = 0.0 if mixture_density else T_WEIGHT if relative_T else 1.0
        return self.settings.weights.get(name[0] + "1" if is_fraction(name) else name, default)

    def _sizes(self, whole: Array) -> Array:
        """What each deviation is divided by."""
        if self.settings.objective in ("relative", "absolute"):
            return whole if self.settings.objective == "relative" else np.ones_like(whole)
        # The gap beyond a critical point has no uncertainty of its own, so it gets a composition's usual one.
        names, rows = self.observations.outputs, self.observations.calculation.rows
        sizes = np.array(
            [
                np.full(len(rows), 0.01)
                if name == BEYOND
                else _uncertainty(self.observations, name, self.settings)
                for name in names
            ]
        )
        for k, row in zip(*np.nonzero(self.used & ~(sizes > 0)), strict=True):
            short = next((key for key, name in QUANTITIES.items() if name == names[k]), names[k])
            raise self._error(
                f'the objective "{self.settings.objective}" needs an uncertainty for {names[k]}.',
                row,
                f"Add a column u_{names[k]}, give one for all rows (--uncertainty {short}=1%), or "
                "weight it 0.",
            )
        return sizes

    def _stacked(self, columns: Columns) -> Array:
        return np.array([columns[name] for name in self.observations.outputs])

    def relative_errors(self, part: Part) -> Array:
        return (LOST * abs(part.residuals) / self.limit)[self.measured & ~part.lost]

    def forget(self) -> None:
        self.observations.forget()

    def _part(self, residuals: Array, slopes: Callable[[Array], Array], limit: Array) -> Part:
        residuals = residuals[self.used]
        free = abs(residuals) < limit
        if free.all():
            return Part(residuals, ~free, lambda direction: slopes(direction)[self.used])
        lost = np.isnan(residuals)
        bounded = np.where(lost, limit, np.clip(residuals, -limit, limit))
        return Part(bounded, lost, lambda direction: np.where(free, slopes(direction)[self.used], 0))

    def __call__(self, model: Bound, logarithmic: bool) -> Part:
        """In logarithms a start that is out by orders of magnitude still shows the way."""
        solved = self.observations.solve(model, self.observations.inputs)
        calculated = self._stacked(solved.values)
        deviations, scale, limit = calculated - self.values, self.scale, self.limit
        if logarithmic and self.observations.calculation.property != "pressure":
            deviations = np.where(
                self.is_fraction, deviations, self.values * np.log(calculated / self.values)
            )
            scale, limit = np.where(self.is_fraction, scale, scale * self.values / calculated), 5 * limit
        return self._part(deviations * self.scale, lambda by: self._stacked(solved.slopes(by)) * scale, limit)


class ErrorsInVariables(Measured):
    """Maximum likelihood when the inputs are uncertain too.

    Each point's true inputs are found by Gauss-Newton steps of its own, and its errors in all variables
    are then gathered into as many residuals as it has outputs. Their gradient is exact at that optimum.
    """

    def __init__(self, observations: Observations, table: Table, settings: Settings) -> None:
        super().__init__(observations, table, settings)
        self.spreads = {
            name: np.nan_to_num(_uncertainty(observations, name, settings)) for name in observations.inputs
        }
        for name, spread in self.spreads.items():
            if is_fraction(name):  # a pure component is exactly that
                spread[np.isin(observations.inputs[name], (0, 1))] = 0
        self.shifts = np.zeros((self.used.shape[1], len(self.spreads), 1))

    def forget(self) -> None:
        super().forget()
        self.shifts[:] = 0

    def _scaled(self, columns: Columns) -> Array:
        """As a stack of column vectors, one for each point."""
        return np.where(self.used, self._stacked(columns) * self.scale, 0).T[:, :, None]

    def _at_true_inputs(self, model: Bound) -> Solved:
        inputs = {}
        for k, (name, spread) in enumerate(self.spreads.items()):
            given = self.observations.inputs[name]
            top = 1.0 if is_fraction(name) else np.inf
            inputs[name] = np.clip(given + self.shifts[:, k, 0] * spread, given / 100, top)
            self.shifts[:, k, 0] = np.nan_to_num((inputs[name] - given) / spread)
        return self.observations.solve(model, inputs)

    def __call__(self, model: Bound, logarithmic: bool) -> Part:
        if logarithmic or not self.spreads:
            return super().__call__(model, logarithmic)
        measured = np.where(self.used, self.values * self.scale, 0).T[:, :, None]
        for _ in range(20):
            solved = self._at_true_inputs(model)
            by_input = [
                self._scaled(solved.slopes(name)) * u[:, None, None] for name, u in self.spreads.items()
            ]
            B = np.nan_to_num(np.concatenate(by_input, axis=2))
            at_measured_inputs = self._scaled(solved.values) - measured - B @ self.shifts
            whitening = np.linalg.inv(np.linalg.cholesky(np.eye(B.shape[1]) + B @ B.mT))
            residuals = whitening @ at_measured_inputs
            last, self.shifts = self.shifts, np.nan_to_num(-(whitening @ B).mT @ residuals)
            if abs(self.shifts - last).max() < 1e-6:
                break
        return self._part(
            residuals[:, :, 0].T,
            lambda by: (whitening @ self._scaled(solved.slopes(by)))[:, :, 0].T,
            self.limit,
        )


def robust(residuals: Array, loss: str, scale: float) -> tuple[Array, Array]:
    """Residuals whose squares are the loss, and their derivatives by the plain ones."""
    z = (residuals / scale) ** 2 + 1e-300
    if loss == "soft-l1":
        value, slope = 2 * z / (np.sqrt(1 + z) + 1), 1 / np.sqrt(1 + z)
    elif loss == "huber":
        value, slope = np.where(z < 1, z, 2 * np.sqrt(z) - 1), 1 / np.sqrt(np.maximum(z, 1))
    else:
        value, slope = np.log1p(z), 1 / (1 + z)
    shrink = np.sqrt(value / z)
    return residuals * shrink, slope / shrink
