"""The figures that every fit gets."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from tieline.api.diagrams.binary import projection
from tieline.fitting.deviations import compared, deviation
from tieline.fitting.results import FitResult
from tieline.kernels import Array
from tieline.measurements.equilibria.low_pressure import is_low_pressure
from tieline.measurements.grouping import column, has, included, rows_by_label, series_names, series_of, text
from tieline.measurements.kind import Drawing
from tieline.measurements.registry import kind_named
from tieline.measurements.sorting import kinds_in
from tieline.measurements.tables import rows_by_kind
from tieline.plots.figure import MOST_SERIES, Figure, Layer, Panel, Style, spread
from tieline.quantities import AZEOTROPE, calculated


def _groups(points: pd.DataFrame, n: int) -> list[tuple[str, Array]]:
    """The finest grouping that a legend can hold."""
    compounds, sources = rows_by_label(text(points, "compound")), rows_by_label(text(points, "source"))
    if len(compounds) > 1:
        return list(compounds.items())
    series = series_of(points)
    if (
        len(series) <= MOST_SERIES
        and any(one.kind != "scattered" for one in series)
        and (n > 1 or "rho_mol_m3" in points)
    ):
        return list(zip(series_names(series), (one.rows for one in series), strict=True))
    if 1 < len(sources) <= MOST_SERIES:
        return list(sources.items())
    return [("", np.arange(len(points)))]


def _abscissa(points: pd.DataFrame, n: int) -> str:
    """What varies within a series of these rows."""
    if all(kind_named(name).is_split or name == AZEOTROPE for name in kinds_in(points)):
        return "T_K"
    if n > 1:
        names = (name for name in ("x1", "y1") if has(points, name, calculated(name)).all())
        return next(names, "T_K" if has(points, "T_K").any() else "P_MPa")
    if (
        set(kinds_in(points)) <= {"saturation", "critical"}
        or "P_MPa" not in points
        or points["P_MPa"].nunique() <= 3
    ):
        return "T_K"
    return "T_K" if all(one.kind == "isobar" for one in series_of(points)) else "P_MPa"


def residuals(
    points: pd.DataFrame, n: int, groups: list[tuple[str, Array]] | None = None
) -> Iterator[Figure]:
    """A panel for each quantity of each family of kinds, since each family is measured along its own axis."""
    whose = "models" if groups else "model"
    groups, panels = groups or _groups(points, n), []
    style: Style = "dots" if len(points) > 400 else "open"
    for quantity in compared(points):
        families: dict[Drawing, dict[str, Array]] = {}
        for name, rows in rows_by_kind(points, quantity).items():
            families.setdefault(kind_named(name).drawing(), {})[name] = rows
        for kinds in families.values():
            errors, label = deviation(points, quantity), f"deviation:{quantity}"
            if not any(kind_named(name).in_percent for name in kinds):
                errors = column(points, calculated(quantity)) - column(points, quantity)
                label = f"difference:{quantity}"
            shown = np.any(list(kinds.values()), axis=0) & np.isfinite(errors)
            if shown.any():
                along = _abscissa(points[shown], n)
                x = np.where(has(points, along), column(points, along), column(points, calculated(along)))
                layers = [
                    Layer(x[own], errors[own], style, key)
                    for key, rows in groups
                    if (own := rows[shown[rows]]).size
                ]
                wide = along == "P_MPa" and np.nanmax(x[shown]) > 50 * np.nanmin(x[shown]) > 0
                title = (
                    ", ".join(name for name, rows in kinds.items() if (rows & shown).any())
                    if len(families) > 1
                    else ""
                )
                panels.append(Panel(along, label, layers, title, x_log=bool(wide), guide="zero"))
    if panels:
        yield Figure("residuals", f"Deviations of the {whose} from the data.", panels)


def shows_global_diagram(result: FitResult) -> bool:
    """Critical lines say nothing of data at low pressure, unless the fit was asked to place them."""
    asked = result.settings.pressure_maximum or result.settings.ucep_below_K
    return bool(asked) or not is_low_pressure(result.points[included(result.points)])


def fit_figures(result: FitResult) -> Iterator[Figure]:
    """The deviations, and the phase behaviour."""
    n = result.fits[0].models[0].equation.n
    yield from residuals(result.points[included(result.points)], n)
    checked = [fit for fit in result.fits if len(fit.tables.get("diagram", ()))]
    if checked and shows_global_diagram(result):
        critical = result.points[text(result.points, "calculation") == "critical"]
        panel = projection({fit.label: fit.tables["diagram"] for fit in spread(checked)})
        if len(critical):
            T, P = column(critical, "T_K"), column(critical, "P_MPa")
            panel.layers.append(Layer(T, P, "open", "critical points of the data"))
        yield Figure("phase_diagram", "The phase behaviour that the fitted parameters imply.", [panel])
