import numpy as np
import pandas as pd
import pytest
import tc_pr_by_hull
from oracles import R

import tieline
from tieline.fitting.grading import rules


def tc_pr(*names, A=(0, 0)):
    parameters = {"g12": R * A[0], "g21": R * A[1]}
    return tieline.load_model(
        {"eos": "tc-pr", "activity": "wilson", "components": list(names), "parameters": parameters}
    )


def scored(name, measured, calculated, group):
    error, outcome = rules.errors(name, np.atleast_2d(measured), np.atleast_2d(calculated))
    return pd.DataFrame({"property": name, "error": error, "outcome": outcome, "class": group})


def test_a_small_case_gets_the_marks_worked_out_by_hand():
    points = pd.concat(
        [
            # d = 50 * 0.05 * 4 = 10; 50 * 0.064 * 6.25 = 20; a trace with d = 50.25, dropped; and one out.
            # So 20 - 0.5 * 15 = 12.5, and three of four are in the model.
            scored("x", [0.5, 0.2, 0.005, 0.4], [0.55, 0.136, 0.01, np.nan], "1"),
            # s = 50 * 100 * (1/400 + 1/500) = 22.5; and 200, cut to 80. So 20 - 0.25 * 51.25 = 7.1875.
            scored("h_mix", [400, -50], [500, 50], "1"),
            scored("critical_P", [5.0], [5.4], "2"),  # 8 %, so 20 - 6 = 14
            scored("cp_mix", [2.0], [4.0], "5"),  # s = 75, so 12.5
            scored("azeotrope_P", [1.0], [1.5], "5"),  # 20 - 25, so 0
            # d = 20, 10 and 0, so 15.
            scored("three_phase_x", [[0.5], [0.5], [0.9]], [[0.6], [0.45], [0.9]], "5"),
            scored("azeotrope_x", [0.5], [np.nan], "5"),  # no plain mark, and 0 with the ratio
        ]
    )
    marks = rules.pooled_marks(points, {"1-4": ["1", "2", "3", "4"]})[1].set_index("group")
    one, five = np.array([12.5 + 7.1875, 9.375 + 7.1875]) / 2, np.array([27.5 / 3, 27.5 / 4])
    assert marks.loc["1"].tolist() == pytest.approx(one)
    assert marks.loc["5"].tolist() == pytest.approx(five)
    assert marks.loc["all"].tolist() == pytest.approx(((one + 14) / 2 + five) / 2)


def test_a_point_gets_the_tie_line_on_its_own_side_of_the_azeotrope():
    model = tc_pr("ethanol", "benzene", A=(700, 150))
    top = model.azeotrope(330)
    P = 0.97 * float(top.P)
    left, right = tc_pr_by_hull.tie_lines(model.values, 330, P)
    near = float(top.x1) - 0.02
    data = {
        "T_K": 330,
        "P_MPa": np.array([P, P, 1.1 * P]) / 1e6,
        "x1": near,
        "y1": near + np.array([1, -1, 1]) / 50,
    }
    points = tieline.grade(model, pd.DataFrame(data)).points.query("property == 'x'")
    assert points.calculated.tolist()[:2] == pytest.approx([left[0], right[0]], abs=2e-3)
    assert points.outcome.tolist() == ["counted", "counted", "out-of-model"]


def test_a_tie_line_of_the_wrong_sign_is_out_of_the_model():
    model = tc_pr("methane", "ethane")
    at = model.bubble_pressure(200, 0.3)
    data = pd.DataFrame({"T_K": 200, "P_MPa": at.P / 1e6, "x1": 0.3, "y1": [float(at.y1), 0.2]})
    found = tieline.grade(model, data)
    assert (found.mark, found.mark_with_success_ratio) == pytest.approx((20, 10), abs=1e-5)


def test_two_liquids_in_the_columns_of_a_liquid_and_a_vapour_count_in_either_order():
    model = tc_pr("water", "benzene", A=(1500, 1500))
    ((x, y),) = tc_pr_by_hull.tie_lines(model.values, 344, 30e6)
    data = pd.DataFrame({"T_K": 344, "P_MPa": 30, "x1": [x, y], "y1": [y, x]})
    points = tieline.grade(model, data).points
    assert points.calculated.tolist() == pytest.approx([x, y, y, x], abs=2e-3)


def test_the_narrow_tie_lines_beside_an_azeotrope_are_in_the_model():
    model = tc_pr("ethanol", "benzene", A=(700, 150))
    T = np.repeat(np.linspace(300, 480, 19), 2)
    x1 = model.azeotrope(T).x1 + np.tile([-0.004, 0.004], 19)
    at = model.bubble_pressure(T, x1)
    # The table is well off, so that it is no guide to the model's tie lines.
    data = pd.DataFrame({"T_K": T, "P_MPa": at.P / 1e6, "x1": x1 - 0.06, "y1": at.y1 - 0.06})
    points = tieline.grade(model, data).points.query("property == 'x'")
    assert points.calculated.tolist() == pytest.approx(x1, abs=1e-5)


def test_three_phase_points_beside_an_end_point_are_in_the_model_as_a_convex_hull_shows(literature):
    """Ethane + 1-propanol's all lie within 2 K of the published model's end point, and weigh much."""
    published = pd.read_csv(literature / "benchmark/tcpr_wilson.csv").set_index("system").loc["2_1103"]
    model = tc_pr("ethane", "1-propanol", A=published.tolist())
    rows = pd.read_csv(literature / "benchmark/all_kinds.csv").query("system == '2_1103'")
    rows = rows[rows.point == "three-phase"].dropna(axis=1)
    points = tieline.grade(model, rows).points.query("property == 'three_phase_P'")
    assert points.outcome.tolist() == ["counted"] * 10
    for T, P in zip(points.T_K, 1e6 * points.calculated, strict=True):
        assert [len(tc_pr_by_hull.tie_lines(model.values, T, P * side)) for side in (0.9998, 1.0002)] == [
            1,
            2,
        ]


def test_rows_of_other_kinds_are_named_and_alone_are_refused(caplog):
    model, density = tc_pr("methane", "ethane"), {"T_K": 200, "P_MPa": 9, "x1": 0.3, "rho_mol_m3": 18000}
    with pytest.raises(tieline.InputError, match="no row can be graded"):
        tieline.grade(model, pd.DataFrame([density]))
    tieline.grade(model, pd.DataFrame([density, {"T_K": 200, "P_MPa": 1.5, "x1": 0.3}]))
    assert "1 of 2 rows do not count" in caplog.text
