"""A binary's azeotropes and three-phase points."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from tieline.api.batches import in_blocks, numbers, positive
from tieline.api.definition import Definition
from tieline.api.results import Result
from tieline.equilibrium.splits import azeotropes, three_phase
from tieline.errors import InputError
from tieline.kernels import Array


@dataclass(frozen=True, eq=False, repr=False)
class Azeotrope(Result):
    T: Array
    P: Array
    x1: Array


@dataclass(frozen=True, eq=False, repr=False)
class ThreePhase(Result):
    """Liquid alpha is the poorer in the first component."""

    T: Array
    P: Array
    x1_alpha: Array
    x1_beta: Array
    y1: Array


def _held(method: str, T: ArrayLike | None, P: ArrayLike | None) -> tuple[str, Array]:
    if T is not None and P is None:
        return "T", positive("T", T)
    if P is not None and T is None:
        return "P", positive("P", P)
    raise InputError(f"{method} needs either T or P.")


class Splits(Definition):
    def azeotrope(
        self, T: ArrayLike | None = None, *, P: ArrayLike | None = None, near: ArrayLike = 0.0
    ) -> Azeotrope:
        """The liquid of a binary that boils without changing its composition, at given T or else at given P.

        Of two, it is the nearer in x1 to `near`. One whose liquid would split is `unstable`: that
        heterogeneous azeotrope is the `three_phase` point.
        """
        self._require(2, "azeotrope")
        held, value = _held("azeotrope", T, P)

        def solve(rows: Array) -> list[Array]:
            code, other, x1 = azeotropes.search(self.bound, held, rows[0], np.nan_to_num(rows[1]))
            return [code, rows[0], other, x1] if held == "T" else [code, other, rows[0], x1]

        return Azeotrope(*in_blocks(solve, value, numbers("near", near)))

    def three_phase(
        self, T: ArrayLike | None = None, *, P: ArrayLike | None = None, near: ArrayLike = np.nan
    ) -> ThreePhase:
        """A binary's two liquids with their vapour, at given T or else at given P.

        Of several, it is the one whose calculated P or T is the lowest, or the nearest to `near`.
        """
        self._require(2, "three_phase")
        held, value = _held("three_phase", T, P)

        def solve(rows: Array) -> list[Array]:
            if not rows.shape[1]:
                return [np.empty(0, np.int8), *np.empty((5, 0))]
            code, state = three_phase.search(self.bound, held, rows[0], rows[1])
            T, P = (rows[0], state.P) if held == "T" else (state.T, rows[0])
            return [code, T, P, *state.x[:, 0]]

        return ThreePhase(*in_blocks(solve, value, numbers("near", near)))
