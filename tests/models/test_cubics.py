from dataclasses import replace

import numpy as np
import pytest
import teqp
import yaeos
from hypothesis import given
from hypothesis import strategies as st
from oracles import CO2_CYCLOHEXANE, R
from systems import CO2, CYCLOHEXANE, DMF, NRTL, PR, R134A, load
from thermopack.cubic import cubic

import tieline
from tieline.report.export import teqp_json

STATES = [(300.0, 12000.0, 0.4), (450.0, 3000.0, 0.7), (350.0, 50.0, 0.99), (600.0, 9000.0, 0.01)]
CONSTANTS = [np.array([c[key] for c in (CO2, CYCLOHEXANE)]) for key in ("Tc_K", "Pc_MPa", "omega")]
BAR = [CONSTANTS[0], 10 * CONSTANTS[1], CONSTANTS[2]]
# yaeos's SRK has 0.175 where Soave's slope has 0.176, so it gets acentric factors that make up for that.
SRK_BAR = [*BAR[:2], np.array([min(np.roots([0.175, -1.574, 1.574 * w - 0.176 * w**2])) for w in BAR[2]])]


def assert_same_fugacities(model, oracle, states=STATES):
    for T, rho, x1 in states:
        ours, partial = model.pressure(T, rho, x1), rho * np.array([x1, 1 - x1])
        assert pytest.approx(rho * R * T + oracle.get_pr(T, partial), rel=1e-10) == ours.P
        np.testing.assert_allclose(
            np.exp(ours.ln_phi), oracle.get_fugacity_coefficients(T, partial), rtol=1e-10
        )


@pytest.mark.parametrize("eos", ["pr", "srk"])
def test_fugacities_match_teqp(eos):
    assert_same_fugacities(CO2_CYCLOHEXANE.model(eos), CO2_CYCLOHEXANE.teqp(eos.upper()))


@pytest.mark.parametrize(
    ("alpha", "kind", "keys", "values"),
    [
        ("mathias-copeman", "Mathias-Copeman", ("c1", "c2", "c3"), [[0.7, -0.3, 1.9], [0.68, -0.1, 0.7]]),
        ("twu", "Twu", "LMN", [[0.178, 0.859, 2.41], [0.313, 0.84, 1.57]]),
    ],
)
def test_alpha_functions_match_teqp(alpha, kind, keys, values):
    components = [c | dict(zip(keys, v, strict=True)) for c, v in zip(PR["components"], values, strict=True)]
    constants = {"Tcrit / K": [304.21, 553.8], "pcrit / Pa": [7.383e6, 4.08e6], "acentric": [0, 0]}
    options = {
        "type": "PR",
        "alpha": [{"type": kind, "c": v} for v in values],
        "kmat": [[0, 0.125], [0.125, 0]],
    }
    oracle = teqp.make_model({"kind": "cubic", "model": constants | options})
    model = load(PR | {"alpha": alpha, "components": components})
    assert_same_fugacities(model, oracle, STATES if alpha == "twu" else [(300, 12000, 0.4), (250, 50, 0.99)])


def test_mathias_copeman_keeps_only_c1_above_Tc():
    """teqp keeps all three terms there, so it is the oracle only with c2 and c3 at zero."""
    slope = 0.37464 + 1.54226 * 0.22362 - 0.26992 * 0.22362**2
    components = [CO2 | {"c1": slope, "c2": -0.3, "c3": 1.9}, CYCLOHEXANE]
    model = load(PR | {"alpha": "mathias-copeman", "components": components})
    assert_same_fugacities(model, CO2_CYCLOHEXANE.teqp(), STATES[1:])


def assert_matches_yaeos(model, oracle, states=STATES):
    if model.options["eos"] != "pr":  # yaeos has the rounded constants of SRK
        form = replace(model.equation.form, omega_a=0.42748, omega_b=0.08664)
        model = replace(model, equation=replace(model.equation, form=form))
    for T, rho, x1 in states:
        theirs = oracle.lnphi_vt([x1, 1 - x1], 1000 / rho, T)
        np.testing.assert_allclose(model.pressure(T, rho, x1).ln_phi, theirs, atol=2e-5)


