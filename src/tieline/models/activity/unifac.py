"""UNIFAC (Fredenslund, Jones and Prausnitz 1975), with the published tables that `thermo` has."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from itertools import permutations
from typing import Any, NamedTuple

import casadi as ca

from tieline.errors import suggest
from tieline.kernels import Expr
from tieline.models.activity.local_composition import Activity, combinatorial, residual
from tieline.models.base import Fractions, Parameter, Symbols, dot
from tieline.models.choices import Choices

# Small molecules that are one subgroup of PSRK, by CAS number. The published assignments leave them out.
_MOLECULES = {
    "74-85-1": "H2C=CH2", "74-86-2": "CH=-CH", "7664-41-7": "NH3", "630-08-0": "CO", "1333-74-0": "H2",
    "7783-06-4": "H2S", "7727-37-9": "N2", "7440-37-1": "AR", "124-38-9": "CO2", "74-82-8": "CH4",
    "7782-44-7": "O2", "7782-39-0": "D2", "7446-09-5": "SO2", "10102-43-9": "NO", "10024-97-2": "N2O",
    "2551-62-4": "SF6", "7440-59-7": "HE", "7440-01-9": "NE", "7439-90-9": "KR", "7440-63-3": "XE",
    "7664-39-3": "HF", "7647-01-0": "HCL", "10035-10-6": "HBR", "10034-85-2": "HI", "463-58-1": "COS",
    "7782-41-4": "F2", "7782-50-5": "CL2", "7726-95-6": "BR2", "74-90-8": "HCN", "10102-44-0": "NO2",
    "75-73-0": "CF4", "10028-15-6": "O3", "2696-92-6": "CLNO", "75-15-0": "CS2", "75-69-4": "CCL3F",
    "75-43-4": "HCCL2F", "75-45-6": "HCCLF2", "75-72-9": "CCLF3", "75-71-8": "CCL2F2",
}  # fmt: skip


class Table(NamedTuple):
    title: str
    subgroups: str  # this and the next two are names in `thermo`
    energies: str
    assignments: str
    power: float = 1  # of r in the combinatorial term


PSRK = Table("PSRK", "PSRKSG", "PSRKIP", "PSRK")
ORIGINAL = Table("UNIFAC", "UFSG", "UFIP", "UNIFAC")
DORTMUND = Table("Dortmund UNIFAC", "DOUFSG", "DOUFIP2016", "MODIFIED_UNIFAC", 0.75)


def _in_thermo(name: str) -> Any:
    from thermo import unifac

    return getattr(unifac, name)


@cache
def _subgroups(table: Table) -> dict[str, Any]:
    """By name. Subgroups that share a name get their numbers too: CHO_20 and CHO_26."""
    numbered = _in_thermo(table.subgroups)
    repeats = Counter(subgroup.group for subgroup in numbered.values())
    return {s.group + (f"_{number}" if repeats[s.group] > 1 else ""): s for number, s in numbered.items()}


def subgroup_numbers(table: Table) -> dict[str, int]:
    return dict(zip(_subgroups(table), _in_thermo(table.subgroups), strict=True))


@dataclass(frozen=True)
class Unifac(Activity):
    groups: tuple[str, ...]
    counts: tuple[tuple[int, ...], ...]  # of each group in each component
    table: Table = PSRK

    def parameters(self, n: int) -> list[Parameter]:
        table = _subgroups(self.table)
        found = [
            Parameter(
                f"{size}_{name}", "", f"UNIFAC {meaning} of subgroup {name}", getattr(table[name], size)
            )
            for name in self.groups
            for size, meaning in (("R", "volume"), ("Q", "area"))
        ]
        for m, k in permutations(sorted({table[name].main_group_id for name in self.groups}), 2):
            # A pair that the table lacks has no default, so it has to be given or fitted.
            published = _in_thermo(self.table.energies).get(m, {}).get(k)
            a, b, c = published if isinstance(published, tuple) else (published, 0.0, 0.0)
            meaning = f"UNIFAC main groups {m} and {k}: Psi = exp(-(a + b T + c T^2) / T)"
            found += [
                Parameter(f"a_{m}_{k}", "K", meaning, a, start=0.0, span=(-500.0, 1000.0)),
                Parameter(f"b_{m}_{k}", "", meaning, b, span=(-3.0, 3.0), minor=not b),
                Parameter(f"c_{m}_{k}", "1/K", meaning, c, span=(-0.01, 0.01), minor=not c),
            ]
        return found

    def __call__(self, T: Expr, x: Fractions, p: Symbols) -> Expr:
        main = [_subgroups(self.table)[name].main_group_id for name in self.groups]
        volumes, areas = ([p[f"{size}_{name}"] for name in self.groups] for size in "RQ")

        def Psi(i: int, j: int) -> Expr:
            pair = f"{main[i]}_{main[j]}"
            return (
                1 if main[i] == main[j] else ca.exp(-p[f"a_{pair}"] / T - p[f"b_{pair}"] - p[f"c_{pair}"] * T)
            )

        def energy(amounts: Fractions) -> Expr:
            return residual([amount * area for amount, area in zip(amounts, areas, strict=True)], Psi)

        mixed = energy([dot(x, column) for column in zip(*self.counts, strict=True)])
        r, q = ([dot(counts, sizes) for counts in self.counts] for sizes in (volumes, areas))
        return combinatorial(x, r, q, self.table.power) + mixed - dot(x, map(energy, self.counts))


def _groups_of(i: int, choices: Choices, source: Table) -> dict[str, int]:
    table, groups = _subgroups(source), choices.components[i].get("groups")
    if groups is None and _MOLECULES.get(choices.cas(i)) in table:
        groups = {_MOLECULES[choices.cas(i)]: 1}
    elif groups is None:
        names = {id(subgroup): name for name, subgroup in table.items()}
        assigned = _in_thermo("UNIFAC_group_assignment_DDBST")(choices.cas(i), source.assignments)
        groups = {
            names[id(_in_thermo(source.subgroups)[number])]: count for number, count in assigned.items()
        }
    if not (groups and isinstance(groups, dict) and all(type(n) is int and n > 0 for n in groups.values())):
        cause = f"UNIFAC needs the subgroups of {choices.components[i]['name']}, as whole numbers."
        raise choices.error(cause, "Write them like this: groups: {CH3: 1, CH2: 1, OH: 1}", "components", i)
    for name in groups:
        if name not in table:
            cause = f'"{name}" is not a subgroup of {source.title}.'
            raise choices.error(cause, suggest(str(name), table), "components", i, "groups", name)
    choices.take(i, "groups", groups)
    return groups


def of_table(table: Table) -> Callable[[Choices], Unifac]:
    def build(choices: Choices) -> Unifac:
        components = [_groups_of(i, choices, table) for i in range(choices.n)]
        groups = tuple(dict.fromkeys(name for component in components for name in component))
        counts = tuple(tuple(component.get(name, 0) for name in groups) for component in components)
        return Unifac(groups, counts, table)

    return build
