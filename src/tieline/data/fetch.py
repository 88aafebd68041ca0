"""What the rules of a folder made by `tieline init` in release 0.1 import."""

from tieline.reading.thermoml.fetch import cache_path

__all__ = ["cache_path"]
