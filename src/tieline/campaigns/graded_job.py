"""One system of a graded campaign: a model is fitted or given, and then graded."""

from typing import Any

import numpy as np
import pandas as pd

from tieline.api.loading import from_document, usual_free
from tieline.api.model import Model
from tieline.campaigns.plan import Candidate
from tieline.campaigns.systems import model_document, settings_of
from tieline.fitting.fit import rows_of, solve
from tieline.fitting.grading import recipe, search
from tieline.fitting.grading.grader import graded_points
from tieline.fitting.problem import Problem, System
from tieline.kernels import Array
from tieline.measurements.grouping import has, series_of, text
from tieline.reading.table import Table

FITTED, HELD_OUT = "fitted", "held-out"
_EVERY = 3  # of so many series, one is held out


def held_out_rows(frame: pd.DataFrame) -> Array:
    """Every third series of each sort, from the second on, so that a sort's only series is still fitted.

    A series is a value of the column `set`, or else an isotherm or isobar of one source. The sorts are heat
    capacities, enthalpies, and phase equilibria.
    """
    names, out = text(frame, "set"), np.zeros(len(frame), bool)
    sorts = np.where(has(frame, "cp_mix_J_mol_K"), 2, has(frame, "h_mix_J_mol"))
    for sort in np.unique(sorts):
        rows = np.flatnonzero(sorts == sort)
        if "set" in frame:
            series = [rows[names[rows] == name] for name in dict.fromkeys(names[rows].tolist())]
        else:
            series = [rows[one.rows] for one in series_of(frame.iloc[rows])]
        for members in series[1::_EVERY]:
            out[members] = True
    return out


def _fitted(system: dict[str, str], table: Table, candidate: Candidate, given: dict[str, float]) -> tuple:
    """The model, and the names of the parameters that are this binary's own."""
    document, named = model_document(system, candidate)
    if candidate.best:
        return recipe.choose(document.data["components"], table, candidate.best)[:2]
    if not candidate.is_fitted:
        return from_document(document, [*given, *candidate.fixed]).with_values(candidate.fixed | given), given
    settings = settings_of(candidate, named or usual_free(document))
    model = from_document(document, [*settings.free, *settings.fixed]).with_values(settings.fixed)
    problem = Problem([System(model, table)], settings)
    minima = search.minimise(problem) if settings.objective == "graded" else solve(problem).minima
    return problem.variables.model(0, minima[0].at.u), list(settings.free)


def points_of(model: Model | None, table: Table, data: str) -> pd.DataFrame:
    """`row` numbers the rows of the campaign's whole table."""
    points = graded_points(model, table.frame)
    return points.assign(row=table.frame.index[points["row"].to_numpy(int)], data=data)


def parts_of(table: Table, candidate: Candidate) -> dict[str, tuple[Table, Table]]:
    """The rows to fit and those to grade: all of them, and if asked the held-out ones."""
    parts = {FITTED: (table, table)}
    if candidate.held_out and (out := held_out_rows(table.frame)).any():
        parts[HELD_OUT] = rows_of(table, np.flatnonzero(~out)), rows_of(table, np.flatnonzero(out))
    return parts


def run(
    system: dict[str, str], table: Table, candidate: Candidate, given: dict[str, float]
) -> tuple[dict[str, Any], list[pd.DataFrame]]:
    """The system's line in the table of fits, and its graded points."""
    row, points = {}, []
    for data, (seen, graded) in parts_of(table, candidate).items():
        model, names = _fitted(system, seen, candidate, given)
        points.append(points_of(model, graded, data))
        if data == FITTED:
            values = {name: model.values[model.resolve(name)] for name in names}
            row = {"equation": model.title, "parameters": len(names), **values}
    return row, points


def without_model(table: Table, candidate: Candidate) -> list[pd.DataFrame]:
    """The points of a system that failed. All are out of the model, so that failing never pays."""
    return [points_of(None, graded, data) for data, (_, graded) in parts_of(table, candidate).items()]
