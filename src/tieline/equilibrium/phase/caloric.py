"""The heat capacities, speed of sound and Joule-Thomson coefficient of one phase."""

from dataclasses import replace
from functools import partial

import casadi as ca
import numpy as np

from tieline.equilibrium import status
from tieline.equilibrium.phase.joule_thomson import mu_cp
from tieline.equilibrium.phase.properties import describe
from tieline.equilibrium.phase.response import Coexisting, Evaluated, evaluate, one_phase
from tieline.kernels import Array, Bound, Expr, Tape, kernel
from tieline.models.base import R


def code_at_density(model: Bound, T: Array, rho: Array) -> Array:
    """The status of a phase whose partial densities are given, not solved for."""
    stiffness, eta, valid = (describe(model, name, T, rho) for name in ("stiffness", "eta", "in_range"))
    holds = (valid > 0) & (eta < 1) & np.isfinite(stiffness)
    return np.where(holds, np.where(stiffness > 0, status.OK, status.UNSTABLE), status.OUT_OF_RANGE)


def _capacities(state: Coexisting, ideal_cp: Expr) -> tuple[Expr, Expr]:
    """cp and cv."""
    phase = state.phases[0]
    cp = ideal_cp + state.derivative(phase.enthalpy, phase.T)
    return cp, ideal_cp - R + state.tape.jacobian(phase.energy, phase.T)


@kernel
def _heat_capacities(tape: Tape, n: int, slopes: bool) -> list[Expr]:
    state = one_phase(tape, tape.input(), n)
    return state.outputs(_capacities(state, tape.input()), slopes)


def heat_capacities(model: Bound, T: Array, x: Array, rho: Array, ideal_cp: Array) -> Evaluated:
    """cp and cv. A phase whose cv is not positive is unstable."""
    found = evaluate(partial(_heat_capacities, model.n), model, T, x, rho, ideal_cp)
    return found.where(np.where(found.values[1] <= 0, status.UNSTABLE, status.OK))


@kernel
def _speed_of_sound(tape: Tape, n: int, slopes: bool) -> list[Expr]:
    state = one_phase(tape, tape.input(), n)
    (cp, cv), mass, phase = _capacities(state, tape.input()), tape.input(), state.phases[0]
    P_by_rho = R * phase.T * phase.stiffness / phase.total
    return state.outputs([ca.sqrt(cp / cv * P_by_rho / mass)], slopes)


def speed_of_sound(model: Bound, T: Array, x: Array, rho: Array, ideal_cp: Array, mass: Array) -> Evaluated:
    """`mass` is the molar mass in kg/mol."""
    found = evaluate(partial(_speed_of_sound, model.n), model, T, x, rho, ideal_cp, mass)
    return found.where(heat_capacities(model, T, x, rho, ideal_cp).code)


@kernel
def _joule_thomson(tape: Tape, n: int, own_density: bool, own_cp: bool, slopes: bool) -> list[Expr]:
    state = one_phase(tape, tape.input(), n)
    given_cp = tape.input()
    cp = _capacities(state, given_cp)[0] if own_cp else given_cp
    if not own_density:
        state = replace(state, conditions=state.unknowns)
    return state.outputs([mu_cp(state.phases[0]) / cp, cp], slopes)


def joule_thomson(
    model: Bound, T: Array, x: Array, rho: Array, cp: Array, own_density: bool, own_cp: bool
) -> Evaluated:
    """mu in K/Pa, and the cp that it was calculated with.

    With `own_cp`, the cp given is the ideal gas's; without, the real fluid's. With `own_density` the
    slopes hold the pressure, and without it the density.
    """
    found = evaluate(partial(_joule_thomson, model.n, own_density, own_cp), model, T, x, rho, cp)
    return found.where(heat_capacities(model, T, x, rho, cp).code) if own_cp else found
