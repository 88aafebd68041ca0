"""ThermoML files: what they hold, and the table of one system."""

import re
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pandas as pd

from tieline import quantities
from tieline.errors import InputError, counted, suggest
from tieline.quantities import AZEOTROPE, CLOUD, CRITICAL, POINT, SOURCE, THREE_PHASE
from tieline.reading import composition, masses, ranges
from tieline.reading.advice import NotForThisFile, list_lines, list_option
from tieline.reading.columns import selection
from tieline.reading.composition import Name
from tieline.reading.files import AnyPath, read_bytes
from tieline.reading.options import ReadOptions
from tieline.reading.table import Table, stack
from tieline.reading.thermoml import data_sets
from tieline.reading.thermoml.data_sets import Series
from tieline.reading.thermoml.document import Citation, Compound, Document, is_xml, parse
from tieline.reading.thermoml.kinds import ALL, KINDS, USUAL
from tieline.reading.thermoml.points import Point, join
from tieline.substances import names
from tieline.substances.components import same_compound

__all__ = ["describe", "is_xml", "read"]

System = tuple[int, ...]
"""Compounds, in the order of the file's list."""
Group = tuple[System, str]
"""A system and a kind of data."""

_POINTS = {"critical": CRITICAL, "azeotrope": AZEOTROPE, "three-phase": THREE_PHASE}


@dataclass
class _Contents:
    document: Document
    groups: dict[Group, list[Series]] = field(default_factory=dict)
    passed_over: list[str] = field(default_factory=list)

    def names(self, system: System) -> list[str]:
        return [self.document.compounds[each].name for each in system]

    def summary(self, group: Group) -> str:
        count = len(join(self.groups[group], list(group[0])))
        return f"{' + '.join(self.names(group[0]))}: {group[1]}, {counted(count, 'point')}"


def _contents(content: bytes, path: AnyPath, encoding: str | None = None) -> _Contents:
    contents = _Contents(document := parse(content, path, encoding))
    for data in document.data_sets:
        system = tuple(data.compounds)
        by_kind: dict[str, Series] = {}
        for term in data.properties:
            try:
                kind = data_sets.classify(data, term, document.compounds)
            except data_sets.Unusable as reason:
                named = " + ".join(contents.names(system))
                contents.passed_over.append(f'Passed over: "{term.name}" of {named}, since {reason}.')
            else:
                by_kind.setdefault(kind, Series(data, [], kind)).properties.append(term)
        for kind, series in by_kind.items():
            contents.groups.setdefault((system, kind), []).append(series)
    if document.has_reactions:
        contents.passed_over.append("Passed over: data on reactions.")
    contents.passed_over = list(dict.fromkeys(contents.passed_over))
    return contents


def _source(cited: Citation, path: Path) -> str:
    if cited.doi:
        return cited.doi
    return f"{cited.authors[0].partition(',')[0]} {cited.year}".strip() if cited.authors else path.stem


def describe(path: AnyPath) -> list[str]:
    """A file's citation, what it holds, and what is passed over, a line each."""
    contents = _contents(read_bytes(path), path)
    held = [f"{contents.summary(group)}." for group in contents.groups]
    return list(filter(None, [str(contents.document.citation), *held, *contents.passed_over]))


def _known_as(compound: Compound) -> names.Identity | None:
    """The compound in the database. Its structure identifies it best, when the file gives that."""
    for name in filter(None, [compound.inchi_key, compound.cas, *compound.names[:6]]):
        with suppress(InputError):
            found = names.find(name)
            if found and compound.inchi_key[:14] in ("", found.inchi_key[:14]):
                return found
    return None


def _choices(contents: _Contents) -> str:
    """Each group, with the options that read it."""
    return "Choose from:" + "".join(
        f"\n  {contents.summary(group)}, with "
        f"{list_option('components', contents.names(group[0]))} --property {group[1]}"
        for group in contents.groups
    )


def _find_compound(name: str, contents: _Contents) -> int:
    compounds = list(enumerate(contents.document.compounds))
    written = names.fold(name)
    matches = [i for i, each in compounds if written in map(names.fold, [*each.names, each.cas])]
    matches = matches or [i for i, each in compounds if (k := _known_as(each)) and same_compound(name, k.cas)]
    matches = matches or [i for i, each in compounds if same_compound(name, each.name)]
    if len(matches) != 1:
        cause = f'the file has {"more than one" if matches else "no"} compound "{name}".'
        raise InputError(cause, hint=_choices(contents))
    return matches[0]


def _likeliest(groups: list[Group]) -> set[System]:
    """The system that a paper is about, or else all. Pure-fluid values beside a mixture check the samples."""
    systems = {system for system, _ in groups}
    usual = {system for system, kind in groups if kind in USUAL}
    mixtures = {system for system in systems if len(system) > 1}
    return next((each for each in (usual & mixtures, mixtures, usual) if len(each) == 1), systems)


def _choose(contents: _Contents, options: ReadOptions) -> tuple[list[Group], list[int]]:
    """The groups to read, and the order of their compounds."""
    if not contents.groups:
        raise InputError("the file holds no data that can be used.", hint="\n".join(contents.passed_over))
    order = [_find_compound(name, contents) for name in options.components]
    groups = [
        (system, kind)
        for system, kind in contents.groups
        if options.property in (None, ALL, kind) and (not order or system == tuple(sorted(order)))
    ]
    systems = _likeliest(groups)
    if len(systems) != 1:
        asked = f"no {options.property or 'usable'} data"
        asked += f" for {' + '.join(options.components)}" if order else ""
        hint = "\n".join([_choices(contents), *([] if systems else contents.passed_over)])
        raise InputError(f"the file holds {'several systems' if systems else asked}.", hint=hint)
    groups = sorted(
        (group for group in groups if group[0] in systems), key=lambda group: KINDS.index(group[1])
    )
    return groups if options.property == ALL else groups[:1], order or list(groups[0][0])


