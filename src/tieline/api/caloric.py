"""Heat capacities, the speed of sound, and the Joule-Thomson coefficient with its inversion curve."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from tieline.api.batches import fractions, in_blocks, numbers, one_of, positive
from tieline.api.definition import Definition
from tieline.api.ideal_gas import ideal_heat_capacity, molar_mass
from tieline.api.results import Result
from tieline.equilibrium.phase import caloric, density, joule_thomson
from tieline.equilibrium.status import only_ok
from tieline.errors import InputError
from tieline.kernels import Array

_PHASES = ("stable", "liquid", "vapour")


class HeatCapacitySlopes(NamedTuple):
    cp: Array
    cv: Array


@dataclass(frozen=True, eq=False, repr=False)
class HeatCapacity(Result):
    T: Array
    P: Array
    rho: Array
    cp: Array
    cv: Array
    gradient: dict[str, HeatCapacitySlopes]
    _plotted = "cp"


@dataclass(frozen=True, eq=False, repr=False)
class SpeedOfSound(Result):
    T: Array
    P: Array
    rho: Array
    speed: Array
    gradient: dict[str, Array]
    _plotted = "speed"


@dataclass(frozen=True, eq=False, repr=False)
class JouleThomson(Result):
    T: Array
    P: Array
    rho: Array
    cp: Array
    mu: Array  # K/Pa
    gradient: dict[str, Array]  # of mu
    _plotted = "mu"


@dataclass(frozen=True, eq=False, repr=False)
class InversionCurve(Result):
    T: Array
    P: Array
    rho: Array


def _supplied(name: str, values: ArrayLike | None) -> Array:
    """Positive numbers, or NaN for a state at which their source has none."""
    array = numbers(name, np.nan if values is None else values)
    positive(name, array[~np.isnan(array)])
    return array


class Caloric(Definition):
    def _root(self, T: Array, P: Array, x: Array, phase: str) -> tuple[Array, Array]:
        """The status and the density, as `density` gives them."""
        root = density.density(self.bound, T, P, x, phase)
        code = density.tested(self.bound, T, x, root) if phase == "stable" else root.code
        self._warn_if_extrapolated(only_ok(T, code), root.rho * x)
        return code, only_ok(root.rho, code)

    def _state(self, T: ArrayLike, P: ArrayLike, x1: ArrayLike | None, phase: str) -> list[Array]:
        self._require_one_equation("heat capacity, speed of sound or Joule-Thomson coefficient")
        one_of("phase", phase, _PHASES)
        return [positive("T", T), positive("P", P), *fractions("x", x1, self.equation.n)]

    def heat_capacity(
        self,
        T: ArrayLike,
        P: ArrayLike,
        x1: ArrayLike | None = None,
        *,
        phase: str = "stable",
        gradient: Sequence[str] = (),
    ) -> HeatCapacity:
        """cp and cv of one phase, chosen as in `density`. A mixture that would split is `unstable`."""
        ideal_cp, directions = ideal_heat_capacity(self, "heat capacity"), self._directions(gradient)

        def solve(rows: Array) -> list[Array]:
            T, P, x = rows[0], rows[1], rows[2:]
            code, rho = self._root(T, P, x, phase)
            found = caloric.heat_capacities(self.bound, T, x, rho, ideal_cp(T, x)).where(code)
            slopes = [found.slopes(direction) for direction in directions.values()]
            return [found.code, T, P, only_ok(rho, found.code), *found.values, *slopes]

        code, T, P, rho, cp, cv, *slopes = in_blocks(solve, *self._state(T, P, x1, phase))
        by_name = {
            name: HeatCapacitySlopes(*np.moveaxis(slope, -1, 0))
            for name, slope in zip(directions, slopes, strict=True)
        }
        return HeatCapacity(code, T, P, rho, cp, cv, by_name)

    def speed_of_sound(
        self,
        T: ArrayLike,
        P: ArrayLike,
        x1: ArrayLike | None = None,
        *,
        phase: str = "stable",
        gradient: Sequence[str] = (),
    ) -> SpeedOfSound:
        """In one phase, which is chosen as in `density`. A mixture that would split is `unstable`."""
        ideal_cp, mass = ideal_heat_capacity(self, "speed of sound"), molar_mass(self)
        directions = self._directions(gradient)

        def solve(rows: Array) -> list[Array]:
            T, P, x = rows[0], rows[1], rows[2:]
            code, rho = self._root(T, P, x, phase)
            found = caloric.speed_of_sound(self.bound, T, x, rho, ideal_cp(T, x), mass @ x).where(code)
            slopes = [found.slopes(direction)[0] for direction in directions.values()]
            return [found.code, T, P, only_ok(rho, found.code), found.values[0], *slopes]

        code, T, P, rho, speed, *slopes = in_blocks(solve, *self._state(T, P, x1, phase))
        return SpeedOfSound(code, T, P, rho, speed, dict(zip(directions, slopes, strict=True)))

    def joule_thomson(
        self,
        T: ArrayLike,
        P: ArrayLike,
        x1: ArrayLike | None = None,
        *,
        rho: ArrayLike | None = None,
        cp: ArrayLike | None = None,
        phase: str = "stable",
        gradient: Sequence[str] = (),
    ) -> JouleThomson:
        """dT/dP at constant enthalpy, in one phase.

        The model gives whichever of the density `rho` and the real fluid's `cp` is left out. With `rho`,
        its derivatives are taken at that density, whatever its own pressure is there. Without, `phase`
        chooses the root as in `density`. A NaN in `rho` or `cp` makes that point `out-of-range`.
        """
        own_density, directions = rho is None, self._directions(gradient)
        ideal_cp = None
        if cp is None:
            advice = "Give cp, measured or from a reference equation."
            ideal_cp = ideal_heat_capacity(self, "heat capacity of its own", advice)

        def solve(rows: Array) -> list[Array]:
            given_rho, given_cp, T, P, x = *rows[:4], rows[4:]
            if own_density:
                code, rho = self._root(T, P, x, phase)
            else:
                code, rho = caloric.code_at_density(self.bound, T, given_rho * x), given_rho
                self._warn_if_extrapolated(only_ok(T, code), rho * x)
            cp = given_cp if ideal_cp is None else ideal_cp(T, x)
            found = caloric.joule_thomson(self.bound, T, x, rho, cp, own_density, ideal_cp is not None)
            found = found.where(code)
            mu, own_cp = found.values
            slopes = [found.slopes(direction)[0] for direction in directions.values()]
            rho = only_ok(rho, found.code) if own_density else rho
            return [found.code, T, P, rho, given_cp if ideal_cp is None else own_cp, mu, *slopes]

        columns = _supplied("rho", rho), _supplied("cp", cp), *self._state(T, P, x1, phase)
        code, T, P, rho, cp, mu, *slopes = in_blocks(solve, *columns)
        return JouleThomson(code, T, P, rho, cp, mu, dict(zip(directions, slopes, strict=True)))

    def inversion_curve(self, T: ArrayLike | None = None, *, points: int = 100) -> InversionCurve:
        """The stable states of a pure fluid at which the Joule-Thomson coefficient is zero.

        Without T, the whole curve within the model's range, by rising temperature. It is empty if there
        is none.
        """
        self._require(1, "the inversion curve")
        self._require_one_equation("inversion curve")
        if not isinstance(points, int | np.integer) or points < 2:
            raise InputError(f"points is {points!r}, but should be a whole number of at least 2.")
        if T is None:
            with np.errstate(all="ignore"):
                T = joule_thomson.inversion_temperatures(self.bound, points)

        def solve(rows: Array) -> list[Array]:
            found = joule_thomson.inversion(self.bound, rows[0])
            return [found.code, rows[0], found.P, found.rho]

        return InversionCurve(*in_blocks(solve, positive("T", T)))
