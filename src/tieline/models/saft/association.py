"""Wertheim's association term, for any equation that supplies the strength of a bond."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import casadi as ca

from tieline.kernels import Expr, detach
from tieline.kernels.symbolic import solve
from tieline.models.base import Equation, Fractions, Parameter, Symbols, dot
from tieline.models.choices import Choices


class Sites(NamedTuple):
    """Donors bond to acceptors. A neutral site bonds to every site, its own kind too."""

    donors: int = 0
    acceptors: int = 0
    neutral: int = 0


# Huang and Radosz (1990)
SCHEMES = {"none": Sites(), "1A": Sites(neutral=1), "2B": Sites(1, 1), "3B": Sites(1, 2), "4C": Sites(2, 2)}

Strength = Callable[[int, int], Expr]  # the number density times Delta, between two components


class _Kind(NamedTuple):
    """Sites of one component that share one unbonded fraction X."""

    component: int
    charge: str  # donor, acceptor, neutral; or paired, for donors and acceptors that mirror each other
    number: int


def _kinds(sites: Sequence[Sites]) -> list[_Kind]:
    mirrored = all(s.donors == s.acceptors for s in sites)
    kinds = []
    for i, s in enumerate(sites):
        polar = [("paired", 2 * s.donors)] if mirrored else [("donor", s.donors), ("acceptor", s.acceptors)]
        kinds += [_Kind(i, charge, count) for charge, count in [*polar, ("neutral", s.neutral)] if count]
    return kinds


def _partners(one: _Kind, other: _Kind) -> float:
    """How many sites of the other kind, on one molecule, a site can bond to."""
    if one.charge != other.charge or one.charge == "neutral":
        return other.number
    return other.number / 2 if one.charge == "paired" else 0


def _closed_form(S: Expr) -> Expr | None:
    """X of 1/X = 1 + S X, where one kind of site bonds to itself or two kinds to each other."""
    if S.shape[0] == 1:
        # The textbook root (sqrt(1 + 4s) - 1) / 2s cancels as s -> 0.
        return 2 / (1 + ca.sqrt(1 + 4 * S))
    if S.shape[0] == 2 and S[0, 0].is_zero() and S[1, 1].is_zero():
        # Donors are the fewer in every scheme, so that `linear` is positive and nothing cancels.
        linear = 1 + S[0, 1] - S[1, 0]
        donor = 2 / (linear + ca.sqrt(linear**2 + 4 * S[1, 0]))
        return ca.vertcat(donor, 1 / (1 + S[1, 0] * donor))
    return None


def _iterated(S: Expr, steps: int) -> Expr:
    """X by Newton's method in ln X, with exact derivatives up to the second order."""
    identity = ca.SX.eye(S.shape[0])
    X = 2 / (1 + ca.sqrt(1 + 4 * ca.sum2(S)))
    for _ in range(steps):
        bonds = 1 + ca.mtimes(S, X)
        jacobian = identity + ca.mtimes([ca.diag(1 / bonds), S, ca.diag(X)])
        # The Jacobian is diagonally dominant, and so needs no pivoting.
        step = solve(jacobian, ca.log(X * bonds))
        X = ca.fmin(X * ca.exp(-step / ca.fmax(1, ca.norm_inf(step) / 4)), 1)
    X += ca.if_else(ca.norm_1(X * (1 + ca.mtimes(S, X)) - 1) < 1e-10, 0, float("nan"))
    # Each further step from the solution, with its Jacobian frozen, makes one more order of derivative exact.
    inverse = detach(ca.mtimes(ca.diag(X), solve(jacobian, identity)))
    X = detach(X)
    for _ in range(2):
        X -= ca.mtimes(inverse, X * (1 + ca.mtimes(S, X)) - 1)
    return X


@dataclass(frozen=True)
class Associating(Equation):
    """An equation whose components may carry sites."""

    sites: tuple[Sites, ...]

    def strength(self, T: Expr, rho: Expr, x: Fractions, p: Symbols) -> Strength:
        raise NotImplementedError

    def site_parameters(self, of_scheme: Callable[[Sites], list[Parameter]]) -> list[Parameter]:
        return [parameter.of(i) for i, s in enumerate(self.sites) if any(s) for parameter in of_scheme(s)]

    def _solve(self, T: Expr, rho: Expr, x: Fractions, p: Symbols) -> tuple[list[_Kind], Expr, Expr]:
        kinds, strength = _kinds(self.sites), self.strength(T, rho, x, p)
        S = ca.SX.zeros(len(kinds), len(kinds))
        for k, one in enumerate(kinds):
            for l, other in enumerate(kinds):
                pair = sorted((one.component, other.component))
                S[k, l] = _partners(one, other) * x[other.component] * strength(*pair)
        X = _closed_form(S)
        if X is None:
            # Unequal numbers of donors and acceptors start far from their solution when bonds are strong.
            unbalanced = any(kind.charge == "donor" for kind in kinds)
            X = _iterated(S, steps=16 if unbalanced else 8)
        return kinds, S, X

    def association(self, T: Expr, rho: Expr, x: Fractions, p: Symbols) -> Expr:
        if not any(map(any, self.sites)):
            return 0
        kinds, S, X = self._solve(T, rho, x, p)
        terms = ca.log(X) - X / 2 + 0.5
        if _closed_form(S) is None:
            # Michelsen and Hendriks's Q is stationary in X, so X exact to order 2 makes it exact to order 5.
            terms = ca.log(X) - X + 1 - X * ca.mtimes(S, X) / 2
        return dot((kind.number * x[kind.component] for kind in kinds), ca.vertsplit(terms))

    def unbonded(self, T: Expr, rho: Expr, x: Fractions, p: Symbols) -> list[Expr]:
        fractions: list[Expr] = [1] * self.n
        if any(map(any, self.sites)):
            kinds, _, X = self._solve(T, rho, x, p)
            for k, kind in enumerate(kinds):
                fractions[kind.component] *= X[k] ** kind.number
        return fractions


def pick_sites(choices: Choices, volume: str) -> tuple[Sites, ...]:
    """Each component's scheme. `volume` is the key of the equation's association volume."""
    sites = choices.pick_each("sites", SCHEMES, "none")
    choices.absent |= {"eps_hb_K", volume}
    for i, component in enumerate(choices.components):
        if component.get("eps_hb_K") and not any(sites[i]):
            cause = f"{component['name']} has an association energy but no sites."
            raise choices.error(cause, "Add sites: 1A, 2B, 3B or 4C.", "components", i, "eps_hb_K")
    return sites


def geometric(p: Symbols, key: str, i: int, j: int) -> Expr:
    return p[key, i] if i == j else ca.sqrt(p[key, i] * p[key, j])


def arithmetic(p: Symbols, key: str, i: int, j: int) -> Expr:
    return p[key, i] if i == j else (p[key, i] + p[key, j]) / 2
