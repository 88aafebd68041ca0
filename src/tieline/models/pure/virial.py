"""Virial coefficients of a reference equation, and the virial equation that ends with the third.

B2(T) and C(T) are Chebyshev series in ln T. Their coefficients are parameters, so one compiled kernel
serves every fluid, and a model file holds all that it needs.
"""

from dataclasses import dataclass
from functools import lru_cache, partial

import casadi as ca
from numpy.polynomial import chebyshev

from tieline.errors import InputError
from tieline.kernels import Array, Expr
from tieline.kernels.symbolic import all_of, any_of, between
from tieline.models.base import TC, Equation, Fractions, Parameter, Symbols, for_each
from tieline.models.cubic.forms import Constants
from tieline.models.pure.base import DENSEST, RHOC
from tieline.models.substitutes import Fluid, Reference, Substitute

TERMS = 20
_LOW, _HIGH = "series_T_min_K", "series_T_max_K"
_UNITS = {"B2": ("cm3/mol", 1e-6), "C": ("cm6/mol2", 1e-12)}
_NOTE = "virial series from the zero-density limit of the reference equation"


@lru_cache(maxsize=8)
def _interpolated(reference: Reference, low: float, high: float) -> dict[str, Array]:
    if low >= high:
        raise InputError(f"{_LOW} should be below {_HIGH}.")
    nodes = chebyshev.chebpts1(TERMS)
    values = [reference.virials(T) for T in low * (high / low) ** ((nodes + 1) / 2)]
    return dict(zip(_UNITS, chebyshev.chebfit(nodes, values, TERMS - 1).T, strict=True))


def _reference(fluid: Fluid) -> Reference:
    if any(fluid.gives(f"{name}_{k}") for name in _UNITS for k in range(TERMS)):
        hint = f"Give all {TERMS} terms of each series, with {_LOW} and {_HIGH}, or give no term."
        raise InputError("the virial series is incomplete.", hint=hint)
    return fluid.reference()


def _term(name: str, k: int, fluid: Fluid) -> float:
    return _interpolated(_reference(fluid), fluid(_LOW), fluid(_HIGH))[name][k] / _UNITS[name][1]


def _coldest(fluid: Fluid) -> float:
    # Colder vapours are too thin to measure, and reference equations give them arbitrary coefficients.
    return max(_reference(fluid).T_min, _reference(fluid).Tc / 2)


def series_parameters(*names: str) -> list[Parameter]:
    """Those of `B2`, `C` or both."""
    hottest = Substitute(_NOTE, lambda fluid: _reference(fluid).T_max)
    return [
        Parameter(_LOW, "K", "lower end of the virial series", Substitute(_NOTE, _coldest), positive=True),
        Parameter(_HIGH, "K", "upper end of the virial series", hottest, positive=True),
        *(
            Parameter(
                f"{name}_{k}",
                _UNITS[name][0],
                f"Chebyshev coefficient {k} of {name} in ln T",
                Substitute(_NOTE, partial(_term, name, k)),
                minor=True,
            )
            for name in names
            for k in range(TERMS)
        ),
    ]


def series(name: str, T: Expr, fluid: Constants) -> Expr:
    """`B2` or `C` in SI units, by Clenshaw's recurrence."""
    u = 2 * ca.log(T / fluid(_LOW)) / ca.log(fluid(_HIGH) / fluid(_LOW)) - 1
    # A solver may stray beyond the ends, where the series explodes.
    u = ca.fmin(ca.fmax(u, -1.01), 1.01)
    last, before = 0.0, 0.0
    for k in range(TERMS - 1, 0, -1):
        last, before = fluid(f"{name}_{k}") + 2 * u * last - before, last
    return _UNITS[name][1] * (fluid(f"{name}_0") + u * last - before)


def series_holds(T: Expr, fluid: Constants) -> Expr:
    return between(T, fluid(_LOW), fluid(_HIGH))


@dataclass(frozen=True)
class Virial(Equation):
    """Z = 1 + B2 rho + C rho^2."""

    def parameters(self) -> list[Parameter]:
        return for_each(1, TC, RHOC, *series_parameters("B2", "C"))

    def helmholtz(self, T: Expr, rho: Expr, x: Fractions, p: Symbols) -> Expr:
        return series("B2", T, p.component(0)) * rho + series("C", T, p.component(0)) * rho**2 / 2

    def max_density(self, T: Expr, x: Fractions, p: Symbols) -> Expr:
        return DENSEST * p[RHOC.key, 0]

    def in_range(self, T: Expr, rho: Expr, x: Fractions, p: Symbols) -> Expr:
        """Below Tc, only the gas: where an isotherm rises again, that is no liquid."""
        fluid = p.component(0)
        B2, C = series("B2", T, fluid), series("C", T, fluid)
        gas = all_of(B2 + 3 * C * rho < 0, rho < fluid(RHOC.key))
        return all_of(series_holds(T, fluid), any_of(fluid("Tc_K") <= T, gas))

    def extrapolates(self, T: Expr, rho: Expr, x: Fractions, p: Symbols) -> Expr:
        return rho > p[RHOC.key, 0]
