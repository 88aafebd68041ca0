"""Moved to `tieline.measurements.curves`."""

from tieline.measurements.curves import diagram_table, phase_curve_table

__all__ = ["diagram_table", "phase_curve_table"]
