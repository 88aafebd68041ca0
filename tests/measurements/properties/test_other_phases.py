"""Rows that the model has in another phase than the measurement, and values that pass through zero."""

import numpy as np
import pandas as pd
import pytest
from property_systems import CALORIC_PR, assert_slope
from synthetic import fit, values, warns
from systems import load

from tieline.measurements.registry import kind_named

X1 = np.linspace(0.1, 0.9, 5)
H = "h_mix_J_mol"


def enthalpies(T, true_P, stated_P, k12=0.05):
    h = load(CALORIC_PR, k12=k12).mixing(T, true_P * 1e6, X1).h
    return pd.DataFrame({"T_K": T, "P_MPa": stated_P, "x1": X1, H: h})


def mixing_kind(model, table):
    kind = kind_named("mixing")("mixing", model, table, np.arange(len(table)))
    kind.prepare()
    return kind


# CO2 boils at 1.8 MPa at 250 K, and cyclohexane at 0.0911 MPa at 350 K.
LIQUIDS_THAT_BOIL = pd.concat([enthalpies(230, 2, 2), enthalpies(250, 2, 1.5)], ignore_index=True)
GASES_THAT_CONDENSE = pd.concat(
    [enthalpies(400, 0.09, 0.09), enthalpies(350, 0.0908, 0.0913)], ignore_index=True
)


@pytest.mark.parametrize(("table", "error"), [(LIQUIDS_THAT_BOIL, 2e-3), (GASES_THAT_CONDENSE, 5e-3)])
def test_a_nominal_pressure_does_not_spoil_a_fit_of_enthalpies(table, error):
    result = fit(table, ["k12"], load(CALORIC_PR, k12=0))
    assert values(result) == pytest.approx([0.05], abs=error)
    assert warns(result, "At 5 points of mixing the data fit one phase")
    wrong = result.points[5:]
    assert (abs(wrong.h_mix_calc_J_mol - wrong[H]) > 1000).all()
    np.testing.assert_allclose(wrong.h_mix_metastable_J_mol, wrong[H], rtol=0.1)


def test_slopes_are_exact_where_a_row_is_taken_as_metastable():
    model = load(CALORIC_PR, k12=0.07)
    kind = mixing_kind(model, LIQUIDS_THAT_BOIL)
    slope = kind.solve(model.bound, {}).slopes(model.direction("k12"))[H]
    assert_slope(model, "k12", lambda m: kind.solve(m.bound, {}).values[H], slope)


def test_a_fit_that_starts_with_no_split_ends_with_the_measured_one():
    table, start = enthalpies(220, 5, 5, k12=0.14), load(CALORIC_PR, k12=0)
    assert start.mixing(220, 5e6, X1).count.tolist() == [1] * 5
    assert start.with_values({"k12": 0.14}).mixing(220, 5e6, X1).count.tolist() == [1, 1, 2, 2, 2]
    assert values(fit(table, ["k12"], start)) == pytest.approx([0.14], rel=1e-7)


def test_a_search_that_went_without_flashes_is_told_of_a_split_at_its_minimum():
    table, split = enthalpies(220, 5, 5, k12=0.14), load(CALORIC_PR, k12=0.14)
    kind = mixing_kind(split, table)
    kind.solve(split.with_values({"k12": 0}).bound, {})
    assert abs(kind.solve(split.bound, {}).values[H] - table[H]).max() > 100
    assert kind.choose_branches(split) and not kind.choose_branches(split)
    np.testing.assert_allclose(kind.solve(split.bound, {}).values[H], table[H], rtol=1e-10)


def test_a_value_of_zero_weighs_like_its_neighbours():
    table = enthalpies(230, 2, 2).assign(**{H: [-900.0, -400, 0, 300, 500]})
    assert mixing_kind(load(CALORIC_PR), table).size(H).tolist() == [900, 400, 400, 400, 500]


def test_a_liquid_measured_below_the_models_vapour_pressure_is_still_that_liquid():
    fluid = load({"eos": "pr", "components": CALORIC_PR["components"][1:]})
    T = np.array([320.0, 350, 380])
    P = fluid.saturation(T).P * [1.01, 0.99, 0.99]
    sound = fluid.speed_of_sound(T, P, phase="liquid").speed
    result = fit(
        {"T_K": T, "P_MPa": P / 1e6, "sound_m_s": sound}, ["omega"], fluid.with_values({"omega": 0.3})
    )
    assert values(result) == pytest.approx([0.20805], rel=1e-7)
    assert warns(result, "At 2 points the speed of sound nearest to the data is metastable")
    np.testing.assert_allclose(result.points.sound_stable_m_s, fluid.speed_of_sound(T, P).speed, rtol=1e-6)


def test_every_property_of_a_row_is_fitted():
    true, T, P = load(CALORIC_PR), np.array([310.0, 350]), 2e7
    table = {
        "T_K": T,
        "P_MPa": P / 1e6,
        "x1": 0.5,
        "rho_mol_m3": true.density(T, P, 0.5).rho,
        "cp_J_mol_K": true.heat_capacity(T, P, 0.5).cp,
        "sound_m_s": true.speed_of_sound(T, P, 0.5).speed,
        "mu_JT_K_MPa": 1e6 * true.joule_thomson(T, P, 0.5).mu,
        H: true.mixing(T, P, 0.5).h,
    }
    result = fit(table, ["k12"], load(CALORIC_PR, k12=0))
    assert result.fits[0].statistics["values"] == 10 and values(result) == pytest.approx([0.125], rel=1e-7)
    assert set(result.deviations.quantity) == set(list(table)[3:])


def test_the_benchmarks_properties_of_mixing_all_converge(literature):
    rows = pd.read_csv(literature / "benchmark/all_kinds.csv", dtype={"system": str})
    rows = rows[rows[H].notna() | rows.cp_mix_J_mol_K.notna()]
    systems = pd.read_csv(literature / "benchmark/systems.csv", dtype={"system": str}).set_index("system")
    for name, own in rows.groupby("system"):
        constants = systems.loc[name]
        components = [
            {"name": f"fluid {i}", "Tc_K": constants[f"Tc{i}_K"], "Pc_MPa": constants[f"Pc{i}_MPa"]}
            | {"omega": constants[f"omega{i}"]}
            for i in (1, 2)
        ]
        model = load({"eos": "pr", "components": components}, k12=0.05)
        assert (model.mixing(own.T_K, 1e6 * own.P_MPa, own.x1).status == "ok").all(), name
