"""The settings of a fit, the same in a study file, on the command line and in Python."""

import re
from collections.abc import Collection
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, NonNegativeFloat, PositiveFloat, model_validator

from tieline import quantities
from tieline.errors import InputError, suggest
from tieline.measurements.registry import KINDS, Convention
from tieline.reading.documents import Strict

__all__ = ["Bootstrap", "Convention", "Free", "HoldOut", "PressureMaximum", "Property", "Settings"]

HoldOut = Literal["isotherm", "source", "compound", "point"]


def _kind(name: str) -> str:
    if name not in KINDS:
        raise InputError(f'"{name}" is not a kind of measurement.', hint=suggest(name, KINDS))
    return name


Property = Annotated[str, AfterValidator(_kind)]


def _by_column(entries: dict[str, Any], others: Collection[str] = ()) -> dict[str, Any]:
    """Quantities' short names become their columns."""
    named = {}
    for key, value in entries.items():
        quantity = quantities.named(key)
        if quantity is None and key not in others:
            what = "a quantity or a kind of measurement" if others else "a quantity"
            raise InputError(f'"{key}" is not {what}.', hint=suggest(key, [*quantities.BY_NAME, *others]))
        named[quantity.column if quantity else key] = value
    return named


def _by_column_or_kind(entries: dict[str, Any]) -> dict[str, Any]:
    return _by_column(entries, KINDS)


def _percentage(text: str) -> str:
    if not re.fullmatch(r"\s*\d*\.?\d+\s*%\s*", text) or not float(text.replace("%", "")):
        raise ValueError(f'"{text}" should be a number above zero, or a percentage such as "0.5%".')
    return text


def _as_entries(names: Any) -> Any:
    """`[k12, l12]` means `{k12: {}, l12: {}}`."""
    names = [names] if isinstance(names, str) else names
    if isinstance(names, list | tuple) and all(isinstance(name, str) for name in names):
        return {name: {} for name in names}
    return {key: entry or {} for key, entry in names.items()} if isinstance(names, dict) else names


class Free(Strict):
    start: float | None = None
    min: float | None = None
    max: float | None = None

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        given = [value for value in (self.min, self.start, self.max) if value is not None]
        if given != sorted(given) or (self.min is not None and self.min == self.max):
            raise ValueError("min should be below max, and start between them.")
        return self


class PressureMaximum(Strict):
    P_MPa: PositiveFloat
    T_K: PositiveFloat | None = None
    x1: float | None = Field(None, ge=0, le=1)


class Bootstrap(Strict):
    samples: int = Field(1000, ge=20, le=100_000)
    by: Literal["point", "isotherm"] = "point"


class Settings(Strict):
    free: Annotated[dict[str, Free], BeforeValidator(_as_entries)] = Field(default_factory=dict)
    fixed: dict[str, float] = Field(default_factory=dict)
    by: Literal["isotherm", "source"] | None = None
    """A separate fit for each. An isotherm (or isobar) belongs to one source."""
    shared: list[str] = Field(default_factory=list)
    """Free parameters with one value for all the fluids of a family, which are then fitted together."""
    series: bool = False
    """Fit m, m sigma^3 and m epsilon of a family as straight lines in the molar mass."""

    calculate: Property | None = None
    """What to calculate for each row. By default it follows from what the row gives."""
    objective: Literal["relative", "absolute", "uncertainty", "likelihood", "graded"] = "relative"
    weights: Annotated[dict[str, NonNegativeFloat], AfterValidator(_by_column_or_kind)] = Field(
        default_factory=dict
    )
    """Of the squares of a quantity, or of all those of a kind. The two multiply."""
    source_weights: dict[str, PositiveFloat] = Field(default_factory=dict)
    uncertainty: Annotated[
        dict[str, PositiveFloat | Annotated[str, AfterValidator(_percentage)]],
        AfterValidator(lambda entries: _by_column(entries)),
    ] = Field(default_factory=dict)
    """For rows that have none of their own: a number in the column's unit, or a percentage."""
    loss: Literal["linear", "soft-l1", "huber", "cauchy"] = "linear"
    loss_scale: float | None = Field(None, ge=1e-12)
    pressure_maximum: PressureMaximum | Literal["data"] | None = None
    """A critical pressure maximum to match. `data` takes the highest of the measured critical points."""
    ucep_below_K: PositiveFloat | None = None
    scale_to_ends: bool = False
    """Scale an activity model's vapour pressures to the table's rows of pure components."""
    stability: bool = True
    """Charge for a measured phase that the model would split, and prefer the sound one of two fits."""
    miscible: list[tuple[str, str]] | None = None
    """Pairs of components whose liquids must mix. By default, those that the tie lines show to."""

    starts: int | None = Field(None, ge=1, le=10_000)
    """By default one, and a few more if that ends badly or if activity energies are free."""
    search: Literal["local", "global"] = "local"
    seed: int = Field(0, ge=0)
    profile: bool = False
    bootstrap: Annotated[
        Bootstrap | None, BeforeValidator(lambda given: {"samples": given} if type(given) is int else given)
    ] = None
    bands: bool = False
    phase_check: bool = True
    data_checks: bool = True

    @model_validator(mode="after")
    def _graded_alone(self) -> Self:
        """The grading has its own weights, and no statistics."""
        others = ("calculate", "weights", "source_weights", "uncertainty", "profile", "bootstrap", "bands")
        given = [name for name in (*others, "pressure_maximum", "ucep_below_K") if getattr(self, name)]
        given += ["loss"] if self.loss != "linear" else []
        if self.objective == "graded" and given:
            raise ValueError(f"the objective graded does not go with {', '.join(given)}.")
        return self
