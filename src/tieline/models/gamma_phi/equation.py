"""The gamma-phi model as one Helmholtz energy with two wells, so that every solver serves it unchanged.

In the liquid's well, ln f_i = ln(x_i gamma_i f0_i) + v_i P/RT, less a tiny term for its compression. The well
only holds the density near 1/v: that density is no property of the real liquid.
"""

from collections.abc import Callable
from dataclasses import dataclass

import casadi as ca

from tieline.kernels import Expr
from tieline.kernels.symbolic import all_of, any_of, between, negate
from tieline.models.activity import ACTIVITIES, Activity, unifac
from tieline.models.base import TC, Fractions, Parameter, R, Symbols, TwoWells, dot, for_each
from tieline.models.choices import Choices
from tieline.models.gamma_phi import vapours, volatility
from tieline.models.gamma_phi.vapours import Vapour
from tieline.models.gamma_phi.volatility import T_MAX, T_MIN, Correlation, Henry, Involatile, Volatility
from tieline.models.substitutes import Fluid, Substitute

_STIFFNESS = 100  # the liquid's bulk modulus, over RT/v
_LIQUID_PACKING = 0.75  # at the bottom of its well
# Beyond these packings a wall rises towards the divide, so that a search ends within a well, not on its rim.
_DENSEST_GAS, _LOOSEST_LIQUID, _WALL = 0.25, 0.6, 3e4
_RIEDEL = 7  # dln(f)/dln(T) with which solvers pass beyond a critical temperature
PRESENT = 1e-50  # mole fraction
_MOST_GAS = 0.5  # that a liquid may hold by Henry's law
_VOLUME = "V_cm3_mol"

LIQUIDS: dict[str, Callable[[Choices], Activity]] = {
    **{name: ACTIVITIES[name] for name in ("nrtl", "wilson", "uniquac")},
    "unifac": unifac.of_table(unifac.ORIGINAL),
    "dortmund": unifac.of_table(unifac.DORTMUND),
}
VAPOURS: dict[str, Callable[[Choices], Vapour]] = {
    "ideal": lambda _: vapours.Ideal(),
    "virial": lambda _: vapours.Virial(),
    "dimer": vapours.dimerising,
    "absent": lambda _: vapours.Absent(),
}


def title(activity: str, vapour: str) -> str:
    """As a paper would name the model."""
    liquid = {"wilson": "Wilson", "dortmund": "Dortmund UNIFAC"}.get(activity, activity.upper())
    return liquid + {"virial": " with a virial vapour", "dimer": " with a dimerising vapour"}.get(vapour, "")


def _volume(fluid: Fluid) -> float:
    return fluid.size(_VOLUME)


def _volume_for_ratios(fluid: Fluid) -> float:
    """Wilson's equation is as good with equal volumes, but for how its energies depend on T."""
    if any(one.gives(_VOLUME) for one in fluid.mixture()) or all(
        one.has_size(_VOLUME) for one in fluid.mixture()
    ):
        return fluid.size(_VOLUME)
    fluid.note("V_cm3_mol is the same for all components, since one has no known volume")
    return 100.0


