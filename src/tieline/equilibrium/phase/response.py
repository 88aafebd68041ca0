"""How phases in equilibrium follow the temperature and the parameters, by the implicit function theorem."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import casadi as ca
import numpy as np

from tieline.equilibrium import status
from tieline.equilibrium.phase.properties import Phase
from tieline.kernels import Array, Bound, Expr, Kernel, Tape
from tieline.kernels.symbolic import solve


class Evaluated(NamedTuple):
    """Properties at some points. They are NaN unless the point's code is OK."""

    code: Array
    values: Array  # a row for each property
    slopes: Callable[[Array], Array]  # of the values, along a direction in the parameters

    def where(self, code: Array) -> "Evaluated":
        """The same, but failed wherever `code` is not OK. Its reason comes first."""
        if not code.any():
            return self
        code = np.where(code == status.OK, self.code, code).astype(np.int8)
        return Evaluated(
            code, status.only_ok(self.values, code), lambda by: status.only_ok(self.slopes(by), code)
        )

    def replaced(self, where: Array, other: "Evaluated") -> "Evaluated":
        """With the other's values at some points. `where` may have a row for each property."""
        if not where.any():
            return self
        return Evaluated(
            np.where(np.atleast_2d(where).any(axis=0), other.code, self.code),
            np.where(where, other.values, self.values),
            lambda by: np.where(where, other.slopes(by), self.slopes(by)),
        )

    def with_points(self, index: Array, other: "Evaluated") -> "Evaluated":
        """With the other's points in the places `index`."""

        def merged(own: Array, others: Array) -> Array:
            whole = own.copy()
            whole[..., index] = others
            return whole

        return Evaluated(
            merged(self.code, other.code),
            merged(self.values, other.values),
            lambda by: merged(self.slopes(by), other.slopes(by)),
        )


def evaluate(build: Callable[[bool], Kernel], model: Bound, *arguments: Array | float) -> Evaluated:
    """Run a kernel that ends in `Coexisting.outputs`. A value that is not finite is out of range."""
    values = build(False)(model, *arguments)[0]
    finite = np.isfinite(values).all(axis=0)
    found = Evaluated(
        np.zeros(finite.shape, np.int8), values, lambda by: build(True)(model.along(by), *arguments)[0]
    )
    return found.where(np.where(finite, status.OK, status.OUT_OF_RANGE))


@dataclass(frozen=True)
class Coexisting:
    """One or more phases, whose `unknowns` keep some `conditions` constant.

    The conditions must be in an order that needs no pivoting.
    """

    tape: Tape
    phases: Sequence[Phase]
    unknowns: Expr
    conditions: Expr

    def _response(self, by: Expr) -> Expr:
        jacobian = self.tape.jacobian
        return solve(jacobian(self.conditions, self.unknowns), -jacobian(self.conditions, by))

    def derivative(self, f: Expr, by: Expr) -> Expr:
        """The derivative of f by an input, as the phases follow it. f has no second derivative of psi."""
        jacobian = self.tape.jacobian
        return jacobian(f, by) + ca.mtimes(jacobian(f, self.unknowns), self._response(by))

    def slope(self, f: Expr) -> Expr:
        """The derivative along the model's direction. Here f may have second derivatives of psi."""
        for phase in self.phases:
            phase.link_psi_T()
        total, response = self.derivative(f, self.tape.epsilon), self._response(self.tape.epsilon)
        for phase in self.phases:
            total += phase.through_curvatures(f, ca.jtimes(phase.rho, self.unknowns, response))
        return total

    def outputs(self, properties: Sequence[Expr], slopes: bool) -> list[Expr]:
        """A kernel's results: the properties, or else their slopes."""
        stacked = ca.vertcat(*properties)
        return [ca.vertsplit(self.slope(stacked) if slopes else stacked)]


def one_phase(tape: Tape, T: Expr, n: int) -> Coexisting:
    """A phase that keeps its pressure and composition. It takes the kernel's next inputs: x and rho."""
    x, rho = tape.input(n), tape.input()
    phase = Phase(tape, T, x * rho)
    return Coexisting(tape, [phase], rho, phase.P)


def split(tape: Tape, T: Expr, n: int, count: int) -> tuple[Coexisting, list[Expr]]:
    """Phases that keep their pressure and their total amounts, and the volume of each.

    It takes the kernel's next inputs: ln(rho_i) of one phase after another, and then their volumes.
    """
    ln_rho, volumes, ln_f = tape.input(count * n), tape.input(count), ca.SX.sym("ln_f", n)
    phases = [Phase(tape, T, ca.exp(part)) for part in ca.vertsplit(ln_rho, n)]
    # In this order each block of pivots is that of a definite matrix, if the phases are stable.
    conditions = ca.vertcat(
        *(phase.ln_f - ln_f for phase in phases),
        sum(volumes[k] * phase.rho for k, phase in enumerate(phases)),
        *(phase.P for phase in phases),
    )
    return Coexisting(tape, phases, ca.vertcat(ln_rho, ln_f, volumes), conditions), ca.vertsplit(volumes)
