"""A campaign's jobs gathered into one table of fits, one of deviations by class, and a page."""

import re
from typing import Any

import pandas as pd

from tieline.campaigns.marks import add_marks
from tieline.campaigns.plan import CampaignPlan
from tieline.campaigns.systems import systems_of
from tieline.equilibrium.status import NAMES
from tieline.errors import InputError
from tieline.fitting.deviations import deviation
from tieline.fitting.grading.rules import SCOPE
from tieline.reading.files import sha256, write_csv
from tieline.report import provenance
from tieline.report.page import Folded, Link, Page, Warnings
from tieline.report.tables import TextTable
from tieline.studies.queries import read_rows

_QUANTITIES = {"P_MPa": "AAD P / %", "T_K": "AAD T / K", "y1": "AAD y", "x1": "AAD x"}
_DECIMALS = dict(zip(_QUANTITIES.values(), (2, 2, 4, 4), strict=True))
_RMS = "rms x"  # of a system: over every mole fraction of both liquids of its tie lines


def _gathered(plan: CampaignPlan, table: str) -> pd.DataFrame:
    parts = [read_rows(path, text={"system"}) for path in plan.parts(table)]
    frames = [pd.DataFrame(rows, columns=headings) for headings, rows in parts]
    return pd.concat([frame for frame in frames if len(frame)] or frames[:1], ignore_index=True)


def _class_names(plan: CampaignPlan) -> dict[str, str]:
    key, names = plan.campaign.class_column, {str(k): name for k, name in plan.campaign.classes.items()}
    texts = {system["system"]: system[key] if key else "" for system in systems_of(plan)}
    return {system: f"{text}: {names[text]}" if text in names else text for system, text in texts.items()}


def _tally(fits: pd.DataFrame, errors: pd.DataFrame) -> dict[str, Any]:
    """Deviations are means over the points that are `ok`, so they are read beside the counts of the rest."""
    counts = {
        "systems": len(fits),
        "not fitted": int(fits["error"].notna().sum()),
        "points": int(fits["points"].sum()),
    }
    statuses = {name: int(fits[name].sum()) for name in NAMES[1:].tolist() if name in fits}
    own = errors.merge(fits[["model", "system"]])
    means = {heading: float(own[heading].mean()) for heading in _QUANTITIES.values()}
    if _RMS in fits:
        means |= {f"{_RMS}, median": fits[_RMS].median(), f"{_RMS}, ninth decile": fits[_RMS].quantile(0.9)}
    return counts | statuses | means


def _with_deviations(
    plan: CampaignPlan, fits: pd.DataFrame, points: pd.DataFrame
) -> tuple[pd.DataFrame, TextTable]:
    """The fits with their mean deviations, and the table of those by class."""
    campaign = plan.campaign
    errors = points[["model", "system"]].assign(
        **{heading: abs(deviation(points, name)) for name, heading in _QUANTITIES.items()}
    )
    fits = fits.merge(errors.groupby(["model", "system"], as_index=False).mean(), how="left")
    if liquids := [name for name in points if re.fullmatch(r"x\d_(alpha|beta)", name)]:
        squares = pd.DataFrame({name: deviation(points, name) ** 2 for name in liquids}).mean(axis=1)
        rms = squares.groupby([points["model"], points["system"]]).mean() ** 0.5
        fits = fits.merge(rms.rename(_RMS).reset_index(), how="left")
    rows = []
    for model in campaign.models:
        own = fits[fits["model"] == model]
        groups = [*(own.groupby("class") if campaign.class_column else ()), ("all", own)]
        rows += [{"model": model, "class": name, **_tally(part, errors)} for name, part in groups]
    caption = "Deviations for each model and class: means over the points that are ok."
    by_class = TextTable.of_frame(pd.DataFrame(rows), caption, digits=3).without_blank_columns()
    by_class.decimals = [_DECIMALS.get(heading) for heading in by_class.headings]
    by_class.save(plan.results, "classes")
    return fits, by_class


def summarise(plan: CampaignPlan) -> None:
    campaign, fits, points = plan.campaign, _gathered(plan, "fits"), _gathered(plan, "points")
    classes, by_class = _class_names(plan), None
    fits.insert(3, "class", fits["system"].map(classes))
    order = {system: k for k, system in enumerate(classes)}
    fits = fits.sort_values("system", key=lambda names: names.map(order), kind="stable")
    if campaign.grading:
        if points.empty:
            raise InputError("no row can be graded.", plan.file("data"), hint=SCOPE)
        key = campaign.class_column
        labels = {system["system"]: system[key] if key else "unclassed" for system in systems_of(plan)}
        points["class"] = points["system"].map(labels)
    else:
        fits, by_class = _with_deviations(plan, fits, points)
    write_csv(plan.results / "fits.csv", fits)
    write_csv(plan.results / "points.csv", points)

    page = Page(campaign.title, campaign.citation)
    failed = [
        f"{row.model}, {row.system} ({row.components}): {row.error}"
        for row in fits[fits["error"].notna()].itertuples()
    ]
    page.add(
        "Outcome",
        f"{len(fits) - len(failed)} of {len(fits)} fits gave parameters.",
        Warnings(failed),
        by_class,
    )
    if campaign.grading:
        add_marks(page, plan, fits, points)
    shown = fits.drop(columns=["error", "warnings", "objective"], errors="ignore")
    tables = [
        Folded(model, [TextTable.of_frame(part, digits=4).without_blank_columns()])
        for model, part in shown.groupby("model", sort=False)
    ]
    page.add(
        "Fits",
        *tables,
        Link("Every fit with its warnings, as CSV", "fits.csv"),
        Link("Every point, as CSV", "points.csv"),
    )
    values = [path for model in campaign.models for path in plan.values_files(model)]
    systems = [plan.file("systems")] if campaign.systems else []
    data = provenance.Input(
        plan.file("data").name, sha256(plan.file("data")), campaign.kind, campaign.citation
    )
    page.add(
        "Provenance",
        *provenance.parts(
            [provenance.Input(path.name, sha256(path)) for path in (plan.path, *systems, *values)] + [data]
        ),
    )
    page.save(plan.results / "report.html")
