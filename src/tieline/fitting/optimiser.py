"""Minimisation through lmfit: from one start, from many, or globally."""

import logging
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import cycle, islice
from typing import Any, NamedTuple

import numpy as np

from tieline.console import progress
from tieline.errors import FitError
from tieline.fitting.problem import Evaluation, Problem
from tieline.fitting.targets import UcepBelow
from tieline.kernels import Array

log = logging.getLogger(__name__)

_POOR = 0.03  # a typical relative error above which other starts are tried unasked
_RESCUE_STARTS = 3
# With several minima likely: more if the best has lost points or is bad, the last if still bad, and then
# differential evolution.
_MORE_STARTS, _LAST_STARTS = 8, 6
_BAD = 0.3  # a typical relative error
_SAME = 0.01  # in the variables: minima nearer than this are one
_ROUGH_STARTS = 4  # of a quick stand-in, for each start that it is to find
_APART = 0.5  # in the variables: two such starts differ by this
_SCREENED = 4  # trial points evaluated for each one that is minimised from
# A search ends when so many steps for each variable have lowered the objective by less than this share of it.
_PATIENCE, _STALLED = 10, 1e-5


class _Arrived(Exception):
    """Ends a search that has reached a known minimum, or whose steps have ceased to matter, as at a kink."""


class Minimum(NamedTuple):
    at: Evaluation
    converged: bool
    evaluations: int
    times_found: int = 1
    start: int = 0  # the number of the first that led to it
    trials: tuple[Any, ...] = ()  # of each term that charges for unstable phases


def _parameters(problem: Problem, u: Array, held: Mapping[int, float], spans: bool = False) -> Any:
    import lmfit

    parameters = lmfit.Parameters()
    for k, variable in enumerate(problem.variables.list):
        if k not in held:
            low, high = map(variable.internal, variable.span if spans else variable.bounds)
            parameters.add(f"u{k}", min(max(float(u[k]), low), high), min=low, max=high)
    return parameters


def _is_at(at: Evaluation, other: Minimum, logarithmic: bool) -> bool:
    """An objective in logarithms does not compare with the other's, and the next stage will tell."""
    no_lower = logarithmic or at.objective >= other.at.objective
    return other.converged and no_lower and abs(at.u - other.at.u).max() < _SAME


def descend(
    problem: Problem,
    u: Array,
    held: Mapping[int, float] | None = None,
    logarithmic: bool = False,
    tolerance: float = 1e-11,
    known: Sequence[Minimum] = (),
    first: Evaluation | None = None,
) -> Minimum:
    """The nearest minimum, with any `held` variables (by number) at the given values of u.

    `first` is the problem's last evaluation, if that was at the start.
    """
    import lmfit

    held = held or {}
    varied = [k for k in range(len(u)) if k not in held]
    origin = np.array([held.get(k, u_k) for k, u_k in enumerate(u)], float)
    last = best = first or problem(origin, logarithmic)
    count, patience = 1, _PATIENCE * (len(varied) + 1)
    history: list[float] = []  # the lowest objective after each step
    if not varied:
        return Minimum(best, True, count)

    def evaluate(parameters: Any) -> Evaluation:
        nonlocal last, best, count
        trial = origin.copy()
        trial[varied] = [parameters[f"u{k}"].value for k in varied]
        trial[varied] += shift
        if (trial == best.u).all():
            return best
        if not (trial == last.u).all():
            last, count = problem(trial, logarithmic), count + 1
            best = last if last.objective < best.objective else best
            history.append(best.objective)
            if len(history) > patience and history[-patience] - best.objective < _STALLED * best.objective:
                raise _Arrived
            if any(_is_at(best, other, logarithmic) for other in known):
                raise _Arrived
        return last

    bounded = any(
        np.isfinite(problem.variables.list[k].internal(b))
        for k in varied
        for b in problem.variables.list[k].bounds
    )
    # MINPACK sizes its first step by the start, so without bounds it is shown one at zero.
    shift = 0.0 if bounded else origin[varied]
    minimiser = lmfit.Minimizer(
        lambda parameters: evaluate(parameters).residuals.copy(),
        _parameters(problem, origin if bounded else 0 * origin, held),
        calc_covar=False,
    )

    def jacobian(parameters: Any, **_: Any) -> Array:
        return evaluate(parameters).jacobian[varied].T

    options = {"ftol": tolerance, "xtol": tolerance, "max_nfev": 150 * (len(varied) + 1)}
    try:
        with np.errstate(all="ignore"):
            if bounded:
                result = minimiser.least_squares(jac=jacobian, gtol=None, **options)
            else:
                result = minimiser.leastsq(Dfun=jacobian, factor=2.0, diag=np.ones(len(varied)), **options)
    except _Arrived:
        return Minimum(best, True, count)
    return Minimum(best, not result.aborted and result.nfev < options["max_nfev"] - 1, count)


