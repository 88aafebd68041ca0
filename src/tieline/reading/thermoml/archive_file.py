"""ThermoML files: vapour-liquid equilibria, saturation properties, densities and critical points."""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import dataclass
from itertools import accumulate, islice, pairwise
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from tieline.errors import InputError, suggest
from tieline.reading import composition, ranges, selection
from tieline.reading.decoding import decode, unicode_encoding
from tieline.reading.files import AnyPath, read_bytes
from tieline.reading.options import ReadOptions
from tieline.reading.table import CRITICAL, POINT, SOURCE, Table, canonical_order
from tieline.reading.thermoml import data_sets
from tieline.reading.thermoml.data_sets import KINDS, Series
from tieline.substances import names
from tieline.substances.components import molar_mass, same_compound

if TYPE_CHECKING:
    from thermoml_io.models import Citation, Compound, ThermoMLDocument

Group = tuple[tuple[int, ...], str]
"""A system's compounds, in the order of the file's list, and a kind of data."""


@dataclass
class _Contents:
    document: ThermoMLDocument
    groups: dict[Group, list[Series]]
    passed_over: list[str]

    def system(self, ids: tuple[int, ...]) -> list[str]:
        return [self.document.compound(each).preferred_name for each in ids]

    def summary(self, group: Group) -> str:
        count = len(data_sets.join(self.groups[group], list(group[0])))
        return f"{' + '.join(self.system(group[0]))}: {group[1]}, {count} point{'s' * (count != 1)}"


def is_xml(content: bytes) -> bool:
    start = content[:400].decode(unicode_encoding(content), errors="ignore").lstrip("\ufeff \t\r\n")
    return bool(re.match(r"<(?:[?!]|(?:\w+:)?DataReport|html)", start))


def parse(content: bytes, path: AnyPath, encoding: str | None = None) -> tuple[ThermoMLDocument, str]:
    """The document and its text."""
    import thermoml_io

    declared = re.match(rb"\s*<\?xml[^>]*encoding\s*=\s*[\"']((?!utf)[\w-]+)", content, re.IGNORECASE)
    text, _ = decode(content, path, encoding or (declared[1].decode() if declared else None))
    if "<!ENTITY" in text:
        line = text.count("\n", 0, text.index("<!ENTITY")) + 1
        raise InputError("the file defines XML entities, which are not allowed.", path, line)
    if not re.search(r"<(?:\w+:)?DataReport[\s>]", text):
        raise InputError("this is XML or HTML, but not a ThermoML data report.", path)
    # The declaration may name an encoding that the text no longer has.
    body = re.sub(r"\A\s*<\?xml[^>]*>", lambda found: "\n" * found[0].count("\n"), text)
    try:
        return thermoml_io.parse_thermoml(body.encode()), text
    except (thermoml_io.ThermoMLError, ValueError, ArithmeticError, RecursionError) as error:
        place = re.search(r": line (\d+), column \d+", str(error))
        reason = (
            str(error).replace(place[0] if place else "", "").removeprefix("Invalid or unsafe ThermoML XML: ")
        )
        cause = f"this is not valid ThermoML: {reason.rstrip('.')}."
        raise InputError(cause, path, int(place[1]) if place else None) from None


def _contents(content: bytes, path: AnyPath, encoding: str | None = None) -> _Contents:
    document, text = parse(content, path, encoding)
    text = re.sub(r"(?s)<!--.*?-->", lambda comment: "\n" * comment[0].count("\n"), text)
    starts = [0, *(tag.start() for tag in re.finditer(r"<(?:[\w.-]+:)?NumValues[\s/>]", text))]
    lines = (1 + before for before in accumulate(text.count("\n", a, b) for a, b in pairwise(starts)))

    contents = _Contents(document, {}, [])
    listed = [compound.local_id for compound in document.compounds]
    for data in document.datasets:
        ids = tuple(sorted(data.component_ids, key=listed.index))
        own_lines = list(islice(lines, len(data.points)))
        for quantity in data.properties:
            try:
                kind = data_sets.classify(data, quantity)
            except data_sets.Unusable as reason:
                system = " + ".join(contents.system(ids))
                contents.passed_over.append(f'Passed over: "{quantity.name}" of {system}, since {reason}.')
            else:
                contents.groups.setdefault((ids, kind), []).append(Series(data, quantity, kind, own_lines))
    if document.reaction_dataset_count:
        contents.passed_over.append("Passed over: data on reactions.")
    contents.passed_over = list(dict.fromkeys(contents.passed_over))
    return contents


def _citation(cited: Citation) -> str:
    authors = "; ".join(re.sub(r"\s*\[.*?\]", "", author) for author in cited.authors)
    place = [cited.publication_name, cited.volume, cited.year and f"({cited.year})", cited.pages]
    parts = [
        authors,
        cited.title,
        " ".join(str(part) for part in place if part),
        cited.doi and f"doi:{cited.doi}",
    ]
    return ". ".join(" ".join(part.split()).rstrip(".") for part in parts if part)


def _source(cited: Citation, path: Path) -> str:
    if cited.doi:
        return cited.doi
    return f"{cited.authors[0].partition(',')[0]} {cited.year or ''}".strip() if cited.authors else path.stem


def describe(path: AnyPath) -> list[str]:
    """A file's citation, what it holds, and what is passed over, a line each."""
    contents = _contents(read_bytes(path), path)
    held = [f"{contents.summary(group)}." for group in contents.groups]
    return list(filter(None, [_citation(contents.document.citation), *held, *contents.passed_over]))


