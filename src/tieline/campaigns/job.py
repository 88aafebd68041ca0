"""One job of a campaign: one model, fitted to its share of the systems."""

import csv
import logging
import time
from collections import Counter
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

from tieline.api.loading import component_keys, from_document, usual_free
from tieline.api.shorthand import model_words
from tieline.campaigns.plan import CampaignPlan, Candidate, component_key
from tieline.checks.flags import checked_fit
from tieline.equilibrium.status import NAMES
from tieline.errors import FitError, InputError
from tieline.fitting import fit as fitting
from tieline.fitting.results import FitResult
from tieline.fitting.settings import Settings
from tieline.reading.decoding import decode
from tieline.reading.documents import Document
from tieline.reading.files import read_bytes, write_csv
from tieline.reading.reader import read_table
from tieline.reading.table import Table

log = logging.getLogger(__name__)


def systems_of(plan: CampaignPlan) -> list[dict[str, str]]:
    path = plan.file("systems")
    text, _ = decode(read_bytes(path), path, plan.campaign.systems.read.encoding)
    rows = csv.DictReader(text.splitlines(), skipinitialspace=True)
    for needed in ("system", "name1", "name2", *filter(None, [plan.campaign.class_column])):
        if needed not in (rows.fieldnames or ()):
            raise InputError(f"there is no column {needed}.", path, 1, "Separate the columns with commas.")
    systems = []
    for row in rows:
        if None in row or None in row.values():
            raise InputError("the row does not have one cell for each heading.", path, rows.line_num)
        systems += [{key: cell.strip() for key, cell in row.items()}] if any(row.values()) else []
    for name, count in Counter(system["system"] for system in systems).most_common(1):
        if count > 1:
            raise InputError(f'the system "{name}" is listed {count} times.', path)
    return systems


def _fit(system: dict[str, Any], table: Table, candidate: Candidate) -> FitResult:
    words = model_words(candidate.model)
    named = words.pop("free", None)
    components: list[dict[str, Any]] = [{}, {}]
    for heading, value in system.items():
        if (place := component_key(heading)) and value:
            components[place[0]][place[1]] = value
            with suppress(ValueError):
                components[place[0]][place[1]] = float(value)
    # One table of systems serves every model, so each takes the columns that it knows.
    known = component_keys(Document(words | {"components": components}))
    document = Document(
        words | {"components": [{key: c[key] for key in c if key in known} for c in components]}
    )
    free = candidate.free or named or usual_free(document)
    settings = Settings.model_validate(candidate.model_dump(exclude={"model"}) | {"free": free})
    return checked_fit([from_document(document, [*settings.free, *settings.fixed])], table, settings)


def _outcome(result: FitResult) -> dict[str, Any]:
    fit, statuses = result.fits[0], Counter(result.points["status"])
    row: dict[str, Any] = {name: statuses[name] for name in NAMES.tolist()} | {
        "objective": fit.statistics["objective"]
    }
    for name, estimate in fit.parameters.items():
        row |= {name: estimate.value, f"{name}_stderr": estimate.stderr}
    return row | {"type": (fit.phase_behaviour or {}).get("type"), "warnings": " ".join(result.warnings)}


def run(plan: CampaignPlan, model: str, job: int) -> None:
    """A system that fails is recorded with its reason, and the rest go on."""
    candidate, table = plan.campaign.models[model], read_table(plan.file("data"), plan.campaign.data.read)
    if "system" not in table.frame:
        raise InputError("there is no column system, which says whose each row is.", table.path)
    owners = table.frame["system"].to_numpy()
    rows, points = [], []
    for system in systems_of(plan)[job :: plan.campaign.jobs]:
        own, started = fitting.rows_of(table, np.flatnonzero(owners == system["system"])), time.process_time()
        row = {
            "model": model,
            "system": system["system"],
            "components": f"{system['name1']} + {system['name2']}",
            "points": len(own),
        }
        try:
            if not len(own):
                raise InputError("no row of the data is of this system.")
            result = _fit(system, own, candidate)
            row |= {"error": "", **_outcome(result)}
            points.append(result.points.assign(model=model, system=system["system"]))
        except Exception as error:
            expected = isinstance(error, InputError | FitError)
            log.warning("%s failed: %s", system["system"], error, exc_info=not expected)
            row["error"] = " ".join(str(error).split()) if expected else f"internal error: {error!r}"
        rows.append(row)
        log.info("%s: %.1f s", system["system"], time.process_time() - started)
    write_csv(
        plan.part(model, job, "points"),
        pd.concat(points) if points else pd.DataFrame(columns=["model", "system"]),
    )
    write_csv(
        plan.part(model, job, "fits"),
        pd.DataFrame(rows) if rows else pd.DataFrame(columns=["model", "system"]),
    )
