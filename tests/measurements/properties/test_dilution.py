"""Activity coefficients and Henry's constants as kinds of measurement."""

import numpy as np
import pandas as pd
import pytest
from commands import write
from synthetic import fit, values, warns
from systems import CO2, CYCLOHEXANE, NRTL, PR, load

from tieline import InputError

TOLUENE = {"name": "toluene", "Tc_K": 591.75, "Pc_MPa": 4.108, "omega": 0.264}


def test_predict_gives_activity_coefficients_at_a_composition_and_their_limits_without(
    tieline_command, tmp_path
):
    model = load(NRTL, g12=1500, g21=-1900)
    write(tmp_path / "model.yaml", model.to_dict())
    write(tmp_path / "points.csv", "T_K,P_MPa,x1\n310,2,0.3\n310,2,\n")
    table = tieline_command("predict", "model.yaml", "activity-coefficients", "points.csv").table
    gamma = model.activity_coefficients(310, 2e6, [0.3, 0, 1]).gamma
    np.testing.assert_allclose(table.loc[0, ["gamma1_calc", "gamma2_calc"]].astype(float), gamma[0])
    np.testing.assert_allclose(
        table.loc[1, ["gamma1_inf_calc", "gamma2_inf_calc"]].astype(float), np.diag(gamma[1:])
    )


def test_a_limiting_activity_coefficient_may_be_in_a_mixed_solvent():
    true, x2 = (
        load({"eos": "pr", "components": [CO2, CYCLOHEXANE, TOLUENE]}, k12=0.12, k13=0.08),
        np.array([0.2, 0.9]),
    )
    gamma = true.activity_coefficients(250, 5e6, np.array([0 * x2, x2, 1 - x2]).T).gamma[:, 0]
    table = pd.DataFrame({"T_K": 250, "P_MPa": 5, "x1": 0, "x2": x2, "gamma1_inf": gamma})
    result = fit(table, ["k12", "k13"], true.with_values({"k12": 0, "k13": 0}))
    assert values(result) == pytest.approx([0.12, 0.08], rel=1e-7)
    with pytest.raises(InputError, match=r"x1 \+ x2 is 0.2, not 1"):
        fit(table, ["k12"], load(PR))


@pytest.mark.parametrize("name", ["gamma1_inf", "henry1_MPa", "h_mix_J_mol"])
def test_a_pure_fluid_is_not_fitted_to_a_mixtures_property(name):
    with pytest.raises(InputError, match=r"component|not for a model of CO2"):
        fit({"T_K": [250, 260], "P_MPa": 5, name: [2.0, 3.0]}, ["omega"], {"eos": "pr", "components": [CO2]})


def test_henrys_constants_of_the_wrong_component_are_noticed():
    T = np.array([240.0, 260, 280])
    table = {"T_K": T, "henry2_MPa": load(PR).henry(T).H / 1e6}
    assert warns(fit(table, ["k12"], load(PR, k12=0)), "wrong order")


def test_henrys_constants_of_one_solute_do_not_fail_for_the_others_sake():
    true = load(PR)  # at 400 K, CO2 is no solvent
    table = {
        "T_K": [400, 250],
        "henry1_MPa": [float(true.henry(400).H) / 1e6, np.nan],
        "henry2_MPa": [np.nan, float(true.henry(250, solute=2).H) / 1e6],
    }
    result = fit(table, ["k12"], load(PR, k12=0))
    assert (result.points.status == "ok").all() and values(result) == pytest.approx([0.125], rel=1e-7)
