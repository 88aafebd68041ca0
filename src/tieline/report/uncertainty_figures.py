"""Figures of what the data leave open: ridges, profiles and bootstrap clouds."""

from collections.abc import Iterator

from tieline.fitting.results import FitResult
from tieline.report.figures import Figure


def uncertainty_figures(result: FitResult) -> Iterator[Figure]:
    yield from ()
