"""The default search against `--global`, on the benchmark campaign's binaries.

    python benchmarks/search.py [MODEL [SYSTEM...]]

MODEL is one of the campaign's, by default pr_mhv1_nrtl. It needs TIELINE_LITERATURE.
"""

import sys
import time
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np
import timing  # noqa: F401

from tieline.api.loading import from_document
from tieline.campaigns.plan import CampaignPlan
from tieline.campaigns.systems import model_document, names_in, settings_of, systems_of
from tieline.fitting.fit import rows_of, solve
from tieline.fitting.problem import Problem, System
from tieline.reading.reader import read_table

PLAN = CampaignPlan(Path("config/campaigns/benchmark.yaml"), Path("results/campaigns/benchmark"))
TABLE = read_table(PLAN.file("data"), PLAN.campaign.data.read)


def searched(model: str, system: dict[str, str], search: str) -> tuple[float, float]:
    """The objective, and the processor time."""
    candidate, began = PLAN.campaign.models[model], time.process_time()
    settings = settings_of(candidate, []).model_copy(update={"search": search})
    start = from_document(model_document(system, candidate)[0], list(settings.free))
    rows = rows_of(TABLE, np.flatnonzero(TABLE.frame["system"] == system["system"]))
    best = solve(Problem([System(start, rows)], settings)).minima[0]
    return best.at.objective, time.process_time() - began


def compared(model: str, system: dict[str, str]) -> tuple[bool, float, float]:
    (default, short), (lowest, long) = (searched(model, system, search) for search in ("local", "global"))
    within = default <= 1.01 * lowest
    figures = f"{default:.5g} in {short:.1f} s; global {lowest:.5g} in {long:.1f} s"
    print(system["system"], " + ".join(names_in(system)), figures, "" if within else "MISSED", flush=True)
    return within, short, long


if __name__ == "__main__":
    model, *chosen = sys.argv[1:] or ["pr_mhv1_nrtl"]
    systems = [system for system in systems_of(PLAN) if not chosen or system["system"] in chosen]
    with ProcessPoolExecutor() as pool:
        within, short, long = np.sum(list(pool.map(partial(compared, model), systems)), axis=0)
    print(f"Within 1 % on {within:.0f} of {len(systems)}, in {short:.0f} s against {long:.0f} s.")
