"""One job of a campaign: one model, fitted to its share of the systems."""

import logging
import time
from collections import Counter
from typing import Any

import numpy as np
import pandas as pd

from tieline.api.loading import from_document, usual_free
from tieline.campaigns import graded_job
from tieline.campaigns.plan import CampaignPlan, Candidate
from tieline.campaigns.systems import given_values, model_document, names_in, settings_of, systems_of
from tieline.checks.flags import checked_fit
from tieline.equilibrium.status import NAMES
from tieline.errors import FitError, InputError
from tieline.fitting import fit as fitting
from tieline.fitting.results import FitResult
from tieline.reading.files import write_csv
from tieline.reading.reader import read_table
from tieline.reading.table import Table

log = logging.getLogger(__name__)


def _fit(system: dict[str, str], table: Table, candidate: Candidate) -> FitResult:
    document, named = model_document(system, candidate)
    settings = settings_of(candidate, named or usual_free(document))
    return checked_fit([from_document(document, [*settings.free, *settings.fixed])], table, settings)


def _outcome(result: FitResult) -> dict[str, Any]:
    fit, statuses = result.fits[0], Counter(result.points["status"])
    row: dict[str, Any] = {name: statuses[name] for name in NAMES.tolist()}
    row["objective"] = fit.statistics["objective"]
    for name, estimate in fit.parameters.items():
        row |= {name: estimate.value, f"{name}_stderr": estimate.stderr}
    if result.settings.data_checks:
        row["flagged"] = result.flags["line"].nunique()
    return row | {
        "type": (fit.phase_behaviour or {}).get("type"),
        "warnings": " ".join(result.warnings).replace("flags.csv", "points.csv"),
    }


def _flagged(result: FitResult, table: Table) -> pd.DataFrame:
    """The points, with what the checks of the data found of each."""
    if not len(result.flags):
        return result.points
    findings = result.flags.groupby("line")["finding"].agg(" ".join)
    lines = table.frame.get("line", table.lines)
    return result.points.assign(flags=findings.reindex(lines).to_numpy())


def run(plan: CampaignPlan, model: str, job: int) -> None:
    """A system that fails is recorded with its reason, and the rest go on."""
    candidate, table = plan.campaign.models[model], read_table(plan.file("data"), plan.campaign.data.read)
    if "system" not in table.frame:
        raise InputError("there is no column system, which says whose each row is.", table.path)
    owners = table.frame["system"].to_numpy()
    rows, points, given = [], [], given_values(plan, model)
    for system in systems_of(plan)[job :: plan.campaign.jobs]:
        own, started = fitting.rows_of(table, np.flatnonzero(owners == system["system"])), time.process_time()
        row = {
            "model": model,
            "system": system["system"],
            "components": " + ".join(names_in(system)),
            "points": len(own),
        }
        try:
            if not len(own):
                raise InputError("no row of the data is of this system.")
            if candidate.values and system["system"] not in given:
                raise InputError("the table of values lacks this system.")
            if plan.campaign.grading:
                outcome, found = graded_job.run(system, own, candidate, given.get(system["system"], {}))
            else:
                result = _fit(system, own, candidate)
                outcome, found = _outcome(result), [_flagged(result, own)]
            row |= {"error": "", **outcome}
        except Exception as error:
            expected = isinstance(error, InputError | FitError)
            log.warning("%s failed: %s", system["system"], error, exc_info=not expected)
            row["error"] = " ".join(str(error).split()) if expected else f"internal error: {error!r}"
            found = graded_job.without_model(own, candidate) if plan.campaign.grading else []
        points += [part.assign(model=model, system=system["system"]) for part in found if len(part)]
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
