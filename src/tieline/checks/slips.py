"""Warnings of the slips that a fit survives: components in the wrong order, forgotten sites and the like."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from tieline import quantities
from tieline.api.model import Model
from tieline.checks.volatility import wrong_vapour_pressures
from tieline.errors import FitError, InputError
from tieline.fitting.deviations import compared, deviation
from tieline.fitting.optimiser import minimise
from tieline.fitting.problem import Problem, System
from tieline.fitting.results import FitResult
from tieline.fitting.settings import Settings
from tieline.fitting.variables import free_parameters
from tieline.measurements.grouping import column, included, rows_where, text
from tieline.measurements.registry import kind_named
from tieline.measurements.sorting import kinds_in
from tieline.models.saft.association import Associating
from tieline.reading.table import Table
from tieline.substances.bonding import gives_hydrogen_bonds

# Mean deviations, by unit, at which a model is of no use.
_USELESS = {"%": 30.0, "K": 10.0, "mol/mol": 0.15}
_USELESS_FAILED = 0.4  # the same for the share of points that fail
_SUSPECT = 0.1  # of these limits, beyond which other readings of the table are tried
_FAR_BETTER = 9.0  # in the sum of squares, so a third of the deviation
_ALPHA_KEYS = {"c1", "c2", "c3", "L", "M", "N"}


def _badness(result: FitResult) -> float:
    """1 where the model is of no use. Quantities that a useful cubic may miss altogether are left out."""
    points, counted = result.points, included(result.points)
    status, sizes = text(points, "status")[counted], []
    ignored = {"rho_liq_mol_m3", "rho_vap_mol_m3", "mu_JT_K_MPa", "cp_mix_J_mol_K", "v_mix_cm3_mol"}
    ignored |= {name for name, weight in result.settings.weights.items() if not weight}
    for name, rows in kinds_in(points).items():
        if not (kind_named(name).in_percent and result.settings.weights.get(name, 1)):
            counted &= ~rows
    for name in set(compared(points)) - ignored:
        if np.isfinite(errors := abs(deviation(points, name))[counted]).any():
            # A quantity that passes through zero is of no use when it is out by its own mean size.
            useless = _USELESS.get(quantities.deviation_unit(name)) or np.nanmean(
                abs(column(points, name)[counted])
            )
            sizes.append(np.nanmean(errors) / useless if useless else 0.0)
    return float(max([np.mean(~np.isin(status, ("ok", "not-fitted"))) / _USELESS_FAILED, *sizes]))


def _at_start(model: Model, table: Table, settings: Settings) -> float:
    """The objective of the data alone, before any search."""
    plain = settings.model_copy(update={"pressure_maximum": None, "ucep_below_K": None})
    try:
        problem = Problem([System(model, table)], plain)
    except InputError:
        return np.inf
    return problem(np.zeros(len(problem.variables)), logarithmic=True).objective


def _objective(model: Model, table: Table, settings: Settings) -> float:
    try:
        return minimise(Problem([System(model, table)], settings))[0].at.objective
    except (FitError, InputError):
        return np.inf


def _exchanged(frame: pd.DataFrame) -> pd.DataFrame:
    """A binary's table, with its components the other way round."""
    fractions, names = {}, {}
    for name in map(str, frame.columns):
        quantity = quantities.find(name.removeprefix("u_"))
        if quantities.is_fraction(name):
            fractions[name] = 1 - frame[name]
        elif quantity and quantity.component in (1, 2) and not quantities.is_fraction(quantity.column):
            other = quantities.BY_NAME[quantity.name].for_component(3 - quantity.component)
            names[name] = name.replace(quantity.column, other.column)
    return frame.assign(**fractions).rename(columns=names)


