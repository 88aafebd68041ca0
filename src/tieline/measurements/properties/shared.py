"""What most kinds of property need: the columns' units, and a size for values that pass through zero."""

from collections.abc import Sequence

import numpy as np

from tieline import quantities
from tieline.equilibrium.phase.response import Evaluated
from tieline.kernels import Array
from tieline.measurements.grouping import included
from tieline.measurements.kind import Columns, Kind, Solved


def from_si(names: Sequence[str], values: Array | Sequence[Array]) -> Columns:
    """The first rows of `values`, one for each name, in the units of those columns."""
    return {name: row / quantities.of(name).to_si for name, row in zip(names, values, strict=False)}


def in_columns(found: Evaluated, names: Sequence[str]) -> Solved:
    """A solver's answer as a fit takes it."""
    return Solved(from_si(names, found.values), lambda direction: from_si(names, found.slopes(direction)))


def typical_size(kind: Kind, name: str, least: float) -> Array:
    """Each value's own size, but at least the median of all, and at least `least`.

    A plain relative error would give all the weight to the points at which a curve crosses zero.
    """
    sizes = abs(kind[name])
    counted = sizes[np.isfinite(sizes) & included(kind.frame)]
    return np.fmax(sizes, max(float(np.median(counted)) if counted.size else 0.0, least))
