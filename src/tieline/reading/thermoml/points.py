"""The rows of ThermoML data sets, joined into points. P and y are stored apart, each with its state."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import permutations

from tieline import quantities
from tieline.quantities import ATMOSPHERE
from tieline.reading.composition import Name
from tieline.reading.thermoml import data_sets
from tieline.reading.thermoml.data_sets import Series
from tieline.reading.thermoml.document import Row

State = frozenset[Name]


@dataclass(eq=False)
class Point:
    line: int
    phase: str
    """Of a density."""
    values: dict[Name, float]
    errors: dict[Name, float]
    states: set[State]
    """The sets of columns that fix it: one from each data set that it comes from."""

    def absorb(self, other: "Point") -> None:
        self.values = other.values | self.values
        self.errors = other.errors | self.errors
        self.states |= other.states


def _point(series: Series, row: Row, order: list[int]) -> Point | None:
    data, kind = series.data, series.kind
    measured = [
        term
        for term in series.properties
        if term in row.values
        and (term.name != "Activity coefficient" or data_sets.is_dilute(data, term, row.values))
    ]
    if not measured:
        return None
    phase = (measured[0].phase or data_sets.FLUID).split()[0].lower() if kind == "density" else ""
    point, state = Point(row.line, phase, {}, {}, set()), set()
    if data_sets.AIR in data.phases or any(term.name == data_sets.NORMAL_BOILING for term in measured):
        point.values[Name("P_MPa")] = ATMOSPHERE / 1e6
        state.add(Name("P_MPa"))
    for term in (*(each for each in data.state if each in row.values), *measured):
        if kind == "dilution" and len(order) == 2 and data_sets.is_composition(term):
            continue
        (name, unit), written = data_sets.column(term, kind, order), row.values[term]
        value, quantity = unit.convert(written.number), quantities.of(name.column)
        if len(order) == 2 and quantity.component == 2 and term.name.endswith("fraction"):
            first = quantities.BY_NAME[quantity.name].for_component(1)
            name, value = Name(first.column, name.basis), 1 - value
        # Rounded, so that 1 - 0.7 meets 0.3 when sets are joined.
        point.values[name] = float(f"{value:.13g}")
        if written.uncertainty is not None:
            # The archive gives a negative value a negative uncertainty, if it was stated in percent.
            point.errors[name] = unit.convert_uncertainty(abs(written.uncertainty), value)
        if term not in measured:
            state.add(name)
    point.states.add(frozenset(state))
    return point


def _pair_off(points: list[Point], state: State) -> list[tuple[Point, Point]]:
    """Among points that agree in `state`, those that complete each other."""
    by_columns: dict[State, list[Point]] = defaultdict(list)
    for point in points:
        by_columns[frozenset(point.values)].append(point)
    for (columns, firsts), (other_columns, seconds) in permutations(by_columns.items(), 2):
        added = {name.column for name in other_columns - state}
        if added & {name.column for name in columns} or not any(state in each.states for each in seconds):
            continue
        # Replicates pair off in order; if their numbers differ, nothing says which belong together.
        if len(firsts) == len(seconds):
            return list(zip(firsts, seconds, strict=True))
    return []


def _join_on(state: State, points: list[Point]) -> list[Point]:
    places = {point: place for place, point in enumerate(points)}
    agreeing: dict[tuple, list[Point]] = defaultdict(list)
    for point in points:
        if state <= point.values.keys():
            agreeing[point.phase, *(point.values[name] for name in state)].append(point)
    for group in agreeing.values():
        for pair in _pair_off(group, state):
            kept, absorbed = sorted(pair, key=places.__getitem__)
            kept.absorb(absorbed)
            del places[absorbed]
    return list(places)


def join(group: list[Series], order: list[int]) -> list[Point]:
    """The points of one system and kind, whatever the order of the data sets."""
    # A point takes the line of its pressure or temperature, rather than that of its composition.
    ordered = sorted(group, key=lambda series: all(map(data_sets.is_composition, series.properties)))
    points = [
        point for series in ordered for row in series.data.rows if (point := _point(series, row, order))
    ]
    states = sorted({state for point in points for state in point.states}, key=sorted)
    before = None
    while len(points) != before:
        before = len(points)
        for state in states:
            points = _join_on(state, points)
    return sorted(points, key=lambda point: point.line)
