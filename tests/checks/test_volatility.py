import re
import shlex

import numpy as np
import pandas as pd
import pytest
from synthetic import bubble_points, fit, warns

import tieline

NRTL = {"eos": "pr", "mixing": "mhv1", "components": ["ethanol", "water"]}
WARNING = "The model's vapour pressure"


def boiling_points(x1):
    model = tieline.load_model(NRTL | {"alpha": "matched", "parameters": {"g12": 300, "g21": 4500}})
    found = model.bubble_temperature(101325, x1)
    return pd.DataFrame({"T_K": found.T, "P_MPa": 0.101325, "x1": x1, "y1": found.y1})


def test_peng_robinson_is_said_to_boil_water_too_hot():
    result = fit(boiling_points(np.linspace(0, 1, 12)), None, NRTL)
    (warning,) = (text for text in result.warnings if WARNING in text)
    assert re.search(r"of water at 373.. K is 5.* below .* of this table, so it boils at 374.5 K", warning), (
        warning
    )


@pytest.mark.parametrize(
    "words",
    [
        "--eos pr --activity nrtl",
        "--eos pr --activity nrtl --alpha mathias-copeman",
        "--eos cpa --free k12",
    ],
)
def test_the_cure_for_a_wrong_vapour_pressure_works_as_printed(tieline_command, words):
    boiling_points(np.linspace(0.01, 0.9, 12)).to_csv("vle.csv", index=False)
    command = f"fit vle.csv --components ethanol water {words} --no-phase-check"
    first = tieline_command(*shlex.split(command))
    said = first.out + first.err
    cures = re.findall(r'(?:Use|Add) (--alpha \w+|--set "\S+")', " ".join(said.split()))
    assert cures
    second = tieline_command(*shlex.split(" ".join([command, *cures])), "--output", "cured")
    assert second.code == 0 and WARNING not in second.out + second.err


def test_an_unknown_compound_is_held_against_the_tables_own_end():
    data = bubble_points(T=[400.0], x1=[0, 0.01, 0.03, 0.1, 0.2, 0.3])
    assert not warns(fit(data), WARNING)
    start = fit(data).model.with_values({"omega[2]": 0.25})
    (warning,) = (text for text in fit(data, model=start).warnings if WARNING in text)
    assert float(re.search(r'omega\[2\]=(\S+)"', warning)[1]) == pytest.approx(0.20805, abs=1e-4)


def test_a_solvent_that_hardly_evaporates_needs_no_true_vapour_pressure():
    words = {"eos": "pr", "components": ["carbon dioxide", "water"], "parameters": {"k12": -0.1}}
    data = bubble_points(tieline.load_model(words), T=[310.0], x1=np.linspace(0.004, 0.015, 6))
    assert not warns(fit(data, ["k12"], words), WARNING)
