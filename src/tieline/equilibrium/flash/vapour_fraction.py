"""The flash at a given vapour fraction, as a search along an isotherm or isobar with the flash at T and P.

Of several such states, the first that the gas meets on compression or cooling is returned.
"""

from collections.abc import Callable

import numpy as np

from tieline.equilibrium import status
from tieline.equilibrium.boundaries import boundary, scan
from tieline.equilibrium.boundaries.envelope import P_MAX
from tieline.equilibrium.flash.phase_split import MOST_PHASES, Flash, flash, lightest_is_liquid
from tieline.equilibrium.phase.properties import TRACE, describe
from tieline.kernels import Array, Bound

# Nodes, as shares of the way from one boundary to the next. They crowd where the fraction changes fastest.
_BETWEEN = np.array([1e-7, 1e-3, 0.02, 0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 0.9, 0.98, 0.999, 1 - 1e-7])
_OUTSIDE = 1e-7  # in ln T or ln P, so that a boundary at which all boils at once lies between two nodes
_FIRST_BUBBLE = 1e-8
_SAME_PHASE = 1e-3  # in the logarithms of the partial densities


class _Lines:
    """A place is ln P along an isotherm, and -ln T along an isobar: it rises as a gas condenses."""

    def __init__(self, model: Bound, held: str, value: Array, z: Array, wanted: Array) -> None:
        self.model, self.held, self.value, self.z, self.wanted = model, held, value, z, wanted

    def state(self, place: Array, point: Array) -> tuple[Array, Array]:
        return (self.value[point], np.exp(place)) if self.held == "T" else (np.exp(-place), self.value[point])

    def flash(self, place: Array, point: Array) -> tuple[Flash, Array]:
        """The phases, and by how much the vapour fraction exceeds the wanted one."""
        T, P = self.state(place, point)
        found = flash(self.model, T, P, self.z[:, point])
        lightest = found.fractions[found.count - 1, np.arange(len(T))]
        return found, lightest * ~lightest_is_liquid(self.model, T, found) - self.wanted[point]

    def excess(self, place: Array, point: Array) -> Array:
        return self.flash(place, point.astype(int))[1]

    def nodes(self) -> tuple[Array, Array]:
        """Places and their points, sorted."""
        listings = [
            boundary.every(self.model, bubble, self.held, self.value, self.z) for bubble in (False, True)
        ]
        point = np.concatenate([found.point[found.rows.code == status.OK] for found in listings])
        states = [found.rows.state.take(found.rows.code == status.OK) for found in listings]
        place = np.concatenate([np.log(at.P) if self.held == "T" else -np.log(at.T) for at in states])
        # A mixture may stay split however far it is compressed or cooled.
        last = np.full(len(self.value), np.log(P_MAX))
        if self.held == "P":
            last = -np.log(scan.coldest(self.model, self.z))
        point, place = point[place < last[point]], place[place < last[point]]
        edges = np.unique(point)
        point, place = np.append(point, edges), np.append(place, last[edges])
        order = np.lexsort((place, point))
        point, place = point[order], place[order]
        k = np.flatnonzero(np.diff(point) == 0)
        low, high = place[k, np.newaxis], place[k + 1, np.newaxis]
        places = np.hstack([low - _OUTSIDE, low + _BETWEEN * (high - low)]).ravel()
        points = np.repeat(point[k], len(_BETWEEN) + 1)
        order = np.lexsort((places, points))
        return places[order], points[order]

    def with_dips(self, place: Array, point: Array, excess: Array) -> tuple[Array, Array, Array]:
        """The nodes, and the bottom of each dip between them: a retrograde gas holds only so much liquid."""
        from scipy.optimize.elementwise import find_minimum

        middle = excess[1:-1]
        dips = (point[:-2] == point[2:]) & (middle > 0) & (middle < excess[:-2]) & (middle < excess[2:])
        k = np.flatnonzero(dips) + 1
        bracket = place[k - 1], place[k], place[k + 1]
        found = find_minimum(self.excess, bracket, args=(point[k],), tolerances={"xatol": 1e-6})
        place, point, excess = (
            np.append(place, found.x),
            np.append(point, point[k]),
            np.append(excess, found.f_x),
        )
        order = np.lexsort((place, point))
        return place[order], point[order], excess[order]


