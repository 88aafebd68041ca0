"""A stand-in for the deviations of tie lines, which finds the starts of their fit.

It solves no equilibrium, so it is quick, and has a value even where the model does not split. It asks that
the measured liquids have equal fugacities, and that no other liquid lies below their tangent plane.
"""

from typing import TypeGuard

import numpy as np

from tieline.equilibrium.splits import fugacities
from tieline.fitting.residuals import Measured, Part, Term
from tieline.kernels import Array, Bound
from tieline.measurements.equilibria.liquids import TieLines

_UNDETECTED = 1e-4  # stands for a smaller fraction, or for one given as zero
_TRIALS = 60  # liquids spread over all compositions
_MOST_STATES = 4  # of T and P at which they are tried
_BETWEEN = np.array([0.1, 0.3, 0.5, 0.7, 0.9])[:, None]  # places of more trials on each tie line


def has_stand_in(term: Term) -> TypeGuard[Measured]:
    kind = term.kind if isinstance(term, Measured) else None
    return isinstance(kind, TieLines) and kind.n > 2 and not kind.one_sided


class EqualFugacities(Term):
    def __init__(self, term: Measured) -> None:
        kind, used = term.kind, term.used.any(axis=0)
        assert isinstance(kind, TieLines)
        x = np.maximum(kind.measured[..., used], _UNDETECTED)
        alpha, beta = self.x = x / x.sum(axis=1, keepdims=True)
        T, P, n, count = kind["T_K"][used], kind.P[used], kind.n, int(used.sum())
        self.unit = float(np.median(term.whole))
        # A difference in ln f moves a fraction in proportion to its size. The root lets traces count.
        self.weights = np.sqrt(alpha * beta / (alpha + beta))
        states, state = np.unique([T, P], axis=1, return_inverse=True)
        tried = np.argsort(-np.bincount(state), kind="stable")[:_MOST_STATES]
        self.is_tried = np.repeat(tried, _TRIALS)[:, None] == state  # [trial, row]
        spread = np.random.default_rng(0).dirichlet(np.full(n, 0.6), _TRIALS).T
        self.spread = np.tile(spread, len(tried))
        self.between = alpha[:, None] * _BETWEEN + beta[:, None] * (1 - _BETWEEN)  # [component, place, row]
        on_lines = np.tile([T, P], 2 + len(_BETWEEN))
        self.T, self.P = np.hstack([on_lines, np.repeat(states[:, tried], _TRIALS, axis=1)])
        self.liquids = np.hstack([alpha, beta, self.between.reshape(n, -1), self.spread])
        self.rows, self.quantities = np.tile(kind.rows[used], n + 1), np.full((n + 1) * count, "ln f")
        self.measured = np.zeros(len(self.rows), bool)

    def _differences(self, ln_f: Array) -> tuple[Array, Array]:
        """Those between the measured liquids, and the trials' heights above each row's plane."""
        (alpha, beta), count = self.x, self.x.shape[2]
        of_alpha, of_beta, between, spread = np.split(ln_f, [count, 2 * count, -self.spread.shape[1]], axis=1)
        plane = (alpha * of_alpha + beta * of_beta) / (alpha + beta)
        on_lines = (self.between * (between.reshape(self.between.shape) - plane[:, None])).sum(axis=0)
        elsewhere = (self.spread * spread).sum(axis=0)[:, None] - self.spread.T @ plane
        return self.weights * (of_alpha - of_beta), np.vstack([on_lines, elsewhere * self.is_tried])

    def __call__(self, model: Bound, logarithmic: bool) -> Part:
        phases = fugacities.at(model, self.T, self.P, self.liquids, True)
        unequal, heights = self._differences(phases.ln_f)
        depths = np.fmax(-heights, 0)
        depth = np.linalg.norm(depths, axis=0)

        def slopes(direction: Array) -> Array:
            unequal, heights = self._differences(fugacities.by_parameters(model.along(direction), phases))
            return self.unit * np.append(unequal, np.nan_to_num(-(depths * heights).sum(axis=0) / depth))

        residuals = np.append(unequal, depth)
        return Part(self.unit * np.nan_to_num(residuals, nan=10.0), np.isnan(residuals), slopes)
