"""The published tc-PR set's marks in one class of the benchmark, by tieline and by a convex hull in NumPy.

    python benchmarks/second_grader.py [CLASS]

The two share only the pure fluids' constants. The hull is told near which pressure to look for an azeotrope
or three phases, and it does not grade critical points. It needs TIELINE_LITERATURE.
"""

import os
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from tc_pr_by_hull import R, gibbs, tie_lines

import tieline
from tieline.fitting.grading.rules import property_marks

WEIGHTS = {"h_mix": 0.25, "cp_mix": 0.1}  # the others have 0.5
Values = dict[str, float]
Errors = Iterator[tuple[str, float]]  # NaN is out of the model, and infinity is dropped


def d(measured: Any, calculated: Any) -> Any:
    return 50 * abs(measured - calculated) / (measured * (1 - measured))


def s(measured: float, calculated: float, most: float) -> float:
    with np.errstate(divide="ignore"):
        return min(50 * abs(measured - calculated) * (1 / np.abs(measured) + 1 / np.abs(calculated)), most)


def enthalpy(values: Values, T: float, P: float, z: float) -> float:
    ends = next((np.sort(ends) for ends in tie_lines(values, T, P) if min(ends) < z < max(ends)), [z, z])
    x = np.array([*ends, 1e-12, 1 - 1e-12])
    h = -R * T**2 * (gibbs(values, T + 1e-3, P, x)[0] - gibbs(values, T - 1e-3, P, x)[0]) / 2e-3
    return np.interp(z, x[:2], h[:2]) - np.interp(z, x[2:], h[2:])


def mixing_errors(values: Values, row: Any) -> Errors:
    T, P = row.T_K, 1e6 * row.P_MPa
    if np.isfinite(row.h_mix_J_mol):
        yield "h_mix", s(row.h_mix_J_mol, enthalpy(values, T, P, row.x1), 80)
    if np.isfinite(row.cp_mix_J_mol_K):
        cp = enthalpy(values, T + 0.5, P, row.x1) - enthalpy(values, T - 0.5, P, row.x1)
        yield "cp_mix", s(row.cp_mix_J_mol_K, cp, 200)


def tie_line_errors(values: Values, row: Any) -> Errors:
    T, P, liquids = row.T_K, 1e6 * row.P_MPa, np.isnan([row.x1, row.y1]).all()
    found, measured = (
        tie_lines(values, T, P),
        np.array([row.x1_alpha, row.x1_beta] if liquids else [row.x1, row.y1]),
    )
    found += [ends[::-1] for ends in found if liquids or gibbs(values, T, P, ends)[1].min() > 0.35]
    found = [ends for ends in found if not np.diff(ends) * np.diff(measured) < 0]
    nearest = min(found, key=lambda ends: np.nansum(abs(ends - measured)), default=[np.nan] * 2)
    for name, z, z_calc in zip("xy", measured, nearest, strict=True):
        if 0 < z < 1:
            yield name, np.inf if min(z, 1 - z) < 0.01 and d(z, z_calc) > 45 else d(z, z_calc)


def invariant_errors(values: Values, row: Any, P: float) -> Errors:
    """On one side of P two tie lines meet. On the other, one tie line spans them, or there is none."""
    name, measured, x = row.point.replace("-", "_"), np.array([row.x1_alpha, row.x1_beta, row.y1]), np.nan
    step = 2e-3 if name == "azeotrope" else 2e-4  # so that the tie lines are wider than the grid
    sides = [tie_lines(values, row.T_K, P * (1 + side)) for side in (-step, step)] if P > 0 else [[], []]
    fewer, more = sorted(sides, key=len)
    if name == "azeotrope" and len(more) == len(fewer) + 2:
        ends = np.ravel(more)
        measured, x = np.array([row.x1]), ends[np.argsort(abs(ends - row.x1))[:4]].mean()
    elif name == "three_phase" and len(more) == len(fewer) + 1:
        ends = np.sort(np.ravel(more))
        x = np.delete(ends, np.diff(ends).argmin())[np.argsort(np.argsort(measured))]
    yield f"{name}_P", 100 * abs(P / 1e6 / row.P_MPa - 1) if np.isfinite(x).all() else np.nan
    yield f"{name}_x", np.mean(d(measured, x))


def errors(values: Values, rows: pd.DataFrame, own: pd.DataFrame) -> Errors:
    pressures = 1e6 * own[own["property"].str.endswith("_P")].set_index("row")["calculated"]
    for number, row in enumerate(rows.itertuples()):
        if row.point in ("azeotrope", "three-phase"):
            yield from invariant_errors(values, row, pressures[number])
        elif np.isfinite([row.h_mix_J_mol, row.cp_mix_J_mol_K]).any():
            yield from mixing_errors(values, row)
        elif row.point != "critical":
            yield from tie_line_errors(values, row)


def mark(name: str, errors: pd.Series) -> float:
    return max(20 - WEIGHTS.get(name, 0.5) * errors[np.isfinite(errors)].mean(), 0) * errors.notna().mean()


if __name__ == "__main__":
    folder, chosen = Path(os.environ["TIELINE_LITERATURE"], "benchmark"), int(*sys.argv[1:] or [5])
    systems = pd.read_csv(folder / "systems.csv").merge(pd.read_csv(folder / "tcpr_wilson.csv"))
    data, own, second = pd.read_csv(folder / "all_kinds.csv"), [], []
    for system in systems[systems["BAC"] == chosen].itertuples():
        words = {"eos": "tc-pr", "activity": "wilson", "components": [system.cas1, system.cas2]}
        model = tieline.load_model(words | {"parameters": {"g12": R * system.A12_K, "g21": R * system.A21_K}})
        rows = data[data["system"] == system.system].reset_index(drop=True)
        own.append(tieline.grade(model, rows.drop(columns=["system", "set"])).points)
        second += errors(model.values, rows, own[-1])
    by_hull = pd.DataFrame(second, columns=["property", "error"]).groupby("property")["error"]
    table = property_marks(pd.concat(own)).set_index("property")[["points", "mark_with_success_ratio"]]
    table["by the hull"] = pd.Series({name: mark(name, errors) for name, errors in by_hull})
    print(table.round(2).to_string())
    print("The class: {:.2f}; by the hull, at least {:.2f}.".format(*table.fillna(0).mean().iloc[1:]))
