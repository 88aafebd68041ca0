"""The cost of a measured phase that the model would split.

A phase x is stable if no trial phase w lies below its tangent plane. The trials that the stability test has
found are kept, and each is charged for as a smooth function of the parameters. A fit in which the test finds
none is never charged, and takes no longer.
"""

from typing import NamedTuple

import numpy as np

from tieline import quantities
from tieline.equilibrium import status
from tieline.equilibrium.splits import fugacities
from tieline.fitting.residuals import Measured, Part, Term
from tieline.kernels import Array, Bound
from tieline.measurements.equilibria.gaps import within_measured_gap
from tieline.measurements.kind import Columns, Solved

UNSTABLE = "unstable"
# A trial's height is its distance above the tangent plane over that in an ideal mixture, so that a narrow
# split counts like a wide one. The cost begins at this height, which keeps the optimum on the stable side.
_MARGIN = 0.005
_SHARES = 1.0, 0.5, 0.15  # of the way from a phase to its rival, in logarithms, at which trials are taken
_SATURATED = 10.0  # times the ceiling: a depth beyond which a better trial would not change the cost


class _Trials(NamedTuple):
    point: Array  # the row of the kind that each belongs to
    x: Array
    liquid: Array

    def take(self, index: Array) -> "_Trials":
        return _Trials(*(field[..., index] for field in self))


class _State(NamedTuple):
    T: Array
    P: Array
    x: Array


def _columns(phase: str, n: int) -> list[str]:
    return [quantities.BY_NAME[phase].for_component(i + 1).column for i in range(n - 1)]


