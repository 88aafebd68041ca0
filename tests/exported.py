"""Models to export, and what the tests of exports share."""

import runpy

import numpy as np

import tieline
from tieline.report.export import exports

T, X = 335.0, np.array([0.2, 0.3, 0.5])
LIQUIDS = [
    {"name": "acetone", "vapour_pressure": "dippr101", "Psat_scale": 1.02},
    {"name": "methanol", "vapour_pressure": "antoine", "Psat_scale": 0.97},
    {"name": "water", "vapour_pressure": "dippr101"},
]
ENERGIES = {"12": 700.0, "21": 1100.0, "13": 2500.0, "31": 4000.0, "23": -400.0, "32": 2600.0}
GASES = ["CO2", "propane", "hexane"]
K = {"k12": 0.12, "k13": 0.11, "k23": 0.004}
TWU = [{"name": name, "L": 0.2 + 0.1 * i, "M": 0.87, "N": 2.1} for i, name in enumerate(GASES)]
HEXANE = {"name": "hexane", "m": 3.0576, "sigma_A": 3.7983, "eps_K": 236.77}
ETHANOL = {"name": "ethanol", "m": 2.3827, "sigma_A": 3.1771, "eps_K": 198.24, "sites": "2B"}
ETHANOL |= {"eps_hb_K": 2653.4, "kappa_hb": 0.032384}
WATER = {"name": "water", "m": 1.5, "sigma_A": 2.63, "eps_K": 180.3, "sites": "4C"}
WATER |= {"eps_hb_K": 1804.0, "kappa_hb": 0.18}


def liquid(activity, *suffixes, components=LIQUIDS, **words):
    stem, size = ("u", 0.05) if activity == "uniquac" else ("g", 1.0)
    parameters = {stem + pair: size * value for pair, value in ENERGIES.items()}
    if activity == "nrtl":
        parameters |= {"alpha12": 0.25, "alpha23": 0.4}
    for suffix, value in {"_T": -1.5, "_invT": 6e4}.items():
        if suffix in suffixes:
            parameters |= {f"{stem}31{suffix}": size * value, f"{stem}12{suffix}": -0.3 * size * value}
    parameters = {} if activity in ("unifac", "dortmund") else parameters
    content = {"eos": "gamma-phi", "activity": activity, "components": components, "parameters": parameters}
    return tieline.load_model(content | words)


def cubic(eos="pr", components=GASES, parameters=K, **words):
    return tieline.load_model({"eos": eos, "components": components, "parameters": parameters, **words})


def text_of(model, tool):
    (export,) = exports(model, [tool]).written.values()
    return "\n".join(export.files.values())


def module_of(model, tool, folder):
    tieline.export(model, folder, [tool])
    return runpy.run_path(str(folder / f"{tool}_model.py"))


def assert_gammas(model, gamma):
    np.testing.assert_allclose(gamma, model.activity_coefficients(T, 1e5, X).gamma, rtol=1e-8)


def assert_bubble_point(model, P, y, rtol=1e-7):
    ours = model.bubble_pressure(T, X)
    assert ours.status == "ok"
    np.testing.assert_allclose([P, *y], [ours.P, *ours.y], rtol=rtol)


WAGNER = [
    {"name": "acetone", "Psat_scale": 1.01},
    {"name": "methanol", "vapour_pressure": "wagner36"},
    "water",
]
HEAVY = ["CO2", "propane", "dodecane"]
SHIFTED = [{"name": name, "shift_cm3_mol": 2.0 - 3 * i} for i, name in enumerate(HEAVY)]


MIE = [
    {"name": "hexane", "m": 2.11, "sigma_A": 4.42, "eps_K": 354.4, "lambda_r": 17.2},
    {"name": "pentane", "m": 1.96, "sigma_A": 4.29, "eps_K": 321.9, "lambda_r": 15.8, "lambda_a": 5.9},
]
POLAR = [
    {"name": "acetone", "m": 2.7447, "sigma_A": 3.2742, "eps_K": 232.99, "mu_D": 2.88},
    {"name": "benzene", "m": 2.2463, "sigma_A": 3.7852, "eps_K": 296.24, "Q_DA": 5.59},
]
METHANOL = {"name": "methanol", "m": 1.53, "sigma_A": 3.31, "eps_K": 167.7, "lambda_r": 8.66, "sites": "3B"}
METHANOL |= {"eps_hb_K": 2852.0, "r_c": 0.41}


CPA = [
    {"name": "water", "a0_Pa_m6": 0.12277, "b_cm3_mol": 14.515, "c1": 0.67359, "sites": "4C"},
    {"name": "1,2-propanediol", "Tc_K": 626, "a0_Pa_m6": 1.38, "b_cm3_mol": 67.5, "c1": 0.94, "sites": "3B"},
]
CPA = [one | {"eps_hb_K": 2003.2 + 90 * i, "beta_hb": 0.0692 / (1 + i)} for i, one in enumerate(CPA)]
