"""What a user may say about a file that the file does not."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Field, PositiveFloat

from tieline.errors import InputError, suggest
from tieline.reading.documents import Strict
from tieline.reading.thermoml.kinds import ALL, KINDS


def _kind(name: str) -> str:
    if name not in (*KINDS, ALL):
        raise InputError(f'"{name}" is not a kind of data.', hint=suggest(name, (*KINDS, ALL)))
    return name


def _headings(given: list[str]) -> list[str]:
    """They may come as one text, with commas between them."""
    return [each.strip() for each in given[0].split(",")] if len(given) == 1 else given


class ReadOptions(Strict):
    components: list[str] = Field(default_factory=list)
    """In order: for headings such as x_CO2, for data by mass, and to choose a ThermoML file's system."""
    molar_masses: dict[str, PositiveFloat] = Field(default_factory=dict)
    """Component -> g/mol, in place of the looked-up one."""
    sheet: str | int | None = None
    """A sheet's name, or its number from 1."""
    hidden: Literal["read", "skip"] | None = None
    """What to do with a sheet's hidden rows and columns. By default they are read, with a warning."""
    encoding: str | None = None
    decimal: Literal[".", ",", "point", "comma"] | None = None
    missing: list[str | float] = Field(default_factory=list)
    """What the file writes for no value, such as NaN or -999."""
    headings: Annotated[list[str], AfterValidator(_headings)] = Field(default_factory=list)
    """One for each column, in order."""
    units: dict[str, str] = Field(default_factory=dict)
    """Heading or quantity -> unit."""
    columns: dict[str, str] = Field(default_factory=dict)
    """Heading -> quantity, or "ignore"."""
    given: dict[str, str | float] = Field(default_factory=dict)
    """Quantity -> its value in all the rows that have none, with the unit on either side."""
    where: dict[str, str | float] = Field(default_factory=dict)
    """Heading -> the value, as the file writes it, of the rows to keep."""
    property: Annotated[str, AfterValidator(_kind)] | None = None
    """Which data of a ThermoML file."""
