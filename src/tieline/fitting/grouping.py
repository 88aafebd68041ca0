"""Moved to `tieline.measurements.grouping`."""

from tieline.measurements.grouping import Series, _series, column, included, series_of, text

__all__ = ["Series", "_series", "column", "included", "series_of", "text"]
