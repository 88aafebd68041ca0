import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import tieline
from tieline.checks.fugacities import Compound
from tieline.checks.quality import activities
from tieline.checks.quality.assessment import assess
from tieline.checks.quality.outcome import Outcome

X1 = np.linspace(0.04, 0.96, 15)
NRTL = {
    "eos": "gamma-phi",
    "activity": "nrtl",
    "vapour": "virial",
    "components": ["ethanol", "water"],
    "parameters": {"g12": -300.0, "g21": 5400.0},
}
COMPOUNDS = [Compound.of({"name": name}, {}) for name in NRTL["components"]]


def margules(A12, A21, x1=X1):
    x2 = 1 - x1
    return np.array([x2**2 * (A12 + 2 * (A21 - A12) * x1), x1**2 * (A21 + 2 * (A12 - A21) * x2)])


def series(kind="isotherm", x1=X1, content=NRTL):
    model = tieline.load_model(content)
    at = model.bubble_pressure(298.15, x1) if kind == "isotherm" else model.bubble_temperature(101325, x1)
    return pd.DataFrame({"T_K": at.T, "P_MPa": at.P / 1e6, "x1": x1, "y1": at.y[:, 0]})


def assessed(points):
    return assess(COMPOUNDS, points.assign(calculation="bubble-p"))


def verdicts(points):
    return dict(assessed(points)[["test", "verdict"]].to_numpy()[:-1])


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.floats(0.2, 2), st.floats(0.2, 2), st.sampled_from([-1, 1]))
def test_activity_coefficients_that_obey_gibbs_duhem_leave_no_residue(A12, A21, sign):
    ln_gamma = sign * margules(A12, A21)
    for test in (activities.area_test, activities.point_test, activities.dilution_test):
        assert max(test(X1, ln_gamma).values.values()) < 1e-3


def test_the_area_and_heringtons_j_are_those_of_two_triangles():
    # ln(gamma1/gamma2) falls straight from 1.2 to -0.8, which leaves areas of 0.36 and 0.16.
    ln_gamma, D = margules(1, 1) + np.array([[0.2], [0]]), 100 * 0.2 / 0.52
    isotherm = activities.area_test(X1, ln_gamma)
    assert isotherm.values["D"] == pytest.approx(D, rel=1e-4) and isotherm.verdict == "failed"
    assert isotherm.factor == pytest.approx(5 / D, rel=1e-4)
    isobar = activities.area_test(X1, ln_gamma, np.linspace(300, 360, len(X1)))
    assert isobar.values["|D − J|"] == pytest.approx(D - 30, rel=1e-3) and isobar.verdict == "passed"


def test_a_net_area_below_the_scatter_passes_whatever_its_ratio():
    assert activities.area_test(X1, margules(0.02, 0.02) + np.array([[0.01], [0]])).verdict == "passed"


def test_two_unrelated_activity_coefficients_miss_by_what_algebra_says():
    # With ln gamma1 = a x2^2 and ln gamma2 = b x1^2, gE/(x1 x2 RT) is a x2 + b x1.
    a, b = 1.0, 2.0
    ln_gamma = np.array([a * (1 - X1) ** 2, b * X1**2])
    delta = 100 * np.mean(2 * (b - a) * X1 * (1 - X1))
    assert activities.point_test(X1, ln_gamma).values["δ"] == pytest.approx(delta, rel=1e-6)
    # Adding c x2 to one logarithm and -c x1 to the other leaves gE, and raises their difference by c.
    shifted = margules(1, 1) + 0.5 * np.array([1 - X1, -X1])
    assert list(activities.dilution_test(X1, shifted).values.values()) == pytest.approx([100 / 3, 100])


def test_a_factor_is_nists():
    assert Outcome("", {"I₁": 10, "I₂": 90}, 30).factor == pytest.approx(60 / (30 + 90))
    assert Outcome("", {"δ": 500}, 5).factor == pytest.approx(0.1)


@pytest.mark.parametrize(("kind", "Q"), [("isotherm", 1), ("isobar", 0.875)])
def test_sound_data_get_the_highest_factor_that_their_kind_can(kind, Q):
    assert assessed(series(kind))["value"].iloc[-1] == pytest.approx(Q)


def test_a_biased_vapour_fails_the_tests_of_gibbs_duhem():
    points = series()
    found = verdicts(points.assign(y1=points.y1 + 0.25 * points.y1 * (1 - points.y1)))
    assert [found[test] for test in ("area", "Van Ness", "point (Kojima)")] == ["failed"] * 3


@pytest.mark.parametrize("x1", [X1, np.linspace(0, 1, 15)], ids=["extrapolated", "measured"])
def test_a_gauge_that_reads_high_shows_at_the_pure_ends_and_not_in_the_area(x1):
    points = series(x1=x1)
    table = assessed(points.assign(P_MPa=1.04 * points.P_MPa)).set_index("test")
    assert table.loc["pure ends", "value"].tolist() == pytest.approx([4, 4], abs=0.3)
    assert table.loc["pure ends", "factor"].iloc[0] == pytest.approx(0.25, abs=0.02)
    assert table.loc["area", "verdict"] == "passed"


def test_what_the_data_cannot_show_is_not_tested():
    assert assessed(series().drop(columns="y1"))["value"].iloc[-1] == pytest.approx(0.5)
    narrow = verdicts(series(x1=np.linspace(0.1, 0.4, 9)))
    assert (narrow["area"], narrow["infinite dilution"], narrow["Van Ness"]) == (
        "not made",
        "not made",
        "passed",
    )


def test_the_fitted_model_has_no_part_in_the_verdicts():
    wilson = {"eos": "gamma-phi", "activity": "wilson", "components": NRTL["components"]}
    first, second = (tieline.fit(model, series("isobar"), phase_check=False) for model in (NRTL, wilson))
    assert len(first.quality)
    pd.testing.assert_frame_equal(first.quality, second.quality)


def test_a_new_compound_is_tested_with_the_vapour_pressure_that_it_is_given():
    new = {"name": "compound 7b", "antoine": [10.33675, 1648.22, -42.232]}
    content = NRTL | {"vapour": "ideal", "components": [new, "water"]}
    points = series(content=content)
    assert tieline.fit(content, points, phase_check=False).quality["value"].iloc[-1] > 0.9
    unknown = assess([Compound.of(new, {}), COMPOUNDS[1]], points.assign(calculation="bubble-p"))
    assert unknown["verdict"].tolist() == ["not made"] and "compound 7b" in unknown["remark"][0]
