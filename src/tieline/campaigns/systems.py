"""A campaign's table of systems, and the model that a candidate is for each."""

import csv
import re
from collections import Counter
from collections.abc import Sequence
from itertools import takewhile
from pathlib import Path
from typing import Any

from tieline.api.loading import component_keys
from tieline.api.shorthand import model_words
from tieline.campaigns.plan import CampaignPlan, Candidate, component_key
from tieline.errors import InputError
from tieline.fitting.settings import Settings
from tieline.reading.decoding import decode
from tieline.reading.documents import Document
from tieline.reading.files import read_bytes


def _rows(path: Path, encoding: str | None, needed: Sequence[str]) -> list[dict[str, str]]:
    text, _ = decode(read_bytes(path), path, encoding)
    rows = csv.DictReader(text.splitlines(), skipinitialspace=True)
    for name in ("system", *needed):
        if name not in (rows.fieldnames or ()):
            raise InputError(f"there is no column {name}.", path, 1, "Separate the columns with commas.")
    systems = []
    for row in rows:
        if None in row or None in row.values():
            raise InputError("the row does not have one cell for each heading.", path, rows.line_num)
        if any(row.values()):
            systems.append({key: cell.strip() for key, cell in row.items()})
    return systems


def _by_system(path: Path, encoding: str | None, needed: Sequence[str]) -> list[dict[str, str]]:
    systems = _rows(path, encoding, needed)
    for name, count in Counter(system["system"] for system in systems).most_common(1):
        if count > 1:
            raise InputError(f'the system "{name}" is listed {count} times.', path)
    return systems


def systems_of(plan: CampaignPlan) -> list[dict[str, str]]:
    needed = ["name1", "name2", *filter(None, [plan.campaign.class_column])]
    if plan.campaign.systems:
        return _by_system(plan.file("systems"), plan.campaign.systems.read.encoding, needed)
    systems: dict[str, dict[str, str]] = {}
    for row in _rows(plan.file("data"), plan.campaign.data.read.encoding, needed):
        own = {
            key: row[key] for key in row if key in ("system", *needed) or re.fullmatch(r"(name|cas)\d", key)
        }
        if systems.setdefault(row["system"], own) != own:
            cause = f'the rows of the system "{row["system"]}" differ in their components or class.'
            raise InputError(cause, plan.file("data"))
    return list(systems.values())


def names_in(system: dict[str, str]) -> list[str]:
    """Those of its components, of which there are at least two."""
    more = takewhile(bool, (system.get(f"name{number}", "") for number in range(3, 10)))
    return [system["name1"], system["name2"], *more]


def given_values(plan: CampaignPlan, model: str) -> dict[str, dict[str, float]]:
    """For each system that has them all, the parameters in a candidate's table of `values`."""
    source, found = plan.campaign.models[model].values, {}
    if source:
        path = plan.path_of(source, "models", model)
        for row in _by_system(path, source.read.encoding, list(source.columns)):
            if all(row[heading] for heading in source.columns):
                try:
                    values = {name: source.factor * float(row[key]) for key, name in source.columns.items()}
                except ValueError:
                    raise InputError(f'a value of the system "{row["system"]}" is no number.', path) from None
                found[row["system"]] = values
    return found


def model_document(system: dict[str, str], candidate: Candidate) -> tuple[Document, list[str] | None]:
    """With the free parameters that the candidate's words name, if any."""
    words = model_words(candidate.model)
    named = words.pop("free", None)
    components: list[dict[str, Any]] = [{} for _ in names_in(system)]
    for heading, value in system.items():
        if not value or (place := component_key(heading)) is None:
            continue
        index, key = place
        if index < len(components):
            try:
                components[index][key] = float(value)
            except ValueError:
                components[index][key] = value
    # One table of systems serves every model, so each takes the columns that it knows.
    known = {"name", "cas"}
    if candidate.constants == "table":
        known = component_keys(Document(words | {"components": components}))
    listed = [{key: one[key] for key in one if key in known} for one in components]
    if candidate.parameters_from:
        words["parameters_from"] = candidate.parameters_from
    return Document(words | {"components": listed}), named


def settings_of(candidate: Candidate, otherwise_free: list[str]) -> Settings:
    chosen = candidate.model_dump(include=set(Settings.model_fields))
    return Settings.model_validate(chosen | {"free": candidate.free or otherwise_free})