def from_start(problem: Problem, u: Array, known: Sequence[Minimum] = (), direct: bool = False) -> Minimum:
    """A whole local fit. It does not depend on any before it, but ends early at a `known` minimum."""
    problem.forget()
    problem.choose_branches(u)
    walls = {k: term for k, (_, term) in enumerate(problem.terms) if isinstance(term, UcepBelow)}
    for wall in walls.values():
        wall.steepness = 1.0
    count, known = 0, () if walls else known
    first: Evaluation | None = None if direct else problem(u)
    if first and problem.far_off(first):
        rough = descend(problem, u, logarithmic=True, tolerance=1e-3, known=known)
        u, count, first = rough.at.u, rough.evaluations, None
    for _ in range(3 + 3 * len(walls)):
        found = descend(problem, u, known=known, first=first)
        u, count, first = found.at.u, count + found.evaluations, None
        steeper = [wall.steepen(found.at.parts[k][0]) for k, wall in walls.items()]
        if not problem.choose_branches(u) and not any(steeper):
            break
    return found._replace(evaluations=count)


def _hypercube(problem: Problem, size: int, rng: np.random.Generator) -> list[Array]:
    """A Latin one, over the variables' spans."""
    columns = []
    for variable in problem.variables.list:
        low, high = map(variable.internal, variable.span)
        columns.append(low + (high - low) * (rng.permutation(size) + rng.uniform(size=size)) / size)
    return list(np.array(columns).T)


class Start(NamedTuple):
    u: Array
    direct: bool  # with no first stage in logarithms


def other_starts(problem: Problem) -> Iterator[Start]:
    """One endless, seeded sequence, so that a search from more starts includes any from fewer.

    They are the most promising of many trials. Logarithms show the way from afar, but where the model suits
    the data badly they lead every start into one basin. So every other later batch does without them.
    """

    def batch(count: int, rng: np.random.Generator, direct: bool) -> list[Start]:
        def score(u: Array) -> float:
            problem.forget()
            return problem(u, logarithmic=not direct).objective

        trials = _hypercube(problem, _SCREENED * count, rng)
        return [Start(u, direct) for u in sorted(trials, key=score)[:count]]

    for count in (_RESCUE_STARTS, _MORE_STARTS):
        yield from batch(count, np.random.default_rng(problem.settings.seed), False)
    rng = np.random.default_rng(problem.settings.seed)
    for direct in cycle((True, False)):
        yield from batch(_LAST_STARTS, rng, direct)


def screened_starts(problem: Problem, count: int) -> list[Array]:
    return [start.u for start in islice(other_starts(problem), count)]


def promising_starts(problem: Problem, count: int) -> list[Array]:
    """For tie lines, the best minima of their stand-in come first."""
    if not count or (rough := problem.roughened()) is None:
        return screened_starts(problem, count)
    minima: list[Minimum] = []
    for u in [np.zeros(len(problem.variables)), *screened_starts(rough, _ROUGH_STARTS * count)]:
        minima.append(descend(rough, u, tolerance=1e-4, known=minima))
    found: list[Array] = []
    for minimum in distinct(minima):
        if all(abs(minimum.at.u - u).max() > _APART for u in found):
            found.append(minimum.at.u)
    return found[:count] + screened_starts(problem, max(count - len(found), 0))


