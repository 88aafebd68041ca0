"""Which kind each row is, and the refusal of rows whose measured column would go unused."""

import re

import numpy as np
import pandas as pd
import pytest
from commands import write
from systems import PR, load

import tieline
from tieline.errors import InputError
from tieline.measurements.sorting import by_content

NAN = np.nan
WORDS = ["--components", "CO2", "cyclohexane", "--eos", "pr", "--no-phase-check", "--no-data-checks"]


def kinds(columns, n=2, wanted=None):
    frame = pd.DataFrame(columns)
    chosen = by_content(frame, n, wanted)
    return ["+".join(name for name, rows in chosen.items() if rows[k]) for k in range(len(frame))]


MIXED = {
    "T_K": [300.0, 300, 300, 300, 300],
    "P_MPa": [1.0, 2, 3, 4, 5],
    "x1": [0.1, NAN, 0.3, 0.4, 0.5],
    "y1": [NAN, 0.9, NAN, 0.9, NAN],
    "rho_mol_m3": [NAN, NAN, 9e3, 9e3, 9e3],
    "point": ["", "", "", "", "critical"],
}


def test_each_row_is_of_the_kinds_that_it_gives():
    assert kinds(MIXED) == ["bubble-p", "dew-p", "density", "bubble-p+density", "critical"]


def test_a_wanted_boundary_leaves_rows_of_other_kinds_alone():
    assert kinds(MIXED, wanted="bubble-t") == ["bubble-t", "bubble-t", "density", "density", "critical"]


@pytest.fixture(scope="module")
def bubble_points():
    x1 = np.linspace(0.1, 0.6, 6)
    at = load(PR).bubble_pressure(350, x1)
    return pd.DataFrame({"T_K": 350.0, "P_MPa": at.P / 1e6, "x1": x1, "y1": at.y1})


@pytest.mark.parametrize("heading", ["viscosity / mPa s", "Q / J/mol", "nD", "specific gravity"])
def test_an_unrecognised_property_is_not_fitted_as_a_bubble_point(bubble_points, heading):
    data = bubble_points.drop(columns="y1").assign(**{heading: np.linspace(1.1, 1.2, 6)})
    with pytest.raises(InputError, match=re.escape(heading)):
        tieline.fit(PR, data, ["k12"])


def test_the_phase_rule_shows_that_a_column_of_any_name_is_the_measurement():
    data = {"T_K": 298.15, "P_MPa": 0.1, "x1": [0.1, 0.3, 0.5, 0.7], "value": [210.0, 480, 530, 390]}
    with pytest.raises(InputError, match='"value" seems to be measured'):
        tieline.fit(PR, data, ["k12"])


def test_a_point_of_another_kind_is_not_fitted_as_a_bubble_point(bubble_points):
    with pytest.raises(InputError, match="not a known kind of point"):
        tieline.fit(PR, bubble_points.drop(columns="y1").assign(point="melting"), ["k12"])


def test_the_refusals_advice_works_as_printed(tieline_command, bubble_points, tmp_path):
    data = bubble_points.drop(columns="y1").assign(viscosity=np.linspace(1, 2, 6))
    path = write(tmp_path / "data.csv", data.to_csv(index=False))
    refused = tieline_command("fit", path, *WORDS, "-o", tmp_path / "out")
    assert refused.code == 2 and "line 2" in refused.err
    advice = re.search(r"add (--calculate \S+)", refused.err)[1].split()
    assert tieline_command("fit", path, *WORDS, *advice, "-o", tmp_path / "out").code == 0


@pytest.mark.parametrize(
    ("extra", "dropped"),
    [
        ("run", ["y1"]),
        ("P_calc / MPa", ["y1"]),
        ("m_CO2 / g", ["y1"]),
        ("gamma1", ["y1"]),
        ("gamma1", []),
        ("GE / J/mol", []),
    ],
)
def test_harmless_columns_do_not_block_a_fit(bubble_points, extra, dropped):
    data = bubble_points.drop(columns=dropped).assign(**{extra: np.arange(1.0, 7)})
    result = tieline.fit(PR, data, {"k12": {"start": 0}}, phase_check=False, data_checks=False)
    assert result.parameters["k12"].value == pytest.approx(0.125)


def test_a_kinds_weight_multiplies_those_of_its_quantities(bubble_points):
    quick = {"phase_check": False, "data_checks": False}
    data = bubble_points.assign(P_MPa=bubble_points.P_MPa * np.linspace(0.9, 1.1, 6))
    plain, weighted = (tieline.fit(PR, data, ["k12"], weights=w, **quick) for w in ({}, {"bubble-p": 3}))
    assert weighted.fits[0].statistics["objective"] == pytest.approx(
        3 * plain.fits[0].statistics["objective"]
    )
