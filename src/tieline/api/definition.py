"""What a model is made of: an equation, named components, and a value for each parameter."""

import json
import logging
import os
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from tieline.api import limits
from tieline.equilibrium.phase.properties import describe
from tieline.errors import InputError, suggest
from tieline.kernels import Array, Bound
from tieline.models.base import Equation, Parameter, TwoWells
from tieline.models.gamma_phi import equation as gamma_phi
from tieline.models.registry import FAMILIES
from tieline.models.routines import MANY, routines_of
from tieline.reading.documents import yaml_text
from tieline.reading.files import write_text

log = logging.getLogger(__name__)

FORMAT = 1
_OPTIONAL = (r"l[\d_]+", r"[a-z][\d_]+_(T|invT)")  # groups of binary parameters


def resolve(name: str, parameters: Mapping[str, Parameter], components: list[str]) -> str:
    """The full name of a parameter: `c1[R134a]` is `c1[1]`, and so is `c1` if only one component has it."""
    if not isinstance(name, str):
        raise InputError(f"a parameter is named by text, such as k12, not by {name!r}.")
    if name in parameters:
        return name
    key, _, owner = name.removesuffix("]").partition("[")
    found = [p for p in parameters.values() if p.key == key and p.component is not None]
    named = [p for p in found if not owner or components[p.component or 0].lower() == owner.lower()]
    if len(named) == 1:
        return named[0].name
    if found:
        choices = ", ".join(f"{p.name} for {components[p.component or 0]}" for p in found)
        raise InputError(f'"{name}" does not name one component\'s parameter.', hint=f"Write {choices}.")
    words = [p.key for p in parameters.values() if not p.minor or "_" in name]
    raise InputError(f'the model has no parameter "{name}".', hint=suggest(key, dict.fromkeys(words)))


def check_value(parameter: Parameter, value: Any) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float | np.number) or not np.isfinite(value):
        raise InputError(f"{parameter.key} is {value!r}, but should be a finite number.")
    if parameter.may_vanish and value < 0:
        raise InputError(f"{parameter.key} is {value}, but should be zero or more.")
    if parameter.positive and not parameter.may_vanish and value <= 0:
        raise InputError(f"{parameter.key} is {value}, but should be above zero.")
    return float(value)


def with_zeros(parameters: Mapping[str, Parameter], values: Mapping[str, float]) -> Mapping[str, Parameter]:
    """A positive parameter that is zero has no logarithm, so it becomes a plain one with a bound."""
    plain = {
        name: replace(parameters[name], positive=False, bounds=(0.0, np.inf))
        for name, value in values.items()
        if value == 0 and parameters[name].positive
    }
    return {**parameters, **plain} if plain else parameters


