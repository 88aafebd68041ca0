"""Two liquids, three phases, azeotropes and solubilities as data, calculated from known parameters."""

import warnings
from functools import cache

import numpy as np
import pandas as pd
import pytest
from commands import write
from split_systems import (
    BENZENE,
    HEXANE,
    QUICK,
    START,
    TRUE,
    azeotropes,
    bubble_points,
    pr,
    three_phase_points,
    tie_lines,
)
from systems import PR, load

import tieline
from tieline.fitting.problem import Problem, System
from tieline.fitting.settings import Settings
from tieline.measurements.tables import predict
from tieline.reading.table import Table

FREE = ["k12", "l12"]
COLD, HOT = np.array([260.0, 290, 320, 345]), np.array([370.0, 400, 450])
TOLUENE = {"name": "toluene", "Tc_K": 591.75, "Pc_MPa": 4.108, "omega": 0.264}


@cache
def tables():
    lines = tie_lines(COLD)
    clouds = [
        lines[["T_K", "P_MPa"]].assign(x1=lines[name], point="cloud") for name in ("x1_alpha", "x1_beta")
    ]
    vle = bubble_points(400.0, [0.05, 0.15, 0.3, 0.8, 0.95])
    predicted = predict(TRUE, Table(pd.DataFrame({"point": ["critical"], "T_K": 340.0, "P_MPa": 0.5})))
    return {
        "tie lines": (lines, None),
        "tie lines, alpha the richer": (lines.assign(x1_alpha=lines.x1_beta, x1_beta=lines.x1_alpha), None),
        "one side": (lines.drop(columns="x1_beta"), None),
        "cloud points": (pd.concat(clouds, ignore_index=True), None),
        "critical solution point": (predicted.assign(T_K=predicted.T_calc_K, x1=predicted.x1_calc), None),
        "three phases": (three_phase_points(COLD), None),
        "three phases at P": (three_phase_points(COLD).drop(columns="T_K"), None),
        "three phases with no composition": (three_phase_points(COLD)[["point", "T_K", "P_MPa"]], None),
        "azeotropes": (azeotropes(HOT), None),
        "azeotropes at P": (azeotropes(HOT).drop(columns="T_K"), None),
        "solubilities": (vle, "solubility"),
        "solubilities in the vapour": (vle.drop(columns="x1"), "solubility"),
    }


NAMES = [
    "tie lines",
    "tie lines, alpha the richer",
    "one side",
    "cloud points",
    "critical solution point",
    "three phases",
    "three phases at P",
    "three phases with no composition",
    "azeotropes",
    "azeotropes at P",
    "solubilities",
    "solubilities in the vapour",
]


def problem_of(model, frame, free=FREE, **settings):
    return Problem([System(model, Table(frame))], Settings(free=free, **settings))


def assert_exact_slopes(problem, tolerance=1e-5):
    size = len(problem.variables)
    jacobian = problem(np.zeros(size)).jacobian
    for row, step in zip(jacobian, 1e-5 * np.eye(size), strict=True):
        differences = (problem(step).residuals - problem(-step).residuals) / 2e-5
        assert abs(row).max() > 0
        assert row == pytest.approx(differences, rel=tolerance, abs=tolerance * abs(row).max())


@pytest.mark.parametrize("name", NAMES)
def test_known_parameters_are_recovered_from_a_start_with_no_split(name):
    frame, calculate = tables()[name]
    result = tieline.fit(START, frame, FREE, calculate=calculate, **QUICK)
    assert [one.value for one in result.parameters.values()] == pytest.approx([0.16, 0.02], abs=1e-5)
    assert set(result.points.status) == {"ok"}
    assert len(result.deviations) and result.deviations.AAD.max() < 1e-4


@pytest.mark.parametrize("name", NAMES)
def test_slopes_agree_with_finite_differences(name):
    frame, calculate = tables()[name]
    assert_exact_slopes(problem_of(TRUE.with_values({"k12": 0.165}), frame, calculate=calculate))


