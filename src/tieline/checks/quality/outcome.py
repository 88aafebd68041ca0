"""What one test finds."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

_FACTOR_IF_NOT_MADE = 0.5


class Outcome(NamedTuple):
    test: str
    values: Mapping[str, float]  # by the name of the statistic; empty if the test was not made
    limit: float = np.nan  # of each
    remark: str = ""
    worst: float = 10.0  # how many times the limit a value may count as, in the factor

    @property
    def verdict(self) -> str:
        if not self.values:
            return "not made"
        return "passed" if all(value < self.limit for value in self.values.values()) else "failed"

    @property
    def factor(self) -> float:
        """1 for a test that is passed, and less in proportion as it is failed."""
        if not self.values:
            return _FACTOR_IF_NOT_MADE
        counted = np.clip(list(self.values.values()), self.limit, self.worst * self.limit)
        return float(self.limit / counted.mean())


def not_made(test: str, reason: str) -> Outcome:
    return Outcome(test, {}, remark=reason)
