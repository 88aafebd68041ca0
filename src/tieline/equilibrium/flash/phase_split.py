"""The flash: the phases of any mixture at given temperature and pressure.

It starts from the feed as one phase. Whenever the tangent-plane test finds a phase below the plane, a little
of it is added, and the Gibbs energy is minimised again. Phases that vanish on the way are dropped.
"""

from typing import NamedTuple

import numpy as np

from tieline.equilibrium import status
from tieline.equilibrium.flash.descent import Phases, descend
from tieline.equilibrium.phase import density
from tieline.equilibrium.phase.properties import TRACE, describe
from tieline.equilibrium.phase.pseudocritical import is_liquid
from tieline.equilibrium.stability import tangent_plane
from tieline.kernels import Array, Bound
from tieline.models.base import R
from tieline.models.routines import MANY

MOST_PHASES = 3
# A new phase is tried if it lies this far below the plane, in RT. It is a hundred times the rounding.
GAIN = 1e-12
# How much of a new phase a point starts with in each round, as a share of the most that the feed could give.
# Little is safe. But next to a critical point the energy is too flat to show the way, and the split is even.
SHARES = (1e-3, 1e-3, 0.9, 1e-6, 0.1, 1e-3, 0.5, 1e-8, 0.03, 1e-4)


class Flash(NamedTuple):
    """The most closely packed phase comes first. Absent phases, and points that are not OK, are NaN."""

    code: Array
    count: Array  # type: ignore[assignment]  # of phases; zero unless the code is OK
    rho: Array  # partial densities, by (phase, component, point)
    fractions: Array  # of the moles, by (phase, point)


def _packings(model: Bound, T: Array, rho: Array) -> Array:
    return np.array([describe(model, "eta", T, phase) for phase in rho])


def _without(phases: Phases, spare: Array, z: Array) -> Phases:
    """One phase fewer: each point's first spare one, whose moles go to the others."""
    kept = np.arange(len(spare) - 1)[:, np.newaxis]
    kept = (kept + (kept >= spare.argmax(axis=0)))[:, np.newaxis]
    rho, amounts = (np.take_along_axis(part, kept, axis=0) for part in phases)
    return Phases(rho, amounts * (z / amounts.sum(axis=0)))


