"""Time and peak memory of large batches, each in a process of its own. Prints Markdown."""

import os
import resource
import subprocess
import sys
import time

import numpy as np


def run(count: int) -> None:
    import tieline

    fluids = [("CO2", 304.21, 7.383, 0.22362), ("cyclohexane", 553.8, 4.08, 0.20805)]
    components = [dict(zip(("name", "Tc_K", "Pc_MPa", "omega"), fluid, strict=True)) for fluid in fluids]
    model = tieline.load_model({"eos": "pr", "components": components, "parameters": {"k12": 0.125}})
    rng = np.random.default_rng(0)
    T, x1 = rng.uniform(280, 450, count), rng.uniform(0.02, 0.5, count)
    model.bubble_pressure(T[:10_000], x1[:10_000])
    start = time.perf_counter()
    result = model.bubble_pressure(T, x1)
    seconds, ok = time.perf_counter() - start, (result.status == "ok").sum()
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000
    print(f"| {count:,} | {os.environ['TIELINE_THREADS']} | {seconds:.2f} | {megabytes:.0f} | {ok:,} |")


if __name__ == "__main__":
    if len(sys.argv) > 1:
        run(int(sys.argv[1]))
    else:
        print("| bubble points | threads | s | peak MB | ok |\n|---:|---:|---:|---:|---:|", flush=True)
        for count, threads in ((100_000, 1), (300_000, 1), (1_000_000, 1), (1_000_000, 2)):
            subprocess.run(
                [sys.executable, __file__, str(count)],
                env=os.environ | {"TIELINE_THREADS": str(threads)},
                check=True,
            )
