"""What every equation of state is: one function, and the list of its parameters."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, permutations
from typing import ClassVar, NamedTuple, TypeAlias

import casadi as ca

from tieline.kernels import Expr

N_A = 6.02214076e23
K_B = 1.380649e-23
R = N_A * K_B

Fractions: TypeAlias = Sequence[Expr]
# Gives a component's constant by name, from the model file or else from the database.
Lookup: TypeAlias = Callable[[str], float]
Rule: TypeAlias = float | Callable[[Lookup], float]


class Pair(NamedTuple):
    """The parts of a binary parameter's name, such as g21_T, and so the components that it is between."""

    stem: str
    i: int
    j: int
    suffix: str
    symmetric: bool

    def name_between(self, i: int, j: int, n: int) -> str:
        """Its name in a model of n components, where these two have the places i and j."""
        i, j = sorted((i, j)) if self.symmetric else (i, j)
        return self.stem + _pair(n, i, j) + self.suffix


@dataclass(frozen=True)
class Parameter:
    key: str
    unit: str
    meaning: str
    default: Rule | None = None  # without one, the value is given, looked up, or fitted from `start`
    start: Rule | None = None  # where a fit begins if no value is given; never used to predict
    span: tuple[float, float] | None = None  # where values usually lie: the range of a global search
    bounds: tuple[float, float] = (-math.inf, math.inf)  # where values can lie
    positive: bool = False  # above zero, and fitted in its logarithm
    may_vanish: bool = False  # though positive, it may be exactly zero
    minor: bool = False  # left out of outputs while it keeps its default
    multimodal: bool = False  # a fit of it often has several minima, so one start is not enough
    listed_in: str = ""  # a key, such as `antoine`, whose list may give it along with its fellows
    component: int | None = None
    pair: Pair | None = None

    @property
    def name(self) -> str:
        """`k12`, or `sigma_A[2]` for a parameter of the second component."""
        return self.key if self.component is None else f"{self.key}[{self.component + 1}]"

    def of(self, component: int) -> "Parameter":
        return replace(self, component=component)


def for_each(n: int, *parameters: Parameter) -> list[Parameter]:
    return [parameter.of(i) for i in range(n) for parameter in parameters]


TC = Parameter("Tc_K", "K", "critical temperature", positive=True)
PC = Parameter("Pc_MPa", "MPa", "critical pressure", positive=True)
OMEGA = Parameter("omega", "", "acentric factor", span=(-0.2, 1.0))


def _pair(n: int, i: int, j: int) -> str:
    return f"{i + 1}{'_' if n > 9 else ''}{j + 1}"


def for_pairs(n: int, parameter: Parameter, symmetric: bool = True, thermal: bool = True) -> list[Parameter]:
    """A binary parameter for each pair: k12 + k12_T T + k12_invT / T, or a constant if not `thermal`."""
    found = []
    for i, j in combinations(range(n), 2) if symmetric else permutations(range(n), 2):
        key, unit = parameter.key + _pair(n, i, j), parameter.unit
        meaning = (
            parameter.meaning.replace("ij", _pair(n, i, j))
            .replace("_i", f"_{i + 1}")
            .replace("_j", f"_{j + 1}")
        )
        pair = Pair(parameter.key, i, j, "", symmetric)
        found.append(replace(parameter, key=key, meaning=meaning, pair=pair))
        if not thermal:
            continue
        low, high = parameter.span or (-1.0, 1.0)
        for suffix, term, units, size in (
            ("_T", "T", f"{unit or 1}/K", 1 / 300),
            ("_invT", "1/T", f"{unit} K", 300),
        ):
            span = ((low - high) / 2 * size, (high - low) / 2 * size)
            meaning = f"coefficient of {term} in {key}"
            coefficient = Parameter(key + suffix, units.strip(), meaning, 0.0, span=span, minor=True)
            found.append(replace(coefficient, pair=pair._replace(suffix=suffix)))
    return found


