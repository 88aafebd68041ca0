"""From mass to moles, and from the compositions that a file gives to the canonical mole fractions."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tieline import quantities
from tieline.errors import InputError

Array = NDArray[np.float64]
Values = dict[str, Array]
Basis = Literal["mole", "mass", "molality", "mass ratio", "mole ratio", "mole in solvent", "mass in solvent"]

# Three fractions printed to three decimals can miss 1 by this much.
SUM_TOLERANCE = 0.002
PHASES = [each.name for each in quantities.QUANTITIES if each.dimension is quantities.FRACTION]
# The amount of a solute over that of the solvent, which is all the components that are not given so.
RATIOS = ("molality", "mass ratio", "mole ratio")


class Name(NamedTuple):
    """A canonical column, and the basis that its values are still on."""

    column: str
    basis: Basis = "mole"


def needs_masses(basis: Basis) -> bool:
    return not basis.startswith("mole")


def column(phase: str, number: int) -> str:
    return quantities.BY_NAME[phase].for_component(number).column


def _phase(name: str) -> str:
    quantity = quantities.find(name)
    return quantity.name if quantity else ""


def _given(values: Values, phase: str) -> list[str]:
    return [name for name in values if _phase(name) == phase]


def count_components(columns: Sequence[str], named: int) -> int:
    numbers = [quantity.component for name in columns if (quantity := quantities.find(name))]
    return max([named, *(max(number, 2) for number in numbers if number)])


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
    fractions = np.array([values.get(column(phase, i + 1), np.full(rows, np.nan)) for i in range(count)])
    missing = np.isnan(fractions)
    remainder = np.clip(1 - np.nansum(fractions, axis=0), 0, 1)
    return np.where(missing & (missing.sum(axis=0) == 1), remainder, fractions)


def merge(values: Values, name: str, new: Array) -> None:
    """Fill the blanks of a column."""
    values[name] = np.where(np.isnan(values[name]), new, values[name]) if name in values else new


def _require(known: Array, given: Array, what: str, lines: Sequence[int]) -> None:
    if (lost := np.isnan(known) & ~np.isnan(given)).any():
        cause = f"{what} cannot be converted to moles without the whole composition."
        hint = 'Check --components. If all the rows have one composition, give it, as in --given "x1=0.5".'
        raise InputError(cause, line=lines[int(lost.argmax())], hint=hint)


def _solve_ratios(given: dict[Name, Array], masses: Array) -> Array:
    """Mole fractions from one composition fewer than there are components, each on any basis.

    Each is a ratio of two sums over the moles, and so gives a linear equation.
    """
    count, rows = masses.shape
    solvent = np.ones(count)
    solvent[[quantities.of(name.column).component - 1 for name in given if "solvent" not in name.basis]] = 0
    matrix = np.ones((rows, count, count))
    for equation, (name, value) in enumerate(given.items()):
        index = quantities.of(name.column).component - 1
        below = masses.T if needs_masses(name.basis) else np.ones((rows, count))
        if name.basis not in ("mole", "mass"):
            below = below * solvent
        matrix[:, equation] = -value[:, None] * below
        matrix[:, equation, index] += masses[index] if name.basis.startswith("mass") else 1
    fractions = np.linalg.solve(matrix, np.eye(count)[-1])
    return np.abs(np.round(fractions.T, 15))


def _add_ratios(values: Values, given: dict[Name, Array], masses: Array, lines: Sequence[int]) -> None:
    """Convert the rows of one phase that have a molality or the like, and blank them in `given`."""
    count, names = len(masses), list(given)
    present = np.isfinite(np.array(list(given.values())))
    for pattern in np.unique(present, axis=1).T:
        used = [name for name, is_given in zip(names, pattern, strict=True) if is_given]
        if not (odd := [name for name in used if name.basis not in ("mole", "mass")]):
            continue
        rows = (pattern == present.T).all(axis=1)
        fractions = np.full(masses.shape, np.nan)
        if len({name.column for name in used}) == len(used) == count - 1:
            fractions[:, rows] = _solve_ratios({name: given[name][rows] for name in used}, masses[:, rows])
        _require(fractions[0], np.where(rows, 0, np.nan), f"the {odd[0].basis}", lines)
        for number in range(1, count):
            merge(values, column(_phase(odd[0].column), number), fractions[number - 1])
        for name in used:
            given[name][rows] = np.nan


def _add_mass_fractions(values: Values, by_mass: Values, masses: Array, lines: Sequence[int]) -> None:
    count = len(masses)
    for phase in PHASES:
        moles = _all_fractions(by_mass, phase, count, len(lines)) / masses
        total = moles.sum(axis=0)
        for name in _given(by_mass, phase):
            _require(total, by_mass[name], name, lines)
            merge(values, name, moles[quantities.of(name).component - 1] / total)
            # With more components the error depends on how the others vary, which is not known.
            if f"u_{name}" in by_mass and count == 2:
                merge(values, f"u_{name}", by_mass[f"u_{name}"] / (masses.prod(axis=0) * total**2))


def _add_properties(values: Values, by_mass: Values, masses: Array, lines: Sequence[int]) -> None:
    for name, given in by_mass.items():
        quantity = quantities.of(name.removeprefix("u_"))
        if quantity.dimension.moles:
            in_vapour = quantity.name == "rho_vap" or (quantity.name != "rho_liq" and not _given(values, "x"))
            fractions = _all_fractions(values, "y" if in_vapour else "x", len(masses), len(lines))
            mean = (fractions * masses).sum(axis=0)
            _require(mean, given, name, lines)
            merge(values, name, given / mean if quantity.dimension.moles > 0 else given * mean)


def _leave_out_the_last(values: Values, count: int, rows: int) -> None:
    """A binary keeps only x1. With more components, any one that is left out is found, if not the last."""
    for phase in PHASES:
        if count == 2:
            first, second = column(phase, 1), column(phase, 2)
            if second in values:
                merge(values, first, np.round(1 - values.pop(second), 15))
            if f"u_{second}" in values:
                merge(values, f"u_{first}", values.pop(f"u_{second}"))
        elif count > 2 and column(phase, count) in values:
            for number, fractions in enumerate(_all_fractions(values, phase, count, rows)[:-1], 1):
                if np.isfinite(fractions).any():
                    merge(values, column(phase, number), np.round(fractions, 15))


def to_moles(given: dict[Name, Array], count: int, masses: Array, lines: Sequence[int]) -> Values:
    """The canonical columns. `masses` is in kg/mol, by component and row."""
    molar, by_mass = ({n.column: v for n, v in given.items() if n.basis == b} for b in ("mole", "mass"))
    for fractions in (molar, by_mass):
        check_sums(fractions, count, lines)
    values: Values = {}
    for phase in PHASES:
        own = {name: array for name, array in given.items() if _phase(name.column) == phase}
        if any(name.basis not in ("mole", "mass") for name in own):
            _add_ratios(values, own, masses, lines)
    for name, array in molar.items():
        merge(values, name, array)
    if by_mass:
        _add_mass_fractions(values, by_mass, masses, lines)
        _add_properties(values, by_mass, masses, lines)
    _leave_out_the_last(values, count, len(lines))
    return values
