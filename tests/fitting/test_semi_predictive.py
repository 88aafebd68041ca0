"""Fits that reach the critical region. All data here are calculated from known parameters."""

import numpy as np
import pandas as pd
import pytest

import tieline
from tieline.fitting.problem import Problem, System
from tieline.fitting.settings import Settings
from tieline.measurements.equilibria.boundaries import BEYOND
from tieline.reading.table import Table

NEUTRAL = {
    "eos": "pr",
    "components": [
        {"name": "carbon dioxide", "Tc_K": 304.21, "Pc_MPa": 7.383, "omega": 0.22362},
        {"name": "cyclohexane", "Tc_K": 553.8, "Pc_MPa": 4.08, "omega": 0.20805},
    ],
}
KNOWN = {"k12": 0.1251, "l12": -0.0276}
TRUE = tieline.load_model(NEUTRAL | {"parameters": KNOWN})
UCEP = 257.56  # K, as yaeos 4.5.4 gives it


def fit(data, model=NEUTRAL, **settings):
    return tieline.fit(model, data, list(KNOWN), **{"data_checks": False, "phase_check": False} | settings)


def values(result):
    return {name: estimate.value for name, estimate in result.parameters.items()}


def critical_points(x1=(0.2, 0.4, 0.6, 0.85)):
    found = TRUE.critical_point(x1)
    return pd.DataFrame({"T_K": found.T, "P_MPa": found.P / 1e6, "x1": x1, "point": "critical"})


def bubble_points():
    T, x1 = np.repeat([300.0, 350.0], 4), np.tile([0.1, 0.3, 0.5, 0.7], 2)
    return pd.DataFrame({"T_K": T, "x1": x1, "P_MPa": TRUE.bubble_pressure(T, x1).P / 1e6})


def problem_of(data, model=TRUE, **settings):
    return Problem([System(model, Table(pd.DataFrame(data)))], Settings(free=list(KNOWN), **settings))


def assert_exact_jacobian(problem, u, step=1e-5):
    jacobian = problem(u).jacobian
    for row, shift in zip(jacobian, step * np.eye(len(u)), strict=True):
        differences = (problem(u + shift).residuals - problem(u - shift).residuals) / (2 * step)
        assert row == pytest.approx(differences, rel=1e-4, abs=1e-7)


@pytest.fixture(scope="module")
def maximum():
    return TRUE.diagram().to_dict()["critical_pressure_maximum"]


@pytest.mark.parametrize("k12", [0.0, 0.22], ids=["from type I", "from type III"])
def test_the_pressure_maximum_alone_recovers_both_parameters(maximum, k12):
    data = pd.DataFrame([maximum | {"point": "critical"}])
    result = fit(data, NEUTRAL | {"parameters": {"k12": k12}}, pressure_maximum="data", ucep_below_K=273.15)
    assert values(result) == pytest.approx(KNOWN, abs=1e-6)


def test_the_ucep_is_held_down_while_the_maximum_is_matched(maximum):
    result = fit(critical_points(), pressure_maximum=maximum, ucep_below_K=UCEP - 20)
    diagram = result.model.diagram()
    assert UCEP - 20.05 < diagram.ucep.T < UCEP - 20
    assert pytest.approx(maximum["P_MPa"], rel=2e-3) == diagram.pressure_maximum.P / 1e6


def test_the_ucep_is_held_down_however_hard_the_data_pull():
    result = fit(bubble_points(), ucep_below_K=UCEP - 20, objective="uncertainty", uncertainty={"P": "0.05%"})
    assert UCEP - 20.05 < result.model.diagram().ucep.T < UCEP - 20


def test_a_limit_on_the_ucep_that_bounds_forbid_is_reported():
    model = NEUTRAL | {"parameters": KNOWN}
    result = tieline.fit(model, bubble_points(), {"k12": {"min": 0.12}}, ucep_below_K=200, data_checks=False)
    assert any("not below 200 K" in warning for warning in result.warnings)


def test_an_excluded_critical_point_is_not_taken_for_the_maximum(maximum):
    slip = maximum | {"P_MPa": 2 * maximum["P_MPa"]}
    data = pd.concat([pd.DataFrame([slip, maximum]).assign(point="critical"), critical_points()])
    result = fit(data, pressure_maximum="data", exclude={0: "a slip of the pen"})
    assert values(result) == pytest.approx(KNOWN, abs=1e-6)


