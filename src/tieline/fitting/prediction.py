"""Moved to `tieline.measurements.tables`."""

from tieline.measurements.tables import predict

__all__ = ["predict"]
