"""A phase at given T, P and composition: its fugacities and their derivatives."""

from typing import NamedTuple

import casadi as ca
import numpy as np

from tieline.equilibrium import status
from tieline.equilibrium.phase import density
from tieline.equilibrium.phase.properties import TRACE, Phase
from tieline.equilibrium.stability import tangent_plane
from tieline.kernels import Array, Bound, Expr, Tape, kernel
from tieline.models.base import R

_GAS_LIKE = 0.2  # a packing somewhat under that of a critical point, below which no phase is called a liquid


class Phases(NamedTuple):
    """A batch, with the points along the last axis. A phase that does not exist has NaN fugacities."""

    T: Array
    P: Array
    x: Array
    rho: Array
    packing: Array  # of two phases, the more closely packed is called the denser
    liquid: Array  # whether it is on the densest root, and dense
    convex: Array  # whether it is stable against small changes
    in_range: Array
    ln_f: Array
    by_ln_n: Array  # [i, j] is dln(f_i) / dln(n_j), with T and P held
    by_ln_T: Array
    by_ln_P: Array

    def take(self, index: Array | slice) -> "Phases":
        return Phases(*(field[..., index] for field in self))


class AtPressure:
    """A kernel's view of `Phases`, from the partial densities of a root at P."""

    def __init__(self, tape: Tape, T: Expr, P: Expr, rho: Expr) -> None:
        self._phase = phase = Phase(tape, T, rho)
        Pi, volumes = P / (R * T), phase.Pi_by_rho / phase.stiffness  # partial molar
        self.convex, self.in_range = phase.locally_stable, phase.in_range
        # The last term mends the rounding of the density, to which a liquid's fugacities are sensitive.
        self.ln_f = ca.log(rho * R * T) + phase.mu + volumes * (Pi - phase.Pi)
        self.by_ln_n = phase.ln_f_by_ln_rho - ca.mtimes(volumes, (phase.Pi_by_rho * rho).T)
        self.by_ln_T = 1 + T * phase.by_T[1:] - volumes * (Pi + T * phase.Pi_by_T)
        self.by_ln_P = volumes * Pi

    @property
    def by_parameters(self) -> Expr:
        phase, tape = self._phase, self._phase.tape
        mu, Pi = (tape.jacobian(f, tape.epsilon) for f in (phase.mu, phase.Pi))
        return mu - phase.Pi_by_rho * Pi / phase.stiffness


@kernel
def _describe(tape: Tape, n: int) -> list[Expr]:
    phase = AtPressure(tape, tape.input(), tape.input(), tape.input(n))
    vectors = phase.ln_f, ca.vec(phase.by_ln_n.T), phase.by_ln_T, phase.by_ln_P
    return [phase.convex, phase.in_range, *map(ca.vertsplit, vectors)]


def root(model: Bound, T: Array, P: Array, x: Array, liquid: Array | bool | None) -> tuple[Array, ...]:
    """The density, the packing and whether it is a liquid's, as `at` chooses them."""
    light, dense = density.roots(model, T, P, x)
    has_light, has_dense = light.code == status.OK, dense.code == status.OK
    wanted = dense.gibbs < light.gibbs + 1e-10 if liquid is None else liquid
    take_dense = has_dense & (wanted | ~has_light)
    rho = np.where(take_dense, dense.rho, np.where(has_light, light.rho, np.nan))
    packing = np.where(take_dense, dense.eta, light.eta)
    return rho, packing, take_dense & (packing > _GAS_LIKE)


def at(model: Bound, T: Array, P: Array, x: Array, liquid: Array | bool | None) -> Phases:
    """On the densest root where `liquid` and else the lightest, or on the more stable if it is None.

    Where the root that is asked for does not exist, the other is taken.
    """
    x = np.maximum(x, TRACE)
    rho, packing, is_liquid = root(model, T, P, x, liquid)
    convex, in_range, ln_f, by_ln_n, by_ln_T, by_ln_P = _describe(model.n)(model, T, P, x * rho)
    by_ln_n = by_ln_n.reshape(model.n, model.n, -1)
    return Phases(T, P, x, rho, packing, is_liquid, convex > 0, in_range > 0, ln_f, by_ln_n, by_ln_T, by_ln_P)


@kernel
def _by_parameters(tape: Tape, n: int) -> list[Expr]:
    return [ca.vertsplit(AtPressure(tape, tape.input(), tape.input(), tape.input(n)).by_parameters)]


def by_parameters(model: Bound, phases: Phases) -> Array:
    """The derivatives of ln(f) along the model's direction, with T, P and x held."""
    return _by_parameters(model.n)(model, phases.T, phases.P, phases.x * phases.rho)[0]


def rival(model: Bound, phases: Phases, other: Phases | None = None) -> tuple[Array, Array]:
    """The status of the stability test, and the composition that undercuts a phase that is `unstable`.

    `other` is a phase in equilibrium with it.
    """
    code = np.full(len(phases.T), status.NO_SOLUTION, np.int8)
    x = np.full(phases.x.shape, np.nan)
    first, second = (one.x * one.rho for one in (phases, other or phases))
    if (index := np.flatnonzero(np.isfinite(first[0] + second[0]))).size:
        first, second = np.where(first.sum(axis=0) < second.sum(axis=0), [first, second], [second, first])
        T = phases.T[index]
        plane = tangent_plane.plane_of(model, T, first[:, index], second[:, index])
        verdict = tangent_plane.test(model, plane._replace(Pi=phases.P[index] / (R * T)), thorough=True)
        code[index], x[:, index] = verdict.code, verdict.trial / verdict.trial.sum(axis=0)
    return code, x
