import feos
import numpy as np
import pytest
import si_units as si
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import CO2_CYCLOHEXANE, R, random_binary
from property_systems import METHANOL_WATER, assert_slope, methanol_water_in_feos
from systems import NRTL, PR, load

from tieline import InputError

# For CO2 + cyclohexane at 350 K and x1 = 0.5: a gas, two phases and a liquid.
PRESSURES = np.array([1e4, 3e6, 2e7])
TWO_LIQUIDS = (220.0, 5e6, 0.7)


def teqp_enthalpy(T, rho, x1):
    oracle, x = CO2_CYCLOHEXANE.teqp(), np.array([x1, 1 - x1], float)
    return R * T * (oracle.get_Ar10(T, rho, x) + oracle.get_Ar01(T, rho, x))


@pytest.mark.parametrize(("T", "P", "z1"), [*((350.0, P, 0.5) for P in PRESSURES), TWO_LIQUIDS])
def test_enthalpy_and_volume_of_mixing_match_teqp_in_the_flashed_phases(T, P, z1):
    model = CO2_CYCLOHEXANE.model()
    flash, pure = model.flash(T, P, z1), model.density(T, P, [1, 0]).rho
    parts = [(1 - flash.fraction, flash.rho_x, flash.x1), (flash.fraction, flash.rho_y, flash.y1)]
    parts += [(-z1, pure[0], 1), (z1 - 1, pure[1], 0)]
    found = model.mixing(T, P, z1)
    assert found.count == 1 + ("-" in str(flash.phases))
    assert found.h == pytest.approx(sum(n * teqp_enthalpy(T, rho, x1) for n, rho, x1 in parts), rel=1e-9)
    assert found.v == pytest.approx(sum(n / rho for n, rho, _ in parts), rel=1e-9)


@settings(max_examples=25)
@given(st.integers(0, 10**6))
def test_heat_capacity_of_mixing_is_the_slope_of_its_enthalpy_in_one_phase_or_two(seed):
    binary, T = random_binary(seed)
    P, z1 = np.geomspace(1e4, 2e7, 9)[:, None], np.array([0.1, 0.5, 0.9])
    found, above, below = (binary.model().mixing(T + step, P, z1) for step in (0, 1e-4, -1e-4))
    assert (found.status == "ok").all()
    np.testing.assert_allclose(found.cp, (above.h - below.h) / 2e-4, rtol=1e-5, atol=1e-5)


def test_heat_capacity_of_mixing_and_its_slope_hold_in_three_phases_of_a_ternary():
    model = load({"eos": "pr", "components": ["methane", "hexane", "water"]}, k13=0.5, k23=0.5)
    z = [0.3, 0.3, 0.4]
    found = model.mixing([349.999, 350, 350.001], 2e6, z, gradient="k12")
    assert (found.count == 3).all()
    assert found.cp[1] == pytest.approx((found.h[2] - found.h[0]) / 0.002, rel=1e-6)
    assert_slope(model, "k12", lambda m: m.mixing(350, 2e6, z).cp, found.gradient["k12"].cp[1])


def test_mixing_obeys_the_maxwell_relation_in_two_phases():
    model, T, P = load(PR), 350, 3e6
    h_by_P = np.diff(model.mixing(T, [P - 1, P + 1], 0.5).h) / 2
    v_by_T = np.diff(model.mixing([T - 1e-3, T + 1e-3], P, 0.5).v) / 2e-3
    assert h_by_P == pytest.approx(model.mixing(T, P, 0.5).v - T * v_by_T, rel=1e-6)


def test_a_pure_fluid_mixes_with_nothing():
    found = load(PR).mixing(350, PRESSURES[:, None], [0, 1])
    assert (found.status == "ok").all()
    np.testing.assert_allclose([found.h, found.cp, 1e6 * found.v], 0, atol=1e-8)


def test_an_associating_liquid_matches_feos():
    model, oracle, T, P = load(METHANOL_WATER), methanol_water_in_feos(), 320, 1e6

    def liquid(x1):
        state = {"pressure": P * si.PASCAL, "composition": np.array([x1, 1 - x1])}
        return feos.State(oracle, T * si.KELVIN, **state, density_initialization="liquid")

    def of_mixing(value):
        return value(liquid(0.3)) - 0.3 * value(liquid(1.0)) - 0.7 * value(liquid(0.0))

    residual, found = feos.Contributions.Residual, model.mixing(T, P, 0.3)
    h = of_mixing(lambda state: state.molar_enthalpy(residual) / (si.JOULE / si.MOL))
    cp = of_mixing(lambda state: state.molar_isobaric_heat_capacity(residual) / si.RGAS * R)
    v = of_mixing(lambda state: si.MOL / si.METER**3 / state.density)
    assert (found.h, found.cp, found.v) == pytest.approx((h, cp, v), rel=1e-7)
    gamma = np.exp(liquid(0.3).ln_symmetric_activity_coefficient())
    np.testing.assert_allclose(model.activity_coefficients(T, P, 0.3).gamma, gamma, rtol=1e-8)
    henry = feos.State.henrys_law_constant_binary(oracle, T * si.KELVIN) / si.PASCAL
    # feos gives the limit of y1 P / x1, which lacks the fugacity coefficient in the solvent's vapour.
    phi = np.exp(model.pressure(T, model.bubble_pressure(T, 0).rho_vap, 0).ln_phi[0])
    assert float(model.henry(T).H) == pytest.approx(henry * phi, rel=1e-8)


