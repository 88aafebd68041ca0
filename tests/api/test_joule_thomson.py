import numpy as np
import pytest
from pure_models import DENSE, TABLE_1_K, WITH_GAS, model

from tieline import InputError, load_model
from tieline.data.reference import reference_state
from tieline.equilibrium.phase.properties import describe
from tieline.models.base import R
from tieline.substances.reference_fluid import ReferenceFluid

ATM = 101325
TABLE_2_K = np.array([383.15, 353.15, 313.15, 273.15, 233.15, 193.15, 153.15])
# Parsafar, Noparast and Keshavarzi, Table 2: argon at 40 atm, in K/atm.
PRINTED = {
    "vdw": [0.2395, 0.273, 0.327, 0.398, 0.493, 0.626, 0.764],
    "dieterici": [0.3477, 0.390, 0.459, 0.544, 0.653, 0.780, 0.711],
    "berthelot": [0.0684, 0.106, 0.173, 0.269, 0.420, 0.664, 1.166],
}
# The same states by a separate implementation, and last, 153.15 K at the equation's own density.
RECOMPUTED = {
    "elir": [0.1995, 0.2373, 0.3005, 0.3853, 0.5039, 0.6776, 0.8482, 0.8325],
    "virial": [0.1998, 0.2378, 0.3016, 0.3874, 0.5088, 0.6927, 0.9941, 0.9988],
    "ihm-song-mason": [0.1984, 0.2367, 0.3016, 0.3902, 0.5187, 0.7228, 1.1597, 1.2577],
    "song-mason": [0.1976, 0.2361, 0.3014, 0.3909, 0.5213, 0.7312, 1.2252, 1.3806],
    "deiters": [0.2142, 0.2533, 0.3194, 0.4094, 0.5383, 0.7327, 0.9658, 1.0012],
    "vdw": [0.2391, 0.2725, 0.3270, 0.3980, 0.4937, 0.6265, 0.7649, 0.7253],
    "dieterici": [0.3475, 0.3901, 0.4587, 0.5451, 0.6544, 0.7809, 0.7140, 0.7765],
    "berthelot": [0.0684, 0.1060, 0.1730, 0.2699, 0.4181, 0.6649, 1.1721, 1.0883],
    "als": [0.2161, 0.2582, 0.3281, 0.4203, 0.5465, 0.7256, 0.9167, 0.9356],
    "tcc": [0.2711, 0.3120, 0.3794, 0.4676, 0.5869, 0.7520, 0.8842, 0.9415],
    "yu-lu": [0.2283, 0.2734, 0.3474, 0.4435, 0.5726, 0.7507, 0.9174, 0.9541],
    "kubic-martin": [0.1963, 0.2342, 0.2984, 0.3861, 0.5120, 0.7026, 0.9511, 0.9515],
}
# Toluene at 1 atm by that implementation: -mu in 1e-4 K/bar.
TOLUENE = {
    "lir": [583, 573, 562, 550, 537, 523, 508, 492, 459, 424, 388, 350, 309],
    "dseos": [562, 555, 546, 536, 525, 513, 501, 488, 459, 429, 397, 362, 323],
}
ASSOCIATING = {
    "soft-saft": {"m": 1.491, "sigma_A": 3.375, "eps_K": 220.4, "eps_hb_K": 3213, "kappa_hb_A3": 4847},
    "pc-saft": {"m": 1.5255, "sigma_A": 3.23, "eps_K": 188.9, "eps_hb_K": 2899.5, "kappa_hb": 0.035176},
}


def at_reference_state(fluid, T, P):
    rho, cp = reference_state(fluid.components[0], T, P)
    return fluid.joule_thomson(T, P, rho=rho, cp=cp)


@pytest.mark.parametrize("eos", PRINTED)
def test_classical_rows_match_the_print(eos):
    mu = at_reference_state(model(eos), TABLE_2_K, 40 * ATM).mu
    np.testing.assert_allclose(mu * ATM, PRINTED[eos], rtol=0.006)


@pytest.mark.parametrize("eos", RECOMPUTED)
def test_argon_matches_a_separate_implementation(eos):
    found = at_reference_state(model(eos), TABLE_2_K, 40 * ATM)
    own = model(eos).joule_thomson(TABLE_2_K[-1], 40 * ATM, cp=found.cp[-1])
    np.testing.assert_allclose(np.append(found.mu, own.mu) * ATM, RECOMPUTED[eos], rtol=0.005)


@pytest.mark.parametrize("eos", TOLUENE)
def test_toluene_matches_a_separate_implementation(eos):
    mu = at_reference_state(model(eos, "toluene"), TABLE_1_K, ATM).mu
    np.testing.assert_allclose(-1e9 * mu, TOLUENE[eos], rtol=0.005)


@pytest.mark.parametrize("eos", [*WITH_GAS, "pr", *ASSOCIATING])
def test_cp_and_mu_are_slopes_of_the_enthalpy(eos):
    if eos in ASSOCIATING:
        methanol = {"name": "methanol", "sites": "2B", "cp_ideal_J_mol_K": 2.5 * R, **ASSOCIATING[eos]}
        fluid, T = load_model({"eos": eos, "components": [methanol]}), 450.0
    else:
        fluid, T = model(eos), 200.0
    P = np.array([1e6, 6e6])

    def enthalpy(T, P):
        return 2.5 * R * T + describe(fluid.bound, "enthalpy", np.full(2, T), fluid.density(T, P).rho[None])

    cp = (enthalpy(T + 0.01, P) - enthalpy(T - 0.01, P)) / 0.02
    by_P = (enthalpy(T, P + 100) - enthalpy(T, P - 100)) / 200
    found = fluid.joule_thomson(T, P)
    np.testing.assert_allclose([found.cp, found.mu], [cp, -by_P / cp], rtol=1e-5)


