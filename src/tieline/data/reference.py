"""The public home of `reference_state`."""

from tieline.reading.generated.reference import reference_state

__all__ = ["reference_state"]
