"""Any number of phases in equilibrium, by Newton's method from a start, and their slopes.

The unknowns are ln T, ln P and the logarithms of each phase's mole fractions.
"""

from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

import numpy as np

from tieline.equilibrium import status
from tieline.equilibrium.splits import fugacities
from tieline.equilibrium.splits.fugacities import Phases
from tieline.kernels import Array, Bound

_PASSES = 30
_TOLERANCE = 1e-7  # of the last step, which leaves an error of about its square
_LONGEST_STEPS = 0.04, 0.5  # in ln T and ln P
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


def _phases(model: Bound, state: State, conditions: Conditions) -> list[Phases]:
    """All in one batch, and then apart."""
    count, points = len(state.x), len(state.T)
    liquid = np.repeat(conditions.liquid, points)
    every = fugacities.at(
        model, np.tile(state.T, count), np.tile(state.P, count), np.concatenate(state.x, axis=1), liquid
    )
    return [every.take(slice(k * points, (k + 1) * points)) for k in range(count)]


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


def _equations(phases: list[Phases], conditions: Conditions) -> tuple[Array, Array]:
    """The residuals [point, equation] and their Jacobian. The equal fugacities come first."""
    first, count = phases[0], len(phases)
    n, points = first.x.shape
    size = 2 + count * n
    residuals, jacobian = np.zeros((size, points)), np.zeros((size, size, points))
    columns = [slice(2 + k * n, 2 + (k + 1) * n) for k in range(count)]
    for k, phase in enumerate(phases[1:], 1):
        rows = slice((k - 1) * n, k * n)
        residuals[rows] = phase.ln_f - first.ln_f
        jacobian[rows, 0], jacobian[rows, 1] = phase.by_ln_T - first.by_ln_T, phase.by_ln_P - first.by_ln_P
        jacobian[rows, columns[0]], jacobian[rows, columns[k]] = -first.by_ln_n, phase.by_ln_n
    row = (count - 1) * n
    for k, phase in enumerate(phases):  # the fractions keep their sum
        jacobian[row + k, columns[k]] = phase.x
    row += count
    for k, symbol in enumerate(conditions.held):
        jacobian[row + k, "TP".index(symbol)] = 1
    if conditions.through is not None:
        row += len(conditions.held)
        residuals[row:], jacobian[row:, 2:] = _collinear(first.x, phases[1].x, conditions.through)
    return residuals.T, jacobian.transpose(2, 0, 1)


def _inverse(jacobian: Array) -> Array:
    """NaN for a point whose matrix is singular."""
    determinant = np.linalg.det(np.nan_to_num(jacobian, nan=0, posinf=0, neginf=0))
    usable = (np.isfinite(jacobian).all(axis=(1, 2)) & (determinant != 0))[:, None, None]
    return np.where(usable, np.linalg.inv(np.where(usable, jacobian, np.eye(jacobian.shape[1]))), np.nan)


def _distance(a: Phases, b: Phases) -> Array:
    return np.maximum(abs(np.log(a.x / b.x)).max(axis=0), abs(np.log(a.rho / b.rho)))


def _damping(step: Array, shifts: Array, phases: list[Phases]) -> Array:
    """By how much a step is too long. None may take two phases more than half way to each other."""
    x = np.array([phase.x for phase in phases])
    excesses = [
        np.ones(len(step[0])),
        abs(step[0]) / _LONGEST_STEPS[0],
        abs(step[1]) / _LONGEST_STEPS[1],
        abs(shifts * x).max(axis=(0, 1)) / _LONGEST_SHIFT,
        # A trace may shrink at will, but must not leap to where it is no longer one.
        (shifts / np.maximum(np.log(_LONGEST_SHIFT / x), 1)).max(axis=(0, 1)),
        abs(shifts).max(axis=(0, 1)) / _LONGEST_LN_SHIFT,
    ]
    for a, b in combinations(range(len(phases)), 2):
        closing = -((shifts[a] - shifts[b]) * np.sign(x[a] - x[b])).min(axis=0)
        excesses.append(2 * closing / _distance(phases[a], phases[b]))
    return np.max(excesses, axis=0)


