"""The table of all parameters, with their units and meanings."""

from collections.abc import Sequence

from tieline.api.model import Model
from tieline.models.base import R
from tieline.report.paper import is_shown
from tieline.report.tables import TextTable


def conventions(models: Sequence[tuple[str, Model, set[str]]]) -> TextTable:
    """Every parameter of each (label, model, names of the fitted ones), with its unit and meaning."""
    rows = []
    for label, model, fitted in models:
        for name, parameter in model.parameters.items():
            if name in fitted or is_shown(model, parameter):
                owner = (
                    " + ".join(model.components)
                    if parameter.component is None
                    else model.components[parameter.component]
                )
                origin = "fitted" if name in fitted else "fixed"
                rows.append(
                    [
                        label,
                        owner,
                        parameter.key,
                        model.values[name],
                        parameter.unit or "1",
                        origin,
                        parameter.meaning,
                    ]
                )
    headings = ["fit", "component", "parameter", "value", "unit", "origin", "convention"]
    caption = (
        f"Parameters of {models[0][1].title}. Indices follow the order of the components, and R is "
        f"{R:.9f} J/(mol K)."
    )
    return TextTable(headings, rows, caption, digits=8).without_blank_columns()
