"""LIR, DSEOS and ELIR: Eqs. 2-9 of Parsafar, Noparast and Keshavarzi. Their constants come from fits."""

from contextlib import suppress
from dataclasses import dataclass
from functools import partial

import casadi as ca
import numpy as np

from tieline.errors import InputError
from tieline.kernels import Expr
from tieline.kernels.symbolic import all_of, between
from tieline.models.base import TC, Equation, Fractions, Lookup, Parameter, R, Symbols, for_each, polynomial
from tieline.models.cubic.forms import Constants
from tieline.models.pure.base import DENSEST, RHOC, DenseEquation
from tieline.models.pure.virial import series, series_holds, series_parameters
from tieline.models.substitutes import Fluid, Substitute

_LITRE = 1e-3
# Data down to the Boyle density give calculated densities on both sides of it.
_MARGIN = 0.9


def _boyle_density(fluid: Fluid) -> float:
    """1/v_Boyle is near twice the critical density only for simple fluids. For others it is too low."""
    usual = 1.8 * fluid(RHOC.key)
    with suppress(InputError):
        T, volume = fluid.reference().boyle
        if fluid.reference().T_max >= T:
            return max(usual, 1 / volume)
    return usual


_BOYLE_NOTE = "rho_boyle_mol_m3 is a substitute: 1.8 rhoc, or 1/v_Boyle where that is known and higher"
_BOYLE = Parameter(
    "rho_boyle_mol_m3", "mol/m3", "Boyle density", Substitute(_BOYLE_NOTE, _boyle_density), positive=True
)
_SHARED = (
    TC,
    RHOC,
    _BOYLE,
    Parameter("T_min_K", "K", "lowest temperature at which the constants hold", 0.0, minor=True),
    # About twice the Boyle temperature.
    Parameter("T_max_K", "K", "highest such temperature", lambda fluid: 5 * fluid("Tc_K"), positive=True),
)


def _typical(fluid: Lookup) -> tuple[float, float, float]:
    """A2, A1 and B1 in units made of R Tc and the critical density: a line from argon to toluene."""
    omega = max(fluid("omega"), 0)
    return 0.58 + 4.5 * omega, 1.18 + 5.0 * omega, 0.126 + 0.19 * omega


def _lir_start(k: int, fluid: Lookup) -> float:
    energy, rho = R * fluid("Tc_K"), _LITRE * fluid(RHOC.key)
    return _typical(fluid)[k] * (rho**-2, energy * rho**-2, energy * rho**-4)[k]


_LIR = (
    Parameter("A2", "L2/mol2", "non-ideal thermal pressure", start=partial(_lir_start, 0)),
    Parameter("A1", "J L2/mol3", "attraction", start=partial(_lir_start, 1)),
    Parameter("B1", "J L4/mol5", "repulsion", start=partial(_lir_start, 2), positive=True),
)


def _lir(T: Expr, fluid: Constants) -> tuple[Expr, Expr]:
    """A and B, in SI units."""
    return _LITRE**2 * (fluid("A2") - fluid("A1") / (R * T)), _LITRE**4 * fluid("B1") / (R * T)


def _constants_hold(T: Expr, fluid: Constants) -> Expr:
    return between(T, fluid("T_min_K"), fluid("T_max_K"))


@dataclass(frozen=True)
class _AboveBoyle(DenseEquation):
    def max_density(self, T: Expr, x: Fractions, p: Symbols) -> Expr:
        return DENSEST * p[RHOC.key, 0]

    def in_range(self, T: Expr, rho: Expr, x: Fractions, p: Symbols) -> Expr:
        return all_of(rho >= _MARGIN * p[_BOYLE.key, 0], _constants_hold(T, p.component(0)))

    def extrapolates(self, T: Expr, rho: Expr, x: Fractions, p: Symbols) -> Expr:
        return rho < p[_BOYLE.key, 0]


@dataclass(frozen=True)
class Lir(_AboveBoyle):
    """The linear isotherm regularity: (Z - 1) v^2 = A + B rho^2, with A = A2 - A1/RT and B = B1/RT."""

    def parameters(self) -> list[Parameter]:
        return for_each(1, *_SHARED, *_LIR)

    def helmholtz(self, T: Expr, rho: Expr, x: Fractions, p: Symbols) -> Expr:
        A, B = _lir(T, p.component(0))
        return A * rho**2 / 2 + B * rho**4 / 4


