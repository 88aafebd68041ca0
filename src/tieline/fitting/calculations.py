"""Moved to `tieline.measurements` and `tieline.quantities`."""

from tieline.quantities import calculated

__all__ = ["BOUNDARIES", "calculated"]

BOUNDARIES = {
    "bubble-p": ("T_K", "x", "P_MPa", "y"),
    "bubble-t": ("P_MPa", "x", "T_K", "y"),
    "dew-p": ("T_K", "y", "P_MPa", "x"),
    "dew-t": ("P_MPa", "y", "T_K", "x"),
}
