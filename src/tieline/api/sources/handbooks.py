"""A pure fluid's parameters, fitted to the handbooks' correlations of vapour pressure and liquid density."""

import json
import logging
from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np

from tieline.api.loading import from_document, usual_free
from tieline.api.model import Model
from tieline.api.sources.source import Entry, Found, Source
from tieline.equilibrium.boundaries import boundary
from tieline.equilibrium.status import only_ok
from tieline.errors import InputError
from tieline.kernels import Array
from tieline.reading.documents import Document
from tieline.substances import chemsep
from tieline.substances.bonding import gives_hydrogen_bonds, is_carboxylic_acid
from tieline.substances.components import lookup
from tieline.substances.handbooks import Correlation, correlation
from tieline.substances.names import Identity
from tieline.substances.reference_fluid import ReferenceFluid
from tieline.substances.vapour_pressure import identity

log = logging.getLogger(__name__)

_WITH_SITES = ("pc-saft", "soft-saft", "saft-vr-mie", "cpa")
_WITH_ALPHA = ("pr", "srk", "vdw", "psrk", "tc-pr")
_ALSO_FREE = {"cpa": ["a0_Pa_m6", "b_cm3_mol", "c1"], "tc-pr": ["L", "M", "N"], "saft-vr-mie": ["lambda_r"]}
_WATER = "7732-18-5"

# SAFT and CPA overshoot the critical point, and handbooks are unsure at the lowest pressures.
_REDUCED_TEMPERATURES, _LOWEST_PRESSURE = (0.45, 0.9), 100.0
_POINTS, _NARROWEST_K = 16, 20.0
_FAILED = 3.0  # the residual of a point that the model does not reach
_PULL = 1e-3  # towards the starting values. It settles what the correlations leave open.
# Left free, water becomes a chain of 3.5 segments of 1.9 angstrom, with little meaning in a mixture.
_LEAST = {"m": 1.0, "sigma_A": 2.7}
_POOR = 2.0  # percent
_TYPICAL_PC = 3e6  # Pa


class _Curves(NamedTuple):
    T: Array
    P: Array  # NaN where there is no value, as in rho
    rho: Array
    books: str


def _reference(cas: str) -> Correlation:
    fluid = ReferenceFluid(cas)

    def column(name: str) -> Callable[[float], float]:
        return lambda T: fluid.saturation(T)[name]

    columns: dict[str, Callable[[float], float | None]] = {
        name: column(name) for name in ("P_MPa", "rho_liq_mol_m3")
    }
    return Correlation(f"the reference equation ({fluid.source})", fluid.T_min, fluid.Tc, columns, fluid.Tc)


# The best first. Most refrigerants have only a reference equation, and the last two cover little.
_BOOKS: list[Callable[[str], Correlation | None]] = [
    partial(correlation, "vdi"),
    partial(correlation, "perry"),
    chemsep.correlation,
    _reference,
    partial(correlation, "landolt"),
    partial(correlation, "crc"),
]


def _best(cas: str, column: str) -> Correlation | None:
    for book in _BOOKS:
        with suppress(InputError):
            if (found := book(cas)) and column in found.columns:
                return found
    return None


