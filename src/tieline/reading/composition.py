"""From mass to moles, and from the fractions that a file gives to the canonical ones."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from tieline import quantities
from tieline.errors import InputError
from tieline.quantities import is_fraction

Array = NDArray[np.float64]
Values = dict[str, Array]

# Three fractions printed to three decimals can miss 1 by this much.
SUM_TOLERANCE = 0.002
PHASES = [each.name for each in quantities.QUANTITIES if each.dimension is quantities.FRACTION]


def _column(phase: str, number: int) -> str:
    return quantities.BY_NAME[phase].for_component(number).column


def _given(values: Values, phase: str) -> list[str]:
    return [name for name in values if is_fraction(name) and quantities.of(name).name == phase]


def count_components(values: Values, named: int) -> int:
    return max([named, *(max(quantities.of(name).component, 2) for name in values if is_fraction(name))])


def check_sums(values: Values, count: int, lines: Sequence[int]) -> None:
    for phase in PHASES:
        if len(names := _given(values, phase)) < 2:
            continue
        fractions = np.array([values[name] for name in names])
        total = np.nansum(fractions, axis=0)
        is_whole = np.isfinite(fractions).sum(axis=0) == count
        wrong = (total > 1 + SUM_TOLERANCE) | (is_whole & (total < 1 - SUM_TOLERANCE))
        if wrong.any():
            row = int(wrong.argmax())
            hint = "If there is another component, name them all with --components." if total[row] < 1 else ""
            raise InputError(f"{' + '.join(names)} is {total[row]:.6g}, not 1.", line=lines[row], hint=hint)


def _all_fractions(values: Values, phase: str, count: int, rows: int) -> Array:
    """One row for each component, with a single missing fraction found by difference."""
    fractions = np.array([values.get(_column(phase, i + 1), np.full(rows, np.nan)) for i in range(count)])
    missing = np.isnan(fractions)
    remainder = np.clip(1 - np.nansum(fractions, axis=0), 0, 1)
    return np.where(missing & (missing.sum(axis=0) == 1), remainder, fractions)


def _merge(values: Values, name: str, new: Array) -> None:
    values[name] = np.where(np.isnan(values[name]), new, values[name]) if name in values else new


def add_by_mass(values: Values, by_mass: Values, masses: Array, lines: Sequence[int]) -> None:
    """Add to `values` the columns given by mass. `masses` is in kg/mol, by component and row."""
    count, rows = len(masses), len(lines)

    def require(known: Array, given: Array, what: str) -> None:
        if (lost := np.isnan(known) & ~np.isnan(given)).any():
            cause = f"{what} cannot be converted from mass to moles without the whole composition."
            raise InputError(cause, line=lines[int(lost.argmax())], hint="Check --components.")

    for phase in PHASES:
        if not (names := _given(by_mass, phase)):
            continue
        if count < count_components(by_mass, 2):
            raise InputError(
                "mass fractions need every component's molar mass.", hint="Name all with --components."
            )
        moles = _all_fractions(by_mass, phase, count, rows) / masses
        total = moles.sum(axis=0)
        for name in names:
            require(total, by_mass[name], name)
            index = quantities.of(name).component - 1
            _merge(values, name, moles[index] / total)
            # With more components the error depends on how the others vary, which is not known.
            if f"u_{name}" in by_mass and count == 2:
                _merge(values, f"u_{name}", by_mass[f"u_{name}"] / (masses.prod(axis=0) * total**2))

    for name, given in by_mass.items():
        if moles_in_unit := quantities.of(name.removeprefix("u_")).dimension.moles:
            in_vapour = "rho_vap" in name or ("rho_liq" not in name and not _given(values, "x"))
            mean = (_all_fractions(values, "y" if in_vapour else "x", count, rows) * masses).sum(axis=0)
            require(mean, given, name)
            _merge(values, name, given / mean if moles_in_unit > 0 else given * mean)


def keep_first_of_binary(values: Values) -> None:
    """Turn x2 and y2 into x1 and y1."""
    for phase in PHASES:
        first, second = _column(phase, 1), _column(phase, 2)
        if second in values:
            _merge(values, first, np.round(1 - values.pop(second), 15))
        if f"u_{second}" in values:
            _merge(values, f"u_{first}", values.pop(f"u_{second}"))
