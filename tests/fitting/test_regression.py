import numpy as np
import pandas as pd
import pytest
from systems import NRTL, PR, R134A, ROOT, load

import tieline
from tieline.fitting.problem import Problem, System
from tieline.fitting.settings import Settings
from tieline.reading.table import Table

RAW = ROOT / "data/raw/r134a_dmf"
QUICK = {"phase_check": False, "data_checks": False}


@pytest.mark.parametrize(
    ("eos", "expected"), [("pr", [0.9635, -2.377, 12.46]), ("srk", [1.1543, -3.060, 14.48])]
)
def test_mathias_copeman_from_a_neutral_start(eos, expected):
    content = {"eos": eos, "alpha": "mathias-copeman", "components": [R134A | {"c1": 0.5, "c2": 0, "c3": 0}]}
    found = tieline.fit(content, RAW / "table3.csv", read={"components": []}).parameters
    assert [p.value for p in found.values()] == pytest.approx(expected, rel=5e-4)


def test_nrtl_from_zero_reaches_the_published_fit():
    result = tieline.fit(NRTL, RAW / "table5.csv", ["g12", "g21"], **QUICK)
    assert [p.value for p in result.parameters.values()] == pytest.approx([2257, -2651], abs=1)
    assert [p.stderr for p in result.parameters.values()] == pytest.approx([1315, 757], abs=1)
    assert 100 * np.mean((1 - result.points.P_calc_MPa / result.points.P_MPa) ** 2) <= 0.04163


def test_each_isotherm_can_have_its_own_fit_and_start_from_another():
    overall = tieline.fit(NRTL, RAW / "table5.csv", ["g12", "g21"], **QUICK)
    apart = tieline.fit(overall.model, RAW / "table5.csv", ["g12", "g21"], by="isotherm", **QUICK)
    assert [fit.label for fit in apart.fits] == ["303.3 K", "313.18 K", "323.34 K", "338.26 K", "353.24 K"]
    assert sum(fit.statistics["objective"] for fit in apart.fits) < overall.fits[0].statistics["objective"]
    assert apart.points.x1.tolist() == overall.points.x1.tolist()


def synthetic(model, T=(320.0, 380.0), x1=(0.1, 0.25, 0.4, 0.55)):
    T, x1 = (grid.ravel() for grid in np.meshgrid(T, x1))
    result = model.bubble_pressure(T, x1)
    return pd.DataFrame({"T_K": T, "P_MPa": result.P / 1e6, "x1": x1, "y1": result.y1})


def test_fixed_and_bounded_parameters():
    data = synthetic(load(PR, l12=-0.03))
    assert tieline.fit(PR, data, ["k12"], fixed={"l12": -0.03}, **QUICK).parameters[
        "k12"
    ].value == pytest.approx(0.125)
    bounded = tieline.fit(PR, data, {"k12": {"max": 0.1}, "l12": {}}, **QUICK)
    assert (
        bounded.parameters["k12"].value == pytest.approx(0.1, abs=1e-6)
        and "sits on its bound" in bounded.warnings[0]
    )


@pytest.mark.parametrize("calculate", ["bubble-p", "bubble-t", "dew-p", "dew-t"])
def test_the_jacobian_matches_finite_differences(calculate):
    data = synthetic(load(PR), x1=(0.05, 0.1, 0.2))
    settings = Settings(free=["k12", "l12", "k12_T", "Tc_K[2]"], calculate=calculate)
    problem, u = Problem([System(load(PR), Table(data))], settings), np.array([0.1, -0.2, 0.05, 0.02])
    differences = [
        (problem(u + step).residuals - problem(u - step).residuals) / 2e-4 for step in 1e-4 * np.eye(4)
    ]
    np.testing.assert_allclose(problem(u).jacobian, differences, rtol=1e-5, atol=1e-8)


def test_a_point_with_no_solution_is_reported_and_does_not_move_the_fit():
    data = pd.concat([synthetic(load(PR)), pd.DataFrame({"T_K": [700.0], "P_MPa": [5.0], "x1": [0.3]})])
    result = tieline.fit(load(PR, k12=0), data, ["k12"], **QUICK)
    assert result.parameters["k12"].value == pytest.approx(0.125, abs=1e-6)
    assert (
        result.points.status.tolist() == ["ok"] * 8 + ["no-solution"]
        and "1 of 9 points fail" in result.warnings[0]
    )
    assert result.deviations.query("group == 'all' and quantity == 'P_MPa'").failed.item() == 1


def test_losing_a_point_never_lowers_the_objective():
    """A vapour pressure that is far too low is best "fitted" by moving Tc below its temperature."""
    model = load({"eos": "pr", "components": PR["components"][1:]})
    problem = Problem(
        [System(model, Table(pd.DataFrame({"T_K": [540.0], "P_MPa": [1e-3]})))], Settings(free=["Tc_K"])
    )
    solved, lost = (problem(np.array([problem.variables.list[0].internal(Tc)])) for Tc in (553.8, 530))
    assert lost.lost.all() and not solved.lost.any() and lost.objective >= solved.objective


def test_a_false_liquid_split_inside_the_data_is_warned_of():
    data = synthetic(load(PR, k12=0.2), T=(290.0, 300.0), x1=(0.05, 0.1, 0.15, 0.2, 0.25))
    assert any(
        "liquid" in warning and "split" in warning for warning in tieline.fit(PR, data, ["k12"]).warnings
    )
    assert not tieline.fit(PR, synthetic(load(PR)), ["k12"]).fits[0].phase_behaviour["liquid_split"]