def _curves(cas: str, name: str, with_density: bool) -> _Curves:
    hint = "Fit the pure fluid to measurements, and name that result in parameters_from."
    if (book := _best(cas, "P_MPa")) is None:
        raise InputError(f"the handbooks have no vapour pressure of {name}.", hint=hint)
    low, high = book.T_min, book.T_max
    if Tc := book.Tc or lookup(cas).constants.get("Tc_K"):
        low, high = max(low, _REDUCED_TEMPERATURES[0] * Tc), min(high, _REDUCED_TEMPERATURES[1] * Tc)
    pressure = np.vectorize(lambda T: 1e6 * (book.columns["P_MPa"](T) or np.nan), otypes=[float])
    fine = np.linspace(low, high, 200 if high > low else 0)
    fine = fine[pressure(fine) > _LOWEST_PRESSURE]
    if not len(fine) or np.ptp(fine) < _NARROWEST_K:
        raise InputError(
            f"the handbooks have the vapour pressure of {name} over too short a range.", hint=hint
        )
    T = np.linspace(fine[0], fine[-1], _POINTS)
    P = pressure(T)
    if not with_density:
        return _Curves(T, P, np.full_like(T, np.nan), book.source)
    if (other := _best(cas, "rho_liq_mol_m3")) is None:
        raise InputError(f"the handbooks have no liquid density of {name}.", hint=hint)
    if other.T_min == other.T_max:
        T, P = np.append(other.T_min, T), np.append(np.nan, P)
    density = other.columns["rho_liq_mol_m3"]
    rho = np.array([(other.T_min <= t <= other.T_max and density(t)) or np.nan for t in T.tolist()])
    return _Curves(T, P, rho, " and ".join(dict.fromkeys([book.source, other.source])))


def _deviations(model: Model, curves: _Curves) -> Array:
    """Of ln P and ln rho, in two rows: zero where the handbooks have no value, and NaN where it fails."""
    found = boundary.solve(model.bound, True, "T", curves.T, np.ones((1, len(curves.T))))
    wanted = np.array([curves.P, curves.rho])
    calculated = np.array([only_ok(value, found.code) for value in (found.state.P, found.state.given[0])])
    return np.where(np.isnan(wanted), 0.0, np.log(calculated / wanted))


