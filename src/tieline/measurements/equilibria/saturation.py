"""A pure fluid's vapour pressure, coexisting densities and enthalpy of vaporisation."""

import numpy as np
import pandas as pd

from tieline.api.model import Model
from tieline.errors import InputError
from tieline.kernels import Array
from tieline.measurements.equilibria.boundaries import BubblePressure
from tieline.measurements.kind import Options, Results


class Saturation(BubblePressure):
    options = ()

    @classmethod
    def plain_rows(cls, frame: pd.DataFrame, n: int) -> Array:
        return np.full(len(frame), n == 1)

    @classmethod
    def compares(cls, name: str) -> bool:
        return name == "h_vap_J_mol" or super().compares(name)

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
