"""Deviations turned into the residuals of an objective."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from tieline import quantities
from tieline.equilibrium.splits.scan import logit
from tieline.errors import InputError
from tieline.fitting.settings import Settings
from tieline.kernels import Array, Bound
from tieline.measurements.grouping import error_at, included, text
from tieline.measurements.kind import Columns, Kind, Solved
from tieline.reading.table import Table

# A point with no solution counts as this many times an error of 100 %, and no solved point counts as more.
# So losing a point never lowers the objective.
LOST = 10.0
# dln(P)/dln(T) is near 10 along a boundary, so this puts relative errors in T on a level with those in P.
T_WEIGHT = 100.0
# A guide has no uncertainty of its own, so it gets a composition's usual one.
_GUIDE_UNCERTAINTY = 0.01
_TRACE = 1e-15  # the least by which a fraction can differ from 1


class Part(NamedTuple):
    residuals: Array
    lost: Array
    slopes: Callable[[Array], Array]  # along a direction in the parameters
    solved: Solved | None = None  # of a measured term


class Term:
    """Part of the objective. For each residual: its row (or -1), its quantity, and whether it is data."""

    rows: Array
    quantities: Array
    measured: Array

    def __call__(self, model: Bound, logarithmic: bool) -> Part:
        raise NotImplementedError

    def forget(self) -> None:
        """Drop the warm start."""


def setting_for(entries: Mapping[str, Any], name: str, default: Any) -> Any:
    """A column's entry. That of component 1 stands for the other components too."""
    quantity = quantities.find(name)
    first = quantities.named(quantity.name) if quantity else None
    return entries.get(name, entries.get(first.column, default) if first else default)


def _uncertainty(kind: Kind, name: str, settings: Settings) -> Array:
    values, own = kind[name], kind[f"u_{name}"]
    default = setting_for(settings.uncertainty, name, np.nan)
    fill = abs(values) * float(default.replace("%", "")) / 100 if isinstance(default, str) else default
    return np.where(own > 0, own, fill)