@dataclass(frozen=True, eq=False, repr=False)
class Definition:
    equation: Equation
    parameters: Mapping[str, Parameter]  # by full name
    values: Mapping[str, float]
    options: Mapping[str, Any]  # eos, alpha, mixing, ...
    # For each component: its name, its sites or groups, the source of its constants, and constants not used.
    details: list[dict[str, Any]] = field(default_factory=list)
    _said: set[str] = field(default_factory=set)  # warnings that it, or a copy, has logged already

    @property
    def components(self) -> list[str]:
        return [details["name"] for details in self.details]

    @property
    def title(self) -> str:
        """Such as `Peng-Robinson (mathias-copeman, mhv1, nrtl)`."""
        if self.is_gamma_phi:
            if self.equation.n == 1 and "vapour_pressure" in self.details[0]:
                return f"A vapour-pressure equation ({self.details[0]['vapour_pressure']})"
            return gamma_phi.title(self.options["activity"], self.options["vapour"])
        plain = ("own", "none", "vdw", "soave")
        words = [str(word) for key, word in self.options.items() if key != "eos" and word not in plain]
        return FAMILIES[self.options["eos"]].title + (f" ({', '.join(words)})" if words else "")

    def __repr__(self) -> str:
        return f"<{self.title}: {' + '.join(self.components)}>"

    def _require(self, n: int, what: str) -> None:
        if self.equation.n != n:
            kind = {1: "a pure fluid", 2: "a binary", 3: "three components"}[n]
            raise InputError(f"{what} is for {kind}, but the model has {' + '.join(self.components)}.")

    @cached_property
    def _has_limits(self) -> bool:
        """Whether the equation may be out of its range somewhere, or extrapolate."""
        kind = type(self.equation)
        limited = kind.extrapolates is not Equation.extrapolates or kind.in_range is not Equation.in_range
        return limited or self.is_gamma_phi

    @property
    def is_gamma_phi(self) -> bool:
        """Whether it is an activity model with a vapour of its own, and no equation of state."""
        return isinstance(self.equation, TwoWells)

    def _require_one_equation(self, what: str) -> None:
        if self.is_gamma_phi:
            raise InputError(f"an activity model gives no {what}.", hint=limits.USE_AN_EQUATION)

    def _real_density(self, rho: Array) -> Array:
        """The total of partial densities. NaN for an activity model's liquid, which has none."""
        total = rho.sum(axis=0)
        if not self.is_gamma_phi:
            return total
        return np.where(
            describe(self.bound, "eta", np.ones_like(total), rho) < TwoWells.DIVIDE, total, np.nan
        )

    def _say_once(self, warnings: Iterable[str]) -> None:
        for warning in warnings:
            if warning not in self._said:
                self._said.add(warning)
                log.warning("%s", warning)

    def _warn_if_supercritical(self, T: Array, x: Array) -> None:
        if self.is_gamma_phi:
            self._say_once(limits.supercritical(self.components, self.values, T, x))

    def _warn_if_extrapolated(self, T: Array, *phases: Array) -> None:
        if self.is_gamma_phi:
            self._say_once(
                limits.extrapolations(self.components, self.values, T, phases[0] / phases[0].sum(axis=0))
            )
        elif self._has_limits:
            beyond = sum(describe(self.bound, "extrapolates", T, rho) for rho in phases)
            if count := np.count_nonzero(beyond * np.isfinite(T)):
                log.warning(
                    "%s is extrapolated beyond its fitted range at %d of these points.", self.title, count
                )

    def resolve(self, name: str) -> str:
        return resolve(name, self.parameters, self.components)

    def with_values(self, values: Mapping[str, float]) -> Self:
        """A copy with some parameters changed."""
        if not hasattr(values, "items"):
            raise InputError('the values should be a dictionary, such as {"k12": 0.1}.')
        names = {self.resolve(name): value for name, value in values.items()}
        checked = {name: check_value(self.parameters[name], value) for name, value in names.items()}
        return replace(
            self, parameters=with_zeros(self.parameters, checked), values={**self.values, **checked}
        )

    @cached_property
    def bound(self) -> Bound:
        theta = [self.values[name] for name in self.parameters]
        return Bound(self.equation.n, routines_of(self.equation), np.array(theta + [0.0] * len(theta)))

    @cached_property
    def lean(self) -> Bound:
        """`bound` for these values alone. Many components have many binary parameters that nobody uses."""
        if self.equation.n < MANY:
            return self.bound
        zeros: list[str] = []
        for pattern in _OPTIONAL:
            names = [name for name in self.parameters if re.fullmatch(pattern, name)]
            if not any(self.values[name] for name in names):
                zeros += names
        return self.bound._replace(routines=routines_of(self.equation, frozenset(zeros)))

    def direction(self, name: str) -> Array:
        """The unit vector along one parameter."""
        name = self.resolve(name)
        return np.array([float(other == name) for other in self.parameters])

    def _directions(self, gradient: Sequence[str]) -> dict[str, Array]:
        """A unit vector for each parameter that a caller names."""
        names = [gradient] if isinstance(gradient, str) else gradient
        return {name: self.direction(name) for name in names}

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a model file that `load_model` reads: JSON if its name ends in `.json`, and else YAML."""
        content = self.to_dict()
        is_json = os.fspath(path).lower().endswith(".json")
        write_text(path, json.dumps(content, indent=2) + "\n" if is_json else yaml_text(content))

    def to_dict(self) -> dict[str, Any]:
        """The content of a model file that gives this model without any look-up."""
        components = [{"name": name} for name in self.components]
        shared: dict[str, float] = {}
        for name, parameter in self.parameters.items():
            if not (parameter.minor and self.values[name] == parameter.default):
                home: dict[str, Any] = (
                    shared if parameter.component is None else components[parameter.component]
                )
                if parameter.listed_in:
                    home.setdefault(parameter.listed_in, []).append(self.values[name])
                else:
                    home[parameter.key] = self.values[name]
        for component, details in zip(components, self.details, strict=True):
            component.update({key: value for key, value in details.items() if key not in component})
        return {"format": FORMAT, **self.options, "components": components, "parameters": shared}
