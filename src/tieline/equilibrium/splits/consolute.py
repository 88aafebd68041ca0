"""Where a binary's two liquids become one, at given P: the T at which the least curvature is zero."""

from typing import NamedTuple

import numpy as np

from tieline.equilibrium.splits import scan
from tieline.equilibrium.splits.scan import Line, Softest
from tieline.kernels import Array, Bound

REACH = 0.3  # in ln T from the start
_PASSES = 20
_LONGEST_STEP = 0.05  # in ln T
_TOLERANCE = 1e-8


class Consolute(NamedTuple):
    """Where none is `found`, `softest` is of the starting temperature."""

    found: Array
    softest: Softest

    def slopes(self, model: Bound, direction: Array) -> tuple[Array, Array]:
        """Of ln T and of sigma, for the points that are found."""
        sigma, curvature = self.softest.slopes(model, direction)
        sigma_by_T, curvature_by_T = self.softest.by_ln_T(model)
        ln_T = -curvature / curvature_by_T
        return ln_T, sigma + sigma_by_T * ln_T


def nearest(model: Bound, T: Array, P: Array) -> Consolute:
    """By Newton's method from T. It may be an upper or a lower one."""
    line = Line.of_binary(T, P, True)
    first = at = scan.softest(model, line, scan.profile(model, line))
    found = np.zeros(len(T), bool)
    for _ in range(_PASSES):
        sigma_by_T, curvature_by_T = at.by_ln_T(model)
        step = np.clip(-at.curvature / curvature_by_T, -_LONGEST_STEP, _LONGEST_STEP)
        within = abs(np.log(at.line.T / T) + step) < REACH
        found = within & (abs(step) < _TOLERANCE) & np.isfinite(at.bend)
        if (found | ~within).all():
            break
        step = np.where(within, step, 0)
        moved = at.line._replace(T=at.line.T * np.exp(step))
        at = scan.polished(model, moved, at.sigma + np.nan_to_num(sigma_by_T * step))
    own = (np.where(found, one, other) for one, other in zip(at[1:], first[1:], strict=True))
    return Consolute(found, Softest(line._replace(T=np.where(found, at.line.T, T)), *own))
