"""As many digits as an error warrants."""

import math
from typing import NamedTuple

from tieline.report.typesetting.symbols import RAISE


def decimals_for(error: float, digits: int = 2) -> int:
    """The decimal place of an error's last significant digit. It is negative for tens, hundreds and so on."""
    return digits - 1 - int(f"{error:.{digits - 1}e}".partition("e")[2])


def rounded(value: float, decimals: int) -> str:
    return f"{round(value, decimals):z.{max(decimals, 0)}f}"


class Uncertain(NamedTuple):
    """A cell with a value and its standard error."""

    value: float
    error: float | None
    decimals: int | None = None  # if more are needed than two digits of the error

    def __str__(self) -> str:
        if not self.error or not math.isfinite(self.error):
            return f"{self.value:z.6g}"
        size = max(abs(self.value), self.error)
        power = math.floor(math.log10(size))
        # Exact data leave an error that is only the rounding of the arithmetic.
        places = min(decimals_for(self.error) if self.decimals is None else self.decimals, 7 - power)
        power = 0 if -4 < power < 6 else power
        value, error = (rounded(number / 10**power, places + power) for number in (self.value, self.error))
        if not power:
            return f"{value} ± {error}"
        return f"({value} ± {error}) × 10{str(power).translate(RAISE)}"