@pytest.mark.parametrize(("name", "T"), [("argon", 300), ("CO2", 350)])
def test_thin_gas_with_its_own_cp_matches_coolprop(name, T):
    expected, found = ReferenceFluid(name).state(T, 2e5), model("virial", name).joule_thomson(T, 2e5)
    assert (found.cp, 1e6 * found.mu) == pytest.approx(
        (expected["cp_J_mol_K"], expected["mu_JT_K_MPa"]), 0.01
    )


def test_residual_cp_of_a_polar_gas_matches_coolprop():
    ideal, expected = (ReferenceFluid("R152a").state(400, P) for P in (1e-3, 2e5))
    fluid = load_model(
        {"eos": "virial", "components": [{"name": "R152a", "cp_ideal_J_mol_K": ideal["cp_J_mol_K"]}]}
    )
    found = fluid.joule_thomson(400, 2e5)
    assert (found.cp, 1e6 * found.mu) == pytest.approx(
        (expected["cp_J_mol_K"], expected["mu_JT_K_MPa"]), 1e-3
    )


def test_negative_cv_is_unstable():
    assert model("dieterici").joule_thomson(200, 2e7).status == "unstable"


def test_zero_pressure_limit_of_van_der_waals():
    b, T = R * 150.687 / (8 * 4.863e6), 300
    expected = b * (27 / 4 * 150.687 / T - 1) / (2.5 * R)
    assert float(model("vdw").joule_thomson(T, 1e-6).mu) == pytest.approx(expected, 1e-6)


def test_states_without_a_coefficient_have_a_status():
    found = model("vdw").joule_thomson(120, 1e6, rho=[500, 1e4, 1e5, np.nan, 500], cp=[30] * 4 + [np.nan])
    assert found.status.tolist() == ["ok", "unstable", "out-of-range", "out-of-range", "out-of-range"]
    assert np.isnan(found.mu).tolist() == [False, True, True, True, True]
    assert at_reference_state(model("virial", "toluene"), 530, 2e6).status == "out-of-range"
    assert at_reference_state(model("lir"), 300, 1e6).status == "out-of-range"
    beyond_the_ideal_cp = model("vdw", "toluene").joule_thomson(2000, 1e5)
    assert beyond_the_ideal_cp.status == "out-of-range" and np.isnan(beyond_the_ideal_cp.mu)


@pytest.mark.parametrize("eos", DENSE)
def test_dense_equations_ask_for_cp(eos):
    with pytest.raises(InputError, match="Give cp"):
        model(eos).joule_thomson(200, 1e8)


def test_an_unknown_fluid_takes_its_ideal_cp_from_the_model_file():
    component = {"name": "my own gas", "Tc_K": 150.687, "Pc_MPa": 4.863}
    with pytest.raises(InputError, match="cp_ideal_J_mol_K"):
        load_model({"eos": "vdw", "components": [component]}).joule_thomson(300, 1e5)
    fluid = load_model({"eos": "vdw", "components": [component | {"cp_ideal_J_mol_K": [20, 0.1]}]})
    assert float(load_model(fluid.to_dict()).joule_thomson(300, 1e-3).cp) == pytest.approx(50)


def test_inversion_curve_of_van_der_waals():
    curve = model("vdw").inversion_curve()
    Tr, Pr = curve.T / 150.687, curve.P / 4.863e6
    assert (curve.status == "ok").all()
    np.testing.assert_allclose(Pr, 24 * np.sqrt(3 * Tr) - 12 * Tr - 27, atol=1e-9)
    assert Tr[-1] == pytest.approx(6.75, 1e-5)
    assert curve.P[0] == pytest.approx(model("vdw").saturation(curve.T[0]).P, 1e-5)
    assert model("vdw").inversion_curve([100, 300, 1100]).status.tolist() == [
        "no-solution",
        "ok",
        "no-solution",
    ]


@pytest.mark.parametrize("eos", [*WITH_GAS, *DENSE])
def test_mu_changes_sign_across_the_inversion_curve(eos):
    curve = model(eos).inversion_curve(points=8)
    T, P = curve.T[1:-1], curve.P[1:-1]
    below, above = (model(eos).joule_thomson(T, factor * P, cp=30).mu for factor in (0.999, 1.001))
    assert len(T) == 6 and (below > 0).all() and (above < 0).all()


def test_inversion_curve_ends_where_coolprops_does():
    reference, T = ReferenceFluid("argon"), model("virial").inversion_curve().T[-1]
    assert reference.state(T - 0.1, 100)["mu_JT_K_MPa"] > 0 > reference.state(T + 0.1, 100)["mu_JT_K_MPa"]


def test_inversion_curve_of_a_fitted_equation_follows_coolprops():
    reference, curve = ReferenceFluid("argon"), model("dseos").inversion_curve([160, 175, 190])
    for T, P in zip(curve.T, curve.P, strict=True):
        assert reference.state(T, 0.95 * P)["mu_JT_K_MPa"] > 0 > reference.state(T, 1.05 * P)["mu_JT_K_MPa"]
