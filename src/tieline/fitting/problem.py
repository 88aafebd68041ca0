"""A least-squares problem: all residuals as a function of the variables, with their exact Jacobian."""

from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from tieline.api.model import Model
from tieline.errors import InputError
from tieline.fitting.grading.objective import graded_terms
from tieline.fitting.liquids.miscibility import Miscible, kept_miscible
from tieline.fitting.liquids.reach import Reach
from tieline.fitting.liquids.rough import EqualFugacities, has_stand_in
from tieline.fitting.residuals import ErrorsInVariables, Measured, Part, Term, robust
from tieline.fitting.settings import Settings
from tieline.fitting.targets import targets
from tieline.fitting.variables import Variables
from tieline.kernels import Array
from tieline.measurements.sorting import by_content, sort_rows
from tieline.reading.table import Table

# The residuals at which a robust loss sets in by default: in standard deviations, and as a plain deviation.
_LOSS_IN_SIGMAS, _LOSS_IN_DEVIATIONS = 1.5, 0.02


class TooFewPoints(InputError):
    pass


class System(NamedTuple):
    """A model and the rows that it is to describe."""

    model: Model
    table: Table


@dataclass
class Evaluation:
    problem: "Problem"
    u: Array
    parts: list[tuple[Part, dict[int, Array]]]

    @cached_property
    def plain(self) -> Array:
        """The weighted residuals before any robust loss."""
        return np.concatenate([part.residuals for part, _ in self.parts])

    @cached_property
    def lost(self) -> Array:
        return np.concatenate([part.lost for part, _ in self.parts])

    @cached_property
    def plain_jacobian(self) -> Array:
        """A row for each variable."""
        jacobian, end = np.zeros((len(self.u), len(self.plain))), 0
        with np.errstate(all="ignore"):
            for part, directions in self.parts:
                start, end = end, end + len(part.residuals)
                for variable, direction in directions.items():
                    jacobian[variable, start:end] = part.slopes(direction)
        jacobian[~np.isfinite(jacobian)] = 0
        return jacobian

    @cached_property
    def _transformed(self) -> tuple[Array, Array | float]:
        problem = self.problem
        if problem.settings.loss == "linear":
            return self.plain * problem.emphasis, problem.emphasis
        residuals, slope = robust(self.plain, problem.settings.loss, problem.loss_scale)
        # The semi-predictive targets are demands, not points that might be outliers.
        residuals, slope = (
            np.where(problem.rows < 0, self.plain, residuals),
            np.where(problem.rows < 0, 1, slope),
        )
        return residuals * problem.emphasis, slope * problem.emphasis

    @property
    def residuals(self) -> Array:
        return self._transformed[0]

    @property
    def jacobian(self) -> Array:
        return self.plain_jacobian * self._transformed[1]

    @property
    def pull(self) -> Array:
        """Half the derivative of the objective by each plain residual."""
        return self._transformed[0] * self._transformed[1]

    @property
    def objective(self) -> float:
        return float(self.residuals @ self.residuals)

    def recounted(self) -> "Evaluation":
        """The same solutions, with the rows counted as they are now."""
        same = Evaluation(self.problem, self.u, self.parts)
        same.plain, same.plain_jacobian = self.plain, self.plain_jacobian
        return same


