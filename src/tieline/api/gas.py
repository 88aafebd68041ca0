"""The dilute gas."""

from collections.abc import Sequence
from dataclasses import dataclass

from numpy.typing import ArrayLike

from tieline.api.batches import fractions, in_blocks, positive
from tieline.api.definition import Definition
from tieline.api.ideal_gas import require_gas
from tieline.api.results import Result
from tieline.equilibrium.phase import virial
from tieline.kernels import Array


@dataclass(frozen=True, eq=False, repr=False)
class SecondVirial(Result):
    T: Array
    B: Array  # m3/mol
    gradient: dict[str, Array]
    _plotted = "B"


class Gas(Definition):
    def second_virial(
        self, T: ArrayLike, x1: ArrayLike | None = None, *, gradient: Sequence[str] = ()
    ) -> SecondVirial:
        """B in Z = 1 + B rho + ..., of a pure fluid or of a mixture as a whole."""
        require_gas(self, "second virial coefficient")
        directions = self._directions(gradient)

        def solve(rows: Array) -> list[Array]:
            found = virial.second_virial(self.bound, rows[0], rows[1:])
            return [
                found.code,
                rows[0],
                found.values[0],
                *(found.slopes(by)[0] for by in directions.values()),
            ]

        code, T, B, *slopes = in_blocks(solve, positive("T", T), *fractions("x", x1, self.equation.n))
        return SecondVirial(code, T, B, dict(zip(directions, slopes, strict=True)))
