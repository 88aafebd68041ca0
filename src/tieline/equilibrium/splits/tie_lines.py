"""A binary's tie lines at given T and P, and its azeotropes at given T, by Newton's method in a kernel.

A tie line is U = the logarithms of the partial densities: the two of the denser phase, then the other two.
"""

import casadi as ca
import numpy as np

from tieline.equilibrium import status
from tieline.equilibrium.phase import density
from tieline.equilibrium.phase.properties import Phase
from tieline.equilibrium.splits import fugacities, scan
from tieline.equilibrium.stability import tangent_plane
from tieline.kernels import Array, Bound, Expr, Tape, kernel
from tieline.kernels.symbolic import all_of, any_of, negate, solve
from tieline.models.base import R

_SAME = 2e-3  # phases that are nearer than this in U are one
_LONGEST_SHIFT = 0.15  # of a mole fraction in one step
_LONGEST_LN_SHIFT = 8.0
_STENCILS = 0.1, 0.02  # in ln(x1 / x2), of the parabolas that close in on an azeotrope


def _equations(tape: Tape, T: Expr, P: Expr | None, U: Expr) -> tuple[Phase, Phase, Expr]:
    """With no pressure, the compositions are equal instead."""
    one, other = (Phase(tape, T, ca.exp(part)) for part in (U[:2], U[2:]))
    if P is None:
        held = [one.Pi - other.Pi, U[0] - U[1] - U[2] + U[3]]
    else:
        held = [phase.Pi - P / (R * T) for phase in (one, other)]
    return one, other, ca.vertcat(*held, one.ln_f - other.ln_f)


@kernel
def _newton(tape: Tape, at_P: bool) -> list[Expr]:
    T, P = tape.input(), tape.input() if at_P else None
    U = tape.state(tape.input(4))
    one, other, residuals = _equations(tape, T, P, U)
    step = solve(tape.jacobian(residuals, U), -residuals, pivoting=True, tape=tape)
    size, distance = ca.norm_1(step), ca.norm_inf(U[:2] - U[2:])
    fractions = ca.vertcat(one.rho / one.total, other.rho / other.total)
    # A trace may shrink almost at will, but must not leap to where it is no longer one.
    growth = step / ca.fmax(ca.log(_LONGEST_SHIFT / fractions), 1)
    shifts = ca.fabs(step) * ca.fmax(fractions / _LONGEST_SHIFT, 1 / _LONGEST_LN_SHIFT)
    closing = 2 * ca.norm_inf(step[:2] - step[2:]) / distance
    taken = step / ca.mmax(ca.vertcat(1, growth, shifts, closing))
    tape.update(U, U + ca.vertcat(one.sane(taken[:2]), other.sane(taken[2:])))
    converged = size < 1e-7 * ca.fmin(distance, 1)
    tape.until(any_of(converged, distance < _SAME, negate(size < 1e30)), 30)
    sound = all_of(one.locally_stable, other.locally_stable, one.in_range, other.in_range)
    last = one.eta > other.eta if at_P else other.P + ca.mtimes(tape.jacobian(other.P, U), step)
    return [U + step, all_of(converged, sound, distance > _SAME), last]


def newton(model: Bound, T: Array, P: Array, U: Array) -> Array:
    """The tie lines that these starts lead to, which may be metastable. NaN where there is none."""
    U, found, in_order = _newton(True)(model, T, P, U)
    return np.where(found > 0, np.where(in_order > 0, U, U[[2, 3, 0, 1]]), np.nan)


def azeotrope(model: Bound, T: Array, U: Array) -> tuple[Array, Array]:
    """The same for an azeotrope, with its pressure."""
    U, found, P = _newton(False)(model, T, U)
    return np.where(found > 0, U, np.nan), P


@kernel
def _slopes(tape: Tape, at_P: bool) -> list[Expr]:
    T, P, U = tape.input(), tape.input() if at_P else None, tape.input(4)
    _, other, residuals = _equations(tape, T, P, U)
    forcing = -tape.jacobian(residuals, tape.epsilon)
    change = solve(tape.jacobian(residuals, U), forcing, pivoting=True, tape=tape)
    return [change, other.P_by_parameters + ca.mtimes(tape.jacobian(other.P, U), change)]


def slopes(model: Bound, T: Array, P: Array, U: Array) -> Array:
    """Of U, along the model's direction."""
    return _slopes(True)(model, T, P, U)[0]


def azeotrope_slopes(model: Bound, T: Array, U: Array) -> tuple[Array, Array]:
    """Of U and of the pressure."""
    change, of_P = _slopes(False)(model, T, U)
    return change, of_P


