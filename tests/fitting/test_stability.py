"""Fits that respect stability. The data are calculated from known parameters."""

import numpy as np
import pandas as pd
import pytest
from split_systems import QUICK, START, TRUE, bubble_points, tie_lines
from systems import DMF, NRTL, load

import tieline
from tieline.fitting import soundness
from tieline.fitting.problem import Problem, System
from tieline.fitting.settings import Settings
from tieline.reading.table import Table

X1 = np.linspace(0.05, 0.95, 19)


def too_far_from_ideal():
    """One liquid throughout, at pressures that Peng-Robinson reaches only with a k12 that splits it."""
    data = bubble_points(340.0, X1, START.with_values({"k12": 0.12}))
    return data.assign(P_MPa=data.P_MPa * (1 + 0.5 * X1 * (1 - X1)))


def test_a_false_split_costs_more_than_the_deviations_that_it_saves():
    free, stable = (
        tieline.fit(START, too_far_from_ideal(), ["k12"], stability=on, **QUICK) for on in (False, True)
    )
    assert (free.points.status == "unstable").sum() >= 5 and set(stable.points.status) == {"ok"}
    assert any("--no-stability" in warning for warning in stable.warnings)
    # It gives up no more than it must: a little more k12 would split the liquid.
    further = stable.model.with_values({"k12": stable.parameters["k12"].value + 0.002})
    assert further.liquid_liquid(340, 2e5).status == "ok"


def test_a_fit_in_which_all_is_stable_is_left_as_it_is():
    data = bubble_points(400.0, X1)
    data = data.assign(P_MPa=data.P_MPa * np.random.default_rng(0).normal(1, 0.01, len(X1)))
    free, stable = (tieline.fit(START, data, ["k12", "l12"], stability=on, **QUICK) for on in (False, True))
    assert free.parameters == stable.parameters and free.fits[0].statistics == stable.fits[0].statistics


def test_one_stray_point_within_a_true_split_does_not_ruin_a_fit():
    stray = pd.DataFrame({"T_K": [280.0], "P_MPa": TRUE.three_phase(280).P / 1e6, "x1": 0.6})
    data = pd.concat([bubble_points(400.0, X1), bubble_points(370.0, X1), stray])
    result = tieline.fit(START.with_values({"l12": 0.02}), data, ["k12"], **QUICK)
    assert result.parameters["k12"].value == pytest.approx(0.16, abs=0.002)
    assert list(result.points.status).count("unstable") == 1


def test_boiling_points_within_a_measured_gap_are_not_charged():
    overall = pd.DataFrame(
        {"T_K": 320.0, "P_MPa": TRUE.three_phase(320).P / 1e6, "x1": [0.4, 0.5, 0.6, 0.7, 0.8]}
    )
    data = pd.concat([tie_lines(np.array([300.0, 320])), overall])
    free, stable = (tieline.fit(START, data, ["k12", "l12"], stability=on, **QUICK) for on in (False, True))
    assert free.model.values == stable.model.values


@pytest.mark.parametrize("calculate", ["bubble-p", "bubble-t", "dew-p"])
def test_the_cost_has_exact_slopes(calculate):
    settings = Settings(free=["k12", "l12"], calculate=calculate)
    data = too_far_from_ideal()
    if calculate == "dew-p":
        data = data.assign(y1=np.linspace(0.4, 0.5, len(X1)))
    problem = Problem([System(START.with_values({"k12": 0.16}), Table(data))], settings)
    stabiliser = soundness._Stabiliser(problem, problem(np.zeros(2)))
    assert stabiliser.add_trials(problem(np.zeros(2)))
    problem.add_terms(stabiliser.terms)
    charged = problem.quantities == "unstable"
    for row, step in zip(problem(np.zeros(2)).jacobian[:, charged], 1e-6 * np.eye(2), strict=True):
        differences = (problem(step).residuals - problem(-step).residuals)[charged] / 2e-6
        assert abs(row).max() > 0 and row == pytest.approx(differences, rel=1e-4, abs=1e-5 * abs(row).max())


def test_of_two_exact_fits_the_one_with_two_inflections_is_preferred():
    """With like molecules and this q1, the model is nearly plain NRTL, which gives these liquids twice."""
    RT = 8.314462618 * 300
    alike = NRTL | {"components": [DMF | {"name": "one"}, DMF | {"name": "other"}]}
    start = load(alike, g12=7 * RT, g21=3.8 * RT, alpha12=0.4, q1=-0.585)
    data = {"T_K": [300.0], "P_MPa": 2.0, "x1_alpha": 0.02015, "x1_beta": 0.3597}
    false = tieline.fit(start, data, ["g12", "g21"], starts=1, **QUICK)
    sound = tieline.fit(false.model, data, ["g12", "g21"], **QUICK)
    for result in (false, sound):
        assert result.fits[0].statistics["objective"] < 1e-20 and result.points.status[0] == "ok"
    assert false.parameters["g12"].value > 5 * RT and "4 inflections" in " ".join(false.warnings)
    assert abs(sound.parameters["g12"].value) < RT and "inflections" not in " ".join(sound.warnings)
