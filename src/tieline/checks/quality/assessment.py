"""Every test of each isotherm and isobar, as one table."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd

from tieline.checks.fugacities import Compound, Fugacities
from tieline.checks.quality import activities
from tieline.checks.quality.nrtl import PLAIN, WITH_ENDS, WITH_SLOPES, Liquids, NrtlFit, fit_nrtl
from tieline.checks.quality.outcome import Outcome, not_made
from tieline.kernels import Array
from tieline.measurements.equilibria.low_pressure import LOW_PRESSURE, boiling_points
from tieline.measurements.grouping import column, series_of

COLUMNS = ["series", "test", "statistic", "value", "limit", "verdict", "factor", "remark"]
OVERALL, VAN_NESS, PURE_ENDS = "overall", "Van Ness", "pure ends"
_FEWEST = 6  # mixtures: one more than a smoothing curve has coefficients
_LEAST_SPAN, _WIDEST_GAP = 0.5, 0.6  # in x1, for the tests that smooth over all compositions
_FEWEST_TO_EXTRAPOLATE, _NEAR_AN_END = 8, 0.2


def _pure_ends(series: Liquids, plain: NrtlFit, P: Array, saturated: Array) -> Outcome:
    """A measured end, or else an isotherm's extrapolated one, or else how well NRTL fits with these ends."""
    errors, ways, freed = {}, [], None
    for i, distance in enumerate((1 - series.x1, series.x1)):
        if (end := distance == 0).any():
            error, way = abs(P / saturated[i] - 1)[end].mean(), "measured"
        elif series.T is None and len(P) >= _FEWEST_TO_EXTRAPOLATE and distance.min() < _NEAR_AN_END:
            freed = freed or fit_nrtl(series, WITH_ENDS, plain)
            error, way = abs(freed.end_errors[i]), "extrapolated"
        else:
            error, way = abs(plain.P_errors).mean(), "judged by the mean deviation of an NRTL fit"
        errors[f"ΔP{'₁₂'[i]} / %"] = 100 * error
        ways.append(way)
    remark = (
        f"both are {ways[0]}" if ways[0] == ways[1] else f"the first is {ways[0]}, and the second {ways[1]}"
    )
    return Outcome(PURE_ENDS, errors, 1, remark, worst=np.inf)


def _gibbs_duhem(series: Liquids, plain: NrtlFit) -> list[Outcome]:
    whole = (series.x1 > 0) & (series.x1 < 1) & (series.y1 > 0) & (series.y1 < 1)
    x1, y1 = series.x1[whole], series.y1[whole]
    tests = [activities.AREA, VAN_NESS, activities.POINT, activities.DILUTION]
    if len(set(x1.tolist())) < _FEWEST:
        reason = f"it needs {_FEWEST} mixtures with both x and y" if len(x1) else "y was not measured"
        return [not_made(test, reason) for test in tests]
    flexible = fit_nrtl(series, WITH_SLOPES, plain)
    errors = {"ΔP / %": abs(flexible.P_errors[whole]).mean(), "100 Δy": abs(flexible.y1[whole] - y1).mean()}
    van_ness = Outcome(VAN_NESS, {name: 100 * error for name, error in errors.items()}, 1)
    if np.ptp(x1) < _LEAST_SPAN or np.diff(np.sort(x1)).max() > _WIDEST_GAP:
        reason = "the data cover too little of the range of x"
        return [van_ness if test == VAN_NESS else not_made(test, reason) for test in tests]
    ln_gamma = np.log([y1 / x1, (1 - y1) / (1 - x1)]) - series.ln_K[:, whole]
    return [
        activities.area_test(x1, ln_gamma, series.T),
        van_ness,
        activities.point_test(x1, ln_gamma)
        if series.T is None
        else not_made(activities.POINT, "an isobar would need the heat of mixing"),
        activities.dilution_test(x1, ln_gamma),
    ]


def _outcomes(fugacities: Fugacities, rows: pd.DataFrame, is_isobar: bool, saturated: Array) -> list[Outcome]:
    T, P, x1, y1 = column(rows, "T_K"), column(rows, "P_MPa") * 1e6, column(rows, "x1"), column(rows, "y1")
    # Where y was not measured, the vapour's small corrections take it from Raoult's law, and then from a fit.
    estimate = x1 * saturated[0] / (x1 * saturated[0] + (1 - x1) * saturated[1])
    plain = None
    for _ in range(3 if np.isnan(y1).any() else 1):
        ideal = fugacities.ideal_solution(T, P, np.where(np.isnan(y1), estimate, y1))
        series = Liquids(x1, y1, ideal.ln_K, T if is_isobar else None)
        if not np.isfinite(ideal.ln_K).all():
            return []
        plain = fit_nrtl(series, PLAIN, plain)
        estimate = plain.y1
    assert plain is not None
    return [*_gibbs_duhem(series, plain), _pure_ends(series, plain, P, saturated)]


def _rows(outcomes: list[Outcome]) -> Iterator[dict[str, Any]]:
    for one in outcomes:
        shared = {"test": one.test, "limit": one.limit, "verdict": one.verdict, "factor": one.factor}
        for statistic, value in (one.values or {"": np.nan}).items():
            yield shared | {"statistic": statistic, "value": value, "remark": one.remark}
    *others, pure = (one.factor for one in outcomes)
    yield {"test": OVERALL, "statistic": "Q", "value": pure * np.mean(others), "verdict": "", "remark": ""}


def assess(compounds: Sequence[Compound], points: pd.DataFrame) -> pd.DataFrame:
    """A row for each statistic of each series of two liquids at low pressure."""
    points, found = boiling_points(points), list[dict[str, Any]]()
    for series in series_of(points) if len(points) else ():
        rows = points.iloc[series.rows]
        T, P, x1 = column(rows, "T_K"), column(rows, "P_MPa") * 1e6, column(rows, "x1")
        if series.kind == "scattered" or ((x1 > 0) & (x1 < 1)).sum() < _FEWEST or P.max() > LOW_PRESSURE:
            continue
        if any(T.max() >= compound.constants.get("Tc_K", np.inf) for compound in compounds):
            continue
        fugacities = Fugacities.of(compounds)
        if not fugacities.holds(T, P, x1, x1).any():
            continue
        saturated = np.array([compound.known_vapour_pressure(T) for compound in compounds])
        unknown = [
            c.component["name"] for c, own in zip(compounds, saturated, strict=True) if np.isnan(own).any()
        ]
        if unknown:
            remark = f"no vapour pressure of {' or '.join(unknown)} is known at these temperatures"
            own = [{"test": OVERALL, "statistic": "Q", "verdict": "not made", "remark": remark}]
        else:
            with np.errstate(all="ignore"):
                outcomes = _outcomes(fugacities, rows, series.kind == "isobar", saturated)
            own = list(_rows(outcomes)) if outcomes else []
        found += [{"series": series.label} | row for row in own]
    return pd.DataFrame(found, columns=COLUMNS) if found else pd.DataFrame()
