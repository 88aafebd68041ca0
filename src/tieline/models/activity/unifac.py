"""Original UNIFAC (Fredenslund, Jones and Prausnitz 1975), with PSRK's published table from `thermo`."""

from collections import Counter
from dataclasses import dataclass
from functools import cache
from itertools import permutations
from typing import Any

import casadi as ca

from tieline.errors import suggest
from tieline.kernels import Expr
from tieline.models.activity.local_composition import Activity, combinatorial, residual
from tieline.models.base import Fractions, Parameter, Symbols, dot
from tieline.models.choices import Choices


@cache
def _subgroups() -> dict[str, Any]:
    """By name. The table has two subgroups called CHO, which get their numbers: CHO_20 and CHO_26."""
    from thermo.unifac import PSRKSG

    repeats = Counter(subgroup.group for subgroup in PSRKSG.values())
    return {s.group + (f"_{number}" if repeats[s.group] > 1 else ""): s for number, s in PSRKSG.items()}


@dataclass(frozen=True)
class Unifac(Activity):
    groups: tuple[str, ...]
    counts: tuple[tuple[int, ...], ...]  # of each group in each component

    def parameters(self, n: int) -> list[Parameter]:
        from thermo.unifac import PSRKIP

        table = _subgroups()
        found = [
            Parameter(
                f"{size}_{name}", "", f"UNIFAC {meaning} of subgroup {name}", getattr(table[name], size)
            )
            for name in self.groups
            for size, meaning in (("R", "volume"), ("Q", "area"))
        ]
        for m, k in permutations(sorted({table[name].main_group_id for name in self.groups}), 2):
            # A pair that the table lacks has no default, so it has to be given or fitted.
            a, b, c = PSRKIP.get(m, {}).get(k, (None, 0.0, 0.0))
            meaning = f"UNIFAC main groups {m} and {k}: Psi = exp(-(a + b T + c T^2) / T)"
            found += [
                Parameter(f"a_{m}_{k}", "K", meaning, a, start=0.0, span=(-500.0, 1000.0)),
                Parameter(f"b_{m}_{k}", "", meaning, b, span=(-3.0, 3.0), minor=not b),
                Parameter(f"c_{m}_{k}", "1/K", meaning, c, span=(-0.01, 0.01), minor=not c),
            ]
        return found

    def __call__(self, T: Expr, x: Fractions, p: Symbols) -> Expr:
        main = [_subgroups()[name].main_group_id for name in self.groups]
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
        return combinatorial(x, r, q) + mixed - dot(x, map(energy, self.counts))


def _groups_of(i: int, choices: Choices) -> dict[str, int]:
    table, groups = _subgroups(), choices.components[i].get("groups")
    if groups is None:
        from thermo.unifac import PSRKSG, UNIFAC_group_assignment_DDBST

        names = {id(subgroup): name for name, subgroup in table.items()}
        assigned = UNIFAC_group_assignment_DDBST(choices.cas(i), "PSRK")
        groups = {names[id(PSRKSG[number])]: count for number, count in assigned.items()}
    if not (groups and isinstance(groups, dict) and all(type(n) is int and n > 0 for n in groups.values())):
        cause = f"UNIFAC needs the subgroups of {choices.components[i]['name']}, as whole numbers."
        raise choices.error(cause, "Write them like this: groups: {CH3: 1, CH2: 1, OH: 1}", "components", i)
    for name in groups:
        if name not in table:
            cause = f'"{name}" is not a subgroup of PSRK.'
            raise choices.error(cause, suggest(str(name), table), "components", i, "groups", name)
    choices.take(i, "groups", groups)
    return groups


def build(choices: Choices) -> Unifac:
    components = [_groups_of(i, choices) for i in range(choices.n)]
    groups = tuple(dict.fromkeys(name for component in components for name in component))
    return Unifac(groups, tuple(tuple(component.get(name, 0) for name in groups) for component in components))
