from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from oracles import CO2_CYCLOHEXANE, R
from scipy.optimize import least_squares
from synthetic import TRUE, bubble_points, cubic, fit, values

from tieline import InputError


def independent(data, residuals, **options):
    """The minimum that SciPy finds with derivatives by differences."""

    def misses(theta):
        found = (
            cubic().with_values(dict(zip(TRUE, theta, strict=True))).bubble_pressure(data["T_K"], data["x1"])
        )
        return np.ravel(residuals(found.P / 1e6, found.y1))

    return least_squares(
        misses, list(TRUE.values()), "3-point", xtol=1e-13, ftol=1e-13, gtol=None, **options
    ).x


@pytest.fixture(scope="module")
def data():
    rng, data = np.random.default_rng(2), bubble_points(noise=0.01, y=True)
    data["y1"] += 0.002 * rng.normal(size=30)
    return data.assign(u_P_MPa=rng.uniform(0.01, 0.1, 30), source=["A", "B"] * 15)


def test_each_objective_minimises_what_it_says(data):
    P, y1, u_P = (data[name].to_numpy() for name in ("P_MPa", "y1", "u_P_MPa"))
    by_source = np.where(data["source"] == "A", 3, 1)
    for settings, residuals in (
        ({}, lambda p, y: [p / P - 1, y - y1]),
        ({"objective": "absolute"}, lambda p, y: [p - P, y - y1]),
        ({"weights": {"y": 100}}, lambda p, y: [p / P - 1, 10 * (y - y1)]),
        ({"weights": {"P": 0}}, lambda p, y: [y - y1]),
        ({"source_weights": {"A": 9}}, lambda p, y: by_source * [p / P - 1, y - y1]),
        (
            {"objective": "uncertainty", "uncertainty": {"P": 5.0, "y": "0.2%"}},
            lambda p, y: [(p - P) / u_P, (y - y1) / (0.002 * y1)],
        ),
    ):
        assert values(fit(data, **settings)) == pytest.approx(independent(data, residuals), abs=1e-6), (
            settings
        )


@pytest.mark.parametrize("loss", ["soft-l1", "huber", "cauchy"])
def test_a_robust_loss_matches_scipy_and_resists_an_outlier(loss):
    data = bubble_points(noise=0.003)
    clean = values(fit(data))
    data.loc[1, "P_MPa"] *= 0.7
    result, P = fit(data, loss=loss, loss_scale=0.01), data["P_MPa"].to_numpy()
    expected = independent(data, lambda p, y: p / P - 1, loss=loss.replace("-", "_"), f_scale=0.01)
    assert values(result) == pytest.approx(expected, abs=1e-6)
    plain = fit(data)
    assert abs(values(result) - clean).max() < abs(values(plain) - clean).max() / 10
    assert result.parameters["l12"].stderr < plain.parameters["l12"].stderr / 10


def test_an_excluded_row_is_listed_but_not_fitted(data):
    result = fit(data, exclude={4: "a leak"})
    assert values(result) == pytest.approx(values(fit(data.drop(index=4))), abs=1e-8)
    assert result.points["excluded"][4] == "a leak" and np.isfinite(result.points["P_calc_MPa"][4])


def test_a_missing_uncertainty_is_an_error(data):
    with pytest.raises(InputError, match="needs an uncertainty for y1"):
        fit(data, objective="uncertainty")


@pytest.mark.parametrize("names", [["P_MPa", "x1"], ["T_K", "P_MPa", "x1", "y1"]])
def test_errors_in_variables_match_orthogonal_distance_regression_around_teqp(names):
    """The reference fits k12 together with every point's true T and x1, and uses nothing of tieline's."""
    sigma = {"T_K": 0.3, "P_MPa": 0.02, "x1": 0.01, "y1": 0.002}
    exact = bubble_points(CO2_CYCLOHEXANE.model(), (323.0, 353.0), np.linspace(0.1, 0.7, 6), y=True)
    noise = np.random.default_rng(0).normal(size=(12, len(names))) * [sigma[name] for name in names]
    data = (exact[names] + noise).assign(**({} if "T_K" in names else {"T_K": exact["T_K"]}))
    traces = {T: CO2_CYCLOHEXANE.isotherm(T) for T in (323.0, 353.0)}
    starts = [
        min(traces[T], key=lambda row: abs(row[0][0] / row[0].sum() - x1))
        for T, x1 in zip(exact["T_K"], exact["x1"], strict=True)
    ]

    def misses(unknowns):
        model, rows = replace(CO2_CYCLOHEXANE, k12=unknowns[0]).teqp(), []
        temperatures = unknowns[13:] if "T_K" in names else exact["T_K"]
        for T, x1, start in zip(temperatures, unknowns[1:13], starts, strict=True):
            _, _, vapour = model.mix_VLE_Tx(T, *start, np.array([x1, 1 - x1]), *[1e-12] * 4, 20)
            P = vapour.sum() * R * T + model.get_pr(T, vapour)
            rows.append((T, P / 1e6, x1, vapour[0] / vapour.sum()))
        calculated = pd.DataFrame(rows, columns=list(sigma))
        return np.concatenate([(calculated[name] - data[name]) / sigma[name] for name in names])

    guess = [0.125, *exact["x1"], *(exact["T_K"] if "T_K" in names else ())]
    reference = least_squares(misses, guess, x_scale="jac", diff_step=1e-7, xtol=1e-12, ftol=1e-12)
    uncertainty = {name: sigma[name] for name in names}
    result = fit(data, ["k12"], objective="likelihood", uncertainty=uncertainty)
    assert values(result)[0] == pytest.approx(reference.x[0], abs=1e-6)
    assert result.fits[0].statistics["objective"] == pytest.approx(2 * reference.cost, rel=1e-6)
    if "y1" not in names:
        variance = np.linalg.inv(reference.jac.T @ reference.jac)[0, 0] * 2 * reference.cost / 11
        assert result.parameters["k12"].stderr == pytest.approx(variance**0.5, rel=1e-3)
    ordinary = fit(data, ["k12"], objective="uncertainty", uncertainty=uncertainty)
    assert abs(values(ordinary)[0] - reference.x[0]) > 1e-4
