"""Flashes and bubble points just beside three-phase lines, where a stability test most easily misses a phase.

Each answer is held against the Gibbs energy on a fine grid of compositions. Prints Markdown.
"""

from collections import Counter
from collections.abc import Iterator

import numpy as np

import tieline
from tieline.equilibrium.splits import fugacities, newton, scan

GRID = scan.share(2.5 * np.sinh(np.linspace(-2.3, 2.3, 700)))
TEMPERATURES = 1 - np.r_[np.geomspace(1e-3, 0.06, 5), np.linspace(0.09, 0.4, 9)]  # of a line's highest
PRESSURES = np.array([0.9, 0.97, 0.99, 0.999, 1.001, 1.01, 1.03, 1.06, 1.1, 1.2])  # of the three-phase one
SHARES = 1e-4, 0.002, 0.02, 0.5, 0.98, 0.998  # of the way along a tie line
K12 = {
    ("CO2", "hexadecane"): (0.08, 0.12),
    ("CO2", "decane"): (0.11, 0.16),
    ("CO2", "toluene"): (0.14, 0.2),
    ("CO2", "methanol"): (0.1, 0.16),
    ("CO2", "water"): (-0.1, 0.1),
    ("methane", "hexane"): (0, 0.04),
    ("methane", "hydrogen sulfide"): (0.08, 0.12),
    ("nitrogen", "ethane"): (0.04, 0.1),
    ("ethane", "methanol"): (0.03, 0.1),
    ("ethane", "ethanol"): (0.04, 0.08),
    ("ethane", "eicosane"): (0, 0.03),
    ("trifluoromethane", "carbon disulfide"): (0.1, 0.15, 0.2),
    ("butane", "water"): (0.1, 0.4),
}
NRTL_PAIRS = [
    ("CO2", "toluene"),
    ("CO2", "water"),
    ("ethane", "acetone"),
    ("trifluoromethane", "hexane"),
    ("methane", "heptane"),
    ("nitrogen", "propane"),
    ("propane", "methanol"),
]
G12 = 9000, 6600, 4000, 1500, 200, -1000, -2500, -3500
G21 = -1500, 200, 4000, 8000, 6600, 9000, 12000, 11000


def models() -> Iterator[tieline.Model]:
    for names, values in K12.items():
        yield from (tieline.load_model("pr", names).with_values({"k12": k12}) for k12 in values)
    for names in NRTL_PAIRS:
        model = tieline.load_model("pr+mhv1+nrtl", names)
        yield from (model.with_values({"g12": g12, "g21": g21}) for g12, g21 in zip(G12, G21, strict=True))


def gibbs_on_grid(model: tieline.Model, T: np.ndarray, P: np.ndarray) -> np.ndarray:
    x1 = np.tile(GRID, len(T))
    at = fugacities.at(model.bound, T.repeat(len(GRID)), P.repeat(len(GRID)), np.array([x1, 1 - x1]), None)
    return (at.x * at.ln_f).sum(axis=0).reshape(len(T), len(GRID))


def undercut(model: tieline.Model, T: np.ndarray, P: np.ndarray, x: np.ndarray, gibbs: np.ndarray) -> int:
    """How many of the phases x have a composition of the grid below their tangent."""
    first, second = fugacities.at(model.bound, T, P, x.T, None).ln_f[:, :, None]
    return int((np.fmin.reduce(gibbs - GRID * first - (1 - GRID) * second, axis=1) < -1e-7).sum())


def trial(model: tieline.Model, tally: Counter[str]) -> None:
    lines = [curve.T.max() for curve in model.diagram().curves if curve.kind == "three-phase"]
    if not lines:
        return
    three = model.three_phase(max(lines) * TEMPERATURES)
    if not (ok := three.status == "ok").any():
        return
    x1 = np.array([three.x1_alpha, three.x1_beta, three.y1])[:, ok]
    for share in SHARES:
        at = model.bubble_pressure(three.T[ok], x1[0] + share * (x1[1] - x1[0]))
        tally["bubble points"] += len(at.T)
        if (solved := at.status == "ok").any():
            T, P = at.T[solved], at.P[solved]
            tally["bubble faults"] += undercut(model, T, P, at.x[solved], gibbs_on_grid(model, T, P))
    T, P = three.T[ok].repeat(len(PRESSURES)), np.outer(three.P[ok], PRESSURES).ravel()
    x1, gibbs = x1.repeat(len(PRESSURES), axis=1), gibbs_on_grid(model, T, P)
    for pair in ([0, 1], [0, 2], [1, 2]):
        start = newton.State(T, P, np.stack([x1[pair], 1 - x1[pair]], axis=1))
        split = newton.solve(model.bound, start, newton.Conditions((True, pair[1] == 1), "TP"))
        if not (found := split.found).any():
            continue
        one, other = split.state.x[:, 0, found]
        for share in SHARES:
            flash = model.flash(T[found], P[found], one + share * (other - one))
            tally["flashes"] += len(flash.T)
            tally["flash faults"] += int((flash.status != "ok").sum())
            tally["flash faults"] += undercut(model, flash.T, flash.P, flash.compositions[:, 0], gibbs[found])


if __name__ == "__main__":
    counts = Counter[str]()
    with np.errstate(all="ignore"):
        for each in models():
            trial(each, counts)
    print("| Beside a three-phase line | Cases | Faults |\n|---|---:|---:|")
    print(f"| Bubble points | {counts['bubble points']:,} | {counts['bubble faults']} |")
    print(f"| Flashes | {counts['flashes']:,} | {counts['flash faults']} |")
