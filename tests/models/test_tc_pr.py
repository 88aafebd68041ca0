import numpy as np
import pytest
from oracles import R
from thermo import PRTranslatedConsistent

import tieline
from tieline.api.shorthand import model_words


def tc_pr(*components, **words):
    return tieline.load_model({"eos": "tc-pr", "components": list(components), **words})


def test_looked_up_constants_give_water_its_boiling_point():
    water = tc_pr("water")
    assert pytest.approx(101325, rel=0.01) == water.saturation(373.124).P
    assert "Piña-Martinez" in water.details[0]["source"]


def test_a_fluid_outside_the_table_has_the_generalised_constants_as_in_thermo():
    ours = tc_pr({"name": "our own fluid", "Tc_K": 507.6, "Pc_MPa": 3.025, "omega": 0.2975})
    theirs = PRTranslatedConsistent(Tc=507.6, Pc=3.025e6, omega=0.2975, T=300.0, P=1e6)
    assert 1 / ours.density(300, 1e6).rho == pytest.approx(theirs.V_l, rel=1e-10)
    assert "estimated" in ours.details[0]["source"]


def test_the_residual_wilson_rule_gives_the_pressure_of_its_published_formula():
    A, T, v, x = np.array([[0, 1200.0], [150.0, 0]]), 450.0, 4e-3, np.array([0.3, 0.7])
    model = tc_pr("ethanol", "n-heptane", activity="wilson", parameters={"g12": R * 1200, "g21": R * 150})
    Tc, Pc, L, M, N, c = (
        np.array([model.values[f"{key}[{i}]"] for i in (1, 2)])
        for key in ("Tc_K", "Pc_MPa", "L", "M", "N", "shift_cm3_mol")
    )
    alpha = (T / Tc) ** (N * (M - 1)) * np.exp(L * (1 - (T / Tc) ** (M * N)))
    a, b, c = 0.457235529 * (R * Tc) ** 2 / Pc / 1e6 * alpha, 0.077796074 * R * Tc / Pc / 1e6, c / 1e6
    B = x @ ((b[:, None] ** (2 / 3) + b ** (2 / 3)) / 2) ** 1.5 @ x
    excess = -R * T * x @ np.log(np.exp(-A / T) @ (x * (b - c)) / (x @ (b - c)))
    w = v + x @ c
    P = R * T / (w - B) - B * (x @ (a / b) - excess / 0.62322524) / (w * (w + B) + B * (w - B))
    assert pytest.approx(P, rel=1e-8) == model.pressure(T, 1 / v, 0.3).P


@pytest.mark.parametrize("words", ["tc-pr+wilson", "tc-pr+nrtl", "tc-pr+uniquac", "srk+residual"])
def test_a_residual_model_is_saved_and_read_back(words):
    model = tieline.load_model(model_words(words) | {"components": ["acetone", "water"]})
    assert model.options["mixing"] == "residual"
    assert tieline.load_model(model.to_dict()).values == model.values
