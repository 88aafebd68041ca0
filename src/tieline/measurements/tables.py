"""A table of points with what a model calculates for each."""

import re

import numpy as np
import pandas as pd

from tieline import quantities
from tieline.api.model import Model
from tieline.kernels import Array
from tieline.measurements.grouping import text
from tieline.measurements.kind import Columns, Options, Results
from tieline.measurements.registry import kind_named
from tieline.measurements.sorting import JOIN, all_as, by_content, kinds_in, sort_rows
from tieline.reading.table import Table

# What kinds add to a table, besides the calculated twins of measured columns.
_RESULTS = re.compile(
    r"calculation|status|P_assumed_MPa|(?:unbonded_liq|unbonded_vap|gamma\d+)_calc|cv_calc_J_mol_K"
    r"|(?:fraction|x\d+)_phase\d"
)


def _is_result(name: str) -> bool:
    twin = re.sub("_(?:meta)?stable", "_calc", name, count=1)
    return bool(_RESULTS.fullmatch(name) or quantities.measured(twin))


def without_results(frame: pd.DataFrame) -> pd.DataFrame:
    """Columns that an earlier run calculated would pass for this model's."""
    stale = [name for name in map(str, frame.columns) if _is_result(name)]
    return frame.drop(columns=stale) if stale else frame


def _columns(results: Results) -> Columns:
    return {quantities.calculated(name): values for name, values in results.values.items()} | results.others


def with_results(
    model: Model,
    table: Table,
    wanted: str | None = None,
    options: Options | None = None,
    forced: bool = False,
) -> pd.DataFrame:
    """Every row of the table, with its calculated columns, `calculation` and `status`.

    `wanted` names a kind. If it is `forced`, it holds for rows that were measured as something else too.
    A row of several kinds has the status of the first that fails.
    """
    frame, count = without_results(table.frame), len(table)
    chosen = (
        all_as(frame, model.equation.n, wanted)
        if wanted and forced
        else by_content(frame, model.equation.n, wanted, lend=forced)
    )
    added: Columns = {}
    names, status = np.full(count, "", object), np.full(count, "ok", object)
    for batch in sort_rows(model, table, chosen):
        with np.errstate(invalid="ignore"):
            results = batch.results(model, options or Options())
        rows = batch.rows
        names[rows] = np.where(names[rows] == "", batch.name, names[rows] + JOIN + batch.name)
        status[rows] = np.where(status[rows] == "ok", results.status, status[rows])
        for name, values in _columns(results).items():
            blank = np.full(count, "", object) if values.dtype.kind == "U" else np.full(count, np.nan)
            whole = added.setdefault(name, blank)
            if name in results.others or batch.compares(quantities.measured(name) or name):
                whole[rows] = values
            else:  # a by-product gives way to the answer of the kind that the column belongs to
                whole[rows] = np.where(np.isnan(whole[rows]), values, whole[rows])
    supplied = {name: added.pop(name) for name in list(added) if quantities.is_measurement(name)}
    results_frame = pd.DataFrame(supplied | added | {"calculation": names, "status": status}, frame.index)
    return pd.concat([frame, results_frame], axis=1)


def _every_solution(model: Model, table: Table, wanted: str) -> pd.DataFrame:
    frame, parts = without_results(table.frame), []
    for batch in sort_rows(model, table, all_as(frame, model.equation.n, wanted)):
        rows, results = batch.every_solution(model)
        last = {"calculation": batch.name, "status": results.status}
        parts.append(frame.iloc[batch.rows[rows]].assign(**_columns(results), **last))
    return pd.concat(parts).sort_index(kind="stable")


def predict(
    model: Model, table: Table, wanted: str | None = None, branch: str = "nearest", convention: str = "own"
) -> pd.DataFrame:
    """`wanted` is a kind. Without it, each row gets those that it was measured as."""
    if wanted and branch == "all":
        return _every_solution(model, table, wanted)
    return with_results(model, table, wanted, Options(branch, convention), forced=True)  # type: ignore[arg-type]


def rows_by_kind(points: pd.DataFrame, quantity: str) -> dict[str, Array]:
    """For a table of results: each kind's rows, less those on which another kind answers for the quantity."""
    chosen, shared = kinds_in(points), np.char.find(text(points, "calculation"), JOIN) >= 0
    return {
        name: rows if kind_named(name).compares(quantity) else rows & ~shared for name, rows in chosen.items()
    }
