"""What a fit does differently for an activity model with a vapour of its own."""

from dataclasses import replace

import numpy as np
import pandas as pd

from tieline import quantities
from tieline.api import limits
from tieline.api.model import Model
from tieline.errors import InputError
from tieline.fitting.problem import System
from tieline.fitting.settings import Settings
from tieline.fitting.variables import free_parameters
from tieline.kernels import Array
from tieline.measurements.grouping import column, composition, has, has_property, included, text
from tieline.measurements.registry import kind_named
from tieline.measurements.sorting import kinds_in
from tieline.models.gamma_phi.volatility import FORMS, SCALE, T_MAX, T_MIN
from tieline.substances.bonding import is_carboxylic_acid
from tieline.substances.liquids import ESTIMATE
from tieline.substances.vapour_pressure import identity

_NO_VALUES = ("rho_liq_mol_m3", "v_mix_cm3_mol")
_TRIED_TEMPERATURES = 9
_MARGIN_K = 0.5
_NEARLY_IDEAL_MPA = 0.5
_POOR, _WIDE_K = 0.03, 30.0  # a typical relative error, and a range, that call for terms in T


def without_volumes(settings: Settings, frame: pd.DataFrame) -> tuple[Settings, list[str]]:
    """Settings that give the liquid's volumes no weight, and a note for each that the table has."""
    present = [name for name in _NO_VALUES if has(frame, name).any()]
    notes = [f"{name} is not fitted, since an activity model gives its liquid no volume." for name in present]
    weights = settings.weights | dict.fromkeys(present, 0.0)
    return settings.model_copy(update={"weights": weights}) if present else settings, notes


def _fractions(frame: pd.DataFrame, n: int) -> Array:
    """Those of the liquid, where a row gives them. Otherwise every component counts as present."""
    return np.nan_to_num(composition(frame, "x", n), nan=1.0)


def scaled_to_ends(system: System) -> tuple[System, list[str]]:
    """With each vapour pressure scaled to the rows of that component alone, and what was done."""
    model, frame = system.model, system.table.frame
    n, T, P = model.equation.n, column(frame, "T_K"), 1e6 * column(frame, "P_MPa")
    boils = (
        included(frame) & np.isfinite(T * P) & (text(frame, quantities.POINT) == "") & ~has_property(frame)
    )
    x, scaled, said = composition(frame, "x", n), False, []
    for i, name in enumerate(model.components):
        key, rows = f"{SCALE}[{i + 1}]", boils & (x[i] == 1)
        if key not in model.parameters:
            continue
        pure = np.eye(n)[i, 0] if n <= 2 else np.eye(n)[i]
        ratios = P[rows] / model.bubble_pressure(T[rows], pure).P if rows.any() else np.empty(0)
        if not np.isfinite(ratios).any():
            said.append(
                f"The table has no boiling point of pure {name}, so its vapour pressure is not scaled."
            )
            continue
        factor, scaled = float(np.exp(np.nanmean(np.log(ratios)))), True
        model = model.with_values({key: model.values[key] * factor})
        said.append(f"The vapour pressure of {name} is scaled by {factor:.5f}, to the table's own.")
    if not scaled:
        raise InputError(
            "the vapour pressures are to be scaled to the pure ends, but the table has none.",
            system.table.path,
            hint=f'Fit the factors instead: add "{SCALE}[1]" and "{SCALE}[2]" to the free parameters.',
        )
    return System(model, system.table), said


def with_own_ranges(system: System, settings: Settings) -> System:
    """A vapour-pressure curve that is fitted holds over the data's temperatures, wherever it came from."""
    model, T = system.model, column(system.table.frame, "T_K")[included(system.table.frame)]
    for i in {p.component or 0 for p in free_parameters(model, settings) if p.listed_in in FORMS}:
        if f"{T_MIN}[{i + 1}]" in model.parameters and np.isfinite(T).any():
            low, high = np.floor(np.nanmin(T) - _MARGIN_K), np.ceil(np.nanmax(T) + _MARGIN_K)
            details = [dict(one) for one in model.details]
            note = f"vapour pressure then fitted, for {low:g} to {high:g} K"
            details[i]["source"] = "; ".join(filter(None, [details[i].get("source"), note]))
            limited = model.with_values({f"{T_MIN}[{i + 1}]": low, f"{T_MAX}[{i + 1}]": high})
            model = replace(limited, details=details)
    return System(model, system.table)


