import re

import numpy as np
import pandas as pd
import pytest
from synthetic import ENERGIES, R134A_DMF, TABLE5, bubble_points, fit, values, warns

import tieline
from tieline.checks.flags import checked_fit
from tieline.fitting.settings import Settings
from tieline.reading.table import Table


def checked(data, *arguments, **settings):
    return fit(data, *arguments, data_checks=True, **settings)


def lines(result, check):
    return result.flags.loc[result.flags["check"] == check, "line"].tolist()


def biased(data):
    """With l12 held far from the truth, the model is out by several percent in a smooth way."""
    return checked(data, ["k12"], fixed={"l12": 0.05}, starts=1)


def test_a_biased_model_raises_no_false_alarm():
    for seed in range(10):
        result = biased(bubble_points(noise=0.003, seed=seed).assign(source=["A", "B"] * 15))
        assert result.deviations["max"][0] > 8
        assert result.flags.empty and not result.notes


def test_an_outlier_smaller_than_the_models_bias_is_flagged_and_kept():
    data = bubble_points(noise=0.002)
    data.loc[14, "P_MPa"] *= 1.07
    result = biased(data)
    assert lines(result, "outlier") == [14] == result.flags["line"].tolist()
    assert "above what its neighbours suggest" in result.flags["finding"][0]
    assert "1 outlier" in result.notes[0]
    assert values(result) == values(fit(data, ["k12"], fixed={"l12": 0.05}, starts=1))
    assert checked(data, exclude={14: "a slip"}).flags.empty


def test_two_outliers_side_by_side_do_not_hide_each_other():
    data = bubble_points(noise=0.002)
    data.loc[[4, 5], "P_MPa"] *= 1.2
    assert lines(checked(data), "outlier") == [4, 5]


def test_a_point_is_not_judged_by_distant_neighbours():
    data = bubble_points(T=[313.0], x1=[*np.linspace(0.05, 0.3, 12), 0.9], noise=0.001)
    assert biased(data).flags.empty


@pytest.mark.parametrize("mixing", ["vdw", "mhv1", "huron-vidal"])
def test_the_lone_last_point_of_a_measured_isobar_is_no_outlier(literature, mixing):
    data = pd.read_csv(literature / "benchmark/vle.csv").query("set == '1102_1921#18'")
    model = {"eos": "pr", "mixing": mixing, "components": ["ethanol", "water"]}
    assert 0.904 not in checked(data[["T_K", "P_MPa", "x1", "y1"]], None, model).flags["x1"].tolist()


def test_a_trend_is_warned_of_with_its_size_if_that_matters():
    data = bubble_points(noise=0.001)
    large = biased(data)
    errors = np.log(large.points["P_MPa"] / large.points["P_calc_MPa"])
    stated = float(re.search(r"systematic.* trend of (\S+) % in the pressure", " ".join(large.warnings))[1])
    assert stated == pytest.approx(100 * np.sqrt(np.mean(errors**2)), rel=0.25)
    assert not warns(fit(data, ["k12"], fixed={"l12": -0.025}), "systematic")
    assert not warns(fit(bubble_points(noise=0.06)), "systematic")


def test_duplicates_are_repeats_within_a_source_or_several_copies_from_another():
    data = bubble_points(noise=0.002).assign(source="A")
    copies = [data.iloc[[3]], data.iloc[[7]].assign(source="B"), data.iloc[10:13].assign(source="C")]
    result = checked(pd.concat([data, *copies]))
    assert lines(result, "duplicate") == [30, 32, 33, 34]
    assert "repeats line 3" in result.flags["finding"][0]


