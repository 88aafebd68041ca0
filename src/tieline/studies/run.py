"""Running a study: one step for the workflow, or all of them in turn. Each imports only what it needs."""

import logging
from collections.abc import Sequence
from importlib import import_module

from tieline.errors import suggest
from tieline.studies import claims
from tieline.studies.plan import Plan

log = logging.getLogger(__name__)

_RUNNERS = {
    "data": ("ingest", "ingest"),
    "fits": ("calculate", "fit"),
    "series": ("calculate", "series"),
    "predictions": ("calculate", "prediction"),
    "diagrams": ("calculate", "diagram"),
    "comparisons": ("compare", "comparison"),
    "tables": ("present", "table"),
    "figures": ("present", "figure"),
}


def check(plan: Plan) -> None:
    """Load every model as its steps will, so that a mistake shows before anything has run."""
    from tieline.fitting.fit import check_settings
    from tieline.studies import models

    for name, step in plan.steps.items():
        with plan.at(step.section, name):
            if step.section == "fits":
                check_settings(models.starting_models(plan, name, dry=True), step.spec)
            elif step.section == "series":
                models.families(plan, name, dry=True)
            elif step.section in ("predictions", "diagrams"):
                for source in step.spec.model.values():
                    models.families(plan, source, dry=True)
    used = {entry for step in plan.steps.values() for entry in step.models}
    if unused := [name for name in plan.study.models if name not in used]:
        cause = f"no step uses the model {' or '.join(unused)}."
        raise plan.error(cause, "Use it, or take it out.", "models", unused[0])
    plan.missing  # noqa: B018 (it reports files that are not there)


def run_step(plan: Plan, name: str) -> None:
    section = plan.section_of[name]
    module, function = _RUNNERS[section]
    with plan.at(section, name):
        getattr(import_module(f"tieline.studies.{module}"), function)(plan, name)


def finish(plan: Plan) -> None:
    from tieline.studies import pages

    claims.run(plan)
    for message in claims.untraced(plan.results):
        log.warning("%s", message)
    pages.study_report(plan)


def run_study(plan: Plan, only: Sequence[str] = ()) -> None:
    """Every step that has its data, or `only` some with what they need."""
    check(plan)
    wanted = set(only)
    for name in only:
        if name not in plan.steps:
            raise plan.error(f'the study has no step "{name}".', suggest(name, plan.steps))
        if name in plan.missing:
            raise plan.error(
                f"{name} needs the table {plan.missing[name][0]}, which is not here.",
                "Set TIELINE_LITERATURE, or add --fetch.",
            )
    for name in reversed(plan.steps):
        if name in wanted:
            wanted.update(plan.steps[name].needs)
    steps = [step for step in plan.runnable() if not only or step.name in wanted]
    for number, step in enumerate(steps, 1):
        log.info("[%d/%d] %s: %s", number, len(steps), step.section, step.name)
        run_step(plan, step.name)
    if not only:
        finish(plan)
