"""Changes of enthalpy, volume and heat capacity on mixing the pure fluids at constant T and P.

The ideal gases' parts cancel, so residual properties are enough.
"""

from functools import partial

import numpy as np

from tieline.equilibrium import status
from tieline.equilibrium.flash.phase_split import Flash, flash
from tieline.equilibrium.phase import density
from tieline.equilibrium.phase.response import Evaluated, evaluate, one_phase, split
from tieline.kernels import Array, Bound, Expr, Tape, kernel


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


def _homogeneous(model: Bound, T: Array, P: Array, z: Array, phase: str) -> Flash:
    root = density.density(model, T, P, z, phase)
    count = (root.code == status.OK).astype(int)
    return Flash(root.code, count, (z * root.rho)[np.newaxis], np.ones((1, len(T))))


def _of_equal_count(model: Bound, T: Array, rho: Array, fractions: Array, with_cp: bool) -> Evaluated:
    totals = rho.sum(axis=1)
    if len(rho) == 1:
        return evaluate(partial(_single, model.n, with_cp), model, T, rho[0] / totals, totals[0])
    build = partial(_several, model.n, len(rho), with_cp)
    return evaluate(build, model, T, np.log(rho).reshape(-1, len(T)), fractions / totals)


def _residual(model: Bound, T: Array, phases: Flash, with_cp: bool) -> Evaluated:
    """The residual enthalpy, the volume and the residual heat capacity of a mole."""
    found = _of_equal_count(model, T, phases.rho[:1], phases.fractions[:1], with_cp)
    for count in range(2, phases.count.max(initial=0) + 1):
        if (index := np.flatnonzero(phases.count == count)).size:
            rho, fractions = phases.rho[:count, :, index], phases.fractions[:count, index]
            found = found.with_points(index, _of_equal_count(model, T[index], rho, fractions, with_cp))
    return found.where(phases.code)


class Feed:
    """Compositions z at T and P. A pure fluid is solved for once at each distinct T and P."""

    def __init__(self, T: Array, P: Array, z: Array) -> None:
        self.T, self.P, self.z, n = T, P, z, len(z)
        states, state_of_point = np.unique(T + 1j * P, return_inverse=True)
        self.pure_T, self._pure_P = np.tile(states.real, n), np.tile(states.imag, n)
        self._pure_x = np.repeat(np.eye(n), len(states), axis=1)
        # For each component and point, the place of that pure fluid among all.
        self.pure_places = state_of_point + len(states) * np.arange(n)[:, np.newaxis]

    def flashed(self, model: Bound) -> Flash:
        return flash(model, self.T, self.P, self.z)

    def homogeneous(self, model: Bound, phase: str = "stable") -> Flash:
        """The mixtures as one phase, not tested for a split. `phase` chooses the root, as in `density`."""
        return _homogeneous(model, self.T, self.P, self.z, phase)

    def unmixed(self, model: Bound, phase: str = "stable") -> Flash:
        return _homogeneous(model, self.pure_T, self._pure_P, self._pure_x, phase)

    def mixing(self, model: Bound, mixed: Flash, unmixed: Flash, with_cp: bool = True) -> Evaluated:
        """h in J/mol, v in m3/mol and, if wanted, cp in J/(mol K), from one state to the other.

        Of several phases, cp includes the heat that moves matter from one to another.
        """
        after, before = (
            _residual(model, self.T, mixed, with_cp),
            _residual(model, self.pure_T, unmixed, with_cp),
        )
        present = self.z > 0  # an absent component need not have a state

        def change(of_mixture: Array, of_pure: Array) -> Array:
            return of_mixture - np.where(present, self.z * of_pure[:, self.pure_places], 0).sum(axis=1)

        code = np.where(
            after.code == status.OK, (before.code[self.pure_places] * present).max(axis=0), after.code
        )
        return Evaluated(
            code, change(after.values, before.values), lambda by: change(after.slopes(by), before.slopes(by))
        )
