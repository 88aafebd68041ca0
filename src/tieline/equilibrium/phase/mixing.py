"""Changes of enthalpy, volume and heat capacity on mixing the pure fluids at constant T and P.

The ideal gases' parts cancel, so residual properties are enough.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from tieline.equilibrium import status
from tieline.equilibrium.flash import binary
from tieline.equilibrium.phase import density
from tieline.equilibrium.phase.response import Evaluated, evaluate, one_phase, split
from tieline.kernels import Array, Bound, Expr, Tape, kernel

H, V, CP = range(3)  # the rows of the results


class Phases(NamedTuple):
    """What a mixture consists of. A phase that is absent has a NaN fraction, and comes last."""

    code: Array
    rho: Array  # by phase, component and point
    fractions: Array  # of the moles, by phase and point


@kernel
def _single(tape: Tape, n: int, with_cp: bool, slopes: bool) -> list[Expr]:
    T = tape.input()
    state = one_phase(tape, T, n)
    h, v = state.phases[0].enthalpy, 1 / state.phases[0].total
    return state.outputs([h, v, state.derivative(h, T)] if with_cp else [h, v], slopes)


@kernel
def _several(tape: Tape, n: int, count: int, with_cp: bool, slopes: bool) -> list[Expr]:
    T = tape.input()
    state, volumes = split(tape, T, n, count)
    h = sum(
        volume * phase.total * phase.enthalpy for volume, phase in zip(volumes, state.phases, strict=True)
    )
    return state.outputs([h, sum(volumes), state.derivative(h, T)] if with_cp else [h, sum(volumes)], slopes)


def flashed(model: Bound, T: Array, P: Array, z: Array) -> Phases:
    """The stable phases."""
    found = binary.flash(model, T, P, z)
    fractions = np.array([1 - found.fraction, np.where(found.split, found.fraction, np.nan)])
    return Phases(found.code, np.array([found.dense, found.light]), fractions)


def homogeneous(model: Bound, T: Array, P: Array, z: Array, phase: str) -> Phases:
    """One phase, which is not tested for a split. `phase` chooses the root, as in `density`."""
    root = density.density(model, T, P, z, phase)
    return Phases(root.code, (z * root.rho)[None], np.ones((1, len(T))))


def _residual(model: Bound, T: Array, phases: Phases, with_cp: bool) -> Evaluated:
    """The residual enthalpy, the volume and the residual heat capacity of a mole."""
    counts = np.where(phases.code == status.OK, np.isfinite(phases.fractions).sum(axis=0), 0)
    code, values, parts = phases.code.copy(), np.full((2 + with_cp, len(T)), np.nan), []
    for count in range(1, counts.max(initial=0) + 1):
        if not (index := np.flatnonzero(counts == count)).size:
            continue
        rho = phases.rho[:count, :, index]
        totals = rho.sum(axis=1)
        if count == 1:
            build, state = partial(_single, model.n, with_cp), (rho[0] / totals, totals[0])
        else:
            build = partial(_several, model.n, count, with_cp)
            state = np.log(rho).reshape(-1, len(index)), phases.fractions[:count, index] / totals
        part = evaluate(build, model, T[index], *state)
        code[index], values[:, index] = part.code, part.values
        parts.append((index, part))

    def slopes(by: Array) -> Array:
        result = np.full_like(values, np.nan)
        for index, part in parts:
            result[:, index] = part.slopes(by)
        return result

    return Evaluated(code, values, slopes)


def _unmixed(model: Bound, T: Array, P: Array, z: Array, phase: str, with_cp: bool) -> Evaluated:
    """The same of the pure fluids, in the amounts z. One that is absent need not have a state."""
    n, present = model.n, z > 0
    T, P, pure = np.tile(T, n), np.tile(P, n), np.repeat(np.eye(n), len(T), axis=1)
    found = _residual(model, T, homogeneous(model, T, P, pure, phase), with_cp)

    def summed(values: Array) -> Array:
        return np.where(present, z * values.reshape(len(values), *z.shape), 0).sum(axis=1)

    code = (found.code.reshape(z.shape) * present).max(axis=0)
    return Evaluated(code, summed(found.values), lambda by: summed(found.slopes(by)))


def mixing(
    model: Bound, T: Array, P: Array, z: Array, phases: Phases, pure: str = "stable", with_cp: bool = True
) -> Evaluated:
    """h in J/mol, v in m3/mol and, if wanted, cp in J/(mol K). `pure` chooses the pure fluids' root.

    Of several phases, cp includes the heat that moves matter from one to another.
    """
    mixed, unmixed = _residual(model, T, phases, with_cp), _unmixed(model, T, P, z, pure, with_cp)
    code = np.where(mixed.code == status.OK, unmixed.code, mixed.code)
    return Evaluated(code, mixed.values - unmixed.values, lambda by: mixed.slopes(by) - unmixed.slopes(by))
