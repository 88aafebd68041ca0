"""Intervals that do not assume a linear model: profile likelihood and the bootstrap; and confidence bands."""

import logging

import numpy as np
import pandas as pd

from tieline.console import progress
from tieline.fitting.problem import Evaluation, Problem
from tieline.fitting.results import Fit
from tieline.fitting.settings import Bootstrap
from tieline.fitting.uncertainty.bands import bands
from tieline.fitting.uncertainty.profiles import Profile, profile
from tieline.fitting.uncertainty.refit import Refitter
from tieline.fitting.uncertainty.statistics import Statistics
from tieline.kernels import Array
from tieline.measurements.grouping import series_of

log = logging.getLogger(__name__)

_FEW = 10  # units, below which a percentile interval is markedly too narrow


def _profile_warnings(fit: Fit, refit: Refitter, found: Statistics, profiles: dict[int, Profile]) -> None:
    names, misleading = list(fit.parameters), []
    for k, one in profiles.items():
        if one.objective.min() < refit.best.objective - 0.1 * found.dispersion[k]:
            fit.warnings.append(
                f"The profile of {names[k]} found a lower objective, {one.objective.min():.6g}, so this is "
                "not the best minimum. Search globally."
            )
        linear = found.quantile * np.sqrt(found.covariance[k, k])
        reach = np.array([np.inf if end is None else abs(end - refit.best.u[k]) for end in one.ends])
        if (reach < linear / 2).any() or (reach > 2 * linear).any():
            misleading.append(names[k])
    if misleading:
        fit.warnings.append(
            f"The objective is far from quadratic in {', '.join(misleading)}, so standard errors mislead "
            "here. Quote the intervals by profile likelihood."
        )


def _add_profiles(fit: Fit, refit: Refitter, found: Statistics, chosen: list[int]) -> dict[int, Profile]:
    profiles, frames = {k: profile(refit, found, k) for k in chosen}, []
    for k, one in profiles.items():
        variable = refit.problem.variables.list[k]
        low, high = (None if end is None else variable.value(float(end)) for end in one.ends)
        fit.parameters[variable.name].profile = low, high
        values = [variable.value(u) for u in one.u[:, k].tolist()]
        columns = {
            "parameter": variable.name,
            "value": values,
            "objective": one.objective,
            "limit": one.limit,
        }
        frames.append(pd.DataFrame(columns))
    if refit.problem.settings.profile:
        fit.tables["profile"] = pd.concat(frames, ignore_index=True)
    _profile_warnings(fit, refit, found, profiles)
    return profiles


def _ridge_table(refit: Refitter, pair: tuple[int, int], floor: Profile) -> pd.DataFrame:
    """The floor of the valley, and the objective when the first of the pair moves `alone`."""
    problem, best, (i, j) = refit.problem, refit.best, pair
    reach = np.sqrt((floor.objective.max() - best.objective).clip(0) / (best.jacobian[i] @ best.jacobian[i]))
    alone = np.tile(best.u, (5, 1))
    alone[:, i] = np.clip(best.u[i] + np.linspace(-reach, reach, 5), refit.low[i], refit.high[i])
    problem.forget()
    values = np.array([problem.variables.values(u) for u in (*floor.u, *alone)])
    return pd.DataFrame(
        {
            "path": ["ridge"] * len(floor.u) + ["alone"] * len(alone),
            "first": problem.variables.list[i].name,
            "second": problem.variables.list[j].name,
            "first_value": values[:, i],
            "second_value": values[:, j],
            "objective": [*floor.objective, *(problem(u).objective for u in alone)],
            "limit": floor.limit,
        }
    )


def _units(problem: Problem, by: str) -> tuple[Array, list[Array]]:
    """The unit that each row is drawn with, and for each fluid the units that hold fitted rows."""
    unit = np.arange(problem.offsets[-1])
    if by == "isotherm":
        for offset, (_, table) in zip(problem.offsets, problem.systems, strict=False):
            for series in series_of(table.frame):
                unit[offset + series.rows] = offset + series.rows[0]
    used = np.unique(unit[problem.rows[problem.rows >= 0]])
    return unit, [part for part in np.split(used, np.searchsorted(used, problem.offsets[1:-1])) if part.size]


def _add_bootstrap(fit: Fit, refit: Refitter, bootstrap: Bootstrap) -> None:
    """Each fluid of a family is resampled apart, so that none goes missing."""
    problem, rng = refit.problem, np.random.default_rng(refit.problem.settings.seed)
    unit, strata = _units(problem, bootstrap.by)
    if (fewest := min(map(len, strata), default=0)) < 3:
        fit.warnings.append(f"No bootstrap was made: it needs three {bootstrap.by}s or more.")
        return
    samples, unfinished = [], 0
    problem.forget()
    log.info("Bootstrap: %d refits.", bootstrap.samples)
    for _ in progress(range(bootstrap.samples), "Bootstrap"):
        drawn = np.concatenate([units[rng.integers(len(units), size=len(units))] for units in strata])
        problem.count_rows(np.bincount(drawn, minlength=len(unit))[unit])
        minimum = refit()
        samples.append(problem.variables.values(minimum.at.u))
        unfinished += not minimum.converged
    problem.count_rows(None)
    fit.tables["bootstrap"] = pd.DataFrame(samples, columns=list(fit.parameters))
    for estimate, ends in zip(
        fit.parameters.values(), np.percentile(samples, [2.5, 97.5], axis=0).T, strict=True
    ):
        estimate.bootstrap = float(ends[0]), float(ends[1])
    if fewest < _FEW:
        fit.warnings.append(
            f"The bootstrap has only {fewest} {bootstrap.by}s to draw from, so its intervals are too narrow."
        )
    if unfinished:
        fit.warnings.append(
            f"{unfinished} of the bootstrap's {bootstrap.samples} refits stopped at their limit of steps."
        )


def _add_bands(fit: Fit, problem: Problem, u: Array, found: Statistics) -> None:
    if frames := list(bands(problem, u, found)):
        fit.tables["bands"] = pd.concat(frames, ignore_index=True)
    else:
        fit.warnings.append(
            "No confidence band was made: they are for a binary's isotherms and isobars, and for a pure "
            "fluid's vapour pressure."
        )


def add_intervals(fit: Fit, problem: Problem, best: Evaluation, found: Statistics) -> None:
    """What the settings ask for, and in any case the profile along a ridge."""
    settings, ridge = problem.settings, found.ridge
    asked = settings.profile or settings.bootstrap or settings.bands
    if asked and not np.isfinite(found.covariance).all():
        fit.warnings.append(
            "No profile, bootstrap or band was made, because the data do not determine every parameter."
        )
        return
    if settings.bands:
        _add_bands(fit, problem, best.u, found)
    if not (settings.profile or settings.bootstrap or ridge):
        return
    # Without scatter, intervals have no width, and a profile would trace rounding errors.
    if problem.typical_error(best) < 1e-7:
        if asked:
            fit.warnings.append("No profile or bootstrap was made, because the fit is exact.")
        return
    refit = Refitter(problem, best)
    chosen = list(range(len(best.u))) if settings.profile else list(ridge or ())
    if chosen:
        profiles = _add_profiles(fit, refit, found, chosen)
        if ridge:
            fit.tables["ridge"] = _ridge_table(refit, ridge, profiles[ridge[0]])
    if settings.bootstrap:
        _add_bootstrap(fit, refit, settings.bootstrap)
