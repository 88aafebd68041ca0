"""A graded campaign's marks for each property, class and group, as tables, a figure and a page."""

import pandas as pd

from tieline.campaigns.graded_job import FITTED, HELD_OUT
from tieline.campaigns.plan import CampaignPlan
from tieline.fitting.grading import rules
from tieline.plots import drawing
from tieline.plots.figure import Figure, Layer, Panel
from tieline.reading.files import write_csv
from tieline.report.page import Folded, Link, Page, Picture
from tieline.report.tables import TextTable

PLAIN, WITH_RATIO = rules.MARKS


def _tables(plan: CampaignPlan, fits: pd.DataFrame, points: pd.DataFrame) -> list[pd.DataFrame]:
    """Those of `rules.pooled_marks`, for all the models in turn."""
    grading = plan.campaign.grading
    groups = {
        str(name): list(map(str, members)) for name, members in (grading.groups if grading else {}).items()
    }
    counts = fits.reindex(columns=["model", "parameters"]).groupby("model")["parameters"].max().fillna(0)
    parts: list[list[pd.DataFrame]] = [[], [], []]
    for model, own in points.groupby("model", sort=False):
        for part, table in zip(parts, rules.pooled_marks(own, groups), strict=True):
            table.insert(0, "model", model)
            table.insert(1, "parameters", int(counts[model]))
            part.append(table)
    empty = pd.DataFrame(columns=["model", "parameters", "group", *rules.MARKS])
    return [pd.concat(part, ignore_index=True) if part else empty for part in parts]


def _side_by_side(marks: pd.DataFrame, values: str, caption: str) -> TextTable:
    wide = marks.pivot_table(values, ["model", "parameters"], "group", sort=False).reset_index()
    table = TextTable.of_frame(wide, caption)
    table.decimals = [None, None] + [2] * (wide.shape[1] - 2)
    return table


def _figure(marks: pd.DataFrame, groups: pd.DataFrame, held_out: pd.DataFrame) -> Figure:
    final, unseen = (table[table["group"] == rules.ALL] for table in (marks, held_out))
    unseen = final[["model"]].merge(unseen, how="left").astype({WITH_RATIO: float})
    whole = Panel("mark", "", title="Final mark", x_range=(0, rules.FULL))
    bars = {"without the success ratio": final[PLAIN], "with it": final[WITH_RATIO]}
    if len(held_out):
        bars["with it, on held-out series"] = unseen[WITH_RATIO]
    whole.layers = [Layer(values, final["model"], "bars", key) for key, values in bars.items()]
    by_group = Panel("mark with the success ratio", "", title="Groups of classes", x_range=(0, rules.FULL))
    for name, own in groups.groupby("group", sort=False):
        by_group.layers.append(Layer(own[WITH_RATIO], own["model"], "bars", f"class {name}"))
    return Figure(
        "marks", "Marks out of 20. Unless held out, they are of the data fitted.", [whole, by_group]
    )


def add_marks(page: Page, plan: CampaignPlan, fits: pd.DataFrame, points: pd.DataFrame) -> None:
    """Write the tables and the figure, and put them on the page."""
    properties, marks, groups = _tables(plan, fits, points[points["data"] == FITTED])
    _, held_out, _ = _tables(plan, fits, points[points["data"] == HELD_OUT])
    covered = ~points["system"].isin(fits["system"][fits["error"].notna()])
    _, common, _ = _tables(plan, fits, points[(points["data"] == FITTED) & covered])
    files = {
        "common": common,
        "marks": marks,
        "properties": properties,
        "groups": groups,
        "held_out": held_out,
    }
    for name, table in files.items():
        write_csv(plan.results / f"{name}.csv", table)
    by_class = _side_by_side(marks, WITH_RATIO, "Marks of each class and of all, with the success ratio.")
    by_class.save(plan.results, "classes")
    figure = _figure(marks, groups, held_out)
    page.add(
        "Marks",
        "These are of the data that each model was fitted to, if it was fitted.",
        Picture(drawing.save(figure, plan.results)[0], figure.caption),
        by_class,
        _side_by_side(marks, PLAIN, "The same without the success ratio."),
        _side_by_side(groups, WITH_RATIO, "The groups, whose mean is the final mark, with the ratio."),
    )
    if len(common) and not covered.all():
        caption = (
            f"With the success ratio, on the {points['system'][covered].nunique()} systems with no failure."
        )
        page.add(
            "Systems that every model has",
            "Above, all points of a system are out of a model that failed for it.",
            _side_by_side(common, WITH_RATIO, caption),
        )
    if len(held_out):
        caption = "With the success ratio, on the third of the series that a second fit had not seen."
        page.add("Held-out series", _side_by_side(held_out, WITH_RATIO, caption))
    page.add(
        "Properties",
        *(
            Folded(str(model), [TextTable.of_frame(own.drop(columns=["model", "parameters"]), digits=4)])
            for model, own in properties.groupby("model", sort=False)
        ),
        *(Link(f"{name}.csv", f"{name}.csv") for name in files),
    )
