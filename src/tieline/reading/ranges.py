"""Values that no measurement can have."""

from collections.abc import Sequence

import numpy as np

from tieline import quantities
from tieline.errors import InputError
from tieline.reading.advice import option
from tieline.reading.composition import RATIOS, Array, Basis

_ABSOLUTE = {"T_K": "an absolute temperature", "P_MPa": "an absolute pressure"}


def check_range(
    name: str, values: Array, lines: Sequence[int], heading: str = "", basis: Basis = "mole"
) -> None:
    """Refuse the first impossible value of a canonical column. NaN is a blank, and passes."""
    quantity, hint = quantities.of(name.removeprefix("u_")), ""
    what = _ABSOLUTE.get(name, f"the {quantity.word}")
    if np.isinf(values).any():
        wrong, rule = np.isinf(values), "a measurement is finite"
    elif name.startswith("u_"):
        wrong, rule = values < 0, "an uncertainty is not negative"
    elif basis in RATIOS:
        wrong, rule = values < 0, f"a {basis} is not negative"
    elif quantity.values == "fraction":
        wrong, rule = (values < 0) | (values > 1), f"a {basis.split()[0]} fraction lies between 0 and 1"
        if heading and "%" not in heading and (values > 1).any() and not (values > 100).any():
            hint = f'If the column is in percent, head it "{heading} / %", '
            hint += f"or give {option('unit', heading, '%')}."
    elif quantity.values == "positive":
        wrong, rule = values <= 0, f"{what} is above zero"
        hint = "Check the value and its unit." if heading else ""
    elif quantity.values == "not negative":
        wrong, rule = values < 0, f"{what} is not negative"
    else:
        return
    if wrong.any():
        row = int(wrong.argmax())
        if heading and values[row] == 0:
            hint = (
                f"If it stands for no value, empty the cell, or give {option('column', heading, 'ignore')}."
            )
        shown = heading if basis != "mole" and heading else name
        raise InputError(f"{shown} is {values[row]:.10g}, but {rule}.", line=lines[row], hint=hint)
