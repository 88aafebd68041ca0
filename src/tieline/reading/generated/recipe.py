"""The recipe for a generated table: a property, a source, and a grid of states for each fluid."""

import math
from typing import Annotated, Any, Literal, Self, TypeAlias

from pydantic import Field, PositiveFloat, field_validator, model_validator

from tieline.reading.documents import Strict

MAX_COUNT = 1000  # along one axis

TEMPERATURES = ("T_K", "Tr")
PRESSURES = ("P_MPa", "Pr")
DENSITIES = ("rho_mol_m3", "rho_r", "rho_over_boyle")
FLOORS = ("min_rho_mol_m3", "min_rho_r", "min_rho_over_boyle")


class Span(Strict):
    """Evenly spaced values, with both ends. A temperature's missing end is that of the source's range."""

    first: PositiveFloat | None = Field(None, alias="from")
    last: PositiveFloat | None = Field(None, alias="to")
    count: int | None = Field(None, ge=2, le=MAX_COUNT)

    @model_validator(mode="after")
    def _rises(self) -> Self:
        if self.first and self.last and self.first >= self.last:
            raise ValueError('"from" should be below "to".')
        return self


Axis: TypeAlias = PositiveFloat | Annotated[list[PositiveFloat], Field(min_length=1)] | Span | None


class Grid(Strict):
    """Every temperature at every pressure, or at every density."""

    T_K: Axis = None
    Tr: Axis = None
    P_MPa: Axis = None
    Pr: Axis = None
    rho_mol_m3: Axis = None
    rho_r: Axis = None
    rho_over_boyle: Axis = None
    points: int | None = Field(None, ge=6, le=100 * MAX_COUNT)  # about so many in all, in place of counts
    min_rho_mol_m3: PositiveFloat | None = None
    min_rho_r: PositiveFloat | None = None
    min_rho_over_boyle: PositiveFloat | None = None

    def given(self, *keys: str) -> list[str]:
        return [key for key in keys if getattr(self, key) is not None]

    def counts(self) -> tuple[int, int]:
        """The numbers of temperatures and of pressures that `points` stands for: about one to three."""
        temperatures = max(3, round(math.sqrt((self.points or 0) / 3)))
        return temperatures, round((self.points or 0) / temperatures)

    @model_validator(mode="after")
    def _one_of_each(self) -> Self:
        for group in (TEMPERATURES, PRESSURES + DENSITIES, FLOORS):
            if len(keys := self.given(*group)) > 1:
                raise ValueError(f"give only one of {' and '.join(keys)}.")
        return self


class Fluid(Grid):
    name: str


class Recipe(Grid):
    """Its own grid is the default for each fluid."""

    property: Literal["saturation", "density", "joule-thomson", "second-virial", "critical"]
    source: Literal["coolprop", "perry", "vdi", "landolt", "crc", "tabulated"] = "coolprop"
    fluids: list[Fluid] = Field(min_length=1)

    @field_validator("fluids", mode="before")
    @classmethod
    def _bare_names(cls, fluids: Any) -> Any:
        if not isinstance(fluids, list):
            return fluids
        return [{"name": fluid} if isinstance(fluid, str) else fluid for fluid in fluids]

    def grids(self) -> list[Fluid]:
        """The fluids, with the defaults filled in. A fluid's `Tr` replaces a default `T_K`, and so on."""
        groups = (TEMPERATURES, PRESSURES + DENSITIES, FLOORS, ("points",))
        return [
            fluid.model_copy(
                update={key: getattr(self, key) for keys in groups if not fluid.given(*keys) for key in keys}
            )
            for fluid in self.fluids
        ]

    def _fault(self, fluid: Fluid) -> str | None:
        temperature, second = fluid.given(*TEMPERATURES), fluid.given(*PRESSURES, *DENSITIES)
        if self.source == "crc" or self.property == "critical":
            single = (
                "crc has one density, at 293.15 K" if self.source == "crc" else "there is one critical point"
            )
            return f"{single}: give no grid" if fluid.given(*Grid.model_fields) else None
        if not temperature:
            return "give T_K or Tr"
        of_temperature = self.property in ("saturation", "second-virial")
        if of_temperature and (extra := second + fluid.given("points", *FLOORS)):
            return f"{extra[0]} has no meaning for {self.property}"
        if not of_temperature and not second:
            return f"give one of {', '.join(PRESSURES + DENSITIES)}"
        for key in temperature + second:
            axis = getattr(fluid, key)
            if fluid.points and (not isinstance(axis, Span) or axis.count):
                return f'with "points", {key} should be a range {{from, to}} with no count'
            if isinstance(axis, Span) and not (axis.count or fluid.points):
                return f'{key} needs a "count"'
            if isinstance(axis, Span) and key in second and not (axis.first and axis.last):
                return f'{key} needs "from" and "to"'
        return None

    @model_validator(mode="after")
    def _complete(self) -> Self:
        only = "critical" if self.source == "tabulated" else "saturation"
        if self.source != "coolprop" and self.property != only:
            raise ValueError(f"{self.source} gives only {only}; {self.property} needs source: coolprop.")
        for fluid in self.grids():
            if fault := self._fault(fluid):
                raise ValueError(f"for {fluid.name}, {fault}.")
        return self
