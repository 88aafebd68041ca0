"""The manual's commands and programs, run as they are written."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from commands import write
from systems import ROOT

import tieline

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, *languages):
    found = re.findall(r"^```(\w+)\n(.*?)^```", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL)
    return [(language, code) for language, code in found if language in languages]


def run_page(page, folder):
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    for language, code in blocks(page, "sh", "python"):
        command = (
            ["bash", "-ec", code] if language == "sh" else [sys.executable, "-c", f"import tieline\n{code}"]
        )
        outcome = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
        assert outcome.returncode == 0, code + outcome.stderr


def test_the_readme_fits_a_workbook_in_one_line(tmp_path):
    """The table is made from a model, since no measurements of this mixture can be shipped."""
    model = tieline.load_model(
        {"eos": "pr", "components": ["CO2", "ethyl acetate"], "parameters": {"k12": -0.03, "l12": 0.01}}
    )
    T, x1 = np.repeat([313.15, 353.15], 8), np.tile(np.linspace(0.1, 0.8, 8), 2)
    table = pd.DataFrame({"T/K": T, "Pressure [bar]": model.bubble_pressure(T, x1).P / 1e5, "x_CO2": x1})
    table.to_excel(tmp_path / "mydata.xlsx", index=False)
    run_page(PAGES[0], tmp_path)
    fitted = tieline.load_model(tmp_path / "mydata_fit/model.yaml").values
    assert (fitted["k12"], fitted["l12"]) == pytest.approx((-0.03, 0.01), abs=1e-6)


@pytest.mark.parametrize(
    "page", [page for page in PAGES[1:] if blocks(page, "sh", "python")], ids=lambda page: page.name
)
def test_a_page_runs(page, tmp_path):
    for table in (ROOT / "docs/example.xlsx", *ROOT.glob("docs/examples/*.csv")):
        shutil.copy(table, tmp_path)
    shutil.copy(ROOT / "data/raw/r134a_dmf/table5.csv", tmp_path / "vle.csv")
    write(tmp_path / "model.yaml", {"eos": "pr", "components": ["R134a", "DMF"]})
    run_page(page, tmp_path)


def test_the_example_study_runs(tieline_command):
    write(Path("data/raw/mine/vle.csv"), (ROOT / "data/raw/r134a_dmf/table5.csv").read_text())
    study = write(Path("config/studies/mine.yaml"), blocks(ROOT / "docs/studies.md", "yaml")[0][1])
    assert tieline_command("fit", study, "-o", "out").code == 0
    assert pd.read_csv("out/claims.csv").verdict.tolist() == ["reproduced"]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-") for text in headings]