@pytest.mark.parametrize("name", ["k12", "k12_T", "Tc_K[2]"])
def test_slopes_of_mixing_match_finite_differences(name):
    model = load(PR, k12_T=1e-5)
    for state in [*((350, P, 0.5) for P in PRESSURES), TWO_LIQUIDS]:
        slopes = model.mixing(*state, gradient=[name]).gradient[name]
        for field, slope in slopes._asdict().items():
            if name != "k12_T" or state[1] > 1e4:  # there the change is lost in the rounding of the gas's v
                assert_slope(model, name, lambda m, s=state, f=field: getattr(m.mixing(*s), f), slope)


def test_slopes_of_an_associating_liquid_match_finite_differences():
    model, name, P = load(METHANOL_WATER), "eps_hb_K[1]", [1e3, 1e7]
    slope = model.mixing(320, 1e6, 0.3, gradient=name).gradient[name].cp
    assert_slope(model, name, lambda m: m.mixing(320, 1e6, 0.3).cp, slope)
    slope = model.activity_coefficients(320, 1e6, [0, 0.3, 1], gradient=name).gradient[name]
    assert_slope(model, name, lambda m: m.activity_coefficients(320, 1e6, [0, 0.3, 1]).gamma, slope)
    for name in ("k12", "eps_K[2]"):  # the second moves the solvent's vapour pressure
        assert_slope(
            model, name, lambda m: m.henry(550, P).H, model.henry(550, P, gradient=name).gradient[name]
        )


def test_activity_coefficients_obey_gibbs_duhem_and_reach_their_limits():
    model, x1 = load(NRTL, g12=1500, g21=-1900), np.array([0.1, 0.5, 0.9])
    above, below = (np.log(model.activity_coefficients(310, 2e6, x1 + step).gamma) for step in (1e-5, -1e-5))
    change = (above - below) / 2e-5
    np.testing.assert_allclose(x1 * change[:, 0], (x1 - 1) * change[:, 1], rtol=1e-6)
    ends, near = (model.activity_coefficients(310, 2e6, [x, 1 - x]).gamma for x in (0, 1e-9))
    np.testing.assert_allclose(ends, near, rtol=1e-7)
    np.testing.assert_allclose([ends[0, 1], ends[1, 0]], 1, rtol=1e-12)


def test_activity_coefficients_give_the_enthalpy_of_mixing():
    model, T = load(NRTL, g12=1500, g21=-1900), 310
    ln_gamma = np.log(model.activity_coefficients([T - 1e-3, T + 1e-3], 2e6, 0.3).gamma)
    assert model.mixing(T, 2e6, 0.3).h == pytest.approx(
        -R * T**2 * np.diff(ln_gamma @ [0.3, 0.7]).item() / 2e-3, 1e-6
    )


def test_a_liquid_that_splits_has_activity_coefficients_only_on_request():
    model, (T, P, _) = load(PR), TWO_LIQUIDS
    gap = model.liquid_liquid(T, P)
    x1 = np.array([gap.x1_alpha - 1e-3, gap.x1_alpha + 1e-3, 0.7, gap.x1_beta - 1e-3, gap.x1_beta + 1e-3])
    assert model.activity_coefficients(T, P, x1).status.tolist() == ["ok", *["unstable"] * 3, "ok"]
    assert (model.activity_coefficients(T, P, x1, metastable=True).status == "ok").all()


def test_activity_coefficients_need_every_pure_liquid_but_not_a_stable_one():
    model = load(PR)
    assert model.bubble_pressure(250, 0.2).P > 1e5
    found = model.activity_coefficients([250, 300], 1e5, 0.2)
    assert found.status.tolist() == ["ok", "no-solution"] and np.isnan(found.gamma[1]).all()


def test_henrys_constant_is_the_limit_of_the_bubble_curve():
    model, T = load(PR), np.array([300, 450, 550])
    bubble, found = model.bubble_pressure(T, 1e-9), model.henry(T)
    phi = np.exp(model.pressure(T, bubble.rho_vap, bubble.y1).ln_phi[:, 0])
    np.testing.assert_allclose(found.H, bubble.y1 * phi * bubble.P / 1e-9, rtol=1e-6)
    np.testing.assert_allclose(found.P, model.bubble_pressure(T, 0).P, rtol=1e-10)
    assert model.henry(560).status == "no-solution"


def test_henrys_constant_holds_at_a_given_pressure_only_above_saturation():
    model = load(PR)
    found = model.henry(400, [1e3, 1e7])
    assert found.H[0] == model.henry(400).H
    assert found.H[1] == pytest.approx(1e7 * np.exp(model.density(400, 1e7, 0).ln_phi[0]), rel=1e-10)


def test_a_pure_fluid_has_no_properties_of_mixing():
    fluid = load({"eos": "pr", "components": PR["components"][:1]})
    with pytest.raises(InputError, match="for a mixture"):
        fluid.mixing(300, 1e5, 1)
    with pytest.raises(InputError, match="for a binary"):
        fluid.henry(300)
