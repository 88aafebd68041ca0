"""Small pieces of arithmetic for models and kernels, which cannot branch."""

from functools import reduce

import casadi as ca

from tieline.kernels.tape import Elimination, Expr, Tape

# A larger system is solved in loops, so that a kernel's length does not grow with the cube of its size.
_LARGEST_UNROLLED = 7


def all_of(*conditions: Expr) -> Expr:
    return reduce(ca.logic_and, conditions)


def any_of(*conditions: Expr) -> Expr:
    return reduce(ca.logic_or, conditions)


def negate(condition: Expr) -> Expr:
    """True for a comparison with NaN too, which makes `negate(x < limit)` the safe way to fail."""
    return ca.logic_not(condition)


def between(value: Expr, low: Expr, high: Expr) -> Expr:
    return all_of(value >= low, value <= high)


def clip(value: Expr, low: Expr, high: Expr) -> Expr:
    return ca.fmin(ca.fmax(value, low), high)


def eliminate(
    A: Expr, b: Expr, pivoting: bool = False, convexify: bool = False, tape: Tape | None = None
) -> tuple[Expr, list[Expr]]:
    """The solution of A x = b by Gaussian elimination, and the pivots.

    `convexify` turns negative pivots round, which makes Newton's step for a Hessian go downhill. Given a
    `tape`, a large system is solved in loops, so give one only if the results are never differentiated.
    """
    n, sides = b.shape
    if tape is None or n <= _LARGEST_UNROLLED:
        return _unrolled(A, b, pivoting, convexify)
    rows = ca.vec(ca.densify(ca.horzcat(A, b)).T)
    results = tape.call(Elimination(n, sides, pivoting, convexify), ca.vertcat(0, rows), n * (sides + 1))
    return ca.reshape(results[: n * sides], sides, n).T, ca.vertsplit(results[n * sides :])


def _unrolled(A: Expr, b: Expr, pivoting: bool, convexify: bool) -> tuple[Expr, list[Expr]]:
    n, pivots = A.shape[0], []
    rows = ca.vertsplit(ca.densify(ca.horzcat(A, b)))
    for k in range(n):
        for i in range(k + 1, n) if pivoting else ():
            swap = ca.fabs(rows[i][k]) > ca.fabs(rows[k][k])
            rows[k], rows[i] = ca.if_else(swap, rows[i], rows[k]), ca.if_else(swap, rows[k], rows[i])
        pivots.append(rows[k][k])
        if convexify:
            rows[k][k] = ca.fabs(pivots[k]) + 1e-12
        for i in range(k + 1, n):
            rows[i] = rows[i] - rows[i][k] / rows[k][k] * rows[k]
    x: dict[int, Expr] = {}
    for k in reversed(range(n)):
        x[k] = (rows[k][0, n:] - sum(rows[k][j] * x[j] for j in range(k + 1, n))) / rows[k][k]
    return ca.vertcat(*(x[k] for k in range(n))), pivots


def solve(A: Expr, b: Expr, pivoting: bool = False, tape: Tape | None = None) -> Expr:
    return eliminate(A, b, pivoting, tape=tape)[0]
