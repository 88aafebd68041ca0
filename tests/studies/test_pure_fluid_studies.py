"""The studies' own steps against linear least squares and against independently computed coefficients."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pure_models import dseos_constants, lir_constants

from tieline import load_model
from tieline.measurements.tables import predict
from tieline.models.base import R
from tieline.reading.table import Table
from tieline.studies.plan import Plan
from tieline.studies.run import run_study
from tieline.substances.components import lookup

STUDIES = Path(__file__).parents[2] / "config" / "studies"


def _run(name, steps, folder):
    plan = Plan(STUDIES / f"{name}.yaml", folder, folder / "data")
    run_study(plan, steps)
    return plan


def _estimates(plan, fit, where="1"):
    return dict(plan.select(f"SELECT parameter, value FROM {fit}.estimates WHERE {where}").rows)


@pytest.fixture(scope="module")
def dense_fits(tmp_path_factory):
    return _run("joule_thomson", ["lir", "dseos_two_steps", "elir"], tmp_path_factory.mktemp("joule_thomson"))


def _liquid(plan):
    T, P, rho = np.transpose(plan.select("SELECT T_K, P_MPa, rho_mol_m3 FROM liquid_toluene.rows").rows)
    return T, 1e6 * P, rho


def test_lir_fit_is_linear_least_squares(dense_fits):
    expected = lir_constants("toluene", _liquid(dense_fits))
    assert _estimates(dense_fits, "lir") == pytest.approx(expected, rel=1e-6)


def test_dseos_fit_is_linear_least_squares(dense_fits):
    expected = dseos_constants("toluene", _liquid(dense_fits))
    assert _estimates(dense_fits, "dseos") == pytest.approx(expected, abs=1e-3)


def test_dseos_in_two_steps_is_a_parabola_for_each_isotherm_and_a_curve_for_each_coefficient(dense_fits):
    T, P, rho = _liquid(dense_fits)
    Tc, rho_c = (lookup("toluene").constants[key] for key in ("Tc_K", "rhoc_mol_m3"))
    r, Tr = rho / rho_c, np.unique(T) / Tc
    Pv2 = P / (rho_c * R * Tc * r**2)
    parabolas = [np.polynomial.polynomial.polyfit(r[t == T], Pv2[t == T], 2) for t in np.unique(T)]
    curves = np.linalg.lstsq(np.transpose([Tr**0, Tr, Tr**2, -Tr * np.log(Tr)]), parabolas)[0]
    expected = {f"{letter}{i}": curves[k, i] for k, letter in enumerate("abcd") for i in range(3)}
    assert _estimates(dense_fits, "dseos_two_steps") == pytest.approx(expected, abs=1e-3)


def test_elir_fit_is_that_of_the_lir(dense_fits):
    assert _estimates(dense_fits, "elir", "fit = 'argon'") == pytest.approx(lir_constants("argon"), rel=1e-6)


def test_shared_fit_of_17_fluids_matches_one_by_polynomial_roots(tmp_path):
    expected = {"a0": -0.4911, "a1": 1.4010, "a2": -0.1227, "a3": -0.0125, "b_prime": 1.0974}
    plan = _run("supercritical_vdw", ["five_far"], tmp_path)
    assert _estimates(plan, "five_far") == pytest.approx(expected, abs=2e-4)


def test_a_prediction_shows_the_stable_root_beside_a_metastable_one():
    model = load_model(
        {
            "eos": "improved-vdw",
            "components": [{"name": "ethylene", "Tc_K": 282.35, "Pc_MPa": 5.042, "rhoc_mol_m3": 7637}],
            "parameters": {"a0": -0.4434, "a1": 1.3451, "a2": -0.1221, "a3": -0.0119, "b_prime": 1.1105},
        }
    )
    frame = pd.DataFrame({"T_K": [290.0, 400.0], "P_MPa": [5.0, 50.0], "rho_mol_m3": [3724.6, 13000.0]})
    near, far = predict(model, Table(frame)).itertuples()
    assert near.rho_calc_mol_m3 < 5000
    assert near.rho_stable_mol_m3 == pytest.approx(3.0027 * 3724.6, rel=1e-4)
    assert far.rho_stable_mol_m3 == far.rho_calc_mol_m3
