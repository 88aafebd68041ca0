"""The model's azeotropes and splits beside the data's. The data are calculated from known parameters."""

import numpy as np
import pandas as pd
import pytest
from split_systems import START, TRUE, azeotropes, bubble_points, three_phase_points, tie_lines

import tieline
from tieline.checks import features
from tieline.measurements.tables import with_results
from tieline.reading.table import Table

X1 = np.linspace(0.05, 0.95, 19)
MILD = START.with_values({"k12": 0.06})  # an azeotrope, and no split
IDEAL = START.with_values({"k12": -0.005})


def verdicts(model, *frames):
    table = features.features(model, with_results(model, Table(pd.concat(frames, ignore_index=True))))
    return set(zip(table.feature, table.verdict, strict=True)), " ".join(features.warnings(table))


@pytest.mark.parametrize("dropped", [[], ["y1"]])
def test_an_azeotrope_is_seen_with_or_without_the_vapour(dropped):
    data = bubble_points(340.0, X1, MILD).drop(columns=dropped)
    assert verdicts(MILD, data) == ({("azeotrope", "in both")}, "")
    found, warning = verdicts(IDEAL, data)
    assert found == {("azeotrope", "lost")} and "lacks an azeotrope" in warning and "340 K" in warning


@pytest.mark.parametrize("dropped", [[], ["y1"]])
def test_an_azeotrope_is_called_invented_only_where_the_data_reach(dropped):
    data = bubble_points(340.0, X1, IDEAL).drop(columns=dropped)
    assert verdicts(IDEAL, data) == (set(), "")
    assert verdicts(MILD, data)[0] == {("azeotrope", "invented")}
    assert verdicts(MILD, data[data.x1 > 0.6]) == ({("azeotrope", "beyond the data")}, "")


def test_one_stray_vapour_is_no_azeotrope():
    data = bubble_points(340.0, X1, IDEAL)
    data.loc[9, "y1"] = data.x1[9] + 0.05
    assert verdicts(IDEAL, data) == (set(), "")


def test_a_split_through_measured_liquids_is_invented():
    found, warning = verdicts(TRUE, bubble_points(300.0, X1, MILD))
    assert ("three-phase", "invented") in found and "two liquids with a vapour" in warning


def test_measured_features_are_found_or_lost():
    data = (
        tie_lines(np.array([280.0, 300])),
        three_phase_points(np.array([300.0])),
        azeotropes(np.array([400.0])),
    )
    names = {"azeotrope", "miscibility gap", "three-phase"}
    assert verdicts(TRUE, *data) == ({(name, "in both") for name in names}, "")
    assert verdicts(IDEAL, *data)[0] == {(name, "lost") for name in names}


def test_boiling_points_of_two_liquids_can_be_mended_as_the_warning_says():
    P = TRUE.three_phase(320).P / 1e6
    overall = pd.DataFrame({"T_K": 320.0, "P_MPa": P, "x1": [0.4, 0.5, 0.6, 0.7, 0.8]})
    liquids = tie_lines(np.array([300.0, 320]))
    assert "write three-phase" in " ".join(tieline.fit(START, [liquids, overall], ["k12", "l12"]).warnings)
    mended = tieline.fit(START, [liquids, overall.assign(point="three-phase")], ["k12", "l12"])
    assert set(mended.points.status) == {"ok"} and mended.parameters["k12"].value == pytest.approx(0.16)
    assert not any("two liquids" in warning for warning in mended.warnings)
