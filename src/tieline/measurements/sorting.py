"""Which kind of measurement each row of a table is."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from tieline.api.model import Model
from tieline.errors import InputError
from tieline.kernels import Array
from tieline.measurements.grouping import column, error_at, has, text
from tieline.measurements.kind import Kind
from tieline.measurements.registry import all_kinds, kind_named
from tieline.measurements.served import check_served
from tieline.quantities import CRITICAL, POINT
from tieline.reading.table import Table

Chosen = dict[str, Array]  # for each kind, which rows are its own
JOIN = "+"  # between the names in the column `calculation`, for a row of several kinds

_GIVEN = {
    "P_MPa": 'If all such rows share one pressure, give it as in --given "P=1 atm".',
    "T_K": 'If all such rows share one temperature, give it as in --given "T=298.15 K".',
}


def _any(chosen: Chosen, count: int) -> Array:
    return np.any([np.zeros(count, bool), *chosen.values()], axis=0)


def _by_word(frame: pd.DataFrame, n: int) -> Chosen:
    if POINT not in frame.columns:
        return {}
    return {name: kind.worded_rows(frame, n) for name, kind in all_kinds().items() if kind.point}


def _by_marks(frame: pd.DataFrame, n: int, lend: bool = False) -> Chosen:
    kinds = all_kinds()
    chosen = {name: kind.marked_rows(frame, n) for name, kind in kinds.items()}
    for borrower in (name for name in kinds if lend and kinds[name].borrows):
        for name, kind in kinds.items():
            if name != borrower and set(kind.marks) & set(kinds[borrower].borrows):
                chosen[name] = chosen[name] & ~chosen[borrower]
    return chosen


def unmarked(frame: pd.DataFrame, n: int) -> Array:
    """The rows that neither a word nor a measured property assigns to a kind."""
    return ~(_any(_by_word(frame, n), len(frame)) | _any(_by_marks(frame, n), len(frame)))


def by_content(frame: pd.DataFrame, n: int, wanted: str | None = None, lend: bool = False) -> Chosen:
    """What each row was measured as. `wanted` settles it for the rows that leave room for a choice.

    A kind that has a column of its own, such as `density`, is wanted of every row that no word assigns.
    Any other, such as `bubble-t`, is wanted of the unmarked rows; and if there are none, of the marked ones.
    With `lend`, a column that one kind of a row borrows marks no other.
    """
    count, worded, marked = len(frame), _by_word(frame, n), _by_marks(frame, n, lend)
    free = ~_any(worded, count)
    chosen = {name: rows & free for name, rows in marked.items()}
    plain = free & ~_any(chosen, count)
    if wanted is None:
        # Both phases' compositions make an equilibrium, whatever else was measured with them.
        if n > 1 and (free & ~plain).any():
            plain |= free & has(frame, "x1") & has(frame, "y1")
    elif kind_named(wanted).has_own_column() or not plain.any():
        chosen, plain = {wanted: free}, np.zeros(count, bool)
    else:
        taken = plain & kind_named(wanted).possible_rows(frame, n)
        chosen[wanted], plain = chosen[wanted] | taken, plain & ~taken
    if plain.any():
        among = plain | ~free
        equilibria = frame if among.all() else frame[among]
        for name, kind in all_kinds().items():
            if plain.any():
                chosen[name][among] |= kind.plain_rows(equilibria, n) & plain[among]
                plain = plain & ~chosen[name]
    return chosen | {name: rows | chosen.get(name, False) for name, rows in worded.items()}


def all_as(frame: pd.DataFrame, n: int, wanted: str) -> Chosen:
    """One kind for every row, but that a row marked as a critical point stays one."""
    critical = text(frame, POINT) == CRITICAL
    chosen = {name: rows & critical for name, rows in _by_word(frame, n).items()}
    return chosen | {wanted: ~critical | chosen.get(wanted, False)}


def _check_components(table: Table, n: int) -> None:
    frame = table.frame
    if n == 1 and any((column(frame, name) < 1).any() for name in ("x1", "y1", "x1_alpha", "x1_beta")):
        raise InputError("the table is of a mixture, but the model has one component.", table.path)
    for extra in (f"x{n + 1}", f"x{n + 1}_alpha", f"x{n + 1}_beta"):
        if extra in frame and n > 1:
            raise InputError(f"the table has a column {extra}, but the model has {n} components.", table.path)


def _check_needs(batch: Kind, table: Table) -> None:
    for needed in batch.needs():
        given = _GIVEN.get(needed, "")
        if needed not in table.frame:
            raise InputError(
                f"there is no column for {needed}, but {batch.name} needs it.",
                table.path,
                hint=f"The columns are: {', '.join(map(str, table.frame.columns))}. {given}".strip(),
            )
        if (blank := np.isnan(batch[needed])).any():
            cause = f"{needed} is blank, but {batch.name} needs it."
            raise error_at(table, batch.rows[blank][0], cause, given)


def _batches(model: Model, frame: pd.DataFrame, chosen: Chosen) -> Iterator[Kind]:
    for name, own in chosen.items():
        if own.any():
            kind = kind_named(name)
            labels = kind.batches(frame, model.equation.n)
            for label in np.unique(labels[own]):
                rows = np.flatnonzero(own & (labels == label))
                yield kind(name, model, frame if len(rows) == len(frame) else frame.iloc[rows], rows)


def sort_rows(model: Model, table: Table, chosen: Chosen) -> list[Kind]:
    """The table's rows in batches of one kind. A row that lacks what its kind needs is an error."""
    _check_components(table, model.equation.n)
    batches = sorted(_batches(model, table.frame, chosen), key=lambda batch: batch.rows[0])
    for batch in batches:
        _check_needs(batch, table)
        check_served(batch, table)
    return batches


def kinds_in(points: pd.DataFrame) -> Chosen:
    """For a table of results: the kinds that its column `calculation` names, each with its rows."""
    labels, chosen = text(points, "calculation"), Chosen()
    for label in dict.fromkeys(labels.tolist()):
        for name in filter(None, label.split(JOIN)):
            chosen[name] = chosen.get(name, False) | (labels == label)
    return chosen
