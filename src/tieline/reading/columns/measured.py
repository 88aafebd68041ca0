"""Which columns of a section are measurements: their canonical names and their units."""

import re
from dataclasses import dataclass, replace

from tieline import quantities
from tieline.errors import InputError
from tieline.quantities import CRITICAL, THREE_PHASE
from tieline.reading import units
from tieline.reading.advice import listed, option
from tieline.reading.columns.interpreter import IGNORE, Interpreter, key
from tieline.reading.composition import RATIOS, SUM_TOLERANCE, Basis
from tieline.reading.headings import grammar
from tieline.reading.headings.fractions import ALPHA, BETA
from tieline.reading.headings.meaning import BUBBLE, DEW, OVERALL, PRIME, TWO_PRIMES, Heading
from tieline.reading.tables import guesses
from tieline.reading.tables.context import TWO_LIQUIDS
from tieline.reading.tables.layout import Column, Layout

Known = dict[Column, Heading]
# Below this a column headed "K" holds K-values.
_LOWEST_BARE_KELVIN = 20


@dataclass(eq=False)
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

    @property
    def basis(self) -> Basis:
        return "mass" if self.unit.by_mass and self.heading.basis == "mole" else self.heading.basis

    def uncertainty_from(self, cells: list[str]) -> "Measured":
        column = Column(self.column.heading, cells)
        return replace(self, column=column, heading=replace(self.heading, uncertainty=True))

    def in_phase(self, phase: str) -> "Measured":
        name = quantities.BY_NAME[phase].for_component(quantities.of(self.name).component).column
        return replace(self, name=name, heading=replace(self.heading, quantity=phase))


def _numbered(known: Known, interpreter: Interpreter) -> Known:
    """Components counted from 1. x[0] is the first; x0 may be anything, such as a starting composition."""
    if any(heading.is_indexed and heading.component == "0" for heading in known.values()):
        interpreter.remarks.note("The components are counted from 0 in the file, and from 1 here.")
        known = {
            column: replace(h, component=str(int(h.component) + 1)) if h.component.isdecimal() else h
            for column, h in known.items()
        }
    if zeros := [column.heading for column, heading in known.items() if heading.component in ("0", "00")]:
        interpreter.remarks.warn(
            f"There is no component 0, so {listed(zeros)} cannot be used. "
            "If the file counts components from 0, say what each fraction is with --column."
        )
    most = max(len(interpreter.components), 2)
    return {
        column: heading
        for column, heading in known.items()
        if column.heading not in zeros
        and (any(column.cells) or not heading.component.isdecimal() or int(heading.component) <= most)
    }


def _with_liquids(known: Known, title_point: str) -> Known:
    """Two liquids that the headings name become alpha and beta, in the order of the columns."""
    fractions = {c: h for c, h in known.items() if h.is_fraction and h.phase not in ("", OVERALL)}
    phases = list(dict.fromkeys(heading.phase for heading in fractions.values()))
    if len(phases) > 2:
        hint = f"Leave one out, as in {option('column', list(fractions)[-1].heading, IGNORE)}."
        raise InputError(f"the headings name {len(phases)} liquids, but at most two can be read.", hint=hint)
    if len(phases) < 2:
        return known
    if set(phases) == {PRIME, TWO_PRIMES}:
        phases = [PRIME, TWO_PRIMES]
        if title_point not in (TWO_LIQUIDS, THREE_PHASE) and all(h.quantity != "y" for h in known.values()):

            def advice(first: str, second: str) -> str:
                return " ".join(
                    option("column", c.heading, _spelt(h, first if h.phase == PRIME else second))
                    for c, h in fractions.items()
                )

            hint = f"For two liquids, give {advice('{}_alpha', '{}_beta')}.\n"
            hint += f"For a liquid and its vapour, give {advice('{}', '{} vap')}."
            raise InputError("primes may mark two liquids, or a liquid and its vapour.", hint=hint)
    sides = dict(zip(phases, (ALPHA, BETA), strict=True))
    return known | {c: replace(h, quantity=sides[h.phase], is_loose=False) for c, h in fractions.items()}


def _spelt(heading: Heading, form: str) -> str:
    component = heading.component if heading.component.isdecimal() else f"_{heading.component}".rstrip("_")
    return form.format(("w" if heading.basis == "mass" else "x") + component)


