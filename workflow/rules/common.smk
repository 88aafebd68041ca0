"""The studies, checked before anything runs, and what all rules share."""

import logging
import re
import shlex
import sys
from contextlib import contextmanager

from snakemake.exceptions import WorkflowError
from tqdm import tqdm

from tieline.errors import InputError, suggest
from tieline.studies import workflow as tieline_workflow
from tieline.studies.workers import Workers


@contextmanager
def plainly():
    """Stop at a user's mistake with its message alone. Snakemake would bury an exception in a traceback."""
    try:
        yield
    except InputError as error:
        print(error, file=sys.stderr)
        sys.exit(2)


with plainly():
    CONFIG = tieline_workflow.configure(config)
    PLANS = tieline_workflow.plans(CONFIG)

# On a cluster each job reads these rules again, while other jobs are replacing their files.
if workflow.is_main_process:
    for checked in PLANS.values():
        tieline_workflow.note_damage(checked)

# Jobs run side by side, so each keeps to one thread.
PYTHON = f"TIELINE_THREADS=1 OPENBLAS_NUM_THREADS=1 {shlex.quote(sys.executable)}"
LITERATURE = [f"--literature={CONFIG.literature}"] if CONFIG.literature else []
FETCH = ["--fetch"] if CONFIG.fetch else []
WORKERS = Workers("tieline.studies.workflow")
PROGRESS = tqdm(disable=True)
if CONFIG.progress:
    logger.addFilter(lambda record: record.levelno >= logging.WARNING)


def work(log, *words):
    """Run one job in a worker. The default profile keeps `run` blocks in Snakemake's own process."""
    if code := WORKERS.run([*LITERATURE, *FETCH, *words], log[0] if log else None):
        raise WorkflowError(f"The job ended with exit code {code}.")
    PROGRESS.update()


def run_step(wildcards, log):
    work(log, "--step", wildcards.name, "--", wildcards.study)


wildcard_constraints:
    study="|".join(map(re.escape, PLANS)) or "none",
    name=r"[A-Za-z]\w*",


@plainly()
def step_of(wildcards):
    plan, name = PLANS[wildcards.study], wildcards.name
    if name not in plan.steps:
        raise plan.error(f'the study has no step "{name}".', suggest(name, plan.steps))
    if lacking := plan.missing.get(name):
        raise plan.error(f"{name} needs the table {lacking[0]}.", "Set TIELINE_LITERATURE, or add --config fetch=true.")
    return plan, name


def files_of(study):
    plan = PLANS[study]
    return [str(path) for step in plan.runnable() for path in plan.outputs(step.name)]


def needs(wildcards):
    """The files that a step reads. The study file is not one of them, or any edit would rerun everything."""
    plan, name = step_of(wildcards)
    return list(map(str, plan.inputs(name)))


def settings(wildcards):
    """A digest of the step's own part of the study file."""
    return tieline_workflow.fingerprint(*step_of(wildcards))


def whole_study(wildcards):
    return PLANS[wildcards.study].fingerprint()
