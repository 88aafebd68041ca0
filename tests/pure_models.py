"""The pure-fluid equations, each with constants that let it load."""

from functools import cache

import numpy as np

from tieline import load_model
from tieline.models.base import R
from tieline.reading.generated.reference import Recipe, generate
from tieline.substances.components import lookup

CUBICS = ["als", "kubic-martin", "yu-lu", "tcc"]
DENSE = ["lir", "dseos"]
WITH_GAS = [
    *CUBICS,
    *("vdw", "improved-vdw", "berthelot", "dieterici", "deiters", "virial", "elir"),
    *("song-mason", "ihm-song-mason", "song-mason/boushehri-mason", "ihm-song-mason/boushehri-mason"),
]
TABLE_1_K = [210, 220, 230, 240, 250, 260, 270, 280, 300, 320, 340, 360, 380]
GRIDS = {
    "argon": {
        "T_K": {"from": 150, "to": 400, "count": 11},
        "rho_over_boyle": {"from": 1, "to": 1.3, "count": 7},
    },
    "toluene": {"T_K": TABLE_1_K, "P_MPa": [0.101325, 7, 25, 70, 100]},
    "R152a": {"Tr": {"from": 0.8, "to": 1.2, "count": 9}, "Pr": [1.5, 2, 3, 5, 7, 10], "min_rho_r": 1.8},
}
# Razavizadeh and Alirezapoor (2018), Table 1: points, and the ranges in K and MPa.
SUPERCRITICAL = {
    "methane": (165, 191, 300, 10, 590),
    "ethane": (37, 306, 350, 10, 60),
    "propane": (92, 370, 500, 5, 100),
    "butane": (75, 430, 570, 4, 70),
    "pentane": (78, 470, 600, 5, 97),
    "hexane": (72, 510, 600, 5, 97),
    "heptane": (54, 550, 600, 6, 100),
    "octane": (67, 570, 600, 5, 97),
    "decane": (69, 620, 675, 15, 445),
    "dodecane": (67, 670, 700, 5, 400),
    "ethylene": (118, 290, 400, 5, 300),
    "benzene": (68, 565, 635, 5, 75),
    "cyclohexane": (82, 555, 700, 10, 75),
    "toluene": (245, 595, 700, 10, 490),
    "nitrogen": (183, 127, 2000, 7, 220),
    "oxygen": (93, 155, 1000, 10, 80),
    "carbon dioxide": (329, 305, 1100, 10, 780),
}


@cache
def supercritical_table():
    fluids = [
        {"name": name, "points": n, "T_K": {"from": T1, "to": T2}, "P_MPa": {"from": P1, "to": P2}}
        for name, (n, T1, T2, P1, P2) in SUPERCRITICAL.items()
    ]
    return generate(Recipe(property="density", fluids=fluids))


@cache
def dense_states(name):
    frame = generate(Recipe(property="density", fluids=[name], **GRIDS[name])).frame
    return frame.T_K.to_numpy(), 1e6 * frame.P_MPa.to_numpy(), frame.rho_mol_m3.to_numpy()


def _linear_fit(keys, columns, values):
    return dict(zip(keys, np.linalg.lstsq(np.transpose(columns), values)[0].tolist(), strict=True))


def lir_constants(name, states=None):
    T, P, rho = states or dense_states(name)
    litres = rho / 1000
    columns = [np.ones_like(T), -1 / (R * T), litres**2 / (R * T)]
    return _linear_fit(["A2", "A1", "B1"], columns, (P / (rho * R * T) - 1) / litres**2)


def dseos_constants(name, states=None):
    T, P, rho = states or dense_states(name)
    Tc, rho_c = (lookup(name).constants[key] for key in ("Tc_K", "rhoc_mol_m3"))
    Tr, r = T / Tc, rho / rho_c
    columns = [term * r**i for i in range(3) for term in (Tr**0, Tr, Tr**2, -Tr * np.log(Tr))]
    return _linear_fit([f"{k}{i}" for i in range(3) for k in "abcd"], columns, P / (rho_c * R * Tc * r**2))


@cache
def model(eos, name="argon"):
    eos, _, virials = eos.partition("/")
    constants = {"lir": lir_constants, "elir": lir_constants, "dseos": dseos_constants}.get(eos)
    options = {"virials": virials} if virials else {}
    return load_model(
        {"eos": eos, **options, "components": [name], "parameters": constants and constants(name)}
    )
