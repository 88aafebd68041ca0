"""Binaries that must stay miscible, because the tie lines show them to be, or the user says so.

Tie lines alone leave a binary's own edge of the diagram almost free, and a fit would often open a gap there.
"""

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np
import pandas as pd

from tieline.api.model import Model
from tieline.equilibrium.splits import fugacities, scan
from tieline.equilibrium.splits.scan import SIGMA, Line
from tieline.errors import InputError, suggest
from tieline.fitting.residuals import Measured, Part, Term, typical_whole
from tieline.fitting.settings import Settings
from tieline.kernels import Array, Bound
from tieline.measurements.equilibria import tie_lines
from tieline.measurements.equilibria.tie_lines import Pair
from tieline.measurements.grouping import column, included
from tieline.quantities import ATMOSPHERE

MISCIBLE = "miscible"
# The slope of ln(f1 / f2) by ln(x1 / x2) is 1 in an ideal mixture, and below 0 where a liquid is unstable.
# The cost begins at this slope, which allows for what the grid of compositions misses.
_MARGIN = 0.04
_COST = 2.0  # of a unit of that slope, in deviations of 100 %


class Binary(NamedTuple):
    pair: Pair
    T: float
    P: float


def _lines(n: int, binaries: Sequence[Binary]) -> Line:
    pairs, T, P = map(np.array, zip(*binaries, strict=True))
    return Line(T, P, np.eye(n)[:, pairs[:, 1]], np.eye(n)[:, pairs[:, 0]], True)


def _of_two_liquids(model: Model, binaries: list[Binary]) -> list[Binary]:
    """With a gas, a binary has a gap of another sort."""
    if not binaries:
        return []
    with np.errstate(all="ignore"):
        ends = _lines(model.equation.n, binaries).phases(
            model.bound, np.tile(SIGMA[[0, -1], None], len(binaries))
        )
    return [binaries[k] for k in np.flatnonzero(ends.liquid.reshape(2, -1).all(axis=0))]


def _pressure(frame: pd.DataFrame) -> float:
    return float(np.nanmax(1e6 * column(frame, "P_MPa"), initial=ATMOSPHERE))


def _stated(model: Model, frame: pd.DataFrame, pairs: list[tuple[str, str]]) -> list[Binary]:
    """At the lowest, the middle and the highest temperature of the data."""
    names, T = model.components, column(frame, "T_K")[included(frame)]
    if unknown := [name for pair in pairs for name in pair if name not in names]:
        raise InputError(f'miscible: "{unknown[0]}" is no component.', hint=suggest(unknown[0], names))
    if any(first == second for first, second in pairs):
        raise InputError("miscible takes pairs of two different components.")
    if pairs and np.isnan(T).all():
        raise InputError("miscible holds at the temperatures of the data, but they have none.")
    return [
        Binary((min(places), max(places)), T_k, _pressure(frame))
        for places in ([names.index(name) for name in pair] for pair in pairs)
        for T_k in np.unique(np.nanpercentile(T, [0, 50, 100])).tolist()
    ]


def kept_miscible(model: Model, frame: pd.DataFrame, settings: Settings) -> list[Binary]:
    n = model.equation.n
    if settings.miscible is not None:
        return _of_two_liquids(model, _stated(model, frame, settings.miscible))
    if n < 3 or not settings.stability:
        return []
    isotherms = tie_lines.isotherms(frame, n)
    shown = []
    for one in isotherms:
        # Another source, or the binary's own rows, may have measured the gap.
        split = {
            pair for other in isotherms if abs(other.T - one.T) < 1 for pair in tie_lines.split_pairs(other)
        }
        pairs = [pair for pair in tie_lines.miscible_pairs(one) if pair not in split]
        shown += [Binary(pair, one.T, _pressure(frame.iloc[one.rows])) for pair in pairs]
    return _of_two_liquids(model, list(dict.fromkeys(shown)))


class Miscible(Term):
    """One residual for each binary and temperature. It is zero unless that liquid is close to splitting."""

    def __init__(self, n: int, binaries: list[Binary], measured: Sequence[Measured]) -> None:
        self.binaries, self.lines = binaries, _lines(n, binaries)
        self.cost = _COST * typical_whole(measured)
        self.rows, self.quantities = np.full(len(binaries), -1), np.full(len(binaries), MISCIBLE)
        self.measured = np.zeros(len(binaries), bool)
        self.sigma = np.tile(SIGMA[:, None], len(binaries))
        self.steps = np.tile(self.lines.end - self.lines.start, len(SIGMA))

    def _steepness(self, ln_f: Array) -> Array:
        ratios = (self.steps * ln_f).sum(axis=0).reshape(self.sigma.shape)
        return np.diff(ratios, axis=0) / np.diff(self.sigma, axis=0)

    def __call__(self, model: Bound, logarithmic: bool) -> Part:
        phases = self.lines.phases(model, self.sigma)
        lacks = np.fmax(_MARGIN - self._steepness(np.where(phases.liquid, phases.ln_f, np.nan)), 0)
        lack = np.linalg.norm(lacks, axis=0)

        def slopes(direction: Array) -> Array:
            if not lack.any():
                return lack
            change = self._steepness(fugacities.by_parameters(model.along(direction), phases))
            return np.nan_to_num(-self.cost * np.nansum(lacks * change, axis=0) / lack)

        return Part(self.cost * lack, self.measured, slopes)


def _splits(model: Model, binaries: list[Binary]) -> dict[Pair, float]:
    """The pairs whose liquids the model splits, each with a temperature at which it does."""
    if not binaries:
        return {}
    with np.errstate(all="ignore"):
        found = scan.gaps(scan.profile(model.bound, _lines(model.equation.n, binaries)))
    return {binaries[k].pair: binaries[k].T for k in found.point}


def warnings(model: Model, frame: pd.DataFrame, settings: Settings) -> list[str]:
    """Of the fitted model's binaries that split, though no tie line shows it."""
    n, said = model.equation.n, []
    kept = _splits(model, kept_miscible(model, frame, settings))
    isotherms = tie_lines.isotherms(frame, n) if n > 2 else []
    seen = {pair for one in isotherms for pair in tie_lines.split_pairs(one)}
    unseen = [
        Binary(pair, one.T, _pressure(frame.iloc[one.rows]))
        for one in isotherms
        for pair in combinations(range(n), 2)
        if pair not in seen
    ]
    for pair, T in (_splits(model, _of_two_liquids(model, unseen)) | kept).items():
        first, second = (model.components[k] for k in pair)
        splits = f"The model splits {first} + {second} into two liquids at {T:g} K"
        if pair in kept:
            said.append(
                f"{splits}, although the fit was charged for that. Free more of that pair's parameters."
            )
        else:
            said.append(
                f"{splits}, where no tie line comes near that binary. If the two mix, say so: "
                f'--miscible "{first}" "{second}".'
            )
    return said