def _molar_mass(compound: Compound, asked_as: str, given: dict[str, float]) -> float:
    from chemicals.elements import molecular_weight, nested_formula_parser

    if own := masses.own(asked_as, given) or masses.own(compound.name, given):
        return own
    with suppress(ValueError, KeyError, IndexError):
        if grams := molecular_weight(nested_formula_parser(compound.formula)):
            return grams / 1000
    return masses.molar_mass(known.cas if (known := _known_as(compound)) else compound.name, given)


def _one_liquid(point: Point) -> bool:
    """Make a cloud point of one that has only one of its liquids, whose number in the file means nothing."""
    phases = {quantities.of(name.column).name for name in point.values}
    if {"x_alpha", "x_beta"} <= phases:
        return False
    point.values, point.errors = (
        {Name(re.sub("_alpha|_beta", "", name.column), name.basis): value for name, value in each.items()}
        for each in (point.values, point.errors)
    )
    return True


def _frame(points: list[Point], kind: str, compounds: list[Compound], options: ReadOptions) -> pd.DataFrame:
    """Indexed by line."""
    words = [CLOUD if kind == "lle" and _one_liquid(point) else _POINTS.get(kind, "") for point in points]
    lines = [point.line for point in points]
    rows = [
        point.values | {Name(f"u_{name.column}", name.basis): error for name, error in point.errors.items()}
        for point in points
    ]
    given = {}
    for name in dict.fromkeys(name for row in rows for name in row):
        given[name] = np.array([row.get(name, np.nan) for row in rows])
        ranges.check_range(name.column, given[name], lines, basis=name.basis)

    each = [1.0] * len(compounds)
    if any(composition.needs_masses(name.basis) for name in given):
        asked = options.components or [compound.name for compound in compounds]
        each = [_molar_mass(*pair, options.molar_masses) for pair in zip(compounds, asked, strict=True)]
    by_row = np.outer(each, np.ones(len(points)))
    frame = pd.DataFrame(composition.to_moles(given, len(compounds), by_row, lines), index=lines)
    if any(words):
        frame[POINT] = words
    if kind == "density":
        frame["phase"] = [point.phase for point in points]
    return frame


def _remarks(group: list[Series]) -> tuple[list[str], list[str]]:
    """Notes and warnings."""
    notes, warnings = [], []
    limits = [
        row.line for series in group for row in series.data.rows if set(row.limits) & set(series.properties)
    ]
    if limits:
        notes.append(f"Values that are only upper or lower limits are left out: {list_lines(limits)}.")
    terms = [term for series in group for term in (*series.properties, *series.data.state)]
    if any(term.name == data_sets.PARTIAL_PRESSURE for term in terms):
        notes.append("The partial pressure is taken as the total, since the solvent is a salt.")
    for name in dict.fromkeys(term.name for term in terms if term.is_evaluated):
        warnings.append(f'The values of "{name}" come from a critical evaluation, not from one measurement.')
    return notes, warnings


def _refuse_table_options(options: ReadOptions) -> None:
    if options.given:
        raise NotForThisFile("--given is for tables, but this is ThermoML.").of(
            "given", next(iter(options.given))
        )
    if options.headings:
        raise NotForThisFile("--headings is for tables, but this is ThermoML.").of("headings")


def read(content: bytes, path: Path, options: ReadOptions) -> Table:
    """The data of one system, with the compounds in the order of `options.components`."""
    _refuse_table_options(options)
    contents = _contents(content, path, options.encoding)
    groups, order = _choose(contents, options)
    compounds, cited = [contents.document.compounds[each] for each in order], contents.document.citation
    frames = [_frame(join(contents.groups[group], order), group[1], compounds, options) for group in groups]
    frame = stack([each.assign(**{SOURCE: _source(cited, path)}) for each in frames])

    # A name from the database can be looked up again; a file's own may be "ethane, 1,1'-oxybis-".
    components = [known.name if (known := _known_as(each)) else each.name for each in compounds]
    numbered = " + ".join(f"{name} ({number})" for number, name in enumerate(components, 1))
    total, kinds = len(frame), ", ".join(kind for _, kind in groups)
    notes = [f"Read {counted(total, 'point')} of {kinds} data for {numbered} from ThermoML."]
    if any(name.startswith("u_") for name in frame):
        notes.append("Uncertainties are standard ones; those at 95 % with no coverage factor are halved.")
    for name, wanted in options.where.items():
        if name not in frame:
            cause = f'--where names "{name}", which is not a column.'
            raise NotForThisFile(cause, hint=suggest(name, frame.columns)).of("where", name)
        frame = frame[selection.matching(name, [str(value) for value in frame[name]], wanted)]
    if options.where:
        notes.append(selection.describe(options.where, len(frame), total))
    more, warnings = _remarks([series for group in groups for series in contents.groups[group]])
    more += [
        f"Also in the file: {contents.summary(other)}." for other in contents.groups if other not in groups
    ]
    return Table(
        frame=frame.reset_index(drop=True),
        lines=frame.index.tolist(),
        path=path,
        notes=notes + more + contents.passed_over,
        citation=str(cited),
        components=components,
        warnings=warnings,
    )