def _blend(model: Bound, T: float, sides: list[tuple[Flash, float]], k: int) -> tuple[Array, Array]:
    """The phases and fractions of a weighted mean of two flashes at one T and P, the densest first."""
    phases, amounts = list[Array](), list[float]()
    for found, weight in sides:
        for rho, fraction in zip(found.rho[: found.count[k], :, k], found.fractions[:, k], strict=False):
            same = [abs(np.log(rho / other)).max() < _SAME_PHASE for other in phases]
            if any(same):
                amounts[same.index(True)] += weight * fraction
            else:
                phases.append(rho)
                amounts.append(weight * fraction)
    rho = np.array(phases)
    order = np.argsort(-describe(model, "eta", np.full(len(rho), T), rho.T))
    return rho[order], np.array(amounts)[order]


def _between_boundaries(lines: _Lines, store: Callable[[int, float, float, Array, Array], None]) -> Array:
    """Store each point's first solution. Returns the points at which some flash failed."""
    from scipy.optimize.elementwise import find_root

    place, point = lines.nodes()
    found, excess = lines.flash(place, point)
    failed = point[found.code == status.NOT_CONVERGED]
    place, point, excess = lines.with_dips(place, point, excess)
    k = np.flatnonzero((np.diff(point) == 0) & (excess[:-1] * excess[1:] <= 0))
    point, tolerances = point[k], {"xatol": 1e-13, "xrtol": 0, "fatol": 1e-11}
    root = find_root(lines.excess, (place[k], place[k + 1]), args=(point,), tolerances=tolerances)
    (low, low_excess), (high, high_excess) = (lines.flash(end, point) for end in root.bracket)
    T, P = lines.state(root.x, point)
    for k in np.flatnonzero(root.success)[::-1]:
        # The fraction jumps where a pure fluid, an azeotrope or three phases of a binary boil at one T and P.
        weight = high_excess[k] / (high_excess[k] - low_excess[k])
        sides = [(low, weight), (high, 1 - weight)]
        if abs(root.f_x[k]) < 1e-9:
            sides = [(low if abs(low_excess[k]) < abs(high_excess[k]) else high, 1.0)]
        rho, fractions = _blend(lines.model, T[k], sides, k)
        # It also jumps where a fluid merely changes its name.
        if 1 < len(rho) <= MOST_PHASES and abs(fractions[-1] - lines.wanted[point[k]]) < 1e-6:
            store(point[k], T[k], P[k], rho, fractions)
    return np.union1d(failed, point[~root.success])


def flash_to_fraction(
    model: Bound, held: str, value: Array, z: Array, wanted: Array
) -> tuple[Array, Array, Flash]:
    """T, P and the phases, with `held` (T or P) at its value. Fractions of 0 and 1 are the boundaries."""
    z, count = np.maximum(z, TRACE), len(value)
    T, P = np.full((2, count), np.nan)
    rho, fractions = np.full((MOST_PHASES, *z.shape), np.nan), np.full((MOST_PHASES, count), np.nan)
    result = Flash(np.full(count, status.NO_SOLUTION, np.int8), np.zeros(count, int), rho, fractions)
    is_pure = (z > TRACE).sum(axis=0) == 1
    with np.errstate(all="ignore"):
        for bubble, chosen in ((True, (wanted == 0) | is_pure), (False, (wanted == 1) & ~is_pure)):
            index = np.flatnonzero(chosen)
            found = boundary.solve(model, bubble, held, value[index], z[:, index])
            result.code[index], ok = found.code, found.code == status.OK
            index, at = index[ok], found.state.take(ok)
            T[index], P[index], result.count[index] = at.T, at.P, 2
            rho[:2, :, index] = (at.given, at.incipient) if bubble else (at.incipient, at.given)
            fractions[:2, index] = 1 - wanted[index], wanted[index]

        # A liquid that is already split has no bubble point, but it starts to boil all the same.
        inner = np.flatnonzero(~is_pure & (wanted < 1) & (result.code != status.OK))
        wanted = np.maximum(wanted, _FIRST_BUBBLE)

        def store(point: int, at_T: float, at_P: float, phases: Array, amounts: Array) -> None:
            k = inner[point]
            T[k], P[k], result.code[k], result.count[k] = at_T, at_P, status.OK, len(phases)
            rho[:, :, k] = fractions[:, k, np.newaxis] = np.nan
            rho[: len(phases), :, k], fractions[: len(phases), k] = phases, amounts

        if inner.size:
            failed = inner[
                _between_boundaries(_Lines(model, held, value[inner], z[:, inner], wanted[inner]), store)
            ]
            result.code[failed[result.code[failed] != status.OK]] = status.NOT_CONVERGED
    return (value, P, result) if held == "T" else (T, value, result)