def _dseos_start(letter: str, i: int, fluid: Lookup) -> float:
    """The parabola that meets the typical LIR at three densities, from Boyle's to a cold liquid's."""
    (A2, A1, B1), r = _typical(fluid), np.array([1.8, 2.4, 3.0])
    term = {"a": B1 * r**3 - A1 * r, "b": 1 / r + A2 * r}.get(letter, 0 * r)
    return float(np.polynomial.polynomial.polyfit(r, term, 2)[i])


@dataclass(frozen=True)
class Dseos(_AboveBoyle):
    """The dense-system equation: P v^2 = A0 + A1 rho + A2 rho^2, with Ai = ai + bi T + ci T^2 - di T ln T.

    T is in units of Tc, rho of the critical density, and P of rhoc R Tc.
    """

    def parameters(self) -> list[Parameter]:
        constants = [
            Parameter(
                f"{letter}{i}",
                "",
                f"coefficient of {term} in A{i}",
                start=partial(_dseos_start, letter, i),
                span=(-10.0, 10.0),
            )
            for i in range(3)
            for letter, term in zip("abcd", ("1", "Tr", "Tr^2", "-Tr ln Tr"), strict=True)
        ]
        return for_each(1, *_SHARED, *constants)

    def _coefficients(self, T: Expr, fluid: Constants) -> list[Expr]:
        Tr = T / fluid("Tc_K")
        return [
            fluid(f"a{i}") + fluid(f"b{i}") * Tr + fluid(f"c{i}") * Tr**2 - fluid(f"d{i}") * Tr * ca.log(Tr)
            for i in range(3)
        ]

    def helmholtz(self, T: Expr, rho: Expr, x: Fractions, p: Symbols) -> Expr:
        (A0, A1, A2), r = self._coefficients(T, p.component(0)), rho / p[RHOC.key, 0]
        return polynomial([0, A0, A1 / 2, A2 / 3], r) * p["Tc_K", 0] / T - ca.log(r)

    def max_density(self, T: Expr, x: Fractions, p: Symbols) -> Expr:
        """With A2 < 0 an isotherm has a highest pressure, and its branch ends there."""
        A0, A1, A2 = self._coefficients(T, p.component(0))
        discriminant = 9 * A1**2 - 32 * A0 * A2
        peak = (-3 * A1 - ca.sqrt(ca.fmax(discriminant, 1e-30))) / (8 * A2)
        turns = all_of(A2 < 0, discriminant > 0, peak > 0)
        return p[RHOC.key, 0] * ca.if_else(turns, ca.fmin(0.999 * peak, DENSEST), DENSEST)


@dataclass(frozen=True)
class Elir(Equation):
    """The LIR above the Boyle density, and (Z - 1)/rho = B2 + C rho + a2 rho^2 + a3 rho^3 + a4 rho^4 below.

    a2, a3 and a4 join the two with equal value, slope and curvature. That needs -3 B2 in a4, where the
    paper prints +3 B2.
    """

    def parameters(self) -> list[Parameter]:
        return for_each(1, *_SHARED, *_LIR, *series_parameters("B2", "C"))

    def helmholtz(self, T: Expr, rho: Expr, x: Fractions, p: Symbols) -> Expr:
        fluid = p.component(0)
        (A, B), B2, C, rho_B = (
            _lir(T, fluid),
            series("B2", T, fluid),
            series("C", T, fluid),
            fluid(_BOYLE.key),
        )
        a2 = 3 * (A - C) / rho_B - 6 * B2 / rho_B**2
        a3 = B - 3 * (A - C) / rho_B**2 + 8 * B2 / rho_B**3
        a4 = (A - C) / rho_B**3 - 3 * B2 / rho_B**4
        dilute = [0, B2, C / 2, a2 / 3, a3 / 4, a4 / 5]
        dense = polynomial(dilute, rho_B) + A * (rho**2 - rho_B**2) / 2 + B * (rho**4 - rho_B**4) / 4
        return ca.if_else(rho <= rho_B, polynomial(dilute, rho), dense)

    def max_density(self, T: Expr, x: Fractions, p: Symbols) -> Expr:
        return DENSEST * p[RHOC.key, 0]

    def in_range(self, T: Expr, rho: Expr, x: Fractions, p: Symbols) -> Expr:
        return all_of(series_holds(T, p.component(0)), _constants_hold(T, p.component(0)))
