"""What activity models need of a pure liquid: vapour-pressure coefficients, sizes and polarity."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from tieline.errors import InputError
from tieline.quantities import ATMOSPHERE
from tieline.substances.components import lookup
from tieline.substances.handbooks import correlation
from tieline.substances.names import identify

_ROOM = 298.15
_DEBYE = 3.33564e-30  # C m
_CHEMSEP_SIZES = {"r": ("UniquacR", 1), "q": ("UniquacQ", 1), "V_cm3_mol": ("WilsonVolume", 1000)}

# Factor and power of Vc in cm3/mol, regressed on ChemSep's 427 compounds. The median errors are 4 and 5 %.
_BY_CRITICAL_VOLUME = {"r": (0.01814, 0.9362), "q": (0.02909, 0.8265)}
ESTIMATE = "Ambrose and Walton's estimate from Tc, Pc and omega"
# Their equation is Wagner's, with these coefficients of 1, omega and omega^2 in each constant.
_AMBROSE_WALTON = {
    "A": (-5.97616, -5.03365, -0.64771),
    "B": (1.29874, 1.11505, 2.41539),
    "C": (-0.60394, -5.41217, -4.26979),
    "D": (-1.06841, -7.46628, 3.25259),
}


@dataclass(frozen=True)
class Curve:
    """A vapour-pressure equation, with its constants as a model file has them."""

    form: str
    constants: dict[str, float]
    T_min: float
    T_max: float
    Tc: float | None
    source: str


def _curves(cas: str) -> Iterator[Curve]:
    from chemicals import vapor_pressure as tables

    def row(table: str) -> dict[str, float]:
        frame = getattr(tables, f"Psat_data_{table}")
        cells = frame.loc[cas].to_dict() if cas in frame.index else {}
        return {key: float(cell) for key, cell in cells.items() if not isinstance(cell, str)}

    def wagner(form: str, p: dict[str, float], T_min: float, source: str) -> Curve:
        constants = {key: p[key] for key in "ABCD"} | {"Tc_K": p["Tc"], "Pc_MPa": p["Pc"] / 1e6}
        return Curve(form, constants, T_min if T_min > 0 else round(p["Tc"] / 2), p["Tc"], p["Tc"], source)

    if p := row("VDI_PPDS_3"):
        yield wagner("wagner", p, p["Tm"], "the VDI Heat Atlas, 2nd edition")
    if p := row("Perrys2_8"):
        constants = {letter: p[f"C{k}"] for k, letter in enumerate("ABCDE", 1)}
        yield Curve("dippr101", constants, p["Tmin"], p["Tmax"], p["Tmax"], "Perry's Handbook, 8th edition")
    if p := row("WagnerPoling"):
        yield wagner("wagner", p, p["Tmin"], "Poling, Prausnitz and O'Connell 2001")
    if p := row("WagnerMcGarry"):
        yield wagner("wagner36", p, p["Tmin"], "McGarry 1983")
    if p := row("AntoinePoling"):
        constants = {key: p[key] for key in "ABC"}
        yield Curve("antoine", constants, p["Tmin"], p["Tmax"], None, "Poling, Prausnitz and O'Connell 2001")
    if p := row("Landolt_Antoine"):
        constants = {"A": p["A"] / math.log(10), "B": p["B"] / math.log(10), "C": p["C"]}
        yield Curve("antoine", constants, p["Tmin"], p["Tmax"], None, "Landolt-Boernstein IV/20")


def _estimated(cas: str) -> list[Curve]:
    known = lookup(cas).constants
    if not {"Tc_K", "Pc_MPa", "omega"} <= known.keys():
        return []
    Tc, omega = known["Tc_K"], known["omega"]
    terms = {key: round(a + b * omega + c * omega**2, 6) for key, (a, b, c) in _AMBROSE_WALTON.items()}
    return [Curve("wagner", terms | {"Tc_K": Tc, "Pc_MPa": known["Pc_MPa"]}, round(Tc / 2), Tc, Tc, ESTIMATE)]


@cache
def curves(cas: str) -> list[Curve]:
    """The best first."""
    return list(_curves(cas)) or _estimated(cas)


@cache
def chemsep_records() -> dict[str, str]:
    """Each compound's part of ChemSep's file, by CAS number."""
    from chemicals.utils import source_path

    text = max(Path(source_path, "Misc").glob("ChemSep*.xml")).read_text(encoding="utf-8", errors="replace")
    records = ((re.search(r'<CAS [^>]*value="([^"]+)"', part), part) for part in text.split("<compound>"))
    return {found[1]: part for found, part in records if found}


def _in_chemsep(cas: str, tag: str) -> float | None:
    found = re.search(rf'<{tag} [^>]*value="([^"]+)"', chemsep_records().get(cas, ""))
    return float(found[1]) if found else None


def _uniquac_size(cas: str, key: str) -> tuple[float, str] | None:
    from thermo.unifac import UFSG, UNIFAC_group_assignment_DDBST

    groups = UNIFAC_group_assignment_DDBST(cas, "UNIFAC")
    total = sum(count * getattr(UFSG[number], key.upper()) for number, count in groups.items())
    if groups:
        return round(total, 6), "r, q are sums over UNIFAC's subgroups"
    if rho_c := lookup(cas).constants.get("rhoc_mol_m3"):
        factor, power = _BY_CRITICAL_VOLUME[key]
        return round(factor * (1e6 / rho_c) ** power, 2), "r, q are estimates from the critical volume"
    return None


def _volume(cas: str) -> tuple[float, str] | None:
    for book in ("vdi", "perry", "crc"):
        try:
            found = correlation(book, cas)
        except InputError:
            continue
        T = min(max(_ROOM, found.T_min), 0.7 * found.Tc if found.Tc else found.T_max)
        if (density := found.columns.get("rho_liq_mol_m3")) and (rho := density(T)):
            return round(1e6 / rho, 3), f"V_cm3_mol at {T:.0f} K from {found.source}"
    if rho_c := lookup(cas).constants.get("rhoc_mol_m3"):
        return round(0.285 * (1e6 / rho_c) ** 1.048, 1), "V_cm3_mol is Tyn and Calus's estimate from Vc"
    return None


@cache
def size(cas: str, key: str) -> tuple[float, str] | None:
    """`r`, `q` or `V_cm3_mol`, and a note of its source."""
    tag, factor = _CHEMSEP_SIZES[key]
    if value := _in_chemsep(cas, tag):
        return round(value * factor, 6), f"{'r, q' if factor == 1 else key} from ChemSep"
    return _volume(cas) if key == "V_cm3_mol" else _uniquac_size(cas, key)


def polar_terms(cas: str, Tc: float, Pc: float) -> tuple[tuple[float, float], str]:
    """Tsonopoulos's a and b, and the class of compound that they are for (Poling et al. 2001, table 4-5)."""
    if cas == "7732-18-5":
        return (-0.0109, 0.0), "water"
    if cas == "67-56-1":
        return (0.0878, 0.0525), "methanol"
    from chemicals.dipole import dipole_moment
    from thermo.unifac import UFSG, UNIFAC_group_assignment_DDBST

    groups = {UFSG[k].main_group for k in UNIFAC_group_assignment_DDBST(cas, "UNIFAC")} if cas else set()
    debye = (_in_chemsep(cas, "DipoleMoment") or 0) / _DEBYE or (cas and dipole_moment(cas)) or 0.0
    mu = 1e5 * debye**2 * (Pc / ATMOSPHERE) / Tc**2
    if "OH" in groups:
        return (0.0878, round(0.00908 + 0.0006957 * mu, 5)), "an alcohol"
    if mu and groups & {"CH2CO", "CHO", "CCOO", "HCOO", "CH2O", "CCN", "COO"}:
        return (
            round(-2.14e-4 * mu - 4.308e-21 * mu**8, 5),
            0.0,
        ), "a ketone, aldehyde, ester, ether or nitrile"
    if mu and re.search(r"F|Cl|Br|I|S", identify(cas).formula) and "C" in identify(cas).formula:
        return (round(-2.188e-11 * mu**4 - 7.831e-21 * mu**8, 5), 0.0), "a halide or sulphide"
    return (0.0, 0.0), "a compound that is not polar, or of no class of his"
