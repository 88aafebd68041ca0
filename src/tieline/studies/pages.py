"""The report of a study, and the index of a whole rebuild."""

import json
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

from tieline import quantities
from tieline.errors import counted
from tieline.reading.files import sha256
from tieline.report import provenance
from tieline.report.page import Anchor, Bullets, Cited, Folded, Link, Page, Part, Picture, Warnings
from tieline.report.provenance import Input
from tieline.report.tables import TextTable, shown
from tieline.studies import claims, evidence, ingest, present
from tieline.studies.plan import Plan

_MOST_PARAMETERS = 6  # in one cell; the report of the fit has them all
_CAUSES = {"paper": "a fault in the paper", "inputs": "our substitute inputs", "unknown": "unknown"}


def _tally(entries: list[claims.Entry]) -> str:
    verdicts = Counter(entry.verdict for entry in entries)
    sentences = [
        f"Of {len(entries)} published numbers and statements, {verdicts['reproduced']} are reproduced and "
        f"{verdicts['differs']} differ."
    ]
    causes = Counter(entry.cause for entry in entries)
    if by_cause := [f"{words} for {causes[cause]}" for cause, words in _CAUSES.items() if causes[cause]]:
        sentences.append(f"The cause is {_listed(by_cause)}.")
    if verdicts["no-data"]:
        sentences.append(f"The other {verdicts['no-data']} cannot be tested without data that are not here.")
    return " ".join(sentences)


def _listed(items: list[str]) -> str:
    return items[0] if len(items) == 1 else f"{', '.join(items[:-1])} and {items[-1]}"


def _missing(plans: Sequence[Plan]) -> list[Part]:
    """The measurements that are not here, what is left out for want of them, and how to get them."""
    absent = [(plan, name) for plan in plans for name in plan.absent]
    if not absent:
        return []
    items = []
    for plan, name in absent:
        sections = Counter(plan.section_of[step] for step, lacking in plan.missing.items() if name in lacking)
        counts = {"fit": sections["fits"], "figure": sections["figures"], "table": sections["tables"]}
        counts["claim"] = sum(name in evidence.lacks_data(plan, claim) for claim in plan.study.all_claims())
        lost = [counted(count, noun) for noun, count in counts.items() if count]
        spec = plan.study.data[name]
        item = f"{spec.citation.rstrip('.')}."
        if spec.literature:
            item += f" The file is {spec.literature}."
        if lost:
            item += f" Left out without it: {_listed(lost)}."
        items.append(item)
    ways = []
    if any(plan.study.data[name].literature for plan, name in absent):
        ways.append("set TIELINE_LITERATURE to a folder that holds the files")
    if any(plan.study.data[name].dois for plan, name in absent):
        ways.append(
            "download them from NIST with `snakemake --config fetch=true` or `tieline fit STUDY --fetch`"
        )
    return [f"These measurements are not here. To use them, {', or '.join(ways)}.", Bullets(items)]


def _label(plan: Plan, name: str) -> str:
    """What a reader is shown for a name under `see`."""
    kind = {"tables": "table", "figures": "figure"}.get(plan.section_of.get(name, ""), "claim")
    if numbered := re.fullmatch(rf"{kind}s?(\d+(?:_\d+)*)", name):
        numbers = numbered[1].split("_")
        return f"{kind}{'s' if len(numbers) > 1 else ''} {', '.join(numbers)}"
    return f"{kind} “{name.replace('_', ' ')}”"


def _cited(plan: Plan, text: str, see: list[str]) -> Cited:
    here = [name for name in see if evidence.is_here(plan, name)]
    if len(here) < len(see):
        text += " (Part of the evidence needs measurements that are not here.)"
    return Cited(text, [Link(_label(plan, name), "", name) for name in here])


