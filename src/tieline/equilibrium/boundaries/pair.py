"""A phase of given composition z in equilibrium with a trace of another: the equations.

The unknowns are U = (ln T, ln rho, ln K_1, ..., ln K_n), where rho is the density of the given phase and
K_i is the ratio of partial densities, incipient over given. The trivial solution is ln K = 0.
"""

from functools import cached_property

import casadi as ca
import numpy as np

from tieline.equilibrium.phase.properties import DENSE, TRACE, Phase
from tieline.kernels import Array, Expr, Tape
from tieline.kernels.symbolic import all_of, any_of, solve
from tieline.models.base import R

# Nearer than this to a critical point (by `distance`), rounding swamps Newton's step.
RESOLUTION = 2e-3
# Newton's answer stands unconfirmed only if its vapour is lighter than this, for a bubble and a dew point.
# A denser one could be a liquid.
CLEAR_VAPOUR = {True: 0.2, False: 0.1}
DISTINCT = 0.05  # between phases whose packings are nearer, Newton's method finds false solutions
_LOOSEST_LIQUID = 4  # its volume, over that at the highest density


def weights(z: Expr) -> Expr:
    """What each ln K is multiplied by in the distance from a critical point. It takes numbers too.

    Among many components a heavy trace has the largest ln K by far, but no say in how well the rest is known.
    """
    return (2 * z + 0.003) ** 0.5 if z.shape[0] > 2 else 0 * z + 1


def distance(z: Array, U: Array) -> Array:
    return np.linalg.norm(weights(z) * U[2:], axis=0)


class Pair:
    """The two phases at U."""

    def __init__(self, tape: Tape, U: Expr, z: Expr, T: Expr | None = None) -> None:
        self.tape, self.U, self.z, self.ln_K = tape, U, z, U[2:]
        self.T = ca.exp(U[0]) if T is None else T
        self.given = Phase(tape, self.T, z * ca.exp(U[1]), z)
        self.incipient = Phase(tape, self.T, self.given.rho * ca.exp(self.ln_K))
        self.boils = self.incipient.eta < self.given.eta
        self.distance = ca.norm_2(weights(z) * self.ln_K)

    @property
    def residuals(self) -> Expr:
        return ca.vertcat(self.ln_K + self.incipient.mu - self.given.mu, self.given.Pi - self.incipient.Pi)

    def lighter(self, name: str) -> Expr:
        return ca.if_else(self.boils, getattr(self.incipient, name), getattr(self.given, name))

    @cached_property
    def P(self) -> Expr:
        """That of the lighter phase: a liquid's is a small difference of large terms."""
        return self.lighter("P")

    @cached_property
    def shrinkage(self) -> Expr:
        """The incipient phase's volume in the given one less its own, times the given one's stiffness."""
        return ca.dot(self.incipient.rho - self.given.rho, self.given.Pi_by_rho)

    def rise(self, given_slopes: Expr, incipient_slopes: Expr) -> Expr:
        """Clapeyron's law: `shrinkage` times the change of P / RT, for these changes of psi and mu."""
        given, rho, mu = self.given, self.incipient.rho, given_slopes[1:]
        Pi = ca.dot(given.rho, mu) - given_slopes[0]
        return given.stiffness * (incipient_slopes[0] - ca.dot(rho, mu)) + Pi * ca.dot(rho, given.Pi_by_rho)

    @cached_property
    def rise_with_T(self) -> Expr:
        """`shrinkage` times dP/dT along the boundary, over RT."""
        return self.rise(self.given.by_T, self.incipient.by_T) + self.shrinkage * self.lighter("Pi") / self.T

    def normal(self, held: str) -> Expr:
        """Whether a liquid would boil, or a vapour condense, in the sense that a pure fluid does."""
        sense = self.shrinkage if held == "T" else self.rise_with_T
        return (sense * self.given.stiffness > 0) != self.boils

    def slope(self, held: str) -> Expr:
        """Of the unknown P or T, along the model's direction."""
        rise = self.rise(self.given.by_parameters, self.incipient.by_parameters)
        return rise * R * self.T / self.shrinkage if held == "T" else -rise / self.rise_with_T

    def foremost(self, held: str) -> Expr:
        """Whether no other vapour-liquid boundary can come before this one, if its vapour is light.

        A gas that gives each component more room than any liquid does condenses the more readily the more it
        is compressed or cooled. A liquid whose every fugacity falls on cooling cannot boil when colder.
        """
        given = self.given
        roomy = given.Pi_by_rho / given.stiffness > _LOOSEST_LIQUID * given.eta_by_rho
        if held == "T":
            quiet = 1
        else:
            expansion = (given.Pi + self.T * given.Pi_by_T) / given.stiffness
            quiet = self.T * given.by_T[1:] - given.Pi_by_rho * expansion > 0
        each = any_of(ca.if_else(self.boils, quiet, roomy), self.z <= TRACE)
        return all_of(*ca.vertsplit(each))

    def is_plain(self, held: str) -> Expr:
        """Whether a solution here, if stable, is the first boundary between a true vapour and a liquid."""
        given, other = self.given, self.incipient
        vapour, liquid = self.lighter("eta"), ca.if_else(self.boils, given.eta, other.eta)
        densest = ca.if_else(self.boils, CLEAR_VAPOUR[True], CLEAR_VAPOUR[False])
        clear = all_of(vapour < densest, liquid > DENSE)
        if held == "T":
            clear = any_of(clear, all_of(self.boils, vapour < DENSE, liquid > vapour + DISTINCT))
        sound = all_of(given.locally_stable, other.locally_stable, given.in_range, other.in_range, self.P > 0)
        return all_of(clear, sound, self.normal(held), self.foremost(held), ca.mmin(self.z) > TRACE)

    def step_at_T(self) -> Expr:
        """Newton's step in (ln K, ln rho). By Gibbs and Duhem, one sum of the equations has no ln K in it."""
        given, other, residuals = self.given, self.incipient, self.residuals
        compression = (residuals[-1] + ca.dot(other.rho, residuals[:-1])) / self.shrinkage
        growth = solve(other.ln_f_by_ln_rho, given.Pi_by_rho * compression - residuals[:-1], tape=self.tape)
        return ca.vertcat(growth - compression, compression)

    def advance(self, step: Expr) -> Expr:
        """U + step, corrected for packing."""
        given = self.given.sane(ca.repmat(step[1], self.z.numel()))[0]
        return self.U + ca.vertcat(step[0], given, self.incipient.sane(step[1] + step[2:]) - given)


def system(pair: Pair, held: str, value: Expr) -> tuple[Expr, Expr]:
    """The residuals and the unknowns, in an order that lets elimination go without pivoting."""
    if held == "T":
        return pair.residuals, ca.vertcat(pair.ln_K, pair.U[1])
    ratio = pair.P / value
    pressure = ca.if_else(pair.lighter("Pi") > 0.05 * pair.lighter("total"), ca.log(ratio), ratio - 1)
    return ca.vertcat(pair.residuals, pressure), ca.vertcat(pair.ln_K, pair.U[1], pair.U[0])


def as_U(solution: Expr, n: int) -> Expr:
    return ca.vertcat(solution[n + 1] if solution.numel() > n + 1 else 0, solution[n], solution[:n])
