"""Stability by brute force: the Gibbs energy of many compositions, and a walk along an isotherm or isobar.

Of tieline it uses only the density and the fugacity coefficients of one phase.
"""

import numpy as np
from mixtures import as_argument, highest_Tc

_SIGMA = np.concatenate([np.linspace(-30, -6, 25), np.linspace(-5.9, 5.9, 119), np.linspace(6, 30, 25)])
_BINARY_GRID = 1 / (1 + np.exp(np.column_stack([-_SIGMA, _SIGMA])))
DEPTH = 1e-7


def ln_phi_and_density(model, T, P, x):
    """Of whichever root has the lower Gibbs energy. Arguments broadcast, with the components last in x."""
    liquid, vapour = (model.density(T, P, as_argument(x), phase=phase) for phase in ("liquid", "vapour"))
    gibbs = [np.nan_to_num((x * root.ln_phi).sum(axis=-1), nan=np.inf) for root in (liquid, vapour)]
    lower = gibbs[0] < gibbs[1]
    return np.where(lower[..., None], liquid.ln_phi, vapour.ln_phi), np.where(lower, liquid.rho, vapour.rho)


def _starts(n):
    if n == 2:
        return _BINARY_GRID
    x = np.vstack([np.eye(n) + 1e-6, np.random.default_rng(0).exponential(size=(16, n)) ** 3])
    return x / x.sum(axis=1, keepdims=True)


def lowest_distance(model, T, P, z):
    """For states in a row: how far any composition lies below the tangent plane at z, and which that is.

    A binary gets a fine grid, and a larger mixture random starts. Successive substitution then descends.
    """
    T, P = (array[:, None] for array in np.broadcast_arrays(np.atleast_1d(T), P))
    z = np.broadcast_to(z, (len(T), z.shape[-1]))[:, None]
    ln_f = np.log(z) + ln_phi_and_density(model, T, P, z)[0]
    x = np.broadcast_to(starts := _starts(z.shape[-1]), (len(T), *starts.shape))
    lowest, where, rows = np.zeros(len(T)), z[:, 0], np.arange(len(T))
    for step in range(25):
        ln_phi = ln_phi_and_density(model, T, P, x)[0]
        distance = np.nan_to_num((x * (np.log(x) + ln_phi - ln_f)).sum(axis=-1), nan=np.inf)
        best = distance.argmin(axis=1)
        where = np.where((distance[rows, best] < lowest)[:, None], x[rows, best], where)
        lowest = np.minimum(lowest, distance[rows, best])
        x = np.exp(np.clip(np.nan_to_num(ln_f - ln_phi), -200, 200))
        if step == 0 and z.shape[-1] == 2:  # go on from the grid's lowest dips alone
            padded = np.pad(distance, ((0, 0), (1, 1)), constant_values=np.inf)
            dips = np.where((distance <= padded[:, :-2]) & (distance <= padded[:, 2:]), distance, np.inf)
            x = x[rows[:, None], np.argsort(dips, axis=1)[:, :3]]
        x = x / x.sum(axis=-1, keepdims=True)
    return lowest, where


def first_splits(model, method, value, z, nodes=90):
    """Each (T, P, new composition) at which z splits, in the order in which `method` would meet them."""
    by_pressure = method.endswith("pressure")
    top = highest_Tc(model)
    line = np.geomspace(1e-2, 1e9, nodes) if by_pressure else np.geomspace(0.3 * top, 1.5 * top, nodes)
    line = line[::-1] if method in ("bubble_pressure", "dew_temperature") else line

    def state(place):
        return (value, place) if by_pressure else (place, value)

    stable = lowest_distance(model, *state(line), z)[0] > -DEPTH
    stable &= np.isfinite(ln_phi_and_density(model, *state(line), z)[1])
    for k in np.flatnonzero(stable[:-1] & ~stable[1:]):
        before, after = line[k : k + 2]
        for _ in range(4):
            places = np.geomspace(before, after, 9)
            distance, x = lowest_distance(model, *state(places), z)
            first = max((distance <= -DEPTH).argmax(), 1)
            before, after = places[first - 1 : first + 1]
        if distance[first] <= -DEPTH:
            yield *state(after), x[first]
