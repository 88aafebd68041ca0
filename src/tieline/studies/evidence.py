"""What a finding or a note cites under `see`, and whether the numbers that it quotes are there."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

from tieline.studies import queries, schema
from tieline.studies.plan import Plan

# Digits in a name (R134a, k12, 1-butanol, a DOI) and the number of a table or an equation are no results.
_NO_RESULT = re.compile(
    r"\b(?:Tables?|Figures?|Eqs?\.|Equations?|[Rr]eferences?|[Ss]ection) \d+(?:(?:, | and | to )\d+)*"
    r"|\b10\.\d{4,}/\S+|\b\d-(?=[a-z]{3})"
)
_NUMBER = re.compile(r"(?<![\w.])\d+(?:,\d{3})*(?:\.\d+)?(?:e[-+]?\d+)?(?!\w|\.\d)")
_SLACK = 1e-3  # as far as a pinned value may move


def lacks_data(plan: Plan, claim: schema.Claim) -> list[str]:
    """The absent tables without which a claim cannot be computed."""
    steps = [step for step, _ in queries.references(claim.computed or "")]
    return [table for step in steps for table in plan.missing.get(step, [])]


def is_here(plan: Plan, name: str) -> bool:
    """Whether a table, a figure or the claims of an id could be made."""
    if name in plan.steps:
        return name not in plan.missing
    return not any(lacks_data(plan, claim) for claim in plan.study.all_claims() if claim.id == name)


def quoted(text: str) -> list[str]:
    """The numbers in some sentences, as they are written, without their signs."""
    return _NUMBER.findall(_NO_RESULT.sub(" ", text))


def _sizes(cells: Iterable[Any]) -> list[float]:
    sizes = []
    for cell in cells:
        if isinstance(cell, str):
            sizes += [float(number.replace(",", "")) for number in quoted(cell)]
        elif cell is not None:
            sizes.append(abs(cell))
    return sizes


def _last_place(number: str) -> float:
    """What the last digit is worth. After the first two digits, a whole number's zeros may be rounding."""
    digits, _, exponent = number.partition("e")
    whole, point, decimals = digits.partition(".")
    place = -len(decimals) if point else len(whole[2:]) - len(whole[2:].rstrip("0"))
    return 10.0 ** (place + int(exponent or 0))


def unsupported(text: str, cells: Iterable[Any]) -> list[str]:
    """The numbers in `text` that no cell, and no number in a cell of text, rounds to."""
    sizes, strays = _sizes(cells), []
    for number in quoted(text):
        plain = number.replace(",", "")
        margin = _last_place(plain) / 2 + _SLACK * float(plain)
        if not any(abs(size - float(plain)) <= margin for size in sizes):
            strays.append(number)
    return strays


def untraced(plan: Plan, results: Sequence[Sequence[Any]]) -> list[str]:
    """`results` has each claim's words, published value and computed value, in the order of the study."""
    study = plan.study
    claims = list(zip(study.all_claims(), results, strict=True))

    def cells(name: str) -> list[Any]:
        if name in study.figures:
            return [study.figures[name].caption]
        if name in study.tables:
            headings, rows = queries.read_rows(plan.table_path(name, "rows"))
            return [study.tables[name].caption, *headings, *(cell for row in rows for cell in row)]
        return [cell for claim, result in claims if claim.id == name for cell in result]

    texts: list[tuple[str, list[str], Sequence[Any]]] = [
        (finding.text, finding.see, ()) for finding in study.all_findings()
    ]
    for claim, result in claims:
        if not lacks_data(plan, claim):
            texts.append((queries.filled(claim.note, claim.variables), claim.see, result))
    messages = []
    for text, see, own in texts:
        if not see or not all(is_here(plan, name) for name in see):
            continue
        if strays := unsupported(text, [*own, *(cell for name in see for cell in cells(name))]):
            opening, numbers = " ".join(text.split()[:8]), " and ".join(strays)
            sources = " or ".join(see)
            messages.append(f'{plan.name}: "{opening} ..." quotes {numbers}, which is not in {sources}.')
    return list(dict.fromkeys(messages))
