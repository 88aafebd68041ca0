"""What a kind of measurement has to say of itself. Fits, checks, reports and `predict` ask nothing else."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import ClassVar, NamedTuple

import numpy as np
import pandas as pd

from tieline import quantities
from tieline.api.model import Model
from tieline.errors import InputError
from tieline.kernels import Array, Bound
from tieline.measurements.grouping import column, composition, has, text
from tieline.measurements.registry import Convention
from tieline.plots.figure import Figure

Columns = dict[str, Array]  # in the columns' own units, under the names of the measured ones


class Options(NamedTuple):
    """Choices that a user may make in a prediction."""

    branch: str = "nearest"  # to the measurement; or `normal`, or `retrograde`
    convention: Convention = "own"


@dataclass
class Results:
    """A model's answer with no guess and with every check. A value is NaN unless its status is `ok`."""

    status: Array
    values: Columns
    others: Columns = field(default_factory=dict)  # columns that keep their names, with no `_calc`


@dataclass
class Solved:
    """A model's answer within a search. A metastable one serves, because the objective has to stay smooth."""

    values: Columns  # NaN for a point that is lost
    slopes: Callable[[Array], Columns]  # along a direction in the parameters
    input_slopes: Callable[[str], Columns] | None = None  # by one of the kind's `inputs`
    stand_ins: Array | None = None  # the places of points with no solution, whose values only lead the search


class Fitted(NamedTuple):
    """What a figure shows: a fitted model, and those of its rows that are of the figure's kinds."""

    label: str
    model: Model
    points: pd.DataFrame  # with their calculated columns
    bands: pd.DataFrame | None = None


Drawing = Callable[[Sequence[Fitted]], Iterator[Figure]]


