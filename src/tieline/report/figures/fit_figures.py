"""The figures that every fit gets."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from tieline.fitting.calculations import calculated
from tieline.fitting.curves import phase_curve_table
from tieline.fitting.deviations import compared, deviation
from tieline.fitting.grouping import Series, column, included, series_of, text
from tieline.fitting.results import Fit, FitResult, fitted_points
from tieline.kernels import Array
from tieline.report.figures.drawing import Figure, Layer, Panel, Style

_MOST_SERIES = 11  # that one legend can tell apart
_DIAGRAM_STYLES: dict[str, tuple[str, Style]] = {
    "vapour-pressure": ("pure vapour pressures", "line"),
    "critical-vl": ("vapour-liquid critical line", "line"),
    "critical-ll": ("liquid-liquid critical line", "dashed"),
    "three-phase": ("three-phase line", "dotted"),
}


def broken(table: pd.DataFrame, name: str) -> Array:
    """A column, with NaN between one `curve` and the next."""
    curves = text(table, "curve")
    return np.insert(column(table, name), np.flatnonzero(curves[1:] != curves[:-1]) + 1, np.nan)


def _spread(items: list, most: int = _MOST_SERIES) -> list:
    return [
        items[k] for k in np.unique(np.linspace(0, len(items) - 1, min(most, len(items))).round().astype(int))
    ]


def _names(series: list[Series]) -> list[str]:
    """Labels that leave the source out unless it is needed."""
    short = [one._replace(source="").label for one in series]
    return short if len(set(short)) == len(short) else [one.label for one in series]


def diagram_figure(
    tables: dict[str, pd.DataFrame], caption: str, critical: pd.DataFrame | None = None
) -> Figure:
    """The P-T projection of one model, or of several by label."""
    panel = Panel("T_K", "P_MPa")
    for label, table in tables.items():
        for kind, (name, style) in _DIAGRAM_STYLES.items():
            if len(part := table[table["kind"] == kind]):
                key = name if len(tables) == 1 else "" if kind == "vapour-pressure" else label
                panel.layers.append(Layer(broken(part, "T_K"), broken(part, "P_MPa"), style, key))
    if critical is not None and len(critical):
        panel.layers.append(
            Layer(column(critical, "T_K"), column(critical, "P_MPa"), "open", "critical points of the data")
        )
    # Lines that rise without end would flatten everything else.
    every = pd.concat(tables.values())
    pure_top, top = (
        every.loc[every["kind"] == kind, "P_MPa"].max() for kind in ("vapour-pressure", "critical-vl")
    )
    if np.isfinite(pure_top):
        panel.y_range = (0, 1.25 * min(np.fmax(top, pure_top), 12 * pure_top))
    return Figure("phase_diagram", caption, [panel])


def _phase_curves(fits: list[Fit], kind: str) -> Iterator[Figure]:
    every = [(fit, one) for fit in fits for one in series_of(fit.points) if one.kind == kind]
    shown = _spread(every) if every else []
    other = "P_MPa" if kind == "isotherm" else "T_K"
    panel, values = Panel("x1, y1", other, x_range=(0, 1)), []
    for (fit, one), key in zip(shown, _names([one for _, one in shown]), strict=True):
        rows = fit.points.iloc[one.rows[included(fit.points)[one.rows]]]
        curves = phase_curve_table(fit.models[0], kind, one.value)
        if "bands" in fit.tables:
            band = fit.tables["bands"][fit.tables["bands"]["series"] == one.label]
            panel.layers.append(Layer(band["x1"], band["low"], "band", key, band["high"]))
        for name, symbol in (("x1", "points"), ("y1", "open")):
            panel.layers.append(Layer(column(rows, name), column(rows, other), symbol, key))  # type: ignore[arg-type]
            for split, style in (
                ("vapour-liquid", "line"),
                ("liquid-liquid", "dashed"),
                ("three-phase", "dotted"),
            ):
                if len(part := curves[curves["kind"] == split]):
                    panel.layers.append(Layer(broken(part, name), broken(part, other), style, key))  # type: ignore[arg-type]
        values += [column(rows, other), column(rows, calculated(other))]
    if shown and np.isfinite(np.concatenate(values)).any():
        low, high = np.nanmin(np.concatenate(values)), np.nanmax(np.concatenate(values))
        drawn = np.concatenate([np.asarray(layer.y, float) for layer in panel.layers])
        if kind == "isotherm":
            panel.y_log = high > 100 * low
            panel.y_range = (
                (low / 3, 3 * high) if panel.y_log else (0, 1.05 * min(np.nanmax(drawn), 1.6 * high))
            )
        else:
            margin = 0.5 * (high - low) + 5
            panel.y_range = max(np.nanmin(drawn) - 2, low - margin), min(np.nanmax(drawn) + 2, high + margin)
        caption = (
            f"The {kind}s. Filled symbols are the liquid of the data, open ones its vapour, and lines "
            "the model."
        )
        caption += f" {len(shown)} of {len(every)} are shown." * (len(shown) < len(every))
        caption += " Shading is the 95 % confidence band of the bubble curve." * (
            "bands" in shown[0][0].tables
        )
        yield Figure(f"{kind}s", caption, [panel])


def _saturation(result: FitResult) -> Iterator[Figure]:
    pressure, density = Panel("T_K", "P_MPa", y_log=True), Panel("rho_mol_m3", "T_K")
    for label, model, points in ((fit.label, *pair) for fit in result.fits for pair in fitted_points(fit)):
        key = label or model.components[0]
        if len(rows := points[text(points, "calculation") == "saturation"]):
            low, top = column(rows, "T_K").min(), float(model.critical_point().T)
            top = top if np.isfinite(top) else column(rows, "T_K").max()
            curve = model.saturation(top - (top - low) * np.linspace(1e-3, 1, 80) ** 2)
            pressure.layers += [
                Layer(rows["T_K"], column(rows, "P_MPa"), "open", key),
                Layer(curve.T, curve.P / 1e6, "line", key),
            ]
            for name, rho in (("rho_liq_mol_m3", curve.rho_liq), ("rho_vap_mol_m3", curve.rho_vap)):
                density.layers += [
                    Layer(column(rows, name), rows["T_K"], "open", key),
                    Layer(rho, curve.T, "line", key),
                ]
    if pressure.layers:
        panels = (
            [pressure, density]
            if {"rho_liq_mol_m3", "rho_vap_mol_m3"} & set(result.points.columns)
            else [pressure]
        )
        yield Figure(
            "saturation",
            "Saturation. Symbols are the data, and lines the model up to its own critical point.",
            panels,
        )


def _groups(points: pd.DataFrame, n: int) -> list[tuple[str, Array]]:
    """The finest grouping that a legend can hold."""
    series, compounds, sources = series_of(points), text(points, "compound"), text(points, "source")
    if len(set(compounds.tolist())) > 1:
        return [(name, np.flatnonzero(compounds == name)) for name in dict.fromkeys(compounds.tolist())]
    if (
        len(series) <= _MOST_SERIES
        and any(one.kind != "scattered" for one in series)
        and (n > 1 or "rho_mol_m3" in points)
    ):
        return list(zip(_names(series), (one.rows for one in series), strict=True))
    if 1 < len(set(sources.tolist())) <= _MOST_SERIES:
        return [(name, np.flatnonzero(sources == name)) for name in dict.fromkeys(sources.tolist())]
    return [("", np.arange(len(points)))]


def _abscissa(points: pd.DataFrame, n: int) -> str:
    """What varies within a series."""
    if n > 1:
        return "x1" if "x1" in points else "y1"
    if "rho_mol_m3" not in points or "P_MPa" not in points or points["P_MPa"].nunique() <= 3:
        return "T_K"
    return "T_K" if all(one.kind == "isobar" for one in series_of(points)) else "P_MPa"


def _residuals(points: pd.DataFrame, n: int) -> Iterator[Figure]:
    along, groups, panels = _abscissa(points, n), _groups(points, n), []
    x = np.where(np.isnan(column(points, along)), column(points, calculated(along)), column(points, along))
    style: Style = "dots" if len(points) > 400 else "open"
    # The pressure of a liquid at a given density may be near zero, where a percentage has no meaning.
    at_given_density = (text(points, "calculation") == "pressure").all()
    for quantity in compared(points):
        errors, label = deviation(points, quantity), f"deviation:{quantity}"
        if at_given_density and quantity == "P_MPa":
            errors, label = column(points, "P_calc_MPa") - column(points, "P_MPa"), "difference:P_MPa"
        if np.isfinite(errors).any():
            layers = [Layer(x[rows], errors[rows], style, key) for key, rows in groups]
            wide = along == "P_MPa" and np.nanmax(x) > 50 * np.nanmin(x) > 0
            panels.append(Panel(along, label, layers, x_log=bool(wide), guide="zero"))
    if panels:
        yield Figure("residuals", "Deviations of the model from the data.", panels)


def fit_figures(result: FitResult) -> Iterator[Figure]:
    n = result.fits[0].models[0].equation.n
    if n == 1:
        yield from _saturation(result)
    if n == 2:
        yield from _phase_curves(result.fits, "isotherm")
        yield from _phase_curves(result.fits, "isobar")
    yield from _residuals(result.points[included(result.points)], n)
    if checked := [fit for fit in result.fits if len(fit.tables.get("diagram", ()))]:
        critical = result.points[text(result.points, "point") == "critical"]
        tables = {fit.label: fit.tables["diagram"] for fit in _spread(checked)}
        yield diagram_figure(tables, "The phase behaviour that the fitted parameters imply.", critical)
