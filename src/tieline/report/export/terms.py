"""A model's parameters in the forms that other tools share."""

import math
import textwrap
from collections.abc import Iterable
from typing import NamedTuple

import casadi as ca
import numpy as np

from tieline.api.model import Model
from tieline.kernels import Array
from tieline.models.base import R, Symbols
from tieline.models.gamma_phi.equation import GammaPhi
from tieline.models.gamma_phi.volatility import SCALE, Correlation
from tieline.substances.components import lookup
from tieline.substances.vapour_pressure import identity

HEAVY = 0.491  # the acentric factor above which Peng and Robinson's kappas of 1976 and 1978 differ
MASS_AS_ZERO = "A molar mass that is not known is written as zero. Give the component M_g_mol."


class NotExportable(Exception):
    """The tool has no model that is exactly this one."""


class Export(NamedTuple):
    files: dict[str, str]  # the text of each, by name
    notes: list[str]  # how to load them, their convention, and what the tool supplies itself


def each(model: Model, key: str, factor: float = 1.0) -> list[float]:
    """A parameter of every component, or zero for one that has none."""
    return [factor * model.values.get(f"{key}[{i + 1}]", 0.0) for i in range(model.equation.n)]


def matrix(model: Model, stem: str, suffix: str = "") -> Array:
    """A binary parameter between all components."""
    values = np.zeros((model.equation.n,) * 2)
    for name, parameter in model.parameters.items():
        if (pair := parameter.pair) and (pair.stem, pair.suffix) == (stem, suffix):
            values[pair.i, pair.j] = model.values[name]
            if pair.symmetric:
                values[pair.j, pair.i] = model.values[name]
    return values


def require_only(model: Model, holder: str, keys: str) -> None:
    """Refuse any parameter but these, unless it is zero. A binary one is written as `k` or `k_T`."""
    for name, parameter in model.parameters.items():
        key = parameter.pair.stem + parameter.pair.suffix if parameter.pair else parameter.key
        if model.values[name] and key not in keys.split():
            raise NotExportable(f"{holder} has no {parameter.key}")


def require_zero(model: Model, holder: str, *suffixes: str) -> None:
    """Refuse these terms in the temperature."""
    for name, parameter in model.parameters.items():
        if parameter.pair and parameter.pair.suffix in suffixes and model.values[name]:
            raise NotExportable(f"{holder} has no term like {name}")


def require_mixture(model: Model) -> None:
    if model.equation.n == 1:
        raise NotExportable("a pure fluid has no binary parameters")


def has_sites(model: Model) -> bool:
    return any(details.get("sites", "none") != "none" for details in model.details)


def cas_numbers(model: Model) -> list[str]:
    """Empty for a compound that is not known."""
    found = (identity(details) for details in model.details)
    return [
        one.cas if one else details.get("cas", "") for one, details in zip(found, model.details, strict=True)
    ]


def molar_masses(model: Model) -> list[float | None]:
    """In g/mol."""
    found = (identity(details) for details in model.details)
    return [
        details.get("M_g_mol") or (one.molar_mass if one else None)
        for one, details in zip(found, model.details, strict=True)
    ]


def names(model: Model) -> list[str]:
    """On one line each."""
    return [" ".join(name.split()) for name in model.components]


def number(value: float) -> str:
    return f"{value + 0.0:.12g}"


def commented(model: Model, mark: str, notes: Iterable[str], width: int = 100) -> list[str]:
    """The lines at the head of a file."""
    paragraphs = [f"{model.title} for {' + '.join(names(model))}, from tieline.", *notes]
    return [f"{mark} {line}".strip() for text in paragraphs for line in textwrap.wrap(text, width)]


def not_loaded(tool: str) -> str:
    return (
        f"This export has not been loaded in {tool}. It is tested by evaluating its numbers in that formula."
    )


class Liquid(NamedTuple):
    """NRTL's tau, UNIQUAC's ln tau or Wilson's ln Lambda, as a + b/T + e/T^2."""

    kind: str
    a: Array
    b: Array
    e: Array
    alpha: Array


def require_ideal_vapour(model: Model) -> None:
    """Other tools have other corrections of the vapour, and the energies were fitted with these."""
    is_henry = any(details.get("vapour_pressure") == "henry" for details in model.details)
    if (vapour := model.options["vapour"]) != "absent" and (is_henry or vapour != "ideal"):
        part = "Henry's law" if is_henry else f"{vapour} vapour"
        raise NotExportable(
            f"tieline's {part} has no exact counterpart there; `tieline export --liquid-only` writes the "
            "activity model without it"
        )


