"""Cross-validation: each group of rows is predicted by a fit that has not seen it."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from tieline.console import progress
from tieline.fitting.fit import points_of, rows_of
from tieline.fitting.optimiser import descend
from tieline.fitting.problem import Evaluation, Problem, System
from tieline.fitting.settings import HoldOut
from tieline.kernels import Array
from tieline.measurements.grouping import rows_by_label, series_of, text

_MOST_FOLDS = 30


class Fold(NamedTuple):
    held_out: str
    points: pd.DataFrame
    parameters: dict[str, float]
    converged: bool


def group_labels(frame: pd.DataFrame, hold_out: HoldOut) -> Array:
    """The group that each row is held out with."""
    if hold_out == "point":
        return np.array([f"point {k + 1}" for k in range(len(frame))], object)
    if hold_out != "isotherm":
        return np.array([name or f"no {hold_out}" for name in text(frame, hold_out).tolist()], object)
    labels, compounds = np.full(len(frame), "", object), rows_by_label(text(frame, "compound"))
    for name, rows in compounds.items():
        for series in series_of(frame.iloc[rows]):
            labels[rows[series.rows]] = f"{name}, {series.label}" if len(compounds) > 1 else series.label
    return labels


def predicted(problem: Problem, u: Array, chosen: Array) -> pd.DataFrame:
    """Some of a problem's rows, calculated afresh with every check."""
    systems = []
    for k, (_, table) in enumerate(problem.systems):
        if (rows := np.flatnonzero(chosen[problem.offsets[k] : problem.offsets[k + 1]])).size:
            systems.append(System(problem.variables.model(k, u), rows_of(table, rows)))
    return points_of(systems, problem.settings.calculate)


def _undetermined(jacobian: Array, seen: Array) -> Array:
    """The residuals that depend on a direction of which the `seen` ones say nothing."""
    if not len(jacobian):
        return np.zeros(len(seen), bool)
    J = jacobian.T / np.maximum(np.linalg.norm(jacobian, axis=1), 1e-300)
    padded = np.vstack([J[seen], np.zeros((len(jacobian), len(jacobian)))])
    _, singular, right = np.linalg.svd(padded, full_matrices=False)
    return np.linalg.norm(J @ right[singular < 1e-9].T, axis=1) > 1e-6 * np.linalg.norm(J, axis=1)


def _fold(problem: Problem, best: Evaluation, label: str, out: Array, hold_out: HoldOut) -> Fold:
    refit_own = hold_out == "compound"
    seen = ~np.append(out, False)[problem.rows]
    own = ~best.plain_jacobian[:, seen].any(axis=1)
    problem.forget()
    problem.count_rows(~out)
    found = descend(problem, best.u, {k: best.u[k] for k in np.flatnonzero(own).tolist()}, tolerance=1e-9)
    converged = found.converged
    if refit_own and own.any():
        problem.count_rows(out)
        shared = {k: found.at.u[k] for k in np.flatnonzero(~own).tolist()}
        found = descend(problem, found.at.u, shared, tolerance=1e-9)
    problem.count_rows(None)
    # A row alone would not show that it is of an isobar, and so what is to be calculated.
    points = predicted(problem, found.at.u, out | (hold_out == "point"))
    points = points[points.index.isin(problem.index[out])].copy()
    # A parameter that only the held-out rows fix still has the value that they gave it.
    leaked = _undetermined(best.plain_jacobian[~own if refit_own else slice(None)], seen) & ~seen
    blank = points.index.isin(problem.index[problem.rows[leaked]])
    points.loc[blank, [name for name in points.columns if "_calc" in name]] = np.nan
    points.loc[blank, "status"] = "undetermined"
    return Fold(label, points, problem.variables.named(found.at.u), converged and found.converged)


def folds(problem: Problem, best: Evaluation, labels: Array, hold_out: HoldOut) -> Iterator[Fold]:
    """`labels` has the group of each of the problem's rows. Very many groups are dealt into fewer folds.

    A held-out compound takes the shared parameters of the others, and has only its own ones refitted.
    """
    groups = list(dict.fromkeys(labels.tolist()))
    count = len(groups) if hold_out == "compound" else min(len(groups), _MOST_FOLDS)
    for k in progress(range(count), "Held-out fits"):
        dealt = groups[k::count]
        yield _fold(problem, best, "; ".join(dealt), np.isin(labels, dealt), hold_out)
