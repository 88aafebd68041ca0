import numpy as np
import pandas as pd
import pytest

import tieline
from tieline.api.shorthand import model_words

ATM = 101325.0
NRTL = {"eos": "gamma-phi", "activity": "nrtl", "components": ["ethanol", "water"]}
ENERGIES = {"g12": -500.0, "g21": 5500.0}


def isobar(**values):
    x1 = np.linspace(0, 1, 11)
    at = tieline.load_model(NRTL).with_values(ENERGIES | values).bubble_temperature(ATM, x1)
    return pd.DataFrame({"T_K": at.T, "P_MPa": ATM / 1e6, "x1": x1, "y1": at.y1})


def fitted(result):
    return {name: estimate.value for name, estimate in result.parameters.items()}


def test_an_activity_model_alone_is_gamma_phi_and_after_a_cubic_is_its_mixing_rule():
    assert model_words("wilson+virial") == {"eos": "gamma-phi", "activity": "wilson", "vapour": "virial"}
    assert model_words("pr+nrtl") == {"eos": "pr", "activity": "nrtl", "mixing": "mhv1"}


def test_vapour_pressures_are_scaled_to_the_pure_ends():
    factors = {"Psat_scale[1]": 1.02, "Psat_scale[2]": 0.99}
    result = tieline.fit(NRTL, isobar(**factors), scale_to_ends=True)
    assert fitted(result) == pytest.approx(ENERGIES, rel=1e-6)
    assert {name: result.model.values[name] for name in factors} == pytest.approx(factors)
    assert "ethanol is scaled by 1.02000" in " ".join(result.notes)
    with pytest.raises(tieline.InputError, match="the table has none"):
        tieline.fit(NRTL, isobar()[1:-1], scale_to_ends=True)


def test_antoines_constants_of_an_unknown_compound_are_fitted_from_nothing():
    T, (A, B, C) = np.linspace(300, 380, 9), (10.3, 1650.0, -42.0)
    table = {"T_K": T, "P_MPa": 10 ** (A - B / (T + C) - 6)}
    result = tieline.fit(
        {"eos": "gamma-phi", "components": [{"name": "x", "vapour_pressure": "antoine"}]}, table
    )
    assert list(fitted(result).values()) == pytest.approx([A, B, C], rel=1e-5)
    assert [result.model.values[f"Psat_{end}_K[1]"] for end in ("Tmin", "Tmax")] == [299, 381]


def test_henrys_constant_is_fitted_to_solubilities():
    x1 = np.array([1e-4, 2e-4, 4e-4])
    table = {"T_K": [300.0] * 3, "x1": x1, "P_MPa": 4000 * x1 + 0.003537}
    gas = {"name": "methane", "vapour_pressure": "henry"}
    assert (
        pytest.approx(4e9, rel=1e-4)
        == tieline.fit(NRTL | {"components": [gas, "water"]}, table).model.henry(300).H
    )
    with pytest.raises(tieline.InputError, match="Henry's law"):
        tieline.fit(NRTL | {"components": ["methane", "water"]}, table)


def test_any_name_will_do_for_liquids_alone_but_not_for_boiling_points():
    unnamed, T = NRTL | {"components": ["oil", "my solvent"]}, np.array([280.0, 300.0, 320.0])
    split = tieline.load_model(unnamed).with_values({"g12": 3000, "g21": 6000}).liquid_liquid(T, ATM)
    table = {"T_K": T, "P_MPa": [0.1] * 3, "x1_alpha": split.x1_alpha, "x1_beta": split.x1_beta}
    assert fitted(tieline.fit(unnamed, table)) == pytest.approx({"g12": 3000, "g21": 6000}, rel=1e-6)
    with pytest.raises(tieline.InputError, match='no vapour pressure is known for "oil"'):
        tieline.fit(unnamed, isobar())


def test_volumes_of_mixing_are_left_out_and_densities_refused():
    x1 = np.linspace(0.1, 0.9, 5)
    h = tieline.load_model(NRTL).with_values(ENERGIES).mixing(300, ATM, x1).h
    state = {"T_K": [300.0] * 5, "P_MPa": [0.1] * 5, "x1": x1}
    both = pd.concat([isobar(), pd.DataFrame(state | {"h_mix_J_mol": h, "v_mix_cm3_mol": -x1})])
    result = tieline.fit(NRTL, both)
    assert fitted(result) == pytest.approx(ENERGIES, rel=1e-6)
    assert "v_mix_cm3_mol is not fitted" in " ".join(result.notes)
    with pytest.raises(tieline.InputError, match="no liquid density"):
        tieline.fit(NRTL, state | {"rho_mol_m3": [3e4] * 5})


def test_an_acid_under_an_ideal_vapour_gets_advice():
    table = isobar().assign(T_K=np.linspace(391, 373.15, 11))[["T_K", "P_MPa", "x1"]]
    result = tieline.fit(NRTL | {"components": ["water", "acetic acid"]}, table, starts=1, data_checks=False)
    assert "--vapour dimer" in " ".join(result.warnings)


def test_a_measured_isobar_of_ethanol_and_water_is_fitted_with_its_azeotrope(literature):
    data = pd.read_csv(literature / "benchmark/vle.csv").query("set == '1102_1921#18'")
    result = tieline.fit(NRTL, data[["T_K", "P_MPa", "x1", "y1"]])
    assert abs(result.points.T_calc_K - result.points.T_K).mean() < 0.15
    azeotrope = result.model.azeotrope(P=ATM)
    assert pytest.approx(351.3, abs=0.15) == azeotrope.T
    # The table has one point beyond x1 = 0.48, and with alpha12 held NRTL misses the azeotrope's place.
    assert "is not where the data have theirs" in " ".join(result.warnings)
    freer = tieline.fit(NRTL, data[["T_K", "P_MPa", "x1", "y1"]], ["g12", "g21", "alpha12"])
    assert freer.model.azeotrope(P=ATM).x1 == pytest.approx(0.894, abs=0.02)
    assert "azeotrope" not in " ".join(freer.warnings)


def test_one_set_gives_butanol_and_water_their_heteroazeotrope_and_solubilities(literature):
    free = ["g12", "g21", "g12_T", "g21_T", "alpha12"]
    result = tieline.fit(
        NRTL | {"components": ["1-butanol", "water"]}, literature / "mixed/butanol_water.csv", free
    )
    assert pytest.approx(365.8, abs=1) == result.model.three_phase(P=ATM).T
    clouds = result.points[result.points.point == "cloud"]
    assert abs(clouds.x1_calc - clouds.x1).mean(skipna=False) < 0.02
