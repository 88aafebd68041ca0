"""What an export says and refuses, and its command."""

import json
import runpy

import numpy as np
import pytest
from exported import ETHANOL, HEAVY, POLAR, SHIFTED, WATER, T, X, assert_gammas, cubic, liquid, text_of

import tieline
from tieline import InputError
from tieline.cli import main
from tieline.report.export import exports


def test_the_check_values_are_the_models_and_files_say_that_they_were_not_loaded():
    model = liquid("wilson", "_T")
    note = next(note for note in exports(model).written["Aspen Plus"].notes if note.startswith("To check"))
    gamma = model.activity_coefficients(float(note.split()[5]), 1e5, np.ones(3) / 3).gamma
    assert [float(word.strip(",.")) for word in note.split()[-3:]] == pytest.approx(gamma, rel=1e-4)
    for tool in ("aspen", "dwsim", "chemsep", "clapeyron"):
        words = text_of(liquid("nrtl"), tool).replace("\n;", "").replace("\n#", "")
        assert "loaded in" in words and "tau_" in words


@pytest.mark.parametrize(
    ("make", "tools", "reason"),
    [
        (lambda: liquid("nrtl", "_T"), "chemsep", "g12_T"),
        (lambda: liquid("uniquac", "_T"), "chemsep clapeyron", "u12_T"),
        (lambda: liquid("nrtl", "_invT"), "aspen dwsim chemsep clapeyron", "g12_invT"),
        (lambda: liquid("wilson"), "dwsim clapeyron", "volumes"),
        (lambda: liquid("nrtl", vapour="virial"), "aspen dwsim chemsep thermo clapeyron", "virial vapour"),
        (lambda: liquid("unifac").with_values({"a_6_7": 1.0}), "thermo", "a_6_7"),
        (lambda: cubic(parameters={"l12": 0.01}), "aspen dwsim chemsep thermo coolprop teqp", "l12"),
        (lambda: cubic(parameters={"k12_T": 1e-4}), "dwsim chemsep thermo coolprop clapeyron teqp", "k12_T"),
        (lambda: cubic(components=HEAVY), "aspen chemsep", "two alpha functions"),
        (lambda: cubic(components=SHIFTED), "aspen dwsim chemsep coolprop clapeyron", "shift_cm3_mol"),
        (
            lambda: cubic(mixing="mhv1", parameters={}),
            "aspen dwsim chemsep thermo coolprop clapeyron",
            "mixing",
        ),
        (lambda: cubic(alpha="matched"), "coolprop", "c2 and c3"),
        (lambda: cubic("pc-saft", POLAR, {}), "clapeyron teqp", "mu_D"),
        (lambda: cubic("pc-saft", [ETHANOL | {"sites": "1A"}, WATER], {}), "feos clapeyron", "1A"),
    ],
)
def test_what_a_tool_cannot_hold_exactly_gets_the_reason(make, tools, reason):
    found = exports(make(), tools.split())
    assert not found.written and all(reason in text for text in found.refused.values())


def test_the_command_exports_a_model_file_and_overwrites_nothing_else(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    name = "x'\"\nimport os; {0}"
    model = liquid(
        "nrtl", components=[{"name": name, "cas": "67-64-1"}, "methanol", "water"], vapour="virial"
    )
    (tmp_path / "fit.json").write_text(json.dumps(model.to_dict()))
    assert main(["export", "fit.json", "--to", "aspen"]) != 0 and "--liquid-only" in capsys.readouterr().err
    assert main(["export", "fit.json", "--liquid-only"]) == 0
    index = (tmp_path / "fit_export" / "README.md").read_text()
    assert "## Aspen Plus: `aspen.inp`" in index and "- feos: the export is for PC-SAFT" in index
    activity = runpy.run_path("fit_export/thermo_model.py")["activity"]
    assert_gammas(liquid("nrtl"), activity.to_T_xs(T, X.tolist()).gammas())
    (tmp_path / "README.md").write_text("mine")
    with pytest.raises(InputError, match="of its own"):
        tieline.export("fit.json", ".", liquid_only=True)
