import numpy as np
import pandas as pd
import pytest
import yaml
from synthetic import TRUE, bubble_points, cubic, fit

import tieline
from tieline import InputError
from tieline.api.shorthand import model_words
from tieline.cli import main
from tieline.tasks.compare import compare

COMPONENTS = cubic().to_dict()["components"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("pr", {"eos": "pr"}),
        ("SRK:k12, l12", {"eos": "srk", "free": ["k12", "l12"]}),
        ("pr+nrtl+huron-vidal", {"eos": "pr", "mixing": "huron-vidal", "activity": "nrtl"}),
        ("pr+twu+wilson", {"eos": "pr", "alpha": "twu", "mixing": "mhv1", "activity": "wilson"}),
        ("psrk+nrtl", {"eos": "psrk", "activity": "nrtl"}),
        ("vdw+vdw", {"eos": "vdw", "mixing": "vdw"}),
    ],
)
def test_words_become_the_keys_of_a_model(text, words):
    assert model_words(text) == words


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "equation"),
        ("nrtl+pr", "not an activity model or a vapour"),
        ("pr+nrlt", "nrtl"),
        ("pr+nrtl+wilson", "two"),
        ("pr:", "name"),
    ],
)
def test_bad_words_are_explained(text, message):
    with pytest.raises(InputError, match=message):
        model_words(text)


def test_a_fold_is_what_a_fit_to_the_other_isotherms_predicts():
    data = bubble_points(noise=0.01)
    result = compare(["pr:k12", "pr:k12,l12"], data, components=COMPONENTS)
    assert result.ranking["model"].tolist() == ["pr:k12,l12", "pr:k12"]
    assert result.ranking["AIC"][0] == pytest.approx(fit(data).fits[0].statistics["aic"])
    for T, rows in data.groupby("T_K"):
        P = fit(data.drop(rows.index)).model.bubble_pressure(T, rows["x1"]).P / 1e6
        fold = result.folds.query(f"model == 'pr:k12,l12' and held_out == '{T:g} K'").iloc[0]
        assert fold["AAD"] == pytest.approx(100 * abs(P / rows["P_MPa"] - 1).mean(), rel=1e-4)
        assert (fold["n"], fold["failed"]) == (10, 0)


def test_a_model_that_follows_each_isotherms_own_error_fits_better_and_ranks_worse():
    data = bubble_points(T=(300.0, 320.0, 340.0, 360.0), noise=0.001)
    data["P_MPa"] *= np.repeat([1.01, 0.99, 1.01, 0.99], 10)
    ranking = compare(["pr:k12,l12,k12_T,k12_invT", "pr:k12,l12"], data, components=COMPONENTS).ranking
    assert ranking["model"][0] == "pr:k12,l12" and ranking["fitted_error"][0] > ranking["fitted_error"][1]


def test_failing_a_hard_point_does_not_improve_a_models_rank():
    """The hot point is beyond one model's critical line, and the other misses it by a third."""
    hot = pd.DataFrame({"T_K": [556.0], "P_MPa": [3.0], "x1": [0.0]})
    data = pd.concat([bubble_points(noise=0.002), hot])
    solves = cubic().with_values({"Tc_K[2]": 560.0})
    result = compare({"fails": (cubic(), list(TRUE)), "solves": (solves, list(TRUE))}, data, starts=1)
    best, worst = (row for _, row in result.ranking.iterrows())
    assert (best["model"], best["failed"], worst["failed"]) == ("solves", 0, 1)
    assert worst["AAD_P_MPa"] < best["AAD_P_MPa"] and worst["AIC"] > best["AIC"]
    assert "fails: 1 held-out points fail" in result.warnings[0]


def test_a_parameter_that_only_the_held_out_rows_fix_predicts_nothing():
    data = bubble_points(T=(313.0, 353.0), noise=0.002)
    result = compare(["pr:k12,k12_T", "pr:k12"], data, components=COMPONENTS)
    assert result.ranking[["model", "failed"]].to_numpy().tolist() == [["pr:k12", 0], ["pr:k12,k12_T", 20]]
    assert set(result.points.query("model == 'pr:k12,k12_T'")["status"]) == {"undetermined"}


@pytest.mark.parametrize(
    ("models", "options", "message"),
    [
        (["pr"], {"hold_out": "source"}, "two sources"),
        (["pr"], {"hold_out": "compound"}, "carries nothing over"),
        (["pr"], {"hold_out": "isoterm"}, "isotherm"),
        (["pr"], {"by": "isotherm"}, "predicts no other"),
        (["pr"], {"profile": True}, "no effect"),
        (["pr"], {"components": None}, "components"),
        (["pr", "pr"], {}, "twice"),
        (["pr", {"eos": "srk", "components": COMPONENTS[::-1]}], {}, "same order"),
        ([], {}, "no model"),
    ],
)
def test_a_comparison_that_would_mean_nothing_is_refused(models, options, message):
    with pytest.raises(InputError, match=message):
        compare(models, bubble_points(), **{"components": COMPONENTS} | options)


