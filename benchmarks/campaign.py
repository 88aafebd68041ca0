"""Checks the benchmark campaign's results from outside. Run that campaign first.

Every `ok` point of the k12 fits is put to teqp, and every fit is held against a scan over k12.
"""

from pathlib import Path

import numpy as np
import pandas as pd
import teqp

import tieline
from tieline.campaigns import job
from tieline.campaigns.plan import CampaignPlan
from tieline.fitting.problem import Problem, System
from tieline.fitting.settings import Settings
from tieline.measurements.registry import kind_named
from tieline.reading.table import Table
from tieline.report.export import teqp_json

R = 8.31446261815324
SCAN = np.linspace(-0.5, 0.5, 101)


def model_of(system: dict[str, str], k12: float) -> tieline.Model:
    keys = {"Tc_K": "Tc{}_K", "Pc_MPa": "Pc{}_MPa", "omega": "omega{}"}
    components = [
        {"name": str(i)} | {key: float(system[form.format(i)]) for key, form in keys.items()} for i in (1, 2)
    ]
    return tieline.load_model({"eos": "pr", "components": components, "parameters": {"k12": k12}})


def mismatches(model: tieline.Model, points: pd.DataFrame) -> list[float]:
    """For each reported point, teqp's largest error in equal fugacities and in the two pressures."""
    oracle, errors = teqp.make_model(teqp_json(model)), []
    for row in points[points.status == "ok"].to_dict("records"):
        kind = kind_named(row["calculation"])
        held, letter, found = kind.held, "x" if kind.bubble else "y", kind.found
        reported = row[found.replace("_", "_calc_")]
        T, P = (row[held], 1e6 * reported) if held == "T_K" else (reported, 1e6 * row[held])
        # The tables hold no densities, so the point is solved again and must be the reported one.
        solve = getattr(model, kind.method)
        at = solve(T if held == "T_K" else P, row[f"{letter}1"])
        if not abs(at.T * at.P / (T * P) - 1) < 1e-7:
            at = solve(T if held == "T_K" else P, row[f"{letter}1"], branch="retrograde")
        phases = np.maximum([at.x * at.rho_liq, at.y * at.rho_vap], 1e-300)
        ln_f = [np.log(rho) + oracle.build_Psir_gradient_autodiff(T, rho) / (R * T) for rho in phases]
        pressures = [1 + (oracle.get_pr(T, rho) - P) / (rho.sum() * R * T) for rho in phases]
        errors.append(np.abs([*(ln_f[0] - ln_f[1])[at.x > 0], *pressures]).max())
    return errors


def best_of_scan(model: tieline.Model, points: pd.DataFrame) -> float:
    problem = Problem([System(model, Table(points))], Settings(free=["k12"]))
    objectives = []
    for k12 in SCAN:
        u = np.array([problem.variables.list[0].internal(k12)])
        problem.forget()
        problem.choose_branches(u)
        objectives.append(problem(u).objective)
    return min(objectives)


if __name__ == "__main__":
    plan = CampaignPlan(Path("config/campaigns/benchmark.yaml"), Path("results/campaigns/benchmark"))
    fits, points = (
        pd.concat(
            pd.read_csv(plan.part("pr_k12", k, table), dtype={"system": str})
            for k in range(plan.campaign.jobs)
        )
        for table in ("fits", "points")
    )
    errors, worse = [], []
    for system in job.systems_of(plan):
        fit, own = fits[fits.system == system["system"]].iloc[0], points[points.system == system["system"]]
        model = model_of(system, fit.k12)
        errors += mismatches(model, own)
        if (scanned := best_of_scan(model, own)) < fit.objective * (1 - 1e-6):
            worse.append(f"{fit.system} ({fit.objective:.6g} against {scanned:.6g})")
    print(f"{len(errors)} ok points; teqp's largest mismatch is {np.max(errors):.1e}.")
    print(
        f"{len(worse)} of {len(fits)} fits are worse than the best of {len(SCAN)} values of k12.",
        *worse,
        sep="\n",
    )
    raise SystemExit(bool(worse) or not np.max(errors) < 1e-6)
