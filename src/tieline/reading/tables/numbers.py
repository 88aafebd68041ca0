"""Numbers as people write them. A separator that could mean two things is never guessed."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from tieline.errors import InputError
from tieline.reading.units import plain


class Stored(str):
    """The text of a number that a workbook stores as a number, so that its point is a decimal point."""


class Unworked(str):
    """The text of a formula that has no result."""


# The last two are NIST WebBook's, at a critical point.
BLANKS = frozenset(
    [
        "",
        "-",
        "--",
        "---",
        "–",
        "—",
        "−",
        "…",
        "...",
        "na",
        "n/a",
        "n.a.",
        "n.d.",
        "nd",
        "undefined",
        "infinite",
    ]
)
SIMPLE = re.compile(r"[-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
FAILED = re.compile(r"(?i:[-+]?(?:nan|inf(?:inity)?|∞))|#N/A|#[A-Z/0]+[!?]|#{3,}")

_NUMBER = re.compile(
    r"(?P<sign>[-+]?) ?(?P<digits>[0-9]{1,3}(?:[ '’][0-9]{3})+(?:[.,][0-9]*)?|[.,]?[0-9][0-9.,]*)"
    r"(?:[eEdD](?P<e>[-+]?[0-9]+)| ?[×x·*] ?10(?:\^|(?=-))(?P<power>[-+]?[0-9]+))?"
    r"(?P<percent> ?%)?(?P<mark> ?(?:[*†‡]+|[a-d]))?"
)
_PLUS_MINUS = re.compile(r"±|\+/-")
_GROUPED = {mark: re.compile(rf"[1-9][0-9]{{0,2}}(?:\{mark}[0-9]{{3}})+") for mark in ".,"}
_OTHER = {".": ",", ",": "."}
_HINT = "Say which is the decimal mark: --decimal comma or --decimal point."


def is_blank(cell: str) -> bool:
    return cell.lower() in BLANKS


def without_missing(cells: list[str], missing: Sequence[str | float]) -> list[str]:
    """With a dash for each cell that the user says is no value."""

    def spelling(text: str) -> str | float:
        return float(text) if SIMPLE.fullmatch(text) else text.lower()

    wanted = {spelling(str(each).strip()) for each in missing}
    return ["-" if spelling(cell) in wanted else cell for cell in cells] if wanted else cells


def split_uncertainty(cell: str) -> tuple[str, str]:
    """The two parts of "1.23 ± 0.02"; the second is empty for a lone number."""
    value, *rest = _PLUS_MINUS.split(cell, maxsplit=1)
    return (value.strip(), rest[0].strip()) if rest else (cell, "")


def is_number(cell: str) -> bool:
    """Whether a cell is a number under either decimal mark."""
    return bool(SIMPLE.fullmatch(cell) or _NUMBER.fullmatch(plain(split_uncertainty(cell)[0])))


@dataclass(frozen=True)
class Number:
    value: float
    percent: bool = False
    marked: bool = False
    """It bears a footnote mark."""


def parse(cell: str, decimal: str) -> Number | None:
    """A cell's number, or None if it is not one under this decimal mark."""
    match = _NUMBER.fullmatch(plain(cell))
    if not match:
        return None
    decimal = "." if isinstance(cell, Stored) else decimal
    whole, _, fraction = re.sub("[ '’]", "", match["digits"]).partition(decimal)
    if _GROUPED[_OTHER[decimal]].fullmatch(whole):
        whole = whole.replace(_OTHER[decimal], "")
    if not (whole + fraction).isdigit():
        return None
    value = float(f"{match['sign']}{whole}.{fraction}e{match['e'] or match['power'] or 0}")
    return Number(value, bool(match["percent"]), bool(match["mark"]))


def decimal_mark(cells: Iterable[tuple[int, str]], delimiter: str) -> str:
    """The decimal mark that the (line, cell) pairs prove."""
    proof: dict[str, tuple[int, str]] = {}
    doubt: dict[str, tuple[int, str]] = {}
    grouping_is_shown = False
    for line, cell in cells:
        if isinstance(cell, Stored) or ("," not in cell and ("." not in cell or "." in proof.keys() & doubt)):
            continue
        match = _NUMBER.fullmatch(plain(cell))
        marks = re.findall("[.,]", match["digits"]) if match else []
        if match is None or not marks:
            continue
        if len(marks) > 1:
            mark = _OTHER[marks[0]]
            if parse(cell, mark):
                grouping_is_shown = True
                proof.setdefault(mark, (line, cell))
        elif _GROUPED[marks[0]].fullmatch(match["digits"]) and not (match["e"] or match["power"]):
            doubt.setdefault(marks[0], (line, cell))
        else:
            proof.setdefault(marks[0], (line, cell))

    if len(proof) == 2:
        (first_line, first), (line, cell) = sorted(proof.values())
        cause = f'"{cell}" has another decimal mark than "{first}" on line {first_line}.'
        raise InputError(cause, line=line, hint="Use one decimal mark throughout.")
    mark = next(iter(proof), ".")
    unsettled = None if grouping_is_shown else doubt.get(_OTHER[mark])
    if not proof and delimiter == ";":
        # Semicolons come from the countries in which 1.234 is over a thousand.
        unsettled = unsettled or doubt.get(".")
    if unsettled:
        line, cell = unsettled
        readings = f"{cell.replace(',', '.')} or {re.sub('[.,]', '', cell)}"
        raise InputError(f'"{cell}" may be {readings}.', line=line, hint=_HINT)
    return mark
