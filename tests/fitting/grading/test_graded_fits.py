import numpy as np
import pandas as pd
import pytest

import tieline
from tieline.fitting.grading.objective import Graded
from tieline.fitting.problem import Problem, System
from tieline.fitting.settings import Settings
from tieline.reading.table import Table

WORDS = {"eos": "tc-pr", "activity": "wilson", "components": ["ethanol", "benzene"]}
TRUE = {"g12": 7000.0, "g21": 1200.0, "g12_invT": -3e5, "g21_invT": 1e5}


@pytest.fixture(scope="module")
def data():
    """Of a model, in every kind but three phases."""
    model, x1 = tieline.load_model(WORDS | {"parameters": TRUE}), np.linspace(0.05, 0.95, 7)
    top, critical, parts = model.azeotrope([320, 350]), model.critical_point(T=[540.0]), []
    for T in (320, 350):
        at, mixed = model.bubble_pressure(T, x1), model.mixing(T, 1e6, x1)
        parts.append({"T_K": T, "P_MPa": at.P / 1e6, "x1": x1, "y1": at.y1})
        parts.append({"T_K": T, "P_MPa": 1.0, "x1": x1, "h_mix_J_mol": mixed.h, "cp_mix_J_mol_K": mixed.cp})
    for point, at in (("azeotrope", top), ("critical", critical)):
        parts.append({"T_K": at.T, "P_MPa": at.P / 1e6, "x1": at.x1, "point": point})
    return pd.concat(map(pd.DataFrame, parts), ignore_index=True).fillna({"point": ""})


def problem_of(data):
    model = tieline.load_model(WORDS | {"parameters": TRUE})
    return Problem([System(model, Table(data))], Settings(free=list(TRUE), objective="graded"))


@pytest.mark.parametrize("broad", [False, True])
def test_the_slopes_are_exact(data, broad):
    problem, u = problem_of(data), np.array([0.3, 0.1, 0.05, -0.02])
    at = problem(u, broad)
    assert not at.lost.any() and len(set(problem.quantities)) == 8
    for slopes, shift in zip(at.jacobian, 1e-5 * np.eye(4), strict=True):
        difference = problem(u + shift, broad).residuals - problem(u - shift, broad).residuals
        assert slopes == pytest.approx(difference / 2e-5, rel=1e-4, abs=1e-6)


def test_losing_a_point_never_pays(data):
    problem, rng = problem_of(data), np.random.default_rng(1)
    found = [problem(u) for u in rng.uniform(-3, 3, (12, 4))]
    squares, lost = np.array([at.residuals**2 for at in found]), np.array([at.lost for at in found])
    sometimes = lost.any(axis=0) & ~lost.all(axis=0)
    assert all(isinstance(term, Graded) for _, term in problem.terms) and sometimes.sum() > 20
    assert (np.where(lost, squares, np.inf).min(axis=0) >= squares.max(axis=0))[sometimes].all()


def test_the_recipe_finds_the_model_that_made_the_data(data):
    result = tieline.fit(
        {"components": WORDS["components"]}, data, best=4, phase_check=False, data_checks=False
    )
    assert {name: p.value for name, p in result.parameters.items()} == pytest.approx(TRUE, rel=1e-3)
    assert result.fits[0].statistics["mark_with_success_ratio"] == pytest.approx(20, abs=0.01)


def test_one_word_fits_a_table_and_one_command_grades_the_result(data, tieline_command, tmp_path):
    data[data.y1.notna()].dropna(axis=1).to_csv(tmp_path / "vle.csv", index=False)
    fit = ["fit", "vle.csv", "--components", "ethanol", "benzene", "--best", "2", "--no-phase-check"]
    said = tieline_command(*fit).err
    marks = tieline_command("grade", "vle_fit/model.yaml", "vle.csv").out.splitlines()[-1]
    assert marks.startswith("The mark is 19.") and marks in said


@pytest.mark.parametrize("setting", [{"bootstrap": 100}, {"weights": {"y": 0}}, {"free": ["k12"]}])
def test_a_setting_that_the_recipe_would_ignore_is_refused(data, setting):
    with pytest.raises(tieline.InputError, match=next(iter(setting))):
        tieline.fit({"components": WORDS["components"]}, data, best=2, **setting)
