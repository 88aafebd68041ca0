"""Findings and notes cite their evidence, and the pages lead to it."""

import json
import re
import subprocess
import sys

import pandas as pd
import pytest
from commands import write
from hypothesis import given
from hypothesis import strategies as st

from tieline.studies import claims, evidence, pages, run
from tieline.studies.plan import Plan

DIFFERS = {"claim": "The mean is two", "published": 2, "computed": "SELECT mean FROM means.rows"}
STUDY = {
    "title": "Three pressures",
    "summary": {"text": "The mean is 2.33 MPa.", "see": "means"},
    "findings": ["Anything, such as 7.", {"text": "Others have 9 MPa.", "see": "others"}],
    "data": {
        "own": {"file": "own.csv", "kind": "model", "citation": "A test."},
        "absent": {"literature": "absent.csv", "kind": "measured", "citation": "Another laboratory."},
    },
    "tables": {
        "means": {"caption": "Means.", "query": "SELECT avg(P_MPa) AS mean FROM own.rows"},
        "others": {"caption": "Others.", "query": "SELECT avg(P_MPa) FROM absent.rows"},
    },
    "figures": {
        "curve": {
            "caption": "A curve.",
            "panels": [{"layers": [{"query": "SELECT T_K, P_MPa FROM own.rows"}]}],
        }
    },
    "claims": [
        DIFFERS
        | {"id": "blamed", "cause": "paper", "see": "means", "note": "It is 2.3.", "expect": "differs"},
        DIFFERS,
        DIFFERS | {"published": [2, 3], "cause": "inputs"},
    ],
}


@pytest.fixture
def build(tmp_path, monkeypatch):
    monkeypatch.delenv("TIELINE_LITERATURE", raising=False)

    def built(**changes):
        write(tmp_path / "config/studies/own.csv", "T_K,P_MPa\n300,1\n310,2\n320,4\n")
        path = write(tmp_path / "config/studies/small.yaml", json.dumps(STUDY | {"figures": {}} | changes))
        plan = Plan(path, tmp_path / "results/small", tmp_path / "data/processed/small")
        run.run_study(plan)
        return plan

    return built


@pytest.mark.parametrize(
    ("text", "strays"),
    [
        ("It is 1.6 %, or 1.63, on 1,887 states near −1500 J/mol.", []),
        ("It is 1.7 % on 1,900 states, or 2000.", ["1.7", "2000"]),
        ("Tables 5 and 6, Eq. 21, R134a, k12, 1-butanol and 10.1021/je900440t are names.", []),
        ("A moment of 4.4e-40, not 4.5e-40.", ["4.5e-40"]),
    ],
)
def test_a_quoted_number_must_be_a_cell_rounded(text, strays):
    assert evidence.unsupported(text, [1.632, -1499.0, None, "of 1887 states", 4.397e-40]) == strays


@given(st.floats(1e-3, 1e5), st.integers(0, 4))
def test_any_rounding_of_a_cell_is_traced_and_a_wrong_digit_is_not(value, decimals):
    assert not evidence.unsupported(f"About {value:.{decimals}f} K.", [value])
    assert evidence.unsupported(f"About {1.01 * value + 0.02:.2f} K.", [value])


def test_a_difference_has_a_cause_and_nothing_else_has(build):
    plan = build()
    assert pd.read_csv(plan.results / "claims.csv").cause.fillna("").tolist() == ["paper", "unknown", ""]
    assert not claims.untraced(plan.results)


def test_a_ledger_without_causes_still_opens(tmp_path):
    entry = {
        "study": "s",
        "claim": "c",
        "published": 1,
        "computed": 2,
        "tolerance": 0,
        "note": "",
        "moved": "",
    }
    write(tmp_path / "claims.json", json.dumps({"format": 1, "claims": [entry | {"verdict": "differs"}]}))
    assert claims.read(tmp_path)[0].cause == "unknown" and not claims.untraced(tmp_path)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({}, "All 3 claims are as pinned"),
        (
            {"summary": {"text": "The mean is 2.4 MPa.", "see": "blamed"}},
            "quotes 2.4, which is not in blamed",
        ),
        ({"claims": [DIFFERS | {"note": "It is 2.5.", "see": "means"}]}, "quotes 2.5, which is not in means"),
        ({"claims": [DIFFERS | {"value": 2.34}]}, "is pinned at 2.34"),
    ],
)
def test_check_fails_if_a_number_has_left_its_evidence(build, tmp_path, changes, message):
    build(**changes)
    check = [sys.executable, "-m", "tieline.studies.workflow", "--action", "check", "small"]
    outcome = subprocess.run(check, cwd=tmp_path, capture_output=True, text=True)
    assert outcome.returncode == bool(changes) and message in outcome.stderr


def test_the_index_opens_with_summary_and_figure_and_its_links_lead_somewhere(build):
    plan = build(figures=STUDY["figures"])
    pages.index(plan.results.parent, [plan])
    index, report = (
        (plan.results.parent / "index.html").read_text(),
        (plan.results / "report.html").read_text(),
    )
    order = [index.index(words) for words in ("2.33 MPa", "<img", "published numbers", "Another laboratory")]
    assert order == sorted(order) and "Left out without it: 1 table" in index
    anchors = re.findall(r'href="[^"]*#(?!section)(\w+)"', index + report)
    assert anchors and all(f'id="{anchor}"' in report for anchor in anchors)
    assert "9 MPa. (Part of the evidence needs measurements" in report
