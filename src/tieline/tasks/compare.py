"""Comparisons of models: `tieline.compare`, and what the command line's `compare` does."""

import os
from collections.abc import Mapping, Sequence
from typing import Any, get_args

import pandas as pd

from tieline.api.batches import one_of
from tieline.api.shorthand import MODEL_SUFFIXES, named_model
from tieline.checks.flags import consistency_tests, phase_warnings
from tieline.checks.slips import misreading
from tieline.errors import InputError
from tieline.fitting import comparison as comparing
from tieline.fitting.comparison import Candidate, Comparison
from tieline.fitting.settings import HoldOut
from tieline.measurements.grouping import included
from tieline.report import comparison_files
from tieline.report.destination import check_destination
from tieline.report.folder import Folder
from tieline.tasks import single
from tieline.tasks.data import AnyData, AnyReading, Excluded, folder_of, load_data
from tieline.tasks.single import AnyModel

Entry = AnyModel | tuple[AnyModel, Any]
_DOUBTFUL_ERROR = 3.0  # %
# A comparison reports none of what these settings give, so they would be ignored.
_UNUSED = ("profile", "bootstrap", "bands", "phase_check", "data_checks")


def is_file(text: str) -> bool:
    """Whether a model is given as a file, with or without free parameters after a colon."""
    return any(part.lower().endswith(MODEL_SUFFIXES) for part in (text, text.rpartition(":")[0]))


def _model_and_free(entry: Entry, components: Sequence[Any] | None) -> tuple[AnyModel, Any]:
    model, free = entry if isinstance(entry, tuple) else (entry, None)
    if not isinstance(model, str) or model.lower().endswith(MODEL_SUFFIXES):
        return model, free
    if is_file(model):
        path, _, names = model.rpartition(":")
        return path, free or [name.strip() for name in names.split(",")]
    content, named = named_model(model, components)
    return content, free or named


def compare(
    models: Sequence[Entry] | Mapping[str, Entry],
    data: AnyData,
    *,
    components: Sequence[str | Mapping[str, Any]] | None = None,
    hold_out: HoldOut | None = None,
    output: str | os.PathLike[str] | None = None,
    read: AnyReading = None,
    exclude: Excluded = None,
    kind: str = "measured",
    citation: str = "",
    **settings: Any,
) -> Comparison:
    """Rank models by their error on each isotherm, source or point while it is held out of the fit.

    By default that is each isotherm or isobar, or each point if the data have only one.
    `models` is a list, or a dictionary by label. Each is words such as "pr+mhv1+nrtl" or "pr:k12,l12", for
    the given `components`; or what `fit` takes; or a pair of that and its free parameters. The other
    arguments are those of `fit`, and hold for every model.
    """
    if hold_out is not None:
        one_of("hold_out", hold_out, get_args(HoldOut))
    if unused := [name for name in _UNUSED if settings.get(name)]:
        raise InputError(f"{unused[0]} is a setting of one fit, and has no effect on a comparison.")
    listed = [models] if isinstance(models, str) else models
    entries = listed.items() if isinstance(listed, Mapping) else [("", entry) for entry in listed]
    usual, candidates, sources = settings.pop("free", None), [], []
    for label, entry in entries:
        source, free = _model_and_free(entry, components)
        model, chosen = single.prepare(source, free or usual, settings)
        own = entry if isinstance(entry, str) else f"{model.title}: {', '.join(chosen.free)}"
        candidates.append(Candidate(label or own, [model], chosen))
        sources.append(source)
    comparing.check_candidates(candidates, hold_out)
    first = candidates[0].models[0]
    for label, (model,), _ in candidates:
        if model.equation.n != first.equation.n or not all(
            map(single.same_fluid, model.details, first.details)
        ):
            raise InputError(
                f"{label} is of {' + '.join(model.components)}, but {candidates[0].label} is of "
                f"{' + '.join(first.components)}.",
                hint="Give every model the same components, in the same order.",
            )
    destination, given = folder_of(output), load_data(data, first, read, exclude)
    table, inputs = given.table, single.inputs_of(given, sources, kind, citation)
    files = given.paths + [path for source in sources for path in single.files_of(source)]
    if destination:
        check_destination(destination, files, comparison_files.PATTERNS)
    result = comparing.compare(candidates, table, hold_out)
    single.announce(table, first)
    for label, _, chosen in candidates:
        for fit in result.fits.get(label, []):
            result.warnings += [f"{label}: {warning}" for warning in phase_warnings(fit, chosen)]
    if result.ranking["fitted_error"].min() > _DOUBTFUL_ERROR:
        result.warnings[:0] = misreading(first, table, candidates[0].settings)
    if first.equation.n == 2 and result.fits:
        # The tests ask only which compounds these are, so any model serves.
        label, (fit, *_) = next(iter(result.fits.items()))
        best = next(candidate for candidate in candidates if candidate.label == label)
        verdicts, _, result.quality = consistency_tests(
            best.models[0], fit.points[included(fit.points)], best.settings
        )
        result.consistency = pd.DataFrame(verdicts)
    if destination:
        with Folder(destination, files) as folder:
            title = f"{' + '.join(first.components)}, from {given.title}."
            comparison_files.write(result, folder, inputs, title)
    return result
