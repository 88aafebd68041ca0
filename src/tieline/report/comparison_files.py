"""The files, figure and report of a comparison of models."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
import pandas as pd

from tieline.api.model import Model
from tieline.checks.misfits import word
from tieline.fitting.comparison import Comparison
from tieline.fitting.deviations import deviations
from tieline.fitting.results import Fit, fitted_points
from tieline.measurements.equilibria.low_pressure import activity_table
from tieline.measurements.grouping import included, series_of, text
from tieline.plots import drawing
from tieline.plots.figure import Figure, Layer, Panel
from tieline.quantities import deviation_unit
from tieline.reading.files import write_csv
from tieline.report import export, paper, provenance
from tieline.report.consistency import consistency_in_words, consistency_parts, consistency_tables
from tieline.report.figures.fit_figures import residuals
from tieline.report.fit_files import slug
from tieline.report.folder import Folder
from tieline.report.page import Folded, Page, Picture, Warnings
from tieline.report.provenance import Input
from tieline.report.tables import Digits, TextTable, save_together, shown

TABLES = ("ranking", "folds", "points", "estimates")
PATTERNS = [
    *(f"{name}.csv" for name in (*TABLES, "consistency", "quality")),
    "tables.md",
    "tables.tex",
    "models/[0-9][0-9]*_*.yaml",
]
_MOST_BARS, _MOST_ACROSS = 30, 5
_ERROR = (
    "The error is the mean relative deviation over all fitted quantities; a mole fraction counts by its "
    "absolute deviation, and a temperature tenfold. A failed value counts as 100 %, and no other as more."
)


def ranking_table(comparison: Comparison) -> TextTable:
    ranking = comparison.ranking.drop(columns="n")
    for name in ("AIC", "BIC"):
        ranking[name] -= ranking[name].min()
    quantities = [name.removeprefix("AAD_") for name in ranking.columns if name.startswith("AAD_")]
    headings = {"held_out_error": "held-out error / %", "fitted_error": "fitted error / %"}
    headings |= {"AIC": "ΔAIC", "BIC": "ΔBIC"}
    for name in quantities:
        headings[f"AAD_{name}"] = f"held-out {paper.deviation_heading(name, deviation_unit(name))}"
    table = TextTable.of_frame(
        ranking.rename(columns=headings),
        f"{_ERROR} AIC and BIC are of the fit to all rows, less the lowest. Each AAD is over the held-out "
        "values that did not fail.",
    )
    table.decimals = (
        [None] * 4 + [3, 3, 1, 1] + [4 if deviation_unit(q) == "mol/mol" else 3 for q in quantities]
    )
    return table


def _cells(comparison: Comparison, label: str) -> dict[str, Any]:
    """All but the parameters."""
    points = pd.concat([fit.points for fit in comparison.fits[label]])
    cells, ranking = dict[str, Any](), comparison.ranking.set_index("model")
    overall = deviations(points).query("group == 'all' and n > 0")
    for (quantity, unit), part in overall.groupby(["quantity", "unit"], sort=False):
        mean = np.average(part["AAD"], weights=part["n"])
        cells[paper.deviation_heading(str(quantity), str(unit))] = paper.two_digits(mean)
    if failed := int((text(points, "status") != "ok")[included(points)].sum()):
        cells["points that fail"] = failed
    cells["held-out error / %"] = paper.two_digits(ranking["held_out_error"][label])
    cells["ΔAIC"] = Digits(shown(ranking["AIC"][label] - ranking["AIC"].min(), 1))
    if any(comparison.azeotropes.values()):
        is_isobar = series_of(points[included(points)])[0].kind == "isobar"
        x1, value = comparison.azeotropes[label] or (None, np.nan)
        cells["azeotrope x₁"] = Digits(shown(x1, 3) or "none")
        if is_isobar:
            cells["azeotrope T / K"] = Digits(shown(value, 2))
        else:
            cells["azeotrope P / kPa"] = Digits(shown(1000 * value, digits=4))
    return cells


def summary_table(comparison: Comparison) -> TextTable:
    """Each model's parameters and deviations, the best first."""
    names, fits = comparison._names(), comparison.fits
    singles = {label: own[0] for label, own in fits.items() if len(own) == len(own[0].models) == 1}
    parameters = {label: paper.parameter_cells(fit) for label, fit in singles.items()}
    blanks = {heading: None for cells in parameters.values() for heading in cells}
    entries = [
        (names[label], blanks | parameters.get(label, {}) | _cells(comparison, label)) for label in fits
    ]
    subject = f" for {paper.system(next(iter(singles.values())).models[0])}" if singles else ""
    caption = f"Models compared{subject}. Parameters and mean deviations (AAD) are of the fit to all data."
    notes = paper.conventions_of(singles.values())
    notes.append(
        f"The held-out error is the mean over each {comparison.hold_out} while it was left out of the fit"
    )
    if len(entries) > _MOST_ACROSS:
        return paper.across("model", entries, caption, notes)
    return paper.down("", entries, caption, notes)


