"""teqp's JSON."""

from typing import Any

from tieline.api.model import Model
from tieline.report.export.terms import Export, NotExportable, each, has_sites, matrix, require_only
from tieline.report.folder import json_text

FILE = "teqp.json"


def _cubic(model: Model) -> dict[str, Any]:
    options = model.options
    if options["mixing"] != "vdw" or "translation" in options:
        raise NotExportable("teqp's cubics have only van der Waals mixing, with no volume translation")
    require_only(model, "teqp's model", "Tc_K Pc_MPa omega c1 c2 c3 L M N k")
    if options["alpha"] in ("soave", "pr78"):
        # Written out, because teqp's own Peng-Robinson is always that of 1978.
        slope = model.equation.alpha.slope  # type: ignore[attr-defined]
        alphas = [
            {"type": "Mathias-Copeman", "c": [float(slope(omega)), 0.0, 0.0]}
            for omega in each(model, "omega")
        ]
    else:
        # A constant alpha has no coefficients, and so gets zeros.
        kind, keys = ("Twu", "LMN") if options["alpha"] == "twu" else ("Mathias-Copeman", ("c1", "c2", "c3"))
        alphas = [{"type": kind, "c": list(c)} for c in zip(*(each(model, key) for key in keys), strict=True)]
    constants = {
        "Tcrit / K": each(model, "Tc_K"),
        "pcrit / Pa": each(model, "Pc_MPa", 1e6),
        "acentric": each(model, "omega"),
    }
    form = "PR" if options["eos"] == "pr" else "SRK"
    caveat = (
        "teqp keeps c2 and c3 above a component's critical temperature, where tieline drops them, so "
        "the two agree only below it."
    )
    note = {"note": caveat} if any(each(model, "c2") + each(model, "c3")) else {}
    return note | {
        "kind": "cubic",
        "model": {"type": form, **constants, "alpha": alphas, "kmat": matrix(model, "k").tolist()},
    }


def _pc_saft(model: Model) -> dict[str, Any]:
    if has_sites(model):
        raise NotExportable("teqp's association term differs from this one")
    require_only(model, "teqp's model", "m sigma_A eps_K k")
    columns = zip(model.components, *(each(model, key) for key in ("m", "sigma_A", "eps_K")), strict=True)
    coefficients = [
        {"name": name, "m": m, "sigma_Angstrom": sigma, "epsilon_over_k": eps, "BibTeXKey": ""}
        for name, m, sigma, eps in columns
    ]
    return {"kind": "PCSAFT", "model": {"coeffs": coefficients, "kmat": matrix(model, "k").tolist()}}


def _mie(model: Model) -> dict[str, Any]:
    if has_sites(model):
        raise NotExportable("teqp's association term differs from this one")
    require_only(model, "teqp's model", "m sigma_A eps_K lambda_r lambda_a k")
    keys = {"sigma_Angstrom": "sigma_A", "epsilon_over_k": "eps_K"} | {
        k: k for k in ("m", "lambda_r", "lambda_a")
    }
    coefficients = [
        {"name": name, "BibTeXKey": ""} | {theirs: each(model, ours)[i] for theirs, ours in keys.items()}
        for i, name in enumerate(model.components)
    ]
    return {"kind": "SAFT-VR-Mie", "model": {"coeffs": coefficients, "kmat": matrix(model, "k").tolist()}}


def _soft_saft(model: Model) -> dict[str, Any]:
    quadrupolar = model.equation.quadrupolar  # type: ignore[attr-defined]
    if has_sites(model) or quadrupolar or matrix(model, "k").any():
        raise NotExportable("teqp's soft-SAFT has no sites, quadrupole or binary parameter")
    require_only(model, "teqp's model", "m sigma_A eps_K")
    chains = {
        "m": each(model, "m"),
        "epsilon/kB / K": each(model, "eps_K"),
        "sigma / m": each(model, "sigma_A", 1e-10),
    }
    return {"kind": "genericSAFT", "model": {"nonpolar": {"kind": "softSAFT", "model": chains}}}


def teqp_json(model: Model) -> dict[str, Any]:
    """What `teqp.make_model` takes."""
    writers = {
        "pr": _cubic,
        "srk": _cubic,
        "psrk": _cubic,
        "pc-saft": _pc_saft,
        "soft-saft": _soft_saft,
        "saft-vr-mie": _mie,
    }
    if model.options["eos"] not in writers:
        raise NotExportable(f"there is no export of {model.title}")
    return writers[model.options["eos"]](model)


def export(model: Model) -> Export:
    content = teqp_json(model)
    usage = "`teqp.make_model` takes the content of the file."
    convention = "kmat is tieline's kij. Units are in the keys." + (
        f" {content['note']}" if "note" in content else ""
    )
    return Export({FILE: json_text(content)}, [usage, convention])
