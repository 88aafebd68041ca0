"""A whole fit: split the data, minimise, estimate errors, and check the result."""

import logging
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from tieline.api.model import Model
from tieline.equilibrium.diagrams.diagram import liquid_split
from tieline.errors import FitError, InputError, suggest
from tieline.fitting import gamma_phi, soundness
from tieline.fitting.grading import grader, rules, search
from tieline.fitting.liquids import miscibility
from tieline.fitting.optimiser import Minimum, minimise
from tieline.fitting.problem import Problem, System, TooFewPoints
from tieline.fitting.results import Estimate, Fit, FitResult
from tieline.fitting.settings import Settings
from tieline.fitting.uncertainty import intervals, statistics
from tieline.kernels import Array
from tieline.measurements.grouping import column, included, rows_by_label, rows_where, series_of, text
from tieline.measurements.registry import kind_named
from tieline.measurements.sorting import kinds_in
from tieline.measurements.tables import with_results
from tieline.measurements.unused import check_nothing_is_unused
from tieline.reading.table import Table

log = logging.getLogger(__name__)

_NOTABLE_RISE = 1.05  # of the sum of squares, as the price of stability


def rows_of(table: Table, rows: Array) -> Table:
    """Some rows, which keep their numbers in the frame's index."""
    return replace(
        table, frame=table.frame.iloc[rows], lines=[table.lines[k] for k in rows] if table.lines else []
    )


def systems_of(models: Sequence[Model], table: Table) -> list[System]:
    """Each model with its rows. A family's fluids are matched to rows by the column `compound`."""
    compounds = text(table.frame, "compound")
    if models[0].equation.n > 1 or (len(models) == 1 and len(set(compounds.tolist())) == 1):
        return [System(models[0], table)]
    if "compound" not in table.frame:
        raise InputError(
            "the model is a family of fluids, but the table has no column `compound`.", table.path
        )
    matched = [(model, np.flatnonzero(compounds == model.components[0])) for model in models]
    systems = [System(model, rows_of(table, rows)) for model, rows in matched if rows.size]
    if not systems:
        name = models[0].components[0]
        raise InputError(
            f"no row is of the compound {name}.",
            table.path,
            hint=suggest(name, dict.fromkeys(compounds.tolist())),
        )
    return systems


def points_of(systems: Sequence[System], calculate: str | None) -> pd.DataFrame:
    return _joined([with_results(model, table, calculate) for model, table in systems])


def _joined(frames: list[pd.DataFrame]) -> pd.DataFrame:
    """In the order of the input."""
    return frames[0] if len(frames) == 1 else pd.concat(frames).sort_index()


def groups_of(systems: list[System], settings: Settings) -> Iterator[tuple[str, list[System]]]:
    if len(systems) > 1 and (settings.shared or settings.series):
        if settings.by:
            raise InputError(
                '"by" splits the data, while "shared" and "series" fit them together. Choose one.'
            )
        yield "", systems
        return
    for model, table in systems:
        fluid = model.components[0] if len(systems) > 1 else ""
        if settings.by is None:
            yield fluid, [System(model, table)]
            continue
        if settings.by == "source":
            by_source = rows_by_label(text(table.frame, "source"))
            parts = [(source or "no source", rows) for source, rows in by_source.items()]
        else:
            parts = [(series.label, series.rows) for series in series_of(table.frame)]
        for label, rows in parts:
            yield f"{fluid}, {label}" if fluid else label, [System(model, rows_of(table, rows))]


def estimates_of(problem: Problem, u: Array, found: statistics.Statistics) -> dict[str, Estimate]:
    quantile, errors = found.quantile, np.sqrt(np.diag(found.covariance))
    estimates = {}
    for variable, u_k, error, size in zip(
        problem.variables.list, u.tolist(), errors.tolist(), problem.variables.derivatives(u), strict=True
    ):
        estimate = estimates[variable.name] = Estimate(
            variable.value(u_k), None, variable.unit, variable.meaning
        )
        if np.isfinite(error):
            estimate.stderr = float(error * size)
            estimate.interval = variable.value(u_k - quantile * error), variable.value(u_k + quantile * error)
    return estimates


