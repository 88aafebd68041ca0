"""Whether sources agree where they overlap. The model only bridges the gaps between their states."""

import numpy as np
import pandas as pd

from tieline.checks.misfits import Flag, Misfits, above_or_below, amount, spread, word
from tieline.kernels import Array
from tieline.measurements.grouping import text
from tieline.quantities import deviation_unit

_FEWEST = 3  # overlapping points
_LIMIT = 3.0  # standard errors of the median
_MEDIAN_OVER_MEAN = 1.253  # the ratio of their standard errors, sqrt(pi / 2)


def _as_each_source_has_it(found: Misfits, members: list[Array]) -> Array:
    """A row for each source: its misfit at every point that it has data near, and otherwise NaN."""
    from scipy.spatial import KDTree

    opinions = np.full((len(members), len(found.values)), np.nan)
    for opinion, rows in zip(opinions, members, strict=True):
        distance, near = KDTree(found.places[rows]).query(found.places, 2, distance_upper_bound=1)
        weights, covered = 1 / (distance + 1e-3), np.isfinite(distance[:, 0])
        total = (weights * np.append(found.values[rows], 0)[near]).sum(axis=1)
        opinion[covered] = total[covered] / weights.sum(axis=1)[covered]
        opinion[rows] = np.nan
    return opinions


def _consensus(opinions: Array, own: Array) -> Array:
    """The median. Between two middle values, whatever lies nearest to the point's own is as good a one."""
    ordered, count = np.sort(opinions, axis=0), np.isfinite(opinions).sum(axis=0)
    low, high = (ordered[k, np.arange(len(own))] for k in ((count - 1) // 2, count // 2))
    return np.clip(own, low, high)


def _against(found: Misfits, opinions: Array, names: list[str], rows: Array, offset: float) -> str:
    gaps = {name: found.values[rows] - opinion[rows] for name, opinion in zip(names, opinions, strict=True)}
    gaps = {name: gap for name, gap in gaps.items() if np.isfinite(gap).any()}
    if len(gaps) > 3:
        return f"{above_or_below(found.quantity, offset)} that of {len(gaps)} other sources"
    return ", and ".join(
        f"{above_or_below(found.quantity, np.nanmedian(gap))} that of {name}" for name, gap in gaps.items()
    )


def disagreements(found: Misfits) -> tuple[pd.DataFrame | None, list[Flag]]:
    """How each point differs from the median of the other sources, and a flag for each offset source.

    Each other source has one vote, however many points it has.
    """
    sources, quantity = text(found.points, "source"), found.quantity
    names = [name for name in dict.fromkeys(sources.tolist()) if name]
    if len(names) < 2:
        return None, []
    members = [np.flatnonzero(sources == name) for name in names]
    opinions = _as_each_source_has_it(found, members)
    differences = found.values - _consensus(opinions, found.values)
    overlap, disagrees, flags = np.isfinite(differences) & (sources != ""), np.zeros(len(sources), bool), []
    for every in members:
        if len(rows := every[overlap[every]]) < _FEWEST:
            continue
        offset = float(np.median(differences[rows]))
        error = _MEDIAN_OVER_MEAN * spread(differences[rows] - offset) / np.sqrt(len(rows))
        if abs(offset) > max(_LIMIT * error, found.negligible):
            disagrees[rows], typical = True, rows[abs(differences[rows] - offset).argmin()]
            finding = (
                f"At {len(rows)} points such as this one, the source's {word(quantity)} is typically "
                f"{_against(found, opinions, names, rows, offset)}."
            )
            flags.append(Flag("source", found.points.index[typical], finding))
    along = found.given[-1] if found.given[0] == "P_MPa" else found.given[0]
    table = {
        "source": sources,
        "quantity": quantity,
        "along": along,
        "at": found.points[along],
        "difference": amount(quantity, differences),
        "unit": deviation_unit(quantity),
        "disagrees": disagrees,
    }
    return pd.DataFrame(table)[overlap] if overlap.any() else None, flags