def test_the_slopes_of_the_targets_match_finite_differences(maximum):
    problem = problem_of(critical_points(), pressure_maximum=maximum, ucep_below_K=240)
    assert_exact_jacobian(problem, np.array([0.1, -0.1]), step=1e-3)


@pytest.mark.parametrize("dropped", [[], ["x1"], ["T_K"], ["P_MPa"]], ids=str)
def test_critical_points_recover_known_parameters(dropped):
    assert values(fit(critical_points().drop(columns=dropped))) == pytest.approx(KNOWN, abs=1e-6)


def test_dew_points_on_both_branches_recover_known_parameters():
    T, x1 = np.repeat([380.0, 450.0], 4), np.array([0.1, 0.3, 0.55, 0.7, 0.1, 0.25, 0.45, 0.55])
    found = TRUE.bubble_pressure(T, x1)
    result = fit({"T_K": T, "P_MPa": found.P / 1e6, "y1": found.y1})
    assert set(result.points["calculation"]) == {"dew-p"}
    assert values(result) == pytest.approx(KNOWN, abs=1e-6)


@pytest.mark.parametrize(("columns", "calculation"), [(["x1", "y1"], "bubble-t"), (["y1"], "dew-t")])
def test_isobars_recover_known_parameters(columns, calculation):
    P, x1 = np.repeat([2.0, 5.0], 4), np.array([0.03, 0.06, 0.1, 0.15, 0.12, 0.2, 0.3, 0.45])
    found = TRUE.bubble_temperature(P * 1e6, x1)
    data = pd.DataFrame({"T_K": found.T, "P_MPa": P, "x1": x1, "y1": found.y1})
    result = fit(data[["T_K", "P_MPa", *columns]])
    assert set(result.points["calculation"]) == {calculation}
    assert values(result) == pytest.approx(KNOWN, abs=1e-6)


class TestBeyondTheCriticalComposition:
    """One point sits at the critical composition of the known parameters, with P and y1 a little off."""

    @pytest.fixture
    def problem(self):
        at = TRUE.critical_point(T=400.0)
        x1 = float(at.x1)
        return problem_of({"T_K": [400.0], "P_MPa": [1.02e-6 * float(at.P)], "x1": [x1], "y1": [x1 + 0.02]})

    def test_objective_and_gradient_are_continuous(self, problem):
        steps = np.linspace(-0.2, 0.2, 40)
        path = [problem(np.array([step, 0.0])) for step in steps]
        gaps = np.array([at.residuals[problem.quantities == BEYOND][0] for at in path])
        assert (gaps != 0).sum() == 20
        assert not any(at.lost.any() for at in path)
        objective = np.array([at.objective for at in path])
        gradient = np.array([2 * at.jacobian[0] @ at.residuals for at in path])
        # A jump would break the trapezoidal rule, and a kink would stand out among the changes of slope.
        expected = np.diff(steps) * (gradient[1:] + gradient[:-1]) / 2
        assert np.diff(objective) == pytest.approx(expected, abs=2e-3 * abs(expected).max())
        changes = abs(np.diff(gradient))
        assert changes[19] < 1.2 * max(changes[18], changes[20])

    @pytest.mark.parametrize("step", [-0.3, 0.3])
    def test_the_jacobian_is_exact_on_either_side(self, problem, step):
        assert_exact_jacobian(problem, np.array([step, 0.0]), step=1e-4)

    def test_a_boundary_at_a_far_higher_pressure_does_not_replace_the_critical_point(self):
        model = TRUE.with_values({"k12": 0.16})
        at = model.critical_point(T=400.0)
        data = {"T_K": 400.0, "P_MPa": float(at.P) / 1e6, "x1": float(at.x1) + np.array([0.01, 0.02])}
        assert problem_of(data, model)(np.zeros(2)).residuals == pytest.approx([0, 0, -0.01, -0.02], abs=1e-8)

    def test_points_that_start_beyond_it_pull_the_fit_to_them(self):
        T = np.array([360.0, 400.0, 440.0])
        x1 = TRUE.critical_point(T=T).x1 - 0.005
        found = TRUE.bubble_pressure(T, x1)
        start = TRUE.with_values({"k12": 0.16})
        assert (start.critical_point(T=T).x1 < x1).all()
        result = fit({"T_K": T, "P_MPa": found.P / 1e6, "x1": x1, "y1": found.y1}, start, starts=1)
        assert values(result) == pytest.approx(KNOWN, abs=1e-6)
        assert (result.points["status"] == "ok").all()
