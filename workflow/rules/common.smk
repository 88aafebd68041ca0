"""The studies, checked before anything runs, and what all rules share."""

import re
import shlex
import sys

from snakemake.exceptions import WorkflowError

from tieline.errors import InputError
from tieline.studies import workflow as tieline_workflow

try:
    CONFIG = tieline_workflow.configure(config)
    PLANS = tieline_workflow.plans(CONFIG)
except InputError as error:
    raise WorkflowError(str(error)) from None

# Jobs run side by side, so each keeps to one thread.
PYTHON = f"TIELINE_THREADS=1 OPENBLAS_NUM_THREADS=1 {shlex.quote(sys.executable)}"
LITERATURE = [f"--literature={CONFIG.literature}"] if CONFIG.literature else []
JOB = f"{PYTHON} -m tieline.studies.workflow {shlex.join(LITERATURE + ['--fetch'] * CONFIG.fetch)}"
STEP = "{JOB} --step {wildcards.name:q} -- {wildcards.study:q} 2> {log:q}"


wildcard_constraints:
    study="|".join(map(re.escape, PLANS)) or "none",
    name=r"[A-Za-z]\w*",


def step_of(wildcards):
    plan = PLANS[wildcards.study]
    if wildcards.name not in plan.steps:
        raise WorkflowError(f"The study {plan.name} has no step {wildcards.name}.")
    if lacking := plan.missing.get(wildcards.name):
        raise WorkflowError(f"{wildcards.name} needs the table {lacking[0]}: set TIELINE_LITERATURE, or --config fetch=true.")
    return plan, wildcards.name


def needs(wildcards):
    """The files that a step reads. The study file is not one of them, or any edit would rerun everything."""
    plan, name = step_of(wildcards)
    return list(map(str, plan.inputs(name)))


def settings(wildcards):
    """A digest of the step's own part of the study file."""
    plan, name = step_of(wildcards)
    return plan.fingerprint(name)


def whole_study(wildcards):
    return PLANS[wildcards.study].fingerprint()
