"""From the minima of the deviations to a fit that can be used: one that is stable, and physical."""

import logging
from collections.abc import Callable

import numpy as np

from tieline.fitting.liquids.rough import has_stand_in
from tieline.fitting.optimiser import Minimum, descend, distinct, from_start, promising_starts
from tieline.fitting.problem import Evaluation, Problem
from tieline.fitting.residuals import T_WEIGHT, Measured
from tieline.fitting.stability import Stability
from tieline.kernels import Array

log = logging.getLogger(__name__)

# A phase that the model splits costs as much as a deviation of this many times the fit's typical one,
# and at least as much as one of 10 %. So a stray point cannot ruin a fit, while many points prevail.
_TYPICAL_ERRORS, _LEAST_ERROR = 5.0, 0.1
# Times that, for a tie line of three or more components, whose deviations mean nothing if it is unstable.
_TIE_LINE = 5.0
_WALL = 30.0  # a ceiling so high that the cost still pulls from deep within a split
_ROUNDS = 8  # of finding trials and refitting
# A minimum is made stable if it was among so many lowest when it was found, so that more starts take away no
# candidate. Any other is, if it is the best with its cost as it stands.
_MOST_MINIMA = 4
_MORE_STARTS = 8  # to find a sound minimum, where the best is not
_AS_GOOD, _EXACT = 1.25, 1e-3  # a ratio of objectives, and a relative error, that make two fits equally good


def _measured(problem: Problem) -> list[tuple[int, Measured]]:
    return [(k, term) for k, term in problem.terms if isinstance(term, Measured)]


def _unit(problem: Problem) -> float:
    """The residual of a typical value that is out by 100 %."""
    sizes = [
        (term.whole / np.where(term.quantities == "T_K", T_WEIGHT**0.5, 1))[term.measured]
        for _, term in _measured(problem)
    ]
    return float(np.median(np.concatenate(sizes)))


def _afresh(problem: Problem, u: Array) -> Evaluation:
    problem.forget()
    problem.choose_branches(u)
    return problem(u)


def flaws(problem: Problem, u: Array) -> list[str]:
    with np.errstate(all="ignore"):
        found = (term.kind.flaw(problem.variables.bound(k, u)[0]) for k, term in _measured(problem))
        return [flaw for flaw in found if flaw][:1]


def prefer_sound(problem: Problem, minima: list[Minimum]) -> list[Minimum]:
    """Put first a minimum with no flaw, if the best has one and another is as good."""
    if not flaws(problem, minima[0].at.u):
        return minima
    if problem.settings.starts != 1:
        # The search counts minima of one level as one, so its starts have to be gone through again.
        starts = promising_starts(problem, max(_MORE_STARTS, problem.settings.starts or 0))
        minima = sorted(minima + [from_start(problem, u) for u in starts], key=lambda one: one.at.objective)
    limit = _AS_GOOD * minima[0].at.objective + problem.measured.sum() * (_EXACT * _unit(problem)) ** 2
    sound = next((one for one in minima if one.at.objective <= limit and not flaws(problem, one.at.u)), None)
    others = distinct([one for one in minima if sound is None or abs(one.at.u - sound.at.u).max() > 0.01])
    minima = others if sound is None else [sound, *others]
    _afresh(problem, minima[0].at.u)
    return minima


def _cost_of_a_split(problem: Problem, best: Evaluation) -> float:
    """Its square is the least cost times a power of 2, so that similar fits have the same objective."""
    solved, least = best.plain[problem.measured & ~best.lost], _LEAST_ERROR * _unit(problem)
    ratio = max(_TYPICAL_ERRORS**2 * float(np.mean(solved**2)) / least**2, 1)
    return least * 2 ** (round(np.log2(ratio)) / 2)


