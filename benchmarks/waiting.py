"""The wall time of first use and of the workflow, each beside what it is held against. Prints Markdown.

The calls take turns, and each time is the least of a few rounds. The workflow runs in a temporary copy.
"""

import os
import shlex
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT, BIN = Path(__file__).parents[1], Path(sys.executable).parent
BUBBLE_POINT = """
import tieline
names = "nitrogen CO2 methane ethane propane butane pentane hexane heptane octane nonane decane".split()
assert tieline.load_model("pr", names).bubble_pressure(320.0, [1 / 12] * 12).status == "ok"
"""
FIRST_FIT = [ROOT / "docs/example.xlsx", *shlex.split("--components R134a DMF --eos pr --free k12 l12")]


def seconds(folder: Path, *command: str | Path, **variables: str) -> float:
    began, environment = time.perf_counter(), os.environ | variables
    subprocess.run(command, cwd=folder, env=environment, check=True, capture_output=True)
    return time.perf_counter() - began


def bubble_point(folder: Path) -> tuple[float, float]:
    command, cache = (sys.executable, "-c", BUBBLE_POINT), str(folder / "cache")
    first = seconds(folder, *command, TIELINE_CACHE=cache)
    return first, seconds(folder, *command, TIELINE_CACHE=cache, TIELINE_BACKEND="interpreter")


def tutorial(folder: Path) -> tuple[float, float]:
    command, cache = (BIN / "tieline", "fit", *FIRST_FIT), str(folder / "cache")
    return seconds(folder, *command, TIELINE_CACHE=cache), seconds(folder, *command, TIELINE_CACHE=cache)


def workflow(folder: Path) -> tuple[float, float]:
    """With the user's own cache, which `make` has filled."""
    seconds(folder, BIN / "tieline", "init", ".")
    together = seconds(folder, BIN / "snakemake", "--cores", "2")
    shutil.rmtree(folder / "results")
    studies = sorted(folder.glob("config/studies/*.yaml"))
    return together, sum(seconds(folder, BIN / "tieline", "fit", study) for study in studies)


JOBS = {
    "A bubble point of 12 components: with an empty cache; by the interpreter": (bubble_point, 5),
    "The tutorial's first fit: with an empty cache; again": (tutorial, 5),
    "The five studies: by the workflow on two cores; one after another": (workflow, 2),
}

if __name__ == "__main__":
    print("| Job | s | s | Ratio |\n|---|---:|---:|---:|")
    for name, (job, rounds) in JOBS.items():
        times = []
        for _ in range(rounds):
            with tempfile.TemporaryDirectory() as folder:
                times.append(job(Path(folder)))
        own, other = map(min, zip(*times, strict=True))
        print(f"| {name} | {own:.3g} | {other:.3g} | {own / other:.2f} |", flush=True)
