"""The Joule-Thomson coefficient of one phase, and the curve on which a pure fluid's is zero.

mu cp = (T dP/dT / (rho dP/drho) - 1) / rho
"""

from typing import NamedTuple

import casadi as ca
import numpy as np

from tieline.equilibrium import status
from tieline.equilibrium.phase.density import density
from tieline.equilibrium.phase.properties import Phase, packing, temperature_scale
from tieline.kernels import Array, Bound, Expr, Tape, kernel
from tieline.kernels.symbolic import all_of

# Where an isotherm is searched for its inversion. The first stands for zero density.
_PACKINGS = np.concatenate([[1e-6], np.linspace(0.005, 0.995, 199)])
# In units of the model's temperature scale. Inversion curves lie between about 0.75 and 8 Tc.
_TEMPERATURES = np.geomspace(0.3, 20, 140)


class Throttling(NamedTuple):
    code: Array
    P: Array
    cooling: Array  # has the sign of mu where dP/drho is positive, and no pole at a spinodal


def _cooling(phase: Phase) -> Expr:
    # With Pi = P/RT, the ideal gas drops out before any rounding, which keeps the limit of zero density.
    rho = phase.rho
    return phase.T * phase.Pi_by_T + ca.dot(rho, phase.mu) - phase.psi - ca.bilin(phase.H, rho, rho)


def mu_cp(phase: Phase) -> Expr:
    """-dh/dP at constant T."""
    return _cooling(phase) / (phase.total * phase.stiffness)


@kernel
def _throttling(tape: Tape) -> list[Expr]:
    phase = Phase(tape, tape.input(), tape.input())
    cooling = _cooling(phase)
    code = ca.if_else(phase.stiffness > 0, status.OK, status.UNSTABLE)
    holds = all_of(phase.in_range, phase.eta < 1, ca.fabs(cooling) < float("inf"))
    return [ca.if_else(holds, code, status.OUT_OF_RANGE), phase.P, cooling]


def throttling(model: Bound, T: Array, rho: Array) -> Throttling:
    code, *rest = _throttling()(model, T, rho)
    return Throttling(code.astype(np.int8), *rest)


@kernel
def _scales(tape: Tape) -> list[Expr]:
    T, x = tape.input(), ca.SX(1)
    return [1 / packing(tape, T, x), temperature_scale(tape, x)]


class Inversion(NamedTuple):
    code: Array
    P: Array
    rho: Array


def inversion(model: Bound, T: Array) -> Inversion:
    """On each isotherm, the first stable state at which throttling turns from cooling to heating."""
    grid = np.outer(_scales()(model, T)[0], _PACKINGS)
    scan = throttling(model, np.repeat(T, len(_PACKINGS)), grid.ravel())
    cooling = scan.cooling.reshape(grid.shape)
    row, column = np.nonzero((cooling[:, :-1] > 0) & (cooling[:, 1:] <= 0))
    low, high = grid[row, column], grid[row, column + 1]
    for _ in range(50):
        rho = (low + high) / 2
        at = throttling(model, T[row], rho)
        low, high = np.where(at.cooling > 0, rho, low), np.where(at.cooling > 0, high, rho)
    # The condition is met in metastable liquids too, and in the false loops of fitted equations.
    stable = density(model, T[row], np.where(at.P > 0, at.P, 1.0), np.ones((1, len(row))))
    real = (at.code == status.OK) & (stable.code == status.OK) & (abs(stable.rho / rho - 1) < 1e-6)

    nowhere = (scan.code == status.OUT_OF_RANGE).reshape(grid.shape).all(axis=1)
    code = np.where(nowhere, status.OUT_OF_RANGE, status.NO_SOLUTION).astype(np.int8)
    code[row[at.code == status.OUT_OF_RANGE]] = status.OUT_OF_RANGE
    found = Inversion(code, np.full(len(T), np.nan), np.full(len(T), np.nan))
    rows, first = np.unique(row[real], return_index=True)
    found.code[rows], found.P[rows], found.rho[rows] = status.OK, at.P[real][first], rho[real][first]
    return found


def _end(model: Bound, inside: float, outside: float) -> float:
    """The last temperature with an inversion, on the way from one that has it to one that has not."""
    for _ in range(7):
        T = np.linspace(inside, outside, 11)
        beyond = int(np.argmax(np.append(inversion(model, T[1:-1]).code != status.OK, True)))
        inside, outside = T[beyond], T[beyond + 1]
    return inside


def inversion_temperatures(model: Bound, count: int) -> Array:
    """From one end of the curve to the other: usually from the saturated liquid to zero density."""
    T = _TEMPERATURES * _scales()(model, np.ones(1))[1]
    exists = np.concatenate([[False], inversion(model, T).code == status.OK, [False]])
    starts, stops = np.flatnonzero(np.diff(exists)).reshape(-1, 2).T
    if not len(starts):
        return np.empty(0)
    # Soave's alpha rises again when very hot, which gives a false second curve there.
    k = np.argmax(np.where(_TEMPERATURES[starts] < 3, stops - starts, 0))
    first, last = starts[k], stops[k] - 1
    ends = _end(model, T[first], T[max(first - 1, 0)]), _end(model, T[last], T[min(last + 1, len(T) - 1)])
    return np.geomspace(*ends, count)
