"""The top of the van der Waals loop at fixed composition. For a pure fluid this is its critical point."""

from typing import NamedTuple

import casadi as ca
import numpy as np

from tieline.equilibrium.phase.properties import DENSE, Bulk, at_packing, describe, temperature_scale
from tieline.kernels import Array, Bound, Expr, Tape, kernel
from tieline.kernels.symbolic import all_of, clip
from tieline.models.routines import has_gas, has_two_wells

# Of the differences in ln(rho). Tc and Pc are stationary in rho, so its error does not reach them.
_SPACING = 1e-4


class Pseudocritical(NamedTuple):
    T: Array  # NaN where none was found
    P: Array
    rho: Array
    opening: Array  # just below T, the phases have ln(rho / rho_c) = +-opening sqrt(1 - T / Tc)


@kernel
def top_kernel(tape: Tape, n: int) -> list[Expr]:
    x = tape.input(n)
    T = tape.state(1.1 * temperature_scale(tape, x))
    eta = tape.state(0.25)
    rho = at_packing(tape, T, x, eta)
    middle, below, above = (Bulk(tape, T, rho * ca.exp(k * _SPACING)) for k in (0, -1, 1))
    g, g_below, g_above, g_warmer = (
        phase.stiffness / phase.total for phase in (middle, below, above, Bulk(tape, T * (1 + 1e-6), rho))
    )
    slope, curvature = (g_above - g_below) / (2 * _SPACING), (g_above + g_below - 2 * g) / _SPACING**2
    by_ln_T = (g_warmer - g) / 1e-6
    shift = clip(-slope / ca.fmax(curvature, 0.05), -0.2, 0.2)
    warming = clip(-(g + slope * shift / 2) / ca.fmax(by_ln_T, 0.05), -0.15, 0.15)
    tape.update(eta, ca.fmin(eta * ca.exp(shift), 0.7))
    tape.update(T, T * (1 + warming))
    solved = all_of(ca.fabs(slope) < 1e-7, ca.fabs(g) < 1e-11, curvature > 0)
    tape.until(solved, 80)
    results = (T, middle.P, middle.total * ca.exp(shift), ca.sqrt(6 * by_ln_T / curvature))
    return [ca.if_else(solved, value, float("nan")) for value in results]


def pseudocritical(model: Bound, x: Array) -> Pseudocritical:
    if not has_gas(model.routines):  # a loop in an equation for the dense fluid alone means nothing
        return Pseudocritical(*np.full((4, x.shape[1]), np.nan))
    if has_two_wells(model.routines):  # the loop never closes
        never = np.full(x.shape[1], np.inf)
        return Pseudocritical(never, never, DENSE / describe(model, "eta", never, x), np.zeros(x.shape[1]))
    return Pseudocritical(*top_kernel(model.n)(model, x))


def is_liquid(model: Bound, T: Array, rho: Array) -> Array:
    """Colder and denser than the top of the van der Waals loop at its composition."""
    top = pseudocritical(model, rho / rho.sum(axis=0))
    liquid = (T < top.T) & (rho.sum(axis=0) > top.rho)
    return np.where(np.isfinite(top.T), liquid, describe(model, "eta", T, rho) > DENSE)
