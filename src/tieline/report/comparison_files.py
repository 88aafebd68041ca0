"""The files, figure and report of a comparison of models."""

from collections.abc import Iterable

from tieline.checks.misfits import word
from tieline.fitting.comparison import Comparison
from tieline.quantities import deviation_unit
from tieline.reading.files import write_csv
from tieline.report import provenance
from tieline.report.figures import drawing
from tieline.report.figures.drawing import Figure, Layer, Panel
from tieline.report.folder import Folder
from tieline.report.page import Folded, Page, Picture, Warnings
from tieline.report.provenance import Input
from tieline.report.tables import TextTable

TABLES = ("ranking", "folds", "points", "estimates")
_MOST_BARS = 30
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
    headings |= {f"AAD_{name}": f"AAD of {name} / {deviation_unit(name)}" for name in quantities}
    table = TextTable.of_frame(
        ranking.rename(columns=headings),
        f"{_ERROR} AIC and BIC are of the fit to all rows, less the lowest. Each AAD is over the held-out "
        "values that did not fail.",
    )
    table.decimals = (
        [None] * 4 + [3, 3, 1, 1] + [4 if deviation_unit(q) == "mol/mol" else 3 for q in quantities]
    )
    return table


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
        cut = f" The worst {_MOST_BARS} are shown." * (folds["held_out"].nunique() > _MOST_BARS)
        return Figure("comparison", caption + cut, panels)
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
    figure, estimates = _figure(comparison), comparison.estimates
    method = f"Each {comparison.hold_out} was left out in turn, and predicted by a fit to the rest."
    if comparison.hold_out == "compound":
        method += " Parameters that belong to the held-out compound alone were then refitted to it."
    page = Page(f"Models compared on held-out {comparison.hold_out}s", title)
    page.add("Outcome", f"{comparison.verdict} {method}", Warnings(comparison.warnings))
    page.add(
        "Ranking",
        ranking_table(comparison),
        Picture(drawing.save(figure, folder / "figures")[0], figure.caption),
    )
    whole = estimates[estimates["held_out"] == ""].drop(columns="held_out")
    page.add(
        "Details",
        Folded("The parameters, fitted to all rows", [TextTable.of_frame(whole)]),
        Folded("The deviations of each held-out group", [TextTable.of_frame(comparison.folds, digits=3)]),
    )
    page.add("Provenance", *provenance.parts(inputs))
    page.save(folder / "report.html")
