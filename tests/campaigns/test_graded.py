import numpy as np
import pandas as pd
import pytest
from commands import write

import tieline
from tieline.campaigns import job, summary
from tieline.campaigns.graded_job import held_out_rows
from tieline.campaigns.plan import CampaignPlan

CAMPAIGN = {
    "title": "Two systems",
    "citation": "Made from a model.",
    "kind": "model",
    "systems": {"file": "systems.csv"},
    "data": {"file": "data.csv"},
    "class_column": "family",
    "grading": {},
    "models": {
        "given": {"model": "pr", "values": {"file": "k.csv", "columns": {"percent": "k12"}, "factor": 0.01}},
        "fitted": {"model": "pr:k12", "objective": "graded", "held_out": True},
    },
    "jobs": 1,
}


def test_a_failed_system_scores_nothing_and_a_held_out_series_is_not_fitted(tmp_path):
    pr, tables = tieline.load_model({"eos": "pr", "components": ["CO2", "cyclohexane"]}), []
    for T, k12 in ((320, 0.1), (350, 0.13), (380, 0.1)):
        at = pr.with_values({"k12": k12}).bubble_pressure(T, np.linspace(0.1, 0.4, 4))
        tables.append(pd.DataFrame({"set": f"s{T}", "T_K": T, "P_MPa": at.P / 1e6, "x1": at.x1}))
    data = pd.concat(pd.concat(tables).assign(system=name) for name in ("good", "misspelt"))
    write(tmp_path / "data.csv", data.to_csv(index=False))
    write(
        tmp_path / "systems.csv",
        "system,name1,name2,family\ngood,CO2,cyclohexane,a\nmisspelt,CO2,cyclohexaen,b\n",
    )
    write(tmp_path / "k.csv", "system,percent\ngood,10\nmisspelt,10\n")
    write(tmp_path / "graded.yaml", CAMPAIGN)
    plan = CampaignPlan(tmp_path / "graded.yaml", tmp_path / "out")
    for model in CAMPAIGN["models"]:
        job.run(plan, model, 0)
    summary.summarise(plan)

    marks, held_out = (
        pd.read_csv(tmp_path / f"out/{name}.csv").set_index(["model", "parameters", "group"]).sort_index()
        for name in ("marks", "held_out")
    )
    exact = pr.with_values({"k12": 0.1})
    whole, unseen = tieline.grade(exact, pd.concat(tables)).mark, tieline.grade(exact, tables[1]).mark
    assert marks.mark_with_success_ratio["given", 1].tolist() == pytest.approx([whole, whole / 2, 0])
    assert held_out.mark["fitted", 1, "a"] == pytest.approx(unseen, abs=0.01) and unseen < 17


def test_a_sort_keeps_its_only_series_in_the_fit():
    frame = pd.DataFrame({"set": list("abcdef"), "h_mix_J_mol": [np.nan] * 5 + [100.0]})
    assert frame.set[held_out_rows(frame)].tolist() == ["b", "e"]
