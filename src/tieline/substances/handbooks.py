"""Saturation correlations of the handbooks, as `chemicals` tabulates them. Units are SI."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any

from tieline.errors import InputError
from tieline.substances.names import identify

CRC_TEMPERATURE = 293.15

BOOKS = {
    "perry": "Perry's Chemical Engineers' Handbook, 8th edition (DIPPR equations 101, 105 and 106)",
    "vdi": "VDI Heat Atlas, 2nd edition (PPDS equations)",
    "landolt": "Landolt-Boernstein IV/20 (Antoine equation)",
    "crc": "CRC Handbook of Chemistry and Physics (liquid density, taken as at 293.15 K)",
}


@dataclass(frozen=True)
class Correlation:
    source: str
    T_min: float
    T_max: float
    columns: dict[str, Callable[[float], float | None]]  # by canonical name; None outside a column's range
    Tc: float | None = None
    Pc: float | None = None

    def saturation(self, T: float) -> dict[str, float]:
        if not self.T_min <= T <= self.T_max:
            raise ValueError("outside the range of the correlation")
        return {name: value for name, f in self.columns.items() if (value := f(T)) is not None}


def _row(table: Any, cas: str) -> Any:
    """Its cells as plain attributes, which are a hundred times as quick to read as a Series's."""
    return SimpleNamespace(**table.loc[cas].to_dict()) if cas in table.index else None


def _perry(cas: str, grams: float) -> Correlation | None:
    from chemicals import dippr, phase_change, vapor_pressure, volume

    if (p := _row(vapor_pressure.Psat_data_Perrys2_8, cas)) is None:
        return None
    columns: dict[str, Callable[[float], float | None]] = {
        "P_MPa": lambda T: dippr.EQ101(T, p.C1, p.C2, p.C3, p.C4, p.C5) / 1e6
    }
    if (d := _row(volume.rho_data_Perry_8E_105_l, cas)) is not None:
        columns["rho_liq_mol_m3"] = lambda T: (
            dippr.EQ105(T, d.C1, d.C2, d.C3, d.C4) if d.Tmin <= T <= d.Tmax else None
        )
    if (h := _row(phase_change.phase_change_data_Perrys2_150, cas)) is not None:
        columns["h_vap_J_mol"] = lambda T: (
            dippr.EQ106(T, h.Tc, h.C1, h.C2, h.C3, h.C4) if h.Tmin <= T <= h.Tmax else None
        )
    # The vapour pressures run from the triple point to the critical point.
    Pc = dippr.EQ101(p.Tmax, p.C1, p.C2, p.C3, p.C4, p.C5)
    return Correlation("Perry 8th edition", p.Tmin, p.Tmax, columns, p.Tmax, Pc)


def _vdi(cas: str, grams: float) -> Correlation | None:
    from chemicals import phase_change, vapor_pressure, volume

    if (p := _row(vapor_pressure.Psat_data_VDI_PPDS_3, cas)) is None:
        return None
    columns: dict[str, Callable[[float], float | None]] = {
        "P_MPa": lambda T: vapor_pressure.Wagner(T, p.Tc, p.Pc, p.A, p.B, p.C, p.D) / 1e6
    }
    if (d := _row(volume.rho_data_VDI_PPDS_2, cas)) is not None:
        columns["rho_liq_mol_m3"] = lambda T: (
            1 / volume.volume_VDI_PPDS(T, d.Tc, d.rhoc, d.A, d.B, d.C, d.D, d.MW) if d.Tc >= T else None
        )
    if (h := _row(phase_change.phase_change_data_VDI_PPDS_4, cas)) is not None:
        columns["h_vap_J_mol"] = lambda T: (
            phase_change.PPDS12(T, h.Tc, h.A, h.B, h.C, h.D, h.E) if h.Tc >= T else None
        )
    return Correlation(f"VDI PPDS ({p.Chemical.strip().lower()})", p.Tm, p.Tc, columns, p.Tc, p.Pc)


def _landolt(cas: str, grams: float) -> Correlation | None:
    from chemicals import vapor_pressure

    if (p := _row(vapor_pressure.Psat_data_Landolt_Antoine, cas)) is None:
        return None
    return Correlation(
        "Landolt-Boernstein Antoine",
        p.Tmin,
        p.Tmax,
        {"P_MPa": lambda T: vapor_pressure.Antoine(T, p.A, p.B, p.C, base=math.e) / 1e6},
    )


def _crc(cas: str, grams: float) -> Correlation | None:
    from chemicals import miscdata

    row = _row(miscdata.CRC_organic_data, cas)
    # The table also holds densities of solids and of liquefied gases, at other temperatures.
    if row is None or not (row.rho > 0 and grams and row.Tm < CRC_TEMPERATURE < row.Tb):
        return None
    return Correlation(
        "CRC Handbook", CRC_TEMPERATURE, CRC_TEMPERATURE, {"rho_liq_mol_m3": lambda T: 1000 * row.rho / grams}
    )


def correlation(source: str, name: str) -> Correlation:
    compound = identify(name)
    read = {"perry": _perry, "vdi": _vdi, "landolt": _landolt, "crc": _crc}[source]
    if (found := read(compound.cas, compound.molar_mass or 0.0)) is None:
        raise InputError(f'the source "{source}" has no correlation for {name}.', hint="Try another source.")
    return found
