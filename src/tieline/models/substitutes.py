"""Constants that a model file may leave out, because a stated rule derives them."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Protocol, cast

from tieline.kernels import Array
from tieline.models.base import Lookup


class Reference(Hashable, Protocol):
    """A fluid's reference equation of state, in SI units."""

    Tc: float
    T_min: float  # the triple point
    T_max: float

    @property
    def boyle(self) -> tuple[float, float]:
        """The temperature at which B2 is zero, and T dB2/dT there."""

    def virials(self, T: float) -> tuple[float, float]:
        """B2 and C."""

    def saturation(self, T: float) -> dict[str, float]:
        """By canonical column name."""

    def boiling_point(self) -> float: ...


class Curve(Protocol):
    """A vapour-pressure equation of the handbooks."""

    @property
    def form(self) -> str: ...
    @property
    def constants(self) -> Mapping[str, float]: ...
    @property
    def T_min(self) -> float: ...
    @property
    def T_max(self) -> float: ...
    @property
    def Tc(self) -> float | None: ...
    @property
    def source(self) -> str: ...


class Fluid(Protocol):
    """What the loader knows of a component."""

    def __call__(self, key: str) -> float:
        """A constant or another parameter: given, looked up or derived."""

    def gives(self, key: str) -> bool:
        """Whether the model file itself has this parameter."""

    def states(self, key: str) -> bool:
        """Whether the component's own entry has this key."""

    def looked_up(self, key: str) -> float:
        """A constant from the database."""

    def cas(self) -> str:
        """Empty for a compound that is not known."""

    def vapour_pressure(self, T: Array) -> Array:
        """From the handbooks, in Pa. NaN where they have none."""

    def has(self, key: str) -> bool:
        """Whether the database has this constant."""

    def is_free(self, key: str) -> bool:
        """Whether this parameter is about to be fitted."""

    def curves(self) -> Sequence[Curve]:
        """The best first."""

    def size(self, key: str) -> float:
        """`r`, `q` or `V_cm3_mol`, looked up and noted. An InputError where it is not known."""

    def has_size(self, key: str) -> bool: ...

    def polar_terms(self) -> tuple[tuple[float, float], str]:
        """Tsonopoulos's a and b, and the class of compound that they are for."""

    def is_acid(self) -> bool:
        """Whether it is a carboxylic acid."""

    def mixture(self) -> Sequence["Fluid"]:
        """All the model's components."""

    def note(self, text: str) -> None:
        """Say in the component's `source` where a value came from."""

    def reference(self) -> Reference:
        """An InputError for a fluid that has none."""


@dataclass(frozen=True)
class Substitute:
    """A parameter's default, with the note of its origin that goes into the component's `source`.

    A rule with several possible origins has no note here, and gives it to `Fluid.note`.
    """

    note: str
    rule: Callable[[Fluid], float]

    def __call__(self, fluid: Lookup) -> float:
        return self.rule(cast(Fluid, fluid))
