"""The unknowns of a fit, and how they set the parameters of its models."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tieline.api.model import Model
from tieline.errors import InputError
from tieline.fitting import series
from tieline.fitting.settings import Free, Settings
from tieline.kernels import Array, Bound
from tieline.models.base import Parameter


@dataclass
class Variable:
    """The optimiser sees it as a number near 1: its distance from the start, in tenths of its span."""

    name: str
    unit: str
    meaning: str
    start: float
    span: tuple[float, float]
    bounds: tuple[float, float] = (-math.inf, math.inf)
    logarithmic: bool = False
    multimodal: bool = False

    def _straight(self, value: float) -> float:
        return (math.log(value) if value > 0 else -math.inf) if self.logarithmic else value

    @property
    def step(self) -> float:
        return (self._straight(self.span[1]) - self._straight(self.span[0])) / 10

    def internal(self, value: float) -> float:
        return (self._straight(value) - self._straight(self.start)) / self.step

    def value(self, u: float) -> float:
        return (
            self.start * math.exp(min(max(u * self.step, -200), 200))
            if self.logarithmic
            else self.start + u * self.step
        )


def free_parameters(model: Model, settings: Settings) -> list[Parameter]:
    return [model.parameters[model.resolve(name)] for name in settings.free]


def _variable(name: str, models: Sequence[Model], key: str, free: Free) -> Variable:
    parameter = models[0].parameters[models[0].resolve(key)]
    low = parameter.bounds[0] if free.min is None else free.min
    high = parameter.bounds[1] if free.max is None else free.max
    given = [model.values[parameter.name] for model in models]
    start = min(max(float(np.median(given)), low), high) if free.start is None else free.start
    if parameter.positive and (start <= 0 or high <= 0):
        raise InputError(f"{key} has to be above zero, so it cannot start at {start}.")
    width = abs(start) / 2 or 1.0
    span = parameter.span or (start - width, start + width)
    inside = max(span[0], low), min(span[1], high)
    span = inside if inside[0] < inside[1] else (max(start - width, low), min(start + width, high))
    if free.min is not None and free.max is not None and (low > 0 or not parameter.positive):
        span = low, high
    return Variable(
        name,
        parameter.unit,
        parameter.meaning,
        start,
        span,
        (low, high),
        parameter.positive,
        parameter.multimodal,
    )


class Variables:
    """For one model, or for a family of pure fluids that is fitted together."""

    def __init__(self, models: Sequence[Model], settings: Settings) -> None:
        self.models, self.list = models, list[Variable]()
        # For each model, pairs of a variable and the parameter that it sets.
        self._places: list[list[tuple[int, int]]] = [[] for _ in models]
        self._masses = [series.mass_of(model) for model in models] if settings.series else []
        if settings.series:
            self._add_lines()
        names = [models[0].resolve(key) for key in settings.free]
        for (key, free), name in zip(settings.free.items(), names, strict=True):
            if names.count(name) > 1:
                raise InputError(f"{name} is named twice among the free parameters.")
            if settings.series and name.removesuffix("[1]") in series.KEYS:
                if free != Free():
                    raise InputError(f"{key} follows a line in this series, so it takes no start or bounds.")
                continue
            together = len(models) == 1 or name in map(models[0].resolve, settings.shared)
            short = name.removesuffix("[1]") if models[0].equation.n == 1 else name
            for members in [range(len(models))] if together else [[k] for k in range(len(models))]:
                label = short if together else f"{short}[{models[members[0]].components[0]}]"
                for k in members:
                    self._places[k].append(
                        (len(self.list), list(models[k].parameters).index(models[k].resolve(key)))
                    )
                self.list.append(_variable(label, [models[k] for k in members], key, free))

    def _add_lines(self) -> None:
        mean = float(np.mean(self._masses))
        for name, line in series.regress(self.models, self._masses).items():
            size, unit = 0.3 * (line.slope * mean + line.intercept), series.QUANTITIES[name]
            meaning = f"{name} = slope M + intercept, with M in g/mol"
            for part, value, width, units in (
                ("slope", line.slope, size / mean, f"{unit} mol/g"),
                ("intercept", line.intercept, size, unit),
            ):
                self.list.append(
                    Variable(f"{name}_{part}", units.strip(), meaning, value, (value - width, value + width))
                )

    def __len__(self) -> int:
        return len(self.list)

    def values(self, u: Array) -> Array:
        return np.array([variable.value(u_k) for variable, u_k in zip(self.list, u.tolist(), strict=True)])

    def named(self, u: Array) -> dict[str, float]:
        return {
            variable.name: value for variable, value in zip(self.list, self.values(u).tolist(), strict=True)
        }

    def derivatives(self, u: Array) -> Array:
        """Of the values by u."""
        return np.array(
            [
                v.step * (value if v.logarithmic else 1)
                for v, value in zip(self.list, self.values(u), strict=True)
            ]
        )

    def bound(self, k: int, u: Array) -> tuple[Bound, dict[int, Array]]:
        """Model k at u, and for each variable that touches it, the direction in which that moves it."""
        model, values, derivatives = self.models[k], self.values(u), self.derivatives(u)
        shared, size = model.bound.shared.copy(), len(model.parameters)
        directions = {}
        for variable, place in self._places[k]:
            shared[place], directions[variable] = values[variable], np.zeros(size)
            directions[variable][place] = derivatives[variable]
        if self._masses:
            places = [list(model.parameters).index(f"{key}[1]") for key in series.KEYS]
            shared[places], by_quantity = series.segments(values[0:6:2] * self._masses[k] + values[1:6:2])
            for variable in range(6):
                directions[variable] = np.zeros(size)
                lever = 1.0 if variable % 2 else self._masses[k]
                directions[variable][places] = by_quantity[:, variable // 2] * lever * derivatives[variable]
        return model.bound._replace(shared=shared), directions

    def model(self, k: int, u: Array) -> Model:
        model = self.models[k]
        values = zip(model.parameters, self.bound(k, u)[0].shared.tolist(), strict=False)
        return model.with_values({name: value for name, value in values if value != model.values[name]})
