"""Several models on the same data, ranked by their error on rows that they were not fitted to."""

import logging
import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from html import escape
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from tieline.api.model import Model
from tieline.errors import FitError, InputError
from tieline.fitting import gamma_phi, held_out
from tieline.fitting.deviations import deviation, summary
from tieline.fitting.fit import (
    check_phase_behaviour,
    check_settings,
    check_table,
    estimates_of,
    groups_of,
    model_warnings,
    solve,
    systems_of,
)
from tieline.fitting.problem import Problem, TooFewPoints
from tieline.fitting.residuals import T_WEIGHT, Measured
from tieline.fitting.results import Fit, kind_figures
from tieline.fitting.settings import HoldOut, Settings
from tieline.fitting.uncertainty.statistics import information_criteria, statistics
from tieline.kernels import Array
from tieline.measurements.equilibria.figures.binary import azeotrope, compared_figure
from tieline.measurements.equilibria.figures.diagrams import phase_diagrams
from tieline.measurements.equilibria.low_pressure import BOILING
from tieline.measurements.grouping import column, included, series_of, text
from tieline.measurements.kind import Fitted
from tieline.plots import drawing
from tieline.plots.figure import Figure
from tieline.quantities import calculated
from tieline.reading.table import Table

log = logging.getLogger(__name__)


class Candidate(NamedTuple):
    label: str
    models: Sequence[Model]  # one, or a family of pure fluids
    settings: Settings


@dataclass(eq=False)
class Comparison:
    hold_out: HoldOut
    ranking: pd.DataFrame  # a row for each model, the best first
    folds: pd.DataFrame = field(repr=False)  # deviations, for each model, held-out group and quantity
    points: pd.DataFrame = field(repr=False)  # each row as predicted while it was held out
    estimates: pd.DataFrame = field(repr=False)  # the parameters of each refit, and of the fit to all rows
    verdict: str = ""
    warnings: list[str] = field(default_factory=list)
    # By model, the best first: its fit to all rows, or one for each fluid of a family that shares nothing.
    fits: dict[str, list[Fit]] = field(default_factory=dict, repr=False)
    # By model, for a single isotherm or isobar: x1, and P in MPa or T.
    azeotropes: dict[str, tuple[float, float] | None] = field(default_factory=dict, repr=False)
    consistency: pd.DataFrame = field(default_factory=pd.DataFrame, repr=False)  # as those of a fit
    quality: pd.DataFrame = field(default_factory=pd.DataFrame, repr=False)

    def _names(self) -> dict[str, str]:
        """Of each model that was fitted. One that was given in words gets its title, if no other has it."""
        titles = {label: fits[0].models[0].title for label, fits in self.fits.items()}
        counts = Counter(titles.values())
        is_word = re.compile(r"[a-z+-]+(:[\w,\[\]]+)?").fullmatch
        return {
            label: title if is_word(label) and counts[title] == 1 else label
            for label, title in titles.items()
        }

    def _figures(self) -> Iterator[Figure]:
        """A binary's isotherms and isobars with every model, and other data with the best."""
        names, (label, best) = self._names(), next(iter(self.fits.items()))
        is_binary, points = best[0].models[0].equation.n == 2, best[0].points
        if is_binary and (boiling := np.isin(text(points, "calculation"), BOILING) & included(points)).any():
            fits = [
                Fitted(names[name], own[0].models[0], own[0].points[boiling])
                for name, own in self.fits.items()
            ]
            for kind in ("isotherm", "isobar"):
                yield from compared_figure(fits, kind)
        for figure in kind_figures(best, without=phase_diagrams if is_binary else None):
            yield replace(figure, caption=f"{figure.caption} The model is {names[label]}.")

    def to_frame(self) -> pd.DataFrame:
        """The ranking."""
        return self.ranking.copy()

    def plot(self) -> list[Any]:
        """Draw the models with the data, as the report does. Returns Matplotlib axes, one for each panel."""
        return [axes for figure in self._figures() for axes in drawing.show(figure)]

    def _repr_html_(self) -> str:
        remarks = [self.verdict, *(f"Warning: {warning}" for warning in self.warnings)]
        table = self.ranking.to_html(index=False, float_format="{:.4g}".format)
        return table + "".join(f"<p>{escape(remark)}</p>" for remark in remarks)


@dataclass
class _Trial:
    """What one candidate gave. Both tables have every row of the data."""

    fitted: pd.DataFrame
    held_out: pd.DataFrame
    # By the quantity and row of each measured value in its objective: the deviation that counts as 100 %.
    sizes: dict[tuple[str, int], float]
    parameters: int
    estimates: list[dict[str, object]]
    warnings: list[str]
    fits: list[Fit] = field(default_factory=list)


class _Scored(NamedTuple):
    """The values of one quantity on which the models are scored."""

    rows: Array
    sizes: Array


def _every_row(frames: list[pd.DataFrame], frame: pd.DataFrame) -> pd.DataFrame:
    rest = frame.drop(index=[row for part in frames for row in part.index]).assign(status="not-fitted")
    return pd.concat([*frames, rest] if len(rest) else frames).sort_index()


