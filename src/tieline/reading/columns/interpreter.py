"""The meaning of headings, once the user's options are heard."""

import re
from dataclasses import replace
from functools import cache

from tieline import quantities
from tieline.errors import InputError, suggest
from tieline.quantities import POINT, SOURCE
from tieline.reading import units
from tieline.reading.advice import NotForThisFile, Remarks, list_option, option
from tieline.reading.composition import RATIOS
from tieline.reading.headings import grammar
from tieline.reading.headings.meaning import Heading
from tieline.reading.options import ReadOptions
from tieline.reading.tables.layout import Column
from tieline.substances import names
from tieline.substances.components import same_compound

IGNORE = "ignore"
BLOCK = "block"

_SOURCES = (SOURCE, "doi", "reference", "ref", "ref.")


def key(heading: str) -> str:
    """A heading as it is compared with one that an option names."""
    return units.plain(heading).lower().replace(" ", "")


def _may_be_compound(name: str) -> bool:
    return len(name) > 1 and names.may_be_compound(name)


class Interpreter:
    def __init__(self, options: ReadOptions, remarks: Remarks) -> None:
        self.options, self.remarks = options, remarks
        self.components = list(options.components or options.molar_masses)
        self.molar_masses = dict(options.molar_masses)
        self.usual_units: dict[str, str] = {}
        """For each dimension, the unit that the file's format implies."""
        self.renumbered: dict[int, int] = {}
        """The file's number of a component -> ours."""
        self.assigned = {key(heading): quantity.strip() for heading, quantity in options.columns.items()}
        self.meaning = cache(self._meaning)
        for quantity in self.assigned.values():
            if quantity.lower() not in (IGNORE, SOURCE, POINT) and not grammar.parse(quantity):
                valid = [*quantities.BY_NAME, "x1", "x2", "y1", "y2", "w1", "u(P)", SOURCE, POINT, IGNORE]
                raise InputError(
                    f'--column names "{quantity}", which is no quantity.', hint=suggest(quantity, valid)
                )

    def assignment(self, text: str) -> str | None:
        if not self.assigned or len(text) > 200:
            return None
        # A row of units has been joined to the heading that the user saw.
        return self.assigned.get(key(text)) or self.assigned.get(key(text.partition(" / ")[0]))

    def assign(self, text: str, quantity: str) -> None:
        self.assigned[key(text)] = quantity
        self.meaning.cache_clear()

    def is_ignored(self, text: str) -> bool:
        return (self.assignment(text) or text.partition(" (")[0]).lower() == IGNORE

    def _assigned(self, text: str, quantity: str) -> Heading | None:
        heading = None if "_calc" in text else grammar.parse(quantity)
        if heading is None:
            return None
        text = units.plain(text)
        tails = (text[mark.end() :].strip("[] ") for mark in re.finditer(r"^(?=..)|[/(\[_, ]", text))
        unit = next(
            (tail for tail in tails if units.usual(heading.dimension, tail) or units.is_gauge(tail)), ""
        )
        unit = unit.strip("()") if unit.count("(") < unit.count(")") else unit
        stated = {units.usual(heading.dimension, each) for each in (unit, heading.unit) if each}
        if len(stated) > 1:
            cause = f'"{text}" is in {unit}, but --column says {heading.unit}.'
            raise InputError(cause, hint="Name the quantity alone; --unit overrules a heading's unit.")
        return replace(heading, unit=heading.unit or unit, is_loose=False)

    def _meaning(self, text: str) -> Heading | None:
        if quantity := self.assignment(text):
            return self._assigned(text, quantity)
        heading = grammar.parse(text)
        if heading is None or (heading.is_named and not self.components):
            return heading
        # x_error and WATER only look like the fractions of "error" and "ATER".
        for name in (heading.component, heading.label):
            if name and not name.isdecimal() and not self.number_of(name) and not _may_be_compound(name):
                return None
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

    def number_of(self, name: str) -> int | None:
        # Programs write carbon_dioxide.
        for spelling in dict.fromkeys([name, name.replace("_", " ")]):
            for number, component in enumerate(self.components, 1):
                if same_compound(spelling, component):
                    return number
        return None

    def _named_component(self, text: str, name: str, all_names: list[str], is_ratio: bool = False) -> int:
        if number := self.number_of(name):
            return number
        try:
            names.find(name)
        except InputError as error:
            if not isinstance(error, names.UnknownCompound):
                hint = f"Say which component it is: {option('column', text, 'x1')}."
                raise InputError(error.cause, hint=hint) from None
        if self.components:
            cause = (
                f'"{text}" is of {name}, which is not among the components ({", ".join(self.components)}).'
            )
            hint = f"Correct --components, or leave it out: {option('column', text, IGNORE)}."
            raise InputError(cause, hint=hint)
        cause = f'"{text}" names its component, but the order of the components is not known.'
        # Molalities leave out the solvent.
        is_whole = len(all_names) > 1 and not is_ratio
        advice = list_option("components", all_names) + ("" if is_whole else " OTHER")
        raise InputError(cause, hint=f"Give them all, in the order that you want: {advice}.")

    def component(self, text: str, heading: Heading, all_names: list[str]) -> int:
        """The number of a column's component. `all_names` are those that the table's headings name."""
        name, listed = heading.component, self.components
        if name and not name.isdecimal():
            return self._named_component(text, name, all_names, heading.basis in RATIOS)
        if not name and not heading.uncertainty:
            phase = {"x": " in the liquid", "y": " in the vapour"}.get(heading.quantity, "")
            self.remarks.note(f'"{text}" names no component: it is taken as component 1{phase}.')
        number = int(name or 1)
        if listed and number > max(len(listed), 2):
            raise InputError(f'"{text}" is of component {number}, but --components names only {len(listed)}.')
        number = self.renumbered.get(number, number)
        if (
            heading.label
            and listed
            and (labelled := self._named_component(text, heading.label, [])) != number
        ):
            cause = f'"{text}" disagrees with --components, where {heading.label} is component {labelled}.'
            raise InputError(cause, hint="Give the components in the order of the file.")
        return number

    def _given_unit(self, text: str, heading: Heading, name: str) -> tuple[str, str] | None:
        """The option's key and unit for this column: by its heading, or else by its quantity."""
        family = "rho" if heading.dimension == "density" else heading.dimension
        wanted = [name, heading.quantity, family]
        if heading.uncertainty:
            wanted = [form.format(each) for each in wanted[:2] for form in ("u_{}", "u({})")]
        given = {key(which): (which, units.plain(unit)) for which, unit in self.options.units.items()}
        return next(
            (given[key(w)] for w in (text, text.partition(" / ")[0], *wanted) if key(w) in given), None
        )

    def written_unit(self, text: str, heading: Heading, name: str, line: int | None) -> str:
        """The unit of a column, from the options, its heading or the file's format. "" if none says."""
        written, dimension = heading.unit, heading.dimension
        if given := self._given_unit(text, heading, name):
            stated = units.usual(dimension, written)
            if stated and key(given[0]) != key(text) and stated != units.usual(dimension, given[1]):
                cause = f'"{text}" is in {written}, but --unit says {given[1]}.'
                hint = f"To overrule the heading, give instead {option('unit', text, given[1])}."
                raise NotForThisFile(cause, line=line, hint=hint).of("units", given[0])
            return given[1]
        if written == "mPa":
            hint = f"Say which: {option('unit', text, 'MPa')} or {option('unit', text, 'mPa')}."
            raise InputError(f'"{text}" is in millipascals, unless it is a slip for MPa.', hint=hint)
        return written or self.usual_units.get(dimension, "")

    def unit(self, text: str, heading: Heading, written: str) -> units.Unit | None:
        """None if the unit shows that the column is of something else, as in t/min."""
        if units.is_gauge(written):
            cause = f'"{text}" is a gauge pressure, and the atmospheric pressure is not known.'
            raise InputError(cause, hint="Give absolute pressures.")
        may_be_other = written == heading.unit and not self.assignment(text)
        try:
            unit = units.parse(heading.dimension, written)
        except units.OtherDimension:
            if may_be_other and heading.quantity == "T":
                return None
            unit = None
        if unit is None and not (may_be_other and heading.is_loose):
            example = "1" if heading.is_fraction else quantities.BY_NAME[heading.quantity].unit or "1"
            cause = f'"{written}" in the column "{text}" is not a known unit of {heading.quantity}.'
            hint = f"Give the right one, as in {option('unit', text, example)}, "
            raise InputError(cause, hint=f"{hint}or leave the column out: {option('column', text, IGNORE)}.")
        return unit

    def check_options(self, texts: list[str], line: int | None) -> None:
        """An option that matches no heading is a slip, and ignoring it would misread the file."""
        present = {BLOCK, *(key(part) for text in texts for part in (text, text.partition(" / ")[0]))}
        for field, given in (("columns", self.options.columns), ("units", self.options.units)):
            for which in given:
                if key(which) not in present and not (field == "units" and grammar.parse(which)):
                    cause = f'--{field[:-1]} names "{which}", which is not a heading.'
                    raise NotForThisFile(cause, line=line, hint=suggest(which, texts)).of(field, which)
