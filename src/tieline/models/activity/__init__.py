"""Excess Gibbs energies on their own, or in the mixing rules of cubic equations."""

from collections.abc import Callable

from tieline.models.activity import unifac
from tieline.models.activity.local_composition import Activity, Nrtl, NrtlHuronVidal, Uniquac, Wilson
from tieline.models.choices import Choices

__all__ = ["ACTIVITIES", "Activity"]

ACTIVITIES: dict[str, Callable[[Choices], Activity]] = {
    "nrtl": lambda _: Nrtl(),
    "nrtl-hv": lambda _: NrtlHuronVidal(),
    "wilson": lambda _: Wilson(),
    "uniquac": lambda _: Uniquac(combinatorial=True),
    "uniquac-residual": lambda _: Uniquac(combinatorial=False),
    "unifac": unifac.of_table(unifac.PSRK),
}