def pair(one, other=None):
    return np.array([[0, one], [one if other is None else other, 0]], float)


def test_l12_matches_yaeos():
    oracle = yaeos.PengRobinson76(*BAR, yaeos.QMR(pair(0.125), pair(-0.03)))
    assert_matches_yaeos(load(PR, l12=-0.03), oracle)


def test_mhv1_with_nrtl_matches_yaeos():
    rule = yaeos.MHV(yaeos.NRTL(pair(0), pair(4000 / R, -900 / R), pair(0.3)), -0.53)
    model = load({"eos": "pr", "mixing": "mhv1", "components": PR["components"]}, g12=4000, g21=-900)
    assert_matches_yaeos(model, yaeos.PengRobinson76(*BAR, rule))


@pytest.mark.parametrize("activity", ["uniquac", "uniquac-residual"])
def test_huron_vidal_with_uniquac_matches_yaeos(activity):
    q, r = [1.292, 3.24], [1.2986, 4.0464]
    sizes = [{"q": q[i]} | ({"r": r[i]} if activity == "uniquac" else {}) for i in range(2)]
    components = [c | size for c, size in zip(PR["components"], sizes, strict=True)]
    content = {"eos": "srk", "mixing": "huron-vidal", "activity": activity, "components": components}
    model = load(content, u12=119.4, u21=45.6, u12_invT=3000)
    full = yaeos.UNIQUAC(q, r, bij=-pair(119.4, 45.6), eij=-pair(0))
    if activity == "uniquac":
        assert_matches_yaeos(
            model.with_values({"u12_invT": 0}), yaeos.SoaveRedlichKwong(*SRK_BAR, yaeos.HV(full))
        )
    else:
        athermal = yaeos.UNIQUAC(q, r)
        warm = yaeos.UNIQUAC(q, r, bij=-pair(119.4 + 3000 / 300, 45.6))
        expected = (
            (warm.excess_gibbs([0.4, 0.6], 300) - athermal.excess_gibbs([0.4, 0.6], 300)) * 100 / (R * 300)
        )
        assert excess_gibbs(model, 300, 0.4) == pytest.approx(expected, rel=1e-6)


def excess_gibbs(model, T, x1):
    from tieline.models.base import Symbols

    return float(model.equation.mixing.activity(T, [x1, 1 - x1], Symbols(2, model.values)))


def test_wilson_matches_thermo():
    from thermo.wilson import Wilson_gammas

    components = [CO2 | {"V_cm3_mol": 40}, CYCLOHEXANE | {"V_cm3_mol": 109}]
    model = load(
        {"eos": "pr", "mixing": "mhv1", "activity": "wilson", "components": components}, g12=3000, g21=500
    )
    Lambda = [[1, 109 / 40 * np.exp(-3000 / (R * 300))], [40 / 109 * np.exp(-500 / (R * 300)), 1]]
    assert excess_gibbs(model, 300, 0.4) == pytest.approx(
        np.log(Wilson_gammas([0.4, 0.6], Lambda)) @ [0.4, 0.6], rel=1e-12
    )


def test_psrk_matches_yaeos():
    components = [CO2 | {"groups": {"CO2": 1}}, CYCLOHEXANE | {"groups": {"CH2": 6}}]
    model = tieline.load_model({"eos": "psrk", "components": components})
    assert_matches_yaeos(model, yaeos.PSRK(*SRK_BAR, [{117: 1}, {2: 6}]))


def test_unifac_finds_groups_and_never_assumes_a_missing_pair():
    model = tieline.load_model({"eos": "psrk", "components": ["ethanol", "water"]})
    assert model.to_dict()["components"][0]["groups"] == {"CH3": 1, "CH2": 1, "OH": 1}
    unknown = [R134A | {"groups": {"SF6": 1}}, DMF | {"groups": {"DMF": 1}}]
    with pytest.raises(tieline.InputError, match=r"a_39_\d+ .* is not given"):
        tieline.load_model({"eos": "psrk", "components": unknown})


