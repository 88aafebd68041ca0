"""Published binary parameters, in the terms of a model."""

import math
import re

import numpy as np

from tieline.api.definition import Definition
from tieline.api.sources.source import Found, Source, name_of
from tieline.errors import InputError
from tieline.models.base import R
from tieline.substances import published_pairs as tables
from tieline.substances.components import lookup
from tieline.substances.vapour_pressure import identity

_EPPR78 = re.compile(r"e-ppr78(?::(\d+\.?\d*)(?:-(\d+\.?\d*))?)?")
_SUFFIXES = ("", "_T", "_invT")


def is_table(source: str) -> bool:
    return source.lower() == "chemsep" or source.lower().partition(":")[0] == "e-ppr78"


def _is_peng_robinson(model: Definition) -> bool:
    return model.options["eos"] in ("pr", "tc-pr") and model.options["mixing"] == "vdw"


def _other_alpha(model: Definition) -> str:
    is_usual = model.options.get("alpha") in ("soave", "pr78")
    return "" if is_usual else ", though it was published for Peng and Robinson's own alpha function"


def _chemsep(model: Definition, i: int, j: int, cas: dict[int, str]) -> Found | None:
    table = "pr" if _is_peng_robinson(model) else model.options["activity"]
    rows = {(a, b): row for a, b in ((i, j), (j, i)) if (row := tables.chemsep(table, cas[a], cas[b]))}
    if len(rows) < (1 if table == "pr" else 2):
        return None
    values = {}
    for (a, b), row in rows.items():
        if table == "pr":
            values[name_of(model, "k", a, b)] = row["kij"]
        elif table == "nrtl":
            values[name_of(model, "g", a, b)] = R * row["bij"]
            values[name_of(model, "alpha", a, b)] = row["alphaij"]
        elif table == "uniquac":
            values[name_of(model, "u", a, b)] = -row["bij"]
        else:
            # The energies go with ChemSep's ratio of volumes. A term in T makes up for any other.
            V_a, V_b = (model.values[f"V_cm3_mol[{k + 1}]"] for k in (a, b))
            values[name_of(model, "g", a, b)] = -R * row["bij"]
            values[name_of(model, "g", a, b, "_T")] = round(R * (math.log(V_b / V_a) - row["aij"]), 9) + 0.0
    return Found(values, "ChemSep's table, in thermo" + (_other_alpha(model) if table == "pr" else ""))


def _temperatures(source: str) -> list[float]:
    """Those after the colon of `e-ppr78:300` or `e-ppr78:250-400`."""
    match = _EPPR78.fullmatch(source.lower())
    ends = [float(end) for end in match.groups() if end] if match else []
    if not match or 0 in ends or ends != sorted(set(ends)):
        hint = "Write e-ppr78, e-ppr78:300 for one temperature in K, or e-ppr78:250-400 for a range."
        raise InputError(f'"{source}" does not give a temperature or a range.', hint=hint)
    return ends


def _eppr78(model: Definition, cas: dict[int, str], ends: list[float]) -> Found | None:
    from thermo.group_contribution.ppr78 import PPR78_kij

    one, other = map(tables.eppr78_groups, cas.values())
    if not (one and other and tables.eppr78_covers(one, other)):
        return None
    constants = []
    for k in cas:
        omega = model.values.get(f"omega[{k + 1}]", model.details[k].get("omega"))
        if omega is None and (omega := lookup(cas[k]).constants.get("omega")) is None:
            return None
        constants += [model.values[f"Tc_K[{k + 1}]"], 1e6 * model.values[f"Pc_MPa[{k + 1}]"], omega]
    # Two phases coexist from about the triple point of the heavier component to its critical point.
    highest = max(model.values[f"Tc_K[{k + 1}]"] for k in cas)
    low, high = (ends[0], ends[-1]) if ends else (round(0.4 * highest), round(highest))
    T = np.linspace(low, high, 1 if low == high else 41)
    k_ij = np.array([PPR78_kij(t, one, other, *constants, version="extended") for t in T])
    i, j = cas
    names = [name_of(model, "k", i, j, suffix) for suffix in _SUFFIXES]
    if low == high:
        return Found({names[0]: float(k_ij[0])}, f"E-PPR78, in thermo, at {low:g} K{_other_alpha(model)}")
    terms = np.array([np.ones_like(T), T, 1 / T]).T
    coefficients = np.linalg.lstsq(terms, k_ij)[0]
    error = np.abs(terms @ coefficients - k_ij).max()
    origin = f"E-PPR78, in thermo, followed to {error:.1g} from {low:g} to {high:g} K{_other_alpha(model)}"
    return Found(dict(zip(names, coefficients.tolist(), strict=True)), origin)


def serves(source: str, model: Definition) -> bool:
    """Whether a table has parameters for this kind of model."""
    is_liquid = model.options["eos"] == "gamma-phi" and model.options["activity"] in (
        "nrtl",
        "wilson",
        "uniquac",
    )
    return _is_peng_robinson(model) or (is_liquid and source.lower() == "chemsep")


def published_pair(model: Definition, i: int, j: int, source: str) -> Found | None:
    """The parameters between the components at the places i and j, or None if the table lacks them.

    `source` is `chemsep`, `e-ppr78`, `e-ppr78:T` or `e-ppr78:LOW-HIGH`.
    """
    is_chemsep = source.lower() == "chemsep"
    if not serves(source, model):
        liquids = ", and for NRTL, Wilson and UNIQUAC on their own (eos: gamma-phi)" if is_chemsep else ""
        cause = f"{source} has no parameters for {model.title}."
        raise InputError(cause, hint=f"It has them for Peng-Robinson with mixing: vdw{liquids}.")
    ends = [] if is_chemsep else _temperatures(source)
    cas = {k: compound.cas for k in (i, j) if (compound := identity(model.details[k]))}
    if len(cas) < 2:
        return None
    return _chemsep(model, i, j, cas) if is_chemsep else _eppr78(model, cas, ends)


class Table(Source):
    has_pairs = True

    def __init__(self, word: str) -> None:
        self.word = word

    def pair(self, model: Definition, i: int, j: int) -> Found | None:
        return published_pair(model, i, j, self.word)