def _with_data(comparison: Comparison) -> Iterator[Figure]:
    yield from comparison._figures()
    names, every = comparison._names(), comparison.fits.items()
    n = next(iter(comparison.fits.values()))[0].models[0].equation.n
    parts = [fit.points[included(fit.points)].assign(model=names[name]) for name, own in every for fit in own]
    points = pd.concat(parts, ignore_index=True)
    yield from residuals(
        points, n, [(name, np.flatnonzero(points["model"] == name)) for name in names.values()]
    )


def _write_models(comparison: Comparison, folder: Folder) -> None:
    """Numbered by rank."""
    for rank, label in enumerate(comparison.ranking["model"], 1):
        models = [model for fit in comparison.fits.get(label, ()) for model in fit.models]
        for k, model in enumerate(models, 1):
            name = slug(label) if len(models) == 1 else f"{slug(label)}_{k}_{slug(model.components[0])}"
            model.save(folder / f"models/{rank:02}_{name}.yaml")
            export.beside(model, folder / f"models/{rank:02}_{name}")


def _write_for_a_paper(comparison: Comparison, summary: TextTable, folder: Folder) -> None:
    names = comparison._names()
    best = next(iter(comparison.fits.values()))[0]
    tables = [
        summary,
        paper.constants(
            [entry for label, fits in comparison.fits.items() for entry in _entries(names[label], fits)]
        ),
    ]
    tables += consistency_tables(comparison.consistency, comparison.quality)
    tables += paper.data(activity_table(*next(fitted_points(best))), best.models[0])
    save_together(tables, folder / "")


def _entries(label: str, fits: list[Fit]) -> Iterator[tuple[str, Model, set[str]]]:
    for fit in fits:
        for model in fit.models:
            # A pure fluid's estimates have no number, and those of a family have its name instead.
            keys = {
                name if model.equation.n > 1 else f"{name.partition('[')[0]}[1]" for name in fit.parameters
            }
            yield label, model, keys | set(fit.parameters)


def _short(labels: Iterable[str]) -> list[str]:
    """Long ones, such as paths, would leave the bars no room. The number keeps them apart."""
    return [label if len(label) <= 34 else f"{k}: …{label[-30:]}" for k, label in enumerate(labels, 1)]


def _figure(comparison: Comparison) -> Figure:
    ranking, folds = comparison.ranking, comparison.folds
    if len(ranking) == 1:
        panels = []
        for (quantity, unit), part in folds.groupby(["quantity", "unit"], sort=False):
            worst = part.nlargest(_MOST_BARS, "AAD").sort_index()
            bars = Layer(worst["AAD"], _short(worst["held_out"]), "bars")
            panels.append(Panel(f"AAD of the {word(str(quantity))} / {unit}", "", [bars]))
        caption = f"The deviations of each {comparison.hold_out} while it was held out."
        if folds["held_out"].nunique() > _MOST_BARS:
            caption += f" The worst {_MOST_BARS} are shown."
        return Figure("comparison", caption, panels)
    errors = [
        Layer(ranking[name], _short(ranking["model"]), "bars", key)
        for name, key in (("held_out_error", "held out"), ("fitted_error", "fitted"))
    ]
    criteria = [
        Layer(ranking[name] - ranking[name].min(), _short(ranking["model"]), "bars", name)
        for name in ("AIC", "BIC")
    ]
    return Figure(
        "comparison",
        f"The models, best first: their error on each {comparison.hold_out} while it was held out and when "
        "fitted to all rows, and their information criteria. Shorter is better.",
        [Panel("error / %", "", errors), Panel("criterion, less the lowest", "", criteria)],
    )


def write(comparison: Comparison, folder: Folder, inputs: list[Input], title: str = "") -> None:
    for name in TABLES:
        write_csv(folder / f"{name}.csv", getattr(comparison, name))
    for name in ("consistency", "quality"):
        if len(table := getattr(comparison, name)):
            write_csv(folder / f"{name}.csv", table)
    summary, estimates = summary_table(comparison), comparison.estimates
    _write_models(comparison, folder)
    _write_for_a_paper(comparison, summary, folder)
    errors, *pictures = (
        Picture(drawing.save(figure, folder / "figures")[0], figure.caption)
        for figure in (_figure(comparison), *_with_data(comparison))
    )
    method = f"Each {comparison.hold_out} was left out in turn, and predicted by a fit to the rest."
    if comparison.hold_out == "compound":
        method += " Parameters that belong to the held-out compound alone were then refitted to it."
    page = Page(f"Models compared on held-out {comparison.hold_out}s", title)
    said = " ".join(
        [comparison.verdict, method, *consistency_in_words(comparison.consistency, comparison.quality)]
    )
    page.add("Outcome", *pictures[:1], said, Warnings(comparison.warnings), summary)
    page.add("Models and data", *pictures[1:])
    page.add("Ranking", ranking_table(comparison), errors)
    page.add("Checks of the data", *consistency_parts(comparison.consistency, comparison.quality))
    whole = estimates[estimates["held_out"] == ""].drop(columns="held_out")
    page.add(
        "Details",
        "models/ has a file for each model, and tables.tex and tables.md have the tables for a paper.",
        Folded("The parameters, fitted to all rows", [TextTable.of_frame(whole)]),
        Folded("The deviations of each held-out group", [TextTable.of_frame(comparison.folds, digits=3)]),
    )
    page.add("Provenance", *provenance.parts(inputs))
    page.save(folder / "report.html")
