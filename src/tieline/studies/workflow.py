"""What the Snakefile calls, and the job that its rules run: `python -m tieline.studies.workflow`."""

import argparse
import atexit
import os
import sys
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any

from pydantic import Field

from tieline.console import guarded
from tieline.errors import InputError, suggest
from tieline.reading.documents import Document, Strict, read_yaml, validate
from tieline.reading.files import write_text
from tieline.report import folder
from tieline.studies import claims, run, workers
from tieline.studies.plan import Plan

STUDIES, RESULTS, PROCESSED = Path("config/studies"), Path("results"), Path("data/processed")
CAMPAIGNS = Path("config/campaigns")
_CONFIG, _NOTES = Path("config/config.yaml"), Path(".snakemake/tieline")
_BESIDE_STUDIES = ("campaigns", "logs", "index.html", "claims.csv")  # in RESULTS


class Config(Strict):
    studies: list[str] | str = Field(default_factory=list)
    literature: str | None = None
    fetch: bool = False
    progress: bool = False


def _plan(name: str, literature: str | None, fetch: bool) -> Plan:
    return Plan(STUDIES / f"{name}.yaml", RESULTS / name, PROCESSED / name, literature, fetch)


def listed(names: list[str] | str) -> list[str]:
    return [name.strip() for name in names.split(",") if name.strip()] if isinstance(names, str) else names


def configure(overrides: Mapping[str, Any]) -> Config:
    """The config file, overridden by what Snakemake's command line sets."""
    own = validate(Config, read_yaml(_CONFIG)).model_dump() if _CONFIG.exists() else {}
    return validate(Config, Document(own | dict(overrides), Path("--config")))


def names_in(home: Path, reserved: Sequence[str] = ()) -> list[str]:
    """The studies or campaigns in a folder. Each name becomes a folder of results, which must be its own."""
    # Hidden files are editors' locks and the like. Some file systems do not tell letter case apart.
    paths = sorted(path for path in home.glob("*.yaml") if not path.name.startswith("."))
    taken = {name: f"the workflow's own {RESULTS / name}" for name in reserved}
    for path in paths:
        if owner := taken.get(path.stem.casefold()):
            raise InputError(f"its results would collide with {owner}.", path, hint="Rename the file.")
        if {"{", "}"} & set(path.stem):
            raise InputError("Snakemake would take the braces for a wildcard.", path, hint="Rename the file.")
        taken[path.stem.casefold()] = f"those of {path.name}"
    return [path.stem for path in paths]


def plans(config: Config) -> dict[str, Plan]:
    """Every study, checked. Loading its models takes seconds, so a study that passed is remembered."""
    found, names = {}, names_in(STUDIES, _BESIDE_STUDIES)
    for name in listed(config.studies) or names:
        if name not in names:
            raise InputError(f'there is no study "{name}".', STUDIES, hint=suggest(name, names))
        plan = found[name] = _plan(name, config.literature, config.fetch)
        stamp = _NOTES / f"{name}.checked"
        if not stamp.exists() or stamp.read_text() != plan.fingerprint():
            run.check(plan)
            write_text(stamp, plan.fingerprint())
    return found


def _note(plan: Plan, step: str) -> Path:
    return _NOTES / "damage" / plan.name / step


def note_damage(plan: Plan) -> None:
    """Snakemake knows only some of a step's files, so the loss of any is made to change its fingerprint."""
    for step in plan.steps:
        if mark := folder.damage(plan.folder(step)):
            write_text(_note(plan, step), mark)


def fingerprint(plan: Plan, step: str) -> str:
    note = _note(plan, step)
    return plan.fingerprint(step) + (note.read_text() if note.exists() else "")


def sweep() -> None:
    """Remove what a killed run had half written. No job may be running."""
    for home in (RESULTS, PROCESSED, _NOTES):
        folder.sweep(home.rglob(".partial-*"))


@cache
def _kept_plan(name: str, literature: str | None, fetch: bool) -> Plan:
    """Read once in a worker, which lives for one run of the workflow."""
    return _plan(name, literature, fetch)


def _job(arguments: argparse.Namespace) -> int:
    chosen = [_kept_plan(name, arguments.literature, arguments.fetch) for name in arguments.studies]
    if arguments.step:
        run.run_step(chosen[0], arguments.step)
    elif arguments.action == "claims":
        claims.run(chosen[0])
    elif arguments.action == "check":
        entries = [entry for plan in chosen for entry in claims.read(plan.results)]
        moved = claims.movements(entries)
        moved += [message for plan in chosen for message in claims.untraced(plan.results)]
        print("\n".join(moved) or f"All {len(entries)} claims are as pinned.", file=sys.stderr)
        return bool(moved)
    else:
        from tieline.studies import pages

        if arguments.action == "report":
            pages.study_report(chosen[0])
        else:
            pages.index(RESULTS, chosen)
    return 0


def _run(words: Sequence[str]) -> int:
    parser = argparse.ArgumentParser(description="One job of the workflow.")
    parser.add_argument("--step")
    parser.add_argument("--action", choices=("claims", "report", "index", "check"))
    parser.add_argument("--literature")
    parser.add_argument("--fetch", action="store_true")
    parser.add_argument("studies", nargs="*")
    arguments = parser.parse_args(words)
    return guarded(lambda: _job(arguments))


if __name__ == "__main__":
    code = 1
    # Runs after the jobs' own exit handlers. Taking the libraries apart would be a tenth of a short job.
    atexit.register(lambda: os._exit(code))
    code = workers.serve(_run) if sys.argv[1:] == ["--serve"] else _run(sys.argv[1:])
