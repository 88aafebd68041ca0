"""How volatile each component is: a vapour-pressure curve, Henry's constant, or not at all."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import casadi as ca
import numpy as np

from tieline.errors import InputError
from tieline.kernels import Expr
from tieline.models.base import TC, Parameter
from tieline.models.choices import Choices
from tieline.models.substitutes import Curve, Fluid, Substitute

KEY = "vapour_pressure"
SCALE, T_MIN, T_MAX = "Psat_scale", "Psat_Tmin_K", "Psat_Tmax_K"
_UNLIMITED = 1e4  # K
_BEYOND_MOST_TC = 900.0  # K
_TYPICAL_PC = 4e6  # Pa

Constants = Callable[[str], Expr]  # a component's parameters, by key


@dataclass(frozen=True)
class Involatile:
    """Such as an ionic liquid."""

    name: str = "involatile"

    def parameters(self) -> list[Parameter]:
        return []

    def ln_pressure(self, T: Expr, c: Constants) -> Expr:
        """Of the pressure in Pa."""
        return math.log(1e-12)

    def temperature_scale(self, c: Constants) -> Expr:
        return 700.0


Volatility = Involatile  # every form has its interface


@dataclass(frozen=True)
class Henry(Volatility):
    name: str = "henry"

    def parameters(self) -> list[Parameter]:
        meaning = "ln(H/Pa) = A + B/T + C ln T + D T"
        return [
            Parameter("henry_A", "", meaning, start=18.0, span=(12.0, 26.0), listed_in="henry"),
            Parameter("henry_B", "K", meaning, 0.0, span=(-3000.0, 1000.0), listed_in="henry"),
            Parameter("henry_C", "", meaning, 0.0, span=(-20.0, 20.0), listed_in="henry"),
            Parameter("henry_D", "1/K", meaning, 0.0, span=(-0.05, 0.05), listed_in="henry"),
        ]

    def ln_pressure(self, T: Expr, c: Constants) -> Expr:
        return c("henry_A") + c("henry_B") / T + c("henry_C") * ca.log(T) + c("henry_D") * T

    def temperature_scale(self, c: Constants) -> Expr:
        return 200.0


@dataclass(frozen=True)
class Correlation(Volatility):
    """A vapour-pressure equation. Its coefficients are all given, or else looked up."""

    def coefficients(self) -> list[Parameter]:
        raise NotImplementedError

    def formula(self, T: Expr, c: Constants) -> Expr:
        raise NotImplementedError

    def ln_pressure(self, T: Expr, c: Constants) -> Expr:
        return self.formula(T, c) + ca.log(c(SCALE))

    def temperature_scale(self, c: Constants) -> Expr:
        return c(TC.key)

    def _lettered(self, meaning: str, *rows: tuple[str, float, float]) -> list[Parameter]:
        """From the unit, the usual value and the usual spread of A, B and so on."""
        return [
            Parameter(
                f"{self.name}_{letter}",
                unit,
                meaning,
                start=usual,
                span=(usual - spread, usual + spread),
                listed_in=self.name,
            )
            for letter, (unit, usual, spread) in zip("ABCDE", rows, strict=False)
        ]

    def parameters(self) -> list[Parameter]:
        def limit(key: str, end: str, otherwise: float) -> Parameter:
            rule = Substitute("", lambda fluid: self._from_table(fluid, key, otherwise))
            return Parameter(key, "K", f"{end} temperature at which the vapour pressure holds", rule)

        return [
            *(replace(p, default=Substitute("", partial(self._coefficient, p))) for p in self.coefficients()),
            Parameter(
                SCALE, "", "factor on the vapour pressure", 1.0, span=(0.8, 1.25), positive=True, minor=True
            ),
            limit(T_MIN, "lowest", 0.0),
            limit(T_MAX, "highest", _UNLIMITED),
            replace(TC, default=Substitute("", self._critical_temperature)),
        ]

    def _tabulated(self, fluid: Fluid) -> Curve | None:
        """The handbooks' curve of this form, unless the file has its own. `parameters` may adjust a part."""
        keys = [p.key for p in self.coefficients() if p.listed_in]
        if fluid.states(self.name) or any(map(fluid.states, keys)) or all(map(fluid.gives, keys)):
            return None
        return next((curve for curve in fluid.curves() if curve.form == self.name), None)

    def _from_table(self, fluid: Fluid, key: str, otherwise: float) -> float:
        curve = self._tabulated(fluid)
        if curve is None:
            return otherwise
        return curve.T_min if key == T_MIN else curve.T_max

    def _coefficient(self, parameter: Parameter, fluid: Fluid) -> float:
        if curve := self._tabulated(fluid):
            fluid.note(f"vapour pressure from {curve.source}, for {curve.T_min:g} to {curve.T_max:g} K")
            return curve.constants[parameter.key.removeprefix(self.name + "_")]
        if not parameter.listed_in:
            return fluid.looked_up(parameter.key.removeprefix(self.name + "_"))
        is_power = parameter.key == "dippr101_E"
        if (is_power or fluid.is_free(parameter.key)) and isinstance(parameter.start, float):
            return parameter.start
        letters = ", ".join(p.key[-1] for p in self.coefficients() if p.listed_in)
        raise InputError(
            f"{parameter.key} is neither given nor in the handbooks.",
            hint=f"Give {self.name}: [{letters}], where {parameter.meaning}. Or fit it.",
        )

    def _critical_temperature(self, fluid: Fluid) -> float:
        if fluid.gives(own := f"{self.name}_{TC.key}"):
            return fluid(own)
        if known := [curve.Tc for curve in fluid.curves() if curve.Tc]:
            return known[0]
        if fluid.has(TC.key):
            return fluid.looked_up(TC.key)
        if any(fluid.is_free(p.key) and not fluid.gives(p.key) for p in self.coefficients()):
            fluid.note("Tc_K, which only ends the model's range, is not known")
            return _BEYOND_MOST_TC
        T = np.geomspace(30, 1500, 400)
        reached = np.array(self.formula(ca.DM(T), fluid)).ravel() > math.log(_TYPICAL_PC)
        fluid.note("Tc_K, which only ends the model's range, is taken where the vapour pressure is 4 MPa")
        return float(T[reached.argmax() if reached.any() else -1].round())


