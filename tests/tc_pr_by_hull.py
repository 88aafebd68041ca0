"""tc-PR with the residual Wilson rule in plain NumPy, and its phases from a convex hull."""

from itertools import pairwise

import numpy as np
from oracles import R
from scipy.spatial import ConvexHull

X = 1 / (1 + np.exp(-2.5 * np.sinh(np.linspace(-2.6, 2.6, 3001))))


def gibbs(values, T, P, X=X):
    """G / RT at each x1, on the lowest root of the cubic, and that root's b / v."""
    Tc, Pc, L, M, N, c = (
        np.array([[values[f"{key}[{i}]"]] for i in (1, 2)])
        for key in ("Tc_K", "Pc_MPa", "L", "M", "N", "shift_cm3_mol")
    )
    alpha = (T / Tc) ** (N * (M - 1)) * np.exp(L * (1 - (T / Tc) ** (M * N)))
    x, b = np.array([X, 1 - X]), 0.0777960739 * R * Tc / Pc
    factors = np.exp(-np.array([[0, values["g12"]], [values["g21"], 0]]) / (R * T))
    excess = -(x * np.log(factors @ (x * (b - c)) / (x * (b - c)).sum(axis=0))).sum(axis=0)
    theta = (x * 5.877359949 * alpha * Tc / T).sum(axis=0) - excess / 0.62322524
    B = np.einsum("ip,ij,jp->p", x, ((b ** (2 / 3) + b.T ** (2 / 3)) / 2) ** 1.5, x) * 1e-6 * P / (R * T)
    companion = np.tile(np.eye(3, k=-1), (len(X), 1, 1))
    companion[:, 0] = (np.array([theta - 2 - 3 * B, B - 1, B]) / (theta - 1 - B)).T
    roots = np.linalg.eigvals(companion).T
    eta = np.where((roots.imag == 0) & (roots.real > 0) & (roots.real < 1), roots.real, np.nan)
    attraction = np.log1p(8**0.5 * eta / (1 + (1 - 2**0.5) * eta)) / 8**0.5
    g = B / eta - np.log(B * (1 - eta) / eta) - theta * attraction
    lowest = np.nanargmin(g, axis=0), np.arange(len(X))
    return g[lowest] + (x * np.log(x)).sum(axis=0), eta[lowest]


def tie_lines(values, T, P):
    """The x1 of both ends of each, the denser first."""
    g, eta = gibbs(values, T, P)
    corners = np.sort(ConvexHull(np.c_[[*X, 0.5], [*g, 1e3]]).vertices)[:-1]
    gaps = [(i, j) for i, j in pairwise(corners) if j > i + 3 and X[j] - X[i] > 1e-4]
    return [X[[i, j] if eta[i] > eta[j] else [j, i]] for i, j in gaps]
