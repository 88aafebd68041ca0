"""Awkward mixtures, and seeded states of them. The constants are rounded ones, and good only for tests."""

import zlib
from functools import cache
from itertools import combinations

import numpy as np

import tieline

# Tc / K, Pc / MPa and omega
CRITICAL = {
    "He": (5.2, 0.228, -0.387),
    "H2": (33.145, 1.2964, -0.219),
    "N2": (126.19, 3.396, 0.037),
    "C1": (190.56, 4.599, 0.011),
    "CO2": (304.13, 7.377, 0.224),
    "C2": (305.32, 4.872, 0.099),
    "C3": (369.89, 4.251, 0.152),
    "H2S": (373.1, 9.0, 0.1),
    "NH3": (405.56, 11.363, 0.256),
    "C4": (425.13, 3.796, 0.201),
    "C6": (507.82, 3.044, 0.3),
    "methanol": (513.4, 8.216, 0.563),
    "toluene": (591.75, 4.126, 0.266),
    "C10": (617.7, 2.103, 0.488),
    "water": (647.1, 22.064, 0.344),
    "C16": (722.1, 1.48, 0.749),
    "C20": (768.0, 1.07, 0.88),
    "C36": (872.0, 0.47, 1.5),
}
SEGMENTS = {
    "H2": (1.0, 2.99, 19.3),
    "N2": (1.205, 3.313, 90.96),
    "C1": (1.0, 3.704, 150.03),
    "CO2": (2.073, 2.785, 169.21),
    "C2": (1.607, 3.521, 191.42),
    "C6": (3.058, 3.798, 236.77),
    "methanol": (1.526, 3.23, 188.9, "2B", 2899.5, 0.0352),
    "toluene": (2.815, 3.717, 285.69),
    "C10": (4.663, 3.838, 243.87),
    "water": (1.066, 3.001, 366.51, "2B", 2500.7, 0.0349),
    "C20": (7.985, 3.987, 257.75),
}
BONDED = {
    "water": (0.12277, 14.515, 0.67359, "4C", 2003.25, 0.0692),
    "methanol": (0.40531, 30.978, 0.43102, "2B", 2957.6, 0.0161),
}

_BINARIES = {
    "pr": "water+toluene:0.3 water+C6:0.48 water+C10:0.45 C1+water:0.5 CO2+water:0.1 H2+water:0.3 "
    "C3+water:0.48 H2S+water:0.04 H2+NH3:0 H2+C16:0.1 H2+C3:0.1 H2+CO2:0.1 He+C1:0.6 He+C10:0.9 He+N2:0.2 "
    "C1+C10:0.04 C1+C36:0.03 C1+C6:0.03 N2+C20:0.15 N2+C2:0.08 CO2+C16:0.1 CO2+C10:0.11 CO2+C2:0.13 "
    "C2+C20:0.02 H2S+C1:0.08 methanol+C6:0.1 methanol+water:-0.08 C3+C4:0",
    "srk": "water+C16:0.5 H2+toluene:0.3 He+CO2:0.7 C1+C20:0.04",
    "pc-saft": "C1+C20:0.03 H2+C10:0.1 CO2+C10:0.13 N2+C6:0.12 C2+C20:0.01 water+C6:0.03 water+toluene:0.01 "
    "methanol+C6:0.04",
    "cpa": "C1+water:0.01 CO2+water:0.05 C6+water:0.04 toluene+water:0.01 H2+water:0 C3+methanol:0.03",
}
_LARGER = {
    "pr": "C1+C6+water N2+C1+C2 CO2+C1+C16 H2+C3+C20 He+C1+C10 CO2+N2+H2S+C1+C2+C3 C1+C2+C3+C6+C10+C20 "
    "H2+C1+CO2+toluene+C16+water",
    "pc-saft": "C1+CO2+C10 H2+C2+C20",
    "cpa": "C1+C6+water CO2+C10+water",
}
BINARIES = [f"{eos} {name}" for eos, names in _BINARIES.items() for name in names.split()]
LARGER = [f"{eos} {name}" for eos, names in _LARGER.items() for name in names.split()]


def _component(eos, name):
    Tc, Pc, omega = CRITICAL[name]
    if eos == "pc-saft":
        keys = ("m", "sigma_A", "eps_K", "sites", "eps_hb_K", "kappa_hb")
        return {"name": name, **dict(zip(keys, SEGMENTS[name], strict=False))}
    if eos == "cpa" and name in BONDED:
        keys = ("a0_Pa_m6", "b_cm3_mol", "c1", "sites", "eps_hb_K", "beta_hb")
        return {"name": name, "Tc_K": Tc, **dict(zip(keys, BONDED[name], strict=True))}
    return {"name": name, "Tc_K": Tc, "Pc_MPa": Pc, "omega": omega}


