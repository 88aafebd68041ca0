"""Values that no measurement can have."""

from collections.abc import Sequence

import numpy as np

from tieline.errors import InputError
from tieline.reading.composition import Array
from tieline.reading.table import is_fraction

_POSITIVE = {
    "T": "an absolute temperature",
    "P": "an absolute pressure",
    "rho": "a density",
    "cp": "a heat capacity",
}


def check_range(
    name: str, values: Array, lines: Sequence[int], heading: str = "", by_mass: bool = False
) -> None:
    """Refuse the first impossible value of a canonical column. NaN is a blank, and passes."""
    symbol, hint = name.partition("_")[0], ""
    if np.isinf(values).any():
        wrong, rule = np.isinf(values), "a measurement is finite"
    elif is_fraction(name):
        wrong, rule = (
            (values < 0) | (values > 1),
            f"a {'mass' if by_mass else 'mole'} fraction lies between 0 and 1",
        )
        if heading and "%" not in heading and (values > 1).any() and not (values > 100).any():
            hint = f'If the column is in percent, head it "{heading} / %", or give --unit "{heading}=%".'
    elif symbol in _POSITIVE:
        wrong, rule = values <= 0, f"{_POSITIVE[symbol]} is above zero"
        hint = "Check the value and its unit." if heading else ""
    elif symbol in ("u", "h"):
        wrong = values < 0
        rule = f"an {'uncertainty' if symbol == 'u' else 'enthalpy of vaporisation'} is not negative"
    else:
        return
    if wrong.any():
        row = int(wrong.argmax())
        shown = heading if by_mass and heading else name
        raise InputError(f"{shown} is {values[row]:.10g}, but {rule}.", line=lines[row], hint=hint)
