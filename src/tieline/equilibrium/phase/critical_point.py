"""A pure fluid's critical point, with its slopes by the parameters."""

import casadi as ca
import numpy as np

from tieline.equilibrium import status
from tieline.equilibrium.diagrams.critical import Conditions
from tieline.equilibrium.phase.pseudocritical import pseudocritical
from tieline.equilibrium.phase.response import Coexisting, Evaluated, evaluate
from tieline.kernels import Bound, Expr, Tape, kernel


@kernel
def _state(tape: Tape, slopes: bool) -> list[Expr]:
    unknowns = tape.input(2)  # ln(T) and ln(rho)
    at = Conditions(tape, ca.vertcat(unknowns, 1), x=ca.SX(1))
    state = Coexisting(tape, [at.phase], unknowns, at.residuals[:2])
    return state.outputs([at.T, at.phase.P, at.phase.total], slopes)


def pure_critical_point(model: Bound, count: int) -> Evaluated:
    """T, P and the density, `count` times over."""
    top = pseudocritical(model, np.ones((1, count)))
    found = evaluate(_state, model, np.log([top.T, top.rho]))
    return found.where(np.where(np.isnan(top.T), status.NOT_CONVERGED, status.OK))
