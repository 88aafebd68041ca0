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
_MOST_MINIMA = 4  # that are made stable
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
    solved = best.plain[problem.measured & ~best.lost]
    return max(_TYPICAL_ERRORS * float(np.sqrt(np.mean(solved**2))), _LEAST_ERROR * _unit(problem))


class _Stabiliser:
    def __init__(self, problem: Problem, best: Evaluation) -> None:
        cost = _cost_of_a_split(problem, best)
        terms = [
            (k, Stability(term, cost * (_TIE_LINE if has_stand_in(term) else 1)))
            for k, term in _measured(problem)
            if term.kind.phase and term.kind.n > 1
        ]
        self.problem, self.terms = problem, [(k, term) for k, term in terms if len(term.rows)]

    def add_trials(self, u: Array) -> bool:
        self.problem(u)
        with np.errstate(all="ignore"):
            added = [term.add_trials(self.problem.variables.bound(k, u)[0]) for k, term in self.terms]
        return any(added)

    def settle(self, start: Minimum, ceilings: tuple[float, ...]) -> Minimum:
        """Refit under each ceiling in turn, until the stability test finds nothing new."""
        found, count = start, start.evaluations
        _afresh(self.problem, start.at.u)
        for ceiling in ceilings:
            for _, term in self.terms:
                term.ceiling = ceiling
            self.add_trials(found.at.u)
            for _ in range(_ROUNDS):
                found = descend(self.problem, found.at.u, tolerance=1e-8 if ceiling == 1 else 1e-4)
                count += found.evaluations
                if not self.add_trials(found.at.u):
                    break
        return found._replace(evaluations=count, times_found=start.times_found)


def stabilise(problem: Problem, minima: list[Minimum]) -> list[Minimum]:
    """Add the cost of unstable phases to the problem, and return its minima with that cost.

    Each is sought from both sides: from where it is, and from where a steep wall has pushed it.
    """
    stabiliser = _Stabiliser(problem, minima[0].at)
    u = minima[0].at.u
    if _afresh(problem, u).objective > _AS_GOOD * minima[0].at.objective:
        u = descend(problem, u).at.u  # a phase on its spinodal is found only by coming from nearby
    if not stabiliser.add_trials(u):
        return minima
    log.info("The model splits phases of the data, so it is refitted with a cost for that.")
    problem.add_terms(stabiliser.terms)
    found: list[Minimum] = []
    for number, minimum in enumerate(minima):
        lowest = min((one.at.objective for one in found), default=np.inf)
        if number >= _MOST_MINIMA or minimum.at.objective >= lowest:
            found.append(minimum._replace(at=_afresh(problem, minimum.at.u)))
            continue
        found.append(stabiliser.settle(minimum, (1.0,)))
        if stability_cost(found[-1].at) > 0:
            found.append(stabiliser.settle(minimum, (_WALL, 1.0))._replace(times_found=0))
    # Trials that came later count against the earlier minima too.
    found = distinct([one._replace(at=_afresh(problem, one.at.u)) for one in found])
    _afresh(problem, found[0].at.u)
    return [one._replace(times_found=max(one.times_found, 1)) for one in found]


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
    _afresh(problem, best.at.u)
    return [best, *(one for one in minima if one is not best)]


def stability_cost(at: Evaluation) -> float:
    """The part of the objective that is not deviations, but the cost of unstable phases."""
    parts = zip(at.problem.terms, at.parts, strict=True)
    return sum(
        float(part.residuals @ part.residuals)
        for (_, term), (part, _) in parts
        if isinstance(term, Stability)
    )
