"""Users' arrays, checked, flattened, and solved in blocks that stay in the processor's cache."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeGuard

import numpy as np
from numpy.typing import ArrayLike

from tieline.errors import InputError, suggest
from tieline.kernels import Array

_BLOCK = 16384
_WORTH_THREADS = 2 * _BLOCK


def numbers(name: str, values: ArrayLike) -> Array:
    try:
        return np.asarray(values, dtype=float)
    except (TypeError, ValueError):
        raise InputError(f"{name} should be numbers.") from None


def one_of(name: str, word: str, valid: Sequence[str]) -> str:
    if word not in valid:
        raise InputError(f'{name} cannot be "{word}".', hint=suggest(str(word), valid))
    return word


def positive(name: str, values: ArrayLike) -> Array:
    array = numbers(name, values)
    if array.size and not (array.min() > 0 and array.max() < np.inf):
        bad = array[~((array > 0) & (array < np.inf))].flat[0]
        raise InputError(f"{name} is {bad}, but should be finite and above zero.")
    return array


def fractions(name: str, values: ArrayLike | None, n: int) -> list[Array]:
    """One array for each component, from x1 of a binary or from the last axis for any other mixture."""
    if values is None and n > 1:
        raise InputError(f"the model has {n} components, so {name} is needed.")
    array = numbers(name, 1.0 if values is None else values)
    if array.size and not (array.min() >= 0 and array.max() <= 1):
        bad = array[~((array >= 0) & (array <= 1))].flat[0]
        raise InputError(f"{name} is {bad}, but a mole fraction lies between 0 and 1.")
    if n == 1 and (array != 1).any():
        raise InputError(f"the model has one component, so {name} can only be 1.")
    if n <= 2:
        return [array, 1 - array][:n]
    if array.shape[-1:] != (n,) or (abs(array.sum(axis=-1) - 1) > 1e-3).any():
        raise InputError(f"{name} should have {n} mole fractions along its last axis, which add up to 1.")
    return list(np.moveaxis(array / array.sum(axis=-1, keepdims=True), -1, 0))


def one_composition(values: object, n: int) -> list[float] | None:
    """The fractions, if they are plainly those of one valid composition."""
    if n == 2:
        return [values, 1 - values] if isinstance(values, float) and 0 < values < 1 else None
    if isinstance(values, list | tuple) or (isinstance(values, np.ndarray) and values.ndim == 1):
        plain = len(values) == n and all(isinstance(value, float) for value in values)
        if plain and abs((total := sum(values)) - 1) < 1e-3:
            return [value / total for value in values]
    return None


def is_one_positive(value: object) -> TypeGuard[float]:
    return isinstance(value, float | int) and 0 < value < 1e300


def _threads() -> int:
    wanted = os.environ.get("TIELINE_THREADS") or os.environ.get("OMP_NUM_THREADS", "")
    return max(1, int(wanted)) if wanted.isdigit() else os.cpu_count() or 1


def in_blocks(solve: Callable[[Array], Sequence[Array]], *columns: Array) -> list[Array]:
    """Apply `solve` to the broadcast columns, stacked as rows. Its results come back in their shape."""
    try:
        shape = np.broadcast(*columns).shape
    except ValueError:
        raise InputError(f"the arrays have shapes that do not match: {[c.shape for c in columns]}.") from None
    flat = [
        (column if column.shape == shape else np.broadcast_to(column, shape)).reshape(-1)
        for column in columns
    ]
    count = len(flat[0])

    def block(start: int) -> Sequence[Array]:
        with np.errstate(all="ignore"):
            return solve(np.array([column[start : start + _BLOCK] for column in flat]))

    results = block(0)
    if count > _BLOCK:
        whole = [np.empty((*result.shape[:-1], count), result.dtype) for result in results]

        def fill(start: int) -> None:
            for array, result in zip(whole, block(start) if start else results, strict=True):
                array[..., start : start + _BLOCK] = result

        starts = range(0, count, _BLOCK)
        with ThreadPoolExecutor(_threads()) as pool:
            list(pool.map(fill, starts) if count >= _WORTH_THREADS else map(fill, starts))
        results = whole
    return [
        result.transpose(-1, *range(result.ndim - 1)).reshape(shape + result.shape[:-1]) for result in results
    ]
