"""Published binary parameters, from the tables that `thermo` ships. Compounds are CAS numbers."""

import json
from collections import Counter
from functools import cache
from importlib.util import find_spec
from itertools import combinations
from pathlib import Path

Groups = dict[str, int]

# The molecules that are one group of E-PPR78.
_WHOLE = {
    "74-82-8": "CH4", "74-84-0": "C2H6", "124-38-9": "CO2", "7727-37-9": "N2", "7783-06-4": "H2S",
    "7732-18-5": "H2O", "74-85-1": "C2H4", "1333-74-0": "H2", "76-16-4": "C2F6", "630-08-0": "CO",
    "7440-59-7": "He", "7440-37-1": "Ar", "7446-09-5": "SO2", "7782-44-7": "O2", "10102-43-9": "NO",
    "463-58-1": "COS", "7664-41-7": "NH3", "10024-97-2": "N2O", "74-86-2": "C2H2",
}  # fmt: skip
# E-PPR78's groups in each subgroup of Dortmund UNIFAC.
_PARTS = {
    **{name: [name] for name in ("CH3", "CH2", "CH", "C", "CF3", "CF2")},
    "ACH": ["CHaro"],
    "AC": ["Caro"],
    "ACCH3": ["Caro", "CH3"],
    "ACCH2": ["Caro", "CH2"],
    "ACCH": ["Caro", "CH"],
    "CY-CH2": ["CH2cyclic"],
    "CY-CH": ["CHcyclic"],
    "CY-C": ["CHcyclic"],
    "CH3SH": ["CH3", "SH"],
    "CH2SH": ["CH2", "SH"],
    "CH2=CH": ["CH2CHalkenic", "CH2CHalkenic"],
    "CH=CH": ["CH2CHalkenic", "CH2CHalkenic"],
    "CH2=C": ["CH2CHalkenic", "Calkenic"],
    "CH=C": ["CH2CHalkenic", "Calkenic"],
    "C=C": ["Calkenic", "Calkenic"],
    "CH=-C": ["HC≡C"],
    "C=-C": ["C≡C"],
}


@cache
def _table(name: str) -> dict[str, dict[str, float]]:
    package = find_spec("thermo")  # its own loader would read every other table too
    assert package and package.origin
    file = Path(package.origin).with_name("Interaction Parameters") / "ChemSep" / f"{name}.json"
    return json.loads(file.read_text(encoding="utf-8"))["data"]


def chemsep(table: str, first: str, second: str) -> dict[str, float] | None:
    """One direction of a pair in `nrtl`, `uniquac`, `wilson` or `pr`, in thermo's terms."""
    return _table(table).get(f"{first} {second}")


@cache
def eppr78_groups(cas: str) -> Groups | None:
    """From the compound's Dortmund subgroups. None where they are of another kind, or leave a doubt."""
    if cas in _WHOLE:
        return {_WHOLE[cas]: 1}
    from thermo.unifac import DOUFSG, UNIFAC_group_assignment_DDBST

    subgroups = {DOUFSG[k].group: n for k, n in UNIFAC_group_assignment_DDBST(cas, "MODIFIED_UNIFAC").items()}
    if not subgroups or not subgroups.keys() <= _PARTS.keys():
        return None
    groups = Counter(part for name, count in subgroups.items() for part in _PARTS[name] * count)
    if groups.keys() & {"CH2cyclic", "CHcyclic"} and groups.keys() & {"CH2CHalkenic", "Calkenic"}:
        # Only in a bare ring is it certain that the double bonds belong to the ring.
        if subgroups.keys() != {"CY-CH2", "CH=CH"}:
            return None
        groups["CHCcycloalkenic"] = groups.pop("CH2CHalkenic")
    aromatic = groups["CHaro"] + groups["Caro"]
    if aromatic == 10:  # a naphthalene
        groups.update({"Caro": -2, "Cfused_aromatic": 2})
    return dict(+groups) if aromatic in (0, 6, 10) else None


def eppr78_covers(one: Groups, other: Groups) -> bool:
    """Whether every interaction that the pair needs is published. thermo takes the others as zero."""
    from thermo.group_contribution.ppr78 import EPPR78_INTERACTIONS_BY_STR as table

    return all(any(table[pair]) for pair in combinations(one.keys() | other.keys(), 2))