def _failures(points: pd.DataFrame) -> list[str]:
    counts = Counter(text(points, "status")[included(points)].tolist())
    failed = {status: count for status, count in counts.items() if status != "ok"}
    warnings = []
    if failed:
        listed = ", ".join(f"{count} {status}" for status, count in failed.items())
        warnings.append(
            f"{sum(failed.values())} of {counts.total()} points fail at these parameters ({listed}). They "
            "stay in the objective, but have no calculated value."
        )
    for name, rows in kinds_in(points).items():
        warnings += kind_named(name).warnings(rows_where(points, rows & included(points)))
    return warnings


def check_phase_behaviour(fit: Fit, settings: Settings) -> None:
    if not settings.phase_check or fit.models[0].equation.n != 2:
        return
    model, T, P = fit.models[0], column(fit.points, "T_K"), column(fit.points, "P_MPa") * 1e6
    if model.is_gamma_phi:
        fit.warnings += gamma_phi.unseen_split(model, fit.points)
        return
    diagram = model.diagram()
    fit.phase_behaviour = diagram.to_dict()
    fit.tables["diagram"] = diagram.to_frame()
    if np.isfinite(T).any() and np.isfinite(P).any():
        split = liquid_split(model.bound, diagram, np.nanmin(T), np.nanmax(T), np.nanmin(P), np.nanmax(P))
        fit.phase_behaviour["liquid_split"] = split
        is_measured = any(kind_named(name).is_split for name in kinds_in(fit.points[included(fit.points)]))
        if split and not is_measured:
            fit.warnings.append(split)
        lines = (curve.T for curve in diagram.curves if curve.kind == "three-phase")
        beside = any(line.min() <= np.nanmax(T) and line.max() >= np.nanmin(T) for line in lines)
        if beside and not split and not is_measured:
            fit.warnings.append(
                "The model splits into two liquids at temperatures of the data, though at pressures "
                "outside their range."
            )
    ucep = fit.phase_behaviour["ucep"]
    if settings.ucep_below_K and ucep and ucep["T_K"] > settings.ucep_below_K:
        fit.warnings.append(
            f"The UCEP is at {ucep['T_K']:.2f} K, not below {settings.ucep_below_K:g} K as asked."
        )


def _summary(problem: Problem, minimum: Minimum) -> dict[str, object]:
    parameters = problem.variables.named(minimum.at.u)
    return {"objective": minimum.at.objective, "times_found": minimum.times_found, "parameters": parameters}


def _listed(problem: Problem, u: Array) -> str:
    return ", ".join(f"{name} = {value:.5g}" for name, value in problem.variables.named(u).items())


def _rivals(problem: Problem, minima: list[Minimum], found: statistics.Statistics) -> list[str]:
    """A minimum that lies within the 95 % limit of the best, but outside the intervals about it."""
    best, reach = minima[0].at, found.quantile * np.sqrt(np.diag(found.covariance))
    for other in (minimum.at for minimum in minima[1:] if minimum.converged):
        as_good = other.objective - best.objective < found.quantile**2 * found.dispersion
        if (as_good & (abs(other.u - best.u) > reach)).any():
            return [
                f"A second minimum, at {_listed(problem, other.u)}, fits as well within the scatter of the "
                "data. The intervals describe only the first."
            ]
    return []


class Solution(NamedTuple):
    minima: list[Minimum]  # the best first
    models: list[Model]
    points: pd.DataFrame
    warnings: list[str]


def _solution(problem: Problem, minima: list[Minimum]) -> Solution:
    u = minima[0].at.u
    models = [problem.variables.model(k, u) for k in range(len(problem.systems))]
    systems = [System(model, system.table) for model, system in zip(models, problem.systems, strict=True)]
    return Solution(minima, models, points_of(systems, problem.settings.calculate), [])


