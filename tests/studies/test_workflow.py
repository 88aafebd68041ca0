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
from tieline.studies.workers import Workers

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
AS_MAKE = ("--config", "progress=true")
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


def test_a_step_is_rerun_when_a_file_of_its_parameters_changes(project):
    study = STUDY.replace("eos: pr", "eos: pr\n    parameters_from: earlier")
    write(workflow.STUDIES / "small.yaml", study)
    prints = []
    for k12 in (0.01, 0.02):
        earlier = {"eos": "pr", "components": ["R134a", "DMF"], "parameters": {"k12": k12}}
        write(workflow.STUDIES / "earlier/model.yaml", earlier)
        plan = workflow.plans(workflow.Config())["small"]
        prints.append([workflow.fingerprint(plan, step) for step in ("vle", "one")])
    assert [before == after for before, after in zip(*prints, strict=True)] == [True, False]


def test_an_output_folder_loses_only_what_was_abandoned(tmp_path):
    abandoned, own = write(tmp_path / PARTIAL / "a.csv", "").parent, write(tmp_path / ".partial-notes", "")
    in_use = write(tmp_path / f"{PARTIAL}.csv", "")
    for path in (abandoned, own):
        os.utime(path, (0, 0))
    with Folder(tmp_path):
        pass
    assert set(tmp_path.glob(".partial-*")) == {own, in_use}


def test_a_study_of_ones_own_builds_without_the_papers(tieline_command, tmp_path):
    table = ROOT / "docs/example.xlsx"
    assert "--components" in tieline_command("init", "mine", "--data", table).err
    tieline_command("init", "mine", "--data", table, "--components", "R134a", "DMF", "--model", "pr:k12,l12")
    assert [path.name for path in (tmp_path / "mine/config/studies").iterdir()] == ["mine.yaml"]
    messages = snakemake(tmp_path / "mine", *AS_MAKE)
    assert "100%" in messages and len(messages.splitlines()) < 10
    assert "l12" in (tmp_path / "mine/results/mine/fits/fit/estimates.csv").read_text()


def test_a_failed_step_shows_its_message_even_when_quiet(project):
    write(
        workflow.STUDIES / "small.yaml",
        STUDY + "tables:\n  bad: {caption: None., query: SELECT nothing_ FROM one.points}",
    )
    command = [sys.executable, "-m", "snakemake", *AS_MAKE]
    outcome = subprocess.run(command, capture_output=True, text=True)
    assert outcome.returncode == 1 and "nothing_" in outcome.stderr and "Traceback" not in outcome.stderr


def test_a_worker_is_used_again_and_a_dead_one_is_a_failed_job(project):
    write(workflow.STUDIES / "small.yaml", STUDY)
    workers, job = Workers("tieline.studies.workflow"), ["--step", "vle", "small"]
    assert [workers.run(job, "a.log"), workers.run(["--step", "vle", "absent"], "b.log")] == [0, 2]
    assert "absent.yaml" in (project / "b.log").read_text() and workers._idle.qsize() == 1
    only = workers._idle.get()
    only.kill()
    workers._idle.put(only)
    assert workers.run(job, "a.log") and not workers.run(job, "a.log")
