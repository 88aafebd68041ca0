"""One fit with no study file: `tieline.fit`, and what the command line's `fit DATA` does."""

import logging
import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import combinations
from pathlib import Path
from typing import Any, TypeAlias

import pandas as pd

from tieline.api.batches import one_of
from tieline.api.loading import as_document, from_document, usual_free
from tieline.api.model import Model
from tieline.checks.flags import checked_fit
from tieline.checks.slips import doubts, forgotten_sites
from tieline.errors import InputError
from tieline.fitting import fit as fitting
from tieline.fitting.problem import Problem
from tieline.fitting.results import FitResult
from tieline.fitting.settings import Settings
from tieline.measurements.grouping import column
from tieline.quantities import POINT, SOURCE, is_measurement, is_uncertainty
from tieline.reading import exclusions
from tieline.reading.composition import check_sums
from tieline.reading.documents import Document, validate
from tieline.reading.files import sha256
from tieline.reading.headings import grammar as headings
from tieline.reading.ranges import check_range
from tieline.reading.reader import ReadOptions, read_table
from tieline.reading.table import Table
from tieline.report import fit_files
from tieline.report.destination import check_destination
from tieline.report.folder import Folder
from tieline.report.provenance import KIND_WORDS, Input
from tieline.substances.names import fold

log = logging.getLogger(__name__)

_MOST_NOTES = 8  # a ThermoML file has one for each set of data that is not used

AnyModel: TypeAlias = Model | Mapping[str, Any] | str | os.PathLike[str]
AnyData: TypeAlias = pd.DataFrame | Mapping[str, Any] | str | os.PathLike[str]


def _path(given: object) -> Path | None:
    return Path(given) if isinstance(given, str | os.PathLike) else None


def _check_names(names: list[str]) -> None:
    """A measurement under another name, such as P_bar, would be left out of the fit unnoticed."""
    for name in (name for name in names if names.count(name) > 1):
        raise InputError(f"the data have more than one column {name}.")
    meanings = {name: meaning for name in names if (meaning := headings.parse(name))}
    known = {meanings[name].quantity for name in meanings if is_measurement(name)}
    for name, meaning in meanings.items():
        if not meaning.uncertainty and meaning.quantity not in (*known, SOURCE, POINT):
            raise InputError(
                f'the column "{name}" looks like a measurement, but is not canonical.',
                hint="Convert it to T_K, P_MPa, x1, y1 or the like; or give a file, whose units are read.",
            )


def _from_columns(columns: pd.DataFrame | Mapping[str, Any], n: int) -> Table:
    try:
        frame = pd.DataFrame(columns)
        frame.index, frame.columns = pd.RangeIndex(len(frame)), list(map(str, frame.columns))
        _check_names(list(frame.columns))
        numeric = [name for name in frame.columns if is_measurement(name) or is_uncertainty(name)]
        if others := [name for name in numeric if frame[name].dtype != float]:
            frame = frame.astype(dict.fromkeys(others, float))
    except InputError:
        raise
    except (TypeError, ValueError) as error:
        raise InputError(f"the data should be columns of numbers, of one length: {error}.") from None
    if not numeric or not len(frame):
        raise InputError(
            "the data have no rows under a canonical column.", hint="Name them T_K, P_MPa, x1, y1 and so on."
        )
    rows, values = list(range(len(frame))), {name: column(frame, name) for name in numeric}
    try:
        for name, array in values.items():
            check_range(name, array, rows)
        check_sums(values, max(n, 2), rows)
    except InputError as error:
        raise InputError(f"in row {error.line}, {error.cause}") from None
    return Table(frame, rows)


def load_data(
    data: AnyData, model: Model, read: Mapping[str, Any] | None, exclude: Mapping[int, str] | None
) -> Table:
    if (path := _path(data)) is None:
        if read:
            raise InputError("read is for a file, but the data are columns.")
        table = _from_columns(data, model.equation.n)
    else:
        options = validate(ReadOptions, Document({"components": model.components, **(read or {})}))
        table = read_table(path, options)
        table = replace(table, frame=table.frame.assign(line=table.lines))
    left_out = [
        validate(exclusions.Exclusion, Document({"lines": line, "reason": reason}))
        for line, reason in (exclude or {}).items()
    ]
    return exclusions.exclude(table, left_out)