def range_warnings(model: Model, points: pd.DataFrame) -> list[str]:
    points = points[included(points)]
    state = model.components, model.values, column(points, "T_K"), _fractions(points, model.equation.n)
    return [*limits.extrapolations(*state), *limits.supercritical(*state)]


def _acids_taken_as_ideal(model: Model) -> list[str]:
    if model.options["vapour"] == "dimer":
        return []
    compounds = [identity(details) for details in model.details]
    return [
        f"{name} is a carboxylic acid, whose vapour is largely dimers. The activity model has to stand in "
        "for that, unless the vapour is `dimer` (--vapour dimer)."
        for name, compound in zip(model.components, compounds, strict=True)
        if compound and is_carboxylic_acid(compound)
    ]


def advice(model: Model, points: pd.DataFrame, settings: Settings, typical_error: float) -> list[str]:
    """Where another vapour, or energies that depend on T, would serve these data better."""
    points, said = points[included(points)], []
    T, P = column(points, "T_K"), column(points, "P_MPa")
    boils = np.zeros(len(points), bool)
    for name, rows in kinds_in(points).items():
        boils |= rows & kind_named(name).needs_vapour
    if boils.any() and model.equation.n > 1:
        said += _acids_taken_as_ideal(model)
        said += [
            f"No handbook has the vapour pressure of {details['name']}, so it is {ESTIMATE}. Give Antoine "
            "constants, or scale it to the data."
            for i, details in enumerate(model.details)
            if ESTIMATE in details.get("source", "") and model.values.get(f"{SCALE}[{i + 1}]") == 1
        ]
        if model.options["vapour"] == "ideal" and (P[boils] > _NEARLY_IDEAL_MPA).any():
            said.append(
                f"The vapour is taken as ideal up to {np.nanmax(P[boils]):.3g} MPa, where it is not. If "
                "every component has critical constants, try an equation of state, or the vapour `virial` "
                "(--vapour virial)."
            )
    # Along one isobar, temperature and composition change together, and cannot be told apart.
    T = T[np.isfinite(T) & ~np.isin(text(points, "calculation"), ("bubble-t", "dew-t"))]
    free = free_parameters(model, settings)
    constant = all(parameter.pair and not parameter.pair.suffix for parameter in free)
    energies = [parameter.name for parameter in free if parameter.multimodal]
    if constant and energies and typical_error > _POOR and T.size and np.ptp(T) > _WIDE_K:
        names = [parameter.name for parameter in free] + [name + "_T" for name in energies]
        names += [name for name in model.parameters if name == "alpha12" and name not in names]
        said.append(
            f"The data run from {T.min():.0f} to {T.max():.0f} K, but the energies are constant. Try "
            f"--free {' '.join(names)}"
        )
    return said


def unseen_split(model: Model, points: pd.DataFrame) -> list[str]:
    """A warning if a binary's liquid splits at the temperatures of data that have no two liquids."""
    T, P = column(points, "T_K"), 1e6 * column(points, "P_MPa")
    if any(kind_named(name).is_split for name in kinds_in(points)) or not np.isfinite(T).any():
        return []
    tried = np.unique(np.linspace(np.nanmin(T), np.nanmax(T), _TRIED_TEMPERATURES))
    found = model.liquid_liquid(tried, 2 * np.nanmax(P, initial=1e5))
    if not (split := np.flatnonzero(found.status == "ok")).size:
        return []
    k = split[0]
    return [
        f"The model splits into two liquids, of x1 = {found.x1_alpha[k]:.3g} and {found.x1_beta[k]:.3g} at "
        f"{tried[k]:.1f} K. The data have no such points. Check whether the real liquids mix."
    ]