class Kind:
    """Some rows of a table that are of one kind. A subclass gives `needs`, `results` and `solve`."""

    point: ClassVar[str] = ""
    """The word in the column `point` that makes a row this kind's, and no other's."""
    marks: ClassVar[tuple[str, ...]] = ()
    """A value in one of these columns makes a row this kind's. It may be other kinds' too."""
    borrows: ClassVar[tuple[str, ...]] = ()
    """Columns that it may take as given. In a prediction, they mark no other kind on its rows."""
    options: ClassVar[tuple[str, ...]] = ()
    """The fields of `Options` that `predict` lets a user set."""
    guides: ClassVar[tuple[str, ...]] = ()
    """Outputs that nobody measures. They lead the search, and are zero where all is well."""
    in_percent: ClassVar[bool] = True
    """Whether its deviations mean something as percentages, for quantities that usually have them so."""
    phase: ClassVar[str] = ""
    """The short name of the composition, measured or calculated, of a phase that must not split: `x`."""
    other_liquid: ClassVar[str] = ""
    """That of a calculated liquid in equilibrium with it. The stability test looks between the two."""
    phase_is_liquid: ClassVar[bool | None] = None
    """None if it may be a liquid or a gas."""
    is_split: ClassVar[bool] = False
    """Whether its rows are of two liquids."""
    needs_vapour: ClassVar[bool] = False
    """Whether a model of liquids alone is of no use for it."""
    needs_one_equation: ClassVar[bool] = False
    """Whether it takes a true equation of state: an activity model has no density and no critical point."""

    def __init__(self, name: str, model: Model, frame: pd.DataFrame, rows: Array) -> None:
        self.name = name
        self.model = model  # in a fit, the one that it starts from
        self.n = model.equation.n
        self.frame = frame  # these rows alone
        self.rows = rows  # their places in the whole table
        self._columns: Columns = {}

    def __len__(self) -> int:
        return len(self.rows)

    def __getitem__(self, name: str) -> Array:
        """A column, or NaN if the table lacks it."""
        if name not in self._columns:  # pandas is slow, and a search asks at every step
            self._columns[name] = column(self.frame, name)
        return self._columns[name]

    def composition(self, letter: str = "x") -> Array:
        """As the solvers take it: a row for each component."""
        return composition(self.frame, letter, self.n)

    def fractions(self, letter: str = "x") -> Array:
        """As `Model` takes them."""
        z = self.composition(letter)
        return z[0] if self.n <= 2 else z.T

    def given_fractions(self, letter: str = "x") -> list[str]:
        """The columns that fix a composition."""
        return [f"{letter}{i + 1}" for i in range(self.n - 1)]

    # Which rows are its own.

    @classmethod
    def worded_rows(cls, frame: pd.DataFrame, n: int) -> Array:
        return text(frame, quantities.POINT) == cls.point

    @classmethod
    def marked_rows(cls, frame: pd.DataFrame, n: int) -> Array:
        return has(frame, *cls.marks)

    @classmethod
    def has_own_column(cls) -> bool:
        """Whether it is calculated from, or gives, a column besides T, P and the compositions."""
        return bool(cls.marks or cls.borrows)

    @classmethod
    def plain_rows(cls, frame: pd.DataFrame, n: int) -> Array:
        """Which rows it takes of those that nothing marks, and that give only T, P and compositions."""
        return np.zeros(len(frame), bool)

    @classmethod
    def possible_rows(cls, frame: pd.DataFrame, n: int) -> Array:
        """Which of those it can take when the user asks for it."""
        return np.ones(len(frame), bool)

    @classmethod
    def batches(cls, frame: pd.DataFrame, n: int) -> Array:
        """A label for each row. Rows with different labels have different `needs`, and are kept apart."""
        return np.zeros(len(frame), int)

    def needs(self) -> list[str]:
        """The columns that fix a state. A blank in one is an error."""
        return ["T_K", "P_MPa", *self.given_fractions()]

    # Its values.

    def results(self, model: Model, options: Options) -> Results:
        raise NotImplementedError

    def every_solution(self, model: Model) -> tuple[Array, Results]:
        """For `predict --branch all`: the row that each solution belongs to, and the solutions."""
        return np.arange(len(self)), self.results(model, Options())

    @classmethod
    def compares(cls, name: str) -> bool:
        """Whether a measured column is this kind's to answer for, on a row that is of other kinds too."""
        return name in cls.marks

    @classmethod
    def warnings(cls, points: pd.DataFrame) -> list[str]:
        """What a user should know of its rows in a fit's table of results."""
        return []

    # In a fit.

    def outputs(self) -> list[str]:
        """The columns that `solve` gives. A blank in one is passed over."""
        return [name for name in self.marks if name in self.frame]

    def inputs(self) -> Columns:
        """The given columns that the objective `likelihood` may move, with `Solved.input_slopes`."""
        return {}

    def prepare(self) -> None:
        """Called once before the first `solve`: check that these rows can be fitted, and set up for it."""

    def solve(self, model: Bound, inputs: Columns) -> Solved:
        raise InputError(f"{self.name} can be predicted, but not fitted.")

    def forget(self) -> None:
        """Drop the warm start."""

    def choose_branches(self, model: Model) -> bool:
        """Give each point the branch nearest to its measurement. Returns whether any changed."""
        return False

    def weight(self, name: str) -> Array | float:
        """The default weight of an output's squares."""
        return 1.0

    def size(self, name: str) -> Array:
        """The deviation that counts as an error of 100 %. The objective `relative` divides by it."""
        if quantities.is_fraction(name):
            return np.where(self.is_logit(name), 4 * self[name] * (1 - self[name]), 1.0)
        return abs(self[name])

    def largest_size(self, name: str) -> Array:
        """No point costs more than ten times this deviation, which is what a lost one costs."""
        return self.size(name)

    def is_logarithmic(self, name: str) -> bool:
        """Whether a search that starts far off should first compare this output in logarithms."""
        return quantities.of(name).values in ("positive", "not negative")

    def is_logit(self, name: str) -> Array | bool:
        """Whether the objective `relative` compares a fraction in ln(x / (1 - x)), so that traces count."""
        return False

    def flaw(self, model: Bound) -> str:
        """A sentence if the model matches these rows in a way that is not physical."""
        return ""

    # Its figure.

    @classmethod
    def drawing(cls) -> Drawing:
        """What makes its figures. Kinds that name the same function are drawn together."""
        from tieline.measurements.properties.curves import property_curves  # which imports this module

        return property_curves
