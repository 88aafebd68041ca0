"""Writes the tables of the recipes into the current folder. All are calculated; none is measured."""

import numpy as np
import pandas as pd
from CoolProp.CoolProp import PropsSI

import tieline


def write(name: str, columns: dict) -> None:
    pd.DataFrame(columns).to_csv(name, index=False, float_format="%.5g")


def saturated(output: str, T: np.ndarray, fluid: str) -> np.ndarray:
    return PropsSI(output, "T", T, "Q", 0, fluid)


model = tieline.load_model("dortmund", ["ethanol", "water"])
x1 = np.array([0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.85, 0.9, 0.95])
boiling = model.bubble_temperature(101325, x1)
write("isobar.csv", {"P/kPa": "101.325", "T/K": boiling.T, "x1": x1, "y1": boiling.y1})

T, x1 = np.repeat([343.15, 363.15], 9), np.tile(np.linspace(0.1, 0.9, 9), 2)
mixed = model.mixing(T, 4e5, x1)
write("heats.csv", {"T_K": T, "P_MPa": 0.4, "x1": x1, "h_mix_J_mol": mixed.h, "cp_mix_J_mol_K": mixed.cp})

T = np.linspace(280, 340, 7)
liquids = tieline.load_model("dortmund", ["2-butanone", "water"]).liquid_liquid(T, 101325)
write("liquids.csv", {"T_K": T, "x1_alpha": liquids.x1_alpha, "x1_beta": liquids.x1_beta})

model = tieline.load_model("pr", ["CO2", "hexadecane"]).with_values({"k12": 0.1})
T, x1 = np.repeat([303.15, 323.15, 343.15], 5), np.tile(np.linspace(0.01, 0.05, 5), 3)
write("solubility.csv", {"T_K": T, "P/kPa": model.bubble_pressure(T, x1).P / 1e3, "x1": x1})

T = np.linspace(240, 350, 12)
P, rho = saturated("P", T, "R134a"), saturated("Dmolar", T, "R134a")
write("saturation.csv", {"T_K": T, "P_MPa": P / 1e6, "rho_liq_mol_m3": rho})

T = np.linspace(300, 400, 11)
write("psat.csv", {"T_K": T, "P/kPa": saturated("P", T, "Toluene") / 1e3})
