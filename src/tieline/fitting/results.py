"""What a fit returns."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from html import escape
from typing import Any

import numpy as np
import pandas as pd

from tieline.api.model import Model
from tieline.errors import InputError
from tieline.fitting.deviations import deviations
from tieline.fitting.settings import Settings
from tieline.kernels import Array
from tieline.measurements.grouping import included, rows_where, text
from tieline.measurements.kind import Drawing, Fitted
from tieline.measurements.registry import kind_named
from tieline.measurements.sorting import kinds_in
from tieline.plots import drawing
from tieline.plots.figure import Figure


@dataclass
class Estimate:
    """Intervals are at 95 %. An end that the data leave open is None."""

    value: float
    stderr: float | None
    unit: str
    meaning: str
    interval: tuple[float, float] | None = None  # from the standard error
    profile: tuple[float | None, float | None] | None = None
    bootstrap: tuple[float, float] | None = None


@dataclass(eq=False)
class Fit:
    """One minimisation."""

    label: str  # its isotherm, source or fluid, if the data were split
    models: list[Model]
    points: pd.DataFrame
    parameters: dict[str, Estimate] = field(default_factory=dict)
    correlation: list[list[float]] = field(default_factory=list)  # in the order of `parameters`
    statistics: dict[str, float] = field(default_factory=dict)
    minima: list[dict[str, Any]] = field(default_factory=list)  # the distinct ones, the lowest first
    warnings: list[str] = field(default_factory=list)
    phase_behaviour: dict[str, Any] | None = None
    # For figures: `profile`, `bootstrap`, `ridge` and `bands`, where they were made.
    tables: dict[str, pd.DataFrame] = field(default_factory=dict, repr=False)

    def conditional_errors(self) -> list[float | None]:
        """Each parameter's standard error if all the others were held. On a ridge it is far the smaller."""
        errors = np.array([p.stderr or np.nan for p in self.parameters.values()])
        known = np.flatnonzero(np.isfinite(errors))
        if known.size:
            correlation = np.nan_to_num(np.array(self.correlation, float)[np.ix_(known, known)])
            precision = np.diag(np.linalg.inv(correlation + 1e-12 * np.eye(known.size)))
            errors[known] /= np.sqrt(np.fmax(precision, 1))
        return [error if np.isfinite(error) else None for error in errors.tolist()]


@dataclass(eq=False, repr=False)
class FitResult:
    """`fits` has one entry, or one for each isotherm, source or fluid that was fitted separately."""

    fits: list[Fit]
    points: pd.DataFrame  # every row of the data, with calculated columns and `status`
    settings: Settings
    flags: pd.DataFrame = field(default_factory=pd.DataFrame)  # what the checks of the data found
    notes: list[str] = field(default_factory=list)  # warnings that belong to no one fit
    agreement: pd.DataFrame = field(default_factory=pd.DataFrame)  # each point against the other sources
    consistency: pd.DataFrame = field(default_factory=pd.DataFrame)  # the Gibbs-Duhem test of each series
    quality: pd.DataFrame = field(default_factory=pd.DataFrame)  # the low-pressure tests, and NIST's Q

    def _only(self) -> Fit:
        if len(self.fits) != 1:
            raise InputError(f"the data were fitted in {len(self.fits)} groups. Look in `fits` for each.")
        return self.fits[0]

    @property
    def model(self) -> Model:
        """The model with the fitted values."""
        return self._only().models[0]

    @property
    def parameters(self) -> dict[str, Estimate]:
        return self._only().parameters

    @property
    def warnings(self) -> list[str]:
        return self.notes + [
            f"{fit.label}: {text}" if fit.label else text for fit in self.fits for text in fit.warnings
        ]

    @cached_property
    def deviations(self) -> pd.DataFrame:
        return tabulate(self.points)

    def __repr__(self) -> str:
        values = [
            "; ".join(f"{name} = {p.value:.6g}" for name, p in fit.parameters.items()) for fit in self.fits
        ]
        return f"<FitResult: {' | '.join(values)}; {self._outcome()}>"

    def _outcome(self) -> str:
        counts = ", ".join(f"{count} {name}" for name, count in self.points["status"].value_counts().items())
        return f"status: {counts}; warnings: {len(self.warnings)}"

    def to_frame(self) -> pd.DataFrame:
        """A row for each fitted parameter, with its standard error and its 95 % interval."""
        rows = [
            (fit.label, name, p.value, p.stderr, *(p.interval or (None, None)), p.unit)
            for fit in self.fits
            for name, p in fit.parameters.items()
        ]
        table = pd.DataFrame(rows, columns=["fit", "parameter", "value", "stderr", "low", "high", "unit"])
        return table if len(self.fits) > 1 else table.drop(columns="fit")

    def plot(self) -> list[Any]:
        """Draw the model with the data, as the report does. Returns Matplotlib axes, one for each panel."""
        return [axes for figure in kind_figures(self.fits) for axes in drawing.show(figure)]

    def _repr_html_(self) -> str:
        overall = self.deviations[self.deviations["group"] == "all"].dropna(axis=1, how="all")
        tables = (self.to_frame(), overall.drop(columns="group", errors="ignore"))
        return (
            f"<p>{escape(self.fits[0].models[0].title)}; {self._outcome()}</p>"
            + "".join(table.to_html(index=False, float_format="{:.5g}".format) for table in tables)
            + "".join(f"<p><b>Warning:</b> {escape(warning)}</p>" for warning in self.warnings)
        )


def fitted_points(fit: Fit) -> Iterator[tuple[Model, pd.DataFrame]]:
    """Each model of a fit, with those of its rows that were not excluded."""
    points = rows_where(fit.points, included(fit.points))
    for model in fit.models:
        yield (
            model,
            points[text(points, "compound") == model.components[0]] if len(fit.models) > 1 else points,
        )


def kind_figures(fits: Sequence[Fit], without: Drawing | None = None) -> Iterator[Figure]:
    """The model with the data, as each kind of measurement is usually shown."""
    shown: dict[Drawing, list[Fitted]] = {}
    for fit in fits:
        for model, points in fitted_points(fit):
            rows: dict[Drawing, Array] = {}
            for name, own in kinds_in(points).items():
                way = kind_named(name).drawing()
                rows[way] = rows.get(way, False) | own
            for way, own in rows.items():
                fitted = Fitted(fit.label, model, points[own], fit.tables.get("bands"))
                shown.setdefault(way, []).append(fitted)
    for way, together in shown.items():
        if way is not without:
            yield from way(together)


def tabulate(points: pd.DataFrame) -> pd.DataFrame:
    """The deviations, for each `model` and `compound` apart if the points have several."""
    keys = [key for key in ("model", "compound") if key in points.columns]
    if not keys:
        return deviations(points)
    parts = [
        deviations(part).assign(**dict(zip(keys, labels, strict=True)))
        for labels, part in points.groupby(keys, sort=False, dropna=False)
    ]
    table = pd.concat([part for part in parts if len(part)] or parts[:1], ignore_index=True)
    return table[keys + [name for name in table.columns if name not in keys]]
