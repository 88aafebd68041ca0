"""The Joule-Thomson coefficient and its inversion curve."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from tieline.api.batches import in_blocks, numbers, one_of, positive
from tieline.api.definition import Definition
from tieline.api.results import Result
from tieline.equilibrium import status
from tieline.equilibrium.phase import density, joule_thomson
from tieline.equilibrium.status import only_ok
from tieline.errors import InputError
from tieline.kernels import Array
from tieline.models.base import R
from tieline.models.routines import has_gas
from tieline.substances.ideal_gas import heat_capacity_of


@dataclass(frozen=True, eq=False)
class JouleThomson(Result):
    T: Array
    P: Array
    rho: Array
    cp: Array
    mu: Array  # K/Pa


@dataclass(frozen=True, eq=False)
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
    def joule_thomson(
        self,
        T: ArrayLike,
        P: ArrayLike,
        *,
        rho: ArrayLike | None = None,
        cp: ArrayLike | None = None,
        phase: str = "stable",
    ) -> JouleThomson:
        """dT/dP at constant enthalpy, for a pure fluid.

        The model gives whichever of the density `rho` and the real fluid's `cp` is left out. With `rho`,
        its derivatives are taken at that density, whatever its own pressure is there. Without, `phase`
        chooses the root as in `density`. A NaN in `rho` or `cp` makes that point `out-of-range`.
        """
        self._require(1, "the Joule-Thomson coefficient")
        one_of("phase", phase, ("stable", "liquid", "vapour"))
        if cp is None and not has_gas(self.bound.routines):
            cause = f"{self.title} holds only for the dense fluid, so it has no heat capacity of its own."
            raise InputError(cause, hint="Give cp, measured or from a reference equation.")
        ideal_cp = heat_capacity_of(self.details[0]) if cp is None else None

        def solve(rows: Array) -> list[Array]:
            T, P, densities, capacities = rows
            code = np.zeros(len(T), np.int8)
            if rho is None:
                root = density.density(self.bound, T, P, np.ones((1, len(T))), phase)
                code, densities = root.code, only_ok(root.rho, root.code)
            at = joule_thomson.throttling(self.bound, T, densities)
            code = np.where(code == status.OK, at.code, code)
            if ideal_cp is not None:
                cv = ideal_cp(T) - R + joule_thomson.residual_cv(self.bound, T, densities)
                code[(code == status.OK) & (cv <= 0)] = status.UNSTABLE
                capacities = only_ok(cv + at.cp_less_cv, code)
            code[(code == status.OK) & np.isnan(capacities)] = status.OUT_OF_RANGE
            self._warn_if_extrapolated(only_ok(T, code), densities)
            shown = only_ok(densities, code) if rho is None else densities
            return [code, T, P, shown, capacities, only_ok(at.mu_cp / capacities, code)]

        columns = positive("T", T), positive("P", P), _supplied("rho", rho), _supplied("cp", cp)
        return JouleThomson(*in_blocks(solve, *columns))

    def inversion_curve(self, T: ArrayLike | None = None, *, points: int = 100) -> InversionCurve:
        """The stable states of a pure fluid at which the Joule-Thomson coefficient is zero.

        Without T, the whole curve within the model's range, by rising temperature. It is empty if there
        is none.
        """
        self._require(1, "the inversion curve")
        if not isinstance(points, int | np.integer) or points < 2:
            raise InputError(f"points is {points!r}, but should be a whole number of at least 2.")
        if T is None:
            with np.errstate(all="ignore"):
                T = joule_thomson.inversion_temperatures(self.bound, points)

        def solve(rows: Array) -> list[Array]:
            found = joule_thomson.inversion(self.bound, rows[0])
            return [found.code, rows[0], found.P, found.rho]

        return InversionCurve(*in_blocks(solve, positive("T", T)))