def logits(U: Array) -> Array:
    """ln(x1 / x2) of both phases. It is linear, and so serves for slopes too."""
    return U[::2] - U[1::2]


def start(model: Bound, T: Array, P: Array, sigma: Array, liquid: Array | None = None) -> Array:
    """U of two phases with these `logits`, on their stable roots unless `liquid` says which for each."""
    x = np.array([scan.share(sigma.ravel()), scan.share(-sigma.ravel())])
    phases = fugacities.at(model, np.tile(T, 2), np.tile(P, 2), x, None if liquid is None else liquid.ravel())
    return np.vstack(np.split(np.log(phases.x * phases.rho), 2, axis=1))


def is_stable(model: Bound, T: Array, P: Array, U: Array) -> Array:
    stable = np.zeros(len(T), bool)
    if (index := np.flatnonzero(np.isfinite(U[0]))).size:
        T, rho = T[index], np.exp(U[:, index])
        plane = tangent_plane.plane_of(model, T, rho[2:], rho[:2])._replace(Pi=P[index] / (R * T))
        stable[index] = tangent_plane.test(model, plane).code == status.OK
    return stable


def _gibbs_of_boiling(model: Bound, T: Array, P: Array, sigma: Array) -> Array:
    """The vapour's Gibbs energy less the liquid's at each [place, point]. NaN where there is one root."""
    x = np.array([scan.share(sigma.ravel()), scan.share(-sigma.ravel())])
    light, dense = density.roots(model, np.tile(T, len(sigma)), np.tile(P, len(sigma)), x)
    two = (light.code == status.OK) & (dense.code == status.OK) & (dense.eta > light.eta + _SAME)
    return np.where(two, light.gibbs - dense.gibbs, np.nan).reshape(sigma.shape)


def _beside_azeotrope(model: Bound, T: Array, P: Array) -> tuple[Array, Array]:
    """Starts for the two tie lines that can share one cell of the scan, and the point of each.

    A tie line spans each composition whose liquid and vapour have the same Gibbs energy.
    """
    boiling = _gibbs_of_boiling(model, T, P, np.repeat(scan.SIGMA[:, None], len(T), axis=1))
    rise = np.diff(boiling, axis=0)
    place, point = np.nonzero(rise[1:] * rise[:-1] < 0)
    middle = scan.SIGMA[place + 1]
    for step in _STENCILS:
        below, here, above = _gibbs_of_boiling(model, T[point], P[point], middle + step * np.c_[[-1, 0, 1]])
        tilt, bend = (above - below) / (2 * step), (above - 2 * here + below) / step**2
        middle = middle - tilt / bend
    offsets = np.outer([-1, 1], np.sqrt(tilt**2 - 2 * here * bend) / abs(bend))
    spanned = (middle + offsets).ravel()
    ln_volatility = -(bend * offsets).ravel() / (scan.share(spanned) * scan.share(-spanned))
    if not (real := np.flatnonzero(np.isfinite(spanned))).size:
        return real, np.empty((4, 0))
    point, sigma = np.tile(point, 2)[real], (spanned + np.outer([-0.5, 0.5], ln_volatility))[:, real]
    return point, start(model, T[point], P[point], sigma, np.repeat([[True], [False]], len(point), axis=1))


def every(model: Bound, T: Array, P: Array, guess: Array) -> tuple[Array, Array]:
    """The stable tie lines, some more than once, and the point that each belongs to.

    They are sought from a `guess` at U, from each gap in the Gibbs energy, where that is least convex, and
    beside an azeotrope.
    """
    line, points = scan.Line.of_binary(T, P, None), np.arange(len(T))
    profile = scan.profile(model, line)
    gaps, soft = scan.gaps(profile), scan.softest(model, line, profile)
    point = np.concatenate([gaps.point, points])
    sigma = np.hstack([[gaps.low, gaps.high], soft.sigma + np.outer([-1, 1], soft.half_width)])
    point, sigma = point[np.isfinite(sigma[0])], sigma[:, np.isfinite(sigma[0])]
    U = np.hstack([guess, start(model, T[point], P[point], sigma)]) if point.size else guess
    narrow, narrow_U = _beside_azeotrope(model, T, P)
    point, U = np.concatenate([points, point, narrow]), np.hstack([U, narrow_U])
    U = newton(model, T[point], P[point], U)
    stable = is_stable(model, T[point], P[point], U)
    return point[stable], U[:, stable]
