"""The steps of a study that present: its tables and figures, each made of queries."""

from collections.abc import Iterator
from itertools import groupby
from typing import Any

import numpy as np

from tieline.errors import InputError
from tieline.plots import drawing
from tieline.plots.figure import Figure, Layer, Panel, Style
from tieline.report.tables import TextTable
from tieline.studies import schema
from tieline.studies.plan import Plan
from tieline.studies.queries import Rows, filled


def text_table(plan: Plan, name: str) -> TextTable:
    spec = plan.study.tables[name]
    headings, rows = plan.select(spec.query)
    return TextTable(headings, rows, spec.caption, spec.decimals)


def table(plan: Plan, name: str) -> None:
    text_table(plan, name).save(plan.folder(name), name)


def _layers(found: Rows, style: Style, note: str) -> Iterator[Layer]:
    """The columns are x and y, then optionally the legend's entry, then what tells lines apart."""
    if len(found.headings) < 2:
        raise InputError("a figure's query needs two columns, x and y.")
    by_key: dict[str, list[tuple[Any, ...]]] = {}
    for row in found.rows:
        key = row[2] if len(row) > 2 and row[2] is not None else ""
        by_key.setdefault(f"{key:g}" if isinstance(key, float) else str(key), []).append(row)
    for key, rows in by_key.items():
        pieces = [[row[:2] for row in piece] for _, piece in groupby(rows, lambda row: row[3:])]
        pairs = pieces[0]
        for piece in pieces[1:]:
            pairs += [(None, None), *piece]  # a blank breaks the line
        x, y = zip(*pairs, strict=True)
        try:
            yield Layer(
                np.array(x, float), np.array(y, str if style == "bars" else float), style, key, note=note
            )
        except ValueError:
            raise InputError("the first two columns of a figure's query should be numbers.") from None


def _panel(plan: Plan, spec: schema.PanelSpec, variables: dict[str, Any]) -> Panel:
    results = [plan.select(layer.query, variables) for layer in spec.layers]
    layers = [
        one
        for layer, found in zip(spec.layers, results, strict=True)
        for one in _layers(found, layer.style, layer.note)
    ]
    if not layers:
        raise InputError("a panel's queries give no rows.")
    labels = [results[0].headings[k] if given is None else given for k, given in enumerate((spec.x, spec.y))]
    options = spec.model_dump(include={"x_log", "y_log", "x_range", "y_range", "guide"})
    return Panel(labels[0], labels[1], layers, filled(spec.title, variables), **options)


def figure(plan: Plan, name: str) -> None:
    spec = plan.study.figures[name]
    panels = [_panel(plan, panel, variables) for panel in spec.panels for variables in panel.each or [{}]]
    drawing.save(Figure(name, spec.caption, panels), plan.folder(name))
