"""One fluid's reference equation of state, from CoolProp. Units are SI, but for the canonical columns."""

import math
from functools import cached_property
from typing import NamedTuple

from tieline.errors import InputError
from tieline.quantities import ATMOSPHERE
from tieline.substances.names import find


class Boyle(NamedTuple):
    T: float  # where B2 is zero
    volume: float  # T dB2/dT there


class ReferenceFluid:
    """A state that CoolProp refuses raises ValueError."""

    def __init__(self, name: str) -> None:
        from CoolProp import CoolProp

        self.name, self._inputs = name, CoolProp
        # CoolProp reads "&" and "::" in a name as mixtures and other back ends, so it gets only its own.
        known = CoolProp.get_global_param_string("FluidsList").split(",")
        own = next((fluid for fluid in known if fluid.lower() == name.lower()), None)
        if own is None and (compound := find(name)):
            own = next((f for f in known if CoolProp.get_fluid_param_string(f, "CAS") == compound.cas), None)
        if own is None:
            raise InputError(f'CoolProp has no reference equation for "{name}".')
        self._state = state = CoolProp.AbstractState("HEOS", own)
        self.package = f"CoolProp {CoolProp.get_global_param_string('version')}"
        self.source = f"{own} equation of {CoolProp.get_fluid_param_string(own, 'BibTeX-EOS')}"
        self.Tc, self.Pc, self.rho_c = state.T_critical(), state.p_critical(), state.rhomolar_critical()
        self.T_min, self.T_max, self.P_max = state.Ttriple(), state.Tmax(), state.pmax()

    def saturation(self, T: float) -> dict[str, float]:
        if not self.T_min <= T < self.Tc:
            raise ValueError("no liquid boils at this temperature")
        state, keys = self._state, self._inputs
        state.update(keys.QT_INPUTS, 0, T)
        liquid, vapour = state.saturated_liquid_keyed_output, state.saturated_vapor_keyed_output
        return {
            "P_MPa": state.p() / 1e6,
            "rho_liq_mol_m3": liquid(keys.iDmolar),
            "rho_vap_mol_m3": vapour(keys.iDmolar),
            "h_vap_J_mol": vapour(keys.iHmolar) - liquid(keys.iHmolar),
        }

    def boiling_point(self) -> float:
        """At one atmosphere, or the triple point of a fluid that sublimes there."""
        if self.saturation(self.T_min)["P_MPa"] > ATMOSPHERE / 1e6:
            return self.T_min
        self._state.update(self._inputs.PQ_INPUTS, ATMOSPHERE, 0)
        return self._state.T()

    def state(self, T: float, P: float | None = None, rho: float | None = None) -> dict[str, float]:
        """One stable fluid phase, at a given pressure or else density."""
        state, keys = self._state, self._inputs
        if not self.T_min <= T:
            raise ValueError("below the triple point")
        if P is None:
            state.update(keys.DmolarT_INPUTS, rho or math.nan, T)
            if state.phase() == keys.iphase_twophase:
                raise ValueError("two phases")
            # CoolProp checks the melting line only when it is given the pressure.
            P = state.p()
        state.update(keys.PT_INPUTS, P, T)
        found = {
            "P_MPa": P / 1e6,
            "rho_mol_m3": rho or state.rhomolar(),
            "cp_J_mol_K": state.cpmolar(),
            "mu_JT_K_MPa": 1e6 * state.first_partial_deriv(keys.iT, keys.iP, keys.iHmolar),
        }
        if not all(map(math.isfinite, found.values())):
            raise ValueError("no finite result")
        return found

    def virials(self, T: float) -> tuple[float, float]:
        """B2 and C."""
        state = self._state
        state.specify_phase(self._inputs.iphase_gas)
        state.update(self._inputs.DmolarT_INPUTS, 1e-6, T)
        found = state.Bvirial(), state.Cvirial()
        state.unspecify_phase()
        return found

    @cached_property
    def boyle(self) -> Boyle:
        low, high = self.Tc, 8 * self.Tc
        if not self.virials(low)[0] < 0 < self.virials(high)[0]:
            raise InputError(f"the reference equation for {self.name} has no Boyle temperature.")
        for _ in range(50):
            T = (low + high) / 2
            low, high = (T, high) if self.virials(T)[0] < 0 else (low, T)
        return Boyle(T, (self.virials(1.0001 * T)[0] - self.virials(0.9999 * T)[0]) / 2e-4)
