"""Figures of vapour-liquid equilibria: a binary's isotherms and isobars, a pure fluid's saturation."""

from collections.abc import Iterator, Sequence

import numpy as np

from tieline.measurements.curves import phase_curve_table
from tieline.measurements.grouping import column, has, series_of, text
from tieline.measurements.kind import Fitted
from tieline.measurements.plots import Figure, Layer, Panel, Style, broken, series_names, spread
from tieline.quantities import CRITICAL, POINT, calculated

_SYMBOLS: dict[str, Style] = {"x1": "points", "y1": "open"}
_LINES: dict[str, Style] = {"vapour-liquid": "line", "liquid-liquid": "dashed", "three-phase": "dotted"}


def _frame_the_data(panel: Panel, low: float, high: float) -> None:
    drawn = np.concatenate([np.asarray(layer.y, float) for layer in panel.layers])
    if panel.y == "P_MPa":
        panel.y_log = high > 100 * low
        panel.y_range = (low / 3, 3 * high) if panel.y_log else (0, 1.05 * min(np.nanmax(drawn), 1.6 * high))
    else:
        margin = 0.5 * (high - low) + 5
        panel.y_range = max(np.nanmin(drawn) - 2, low - margin), min(np.nanmax(drawn) + 2, high + margin)


def _diagram(fits: Sequence[Fitted], kind: str) -> Iterator[Figure]:
    every = [(fit, one) for fit in fits for one in series_of(fit.points) if one.kind == kind]
    shown = spread(every)
    other = "P_MPa" if kind == "isotherm" else "T_K"
    panel, values = Panel("x1, y1", other, x_range=(0, 1)), []
    for (fit, one), key in zip(shown, series_names([one for _, one in shown]), strict=True):
        rows, curves = fit.points.iloc[one.rows], phase_curve_table(fit.model, kind, one.value)
        if fit.bands is not None:
            band = fit.bands[fit.bands["series"] == one.label]
            panel.layers.append(Layer(band["x1"], band["low"], "band", key, band["high"]))
        for name, symbol in _SYMBOLS.items():
            panel.layers.append(Layer(column(rows, name), column(rows, other), symbol, key))
            for split, style in _LINES.items():
                if len(part := curves[curves["kind"] == split]):
                    panel.layers.append(Layer(broken(part, name), broken(part, other), style, key))
        values += [column(rows, other), column(rows, calculated(other))]
    if not shown or not np.isfinite(np.concatenate(values)).any():
        return
    _frame_the_data(panel, np.nanmin(np.concatenate(values)), np.nanmax(np.concatenate(values)))
    caption = (
        f"The {kind}s. Filled symbols are the liquid of the data, open ones its vapour, and lines the model."
    )
    if len(shown) < len(every):
        caption += f" {len(shown)} of {len(every)} are shown."
    if shown[0][0].bands is not None:
        caption += " Shading is the 95 % confidence band of the bubble curve."
    yield Figure(f"{kind}s", caption, [panel])


def _saturation(fits: Sequence[Fitted]) -> Figure:
    pressure, density = Panel("T_K", "P_MPa", y_log=True), Panel("rho_mol_m3", "T_K")
    for fit in fits:
        key, points = fit.label or fit.model.components[0], fit.points
        T, P, critical = column(points, "T_K"), column(points, "P_MPa"), text(points, POINT) == CRITICAL
        top = float(np.nan_to_num(fit.model.critical_point().T, nan=np.fmax.reduce(T)))
        coldest = np.fmin.reduce([*T, 0.9 * top])
        curve = fit.model.saturation(top - (top - coldest) * np.linspace(1e-3, 1, 80) ** 2)
        pressure.layers += [
            Layer(T[~critical], P[~critical], "open", key),
            Layer(curve.T, curve.P / 1e6, "line", key),
        ]
        for name, rho in (("rho_liq_mol_m3", curve.rho_liq), ("rho_vap_mol_m3", curve.rho_vap)):
            density.layers += [Layer(column(points, name), T, "open", key), Layer(rho, curve.T, "line", key)]
        if critical.any():
            pressure.layers.append(Layer(T[critical], P[critical], "points", key))
            density.layers.append(Layer(column(points, "rho_mol_m3")[critical], T[critical], "points", key))
    densities = "rho_liq_mol_m3", "rho_vap_mol_m3", "rho_mol_m3"
    panels = [pressure, density] if any(has(fit.points, *densities).any() for fit in fits) else [pressure]
    caption = "Saturation. Symbols are the data, and lines the model up to its own critical point."
    return Figure("saturation", caption, panels)


def phase_diagrams(fits: Sequence[Fitted]) -> Iterator[Figure]:
    if fits[0].model.equation.n == 1:
        yield _saturation(fits)
    if fits[0].model.equation.n == 2:
        yield from _diagram(fits, "isotherm")
        yield from _diagram(fits, "isobar")
