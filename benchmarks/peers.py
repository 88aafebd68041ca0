"""tieline beside teqp, thermopack, feos and yaeos, in one run on one thread. Prints Markdown."""

from timing import timed  # isort: skip (first, since it holds the libraries to one thread)

from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd
import solvers
from scipy.optimize import least_squares

import tieline
from tieline.measurements import grouping

REFERENCE = Path(__file__).parents[1] / "tests/reference"


def tally(found: np.ndarray, points: pd.DataFrame) -> str:
    """Right means P within 0.1 % and y within 0.002."""
    P, y1 = found
    right = (abs(P / (1e6 * points.P_MPa) - 1) < 1e-3) & ~(abs(y1 - points.y1) > 2e-3)
    return f"{right.sum()} | {np.isnan(P).sum()} | {(~right & ~np.isnan(P)).sum()}"


def pair(result: object) -> np.ndarray:
    return np.array([result.P, result.y1])


def ordinary_states() -> None:
    rng = np.random.default_rng(0)
    T, x1 = rng.uniform(280, 450, 10_000), rng.uniform(0.02, 0.5, 10_000)
    model, peer = solvers.ours(), solvers.Teqp(T, x1)
    start = solvers.ours(solvers.K12 - 0.001).bubble_pressure(T, x1)
    for options in ({}, {"start": start, "gradient": ["k12"]}):
        np.testing.assert_allclose(pair(model.bubble_pressure(T, x1, **options)), peer.results(), rtol=1e-8)
    times = timed(
        {
            "teqp, warm-started, no gradient, no checks": peer,
            "tieline, no guess, all checks": lambda: model.bubble_pressure(T, x1),
            "tieline, warm-started with dP/dk12, all checks": lambda: model.bubble_pressure(
                T, x1, start=start, gradient=["k12"]
            ),
        },
        len(T),
    )
    print(
        "\n| 10,000 ordinary Peng-Robinson bubble points | µs a point | times teqp's speed |\n|---|---:|---:|"
    )
    for name, cost in times.items():
        print(f"| {name} | {cost:.3g} | {next(iter(times.values())) / cost:.1f} |")


def grid(
    title: str, points: pd.DataFrame, calls: dict[str, Callable[[], object]], results: dict[str, np.ndarray]
) -> None:
    times = timed(calls, len(points))
    print(
        f"\n| {title} | µs a point | times tieline's cost | right | reported failure | silently wrong "
        f"|\n|---|{'---:|' * 5}"
    )
    for name, cost in times.items():
        found = results[name] if name in results else calls[name]()
        print(f"| {name} | {cost:.3g} | {cost / next(iter(times.values())):.1f} | {tally(found, points)} |")


def hard_states() -> None:
    points = pd.read_csv(REFERENCE / "bubble_points_pr.csv")
    T, x1 = points.T_K.to_numpy(), points.x1.to_numpy()
    model, thermopack, teqp = solvers.ours(), solvers.Thermopack(), solvers.Teqp(T, x1)
    calls = {
        "tieline, no guess": lambda: pair(model.bubble_pressure(T, x1)),
        "thermopack, no guess": lambda: thermopack(T, x1),
        "feos, no guess": lambda: solvers.with_feos(T, x1),
        "yaeos, no guess": lambda: solvers.with_yaeos(T, x1),
        "teqp, warm-started": teqp,
    }
    grid("200 hard Peng-Robinson points", points, calls, {"teqp, warm-started": teqp.results()})


def pc_saft_states() -> None:
    points = pd.read_csv(REFERENCE / "bubble_points_pc_saft.csv")
    T, x1, model = points.T_K.to_numpy(), points.x1.to_numpy(), solvers.ours_pc_saft()
    calls = {
        "tieline, no guess": lambda: pair(model.bubble_pressure(T, x1, gradient=["k12"])),
        "feos, batch call, given P": lambda: solvers.with_feos_batch(T, x1, 1e6 * points.P_MPa.to_numpy()),
    }
    grid("200 hard PC-SAFT points with dP/dk12", points, calls, {})


def whole_fit() -> None:
    """Synthetic pressures with 1 % of noise, at states that every peer can solve."""
    rng = np.random.default_rng(0)
    T, x1 = np.repeat(np.linspace(300, 400, 10), 20), np.tile(np.linspace(0.03, 0.4, 20), 10)
    P = solvers.ours(0.125, -0.03).bubble_pressure(T, x1).P * rng.normal(1, 0.01, 200)
    model, data = solvers.ours(0.0), pd.DataFrame({"T_K": T, "x1": x1, "P_MPa": P / 1e6})

    def ours() -> list[float]:
        grouping._series.cache_clear()  # or every fit but the first would find its isotherms ready
        result = tieline.fit(model, data, ["k12", "l12"], phase_check=False, data_checks=False)
        return [estimate.value for estimate in result.parameters.values()]

    def around(peer: Callable[..., np.ndarray]) -> Callable[[], np.ndarray]:
        def residuals(u: np.ndarray) -> np.ndarray:
            return np.nan_to_num(peer(T, x1, *(u - 1))[0] / P - 1, nan=1)

        # SciPy's differences are relative, and at their default size would drown in the peers' tolerances.
        return lambda: least_squares(residuals, [1.0, 1.0], diff_step=1e-5, method="lm").x - 1

    calls = {
        "tieline, with errors and the stability of every point": ours,
        "SciPy around thermopack": around(solvers.Thermopack()),
        "SciPy around yaeos": around(solvers.with_yaeos),
    }
    times = timed(calls, 1000)
    print(
        "\n| A fit of k12 and l12 to 200 points, from zero | ms | times tieline's cost | k12 | l12 "
        "|\n|---|---:|---:|---:|---:|"
    )
    for name, cost in times.items():
        k12, l12 = calls[name]()
        print(f"| {name} | {cost:.3g} | {cost / next(iter(times.values())):.1f} | {k12:.5f} | {l12:.5f} |")


if __name__ == "__main__":
    ordinary_states()
    hard_states()
    pc_saft_states()
    whole_fit()
