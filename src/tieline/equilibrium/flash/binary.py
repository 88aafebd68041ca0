"""The phases of a binary at given temperature and pressure."""

from typing import NamedTuple

import numpy as np

from tieline.equilibrium import status
from tieline.equilibrium.diagrams import multiphase, sampling
from tieline.equilibrium.diagrams.critical_tracing import fractions
from tieline.equilibrium.phase import density
from tieline.equilibrium.phase.properties import TRACE, describe
from tieline.equilibrium.stability import spinodal, tangent_plane
from tieline.kernels import Array, Bound
from tieline.models.base import R

# A split must lower G / RT by this much, which is a hundred times its rounding.
_GAIN = 1e-12
_ROUNDS = 40


class Flash(NamedTuple):
    """A single phase is given twice. Values are NaN unless the code is OK."""

    code: Array
    dense: Array  # partial densities of the more closely packed phase
    light: Array
    fraction: Array  # of the moles, in the light phase; zero for a single phase
    split: Array  # whether there are two phases
    liquid: Array  # whether the light phase is a liquid too, as `multiphase.is_liquid` has it


def _cross(a: Array, b: Array) -> Array:
    """Positive if a is richer in the first component than b. It keeps its digits at either end."""
    return a[0] * b[1] - a[1] * b[0]


def _plane(model: Bound, T: Array, P: Array, a: Array, b: Array) -> tangent_plane.Plane:
    return tangent_plane.plane_of(model, T, a, b)._replace(Pi=P / (R * T))


def _replaced(model: Bound, T: Array, P: Array, feed: Array, pairs: Array, trial: Array) -> Array:
    """The pairs, with the trial's composition in place of the phase on its side of the feed."""
    x = np.maximum(trial / trial.sum(axis=0), 1e-300)
    root = density.density(model, T, P, x)
    richer = _cross(x, feed) > 0
    return np.where(np.array([[~richer], [richer]]) & (root.code == status.OK), x * root.rho, pairs)


def _relaxed(model: Bound, T: Array, P: Array, feed: Array, pairs: Array) -> Array:
    """Each phase, moved to the nearest minimum of its Gibbs energy below the chord of the pair."""
    a, b = pairs
    plane, other = _plane(model, T, P, a, b), tangent_plane.plane_of(model, T, b)
    tilt = (b * (other.ln_f - plane.ln_f)).sum(axis=0) / _cross(a, b)
    # Neither phase is known to be at a minimum, so a phase that no trial can near takes their place.
    nowhere = np.zeros(a.shape)
    chord = plane._replace(ln_f=plane.ln_f + tilt * np.array([-a[1], a[0]]), first=nowhere, second=nowhere)
    moved = [
        _replaced(model, T, P, feed, pairs, tangent_plane.descend(model, chord, pairs[side], eta).trial)[side]
        for side, eta in enumerate((plane.first_eta, plane.second_eta))
    ]
    return np.array(moved)


def _split(model: Bound, T: Array, P: Array, feed: Array, trial: Array) -> tuple[Array, Array]:
    """The stable pair of phases on either side of an unstable feed, and the status.

    Each new phase lies below the chord of the last pair, so the Gibbs energy falls in every round, and the
    trivial solution is out of reach. Newton's method cuts the way short.
    """
    code, index = np.full(len(T), status.NOT_CONVERGED, np.int8), np.arange(len(T))
    pairs = _replaced(model, T, P, feed, np.array([feed, feed]), trial)
    # Next to a critical point the feed is on a hump too flat to slide down, and the split is symmetric.
    if (flat := abs(np.log(trial / feed)).max(axis=0) < 0.05).any():
        flat &= describe(model, "locally_stable", T, feed) == 0
        pairs = np.where(flat, _replaced(model, T, P, feed, pairs, feed**2 / trial), pairs)
    result = np.full(pairs.shape, np.nan)
    for _ in range(_ROUNDS):
        pairs = _relaxed(model, T, P, feed, pairs)
        M, solved = multiphase.two_phases(model, T, P, np.vstack([np.log(T), *np.log(pairs)]))
        found = np.exp(M[1:]).reshape(2, 2, -1)
        found = np.where(_cross(*found) < 0, found, found[::-1])
        slack = 1e-12 * feed.prod(axis=0) / feed.sum(axis=0) * found.sum(axis=1)
        solved &= (_cross(found[0], feed) < slack[0]) & (_cross(feed, found[1]) < slack[1])
        going: Array = np.isfinite(pairs.sum(axis=(0, 1)))
        if (k := np.flatnonzero(solved)).size:
            found = found[..., k]
            thin, thick = np.where(found[0].sum(axis=0) < found[1].sum(axis=0), found, found[::-1])
            verdict = tangent_plane.test(model, _plane(model, T[k], P[k], thin, thick), thorough=True)
            going[k] = verdict.distance < -sampling.DEPTH
            result[..., index[k]] = found
            code[index[k]] = np.where(going[k], status.NOT_CONVERGED, verdict.code)
            if going[k].any():
                pairs[..., k] = _replaced(model, T[k], P[k], feed[:, k], found, verdict.trial)
        if not going.any():
            break
        index, T, P, feed, pairs = (array[..., going] for array in (index, T, P, feed, pairs))
    return result, code


def flash(model: Bound, T: Array, P: Array, z: Array) -> Flash:
    """The state of lowest Gibbs energy of compositions z, which have a row for each component."""
    z = np.maximum(z, TRACE)
    with np.errstate(all="ignore"):
        root = density.density(model, T, P, z)
        code, feed, split = root.code.copy(), z * root.rho, np.zeros(len(T), bool)
        pairs = np.array([feed, feed])
        index = np.flatnonzero((code == status.OK) & (z > TRACE).all(axis=0))
        verdict = tangent_plane.test(
            model, _plane(model, T[index], P[index], feed[:, index], feed[:, index]), thorough=True
        )
        convex = describe(model, "locally_stable", T[index], feed[:, index]) > 0
        code[index] = np.where(convex, verdict.code, status.NOT_CONVERGED)
        unstable = verdict.distance < np.where(convex, -_GAIN, 0)
        if (index := index[unstable]).size:
            found = _split(model, T[index], P[index], feed[:, index], verdict.trial[:, unstable])
            pairs[..., index], code[index], split[index] = *found, True
        outside = np.any([describe(model, "in_range", T, rho) == 0 for rho in pairs], axis=0)
        code[outside & (code == status.OK)] = status.OUT_OF_RANGE
        first, second = (describe(model, "eta", T, rho) for rho in pairs)
        dense, light = status.only_ok(np.where(first > second, pairs, pairs[::-1]), code)
        x, y = dense / dense.sum(axis=0), light / light.sum(axis=0)
        fraction = status.only_ok(np.where(split, np.clip(_cross(z, x) / _cross(y, x), 0, 1), 0.0), code)
        ok = code == status.OK
        liquid = np.zeros(len(T), bool)
        liquid[ok] = multiphase.is_liquid(model, T[ok], light[:, ok])
        return Flash(code, dense, light, fraction, split & ok, liquid)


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
