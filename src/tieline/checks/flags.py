"""Checks of the data, which flag and never delete."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from tieline.api.model import Model
from tieline.checks import features
from tieline.checks.agreement import disagreements
from tieline.checks.consistency import Verdict, point_test
from tieline.checks.critical_temperature import far_off_critical_point
from tieline.checks.fugacities import Compound
from tieline.checks.misfits import Flag, misfits
from tieline.checks.outliers import outliers
from tieline.checks.pure_ends import pure_ends
from tieline.checks.quality.assessment import assess
from tieline.checks.tie_lines import faulty_tie_lines
from tieline.checks.trends import missed_trends
from tieline.fitting.fit import fit
from tieline.fitting.results import Fit, FitResult, fitted_points
from tieline.fitting.settings import Settings
from tieline.fitting.variables import free_parameters
from tieline.kernels import Array
from tieline.measurements.grouping import DATA_FILE, included, rows_where, text
from tieline.quantities import is_measurement
from tieline.reading.table import Table

_FEWEST_COPIES = 3  # two sources may share a value or two by chance
_COUNTED = {
    "outlier": ("outlier", "outliers"),
    "duplicate": ("duplicate", "duplicates"),
    "crossing": ("tie line that crosses another", "tie lines that cross others"),
    "plait": ("plait point among the tie lines", "plait points among the tie lines"),
    "source": ("source that disagrees with the others", "sources that disagree with the others"),
    "end-point": ("point at odds with a pure vapour pressure", "points at odds with a pure vapour pressure"),
    "gibbs-duhem": ("series that fails the Gibbs-Duhem test", "series that fail the Gibbs-Duhem test"),
}


def _duplicates(points: pd.DataFrame, lines: pd.Series) -> Iterator[Flag]:
    names = [name for name in points.columns if is_measurement(name)]
    states = np.nan_to_num(points[names].to_numpy(float), nan=-1).tolist()
    compounds, sources = (text(points, name).tolist() for name in ("compound", "source"))
    firsts: dict[tuple, int] = {}
    pairs = []
    for k, (compound, source, state) in enumerate(zip(compounds, sources, states, strict=True)):
        anywhere = firsts.setdefault((compound, None, *state), k)
        own = firsts.setdefault((compound, source, *state), k)
        if own != k:
            pairs.append((k, own))
        elif anywhere != k:
            pairs.append((k, anywhere))
    copies = Counter((sources[k], sources[first]) for k, first in pairs)
    for k, first in pairs:
        row, line, count = points.index[k], lines[points.index[first]], copies[sources[k], sources[first]]
        if sources[k] == sources[first]:
            yield Flag("duplicate", row, f"It repeats line {line}, and so counts twice.")
        elif count >= _FEWEST_COPIES:
            finding = (
                f"It repeats line {line}. This source has {count} points of {sources[first] or 'another'}."
            )
            yield Flag("duplicate", row, finding)


def _table(flags: list[Flag], points: pd.DataFrame, lines: pd.Series) -> pd.DataFrame:
    flags = sorted(flags, key=lambda flag: (list(_COUNTED).index(flag.check), flag.row))
    rows = points.loc[[flag.row for flag in flags]]
    state = [name for name in points.columns if name in (DATA_FILE, "compound") or is_measurement(name)]
    return pd.DataFrame(
        {
            "check": [flag.check for flag in flags],
            "line": lines[rows.index].to_numpy(),
            "source": text(rows, "source"),
            **{name: rows[name].to_numpy() for name in state},
            "finding": [flag.finding for flag in flags],
        }
    )


def _summary(flags: pd.DataFrame) -> str:
    # One point or source may be flagged for several quantities.
    counts = Counter(flags.drop(columns="finding").drop_duplicates()["check"].tolist())
    if "source" in counts:
        counts["source"] = flags.loc[flags["check"] == "source", "source"].nunique()
    *others, last = (f"{count} {_COUNTED[check][count > 1]}" for check, count in counts.items())
    listed = f"{', '.join(others)} and {last}" if others else last
    others_fitted = "Other flagged points" if "plait" in counts else "Flagged points"
    return f"The checks of the data flag {listed}. {others_fitted} are fitted like the rest; see flags.csv."


def _as_stated(model: Model, settings: Settings) -> list[dict[str, Any]]:
    """The components, without what was fitted."""
    components = model.to_dict()["components"]
    for parameter in free_parameters(model, settings):
        if parameter.component is not None:
            components[parameter.component].pop(parameter.key, None)
    return components


def _vapour_pressure(model: Model, component: int, T: Array) -> Array:
    return model.bubble_pressure(T, 1.0 - component).P


def _compounds(model: Model, settings: Settings) -> list[Compound]:
    """Each has the vapour pressure that the user gave it, unless something of that component was fitted."""
    fitted = {parameter.component for parameter in free_parameters(model, settings)}
    compounds = []
    for i, component in enumerate(_as_stated(model, settings)):
        compound = Compound.of(component, {})
        if i not in fitted and model.details[i].get("vapour_pressure") not in (None, "henry", "involatile"):
            compound = replace(compound, given=partial(_vapour_pressure, model, i))
        compounds.append(compound)
    return compounds


def consistency_tests(
    model: Model, points: pd.DataFrame, settings: Settings
) -> tuple[list[Verdict], list[Flag], pd.DataFrame]:
    """Of a binary: the point test's verdicts and flags, and the table of the other tests."""
    found = list(point_test(_as_stated(model, settings), points))
    flags = [flag for _, flag in found if flag]
    return [verdict for verdict, _ in found], flags, assess(_compounds(model, settings), points)


