"""The flash of many components beside thermopack and vle-thermo, and how its cost grows. Prints Markdown."""

from timing import timed  # isort: skip (first, since it holds the libraries to one thread)

import numpy as np

import tieline

NAMES = "N2,CO2,C1,C2,C3,IC4,NC4,NC5,NC6,NC7"
FEED = np.array([0.01, 0.02, 0.8, 0.07, 0.04, 0.01, 0.02, 0.015, 0.01, 0.005])
T, P = (grid.ravel() for grid in np.meshgrid(np.linspace(200, 340, 20), np.linspace(0.5e6, 15e6, 20)))


def model_of(Tc: np.ndarray, Pc: np.ndarray, omega: np.ndarray) -> tieline.Model:
    components = [
        {"name": f"fluid {i}", "Tc_K": Tc[i], "Pc_MPa": Pc[i] / 1e6, "omega": omega[i]}
        for i in range(len(Tc))
    ]
    return tieline.load_model({"eos": "pr", "components": components})


def gibbs(peer: object, k: int, vapour: float, x: np.ndarray, y: np.ndarray) -> float:
    """G / RT of a split at state k, by thermopack's fugacities. The right answer has the lowest."""

    def of(w: np.ndarray) -> float:
        return min(w @ (np.log(w) + peer.thermo(T[k], P[k], w, root)[0]) for root in (peer.LIQPH, peer.VAPPH))

    if not 0 < vapour < 1:
        return of(FEED) if np.isfinite(vapour) else np.inf
    balanced = abs(vapour * y + (1 - vapour) * x - FEED).max() < 1e-6
    return vapour * of(y) + (1 - vapour) * of(x) if balanced else np.inf


def ten_components() -> None:
    import vle
    from thermopack.cubic import cubic

    peer = cubic(NAMES, "PR")
    for i in range(1, 11):
        for j in range(1, i):
            peer.set_kij(i, j, 0.0)
            peer.set_kij(j, i, 0.0)
    Tc, _, Pc = np.array([peer.get_critical_parameters(i) for i in range(1, 11)]).T
    omega = np.array([peer.acentric_factor(i) for i in range(1, 11)])
    model, system = model_of(Tc, Pc, omega), vle.System.from_arrays(tcs=Tc, pcs=Pc / 1e3, omegas=omega)
    calls = {
        "tieline, up to three phases, stability tested": lambda: model.flash(T, P, FEED),
        "thermopack, two phases": lambda: [
            peer.two_phase_tpflash(t, p, FEED) for t, p in zip(T, P, strict=True)
        ],
        "vle-thermo, two phases, batch call": lambda: system.flash_pt_batch(
            T, P / 1e3, FEED, warm_start=False, parallel=False
        ),
    }
    ours, theirs, batch = (call() for call in calls.values())
    splits = [
        zip(
            np.where(ours.count == 1, 0, ours.fractions[:, 1]),
            *ours.compositions[:, :2].swapaxes(0, 1),
            strict=True,
        ),
        ((one.betaV, np.array(one.x), np.array(one.y)) for one in theirs),
        zip(batch.beta, batch.x, batch.y, strict=True),
    ]
    energies = np.array([[gibbs(peer, k, *split) for k, split in enumerate(each)] for each in splits])
    right = (energies < energies.min(axis=0) + 1e-7).sum(axis=1)
    times = timed(calls, len(T))
    print(
        "\n| 400 flashes, ten components | µs a flash | Times tieline's cost | Right |\n|---|---:|---:|---:|"
    )
    for (name, cost), count in zip(times.items(), right, strict=True):
        print(f"| {name} | {cost:.3g} | {cost / next(iter(times.values())):.1f} | {count} |")


def growth() -> None:
    """A gas with ever more cuts between ethane and decane."""
    print("\n| Components | Points | µs a flash |\n|---:|---:|---:|")
    for n, repeats in ((5, 1), (10, 1), (10, 10), (10, 100), (20, 1), (50, 1)):
        heaviness = np.linspace(0, 1, n - 1)
        Tc, Pc, omega = (
            np.append(methane, ethane + (decane - ethane) * heaviness)
            for methane, ethane, decane in ((190.6, 305.3, 617.7), (4.6e6, 4.87e6, 2.1e6), (0.011, 0.1, 0.49))
        )
        cuts = np.exp(-4 * heaviness)
        model, z = model_of(Tc, Pc, omega), np.append(0.8, 0.2 * cuts / cuts.sum())
        state = np.tile(T, repeats), np.tile(P, repeats), z
        (cost,) = timed({"": lambda model=model, state=state: model.flash(*state)}, len(state[0]), 2).values()
        print(f"| {n} | {len(state[0]):,} | {cost:.3g} |")


if __name__ == "__main__":
    ten_components()
    growth()
