"""The files of a fit."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from typing import Any

import pandas as pd

from tieline.api.model import Model
from tieline.fitting import series
from tieline.fitting.results import Fit, FitResult, fitted_points, kind_figures
from tieline.measurements.equilibria.low_pressure import activity_table
from tieline.plots import drawing
from tieline.reading.files import write_csv
from tieline.report import export, fit_page, paper
from tieline.report.consistency import consistency_tables
from tieline.report.figures.check_figures import check_figures
from tieline.report.figures.fit_figures import fit_figures
from tieline.report.figures.uncertainty_figures import uncertainty_figures
from tieline.report.folder import FORMAT, Folder
from tieline.report.page import Picture
from tieline.report.provenance import Input, versions
from tieline.report.tables import TextTable, save_together

_TABLES = (
    "points deviations parameters estimates correlations summary flags agreement consistency features "
    "diagram profile bootstrap ridge bands quality activity"
)


def patterns(split: bool) -> list[str]:
    """All that a fit may write, but for its figures."""
    models = ["models/[0-9][0-9]*_*.yaml"] if split else ["model.yaml", "teqp.json", "export/*"]
    return [
        *models,
        *(f"{name}.csv" for name in _TABLES.split()),
        "parameters.md",
        "parameters.tex",
        "parameters.json",
        "tables.md",
        "tables.tex",
    ]


def slug(label: str) -> str:
    return re.sub(r"[^A-Za-z0-9.]+", "_", label)[:60].strip("_.")


def _model_files(result: FitResult) -> Iterator[tuple[Fit, Model, str]]:
    """`model.yaml`, or for several a numbered file each, since a label is no safe name."""
    pairs = [(fit, model) for fit in result.fits for model in fit.models]
    for number, (fit, model) in enumerate(pairs, 1):
        name = slug(fit.label or model.components[0])
        yield fit, model, "model" if len(pairs) == 1 else f"models/{number:02}_{name}"


def fitted_names(model: Model, result: FitResult) -> set[str]:
    of_series = series.KEYS if result.settings.series else ()
    return {model.resolve(name) for name in (*result.settings.free, *of_series)}


def _record(fit: Fit, files: list[str]) -> dict[str, Any]:
    return {
        "parameters": {
            name: {k: v for k, v in asdict(p).items() if v is not None or k == "stderr"}
            for name, p in fit.parameters.items()
        },
        "correlation": fit.correlation,
        "statistics": fit.statistics,
        "minima": fit.minima,
        "phase_behaviour": fit.phase_behaviour,
        "models": files,
    }


def _flat_tables(result: FitResult) -> dict[str, pd.DataFrame]:
    """What `parameters.json` holds, as tables that a spreadsheet or a study's query can take."""
    estimates, correlations, summary = [], [], []
    for fit in result.fits:
        for (name, p), row in zip(fit.parameters.items(), fit.correlation, strict=True):
            intervals = {"interval": p.interval, "profile": p.profile, "bootstrap": p.bootstrap}
            ends = {
                f"{kind}_{end}": (pair or (None, None))[k]
                for kind, pair in intervals.items()
                for k, end in enumerate(("low", "high"))
            }
            estimates.append(
                {
                    "fit": fit.label,
                    "parameter": name,
                    "value": p.value,
                    "stderr": p.stderr,
                    "unit": p.unit,
                    **ends,
                }
            )
            correlations += [
                {"fit": fit.label, "first": name, "second": other, "correlation": r}
                for other, r in zip(fit.parameters, row, strict=True)
            ]
        summary.append({"fit": fit.label, **fit.statistics, **phase_columns(fit.phase_behaviour)})
    tables = {
        "estimates": pd.DataFrame(estimates),
        "correlations": pd.DataFrame(correlations),
        "summary": pd.DataFrame(summary),
    }
    for name in dict.fromkeys(name for fit in result.fits for name in fit.tables):
        tables[name] = pd.concat(
            [fit.tables[name].assign(fit=fit.label) for fit in result.fits if name in fit.tables]
        )
    checks = {
        "flags": result.flags,
        "agreement": result.agreement,
        "consistency": result.consistency,
        "quality": result.quality,
    }
    return tables | {name: table for name, table in checks.items() if len(table.columns)}


def phase_columns(behaviour: dict[str, Any] | None) -> dict[str, Any]:
    """A diagram's summary as one row."""
    if not behaviour:
        return {}
    maximum, ucep = behaviour["critical_pressure_maximum"] or {}, behaviour["ucep"] or {}
    return {
        "type": behaviour["type"],
        **{f"maximum_{key}": maximum.get(key) for key in ("T_K", "P_MPa", "x1")},
        **{f"ucep_{key}": ucep.get(key) for key in ("T_K", "P_MPa")},
        **behaviour["searched"],
        "liquid_split": behaviour.get("liquid_split"),
    }


def _write_for_a_paper(
    result: FitResult, entries: list[tuple[str, Model, set[str]]], conventions: TextTable, folder: Folder
) -> None:
    model = result.fits[0].models[0]
    parameters = [paper.fitted_parameters(result.fits), paper.constants(entries)]
    paper.save_parameters(conventions, parameters, folder / "")
    tables = [*parameters, paper.deviations(result.deviations, model)]
    tables += consistency_tables(result.consistency, result.quality)
    parts = [activity_table(*pair) for fit in result.fits for pair in fitted_points(fit)]
    if found := [part for part in parts if len(part)]:
        write_csv(folder / "activity.csv", activity := pd.concat(found))
        tables += paper.data(activity, model)
    save_together(tables, folder / "")


def write(
    result: FitResult, folder: Folder, inputs: list[Input], title: str = "", of_reading: Sequence[str] = ()
) -> None:
    """`of_reading` are the reader's warnings."""
    files, exported = list(_model_files(result)), []
    for _, model, stem in files:
        model.save(folder / f"{stem}.yaml")
        exported.append(export.beside(model, folder / stem))
    entries = [(fit.label, model, fitted_names(model, result)) for fit, model, _ in files]
    conventions = export.conventions(entries)
    _write_for_a_paper(result, entries, conventions, folder)
    for name, table in {
        "points": result.points,
        "deviations": result.deviations,
        **_flat_tables(result),
    }.items():
        write_csv(folder / f"{name}.csv", table)
    records = [
        {"label": fit.label, **_record(fit, [f"{stem}.yaml" for owner, _, stem in files if owner is fit])}
        for fit in result.fits
    ]
    settings = result.settings.model_dump(exclude_defaults=True)
    single = (
        {key: value for key, value in records[0].items() if key != "label"}
        if len(records) == 1
        else {"parameters": {}}
    )
    provenance = {"inputs": list(map(asdict, inputs)), "settings": settings, "versions": versions()}
    folder.json(
        "parameters.json",
        {"format": FORMAT, **single, "fits": records, "warnings": result.warnings, **provenance},
    )
    of_kinds = sorted(kind_figures(result.fits), key=lambda figure: -figure.points)
    drawn = [*of_kinds, *fit_figures(result), *uncertainty_figures(result), *check_figures(result)]
    pictures = {
        figure.name: Picture(drawing.save(figure, folder / "figures")[0], figure.caption) for figure in drawn
    }
    with_data = [pictures.pop(figure.name) for figure in of_kinds]
    fit_page.page(
        result, title, inputs, with_data, pictures, conventions, export.summary(exported), of_reading
    ).save(folder / "report.html")
