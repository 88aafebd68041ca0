"""Whether a compound gives hydrogen bonds, read from its InChI."""

import re

from tieline.errors import InputError
from tieline.substances.names import Identity, find


def _atoms_and_hydrogens(compound: Identity) -> tuple[list[str], str]:
    """The atoms other than hydrogen, as InChI numbers them, and the layer that says which bear hydrogen."""
    if "." in compound.inchi:  # a salt or a complex
        return [], ""
    formula, *layers = re.sub(r"^(InChI=)?1S?/", "", compound.inchi).split("/")
    atoms = [
        symbol
        for symbol, count in re.findall(r"([A-Z][a-z]?)(\d*)", formula)
        for _ in range(int(count or 1))
        if symbol != "H"
    ]
    return atoms, next((layer[1:] for layer in layers if layer.startswith("h")), "")


def gives_hydrogen_bonds(name: str) -> bool:
    """Whether it has hydrogen on nitrogen, oxygen or fluorine. False for a name that is not known."""
    try:
        compound = find(name)
    except InputError:
        return False
    if compound is None:
        return False
    atoms, hydrogens = _atoms_and_hydrogens(compound)
    spans = re.findall(r"(\d+)(?:-(\d+))?", re.sub(r"H\d*", "", hydrogens))
    return any({"N", "O", "F"} & set(atoms[int(first) - 1 : int(last or first)]) for first, last in spans)


def is_carboxylic_acid(compound: Identity) -> bool:
    """InChI writes the group as one hydrogen that two oxygen atoms share."""
    atoms, hydrogens = _atoms_and_hydrogens(compound)
    shared = re.findall(r"\(H,(\d+),(\d+)\)", hydrogens)
    return "C" in atoms and any(atoms[int(i) - 1] == atoms[int(j) - 1] == "O" for i, j in shared)
