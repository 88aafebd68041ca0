"""Fits to several kinds of measurement at once.

    python benchmarks/kinds.py                 the time of a fit of four parameters to 300 mixed rows
    python benchmarks/kinds.py all [SYSTEM...] every row of Jaubert's benchmark, each binary in one fit

The second needs TIELINE_LITERATURE.
"""

import os
import sys
import time
from collections import Counter
from pathlib import Path

import numpy as np
import pandas as pd

import tieline

NRTL = {"eos": "pr", "mixing": "mhv1", "activity": "nrtl"}
FREE = ["g12", "g21", "g12_T", "g21_T"]


def mixed_rows(model: tieline.Model) -> pd.DataFrame:
    """300 rows of seven kinds, calculated from the model, with noise of a usual size."""
    rng = np.random.default_rng(0)

    def noisy(values: np.ndarray, size: float) -> np.ndarray:
        return values * rng.normal(1, size, np.shape(values))

    T, x1 = np.repeat(np.linspace(345, 395, 6), 25), np.tile(np.linspace(0.02, 0.98, 25), 6)
    boiling = model.bubble_pressure(T, x1)
    parts = [{"T_K": T, "x1": x1, "P_MPa": noisy(boiling.P / 1e6, 0.005), "y1": noisy(boiling.y1, 0.003)}]
    T, x1 = np.repeat(np.linspace(345, 375, 4), 20), np.tile(np.linspace(0.03, 0.97, 20), 4)
    parts.append({"T_K": T, "P_MPa": 2.0, "x1": x1, "h_mix_J_mol": noisy(model.mixing(T, 2e6, x1).h, 0.02)})
    T = np.linspace(260, 300, 10)
    liquids, three = model.liquid_liquid(T, 1e5), model.three_phase(T)
    alpha, beta = noisy(liquids.x1_alpha, 0.02), 1 - noisy(1 - liquids.x1_beta, 0.02)
    parts.append({"T_K": T, "P_MPa": 0.1, "x1_alpha": alpha, "x1_beta": beta})
    for x1 in (noisy(liquids.x1_alpha, 0.02), 1 - noisy(1 - liquids.x1_beta, 0.02)):
        parts.append({"point": "cloud", "T_K": T, "P_MPa": 0.1, "x1": x1})
    parts.append({"point": "three-phase", "T_K": T, "P_MPa": noisy(three.P / 1e6, 0.005), "y1": three.y1})
    T = np.linspace(345, 395, 10)
    at = model.azeotrope(T)
    parts.append(
        {"point": "azeotrope", "T_K": T, "P_MPa": noisy(at.P / 1e6, 0.005), "x1": noisy(at.x1, 0.01)}
    )
    T = np.linspace(290, 340, 20)
    gamma = model.activity_coefficients(T, 1e6, 0.0).gamma[:, 0]
    parts.append({"T_K": T, "P_MPa": 1.0, "gamma1_inf": noisy(gamma, 0.03)})
    return pd.concat(map(pd.DataFrame, parts), ignore_index=True)


def speed() -> None:
    start = tieline.load_model(NRTL | {"components": ["methanol", "cyclohexane"]})
    true = dict(zip(FREE, (8000.0, 7000.0, -14.0, -12.0), strict=True))
    data = mixed_rows(start.with_values(true))
    print(f"| A fit of 4 parameters to {len(data)} mixed rows, from zero | s | {' | '.join(FREE)} | ok |")
    print("|---|" + "---:|" * 6)
    for name, checks in (
        ("the fit, with errors and every point's stability", False),
        ("with all checks", True),
    ):
        times = []
        for _ in range(8):  # the first builds the kernels
            began = time.process_time()
            result = tieline.fit(start, data, FREE, phase_check=checks, data_checks=checks)
            times.append(time.process_time() - began)
        values = " | ".join(f"{one.value:.4g}" for one in result.parameters.values())
        print(f"| {name} | {min(times):.2f} | {values} | {(result.points.status == 'ok').sum()} |")
    print(f"| true | | {' | '.join(f'{value:.4g}' for value in true.values())} | |")


def every_row(chosen: list[str]) -> None:
    folder = Path(os.environ["TIELINE_LITERATURE"], "benchmark")
    rows, statuses = pd.read_csv(folder / "all_kinds.csv").rename(columns={"set": "source"}), Counter[str]()
    for system in pd.read_csv(folder / "systems.csv").to_dict("records"):
        if chosen and system["system"] not in chosen:
            continue
        keys = {"name": "name{}", "Tc_K": "Tc{}_K", "Pc_MPa": "Pc{}_MPa", "omega": "omega{}"}
        components = [{key: system[form.format(i)] for key, form in keys.items()} for i in (1, 2)]
        began, data = time.process_time(), rows[rows.system == system["system"]]
        result = tieline.fit(
            NRTL | {"components": components}, data, FREE[:2], starts=1, phase_check=False, data_checks=False
        )
        own = Counter(result.points.status)
        statuses += own
        print(system["system"], f"{time.process_time() - began:.1f} s", dict(own), flush=True)
    print(f"{statuses.total()} rows:", dict(statuses))


if __name__ == "__main__":
    if sys.argv[1:2] == ["all"]:
        every_row(sys.argv[2:])
    else:
        speed()
