"""Saturation of a pure fluid, or of one component of a mixture's model."""

import numpy as np

from tieline.equilibrium import status
from tieline.equilibrium.boundaries.coexistence import from_ideal_gas, newton, state
from tieline.equilibrium.boundaries.pair import RESOLUTION
from tieline.equilibrium.boundaries.scan import temperature_scales
from tieline.equilibrium.phase.density import roots
from tieline.equilibrium.phase.properties import TRACE, describe
from tieline.equilibrium.phase.pseudocritical import Pseudocritical, pseudocritical
from tieline.kernels import Array, Bound
from tieline.models.routines import has_gas, has_two_wells

_RIEDEL = 6.5  # dln(P)/dln(T) at a critical point: only a start
_LADDER = 8
_TYPICAL_PC = 4e6  # Pa


def pure_compositions(n: int) -> Array:
    """A column for each component."""
    return np.maximum(np.eye(n), TRACE)


def critical_points(model: Bound) -> Pseudocritical:
    """Those of the model's components, which for a cubic are the ones it was given."""
    return pseudocritical(model, pure_compositions(model.n))


def scales(model: Bound) -> tuple[float, float]:
    """The lowest critical temperature and the highest critical pressure, or the like where there are none."""
    if has_two_wells(model.routines):
        return float(temperature_scales(model, pure_compositions(model.n)).min()), _TYPICAL_PC
    critical = critical_points(model)
    return np.fmin.reduce(critical.T), np.fmax.reduce(critical.P)


def _is_saturation(model: Bound, T: Array, z: Array, U: Array, rho_c: Array) -> Array:
    at = state(model, "T", T, z, U)
    return (at.locally_stable > 0) & (at.given.sum(axis=0) > rho_c) & (at.incipient.sum(axis=0) < rho_c)


def _near_critical(model: Bound, T: Array, z: Array, critical: Pseudocritical) -> tuple[Array, Array]:
    """From the expansion round the critical point, in steps of temperature where it is too far."""
    half = critical.opening * np.sqrt(1 - T / critical.T)
    first = np.minimum(half, 0.1)
    U = np.vstack([np.log(T), np.log(critical.rho) + first, np.tile(-2 * first, (model.n, 1))])
    converged = np.ones(len(T), bool)
    if (index := np.flatnonzero(half > RESOLUTION / 2)).size:
        last, centre = first[index], np.log(critical.rho[index])
        for width in np.geomspace(last, half[index], _LADDER):
            U[1, index] = centre + (U[1, index] - centre) * (width / last) ** 0.8
            U[2:, index] *= width / last
            step_T = critical.T[index] * (1 - (width / critical.opening[index]) ** 2)
            U[:, index], converged[index] = newton(model, "T", step_T, z[:, index], U[:, index])
            last = width
    return U, converged


def _at_temperature(model: Bound, T: Array, z: Array, critical: Pseudocritical) -> tuple[Array, Array]:
    U, solved = from_ideal_gas(model, True, "T", T, z)
    solved &= _is_saturation(model, T, z, U, critical.rho)
    if (index := np.flatnonzero(~solved & (T < critical.T) & np.isfinite(critical.T))).size:
        near = Pseudocritical(*(field[index] for field in critical))
        U[:, index], converged = _near_critical(model, T[index], z[:, index], near)
        solved[index] = converged & _is_saturation(model, T[index], z[:, index], U[:, index], near.rho)
    return U, solved


def _at_pressure(model: Bound, P: Array, z: Array, critical: Pseudocritical) -> tuple[Array, Array]:
    U, solved = from_ideal_gas(model, True, "P", P, z)
    solved &= _is_saturation(model, np.exp(U[0]), z, U, critical.rho)
    if (index := np.flatnonzero(~solved & (P < critical.P) & np.isfinite(critical.P))).size:
        # ln P is nearly a straight line in 1/T that ends at the critical point.
        near, z = Pseudocritical(*(field[index] for field in critical)), z[:, index]
        wanted = np.log(near.P / P[index])
        coldness = wanted / _RIEDEL
        for _ in range(40):
            T = near.T / (1 + coldness)
            U[:, index], converged = _at_temperature(model, T, z, near)
            reached = np.log(near.P / state(model, "T", T, z, U[:, index]).P)
            solved[index] = converged & (abs(reached - wanted) < 1e-10)
            if (solved[index] | ~converged).all():
                break
            coldness = np.where(solved[index], coldness, coldness * wanted / reached)
    return U, solved


def saturation(model: Bound, held: str, value: Array, component: Array) -> tuple[Array, Array]:
    """U, with the liquid as the given phase, and the status."""
    critical = Pseudocritical(*(field[component] for field in critical_points(model)))
    z = pure_compositions(model.n)[:, component]
    U, solved = (_at_temperature if held == "T" else _at_pressure)(model, value, z, critical)
    supercritical = value >= (critical.T if held == "T" else critical.P)
    code = np.where(supercritical, status.NO_SOLUTION, np.where(solved, status.OK, status.NOT_CONVERGED))
    T = value if held == "T" else np.exp(U[0])
    liquid = z * np.where(solved, np.exp(U[1]), 2.5 * critical.rho)
    in_range = describe(model, "in_range", T, liquid) > 0
    in_range &= ~solved | (describe(model, "in_range", T, liquid * np.exp(U[2:])) > 0)
    in_range &= has_gas(model.routines)
    if (lost := code == status.NOT_CONVERGED).any():
        # A liquid may need more than the model's highest density even to reach zero pressure.
        cold = roots(model, T[lost], np.ones(lost.sum()), z[:, lost])[1]
        in_range[lost] &= cold.code != status.OUT_OF_RANGE
    code[~in_range & ~supercritical] = status.OUT_OF_RANGE
    return U, code.astype(np.int8)


def swap_phases(U: Array, z: Array) -> Array:
    """The same equilibrium, with the incipient phase as the given one."""
    return np.vstack([U[0], U[1] + np.log((z * np.exp(U[2:])).sum(axis=0)), -U[2:]])