def liquid(model: Model) -> Liquid:
    kind = model.options["activity"]
    if kind not in ("nrtl", "uniquac", "wilson"):
        raise NotExportable("UNIFAC has no binary parameters to export, and the tool has its own table")
    require_ideal_vapour(model)
    require_mixture(model)
    stem, factor = {"nrtl": ("g", 1 / R), "wilson": ("g", -1 / R), "uniquac": ("u", -1.0)}[kind]
    a, b, e = (factor * matrix(model, stem, suffix) + 0.0 for suffix in ("_T", "", "_invT"))
    if kind == "wilson":
        ln_V = np.log(each(model, "V_cm3_mol"))
        a += ln_V - ln_V[:, None]
    return Liquid(kind, a, b, e, matrix(model, "alpha"))


def vapour_pressure(model: Model, i: int, T: float) -> float:
    """Of a component of an activity model, in Pa."""
    assert isinstance(model.equation, GammaPhi)
    constants = Symbols(model.equation.n, model.values).component(i)
    return math.exp(float(model.equation.volatilities[i].ln_pressure(T, constants)))


def check_values(model: Model) -> list[str]:
    """Numbers by which a user can see that an activity model has arrived whole."""
    equation, n = model.equation, model.equation.n
    assert isinstance(equation, GammaPhi)
    critical = [Tc for Tc in each(model, "Tc_K") if Tc]
    T, p = round(0.7 * min(critical)) if critical else 300, Symbols(n, model.values)
    moles = ca.SX.sym("n", n)
    energy = ca.sum1(moles) * equation.activity(T, ca.vertsplit(moles / ca.sum1(moles)), p)
    gamma = np.exp(ca.Function("ln_gamma", [moles], [ca.gradient(energy, moles)])(np.ones(n)).full()).ravel()
    notes = [
        f"To check the import: at {T} K and equal mole fractions, the activity coefficients are "
        f"{', '.join(f'{value:.5g}' for value in gamma)}."
    ]
    if model.options["vapour"] != "absent":
        kPa = [vapour_pressure(model, i, T) / 1e3 for i in range(n)]
        notes.append(f"The model's vapour pressures there are {', '.join(f'{P:.5g}' for P in kPa)} kPa.")
    return notes


def vapour_pressures(model: Model) -> list[tuple[str, dict[str, float]]]:
    """Each component's form and its constants, such as `A` and `Pc_MPa`, with any scale worked in."""
    assert isinstance(model.equation, GammaPhi)
    curves = []
    for i, form in enumerate(model.equation.volatilities):
        keys = [p.key for p in form.coefficients()] if isinstance(form, Correlation) else []
        c = {key.removeprefix(form.name + "_"): model.values[f"{key}[{i + 1}]"] for key in keys}
        scale = model.values.get(f"{SCALE}[{i + 1}]", 1.0)
        if "Pc_MPa" in c:
            c["Pc_MPa"] *= scale
        elif c:
            c["A"] += float(np.log10(scale) if form.name == "antoine" else np.log(scale))
        curves.append((form.name, c))
    return curves


def own_vapour_pressures(model: Model, tool: str) -> list[str]:
    """For a file that holds the liquid alone."""
    if model.options["vapour"] == "absent":
        return ["This is a model of the liquid alone."]
    return [
        f"The file holds the liquid's model. {tool} uses its own vapour pressures, so its bubble points "
        "differ from tieline's as far as those do. Choose an ideal vapour, with no Poynting factor."
    ]


def sizes(model: Model, *keys: str) -> str:
    """Such as `ethanol: r = 2.11, q = 1.97; water: ...`."""
    return "; ".join(
        f"{name}: " + ", ".join(f"{key} = {number(each(model, key)[i])}" for key in keys)
        for i, name in enumerate(names(model))
    )


def plain_cubic(model: Model, holder: str, binary: str) -> str:
    """`pr`, `pr78` or `srk`, for a model with Soave's alpha and no binary parameters but these."""
    eos, alpha = model.options["eos"], model.options.get("alpha")
    if eos not in ("pr", "srk"):
        raise NotExportable(f"there is no export of {model.title}")
    if model.options["mixing"] != "vdw" or alpha not in ("soave", "pr78"):
        raise NotExportable("the export has only Soave's alpha function and van der Waals mixing")
    require_only(model, holder, f"Tc_K Pc_MPa omega {binary}")
    return "pr78" if alpha == "pr78" and max(each(model, "omega")) > HEAVY else eos


def require_light(model: Model, tool: str) -> None:
    if model.options["eos"] == "pr" and max(each(model, "omega")) > HEAVY:
        raise NotExportable(
            f"above an acentric factor of {HEAVY}, Peng and Robinson have two alpha functions, and which of "
            f"them {tool} takes has not been confirmed"
        )


def acentric_factors(model: Model) -> list[float]:
    """The model's own. Where its alpha function has none, one by which a tool can start its searches."""
    factors = []
    for i, (details, cas) in enumerate(zip(model.details, cas_numbers(model), strict=True)):
        omega = model.values.get(f"omega[{i + 1}]", details.get("omega"))
        if omega is None:
            omega = lookup(cas).constants.get("omega", 0.3) if cas and identity(details) else 0.3
        factors.append(omega)
    return factors
