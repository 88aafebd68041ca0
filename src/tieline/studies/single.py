"""One fit with no study file: `tieline.fit`, and what the command line's `fit DATA` does."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from tieline.api.loading import as_document, from_document, usual_free
from tieline.api.model import Model
from tieline.data.documents import Document, validate
from tieline.data.files import sha256
from tieline.data.reader import ReadOptions, read_table
from tieline.data.table import Table, is_fraction, is_measurement, is_uncertainty
from tieline.errors import InputError
from tieline.fitting import fit as fitting
from tieline.fitting.results import FitResult
from tieline.fitting.settings import Settings
from tieline.report.provenance import KIND_WORDS, Input
from tieline.studies import ingest, schema

AnyModel: TypeAlias = Model | Mapping[str, Any] | str | os.PathLike[str]
AnyData: TypeAlias = pd.DataFrame | Mapping[str, Any] | str | os.PathLike[str]


def _path(given: object) -> Path | None:
    return Path(given) if isinstance(given, str | os.PathLike) else None


def _from_columns(columns: pd.DataFrame | Mapping[str, Any]) -> Table:
    try:
        frame = pd.DataFrame(columns).reset_index(drop=True)
        numeric = [name for name in frame.columns if is_measurement(str(name)) or is_uncertainty(str(name))]
        frame = frame.astype({name: float for name in numeric if frame[name].dtype != float})
    except (TypeError, ValueError) as error:
        raise InputError(f"the data should be columns of numbers, of one length: {error}.") from None
    if not numeric or not len(frame):
        raise InputError(
            "the data have no rows under a canonical column.", hint="Name them T_K, P_MPa, x1, y1 and so on."
        )
    for name in numeric:
        values, free_sign = frame[name].to_numpy(), name == "mu_JT_K_MPa"
        low = values < 0 if is_fraction(name) or is_uncertainty(name) else (values <= 0) & (not free_sign)
        if (bad := low | np.isinf(values) | ((values > 1) & is_fraction(name))).any():
            raise InputError(
                f"{name} is {values[bad][0]} in row {np.flatnonzero(bad)[0]}, which is impossible."
            )
    return Table(frame, list(range(len(frame))))


def load_data(
    data: AnyData, model: Model, read: Mapping[str, Any] | None, exclude: Mapping[int, str] | None
) -> Table:
    if (path := _path(data)) is None:
        table = _from_columns(data)
    else:
        options = validate(ReadOptions, Document({"components": model.components, **(read or {})}))
        table = read_table(path, options)
        table = replace(table, frame=table.frame.assign(line=table.lines))
    exclusions = [
        validate(schema.Exclusion, Document({"lines": line, "reason": reason}))
        for line, reason in (exclude or {}).items()
    ]
    return ingest.exclude(table, exclusions)


def prepare(model: AnyModel, free: Any, settings: Mapping[str, Any]) -> tuple[Model, Settings]:
    """Without `free`, the parameters that such a model usually has fitted."""
    document = (
        Document(model.to_dict())
        if isinstance(model, Model) and free is None
        else None
        if isinstance(model, Model)
        else as_document(model)
    )
    chosen = validate(
        Settings, Document({"free": usual_free(document) if document and free is None else free, **settings})
    )
    if not isinstance(model, Model):
        model = from_document(document, [*chosen.free, *chosen.fixed])  # type: ignore[arg-type]
    return model, chosen


def inputs_of(table: Table, models: Sequence[AnyModel], kind: str, citation: str) -> list[Input]:
    if kind not in KIND_WORDS:
        raise InputError(f'kind cannot be "{kind}".', hint=f"Choose from: {', '.join(KIND_WORDS)}.")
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
    result = fitting.fit([loaded], table, chosen)
    if output is not None:
        from tieline.report import fit_files
        from tieline.report.folder import Folder

        with Folder(Path(output), [_path(data), _path(model)]) as folder:
            fit_files.write(result, folder, inputs, f"Fitted to {inputs[0].name}.")
    return result
