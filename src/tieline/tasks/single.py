"""One fit with no study file: `tieline.fit`, and what the command line's `fit DATA` does."""

import inspect
import logging
import os
from collections.abc import Mapping, Sequence
from itertools import combinations
from pathlib import Path
from typing import Any, TypeAlias

from tieline.api.batches import one_of
from tieline.api.loading import as_document, from_document, source_files, usual_free
from tieline.api.model import Model
from tieline.api.shorthand import named_model
from tieline.checks.flags import checked_fit
from tieline.checks.slips import doubts, forgotten_sites
from tieline.errors import InputError
from tieline.fitting import fit as fitting
from tieline.fitting.grading import recipe
from tieline.fitting.problem import Problem
from tieline.fitting.results import FitResult
from tieline.fitting.settings import Settings
from tieline.reading.documents import Document, validate
from tieline.reading.files import sha256
from tieline.reading.table import Table
from tieline.report import fit_files
from tieline.report.destination import check_destination
from tieline.report.folder import Folder
from tieline.report.provenance import KIND_WORDS, Input
from tieline.substances.names import fold
from tieline.tasks.data import AnyData, AnyReading, Data, Excluded, folder_of, load_data, path_of

log = logging.getLogger(__name__)

_MOST_NOTES = 8  # a ThermoML file has one for each set of data that is not used

AnyModel: TypeAlias = Model | Mapping[str, Any] | str | os.PathLike[str]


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


def _for_recipe(model: AnyModel, free: Any, settings: Mapping[str, Any]) -> tuple[dict, dict[str, Any]]:
    """The model that the recipe begins with, and the settings of the fit that ends it."""
    if not isinstance(model, Mapping) or list(model) != ["components"]:
        raise InputError('the best model is chosen for you, so give only {"components": [...]}.')
    searching = ("fixed", "by", "objective", "starts", "search")
    if given := [name for name in searching if settings.get(name)] + (["free"] if free else []):
        raise InputError(f"the best model is chosen and fitted for you, so leave out {', '.join(given)}.")
    return recipe.model_of(model["components"]), {**settings, "objective": "graded", "starts": 1}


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
        log.info("The report has all %d notes on the data.", len(table.notes))
    for number, component in enumerate(model.to_dict()["components"], 1):
        keys = [key for key in ("Tc_K", "Pc_MPa", "omega") if key in component]
        cas = f" (CAS {component['cas']})" if "cas" in component else ""
        parts = [
            f"Component {number} is {component['name']}{cas}",
            ", ".join(f"{key} = {component[key]:g}" for key in keys),
            component.get("source"),
        ]
        log.info("%s.", "; ".join(filter(None, parts)))


def files_of(model: AnyModel) -> list[Path]:
    """The model's own file, and those that it takes parameters from."""
    sources = [] if isinstance(model, Model) else source_files(as_document(model))
    return [path, *sources] if (path := path_of(model)) else sources


def inputs_of(data: Data, models: Sequence[AnyModel], kind: str, citation: str) -> list[Input]:
    one_of("kind", kind, list(KIND_WORDS))
    tables = [
        Input(name, sha256(part.path) if part.path else "", kind, citation or part.citation, part.notes)
        for name, part in data.parts.items()
    ]
    return tables + [Input(path.name, sha256(path)) for model in models for path in files_of(model)]


def fit(
    model: AnyModel,
    data: AnyData,
    free: Sequence[str] | Mapping[str, Any] | None = None,
    *,
    components: Sequence[str | Mapping[str, Any]] | None = None,
    output: str | os.PathLike[str] | None = None,
    read: AnyReading = None,
    exclude: Excluded = None,
    kind: str = "measured",
    citation: str = "",
    best: int | None = None,
    **settings: Any,
) -> FitResult:
    """Fit a model's `free` parameters to data.

    `model` is a `Model`, or what `load_model` takes: with `components`, words such as "pr:k12,l12".
    `data` is a file, a DataFrame or a dictionary of columns, or a list of those.
    `read` has the reader's options, or is a list with those of each table.
    `exclude` gives a reason for each line (or row number) to leave out; with several tables, as "FILE:LINE".
    With `output`, the result's files and report are written to that folder.

    The keywords from `fixed` on are the settings of a fit, which the manual's page on fitting explains.
    The usual ones are `fixed={"alpha12": 0.2}`, `weights={"y": 0}`, `by="isotherm"` for separate fits,
    `objective="likelihood"` with `uncertainty={"P": "0.5%"}`, `search="global"`, and `profile=True` or
    `bootstrap=1000` for intervals.

    With `best`, 2 or 4, `model` has only `components`, and the rest is chosen, with so many parameters.
    """
    if components is not None:
        model, named = named_model(model, components)
        free = free or named
    if best is not None:
        model, settings = _for_recipe(model, free, settings)
    loaded, chosen = prepare(model, free, settings)
    destination, given = folder_of(output), load_data(data, loaded, read, exclude)
    table, files = given.table, [*given.paths, *files_of(model)]
    inputs = inputs_of(given, [model], kind, citation)
    if destination:
        check_destination(destination, files, fit_files.patterns(bool(chosen.by)))
    _check_fit(loaded, table, chosen)
    announce(table, loaded)
    if best is not None:
        loaded, names, _ = recipe.choose(as_document(model).data["components"], table, best)  # type: ignore[arg-type]
        chosen = prepare(loaded, names, settings)[1]
        log.info("The best model is %s.", loaded.title)
    log.info("Fitting %s.", ", ".join(chosen.free))
    result = checked_fit([loaded], table, chosen)
    written = {} if isinstance(model, Model) else as_document(model).data
    result.notes[:0] = [*doubts(result, loaded, table), *forgotten_sites(loaded, written)]
    if destination:
        log.info("Drawing the figures.")
        with Folder(destination, files) as folder:
            fit_files.write(result, folder, inputs, f"Fitted to {given.title}.", given.warnings)
    return result


def _signature_with_settings() -> inspect.Signature:
    """So that `help` and a notebook's completion show each setting, with its default."""
    own = inspect.signature(fit)
    named = [one for one in own.parameters.values() if one.kind != one.VAR_KEYWORD]
    settings = [
        inspect.Parameter(
            name, inspect.Parameter.KEYWORD_ONLY, default=one.get_default(call_default_factory=True)
        )
        for name, one in Settings.model_fields.items()
        if name not in own.parameters
    ]
    return own.replace(parameters=named + settings)


fit.__signature__ = _signature_with_settings()  # type: ignore[attr-defined]
