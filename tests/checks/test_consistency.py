import numpy as np
import pandas as pd
import pytest
from synthetic import bubble_points, fit

import tieline
from tieline.checks.consistency import point_test

NAMES = ["ethanol", "water"]
NRTL = {"eos": "pr", "mixing": "mhv1", "activity": "nrtl"}
PC_SAFT = [
    {
        "name": "ethanol",
        "m": 2.3827,
        "sigma_A": 3.1771,
        "eps_K": 198.24,
        "eps_hb_K": 2653.4,
        "kappa_hb": 0.032384,
    },
    {
        "name": "water",
        "m": 1.0656,
        "sigma_A": 3.0007,
        "eps_K": 366.51,
        "eps_hb_K": 2500.7,
        "kappa_hb": 0.034868,
    },
]
MODELS = [
    ({"eos": "pr", "components": NAMES}, ["k12"]),
    ({"eos": "srk", "components": NAMES}, ["k12"]),
    (NRTL | {"components": NAMES}, ["g12", "g21"]),
    ({"eos": "pr", "components": [{"name": "ethanol", "Tc_K": 505.0, "omega": 0.7}, "water"]}, ["k12"]),
    ({"eos": "pc-saft", "components": [fluid | {"sites": "2B"} for fluid in PC_SAFT]}, ["k12"]),
]


def verdicts(names, data):
    return pd.DataFrame([verdict for verdict, _ in point_test([{"name": name} for name in names], data)])


def distorted(data):
    return data.assign(y1=data["y1"] * (1 + 0.2 * (1 - data["y1"])))


def azeotropic(kind):
    """P-T-x-y data from MHV1 and NRTL, with true vapour pressures."""
    words = NRTL | {"alpha": "matched", "parameters": {"g12": 300, "g21": 4500}}
    model, rng = tieline.load_model(words | {"components": NAMES}), np.random.default_rng(0)
    x1 = np.array([0, *np.linspace(0.03, 0.97, 14), 1])
    found = model.bubble_pressure(343.0, x1) if kind == "isotherm" else model.bubble_temperature(1e5, x1)
    P = found.P / 1e6 * (1 + 0.001 * rng.normal(size=16))
    y1 = np.clip(found.y1 + 0.002 * rng.normal(size=16), 0, 1)
    return pd.DataFrame({"T_K": found.T, "P_MPa": P, "x1": x1, "y1": y1})


@pytest.mark.parametrize("kind", ["isotherm", "isobar", "compressed"])
def test_gibbs_duhem_passes_a_models_data_and_fails_them_with_distorted_y(kind):
    if kind == "compressed":
        data, model = bubble_points(T=[450.0], x1=np.linspace(0, 0.3, 13), noise=0.002, y=True), None
    else:
        data, model = azeotropic(kind), {"eos": "pr", "components": NAMES}

    def checked(table):
        return fit(table, ["k12"], model, starts=1, data_checks=True)

    sound = checked(data)
    assert sound.consistency["verdict"].tolist() == ["consistent"]
    assert sound.consistency["mean_deviation"][0] < 0.004
    assert checked(data.query("0 < x1 < 1")).consistency["verdict"].tolist() == ["consistent"]
    wrong = checked(distorted(data))
    assert wrong.consistency["verdict"].tolist() == ["inconsistent"]
    assert wrong.flags["check"].tolist().count("gibbs-duhem") == 1


def test_compounds_that_no_database_has_are_tested_from_the_tables_own_ends():
    data, unknown = azeotropic("isotherm"), ["fluid 1", "fluid 2"]
    assert verdicts(unknown, data)["verdict"].tolist() == ["consistent"]
    assert verdicts(unknown, distorted(data))["verdict"].tolist() == ["inconsistent"]
    assert verdicts(unknown, data.query("0.2 < x1 < 0.8"))["verdict"][0] != "inconsistent"
    assert verdicts(unknown, azeotropic("isobar"))["verdict"][0] != "inconsistent"


def test_an_acids_dimers_are_allowed_for():
    """The data are CPA's, with a site that gives the acid's vapour about as many dimers as it really has."""
    acid = {"a0_Pa_m6": 0.91196, "b_cm3_mol": 46.8, "c1": 0.4644, "eps_hb_K": 7036, "beta_hb": 1e-4}
    components = ["toluene", {"name": "acetic acid", "sites": "1A", **acid}]
    model = tieline.load_model({"eos": "cpa", "components": components, "parameters": {"k12": 0.03}})
    data = bubble_points(model, T=[343.0], x1=np.linspace(0, 1, 15), y=True)
    assert verdicts(["toluene", "acetic acid"], data)["mean_deviation"][0] < 0.004
    assert verdicts(["toluene", "an unknown acid"], data)["verdict"].tolist() == ["inconsistent"]


def test_the_verdicts_on_ethanol_and_water_do_not_depend_on_the_model(literature):
    table = pd.read_csv(literature / "benchmark/vle.csv").query("system == '1102_1921'")
    data = table[["T_K", "P_MPa", "x1", "y1", "source"]]
    first, *others = (
        fit(data, free, model, starts=1, data_checks=True).consistency for model, free in MODELS
    )
    for other in others:
        pd.testing.assert_frame_equal(other, first)
    assert len(first) > 20 and "inconsistent" not in first["verdict"].tolist()
    assert first.set_index("series").loc["323.15 K, J436", "mean_deviation"] < 0.005
    assert set(verdicts(NAMES, distorted(data.query("P_MPa < 1")))["verdict"]) == {"inconsistent"}