def _unstable(points: pd.DataFrame) -> int:
    return int(((text(points, "status") == "unstable") & included(points)).sum())


def solve(problem: Problem) -> Solution:
    """The best parameters, and every row calculated afresh with them."""
    if problem.settings.objective == "graded":  # where an unstable phase is a lost point already
        return _solution(problem, search.minimise(problem))
    minima = minimise(problem)
    if not problem.settings.stability:
        return _solution(problem, minima)
    solution = free = _solution(problem, soundness.prefer_sound(problem, minima))
    if _unstable(free.points):
        solution = _solution(problem, soundness.stabilise(problem, free.minima))
        if _unstable(solution.points):
            ranked = soundness.prefer_stable_tie_lines(
                problem, solution.minima, lambda one: _unstable(_solution(problem, [one]).points)
            )
            solution = solution if ranked[0] is solution.minima[0] else _solution(problem, ranked)
        best, before = solution.minima[0].at, free.minima[0].at
        rise = (best.objective - soundness.stability_cost(best)) / max(before.objective, 1e-300)
        if rise > _NOTABLE_RISE and _unstable(solution.points) < _unstable(free.points):
            solution.warnings.append(
                f"The deviations alone are least at {_listed(problem, before.u)}, where "
                f"{_unstable(free.points)} points are unstable. Keeping the phases stable raised the sum of "
                f"squares from {before.objective:.3g} to {rise * before.objective:.3g}, and the standard "
                "errors do not allow for that limit. --no-stability fits without it."
            )
    solution.warnings.extend(soundness.flaws(problem, solution.minima[0].at.u))
    return solution


def _graded_fit(label: str, problem: Problem, solution: Solution) -> Fit:
    """Marks take the place of standard errors, which belong to least squares."""
    best, frame = solution.minima[0], problem.systems[0].table.frame
    estimates = {
        variable.name: Estimate(variable.value(u), None, variable.unit, variable.meaning)
        for variable, u in zip(problem.variables.list, best.at.u.tolist(), strict=True)
    }
    unknown = np.full((len(estimates), len(estimates)), np.nan).tolist()
    fit = Fit(label, solution.models, solution.points, estimates, unknown)
    marks = rules.property_marks(grader.graded_points(solution.models[0], frame))[rules.MARKS].mean()
    fit.statistics = {
        "objective": best.at.objective,
        "values": len(problem.rows),
        **dict.fromkeys(("sum_of_squares", "degrees_of_freedom", "aic", "bic"), np.nan),
        "evaluations": best.evaluations,
        "converged": best.converged,
        **marks.to_dict(),
    }
    fit.minima = [_summary(problem, minimum) for minimum in solution.minima]
    fit.warnings += _failures(solution.points) + grader.ungraded(frame)
    return fit


def model_warnings(problem: Problem, solution: Solution) -> list[str]:
    """Those of the fitted model itself, which a comparison gives too."""
    model, points, settings = solution.models[0], solution.points, problem.settings
    warnings = solution.warnings + miscibility.warnings(model, points, settings)
    if model.is_gamma_phi:
        warnings += gamma_phi.range_warnings(model, points)
        warnings += gamma_phi.advice(model, points, settings, problem.typical_error(solution.minima[0].at))
    return warnings