def _all_starts(problem: Problem) -> Iterator[Start]:
    """`other_starts`, with those from a stand-in for tie lines put among them."""
    others = other_starts(problem)
    if problem.roughened() is not None:
        yield from (Start(u, False) for u in promising_starts(problem, _RESCUE_STARTS))
        yield from islice(others, _RESCUE_STARTS, _RESCUE_STARTS + _MORE_STARTS)
        yield from (Start(u, False) for u in promising_starts(problem, _MORE_STARTS))
    yield from others


@np.errstate(all="ignore")
def _evolved(problem: Problem) -> Array:
    """Differential evolution over the variables' spans."""
    import lmfit

    def objective(parameters: Any) -> float:
        return problem(np.array(list(parameters.valuesdict().values()))).objective

    start = _parameters(problem, np.zeros(len(problem.variables)), {}, spans=True)
    result = lmfit.Minimizer(objective, start, calc_covar=False).scalar_minimize(
        "differential_evolution",
        seed=problem.settings.seed,
        popsize=12,
        tol=0.01,
        polish=False,
        max_nfev=1000 * len(start),
    )
    return np.array(list(result.params.valuesdict().values()))


def distinct(minima: list[Minimum]) -> list[Minimum]:
    kept: list[Minimum] = []
    for minimum in sorted(minima, key=lambda minimum: minimum.at.objective):
        for k, other in enumerate(kept):
            level = minimum.at.objective <= other.at.objective * (1 + 1e-6) + 1e-20
            if level or abs(minimum.at.u - other.at.u).max() < _SAME:
                kept[k] = other._replace(
                    times_found=other.times_found + minimum.times_found,
                    converged=other.converged or minimum.converged,
                    start=min(other.start, minimum.start),
                )
                break
        else:
            kept.append(minimum)
    return kept


def minimise(problem: Problem) -> list[Minimum]:
    """The distinct minima found, the lowest first."""
    settings = problem.settings
    minima = [from_start(problem, np.zeros(len(problem.variables)))]
    first = minima[0]
    ended_badly = not first.converged or first.at.lost.any() or problem.typical_error(first.at) > _POOR
    multimodal = any(variable.multimodal for variable in problem.variables.list)
    doubtful, sequence = ended_badly or multimodal, _all_starts(problem)

    def add(starts: Iterable[Start]) -> None:
        for u, direct in progress(starts, "Starts"):
            minima.append(from_start(problem, u, minima, direct)._replace(start=len(minima)))

    def lowest() -> Evaluation:
        return min((minimum.at for minimum in minima), key=lambda at: at.objective)

    if settings.search == "global":
        log.info("Searching globally.")
        usual = max(8 * len(problem.variables), _RESCUE_STARTS + multimodal * (_MORE_STARTS + _LAST_STARTS))
        add(islice(sequence, settings.starts - 1 if settings.starts else usual))
        add([Start(_evolved(problem), False)])
    elif settings.starts:
        add(islice(sequence, settings.starts - 1))
    elif doubtful:
        add(islice(sequence, _RESCUE_STARTS))
        if multimodal and (lowest().lost.any() or problem.typical_error(lowest()) > _BAD):
            add(islice(sequence, _MORE_STARTS))
            if problem.typical_error(lowest()) > _BAD:
                add(islice(sequence, _LAST_STARTS))
            if problem.typical_error(lowest()) > _BAD:
                add([Start(_evolved(problem), False)])
    has_moved, minima = len(minima) > 1, distinct(minima)
    best = minima[0]
    if best.at.lost[problem.measured].all():
        raise FitError(
            "the model has no solution at any point, from any start. Check the components, their order "
            "and the units."
        )
    if has_moved:
        problem.forget()
        problem.choose_branches(best.at.u)
        problem(best.at.u)
    return minima