def _sizes(problem: Problem) -> dict[tuple[str, int], float]:
    sizes: dict[tuple[str, int], float] = {}
    for k, term in problem.terms:
        if isinstance(term, Measured):
            rows = problem.index[problem.offsets[k] + term.rows]
            level = np.where(term.quantities == "T_K", T_WEIGHT**0.5, 1)
            own = (array[term.measured].tolist() for array in (term.quantities, rows, term.sizes / level))
            sizes |= {(quantity, row): size for quantity, row, size in zip(*own, strict=True)}
    return sizes


def _try(candidate: Candidate, table: Table, labels: Array, hold_out: HoldOut) -> _Trial:
    if candidate.settings.objective == "graded":
        raise InputError("a comparison does not take the objective graded.", hint="Use a graded campaign.")
    settings, trial = candidate.settings, _Trial(table.frame, table.frame, {}, 0, [], [])
    models = [model.with_values(settings.fixed) for model in candidate.models]
    fitted, predicted = [], []
    groups = list(groups_of(systems_of(models, table), settings))
    if models[0].is_gamma_phi:
        settings, trial.warnings = gamma_phi.without_volumes(settings, table.frame)
    for fluid, systems in groups:
        if settings.scale_to_ends:
            systems[0], said = gamma_phi.scaled_to_ends(systems[0])
            trial.warnings += said
        try:
            problem = Problem(systems, settings)
            trial.sizes |= _sizes(problem)
            trial.parameters += len(problem.variables)
            solution = solve(problem)
            best = solution.minima[0]
        except (FitError, TooFewPoints) as error:
            trial.warnings.append(f"{fluid or 'it'} was not fitted: {getattr(error, 'cause', error)}")
            continue
        fitted.append(solution.points)
        found = statistics(problem, best.at)
        estimates = estimates_of(problem, best.at.u, found)
        fit = Fit(fluid, solution.models, solution.points, estimates, found.correlation.tolist())
        fit.warnings += model_warnings(problem, solution)
        check_phase_behaviour(fit, settings)
        trial.fits.append(fit)
        trial.warnings += fit.warnings
        folds = list(held_out.folds(problem, best.at, labels[problem.index], hold_out))
        predicted += [fold.points for fold in folds]
        whole = problem.variables.named(best.at.u)
        for group, values in [("", whole), *((fold.held_out, fold.parameters) for fold in folds)]:
            trial.estimates += [
                {"held_out": group, "parameter": f"{name}[{fluid}]" if fluid else name, "value": value}
                for name, value in values.items()
            ]
        if count := (not best.converged) + sum(not fold.converged for fold in folds):
            trial.warnings.append(f"{count} of its fits stopped at the limit of steps.")
    trial.fitted, trial.held_out = _every_row(fitted, table.frame), _every_row(predicted, table.frame)
    status = text(trial.held_out, "status")[included(table.frame)]
    if (failed := status[status != "ok"]).size:
        listed = ", ".join(
            f"{n} {word}" for word, n in zip(*np.unique(failed, return_counts=True), strict=True)
        )
        trial.warnings.append(f"{failed.size} held-out points fail ({listed}), and count as errors of 100 %.")
    return trial


def _errors(points: pd.DataFrame, scored: dict[str, _Scored]) -> Array:
    """The size of each value's residual in the relative objective, or NaN if it has none."""
    errors, ok = [], text(points, "status") == "ok"
    for quantity, (rows, sizes) in scored.items():
        gaps = abs(column(points, calculated(quantity)) - column(points, quantity))
        errors.append(np.where(ok, gaps, np.nan)[rows] / sizes)
    return np.concatenate(errors)


def _charged(errors: Array) -> Array:
    """A failure costs 100 %, and no solved value costs more. So failing is never the better choice."""
    return np.fmin(errors, 1.0)


def _deviations(points: pd.DataFrame, quantity: str, rows: Array) -> dict[str, object]:
    return summary(
        quantity, np.where(text(points, "status") == "ok", deviation(points, quantity), np.nan)[rows]
    )


def _ranking(trials: dict[str, _Trial], scored: dict[str, _Scored]) -> pd.DataFrame:
    rows = []
    for label, trial in trials.items():
        errors, fitted = _errors(trial.held_out, scored), _charged(_errors(trial.fitted, scored))
        aic, bic = information_criteria(float(fitted @ fitted), len(fitted), trial.parameters)
        rows.append(
            {
                "model": label,
                "parameters": trial.parameters,
                "n": int(np.isfinite(errors).sum()),
                "failed": int(np.isnan(errors).sum()),
                "held_out_error": 100 * _charged(errors).mean(),
                "fitted_error": 100 * fitted.mean(),
                "AIC": aic,
                "BIC": bic,
            }
            | {
                f"AAD_{name}": _deviations(trial.held_out, name, own)["AAD"]
                for name, (own, _) in scored.items()
            }
        )
    ranking = pd.DataFrame(rows).sort_values(["held_out_error", "failed", "parameters"], ignore_index=True)
    ranking.insert(0, "rank", ranking.index + 1)
    return ranking