def _optimum(start: Model, names: list[str], curves: _Curves) -> Model:
    from scipy.optimize import least_squares

    first = np.array([start.values[name] for name in names])
    in_logarithm = np.array([start.parameters[name].positive for name in names])
    ends = np.array([start.parameters[name].bounds for name in names]).T
    if start.details[0].get("sites", "none") != "none":
        ends[0] = np.maximum(ends[0], [_LEAST.get(start.parameters[name].key, -np.inf) for name in names])
        first = np.maximum(first, ends[0])
    with np.errstate(divide="ignore", invalid="ignore"):
        low, high = np.where(in_logarithm, np.log(np.maximum(ends, 0) / first), ends - first)

    def at(steps: Array) -> Model:
        values = np.where(in_logarithm, first * np.exp(np.clip(steps, -30, 30)), first + steps)
        return start.with_values(dict(zip(names, values.tolist(), strict=True)))

    def residuals(steps: Array, points: int) -> Array:
        deviations = _deviations(at(steps), curves)[:, :points]
        return np.append(np.nan_to_num(deviations, nan=_FAILED), _PULL * steps)

    # From a start on a bound, the first step would be too short to count as progress.
    steps = np.clip(np.zeros(len(names)), low + 0.01, high - 0.01)
    # The starting values may put the critical point below the warmer points, so the colder ones go first.
    for points, tolerance in ((len(curves.T) // 2, 1e-2), (len(curves.T), 1e-8)):
        steps = least_squares(
            residuals, steps, bounds=(low, high), args=(points,), x_scale=0.1, ftol=tolerance, max_nfev=100
        ).x
    best = at(steps)
    return best.with_values({name: float(f"{best.values[name]:.7g}") for name in names})


def _rough_constants(curves: _Curves) -> dict[str, float]:
    """For the starting values alone, where the database has none."""
    known = np.isfinite(curves.P)
    slope, intercept = np.polyfit(1 / curves.T[known], np.log(curves.P[known]), 1)
    Tc = float(slope / (np.log(_TYPICAL_PC) - intercept))
    return {
        "Tc_K": Tc,
        "Pc_MPa": _TYPICAL_PC / 1e6,
        "omega": 0.4,
        "rhoc_mol_m3": float(np.nanmax(curves.rho)) / 3,
    }


def _usual_sites(compound: Identity) -> str:
    if compound.cas == _WATER:
        return "4C"
    if is_carboxylic_acid(compound):
        return "1A"
    return "2B" if gives_hydrogen_bonds(compound.cas) else "none"


@cache
def _fitted(text: str, cas: str) -> Found | None:
    """For the model file of one fluid, as JSON."""
    document = Document(json.loads(text))
    component, eos = document.data["components"][0], document.data["eos"]
    keys = dict.fromkeys([*usual_free(document), *_ALSO_FREE.get(eos, [])])
    if not keys:
        cause = f"alpha: {document.data.get('alpha', 'soave')} has no parameter to fit to the handbooks."
        raise InputError(cause, hint="Choose alpha: twu or mathias-copeman.")
    free = [key for key in keys if component.get(key) is None]
    if not set(free) - {"lambda_r"}:
        return None
    is_translated = eos == "tc-pr" or document.data.get("translation") == "constant"
    if is_translated and component.get("shift_cm3_mol") is None:
        free.append("shift_cm3_mol")
    name = component["name"]
    curves = _curves(cas, name, with_density=eos in _WITH_SITES or "shift_cm3_mol" in free)
    if eos in _WITH_SITES:
        known = component | lookup(cas).constants
        rough = _rough_constants(curves)
        if eos == "cpa":
            del rough["Tc_K"]  # there it is a parameter
        component |= {key: value for key, value in rough.items() if key not in known}
    start = from_document(document, free)
    model = _optimum(start, [start.resolve(key) for key in free], curves)
    deviations = 100 * np.abs(np.expm1(_deviations(model, curves)))
    if np.isnan(deviations).any():
        hint = "Give other sites, or fit the pure fluid to measurements."
        raise InputError(f"no parameters were found with which {name} follows the handbooks.", hint=hint)
    counts = np.isfinite([curves.P, curves.rho]).sum(axis=1)
    labels = ("vapour pressure", "liquid density" + (" at one temperature" if counts[1] == 1 else ""))
    means = {label: row.sum() / n for label, row, n in zip(labels, deviations, counts, strict=True) if n}
    quality = " and ".join(f"{mean:.2f} % in {label}" for label, mean in means.items())
    if max(means.values()) > _POOR:
        log.warning("%s follows the handbooks only to %s.", name, quality)
    T = curves.T[np.isfinite(curves.P)]
    basis = f"{curves.books}, {T[0]:.0f} to {T[-1]:.0f} K"
    origin = f"a fit to correlations, not to measurements: {basis}, AAD {quality}"
    return Found({key: model.values[model.resolve(key)] for key in free}, origin)


class Handbooks(Source):
    has_components = True

    def words(self, content: Entry) -> dict[str, str]:
        has_soave = str(content.get("eos")).lower() in ("pr", "srk", "vdw") and "alpha" not in content
        return {"alpha": "mathias-copeman"} if has_soave else {}

    def component(self, component: Entry, content: Entry) -> Found | None:
        eos = str(content.get("eos")).lower()
        if eos not in (*_WITH_SITES, *_WITH_ALPHA):
            hint = f"That is done for {', '.join((*_WITH_SITES, *_WITH_ALPHA))}."
            raise InputError(f"parameters of {eos} are not fitted to the handbooks.", hint=hint)
        if (compound := identity(component)) is None:
            return None
        has_own = component.get("sites") or any(component.get(key) for key in ("m", "a0_Pa_m6"))
        chosen: dict[str, Any] = (
            {"sites": _usual_sites(compound)} if eos in _WITH_SITES and not has_own else {}
        )
        # A mixing rule's own keys, such as r and q, have no place in a pure fluid.
        own = {key: value for key, value in component.items() if key not in ("r", "q", "V_cm3_mol", "groups")}
        words = {key: content[key] for key in ("alpha", "translation") if key in content}
        pure = words | {"eos": eos, "components": [own | chosen]}
        found = _fitted(json.dumps(pure, sort_keys=True, default=float), compound.cas)
        return found and Found(chosen | found.values, found.origin)
