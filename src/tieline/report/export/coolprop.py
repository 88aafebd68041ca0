"""A Python module that builds a cubic equation in CoolProp."""

import hashlib
import json
from itertools import combinations

from tieline.api.model import Model
from tieline.report.export import terms
from tieline.report.export.terms import Export, NotExportable, each

FILE = "coolprop_model.py"


def _alphas(model: Model) -> list[tuple[str, float, float, float]]:
    if model.options["alpha"] == "twu":
        return [("Twu", L, M, N) for L, M, N in zip(*(each(model, key) for key in "LMN"), strict=True)]
    if model.options["alpha"] in ("soave", "pr78"):
        # Written out, so that it does not matter which kappa CoolProp has.
        slope = getattr(model.equation, "original", model.equation).alpha.slope  # type: ignore[union-attr]
        return [("MC", float(slope(omega)), 0.0, 0.0) for omega in each(model, "omega")]
    return [("MC", c1, 0.0, 0.0) for c1 in each(model, "c1")]


def export(model: Model) -> Export:
    form = {"pr": "PR", "srk": "SRK", "psrk": "SRK"}.get(model.options["eos"])
    if form is None or model.options["mixing"] != "vdw":
        raise NotExportable("the export is for Peng-Robinson and SRK with van der Waals mixing")
    if any(each(model, "c2") + each(model, "c3")):
        raise NotExportable(
            "CoolProp keeps c2 and c3 above the critical temperature, where tieline drops them"
        )
    terms.require_only(model, "CoolProp's cubic", "Tc_K Pc_MPa omega c1 L M N k")
    masses, alphas, fluids = terms.molar_masses(model), _alphas(model), []
    omegas = terms.acentric_factors(model)
    for i, (Tc, Pc) in enumerate(zip(each(model, "Tc_K"), each(model, "Pc_MPa", 1e6), strict=True)):
        constants = {
            "Tc": Tc, "Tc_units": "K", "pc": Pc, "pc_units": "Pa", "acentric": omegas[i],
            "molemass": (masses[i] or 0.0) / 1000, "molemass_units": "kg/mol",
        }  # fmt: skip
        # CoolProp keeps the first fluid of a name, so other constants need another name.
        digest = hashlib.sha256(json.dumps([model.components[i], constants]).encode()).hexdigest()
        name = f"tieline_{digest[:10]}"
        fluids.append({"name": name, "CAS": name, "aliases": [], **constants})
    k = terms.matrix(model, "k")
    notes = [
        "`from coolprop_model import state` gives an `AbstractState`. A bubble point is "
        "`state.set_mole_fractions(x)`, then `state.update(CoolProp.QT_INPUTS, 0, T)`.",
        "a_ij = sqrt(a_i a_j)(1 - kij). Each alpha function is written out. MC has the coefficients c1, "
        "c2 and c3, and Twu has L, M and N. So `acentric` only starts CoolProp's searches.",
    ]
    if not all(masses):
        notes.append(terms.MASS_AS_ZERO)
    lines = [
        *terms.commented(model, "#", notes),
        "import json",
        "",
        "import CoolProp.CoolProp as CoolProp",
        "",
        "fluids = [",
        *(f"    {fluid!r}," for fluid in fluids),
        "]",
        f'CoolProp.add_fluids_as_JSON("{form}", json.dumps(fluids))',
        f'state = CoolProp.AbstractState("{form}", "&".join(fluid["name"] for fluid in fluids))',
        *(f"state.set_cubic_alpha_C{(i, *alpha)!r}" for i, alpha in enumerate(alphas)),
        *(
            f'state.set_binary_interaction_double({i}, {j}, "kij", {float(k[i, j])!r})'
            for i, j in combinations(range(len(fluids)), 2)
        ),
    ]
    return Export({FILE: "\n".join([*lines, ""])}, notes)
