"""Flashes, the four boundaries and brute force, held against each other. A function lists the faults."""

import numpy as np
from brute_force import DEPTH, first_splits, ln_phi_and_density, lowest_distance
from mixtures import as_argument, random_fluid, reservoir_states, with_kij
from textbook import PengRobinson

from tieline.equilibrium.phase.properties import describe
from tieline.equilibrium.phase.pseudocritical import is_liquid

METHODS = ("bubble_pressure", "bubble_temperature", "dew_pressure", "dew_temperature")


def _balance_faults(flash, z):
    faults = [f"flash {k} is not-converged" for k in np.flatnonzero(flash.status == "not-converged")]
    ok = np.flatnonzero(flash.status == "ok")
    overall = np.nansum(flash.fractions[ok, :, None] * flash.compositions[ok], axis=1)
    return faults + [f"flash {k} is out of balance" for k in ok[abs(overall - z[ok]).max(axis=1) > 1e-12]]


def flash_faults(model, flash, z, checked):
    """Every balance must close. The first `checked` results are also tested by brute force."""
    faults = _balance_faults(flash, z)
    if z.shape[1] == 2:
        liquids = model.liquid_liquid(flash.T, flash.P).status
        missed = (liquids == "not-converged") | (flash.phases == "liquid-liquid") & (liquids != "ok")
        faults += [f"liquid_liquid is {liquids[k]} at state {k}" for k in np.flatnonzero(missed)]
    ok = np.flatnonzero(flash.status == "ok")[:checked]
    # A binary's methods take x1, in which a trace of the second component loses its digits.
    phase = flash.compositions[ok, np.nanargmax(flash.compositions[ok].min(axis=2), axis=1)]
    distance = lowest_distance(model, flash.T[ok], flash.P[ok], phase)[0]
    return faults + [f"flash {k} is unstable" for k in ok[distance < -DEPTH]]


def tie_lines(flash, method):
    """The flashes with two phases, the given value, the given phase and the value that should be found."""
    given = flash.compositions[:, 0 if method.startswith("bubble") else 1]
    index = np.flatnonzero(flash.count == 2)
    if given.shape[1] == 2:
        index = index[given[index, 1] > 1e-9]  # or x1 could not hold it
    held, sought = (flash.T, flash.P) if method.endswith("pressure") else (flash.P, flash.T)
    return index, held[index], given[index], sought[index]


def _found(result, method):
    return result.P if method.endswith("pressure") else result.T


def _sense(method):
    return -1 if method in ("bubble_pressure", "dew_temperature") else 1


def boundary_faults(model, flash, method):
    """Each tie line must be among the listed solutions, and the default must be the first of those."""
    index, held, given, sought = tie_lines(flash, method)
    call = getattr(model, method)
    listed, default = call(held, as_argument(given), branch="all"), call(held, as_argument(given))
    values = _found(listed, method)
    # Two liquids hardly notice the pressure, so they do not fix it well.
    same = abs(values / sought[:, None] - 1) < 1e-5
    if method.endswith("pressure"):
        same |= (abs(values - sought[:, None]) < 100) & (flash.phases[index] == "liquid-liquid")[:, None]
    faults = [f"{method} misses tie line {k}" for k in index[~same.any(axis=1)]]
    boiling = flash.phases[index] == "vapour-liquid"
    faults += [f"{method} fails at tie line {k}" for k in index[boiling & (default.status != "ok")]]
    normal = boiling & (same & (listed.branch == "normal")).any(axis=1)
    later = _sense(method) * np.log(_found(default, method) / sought) > 1e-5
    passed = normal & (later | (default.branch != "normal"))
    return faults + [f"{method} passes over tie line {k}" for k in index[passed]]


def order_faults(model, method, held, z):
    """The default must be a boundary, and brute force must meet none of its kind earlier."""
    result = getattr(model, method)(held, as_argument(z))
    found, where = float(_found(result, method)), f"{method}({held!r}, {z.tolist()})"
    if result.status == "not-converged":
        return [f"{where} is not-converged"]
    if result.status == "ok":
        outside = found * (1 - 1e-5 * _sense(method) * (1 if result.branch == "normal" else -1))
        T, P = (held, outside) if method.endswith("pressure") else (outside, held)
        if lowest_distance(model, T, P, z)[0] < -DEPTH:
            return [f"{where} is {found}, but the one phase is unstable there"]
    for T, P, new in first_splits(model, method, held, z):
        rho = np.column_stack([x * ln_phi_and_density(model, T, P, x)[1] for x in (z, new)])
        packing = describe(model.bound, "eta", np.full(2, T), rho)
        if (packing[1] < packing[0]) != method.startswith("bubble"):
            continue
        if is_liquid(model.bound, np.array([T]), rho[:, [packing.argmin()]])[0]:
            continue
        met = P if method.endswith("pressure") else T
        if result.branch != "normal" or _sense(method) * np.log(found / met) > 1e-3:
            return [f"{where} is {found} ({result.status}), but brute force meets {met} first"]
        break
    return []


def fluid_faults(seed, n, count):
    """Flashes of a random fluid, against the textbook's equation. Returns them too."""
    (components, k), (T, P, z) = random_fluid(seed, n), reservoir_states(seed, n, count)
    flash = with_kij("pr", components, k).flash(T, P, z)
    faults, ok = _balance_faults(flash, z), np.flatnonzero(flash.status == "ok")
    textbook, phases = PengRobinson(components, k, T[ok], P[ok]), flash.compositions[ok]
    ln_f = np.log(phases) + np.stack(
        [textbook.ln_phi(np.arange(len(ok)), x) for x in phases.swapaxes(0, 1)], 1
    )
    unequal = np.nanmax(abs(ln_f - ln_f[:, :1]), axis=(1, 2)) > 1e-7
    faults += [f"flash {k} has unequal fugacities" for k in ok[unequal]]
    return flash, faults + [
        f"flash {k} is unstable" for k in ok[textbook.lowest_distance(phases)[0] < -DEPTH]
    ]
