"""Any number of phases in equilibrium, by Newton's method from a start, and their slopes.

The unknowns are ln T, ln P and the logarithms of each phase's mole fractions.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

import numpy as np

from tieline.equilibrium import status
from tieline.equilibrium.splits import fugacities
from tieline.equilibrium.splits.fugacities import Phases
from tieline.kernels import Array, Bound

_PASSES = 30
_STRIKES = 5  # passes that make no progress, or have a phase that cannot exist, before a point is given up
_ROUNDING = 1e-13  # of the residuals
_TOLERANCE = 1e-6  # of the last step, which leaves an error of about its square
_LONGEST_STEPS = np.array([[0.04], [0.5]])  # in ln T and ln P
_LONGEST_SHIFT = 0.15  # of a mole fraction in one step
_LONGEST_LN_SHIFT = 20.0
_SAME = 1e-3  # phases that differ by less than this, in ln x and ln rho, are one


class State(NamedTuple):
    T: Array
    P: Array
    x: Array  # [phase, component, point]

    def take(self, index: Array) -> "State":
        return State(*(field[..., index] for field in self))

    def put(self, index: Array, other: "State") -> None:
        for field, values in zip(self, other, strict=True):
            field[..., index] = values


class Conditions(NamedTuple):
    """What fixes a state, besides equal fugacities. There must be as many as the phase rule leaves free."""

    liquid: tuple[bool, ...]  # for each phase
    held: str  # T, P or TP, which stay as they start
    through: Array | None = None  # for two phases of three or more components: a point on their tie line

    def take(self, index: Array) -> "Conditions":
        return self if self.through is None else self._replace(through=self.through[:, index])


def _phases(model: Bound, state: State, conditions: Conditions) -> Phases:
    """All in one batch: the first phase of every point, then the second, and so on."""
    count, x = len(state.x), np.concatenate(state.x, axis=1)
    T, P = np.concatenate([state.T] * count), np.concatenate([state.P] * count)
    return fugacities.at(model, T, P, x, np.repeat(conditions.liquid, len(state.T)))


def _by_phase(values: Array, count: int) -> Array:
    """A field of `_phases`, with a new first axis for the phase."""
    shaped = values.reshape(*values.shape[:-1], count, values.shape[-1] // count)
    return shaped.transpose(-2, *range(values.ndim - 1), -1)


def _collinear(a: Array, b: Array, z: Array) -> tuple[Array, Array]:
    """n - 2 residuals that are zero if z is on the line through a and b, and their slopes by ln x."""
    n, points = len(z), np.arange(z.shape[1])
    rising, falling = (b - a).argmax(axis=0), (b - a).argmin(axis=0)
    is_pivot = (np.arange(n)[:, None] == rising) | (np.arange(n)[:, None] == falling)
    residuals, slopes = np.zeros((n - 2, len(points))), np.zeros((n - 2, 2 * n, len(points)))
    pivot = rising, points
    for row, other in enumerate(np.argsort(is_pivot, axis=0, kind="stable")[: n - 2]):
        own, size = (other, points), z[other, points]
        residuals[row] = ((a - z)[own] * (b - z)[pivot] - (b - z)[own] * (a - z)[pivot]) / size
        slopes[row, other, points] = a[own] * (b - z)[pivot] / size
        slopes[row, rising, points] = -a[pivot] * (b - z)[own] / size
        slopes[row, n + other, points] = -b[own] * (a - z)[pivot] / size
        slopes[row, n + rising, points] = b[pivot] * (a - z)[own] / size
    return residuals, slopes


def _equations(phases: Phases, conditions: Conditions) -> tuple[Array, Array]:
    """The residuals and their Jacobian, with the points last. The equal fugacities come first."""
    count = len(conditions.liquid)
    fields = phases.x, phases.ln_f, phases.by_ln_n, phases.by_ln_T, phases.by_ln_P
    x, ln_f, by_ln_n, by_ln_T, by_ln_P = (_by_phase(field, count) for field in fields)
    n, size = x.shape[1], 2 + count * x.shape[1]
    residuals, jacobian = np.zeros((size, x.shape[2])), np.zeros((size, size, x.shape[2]))
    columns = [slice(2 + k * n, 2 + (k + 1) * n) for k in range(count)]
    for k in range(1, count):
        rows = slice((k - 1) * n, k * n)
        residuals[rows] = ln_f[k] - ln_f[0]
        jacobian[rows, 0], jacobian[rows, 1] = by_ln_T[k] - by_ln_T[0], by_ln_P[k] - by_ln_P[0]
        jacobian[rows, columns[0]], jacobian[rows, columns[k]] = -by_ln_n[0], by_ln_n[k]
    row = (count - 1) * n
    for k in range(count):  # the fractions keep their sum
        jacobian[row + k, columns[k]] = x[k]
    row += count
    for k, symbol in enumerate(conditions.held):
        jacobian[row + k, "TP".index(symbol)] = 1
    if conditions.through is not None:
        row += len(conditions.held)
        residuals[row:], jacobian[row:, 2:] = _collinear(x[0], x[1], conditions.through)
    return residuals, jacobian


def _inverse(jacobian: Array) -> Array:
    """With the points first. It is NaN for a point whose matrix is singular."""
    matrices = jacobian.transpose(2, 0, 1)
    try:
        return np.linalg.inv(matrices)
    except np.linalg.LinAlgError:
        usable = (abs(np.linalg.det(matrices)) > 0)[:, None, None]
        return np.where(usable, np.linalg.inv(np.where(usable, matrices, np.eye(len(jacobian)))), np.nan)


def _limits(step: Array, phases: Phases, count: int) -> tuple[Array, Array]:
    """By how much a step is too long, and the distance between the two nearest phases."""
    x, ln_rho = _by_phase(phases.x, count), _by_phase(np.log(phases.rho), count)
    shifts, ln_x = step[2:].reshape(x.shape), np.log(x)
    # A trace may shrink almost at will, but must not leap to where it is no longer one.
    growth = shifts / np.maximum(np.log(_LONGEST_SHIFT) - ln_x, 1)
    excess = np.maximum(growth, abs(shifts) * np.maximum(x / _LONGEST_SHIFT, 1 / _LONGEST_LN_SHIFT))
    excess = np.maximum(excess.max(axis=(0, 1)), (abs(step[:2]) / _LONGEST_STEPS).max(axis=0))
    nearest = np.full(len(excess), np.inf)
    for a, b in combinations(range(count), 2):  # no two phases go more than half way to each other
        gaps = ln_x[a] - ln_x[b]
        distance = np.maximum(abs(gaps).max(axis=0), abs(ln_rho[a] - ln_rho[b]))
        closing = ((shifts[b] - shifts[a]) * np.sign(gaps)).max(axis=0)
        excess, nearest = np.maximum(excess, 2 * closing / distance), np.minimum(nearest, distance)
    return np.maximum(excess, 1), nearest


class _Linearised(NamedTuple):
    points: Array  # those that are solved
    phases: Phases
    inverse: Array


@dataclass
class Split:
    """Phases in equilibrium, which may be metastable. The state is NaN where none was found."""

    state: State
    conditions: Conditions
    linearised: _Linearised | None = None  # kept from Newton's last pass, until the state is changed

    @classmethod
    def unsolved(cls, conditions: Conditions, n: int, count: int) -> "Split":
        x = np.full((len(conditions.liquid), n, count), np.nan)
        return cls(State(np.full(count, np.nan), np.full(count, np.nan), x), conditions)

    @property
    def found(self) -> Array:
        return np.isfinite(self.state.x[0, 0])

    def retry(self, model: Bound, index: Array, start: State) -> None:
        """Solve some unsolved points, from these starts."""
        if not index.size:
            return
        new = solve(model, start, self.conditions.take(index))
        if new.linearised:
            self.linearised = (
                None if self.found.any() else new.linearised._replace(points=index[new.linearised.points])
            )
            self.state.put(index, new.state)

    def order(self, direction: Array) -> None:
        """Put the first two phases of each point in the order of a direction among the compositions."""
        x = self.state.x
        if (swapped := ((x[1] - x[0]) * direction).sum(axis=0) < 0).any():
            x[:2], self.linearised = np.where(swapped, x[1::-1], x[:2]), None

    def code(self, model: Bound) -> Array:
        """The status of each point, after the test that no other phase is more stable."""
        code = np.full(len(self.state.T), status.NO_SOLUTION, np.int8)
        if (index := np.flatnonzero(self.found)).size:
            phases = _phases(model, self.state.take(index), self.conditions)
            first, last = phases.take(slice(len(index))), phases.take(slice(-len(index), None))
            in_range = _by_phase(phases.in_range, len(self.state.x)).all(axis=0)
            code[index] = np.where(in_range, fugacities.rival(model, first, last)[0], status.OUT_OF_RANGE)
        return code

    def _moved(self, model: Bound, forcing: Callable[[Phases], Array]) -> State:
        """The derivatives of T, P and x when the right sides of the first equations change."""
        T, P, x = self.state
        change = np.full((2 + x.shape[0] * x.shape[1], len(T)), np.nan)
        if self.linearised is None and (index := np.flatnonzero(self.found)).size:
            phases = _phases(model, self.state.take(index), self.conditions)
            inverse = _inverse(_equations(phases, self.conditions.take(index))[1])
            self.linearised = _Linearised(index, phases, inverse)
        if self.linearised:
            index, phases, inverse = self.linearised
            sides = forcing(phases)
            change[:, index] = np.einsum("pij,jp->ip", inverse[:, :, : len(sides)], sides)
        return State(change[0] * T, change[1] * P, change[2:].reshape(x.shape) * x)

    def along(self, model: Bound, direction: Array) -> State:
        """The derivatives along a direction in the parameters."""

        def forcing(phases: Phases) -> Array:
            changes = _by_phase(fugacities.by_parameters(model.along(direction), phases), len(self.state.x))
            return np.concatenate(changes[0] - changes[1:])

        return self._moved(model, forcing)

    def by_held(self, model: Bound, number: int) -> State:
        """The derivatives by the logarithm of the first or the second quantity that is held."""
        count, n = self.state.x.shape[:2]

        def forcing(phases: Phases) -> Array:
            sides = np.zeros(((count - 1) * n + count + number + 1, len(phases.T) // count))
            sides[-1] = 1
            return sides

        return self._moved(model, forcing)


def solve(model: Bound, start: State, conditions: Conditions) -> Split:
    """Phases that are distinct, stable against small changes, and liquid where that is asked."""
    result, count = Split.unsolved(conditions, model.n, len(start.T)), len(conditions.liquid)
    index = np.flatnonzero(np.isfinite(start.x.sum(axis=(0, 1)) + start.T + start.P))
    state, held = start.take(index), ["TP".index(symbol) for symbol in conditions.held]
    may_be_vapour = ~np.array(conditions.liquid)[:, None]
    least, strikes = np.full(len(index), np.inf), np.zeros(len(index))
    for number in range(_PASSES):
        if not index.size:
            break
        phases = _phases(model, state, conditions)
        residuals, jacobian = _equations(phases, conditions.take(index))
        inverse = _inverse(jacobian)
        step = -np.einsum("pij,jp->ip", inverse, residuals)
        step[held] = 0
        size, error = abs(step).max(axis=0), abs(residuals).max(axis=0)
        excess, distance = _limits(step, phases, count)
        factors = np.exp(step / excess)
        x = state.x * factors[2:].reshape(state.x.shape)
        state = State(state.T * factors[0], state.P * factors[1], x / x.sum(axis=1, keepdims=True))
        # Between similar phases, rounding in the residuals alone gives a step of some size.
        converged = size < np.minimum(distance, 1) * np.where(error < _ROUNDING, 0.01, _TOLERANCE)
        sound = (_by_phase(phases.convex, count) & (_by_phase(phases.liquid, count) | may_be_vapour)).all(
            axis=0
        )
        strikes, least = strikes + ~(converged | (sound & (error < least))), np.minimum(least, error)
        alive = (distance > _SAME) & np.isfinite(size) & (strikes < _STRIKES) & (sound | ~converged)
        if number == _PASSES - 1:
            alive &= converged
        if converged[alive].all():
            if alive.any():
                result.state.put(index[alive], state.take(alive))
                kept = phases if alive.all() else phases.take(np.tile(alive, count))
                result.linearised = _Linearised(index[alive], kept, inverse[alive])
            break
        if not alive.all():
            index, state, least, strikes = index[alive], state.take(alive), least[alive], strikes[alive]
    return result
