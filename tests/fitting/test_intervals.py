import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from synthetic import ENERGIES, R134A_DMF, TABLE5, TRUE, bubble_points, cubic, fit, values, warns

import tieline
from tieline.fitting.optimiser import descend, minimise
from tieline.fitting.problem import Problem, System
from tieline.fitting.settings import Settings
from tieline.fitting.uncertainty.refit import Refitter
from tieline.reading.table import Table


@pytest.mark.parametrize("settings", [{}, {"weights": {"y": 25}}])
def test_all_intervals_agree_where_the_model_is_nearly_linear(settings):
    data = bubble_points(x1=np.linspace(0.1, 0.65, 40), noise=0.005, y=bool(settings))
    if settings:
        data["y1"] += 0.002 * np.random.default_rng(1).normal(size=len(data))
    for estimate in fit(data, profile=True, bootstrap=300, **settings).parameters.values():
        assert estimate.profile == pytest.approx(estimate.interval, abs=0.02 * estimate.stderr)
        # A percentile of 300 draws scatters by 0.15 standard errors.
        assert estimate.bootstrap == pytest.approx(estimate.interval, abs=0.6 * estimate.stderr)


def test_the_ends_of_a_profile_are_where_an_f_test_rejects():
    from scipy.stats import f

    model = tieline.load_model(R134A_DMF)
    result = fit(TABLE5, ENERGIES, model, profile=True)
    assert warns(result, "far from quadratic in g12")
    for end in result.parameters["g12"].profile:
        held = fit(TABLE5, ["g21"], result.model, fixed={"g12": end})
        rise = held.fits[0].statistics["objective"] / result.fits[0].statistics["objective"] - 1
        assert 57 * rise == pytest.approx(f.ppf(0.95, 1, 57), rel=0.01)


def test_a_profile_that_reaches_a_bound_is_open_there():
    data = bubble_points(noise=0.01)
    free = fit(data).parameters["k12"]
    top = free.value + free.stderr
    result = fit(data, {"k12": {"max": top}, "l12": {}}, profile=True, bootstrap=40)
    low, high = result.parameters["k12"].profile
    assert high is None and low == pytest.approx(free.interval[0], abs=0.05 * free.stderr)
    assert result.fits[0].tables["bootstrap"]["k12"].max() == pytest.approx(top)


@pytest.mark.parametrize("loss", ["linear", "cauchy"])
def test_a_refit_equals_a_whole_fit_to_the_resampled_rows(loss):
    model, settings = tieline.load_model(R134A_DMF), Settings(free=ENERGIES, loss=loss, starts=1)
    frame = pd.read_csv(TABLE5, comment="#")[["T_K", "P_MPa", "x1"]]
    problem = Problem([System(model, Table(frame))], settings)
    best = minimise(problem)[0].at
    refit, rng = Refitter(problem, best), np.random.default_rng(0)
    for _ in range(10):
        rows = rng.integers(59, size=59)
        problem.count_rows(np.bincount(rows, minlength=59))
        whole = descend(Problem([System(model, Table(frame.iloc[rows]))], settings), best.u)
        assert refit().at.objective == pytest.approx(whole.at.objective, rel=1e-4)


def test_a_bootstrap_by_isotherm_sees_errors_that_an_isotherm_shares():
    data = bubble_points(T=np.linspace(300, 355, 12), noise=0.001)
    data["P_MPa"] *= np.repeat(1 + 0.01 * np.random.default_rng(0).normal(size=12), 10)
    by_point, by_isotherm = (
        np.ptp(fit(data, ["k12"], cubic(), bootstrap={"samples": 200, "by": by}).parameters["k12"].bootstrap)
        for by in ("point", "isotherm")
    )
    assert by_isotherm > 2 * by_point


def test_two_isotherms_are_too_few_to_resample():
    result = fit(bubble_points(T=[313.0, 333.0], noise=0.01), bootstrap={"by": "isotherm"})
    assert warns(result, "No bootstrap") and result.parameters["k12"].bootstrap is None


def seeded_numbers(seed=3):
    result = fit(bubble_points(noise=0.01), bootstrap=50, starts=3, seed=seed)
    return result.fits[0].tables["bootstrap"].to_numpy().tobytes().hex()


@pytest.mark.skipif(not hasattr(os, "sched_setaffinity"), reason="cannot confine a process to one core")
def test_a_seed_gives_the_same_bits_on_one_core_as_on_all():
    script = (
        "import os; os.sched_setaffinity(0, [min(os.sched_getaffinity(0))]);"
        "from test_intervals import seeded_numbers; print(seeded_numbers())"
    )
    here = Path(__file__).parent
    environment = os.environ | {"PYTHONPATH": f"{here}{os.pathsep}{here.parent}"}
    alone = subprocess.run([sys.executable, "-c", script], env=environment, capture_output=True, text=True)
    assert alone.stdout.strip() == seeded_numbers() != seeded_numbers(4), alone.stderr


def test_bands_hold_95_percent_of_the_curves_that_the_covariance_allows():
    isobar = pd.DataFrame({"P_MPa": 2.0, "x1": np.linspace(0.1, 0.2, 6)})
    isobar["T_K"] = cubic().bubble_temperature(2e6, isobar["x1"]).T
    result = fit(pd.concat([bubble_points(noise=0.01), isobar]), bands=True)
    errors = np.array([estimate.stderr for estimate in result.parameters.values()])
    root = np.linalg.cholesky(np.outer(errors, errors) * result.fits[0].correlation)
    reach = (result.parameters["k12"].interval[1] - values(result)[0]) / errors[0]
    angles = np.linspace(0, 2 * np.pi, 60)
    rim = values(result) + reach * (root @ [np.cos(angles), np.sin(angles)]).T
    models = [cubic().with_values(dict(zip(TRUE, theta, strict=True))) for theta in rim]
    bands = result.fits[0].tables["bands"]
    for series, calculate in (
        ("333 K", lambda model, x1: model.bubble_pressure(333.0, x1).P / 1e6),
        ("2 MPa", lambda model, x1: model.bubble_temperature(2e6, x1).T),
    ):
        row = bands[bands["series"] == series].iloc[20]
        curves = [float(calculate(model, row["x1"])) for model in models]
        assert (min(curves), max(curves)) == pytest.approx(
            (row["low"], row["high"]), abs=0.02 * np.ptp(curves)
        )


def test_a_vapour_pressure_gets_a_band(tmp_path):
    fluid = {"eos": "pr", "components": [{"name": "A", "Tc_K": 500.0, "Pc_MPa": 3.0, "omega": 0.3}]}
    T = np.linspace(300, 480, 20)
    P = (
        tieline.load_model(fluid).saturation(T).P
        / 1e6
        * (1 + 0.01 * np.random.default_rng(0).normal(size=20))
    )
    result = fit({"T_K": T, "P_MPa": P}, ["omega"], fluid, bands=True, output=tmp_path)
    band = result.fits[0].tables["bands"]
    for omega, end in zip(result.parameters["omega"].interval, ("high", "low"), strict=True):
        edge = result.model.with_values({"omega": omega}).saturation(band["T_K"]).P / 1e6
        assert edge == pytest.approx(band[end], rel=1e-5)
    assert (tmp_path / "figures/bands.png").exists()


def test_the_report_shows_a_ridge_unasked(tmp_path):
    fit(TABLE5, ENERGIES, R134A_DMF, output=tmp_path)
    assert "the data allow any g12 from 1499 to 2982" in (tmp_path / "report.html").read_text()
    assert (tmp_path / "figures/ridge.png").exists()
    assert "ridge" not in fit(bubble_points(noise=0.01)).fits[0].tables
