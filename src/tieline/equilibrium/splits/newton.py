"""Any number of phases in equilibrium, by Newton's method from a start, and their slopes."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tieline.equilibrium import status
from tieline.equilibrium.phase.properties import TRACE
from tieline.equilibrium.splits import equations, fugacities
from tieline.kernels import Array, Bound

_PASSES = 30
_STRIKES = 5  # passes that make no progress, or have a phase that cannot exist, before a point is given up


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

    def kernel_options(self, n: int) -> tuple[int, int, str, bool]:
        return n, len(self.liquid), self.held, self.through is not None and n > 2


def _one_batch(state: State, conditions: Conditions) -> tuple[Array, Array, Array, Array]:
    """T, P, x and whether a liquid is wanted: of the first phase of every point, the second, and so on."""
    count, x = len(state.x), np.concatenate(state.x, axis=1)
    T, P = np.concatenate([state.T] * count), np.concatenate([state.P] * count)
    return T, P, x, np.array(conditions.liquid).repeat(len(state.T))


def _kernel_inputs(model: Bound, state: State, conditions: Conditions) -> tuple[list[Array], Array]:
    """Those of `equations`, and whether each point's phases are liquid where that is asked."""
    state, count = state._replace(x=np.maximum(state.x, TRACE)), len(state.x)
    T, P, x, wanted = _one_batch(state, conditions)
    rho, _, is_liquid = fugacities.root(model, T, P, x, wanted)
    inputs = [state.T, state.P, state.x.reshape(count * model.n, -1), rho.reshape(count, -1)]
    if conditions.through is not None and model.n > 2:
        inputs.append(equations.collinear(state.x[0], state.x[1], conditions.through))
    return inputs, np.all((is_liquid | ~wanted).reshape(count, -1), axis=0)


class _Linearised(NamedTuple):
    points: Array  # those that are solved
    inputs: list[Array]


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
            phases = fugacities.at(model, *_one_batch(self.state.take(index), self.conditions))
            first, last = phases.take(slice(len(index))), phases.take(slice(-len(index), None))
            in_range = phases.in_range.reshape(-1, len(index)).all(axis=0)
            code[index] = np.where(in_range, fugacities.rival(model, first, last)[0], status.OUT_OF_RANGE)
        return code

    def _moved(self, model: Bound, by: str) -> State:
        T, P, x = self.state
        change = np.full((2 + x.shape[0] * x.shape[1], len(T)), np.nan)
        if self.linearised is None and (index := np.flatnonzero(self.found)).size:
            inputs, _ = _kernel_inputs(model, self.state.take(index), self.conditions.take(index))
            self.linearised = _Linearised(index, inputs)
        if self.linearised:
            slopes = equations.slopes_kernel(*self.conditions.kernel_options(model.n), by)
            change[:, self.linearised.points] = slopes(model, *self.linearised.inputs)[0]
        return State(change[0] * T, change[1] * P, change[2:].reshape(x.shape) * x)

    def along(self, model: Bound, direction: Array) -> State:
        """The derivatives of T, P and x along a direction in the parameters."""
        return self._moved(model.along(direction), "parameters")

    def by_held(self, model: Bound, number: int) -> State:
        """The derivatives by the logarithm of the first or the second quantity that is held."""
        return self._moved(model, self.conditions.held[number])


def solve(model: Bound, start: State, conditions: Conditions) -> Split:
    """Phases that are distinct, stable against small changes, and liquid where that is asked."""
    result = Split.unsolved(conditions, model.n, len(start.T))
    index = np.flatnonzero(np.isfinite(start.x.sum(axis=(0, 1)) + start.T + start.P))
    state, step = start.take(index), equations.step_kernel(*conditions.kernel_options(model.n))
    least, strikes = np.full(len(index), np.inf), np.zeros(len(index))
    for number in range(_PASSES):
        if not index.size:
            break
        inputs, as_asked = _kernel_inputs(model, state, conditions.take(index))
        T, P, x, error, *verdicts = step(model, *inputs)
        converged, convex, lives = (verdict > 0 for verdict in verdicts)
        state, sound = State(T, P, x.reshape(state.x.shape)), convex & as_asked
        strikes, least = strikes + ~(converged | (sound & (error < least))), np.minimum(least, error)
        alive = lives & (strikes < _STRIKES) & (sound | ~converged)
        if number == _PASSES - 1:
            alive &= converged
        if not alive.all():
            index, state, least, strikes = index[alive], state.take(alive), least[alive], strikes[alive]
            inputs = [values[..., alive] for values in inputs]
        if index.size and converged[alive].all():
            result.state.put(index, state)
            result.linearised = _Linearised(index, inputs)
            break
    return result
