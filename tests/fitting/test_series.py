"""Homologous series. The data are calculated from known lines in the molar mass."""

import json

import numpy as np
import pandas as pd
import pytest

import tieline
from tieline.fitting import series
from tieline.fitting.fit import fit, systems_of
from tieline.fitting.problem import Problem
from tieline.fitting.settings import Settings
from tieline.reading.table import Table
from tieline.studies.plan import Plan
from tieline.studies.run import run_study

LINES = {"m": (0.017, 0.95), "m_sigma3": (1.8, 0.7), "m_eps": (6.6, 100.0)}
BOND = {"eps_hb_K": 3600.0, "kappa_hb_A3": 2300.0}
MASSES, HEAVIER = (46.0, 60.0, 74.0), 102.0


def component(M, factor=1.0):
    m, volume, energy = (slope * M + intercept for slope, intercept in LINES.values())
    values = {"m": m, "sigma_A": (volume / m) ** (1 / 3), "eps_K": energy / m} | BOND
    return {"name": f"M{M:g}", "sites": "2B", "M_g_mol": M} | {k: factor * v for k, v in values.items()}


def member(M, factor=1.0):
    return tieline.load_model({"eos": "soft-saft", "components": [component(M, factor)]})


def saturation(*masses):
    frames, T = [], np.linspace(320, 460, 6)
    for model in map(member, masses):
        found = model.saturation(T)
        columns = {"T_K": T, "P_MPa": found.P / 1e6, "rho_liq_mol_m3": found.rho_liq}
        frames.append(pd.DataFrame(columns).assign(compound=model.components[0]))
    return pd.concat(frames, ignore_index=True)


def direct(**given):
    return Settings(
        **{"series": True, "free": list(BOND), "shared": list(BOND), "data_checks": False} | given
    )


def test_lines_through_the_members_predict_a_heavier_one():
    lines = series.regress(list(map(member, MASSES)), MASSES)
    for name, line in LINES.items():
        assert lines[name] == pytest.approx((*line, 1))
    assert series.predict(lines, member(HEAVIER, 1.2), HEAVIER).values["sigma_A[1]"] == pytest.approx(
        component(HEAVIER)["sigma_A"]
    )


def test_a_direct_fit_recovers_the_lines():
    result = fit([member(M, 1.03) for M in MASSES], Table(saturation(*MASSES)), direct())
    expected = [*np.ravel(list(LINES.values())), *BOND.values()]
    assert [p.value for p in result.parameters.values()] == pytest.approx(expected, rel=1e-5)


def test_the_jacobian_of_a_direct_fit_matches_finite_differences():
    problem = Problem(systems_of([member(M, 1.01) for M in MASSES], Table(saturation(*MASSES))), direct())
    u = np.zeros(len(problem.variables))
    for row, shift in zip(problem(u).jacobian, 1e-5 * np.eye(len(u)), strict=True):
        differences = (problem(u + shift).residuals - problem(u - shift).residuals) / 2e-5
        assert row == pytest.approx(differences, rel=1e-4, abs=1e-6)


def test_one_member_is_no_series():
    with pytest.raises(tieline.InputError, match="at least two members"):
        fit([member(46.0)], Table(saturation(46.0)), direct())


@pytest.mark.parametrize("entry", [{"start": 2.0}, {"min": 1.0}])
def test_a_parameter_that_follows_a_line_takes_no_start_or_bounds(entry):
    with pytest.raises(tieline.InputError, match="follows a line"):
        fit(list(map(member, MASSES)), Table(saturation(*MASSES)), direct(free={"m": entry}, shared=[]))


def test_lines_that_give_a_negative_parameter_are_refused():
    lines = {name: series.Line(*line) for name, line in (LINES | {"m": (-0.02, 2.0)}).items()}
    with pytest.raises(tieline.InputError, match=r"M102.*m = -0.04"):
        series.predict(lines, member(HEAVIER), HEAVIER)


def test_a_study_predicts_a_member_that_is_left_out_of_its_fit(tmp_path):
    saturation(*MASSES, HEAVIER).to_csv(tmp_path / "all.csv", index=False)
    study = {
        "title": "A series",
        "data": {"every": {"file": "all.csv", "kind": "model", "citation": "Calculated"}},
        "models": {
            "light": {"eos": "soft-saft", "fluids": [component(M, 1.02) for M in MASSES]},
            "heavy": {"eos": "soft-saft", "fluids": [component(HEAVIER, 1.2)], "take": ["together"]},
        },
        "fits": {
            "together": {"model": "light", "data": "every", **direct().model_dump(exclude_defaults=True)}
        },
        "series": {"lines": {"model": "together", "predict": "heavy"}},
        "predictions": {"held_out": {"model": "lines", "data": "every"}},
    }
    (tmp_path / "study.yaml").write_text(json.dumps(study))
    plan = Plan(tmp_path / "study.yaml", tmp_path / "results", tmp_path / "processed")
    run_study(plan, ["held_out"])
    rows = plan.select("SELECT compound, n, AAD FROM held_out.deviations").rows
    assert rows == [("M102", 6, pytest.approx(0, abs=1e-4))] * 2