@pytest.mark.parametrize("name", NAMES)
def test_stand_ins_have_true_slopes_too(name):
    frame, calculate = tables()[name]
    problem = problem_of(START.with_values({"k12": -0.005}), frame, calculate=calculate)
    assert not problem(np.zeros(2)).lost.any() and problem.terms[0][1].solved.stand_ins.size
    assert_exact_slopes(problem, 2e-3)


@pytest.mark.parametrize("name", ["tie lines", "three phases", "azeotropes at P", "solubilities"])
def test_slopes_by_the_given_state_agree_with_finite_differences(name):
    frame, calculate = tables()[name]
    kind = problem_of(TRUE, frame, calculate=calculate).terms[0][1].kind
    for given, values in kind.inputs().items():
        slopes = kind.solve(TRUE.bound, kind.inputs()).input_slopes(given)
        low, high = (
            kind.solve(TRUE.bound, kind.inputs() | {given: values * f}) for f in (1 - 1e-6, 1 + 1e-6)
        )
        for output in kind.outputs():
            differences = (high.values[output] - low.values[output]) / (2e-6 * values)
            assert slopes[output] == pytest.approx(differences, rel=1e-4)


def test_the_objective_falls_all_the_way_through_the_opening_of_a_gap():
    problem = problem_of(START.with_values({"l12": 0.02}), tie_lines(np.array([300.0])), ["k12"])

    def objective(k12):
        return problem(np.array([problem.variables.list[0].internal(k12)])).objective

    assert (np.diff([objective(k12) for k12 in np.linspace(0, 0.16, 33)]) < 0).all()
    mixed, split = 0, 0.16
    for _ in range(20):
        objective(middle := (mixed + split) / 2)
        mixed, split = (mixed, middle) if problem.terms[0][1].solved.stand_ins is None else (middle, split)
    assert objective(split) == pytest.approx(objective(mixed), rel=0.005)


def test_a_critical_solution_point_at_the_three_phase_pressure_is_the_end_point_of_the_diagram():
    end = TRUE.diagram().ucep
    frame = pd.DataFrame({"point": "ucst", "T_K": 340.0, "P_MPa": np.array([1.0001, 0.9]) * end.P / 1e6})
    points = predict(TRUE, Table(frame))
    assert list(points.status) == ["ok", "unstable"]
    assert [points.T_calc_K[0], points.x1_calc[0]] == pytest.approx([end.T, end.x1], rel=1e-5)


def test_a_trace_solubility_counts_by_its_relative_error():
    model = START.with_values({"k12": 0.4})
    frame = tie_lines(np.array([250.0]), model=model)[["T_K", "P_MPa", "x1_alpha"]]
    assert frame.x1_alpha[0] < 1e-3
    at = problem_of(model, frame.assign(x1_alpha=2 * frame.x1_alpha), ["k12"])(np.zeros(1))
    assert at.residuals == pytest.approx([-np.log(2) / 4], rel=2e-3)


def test_liquids_with_no_pressure_are_taken_at_one_that_keeps_them_liquid():
    points = predict(TRUE, Table(tie_lines(COLD).drop(columns="P_MPa")))
    assert set(points.status) == {"ok"}
    assert points.P_assumed_MPa[0] == 0.101325 < TRUE.three_phase(COLD[-1]).P / 1e6 < points.P_assumed_MPa[3]


def test_liquids_that_would_boil_or_mix_have_no_value():
    frame = pd.DataFrame({"T_K": [345.0, 400], "P_MPa": [0.1, 1], "x1_alpha": 0.4})
    points = predict(TRUE, Table(frame))
    assert list(points.status) == ["unstable", "no-solution"] and points.x1_alpha_calc.isna().all()


