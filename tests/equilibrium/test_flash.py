import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import CO2_CYCLOHEXANE, METHANE_DECANE, random_binary

from tieline.equilibrium import status
from tieline.equilibrium.flash.binary import flash, liquid_liquid


def checked(binary, T, P, z1):
    """A flash that teqp and the brute-force scan agree with."""
    found = flash(binary.model().bound, np.array([T]), np.array([P]), np.array([[z1], [1 - z1]]))
    assert found.code[0] == status.OK
    dense, light, fraction = found.dense[:, 0].copy(), found.light[:, 0].copy(), found.fraction[0]
    assert binary.mismatch(T, P, dense, light) < 1e-8
    assert binary.lowest_distance(T, P, light) > -1e-9
    overall = (1 - fraction) * dense / dense.sum() + fraction * light / light.sum()
    assert overall == pytest.approx([z1, 1 - z1], rel=1e-6)
    return found


@settings(max_examples=150)
@given(st.integers(0, 10**6), st.floats(3, 7.7), st.floats(-18, 18) | st.floats(-3, 3))
def test_flash_matches_brute_force(seed, log_P, sigma):
    binary, T = random_binary(seed)
    checked(binary, T, 10**log_P, 1 / (1 + np.exp(-sigma)))


@pytest.mark.parametrize("below", [1e-2, 1e-4, 1e-5])
def test_flash_splits_just_below_a_critical_point(below):
    point = CO2_CYCLOHEXANE.model().critical_point(T=400.0)
    assert checked(CO2_CYCLOHEXANE, 400.0, point.P * (1 - below), float(point.x1)).split[0]
    assert not checked(CO2_CYCLOHEXANE, 400.0, point.P * (1 + below), float(point.x1)).split[0]


def test_a_trace_of_a_heavy_component_condenses():
    assert 0 < 1 - checked(METHANE_DECANE, 200.0, 1e6, 1 - 1e-7).fraction[0] < 2e-7


def test_a_shallow_liquid_is_not_passed_over():
    assert checked(random_binary(12)[0], 448.4534, 2434884.0, 0.5963).split[0]


@pytest.mark.parametrize("seed", [13, 119, 170])
def test_the_middle_phase_is_found_beside_a_three_phase_line(seed):
    model = random_binary(seed)[0].model()
    diagram = model.diagram()
    for T in np.linspace(diagram.lower_end_points[0].T, diagram.upper_end_points[-1].T, 9)[1:-1]:
        (tie,) = (branch for branch in model.isotherm(T) if branch.kind == "three-phase")
        found = model.flash(T, tie.P[0] * (1 + 1e-6), tie.x1[:2].mean())
        assert sorted([found.x1, found.y1]) == pytest.approx(tie.x1[:2], abs=1e-4)


def test_two_liquids_exist_up_to_their_critical_point():
    model = CO2_CYCLOHEXANE.model()
    top = next(branch for branch in model.isobar(5e6) if branch.kind == "liquid-liquid").T.max()
    T, P = np.array([150, top - 5, top - 0.01, top + 0.01, top - 5]), np.array([5e6] * 4 + [1e5])
    found = liquid_liquid(model.bound, T, P)
    assert found.code.tolist() == [status.OK] * 3 + [status.NO_SOLUTION] * 2
    for k in range(3):
        pair = found.dense[:, k].copy(), found.light[:, k].copy()
        assert CO2_CYCLOHEXANE.mismatch(T[k], P[k], *pair) < 1e-9
        assert CO2_CYCLOHEXANE.lowest_distance(T[k], P[k], pair[0]) > -1e-9
