"""Models and tables that several tests share."""

from pathlib import Path

import pandas as pd

import tieline

ROOT = Path(__file__).parents[1]

CO2 = {"name": "CO2", "Tc_K": 304.21, "Pc_MPa": 7.383, "omega": 0.22362}
CYCLOHEXANE = {"name": "cyclohexane", "Tc_K": 553.8, "Pc_MPa": 4.08, "omega": 0.20805}
PR = {"eos": "pr", "components": [CO2, CYCLOHEXANE], "parameters": {"k12": 0.125}}
PC_SAFT = {
    "eos": "pc-saft",
    "components": [
        {"name": "CO2", "m": 2.0729, "sigma_A": 2.7852, "eps_K": 169.21},
        {"name": "cyclohexane", "m": 2.5303, "sigma_A": 3.8499, "eps_K": 278.11},
    ],
    "parameters": {"k12": 0.125},
}
R134A = {"name": "R134a", "Tc_K": 374.25, "Pc_MPa": 4.064, "c1": 0.965, "c2": -2.407, "c3": 12.638}
DMF = {"name": "DMF", "Tc_K": 650.0, "Pc_MPa": 5.499, "c1": 0.8165, "c2": 0.1164, "c3": 0.0594}
NRTL = {
    "eos": "pr",
    "alpha": "mathias-copeman",
    "mixing": "mhv1",
    "activity": "nrtl",
    "components": [R134A, DMF],
}
# Part of a study file, for a table called vle.
ONE_FIT = """\
models:
  pr:
    eos: pr
    components:
      - {name: R134a, Tc_K: 374.25, Pc_MPa: 4.064, omega: 0.327}
      - {name: DMF, Tc_K: 650, Pc_MPa: 5.499, omega: 0.32}
fits:
  one: {model: pr, data: vle, free: [k12], phase_check: false}
"""


def load(content, **parameters):
    return tieline.load_model({**content, "parameters": {**content.get("parameters", {}), **parameters}})


def reference(name):
    return pd.read_csv(ROOT / "tests/reference" / f"{name}.csv")
