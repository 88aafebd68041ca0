"""The Gibbs energy along a straight line of compositions: where it has gaps, and where it is least convex.

A place on a line is sigma = ln(p / (1 - p)), where p is the share of its second end. On a binary's, p is x1.
"""

from typing import NamedTuple

import numpy as np

from tieline.equilibrium.splits import fugacities
from tieline.equilibrium.splits.fugacities import Phases
from tieline.kernels import Array, Bound

SIGMA = 2.5 * np.sinh(np.linspace(-2.2, 2.2, 45))  # finest where splits usually begin
_DEPTH = 1e-10  # in RT, of a gap that counts
_STENCIL = 0.004  # in sigma, of the differences that give the curvature's own derivatives
_ABOUT = _STENCIL * np.array([[-1], [0], [1]])
_NEAR = 0.2  # in sigma, to a minimum


def share(sigma: Array) -> Array:
    return 1 / (1 + np.exp(-sigma))


def logit(p: Array) -> Array:
    return np.log(p / (1 - p))


class Line(NamedTuple):
    """One for each point of a batch."""

    T: Array
    P: Array
    start: Array  # compositions
    end: Array
    liquid: bool | None  # as `fugacities.at` takes it

    @classmethod
    def of_binary(cls, T: Array, P: Array, liquid: bool | None) -> "Line":
        one, zero = np.ones(len(T)), np.zeros(len(T))
        return cls(T, P, np.array([zero, one]), np.array([one, zero]), liquid)

    @classmethod
    def through(cls, T: Array, P: Array, a: Array, b: Array) -> "Line":
        """Through two liquids, and on to the edges of the composition space."""
        step = b - a
        back = np.where(step > 0, a / step, np.inf).min(axis=0)
        on = np.where(step < 0, -b / step, np.inf).min(axis=0)
        return cls(T, P, np.maximum(a - back * step, 0), np.maximum(b + on * step, 0), True)

    def place(self, x: Array) -> Array:
        """The sigma of compositions on the line."""
        step = self.end - self.start
        return np.log(((x - self.start) * step).sum(axis=0) / ((self.end - x) * step).sum(axis=0))

    def take(self, index: Array) -> "Line":
        return Line(self.T[index], self.P[index], self.start[:, index], self.end[:, index], self.liquid)

    def compositions(self, sigma: Array) -> Array:
        """[component, place, point], from sigma as [place, point]."""
        return self.start[:, None] * share(-sigma) + self.end[:, None] * share(sigma)

    def phases(self, model: Bound, sigma: Array) -> Phases:
        T, P = (np.tile(values, len(sigma)) for values in (self.T, self.P))
        return fugacities.at(model, T, P, self.compositions(sigma).reshape(model.n, -1), self.liquid)


class Profile(NamedTuple):
    """Arrays of [place, point]. The energies are NaN where a line of liquids has none."""

    sigma: Array
    gibbs: Array  # over RT
    slope: Array  # by p
    curvature: Array  # by p, over an ideal binary's least
    liquid: Array


def profile(model: Bound, line: Line, sigma: Array | None = None) -> Profile:
    sigma = np.repeat(SIGMA[:, None], len(line.T), axis=1) if sigma is None else sigma
    at, step = line.phases(model, sigma), np.tile(line.end - line.start, len(sigma))
    curvature = np.einsum("ip,ijp,jp->p", step, at.by_ln_n, step / at.x) / 4
    values = np.array([(at.x * at.ln_f).sum(axis=0), (step * at.ln_f).sum(axis=0), curvature])
    if line.liquid:
        values[:, ~at.liquid] = np.nan
    gibbs, slope, curvature = values.reshape(3, *sigma.shape)
    return Profile(sigma, gibbs, slope, curvature, at.liquid.reshape(sigma.shape))


def softest_line(model: Bound, T: Array, P: Array, x: Array) -> Line:
    """Of the lines from x to each pure component, the one along which the liquid is nearest to splitting."""
    n, count = x.shape
    pure = np.repeat(np.eye(n), count, axis=1)
    lines = Line.through(np.tile(T, n), np.tile(P, n), np.tile(x, n), pure)
    lowest = np.nan_to_num(profile(model, lines).curvature, nan=np.inf).min(axis=0)
    return lines.take(lowest.reshape(n, count).argmin(axis=0) * count + np.arange(count))


