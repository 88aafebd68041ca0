"""Where a binary's dense fluid is locally unstable: the sign of a liquid-liquid split, and a start for it."""

import numpy as np

from tieline.equilibrium import status
from tieline.equilibrium.diagrams import critical
from tieline.equilibrium.diagrams.critical_tracing import fractions
from tieline.equilibrium.phase import density
from tieline.equilibrium.phase.properties import Phase
from tieline.kernels import Array, Bound, Expr, Tape, kernel

# ln(x1 / x2), finest where splits usually begin.
SIGMA = 2.5 * np.sinh(np.linspace(-2, 2, 49))


@kernel
def _convexity(tape: Tape) -> list[Expr]:
    phase = Phase(tape, tape.input(), tape.input(2))
    matrix = phase.ln_f_by_ln_rho
    return [(matrix[0, 0] * matrix[1, 1] - matrix[0, 1] * matrix[1, 0]) * phase.total / phase.stiffness]


def convexity(model: Bound, T: Array, P: Array | float, sigma: Array) -> tuple[Array, Array]:
    """dln(f1)/dln(x1) of the densest root, or infinity if there is none, and its density."""
    shape = np.broadcast(T, P, sigma).shape
    T, P, sigma = (np.broadcast_to(array, shape).ravel() for array in (T, P, sigma))
    x = fractions(sigma)
    root = density.roots(model, T, P, x)[1]
    value = np.where(root.code == status.OK, _convexity()(model, T, x * root.rho)[0], np.inf)
    return value.reshape(shape), root.rho.reshape(shape)


def dips(values: Array) -> Array:
    """Whether each value is a minimum along the last axis."""
    found = np.zeros(values.shape, bool)
    found[..., 1:-1] = (values[..., 1:-1] < values[..., :-2]) & (values[..., 1:-1] <= values[..., 2:])
    return found


def tips(model: Bound, T: Array, P: float) -> Array:
    """Starts for `critical.newton`, wherever an unstable region of the isobar closes between two of T."""
    values, rho = convexity(model, T[:, None], P, SIGMA)
    rows, columns = [], []
    for row, column in zip(*np.nonzero(dips(values) & (values < 0)), strict=True):
        for beside in (row - 1, row + 1):
            if 0 <= beside < len(T) and (values[beside, column - 1 : column + 2] > 0).all():
                rows.append(row)
                columns.append(column)
    return critical.start(model, T[rows], rho[rows, columns], fractions(SIGMA[columns]))
