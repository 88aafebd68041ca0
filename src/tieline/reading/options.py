"""What a user may say about a file that the file does not."""

from typing import Literal

from pydantic import Field

from tieline.reading.documents import Strict


class ReadOptions(Strict):
    components: list[str] = Field(default_factory=list)
    """In order: for headings such as x_CO2, for data by mass, and to choose a ThermoML file's system."""
    sheet: str | int | None = None
    """A sheet's name, or its number from 1."""
    encoding: str | None = None
    decimal: Literal[".", ",", "point", "comma"] | None = None
    units: dict[str, str] = Field(default_factory=dict)
    """Heading or quantity -> unit."""
    columns: dict[str, str] = Field(default_factory=dict)
    """Heading -> quantity, or "ignore"."""
    where: dict[str, str | float] = Field(default_factory=dict)
    """Heading -> the value, as the file writes it, of the rows to keep."""
    property: Literal["vle", "saturation", "density", "critical"] | None = None
    """Which data of a ThermoML file."""
