import numpy as np
import pandas as pd
import pytest
from synthetic import ENERGIES, R134A_DMF, TABLE5, TRUE, bubble_points, cubic, fit, values, warns

import tieline
from tieline.fitting.optimiser import minimise
from tieline.fitting.problem import Problem, System
from tieline.fitting.settings import Settings
from tieline.fitting.uncertainty.statistics import statistics
from tieline.reading.table import Table

TRIALS = 300


def coverage(model, free, make_data):
    """The model has the true values, which are where the optimiser's variables are zero."""
    hits = []
    for seed in range(TRIALS):
        problem = Problem([System(model, Table(make_data(seed)))], Settings(free=free, starts=1))
        best = minimise(problem)[0].at
        found = statistics(problem, best)
        hits.append(abs(best.u) <= found.quantile * np.sqrt(np.diag(found.covariance)))
    return np.mean(hits, axis=0)


def test_intervals_of_k12_and_l12_cover_the_truth():
    rates = coverage(cubic(), list(TRUE), lambda seed: bubble_points(noise=0.01, seed=seed))
    assert ((rates >= 0.90) & (rates <= 0.98)).all(), rates


def test_intervals_of_soft_saft_cover_the_truth_even_with_wrong_weights():
    true = {"m": 2.832, "sigma_A": 3.929, "eps_K": 254.4}
    model = tieline.load_model({"eos": "soft-saft", "components": [{"name": "hexane", **true}]})
    exact = model.saturation(T := np.linspace(290, 460, 15))

    def make_data(seed):
        P, rho = 1 + np.random.default_rng(seed).normal(size=(2, len(T))) * [[0.01], [0.002]]
        return pd.DataFrame({"T_K": T, "P_MPa": exact.P / 1e6 * P, "rho_liq_mol_m3": exact.rho_liq * rho})

    rates = coverage(model, list(true), make_data)
    assert ((rates >= 0.90) & (rates <= 0.98)).all(), rates


def test_errors_and_criteria_match_a_calculation_by_differences():
    from scipy.stats import t

    data = bubble_points(noise=0.01)
    result = fit(data)

    def residuals(theta):
        model = cubic().with_values(dict(zip(TRUE, theta, strict=True)))
        return model.bubble_pressure(data["T_K"], data["x1"]).P / 1e6 / data["P_MPa"].to_numpy() - 1

    best = values(result)
    J = np.array([(residuals(best + h) - residuals(best - h)) / 2e-5 for h in 1e-5 * np.eye(2)])
    squares = residuals(best) @ residuals(best)
    errors = np.sqrt(np.diag(np.linalg.inv(J @ J.T)) * squares / 28)
    for estimate, error in zip(result.parameters.values(), errors, strict=True):
        assert estimate.stderr == pytest.approx(error, rel=1e-5)
        assert estimate.interval[1] - estimate.value == pytest.approx(t.ppf(0.975, 28) * error, rel=1e-5)
    assert result.fits[0].statistics["aic"] == pytest.approx(30 * np.log(squares / 30) + 4)
    assert result.fits[0].statistics["bic"] == pytest.approx(30 * np.log(squares / 30) + 2 * np.log(30))


@pytest.mark.parametrize("seed", range(5))
def test_a_clean_fit_has_no_warning(seed):
    data = bubble_points(noise=0.01, seed=seed, y=True)
    data["y1"] += 0.002 * np.random.default_rng(100 + seed).normal(size=len(data))
    assert fit(data, data_checks=True).warnings == []


def test_one_isotherm_does_not_determine_a_slope_in_temperature():
    result = fit(bubble_points(T=[313.0], noise=0.01), ["k12", "k12_T", "l12"], profile=True)
    assert warns(result, "do not determine k12_T") and warns(result, "do not determine k12:")
    assert warns(result, "No profile")
    assert [estimate.stderr is None for estimate in result.parameters.values()] == [True, True, False]


def test_a_parameter_on_its_bound_is_reported():
    result = fit(bubble_points(noise=0.01), {"k12": {"max": 0.1}, "l12": {}})
    assert result.parameters["k12"].value == pytest.approx(0.1)
    assert warns(result, "k12 sits on its bound") and not warns(result, "l12 sits")


def test_a_missing_parameter_leaves_systematic_residuals():
    assert warns(fit(bubble_points(noise=0.001), ["k12"]), "systematic")


def test_as_many_parameters_as_values_give_no_errors():
    result = fit(bubble_points(T=[313.0], x1=[0.2, 0.5]))
    assert warns(result, "no errors can be estimated") and result.parameters["k12"].stderr is None


def test_a_lost_point_does_not_improve_the_criteria():
    data = bubble_points(noise=0.01)
    lost = pd.concat([data, pd.DataFrame({"T_K": [700.0], "P_MPa": [5.0], "x1": [0.5]})])
    whole, partial = fit(data, starts=1), fit(lost, starts=1)
    assert warns(partial, "1 of 31 points fail")
    assert values(partial) == pytest.approx(values(whole), abs=1e-6)
    assert partial.fits[0].statistics["aic"] > whole.fits[0].statistics["aic"] + 100


def test_the_nrtl_energies_of_r134a_and_dmf_lie_on_a_ridge():
    result = fit(TABLE5, ENERGIES, R134A_DMF)
    assert [estimate.stderr for estimate in result.parameters.values()] == pytest.approx([1315, 757], abs=1)
    assert warns(result, "g12 and g21 lie on a ridge (correlation -0.9996)")
    assert warns(result, "g12 poorly: its standard error is 58 %")
