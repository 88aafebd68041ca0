"""Each kind alone gives back the parameters that made its data, and has exact slopes."""

from itertools import product

import numpy as np
import pandas as pd
import pytest
from commands import write
from property_systems import CALORIC_PR, assert_slope
from synthetic import fit, values
from systems import NRTL, ROOT, load

from tieline.measurements.registry import KINDS, kind_named
from tieline.quantities import calculated

CUBIC = {"k12": 0.125, "l12": -0.03}
ENERGIES = {"g12": 1500.0, "g21": -1900.0}


def grid(**columns):
    return pd.DataFrame(list(product(*columns.values())), columns=list(columns))


def state(table):
    return table.T_K, 1e6 * table.P_MPa, table.x1


ONE_OR_TWO_PHASES = grid(T_K=[310.0, 350], P_MPa=[3.0, 15], x1=[0.1, 0.3, 0.5, 0.8])
ONE_PHASE = grid(T_K=[310.0, 350], P_MPa=[15.0, 30], x1=[0.2, 0.5, 0.8])
TEMPERATURES = grid(T_K=[290.0, 310, 330])


def limits(model, table):
    return model.activity_coefficients(table.T_K.to_numpy()[:, None], 101325, [0, 1]).gamma


# For each measured column: its kind, the model with its true values, the states, and the values there.
CASES = {
    "h_mix_J_mol": ("mixing", CALORIC_PR, CUBIC, ONE_OR_TWO_PHASES, lambda m, t: m.mixing(*state(t)).h),
    "cp_mix_J_mol_K": ("mixing", CALORIC_PR, CUBIC, ONE_OR_TWO_PHASES, lambda m, t: m.mixing(*state(t)).cp),
    "v_mix_cm3_mol": (
        "mixing",
        CALORIC_PR,
        CUBIC,
        ONE_OR_TWO_PHASES,
        lambda m, t: 1e6 * m.mixing(*state(t)).v,
    ),
    "gamma1_inf": ("activity-coefficients", NRTL, ENERGIES, TEMPERATURES, lambda m, t: limits(m, t)[:, 0, 0]),
    "gamma2_inf": ("activity-coefficients", NRTL, ENERGIES, TEMPERATURES, lambda m, t: limits(m, t)[:, 1, 1]),
    "henry1_MPa": (
        "henry",
        CALORIC_PR,
        CUBIC,
        grid(T_K=[300.0, 400, 500]),
        lambda m, t: m.henry(t.T_K).H / 1e6,
    ),
    "henry2_MPa": (
        "henry",
        CALORIC_PR,
        CUBIC,
        grid(T_K=[240.0, 270, 300]),
        lambda m, t: m.henry(t.T_K, solute=2).H / 1e6,
    ),
    "sound_m_s": (
        "speed-of-sound",
        CALORIC_PR,
        CUBIC,
        ONE_PHASE,
        lambda m, t: m.speed_of_sound(*state(t)).speed,
    ),
    "cp_J_mol_K": ("heat-capacity", CALORIC_PR, CUBIC, ONE_PHASE, lambda m, t: m.heat_capacity(*state(t)).cp),
    "mu_JT_K_MPa": (
        "joule-thomson",
        CALORIC_PR,
        CUBIC,
        ONE_PHASE,
        lambda m, t: 1e6 * m.joule_thomson(*state(t)).mu,
    ),
}


def made(name):
    _, content, true, table, calculate = CASES[name]
    return table.assign(**{name: calculate(load(content, **true), table)})


@pytest.mark.parametrize("name", [name for name in CASES if "gamma" not in name])
def test_known_parameters_are_recovered_from_zero(name):
    kind, content, true, _, _ = CASES[name]
    result = fit(made(name), list(true), load(content, **dict.fromkeys(true, 0.0)))
    np.testing.assert_allclose(values(result), list(true.values()), rtol=1e-6)
    assert (result.points.calculation == kind).all() and (result.points.status == "ok").all()
    overall = result.deviations.query("group == 'all'")
    assert overall.quantity.tolist() == [name] and overall.AAD.item() < 1e-3


def test_limiting_activity_coefficients_give_both_energies():
    table = pd.concat([made("gamma1_inf"), made("gamma2_inf")], ignore_index=True)
    np.testing.assert_allclose(
        values(fit(table, list(ENERGIES), load(NRTL))), list(ENERGIES.values()), rtol=1e-6
    )


@pytest.mark.parametrize("name", CASES)
def test_slopes_in_a_fit_match_finite_differences(name):
    kind_name, content, true, table, _ = CASES[name]
    model = load(content, **{key: 0.9 * value for key, value in true.items()})
    kind = kind_named(kind_name)(kind_name, model, made(name), np.arange(len(table)))
    kind.prepare()
    for parameter in true:
        slope = kind.solve(model.bound, {}).slopes(model.direction(parameter))[name]
        assert_slope(model, parameter, lambda m: kind.solve(m.bound, {}).values[name], slope)


@pytest.mark.parametrize("name", [name for name in CASES if name != "henry2_MPa"])
def test_predict_gives_the_models_value(name, tieline_command, tmp_path):
    kind, content, true, table, _ = CASES[name]
    write(tmp_path / "model.yaml", load(content, **true).to_dict())
    write(tmp_path / "points.csv", table.to_csv(index=False))
    printed = tieline_command("predict", "model.yaml", kind, "points.csv")
    np.testing.assert_allclose(printed.table[calculated(name)], made(name)[name], rtol=1e-9)
    write(tmp_path / "points.csv", printed.out)
    again = tieline_command("predict", "model.yaml", kind, "points.csv").table
    pd.testing.assert_frame_equal(again, printed.table)


def test_a_pure_fluids_critical_point_gives_its_three_parameters():
    true = {"m": 2.0729, "sigma_A": 2.7852, "eps_K": 169.21}
    at = load({"eos": "pc-saft", "components": [{"name": "CO2"} | true]}).critical_point()
    table = pd.DataFrame({"point": "critical", "T_K": at.T, "P_MPa": at.P / 1e6, "rho_mol_m3": at.rho}, [0])
    result = fit(table, list(true), {"eos": "pc-saft", "components": ["CO2"]})
    np.testing.assert_allclose(values(result), list(true.values()), rtol=1e-5)


@pytest.mark.parametrize("name", ["T_K", "P_MPa", "rho_mol_m3"])
def test_slopes_of_a_pure_fluids_critical_point_match_finite_differences(name):
    model = load(
        {"eos": "pc-saft", "components": [{"name": "CO2", "m": 2.07, "sigma_A": 2.78, "eps_K": 169.2}]}
    )
    kind = kind_named("critical")("critical", model, pd.DataFrame({"T_K": [304.0]}), np.arange(1))
    kind.prepare()
    slope = kind.solve(model.bound, {}).slopes(model.direction("m"))[name]
    above, below = (kind.solve(model.with_values({"m": 2.07 + step}).bound, {}) for step in (1e-3, -1e-3))
    assert slope == pytest.approx((above.values[name] - below.values[name]) / 2e-3, rel=1e-4)


def test_the_manual_lists_every_kind():
    page = (ROOT / "docs/measurements.md").read_text(encoding="utf-8")
    assert [name for name in KINDS if f"`{name}`" not in page] == []
