"""The equations of Song and Mason (1989) and of Ihm, Song and Mason (1991).

Each needs three functions of T: the second virial coefficient B2, its repulsive part alpha, and the
covolume b = alpha + T dalpha/dT. The constants of alpha, and those of Boushehri and Mason (1993), are
not checked against the original articles.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import casadi as ca

from tieline.errors import InputError
from tieline.kernels import Expr
from tieline.kernels.symbolic import all_of, between
from tieline.models.base import TC, Equation, Fractions, Parameter, R, Symbols, for_each
from tieline.models.choices import Choices
from tieline.models.cubic.forms import Constants
from tieline.models.pure.virial import series, series_holds, series_parameters
from tieline.models.substitutes import Fluid, Reference, Substitute

_LENNARD_JONES_RANGE = (0.1, 3.0)  # of T / T_Boyle, where `_repulsion` is within 1 % of its integrals
_CLOSE_PACKING = 0.74
_SPHERES_B4 = 18.36477  # the fourth virial coefficient of hard spheres, in their volume cubed


class Coefficients(NamedTuple):
    B2: Expr
    alpha: Expr
    b: Expr


def _repulsion(s: Expr, volume: Expr, a1: float, a2: float, c1: float, c2: float) -> tuple[Expr, Expr]:
    """alpha and b of the Lennard-Jones potential, at a reduced temperature s."""
    q = c2 * s**-0.25
    alpha = a1 * ca.exp(-c1 * s) + a2 * (1 - ca.exp(-q))
    b = a1 * (1 - c1 * s) * ca.exp(-c1 * s) + a2 * (1 - (1 + q / 4) * ca.exp(-q))
    return volume * alpha, volume * b


@dataclass(frozen=True)
class FromReference:
    """B2 of the reference equation, and alpha and b scaled by its Boyle temperature and volume."""

    def parameters(self) -> list[Parameter]:
        note = "Boyle constants from B2 of the reference equation, extrapolated if above its range"
        T = Substitute(note, lambda fluid: fluid.reference().boyle[0])
        v = Substitute(note, lambda fluid: 1e6 * fluid.reference().boyle[1])
        return [
            Parameter("T_boyle_K", "K", "Boyle temperature", T, positive=True),
            Parameter("v_boyle_cm3_mol", "cm3/mol", "T dB2/dT at the Boyle temperature", v, positive=True),
            *series_parameters("B2"),
        ]

    def __call__(self, T: Expr, fluid: Constants) -> Coefficients:
        s, volume = T / fluid("T_boyle_K"), 1e-6 * fluid("v_boyle_cm3_mol")
        return Coefficients(series("B2", T, fluid), *_repulsion(s, volume, -0.0648, 1.8067, 2.6038, 0.9726))

    def holds(self, T: Expr, fluid: Constants) -> Expr:
        return all_of(series_holds(T, fluid), between(T / fluid("T_boyle_K"), *_LENNARD_JONES_RANGE))

    def liquid_temperature(self, reference: Reference) -> float:
        """Where lambda is fitted."""
        return max(0.7 * reference.Tc, reference.T_min)


Virials = FromReference  # each source has its interface


@dataclass(frozen=True)
class BoushehriMason(Virials):
    """All three from the enthalpy of vaporisation and the liquid's density at the triple point."""

    def parameters(self) -> list[Parameter]:
        def enthalpy(fluid: Fluid) -> float:
            return fluid.reference().saturation(fluid.reference().boiling_point())["h_vap_J_mol"]

        def density(fluid: Fluid) -> float:
            return fluid.reference().saturation(fluid.reference().T_min)["rho_liq_mol_m3"]

        H = Substitute("h_vap_J_mol taken at the normal boiling point, or a higher triple point", enthalpy)
        rho = Substitute("rho_triple_mol_m3 from the reference equation", density)
        return [
            Parameter("h_vap_J_mol", "J/mol", "enthalpy of vaporisation", H, positive=True),
            Parameter("rho_triple_mol_m3", "mol/m3", "liquid density, triple point", rho, positive=True),
        ]

    def __call__(self, T: Expr, fluid: Constants) -> Coefficients:
        X, volume = fluid("h_vap_J_mol") / (R * T), 1 / fluid("rho_triple_mol_m3")
        B2 = volume * (0.403891 - 0.076484 * X**2 - 0.0002504 * X**4)
        return Coefficients(B2, *_repulsion(1 / X, volume, -0.1053, 2.9359, 5.7862, 0.7966))

    def holds(self, T: Expr, fluid: Constants) -> Expr:
        T_boyle = 0.45 * fluid("h_vap_J_mol") / R
        return between(T / T_boyle, *_LENNARD_JONES_RANGE)

    def liquid_temperature(self, reference: Reference) -> float:
        return reference.T_min


