"""The CSV parameter files of Clapeyron.jl."""

import json
from itertools import combinations, permutations
from typing import Any

from tieline.api.model import Model
from tieline.api.sources.clapeyron import COLUMNS, HEADER, TITLES, VOLUME_KEYS, cross_bond
from tieline.kernels import Array
from tieline.models.saft.association import SCHEMES
from tieline.reading.files import rows_text
from tieline.report.export import terms
from tieline.report.export.terms import Export, NotExportable, each, matrix

TOOL = "Clapeyron.jl"
_CUBIC = "a_ij = sqrt(a_i a_j)(1 - k) and b_ij = (b_i + b_j)(1 - l)/2. Tc is in K, and Pc in Pa."
_CONVENTIONS = {
    "nrtl": "tau_12 = a + b/T and G_12 = exp(-c tau_12), in the row of species1 and species2. T is in K.",
    "uniquac": "tau_12 = exp(-a/T), in the row of species1 and species2. T is in K.",
    "pr": _CUBIC,
    "srk": _CUBIC,
    "pc-saft": "epsilon_ij = sqrt(epsilon_i epsilon_j)(1 - k), in K. sigma is in angstrom. "
    "A bond has Delta = g sigma_ij^3 bondvol (exp(epsilon_assoc/T) - 1).",
    "cpa": "a is in Pa m6/mol2 and b in m3/mol, unlike in early versions. a_ij = sqrt(a_i a_j)(1 - k). "
    "A bond has Delta = g b_ij bondvol (exp(epsilon_assoc/T) - 1), with g = 1/(1 - 0.475 b rho).",
}
_HELD = {
    "pc-saft": "m sigma_A eps_K eps_hb_K kappa_hb k",
    "cpa": "Tc_K a0_Pa_m6 b_cm3_mol c1 eps_hb_K beta_hb k",
}

Rows = list[dict[str, Any]]


def _binary(model: Model) -> tuple[str, str, dict[str, Array]]:
    """The model's word in `COLUMNS`, Clapeyron's constructor, and the columns of a pair."""
    eos = model.options["eos"]
    if eos in _HELD:
        terms.require_only(model, f"Clapeyron's {TITLES[eos]}", _HELD[eos])
        return eos, TITLES[eos], {"k": matrix(model, "k")}
    if eos != "gamma-phi":
        form = terms.plain_cubic(model, TOOL, "k l")
        return eos, form.upper(), {"k": matrix(model, "k"), "l": matrix(model, "l")}
    liquid = terms.liquid(model)
    if liquid.kind == "wilson":
        raise NotExportable("Clapeyron's Wilson model has volumes from Rackett's equation, which vary with T")
    if liquid.kind == "nrtl":
        terms.require_zero(model, "Clapeyron's NRTL", "_invT")
        return "nrtl", "NRTL", {"a": liquid.a, "b": liquid.b, "c": liquid.alpha}
    terms.require_zero(model, "Clapeyron's UNIQUAC", "_T", "_invT")
    return "uniquac", "UNIQUAC", {"a": 0.0 - liquid.b}


def _like(model: Model, kind: str) -> Rows:
    rows = []
    for i, (name, grams) in enumerate(zip(terms.names(model), terms.molar_masses(model), strict=True)):
        row: dict[str, Any] = {"species": name, "Mw": grams}
        for column, (key, factor) in COLUMNS[kind].items():
            if f"{key}[{i + 1}]" in model.values:
                row[column] = each(model, key)[i] / factor
        if kind == "uniquac":
            row["q_p"] = row["q"]
        if kind in VOLUME_KEYS:
            sites = SCHEMES[model.details[i]["sites"]]
            if sites.neutral:
                raise NotExportable("the export has no site that bonds to every other, as that of 1A does")
            row |= {"n_H": sites.donors, "n_e": sites.acceptors}
        rows.append(row)
    return rows


def _bonds(model: Model) -> Rows:
    """Clapeyron applies no combining rule unless asked, so every bond has its row."""
    fluids = zip(terms.names(model), model.to_dict()["components"], strict=True)
    bonding = [(name, keys) for name, keys in fluids if "eps_hb_K" in keys]
    return [
        {"species1": first, "site1": "e", "species2": second, "site2": "H"}
        | dict(zip(("epsilon_assoc", "bondvol"), cross_bond(one, other), strict=True))
        for first, one in bonding
        for second, other in bonding
    ]


def export(model: Model) -> Export:
    kind, constructor, columns = _binary(model)
    names, is_liquid = terms.names(model), model.options["eos"] == "gamma-phi"
    pairs = (permutations if is_liquid else combinations)(range(len(names)), 2)
    tables: dict[str, Rows] = {
        "Like": _like(model, kind),
        "Unlike": [
            {"species1": names[i], "species2": names[j]} | {key: float(v[i, j]) for key, v in columns.items()}
            for i, j in pairs
        ],
        "Assoc": _bonds(model),
    }
    source = f"tieline; not loaded in {TOOL}. {_CONVENTIONS[kind]}"
    files = {
        f"clapeyron_{title.lower()}.csv": f"{HEADER}\n{TITLES[kind]} {title} Parameters\n"
        + rows_text([*rows[0], "source"], [[*row.values(), source] for row in rows])
        for title, rows in tables.items()
        if rows
    }
    places = ["userlocations", *(["alpha_userlocations"] if kind in ("pr", "srk", "cpa") else [])]
    arguments = ", ".join(f"{place} = {json.dumps(list(files))}" for place in places)
    notes = [f"`{constructor}({json.dumps(names, ensure_ascii=False)}; {arguments})`", _CONVENTIONS[kind]]
    if is_liquid:
        notes += [*terms.own_vapour_pressures(model, TOOL), *terms.check_values(model)]
    return Export(files, [*notes, terms.not_loaded(TOOL)])