def _least_squares_fit(label: str, problem: Problem, solution: Solution) -> Fit:
    minima, models, points, _ = solution
    best, u = minima[0], minima[0].at.u
    found = statistics.statistics(problem, best.at)
    fit = Fit(label, models, points, estimates_of(problem, u, found), found.correlation.tolist())
    fit.statistics = {
        "objective": best.at.objective,
        "sum_of_squares": found.sum_of_squares,
        "values": found.values,
        "degrees_of_freedom": found.degrees_of_freedom,
        "aic": found.aic,
        "bic": found.bic,
        "evaluations": best.evaluations,
        "converged": best.converged,
    }
    if cost := soundness.stability_cost(best.at):
        fit.statistics["stability_cost"] = cost
    fit.minima = [_summary(problem, minimum) for minimum in minima]
    if not best.converged:
        fit.warnings.append(
            "The search stopped at its limit of steps while still improving slowly, so these are not "
            "the best parameters."
        )
    fit.warnings += (
        _failures(points) + statistics.warnings(problem, best.at, found) + _rivals(problem, minima, found)
    )
    fit.warnings += model_warnings(problem, solution)
    intervals.add_intervals(fit, problem, best.at, found)
    return fit


def _fit_one(label: str, systems: list[System], settings: Settings) -> Fit:
    problem = Problem(systems, settings)
    described = _graded_fit if settings.objective == "graded" else _least_squares_fit
    fit = described(label, problem, solve(problem))
    check_phase_behaviour(fit, settings)
    return fit


def check_settings(models: Sequence[Model], settings: Settings) -> None:
    """What can be known to be wrong before any data are read."""
    if not settings.free and not settings.series:
        raise InputError("no parameter is free.", hint="Name the ones to fit, such as k12.")
    for model in models:
        if settings.scale_to_ends and not model.is_gamma_phi:
            raise InputError(
                "only an activity model on its own has vapour pressures to scale to the pure ends."
            )
        if model.is_gamma_phi and (settings.pressure_maximum or settings.ucep_below_K):
            raise InputError(
                "an activity model has no critical line, so no pressure maximum and no end point."
            )
        free = [model.resolve(name) for name in settings.free]
        model.with_values(settings.fixed)
        for name in settings.fixed:
            if model.resolve(name) in free:
                raise InputError(f"{name} is both free and fixed.")
        for name in settings.shared:
            if model.resolve(name) not in free:
                raise InputError(f"{name} is shared, but not free.")


def check_table(table: Table, n: int, settings: Settings) -> None:
    if settings.calculate is None:
        check_nothing_is_unused(table, n)
    sources = set(text(table.frame, "source").tolist()) if settings.source_weights else set()
    if unknown := [source for source in settings.source_weights if source not in sources]:
        listed = " or ".join(f'"{source}"' for source in unknown)
        raise InputError(f"no row has the source {listed}.", table.path, hint=suggest(unknown[0], sources))


def fit(models: Sequence[Model], table: Table, settings: Settings) -> FitResult:
    """Fit one model, or a family of pure fluids."""
    check_settings(models, settings)
    check_table(table, models[0].equation.n, settings)
    models = [model.with_values(settings.fixed) for model in models] if settings.fixed else models
    groups = list(groups_of(systems_of(models, table), settings))
    fits, left_out, notes = [], [], list[str]()
    if models[0].is_gamma_phi:
        settings, notes = gamma_phi.without_volumes(settings, table.frame)
    for number, (label, systems) in enumerate(groups, 1):
        if len(groups) > 1:
            log.info("Fitting %s (%d of %d).", label, number, len(groups))
        if models[0].is_gamma_phi:
            systems = [gamma_phi.with_own_ranges(system, settings) for system in systems]
        if settings.scale_to_ends:
            systems[0], said = gamma_phi.scaled_to_ends(systems[0])
            notes += [f"{label}: {note}" if label else note for note in said]
        try:
            fits.append(_fit_one(label, systems, settings))
        except (FitError, TooFewPoints) as error:
            if len(groups) == 1 or (number == len(groups) and not fits):
                raise
            notes.append(f"{label} was not fitted: {getattr(error, 'cause', error)}")
            left_out.append(systems[0].table.frame.assign(status="not-fitted"))
    frames = [fit.points.assign(fit=fit.label) if settings.by else fit.points for fit in fits]
    return FitResult(fits, _joined(frames + left_out), settings, notes=notes)
