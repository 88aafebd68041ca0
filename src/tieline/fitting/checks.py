"""Checks of the data, which flag and never delete."""

from tieline.data.table import Table
from tieline.fitting.results import FitResult


def add_flags(result: FitResult, table: Table) -> None:
    pass
