"""A Python module that builds the model in thermo."""

import math
from typing import Any

from tieline.api.model import Model
from tieline.models.activity import unifac
from tieline.models.gamma_phi.equation import GammaPhi
from tieline.report.export import terms
from tieline.report.export.terms import Export, NotExportable, each

FILE = "thermo_model.py"
# The class, its names for the terms in 1, 1/T and 1/T^2, and its convention.
_LIQUIDS = {
    "nrtl": ("NRTL", ("tau_as", "tau_bs", "tau_gs"), "tau_ij = a + b/T + g/T^2 and G_ij = exp(-c tau_ij)."),
    "uniquac": ("UNIQUAC", ("tau_as", "tau_bs", "tau_es"), "ln tau_ij = a + b/T + e/T^2."),
    "wilson": (
        "Wilson",
        ("lambda_as", "lambda_bs", "lambda_es"),
        "ln Lambda_ij = a + b/T + e/T^2, with ln(Vj/Vi) in a.",
    ),
}
_CUBICS = {
    ("pr", "soave"): "PRMIX",
    ("pr", "pr78"): "PR78MIX",
    ("pr", "twu"): "PRMIXTranslatedConsistent",
    ("tc-pr", None): "PRMIXTranslatedConsistent",
    ("srk", "soave"): "SRKMIX",
    ("srk", "twu"): "SRKMIXTranslatedConsistent",
}
_TRANSLATED = {"PRMIX": "PRMIXTranslated", "SRKMIX": "SRKMIXTranslated"}
_FLASH = "`flasher.flash(T=T, VF=0, zs=x)` is a bubble point."


def _call(target: str, function: str, **arguments: Any) -> list[str]:
    return [f"{target} = {function}(", *(f"    {key}={value!r}," for key, value in arguments.items()), ")"]


def _constants(model: Model, **constants: Any) -> list[str]:
    masses = [grams or 1.0 for grams in terms.molar_masses(model)]
    return _call(
        "constants", "thermo.ChemicalConstantsPackage", names=model.components, MWs=masses, **constants
    )


def _flasher(model: Model, curves: str = "") -> list[str]:
    phases = "gas=gas, liquid=liquid" if model.equation.n > 1 else "gas=gas, liquids=[liquid], solids=[]"
    flasher = "FlashVL" if model.equation.n > 1 else "FlashPureVLS"
    return [
        f"correlations = thermo.PropertyCorrelationsPackage(constants, {curves}skip_missing=True)",
        f"flasher = thermo.{flasher}(constants, correlations, {phases})",
    ]


def _unifac(model: Model, activity: unifac.Unifac, state: dict[str, Any]) -> tuple[list[str], str]:
    terms.require_ideal_vapour(model)
    for parameter in activity.parameters(model.equation.n):
        if model.values[parameter.name] != parameter.default:
            raise NotExportable(
                f"the export has UNIFAC's published table only, and {parameter.name} differs from it"
            )
    numbers = unifac.subgroup_numbers(activity.table)
    groups = [
        {numbers[name]: count for name, count in details["groups"].items()} for details in model.details
    ]
    lines = _call("activity", "thermo.UNIFAC.from_subgroups", **state, chemgroups=groups)
    lines[-1:-1] = [
        f"    subgroups=thermo.unifac.{activity.table.subgroups},",
        f"    interaction_data=thermo.unifac.{activity.table.energies},",
        f"    version={int(activity.table == unifac.DORTMUND)},",
    ]
    return lines, f"The subgroups have their numbers in thermo's table of {activity.table.title}."


def _local_composition(model: Model, state: dict[str, Any]) -> tuple[list[str], str]:
    liquid = terms.liquid(model)
    name, keys, convention = _LIQUIDS[liquid.kind]
    arguments = {
        key: values.tolist() for key, values in zip(keys, (liquid.a, liquid.b, liquid.e), strict=True)
    }
    if liquid.kind == "nrtl":
        arguments["alpha_cs"] = liquid.alpha.tolist()
    if liquid.kind == "uniquac":
        arguments |= {"rs": each(model, "r"), "qs": each(model, "q")}
    return _call(
        "activity", f"thermo.{name}", **state, **arguments
    ), f"{convention} T is in K, and i is the row."


def _curve(form: str, c: dict[str, float], Tc: float) -> dict[str, Any]:
    """The arguments of `add_correlation`. Like tieline, it uses the equation at all temperatures below Tc."""
    if form == "involatile":
        return {"model": "Antoine", "Tmin": 1.0, "Tmax": 1e4, "A": -12.0, "B": 0.0, "C": 0.0}
    if form == "antoine":
        return {"model": "Antoine", "Tmin": max(1.0, c["B"] / (c["A"] + 30) - c["C"]), "Tmax": Tc, **c}
    if form == "dippr101":
        return {"model": "DIPPR101", "Tmin": round(0.1 * Tc), "Tmax": Tc, **c}
    constants = {"Tc": c["Tc_K"], "Pc": round(1e6 * c["Pc_MPa"], 6)} | {
        letter.lower(): c[letter] for letter in "ABCD"
    }
    name = "Wagner" if form == "wagner" else "Wagner_original"
    return {"model": name, "Tmin": round(0.1 * Tc), "Tmax": min(Tc, c["Tc_K"]), **constants}


