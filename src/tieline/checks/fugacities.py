"""The vapour and the pure liquids as the Gibbs-Duhem test takes them: from the compounds, not from a fit."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from tieline.api.loading import load_model
from tieline.api.model import Model
from tieline.kernels import Array
from tieline.measurements.equilibria.low_pressure import LOW_PRESSURE
from tieline.models.base import R
from tieline.substances.bonding import gives_hydrogen_bonds, is_carboxylic_acid
from tieline.substances.components import lookup
from tieline.substances.vapour_pressure import identity, vapour_pressure

CRITICAL_CONSTANTS = ("Tc_K", "Pc_MPa", "omega")
_DENSEST = 0.25  # vapour over liquid density. Nearer a critical point, P and x no longer fix y.
_HYDROGEN_FLUORIDE, _FORMIC_ACID = "7664-39-3", "64-18-6"

# Standard deviations. Those of the vapour and the volume are relative.
HANDBOOK, _UNKNOWN = 0.02, 5.0  # of ln f of a pure liquid
_LIQUID_VOLUME, _OTHER_VOLUME = 0.1, 0.4
# Of each pure vapour's ln phi, and of the part between unlike molecules. A cubic is at its best near Tc.
_VAPOUR = {
    "typical": (0.7, 1.0),
    "cubic": (0.3, 1.0),
    "compressed": (0.1, 0.15),
    "compressed, bonding": (0.1, 0.6),
}
_DIMERS = 0.5  # of ln K
_TROUTON, _TROUTON_DOUBT = 11.5, 2.5  # the enthalpy of vaporisation over RT


class IdealSolution(NamedTuple):
    ln_K: Array  # ln(y/x) if the activity coefficients were 1
    offsets: list[float]  # the standard deviation of a constant error in each component's
    doubts: list[Array]  # how it would change if one other assumption were a standard deviation out


@dataclass(frozen=True)
class Compound:
    component: Mapping[str, Any]  # its name and CAS number
    cas: str  # empty if no database knows it
    constants: Mapping[str, float]  # CRITICAL_CONSTANTS, or none
    is_acid: bool
    given: Callable[[Array], Array] | None = None  # the user's vapour pressure, for want of a handbook's

    @classmethod
    def of(cls, component: Mapping[str, Any], stated: Mapping[str, float]) -> "Compound":
        """The `stated` constants serve only where the database has none."""
        known = identity(component)
        for constants in (lookup(known.cas).constants if known else {}, stated):
            if all(key in constants for key in CRITICAL_CONSTANTS):
                chosen = {key: constants[key] for key in CRITICAL_CONSTANTS}
                break
        else:
            chosen = {}
        return cls(component, known.cas if known else "", chosen, bool(known and is_carboxylic_acid(known)))

    def dimerisation(self, T: Array) -> Array:
        """K in 1/Pa. It is much the same for all acids but formic: J. Chem. Eng. Data 44 (1999) 48."""
        entropy = -149.0 if self.cas == _FORMIC_ACID else -136.0
        return np.exp((entropy + 58500 / T) / R) / 1e5 if self.is_acid else np.zeros_like(T)

    def volume(self, T: Array) -> Array:
        """Rackett's equation. A dissolved gas takes about the room that its liquid does at 0.85 Tc."""
        if not self.constants:
            return np.full_like(T, 8e-5)
        Tc, Pc, omega = (self.constants[key] for key in CRITICAL_CONSTANTS)
        exponent = 1 + (1 - np.minimum(T / Tc, 0.85)) ** (2 / 7)
        return R * Tc / (1e6 * Pc) * max(0.29056 - 0.08775 * omega, 0.15) ** exponent

    def known_vapour_pressure(self, T: Array) -> Array:
        """In Pa, or NaN. It is not estimated."""
        P = vapour_pressure(self.component, T)
        return self.given(T) if self.given and np.isnan(P).any() else P

    def saturation(self, T: Array) -> tuple[Array, float]:
        """The vapour pressure, or NaN, and the doubt in its logarithm."""
        if np.isfinite(P := self.known_vapour_pressure(T)).all():
            return P, HANDBOOK
        if self.constants and T.max() < self.constants["Tc_K"]:
            from chemicals.vapor_pressure import Ambrose_Walton

            Tc, Pc, omega = (self.constants[key] for key in CRITICAL_CONSTANTS)
            # The acentric factor fixes it at 0.7 Tc. Below, it is an extrapolation.
            doubt = HANDBOOK + max(0.7 - T.min() / Tc, 0)
            return np.array([Ambrose_Walton(t, Tc, 1e6 * Pc, omega) for t in T]), doubt
        return np.full_like(T, np.nan), _UNKNOWN


def _ln_phi_of_dimers(K: Array, P: Array, y: Array) -> Array:
    """The chemical theory, with K12 = 2 sqrt(K1 K2). Then the dimers' partial pressure is a square, u^2."""
    root, low, high = np.sqrt(K), np.zeros_like(P), np.sqrt(P)
    for _ in range(40):
        u = (low + high) / 2
        free = 1 / (1 + 2 * root * u)  # the fraction of each component that is monomer
        phi = free * (1 - u**2 / P) / (y * free).sum(axis=0)
        too_low = (root * y * phi * P).sum(axis=0) > u
        low, high = np.where(too_low, u, low), np.where(too_low, high, u)
    return np.log(phi)


