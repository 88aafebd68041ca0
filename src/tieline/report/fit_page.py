"""The report of a fit."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import yaml

from tieline import quantities
from tieline.checks.features import UNTESTED
from tieline.fitting.results import Fit, FitResult
from tieline.measurements.grouping import DATA_FILE, included, text
from tieline.report import paper, provenance
from tieline.report.consistency import consistency_in_words, consistency_parts
from tieline.report.figures.fit_figures import shows_global_diagram
from tieline.report.page import Bullets, Folded, Page, Part, Picture, Verbatim, Warnings
from tieline.report.provenance import KIND_WORDS, Input
from tieline.report.tables import Digits, TextTable, shown

_MOST_ROWS = 300
_MOST_UNFOLDED = 40  # rows; a longer table opens on a click
_OBJECTIVES = {
    "graded": "a weighted mean of the marks that the points lose in the grading of Jaubert et al. (2020)",
    "relative": "the sum of squared relative deviations (absolute ones for mole fractions)",
    "absolute": "the sum of squared deviations",
    "uncertainty": "the sum of squared deviations over their uncertainties",
    "likelihood": "chi-squared with errors in all variables (maximum likelihood)",
}


def subject(result: FitResult) -> str:
    systems = list(dict.fromkeys(" + ".join(model.components) for fit in result.fits for model in fit.models))
    return ", ".join(systems) if len(systems) <= 4 else f"{len(systems)} fluids"


def _rounded(size: float) -> str:
    return f"{size:.0f}" if size >= 100 else f"{size:.3g}"


def outcome(result: FitResult, inputs: list[Input]) -> str:
    """What was fitted and how well, in a few sentences."""
    kinds = " and ".join(dict.fromkeys(KIND_WORDS[one.kind] for one in inputs if one.kind))
    count = int(included(result.points).sum())
    overall = result.deviations.query("group == 'all' and n > 0")
    words = f"{result.fits[0].models[0].title} was fitted to {count} points of {subject(result)}"
    if kinds:
        words += f" ({kinds})"
    words += f", in {len(result.fits)} separate fits." if len(result.fits) > 1 else "."
    for (quantity, unit), part in overall.groupby(["quantity", "unit"], sort=False):
        mean, word = np.average(part["AAD"], weights=part["n"]), quantities.of(str(quantity)).word
        word, suffix = (f"mole fraction {word}", "") if unit == "mol/mol" else (word, f" {unit}")
        words += (
            f" The {word} deviates by {_rounded(mean)}{suffix} on "
            f"average, and by {_rounded(part['max'].max())}{suffix} at most."
        )
    failed = ((text(result.points, "status") != "ok") & included(result.points)).sum()
    return f"{words} That leaves out {failed} with no calculated value." if failed else words


def findings(result: FitResult) -> Iterator[str]:
    """The azeotrope and the consistency of the data, where a sentence or two can say them."""
    tables = [fit.tables["features"] for fit in result.fits if "features" in fit.tables]
    rows = [row for table in tables for row in table.to_dict("records")]
    azeotropes = [row for row in rows if row["feature"] == quantities.AZEOTROPE and row["model"]]
    shown_by_data = [row for row in azeotropes if row["data"]] or azeotropes
    if len(shown_by_data) <= 2:
        for row in shown_by_data:
            if row["data"]:
                beside = f"The data's is {row['data']}."
            else:
                beside = "The data do not reach it." if row["verdict"] == UNTESTED else "The data show none."
            yield f"At {row['where']}, the model's azeotrope is {row['model']}. {beside}"
    yield from consistency_in_words(result.consistency, result.quality)


def _interval(ends: tuple[float | None, float | None] | None) -> str:
    return " to ".join("open" if end is None else shown(end) for end in ends) if ends else ""


def estimates(result: FitResult) -> TextTable:
    rows = [
        [
            fit.label,
            name,
            p.value,
            Digits(shown(p.stderr, digits=2) or "unknown"),
            p.unit,
            *map(_interval, (p.interval, p.profile, p.bootstrap)),
        ]
        for fit in result.fits
        for name, p in fit.parameters.items()
    ]
    headings = [
        "fit",
        "parameter",
        "value",
        "standard error",
        "unit",
        "95 % interval",
        "by profile likelihood",
        "by bootstrap",
    ]
    return TextTable(headings, rows, digits=6).without_blank_columns()


def _search(fit: Fit) -> Iterator[Part]:
    names, prefix = list(fit.parameters), f"{fit.label}: " if fit.label else ""
    if 1 < len(names) <= 12 and "mark" not in fit.statistics:
        rows = [[name, *row] for name, row in zip(names, fit.correlation, strict=True)]
        yield TextTable(["", *names], rows, f"{prefix}Correlations.", [None] + [4] * len(names))
    if sum(minimum["times_found"] for minimum in fit.minima) > 1 and len(names) <= 12:
        rows = [[m["objective"], m["times_found"], *m["parameters"].values()] for m in fit.minima[:20]]
        yield TextTable(
            ["objective", "times found", *names],
            rows,
            f"{prefix}The distinct minima that the starts led to. The first is reported.",
        )


def describe_phase_behaviour(behaviour: dict[str, Any]) -> str:
    searched, maximum, ucep = (behaviour[key] for key in ("searched", "critical_pressure_maximum", "ucep"))
    words = (
        f"Type {behaviour['type']} of van Konynenburg and Scott, searched down to "
        f"{searched['T_min_K']:.0f} K and up to {searched['P_max_MPa']:.0f} MPa."
    )
    if maximum:
        words += f" The critical pressure peaks at {maximum['P_MPa']:.4g} MPa and {maximum['T_K']:.1f} K."
    if ucep:
        words += f" There is an upper critical end point at {ucep['T_K']:.2f} K and {ucep['P_MPa']:.4g} MPa."
    if "liquid_split" in behaviour:
        words += " " + (
            behaviour["liquid_split"] or "The liquid does not split within the range of the data."
        )
    return f"{words} {behaviour.get('note') or ''}".strip()


def _some(rows: pd.DataFrame, caption: str) -> TextTable:
    if len(rows) > _MOST_ROWS:
        caption += f" The first {_MOST_ROWS} of {len(rows)} are shown; the CSV files have all."
    return TextTable.of_frame(rows.head(_MOST_ROWS), caption).without_blank_columns()


def _listed(points: pd.DataFrame, chosen: Any, last: str, caption: str) -> TextTable:
    names = [
        name
        for name in points.columns
        if quantities.is_measurement(name) or name in (DATA_FILE, "line", "compound", "source")
    ]
    return _some(points.loc[chosen, [*names, last] if last in points else names], caption)


def _checks(result: FitResult) -> Iterator[Part]:
    flags = _some(result.flags, "What the checks flagged. Flagged points were fitted like the rest.")
    if flags.rows:
        yield (
            flags if len(flags.rows) <= _MOST_UNFOLDED else Folded(f"The {len(result.flags)} flags", [flags])
        )
    elif result.settings.data_checks:
        yield "The checks flagged nothing."
    yield from consistency_parts(result.consistency, result.quality)


def _features(result: FitResult) -> Iterator[Part]:
    checked = [fit for fit in result.fits if "features" in fit.tables]
    if not checked:
        return
    rows = pd.concat([fit.tables["features"] for fit in checked])
    if rows.empty:
        yield "On the isotherms and isobars of the data, no azeotrope or three-phase point was found."
        return
    title = "Azeotropes, three-phase points and miscibility gaps"
    table = _some(rows, f"{title}, of the data and of the model.")
    yield table if len(rows) <= _MOST_UNFOLDED else Folded(title, [table])


def page(
    result: FitResult,
    title: str,
    inputs: list[Input],
    with_data: list[Picture],
    pictures: dict[str, Picture],
    conventions: TextTable,
    exported: list[str],
    of_reading: Sequence[str],
) -> Page:
    settings, points, model = result.settings, result.points, result.fits[0].models[0]
    report = Page(f"{subject(result)}: {model.title}", title)
    said = " ".join([outcome(result, inputs), *findings(result)])
    report.add("Outcome", *with_data[:1], said, Warnings([*of_reading, *result.warnings]))
    search = [part for fit in result.fits for part in _search(fit)]
    summary = [
        [
            fit.label,
            *(fit.statistics[key] for key in ("objective", "values", "degrees_of_freedom", "aic", "bic")),
        ]
        for fit in result.fits
    ]
    objective = f"The objective is {_OBJECTIVES[settings.objective]}"
    if settings.loss != "linear":
        objective += f", under the {settings.loss} loss"
    report.add(
        "Parameters",
        paper.fitted_parameters(result.fits),
        replace(estimates(result), caption="The same under their names in a model file, with intervals."),
        TextTable(
            ["fit", "objective", "values", "degrees of freedom", "AIC", "BIC"], summary, objective + "."
        ).without_blank_columns(),
        *([Folded("Correlations and minima", search)] if len(search) > 2 else search),
    )
    diagram, residuals = pictures.pop("phase_diagram", None), pictures.pop("residuals", None)
    report.add("Model and data", *with_data[1:])
    caption = (
        "AAD is the mean of |calculated − data|, bias the mean of calculated − data, and max the "
        "largest in size."
    )
    table = _some(result.deviations, caption)
    places = 4 if "mol/mol" in set(result.deviations["unit"]) else 3
    table.decimals = [places if name in ("AAD", "bias", "max") else None for name in table.headings]
    report.add(
        "Deviations",
        residuals,
        table if len(table.rows) <= _MOST_UNFOLDED else Folded("The table of deviations", [table]),
    )
    sources_figure = pictures.pop("sources", None)
    report.add("Uncertainty", *pictures.values())
    excluded = ~included(points)
    failed = (text(points, "status") != "ok") & ~excluded
    report.add(
        "Points",
        _listed(points, failed, "status", "Points at which the fitted model fails.")
        if failed.any()
        else "The fitted model has a stable solution at every point.",
        _listed(points, excluded, "excluded", "Points that were excluded, with the reasons given."),
    )
    report.add("Checks of the data", *_checks(result), sources_figure)
    checked = [
        (f"{fit.label}: " if fit.label else "") + describe_phase_behaviour(fit.phase_behaviour)
        for fit in result.fits
        if fit.phase_behaviour and shows_global_diagram(result)
    ]
    report.add(
        "Phase behaviour", checked[0] if len(checked) == 1 else Bullets(checked), *_features(result), diagram
    )
    sources = dict.fromkeys(
        f"{d['name']}: {d['source']}"
        for fit in result.fits
        for m in fit.models
        for d in m.details
        if "source" in d
    )
    report.add(
        "Using the parameters",
        "tables.tex and tables.md, beside this report, have the tables for a paper.",
        conventions
        if len(conventions.rows) <= 30
        else Folded("All parameters, with their conventions", [conventions]),
        Bullets(list(sources)),
        Bullets(exported),
    )
    used = yaml.safe_dump(
        settings.model_dump(exclude_defaults=True),
        sort_keys=False,
        allow_unicode=True,
        default_flow_style=None,
    )
    report.add(
        "Provenance",
        *provenance.parts(inputs),
        Folded("Settings that differ from the defaults", [Verbatim(used)]),
    )
    return report
