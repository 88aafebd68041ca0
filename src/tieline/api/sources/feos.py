"""The JSON parameter files of feos, for PC-SAFT and SAFT-VR Mie."""

from pathlib import Path
from typing import Any

from tieline.api.definition import Definition
from tieline.api.sources.source import Entry, Found, Source, matching, name_of, scheme_of
from tieline.errors import InputError
from tieline.models.saft.association import Sites

_CHAIN = {"m": "m", "sigma": "sigma_A", "epsilon_k": "eps_K", "molarweight": "M_g_mol"}
# For each equation, tieline's key for each of feos's.
KEYS = {
    "pc-saft": _CHAIN | {"mu": "mu_D", "q": "Q_DA"},
    "saft-vr-mie": _CHAIN | {"lr": "lambda_r", "la": "lambda_a"},
}
BOND_KEYS = {
    "pc-saft": {"epsilon_k_ab": "eps_hb_K", "kappa_ab": "kappa_hb"},
    "saft-vr-mie": {"epsilon_k_ab": "eps_hb_K", "rc_ab": "r_c"},
}
_COUNTS = ("na", "nb", "nc")
_IGNORED = ("identifier", "id1", "id2", "note", "viscosity", "diffusion", "thermal_conductivity")


def _names(identifier: Any) -> list[str]:
    known = identifier if isinstance(identifier, dict) else {}
    return [str(known[key]) for key in ("cas", "name", "iupac_name") if known.get(key)]


def _flat(record: dict[str, Any]) -> dict[str, Any]:
    """Before version 0.9, the parameters stood under `model_record`."""
    inner = record.get("model_record")
    merged = record | inner if isinstance(inner, dict) else record
    return {key: value for key, value in merged.items() if key != "model_record" and value is not None}


class FeosFile(Source):
    def __init__(self, path: Path, records: list[Any]) -> None:
        if not records or not all(isinstance(r, dict) and r.keys() & {"identifier", "id1"} for r in records):
            raise InputError("this is not a list of feos's records, each with an identifier.", path)
        self.path = path
        self.pure = [_flat(record) for record in records if "id1" not in record]
        self.binary = [_flat(record) for record in records if "id1" in record]
        self.has_components, self.has_pairs = bool(self.pure), bool(self.binary)

    def _equation(self, words: Entry) -> str:
        if (eos := str(words.get("eos")).lower()) not in KEYS:
            raise InputError(f"feos's files are read for {' and '.join(KEYS)}, not for {eos}.", self.path)
        return eos

    def _sites(self, record: dict[str, Any], eos: str, name: str) -> dict[str, Any]:
        kinds = record.get("association_sites", [record])
        if not isinstance(kinds, list) or not all(isinstance(kind, dict) for kind in kinds):
            raise InputError(f"association_sites of {name} should be a list of records.", self.path)
        # Sites with no parameters bond only through a binary record, and such a record is refused.
        kinds = [kind for kind in kinds if any(kind.get(key) for key in BOND_KEYS[eos])]
        if not kinds:
            return {"sites": "none"}
        counts = Sites(*(kinds[0].get(key, 0) for key in _COUNTS))
        scheme = scheme_of(counts)
        if len(kinds) > 1 or scheme is None:
            found = "several kinds of sites" if len(kinds) > 1 else "na, nb, nc = {}, {}, {}".format(*counts)
            raise InputError(f"{name} has {found}, which is none of 1A, 2B, 3B and 4C.", self.path)
        return {"sites": scheme} | {ours: kinds[0].get(key, 0.0) for key, ours in BOND_KEYS[eos].items()}

    def component(self, component: Entry, content: Entry) -> Found | None:
        places = matching(component, [_names(record["identifier"]) for record in self.pure])
        if not places:
            return None
        eos, name = self._equation(content), component["name"]
        if len(places) > 1:
            # Variants of one compound share its CAS number, and differ in name.
            titles = [str(self.pure[k]["identifier"].get("name")) for k in places]
            places = [k for k, title in zip(places, titles, strict=True) if title == name]
            if len(places) != 1:
                hint = "Give the component one of these names, and its cas."
                raise InputError(f"several records are {name}'s: {', '.join(titles)}.", self.path, hint=hint)
        record = self.pure[places[0]]
        known = {*KEYS[eos], *BOND_KEYS[eos], *_COUNTS, "association_sites", *_IGNORED}
        if unknown := [key for key, value in record.items() if key not in known and value]:
            raise InputError(f"{name} has {', '.join(unknown)}, which {eos} has not.", self.path)
        needed = ["m", "sigma", "epsilon_k", *(["lr", "la"] if eos == "saft-vr-mie" else [])]
        if missing := [key for key in needed if key not in record]:
            raise InputError(f"{name} lacks {', '.join(missing)}, which {eos} needs.", self.path)
        values = {ours: record[key] for key, ours in KEYS[eos].items() if record.get(key)}
        return Found(values | self._sites(record, eos, name), f"feos's file {self.path.name}")

    def pair(self, model: Definition, i: int, j: int) -> Found | None:
        self._equation(model.options)
        names = [_names(record.get(side)) for record in self.binary for side in ("id1", "id2")]
        # The two sides of a record are neighbours in that list.
        one, other = (matching(model.details[k], names) for k in (i, j))
        records = [self.binary[a // 2] for a in one for b in other if a != b and a // 2 == b // 2]
        if not records:
            return None
        pair = f"{model.components[i]} + {model.components[j]}"
        if any(record != records[0] for record in records):
            raise InputError(f"several records are for {pair}.", self.path, hint="Keep one.")
        if unknown := [key for key, value in records[0].items() if key not in ("k_ij", *_IGNORED) and value]:
            raise InputError(f"{pair} has {', '.join(unknown)}, but tieline has only k_ij.", self.path)
        return Found(
            {name_of(model, "k", i, j): records[0].get("k_ij", 0.0)}, f"feos's file {self.path.name}"
        )
