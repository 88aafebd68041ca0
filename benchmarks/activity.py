"""An isobaric NRTL fit, against SciPy around thermo. All minimise the same sum, with the same constants.

The table is synthetic: 19 boiling points of ethanol + water at one atmosphere, with noise.
"""

from collections.abc import Callable

from timing import timed  # isort: skip

import numpy as np
import pandas as pd
import thermo
from chemicals.vapor_pressure import Wagner
from scipy.optimize import brentq, least_squares

import tieline
from tieline.fitting.residuals import T_WEIGHT
from tieline.measurements import grouping
from tieline.models.base import R

P, ALPHA, NAMES = 101325.0, 0.3, ["ethanol", "water"]
MODEL = tieline.load_model({"eos": "gamma-phi", "activity": "nrtl", "components": NAMES})
CURVES = [(c["wagner_Tc_K"], 1e6 * c["wagner_Pc_MPa"], *c["wagner"]) for c in MODEL.to_dict()["components"]]

Boiler = Callable[[thermo.NRTL, float], tuple[float, float]]


def table() -> pd.DataFrame:
    rng, x1 = np.random.default_rng(0), np.linspace(0.15, 0.98, 19) ** 2
    at = MODEL.with_values({"g12": -600, "g21": 5800}).bubble_temperature(P, x1)
    T, y1 = rng.normal(at.T, 0.1), rng.normal(at.y1, 0.003)
    return pd.DataFrame({"T_K": T, "P_MPa": P / 1e6, "x1": x1, "y1": y1})


def by_flash() -> Callable[[thermo.NRTL], Boiler]:
    """thermo's own bubble point."""
    constants, tables = thermo.ChemicalConstantsPackage.from_IDs(NAMES)
    for curve, (Tc, Pc, a, b, c, d) in zip(tables.VaporPressures, CURVES, strict=True):
        curve.add_correlation("same", "Wagner", Tmin=200.0, Tmax=Tc, Tc=Tc, Pc=Pc, a=a, b=b, c=c, d=d)
    gas = thermo.IdealGas(HeatCapacityGases=tables.HeatCapacityGases)

    def with_liquid(nrtl: thermo.NRTL) -> Boiler:
        liquid = thermo.GibbsExcessLiquid(
            tables.VaporPressures, tables.VolumeLiquids, tables.HeatCapacityGases, GibbsExcessModel=nrtl
        )
        flasher = thermo.FlashVL(constants, tables, gas=gas, liquid=liquid)

        def boil(_: thermo.NRTL, x1: float) -> tuple[float, float]:
            found = flasher.flash(P=P, VF=0, zs=[x1, 1 - x1])
            return found.T, found.gas.zs[0]

        return boil

    return with_liquid


def by_hand(nrtl: thermo.NRTL, x1: float) -> tuple[float, float]:
    """The least that a script can do: thermo's activity coefficients in a root finder."""

    def pressures(T: float) -> list[float]:
        x = [x1, 1 - x1]
        return [
            x_i * g * Wagner(T, *c) for x_i, g, c in zip(x, nrtl.to_T_xs(T, x).gammas(), CURVES, strict=True)
        ]

    T = brentq(lambda T: sum(pressures(T)) - P, 300, 420)
    return T, pressures(T)[0] / P


def main() -> None:
    data = table()

    def ours(**settings: object) -> Callable[[], list[float]]:
        def call() -> list[float]:
            grouping._series.cache_clear()  # or every fit but the first would find its series ready
            return [estimate.value for estimate in tieline.fit(MODEL, data, **settings).parameters.values()]

        return call

    def around(boiler: Callable[[thermo.NRTL], Boiler]) -> Callable[[], np.ndarray]:
        def residuals(u: np.ndarray) -> np.ndarray:
            b12, b21 = (1000 * (u - 1) / R).tolist()
            alphas = [[0, ALPHA], [ALPHA, 0]]
            nrtl = thermo.NRTL(T=350.0, xs=[0.5, 0.5], tau_bs=[[0, b12], [b21, 0]], alpha_cs=alphas)
            boil = boiler(nrtl)
            T, y1 = np.array([boil(nrtl, x1) for x1 in data.x1.tolist()]).T
            return np.concatenate([T_WEIGHT**0.5 * (T / data.T_K.to_numpy() - 1), y1 - data.y1.to_numpy()])

        return lambda: 1000 * (least_squares(residuals, [1.0, 1.0], diff_step=1e-5).x - 1)

    calls = {
        "tieline from one start, with errors and stability": ours(
            starts=1, phase_check=False, data_checks=False
        ),
        "tieline by default: four starts, and every check": ours(),
        "SciPy around thermo's flash": around(by_flash()),
        "SciPy around a root finder and thermo's NRTL": around(lambda _: by_hand),
    }
    times = timed(calls, 1000)
    print("| A fit of g12 and g21 to 19 points, from zero | ms | Times the first | g12 | g21 |")
    print("|---|---:|---:|---:|---:|")
    for name, cost in times.items():
        g12, g21 = calls[name]()
        print(f"| {name} | {cost:.3g} | {cost / next(iter(times.values())):.1f} | {g12:.1f} | {g21:.1f} |")


if __name__ == "__main__":
    main()