def _usual_k(eos, pair):
    if "water" in pair:
        return 0.02 if eos == "cpa" else 0.15 if pair & {"CO2", "H2S"} else 0.48
    return 0.1 if pair & {"CO2", "H2S", "N2", "H2", "He"} else 0.02


@cache
def mixture(label):
    """From `pr C1+C10:0.04`. Without a k12, each pair gets one of the size that is usual for its kind."""
    eos, rest = label.split()
    listed, _, k12 = rest.partition(":")
    names = listed.split("+")
    joint = "_" if len(names) > 9 else ""
    parameters = {
        f"k{i}{joint}{j}": float(k12) if k12 else _usual_k(eos, {one, other})
        for (i, one), (j, other) in combinations(enumerate(names, 1), 2)
    }
    components = [_component(eos, name) for name in names]
    return tieline.load_model({"eos": eos, "components": components, "parameters": parameters})


def highest_Tc(model):
    return max(CRITICAL[name][0] for name in model.components)


def states(label, count, seed=0):
    """T, P and z, with the components along the last axis. In half of them some components are traces."""
    model, rng = mixture(label), np.random.default_rng([seed, zlib.crc32(label.encode())])
    T = highest_Tc(model) * rng.uniform(0.35, 1.02, count)
    P = 10 ** np.where(rng.random(count) < 0.2, rng.uniform(2, 5, count), rng.uniform(5, 8, count))
    z = rng.exponential(size=(count, len(model.components))) ** rng.choice([1, 4], size=(count, 1)) + 1e-9
    return T, P, z / z.sum(axis=1, keepdims=True)


def as_argument(z):
    """A composition as a model's methods take it."""
    return z[..., 0] if z.shape[-1] == 2 else z


def random_fluid(seed, n):
    """A Peng-Robinson fluid of n components, and its kij. The first is water, hydrogen or CO2."""
    rng = np.random.default_rng([seed, n])
    special = [["water", "C1"], ["H2", "C1"], ["CO2", "C1"], ["CO2", "water"], ["H2", "water"]][seed % 5]
    others = [name for name in ("N2", "C1", "CO2", "H2S", "C2", "C3", "toluene") if name not in special]
    names = special + list(rng.choice(others, rng.integers(min(n - 3, len(others)) + 1), replace=False))
    components = [_component("pr", str(name)) for name in names]
    for k, carbons in enumerate(np.sort(rng.uniform(4, 30, n - len(names)))):
        known = [CRITICAL[f"C{number}"] for number in (4, 6, 10, 16, 20, 36)]
        Tc, Pc, omega = (
            np.interp(carbons, (4, 6, 10, 16, 20, 36), column) for column in zip(*known, strict=True)
        )
        components.append({"name": f"cut {k}", "Tc_K": Tc, "Pc_MPa": Pc, "omega": omega})
    k = np.zeros((n, n))
    for i, j in combinations(range(n), 2):
        k[i, j] = k[j, i] = _usual_k("pr", {components[i]["name"], components[j]["name"]}) * rng.uniform(
            0.7, 1.2
        )
        k[i, j] = k[j, i] = k[i, j] * (i < len(names))
    return components, k


def with_kij(eos, components, k, **options):
    joint = "_" if len(k) > 9 else ""
    parameters = {f"k{i + 1}{joint}{j + 1}": float(k[i][j]) for i, j in combinations(range(len(k)), 2)}
    return tieline.load_model({"eos": eos, "components": components, "parameters": parameters, **options})


def reservoir_states(seed, n, count):
    """In half of them the first component makes up half or more. A third lie where CO2-rich liquids form."""
    rng = np.random.default_rng([seed, n, count])
    cold = rng.random(count) < 1 / 3
    T = np.where(cold, rng.uniform(270, 325, count), rng.uniform(230, 700, count))
    P = np.where(cold, rng.uniform(4e6, 14e6, count), 10 ** rng.uniform(4.5, 7.8, count))
    z = rng.exponential(size=(count, n)) ** rng.choice([1, 3], size=(count, 1)) + 1e-9
    z[:, 0] += z.sum(axis=1) * (rng.random(count) < 0.5) * 10 ** rng.uniform(0, 1.7, count)
    return T, P, z / z.sum(axis=1, keepdims=True)
