"""What every source of parameters can be asked."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from tieline.api.definition import Definition
from tieline.models.base import Pair
from tieline.models.saft.association import SCHEMES, Sites
from tieline.substances.names import fold
from tieline.substances.vapour_pressure import identity

Entry = Mapping[str, Any]  # a model file's content, or one of its components


class Found(NamedTuple):
    values: dict[str, Any]  # by the names that they have in the model
    origin: str


class Source:
    """An answer is None where the source lacks the entry, and an InputError where it cannot be used."""

    has_components = False
    has_pairs = False

    def words(self, content: Entry) -> dict[str, str]:
        """Those that its parameters need, and that the model has left open."""
        return {}

    def component(self, component: Entry, content: Entry) -> Found | None:
        return None

    def pair(self, model: Definition, i: int, j: int) -> Found | None:
        return None


def name_of(model: Definition, stem: str, i: int, j: int, suffix: str = "") -> str:
    """Of a binary parameter between the components at the places i and j."""
    return Pair(stem, i, j, suffix, stem not in ("g", "u")).name_between(i, j, model.equation.n)


def scheme_of(counts: Sites) -> str | None:
    """The name of the association scheme with these sites, such as 2B. No sites at all give None too."""
    return next((word for word, sites in SCHEMES.items() if sites == counts and any(sites)), None)


def aliases(component: Entry) -> list[set[str]]:
    """What a file may call a component, folded, with the surest first."""
    compound, own = identity(component), {fold(component["name"])}
    if compound is None:
        return [{str(component.get("cas"))}, own]
    return [{compound.cas}, own | {fold(compound.name)}]


def is_named(component: Entry, names: list[str]) -> bool:
    """Whether any of a file's names for a compound means this one, which takes a search of the database."""
    compound = identity(component)
    if compound is None:
        return False
    # A search is slow, so it is kept for the names that the compound is known to have.
    known = {fold(name) for name in (*compound.synonyms, compound.formula)}
    known |= {"n-" + fold(compound.name)}
    return any(
        (other := identity({"name": name})) is not None and other.cas == compound.cas
        for name in names
        if fold(name) in known
    )


def matching(component: Entry, names: list[list[str]]) -> list[int]:
    """The records of a file, each with these names or CAS numbers, that are this component's."""
    folded = [set(map(fold, record)) for record in names]
    for wanted in aliases(component):
        if places := [k for k, record in enumerate(folded) if record & wanted]:
            return places
    return [k for k, record in enumerate(names) if is_named(component, record)]
