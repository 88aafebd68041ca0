import numpy as np
import pandas as pd
import pytest
from synthetic import ENERGIES, R134A_DMF, TABLE5, bubble_points, fit, values, warns

import tieline
from tieline.fitting.optimiser import screened_starts
from tieline.fitting.problem import Problem, System
from tieline.fitting.settings import Settings
from tieline.reading.table import Table


def data_of(g12, g21):
    model = tieline.load_model(R134A_DMF).with_values({"g12": g12, "g21": g21})
    return bubble_points(model, (303.0, 333.0), np.linspace(0.1, 0.9, 9), noise=0.002)


@pytest.mark.parametrize("true", [(-4500, 7000), (9000, -5500)])
def test_global_search_finds_the_minimum_that_one_start_misses(true):
    single, wide = (
        fit(data_of(*true), ENERGIES, R134A_DMF, **how) for how in ({"starts": 1}, {"search": "global"})
    )
    assert values(wide) == pytest.approx(true, rel=0.005)
    assert single.fits[0].statistics["objective"] > 100 * wide.fits[0].statistics["objective"]
    listed = [list(minimum["parameters"].values()) for minimum in wide.fits[0].minima]
    assert any(np.allclose(values(single), minimum, rtol=0.01) for minimum in listed[1:])
    assert not warns(wide, "second minimum")


def test_a_start_that_ends_badly_is_followed_by_others_unasked():
    assert values(fit(data_of(12000, -5000), ENERGIES, R134A_DMF)) == pytest.approx((12000, -5000), rel=0.005)


def test_energies_that_still_lose_points_get_more_starts(literature):
    """Four starts leave 33 of these 78 points with no solution."""
    model = {
        "eos": "pr",
        "mixing": "mhv1",
        "components": [
            {"name": "ethane", "Tc_K": 305.32, "Pc_MPa": 4.872, "omega": 0.099},
            {"name": "hexatriacontane", "Tc_K": 874.0, "Pc_MPa": 0.68, "omega": 1.526},
        ],
    }
    data = pd.read_csv(literature / "benchmark/vle.csv").query("system == '2_2086'")[
        ["T_K", "P_MPa", "x1", "y1"]
    ]
    assert (fit(data, ENERGIES, model).points.status != "ok").sum() == 1


def test_the_search_is_seeded():
    first, again = (fit(data_of(9000, -5500), ENERGIES, R134A_DMF, starts=8, seed=5) for _ in range(2))
    assert first.fits[0].minima == again.fits[0].minima
    assert sum(minimum["times_found"] for minimum in first.fits[0].minima) == 8


def test_r134a_and_dmf_have_a_second_minimum_that_fits_as_well():
    result = fit(TABLE5, ENERGIES, R134A_DMF, starts=12)
    assert values(result) == pytest.approx((2257, -2651), abs=1)
    assert warns(result, "A second minimum, at g12 = -4189")


def test_more_starts_include_the_fewer():
    model = tieline.load_model(R134A_DMF)
    problem = Problem([System(model, Table(data_of(9000, -5500)))], Settings(free=ENERGIES))
    longest = screened_starts(problem, 14)
    for count in (2, 5, 12):
        assert np.array_equal(screened_starts(problem, count), longest[:count])
