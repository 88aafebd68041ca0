import json

import numpy as np
import pytest
import thermo
from chemicals import dippr, vapor_pressure, virial
from CoolProp.CoolProp import PropsSI
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import fsolve
from systems import ROOT
from thermo import unifac

from tieline import InputError, load_model
from tieline.models.base import R

ATM = 101325.0
THREE = ["acetone", "ethanol", "water"]
ENERGIES = np.array([[0, 900, 2600], [400, 0, -300], [3100, 4800, 0.0]])
ANTOINE = [10.33675, 1648.22, -42.232]
FLASH_PROBLEMS = json.loads((ROOT / "tests/reference/flash_problems.json").read_text())


def model(components, activity="nrtl", vapour=None, **parameters):
    words = {"eos": "gamma-phi", "activity": activity} | ({"vapour": vapour} if vapour else {})
    return load_model(words | {"components": components, "parameters": parameters})


def pairs(key, matrix, symmetric=False):
    places = [(i, j) for i, j in np.ndindex(matrix.shape) if (i < j if symmetric else i != j)]
    return {f"{key}{i + 1}{j + 1}": matrix[i, j] for i, j in places}


def each(of, key):
    return np.array([of.values[f"{key}[{i + 1}]"] for i in range(of.equation.n)])


def ours_and_thermos(activity):
    state = {"T": 300.0, "xs": [0.3, 0.3, 0.4]}
    if activity == "nrtl":
        ours = model(THREE, **pairs("g", ENERGIES))
        return ours, thermo.NRTL(**state, tau_bs=(ENERGIES / R).tolist(), alpha_cs=[[0.3] * 3] * 3)
    if activity == "wilson":
        ours = model(THREE, "wilson", **pairs("g", ENERGIES))
        ratios = np.log(each(ours, "V_cm3_mol") / each(ours, "V_cm3_mol")[:, None])
        return ours, thermo.Wilson(**state, lambda_as=ratios.tolist(), lambda_bs=(-ENERGIES / R).tolist())
    if activity == "uniquac":
        ours = model(THREE, "uniquac", **pairs("u", ENERGIES / 20))
        sizes = {"rs": each(ours, "r").tolist(), "qs": each(ours, "q").tolist()}
        return ours, thermo.UNIQUAC(**state, **sizes, tau_bs=(-ENERGIES / 20).tolist())
    groups, version = [{1: 1, 18: 1}, {1: 1, 2: 1, 14: 1}, {16: 1}], int(activity == "dortmund")
    return model(THREE, activity), unifac.UNIFAC.from_subgroups(**state, chemgroups=groups, version=version)


@pytest.mark.parametrize("activity", ["nrtl", "wilson", "uniquac", "unifac", "dortmund"])
def test_activity_coefficients_and_excess_enthalpies_are_thermos(activity):
    ours, theirs = ours_and_thermos(activity)
    rng = np.random.default_rng(1)
    T, x = rng.uniform(280, 420, 20), rng.dirichlet([0.5] * 3, 20)
    states = [theirs.to_T_xs(t, z) for t, z in zip(T.tolist(), x.tolist(), strict=True)]
    gamma = np.array([state.gammas() for state in states])
    assert ours.activity_coefficients(T, 5e6, x, metastable=True).gamma == pytest.approx(gamma, rel=1e-10)
    mixed = ours.mixing(T, 5e6, x)
    one = mixed.count == 1  # thermo's liquid never splits
    assert one.sum() >= 19
    assert mixed.h[one] == pytest.approx(np.array([state.HE() for state in states])[one], abs=1e-6)
    curves = [
        (c["wagner_Tc_K"], 1e6 * c["wagner_Pc_MPa"], *c["wagner"]) for c in ours.to_dict()["components"]
    ]
    partial = x * gamma * [[vapor_pressure.Wagner(t, *curve) for curve in curves] for t in T]
    boiling = ours.bubble_pressure(T, x)
    assert boiling.P[one] == pytest.approx(partial.sum(axis=1)[one], rel=1e-10)
    assert boiling.y[one] == pytest.approx((partial / boiling.P[:, None])[one], abs=1e-10)


