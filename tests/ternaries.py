"""Ternary liquids by NRTL, with the equation written out again in NumPy to test against."""

import numpy as np
import pandas as pd

import tieline

T, P, RT = 298.15, 101325.0, 8.31446261815324 * 298.15
PAIRS = (12, 13, 21, 23, 31, 32)
ALPHAS = {f"alpha{pair}": 0.2 for pair in (12, 13, 23)}
# Values of tau, by the number of partly miscible pairs. They describe no real mixture.
ONE_PAIR = (-0.5, 1.5, 1.0, -0.6, 4.5, 2.0)
TWO_PAIRS = (-0.3, 2.5, 0.6, 0.2, 5.0, 3.5)


def nrtl(taus=(0,) * 6):
    energies = {f"g{pair}": tau * RT for pair, tau in zip(PAIRS, taus, strict=True)}
    words = {"eos": "gamma-phi", "activity": "nrtl", "vapour": "absent", "parameters": ALPHAS | energies}
    return tieline.load_model(words | {"components": ["solvent", "solute", "diluent"]})


def ln_activities(model, x):
    """Renon and Prausnitz (1968), with the components along the last axis."""
    tau = np.array([[model.values.get(f"g{i}{j}", 0) / RT for j in (1, 2, 3)] for i in (1, 2, 3)])
    G = np.exp(-0.2 * tau)
    mean = x @ (tau * G) / (x @ G)
    weights = x / (x @ G)
    return np.log(x) + mean + weights @ (G * tau).T - (weights * mean) @ G.T


def lowest_height(model, x):
    """Of any liquid on a fine grid, above the tangent plane of each of these."""
    grid = np.array([(a, b - a, 200 - b) for a in range(1, 200) for b in range(a + 1, 200)]) / 200
    gibbs = (grid * ln_activities(model, grid)).sum(axis=1)
    return (gibbs - ln_activities(model, x) @ grid.T).min(axis=1)


def table_of(lines):
    names = [f"x{i}_{liquid}" for liquid in ("alpha", "beta") for i in (1, 2, 3)]
    return pd.DataFrame(np.reshape(lines, (-1, 6)), columns=names).assign(T_K=T, P_MPa=P / 1e6)


def tie_lines(model, count=7, share=0.85):
    """From the edge without the solute, over this share of the way."""
    (region,) = model.ternary_diagram(T).regions
    lines = region.tie_lines if region.tie_lines[0, 0, 1] == 0 else region.tie_lines[::-1]
    return lines[np.linspace(0, share * (len(lines) - 1), count).astype(int)]
