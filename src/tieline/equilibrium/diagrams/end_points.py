"""Critical end points of a binary, and the three-phase lines that leave them.

The unknowns are E = (C of the critical phase, ln rho_1 and ln rho_2 of the other phase).
"""

from dataclasses import dataclass

import casadi as ca
import numpy as np

from tieline.equilibrium.diagrams import critical_tracing, multiphase, sampling
from tieline.equilibrium.diagrams.sampling import Limits, Path
from tieline.equilibrium.phase.properties import Phase
from tieline.kernels import Array, Bound, Expr, Tape, kernel
from tieline.kernels.symbolic import all_of, any_of, negate, solve


@kernel
def _newton(tape: Tape, by_parameters: bool) -> list[Expr]:
    E = tape.state(tape.input(7))
    at = critical_tracing.conditions(tape, E[:5])
    other, ln_ratios = Phase(tape, at.T, ca.exp(E[5:])), E[5:] - ca.log(at.phase.rho)
    residuals = ca.vertcat(at.residuals, multiphase.balance(at.phase, other, ln_ratios))
    P = ca.if_else(other.total < at.phase.total, other.P, at.phase.P)
    forcing = tape.jacobian(residuals, tape.epsilon) if by_parameters else residuals
    step = solve(tape.jacobian(residuals, E), -forcing, pivoting=True)
    if by_parameters:
        P_slope = tape.jacobian(P, tape.epsilon) + ca.mtimes(tape.jacobian(P, E), step)
        return [at.T * step[0], P_slope, at.x[0] * at.x[1] * step[2]]
    size, distance = ca.norm_2(step), ca.fmin(ca.norm_2(ln_ratios), 1)
    room = ca.vertcat(0.05, 0.2, 0.3 + 0.2 * ca.fabs(E[2]), 0.3, 0.3)
    step /= ca.mmax(ca.vertcat(1, ca.fabs(step[:5]) / room, multiphase.damping(other, step[5:])))
    tape.update(E, E + ca.vertcat(step[:5], other.sane(step[5:])))
    # Near a tricritical point, rounding in the residuals alone gives a step of some size.
    converged = size < ca.if_else(ca.norm_1(residuals) < 1e-13, 1e-5, 1e-10) + 1e-13 / distance**4
    tape.until(any_of(converged, negate(size < 1e30)), 40)
    valid = all_of(distance > multiphase.CLOSE, other.locally_stable, other.in_range, at.phase.in_range)
    return [E, all_of(converged, valid), P, other.eta < at.phase.eta]


@dataclass(frozen=True, eq=False)
class EndPoint:
    """A critical phase in equilibrium with another phase. x1 is that of the critical one."""

    T: float
    P: float
    x1: float
    other_x1: float
    liquids: bool  # two liquids become one under a vapour; else a liquid and a vapour do, over a liquid
    E: Array

    def slopes(self, model: Bound) -> tuple[float, float, float]:
        """Exact derivatives of T, P and x1 along the model's direction."""
        dT, dP, dx1 = (float(slope[0]) for slope in _newton(True)(model, self.E[:, None]))
        return dT, dP, dx1

    def matches(self, other: "EndPoint") -> bool:
        return bool(abs(self.E - other.E)[[0, 1, 2, 5, 6]].max() < 1e-4)


def refine(model: Bound, E: Array) -> EndPoint | None:
    solved, converged, P, liquids = _newton(False)(model, E[:, None])
    if not converged[0]:
        return None
    E = solved[:, 0]
    x1, other = critical_tracing.fractions(np.array([E[2], E[5] - E[6]]))[0]
    return EndPoint(float(np.exp(E[0])), float(P[0]), float(x1), float(other), bool(liquids[0]), E)


def three_phase_line(model: Bound, start: EndPoint, limits: Limits) -> tuple[Path, EndPoint | None]:
    """The stable part of the line from an end point, and the end point at which it arrives, if any."""
    E = start.E
    M, heading = multiphase.opening(E[0], critical_tracing.densities(E), E[3:5])
    path = multiphase.trace_from_critical(model, np.append(M, E[5:]), np.append(heading, [0, 0]), limits)
    if not path.U.size:
        return path, None
    unstable = multiphase.rival(model, path.U)[0]
    if unstable.any():
        return path.until(int(unstable.argmax()), sampling.CUT), None
    if path.ending == sampling.OUTSIDE:
        return path.until(-1, path.ending), None
    if path.ending == sampling.COLD:
        last, converged = multiphase.three_phases(model, "T", limits.T_min, path.U[:, -1:])
        path.U[:, -1:] = last if converged[0] else path.U[:, -2:-1]
    if path.ending != sampling.MERGED:
        return path, None
    logs = path.U[1:, -1].reshape(3, 2)
    third = int(np.linalg.norm(np.roll(logs, 1, axis=0) - np.roll(logs, 2, axis=0), axis=1).argmin())
    a, b = np.delete(logs, third, axis=0)
    middle, v = (a + b) / 2, (a - b) / np.linalg.norm(a - b)
    C = [path.U[0, -1], np.logaddexp(*middle), middle[0] - middle[1], *v]
    return path, refine(model, np.append(C, logs[third]))