def _other_readings(model: Model, frame: pd.DataFrame) -> Iterator[tuple[pd.DataFrame, str]]:
    first, second = model.components
    yield (
        _exchanged(frame),
        f"The components seem to be in the wrong order: the data fit far better as fractions of {second} "
        f"than of {first}. Name {second} first.",
    )
    if "x1" in frame and "y1" in frame:
        yield (
            frame.rename(columns={"x1": "y1", "y1": "x1", "u_x1": "u_y1", "u_y1": "u_x1"}),
            "The columns x and y seem to be exchanged: the data fit far better with y as the liquid.",
        )


def misreading(
    model: Model, table: Table, settings: Settings, reached: float = np.inf, thorough: bool = True
) -> list[str]:
    """Another reading of a binary's table, if it fits far better than the objective `reached`.

    Unless `thorough`, one that starts out far worse is spared the search, which its failed points make slow.
    """
    if model.equation.n != 2:
        return []
    model, quick = model.with_values(settings.fixed), settings.model_copy(update={"search": "local"})
    limit = np.inf if thorough else _FAR_BETTER * _at_start(model, table, quick)
    found = []
    for frame, finding in _other_readings(model, table.frame):
        other = replace(table, frame=frame)
        if _at_start(model, other, quick) <= limit:
            found.append((_objective(model, other, quick), finding))
    if not found:
        return []
    best, finding = min(found)
    reached = reached if np.isfinite(reached) else _objective(model, table, quick)
    return [finding] if _FAR_BETTER * best < reached else []


def _alpha_fitted_to_densities(model: Model, table: Table, settings: Settings) -> Iterator[str]:
    free = {parameter.key for parameter in free_parameters(model, settings)}
    others = [column(table.frame, name) for name in ("P_MPa", "rho_liq_mol_m3")]
    both = all(np.isfinite(values).any() for values in others)
    if model.equation.n == 1 and free <= _ALPHA_KEYS and both and "rho_liq_mol_m3" not in settings.weights:
        yield (
            "An alpha function can hardly change the liquid density, which pulls it away from the vapour "
            "pressure. To fit that alone, give rho_liq a weight of 0 (--weight rho_liq=0)."
        )


def forgotten_sites(model: Model, written: Mapping[str, object]) -> Iterator[str]:
    """`written` is the model as the user gave it, where `sites: none` shows that none are meant."""
    components = written.get("components")
    if isinstance(model.equation, Associating) and isinstance(components, list | tuple):
        for entry, details, sites in zip(components, model.details, model.equation.sites, strict=True):
            stated = any(sites) or (isinstance(entry, Mapping) and "sites" in entry)
            if not stated and gives_hydrogen_bonds(details.get("cas") or details["name"]):
                yield (
                    f"{details['name']} forms hydrogen bonds, but has no sites in this model, so the other "
                    "parameters have to stand in for them. Give its sites (--sites): usually 2B for an "
                    "alcohol, 1A for an acid and 4C for water, or none if that is meant."
                )


def _vapour_pressures(result: FitResult) -> list[str]:
    """Fits that are split by isotherm or source share their pure fluids, unless those are fitted too."""
    model = result.fits[0].models[0]
    free = free_parameters(model, result.settings)
    if len(result.fits) > 1 and any(parameter.component is not None for parameter in free):
        return []
    return list(wrong_vapour_pressures(model, rows_where(result.points, included(result.points))))


def doubts(result: FitResult, model: Model, table: Table) -> list[str]:
    """`model` is the one that the fit started from."""
    badness, settings = _badness(result), result.settings
    useless = (
        "The model does not describe these data, so do not use these parameters. Check the components and "
        "their order, the units, and the choice of model."
    )
    reached = sum(
        fit.statistics["objective"] - fit.statistics.get("stability_cost", 0) for fit in result.fits
    )
    warnings = [useless] if badness >= 1 else []
    misread = misreading(model, table, settings, reached, thorough=badness >= 1) if badness > _SUSPECT else []
    warnings += [*misread, *_alpha_fitted_to_densities(model, table, settings)]
    if not misread:
        warnings += _vapour_pressures(result)
    return warnings
