"""The numbers for DWSIM's editor of interaction parameters."""

from itertools import combinations

from tieline.api.model import Model
from tieline.kernels import Array
from tieline.report.export import terms
from tieline.report.export.terms import Export, NotExportable, matrix

FILE, TOOL = "dwsim.txt", "DWSIM"
_R = 1.98721  # cal/(mol K), as DWSIM has it
_PACKAGES = {
    "pr": "Peng-Robinson (PR)",
    "pr78": "Peng-Robinson 1978 (PR78)",
    "srk": "Soave-Redlich-Kwong (SRK)",
}


def _liquid(model: Model) -> tuple[dict[str, Array], list[str]]:
    liquid = terms.liquid(model)
    if liquid.kind == "wilson":
        raise NotExportable("DWSIM's Wilson model takes the liquid volumes from its own database")
    terms.require_zero(model, TOOL, "_invT")
    A, B = _R * liquid.b * (1 if liquid.kind == "nrtl" else -1), _R * liquid.a
    columns = {"A12": A, "A21": A.T, "B12": B, "B21": B.T, "C12": 0 * A, "C21": 0 * A}
    units = f"A is in cal/mol, T in K, and R = {_R} cal/(mol K)."
    if liquid.kind == "nrtl":
        columns["alpha12"] = liquid.alpha
        notes = [f"NRTL: tau_12 = (A12 + B12 T + C12 T^2)/RT and G_12 = exp(-alpha12 tau_12). {units}"]
    else:
        notes = [
            f"UNIQUAC: tau_12 = exp((-A12 + B12 T + C12 T^2)/RT); only A has a minus sign. {units}",
            f"The compounds must have these sizes. {terms.sizes(model, 'r', 'q')}.",
        ]
    return columns, [*notes, *terms.own_vapour_pressures(model, TOOL), *terms.check_values(model)]


def _cubic(model: Model) -> tuple[dict[str, Array], list[str]]:
    package = _PACKAGES[terms.plain_cubic(model, TOOL, "k")]
    return {"k12": matrix(model, "k")}, [
        f"{package}: a_12 = sqrt(a_1 a_2)(1 - k12).",
        f"The compounds must have these constants. {terms.sizes(model, 'Tc_K', 'Pc_MPa', 'omega')}.",
    ]


def export(model: Model) -> Export:
    columns, notes = (_liquid if model.options["eos"] == "gamma-phi" else _cubic)(model)
    terms.require_mixture(model)
    usage = "Type the numbers into the property package's interaction parameters. Mind which is compound 1."
    notes, names = [usage, *notes, terms.not_loaded(TOOL)], terms.names(model)
    rows = [["compound 1", "compound 2", *columns]] + [
        [names[i], names[j], *(terms.number(values[i, j]) for values in columns.values())]
        for i, j in combinations(range(len(names)), 2)
    ]
    return Export(
        {FILE: "\n".join([*terms.commented(model, "#", notes), "", *map("\t".join, rows), ""])}, notes
    )