def co2_and_water_of(oracle):
    return [
        {
            "name": name,
            "Tc_K": oracle.critical_temperature(i),
            "Pc_MPa": oracle.critical_pressure(i) / 1e6,
            "omega": oracle.acentric_factor(i),
        }
        for i, name in ((1, "CO2"), (2, "water"))
    ]


def test_wong_sandler_matches_thermopack():
    oracle = cubic("CO2,H2O", "PR", mixing="WongSandler")
    oracle.set_ws_param(1, 2, 0.3, 0.3, 0.32, 0.32, 2.2, 1.2)
    components = co2_and_water_of(oracle)
    content = {"eos": "pr", "mixing": "wong-sandler", "components": components}
    model = load(content, k12=0.32, g12_T=2.2 * R, g21_T=1.2 * R)  # thermopack takes constant taus
    for T, rho, x1 in [(400.0, 45000.0, 0.01), (500.0, 3000.0, 0.7), (350.0, 50.0, 0.5)]:
        assert (
            pytest.approx(oracle.pressure_tv(T, 1 / rho, [x1, 1 - x1])[0], rel=1e-6)
            == model.pressure(T, rho, x1).P
        )


def test_volume_translation_moves_volumes_and_leaves_equilibria_alone():
    components = [CO2 | {"shift_cm3_mol": -1.1}, CYCLOHEXANE | {"shift_cm3_mol": -4.4}]
    plain, moved = (
        load(content).bubble_pressure(350, 0.3) for content in (PR, PR | {"components": components})
    )
    np.testing.assert_allclose([moved.P, moved.y1], [plain.P, plain.y1], rtol=1e-10)
    assert 1e6 * (1 / moved.rho_liq - 1 / plain.rho_liq) == pytest.approx(0.3 * 1.1 + 0.7 * 4.4, rel=1e-8)


def test_volume_translation_matches_thermopack():
    oracle = cubic("CO2", "PR", volume_shift=True)
    shift = 1e6 * oracle.get_ci(1)[0]
    constants = dict(
        zip(
            ("Tc_K", "Pc_MPa", "omega"),
            (oracle.critical_temperature(1), oracle.critical_pressure(1) / 1e6, oracle.acentric_factor(1)),
            strict=True,
        )
    )
    model = tieline.load_model(
        {"eos": "pr", "components": [{"name": "CO2", **constants, "shift_cm3_mol": shift}]}
    )
    assert shift != 0
    assert 1 / model.density(280, 8e6).rho == pytest.approx(
        oracle.specific_volume(280, 8e6, [1], oracle.LIQPH)[0], rel=1e-7
    )


def test_mhv1_gives_the_check_points_of_r134a_and_dmf():
    result = load(NRTL, g12=2250, g21=-2650).bubble_pressure(
        [303.30, 323.34, 353.24], [0.2050, 0.3846, 0.6091]
    )
    np.testing.assert_allclose(result.P / 1e6, [0.1455856, 0.4839054, 1.5330254], rtol=1e-6)
    np.testing.assert_allclose(result.y1, [0.9945855, 0.9954607, 0.9940265], rtol=1e-6)


def test_a_binary_parameter_may_depend_on_temperature():
    varying, constant = load(PR, k12=0.05, k12_T=1e-4, k12_invT=14), load(PR, k12=0.05 + 0.035 + 0.04)
    assert (
        pytest.approx(float(constant.bubble_pressure(350, 0.3).P), rel=1e-12)
        == varying.bubble_pressure(350, 0.3).P
    )


@pytest.mark.parametrize("eos", ["pr", "srk", "vdw"])
def test_soave_slopes_return_the_acentric_factor(eos):
    model = tieline.load_model({"eos": eos, "alpha": "soave", "components": [CYCLOHEXANE]})
    assert -1 - np.log10(model.saturation(0.7 * 553.8).P / 4.08e6) == pytest.approx(0.20805, abs=0.003)


