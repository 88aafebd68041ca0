"""The two features of a binary's diagram that a semi-predictive fit aims at, with their derivatives."""

from dataclasses import dataclass

import numpy as np

from tieline.equilibrium.diagrams import critical_lines, end_points, network, sampling
from tieline.equilibrium.diagrams.critical_lines import Line
from tieline.equilibrium.diagrams.critical_tracing import MIXED, densities, fractions, section
from tieline.equilibrium.diagrams.end_points import EndPoint
from tieline.equilibrium.diagrams.sampling import Limits
from tieline.equilibrium.stability import spinodal
from tieline.kernels import Array, Bound

# Along the line: small enough for second-order differences to be right to about 1e-7.
_SPACING = 2e-4
_STENCIL = _SPACING * np.array([-1.0, 0.0, 1.0])


@dataclass(frozen=True, eq=False)
class PressureMaximum:
    T: float
    P: float
    x1: float
    C: Array
    tangent: Array
    curvature: float  # of P along the tangent

    def slopes(self, model: Bound) -> tuple[float, float, float]:
        """Derivatives of T, P and x1 along the model's direction.

        That of P is exact. How far the maximum slides along the line would take a fifth derivative of the
        Helmholtz energy, so T and x1 rest on a central difference of exact slopes.
        """
        at = section(model, self.C[:, None] + np.outer(self.tangent, _STENCIL), self.tangent, True)
        slide = -(at.P_slope[2] - at.P_slope[0]) / (2 * _SPACING * self.curvature)
        change = at.C_slope[:, 1] + slide * self.tangent
        return float(self.T * change[0]), float(at.P_slope[1]), float(self.x1 * (1 - self.x1) * change[2])


def _climb(model: Bound, C: Array, tangent: Array) -> PressureMaximum | None:
    """Newton's method on the slope of P along the line."""
    for _ in range(25):
        tangent = tangent / np.linalg.norm(tangent)
        at = section(model, C[:, None] + np.outer(tangent, _STENCIL), tangent)
        curvature = (at.P_slope[2] - at.P_slope[0]) / (2 * _SPACING)
        if not (at.converged.all() and curvature < 0):
            return None
        step, tangent = np.clip(-at.P_slope[1] / curvature, -0.2, 0.2), at.C_slope[:, 1]
        C = at.C[:, 1] + step * tangent
        if abs(step) < 1e-8:
            if critical_lines.rival(model, C[:, None])[0][0]:
                return None
            T, x1 = float(np.exp(C[0])), float(fractions(C[2])[0])
            return PressureMaximum(
                T, float(at.P[1]), x1, C, tangent / np.linalg.norm(tangent), float(curvature)
            )
    return None


def highest_maximum(model: Bound, lines: list[Line]) -> PressureMaximum | None:
    found = [
        _climb(model, line.C[:, k], line.C[:, k + 1] - line.C[:, k - 1])
        for line in lines
        if line.origin is not None
        for k in np.flatnonzero(spinodal.dips(-line.P) & (abs(line.C[2]) < MIXED))
    ]
    return max(filter(None, found), key=lambda point: point.P, default=None)


def pressure_maximum(model: Bound, start: PressureMaximum | None = None) -> PressureMaximum | None:
    """The highest stable maximum of pressure on a vapour-liquid critical line, or that near `start`."""
    with np.errstate(all="ignore"):
        if start is not None and (found := _climb(model, start.C, start.tangent)):
            return found
        return highest_maximum(model, critical_lines.vapour_liquid(model, Limits.of(model)))


def ucep(model: Bound, start: EndPoint | None = None) -> EndPoint | None:
    """The coldest upper critical end point within the default limits, or the one near `start`."""
    limits = Limits.of(model)
    with np.errstate(all="ignore"):
        found = None if start is None else end_points.refine(model, start.E)
        if start and found and found.liquids == start.liquids and abs(found.E[0] - start.E[0]) < 0.1:
            C, other = found.E[:5, None], np.exp(found.E[5:, None])
            T, rho = np.array([found.T]), densities(C)
            pair = (other, rho) if found.liquids else (rho, other)
            if limits.T_min <= found.T and not sampling.rival(model, T, *pair)[0][0]:
                return found
    return network.explore(model, limits).ucep
