import feos
import numpy as np
import pytest
import si_units as si
from oracles import CO2_CYCLOHEXANE, R
from property_systems import CALORIC_PR, METHANOL_WATER, assert_slope, methanol_water_in_feos
from pure_models import DENSE, WITH_GAS, model
from systems import load

from tieline import InputError
from tieline.data.reference import reference_state

STATES = 350, np.array([1e4, 2e7]), 0.5  # a gas and a liquid


def test_caloric_properties_of_a_mixture_match_teqp():
    mixture, oracle, x = load(CALORIC_PR), CO2_CYCLOHEXANE.teqp(), np.array([0.5, 0.5])
    T, found = STATES[0], mixture.heat_capacity(*STATES)
    A01, A02, A11, A20 = (
        np.array([getattr(oracle, f"get_Ar{order}")(T, rho, x) for rho in found.rho])
        for order in ("01", "02", "11", "20")
    )
    cv, by_T, by_rho = 79 - R - R * A20, 1 + A01 - A11, 1 + 2 * A01 + A02
    cp = cv + R * by_T**2 / by_rho
    np.testing.assert_allclose([found.cp, found.cv], [cp, cv], rtol=1e-10)
    speed = np.sqrt(cp / cv * by_rho * R * T / 0.064085)
    np.testing.assert_allclose(mixture.speed_of_sound(*STATES).speed, speed, rtol=1e-10)
    mu = (by_T / by_rho - 1) / (found.rho * cp)
    np.testing.assert_allclose(mixture.joule_thomson(*STATES).mu, mu, rtol=1e-9)


def test_heat_capacities_of_an_associating_liquid_match_feos():
    state = feos.State(
        methanol_water_in_feos(), 320 * si.KELVIN, pressure=1e6 * si.PASCAL, composition=np.array([0.3, 0.7])
    )
    found, residual = load(METHANOL_WATER).heat_capacity(320, 1e6, 0.3), feos.Contributions.Residual
    assert found.cp == pytest.approx(40 + state.molar_isobaric_heat_capacity(residual) / si.RGAS * R, 1e-8)
    assert found.cv == pytest.approx(
        40 - R + state.molar_isochoric_heat_capacity(residual) / si.RGAS * R, 1e-8
    )


def test_the_databases_ideal_gas_gives_coolprops_argon():
    from CoolProp.CoolProp import PropsSI

    argon = model("virial")
    assert argon.speed_of_sound(300, 5e5).speed == pytest.approx(
        PropsSI("A", "T", 300, "P", 5e5, "Argon"), 2e-5
    )
    assert argon.heat_capacity(300, 5e5).cp == pytest.approx(reference_state("argon", 300, 5e5)[1], 1e-4)


@pytest.mark.parametrize("name", ["k12", "omega[2]"])
@pytest.mark.parametrize(("method", "field"), [("speed_of_sound", "speed"), ("joule_thomson", "mu")])
def test_slopes_match_finite_differences(method, field, name):
    mixture = load(CALORIC_PR)
    slope = getattr(mixture, method)(*STATES, gradient=[name]).gradient[name]
    assert_slope(mixture, name, lambda m: getattr(getattr(m, method)(*STATES), field), slope)


def test_slopes_of_heat_capacities_match_finite_differences():
    mixture = load(CALORIC_PR)
    slopes = mixture.heat_capacity(*STATES, gradient=["k12"]).gradient["k12"]
    assert_slope(mixture, "k12", lambda m: m.heat_capacity(*STATES).cp, slopes.cp)
    assert_slope(mixture, "k12", lambda m: m.heat_capacity(*STATES).cv, slopes.cv)


@pytest.mark.parametrize("given", [{"cp": 150}, {"rho": 12000}, {"rho": 12000, "cp": 150}], ids=str)
def test_slopes_of_a_joule_thomson_coefficient_hold_what_is_given(given):
    mixture = load(CALORIC_PR)
    slope = mixture.joule_thomson(350, 2e7, 0.5, **given, gradient="k12").gradient["k12"]
    assert_slope(mixture, "k12", lambda m: m.joule_thomson(350, 2e7, 0.5, **given).mu, slope)


