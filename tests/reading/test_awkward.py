"""Small made-up files in forms that real ones have. expected.json has the options and the right result."""

import json
from pathlib import Path

import pytest
from commands import runner

from tieline import quantities

FOLDER = Path(__file__).parent / "awkward"
CASES = json.loads((FOLDER / "expected.json").read_text(encoding="utf-8"))
# For each case that has no rows: its exit code, and what its message must name.
MESSAGES = {
    "three_missing_units.csv": (2, ['"T=K"', '"Psat=Pa"', '"rhol=mol/m3"', '"rhov=mol/m3"']),
    "no_headings.txt": (2, ["no headings", '--headings "T/K" "P/Pa"']),
    "comment_then_no_headings.dat": (2, ["line 2", "no headings", '--headings "x1" "y1" "T/K"']),
    "abbreviated_compounds.csv": (2, ["line 3", '--where "Compound=ethanol"']),
    "model_nbsp.yaml": (2, ["line 1", "no-break space"]),
    "model_fenced.yaml": (2, ["line 1", "Markdown fence"]),
    "filtered_rows.xlsx": (0, ["Warning", "Hidden", "lines 6 to 9", "but read", "--hidden skip"]),
    "uncalculated_formulas.xlsx": (2, ["line 2", "formulas were never calculated"]),
    "thermoml_prediction.xml": (2, ["values are predicted"]),
}
MORE_ROWS = {"benchmark_sections.xlsx": [{"T_K": 300, "P_MPa": 2, "x1": 0.5, "h_mix_J_mol": 12}]}


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_awkward_file(case, capsys, monkeypatch):
    monkeypatch.chdir(FOLDER)
    outcome = runner(capsys)(case["command"], case["file"], *case["options"])
    if "rows" not in case:
        code, words = MESSAGES[case["file"]]
        assert outcome.code == code
        assert [word for word in words if word not in outcome.err] == []
        return
    expected = case["rows"] + MORE_ROWS.get(case["file"], [])
    for (_, row), wanted in zip(outcome.table.iterrows(), expected, strict=True):
        names = [name for name in row.dropna().index if quantities.find(name) or name in ("point", *wanted)]
        assert row[names].to_dict() == {
            name: value if isinstance(value, str) else pytest.approx(value, rel=1e-5)
            for name, value in wanted.items()
        }