class Measured(Term):
    """Weighted deviations from one kind of measurement. Arrays have a row for each output."""

    solved: Solved  # at the last call

    def __init__(self, kind: Kind, table: Table, settings: Settings) -> None:
        kind.prepare()
        self.kind, self.table, self.settings = kind, table, settings
        self.outputs = names = kind.outputs()
        self.inputs = kind.inputs()
        is_guide = np.array([name in kind.guides for name in names], bool)
        self.values = self._for_outputs(kind.__getitem__, guide=0.0)
        self.logarithmic = self._for_outputs(kind.is_logarithmic, guide=0.0) > 0
        self.logit = (self._for_outputs(kind.is_logit, guide=0.0) > 0) & (settings.objective == "relative")
        weights = self._for_outputs(self._weight, guide=1.0) * settings.weights.get(kind.name, 1.0)
        if settings.source_weights:
            weights *= [settings.source_weights.get(source, 1.0) for source in text(kind.frame, "source")]
        self.used = np.isfinite(self.values) & (weights > 0) & included(kind.frame)
        self.used[is_guide] &= self.used[~is_guide].any(axis=0)
        sizes = self._for_outputs(kind.size, guide=1.0)
        if (zero := np.argwhere(self.used & (sizes == 0))).size:
            cause = f"{names[zero[0, 0]]} is 0, and has no relative error."
            raise self._error(cause, zero[0, 1], "Leave the cell empty, or exclude the row.")
        self.scale = np.where(self.used, np.sqrt(weights), 0) / np.where(self.used, self._divisors(sizes), 1)
        self.limit = (LOST * self._for_outputs(kind.largest_size, guide=1.0) * self.scale)[self.used]
        self.sizes = sizes[self.used]
        # The residual of an error of 100 %.
        self.whole = self.sizes * self.scale[self.used] if kind.in_percent else self.limit / LOST
        self.rows = np.broadcast_to(kind.rows, self.used.shape)[self.used]
        self.quantities = np.broadcast_to(np.array(names, str)[:, None], self.used.shape)[self.used]
        self.measured = np.broadcast_to(~is_guide[:, None], self.used.shape)[self.used]

    def _for_outputs(self, function: Callable[[str], Array | float], guide: float) -> Array:
        table = np.empty((len(self.outputs), len(self.kind)))
        for k, name in enumerate(self.outputs):
            table[k] = guide if name in self.kind.guides else function(name)
        return table

    def _error(self, cause: str, row: int, hint: str) -> InputError:
        return error_at(self.table, self.kind.rows[row], cause, hint)

    def _weight(self, name: str) -> Array | float:
        default = self.kind.weight(name)
        if name == "T_K" and self.settings.objective == "relative":
            default = T_WEIGHT * default
        return setting_for(self.settings.weights, name, default)

    def _divisors(self, sizes: Array) -> Array:
        """What each deviation is divided by."""
        if self.settings.objective == "relative":
            return sizes
        if self.settings.objective == "absolute":
            return np.ones_like(sizes)
        stated = self._for_outputs(
            lambda name: _uncertainty(self.kind, name, self.settings), _GUIDE_UNCERTAINTY
        )
        if (missing := np.argwhere(self.used & ~(stated > 0))).size:
            name = self.outputs[missing[0, 0]]
            raise self._error(
                f'the objective "{self.settings.objective}" needs an uncertainty for {name}.',
                missing[0, 1],
                f"Add a column u_{name}, give one for all rows "
                f"(--uncertainty {quantities.of(name).name}=1%), or weight it 0.",
            )
        return stated

    def _stacked(self, columns: Columns) -> Array:
        return np.array([columns[name] for name in self.outputs])

    def relative_errors(self, part: Part) -> Array:
        return (abs(part.residuals) / self.whole)[self.measured & ~part.lost]

    def forget(self) -> None:
        self.kind.forget()

    def _part(self, residuals: Array, slopes: Callable[[Array], Array], limit: Array) -> Part:
        residuals = residuals[self.used]
        free = abs(residuals) < limit
        if free.all():
            return Part(residuals, ~free, lambda direction: slopes(direction)[self.used], self.solved)
        lost = np.isnan(residuals)
        bounded = np.where(lost, limit, np.clip(residuals, -limit, limit))
        return Part(bounded, lost, lambda by: np.where(free, slopes(by)[self.used], 0), self.solved)

    def __call__(self, model: Bound, logarithmic: bool) -> Part:
        """In logarithms a start that is out by orders of magnitude still shows the way."""
        self.solved = solved = self.kind.solve(model, self.inputs)
        calculated = self._stacked(solved.values)
        deviations, scale, limit = calculated - self.values, self.scale, self.limit
        if logarithmic and self.logarithmic.any():
            deviations = np.where(
                self.logarithmic, self.values * np.log(calculated / self.values), deviations
            )
            scale, limit = np.where(self.logarithmic, scale * self.values / calculated, scale), 5 * limit
        if self.logit.any():
            spread, inside = self.values * (1 - self.values), np.clip(calculated, _TRACE, 1 - _TRACE)
            deviations = np.where(self.logit, spread * (logit(inside) - logit(self.values)), deviations)
            slope = np.where(inside == calculated, spread / (inside * (1 - inside)), 0)
            scale = np.where(self.logit, self.scale * slope, scale)
        return self._part(deviations * self.scale, lambda by: self._stacked(solved.slopes(by)) * scale, limit)


def typical_whole(terms: Sequence[Measured]) -> float:
    """The median residual of an error of 100 %. A penalty in this unit suits any objective."""
    return float(np.median(np.concatenate([term.whole for term in terms])))


class ErrorsInVariables(Measured):
    """Maximum likelihood when the inputs are uncertain too.

    Each point's true inputs are found by Gauss-Newton steps of its own, and its errors in all variables
    are then gathered into as many residuals as it has outputs. Their gradient is exact at that optimum.
    """

    def __init__(self, kind: Kind, table: Table, settings: Settings) -> None:
        super().__init__(kind, table, settings)
        self.spreads = {name: np.nan_to_num(_uncertainty(kind, name, settings)) for name in self.inputs}
        for name, spread in self.spreads.items():
            if quantities.is_fraction(name):  # a pure component is exactly that
                spread[np.isin(self.inputs[name], (0, 1))] = 0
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
            given = self.inputs[name]
            top = 1.0 if quantities.is_fraction(name) else np.inf
            inputs[name] = np.clip(given + self.shifts[:, k, 0] * spread, given / 100, top)
            self.shifts[:, k, 0] = np.nan_to_num((inputs[name] - given) / spread)
        return self.kind.solve(model, inputs)

    def __call__(self, model: Bound, logarithmic: bool) -> Part:
        if logarithmic or not self.spreads:
            return super().__call__(model, logarithmic)
        measured = np.where(self.used, self.values * self.scale, 0).T[:, :, None]
        for _ in range(20):
            self.solved = solved = self._at_true_inputs(model)
            assert solved.input_slopes is not None
            by_input = [
                self._scaled(solved.input_slopes(name)) * u[:, None, None] for name, u in self.spreads.items()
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
