"""The figure of how sources differ where they overlap."""

from collections.abc import Iterator

from tieline.checks.misfits import word
from tieline.fitting.results import FitResult
from tieline.plots.figure import Figure, Layer, Panel

_MOST_SOURCES = 10  # that one legend can tell apart
_MOST_PANELS = 6


def check_figures(result: FitResult) -> Iterator[Figure]:
    table = result.agreement
    if not len(table) or not table["disagrees"].any():
        return
    parts = [part for _, part in table.groupby(["system", "quantity", "along"], sort=False)]
    parts = sorted(
        (part for part in parts if part["disagrees"].any()), key=lambda part: -part["disagrees"].sum()
    )
    shown = table.loc[[row for part in parts[:_MOST_PANELS] for row in part.index]]
    few = shown["source"].nunique() <= _MOST_SOURCES
    named = (shown if few else shown[shown["disagrees"]])["source"].value_counts().index[:_MOST_SOURCES]
    panels = []
    for part in parts[:_MOST_PANELS]:
        first, rest = part.iloc[0], part[~part["source"].isin(named)]
        layers = [Layer(rest["at"], rest["difference"], "dots")] if len(rest) else []
        for source in named:
            if len(own := part[part["source"] == source]):
                layers.append(
                    Layer(
                        own["at"], own["difference"], "points" if own["disagrees"].any() else "open", source
                    )
                )
        label = f"{word(first['quantity'])} − other sources / {first['unit']}"
        panel = Panel(first["along"], label, layers, first["system"], guide="zero")
        # A few gross outliers would flatten the offsets that the figure is for.
        reach = 3 * part.loc[part["disagrees"], "difference"].abs().quantile(0.75)
        if part["difference"].abs().max() > reach:
            panel.y_range = -reach, reach
        panels.append(panel)
    caption = (
        "Each source against the median of the others at nearby states. Filled symbols are sources that "
        "disagree; the data alone cannot say which is right."
    )
    if not few:
        caption += " Dots are the remaining sources."
    if any(panel.y_range for panel in panels):
        caption += " Some points lie off the scale."
    yield Figure("sources", caption, panels)