class _Stabiliser:
    def __init__(self, problem: Problem, best: Evaluation) -> None:
        cost = _cost_of_a_split(problem, best)
        terms = [
            (k, Stability(term, cost * (_TIE_LINE if has_stand_in(term) else 1)))
            for k, term in _measured(problem)
            if term.kind.phase and term.kind.n > 1
        ]
        self.problem, self.terms = problem, [(k, term) for k, term in terms if len(term.rows)]

    def add_trials(self, at: Evaluation) -> bool:
        self.problem(at.u)
        # The evaluation may be older than the terms of stability, which come last.
        parts = zip(self.problem.terms, at.parts, strict=False)
        solved = {id(term): part.solved for (_, term), (part, _) in parts if part.solved}
        with np.errstate(all="ignore"):
            added = [
                term.add_trials(self.problem.variables.bound(k, at.u)[0], solved[id(term.term)])
                for k, term in self.terms
            ]
        return any(added)

    def _begin(self, u: Array) -> None:
        """With no trials, so that what follows does not depend on which minima came before."""
        for _, term in self.terms:
            term.trials, term.ceiling = term.trials.take(np.arange(0)), 1.0
        _afresh(self.problem, u)

    def _with_trials(self, minimum: Minimum) -> Minimum:
        at = _afresh(self.problem, minimum.at.u)
        return minimum._replace(at=at, trials=tuple(term.trials for _, term in self.terms))

    def charge(self, minimum: Minimum) -> Minimum:
        """The same parameters, with the cost of their unstable phases."""
        self._begin(minimum.at.u)
        self.add_trials(minimum.at)
        return self._with_trials(minimum)

    def settle(self, start: Minimum, ceilings: tuple[float, ...]) -> Minimum:
        """Refit under each ceiling in turn, until the stability test finds nothing new."""
        found, count = start, start.evaluations
        self._begin(start.at.u)
        for ceiling in ceilings:
            for _, term in self.terms:
                term.ceiling = ceiling
            self.add_trials(found.at)
            for _ in range(_ROUNDS):
                found = descend(self.problem, found.at.u, tolerance=1e-8 if ceiling == 1 else 1e-4)
                count += found.evaluations
                if not self.add_trials(found.at):
                    break
        return self._with_trials(found._replace(evaluations=count, times_found=start.times_found))


def _resume(problem: Problem, minimum: Minimum) -> None:
    """Give the problem the trials with which this minimum was found."""
    terms = [term for _, term in problem.terms if isinstance(term, Stability)]
    for term, trials in zip(terms, minimum.trials, strict=True):
        term.trials = trials
    _afresh(problem, minimum.at.u)


def stabilise(problem: Problem, minima: list[Minimum]) -> list[Minimum]:
    """Add the cost of unstable phases to the problem, and return its minima with that cost.

    Each is sought from both sides: from where it is, and from where a steep wall has pushed it.
    """
    stabiliser = _Stabiliser(problem, minima[0].at)
    _afresh(problem, minima[0].at.u)
    if not stabiliser.add_trials(minima[0].at):
        return minima
    log.info("The model splits phases of the data, so it is refitted with a cost for that.")
    problem.add_terms(stabiliser.terms)
    found: list[Minimum] = []
    for number, minimum in enumerate(minima):
        lowest, charged = min((one.at.objective for one in found), default=np.inf), stabiliser.charge(minimum)
        rank = sum(lower.start <= minimum.start for lower in minima[:number])
        if (minimum if rank < _MOST_MINIMA else charged).at.objective >= lowest:
            found.append(charged)
            continue
        found.append(stabiliser.settle(minimum, (1.0,)))
        if stability_cost(found[-1].at) > 0:
            found.append(stabiliser.settle(minimum, (_WALL, 1.0))._replace(times_found=0))
    found = [one._replace(times_found=max(one.times_found, 1)) for one in distinct(found)]
    _resume(problem, found[0])
    return found


def prefer_stable_tie_lines(
    problem: Problem, minima: list[Minimum], count_unstable: Callable[[Minimum], int]
) -> list[Minimum]:
    """Put first the minimum that is best when each row that is finally unstable costs in full.

    The smooth cost misses a narrow region of three liquids, in which a tie line has no solution to test.
    """
    if not any(has_stand_in(term) for _, term in _measured(problem)):
        return minima
    cost = (_TIE_LINE * _cost_of_a_split(problem, minima[0].at)) ** 2
    best = min(minima, key=lambda one: one.at.objective - stability_cost(one.at) + cost * count_unstable(one))
    _resume(problem, best)
    return [best, *(one for one in minima if one is not best)]


def stability_cost(at: Evaluation) -> float:
    """The part of the objective that is not deviations, but the cost of unstable phases."""
    parts = zip(at.problem.terms, at.parts, strict=True)
    return sum(
        float(part.residuals @ part.residuals)
        for (_, term), (part, _) in parts
        if isinstance(term, Stability)
    )
