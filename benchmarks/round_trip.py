"""Flashes, the four boundaries and brute force, held against each other on seeded states. Prints Markdown."""

import argparse
import sys
from collections import Counter
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from agreement import METHODS, boundary_faults, flash_faults, order_faults, tie_lines
from mixtures import BINARIES, LARGER, as_argument, mixture, states


def examine(label: str, count: int, walks: int, seed: int) -> tuple[Counter[str], list[str]]:
    model, (T, P, z) = mixture(label), states(label, count, seed)
    flash = model.flash(T, P, as_argument(z))
    faults = flash_faults(model, flash, z, checked=count // 10)
    tally = Counter({"flashes": count, "flashes tested by brute force": count // 10})
    tally["flashes with over three phases"] = int((flash.status == "unstable").sum())
    tally["tie lines"] = int((flash.count == 2).sum())
    for method in METHODS:
        faults += boundary_faults(model, flash, method)
        # Half of the walks pass through a tie line, and half through any state, so that some meet nothing.
        _, held, given, _ = tie_lines(flash, method)
        lines = [*zip(held[:walks], given, strict=False)]
        lines += zip((T if method.endswith("pressure") else P)[:walks], z, strict=False)
        for value, composition in lines:
            faults += order_faults(model, method, float(value), composition)
        tally["brute-force walks"] += len(lines)
    return tally, faults


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--states", type=int, default=2000, help="for each mixture")
    parser.add_argument("--walks", type=int, default=3, help="of either sort, for each mixture and boundary")
    parser.add_argument("--seed", type=int, default=0)
    arguments, total, wrong = parser.parse_args(), Counter[str](), 0
    for label in BINARIES + LARGER:
        tally, faults = examine(label, arguments.states, arguments.walks, arguments.seed)
        total.update(tally)
        wrong += len(faults)
        for fault in faults:
            print(f"{label}: {fault}", file=sys.stderr, flush=True)
    print(f"| {len(BINARIES)} binaries and {len(LARGER)} larger mixtures | Count |\n|---|---:|")
    for name, count in {**total, "faults": wrong}.items():
        print(f"| {name} | {count:,} |")
    sys.exit(bool(wrong))
