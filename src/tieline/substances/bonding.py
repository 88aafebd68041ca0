"""Whether a compound gives hydrogen bonds, read from its InChI."""

import re

from tieline.errors import InputError
from tieline.substances.names import find


def gives_hydrogen_bonds(name: str) -> bool:
    """Whether it has hydrogen on nitrogen, oxygen or fluorine. False for a name that is not known."""
    try:
        compound = find(name)
    except InputError:
        return False
    if compound is None or "." in compound.inchi:
        return False
    formula, *layers = re.sub(r"^(InChI=)?1S?/", "", compound.inchi).split("/")
    # InChI numbers the atoms other than hydrogen in the order of the formula.
    atoms = [
        symbol
        for symbol, count in re.findall(r"([A-Z][a-z]?)(\d*)", formula)
        for _ in range(int(count or 1))
        if symbol != "H"
    ]
    hydrogens = next((layer[1:] for layer in layers if layer.startswith("h")), "")
    spans = re.findall(r"(\d+)(?:-(\d+))?", re.sub(r"H\d*", "", hydrogens))
    return any({"N", "O", "F"} & set(atoms[int(first) - 1 : int(last or first)]) for first, last in spans)
