"""One call at a time, with no guess, beside thermopack. Prints Markdown."""

from timing import timed  # isort: skip (first, since it holds the libraries to one thread)

import numpy as np
import solvers

if __name__ == "__main__":
    rng = np.random.default_rng(0)
    T, P, x1 = (rng.uniform(low, high, 100).tolist() for low, high in ((280, 420), (1e5, 8e6), (0.02, 0.45)))
    states, model, peer = list(zip(T, P, x1, strict=True)), solvers.ours(), solvers.Thermopack().model
    peer.set_kij(1, 2, solvers.K12)
    jobs = {
        "Bubble pressure": {
            "ours": lambda: [model.bubble_pressure(T, x1).P for T, _, x1 in states],
            "theirs": lambda: [peer.bubble_pressure(T, [x1, 1 - x1])[0] for T, _, x1 in states],
        },
        "Flash": {
            "ours": lambda: [model.flash(T, P, x1).x1 for T, P, x1 in states],
            "theirs": lambda: [peer.two_phase_tpflash(T, P, [x1, 1 - x1]).x[0] for T, P, x1 in states],
        },
    }
    print("| One call | tieline, µs | thermopack, µs | Times thermopack's speed |\n|---|---:|---:|---:|")
    for name, calls in jobs.items():
        ours, theirs = timed(calls, len(states)).values()
        print(f"| {name} | {ours:.3g} | {theirs:.3g} | {theirs / ours:.2f} |")