@pytest.mark.parametrize("vapour", ["ideal", "virial", "dimer"])
def test_a_pure_fluid_boils_at_its_vapour_pressure_under_any_vapour(vapour):
    T = np.array([290.0, 390.0, 480.0])
    acid = model([{"name": "acetic acid", "antoine": ANTOINE}], vapour=vapour)
    assert pytest.approx([vapor_pressure.Antoine(t, *ANTOINE) for t in T], rel=1e-7) == acid.saturation(T).P


@pytest.mark.parametrize(
    ("given", "formula"),
    [
        ({"dippr101": [73.304, -7122.3, -7.1424, 2.8853e-6, 2]}, dippr.EQ101),
        (
            {
                "wagner36": [-8.51838, 0.341626, -5.73683, 8.32581],
                "wagner36_Tc_K": 513.92,
                "wagner36_Pc_MPa": 6,
            },
            lambda T, *terms: vapor_pressure.Wagner_original(T, 513.92, 6e6, *terms),
        ),
    ],
)
def test_given_vapour_pressures_follow_their_formula_and_survive_a_file(given, formula):
    saved = model([{"name": "my solvent"} | given]).to_dict()
    assert (
        pytest.approx(formula(350.0, *next(iter(given.values()))), rel=1e-10)
        == load_model(saved).saturation(350).P
    )
    assert load_model(saved).to_dict() == saved


@pytest.mark.parametrize("form", ["wagner", "wagner36", "dippr101", "antoine"])
def test_every_handbook_gives_the_boiling_point_of_benzene(form):
    benzene = model([{"name": "benzene", "vapour_pressure": form}])
    assert pytest.approx(PropsSI("T", "P", ATM, "Q", 0, "benzene"), abs=0.15) == benzene.saturation(P=ATM).T
    assert f"for {benzene.values['Psat_Tmin_K[1]']:g} to" in benzene.details[0]["source"]


def test_a_virial_vapour_obeys_the_textbook_equation_with_its_poynting_factor():
    ours, T, x1 = model(["hexane", "benzene"], vapour="virial", g12=200, g21=1100), 420.0, 0.3
    at = ours.bubble_pressure(T, x1)
    B11, B22, mixed = ours.second_virial(T, [1, 0, 0.5]).B
    constants = each(ours, "Tc_K")[0], 1e6 * each(ours, "Pc_MPa")[0], each(ours, "omega")[0]
    assert pytest.approx(virial.BVirial_Tsonopoulos(T, *constants), rel=1e-9) == B11
    saturated, delta = ours.bubble_pressure(T, [1, 0]).P, 4 * mixed - 2 * B11 - 2 * B22
    exponent = (np.array([B11, B22]) - 1e-6 * each(ours, "V_cm3_mol")) * (at.P - saturated)
    exponent += at.P * delta * at.y[::-1] ** 2
    gamma = model(["hexane", "benzene"], g12=200, g21=1100).activity_coefficients(T, at.P, x1).gamma
    assert at.y * at.P * np.exp(exponent / (R * T)) == pytest.approx(at.x * gamma * saturated, rel=2e-6)


@pytest.mark.parametrize(
    ("name", "vapour", "measured"),  # at the normal boiling point, from the CRC Handbook
    [
        ("water", "virial", 40650),
        ("acetone", "virial", 29100),
        ("acetic acid", "dimer", 23700),
        ("formic acid", "dimer", 22690),
    ],
)
def test_a_real_vapour_gives_the_enthalpy_of_vaporisation(name, vapour, measured):
    assert model([name], vapour=vapour).saturation(P=ATM).h_vap == pytest.approx(measured, rel=0.03)