class TestTernary:
    @pytest.fixture
    def frame(self):
        z = np.array([[0.6 - z3 / 2, 0.4 - z3 / 2, z3] for z3 in (0, 0.03, 0.08, 0.15)])
        at = pr(BENZENE, HEXANE, TOLUENE, k12=0.16, k13=0.01, k23=0.08).flash(280, 1e5, z)
        liquids = {
            f"x{i + 1}_{name}": at.compositions[:, k, i]
            for k, name in enumerate(("alpha", "beta"))
            for i in (0, 1, 2)
        }
        return pd.DataFrame({"T_K": 280.0, "P_MPa": 0.1, **liquids})

    def test_parameters_are_recovered_from_the_tie_lines_of_a_flash(self, frame):
        result = tieline.fit(
            pr(BENZENE, HEXANE, TOLUENE), frame, ["k12", "k23"], fixed={"k13": 0.01}, **QUICK
        )
        assert [one.value for one in result.parameters.values()] == pytest.approx([0.16, 0.08], abs=1e-6)
        assert set(result.points.status) == {"ok"}

    def test_parameters_are_recovered_from_the_binodal_alone(self, frame):
        clouds = [
            frame[["T_K", "P_MPa"]].assign(x1=frame[f"x1_{name}"], x2=frame[f"x2_{name}"], point="cloud")
            for name in ("alpha", "beta")
        ]
        result = tieline.fit(
            pr(BENZENE, HEXANE, TOLUENE), pd.concat(clouds), ["k12", "k23"], fixed={"k13": 0.01}, **QUICK
        )
        assert [one.value for one in result.parameters.values()] == pytest.approx([0.16, 0.08], abs=1e-5)

    def test_slopes_agree_with_finite_differences(self, frame):
        assert_exact_slopes(
            problem_of(pr(BENZENE, HEXANE, TOLUENE, k12=0.17, k23=0.06), frame, ["k12", "k23"])
        )


@pytest.mark.parametrize(
    ("kind", "T", "column"),
    [("azeotrope", 400, "x1"), ("three-phase", 320, "y1"), ("liquid-liquid", 320, "x1_beta")],
)
def test_predict_needs_no_measured_composition(tieline_command, tmp_path, kind, T, column):
    model = write(tmp_path / "model.yaml", TRUE.to_dict())
    points = tieline_command("predict", model, kind, write(tmp_path / "T.csv", f"T_K,P_MPa\n{T},1\n")).table
    expected = {"azeotrope": azeotropes, "three-phase": three_phase_points, "liquid-liquid": tie_lines}[kind]
    assert points[f"{column}_calc"][0] == pytest.approx(expected(np.array([T]))[column][0])


def test_predict_flashes_an_overall_composition(tieline_command, tmp_path):
    model = write(tmp_path / "model.yaml", TRUE.to_dict())
    feeds = write(tmp_path / "feeds.csv", "T_K,P_MPa,x1\n300,1,0.5\n400,0.1,0.5\n")
    points, liquids = tieline_command("predict", model, "flash", feeds).table, TRUE.liquid_liquid(300, 1e6)
    assert list(points.phases) == ["liquid-liquid", "vapour"]
    assert sorted([points.x1_phase1[0], points.x1_phase2[0]]) == pytest.approx(
        np.array([liquids.x1_alpha, liquids.x1_beta])
    )


def test_predict_lists_each_of_several_dew_points_in_a_row(tieline_command, tmp_path):
    model, gases = (
        write(tmp_path / "model.yaml", PR),
        write(tmp_path / "gas.csv", "T_K,y1\n450,0.75\n450,0.99\n"),
    )
    points = tieline_command("predict", model, "dew-p", gases, "--branch", "all").table
    assert list(points.y1) == [0.75, 0.75, 0.99] and list(points.branch[:2]) == ["normal", "retrograde"]
    assert points.P_calc_MPa[1] * 1e6 == pytest.approx(
        load(PR).dew_pressure(450, 0.75, branch="retrograde").P
    )
    assert points.status[2] == "no-solution"


def test_a_bounded_fit_with_no_gradient_raises_no_warning():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        tieline.fit(START, bubble_points(400.0, [0.0, 0.0]), {"k12": {"min": -1, "max": 1}}, **QUICK)
