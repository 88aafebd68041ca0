"""Paragraphs of an Aspen Plus input file."""

import math
import re
import textwrap
from itertools import combinations, permutations

from tieline.api.model import Model
from tieline.models.gamma_phi.volatility import T_MAX, T_MIN
from tieline.report.export import terms
from tieline.report.export.terms import Export, each, matrix

FILE, TOOL = "aspen.inp", "Aspen Plus"
_WIDTH = 72
_RANGE = (0.0, 1000.0)  # K
_LIQUIDS = {
    "nrtl": (
        "NRTL",
        "tau_ij = a + b/T + e ln T + f T and G_ij = exp(-c tau_ij), with d = 0. "
        "A line is BPVAL i j a b c d e f Tlower Tupper.",
    ),
    "uniquac": ("UNIQ", "ln tau_ij = a + b/T + c ln T + d T. A line is BPVAL i j a b c d."),
    "wilson": (
        "WILSON",
        "ln A_ij = a + b/T + c ln T + d T, where a includes ln(Vj/Vi). A line is BPVAL i j a b c d.",
    ),
}


def _identifiers(model: Model) -> list[str]:
    """Of up to eight letters and digits."""
    short = [re.sub(r"[^A-Z0-9]", "", name.upper())[:8] for name in model.components]
    is_clear = len(set(short)) == len(short) and all(word[:1].isalpha() for word in short)
    return short if is_clear else [f"C{i + 1}" for i in range(len(short))]


def _paragraph(name: str, keyword: str, rows: list[tuple[str, list[float]]]) -> list[str]:
    lines = ["", f"PROP-DATA {name}-1", "    IN-UNITS SI", f"    PROP-LIST {name}"]
    for owner, values in rows:
        text = " ".join([keyword, owner, *(terms.number(value).upper() for value in values)])
        parts = textwrap.wrap(text, _WIDTH - 12, break_on_hyphens=False)
        lines.append("    " + "  &\n        ".join(parts))
    return lines


def _pure(name: str, ids: list[str], values: list[float]) -> list[str]:
    return _paragraph(name, "PVAL", [(owner, [value]) for owner, value in zip(ids, values, strict=True)])


def _vapour_pressures(model: Model, ids: list[str]) -> tuple[list[str], list[str]]:
    """The paragraph, and its notes. The extended Antoine equation holds Antoine's and DIPPR 101."""
    if model.options["vapour"] == "absent":
        return [], terms.own_vapour_pressures(model, TOOL)
    rows, others = [], []
    for i, (form, c) in enumerate(terms.vapour_pressures(model)):
        ends = [each(model, T_MIN)[i], min(each(model, T_MAX)[i], each(model, "Tc_K")[i])]
        if form == "antoine":
            rows.append((ids[i], [math.log(10) * c["A"], -math.log(10) * c["B"], c["C"], 0, 0, 0, 0, *ends]))
        elif form == "dippr101":
            rows.append((ids[i], [c["A"], c["B"], 0, 0, c["C"], c["D"], c["E"], *ends]))
        else:
            others.append(ids[i])
    notes = ["The vapour is an ideal gas, with no Poynting factor."]
    if rows:
        notes.append("PLXANT is ln(P/Pa) = C1 + C2/(T + C3) + C4 T + C5 ln T + C6 T^C7, from C8 to C9.")
    if others:
        notes.append(
            f"For {', '.join(others)}, {TOOL} uses its own vapour pressure, so its bubble points differ from "
            "tieline's as far as that does. A model with vapour_pressure: dippr101 is exported whole."
        )
    return _paragraph("PLXANT", "PVAL", rows) if rows else [], notes


def _liquid(model: Model, ids: list[str]) -> tuple[list[str], list[str]]:
    liquid = terms.liquid(model)
    terms.require_zero(model, "the export", "_invT")
    name, convention = _LIQUIDS[liquid.kind]
    rows = []
    for i, j in permutations(range(len(ids)), 2):
        rest = [liquid.alpha[i, j], 0, 0, 0, *_RANGE] if liquid.kind == "nrtl" else [0, 0]
        rows.append((f"{ids[i]} {ids[j]}", [liquid.a[i, j], liquid.b[i, j], *rest]))
    lines = _paragraph(name, "BPVAL", rows)
    if liquid.kind == "uniquac":
        for parameter, key in (("GMUQR", "r"), ("GMUQQ", "q"), ("GMUQQ1", "q")):
            lines += _pure(parameter, ids, each(model, key))
    curves, notes = _vapour_pressures(model, ids)
    method = f"The property method is {liquid.kind.upper()}, and T is in K: {convention}"
    return lines + curves, [method, *notes, *terms.check_values(model)]


def _cubic(model: Model, ids: list[str]) -> tuple[list[str], list[str]]:
    form = terms.plain_cubic(model, TOOL, "k k_T k_invT")
    terms.require_light(model, TOOL)
    method, name = ("RK-SOAVE", "RKSKBV") if form == "srk" else ("PENG-ROB", "PRKBV")
    lines = []
    for parameter, key, factor in (("TC", "Tc_K", 1), ("PC", "Pc_MPa", 1e6), ("OMEGA", "omega", 1)):
        lines += _pure(parameter, ids, each(model, key, factor))
    k = [matrix(model, "k", suffix) for suffix in ("", "_T", "_invT")]
    if rows := [
        (f"{ids[i]} {ids[j]}", [term[i, j] for term in k]) for i, j in combinations(range(len(ids)), 2)
    ]:
        lines += _paragraph(name, "BPVAL", rows)
    return lines, [
        f"The property method is {method}, with the standard alpha function at every temperature. "
        "a_ij = sqrt(a_i a_j)(1 - k_ij), where k_ij = k1 + k2 T + k3/T and T is in K. "
        "A line is BPVAL i j k1 k2 k3."
    ]


def export(model: Model) -> Export:
    ids = _identifiers(model)
    lines, notes = (_liquid if model.options["eos"] == "gamma-phi" else _cubic)(model, ids)
    usage = f"Paste this into an input file, or type it into the forms. Its components are {', '.join(ids)}."
    notes = [usage, *notes, terms.not_loaded(TOOL)]
    return Export({FILE: "\n".join([*terms.commented(model, ";", notes, _WIDTH - 2), *lines, ""])}, notes)
