import os
import shutil
import subprocess
import sys

import pytest
from commands import snakemake, write
from systems import ONE_FIT, ROOT

from tieline.errors import InputError
from tieline.report.folder import Folder
from tieline.studies import workflow

STUDY = f"""\
title: One fit
data:
  vle: {{file: vle.csv, kind: measured, citation: Zehioua et al.}}
{ONE_FIT}"""
CAMPAIGN = """\
title: A campaign
citation: None.
kind: model
systems: {file: ../studies/vle.csv}
data: {file: ../studies/vle.csv}
models:
  one: {model: pr}
"""
PARTIAL = ".partial-0123456789abcdef"


@pytest.fixture
def project(tieline_command, tmp_path, monkeypatch):
    monkeypatch.delenv("TIELINE_LITERATURE", raising=False)
    tieline_command("init", ".")
    for folder in (workflow.STUDIES, workflow.CAMPAIGNS):
        shutil.rmtree(folder)
        folder.mkdir()
    shutil.copy(ROOT / "data/raw/r134a_dmf/table5.csv", workflow.STUDIES / "vle.csv")
    return tmp_path


@pytest.mark.parametrize("names", [["campaigns"], ["Logs"], ["index.html"], ["a", "A"], ["{a}"]])
def test_a_study_needs_a_results_folder_of_its_own(project, names):
    for name in names:
        write(workflow.STUDIES / f"{name}.yaml", STUDY)
    with pytest.raises(InputError, match="Rename the file"):
        workflow.plans(workflow.Config())


@pytest.mark.parametrize(
    ("text", "overrides", "message"),
    [
        ("fetch: false\nstudis: []", {}, r'config.yaml, line 2.*"studies"'),
        ("studies: [a\nfetch: false", {}, "config.yaml, line 2"),
        ("studies: [smal]", {}, 'no study "smal".*"small"'),
        ("fetch: false", {"fech": True}, '--config.*"fetch"'),
    ],
)
def test_a_mistake_in_the_config_is_named(project, text, overrides, message):
    write(workflow.STUDIES / "small.yaml", STUDY)
    write(project / "config/config.yaml", text)
    with pytest.raises(InputError, match=f"(?s){message}"):
        workflow.plans(workflow.configure(overrides))


def test_a_mistake_in_a_campaign_stops_the_workflow_with_one_message(project):
    write(workflow.CAMPAIGNS / "many.yaml", CAMPAIGN.replace("model: pr", "model: prr"))
    outcome = subprocess.run([sys.executable, "-m", "snakemake", "campaigns"], capture_output=True, text=True)
    assert outcome.returncode == 2 and outcome.stderr.count("many.yaml, line 7") == 1
    assert "Traceback" not in outcome.stderr and not workflow.RESULTS.exists()


def test_lost_files_are_rebuilt_and_unfinished_ones_removed(project):
    write(workflow.STUDIES / "small.yaml", STUDY)
    snakemake(project)
    lost = [workflow.RESULTS / "small/fits/one/estimates.csv", workflow.RESULTS / "small/claims.csv"]
    for path in lost:
        path.unlink()
    write(workflow.RESULTS / "small/fits/one" / PARTIAL / "points.csv", "")
    write(workflow.PROCESSED / "small" / f"{PARTIAL}.csv", "")
    snakemake(project)
    assert all(path.exists() for path in lost) and not list(project.rglob(".partial-*"))
    assert "Nothing to be done" in snakemake(project)


def test_an_output_folder_loses_only_what_was_abandoned(tmp_path):
    abandoned, own = write(tmp_path / PARTIAL / "a.csv", "").parent, write(tmp_path / ".partial-notes", "")
    in_use = write(tmp_path / f"{PARTIAL}.csv", "")
    for path in (abandoned, own):
        os.utime(path, (0, 0))
    with Folder(tmp_path):
        pass
    assert set(tmp_path.glob(".partial-*")) == {own, in_use}
