"""The equations that `eos:` can name."""

from collections.abc import Callable
from typing import NamedTuple

from tieline.models.base import Equation
from tieline.models.choices import Choices
from tieline.models.cubic import equation as cubic
from tieline.models.cubic import forms, geos
from tieline.models.saft import cpa, pc_saft, soft_saft


class Family(NamedTuple):
    title: str
    build: Callable[[Choices], Equation]


FAMILIES: dict[str, Family] = {
    "pr": Family("Peng-Robinson", cubic.of_form(forms.PENG_ROBINSON)),
    "srk": Family("Soave-Redlich-Kwong", cubic.of_form(forms.REDLICH_KWONG)),
    "psrk": Family("PSRK", cubic.of_form(forms.REDLICH_KWONG, alpha="mathias-copeman", mixing="psrk")),
    "vdw": Family("van der Waals", cubic.of_form(forms.VAN_DER_WAALS, alpha="constant")),
    "geos": Family("GEOS", cubic.of_form(geos.Geos(), alpha="own")),
    "soft-saft": Family("soft-SAFT", soft_saft.build),
    "pc-saft": Family("PC-SAFT", pc_saft.build),
    "cpa": Family("CPA", cpa.build),
}