def test_an_equation_given_as_a_pressure_has_exact_slopes_too():
    fluid, name = model("dieterici"), "Tc_K[1]"
    slope = fluid.speed_of_sound(200, 1e7, gradient=name).gradient[name]
    assert_slope(fluid, name, lambda m: m.speed_of_sound(200, 1e7).speed, slope)
    slope = fluid.second_virial(200, gradient=name).gradient[name]
    assert_slope(fluid, name, lambda m: m.second_virial(200).B, slope)


@pytest.mark.parametrize("method", ["heat_capacity", "speed_of_sound", "joule_thomson"])
def test_a_mixture_that_splits_has_no_property_of_one_phase(method):
    calculate = getattr(load(CALORIC_PR), method)
    assert calculate(350, 3e6, 0.5).status == "unstable" and np.isnan(calculate(350, 3e6, 0.5).rho)
    assert calculate(350, 3e6, 0.5, phase="liquid").status == "ok"


def test_an_absent_component_need_not_have_an_ideal_heat_capacity_at_that_temperature():
    found = load({"eos": "pr", "components": ["CO2", "toluene"]}).heat_capacity(2000, 1e5, [1, 0.5])
    assert found.status.tolist() == ["ok", "out-of-range"]


def test_an_unknown_fluid_needs_its_molar_mass_for_a_speed_of_sound():
    gas = {"name": "my own gas", "Tc_K": 150.687, "Pc_MPa": 4.863, "cp_ideal_J_mol_K": 2.5 * R}
    with pytest.raises(InputError, match="M_g_mol"):
        load({"eos": "vdw", "components": [gas]}).speed_of_sound(300, 1)
    found = load({"eos": "vdw", "components": [gas | {"M_g_mol": 40}]}).speed_of_sound(300, 1)
    assert found.speed == pytest.approx(np.sqrt(5 / 3 * R * 300 / 0.04), rel=1e-7)


@pytest.mark.parametrize("eos", DENSE)
def test_dense_equations_have_no_property_that_needs_the_gas(eos):
    for call in (lambda m: m.speed_of_sound(200, 1e8), lambda m: m.second_virial(200)):
        with pytest.raises(InputError, match="only for the dense fluid"):
            call(model(eos))


def test_second_virial_coefficients_match_teqp():
    mixture, x1 = load(CALORIC_PR), np.array([0, 0.3, 1])
    expected = [CO2_CYCLOHEXANE.teqp().get_B2vir(350, np.array([x, 1 - x])) for x in x1]
    found = mixture.second_virial(350, x1, gradient="k12")
    np.testing.assert_allclose(found.B, expected, rtol=1e-10)
    assert_slope(mixture, "k12", lambda m: m.second_virial(350, 0.3).B, found.gradient["k12"][1])


def test_a_second_virial_coefficient_has_all_of_a_strong_association():
    mixture, T = load(METHANOL_WATER), np.array([120, 200, 400])
    bare = mixture.with_values({"kappa_hb[1]": 1e-30}).second_virial(T, 1).B
    # In a dilute gas of 2B molecules, association adds -N_A Delta.
    bonds = 6.02214076e23 * 3.23e-10**3 * 0.035176 * np.expm1(2899.5 / T)
    np.testing.assert_allclose(mixture.second_virial(T, 1).B, bare - bonds, rtol=1e-9)


@pytest.mark.parametrize("eos", WITH_GAS[::3])
def test_second_virial_coefficient_is_the_slope_of_z(eos):
    rho = np.array([0.1, 0.2])
    near, far = (model(eos).pressure(300, rho).P / (rho * R * 300) - 1) / rho
    assert float(model(eos).second_virial(300).B) == pytest.approx(2 * near - far, rel=1e-8)
