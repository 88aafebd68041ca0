"""Which canonical column each heading gives, and in what unit, once the user's options are heard."""

import re
from contextlib import suppress
from dataclasses import dataclass, replace

from tieline import quantities
from tieline.errors import InputError, suggest
from tieline.reading import units
from tieline.reading.options import ReadOptions
from tieline.reading.table import POINT, SOURCE
from tieline.reading.tables import headings
from tieline.reading.tables.headings import Heading
from tieline.reading.tables.layout import Column
from tieline.substances import names
from tieline.substances.components import same_compound

IGNORE = "ignore"

_SOURCES = (SOURCE, "doi", "reference", "ref", "ref.")
_EXAMPLE_UNITS = {
    "pressure": "bar",
    "density": "kg/m3",
    "energy": "kJ/mol",
    "cooling": "K/bar",
    "fraction": "%",
}


def key(heading: str) -> str:
    """A heading as it is compared with one that an option names."""
    return units.plain(heading).lower().replace(" ", "")


@dataclass
class Measured:
    """A column of measurements or of their uncertainties."""

    column: Column
    heading: Heading
    name: str
    """The canonical column, without "u_"."""
    unit: units.Unit
    unit_text: str

    @property
    def canonical(self) -> str:
        return f"u_{self.name}" if self.heading.uncertainty else self.name

    def uncertainty_from(self, cells: list[str]) -> "Measured":
        column = Column(self.column.heading, cells)
        return replace(self, column=column, heading=replace(self.heading, uncertainty=True))