def _verdict(
    ranking: pd.DataFrame, trials: dict[str, _Trial], scored: dict[str, _Scored], labels: Array
) -> str:
    (first, *others), error = ranking["model"], ranking["held_out_error"][0]
    if not others:
        fitted = ranking["fitted_error"][0]
        return f"{first} errs by {error:.3g} % on held-out data, and by {fitted:.3g} % when fitted."
    _, group = np.unique(np.concatenate([labels[rows] for rows, _ in scored.values()]), return_inverse=True)
    best, count, close = _charged(_errors(trials[first].held_out, scored)), group.max() + 1, []
    for label in others:
        # Errors within a group move together, so the groups are the independent units.
        gaps = _charged(_errors(trials[label].held_out, scored)) - best
        sums = np.bincount(group, gaps - gaps.mean())
        if gaps.sum() <= 2 * math.sqrt(sums @ sums * count / max(count - 1, 1)):
            close.append(label)
    return f"{first} predicts the held-out data best, with an error of {error:.3g} %. " + (
        f"Its lead over {', '.join(close)} is within two standard errors, and may be chance."
        if close
        else "Its lead over every other model is more than two standard errors."
    )


def check_candidates(candidates: Sequence[Candidate], hold_out: HoldOut | None) -> None:
    """What can be known to be wrong before any data are read."""
    if not candidates:
        raise InputError("there is no model to compare.")
    for label, models, settings in candidates:
        check_settings(models, settings)
        if [other.label for other in candidates].count(label) > 1:
            raise InputError(f"{label} is listed twice.")
        if settings.by:
            raise InputError(f"{label} is fitted to each {settings.by} apart, so it predicts no other.")
        if settings.calculate != candidates[0].settings.calculate:
            raise InputError(f"{label} and {candidates[0].label} do not calculate the same property.")
        if hold_out == "compound" and not (len(models) > 1 and (settings.shared or settings.series)):
            raise InputError(
                f"{label} carries nothing over from one compound to another.",
                hint='To hold out a compound, fit a family of fluids with "shared" or "series".',
            )


def _azeotropes(fits: dict[str, list[Fit]], frame: pd.DataFrame) -> dict[str, tuple[float, float] | None]:
    series = series_of(frame[included(frame)])
    if len(series) > 1 or series[0].kind == "scattered":
        return {}
    models = {label: own[0].models[0] for label, own in fits.items()}
    return {label: azeotrope(model, series[0]) for label, model in models.items() if model.equation.n == 2}


def _groups(frame: pd.DataFrame, hold_out: HoldOut) -> int:
    return len(set(held_out.group_labels(frame, hold_out)[included(frame)]))


def compare(candidates: Sequence[Candidate], table: Table, hold_out: HoldOut | None = None) -> Comparison:
    """Every model is scored on every value that any of them is fitted to.

    Unless told, it holds out each isotherm or isobar, or each point if there is only one of those.
    """
    table = replace(table, frame=table.frame.reset_index(drop=True))
    hold_out = hold_out or ("isotherm" if _groups(table.frame, "isotherm") > 1 else "point")
    check_candidates(candidates, hold_out)
    labels = held_out.group_labels(table.frame, hold_out)
    if _groups(table.frame, hold_out) < 2:
        raise InputError(
            f"the data do not have two {hold_out}s, so none can be held out.",
            table.path,
            hint="Add data." if hold_out == "point" else "Hold out each point instead: --hold-out point.",
        )
    trials = {}
    for number, candidate in enumerate(candidates, 1):
        check_table(table, candidate.models[0].equation.n, candidate.settings)
        log.info("Testing %s (%d of %d).", candidate.label, number, len(candidates))
        trials[candidate.label] = _try(candidate, table, labels, hold_out)
    warnings = [f"{label}: {warning}" for label, trial in trials.items() for warning in trial.warnings]
    if not any(trial.estimates for trial in trials.values()):
        raise FitError(warnings[0])
    sizes = {value: size for trial in trials.values() for value, size in trial.sizes.items()}
    scored = {}
    for quantity in sorted({name for name, _ in sizes}):
        rows = sorted(row for name, row in sizes if name == quantity)
        scored[quantity] = _Scored(np.array(rows), np.array([sizes[quantity, row] for row in rows]))
    folds = [
        {"model": label, "held_out": group, **_deviations(trial.held_out, quantity, own)}
        for label, trial in trials.items()
        for group in dict.fromkeys(labels.tolist())
        for quantity, values in scored.items()
        if (own := values.rows[labels[values.rows] == group]).size
    ]
    points = [trial.held_out.assign(model=label, held_out=labels) for label, trial in trials.items()]
    estimates = [{"model": label, **row} for label, trial in trials.items() for row in trial.estimates]
    ranking = _ranking(trials, scored)
    tables = pd.DataFrame(folds), pd.concat(points, ignore_index=True), pd.DataFrame(estimates)
    fits = {label: trials[label].fits for label in ranking["model"] if trials[label].fits}
    verdict = _verdict(ranking, trials, scored, labels)
    return Comparison(hold_out, ranking, *tables, verdict, warnings, fits, _azeotropes(fits, table.frame))
