"""The meaning of a heading, and the words that qualify a quantity."""

import re
from dataclasses import dataclass

from tieline import quantities
from tieline.quantities import AZEOTROPE, CLOUD, CRITICAL
from tieline.reading.composition import RATIOS, Basis

LIQUID, VAPOUR = "liquid", "vapour"
OVERALL = "overall"
# One prime and two mark two liquids in some tables, and liquid and vapour in others.
PRIME, TWO_PRIMES = "'", "''"
BUBBLE, DEW = "bubble", "dew"

PHASE_WORDS = {
    LIQUID: r"l[ií]quid[eo]?|liq\.?|flüssig(?:keit)?",
    VAPOUR: r"vapou?r|vapeur|vap\.?|gas(?:eous)?|dampf",
}
POINT_WORDS = {
    BUBBLE: r"bubble|bubl?|boil(?:ing)?",
    DEW: r"dew",
    CRITICAL: r"critical|crit\.?|cr",
    AZEOTROPE: r"azeotrop(?:e|ic)|azeo?|az",
    CLOUD: r"cloud",
}


@dataclass(frozen=True)
class Heading:
    quantity: str
    """Its short name."""
    unit: str = ""
    component: str = ""
    """A number, something that may be a name, or nothing."""
    basis: Basis = "mole"
    """Of a composition. That of another quantity follows from its unit."""
    uncertainty: bool = False
    relative: bool = False
    factor: float = 1.0
    """The column holds the quantity times this."""
    label: str = ""
    """The name beside a component's number, as in "x1 (CO2)"."""
    phase: str = ""
    """What the heading says of the phase, beyond what `quantity` does: "organic", say."""
    point: str = ""
    """A key of POINT_WORDS."""
    is_loose: bool = False
    """It may mean something else, and so gives way to a plainer heading of the same quantity."""
    is_marked_measured: bool = False
    """It has a word such as "exp"."""
    is_volume: bool = False
    """It names the reciprocal of a density."""
    is_indexed: bool = False
    """Its component is in square brackets, and may count from 0."""
    is_named: bool = False
    """Its component is surely a compound, as in "Mole fraction of X"."""

    @property
    def is_fraction(self) -> bool:
        return quantities.BY_NAME[self.quantity].dimension is quantities.FRACTION

    @property
    def dimension(self) -> str:
        """The key of the quantity's units."""
        if self.basis in RATIOS:
            return "molality" if self.basis == "molality" else "ratio"
        return quantities.BY_NAME[self.quantity].dimension.name


def which(words: dict[str, str], text: str) -> str:
    """The key of the pattern that is the whole text, or ""."""
    return next((key for key, pattern in words.items() if re.fullmatch(pattern, text, re.IGNORECASE)), "")


def unwrap(text: str) -> str:
    """Text without the punctuation and the brackets round it."""
    text = text.strip(" _,/:")
    wrapped = re.fullmatch(r"\(((?:[^()]|\([^()]*\))*)\)|\[(.*)\]", text)
    return (wrapped[1] or wrapped[2] or "").strip() if wrapped else text