def test_two_acids_share_their_dimers_as_mass_action_says():
    ours, T, P, y = (
        model(["formic acid", "propanoic acid", "water"], vapour="dimer"),
        380.0,
        2e4,
        [0.3, 0.5, 0.2],
    )
    K = np.array(
        [10 ** (ours.values[f"dimer_A[{i}]"] + ours.values[f"dimer_B[{i}]"] / T) for i in (1, 2)] + [0]
    )

    def balances(monomers):
        S = np.sqrt(K) @ monomers
        apparent = monomers * (1 + 2 * np.sqrt(K) * S)
        return [*(apparent / apparent.sum() - y)[:2], (monomers.sum() + S**2) / P - 1]

    monomers = fsolve(balances, P * np.array(y) / 2, xtol=1e-13)
    assert np.exp(ours.density(T, P, y).ln_phi) * y * P == pytest.approx(monomers, rel=1e-9)


@pytest.mark.parametrize("vapour", ["ideal", "virial"])
def test_henrys_constant_is_the_given_one_whatever_the_energies(vapour):
    ours = model([{"name": "methane", "henry": [27.0, -1500.0]}, "water"], vapour=vapour, g12=900, g21=2000)
    assert pytest.approx(np.exp(22), rel=1e-8) == ours.henry(300).H
    assert ours.flash(300, ATM, 0.5).x1 == pytest.approx((ATM - 3537) / np.exp(22), rel=0.005)


def test_a_gas_above_its_critical_point_is_out_of_range_with_advice(caplog):
    ours = model(["methane", "water"])
    found = ours.bubble_pressure(300, 1e-4), ours.flash(300, ATM, 0.99), ours.henry(300)
    assert {str(one.status) for one in found} == {"out-of-range"}
    assert caplog.text.count("Henry's law") == 1
    assert ours.bubble_pressure(300, 0).status == "ok"


def test_an_extrapolated_vapour_pressure_is_said(caplog):
    ours = model(["ethanol", "water"])
    ours.bubble_pressure([280, 260], [0.5, 1.0])
    assert not caplog.text
    ours.bubble_pressure(260, 0.5)
    assert "of water is extrapolated: it holds from 273.15" in caplog.text


def test_the_liquid_has_no_density_and_the_model_no_critical_point():
    ours = model(["1-butanol", "water"], g12=-300, g21=11500)
    boiling, split = ours.bubble_pressure(350, 0.8), ours.liquid_liquid(300, ATM)
    hidden = boiling.rho_liq, split.rho_alpha, ours.flash(300, ATM, 0.2).rho_y, ours.mixing(300, ATM, 0.8).v
    assert np.isnan(hidden).all()
    assert boiling.rho_vap == pytest.approx(boiling.P / (R * 350), rel=1e-7)
    assert ours.density([300, 400], ATM, 0.8).status.tolist() == ["out-of-range", "ok"]
    for refused in (ours.diagram, lambda: ours.critical_point(0.5), lambda: ours.speed_of_sound(300, ATM, 1)):
        with pytest.raises(InputError, match="an activity model gives no"):
            refused()


@pytest.mark.parametrize(
    "problem", [p for p in FLASH_PROBLEMS if p["model"] in ("nrtl", "uniquac")], ids=lambda p: p["name"]
)
def test_the_published_hard_flashes_of_liquids_are_solved(problem):
    T, tau, names = (
        300.0,
        np.array(problem["tau"], float),
        [f"liquid {name}" for name in problem["components"]],
    )
    if problem["model"] == "nrtl":
        # The rounded G of each direction imply slightly different alphas, which limits the agreement.
        alpha = -np.log(problem["G"]) / (tau + np.eye(len(tau)))
        ours = model(
            names, **pairs("g", tau * R * T), **pairs("alpha", (alpha + alpha.T) / 2, symmetric=True)
        )
    else:
        sized = [
            {"name": n, "r": r, "q": q} for n, r, q in zip(names, problem["r"], problem["q"], strict=True)
        ]
        ours = model(sized, "uniquac", **pairs("u", -T * np.log(tau)))
    for case in problem["cases"]:
        found = ours.flash(T, ATM, case["z"] if len(names) > 2 else case["z"][0])
        expected = np.array(sorted(case["phases"]))
        assert np.array(sorted(found.compositions[: found.count].tolist())) == pytest.approx(
            expected, abs=2e-5
        )
    if len(names) == 2:
        split = ours.liquid_liquid(T, ATM)
        assert [split.x1_alpha, split.x1_beta] == pytest.approx(expected[:, 0], abs=2e-5)