class Stability(Term):
    """One residual for each row of a kind. It rises from zero towards `cost` times `ceiling`."""

    def __init__(self, term: Measured, cost: float) -> None:
        self.term, self.kind, self.cost, self.ceiling = term, term.kind, cost, 1.0
        kind = term.kind
        self.columns = _columns(kind.phase, kind.n)
        self.given = {name: kind[name] for name in ("T_K", "P_MPa", *self.columns)}
        self.charged = term.used.any(axis=0)
        if kind.n == 2 and not kind.is_split:
            self.charged &= ~within_measured_gap(term.table.frame, kind["T_K"], kind["x1"])
        self.rows = kind.rows[self.charged]
        self.quantities, self.measured = np.full(len(self.rows), UNSTABLE), np.zeros(len(self.rows), bool)
        self.trials = _Trials(np.empty(0, int), np.empty((kind.n, 0)), np.empty(0, bool))
        self.liquid = np.ones(len(kind), bool)  # which root each phase is on

    def _state(self, solved: Solved) -> _State:
        """Calculated where the kind calculates it, and else as measured. NaN where there is no solution."""
        values = self.given | solved.values
        first = np.array([values[name] for name in self.columns])
        x = np.vstack([first, 1 - first.sum(axis=0)])
        if solved.stand_ins is not None:
            x[:, solved.stand_ins] = np.nan
        return _State(values["T_K"], values["P_MPa"] * 1e6, x)

    def _change(self, slopes: Columns) -> _State:
        still = np.zeros(len(self.kind))
        first = np.array([slopes.get(name, still) for name in self.columns])
        x = np.vstack([first, -first.sum(axis=0)])
        return _State(slopes.get("T_K", still), slopes.get("P_MPa", still) * 1e6, x)

    def _heights(self, model: Bound, state: _State, trials: _Trials) -> "_Heights":
        T, P, x = (field[..., trials.point] for field in state)
        phase = fugacities.at(model, T, P, x, self.liquid[trials.point])
        return _Heights(phase, fugacities.at(model, T, P, trials.x, trials.liquid))

    def _lowest(self, model: Bound, state: _State) -> Array:
        lowest = np.full(len(self.kind), np.inf)
        np.fmin.at(lowest, self.trials.point, self._heights(model, state, self.trials).values)
        return lowest

    def _other_liquid(
        self, model: Bound, solved: Solved, phases: fugacities.Phases, index: Array
    ) -> fugacities.Phases | None:
        if not self.kind.other_liquid:
            return None
        names = _columns(self.kind.other_liquid, self.kind.n)
        first = np.array([solved.values[name][index] for name in names])
        return fugacities.at(model, phases.T, phases.P, np.vstack([first, 1 - first.sum(axis=0)]), True)

    def add_trials(self, model: Bound, earlier: Solved) -> bool:
        """Test the phases of the kind's last solution. Returns whether that showed anything new.

        An `earlier` one for the same model serves if it has more points: a phase that the search has driven
        to its spinodal cannot be found again.
        """
        solved = min(self.term.solved, earlier, key=lambda one: int(np.isnan(self._state(one).x[0]).sum()))
        state = self._state(solved)
        usable = self.charged & np.isfinite(state.T + state.P + state.x[0]) & (state.x.max(axis=0) < 1)
        index = np.flatnonzero(usable)
        T, P, x = (field[..., index] for field in state)
        phases = fugacities.at(model, T, P, x, self.kind.phase_is_liquid)
        if self.kind.phase_is_liquid is None:
            self.liquid[index] = phases.liquid
        code, rivals = fugacities.rival(model, phases, self._other_liquid(model, solved, phases, index))
        unstable = np.flatnonzero(code == status.UNSTABLE)
        point = np.tile(index[unstable], len(_SHARES))
        w = np.hstack(
            [phases.x[:, unstable] ** (1 - share) * rivals[:, unstable] ** share for share in _SHARES]
        )
        w /= w.sum(axis=0)
        new = _Trials(point, w, fugacities.at(model, state.T[point], state.P[point], w, None).liquid)
        known = self._lowest(model, state)[point]
        heights = self._heights(model, state, new).values
        # A trial is worth keeping if it shows an instability that was unknown, or a markedly deeper one.
        deeper = (known > 0) | (heights < 1.2 * known - _MARGIN)
        new = new.take((heights < 0) & deeper & (known > -_SATURATED * self.ceiling * _MARGIN))
        self.trials = _Trials(*(np.concatenate(pair, axis=-1) for pair in zip(self.trials, new, strict=True)))
        return bool(new.point.size)

    def __call__(self, model: Bound, logarithmic: bool) -> Part:
        count, point, solved = len(self.kind), self.trials.point, self.term.solved
        none_lost = np.zeros(len(self.rows), bool)
        if not point.size:
            return Part(np.zeros(len(self.rows)), none_lost, lambda direction: np.zeros(len(self.rows)))
        heights = self._heights(model, self._state(solved), self.trials)
        depths = np.maximum(1 - heights.values / _MARGIN, 0)
        depth = np.sqrt(np.bincount(point, depths**2, count))
        flattening = 1 / np.hypot(1, depth / self.ceiling)
        # A point that has lost its solution is charged in full, so that losing it is no way out.
        residuals = self.cost * np.nan_to_num(depth * flattening, nan=self.ceiling)

        def slopes(direction: Array) -> Array:
            if not (depths > 0).any():
                return np.zeros(len(self.rows))
            change = _State(*(field[..., point] for field in self._change(solved.slopes(direction))))
            pulls = np.where(
                depths > 0, -depths * heights.slopes(model.along(direction), change) / _MARGIN, 0
            )
            of_rows = self.cost * flattening**3 * np.bincount(point, pulls, count) / depth
            return np.nan_to_num(of_rows)[self.charged]

        return Part(residuals[self.charged], none_lost, slopes)


class _Heights:
    """Of trial phases of fixed composition, each above the tangent plane of its measured phase."""

    def __init__(self, phase: fugacities.Phases, trial: fugacities.Phases) -> None:
        self.phase, self.trial = phase, trial
        self.ideal = (trial.x * np.log(trial.x / phase.x)).sum(axis=0) + 1e-9
        self.values = (trial.x * (trial.ln_f - phase.ln_f)).sum(axis=0) / self.ideal

    def slopes(self, model: Bound, change: _State) -> Array:
        phase, trial = self.phase, self.trial
        ln_T, ln_P, ln_x = change.T / phase.T, change.P / phase.P, change.x / phase.x
        of_trial, of_phase = (
            fugacities.by_parameters(model, one) + one.by_ln_T * ln_T + one.by_ln_P * ln_P
            for one in (trial, phase)
        )
        of_phase = of_phase + np.einsum("ijp,jp->ip", phase.by_ln_n, ln_x)
        return (trial.x * (of_trial - of_phase + self.values * ln_x)).sum(axis=0) / self.ideal
