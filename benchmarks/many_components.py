"""Flashes of 3 to 20 components, against an independent many-start search. Prints Markdown."""

import argparse
import sys
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from agreement import fluid_faults

SIZES, FLUIDS = (3, 4, 5, 6, 8, 10, 14, 20), 25

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--states", type=int, default=500, help="for each fluid")
    count, wrong = parser.parse_args().states, 0
    print("| Components | One phase | Two | Three | More | Faults |\n|---:|---:|---:|---:|---:|---:|")
    for n in SIZES:
        tally = np.zeros(5, int)
        for seed in range(FLUIDS):
            flash, faults = fluid_faults(seed, n, count)
            tally += [
                *np.bincount(flash.count, minlength=4)[1:],
                (flash.status == "unstable").sum(),
                len(faults),
            ]
            for fault in faults:
                print(f"fluid {seed} of {n} components: {fault}", file=sys.stderr)
        print(f"| {n} | {' | '.join(f'{number:,}' for number in tally)} |", flush=True)
        wrong += tally[-1]
    sys.exit(bool(wrong))
