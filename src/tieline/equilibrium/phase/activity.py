"""Fugacities in a liquid: activity coefficients and Henry's constants."""

from functools import partial
from typing import NamedTuple

import casadi as ca
import numpy as np

from tieline.equilibrium import status
from tieline.equilibrium.boundaries import boundary
from tieline.equilibrium.phase import density
from tieline.equilibrium.phase.properties import DENSE, TRACE, Phase, describe
from tieline.equilibrium.phase.response import Coexisting, Evaluated, evaluate, one_phase
from tieline.equilibrium.stability import tangent_plane
from tieline.kernels import Array, Bound, Expr, Tape, kernel
from tieline.models.base import R
from tieline.models.routines import has_two_wells


class InLiquid(NamedTuple):
    found: Evaluated
    P: Array
    rho: Array  # the liquid's partial densities


def _ln_f_over_x(phase: Phase) -> Expr:
    """Of each fugacity in Pa over its mole fraction. It is finite where the fraction is zero."""
    return ca.log(phase.total * R * phase.T) + phase.mu


@kernel
def _at_pressure(tape: Tape, n: int, slopes: bool) -> list[Expr]:
    state = one_phase(tape, tape.input(), n)
    return state.outputs([_ln_f_over_x(state.phases[0])], slopes)


def _demixes(model: Bound, T: Array, rho: Array) -> Array:
    """The status of liquids, where a second liquid counts against them and a vapour does not."""
    plane = tangent_plane.plane_of(model, T, rho)
    code = np.where(describe(model, "locally_stable", T, rho), status.OK, status.UNSTABLE)
    for pure in np.eye(model.n):
        verdict = tangent_plane.descend(model, plane, pure[:, None] + 1e-9)
        liquid = describe(model, "eta", T, verdict.trial) > DENSE
        code = np.where((code != status.UNSTABLE) & liquid, np.maximum(code, verdict.code), code)
    return code


def activity_coefficients(model: Bound, T: Array, P: Array, x: Array, test: bool) -> InLiquid:
    """Of each component, from the pure liquids at T and P. With `test`, a liquid that splits is unstable."""
    n, count = model.n, len(T)
    # One batch: the mixtures, and then each pure liquid at their states.
    x = np.hstack([np.maximum(x, TRACE), np.eye(n).repeat(count, axis=1)])
    every_T, every_P = np.concatenate([T] * (n + 1)), np.concatenate([P] * (n + 1))
    root = density.density(model, every_T, every_P, x, "liquid")
    liquids = evaluate(partial(_at_pressure, n), model, every_T, x, root.rho).where(root.code)
    code, rho = liquids.code.reshape(n + 1, count).max(axis=0), (x * root.rho)[:, :count]
    if test and (index := np.flatnonzero(code == status.OK)).size:
        code[index] = _demixes(model, T[index], rho[:, index])

    def over_pure(ln_f: Array) -> Array:
        by_liquid = ln_f.reshape(n, n + 1, count)
        return by_liquid[:, 0] - by_liquid[range(n), range(1, n + 1)]

    gamma = np.exp(over_pure(liquids.values))
    found = Evaluated(np.zeros(count, np.int8), gamma, lambda by: gamma * over_pure(liquids.slopes(by)))
    return InLiquid(found.where(code), P, rho)


@kernel
def _henry(tape: Tape, slopes: bool) -> list[Expr]:
    T, solvent, rho, saturated = tape.input(), tape.input(2), tape.input(2), tape.input()
    liquid, vapour = (Phase(tape, T, solvent * total) for total in ca.vertsplit(rho))
    in_liquid, in_vapour = _ln_f_over_x(liquid), _ln_f_over_x(vapour)
    coexistence = ca.vertcat(liquid.P - vapour.P, ca.dot(solvent, in_liquid - in_vapour))
    conditions = ca.if_else(saturated, coexistence, ca.vertcat(liquid.P, rho[1]))
    state = Coexisting(tape, [liquid, vapour], rho, conditions)
    return state.outputs([ca.exp(ca.dot(1 - solvent, in_liquid))], slopes)


def henry(model: Bound, T: Array, P: Array, solute: int) -> InLiquid:
    """H in Pa of one component of a binary in the other, at P or, if that is lower, at saturation."""
    solvent = np.ones((2, len(T)))
    solvent[solute] = 0
    boiling = boundary.solve(model, True, "T", T, solvent, test=False)
    at, code = boiling.state, boiling.code.copy()
    rho = np.array([at.given.sum(axis=0), at.incipient.sum(axis=0)])
    if has_two_wells(model.routines):  # the solute needs a vapour pressure or a constant of its own
        in_range = describe(model, "in_range", T, rho[0] * (solvent + 1e-9)) > 0
        code[(code == status.OK) & ~in_range] = status.OUT_OF_RANGE
    compressed = (code == status.OK) & (at.P < P)
    if (index := np.flatnonzero(compressed)).size:
        root = density.density(model, T[index], P[index], solvent[:, index], "liquid")
        rho[0, index], code[index] = root.rho, root.code
    found = evaluate(_henry, model, T, solvent, rho, ~compressed).where(code)
    return InLiquid(found, status.only_ok(np.where(compressed, P, at.P), found.code), solvent * rho[0])
