"""Parameters for use elsewhere: a table of conventions, and teqp's JSON."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from tieline.api.model import Model
from tieline.models.base import R
from tieline.report.tables import TextTable


class NotExportable(Exception):
    """teqp has no model that is exactly this one."""


def conventions(models: Sequence[tuple[str, Model, set[str]]]) -> TextTable:
    """Every parameter of each (label, model, names of the fitted ones), with its unit and meaning."""
    rows = []
    for label, model, fitted in models:
        for name, parameter in model.parameters.items():
            if name in fitted or not (parameter.minor and model.values[name] == parameter.default):
                owner = (
                    " + ".join(model.components)
                    if parameter.component is None
                    else model.components[parameter.component]
                )
                origin = "fitted" if name in fitted else "fixed"
                rows.append(
                    [
                        label,
                        owner,
                        parameter.key,
                        model.values[name],
                        parameter.unit or "1",
                        origin,
                        parameter.meaning,
                    ]
                )
    headings = ["fit", "component", "parameter", "value", "unit", "origin", "convention"]
    caption = (
        f"Parameters of {models[0][1].title}. Indices follow the order of the components, and R is "
        f"{R:.9f} J/(mol K)."
    )
    return TextTable(headings, rows, caption, digits=8).without_blank_columns()


def _each(model: Model, key: str, factor: float = 1.0) -> list[float]:
    return [factor * model.values.get(f"{key}[{i + 1}]", 0.0) for i in range(model.equation.n)]


def _kmat(model: Model) -> list[list[float]]:
    n = model.equation.n
    for name, parameter in model.parameters.items():
        if parameter.component is None and model.values[name] and (name[0] == "l" or parameter.minor):
            raise NotExportable(f"teqp's model has no {name}")
    upper = np.triu(
        [[model.values.get(f"k{i + 1}{'_' * (n > 9)}{j + 1}", 0.0) for j in range(n)] for i in range(n)], 1
    )
    return (upper + upper.T).tolist()


def _cubic(model: Model) -> dict[str, Any]:
    options = model.options
    if options["mixing"] != "vdw" or "translation" in options:
        raise NotExportable("teqp's cubics have only van der Waals mixing, with no volume translation")
    if options["alpha"] in ("soave", "pr78"):
        # Written out, because teqp's own Peng-Robinson is always that of 1978.
        slope = model.equation.alpha.slope  # type: ignore[attr-defined]
        alphas = [
            {"type": "Mathias-Copeman", "c": [float(slope(omega)), 0.0, 0.0]}
            for omega in _each(model, "omega")
        ]
    else:
        # A constant alpha has no coefficients, and so gets zeros.
        kind, keys = ("Twu", "LMN") if options["alpha"] == "twu" else ("Mathias-Copeman", ("c1", "c2", "c3"))
        alphas = [
            {"type": kind, "c": list(c)} for c in zip(*(_each(model, key) for key in keys), strict=True)
        ]
    constants = {
        "Tcrit / K": _each(model, "Tc_K"),
        "pcrit / Pa": _each(model, "Pc_MPa", 1e6),
        "acentric": _each(model, "omega"),
    }
    form = "PR" if options["eos"] == "pr" else "SRK"
    caveat = (
        "teqp keeps c2 and c3 above a component's critical temperature, where tieline drops them, so "
        "the two agree only below it."
    )
    note = {"note": caveat} if any(_each(model, "c2") + _each(model, "c3")) else {}
    return note | {
        "kind": "cubic",
        "model": {"type": form, **constants, "alpha": alphas, "kmat": _kmat(model)},
    }


def _has_sites(model: Model) -> bool:
    return any(details.get("sites", "none") != "none" for details in model.details)


def _pc_saft(model: Model) -> dict[str, Any]:
    if _has_sites(model):
        raise NotExportable("teqp's association term differs from this one")
    columns = zip(model.components, *(_each(model, key) for key in ("m", "sigma_A", "eps_K")), strict=True)
    coefficients = [
        {"name": name, "m": m, "sigma_Angstrom": sigma, "epsilon_over_k": eps, "BibTeXKey": ""}
        for name, m, sigma, eps in columns
    ]
    return {"kind": "PCSAFT", "model": {"coeffs": coefficients, "kmat": _kmat(model)}}


def _soft_saft(model: Model) -> dict[str, Any]:
    quadrupolar = model.equation.quadrupolar  # type: ignore[attr-defined]
    if _has_sites(model) or quadrupolar or np.any(_kmat(model)):
        raise NotExportable("teqp's soft-SAFT has no sites, quadrupole or binary parameter")
    chains = {
        "m": _each(model, "m"),
        "epsilon/kB / K": _each(model, "eps_K"),
        "sigma / m": _each(model, "sigma_A", 1e-10),
    }
    return {"kind": "genericSAFT", "model": {"nonpolar": {"kind": "softSAFT", "model": chains}}}


def teqp_json(model: Model) -> dict[str, Any]:
    """What `teqp.make_model` takes."""
    writers = {"pr": _cubic, "srk": _cubic, "psrk": _cubic, "pc-saft": _pc_saft, "soft-saft": _soft_saft}
    if model.options["eos"] not in writers:
        raise NotExportable(f"there is no export of {model.title}")
    return writers[model.options["eos"]](model)