class _Search:
    """The phases that each point has so far, in as many slots as it may ever need."""

    def __init__(self, model: Bound, T: Array, P: Array, z: Array) -> None:
        self.model, self.T, self.P, self.z = model, T, P, z
        self.feed = density.density(model, T, P, z)
        self.code = self.feed.code.copy()
        if (absent := z <= TRACE).any():
            # Water may repel a heavy component so strongly that even its stand-in would form a phase.
            repulsion = np.nan_to_num(describe(model, "mu", T, z * self.feed.rho)).clip(0, 400)
            self.z = z = np.where(absent, z * np.exp(-repulsion), z)
        self.count = np.ones(len(T), int)
        self.phases = Phases(*np.full((2, MOST_PHASES, *z.shape), np.nan))
        self.phases.rho[0], self.phases.amounts[0] = z * self.feed.rho, z

    def current(self, index: Array, count: int) -> Phases:
        return Phases(*(part[:count, :, index] for part in self.phases))

    def store(self, index: Array, phases: Phases) -> None:
        count = self.count[index] = len(phases.rho)
        for slots, part in zip(self.phases, phases, strict=True):
            slots[:count, :, index], slots[count:, :, index] = part, np.nan

    def test(self, index: Array, phases: Phases) -> tangent_plane.Verdict:
        T, totals = self.T[index], phases.rho.sum(axis=1, keepdims=True)
        thin, thick = (
            np.take_along_axis(phases.rho, pick(totals, axis=0, keepdims=True), axis=0)[0]
            for pick in (np.argmin, np.argmax)
        )
        plane = tangent_plane.plane_of(self.model, T, thin, thick)._replace(Pi=self.P[index] / (R * T))
        many = self.model.n >= MANY
        return tangent_plane.test(self.model, plane, thorough=not many, hasty=many and len(phases.rho) == 1)

    def with_trial(self, index: Array, phases: Phases, trial: Array, depth: Array, share: float) -> Phases:
        """The phases, and some of the trial's composition taken from them."""
        z, x = self.z[:, index], np.maximum(trial / trial.sum(axis=0), 1e-280)
        root = density.density(self.model, self.T[index], self.P[index], x)
        rho = np.where(root.code == status.OK, x * root.rho, trial)
        # A component too dilute to account for the trial's depth may run short.
        most = np.where(x > 1e-3 * np.minimum(depth, 1), z / x, np.inf).min(axis=0)
        wanted = share * most * x
        amounts, remaining = z * (wanted / (z + wanted)), phases.amounts * (z / (z + wanted))
        return Phases(np.concatenate([[rho], phases.rho]), np.concatenate([[amounts], remaining]))

    def settle(self, index: Array, phases: Phases) -> Array:
        """Minimise, and store what converges. Returns the points that have more phases than can be stored."""
        crowded = index[:0]
        while index.size and len(phases.rho) > 1:
            T, z = self.T[index], self.z[:, index]
            phases, converged, spare = descend(self.model, T, self.P[index] / (R * T), z, phases)
            fewer = spare.sum(axis=0) > 0
            if len(phases.rho) > MOST_PHASES:
                crowded = index[converged & ~fewer]
            else:
                self.store(index[converged & ~fewer], phases.take(converged & ~fewer))
            index, phases = index[fewer], _without(phases.take(fewer), spare[:, fewer], z[:, fewer])
        return crowded

    def improve(self, index: Array, count: int, share: float | None) -> Array:
        """Test points that have `count` phases, and add one where that gains. Returns those to test again."""
        phases = self.current(index, count)
        verdict = self.test(index, phases)
        # A gain that the search cannot realise is no failure if the test itself would let it pass.
        self.code[index] = np.where(verdict.code == status.OK, status.OK, status.NOT_CONVERGED)
        gains = verdict.distance < -GAIN * (1 if count == 1 else 100)
        if share is None or not gains.any():
            return index[:0]
        index = index[gains]
        trial, depth = verdict.trial[:, gains], -verdict.distance[gains]
        crowded = self.settle(index, self.with_trial(index, phases.take(gains), trial, depth, share))
        self.code[crowded] = status.UNSTABLE
        return np.setdiff1d(index, crowded, assume_unique=True)

    def result(self) -> Flash:
        model, T, code = self.model, self.T, self.code
        slots = self.count.max(initial=1)
        rho, amounts = (part[:slots] for part in self.phases)
        outside = [(describe(model, "in_range", T, phase) == 0) & np.isfinite(phase[0]) for phase in rho]
        code[np.any(outside, axis=0) & (code != status.NO_SOLUTION)] = status.OUT_OF_RANGE
        order = np.argsort(-_packings(model, T, rho), axis=0)
        rho[:] = np.take_along_axis(rho, order[:, np.newaxis], axis=0)
        amounts[:] = np.take_along_axis(amounts, order[:, np.newaxis], axis=0)
        rho, fractions = (
            status.only_ok(part, code) for part in (self.phases.rho, self.phases.amounts.sum(1))
        )
        return Flash(code, self.count * (code == status.OK), rho, fractions)


def flash(model: Bound, T: Array, P: Array, z: Array) -> Flash:
    """The state of lowest Gibbs energy of compositions z. With over MOST_PHASES phases it is UNSTABLE."""
    z = np.maximum(z, TRACE)
    with np.errstate(all="ignore"):
        search = _Search(model, T, P, z)
        index = np.flatnonzero((search.code == status.OK) & ((z > TRACE).sum(axis=0) > 1))
        for share in (*SHARES, None):
            if not index.size:
                break
            counts = search.count[index]
            index = np.concatenate(
                [search.improve(index[counts == count], int(count), share) for count in np.unique(counts)]
            )
        return search.result()


def lightest_is_liquid(model: Bound, T: Array, found: Flash) -> Array:
    """False for a point that is not OK."""
    liquid, ok = np.zeros(len(T), bool), np.flatnonzero(found.count)
    liquid[ok] = is_liquid(model, T[ok], found.rho[found.count[ok] - 1, :, ok].T)
    return liquid