class Interpreter:
    """The meaning of headings under a set of options."""

    def __init__(self, options: ReadOptions) -> None:
        self.options = options
        self.assigned = {key(heading): quantity.strip() for heading, quantity in options.columns.items()}
        self.notes: list[str] = []
        for quantity in self.assigned.values():
            if quantity.lower() not in (IGNORE, SOURCE, POINT) and not headings.parse(quantity):
                valid = [*quantities.BY_NAME, "x1", "x2", "y1", "y2", "w1", "u(P)", SOURCE, POINT, IGNORE]
                raise InputError(
                    f'--column names "{quantity}", which is no quantity.', hint=suggest(quantity, valid)
                )

    def assignment(self, text: str) -> str | None:
        if not self.assigned or len(text) > 200:
            return None
        # A row of units has been joined to the heading that the user saw.
        return self.assigned.get(key(text)) or self.assigned.get(key(text.partition(" / ")[0]))

    def meaning(self, text: str) -> Heading | None:
        quantity = self.assignment(text)
        if quantity is None:
            return headings.parse(text)
        heading = None if "_calc" in text else headings.parse(quantity)
        if heading:
            text = units.plain(text)
            tails = (text[mark.end() :].strip("[] ") for mark in re.finditer(r"[/(\[_, ]", text))
            unit = next(
                (tail for tail in tails if units.usual(heading.dimension, tail) or units.is_gauge(tail)), ""
            )
            unit = unit.strip("()") if unit.count("(") < unit.count(")") else unit
            if not heading.unit:
                return replace(heading, unit=unit)
            if unit and units.usual(heading.dimension, unit) != units.usual(heading.dimension, heading.unit):
                cause = f'"{text}" is in {unit}, but --column says {heading.unit}.'
                raise InputError(cause, hint="Name the quantity alone; --unit overrules a heading's unit.")
        return heading

    def text_columns(self, columns: list[Column]) -> dict[str, Column]:
        """The columns that give `point` and `source`."""
        found = {}
        for name, spellings in ((POINT, (POINT,)), (SOURCE, _SOURCES)):
            matches = [
                column for column in columns if (self.assignment(column.heading) or "").lower() == name
            ]
            free = [column for column in columns if not self.assignment(column.heading)]
            matches += [column for each in spellings for column in free if key(column.heading) == each]
            if matches:
                found[name] = matches[0]
        return found

    def component(self, text: str, heading: Heading) -> int | None:
        """The number of a fraction's component; None if the heading names something else, as x_error does."""
        name, listed = heading.component, self.options.components
        if not name:
            if not heading.uncertainty:
                phase = "vapour" if heading.quantity == "y" else "liquid"
                self.notes.append(f'"{text}" names no component: it is taken as component 1 in the {phase}.')
            return 1
        if name.isdecimal():
            if listed and int(name) > max(len(listed), 2):
                raise InputError(
                    f'"{text}" is of component {name}, but --components names only {len(listed)}.'
                )
            if heading.label and not self.label_agrees(text, heading):
                return None
            return int(name) or None
        for number, component in enumerate(listed, 1):
            if same_compound(name, component):
                return number
        try:
            if len(name) < 2 or names.find(name) is None:
                return None
        except names.UnknownCompound:
            return None
        except InputError as error:
            raise InputError(error.cause, hint=f'Say which component it is: --column "{text}=x1".') from None
        if listed:
            cause = f'"{text}" is of {name}, which is not among the components ({", ".join(listed)}).'
            raise InputError(cause, hint=f'Correct --components, or leave it out: --column "{text}=ignore".')
        cause = f'"{text}" names its component, but the order of the components is not known.'
        raise InputError(cause, hint=f'Give both in order: --components "{name}" OTHER.')

    def label_agrees(self, text: str, heading: Heading) -> bool:
        """Whether the label of "x1 (CO2)" names a compound. That of another component is refused."""
        listed = self.options.components
        if not listed:
            with suppress(InputError):
                return names.find(heading.label) is not None
            return False
        number = self.component(text, replace(heading, component=heading.label, label=""))
        if number not in (None, int(heading.component)):
            cause = f'"{text}" disagrees with --components, where {heading.label} is component {number}.'
            raise InputError(cause, hint="Give the components in the order of the file.")
        return number is not None

    def given_unit(self, text: str, heading: Heading, name: str) -> tuple[str, str] | None:
        """The option's key and unit for this column: by its heading, or else by its quantity."""
        wanted = [
            text,
            text.partition(" / ")[0],
            name,
            heading.quantity,
            "rho" if heading.dimension == "density" else heading.dimension,
        ]
        if heading.uncertainty:
            wanted = [
                *wanted[:2],
                f"u_{name}",
                f"u({name})",
                f"u_{heading.quantity}",
                f"u({heading.quantity})",
            ]
        given = {key(which): (which, units.plain(unit)) for which, unit in self.options.units.items()}
        return next((given[key(which)] for which in wanted if key(which) in given), None)

    def unit(self, text: str, heading: Heading, name: str, own: Measured | None) -> tuple[units.Unit, str]:
        written, dimension = heading.unit, heading.dimension
        if heading.relative:
            return units.Unit(0.01 if "%" in written else 1.0), written or "fractions of the value"
        option = f'--unit "{text}={_EXAMPLE_UNITS.get(dimension, quantities.of(name).unit)}"'
        if given := self.given_unit(text, heading, name):
            stated = units.usual(dimension, written)
            if stated and key(given[0]) != key(text) and stated != units.usual(dimension, given[1]):
                cause = f'"{text}" is in {written}, but --unit says {given[1]}.'
                raise InputError(
                    cause, hint=f'To overrule the heading, name it in full: --unit "{text}={given[1]}".'
                )
            written = given[1]
        elif written == "mPa":
            hint = f'Say which: --unit "{text}=MPa" or --unit "{text}=mPa".'
            raise InputError(f'"{text}" is in millipascals, unless it is a slip for MPa.', hint=hint)
        if not written:
            if own:
                return own.unit, own.unit_text
            if heading.dimension in ("fraction", "number"):
                return units.Unit(1.0, by_mass=heading.by_mass), ""
            raise InputError(
                f'the column "{text}" has no unit.',
                hint=f"Put it in the heading, or give it, as in {option}.",
            )
        if units.is_gauge(written):
            cause = f'"{text}" is a gauge pressure, and the atmospheric pressure is not known.'
            raise InputError(cause, hint="Give absolute pressures.")
        try:
            unit = units.parse(dimension, written)
        except units.OtherDimension:
            if not given and not self.assignment(text) and heading.quantity == "T":
                raise
            unit = None
        if unit is None:
            hint = f'Give it, as in {option}, or leave the column out: --column "{text}=ignore".'
            raise InputError(
                f'"{written}" in the column "{text}" is not a known unit of {heading.quantity}.', hint=hint
            )
        return replace(
            unit,
            by_mass=unit.by_mass or heading.by_mass or bool(own and own.unit.by_mass and heading.is_fraction),
        ), written

    def measured(self, columns: list[Column]) -> list[Measured]:
        """The columns of measurements, then those of uncertainties."""
        self.check_options(columns)
        known = [(column, heading) for column in columns if (heading := self.meaning(column.heading))]
        found: dict[str, Measured] = {}
        for column, heading in sorted(known, key=lambda pair: (pair[1].uncertainty, pair[1].by_mass)):
            text = column.heading
            if headings.is_expanded(text) and not self.assignment(text):
                self.notes.append(
                    f'"{text}" is an expanded uncertainty of unknown coverage, and is not used. '
                    f'If it is a standard one, give --column "{text}=u{text[1:]}".'
                )
                continue
            quantity = quantities.BY_NAME[heading.quantity]
            number = self.component(text, heading) if quantity.is_of_component else 0
            if number is None:
                continue
            name = quantity.for_component(number).column
            own = found.get(name) if heading.uncertainty else None
            if heading.relative and own is None:
                continue
            try:
                new = Measured(column, heading, name, *self.unit(text, heading, name, own))
            except units.OtherDimension:
                continue
            old = found.setdefault(new.canonical, new)
            if old is not new and old.unit.by_mass == new.unit.by_mass:
                raise self.duplicate(old.column.heading, text, new.canonical)
            if old.unit.by_mass and not new.unit.by_mass:
                found[new.canonical] = new
        return list(found.values())

    def duplicate(self, first: str, second: str, name: str) -> InputError:
        hint = f'Leave one out: --column "{second}=ignore".'
        if key(first) == key(second):
            hint = "Rename one. If blocks stand side by side, put them one below the other."
        return InputError(f'both "{first}" and "{second}" give {name}.', hint=hint)

    def check_options(self, columns: list[Column]) -> None:
        """An option that matches nothing is a slip, and ignoring it would misread the file."""
        texts = [column.heading for column in columns]
        present = {key(part) for text in texts for part in (text, text.partition(" / ")[0])}
        for option, given in (("--column", self.options.columns), ("--unit", self.options.units)):
            for which in given:
                if key(which) not in present and not (option == "--unit" and headings.parse(which)):
                    raise InputError(
                        f'{option} names "{which}", which is not a heading.', hint=suggest(which, texts)
                    )
