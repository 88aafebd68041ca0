"""The JSON parameter files of feos, from version 0.9."""

from itertools import combinations
from typing import Any

from tieline.api.model import Model
from tieline.api.sources.feos import BOND_KEYS, KEYS
from tieline.models.saft.association import SCHEMES
from tieline.report.export import terms
from tieline.report.export.terms import Export, NotExportable
from tieline.report.folder import json_text

FILE, BINARY_FILE = "feos.json", "feos_binary.json"
_CONSTRUCTORS = {"pc-saft": "pcsaft", "saft-vr-mie": "saftvrmie"}
_PURE = "sigma is in angstrom, and energies in K. na, nb and nc count donors, acceptors and neutral sites."
_BINARY = "k_ij is tieline's kij, a factor 1 - k_ij on the energy between unlike segments."


def export(model: Model) -> Export:
    if (eos := model.options["eos"]) not in KEYS:
        raise NotExportable("the export is for PC-SAFT and SAFT-VR Mie")
    terms.require_only(model, "feos's model", " ".join([*KEYS[eos].values(), *BOND_KEYS[eos].values(), "k"]))
    sites = [SCHEMES[details["sites"]] for details in model.details]
    if any(one.neutral for one in sites) and any(one.donors for one in sites):
        raise NotExportable(
            "in feos a site of scheme 1A does not bond to donors or acceptors, as it does here"
        )
    names, masses = model.components, terms.molar_masses(model)
    identifiers = [
        {"name": name} | ({"cas": cas} if cas else {})
        for name, cas in zip(names, terms.cas_numbers(model), strict=True)
    ]
    records = []
    for i, keys in enumerate(model.to_dict()["components"]):
        record: dict[str, Any] = {"identifier": identifiers[i], "molarweight": masses[i] or 0.0}
        record |= {theirs: keys[ours] for theirs, ours in KEYS[eos].items() if keys.get(ours)}
        if eos == "saft-vr-mie":
            record["la"] = terms.each(model, "lambda_a")[i]
        if any(sites[i]):
            counts = {key: float(n) for key, n in zip(("na", "nb", "nc"), sites[i], strict=True) if n}
            record["association_sites"] = [
                counts | {theirs: keys[ours] for theirs, ours in BOND_KEYS[eos].items()}
            ]
        records.append(record | {"note": _PURE})
    k = terms.matrix(model, "k")
    pairs = [
        {"id1": identifiers[i], "id2": identifiers[j], "k_ij": k[i, j], "note": _BINARY}
        for i, j in combinations(range(len(names)), 2)
    ]
    files = {FILE: json_text(records)} | ({BINARY_FILE: json_text(pairs)} if pairs else {})
    arguments = ", ".join(map(repr, [names, *files]))
    notes = [
        f"`feos.EquationOfState.{_CONSTRUCTORS[eos]}(feos.Parameters.from_json({arguments}))`",
        _PURE,
        _BINARY,
    ]
    if not all(masses):
        notes.append(terms.MASS_AS_ZERO)
    return Export(files, notes)
