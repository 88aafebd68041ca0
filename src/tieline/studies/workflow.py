"""What the Snakefile calls, and the job that its rules run: `python -m tieline.studies.workflow`."""

import argparse
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from pydantic import Field

from tieline.console import guarded
from tieline.data.documents import Document, Strict, validate
from tieline.data.files import write_text
from tieline.studies import claims, run
from tieline.studies.plan import Plan

STUDIES, RESULTS, PROCESSED = Path("config/studies"), Path("results"), Path("data/processed")
_CHECKED = Path(".snakemake/tieline")


class Config(Strict):
    studies: list[str] | str = Field(default_factory=list)
    literature: str | None = None
    fetch: bool = False


def _plan(name: str, literature: str | None, fetch: bool) -> Plan:
    return Plan(STUDIES / f"{name}.yaml", RESULTS / name, PROCESSED / name, literature, fetch)


def listed(names: list[str] | str) -> list[str]:
    return [name for name in names.split(",") if name] if isinstance(names, str) else names


def configure(config: Mapping[str, Any]) -> Config:
    return validate(Config, Document(dict(config), Path("config/config.yaml")))


def plans(config: Config) -> dict[str, Plan]:
    """Every study, checked. Loading its models takes seconds, so a study that passed is remembered."""
    found = {}
    for name in listed(config.studies) or sorted(path.stem for path in STUDIES.glob("*.yaml")):
        plan = found[name] = _plan(name, config.literature, config.fetch)
        stamp = _CHECKED / f"{name}.checked"
        if not stamp.exists() or stamp.read_text() != plan.fingerprint():
            run.check(plan)
            write_text(stamp, plan.fingerprint())
    return found


def _job(arguments: argparse.Namespace) -> int:
    chosen = [_plan(name, arguments.literature, arguments.fetch) for name in arguments.studies]
    if arguments.step:
        run.run_step(chosen[0], arguments.step)
    elif arguments.action == "claims":
        claims.run(chosen[0])
    elif arguments.action == "check":
        entries = [entry for plan in chosen for entry in claims.read(plan.results)]
        moved = claims.movements(entries)
        print("\n".join(moved) or f"All {len(entries)} claims are as pinned.", file=sys.stderr)
        return bool(moved)
    else:
        from tieline.studies import pages

        pages.study_report(chosen[0]) if arguments.action == "report" else pages.index(RESULTS, chosen)
    return 0


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="One job of the workflow.")
    parser.add_argument("--step")
    parser.add_argument("--action", choices=("claims", "report", "index", "check"))
    parser.add_argument("--literature")
    parser.add_argument("--fetch", action="store_true")
    parser.add_argument("studies", nargs="*")
    sys.exit(guarded(lambda: _job(parser.parse_args())))