def _without_constants(known: Known) -> Known:
    """Tc and Pc are points of a critical locus, unless they stand beside T and P or never change."""
    critical = [column for column, h in known.items() if h.point == CRITICAL and not h.uncertainty]
    plain = {h.quantity for h in known.values() if h.point != CRITICAL and not h.uncertainty}
    varies = any(len(set(column.cells)) > 1 and known[column].quantity != "rho" for column in critical)
    if any(known[column].quantity in plain for column in critical) or (plain & {"T", "P"} and not varies):
        return {column: heading for column, heading in known.items() if heading.point != CRITICAL}
    return known


def _without_calculated(known: Known, interpreter: Interpreter) -> Known:
    """Beside "P_exp", a plain "P" is a model's."""

    def what(heading: Heading) -> tuple[str, str, str, bool]:
        return heading.quantity, heading.component, heading.point, heading.uncertainty

    marked = {what(heading) for heading in known.values() if heading.is_marked_measured}
    return {
        column: h
        for column, h in known.items()
        if h.is_marked_measured or what(h) not in marked or interpreter.assignment(column.heading)
    }


def _gives_way(column: Column, heading: Heading, others: list[Heading], count: int) -> bool:
    """Whether a loose heading is of something else than its quantity, given the table's other headings."""
    plain = [other for other in others if not other.is_loose]
    sample = guesses.values(column.cells[:1000])
    is_beyond_one = not all(0 <= value <= 1 for value in sample)
    if not sample:
        return True
    if heading.dimension == "fraction" and not heading.unit and heading.factor == 1 and is_beyond_one:
        return True
    if heading.phase == OVERALL:
        # A bare z is as often the compressibility factor.
        is_plain = heading.component or any(other.point for other in others)
        return not is_plain or any(other.is_fraction and other.phase != OVERALL for other in others)
    if heading.is_fraction:
        return len({other.component for other in plain if other.quantity == heading.quantity}) >= count - 1
    if column.heading == "K" and min(sample) < _LOWEST_BARE_KELVIN:
        return True
    if heading.phase and heading.quantity not in ("T", "P"):
        # The heat capacity of a saturated phase is not that at the row's T and P, where it might boil.
        return any(
            other.quantity in ("rho_liq", "rho_vap") or other.quantity == heading.quantity for other in others
        )
    return any(
        other.quantity == heading.quantity and {other.point, heading.point} != {BUBBLE, DEW}
        for other in plain
    )


def _recognised(layout: Layout, interpreter: Interpreter) -> Known:
    known = {}
    for column in layout.columns:
        text, heading = column.heading, interpreter.meaning(column.heading)
        if heading and heading.uncertainty and grammar.is_expanded(text) and not interpreter.assignment(text):
            interpreter.remarks.note(
                f'"{text}" is an expanded uncertainty of unknown coverage, and is not used. '
                f"If it is a standard one, give {option('column', text, 'u' + text[1:])}."
            )
        elif heading and not (heading.uncertainty and heading.basis in RATIOS):
            known[column] = heading
    known = _without_calculated(_with_basis(known, layout), interpreter)
    known = _without_constants(_with_liquids(_numbered(known, interpreter), layout.above[0].point))
    count = max(len(interpreter.components), 2)

    def others(own: Column) -> list[Heading]:
        return [h for column, h in known.items() if column is not own and not h.uncertainty]

    return {c: h for c, h in known.items() if not (h.is_loose and _gives_way(c, h, others(c), count))}


def _compounds(layout: Layout, known: Known) -> list[str]:
    """The compounds that the headings name. An unknown one counts if its fraction completes the others."""
    named = {c: h for c, h in known.items() if h.component and not h.component.isdecimal()}
    names = [heading.component for heading in named.values()]
    for column in layout.columns if named else ():
        other = grammar.parse(column.heading)
        if other and other.is_fraction and column not in known and not other.component.isdecimal():
            alike = [column, *(c for c, h in named.items() if h.quantity == other.quantity)]
            if abs(sum(guesses.values(each.cells[0] for each in alike)) - 1) < SUM_TOLERANCE:
                names.append(other.component)
    return list(dict.fromkeys(name.replace("_", " ") for name in names))


def _with_basis(known: Known, layout: Layout) -> Known:
    """A column "basis" may say that the fractions are by mass."""
    for column in (each for each in layout.columns if key(each.heading).endswith("basis")):
        by_mass = {bool(re.match(r"(?i)mass|weight|wt", cell)) for cell in set(column.cells) if cell}
        if len(by_mass) > 1:
            choice = option("where", column.heading, next(filter(None, column.cells)))
            cause = f'"{column.heading}" has rows by mass and rows by moles.'
            raise InputError(cause, hint=f"Read the rows of one, as with {choice}.")
        if by_mass == {True}:
            return {c: replace(h, basis="mass") if h.dimension == "fraction" else h for c, h in known.items()}
    return known


