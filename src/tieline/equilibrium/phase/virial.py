"""The second virial coefficient: the limit of (Z - 1) / rho at zero density."""

from functools import partial

import casadi as ca
import numpy as np

from tieline.equilibrium import status
from tieline.equilibrium.phase.properties import Phase, describe
from tieline.equilibrium.phase.response import Coexisting, Evaluated, evaluate
from tieline.kernels import Array, Bound, Expr, Tape, kernel

# A model's expressions need not be defined at zero density, so B is extrapolated from where Z - 1 is this
# small. That neglects its square, and equations that are given as a pressure lose 1e-16 over it.
_DEPARTURE = 1e-6
# Strong association takes several steps down in density, since its B is seen only when few molecules bond.
_STEPS = 6


@kernel
def _extrapolated(tape: Tape, n: int, slopes: bool) -> list[Expr]:
    T, x, rho = tape.input(), tape.input(n), tape.input()
    phases = [Phase(tape, T, x * rho), Phase(tape, T, 2 * x * rho)]
    near, far = (ca.bilin(phase.H, x, x) / 2 for phase in phases)
    return Coexisting(tape, phases, rho, conditions=rho).outputs([2 * near - far], slopes)


def second_virial(model: Bound, T: Array, x: Array) -> Evaluated:
    """B in m3/mol."""
    rho = _DEPARTURE / describe(model, "eta", T, x)
    for _ in range(_STEPS):
        found = evaluate(partial(_extrapolated, model.n), model, T, x, rho)
        departure = abs(found.values[0]) * rho
        if not (too_dense := departure > 2 * _DEPARTURE).any():
            break
        rho = np.where(too_dense, rho * _DEPARTURE / departure, rho)
    found = found.where(np.where(too_dense, status.NOT_CONVERGED, status.OK))
    return found.where(np.where(describe(model, "in_range", T, x * rho), status.OK, status.OUT_OF_RANGE))
