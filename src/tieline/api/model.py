"""The properties that a model gives. Arguments are SI, and broadcast against each other."""

import numpy as np
from numpy.typing import ArrayLike

from tieline.api.batches import fractions, in_blocks, one_of, positive
from tieline.api.boundaries import Boundaries
from tieline.api.caloric import Caloric
from tieline.api.gas import Gas
from tieline.api.mixtures import Mixtures
from tieline.api.phase_behaviour import PhaseBehaviour
from tieline.api.results import Density, Saturation
from tieline.api.splits import Splits
from tieline.equilibrium import status
from tieline.equilibrium.boundaries import boundary, coexistence
from tieline.equilibrium.phase import density
from tieline.equilibrium.phase.properties import describe
from tieline.equilibrium.status import only_ok
from tieline.errors import InputError
from tieline.kernels import Array


class Model(Boundaries, PhaseBehaviour, Caloric, Mixtures, Gas, Splits):
    """An equation of state with its parameters. `load_model` makes one.

    A composition is the mole fraction of the first component for a binary, and all the fractions along
    the last axis for three or more components.
    """

    def saturation(self, T: ArrayLike | None = None, *, P: ArrayLike | None = None) -> Saturation:
        """A pure fluid's liquid and vapour, at given T or else at given P."""
        self._require(1, "saturation")
        if (T is None) == (P is None):
            raise InputError("saturation needs either T or P.")
        held, value = ("T", T) if P is None else ("P", P)

        def solve(rows: Array) -> list[Array]:
            found = boundary.solve(self.bound, True, held, rows[0], np.ones_like(rows))
            at, code = found.state, found.code
            self._warn_if_extrapolated(only_ok(at.T, code), at.given)
            h_vap = coexistence.enthalpy_change(self.bound, at.T, found.z, found.U)
            unbonded = [describe(self.bound, "unbonded", at.T, rho)[0] for rho in (at.given, at.incipient)]
            state = [rows[0], only_ok(at.P, code)] if held == "T" else [only_ok(at.T, code), rows[0]]
            return [
                code,
                *state,
                *(
                    only_ok(v, code)
                    for v in (self._real_density(at.given), at.incipient[0], h_vap, *unbonded)
                ),
            ]

        return Saturation(*in_blocks(solve, positive(held, np.nan if value is None else value)))

    def pressure(self, T: ArrayLike, rho: ArrayLike, x1: ArrayLike | None = None) -> Density:
        """The pressure of one phase at a given density. Where dP/drho is not positive it is `unstable`."""
        self._require_one_equation("pressure at a given density")

        def solve(rows: Array) -> list[Array]:
            T, rho = rows[0], rows[1] * rows[2:]
            P, stiffness, eta, valid = (
                describe(self.bound, name, T, rho) for name in ("P", "stiffness", "eta", "in_range")
            )
            code = np.where(
                (valid > 0) & (eta < 1),
                np.where(stiffness > 0, status.OK, status.UNSTABLE),
                status.OUT_OF_RANGE,
            )
            P = only_ok(P, code)
            return [code, T, P, rows[1], density.ln_fugacity_coefficients(self.bound, T, P, rho)]

        return Density(
            *in_blocks(solve, positive("T", T), positive("rho", rho), *fractions("x", x1, self.equation.n))
        )

    def density(
        self, T: ArrayLike, P: ArrayLike, x1: ArrayLike | None = None, *, phase: str = "stable"
    ) -> Density:
        """The density of one phase. A mixture that would split is `unstable`.

        `phase="liquid"` or `"vapour"` gives the densest or the lightest root instead, metastable or not.
        An activity model's liquid has no density, and is `out-of-range`, but it does have `ln_phi`.
        """
        one_of("phase", phase, ("stable", "liquid", "vapour"))

        def solve(rows: Array) -> list[Array]:
            T, P, x = rows[0], rows[1], rows[2:]
            root = density.density(self.bound, T, P, x, phase)
            code = density.tested(self.bound, T, x, root) if phase == "stable" else root.code
            rho = only_ok(root.rho, code)
            self._warn_if_extrapolated(T, rho * x)
            ln_phi = density.ln_fugacity_coefficients(self.bound, T, P, rho * x)
            if self.is_gamma_phi:
                rho = self._real_density(rho * x)
                code[(code == status.OK) & np.isnan(rho)] = status.OUT_OF_RANGE
            return [code, T, P, rho, ln_phi]

        return Density(
            *in_blocks(solve, positive("T", T), positive("P", P), *fractions("x", x1, self.equation.n))
        )