def _claims(plan: Plan, entries: list[claims.Entry]) -> TextTable:
    rows, anchored = [], set()
    for claim, entry in zip(plan.study.all_claims(), entries, strict=True):
        first = claim.id and claim.id not in anchored
        anchored.add(claim.id)
        see = [name for name in claim.see if name != claim.id and entry.computed is not None]
        rows.append(
            [
                Anchor(str(claim.id), entry.claim) if first else entry.claim,
                entry.published,
                entry.computed,
                entry.tolerance or None,
                entry.verdict,
                entry.cause,
                _cited(plan, entry.note, see),
            ]
        )
    return TextTable(
        ["claim", "published", "computed", "tolerance", "verdict", "cause", "note"],
        rows,
        "The cause of a difference is “paper” where a calculation here shows the paper to be at fault, and "
        "“inputs” where something that the paper does not print had to be replaced, so that the difference "
        "says nothing about the paper.",
        digits=4,
    )


def _heading(plan: Plan, name: str) -> Anchor:
    label = _label(plan, name)
    return Anchor(name, label[0].upper() + label[1:])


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
            f"{quantities.of(quantity).word} {shown(mean, digits=3)} {unit}"
            for quantity, mean, unit in overall.rows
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


def _picture(plan: Plan, name: str) -> Picture:
    return Picture(plan.outputs(name)[0], plan.study.figures[name].caption)


def study_report(plan: Plan) -> None:
    study, entries = plan.study, claims.read(plan.results)
    figures: list[Part] = []
    for name in _in_file_order(plan, "figures"):
        figures += [_heading(plan, name), _picture(plan, name)]
    tables: list[Part] = []
    for name in _in_file_order(plan, "tables"):
        tables += [_heading(plan, name), present.text_table(plan, name)]
    page = Page(study.title, study.citation)
    page.add(
        "Outcome",
        _cited(plan, study.summary.text, study.summary.see) if study.summary else None,
        Bullets([_cited(plan, finding.text, finding.see) for finding in study.findings]),
        _tally(entries) if entries else None,
        Warnings([*claims.movements(entries), *claims.untraced(plan.results)]),
    )
    page.add("Missing data", *_missing([plan]))
    page.add("Errata", Bullets(study.errata))
    page.add("Figures", *figures)
    page.add("Tables", *tables)
    page.add("Claims", _claims(plan, entries))
    page.add("Fits", *_fits(plan))
    page.add("Provenance", *provenance.parts(_inputs(plan)))
    page.save(plan.results / "report.html")


def _overview(plan: Plan) -> Iterator[Part]:
    """A study in one figure and a few sentences. One with no summary shows its findings."""
    study, report = plan.study, f"{plan.name}/report.html"
    yield study.citation
    if study.summary:
        yield _cited(plan, study.summary.text, study.summary.see).text
    else:
        yield Bullets([_cited(plan, finding.text, finding.see).text for finding in study.findings])
    if figures := [name for name in (*study.cover, *study.figures) if name not in plan.missing]:
        yield _picture(plan, figures[0])
    yield Link("The evidence, and the rest of this study", report)


def _counts(plan: Plan, entries: list[claims.Entry]) -> list[Link | int]:
    verdicts = Counter(entry.verdict for entry in entries)
    causes = Counter(entry.cause for entry in entries)
    return [
        Link(plan.study.title, f"{plan.name}/report.html"),
        verdicts["reproduced"],
        *(causes[cause] for cause in _CAUSES),
        verdicts["no-data"],
    ]


def index(results: Path, plans: Sequence[Plan]) -> None:
    """The page that leads to every study, beside the ledger of them all."""
    entries = [claims.read(plan.results) for plan in plans]
    every = [entry for own in entries for entry in own]
    untraced = [message for plan in plans for message in claims.untraced(plan.results)]
    page = Page("tieline: all studies")
    page.add("Results that have moved", Warnings([*claims.movements(every), *untraced]))
    for plan in plans:
        page.add(plan.study.title, *_overview(plan))
    page.add(
        "The claims, counted",
        _tally(every),
        TextTable(
            ["study", "reproduced", *(f"differ: {words}" for words in _CAUSES.values()), "cannot be tested"],
            list(map(_counts, plans, entries)),
        ),
        Link("Every claim, as CSV", "claims.csv"),
    )
    page.add("Missing data", *_missing(plans))
    claims.write_ledger(results / "claims.csv", every)
    page.save(results / "index.html")