def _starting_constants(model: Model) -> dict[str, list[float]]:
    """Those that the vapour-pressure curves imply. A liquid with no curve is given a heavy fluid's."""
    rows = []
    for i, Tc in enumerate(each(model, "Tc_K")):
        Pc, P = (terms.vapour_pressure(model, i, Tr * Tc) for Tr in (1.0, 0.7)) if Tc else (1e6, 1e3)
        rows.append((Tc or 1500.0, float(f"{Pc:.4g}"), round(-1 - math.log10(P / Pc), 3)))
    return dict(zip(("Tcs", "Pcs", "omegas"), map(list, zip(*rows, strict=True)), strict=True))


def _gamma_phi(model: Model, equation: GammaPhi) -> tuple[list[str], list[str]]:
    state = {"T": 298.15, "xs": [1 / equation.n] * equation.n}
    if isinstance(equation.activity, unifac.Unifac):
        lines, convention = _unifac(model, equation.activity, state)
    else:
        lines, convention = _local_composition(model, state)
    if model.options["vapour"] == "absent":
        usage = "`from thermo_model import activity`; then `activity.to_T_xs(T, x).gammas()`."
        return lines, [usage, convention, "This is a model of the liquid alone."]
    lines.append(f"curves = [thermo.VaporPressure(load_data=False) for _ in range({equation.n})]")
    for i, (form, c) in enumerate(terms.vapour_pressures(model)):
        arguments = ", ".join(
            f"{key}={value!r}" for key, value in _curve(form, c, each(model, "Tc_K")[i]).items()
        )
        lines.append(f'curves[{i}].add_correlation(name="tieline", {arguments})')
    lines += [
        "# thermo's flash needs what follows, but no equilibrium depends on it. The critical constants and",
        "# the volumes are estimates. A heat capacity is thermo's own, or else a placeholder.",
        *_constants(model, **_starting_constants(model)),
        "volumes = [",
        "    thermo.VolumeLiquid(Tc=Tc, Pc=Pc, omega=omega)",
        "    for Tc, Pc, omega in zip(constants.Tcs, constants.Pcs, constants.omegas)",
        "]",
        f"capacities = [thermo.HeatCapacityGas(CASRN=cas) for cas in {terms.cas_numbers(model)!r}]",
        "for capacity in capacities:",
        "    if capacity.method is None:",
        '        capacity.add_method(100.0, Tmin=1.0, Tmax=1e4, name="placeholder")',
        "liquid = thermo.GibbsExcessLiquid(curves, volumes, capacities, activity, zs=activity.xs)",
        # With `IdealGas`, thermo's main solver can fail, and the next one returns unconverged bubble points.
        'ideal = {"Tcs": constants.Tcs, "Pcs": constants.Pcs, "omegas": constants.omegas}',
        "gas = thermo.CEOSGas(thermo.IGMIX, ideal, capacities, T=298.15, P=101325.0, zs=activity.xs)",
        *_flasher(model, "VaporPressures=curves, "),
    ]
    usage = f"`from thermo_model import activity, flasher`. {_FLASH}"
    return lines, [usage, convention, "The vapour pressures are the model's, in Pa, and the vapour is ideal."]


def _cubic(model: Model) -> tuple[list[str], list[str]]:
    if "mixing" not in model.options:
        raise NotExportable(f"there is no export of {model.title}")
    name = _CUBICS.get((model.options["eos"], model.options.get("alpha")))
    if name is None or model.options["mixing"] != "vdw":
        raise NotExportable("the export has PR and SRK with Soave's or Twu's alpha and van der Waals mixing")
    shifts = each(model, "shift_cm3_mol", 1e-6)
    name = _TRANSLATED.get(name, name) if any(shifts) else name
    held = "Tc_K Pc_MPa omega L M N k" + (" shift_cm3_mol" if "Translated" in name else "")
    terms.require_only(model, f"thermo's {name}", held)
    constants = {
        "Tcs": each(model, "Tc_K"),
        "Pcs": each(model, "Pc_MPa", 1e6),
        "omegas": terms.acentric_factors(model),
    }
    arguments: dict[str, Any] = constants | {"kijs": terms.matrix(model, "k").tolist()}
    if "Translated" in name:
        arguments["cs"] = shifts
    if "Consistent" in name:
        arguments["alpha_coeffs"] = list(zip(*(each(model, key) for key in "LMN"), strict=True))
    state = f"T=298.15, P=101325.0, zs={[1 / model.equation.n] * model.equation.n}"
    lines = [
        *_call("parameters", "dict", **arguments),
        f"liquid = thermo.CEOSLiquid(thermo.{name}, parameters, {state})",
        f"gas = thermo.CEOSGas(thermo.{name}, parameters, {state})",
        *_constants(model, **constants),
        *_flasher(model),
    ]
    convention = "a_ij = sqrt(a_i a_j)(1 - kij). Units are SI."
    if "Translated" in name:
        convention += " v = v(untranslated) - c, and any alpha_coeffs are Twu's L, M and N."
    return lines, [f"`from thermo_model import flasher`. {_FLASH}", convention]


def export(model: Model) -> Export:
    equation = model.equation
    lines, notes = _gamma_phi(model, equation) if isinstance(equation, GammaPhi) else _cubic(model)
    if not all(terms.molar_masses(model)):
        notes.append("A molar mass that is not known is written as 1. Give the component M_g_mol.")
    return Export(
        {FILE: "\n".join([*terms.commented(model, "#", notes), "import thermo", "", *lines, ""])}, notes
    )
