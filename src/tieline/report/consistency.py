"""The consistency tests of the data: as tables, as parts of a page, and in a sentence."""

import re
from collections.abc import Iterator
from typing import Any

import pandas as pd

from tieline.checks.quality.assessment import OVERALL
from tieline.report.page import Folded, Part
from tieline.report.paper import pressure
from tieline.report.tables import Digits, TextTable, shown
from tieline.report.typesetting.digits import decimals_for

_PASSES = {"consistent": "passed", "inconsistent": "failed"}  # the point test's verdicts


def _state(label: str) -> str:
    """A series' label, with a low pressure in kPa."""
    return re.sub(r"^(\S+) MPa", lambda match: pressure(float(match[1])), label)


def _test_rows(point: pd.DataFrame, own: pd.DataFrame) -> Iterator[list[Any]]:
    for row in point.to_dict("records"):
        mean = Digits(shown(row["mean_deviation"], 4))
        yield ["point (Fredenslund)", "Δy < 0.01", mean, _PASSES.get(row["verdict"], row["verdict"]), None]
    previous = None
    for row in own.to_dict("records"):
        if row["test"] == OVERALL:
            yield ["quality factor", "0 < Q ≤ 1", Digits(shown(row["value"], 2)), row["verdict"], None]
            continue
        name, _, unit = row["statistic"].partition(" / ")
        criterion = f"{name} < {row['limit']:g} {unit}".strip() if name else ""
        value = Digits(shown(row["value"], decimals_for(row["limit"], 3))) if name else None
        if row["test"] == previous:
            yield ["", criterion, value, "", None]
        else:
            yield [row["test"], criterion, value, row["verdict"], Digits(shown(row["factor"], 2))]
        previous = row["test"]


def consistency_tables(point_test: pd.DataFrame, quality: pd.DataFrame) -> Iterator[TextTable]:
    """A table for each series that has a quality factor."""
    if not len(quality):
        return
    for label, own in quality.groupby("series", sort=False):
        point = point_test[point_test["series"] == label] if len(point_test) else point_test
        remarks: dict[str, list[str]] = {}
        for test, remark in own.loc[own["remark"] != "", ["test", "remark"]].drop_duplicates().to_numpy():
            remarks.setdefault(remark, []).append(test)
        notes = [f"{', '.join(tests)}: {remark}" for remark, tests in remarks.items()]
        notes = [note[0].upper() + note[1:] for note in notes]
        notes.append("The factors and Q follow Kang et al., J. Chem. Eng. Data 55 (2010) 3631")
        headings = ["test", "criterion", "value", "verdict", "factor"]
        caption = f"Consistency tests at {_state(str(label))}."
        yield TextTable(headings, list(_test_rows(point, own)), caption, notes=notes)


def consistency_parts(point_test: pd.DataFrame, quality: pd.DataFrame) -> Iterator[Part]:
    tables: list[Part] = list(consistency_tables(point_test, quality))
    if len(point_test) and not len(point_test) == len(tables) == 1:
        yield TextTable(
            ["series", "points", "mean |Δy₁|", "limit", "verdict"],
            TextTable.of_frame(point_test).rows,
            "The Gibbs-Duhem point test: measured y₁ against that from a flexible fit to P, T and x₁ alone.",
            [None, None, 4, 4],
        )
    if len(tables) > 2:
        overall = quality.loc[quality["test"] == OVERALL, ["series", "value"]]
        yield TextTable(
            ["series", "Q"], TextTable.of_frame(overall).rows, "NIST's quality factor.", [None, 2]
        )
        yield Folded("The tests of each series", tables)
    else:
        yield from tables


def consistency_in_words(point_test: pd.DataFrame, quality: pd.DataFrame) -> Iterator[str]:
    """The verdicts of a single series, or the range of the quality factors of several."""
    if quality.empty:
        return
    overall = quality[quality["test"] == OVERALL]
    factors = overall["value"].dropna()
    if factors.empty:
        yield f"There is no quality factor: {overall['remark'].iloc[0]}."
    elif len(overall) > 1:
        yield f"NIST's quality factor is {factors.min():.2f} to {factors.max():.2f}; see quality.csv."
    else:
        verdicts = dict(zip(quality["test"], quality["verdict"], strict=True))
        if len(point_test) == 1:
            verdict = point_test["verdict"].iloc[0]
            verdicts = {"point (Fredenslund)": _PASSES.get(verdict, verdict), **verdicts}
        lists = {
            word: [t for t, v in verdicts.items() if v == word]
            for word in ("passed", "failed", "inconclusive")
        }
        said = "; ".join(f"{word}: {', '.join(tests)}" for word, tests in lists.items() if tests)
        yield f"Consistency tests {said}. NIST's quality factor is {factors.iloc[0]:.2f}."
