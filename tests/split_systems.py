"""Binaries with azeotropes and two liquids, and tables that are calculated from them."""

import numpy as np
import pandas as pd

import tieline

METHANOL = {"name": "methanol", "Tc_K": 512.5, "Pc_MPa": 8.084, "omega": 0.5658}
HEXANE = {"name": "hexane", "Tc_K": 507.6, "Pc_MPa": 3.025, "omega": 0.3013}
BENZENE = {"name": "benzene", "Tc_K": 562.05, "Pc_MPa": 4.895, "omega": 0.2103}
QUICK = {"phase_check": False, "data_checks": False}


def pr(*components, **parameters):
    return tieline.load_model({"eos": "pr", "components": list(components), "parameters": parameters})


# Its liquids split below 359 K, and above that its azeotrope is homogeneous.
START = pr(BENZENE, HEXANE)
TRUE = START.with_values({"k12": 0.16, "l12": 0.02})


def tie_lines(T, P=1e6, model=TRUE):
    at = model.liquid_liquid(T, P)
    return pd.DataFrame({"T_K": T, "P_MPa": P / 1e6, "x1_alpha": at.x1_alpha, "x1_beta": at.x1_beta})


def three_phase_points(T, model=TRUE):
    at = model.three_phase(T)
    columns = {"P_MPa": at.P / 1e6, "x1_alpha": at.x1_alpha, "x1_beta": at.x1_beta, "y1": at.y1}
    return pd.DataFrame({"point": "three-phase", "T_K": T, **columns})


def azeotropes(T, model=TRUE):
    at = model.azeotrope(T)
    return pd.DataFrame({"point": "azeotrope", "T_K": T, "P_MPa": at.P / 1e6, "x1": at.x1})


def bubble_points(T, x1, model=TRUE):
    at = model.bubble_pressure(T, np.asarray(x1))
    return pd.DataFrame({"T_K": T, "P_MPa": at.P / 1e6, "x1": x1, "y1": at.y1})