def same_fluid(one: Mapping[str, Any], other: Mapping[str, Any]) -> bool:
    """For two entries of `Model.details`."""
    return fold(one["name"]) == fold(other["name"]) or ("cas" in one and one["cas"] == other.get("cas"))


def prepare(model: AnyModel, free: Any, settings: Mapping[str, Any]) -> tuple[Model, Settings]:
    """Without `free`, the parameters that such a model usually has fitted."""
    document = Document(model.to_dict()) if isinstance(model, Model) else as_document(model)
    chosen = validate(
        Settings, Document({"free": usual_free(document) if free is None else free, **settings})
    )
    if not isinstance(model, Model):
        model = from_document(document, [*chosen.free, *chosen.fixed])
    for one, other in combinations(model.details, 2):
        if same_fluid(one, other):
            raise InputError(f'the components "{one["name"]}" and "{other["name"]}" are one compound.')
    return model, chosen


def _check_fit(model: Model, table: Table, settings: Settings) -> None:
    """Before anything is said of the input, so that a refusal is the only message."""
    energies = [name for name in model.parameters if name.startswith("a_")]
    if energies and not settings.free:
        raise InputError(
            "no parameter is free: UNIFAC predicts from its table, so none is fitted unless it is named.",
            hint=f"Use `tieline predict`, or refit energies between groups: --free {' '.join(energies[:6])}",
        )
    fitting.check_settings([model], settings)
    fitting.check_table(table, model.equation.n, settings)
    if log.isEnabledFor(logging.INFO):  # otherwise nothing is said, and the fit itself finds the same
        Problem(fitting.systems_of([model], table), settings)


def announce(table: Table, model: Model) -> None:
    """Say what was understood of the data, and which constants were looked up."""
    for note in table.notes[:_MOST_NOTES]:
        log.info("%s", note)
    if len(table.notes) > _MOST_NOTES:
        log.info("The report has all %d notes on the file.", len(table.notes))
    for number, component in enumerate(model.to_dict()["components"], 1):
        keys = [key for key in ("Tc_K", "Pc_MPa", "omega") if key in component]
        parts = [
            f"Component {number} is {component['name']}"
            + f" (CAS {component.get('cas')})" * ("cas" in component),
            ", ".join(f"{key} = {component[key]:g}" for key in keys),
            component.get("source"),
        ]
        log.info("%s.", "; ".join(filter(None, parts)))


def inputs_of(table: Table, models: Sequence[AnyModel], kind: str, citation: str) -> list[Input]:
    one_of("kind", kind, list(KIND_WORDS))
    name, digest = (table.path.name, sha256(table.path)) if table.path else ("a table in memory", "")
    files = [Input(path.name, sha256(path)) for model in models if (path := _path(model))]
    return [Input(name, digest, kind, citation or table.citation, table.notes), *files]


def fit(
    model: AnyModel,
    data: AnyData,
    free: Sequence[str] | Mapping[str, Any] | None = None,
    *,
    output: str | os.PathLike[str] | None = None,
    read: Mapping[str, Any] | None = None,
    exclude: Mapping[int, str] | None = None,
    kind: str = "measured",
    citation: str = "",
    **settings: Any,
) -> FitResult:
    """Fit a model's `free` parameters to data.

    `model` is a `Model`, or what `load_model` takes. `data` is a file, read with the options in `read`, or
    canonical columns (T_K, P_MPa, x1, ...) as a DataFrame or dictionary. `exclude` gives a reason for each
    line (or row number) to leave out. Other keywords are the settings of a fit in a study file. With
    `output`, the result's files and report are written to that folder.
    """
    loaded, chosen = prepare(model, free, settings)
    table = load_data(data, loaded, read, exclude)
    inputs = inputs_of(table, [model], kind, citation)
    if output is not None:
        check_destination(Path(output), [_path(data), _path(model)], fit_files.patterns(bool(chosen.by)))
    _check_fit(loaded, table, chosen)
    announce(table, loaded)
    log.info("Fitting %s.", ", ".join(chosen.free))
    result = checked_fit([loaded], table, chosen)
    written = {} if isinstance(model, Model) else as_document(model).data
    result.notes[:0] = [*doubts(result, loaded, table), *forgotten_sites(loaded, written)]
    if output is not None:
        log.info("Drawing the figures.")
        with Folder(Path(output), [_path(data), _path(model)]) as folder:
            fit_files.write(result, folder, inputs, f"Fitted to {inputs[0].name}.")
    return result
