import json

import pytest
from commands import write

import tieline
from tieline.studies import models
from tieline.studies.plan import Plan

NRTL = {"eos": "pr", "mixing": "mhv1"}
GASES = ["methane", "ethane", "nitrogen", "argon", "oxygen", "butane", "pentane", "hexane", "heptane"]


def planned(folder, components, fitted, **entry):
    """The result `fitted` of a study's fit of propane + benzene, and the model that takes it."""
    binary = NRTL | {"components": ["propane", "benzene"]}
    (folder / "vle.csv").write_text("T_K,P_MPa,x1\n300,0.5,0.4\n")
    study = {
        "title": "Pairs",
        "data": {"vle": {"file": "vle.csv", "kind": "measured", "citation": "None."}},
        "models": {"binary": binary, "larger": NRTL | {"components": components, "take": ["pair"], **entry}},
        "fits": {"pair": {"model": "binary", "data": "vle", "free": ["g12", "g21", "g12_T"]}},
    }
    plan = Plan(write(folder / "study.yaml", study), folder / "out", folder / "out/data")
    source = tieline.load_model(binary | {"parameters": fitted})
    write(plan.folder("pair") / "model.yaml", source.to_dict())
    write(
        plan.folder("pair") / "parameters.json",
        json.dumps({"fits": [{"label": "", "models": ["model.yaml"]}]}),
    )
    return source, models.families(plan, "larger")[0].models[0]


FITTED = {"g12": 900.0, "g21": 2100.0, "g12_T": -1.5, "alpha12": 0.45}


@pytest.mark.parametrize("components", [["benzene", "propane"], ["benzene", "ethane", "propane"]])
def test_a_mixture_that_takes_a_pair_boils_as_that_binary_does(tmp_path, components):
    binary, larger = planned(tmp_path, components, FITTED)
    x = 0.6 if len(components) == 2 else [0.6, 0, 0.4]
    assert pytest.approx(binary.bubble_pressure(300, 0.4).P, rel=1e-9) == larger.bubble_pressure(300, x).P


def test_a_pair_keeps_its_direction_among_eleven_components(tmp_path):
    _, larger = planned(tmp_path, ["benzene", *GASES, "propane"], FITTED, parameters={"alpha1_11": 0.2})
    pairs = {name: larger.values[name] for name, p in larger.parameters.items() if p.pair}
    changed = {name: value for name, value in pairs.items() if value != larger.parameters[name].default}
    assert changed == {"g11_1": 900, "g1_11": 2100, "g11_1_T": -1.5, "alpha1_11": 0.2}


def test_a_pair_under_another_name_is_not_left_at_zero_unsaid(tmp_path):
    with pytest.raises(tieline.InputError, match='"propane" for "R290"'):
        planned(tmp_path, ["benzene", "ethane", "R290"], FITTED)


def test_pairs_that_no_fit_covers_are_named(tmp_path, caplog):
    planned(tmp_path, ["benzene", "ethane", "propane"], FITTED)
    assert "no fit has benzene + ethane, ethane + propane," in caplog.text
