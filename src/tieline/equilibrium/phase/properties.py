"""One phase at given temperature and partial densities, as a kernel sees it."""

from functools import cached_property

import casadi as ca

from tieline.kernels import Array, Bound, Expr, Tape, kernel
from tieline.kernels.symbolic import all_of, clip, eliminate
from tieline.models.base import R
from tieline.models.routines import MANY

# A packing is a density over the model's highest. Critical points lie near 0.25, and liquids above.
DENSE = 0.35
# Stands for an absent component, so that logarithms of amounts stay finite.
TRACE = 1e-100


def packing(tape: Tape, T: Expr, rho: Expr) -> Expr:
    return tape.call("packing", ca.vertcat(T, rho), 1)


def at_packing(tape: Tape, T: Expr, x: Expr, eta: Expr) -> Expr:
    """The partial densities of composition x at packing eta."""
    return x * (eta / packing(tape, T, x))


def temperature_scale(tape: Tape, x: Expr) -> Expr:
    return tape.call("temperature_scale", ca.vertcat(0, x), 1)


def toward(eta: Expr, change: Expr) -> Expr:
    """eta + change to first order, but never as far as 1."""
    return eta + change * (1 - eta) / (1 - eta + ca.fmax(change, 0))


def liquid_packing(tape: Tape, T: Expr, Pi: Expr, x: Expr, lowest: float = 0.6) -> Expr:
    """A start for a liquid at P = Pi R T. It errs on the dense side, from which Newton's method is safe."""
    eta = clip(1.1 - 0.45 * T / temperature_scale(tape, x), lowest, 0.9)
    return toward(eta, (1 - eta) ** 2 * Pi * packing(tape, T, x))