def _known_as(compound: Compound) -> names.Identity | None:
    """The compound in the database. Its structure identifies it best, when the file gives that."""
    numbers = [compound.standard_inchi_key, compound.cas_registry_number]
    for name in filter(None, [*numbers, *compound.common_names[:5], compound.iupac_name]):
        with suppress(InputError):
            found = names.find(name)
            if found and (numbers[0] or "")[:14] in ("", found.inchi_key[:14]):
                return found
    return None


def _find_compound(name: str, contents: _Contents) -> int:
    compounds = contents.document.compounds
    written = names.fold(name)
    matches = [c for c in compounds if written in map(names.fold, [*c.common_names, c.preferred_name])]
    matches = matches or [c for c in compounds if (known := _known_as(c)) and same_compound(name, known.cas)]
    matches = matches or [c for c in compounds if any(same_compound(name, n) for n in c.common_names[:1])]
    if len(matches) != 1:
        cause = f'the file has {"more than one" if matches else "no"} compound "{name}".'
        listed = ", ".join(f'"{compound.preferred_name}"' for compound in compounds)
        raise InputError(cause, hint=f"Choose --components from: {listed}.")
    return matches[0].local_id


def _choose(contents: _Contents, options: ReadOptions) -> tuple[Group, list[int]]:
    """The group to read, and the order of its compounds."""
    if not contents.groups:
        raise InputError("the file holds no data that can be used.", hint="\n".join(contents.passed_over))
    order = [_find_compound(name, contents) for name in options.components]
    groups = [
        (ids, kind)
        for ids, kind in contents.groups
        if options.property in (None, kind) and (not order or sorted(ids) == sorted(order))
    ]
    # Pure-fluid values in a paper on one mixture only check the samples.
    systems = {ids for ids, _ in groups if len(ids) > 1} or {ids for ids, _ in groups}
    if len(systems) != 1:
        asked = (
            f"no {options.property or 'usable'} data{' for ' * bool(order)}{' + '.join(options.components)}"
        )
        held = "".join(f"\n  {contents.summary(group)}" for group in contents.groups)
        hint = f"Choose with --components and --property from:{held}"
        raise InputError(f"the file holds {'several systems' if systems else asked}.", hint=hint)
    group = min((group for group in groups if group[0] in systems), key=lambda group: KINDS.index(group[1]))
    return group, order or list(group[0])


def _molar_mass(compound: Compound) -> float:
    from chemicals.elements import molecular_weight, nested_formula_parser

    with suppress(ValueError, KeyError, IndexError):
        if grams := molecular_weight(nested_formula_parser(compound.formula or "")):
            return grams / 1000
    return molar_mass(compound.preferred_name)


def _columns(points: list[data_sets.Point], compounds: list[Compound]) -> composition.Values:
    lines = [point.line for point in points]
    values: composition.Values = {}
    by_mass: composition.Values = {}
    for point in points:
        for (name, _), value in point.values.items():
            if np.isnan(value):
                raise InputError(f"{name} is NaN, which is not a number.", line=point.line)
    for name, is_by_mass in dict.fromkeys(name for point in points for name in point.values):
        column = np.array([point.values.get((name, is_by_mass), np.nan) for point in points])
        ranges.check_range(name, column, lines, by_mass=is_by_mass)
        (by_mass if is_by_mass else values)[name] = column
    composition.check_sums(values, len(compounds), lines)
    if by_mass:
        masses = np.outer([_molar_mass(compound) for compound in compounds], np.ones(len(points)))
        composition.add_by_mass(values, by_mass, masses, lines)
    return values


def read(content: bytes, path: Path, options: ReadOptions) -> Table:
    """One kind of data for one system, with the compounds in the order of `options.components`."""
    contents = _contents(content, path, options.encoding)
    group, order = _choose(contents, options)
    compounds = [contents.document.compound(each) for each in order]
    points = data_sets.join(contents.groups[group], order)
    if not points:
        raise InputError(f"the file's {group[1]} data have no values.")

    data: dict[str, Any] = dict(_columns(points, compounds))
    if group[1] == "critical":
        data[POINT] = CRITICAL
    data[SOURCE] = _source(contents.document.citation, path)
    frame = pd.DataFrame({name: data[name] for name in canonical_order(data)})
    if group[1] == "density":
        frame["phase"] = [point.phase for point in points]
    frame.index = [point.line for point in points]

    # A name from the database can be looked up again; a file's own may be "ethane, 1,1'-oxybis-".
    components = [known.name if (known := _known_as(each)) else each.preferred_name for each in compounds]
    numbered = " + ".join(f"{name} ({number})" for number, name in enumerate(components, 1))
    notes = [
        f"Read {len(points)} point{'s' * (len(points) != 1)} of {group[1]} data for {numbered} from ThermoML."
    ]
    if any(name.startswith("u_") for name in data):
        notes.append("Uncertainties are standard ones; those at 95 % with no coverage factor are halved.")
    for name, wanted in options.where.items():
        if name not in frame:
            raise InputError(
                f'--where names "{name}", which is not a column.', hint=suggest(name, frame.columns)
            )
        frame = frame[selection.matching(name, [str(value) for value in frame[name]], wanted)]
    if options.where:
        notes.append(selection.describe(options.where, len(frame), len(points)))
    notes += [f"Also in the file: {contents.summary(other)}." for other in contents.groups if other != group]
    return Table(
        frame=frame.reset_index(drop=True),
        lines=frame.index.tolist(),
        path=path,
        notes=notes + contents.passed_over,
        citation=_citation(contents.document.citation),
        components=components,
    )
