"""The density at given temperature, pressure and composition."""

from typing import NamedTuple

import casadi as ca
import numpy as np

from tieline.equilibrium import status
from tieline.equilibrium.phase.properties import DENSE, TRACE, Bulk, Phase, describe, packing, toward
from tieline.equilibrium.stability import tangent_plane
from tieline.kernels import Array, Bound, Expr, Tape, kernel
from tieline.kernels.symbolic import all_of, any_of, clip, negate
from tieline.models.base import R
from tieline.models.routines import has_gas

FULL = 1 - 1e-6  # a root at a higher packing is beyond the model's range


class Root(NamedTuple):
    rho: Array
    code: Array
    gibbs: Array  # over RT, up to terms that roots at one T, P and x share
    eta: Array


@kernel
def root_kernel(tape: Tape, n: int) -> list[Expr]:
    """Newton's method along one branch of an isotherm, kept inside a bracket."""
    T, P, x, from_liquid = tape.input(), tape.input(), tape.input(n), tape.input() + tape.copy
    unit, Pi = packing(tape, T, x), P / (R * T)
    eta = tape.state(ca.if_else(from_liquid, 0.85, ca.fmin(0.4 * Pi * unit, 0.02)))
    low, high, began = tape.state(0), tape.state(1), tape.state(0)
    phase = Bulk(tape, T, x * (eta / unit))
    excess, rising = phase.Pi - Pi, phase.stiffness > 0
    newton = -excess / phase.stiffness
    lower, upper = ca.if_else(excess < 0, eta, low), ca.if_else(excess > 0, eta, high)
    # Steps are too short to leap over an unstable stretch of any width that matters.
    proposal = toward(eta, clip(newton * eta, -ca.fmin(0.1, 0.9 * eta), 0.05))
    proposal = ca.if_else(all_of(proposal >= lower, proposal <= upper), proposal, (lower + upper) / 2)
    # A cold liquid's branch may begin above the first trial. Anywhere else, a falling isotherm ends a branch.
    climbing = all_of(negate(rising), from_liquid, negate(began), eta < 0.99)
    tape.update(eta, ca.if_else(climbing, (1 + eta) / 2, proposal))
    tape.update(low, ca.if_else(climbing, eta, lower))
    tape.update(high, ca.if_else(climbing, high, upper))
    tape.update(began, any_of(began, rising))
    # At a critical point the pressure is right to rounding long before the step is small.
    solved = all_of(rising, any_of(ca.fabs(newton) < 1e-10, ca.fabs(excess) < 4e-16 * Pi))
    full, ended = all_of(eta > FULL, excess < 0), all_of(negate(rising), negate(climbing))
    tape.until(any_of(solved, full, ended), 150)
    found = ca.if_else(phase.in_range, status.OK, status.OUT_OF_RANGE)
    missing = ca.if_else(ended, status.NO_SOLUTION, status.NOT_CONVERGED)
    missing = ca.if_else(
        any_of(full, all_of(from_liquid, negate(phase.in_range))), status.OUT_OF_RANGE, missing
    )
    # Only a branch that holds where it ends can say that the stable root lies beyond it.
    reached = ca.if_else(all_of(full, negate(phase.in_range)), FULL, eta)
    rho = phase.total * (1 + ca.if_else(ca.fabs(newton) < 1e-10, newton, 0))
    return [rho, ca.if_else(solved, found, missing), ca.log(rho) + (phase.psi + Pi) / phase.total, reached]


def roots(model: Bound, T: Array, P: Array, x: Array) -> tuple[Root, Root]:
    """The lightest and the densest mechanically stable root. A false root between them is never found."""
    if not has_gas(model.routines):
        liquid = Root(*root_kernel(model.n)(model, T, P, x, 1.0))
        return liquid._replace(code=np.full_like(liquid.code, status.OUT_OF_RANGE)), liquid
    rho, code, gibbs, eta = root_kernel(model.n)(model, T, P, x, 0.0, copies=2)
    return Root(rho[0], code[0], gibbs[0], eta[0]), Root(rho[1], code[1], gibbs[1], eta[1])


def density(model: Bound, T: Array, P: Array, x: Array, phase: str = "stable") -> Root:
    """The root of lowest Gibbs energy, or else that of the `liquid` or `vapour`, metastable or not."""
    vapour, liquid = roots(model, T, P, x)
    has_vapour, has_liquid = vapour.code == status.OK, liquid.code == status.OK
    if phase == "stable":
        take_liquid = np.where(has_vapour & has_liquid, liquid.gibbs < vapour.gibbs, ~has_vapour)
        take_liquid &= has_liquid | (liquid.code >= vapour.code)
    else:
        take_liquid = np.full(len(T), phase == "liquid")
    rho, code, gibbs, eta = (np.where(take_liquid, l, v) for l, v in zip(liquid, vapour, strict=True))
    if phase == "stable":
        # Where one search failed to finish, the other's root may be only metastable.
        unfinished = (vapour.code == status.NOT_CONVERGED) | (liquid.code == status.NOT_CONVERGED)
        code[unfinished] = status.NOT_CONVERGED
        liquid_is_beyond = (liquid.code == status.OUT_OF_RANGE) & (liquid.eta > FULL)
        code[liquid_is_beyond & (eta < DENSE)] = status.OUT_OF_RANGE
    return Root(rho, code.astype(np.int8), gibbs, eta)


def tested(model: Bound, T: Array, x: Array, root: Root) -> Array:
    """The root's status, after the test that a mixture would not rather split."""
    code = root.code.copy()
    if model.n > 1 and (index := np.flatnonzero(code == status.OK)).size:
        plane = tangent_plane.plane_of(model, T[index], np.maximum(x[:, index], TRACE) * root.rho[index])
        code[index] = tangent_plane.test(model, plane).code
    return code


def ln_fugacity_coefficients(model: Bound, T: Array, P: Array, rho: Array) -> Array:
    if not has_gas(model.routines):
        return np.full_like(rho, np.nan)
    return describe(model, "mu", T, rho) - np.log(P / (R * T * rho.sum(axis=0)))


@kernel
def _slopes(tape: Tape, n: int, by: str) -> list[Expr]:
    T, rho = tape.input(), tape.input(n)
    phase = Phase(tape, T, rho)
    forcing = -1 if by == "P" else tape.jacobian(phase.P, T if by == "T" else tape.epsilon)
    return [-forcing / (phase.stiffness * R * T)]


def ln_density_slope(model: Bound, T: Array, rho: Array, by: str = "parameters") -> Array:
    """The derivative of ln(rho) by `T`, by `P` or along the model's direction, with the others held."""
    return _slopes(model.n, by)(model, T, rho)[0]
