"""Saturation correlations from ChemSep's file of pure compounds, which has some that the handbooks lack."""

import re

from tieline.substances.handbooks import Correlation
from tieline.substances.liquids import chemsep_records


def _coefficients(cas: str, tag: str, equation: int) -> dict[str, float] | None:
    """None unless the property has this one of DIPPR's equations."""
    part = re.search(rf"<{tag} .*?</{tag}>", chemsep_records().get(cas, ""), re.DOTALL)
    found = {
        key: float(text) for key, text in re.findall(r'<(\w+) [^>]*value="([^"]+)"', part[0] if part else "")
    }
    return found if found.get("eqno") == equation else None


def correlation(cas: str) -> Correlation | None:
    from chemicals.dippr import EQ101, EQ105

    if (p := _coefficients(cas, "VaporPressure", 101)) is None:
        return None
    found = Correlation("ChemSep", p["Tmin"], p["Tmax"], {})
    found.columns["P_MPa"] = lambda T: EQ101(T, *(p.get(key, 0.0) for key in "ABCDE")) / 1e6
    if d := _coefficients(cas, "LiquidDensity", 105):
        found.columns["rho_liq_mol_m3"] = lambda T: (
            1000 * EQ105(T, *(d[key] for key in "ABCD")) if d["Tmin"] <= T <= d["Tmax"] else None
        )
    return found
