"""Where Mathias and Copeman's coefficients come from when a model file leaves them out."""

import json
from functools import cache
from importlib.util import find_spec
from pathlib import Path

import numpy as np

from tieline.kernels import Array
from tieline.models.cubic.forms import TwoParameter
from tieline.models.substitutes import Fluid

KEYS = ("c1", "c2", "c3")
Coefficients = tuple[float, float, float]

# The range that is matched. Handbooks are unsure at lower pressures, and Tc and Pc fix the upper end.
_LOWEST_PRESSURE, _REDUCED_TEMPERATURES = 300.0, np.linspace(0.35, 0.95, 31)
_FEWEST = 6
_LIQUID = 0.3  # b rho. Up to 0.95 Tc every saturated liquid is denser than this, and every vapour lighter.


def _has_its_own(fluid: Fluid) -> bool:
    """Whether the file has coefficients of its own. One or two under `parameters` only adjust these."""
    return any(map(fluid.states, KEYS)) or all(map(fluid.gives, KEYS))


@cache
def table_of_thermo(name: str) -> dict[str, dict[str, float]]:
    package = find_spec("thermo")  # its own loader would read every other table too
    assert package and package.origin
    file = Path(package.origin).with_name("Scalar Parameters") / f"{name}.json"
    return json.loads(file.read_text(encoding="utf-8"))["data"]


def _psrk_table() -> dict[str, dict[str, float]]:
    return table_of_thermo("chemsep_PSRK_matthias_copeman")


def _has_psrk_constants(fluid: Fluid) -> bool:
    """A file that gives omega or a coefficient has chosen its own alpha function."""
    return not (_has_its_own(fluid) or fluid.states("omega")) and fluid.cas() in _psrk_table()


def psrk(form: TwoParameter, fluid: Fluid) -> Coefficients | None:
    if not _has_psrk_constants(fluid):
        if not _has_its_own(fluid):
            reason = "omega is given" if fluid.states("omega") else "PSRK's table lacks this compound"
            fluid.note(f"alpha is Soave's, since {reason}")
        return None
    fluid.note("c1, c2, c3 are PSRK's (from ChemSep, in thermo)")
    row = _psrk_table()[fluid.cas()]
    return row["MCSRKC1"], row["MCSRKC2"], row["MCSRKC3"]


def psrk_critical_constant(key: str, fluid: Fluid) -> float:
    """PSRK's coefficients were fitted with its own Tc and Pc."""
    if _has_psrk_constants(fluid) and not (fluid.states("Tc_K") or fluid.states("Pc_MPa")):
        from chemicals import critical

        if fluid.cas() in (table := critical.critical_data_PSRKR4).index:
            fluid.note("Tc_K, Pc_MPa are PSRK's (Horstmann et al. 2005, in chemicals)")
            row = table.loc[fluid.cas()]
            return float(row["Tc"] if key == "Tc_K" else row["Pc"] / 1e6)
    return fluid.looked_up(key)


def _theta_at_saturation(form: TwoParameter, B: Array) -> Array:
    """The a/bRT at which liquid and vapour coexist, for each B = bP/RT. By bisection on which is stable."""
    u, w = form.delta1 + form.delta2, form.delta1 * form.delta2
    low, high = np.full_like(B, 3.0), np.full_like(B, 100.0)
    companion = np.tile(np.eye(3, k=-1), (len(B), 1, 1))
    for _ in range(40):
        theta = (low + high) / 2
        # The cubic in eta = b rho.
        companion[:, 0] = (np.array([B * (w - u) - u + theta, B * (u - 1) - 1, B]) / (theta + w * (1 + B))).T
        roots = np.linalg.eigvals(companion).T
        eta = np.where((roots.imag == 0) & (roots.real > 0) & (roots.real < 1), roots.real, np.nan)
        gibbs = B / eta - np.log((1 - eta) / eta) - theta * np.array(form.attraction(eta))
        is_liquid = eta[np.nanargmin(gibbs, axis=0), np.arange(len(B))] > _LIQUID
        low, high = np.where(is_liquid, low, theta), np.where(is_liquid, theta, high)
    return theta


def matched(form: TwoParameter, fluid: Fluid) -> Coefficients | None:
    """Those that give the handbooks' vapour pressure best, with this form and this Tc and Pc."""
    if _has_its_own(fluid):
        return None
    Tr = _REDUCED_TEMPERATURES
    P = fluid.vapour_pressure(Tr * fluid("Tc_K"))
    usable = (P > _LOWEST_PRESSURE) & (0.8e6 * fluid("Pc_MPa") > P)
    if usable.sum() < _FEWEST:
        fluid.note("alpha is Soave's, since no handbook has the vapour pressure over a wide range")
        return None
    Tr, Pr = Tr[usable], P[usable] / (1e6 * fluid("Pc_MPa"))
    theta = _theta_at_saturation(form, form.omega_b * Pr / Tr)
    root = np.sqrt(theta * Tr * form.omega_b / form.omega_a)  # of alpha
    weights = theta / root  # ln P is nearly linear in theta
    powers = (1 - np.sqrt(Tr))[:, None] ** [1, 2, 3]
    c1, c2, c3 = np.linalg.lstsq(powers * weights[:, None], (root - 1) * weights)[0].round(6).tolist()
    low, high = Tr[[0, -1]] * fluid("Tc_K")
    fluid.note(f"c1, c2, c3 are matched to the handbooks' vapour pressure from {low:.0f} to {high:.0f} K")
    return c1, c2, c3
