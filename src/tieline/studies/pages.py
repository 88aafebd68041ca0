"""The report of a study, and the index of a whole rebuild."""

import json
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

from tieline.checks.misfits import word
from tieline.reading.files import sha256
from tieline.report import provenance
from tieline.report.page import Bullets, Folded, Link, Page, Part, Picture, Warnings
from tieline.report.provenance import Input
from tieline.report.tables import TextTable, shown
from tieline.studies import claims, ingest, present
from tieline.studies.plan import Plan

_MOST_PARAMETERS = 6  # in one cell; the report of the fit has them all
_VERDICTS = ("reproduced", "differs", "no-data")


def _tally(entries: list[claims.Entry]) -> str:
    counts = Counter(entry.verdict for entry in entries)
    untested = f" The other {counts['no-data']} cannot be tested without data that are not here."
    return (
        f"Of {len(entries)} published numbers and statements, {counts['reproduced']} are reproduced and "
        f"{counts['differs']} differ.{untested * bool(counts['no-data'])}"
    )


def _missing(plan: Plan) -> Iterator[str]:
    for name in plan.absent:
        spec, skipped = (
            plan.study.data[name],
            [step for step, lacking in plan.missing.items() if name in lacking and step != name],
        )
        ways = [f"set TIELINE_LITERATURE to a folder that holds {spec.literature}"] if spec.literature else []
        ways += (
            ["download them from NIST with `snakemake --config fetch=true` or `tieline fit STUDY --fetch`"]
            if spec.dois
            else []
        )
        yield (
            f"The measurements {name} are not here ({spec.citation}) so these were not made: "
            f"{', '.join(skipped) or 'nothing'}. To get them, {', or '.join(ways)}."
        )


def _fits(plan: Plan) -> Iterator[Part]:
    rows, warnings = [], []
    for step in plan.runnable("fits"):
        record = json.loads((plan.folder(step.name) / "parameters.json").read_text(encoding="utf-8"))
        values = [
            f"{name} = {shown(p['value'])} ± {shown(p['stderr'], digits=2) or '?'}"
            for name, p in record["parameters"].items()
        ]
        overall = plan.select(
            f'SELECT quantity, sum(n * AAD) / sum(n), unit FROM {step.name}.deviations WHERE "group" = '
            "'all' AND n > 0 GROUP BY quantity"
        )
        deviations = "; ".join(
            f"{word(quantity)} {shown(mean, digits=3)} {unit}" for quantity, mean, unit in overall.rows
        )
        kinds = ", ".join(dict.fromkeys(one["kind"] for one in record["inputs"]))
        listed = "; ".join(values) if len(values) <= _MOST_PARAMETERS else f"{len(values)} parameters"
        parameters = listed or f"{len(record['fits'])} separate fits"
        rows.append(
            [Link(step.name, f"fits/{step.name}/report.html"), kinds, parameters, deviations, step.spec.note]
        )
        if record["warnings"]:
            warnings.append(
                Folded(f"Warnings of {step.name} ({len(record['warnings'])})", [Warnings(record["warnings"])])
            )
    yield TextTable(
        ["fit", "kind of data", "parameters", "AAD", "note"],
        rows,
        "Each name leads to that fit's own report.",
    ).without_blank_columns()
    yield from warnings
    yield from (
        Link(f"The comparison {step.name}", f"comparisons/{step.name}/report.html")
        for step in plan.runnable("comparisons")
    )


def _inputs(plan: Plan) -> list[Input]:
    tables = [ingest.about(plan, step.name) for step in plan.runnable("data")]
    return [Input(plan.path.name, sha256(plan.path)), *tables]


def _in_file_order(plan: Plan, section: str) -> list[str]:
    return [name for name in getattr(plan.study, section) if name not in plan.missing]


def study_report(plan: Plan) -> None:
    study, entries = plan.study, claims.read(plan.results)
    page = Page(study.title, study.citation)
    page.add(
        "Outcome",
        _tally(entries) if entries else None,
        Bullets(study.findings),
        Warnings([*claims.movements(entries), *_missing(plan)]),
    )
    page.add("Errata", Bullets(study.errata))
    page.add("Fits", *_fits(plan))
    page.add(
        "Figures",
        *(
            Picture(plan.outputs(name)[0], study.figures[name].caption)
            for name in _in_file_order(plan, "figures")
        ),
    )
    page.add("Tables", *(present.text_table(plan, name) for name in _in_file_order(plan, "tables")))
    page.add(
        "Claims",
        TextTable(
            claims.COLUMNS[1:],
            [[getattr(entry, key) for key in claims.COLUMNS[1:]] for entry in entries],
            digits=4,
        ),
    )
    page.add("Provenance", *provenance.parts(_inputs(plan)))
    page.save(plan.results / "report.html")


def index(results: Path, plans: Sequence[Plan]) -> None:
    """The page that leads to every study, beside the ledger of them all."""
    entries, rows = [claims.read(plan.results) for plan in plans], []
    for plan, own in zip(plans, entries, strict=True):
        counts = [sum(entry.verdict == verdict for entry in own) for verdict in _VERDICTS]
        rows.append(
            [
                Link(plan.name, f"{plan.name}/report.html"),
                plan.study.title,
                len(plan.runnable("fits")),
                *counts,
            ]
        )
    every = [entry for own in entries for entry in own]
    page = Page("tieline: all studies")
    page.add(
        "Studies",
        _tally(every),
        Warnings(claims.movements(every)),
        TextTable(["study", "subject", "fits", *_VERDICTS], rows),
        Link("Every claim, as CSV", "claims.csv"),
    )
    for plan in plans:
        page.add(plan.name, plan.study.citation, Bullets(plan.study.findings), Warnings(list(_missing(plan))))
    claims.write_ledger(results / "claims.csv", every)
    page.save(results / "index.html")
