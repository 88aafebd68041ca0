import pytest
from commands import write

import tieline


def binary(first, second, **parameters):
    return tieline.load_model({"eos": "gamma-phi", "components": [first, second], "parameters": parameters})


def test_an_assembled_mixture_boils_on_each_edge_as_its_binary_does(caplog):
    first = binary("ethanol", "water", g12=-200, g21=5000, g21_T=2, alpha12=0.35)
    second = binary("acetone", "ethyl alcohol", g12=700, g21=1200)
    model = tieline.assemble([first, second])
    assert model.components == ["ethanol", "water", "acetone"] and "water + acetone" in caplog.text
    expected = [float(one.bubble_pressure(330, 0.3).P) for one in (first, second)]
    assert pytest.approx(expected, rel=1e-10) == model.bubble_pressure(330, [[0.3, 0.7, 0], [0.7, 0, 0.3]]).P


def test_the_command_fills_missing_pairs_on_request_and_overwrites_nothing(tieline_command, tmp_path):
    write(tmp_path / "fit/model.yaml", binary("ethanol", "water", g12=-200, g21=5000).to_dict())
    words = "--components", "water", "methanol", "ethanol", "-o", "mixture.yaml"
    assert tieline_command("assemble", "fit", "chemsep", *words).code == 0
    values = tieline.load_model("mixture.yaml").values
    assert (values["g31"], values["g13"]) == (-200, 5000) and values["g12"] and values["g23"]
    assert "exists already" in tieline_command("assemble", "fit", *words).err


def test_pairs_of_different_models_are_not_mixed():
    cubic = tieline.load_model({"eos": "pr", "components": ["ethanol", "hexane"]})
    with pytest.raises(tieline.InputError, match="eos: pr"):
        tieline.assemble([binary("ethanol", "water", g12=100), cubic])
