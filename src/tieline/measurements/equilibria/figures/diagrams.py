"""Figures of vapour-liquid equilibria: a binary's isotherms and isobars, a pure fluid's saturation."""

from collections.abc import Iterator, Sequence

import numpy as np

from tieline.measurements.equilibria.figures.binary import series_figure
from tieline.measurements.grouping import column, has, text
from tieline.measurements.kind import Fitted
from tieline.plots.figure import Figure, Layer, Panel
from tieline.quantities import CRITICAL, POINT


def _saturation(fits: Sequence[Fitted]) -> Figure:
    pressure, density = Panel("T_K", "P_MPa", y_log=True), Panel("rho_mol_m3", "T_K")
    for fit in fits:
        key, points = fit.label or fit.model.components[0], fit.points
        T, P, critical = column(points, "T_K"), column(points, "P_MPa"), text(points, POINT) == CRITICAL
        own = np.nan if fit.model.is_gamma_phi else fit.model.critical_point().T
        top = float(np.nan_to_num(own, nan=np.fmax.reduce(T)))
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
    caption = "Saturation. Symbols are the data, and lines the model"
    caption += "." if fits[0].model.is_gamma_phi else " up to its own critical point."
    return Figure("saturation", caption, panels)


def phase_diagrams(fits: Sequence[Fitted]) -> Iterator[Figure]:
    if fits[0].model.equation.n == 1:
        yield _saturation(fits)
    if fits[0].model.equation.n == 2:
        yield from series_figure(fits, "isotherm")
        yield from series_figure(fits, "isobar")