@dataclass(frozen=True)
class Antoine(Correlation):
    name: str = "antoine"

    def coefficients(self) -> list[Parameter]:
        meaning = "log10(P/Pa) = A - B/(T/K + C)"
        return self._lettered(meaning, ("", 9.3, 1.5), ("K", 1400.0, 1000.0), ("K", -50.0, 50.0))

    def formula(self, T: Expr, c: Constants) -> Expr:
        A, B, C = (c(f"antoine_{letter}") for letter in "ABC")
        # Below 1e-30 Pa a tangent replaces the curve, so that no solver meets its pole.
        shifted = ca.fmax(T + C, B / (A + 30))
        return math.log(10) * (A - B / shifted * (2 - (T + C) / shifted))


@dataclass(frozen=True)
class Wagner(Correlation):
    name: str = "wagner"
    powers: tuple[float, float] = (2.5, 5)

    def coefficients(self) -> list[Parameter]:
        third, fourth = self.powers
        meaning = f"ln(P/Pc) = (A t + B t^1.5 + C t^{third} + D t^{fourth}) Tc/T, with t = 1 - T/Tc"
        return [
            *self._lettered(meaning, ("", -7.5, 2.0), ("", 1.5, 3.0), ("", -2.5, 4.0), ("", -3.0, 5.0)),
            Parameter(f"{self.name}_Tc_K", "K", "Tc in Wagner's equation", positive=True),
            Parameter(f"{self.name}_Pc_MPa", "MPa", "Pc in Wagner's equation", positive=True),
        ]

    def formula(self, T: Expr, c: Constants) -> Expr:
        A, B, C, D, Tc, Pc = (c(f"{self.name}_{key}") for key in (*"ABCD", "Tc_K", "Pc_MPa"))
        t = ca.fmax(1 - T / Tc, 1e-12)
        root = ca.sqrt(t)
        third, fourth = (root ** int(2 * power) for power in self.powers)
        return ca.log(1e6 * Pc) + (A * (1 - T / Tc) + B * t * root + C * third + D * fourth) * Tc / T


@dataclass(frozen=True)
class Dippr101(Correlation):
    name: str = "dippr101"

    def coefficients(self) -> list[Parameter]:
        meaning = "ln(P/Pa) = A + B/T + C ln T + D T^E"
        rows = ("", 75.0, 30.0), ("K", -7000.0, 3000.0), ("", -7.6, 5.0), ("", 5e-6, 1e-5), ("", 2.0, 2.0)
        return self._lettered(meaning, *rows)

    def formula(self, T: Expr, c: Constants) -> Expr:
        A, B, C, D, E = (c(f"dippr101_{letter}") for letter in "ABCDE")
        return A + B / T + C * ca.log(T) + D * ca.exp(E * ca.log(T))


FORMS: dict[str, Volatility] = {
    form.name: form
    for form in (Antoine(), Wagner(), Wagner("wagner36", (3, 6)), Dippr101(), Henry(), Involatile())
}


def _named_by_keys(i: int, component: Mapping[str, Any], choices: Choices) -> list[str]:
    """The forms of which the file has a coefficient."""
    owners = f"[{i + 1}]", f"[{component['name'].lower()}]"
    shared = choices.options.get("parameters")
    names = [str(name) for name in (*(shared if isinstance(shared, Mapping) else ()), *choices.free)]
    keys = [key for key, value in component.items() if value is not None]
    keys += [name for name in names if name.lower().endswith(owners) or choices.n == 1]
    return [form for form in FORMS if any(str(key).partition("_")[0] == form for key in keys)]


def form_of(i: int, choices: Choices) -> str | None:
    """The one that is named, else the one whose coefficients are given, else the handbooks' best."""
    component = choices.components[i]
    if component.get(KEY):
        return str(component[KEY])
    given = _named_by_keys(i, component, choices)
    if len(given) > 1:
        cause = f"{component['name']} has coefficients of both {given[0]} and {given[1]}."
        raise choices.error(cause, "Keep one.", "components", i)
    return given[0] if given else next((curve.form for curve in choices.fluid(i).curves()), None)
