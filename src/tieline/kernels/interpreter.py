"""A kernel run on CasADi's interpreter, for machines with no C compiler."""

from collections.abc import Sequence
from typing import Any

import casadi as ca
import numpy as np

from tieline.kernels.routine import Routines
from tieline.kernels.symbolic import eliminate
from tieline.kernels.tape import SYMBOLIC, Call, Elimination, Expr

_BLOCK = 256


class _OverPoints:
    def __init__(self, shared: Expr, arguments: Expr, results: Expr) -> None:
        self._function = ca.Function("points", [shared, arguments], [ca.densify(results)])
        self._mapped: dict[int, Any] = {}

    def __call__(self, shared: np.ndarray, points: np.ndarray) -> np.ndarray:
        """Results, a row for each point, of arguments in the same layout."""
        points = np.ascontiguousarray(points)
        results = np.empty((len(points), self._function.nnz_out(0)))
        for start in range(0, len(points) if results.size else 0, _BLOCK):
            count = min(_BLOCK, len(points) - start)
            if count not in self._mapped:
                self._mapped[count] = self._function.map(count, [True, False], [False])
            buffer, evaluate = self._mapped[count].buffer()
            buffer.set_arg(0, shared.data)
            buffer.set_arg(1, points[start : start + count].data)
            buffer.set_res(0, results[start : start + count].data)
            evaluate()
        return results


def _eliminated(options: Elimination, arguments: Expr) -> Expr:
    n, sides, pivoting, convexify = options
    rows = ca.reshape(arguments[1:], n + sides, n).T
    solution, pivots = eliminate(rows[:, :n], rows[:, n:], pivoting, convexify)
    return ca.vertcat(ca.vec(solution.T), *pivots)


class Interpreted:
    def __init__(
        self, arguments: Sequence[Expr], results: Sequence[Expr], calls: Sequence[Call], routines: Routines
    ) -> None:
        """`arguments` are (inputs, state), and `results` (initial state, next state, done, outputs)."""
        names = [call.routine for call in calls if isinstance(call.routine, str)]
        shared = ca.SX.sym("shared", routines[names[0]].function.nnz_in(0) if names else 1)
        symbols, values = ca.SX(0, 1), ca.SX(0, 1)
        for call in calls:
            given = ca.substitute(call.arguments, symbols, values)
            if isinstance(call.routine, Elimination):
                value = _eliminated(call.routine, given)
            else:
                value = routines[call.routine].function(shared, given)
            symbols, values = ca.vertcat(symbols, call.results), ca.vertcat(values, value)
        initial, *step = ca.substitute(list(results), [symbols], [values])
        self._rows = results[-1].numel()
        self._start = _OverPoints(shared, arguments[0], initial)
        self._step = _OverPoints(shared, ca.vertcat(*arguments), ca.vertcat(*step))

    def __call__(self, shared: np.ndarray, inputs: Sequence[np.ndarray], count: int, out: np.ndarray) -> None:
        """`out` has a column for each copy of each point."""
        with SYMBOLIC:
            self._run(shared, np.vstack([array.reshape(-1, count) for array in inputs]).T, out)

    def one(self, shared: np.ndarray, numbers: Sequence[float], copies: int) -> list[float]:
        out = np.empty((self._rows, copies))
        self(shared, [np.array(numbers, float)], 1, out)
        return out.ravel().tolist()

    def _run(self, shared: np.ndarray, points: np.ndarray, out: np.ndarray) -> None:
        copies = out.shape[1] // len(points)
        points = np.column_stack([np.tile(points, (copies, 1)), np.repeat(np.arange(copies), len(points))])
        state = self._start(shared, points)
        size = state.shape[1]
        active = np.arange(len(points))
        while active.size:
            results = self._step(shared, np.hstack([points[active], state]))
            done = results[:, size] != 0
            out[:, active[done]] = results[done, size + 1 :].T
            active, state = active[~done], results[~done, :size]
