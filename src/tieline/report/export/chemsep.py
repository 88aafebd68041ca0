"""A ChemSep library of interaction parameters."""

from itertools import combinations

from tieline.api.model import Model
from tieline.kernels import Array
from tieline.models.base import R
from tieline.report.export import terms
from tieline.report.export.terms import Export, NotExportable, matrix

FILE, TOOL = "chemsep.ipd", "ChemSep"
_R = R / 4.184  # cal/(mol K)
_LIQUIDS = {
    "nrtl": ("NRTL: tau_12 = A12/RT and G_12 = exp(-alpha12 tau_12).", ()),
    "uniquac": ("UNIQUAC: tau_12 = exp(-A12/RT).", ("r", "q")),
    "wilson": ("Wilson: Lambda_12 = (V2/V1) exp(-A12/RT).", ("V_cm3_mol",)),
}


def _liquid(model: Model) -> tuple[dict[str, Array], list[str]]:
    liquid = terms.liquid(model)
    terms.require_zero(model, "ChemSep's file", "_T", "_invT")
    A = _R * liquid.b * (1 if liquid.kind == "nrtl" else -1)
    convention, sizes = _LIQUIDS[liquid.kind]
    notes = [f"{convention} A12 and A21 are in cal/mol, with 4.184 J/cal."]
    if sizes:
        notes.append(f"The components must have these sizes. {terms.sizes(model, *sizes)}.")
    columns = {"A12": A, "A21": A.T} | ({} if sizes else {"alpha12": liquid.alpha})
    return columns, [*notes, *terms.own_vapour_pressures(model, TOOL), *terms.check_values(model)]


def _cubic(model: Model) -> tuple[dict[str, Array], list[str]]:
    terms.plain_cubic(model, "ChemSep's file", "k")
    terms.require_light(model, TOOL)
    return {"k12": matrix(model, "k")}, [
        "a_12 = sqrt(a_1 a_2)(1 - k12).",
        f"The components must have these constants. {terms.sizes(model, 'Tc_K', 'Pc_MPa', 'omega')}.",
    ]


def export(model: Model) -> Export:
    is_liquid = model.options["eos"] == "gamma-phi"
    columns, notes = (_liquid if is_liquid else _cubic)(model)
    cas, names = terms.cas_numbers(model), terms.names(model)
    terms.require_mixture(model)
    if "" in cas:
        raise NotExportable(f"ChemSep's file needs a CAS number, so give {names[cas.index('')]} its `cas`")
    notes = ["Load the file as a library of interaction parameters.", *notes, terms.not_loaded(TOOL)]
    lines = [
        *terms.commented(model, "#", notes),
        "",
        "[IPD]",
        f"Comment={model.title}, from tieline",
        *(["Units=cal/mol"] if is_liquid else []),
        "#",
        f"# ID/CASN  ID/CASN  {'  '.join(columns)}  Name/Name",
    ]
    for i, j in combinations(range(len(names)), 2):
        values = (terms.number(column[i, j]) for column in columns.values())
        lines.append("  ".join([cas[i], cas[j], *values, f"{names[i]}/{names[j]}"]))
    return Export({FILE: "\n".join([*lines, ""])}, notes)