def test_the_command_takes_files_and_holds_out_sources(tmp_path, capsys):
    bubble_points(noise=0.003).assign(source=["A", "B"] * 15).to_csv(data := tmp_path / "d.csv", index=False)
    (model := tmp_path / "m.yaml").write_text(yaml.safe_dump(cubic().to_dict() | {"parameters": {}}))
    models = ["--models", str(model), f"{model}:k12,l12"]
    assert main(["compare", str(data), *models, "--hold-out", "source", "-o", str(tmp_path / "out")]) == 0
    assert capsys.readouterr().out.splitlines()[1].split()[:3] == ["1", f"{model}:k12,l12", "2"]
    assert pd.read_csv(tmp_path / "out/folds.csv")["held_out"].tolist() == ["A", "B"] * 2
    assert "predicts the held-out data best" in (tmp_path / "out/report.html").read_text()


def test_a_study_leaves_one_fluid_out(tmp_path):
    """A and B share their omega, so C gets theirs, and has only its own Pc refitted."""
    fluids, parts = [], []
    for name, Tc, omega in (("A", 500.0, 0.3), ("B", 550.0, 0.3), ("C", 600.0, 0.35)):
        fluids.append({"name": name, "Tc_K": Tc, "Pc_MPa": 3.0, "omega": omega})
        found = tieline.load_model({"eos": "pr", "components": fluids[-1:]}).saturation(
            Tc * np.linspace(0.6, 0.9, 6)
        )
        parts.append(pd.DataFrame({"compound": name, "T_K": found.T, "P_MPa": found.P / 1e6}))
    pd.concat(parts).to_csv(tmp_path / "sat.csv", index=False)
    study = {
        "title": "A family",
        "data": {"sat": {"file": "sat.csv", "kind": "model", "citation": "Peng-Robinson"}},
        "models": {"pr": {"eos": "pr", "fluids": fluids}},
        "fits": {"joint": {"model": "pr", "data": "sat", "free": ["Pc_MPa", "omega"], "shared": ["omega"]}},
        "comparisons": {"one_out": {"fits": "joint", "hold_out": "compound"}},
    }
    (tmp_path / "study.yaml").write_text(yaml.safe_dump(study))
    assert main(["fit", str(tmp_path / "study.yaml"), "-o", str(tmp_path / "out")]) == 0
    folder = tmp_path / "out/comparisons/one_out"
    refitted = pd.read_csv(folder / "estimates.csv").query("held_out == 'C'").set_index("parameter")["value"]
    alone = fit(parts[2], ["Pc_MPa"], {"eos": "pr", "components": [fluids[2] | {"omega": 0.3}]})
    assert refitted["omega"] == pytest.approx(0.3, abs=1e-5)
    assert refitted["Pc_MPa[C]"] == pytest.approx(alone.parameters["Pc_MPa"].value, rel=1e-4)
    folds = pd.read_csv(folder / "folds.csv").set_index("held_out")
    assert folds["AAD"]["C"] == pytest.approx(alone.deviations["AAD"][0], rel=1e-3)


def test_a_comparison_warns_of_a_split_and_of_dimers_as_a_fit_does():
    names = ["heptane", "acetic acid"]
    model = tieline.load_model("nrtl", names).with_values({"g12": 4500, "g21": 4500})
    x1 = np.array([0.005, 0.01, 0.02, 0.03, 0.97, 0.98, 0.99, 0.995])  # on both sides of its gap
    data = {"T_K": 320, "x1": x1, "P_MPa": model.bubble_pressure(320, x1).P / 1e6}
    warnings = " ".join(compare(["nrtl"], data, components=names, kind="model").warnings)
    assert "nrtl: The model splits into two liquids" in warnings and "dimer" in warnings


def test_a_comparison_says_which_model_loses_the_azeotrope():
    names, x1 = ["CO2", "ethane"], np.linspace(0.05, 0.95, 10)
    true = tieline.load_model("pr", names).with_values({"k12": 0.13}).bubble_pressure(250, x1)
    data = {"T_K": 250, "x1": x1, "y1": true.y1, "P_MPa": true.P / 1e6}
    models = {"right": "pr:k12", "wrong": "pr:Pc_MPa[1]"}
    warnings = compare(models, data, components=names, kind="model").warnings
    lost = [warning for warning in warnings if "azeotrope" in warning]
    assert len(lost) == 1 and lost[0].startswith("wrong: The model")
