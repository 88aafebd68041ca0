"""One bubble point, dew point or flash at a time, for loops and for other people's solvers.

NumPy's overhead is ten times the work of one point. So the plain cases run here on Python's own numbers,
with a batch's kernels and checks. Anything else gives None, and is then solved as a batch of one.
"""

from collections.abc import Sequence
from math import inf
from typing import Any, NamedTuple

from tieline.equilibrium import status
from tieline.equilibrium.boundaries import coexistence
from tieline.equilibrium.flash import descent
from tieline.equilibrium.flash.phase_split import GAIN, SHARES
from tieline.equilibrium.phase import density, pseudocritical
from tieline.equilibrium.phase.properties import DENSE
from tieline.equilibrium.stability import tangent_plane
from tieline.kernels import Bound
from tieline.models.base import R
from tieline.models.routines import MANY, has_gas

Numbers = Sequence[float]
_LEAST = 1e-30  # mole fraction: a smaller one may need the care that an absent component gets


def suits(model: Bound, z: Numbers) -> bool:
    return 1 < model.n < MANY and min(z) > _LEAST and has_gas(model.routines)


def _lowest(model: Bound, thorough: bool, *plane: float) -> tuple[float, Numbers] | None:
    """The tangent-plane test: the lowest distance and its trial, if all trials end."""
    count = tangent_plane.count_of_trials(model.n, thorough)
    rows = tangent_plane.trials_kernel(model.n, False).copies_of_one(model, count, *plane, 0)
    distances, unended, *trial, doubtful = rows
    if any(unended):
        return None
    if any(doubtful) and not thorough:
        return _lowest(model, True, *plane)
    best = distances.index(lowest := min(distances))
    return lowest, [row[best] for row in trial]


def boundary(model: Bound, bubble: bool, held: str, value: float, z: Numbers) -> tuple[Numbers, Any] | None:
    """U, and the `State` as numbers, where Newton's answer from the ideal gas stands."""
    (start,) = coexistence.estimate_kernel(model.n, held, bubble).one(model, value, *z)
    U, _, plain, _, _, _, *fields = coexistence.newton_kernel(model.n, held, False).one(
        model, value, *z, *start
    )
    if plain != coexistence.PLAIN[bubble]:
        return None
    at: Any = coexistence.State(*fields)
    phases = *at.incipient, *at.given, at.incipient_eta, at.given_eta
    found = _lowest(model, False, at.T, at.P / (R * at.T), *at.ln_f, *phases)
    return (U, at) if found and found[0] >= -tangent_plane.TOLERANCE else None


class Flashed(NamedTuple):
    """One or two phases, the more closely packed first."""

    fractions: Numbers
    compositions: Sequence[Numbers]
    densities: Numbers
    liquid: bool  # whether the last is one


def _density(model: Bound, T: float, P: float, x: Numbers) -> float | None:
    """Of the stable root, if the other is found too or is known not to exist."""
    totals, codes, energies, _ = density.root_kernel(model.n).copies_of_one(model, 2, T, P, *x, 0)
    if max(codes) > status.NO_SOLUTION or min(codes) > status.OK:
        return None
    (vapour, liquid), (vapour_code, liquid_code) = totals, codes
    if vapour_code != status.OK or (liquid_code == status.OK and energies[1] < energies[0]):
        return liquid
    return vapour


def _test(model: Bound, T: float, P: float, thin: Numbers, thick: Numbers) -> tuple[Any, Numbers]:
    _, ln_f, *packings = tangent_plane.plane_kernel(model.n).one(model, T, *thin, *thick)
    return _lowest(model, True, T, P / (R * T), *ln_f, *thin, *thick, *packings), packings


def _is_liquid(model: Bound, T: float, x: Numbers, total: float, eta: float) -> bool:
    top_T, _, top_rho, _ = pseudocritical.top_kernel(model.n).one(model, *x)
    return bool(top_T > T and total > top_rho) if top_T < inf else eta > DENSE


def _split(model: Bound, T: float, P: float, z: Numbers, total: float, trial: Numbers) -> Flashed | None:
    x = [rho / sum(trial) for rho in trial]
    if min(x) < _LEAST or (new := _density(model, T, P, x)) is None:
        return None
    size = SHARES[0] * min(z_i / x_i for z_i, x_i in zip(z, x, strict=True))
    taken = [size * x_i for x_i in x]
    left = [z_i - amount for z_i, amount in zip(z, taken, strict=True)]
    amounts, totals, converged, spare = descent.descent_kernel(model.n, 2).one(
        model, T, P / (R * T), *z, *taken, *left, new, total
    )
    if not converged or any(spare):
        return None
    # The thinner phase gives the plane.
    parts = sorted(zip(totals, (amounts[: model.n], amounts[model.n :]), strict=True))
    totals, fractions = [rho for rho, _ in parts], [sum(part) for _, part in parts]
    phases = [[amount / moles for amount in part] for (_, part), moles in zip(parts, fractions, strict=True)]
    thin, thick = ([rho * x_i for x_i in phase] for rho, phase in zip(totals, phases, strict=True))
    found, packings = _test(model, T, P, thin, thick)
    if not found or found[0] < -GAIN:
        return None
    light = int(packings[1] < packings[0])
    liquid = _is_liquid(model, T, phases[light], totals[light], packings[light])
    order = slice(None, None, 1 if light else -1)
    return Flashed(fractions[order], phases[order], totals[order], liquid)


def flash(model: Bound, T: float, P: float, z: Numbers) -> Flashed | None:
    """For a model that holds everywhere, if the feed is stable or its first split is."""
    if (total := _density(model, T, P, z)) is None:
        return None
    feed = [total * z_i for z_i in z]
    found, packings = _test(model, T, P, feed, feed)
    if not found:
        return None
    if found[0] < -GAIN:
        return _split(model, T, P, z, total, found[1])
    return Flashed([1.0], [z], [total], _is_liquid(model, T, z, total, packings[0]))