@pytest.mark.parametrize(
    "alpha_c", [7.0517, 4.9438, 4.9, 4.0], ids=["negative c", "zero c", "small c", "positive c"]
)
def test_geos_is_its_published_pressure_for_any_sign_of_c(alpha_c):
    model = tieline.load_model(
        {"eos": "geos", "components": [CO2 | {"Zc": 0.374, "m": 0.3146, "alpha_c": alpha_c}]}
    )
    B, unit = 1.3146 / (alpha_c + 0.3146), R * 304.21 / 7.383e6
    a, b, c, d = (
        (1 - B) ** 3 * R * 304.21 * unit,
        (0.374 - B) * unit,
        (1 - B) ** 2 * (B - 0.25) * unit**2,
        (0.374 - (1 - B) / 2) * unit,
    )
    v = 1 / np.array([1.0, 2000.0, 9000.0, 14000.0])
    expected = R * 400 / (v - b) - a * (400 / 304.21) ** -0.3146 / ((v - d) ** 2 + c)
    np.testing.assert_allclose(model.pressure(400, 1 / v).P, expected, rtol=1e-11)
    critical = model.critical_point()
    np.testing.assert_allclose(
        [critical.T, critical.P, critical.rho], [304.21, 7.383e6, 1 / (0.374 * unit)], rtol=1e-7
    )


@given(st.floats(250, 600), st.floats(1e5, 3e7), st.floats(0.02, 0.98))
def test_fugacities_obey_gibbs_duhem(T, P, x1):
    ln_phi = load(NRTL, g12=2250, g21=-2650).density(T, P, [x1 - 1e-6, x1 + 1e-6], phase="liquid").ln_phi
    if np.isfinite(ln_phi).all():
        slopes = (ln_phi[1] - ln_phi[0]) / 2e-6
        assert abs(slopes @ [x1, 1 - x1]) < 1e-6 * (1 + abs(slopes).max())


@pytest.mark.parametrize(
    ("names", "groups"),
    [
        (["CO2", "ethanol"], [{117: 1}, {1: 1, 2: 1, 14: 1}]),
        (["methane", "water"], [{118: 1}, {16: 1}]),
        (["hydrogen", "benzene"], [{113: 1}, {9: 6}]),
    ],
)
def test_psrk_by_name_matches_yaeos(names, groups):
    model = tieline.load_model({"eos": "psrk", "components": names})
    keys = ("Tc_K", "Pc_MPa", "c1", "c2", "c3")
    Tc, Pc, c1, c2, c3 = (np.array([model.values[f"{key}[{i}]"] for i in (1, 2)]) for key in keys)
    assert c2[1] != 0
    oracle = yaeos.PSRK(Tc, 10 * Pc, np.zeros(2), groups, c1=c1, c2=c2, c3=c3)
    assert_matches_yaeos(model, oracle, [*STATES[1:3], (700.0, 5000.0, 0.5)])


def test_pr78_matches_teqp_for_a_heavy_fluid_and_is_exported():
    binary = replace(CO2_CYCLOHEXANE, omega=(0.22362, 0.75))
    model = tieline.load_model(binary.model().to_dict() | {"alpha": "pr78"})
    assert_same_fugacities(model, binary.teqp())
    assert_same_fugacities(model, teqp.make_model(teqp_json(model)))


def test_a_published_huron_vidal_set_gives_thermopacks_solubility_of_co2_in_water():
    oracle = cubic("CO2,H2O", "SRK", mixing="HV")
    components = co2_and_water_of(oracle)
    words = {"eos": "srk", "activity": "nrtl-hv", "components": components}
    found = load(words, g12=40811.3, g21=-26939.8, alpha12=0.03).bubble_pressure(323.15, [0.005, 0.01, 0.015])
    np.testing.assert_allclose(found.P, [1.67685e6, 3.64402e6, 6.18197e6], rtol=2e-4)
