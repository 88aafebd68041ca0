"""A binary's flash as a pair of phases, and its two liquids."""

from typing import NamedTuple

import numpy as np

from tieline.equilibrium import status
from tieline.equilibrium.diagrams.critical_tracing import fractions
from tieline.equilibrium.flash import phase_split
from tieline.equilibrium.phase import density
from tieline.equilibrium.stability import spinodal
from tieline.kernels import Array, Bound


class Flash(NamedTuple):
    """A single phase is given twice. Values are NaN unless the code is OK."""

    code: Array
    dense: Array  # partial densities of the more closely packed phase
    light: Array
    fraction: Array  # of the moles, in the light phase; zero for a single phase
    split: Array  # whether there are two phases
    liquid: Array  # whether the light phase is a liquid too, as `is_liquid` has it


def flash(model: Bound, T: Array, P: Array, z: Array) -> Flash:
    found = phase_split.flash(model, T, P, z)
    split, liquid = found.count > 1, phase_split.lightest_is_liquid(model, T, found)
    light = np.where(split, found.rho[1], found.rho[0])
    fraction = status.only_ok(np.where(split, found.fractions[1], 0.0), found.code)
    return Flash(found.code, found.rho[0], light, fraction, split, liquid)


def liquid_liquid(model: Bound, T: Array, P: Array) -> Flash:
    """Two stable liquids. Of two such splits, the one whose mixture is the less stable.

    Every split holds compositions at which the liquid is locally unstable, so these are flashed.
    """
    with np.errstate(all="ignore"):
        values = spinodal.convexity(model, T[:, None], P[:, None], spinodal.SIGMA)[0]
        point, column = np.nonzero(spinodal.dips(values) & (values < 0.5))
        sigma, lowest = spinodal.SIGMA[column], values[point, column]
        width = np.gradient(spinodal.SIGMA)[column]
        # Next to a critical point the unstable range is narrower than the grid.
        for _ in range(4):
            near = np.flatnonzero(lowest > -0.02)
            trials = sigma[near, None] + width[near, None] * np.linspace(-1, 1, 9)
            finer = spinodal.convexity(model, T[point[near], None], P[point[near], None], trials)[0]
            sigma[near], lowest[near] = trials[np.arange(len(near)), finer.argmin(axis=1)], finer.min(axis=1)
            width = width / 4
        order = np.argsort(lowest)[: np.count_nonzero(lowest < 0)]
        point, sigma = point[order], sigma[order]
        found = flash(model, T[point], P[point], fractions(sigma))
    code = np.full(len(T), status.NO_SOLUTION, np.int8)
    # Where no liquid is within the model's range, nothing can be said.
    if (none := np.flatnonzero(np.isinf(values).all(axis=1))).size:
        code[none] = np.maximum(
            density.density(model, T[none], P[none], np.full((2, 1), 0.5)).code, code[none]
        )
    np.maximum.at(code, point, found.code)
    wanted = np.flatnonzero(found.split & found.liquid)
    points, first = np.unique(point[wanted], return_index=True)
    dense, light = np.full((2, 2, len(T)), np.nan)
    code[points] = status.OK
    dense[:, points], light[:, points] = found.dense[:, wanted[first]], found.light[:, wanted[first]]
    return Flash(code, dense, light, np.full(len(T), np.nan), code == status.OK, code == status.OK)
