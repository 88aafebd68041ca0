"""Whether a model misses a trend in the data by enough to matter."""

import math
from collections.abc import Iterator

import numpy as np

from tieline.checks.misfits import Misfits, misfits, size_of, word
from tieline.fitting.residuals import setting_for
from tieline.fitting.results import Fit, fitted_points
from tieline.fitting.settings import Settings
from tieline.kernels import Array

_RUNS = -3.0  # Wald and Wolfowitz's z
_MATTERS = 3.0  # times the difference that good laboratories show


def _neighbours(found: Misfits) -> Array:
    """The misfits of each two points that follow one another along a series, in two rows."""
    pairs = [np.empty((2, 0))]
    for rows in found.series:
        along = found.places[rows, np.ptp(found.places[rows], axis=0).argmax()]
        values = found.values[rows[np.argsort(along, kind="stable")]]
        pairs.append(np.array([values[:-1], values[1:]]))
    return np.hstack(pairs)


def trend(found: Misfits) -> tuple[float, float] | None:
    """The root mean squares of the smooth part of the misfits and of their scatter, if signs come in runs."""
    one, other = _neighbours(found)
    # With no pattern, each pair changes sign with a probability of one half.
    changes = np.count_nonzero(one * other < 0)
    if 2 * changes - len(one) >= _RUNS * math.sqrt(len(one)):
        return None
    # Scatter is independent from one point to the next, so only the trend is left in their product.
    return math.sqrt(max(np.mean(one * other), 0)), math.sqrt(np.mean((one - other) ** 2) / 2)


def _is_fitted(found: Misfits, settings: Settings) -> bool:
    weight = setting_for(settings.weights, found.quantity, found.kind.weight(found.quantity))
    return bool(np.any(weight) and settings.weights.get(found.kind.name, 1))


def missed_trends(fit: Fit, settings: Settings) -> Iterator[str]:
    """One warning, for the quantity whose trend matters most."""
    candidates = []
    for model, points in fitted_points(fit):
        for found in misfits(points, model):
            if _is_fitted(found, settings) and (sizes := trend(found)):
                size, scatter = sizes
                if size > max(_MATTERS * found.negligible, 2 * scatter):
                    owner = f" of {model.components[0]}" if len(fit.models) > 1 else ""
                    candidates.append((size / found.negligible, found.quantity, owner, size, scatter))
    if candidates:
        _, quantity, owner, size, scatter = max(candidates)
        yield (
            f"The residuals are systematic: the model misses a trend of {size_of(quantity, size)} in the "
            f"{word(quantity)}{owner} (root mean square), where neighbouring points scatter by "
            f"{size_of(quantity, scatter)}. The errors and intervals do not allow for it."
        )
