"""Fits each low-pressure series of the benchmark on its own, with default settings, and prints the medians.

Run as `python benchmarks/low_pressure.py [MODEL ...]`, with TIELINE_LITERATURE set. A series is low-pressure
if it stays below 0.3 MPa. The row of each fit goes to standard error.
"""

import logging
import os
import sys
from pathlib import Path

import numpy as np
import pandas as pd

import tieline
from tieline.api.shorthand import model_words

MODELS = ("nrtl", "wilson", "uniquac", "nrtl+virial", "pr", "pr+mathias-copeman+nrtl")
HIGHEST_MPA = 0.3
COLUMNS = ["T_K", "P_MPa", "x1", "y1"]


def deviations(words: str, components: list[str], series: pd.DataFrame) -> dict[str, float]:
    model = model_words(words) | {"components": components}
    # The global diagram of a cubic takes longer than its fit, and changes no deviation.
    checks = {} if model["eos"] == "gamma-phi" else {"phase_check": False}
    points = tieline.fit(model, series[COLUMNS].dropna(axis=1, how="all"), **checks).points
    points = points.reindex(columns=[*COLUMNS, "status", "P_calc_MPa", "T_calc_K", "y1_calc"])
    return {
        "P": 100 * abs(points.P_calc_MPa / points.P_MPa - 1).mean(),
        "T": abs(points.T_calc_K - points.T_K).mean(),
        "y": abs(points.y1_calc - points.y1).mean(),
        "failed": np.count_nonzero(points.status != "ok"),
    }


def main(models: list[str]) -> None:
    logging.disable(logging.WARNING)
    folder = Path(os.environ["TIELINE_LITERATURE"], "benchmark")
    systems, data = pd.read_csv(folder / "systems.csv", index_col="system"), pd.read_csv(folder / "vle.csv")
    chosen = [(name, series) for name, series in data.groupby("set") if series.P_MPa.max() <= HIGHEST_MPA]
    print(f"{len(chosen)} series, {sum(len(series) for _, series in chosen)} points")
    print("| Model | Fitted | P, % | Under 1 % | T, K | y1 | Failed points |\n|---|---|---|---|---|---|---|")
    for words in models:
        rows = []
        for name, series in chosen:
            components = systems.loc[series.system.iloc[0], ["cas1", "cas2"]].tolist()
            try:
                rows.append(deviations(words, components, series) | {"kind": series.kind.iloc[0]})
                print(words, name, len(series), *rows[-1].values(), file=sys.stderr)
            except (tieline.InputError, tieline.FitError) as error:
                print(words, name, "is refused:", error, file=sys.stderr)
        table = pd.DataFrame(rows)
        P, T = table.P[table.kind == "isothermal"].dropna(), table["T"][table.kind == "isobaric"]
        print(
            f"| `{words}` | {len(table)} | {P.median():.2f} | {(P < 1).mean():.0%} | {T.median():.2f} "
            f"| {table.y.median():.4f} | {table.failed.sum()} |",
            flush=True,
        )


if __name__ == "__main__":
    main(sys.argv[1:] or list(MODELS))