class Problem:
    """`rows` numbers each residual's row through all the systems' tables in turn; a target has -1."""

    def __init__(self, systems: Sequence[System], settings: Settings) -> None:
        self.systems, self.settings = systems, settings
        self.variables = Variables([system.model for system in systems], settings)
        measure = ErrorsInVariables if settings.objective == "likelihood" else Measured
        self.terms: list[tuple[int, Term]] = []
        for k, (model, table) in enumerate(systems):
            if settings.objective == "graded":
                model._require(2, "the objective graded")
                self.terms += [(k, term) for term in graded_terms(table.frame)]
            else:
                kinds = sort_rows(model, table, by_content(table.frame, model.equation.n, settings.calculate))
                self.terms += [(k, measure(kind, table, settings)) for kind in kinds]
            self.terms += [(k, term) for term in targets(model.equation.n, table, settings)]
        self.terms = [(k, term) for k, term in self.terms if len(term.rows)]
        count = sum(int(term.measured.sum()) for _, term in self.terms)
        if count < max(len(self.variables), 1):
            cause = (
                f"there are {len(self.variables)} free parameters, but only {count} measured values to fit."
            )
            raise TooFewPoints(cause, systems[0].table.path, hint="Free fewer parameters, or add points.")
        self.offsets = np.cumsum([0] + [len(system.table) for system in systems])
        self.add_terms([(0, term) for term in self._demands_on_liquids()])
        scaled_by_uncertainty = settings.objective in ("uncertainty", "likelihood")
        usual_scale = _LOSS_IN_SIGMAS if scaled_by_uncertainty else _LOSS_IN_DEVIATIONS
        self.loss_scale = settings.loss_scale or usual_scale
        self.emphasis: Array | float = 1.0

    def _demands_on_liquids(self) -> Iterator[Term]:
        model, table = self.systems[0]  # several systems are of pure fluids
        measured = [term for _, term in self.terms if isinstance(term, Measured)]
        if binaries := kept_miscible(model, table.frame, self.settings):
            yield Miscible(model.equation.n, binaries, measured)
        if any(map(has_stand_in, measured)):
            yield Reach(model, self.settings, measured)

    def add_terms(self, terms: Sequence[tuple[int, Term]]) -> None:
        """Each with the number of its system. Earlier evaluations are then out of date."""
        self.terms += terms
        self.rows = np.concatenate(
            [np.where(term.rows < 0, -1, term.rows + self.offsets[k]) for k, term in self.terms]
        )
        self.quantities = np.concatenate([term.quantities for _, term in self.terms])
        self.measured = np.concatenate([term.measured for _, term in self.terms])

    def roughened(self) -> "Problem | None":
        """A copy with quick stand-ins for the tie lines of three or more components, if there are any."""
        if not any(has_stand_in(term) for _, term in self.terms):
            return None
        rough = copy(self)
        rough.terms, rough.emphasis = [], 1.0
        rough.add_terms(
            [(k, EqualFugacities(term) if has_stand_in(term) else term) for k, term in self.terms]
        )
        return rough

    @cached_property
    def index(self) -> Array:
        """Each row's label in the index of its table."""
        return np.concatenate([system.table.frame.index.to_numpy() for system in self.systems])

    def count_rows(self, counts: Array | None) -> None:
        """Count each row so many times, as a bootstrap or a held-out test does. None counts each once."""
        self.emphasis = 1.0 if counts is None else np.sqrt(np.append(counts, 1.0)[self.rows])

    def __call__(self, u: Array, logarithmic: bool = False) -> Evaluation:
        with np.errstate(all="ignore"):
            models = [self.variables.bound(k, u) for k in range(len(self.systems))]
            return Evaluation(
                self, u, [(term(models[k][0], logarithmic), models[k][1]) for k, term in self.terms]
            )

    def forget(self) -> None:
        """Drop all warm starts, so that what follows does not depend on what went before."""
        for _, term in self.terms:
            term.forget()

    def choose_branches(self, u: Array) -> bool:
        """Move each point to the branch nearest to its measurement at u. Returns whether any moved."""
        with np.errstate(all="ignore"):
            moved = [
                term.kind.choose_branches(self.variables.model(k, u))
                for k, term in self.terms
                if isinstance(term, Measured)
            ]
        return any(moved)

    def far_off(self, evaluation: Evaluation) -> bool:
        """Whether some point is out by three quarters of its size or more."""
        parts = zip(self.terms, evaluation.parts, strict=True)
        return any(
            isinstance(term, Measured) and term.relative_errors(part).max(initial=0) > 0.75
            for (_, term), (part, _) in parts
        )

    def typical_error(self, evaluation: Evaluation) -> float:
        """The root mean square of the relative errors, whatever the objective."""
        parts = zip(self.terms, evaluation.parts, strict=True)
        errors = [term.relative_errors(part) for (_, term), (part, _) in parts if isinstance(term, Measured)]
        return float(np.sqrt(np.mean(np.concatenate([[0.0], *errors]) ** 2)))
