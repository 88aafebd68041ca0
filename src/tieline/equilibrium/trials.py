"""Further trial phases for the tangent-plane test, for states that may lie anywhere in a phase diagram."""

import numpy as np

from tieline.equilibrium import stability, status
from tieline.equilibrium.phase import DENSE
from tieline.equilibrium.stability import Plane, Verdict
from tieline.kernels import Array, Bound

_RESUMPTIONS = 10
# Where trials start: as fractions of the way from one phase to the other, or as shifts in ln(x1).
_BETWEEN = np.array([0, 0.03, 0.09, 0.2, 0.4, 0.6, 0.8, 0.91, 0.97])[:, None]
_BESIDE = np.array([0, -2, -1, -0.4, -0.15, 0.15, 0.4, 1, 2])[:, None]


def descend(model: Bound, plane: Plane, x: Array, eta: Array | float = 0.0) -> Verdict:
    """One trial, from composition x at packing eta or else as a liquid, resumed until it ends."""
    minimise = stability._minimise(model.n)
    distance, unfinished, trial = minimise(model, *plane[:5], x, eta)
    for _ in range(_RESUMPTIONS):
        if not (index := np.flatnonzero(unfinished)).size:
            break
        part = plane.take(index)
        last = stability.plane_of(model, part.T, trial[:, index])
        distance[index], unfinished[index], trial[:, index] = minimise(
            model, *part[:5], last.first, last.first_eta
        )
        # Under a high pressure, the height of a thin gas is lost in rounding just short of its minimum.
        unfinished[index] *= ~((abs(last.ln_f - part.ln_f).max(axis=0) < 0.1) & (last.Pi < 0.5 * part.Pi))
    code = np.where(distance < -stability.TOLERANCE, status.UNSTABLE, (unfinished > 0) * status.NOT_CONVERGED)
    return Verdict(code.astype(np.int8), distance, trial)


def _lowest(model: Bound, plane: Plane, x: Array, eta: Array) -> Verdict:
    """The best of several trials for each state. x is (component, trial, state) and eta (trial, state)."""
    count = len(plane.T)
    found = descend(
        model, plane.take(np.tile(np.arange(count), len(eta))), x.reshape(model.n, -1), eta.ravel()
    )
    best = found.distance.reshape(eta.shape).argmin(axis=0) * count + np.arange(count)
    return Verdict(found.code.reshape(eta.shape).max(axis=0), found.distance[best], found.trial[:, best])


def _nearby(model: Bound, plane: Plane) -> Verdict:
    """Liquids between two known phases, or on either side of a single one."""
    single = (plane.first == plane.second).all(axis=0)
    ln_x = np.log(plane.first)[:, None] + _BETWEEN * np.log(plane.second / plane.first)[:, None]
    ln_x[0] += _BESIDE * single
    eta = np.maximum(plane.first_eta + _BETWEEN * (plane.second_eta - plane.first_eta), DENSE)
    eta[0] = 0.0  # a compressed liquid with the first phase's composition
    return _lowest(model, plane, np.exp(ln_x - ln_x.max(axis=0)), eta)


def test(model: Bound, plane: Plane) -> Verdict:
    """`stability.test`, with slow trials seen through, and with trials near the known phases.

    Near a critical point or end point, a trial from a pure liquid can slide past a shallow minimum.
    """
    far = stability.test(model, plane)
    if not len(plane.T):
        return far
    if (index := np.flatnonzero(far.code == status.NOT_CONVERGED)).size:
        part = plane.take(index)
        x = np.repeat(np.eye(model.n, model.n + 1)[..., None] + 1e-9, len(index), axis=2)
        eta = np.zeros(x.shape[1:])
        x[:, -1] = np.exp(part.ln_f - part.ln_f.max(axis=0)) + 1e-200
        eta[-1] = np.minimum(0.02, part.Pi / part.first.sum(axis=0))
        for field, values in zip(far, _lowest(model, part, x, eta), strict=True):
            field[..., index] = values
    near = _nearby(model, plane)
    distance = np.minimum(far.distance, near.distance)
    code = np.where(distance < -stability.TOLERANCE, status.UNSTABLE, np.maximum(far.code, near.code))
    return Verdict(code, distance, np.where(near.distance < far.distance, near.trial, far.trial))