class Phase:
    """Energies are over RT and, but for `ln_f`, residual. `Tape.jacobian` sees through psi and mu."""

    def __init__(self, tape: Tape, T: Expr, rho: Expr, amounts: Expr | None = None) -> None:
        """Giving any fixed `amounts` that rho is in proportion to saves work."""
        self.tape, self.T, self.rho, self.n = tape, T, rho, rho.numel()
        n, self.arguments, self.total = self.n, ca.vertcat(T, rho), ca.sum1(rho)
        amounts = rho if amounts is None else amounts
        state = ca.vertcat(T, self.total, amounts / ca.sum1(amounts))
        results = tape.call("helmholtz", state, 2 * (n + 1) + n * (n + 1) // 2)
        self.psi, self.mu, self._triangle_of_H = results[0], results[1 : n + 1], results[n + 1 : -n - 1]
        self.H = ca.tril2symm(ca.SX(ca.Sparsity.lower(n), self._triangle_of_H))
        self.by_T = tape.call("helmholtz_T", state, n + 1)
        self.by_parameters = tape.call("helmholtz_p", state, n + 1)
        tape.link(results[: n + 1], rho, ca.vertcat(self.mu.T, self.H))
        tape.link(results[: n + 1], T, self.by_T)
        tape.link(results[: n + 1], tape.epsilon, self.by_parameters)
        self._linked_psi_T = False
        self.Pi = self.total + ca.dot(rho, self.mu) - self.psi  # P / RT
        self.P = self.Pi * R * T
        self.ln_f_by_ln_rho = ca.SX.eye(n) + ca.mtimes(self.H, ca.diag(rho))
        self.Pi_by_rho = ca.sum2(self.ln_f_by_ln_rho)
        self.Pi_by_T = ca.dot(rho, self.by_T[1:]) - self.by_T[0]
        self.stiffness = ca.dot(rho, self.Pi_by_rho)  # dPi / dln(rho) at fixed composition
        packed = results[-n - 1 :]
        self.eta, self.eta_by_rho, self.eta_by_ln_rho = packed[0], packed[1:], packed[1:] * rho
        self.in_range, self.extrapolates = ca.vertsplit(tape.call("validity", self.arguments, 2))

    @cached_property
    def pivots(self) -> list[Expr]:
        return eliminate(self.ln_f_by_ln_rho, ca.SX(self.n, 0), tape=self.tape)[1]

    @cached_property
    def locally_stable(self) -> Expr:
        return all_of(*(pivot > 0 for pivot in self.pivots))

    @property
    def P_by_parameters(self) -> Expr:
        return self.tape.jacobian(self.P, self.tape.epsilon)

    @cached_property
    def ln_f(self) -> Expr:
        """The logarithms of the fugacities over RT."""
        return ca.log(self.rho) + self.mu

    @cached_property
    def _psi_TT(self) -> Expr:
        return self.tape.call("psi_TT", self.arguments, 1)

    def link_psi_T(self) -> None:
        """Let `Tape.jacobian` see through psi's derivative by T as well."""
        if not self._linked_psi_T:
            self._linked_psi_T = True
            self.tape.link(self.by_T[0], self.arguments, ca.vertcat(self._psi_TT, self.by_T[1:]).T)
            self.tape.link(self.by_T[0], self.tape.epsilon, self.tape.call("psi_Tp", self.arguments, 1))

    @cached_property
    def energy(self) -> Expr:
        """The residual internal energy in J/mol."""
        self.link_psi_T()
        return -R * self.T**2 * self.by_T[0] / self.total

    @cached_property
    def enthalpy(self) -> Expr:
        """The residual enthalpy in J/mol."""
        return self.energy + R * self.T * (self.Pi / self.total - 1)

    def through_curvatures(self, f: Expr, change: Expr) -> Expr:
        """The part of a slope of f that `Tape.jacobian` misses, because it holds psi's second derivatives.

        The parameters move along their direction, and the partial densities by `change`.
        """
        curvatures = ca.vertcat(self._triangle_of_H, self.by_T[1:], self._psi_TT)
        moved = self.tape.call("curvatures_along", ca.vertcat(self.arguments, change), curvatures.numel())
        return ca.jtimes(f, curvatures, moved)

    def _packing_after(self, step: Expr) -> Expr:
        """What a step in ln(rho) should bring a liquid to, or may bring a gas to at most.

        A liquid is stiff along its packing and soft across it, so a step must not change the packing by
        more than its linear part. That agrees with the plain step to second order, which keeps Newton's
        convergence.
        """
        linear = toward(self.eta, ca.fmax(ca.dot(self.eta_by_ln_rho, step), -0.3 * self.eta))
        return ca.if_else(self.eta > DENSE, linear, self.eta + 0.15)

    def rescaling(self, step: Expr, stepped: Expr) -> Expr:
        """The factor for `stepped`, the densities after a `step` in ln(rho), that keeps them sane."""
        factor = self._packing_after(step) / ca.dot(self.eta_by_rho, stepped)
        return ca.if_else(self.eta > DENSE, factor, ca.fmin(factor, 1))

    def sane(self, step: Expr) -> Expr:
        """A step in ln(rho) with that factor in it."""
        raw = ca.dot(self.eta_by_ln_rho, ca.exp(step - step[-1]))
        last = ca.log(self._packing_after(step) / raw)
        return step - step[-1] + ca.if_else(self.eta > DENSE, last, ca.fmin(last, step[-1]))


class Bulk:
    """What a search along an isotherm at fixed composition needs of a `Phase`, at less cost."""

    def __init__(self, tape: Tape, T: Expr, rho: Expr) -> None:
        arguments = ca.vertcat(T, rho)
        if rho.numel() >= MANY:
            self.psi, self.Pi, self.stiffness = ca.vertsplit(tape.call("isotherm", arguments, 3))
        else:
            phase = Phase(tape, T, rho)
            self.psi, self.Pi, self.stiffness = phase.psi, phase.Pi, phase.stiffness
        self.total, self.P = ca.sum1(rho), self.Pi * R * T
        self.in_range = tape.call("validity", arguments, 2)[0]


@kernel
def _describe(tape: Tape, n: int, what: str) -> list[Expr]:
    T, rho = tape.input(), tape.input(n)
    if what == "eta":
        return [packing(tape, T, rho)]
    phase = Phase(tape, T, rho)
    if what == "unbonded":
        return [ca.vertsplit(tape.call("unbonded", phase.arguments, n))]
    if what == "mu":
        return [ca.vertsplit(phase.mu)]
    return [phase.psi / phase.total if what == "helmholtz" else getattr(phase, what)]


def describe(model: Bound, what: str, T: Array, rho: Array) -> Array:
    """`helmholtz`, `unbonded`, or an attribute of `Phase`, at partial densities rho."""
    return _describe(model.n, what)(model, T, rho)[0]