def test_the_one_source_of_three_that_is_offset_is_named_and_drawn(tmp_path):
    parts = [
        bubble_points(T=[313.0 + k], x1=np.linspace(0.1, 0.6, 10) + 0.01 * k, noise=0.002, seed=k)
        for k in range(3)
    ]
    parts[1]["P_MPa"] *= 1.04
    result = checked(pd.concat(parts).assign(source=np.repeat(["A", "B", "C"], 10)), output=tmp_path)
    assert result.flags[["check", "source"]].to_numpy().tolist() == [["source", "B"]]
    assert result.agreement.query("source == 'B'")["difference"].median() == pytest.approx(4, abs=0.4)
    assert (tmp_path / "figures/sources.png").exists()
    assert pd.read_csv(tmp_path / "flags.csv")["source"].tolist() == ["B"]


def test_ends_are_held_against_the_pure_vapour_pressures():
    data = bubble_points(x1=[0, 0.03, 0.06, 0.1, 0.2, 0.3, 0.4, 0.5], noise=0.002)
    assert checked(data).flags.empty
    data.loc[0, "P_MPa"] *= 1.1
    data.loc[17:, "x1"] += 0.02
    result = checked(data)
    assert lines(result, "end-point") == [0, 17, 18, 19]
    assert "pure fluid 2" in result.flags.query("check == 'end-point'")["finding"].iloc[0]


@pytest.mark.parametrize("shared", [[], ["omega"]])
def test_a_family_of_5000_rows_is_checked_fluid_by_fluid(shared):
    rng, models, parts = np.random.default_rng(0), [], []
    for name, Tc in (("A", 500.0), ("B", 600.0)):
        fluid = {"name": name, "Tc_K": Tc, "Pc_MPa": 3.0, "omega": 0.3}
        models.append(tieline.load_model({"eos": "pr", "components": [fluid]}))
        T = Tc * rng.uniform(0.6, 0.95, 2500)
        P = models[-1].saturation(T).P / 1e6 * (1 + 0.003 * rng.normal(size=2500))
        parts.append(pd.DataFrame({"compound": name, "T_K": T, "P_MPa": P, "source": np.arange(2500) // 50}))
    frame = pd.concat(parts, ignore_index=True).astype({"source": str})
    frame.loc[[7, 4000], "P_MPa"] *= 1.1
    result = checked_fit(models, Table(frame), Settings(free=["omega"], shared=shared))
    assert result.flags[["line", "compound"]].to_numpy().tolist() == [[7, "A"], [4000, "B"]]


def test_the_papers_own_table_is_clean():
    assert checked(TABLE5, ENERGIES, R134A_DMF).flags.empty


@pytest.mark.parametrize("free", [["k12"], ["k12", "l12"]])
def test_known_bad_bubble_points_are_flagged_and_no_others(literature, free):
    flags = checked(
        literature / "vle/co2_cyclohexane.csv", free, {"eos": "pr", "components": ["CO2", "cyclohexane"]}
    ).flags
    assert flags.query("check != 'source'")[["T_K", "x1"]].to_numpy().tolist() == [[313.5, 0.233]]
    model = {"eos": "pr", "components": ["CO2", "acetonitrile"]}
    result = checked(literature / "vle/co2_acetonitrile.csv", free, model)
    lowest = result.points.query("source == '10.1021/je0498560'").nsmallest(3, "P_MPa")
    assert set(result.flags["line"]) == set(lowest["line"])


def test_methanols_bad_vapour_pressure_is_flagged_among_few(literature):
    model = {"eos": "pr", "alpha": "mathias-copeman", "components": ["methanol"]}
    read = {"where": {"compound": "methanol"}}
    result = checked(literature / "pure/vapour_pressure.csv", ["c1", "c2", "c3"], model, read=read)
    outliers = result.flags.query("check == 'outlier'")
    assert 363.41 in outliers["T_K"].tolist() and len(outliers) < 0.02 * len(result.points)


def test_the_r134a_paper_lies_above_the_other_sources(literature):
    result = checked(literature / "vle/r134a_dmf.csv", ENERGIES, R134A_DMF)
    assert set(result.flags["check"]) == {"source"} and "10.1021/je900440t" in set(result.flags["source"])
    assert (result.agreement.query("source == '10.1021/je900440t'")["difference"] > 3).all()
