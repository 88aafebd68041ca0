"""The ledger: each published number or statement beside what is computed, and whether that has moved."""

import json
from collections.abc import Iterable, Iterator
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from tieline.errors import InputError
from tieline.reading.files import rows_text, write_text
from tieline.report.folder import FORMAT, json_text
from tieline.report.tables import shown
from tieline.studies import evidence, queries, schema
from tieline.studies.plan import Plan

COLUMNS = ("study", "claim", "published", "computed", "tolerance", "verdict", "note", "cause")
# A pinned value is written to four digits, and may move by this share of itself, or by its own `drift`.
_DRIFT = 1e-3


@dataclass
class Entry:
    study: str
    claim: str
    published: float | str
    computed: float | str | None
    tolerance: float | str | None
    verdict: str
    note: str
    moved: str = ""  # how it departs from what the study pins
    cause: str = ""  # of a difference

    def __post_init__(self) -> None:
        if self.verdict == "differs" and not self.cause:
            self.cause = "unknown"


def _holds(claim: schema.Claim, computed: float | str) -> bool:
    if isinstance(claim.published, str) or claim.published is None:
        return computed == claim.published
    if isinstance(computed, str):
        raise InputError(f'the published value is a number, but the query gives "{computed}".')
    low, high = claim.published if isinstance(claim.published, tuple) else (claim.published, claim.published)
    margin = (
        abs(high) * float(claim.tolerance.rstrip("% ")) / 100
        if isinstance(claim.tolerance, str)
        else claim.tolerance
    )
    margin += 1e-12 * abs(high)  # exactly the tolerance is within it, whatever the rounding
    return (claim.test == "at-most" or computed >= low - margin) and (
        claim.test == "at-least" or computed <= high + margin
    )


def _movement(claim: schema.Claim, verdict: str, computed: float | str | None) -> str:
    if claim.expect not in (None, verdict):
        return (
            f"the verdict is {verdict} (computed: {shown(computed, digits=4)}), but is pinned as "
            f"{claim.expect}"
        )
    if isinstance(computed, str | None) or isinstance(claim.value, str | None):
        stays = claim.value in (None, computed)
    else:
        stays = abs(computed - claim.value) <= max(claim.drift, _DRIFT * abs(claim.value))
    return "" if stays else f"the value is {shown(computed, digits=4)}, but is pinned at {shown(claim.value)}"


def _entry(plan: Plan, claim: schema.Claim) -> Entry:
    published = claim.published
    if isinstance(published, tuple):
        published = f"{published[0]:g} to {published[1]:g}"
    elif claim.test != "equal":
        published = f"{claim.test.replace('-', ' ')} {shown(published)}"
    note = " ".join(filter(None, (claim.note, claim.because and f"Tolerance: {claim.because}")))
    text, note = (queries.filled(words, claim.variables) for words in (claim.claim or "", note))
    tolerance = None if isinstance(claim.published, str) else claim.tolerance
    entry = Entry(plan.name, text, "" if published is None else published, None, tolerance, "no-data", note)
    if evidence.lacks_data(plan, claim):
        entry.note = "It needs measurements that are not here."
        return entry
    if claim.computed:
        rows = plan.select(claim.computed, claim.variables).rows
        if len(rows) != 1 or len(rows[0]) != 1 or rows[0][0] is None:
            raise InputError(f'the query of "{text}" should give one value, but gives {rows[:3] or "none"}.')
        entry.computed = rows[0][0]
        entry.verdict = "reproduced" if _holds(claim, rows[0][0]) else "differs"
    if entry.verdict == "differs":
        # A stated cause explains the pinned difference, and no other.
        entry.cause = claim.cause if claim.cause and claim.expect != "reproduced" else "unknown"
    entry.moved = _movement(claim, entry.verdict, entry.computed)
    return entry


def evaluate(plan: Plan) -> Iterator[Entry]:
    for k, group in enumerate(plan.study.claims):
        for j, claim in enumerate(group.expanded()):
            with plan.at("claims", k, "each", j):
                yield _entry(plan, claim)


def write_ledger(path: Path, entries: Iterable[Entry]) -> None:
    rows = [
        [float(f"{v:.6g}") if isinstance(v := getattr(entry, name), float) else v for name in COLUMNS]
        for entry in entries
    ]
    write_text(path, rows_text(COLUMNS, rows))


def run(plan: Plan) -> None:
    entries = list(evaluate(plan))
    write_ledger(plan.results / "claims.csv", entries)
    untraced = evidence.untraced(plan, [(entry.claim, entry.published, entry.computed) for entry in entries])
    record = {"format": FORMAT, "claims": list(map(asdict, entries)), "untraced": untraced}
    write_text(plan.results / "claims.json", json_text(record))


def _record(results: Path) -> dict[str, Any]:
    return json.loads((results / "claims.json").read_text(encoding="utf-8"))


def read(results: Path) -> list[Entry]:
    """The entries of the study whose results are in this folder."""
    return [Entry(**entry) for entry in _record(results)["claims"]]


def untraced(results: Path) -> list[str]:
    """Messages on the findings and notes that quote a number which their evidence does not have."""
    return _record(results).get("untraced", [])


def movements(entries: Iterable[Entry]) -> list[str]:
    return [f"{entry.study}: {entry.claim}: {entry.moved}." for entry in entries if entry.moved]