class Gaps(NamedTuple):
    """Rough ends of each gap that a profile shows."""

    point: Array
    low: Array  # sigma
    high: Array


def gaps(found: Profile) -> Gaps:
    """From the convex hull. A step from one root to the other is a gap too, however narrow."""
    p = share(found.sigma)
    above_tangents = found.gibbs[None] - found.gibbs[:, None] - found.slope[:, None] * (p[None] - p[:, None])
    on_hull = ~(above_tangents < -_DEPTH).any(axis=1) & (found.curvature > 0)
    on_hull[[0, -1]] = np.isfinite(found.gibbs[[0, -1]])  # a gap may reach beyond the grid
    point, place = np.nonzero(on_hull.T)
    point, other_point, low, high = point[:-1], point[1:], place[:-1], place[1:]
    apart = (high > low + 1) | (found.liquid[low, point] != found.liquid[high, point])
    point, low, high = (array[apart & (point == other_point)] for array in (point, low, high))
    return Gaps(point, found.sigma[low, point], found.sigma[high, point])


def humps(found: Profile) -> Array:
    """How many separate stretches of each line are concave. One gap needs only one."""
    concave = found.curvature < 0
    return (concave[1:] & ~concave[:-1]).sum(axis=0)


class Softest(NamedTuple):
    """Where each line's curvature is least. A split begins here, as the curvature falls through zero."""

    line: Line
    sigma: Array
    curvature: Array
    bend: Array  # the curvature's second derivative by sigma

    @property
    def half_width(self) -> Array:
        """Of a narrow gap, in sigma. It is NaN where the line is convex."""
        return np.sqrt(-6 * self.curvature / self.bend)

    def _moved(self, forced: Array) -> tuple[Array, Array]:
        """The changes of sigma and of the curvature, from those of ln(f) at three places about sigma."""
        step = np.tile(self.line.end - self.line.start, 3)
        below, here, above = (step * forced).sum(axis=0).reshape(3, -1)
        first, second = (above - below) / (2 * _STENCIL), (above - 2 * here + below) / _STENCIL**2
        p = share(self.sigma)
        scale = 1 / (4 * p * (1 - p))
        return -scale * (second + (2 * p - 1) * first) / self.bend, scale * first

    def slopes(self, model: Bound, direction: Array) -> tuple[Array, Array]:
        """Of sigma and of the curvature, along a direction in the parameters."""
        phases = self.line.phases(model, self.sigma + _ABOUT)
        return self._moved(fugacities.by_parameters(model.along(direction), phases))

    def by_ln_T(self, model: Bound) -> tuple[Array, Array]:
        return self._moved(self.line.phases(model, self.sigma + _ABOUT).by_ln_T)


def polished(model: Bound, line: Line, sigma: Array) -> Softest:
    """One step of Newton's method, from near the softest place."""
    below, here, above = profile(model, line, sigma + _ABOUT).curvature
    tilt, bend = (above - below) / (2 * _STENCIL), (above - 2 * here + below) / _STENCIL**2
    # At the edge of the liquid's range there is no minimum, and the place is taken as fixed.
    inside = abs(tilt) < bend * _NEAR
    shift = np.where(inside, -tilt / bend, 0)
    return Softest(
        line, sigma + shift, np.where(inside, here + tilt * shift / 2, here), np.where(inside, bend, np.inf)
    )


def softest(model: Bound, line: Line, found: Profile) -> Softest:
    def lowest(of: Profile) -> Array:
        return of.sigma[np.nan_to_num(of.curvature, nan=np.inf).argmin(axis=0), np.arange(len(line.T))]

    sigma = lowest(found)
    width = np.interp(sigma, SIGMA, np.gradient(SIGMA))
    sigma = lowest(profile(model, line, sigma + width * np.linspace(-1, 1, 17)[:, None]))
    return polished(model, line, polished(model, line, sigma).sigma)