@pytest.mark.parametrize(("method", "value"), [("isobar", ATM), ("isotherm", 330.0)])
def test_the_branches_of_a_heteroazeotrope_meet_on_its_three_phase_line(method, value):
    ours = model(["1-butanol", "water"], g12=-300, g21=11500)
    poor, rich, line, liquids = getattr(ours, method)(value)
    assert [poor.x1[0], poor.x1[-1], poor.y1[-1], rich.x1[0], rich.x1[-1]] == pytest.approx(
        [0, *line.x1, 1], abs=1e-5
    )
    end = -1 if method == "isobar" else 0
    assert [liquids.x1[end], liquids.y1[end]] == pytest.approx(line.x1[[0, 2]], abs=1e-5)
    assert pytest.approx(line.T[0] * line.P[0], rel=1e-6) == poor.T[-1] * poor.P[-1]


@settings(max_examples=25)
@given(st.floats(-3000, 9000), st.floats(-3000, 9000), st.floats(0.01, 0.99), st.floats(3, 5.7))
def test_a_vapour_condenses_to_the_liquid_that_boils_to_it(g12, g21, y1, log_P):
    ours = _ETHANOL_WATER.with_values({"g12": g12, "g21": g21})
    dew = ours.dew_temperature(10**log_P, y1)
    assert dew.status == "ok"
    bubble = ours.bubble_pressure(dew.T, dew.x1)
    assert [bubble.P, bubble.y1] == pytest.approx([10**log_P, y1], rel=1e-7)
    assert ours.flash(dew.T + 0.01, dew.P, y1).phases == "vapour"
    assert ours.flash(dew.T - 0.01, dew.P, y1).phases != "vapour"


_ETHANOL_WATER = model(["ethanol", "water"], vapour="virial")


@pytest.mark.parametrize(
    ("components", "words", "message"),
    [
        (["ethanl", "water"], {"vapour": "ideal"}, 'no vapour pressure is known for "ethanl"'),
        ([{"name": "a", "antoine": [9, 1400]}], {}, r"antoine should be a list \[A, B, C\]"),
        ([{"name": "water", "antoine_A": 9.0}], {}, "antoine_B is neither given"),
        ([{"name": "a", "antoine": ANTOINE, "henry": [20]}, "water"], {}, "both antoine and henry"),
        (["ethanol", "water"], {"vapour": "dimer"}, "no component is a carboxylic acid"),
        (["a", "b"], {"activity": "uniquac"}, "q of a is neither given"),
    ],
)
def test_a_model_that_lacks_something_is_refused(components, words, message):
    with pytest.raises(InputError, match=message):
        model(components, **words)


def test_a_compound_that_no_handbook_has_gets_estimates_that_say_so():
    ours = model(["R1234yf", "water"], "uniquac")
    assert (
        pytest.approx(PropsSI("P", "T", 280, "Q", 0, "R1234yf"), rel=0.01) == ours.bubble_pressure(280, 1).P
    )
    assert "Ambrose and Walton's estimate" in ours.details[0]["source"]
    assert "r, q are estimates" in ours.details[0]["source"]


def test_a_dew_point_above_a_critical_temperature_is_out_of_range():
    ours = model(["water", "acetone", "hexadecane"], "unifac")
    assert ours.dew_temperature([1e3, 4e5], [0.5, 0.2, 0.3]).status.tolist() == ["ok", "out-of-range"]