def _unit_column(text: str, layout: Layout) -> str:
    """The unit that a column such as "P_unit" gives."""
    for column in layout.columns:
        if re.fullmatch(rf"{re.escape(key(text))}[_.-]?units?", key(column.heading)):
            written = list(dict.fromkeys(filter(None, column.cells)))
            if len(written) > 1:
                hint = f"Read the rows of one, as with {option('where', column.heading, written[0])}."
                raise InputError(f'"{column.heading}" has more than one unit.', hint=hint)
            return "".join(written)
    return ""


def _no_units(lacking: Known) -> InputError:
    advice = []
    for column, heading in lacking.items():
        alike = [
            c
            for c, h in lacking.items()
            if (h.dimension, h.is_volume) == (heading.dimension, heading.is_volume)
        ]
        cells = (cell for each in alike for cell in each.cells[:1000])
        dimension = "volume" if heading.is_volume else heading.dimension
        guess = guesses.unit(dimension, cells, quantities.BY_NAME[heading.quantity].unit)
        advice.append(option("unit", column.heading, guess))
    hint = f"Put units in the headings, or give them, as in {' '.join(advice)}. {guesses.CAUTION}"
    which = listed(column.heading for column in lacking)
    subject = f"the columns {which} have" if len(lacking) > 1 else f"the column {which} has"
    return InputError(f"{subject} no unit.", hint=hint)


def _measured(
    column: Column, heading: Heading, name: str, written: str, own: Measured | None, interpreter: Interpreter
) -> Measured | None:
    if heading.uncertainty and own and own.basis != "mole" and heading.is_fraction:
        heading = replace(heading, basis=own.basis)
    if heading.relative:
        unit = units.Unit(0.01 if "%" in heading.unit else 1.0)
        return own and Measured(column, heading, name, unit, heading.unit or "fractions of the value")
    if not written:
        return Measured(column, heading, name, *((own.unit, own.unit_text) if own else (units.Unit(1.0), "")))
    found = interpreter.unit(column.heading, heading, written)
    if found and heading.is_volume and not found.reciprocal:
        hint = f"Give a unit of volume, as in {option('unit', column.heading, 'cm3/mol')}."
        raise InputError(f'"{column.heading}" is a volume, but {written} is a unit of density.', hint=hint)
    return Measured(column, heading, name, found, written) if found else None


def find_measured(layout: Layout, interpreter: Interpreter) -> list[Measured]:
    """The columns of measurements, then those of uncertainties. Faults go to the interpreter's remarks."""
    remarks, found = interpreter.remarks, list[Measured]()
    known = _recognised(layout, interpreter)
    compounds = _compounds(layout, known)
    lacking: Known = {}
    for column, heading in sorted(known.items(), key=lambda pair: pair[1].uncertainty):
        with remarks.collecting(layout.heading_line):
            text, quantity = column.heading, quantities.BY_NAME[heading.quantity]
            if quantity.is_of_component:
                number = interpreter.component(text, heading, compounds)
                quantity = quantity.for_component(number)
            name = quantity.column
            owners = [each for each in found if each.canonical == name] if heading.uncertainty else []
            own = min(owners, key=lambda each: each.basis != "mole", default=None)
            written = (
                "" if heading.relative else interpreter.written_unit(text, heading, name, layout.heading_line)
            )
            written = written or _unit_column(text, layout)
            if not (written or own or heading.relative or heading.is_fraction or not quantity.unit):
                lacking[column] = heading
            elif new := _measured(column, heading, name, written, own, interpreter):
                found.append(new)
    # "T" beside "T/K" needs no unit, nor does the uncertainty of a column that is about to get one.
    stated = {(each.heading.quantity, each.heading.point) for each in found if not each.heading.uncertainty}
    needy = {heading.quantity for heading in lacking.values() if not heading.uncertainty}
    lacking = {
        column: h
        for column, h in lacking.items()
        if (h.quantity not in needy if h.uncertainty else (h.quantity, h.point) not in stated)
    }
    if lacking:
        with remarks.collecting(layout.heading_line):
            raise _no_units(lacking)
    molar = {each.canonical for each in found if each.basis == "mole"}
    return [each for each in found if each.basis == "mole" or each.canonical not in molar]
