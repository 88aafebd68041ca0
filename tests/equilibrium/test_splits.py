"""Azeotropes and three-phase points, against teqp and a brute-force scan of the Gibbs energy."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import Binary, R
from phase_systems import TYPES

from tieline.errors import InputError

CO2_ETHANE = Binary((304.21, 305.32), (7.383e6, 4.872e6), (0.2236, 0.099), 0.13)
METHANE_H2S = Binary((190.564, 373.53), (4.599e6, 8.963e6), (0.012, 0.094), 0.08)
WATER_PROPANE = Binary((647.1, 369.83), (22.064e6, 4.248e6), (0.3449, 0.1523), 0.48)


def benzene_hexane(k12):
    return Binary((562.05, 507.6), (4.895e6, 3.025e6), (0.2103, 0.3013), k12)


def assert_coexist(system, T, P, phases):
    """Each is (x1, root). By teqp they share P and their fugacities, and nothing is more stable."""
    model, oracle, ln_f = system.model(), system.teqp(), []
    for x1, root in phases:
        rho = model.density(T, P, x1, phase=root).rho * np.array([x1, 1 - x1])
        assert 1 + (oracle.get_pr(T, rho) - P) / (rho.sum() * R * T) == pytest.approx(0, abs=1e-8)
        ln_f.append(np.log(rho) + oracle.build_Psir_gradient_autodiff(T, rho) / (R * T))
    assert np.ptp(ln_f, axis=0).max() < 1e-6
    assert system.lowest_distance(T, P, rho) > -1e-6


@pytest.mark.parametrize(
    ("system", "T"),
    [(CO2_ETHANE, 220), (CO2_ETHANE, 290), (benzene_hexane(0.05), 350), (benzene_hexane(-0.15), 350)],
)
def test_an_azeotropes_phases_coexist_at_one_composition(system, T):
    at = system.model().azeotrope(T)
    assert at.status == "ok"
    assert_coexist(system, T, float(at.P), [(float(at.x1), "liquid"), (float(at.x1), "vapour")])
    again = system.model().azeotrope(P=at.P)
    assert (again.T, again.x1) == (pytest.approx(T), pytest.approx(at.x1))


def test_a_critical_point_is_not_taken_for_an_azeotrope():
    assert set(TYPES["I"].model().azeotrope([150, 200, 250, 300, 350]).status) == {"no-solution"}


def test_an_azeotrope_whose_liquid_splits_is_unstable():
    at = benzene_hexane(0.16).model().azeotrope(280)
    assert at.status == "unstable" and np.isnan(at.x1)


@pytest.mark.parametrize(
    ("system", "T"),
    [(TYPES["II"], 210), (METHANE_H2S, 180), (benzene_hexane(0.16), 300), (WATER_PROPANE, 365)],
)
def test_three_phases_coexist(system, T):
    at = system.model().three_phase(T)
    assert at.status == "ok" and at.x1_alpha < at.x1_beta
    phases = [(float(at.x1_alpha), "liquid"), (float(at.x1_beta), "liquid"), (float(at.y1), "vapour")]
    assert_coexist(system, T, float(at.P), phases)
    assert pytest.approx(T) == system.model().three_phase(P=at.P).T


@pytest.mark.parametrize("kind", ["II", "III", "IV", "V"])
def test_three_phases_exist_up_to_each_end_point_and_no_further(kind):
    model = TYPES[kind].model()
    diagram = model.diagram()
    for sign, ends in ((-1, diagram.upper_end_points), (1, diagram.lower_end_points)):
        for end in ends:
            inside, outside = model.three_phase(end.T + sign * np.array([0.002, -0.002])).status
            assert (inside, outside) == ("ok", "no-solution")


@settings(max_examples=12)
@given(st.floats(0.08, 0.4), st.floats(220, 420))
def test_a_flash_has_two_liquids_just_above_the_three_phase_pressure_and_not_below(k12, T):
    model = benzene_hexane(k12).model()
    at = model.three_phase(T)
    if at.status == "ok":
        above, below = model.flash(
            T, at.P * np.array([1.0001, 0.9999]), (at.x1_alpha + at.x1_beta) / 2
        ).phases
        assert above == "liquid-liquid" != below
    else:
        assert at.status == "no-solution"
        assert model.liquid_liquid(T, 1.001 * model.azeotrope(T).P).status == "no-solution"


def test_either_T_or_P_is_given():
    with pytest.raises(InputError, match="either T or P"):
        CO2_ETHANE.model().azeotrope(250, P=1e6)
    assert CO2_ETHANE.model().three_phase(np.full((2, 3), 280.0)).y1.shape == (2, 3)