@dataclass(frozen=True)
class GammaPhi(TwoWells):
    activity: Activity
    vapour: Vapour
    volatilities: tuple[Volatility, ...]

    def parameters(self) -> list[Parameter]:
        listed = [p.of(i) for i, form in enumerate(self.volatilities) for p in form.parameters()]
        listed += self.vapour.parameters(self.n)
        of_liquid = self.activity.parameters(self.n)
        is_real = isinstance(self.vapour, vapours.Real)
        if is_real or any(p.key == _VOLUME for p in of_liquid):
            rule = Substitute("", _volume if is_real else _volume_for_ratios)
            listed += for_each(self.n, Parameter(_VOLUME, "cm3/mol", "liquid volume", rule, positive=True))
        first: dict[str, Parameter] = {}
        for parameter in listed + of_liquid:
            first.setdefault(parameter.name, parameter)
        return list(first.values())

    def having(self, kind: type[Volatility]) -> list[int]:
        """The components whose volatility is of this kind."""
        return [i for i, form in enumerate(self.volatilities) if isinstance(form, kind)]

    @property
    def solvent(self) -> int:
        """The component in which Henry's constants hold."""
        return next(i for i in range(self.n) if i not in self.having(Henry))

    def _ln_poynting(self, T: Expr, P: Expr, i: int, p: Symbols) -> Expr:
        """From zero pressure to P."""
        return _STIFFNESS * ca.log1p(self.vapour.volumes(self.n, p)[i] * P / (_STIFFNESS * R * T))

    def _ln_gamma_in_solvent(self, T: Expr, i: int, p: Symbols) -> Expr:
        trace = ca.SX.sym("trace")
        x = [trace if k == i else 1 - trace if k == self.solvent else 0 for k in range(self.n)]
        return ca.substitute(ca.jacobian(ca.SX(self.activity(T, x, p)), trace), trace, ca.SX(0))

    def ln_reference(self, T: Expr, i: int, p: Symbols) -> Expr:
        """Of f0 in Pa: the fugacity of the pure liquid, real or hypothetical, at zero pressure."""
        form, c = self.volatilities[i], p.component(i)
        if isinstance(form, Henry):
            P = ca.exp(self.volatilities[self.solvent].ln_pressure(T, p.component(self.solvent)))
            return form.ln_pressure(T, c) - self._ln_gamma_in_solvent(T, i, p) - self._ln_poynting(T, P, i, p)
        if not isinstance(form, Correlation):
            return form.ln_pressure(T, c)
        below = ca.if_else(c(TC.key) > T, T, c(TC.key))
        ln_P = form.ln_pressure(below, c)
        P = ca.exp(ln_P)
        correction = self.vapour.ln_phi(below, P, i, p) - self._ln_poynting(below, P, i, p)
        return ln_P + correction + _RIEDEL * (1 - below / T)

    def _volume(self, x: Fractions, p: Symbols) -> Expr:
        volumes = self.vapour.volumes(self.n, p)
        return dot(x, volumes) if isinstance(self.vapour, vapours.Real) else volumes[0]

    def max_density(self, T: Expr, x: Fractions, p: Symbols) -> Expr:
        return 1 / (_LIQUID_PACKING * self._volume(x, p))

    def helmholtz(self, T: Expr, rho: Expr, x: Fractions, p: Symbols) -> Expr:
        packing = rho / self.max_density(T, x, p)
        is_liquid = packing > self.DIVIDE
        pure = dot(x, (self.ln_reference(T, i, p) for i in range(self.n)))
        well = _STIFFNESS / 2 * ca.log(packing / _LIQUID_PACKING) ** 2
        liquid = pure + self.activity(T, x, p) + well - ca.log(rho * R * T) + 1
        # At a liquid's density the gas may have no value, and a derivative would carry its NaN across.
        gas = self.vapour.helmholtz(T, ca.if_else(is_liquid, 1, rho), x, p)
        beyond = ca.if_else(is_liquid, _LOOSEST_LIQUID - packing, packing - _DENSEST_GAS)
        return ca.if_else(is_liquid, liquid, gas) + ca.if_else(beyond > 0, _WALL * beyond**3, 0)

    def temperature_scale(self, x: Fractions, p: Symbols) -> Expr:
        return dot(x, (form.temperature_scale(p.component(i)) for i, form in enumerate(self.volatilities)))

    def in_range(self, T: Expr, rho: Expr, x: Fractions, p: Symbols) -> Expr:
        # A gas that is too hot is out of range as well, because nothing says whether it would condense.
        subcritical = (any_of(p[TC.key, i] > T, x[i] < PRESENT) for i in self.having(Correlation))
        dilute = sum(x[i] for i in self.having(Henry)) < _MOST_GAS
        packing = rho / self.max_density(T, x, p)
        as_gas = all_of(packing < _DENSEST_GAS, self.vapour.in_range(T, rho, x, p))
        return all_of(any_of(as_gas, all_of(packing > self.DIVIDE, dilute)), *subcritical)

    def extrapolates(self, T: Expr, rho: Expr, x: Fractions, p: Symbols) -> Expr:
        outside = (
            all_of(negate(between(T, p[T_MIN, i], p[T_MAX, i])), x[i] > PRESENT)
            for i in self.having(Correlation)
        )
        return any_of(ca.SX(0), *outside)


def no_vapour_pressure(name: str) -> tuple[str, str]:
    """The cause and the hint of an error."""
    return (
        f'no vapour pressure is known for "{name}".',
        "Check the name, or give the component antoine: [A, B, C], where log10(P/Pa) = A - B/(T/K + C), "
        f'or {volatility.KEY}: involatile.\nOn the command line: --antoine "{name}=A,B,C".',
    )


def build(choices: Choices) -> GammaPhi:
    activity = choices.pick("activity", LIQUIDS, "nrtl")(choices)
    named = choices.options.get("vapour")
    forms = (
        [] if str(named).lower() == "absent" else [volatility.form_of(i, choices) for i in range(choices.n)]
    )
    vapour = choices.pick("vapour", VAPOURS, "absent" if None in forms else "ideal")(choices)
    if isinstance(vapour, vapours.Absent):
        choices.unused |= {volatility.KEY, *volatility.FORMS}
        return GammaPhi(choices.n, activity, vapour, (Involatile(),) * choices.n)
    if None in forms:
        i = forms.index(None)
        raise choices.error(*no_vapour_pressure(choices.components[i]["name"]), "components", i)
    equation = GammaPhi(
        choices.n, activity, vapour, choices.pick_each(volatility.KEY, volatility.FORMS, forms)
    )
    if len(equation.having(Henry)) == choices.n:
        raise choices.error("Henry's law needs a solvent, but every component is a gas.", "", "components")
    return equation
