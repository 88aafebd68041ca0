"""What a solver says of each point."""

import numpy as np

from tieline.kernels import Array

OK, NO_SOLUTION, UNSTABLE, NOT_CONVERGED, OUT_OF_RANGE = range(5)
NAMES = np.array(["ok", "no-solution", "unstable", "not-converged", "out-of-range"])


def only_ok(values: Array, code: Array) -> Array:
    """The values, with NaN in place of any that must not be used."""
    return np.where(code == OK, values, np.nan) if code.any() else values
