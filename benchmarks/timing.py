"""How the benchmarks time a call. Import it before any library that starts threads."""

import os
import time
from collections.abc import Callable

for name in (
    "TIELINE_THREADS",
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "RAYON_NUM_THREADS",
    "FEOS_MAX_THREADS",
):
    os.environ[name] = "1"
os.environ.setdefault("TIELINE_BACKEND", "compiled")  # wait for the compiler, and time no bytecode


def timed(calls: dict[str, Callable[[], object]], points: int, rounds: int = 5) -> dict[str, float]:
    """The least processor time for a point, in µs. The calls take turns, so drift hits all alike."""
    best = dict.fromkeys(calls, float("inf"))
    for _ in range(rounds):
        for name, call in calls.items():
            turn = time.process_time()
            while time.process_time() < turn + 0.2:
                start = time.process_time()
                call()
                best[name] = min(best[name], 1e6 * (time.process_time() - start) / points)
    return best
