"""The refusal of rows that look like bubble points only because their measured column is not understood."""

import re

import numpy as np
import pandas as pd

from tieline import quantities
from tieline.errors import InputError
from tieline.kernels import Array
from tieline.measurements.grouping import DATA_FILE, column, error_at, has, included, text
from tieline.measurements.registry import kind_named
from tieline.measurements.sorting import by_content, unmarked
from tieline.reading.headings import grammar
from tieline.reading.table import Table

# The names and units of properties that laboratories measure at a given T, P and composition.
_PROPERTY = re.compile(
    r"enthalp|excess|mixing|densit|dichte|volum|viscos|sound|refract|heat|tension|conductiv|diffus|compressib"
    r"|permittiv|dielectric|expansi|gravity|virial|[ρη]|(?<![a-z])(?:rho|eta|n_?d|[hv][ _^m]*e)(?![a-z])"
    r"|(?<![a-z])(?:k?j|k?cal|k?g|[cd]?m\^?[3³]|ml)[ ·*._/(]+(?:k?mol|k?g|[cd]?m\^?[-−⁻]?[3³]|m?l)(?![a-z])"
    r"|pa[ ·*._]?s(?![a-z])|m[ ·*._/]s(?![a-z])|mn[ ·*._/]m",
    re.IGNORECASE,
)
_BOOKKEEPING = re.compile(
    r"^(?:line|no|nr|n|#|id|index|run|set|series|sample|exp(?:eriment)?|year|ref|number|unnamed)(?![a-z])"
    r"|^(?:u|σ|sd|sigma)[ _(]|uncert|error|dev(?:iation)?(?![a-z])|resid",
    re.IGNORECASE,
)
_OTHER_POINTS = re.compile(r"v?lle|sle|liquid[ -]liquid|solid|melt|freez|eutectic|triple")
_STATE = re.compile(r"T_K|P_MPa|[xy]\d+")
_MOST = 0.7  # of the rows


def _cannot_be_boundaries(frame: pd.DataFrame, n: int) -> bool:
    """By the phase rule: in most rows one of T, P and x1 varies widely while the others are held."""
    state = {"T_K": 0.02 * column(frame, "T_K"), "P_MPa": 0.2 * column(frame, "P_MPa")}
    if n == 2:
        state["x1"] = np.full(len(frame), 0.1)
    if n > 2 or not all(has(frame, name).all() for name in state):
        return False
    free = np.zeros(len(frame), bool)
    for name, wide in state.items():
        groups = frame.groupby([other for other in state if other != name])[name]
        free |= (groups.transform("max") - groups.transform("min")).to_numpy() > wide
    return bool(free.mean() > _MOST)


def _numbers(frame: pd.DataFrame, name: str) -> Array:
    """Which cells hold a number, even in a column that a footnote mark or a dash has made text."""
    return np.array([bool(re.match(r"\s*[-+−]?[.,]?\d", cell)) for cell in text(frame, name).tolist()])


def _unrecognised(table: Table, bare: Array, n: int) -> tuple[str, int] | None:
    """A column that seems to be what was measured, and the first row with a value in it."""
    frame = table.frame
    for name in map(str, frame.columns):
        known = quantities.is_measurement(name) or name in (quantities.SOURCE, quantities.POINT, DATA_FILE)
        if known or name in table.ignored or grammar.is_calculated(name) or _BOOKKEEPING.search(name):
            continue
        rows = bare & _numbers(frame, name)
        varies = len(set(text(frame, name)[rows].tolist())) > 1
        if rows.any() and (_PROPERTY.search(name) or (varies and _cannot_be_boundaries(frame[rows], n))):
            return name, int(rows.argmax())
    return None


def check_nothing_is_unused(table: Table, n: int) -> None:
    """For a fit in which the user has not said what to calculate."""
    frame = table.frame
    others = [name for name in map(str, frame.columns) if not _STATE.fullmatch(name)]
    if not others:
        return
    both_phases = has(frame, "x1") & has(frame, "y1") & (n > 1)
    bare = unmarked(frame, n) & included(frame) & ~both_phases
    if not bare.any():
        return

    def kind_of(row: int) -> str:
        return next(name for name, rows in by_content(frame, n).items() if rows[row])

    def refusal(cause: str, row: int, advice: str) -> InputError:
        taken_for = "vapour pressures" if n == 1 else "bubble or dew points"
        return error_at(
            table,
            row,
            f"{cause}, and without it these rows would be fitted as {taken_for}.",
            f"{advice} If they are {taken_for}, add --calculate {kind_of(row)} "
            '(in Python or a study, set "calculate").',
        )

    for name in filter(quantities.is_measurement, others):
        rows = bare & has(frame, name)
        if rows.any() and not kind_named(kind_of(row := int(rows.argmax()))).compares(name):
            raise refusal(f"{name} cannot be fitted with a model of {n} component(s)", row, "Leave them out.")
    words = text(frame, quantities.POINT)
    for word in dict.fromkeys(words[bare].tolist()):
        if _OTHER_POINTS.match(word):
            advice = f"Leave these rows out, or give them one of the words {', '.join(quantities.POINTS)}."
            raise refusal(
                f'"{word}" is not a known kind of point', int((bare & (words == word)).argmax()), advice
            )
    if found := _unrecognised(
        table, bare & ~has(frame, "rho_liq_mol_m3", "rho_vap_mol_m3", "h_vap_J_mol"), n
    ):
        name, row = found
        listed = ", ".join(quantity.name for quantity in quantities.QUANTITIES if quantity.headings)
        advice = f'If it is one of {listed}, say which: --column "{name}=NAME".'
        raise refusal(f'the column "{name}" seems to be measured, but is not recognised', row, advice)
