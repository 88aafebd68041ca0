"""Several tables in one fit. All are calculated from known parameters."""

import json

import numpy as np
import pandas as pd
import pytest
from commands import write
from split_systems import (
    BENZENE,
    QUICK,
    START,
    TRUE,
    azeotropes,
    bubble_points,
    three_phase_points,
    tie_lines,
)

import tieline
from tieline.errors import InputError

T = np.array([280.0, 300, 320])


def test_a_pure_fluid_is_fitted_to_two_files_in_one_command(tieline_command, tmp_path):
    true = tieline.load_model({"eos": "pr", "components": [BENZENE]})
    pressures = pd.DataFrame({"t / °C": T + 60 - 273.15, "p / kPa": true.saturation(T + 60).P / 1e3})
    densities = pd.DataFrame({"T/K": T, "P/bar": 50, "rho / mol/L": true.density(T, 5e6).rho / 1e3})
    pressures.to_csv(tmp_path / "boiling.csv", index=False)
    densities.assign(compound="C6H6").to_excel(tmp_path / "densities.xlsx", index=False)
    start = write(
        tmp_path / "start.yaml", {"eos": "pr", "components": [BENZENE | {"omega": 0.3, "Pc_MPa": 4}]}
    )
    outcome = tieline_command(
        "fit", "boiling.csv", "densities.xlsx", "--model", start, "--free", "omega", "Pc_MPa"
    )
    assert outcome.code == 0, outcome.err
    record = json.loads((tmp_path / "boiling_fit/parameters.json").read_text())
    assert [one["value"] for one in record["parameters"].values()] == pytest.approx([0.2103, 4.895])
    assert [one["name"] for one in record["inputs"]] == ["boiling.csv", "densities.xlsx", "start.yaml"]
    points = pd.read_csv(tmp_path / "boiling_fit/points.csv")
    assert list(points.calculation) == ["saturation"] * 3 + ["density"] * 3
    assert list(points.line) == [2, 3, 4] * 2 and points.data_file[3] == "densities.xlsx"


@pytest.fixture(scope="module")
def tables():
    rng = np.random.default_rng(0)
    boiling = pd.concat([bubble_points(value, np.linspace(0.1, 0.9, 9)) for value in (380.0, 400.0)])
    exact = boiling, tie_lines(T), three_phase_points(T), azeotropes(T + 100)
    return [frame.assign(T_K=frame.T_K + rng.normal(0, 0.02, len(frame))) for frame in exact]


def test_every_kind_takes_part_in_intervals_and_has_its_deviations_and_figure(tables, tmp_path):
    result = tieline.fit(START, tables, ["k12", "l12"], bootstrap=20, profile=True, output=tmp_path / "out")
    k12 = result.parameters["k12"]
    for low, high in (k12.interval, k12.profile, k12.bootstrap):
        assert 0.158 < low < k12.value < high < 0.162
    assert set(result.deviations.calculation) == {"bubble-p", "liquid-liquid", "three-phase", "azeotrope"}
    figures = {path.stem for path in (tmp_path / "out/figures").glob("*.png")}
    assert {"isotherms", "liquid_liquid", "three_phase", "azeotrope", "residuals"} <= figures
    assert set(pd.read_csv(tmp_path / "out/features.csv").verdict) == {"in both"}
    assert "miscibility gap" in (tmp_path / "out/report.html").read_text(encoding="utf-8")


def test_a_comparison_holds_out_each_table_in_turn(tables):
    ranking = tieline.compare(
        {"one": (START, ["k12"]), "two": (START, ["k12", "l12"])}, tables, hold_out="source"
    ).ranking
    assert list(ranking.model) == ["two", "one"] and ranking.failed[0] == 0
    assert ranking.held_out_error[0] < 0.1 and ranking.AAD_x1_alpha[0] < 1e-3


def test_a_kind_of_weight_zero_is_predicted_but_not_fitted(tables):
    wrong = tables[1].assign(x1_alpha=tables[1].x1_alpha / 2)
    alone = tieline.fit(TRUE, tables[0], ["k12"], **QUICK)
    beside = tieline.fit(TRUE, [tables[0], wrong], ["k12"], weights={"liquid-liquid": 0}, **QUICK)
    assert beside.model.values == alone.model.values and beside.points.x1_alpha_calc.notna().sum() == 3


def test_errors_and_exclusions_name_the_file(tables, tmp_path):
    files = [tmp_path / "a.csv", tmp_path / "b.csv"]
    tables[0].to_csv(files[0], index=False)
    tables[1].assign(T_K=[280, None, 320]).to_csv(files[1], index=False)
    with pytest.raises(InputError, match=r"b\.csv, line 3: T_K is blank"):
        tieline.fit(START, files, ["k12"])
    tables[1].to_csv(files[1], index=False)
    points = tieline.fit(TRUE, files, ["k12"], exclude={"b.csv:3": "a misprint"}, **QUICK).points
    assert points.loc[points.excluded != "", ["data_file", "line"]].to_numpy().tolist() == [["b.csv", 3]]
    with pytest.raises(InputError, match=r'"a\.csv:3"'):
        tieline.fit(START, files, ["k12"], exclude={3: "a misprint"})
    with pytest.raises(InputError, match="given twice"):
        tieline.fit(START, [files[0], files[0]], ["k12"])


@pytest.mark.parametrize("wrong", [{"exclude": [1]}, {"output": 3}, {"loss_scale": 1e-300}])
def test_an_argument_of_the_wrong_form_is_named(tables, wrong):
    with pytest.raises(InputError, match=next(iter(wrong))):
        tieline.fit(START, tables[0], ["k12"], **wrong)