@dataclass(frozen=True)
class SongMason(Equation):
    """Z = 1 + B2 rho + alpha rho (G - 1), where G = (1 - eta/2) / (1 - eta)^3 and eta = b rho / 4."""

    virials: Virials

    def parameters(self) -> list[Parameter]:
        return for_each(1, TC, *self.virials.parameters())

    def helmholtz(self, T: Expr, rho: Expr, x: Fractions, p: Symbols) -> Expr:
        B2, alpha, b = self.virials(T, p.component(0))
        eta = b * rho / 4
        mean_G = (1 - 3 * eta / 4) / (1 - eta) ** 2
        return B2 * rho + alpha * rho * (mean_G - 1)

    def max_density(self, T: Expr, x: Fractions, p: Symbols) -> Expr:
        return 4 * _CLOSE_PACKING / self.virials(T, p.component(0)).b

    def in_range(self, T: Expr, rho: Expr, x: Fractions, p: Symbols) -> Expr:
        return self.virials.holds(T, p.component(0))


def _convex_contact(eta: Expr, shape: Expr) -> Expr:
    """The integral of G = (1 - g1 eta + g2 eta^2) / (1 - eta)^3 from zero to eta.

    G is that of Song and Mason's hard convex bodies, Phys. Rev. A 41 (1990) 3121, Eq. 25.
    """
    g1 = (2 + 3 * shape - 3 * shape**2) / (1 + 3 * shape)
    g2 = (1 + (_SPHERES_B4 - 12) * shape - 7 * shape**2) / (1 + 3 * shape)
    return eta * (1 - (1 + g1) * eta / 2 + g2 * (1.5 * eta - 1)) / (1 - eta) ** 2 - g2 * ca.log1p(-eta)


@dataclass(frozen=True)
class MolecularSongMason(SongMason):
    """The same with the G of hard convex bodies, whose `shape` is 1 for a sphere."""

    def parameters(self) -> list[Parameter]:
        meaning = "mean radius of curvature times surface, over three volumes"
        own = Parameter("shape", "", meaning, start=1.2, span=(1.0, 2.5), bounds=(1.0, 5.0))
        return [*super().parameters(), own.of(0)]

    def helmholtz(self, T: Expr, rho: Expr, x: Fractions, p: Symbols) -> Expr:
        B2, alpha, b = self.virials(T, p.component(0))
        volume = b / (1 + 3 * p["shape", 0])
        return (B2 - alpha) * rho + alpha / volume * _convex_contact(volume * rho, p["shape", 0])

    def max_density(self, T: Expr, x: Fractions, p: Symbols) -> Expr:
        return (1 + 3 * p["shape", 0]) * _CLOSE_PACKING / self.virials(T, p.component(0)).b


@dataclass(frozen=True)
class IhmSongMason(SongMason):
    """Z = 1 + (B2 - alpha) rho / (1 + 0.22 lambda b rho) + alpha rho / (1 - lambda b rho)."""

    def _lambda(self, fluid: Fluid) -> float:
        """The value that puts the reference equation's saturated liquid on the isotherm."""
        T = self.virials.liquid_temperature(fluid.reference())
        liquid = fluid.reference().saturation(T)
        rho, (B2, alpha, b) = liquid["rho_liq_mol_m3"], self.virials(T, fluid)
        Z = 1e6 * liquid["P_MPa"] / (rho * R * T)
        if B2 * rho + 1 >= Z:
            raise InputError("no lambda gives the density of the saturated liquid.")
        low, high = 0.0, 1.0
        for _ in range(50):
            y = (low + high) / 2
            too_soft = 1 + (B2 - alpha) * rho / (1 + 0.22 * y) + alpha * rho / (1 - y) < Z
            low, high = (y, high) if too_soft else (low, y)
        return y / (b * rho)

    def parameters(self) -> list[Parameter]:
        rule = Substitute("lambda is a substitute, from one saturated liquid density", self._lambda)
        own = Parameter("lambda", "", "1/(b rho) at the pole", rule, span=(0.3, 0.5), positive=True)
        return [*super().parameters(), own.of(0)]

    def helmholtz(self, T: Expr, rho: Expr, x: Fractions, p: Symbols) -> Expr:
        B2, alpha, b = self.virials(T, p.component(0))
        core = p["lambda", 0] * b
        return ((B2 - alpha) * ca.log1p(0.22 * core * rho) / 0.22 - alpha * ca.log1p(-core * rho)) / core

    def max_density(self, T: Expr, x: Fractions, p: Symbols) -> Expr:
        return 1 / (p["lambda", 0] * self.virials(T, p.component(0)).b)


def of_kind(kind: type[SongMason]) -> Callable[[Choices], Equation]:
    def build(choices: Choices) -> Equation:
        choices.require_pure()
        sources = {"reference": FromReference(), "boushehri-mason": BoushehriMason()}
        has_shape = kind is SongMason and "shape" in choices.components[0]
        return (MolecularSongMason if has_shape else kind)(1, choices.pick("virials", sources, "reference"))

    return build