@dataclass(frozen=True)
class Fugacities:
    """For one series of a binary. Arrays have a row for each component, and a column for each point."""

    compounds: Sequence[Compound]
    cubic: Model | None  # Peng-Robinson, for the vapour
    vapour: str  # how it is described: a key of _VAPOUR

    @classmethod
    def of(cls, compounds: Sequence[Compound]) -> "Fugacities":
        if not all(compound.constants for compound in compounds):
            return cls(compounds, None, "typical")
        fluids = [{"name": str(i), **compound.constants} for i, compound in enumerate(compounds)]
        return cls(compounds, load_model({"eos": "pr", "components": fluids}), "cubic")

    def adjusted(self, T: Array, P: Array, x1: Array) -> "Fugacities":
        """A compressed vapour needs a k12. It gets the one that suits this series' bubble pressures."""
        if self.cubic is None or P.max() <= LOW_PRESSURE:
            return self
        cubic, k12 = self.cubic, 0.0
        for _ in range(6):
            found = cubic.bubble_pressure(T, x1, gradient=["k12"])
            errors, slopes = np.log(found.P / P), found.gradient["k12"] / found.P
            step = np.nansum(errors * slopes) / (np.nansum(slopes**2) or np.inf)
            k12 = float(np.clip(k12 - np.clip(step, -0.1, 0.1), -0.2, 0.5))
            cubic = cubic.with_values({"k12": k12})
            if abs(step) < 0.005:
                break
        # With hydrogen bonds, the k12 of the liquid says little of the vapour.
        bonding = any(compound.cas and gives_hydrogen_bonds(compound.cas) for compound in self.compounds)
        return Fugacities(self.compounds, cubic, "compressed, bonding" if bonding else "compressed")

    def holds(self, T: Array, P: Array, x1: Array, y1: Array) -> Array:
        """At which points these estimates are good enough for a test."""
        if any(compound.cas == _HYDROGEN_FLUORIDE for compound in self.compounds):
            return np.zeros(len(T), bool)  # its vapour is of rings and chains
        if self.cubic is None:
            return P <= LOW_PRESSURE
        first, second = (compound.volume(T) for compound in self.compounds)
        return self.cubic.density(T, P, y1, phase="vapour").rho * (x1 * first + (1 - x1) * second) < _DENSEST

    def _physical(self, T: Array, P: Array, y1: Array) -> Array:
        if self.cubic is None:  # as a typical vapour near its dew point
            return np.tile(-0.03 * (P / 1e5) ** 0.65, (2, 1))
        return self.cubic.density(T, P, y1, phase="vapour").ln_phi.T

    def _chemical(self, T: Array, P: Array, y1: Array, ln_factor: float = 0.0) -> Array:
        K = np.array([compound.dimerisation(T) for compound in self.compounds]) * np.exp(ln_factor)
        return _ln_phi_of_dimers(K, P, np.array([y1, 1 - y1])) if K.any() else K

    def ideal_solution(self, T: Array, P: Array, y1: Array) -> IdealSolution:
        relative, relative_cross = _VAPOUR[self.vapour]
        physical, chemical = self._physical(T, P, y1), self._chemical(T, P, y1)
        dimers = chemical - self._chemical(T, P, y1, _DIMERS)
        cross = relative_cross * (y1 * physical[0] + (1 - y1) * physical[1]) * np.array([1 - y1, y1]) ** 2
        ln_f, offsets, doubts = np.zeros((2, len(T))), [], [cross]
        warmer = 1 - T.mean() / T
        for i, compound in enumerate(self.compounds):
            saturated, offset = compound.saturation(T)
            is_known = np.isfinite(saturated).all()
            volume = _LIQUID_VOLUME if is_known else _OTHER_VOLUME
            if is_known:
                pure = T, saturated, np.full_like(T, 1 - i)
                own_physical, own_chemical = self._physical(*pure)[i], self._chemical(*pure)[i]
                dimers[i] += self._chemical(*pure, _DIMERS)[i] - own_chemical
                ln_f[i], slope = np.log(saturated) + own_physical + own_chemical, 5 * offset
                # A measured end that is at odds with the handbook overrules it.
                offset = abs(np.log(P / saturated))[y1 == 1 - i].max(initial=offset)
            else:  # a gas, or an unknown liquid: the data have to give its fugacity
                saturated, own_physical = np.full_like(T, P.mean()), np.zeros_like(T)
                is_gas = bool(compound.constants)
                ln_f[i] = np.log(saturated) + (0 if is_gas else _TROUTON * warmer)
                slope = _TROUTON / 2 if is_gas else _TROUTON_DOUBT
            poynting = compound.volume(T) * (P - saturated) / (R * T)
            ln_f[i] += poynting
            offsets.append(offset)
            for change in (slope * warmer, volume * poynting, relative * (own_physical - physical[i])):
                doubts.append(np.outer(np.arange(2) == i, change))
        return IdealSolution(ln_f - np.log(P) - physical - chemical, offsets, [*doubts, dimers])
