"""Critical points of mixtures: the conditions, Newton's method and exact derivatives.

The unknowns are W = (ln T, ln rho, x_1 ... x_(n-1), v_1 ... v_n). v is the direction in ln(rho_i) along which
the fugacities do not change. In these terms the conditions stay regular as a component vanishes.
"""

from typing import NamedTuple

import casadi as ca
import numpy as np

from tieline.equilibrium.phase.properties import Phase
from tieline.kernels import Array, Bound, Expr, Tape, kernel
from tieline.kernels.symbolic import any_of, negate, solve


class Conditions:
    """Heidemann and Khalil's two conditions, and a unit length for v.

    `x` takes the place of the fractions in W, whose last loses its digits when it is a trace.
    """

    def __init__(self, tape: Tape, W: Expr, x: Expr | None = None) -> None:
        n = (W.numel() - 1) // 2
        self.T, self.v = ca.exp(W[0]), W[n + 1 :]
        self.x = ca.vertcat(W[2 : n + 1], 1 - ca.sum1(W[2 : n + 1])) if x is None else x
        self.phase = Phase(tape, self.T, self.x * ca.exp(W[1]))
        rho, total = self.phase.rho, self.phase.total
        arguments = ca.vertcat(self.T, rho, rho * self.v)
        form = tape.call("cubic_form", arguments, n + 1)
        partials = tape.call("cubic_form_x", arguments, (n + 1) * (2 * n + 1))
        tape.link(form, arguments, ca.reshape(partials, n + 1, 2 * n + 1))
        tape.link(form, tape.epsilon, tape.call("cubic_form_p", arguments, n + 1))
        cubic = (form[n] - ca.dot(rho, self.v**3)) / total
        self.residuals = ca.vertcat(self.v + form[:n], cubic, ca.sumsqr(self.v) - 1)

    def held(self, name: str) -> Expr:
        """T, P, or the fractions but the last (`x`). A binary needs one of them, and any other mixture x."""
        return {"T": self.T, "P": self.phase.P, "x": self.x[:-1]}[name]


class Critical(NamedTuple):
    W: Array
    converged: Array
    T: Array
    P: Array
    x: Array
    rho: Array


@kernel
def _newton(tape: Tape, n: int, held: str) -> list[Expr]:
    W = tape.state(tape.input(2 * n + 1))
    value = tape.input(n - 1 if held == "x" else 1)
    at = Conditions(tape, W)
    residuals = ca.vertcat(at.residuals, at.held(held) - value if held == "x" else at.held(held) / value - 1)
    step = solve(tape.jacobian(residuals, W), -residuals, pivoting=True, tape=tape)
    size, last = ca.norm_1(step), ca.vertcat(step[2 : n + 1], -ca.sum1(step[2 : n + 1]))
    room = ca.vertcat(
        0.05, ca.fmin(0.2, 0.4 * (1 - at.phase.eta)), 0.1 * ca.SX.ones(n - 1), 0.5 * ca.SX.ones(n)
    )
    limit = ca.mmax(ca.vertcat(1, ca.fabs(step) / room, -last / (0.9 * at.x + 1e-9)))
    tape.update(W, W + step / limit)
    converged = size < 1e-10
    tape.until(any_of(converged, negate(size < 1e30)), 40)
    return [W, converged, at.T, at.phase.P, ca.vertsplit(at.x), at.phase.total]


def newton(model: Bound, held: str, value: Array, W: Array) -> Critical:
    W, converged, *rest = _newton(model.n, held)(model, W, value)
    return Critical(W, converged > 0, *rest)


@kernel
def _start(tape: Tape, n: int) -> list[Expr]:
    """Inverse iteration for the softest direction."""
    ln_T, ln_rho, x = tape.input(), tape.input(), tape.input(n)
    matrix = Phase(tape, ca.exp(ln_T), x * ca.exp(ln_rho)).ln_f_by_ln_rho + 1e-7 * ca.SX.eye(n)
    v = tape.state(ca.DM(np.linspace(1, 2, n)))
    following = solve(matrix, v, pivoting=True, tape=tape)
    tape.update(v, following / ca.norm_2(following))
    tape.until(0, 6)
    return [ca.vertcat(ln_T, ln_rho, x[:-1], v)]


def start(model: Bound, T: Array, rho: Array, x: Array) -> Array:
    """W at a state that is nearly critical."""
    return _start(model.n)(model, np.log(T), np.log(rho), x)[0]


class Slopes(NamedTuple):
    ln_T: Array
    ln_P: Array
    x1: Array


@kernel
def _slopes(tape: Tape, n: int, held: str) -> list[Expr]:
    W = tape.input(2 * n + 1)
    at = Conditions(tape, W)
    residuals = ca.vertcat(at.residuals, at.held(held))
    response = solve(
        tape.jacobian(residuals, W), -tape.jacobian(residuals, tape.epsilon), pivoting=True, tape=tape
    )
    pressure = tape.jacobian(at.phase.P, tape.epsilon) + ca.mtimes(tape.jacobian(at.phase.P, W), response)
    return [response[0], pressure / at.phase.P, response[2]]


def slopes(model: Bound, held: str, W: Array) -> Slopes:
    """Exact derivatives along the model's direction."""
    return Slopes(*_slopes(model.n, held)(model, W))