class Symbols:
    """The parameters, as a model's function sees them."""

    def __init__(self, n: int, symbols: Mapping[str, Expr]) -> None:
        self._n, self._symbols = n, symbols

    def __getitem__(self, key: str | tuple[str, int]) -> Expr:
        """`p["q1"]`, or `p["Tc_K", i]` for a component's."""
        return self._symbols[key if isinstance(key, str) else f"{key[0]}[{key[1] + 1}]"]

    def each(self, key: str) -> list[Expr]:
        return [self[key, i] for i in range(self._n)]

    def component(self, i: int) -> Callable[[str], Expr]:
        return lambda key: self[key, i]

    def through(self, value: Expr) -> Expr:
        """The same value. If much of a model depends on the state only through it, saying so saves work."""
        return value

    def pair(self, key: str, i: int, j: int, T: Expr) -> Expr:
        """A binary parameter at T. It is zero for i = j."""
        if i == j:
            return 0.0
        name = key + _pair(self._n, i, j)
        name = name if name in self._symbols else key + _pair(self._n, j, i)
        value = self[name]
        return (
            value + self[name + "_T"] * T + self[name + "_invT"] / T
            if name + "_T" in self._symbols
            else value
        )


def dot(x: Iterable[Expr], values: Iterable[Expr]) -> Expr:
    return sum(x_i * value for x_i, value in zip(x, values, strict=True))


class Shifted(list[Expr]):
    """Mole fractions as base + shifts, where the shifts are differentiated by and then set to zero."""

    def __init__(self, base: Expr, shifts: Expr) -> None:
        super().__init__(ca.vertsplit(base + shifts))
        self.base, self.shifts = base, shifts


def quadratic(x: Fractions, cross: Callable[[int, int], Expr]) -> Expr:
    """The double sum of x_i x_j cross(i, j), for a symmetric `cross`."""
    n = len(x)
    if isinstance(x, Shifted):
        # Expanded in the shifts, its derivatives all come from one product of the matrix with x.
        upper = ca.vertcat(ca.SX(0, 1), *(cross(i, j) for i in range(n) for j in range(i, n)))
        matrix = ca.tril2symm(ca.SX(ca.Sparsity.lower(n), ca.densify(upper)))
        return ca.dot(x.base + 2 * x.shifts, matrix @ x.base) + ca.dot(x.shifts, matrix @ x.shifts)
    return sum(
        x[i] * (x[i] * cross(i, i) + sum(x[j] * (2 * cross(i, j)) for j in range(i + 1, n))) for i in range(n)
    )


def polynomial(coefficients: Sequence[Expr], x: Expr) -> Expr:
    """c0 + c1 x + c2 x^2 + ..."""
    value = coefficients[-1]
    for coefficient in reversed(coefficients[:-1]):
        value = value * x + coefficient
    return value


@dataclass(frozen=True)
class Equation:
    """The structure of a model: all that its expressions depend on. Values come at run time.

    T is in K, rho is the total density in mol/m3, and x are the mole fractions. Expressions must stay
    differentiable where a fraction is zero.
    """

    n: int

    def parameters(self) -> list[Parameter]:
        raise NotImplementedError

    def helmholtz(self, T: Expr, rho: Expr, x: Fractions, p: Symbols) -> Expr:
        """The residual Helmholtz energy of a mole, over RT."""
        raise NotImplementedError

    def max_density(self, T: Expr, x: Fractions, p: Symbols) -> Expr:
        """What solvers stay below: about four times the critical density, and short of any false branch."""
        raise NotImplementedError

    def temperature_scale(self, x: Fractions, p: Symbols) -> Expr:
        """The critical temperature, to within a factor of two or so."""
        return dot(x, p.each("Tc_K"))

    def in_range(self, T: Expr, rho: Expr, x: Fractions, p: Symbols) -> Expr:
        """Whether the equation holds here. Elsewhere, solvers report `out-of-range`."""
        return 1

    def extrapolates(self, T: Expr, rho: Expr, x: Fractions, p: Symbols) -> Expr:
        """Whether a state that is in range deserves a warning."""
        return 0

    def unbonded(self, T: Expr, rho: Expr, x: Fractions, p: Symbols) -> list[Expr]:
        """For each component, the fraction of its molecules with no site bonded."""
        return [1] * self.n


@dataclass(frozen=True)
class TwoWells(Equation):
    """A liquid and a gas with separate equations. They have no critical point, and the liquid no density."""

    DIVIDE: ClassVar[float] = 0.4  # the packing at which the gas's equation gives way to the liquid's


@dataclass(frozen=True)
class PressureEquation(Equation):
    """An equation for a pure fluid that is published as P(T, rho) alone."""

    def pressure(self, T: Expr, rho: Expr, p: Symbols) -> Expr:
        """The pressure in Pa."""
        raise NotImplementedError