def add_flags(result: FitResult, table: Table) -> None:
    frame = table.frame
    numbers = frame["line"] if "line" in frame else table.lines or range(len(frame))
    lines = pd.Series(np.asarray(numbers), index=frame.index)
    flags: list[Flag] = [*_duplicates(result.points[included(result.points)], lines)]
    differences, verdicts, qualities = [], [], []
    for model, points in (pair for one in result.fits for pair in fitted_points(one) if len(pair[1])):
        for found in misfits(points, model):
            flags += outliers(found)
            part, offsets = disagreements(found)
            flags += offsets
            if part is not None:
                differences.append(part.assign(system=" + ".join(model.components), line=lines))
        if model.equation.n == 3:
            flags += faulty_tie_lines(points, lines)
        if model.equation.n == 2:
            flags += pure_ends(model, points)
            own, failures, quality = consistency_tests(model, points, result.settings)
            verdicts += own
            flags += failures
            if len(quality):
                qualities.append(quality)
    result.flags = _table(flags, result.points, lines)
    result.agreement = pd.concat(differences, ignore_index=True) if differences else pd.DataFrame()
    result.consistency = pd.DataFrame(verdicts)
    result.quality = pd.concat(qualities, ignore_index=True) if qualities else pd.DataFrame()
    if len(result.flags):
        result.notes.append(_summary(result.flags))


def phase_warnings(one: Fit, settings: Settings) -> list[str]:
    """Where the model's phases are not the real ones. A binary's fit gets its table of features."""
    model, said = one.models[0], list[str]()
    if model.equation.n == 1 and settings.phase_check:
        said += far_off_critical_point(model)
    if model.equation.n == 2:
        points = rows_where(one.points, included(one.points))
        said += features.overall_compositions(points)
        if settings.phase_check:
            one.tables["features"] = features.features(model, points)
            said += features.warnings(one.tables["features"])
    return said


def checked_fit(models: Sequence[Model], table: Table, settings: Settings) -> FitResult:
    """A fit, with the checks of the data unless the settings turn them off."""
    result = fit(models, table, settings)
    for one in result.fits:
        one.warnings += missed_trends(one, settings)
        one.warnings += phase_warnings(one, settings)
    if settings.data_checks:
        add_flags(result, table)
    return result
