"""The objective `graded`: the marks that each point loses, smoothed so that it has slopes."""

import numpy as np
import pandas as pd

from tieline.fitting.grading import rules
from tieline.fitting.grading.families import Family, families_of
from tieline.fitting.residuals import Part, Term
from tieline.kernels import Array, Bound

# A point that is out of the model costs this many marks, and no other costs more. The grading takes 20 for
# it, but has no limit for a point in the model, so that there it can pay to lose a bad one.
LOST = 30.0
# An error of less than this many marks counts by its square. The second is for a search's first stage.
ROUNDING, BROAD_ROUNDING = 0.3, 3.0
# The grading pools each property over a class of binaries, where a point of a rare property counts for much.
# These are about the numbers of points in a class of the benchmark.
POOLS = {"x": 1000, "y": 1000, "three_phase": 10, "critical": 50, "azeotrope": 12, "h": 450, "cp": 45}


def _costs(error: Array, rounding: float, most: Array) -> tuple[Array, Array]:
    """Residuals whose squares follow abs(error) from `rounding` up to `most`, and their derivatives."""
    size = np.hypot(error, rounding)
    saturation = 1 + ((size - rounding) / most) ** 4
    factor = 1 / np.sqrt((size + rounding) * saturation**0.25)
    return error * factor, 1 / (2 * size * factor * saturation**1.25)


class Graded(Term):
    def __init__(self, family: Family) -> None:
        self.family, self.used = family, np.isfinite(family.measured)
        names = np.broadcast_to(np.array(family.properties)[:, None], self.used.shape)
        self.rows, self.quantities = (
            np.broadcast_to(family.rows, self.used.shape)[self.used],
            names[self.used],
        )
        self.measured = np.ones(len(self.rows), bool)
        self.weights, self.lost_cost, self.most = np.zeros((3, *self.used.shape))
        for k, name in enumerate(family.properties):
            rule, pool = rules.PROPERTIES[name], POOLS[name.rsplit("_", 1)[0]]
            self.weights[k] = 1 / (self.used[k].sum() + pool) / family.properties.count(name)
            self.lost_cost[k] = min(rule.weight * rule.most, LOST)
            is_trace = rules.is_trace(name, family.measured[k])
            self.most[k] = np.where(is_trace, rule.weight * rules.TRACE_ERROR, self.lost_cost[k])
        self.is_settled = False

    def forget(self) -> None:
        self.is_settled = False

    def _errors(self, values: Array, broad: bool) -> tuple[Array, Array, Array]:
        """In marks; their derivatives by the values; and the most that each can cost."""
        errors, slopes, most = np.empty_like(values), np.empty_like(values), self.most.copy()
        for k, name in enumerate(self.family.properties):
            rule, measured = rules.PROPERTIES[name], self.family.measured[k]
            if broad and rule.error == "symmetric" and self.used[k].any():
                # The symmetric error is at its limit for any value of the wrong sign, and shows no way back.
                slopes[k] = 100 * rule.weight / np.maximum(abs(measured), abs(measured[self.used[k]]).mean())
                errors[k], most[k] = slopes[k] * (values[k] - measured), 10 * LOST
            else:
                errors[k], slopes[k] = rule.weight * np.array(rules.signed_error(name, measured, values[k]))
        return errors, slopes, most

    def __call__(self, model: Bound, logarithmic: bool) -> Part:
        if not self.is_settled:
            self.family.settle(model)
            self.is_settled = True
        found, used = self.family.follow(model), self.used
        errors, by_value, most = self._errors(found.values, logarithmic)
        residuals, by_error = _costs(errors, BROAD_ROUNDING if logarithmic else ROUNDING, most)
        lost, scale = np.isnan(residuals), np.sqrt(self.weights)
        residuals = scale * np.where(lost, np.sqrt(np.maximum(self.lost_cost, most)), residuals)
        chain = scale * by_error * by_value
        return Part(residuals[used], lost[used], lambda by: np.where(lost, 0, chain * found.slopes(by))[used])


def graded_terms(frame: pd.DataFrame) -> list[Term]:
    """Their weights add up to 1, so the objective is a mean of the marks lost."""
    terms = [Graded(family) for family in families_of(frame)]
    total = sum(term.weights[term.used].sum() for term in terms)
    for term in terms:
        term.weights /= total
    return list(terms)