@dataclass
class Split:
    """Phases in equilibrium, which may be metastable. The state is NaN where none was found."""

    state: State
    conditions: Conditions

    @classmethod
    def unsolved(cls, conditions: Conditions, n: int, count: int) -> "Split":
        x = np.full((len(conditions.liquid), n, count), np.nan)
        return cls(State(np.full(count, np.nan), np.full(count, np.nan), x), conditions)

    @property
    def found(self) -> Array:
        return np.isfinite(self.state.x[0, 0])

    def retry(self, model: Bound, index: Array, start: State) -> None:
        """Solve some points again, from other starts."""
        if index.size:
            self.state.put(index, solve(model, start, self.conditions.take(index)).state)

    def code(self, model: Bound) -> Array:
        """The status of each point, after the test that no other phase is more stable."""
        code = np.full(len(self.state.T), status.NO_SOLUTION, np.int8)
        if (index := np.flatnonzero(self.found)).size:
            phases = _phases(model, self.state.take(index), self.conditions)
            in_range = np.all([phase.in_range for phase in phases], axis=0)
            tested = fugacities.rival(model, phases[0], phases[-1])[0]
            code[index] = np.where(in_range, tested, status.OUT_OF_RANGE)
        return code

    def response(self, model: Bound) -> "Response":
        index = np.flatnonzero(self.found)
        phases = _phases(model, self.state.take(index), self.conditions)
        return Response(
            model, self.state, index, phases, _inverse(_equations(phases, self.conditions.take(index))[1])
        )


class Response(NamedTuple):
    model: Bound
    state: State
    points: Array  # those that are solved
    phases: list[Phases]
    inverse: Array

    def _moved(self, forcing: Array) -> State:
        """The derivatives of T, P and x when the first equations' right sides change by `forcing`."""
        change = np.full((2 + self.state.x[..., 0].size, len(self.state.T)), np.nan)
        change[:, self.points] = np.einsum("pij,jp->ip", self.inverse[:, :, : len(forcing)], forcing)
        T, P, x = self.state
        return State(change[0] * T, change[1] * P, change[2:].reshape(x.shape) * x)

    def along(self, direction: Array) -> State:
        first, *others = (fugacities.by_parameters(self.model.along(direction), one) for one in self.phases)
        return self._moved(np.vstack([first - other for other in others]))

    def by_held(self, number: int) -> State:
        """By the logarithm of the first or the second quantity that is held."""
        count, n = self.state.x.shape[:2]
        forcing = np.zeros(((count - 1) * n + count + number + 1, len(self.points)))
        forcing[-1] = 1
        return self._moved(forcing)


def solve(model: Bound, start: State, conditions: Conditions) -> Split:
    """Phases that are distinct, stable against small changes, and liquid where that is asked."""
    result = Split.unsolved(conditions, model.n, len(start.T))
    index = np.flatnonzero(np.isfinite(start.x.sum(axis=(0, 1)) + start.T + start.P))
    state = start.take(index)
    for _ in range(_PASSES):
        if not index.size:
            break
        phases = _phases(model, state, conditions)
        residuals, jacobian = _equations(phases, conditions.take(index))
        step = -np.einsum("pij,pj->ip", _inverse(jacobian), residuals)
        step[["TP".index(symbol) for symbol in conditions.held]] = 0
        size = abs(step).max(axis=0)
        step /= _damping(step, step[2:].reshape(state.x.shape), phases)
        x = state.x * np.exp(step[2:].reshape(state.x.shape))
        state = State(state.T * np.exp(step[0]), state.P * np.exp(step[1]), x / x.sum(axis=1, keepdims=True))
        distance = np.min([_distance(a, b) for a, b in combinations(phases, 2)], axis=0)
        # Between similar phases, rounding in the residuals alone gives a step of some size.
        converged = (size < _TOLERANCE) | ((abs(residuals).max(axis=1) < 1e-13) & (size < 0.01 * distance))
        good = converged & (distance > _SAME)
        for phase, liquid in zip(phases, conditions.liquid, strict=True):
            good &= phase.convex & (phase.liquid | (not liquid))
        result.state.put(index[good], state.take(good))
        going = ~converged & (distance > _SAME) & np.isfinite(size)
        index, state = index[going], state.take(going)
    return result
