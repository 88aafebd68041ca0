"""A pure fluid's vapour pressure, coexisting densities and enthalpy of vaporisation."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from tieline.api.model import Model
from tieline.errors import InputError
from tieline.kernels import Array
from tieline.measurements.equilibria.boundaries import DENSITIES, BubblePressure
from tieline.measurements.grouping import column
from tieline.measurements.kind import Drawing, Fitted, Options, Results
from tieline.measurements.plots import Figure, Layer, Panel


def saturation_curves(fits: Sequence[Fitted]) -> Iterator[Figure]:
    pressure, density = Panel("T_K", "P_MPa", y_log=True), Panel("rho_mol_m3", "T_K")
    for fit in fits:
        key, T = fit.label or fit.model.components[0], column(fit.points, "T_K")
        top = float(fit.model.critical_point().T)
        top = top if np.isfinite(top) else T.max()
        curve = fit.model.saturation(top - (top - T.min()) * np.linspace(1e-3, 1, 80) ** 2)
        pressure.layers += [
            Layer(T, column(fit.points, "P_MPa"), "open", key),
            Layer(curve.T, curve.P / 1e6, "line", key),
        ]
        for name, rho in zip(DENSITIES, (curve.rho_liq, curve.rho_vap), strict=True):
            density.layers += [
                Layer(column(fit.points, name), T, "open", key),
                Layer(rho, curve.T, "line", key),
            ]
    with_densities = any(name in fit.points for fit in fits for name in DENSITIES)
    yield Figure(
        "saturation",
        "Saturation. Symbols are the data, and lines the model up to its own critical point.",
        [pressure, density] if with_densities else [pressure],
    )


class Saturation(BubblePressure):
    options = ()

    @classmethod
    def plain_rows(cls, frame: pd.DataFrame, n: int) -> Array:
        return np.full(len(frame), n == 1)

    @classmethod
    def compares(cls, name: str) -> bool:
        return name == "h_vap_J_mol" or super().compares(name)

    @classmethod
    def drawing(cls) -> Drawing:
        return saturation_curves

    def needs(self) -> list[str]:
        return ["P_MPa" if "P_MPa" in self.frame and "T_K" not in self.frame else "T_K"]

    def results(self, model: Model, options: Options) -> Results:
        if "T_K" in self.frame:
            at = model.saturation(self["T_K"])
            values = {"P_MPa": at.P / 1e6}
        else:
            at = model.saturation(P=self["P_MPa"] * 1e6)
            values = {"T_K": at.T}
        values |= {"rho_liq_mol_m3": at.rho_liq, "rho_vap_mol_m3": at.rho_vap, "h_vap_J_mol": at.h_vap}
        if (at.unbonded_liq < 1).any():
            values |= {"unbonded_liq": at.unbonded_liq, "unbonded_vap": at.unbonded_vap}
        return Results(at.status, values)

    def prepare(self) -> None:
        if "T_K" not in self.frame:
            raise InputError("there is no column for T_K, but a fit to saturation data needs it.")
        super().prepare()
