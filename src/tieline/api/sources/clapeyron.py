"""The CSV parameter files of Clapeyron.jl. Those of one model are read together."""

import csv
import io
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from tieline.api.definition import Definition
from tieline.api.sources.source import Entry, Found, Source, matching, name_of, scheme_of
from tieline.errors import InputError
from tieline.models.base import R
from tieline.models.saft.association import Sites

HEADER = "Clapeyron Database File"

_CHAIN = {"segment": ("m", 1.0), "sigma": ("sigma_A", 1.0), "epsilon": ("eps_K", 1.0)}
_CRITICAL = {"Tc": ("Tc_K", 1.0), "Pc": ("Pc_MPa", 1e-6)}
# For each model and each of Clapeyron's columns: tieline's key, and the factor that gives its value.
COLUMNS = {
    "pc-saft": _CHAIN,
    "saft-vr-mie": _CHAIN | {"lambda_r": ("lambda_r", 1.0), "lambda_a": ("lambda_a", 1.0)},
    "cpa": {"a": ("a0_Pa_m6", 1.0), "b": ("b_cm3_mol", 1e6), "c1": ("c1", 1.0)} | _CRITICAL,
    "pr": _CRITICAL | {"acentricfactor": ("omega", 1.0)},
    "srk": _CRITICAL | {"acentricfactor": ("omega", 1.0)},
    "uniquac": {"r": ("r", 1.0), "q": ("q", 1.0)},
    "nrtl": {},
}
# The stem and the suffix of a binary parameter, and the factor.
_K, _L = {"k": ("k", "", 1.0)}, {"l": ("l", "", 1.0)}
_PAIR_COLUMNS = {
    **dict.fromkeys(("pc-saft", "saft-vr-mie"), _K),
    **dict.fromkeys(("cpa", "pr", "srk"), _K | _L),
    "uniquac": {"a": ("u", "", 1.0)},
    "nrtl": {"a": ("g", "_T", R), "b": ("g", "", R), "c": ("alpha", "", 1.0)},
}
TITLES = {
    "pc-saft": "PCSAFT", "saft-vr-mie": "SAFTVRMie", "cpa": "sCPA", "pr": "PR", "srk": "SRK",
    "uniquac": "UNIQUAC", "nrtl": "NRTL",
}  # fmt: skip
VOLUME_KEYS = {"pc-saft": "kappa_hb", "cpa": "beta_hb"}

_MODEL_WORD = re.compile(r"[\w-]*(?:SAFT|CPA|NRTL|UNIQUAC|Wilson)[\w-]*|\b(?:PR|SRK|RK)\b", re.IGNORECASE)
_OLD_NAMES = {"m": "segment", "pc": "Pc", "w": "acentricfactor"}
_HARMLESS = re.compile(r"species[12]?|site[12]|source|cas|dippr ?number|mw|vc|smiles|inchikey", re.IGNORECASE)
_LARGEST_COVOLUME = 5e-3  # m3/mol. Early versions wrote b in L/mol.


def cross_bond(one: Entry, other: Entry) -> tuple[float, float]:
    """`epsilon_assoc` and `bondvol` that give tieline's combining rule, from the two components' keys."""
    energy = (one["eps_hb_K"] + other["eps_hb_K"]) / 2
    if "beta_hb" in one:
        return energy, math.sqrt(one["beta_hb"] * other["beta_hb"])
    # Clapeyron multiplies by the cube of the arithmetic mean of sigma, and tieline of the geometric.
    ratio = 2 * math.sqrt(one["sigma_A"] * other["sigma_A"]) / (one["sigma_A"] + other["sigma_A"])
    return energy, math.sqrt(one["kappa_hb"] * other["kappa_hb"]) * ratio**3


@dataclass(frozen=True)
class _Row:
    path: Path
    line: int
    title: str
    cells: dict[str, str]  # those that are not blank

    def error(self, cause: str, hint: str = "") -> InputError:
        return InputError(cause, self.path, self.line, hint)

    def names(self, column: str = "species") -> list[str]:
        cas = [self.cells["CAS"]] if column == "species" and "CAS" in self.cells else []
        return [*self.cells.get(column, "").split("~|~"), *cas]

    def number(self, column: str) -> float:
        try:
            value = float(self.cells.get(column, 0))
        except ValueError:
            value = math.nan
        if not math.isfinite(value):
            raise self.error(f'{column} is "{self.cells[column]}", which is not a number.')
        return value

    def check(self, model: str, known: set[str]) -> None:
        """Files of different models have the same columns, so the title counts too."""
        named = _MODEL_WORD.search(self.title)
        if named and named[0].replace("-", "").lower() != TITLES[model].lower():
            raise self.error(
                f"these parameters are for {named[0]}, but {model} is Clapeyron's {TITLES[model]}."
            )
        others = [column for column in self.cells if column not in known and not _HARMLESS.fullmatch(column)]
        if unknown := [column for column in others if not re.fullmatch(r"-?0\.?0*", self.cells[column])]:
            raise self.error(f"this row has {', '.join(unknown)}, which tieline does not read for {model}.")


def _rows(path: Path, text: str) -> Iterator[_Row]:
    reader = csv.reader(io.StringIO(text, newline=""))
    try:
        lines = [(reader.line_num, [cell.strip() for cell in cells]) for cells in reader]
    except csv.Error as error:
        raise InputError(f"this is not valid CSV: {error}.", path, reader.line_num) from None
    if len(lines) < 3 or not {"species", "species1"} & set(lines[2][1]):
        raise InputError("the third line should hold the headings, with species or species1.", path, 3)
    title, headings = " ".join(lines[1][1]), [_OLD_NAMES.get(cell, cell) for cell in lines[2][1]]
    for line, cells in lines[3:]:
        if filled := {key: cell for key, cell in zip(headings, cells, strict=False) if key and cell}:
            yield _Row(path, line, title, filled)


def _between(rows: list[_Row], one: Entry, other: Entry) -> list[_Row]:
    """Those whose first species is the one, and whose second is the other."""
    first = matching(one, [row.names("species1") for row in rows])
    second = matching(other, [row.names("species2") for row in rows])
    return [rows[k] for k in first if k in second]


def _origin(rows: list[_Row]) -> str:
    return "Clapeyron.jl's " + " and ".join(dict.fromkeys(row.path.name for row in rows))


class ClapeyronFiles(Source):
    def __init__(self, texts: dict[Path, str]) -> None:
        self.path = next(iter(texts))
        rows = [row for path, text in texts.items() for row in _rows(path, text)]
        self.like = [row for row in rows if "species" in row.cells]
        self.bonds = [row for row in rows if "site1" in row.cells]
        self.unlike = [row for row in rows if "species1" in row.cells and "site1" not in row.cells]
        self.has_components, self.has_pairs = bool(self.like), bool(self.unlike)

    def _model(self, words: Entry) -> str:
        eos = str(words.get("eos")).lower()
        model = str(words.get("activity", "nrtl")).lower() if eos == "gamma-phi" else eos
        if model not in COLUMNS:
            cause = f"Clapeyron.jl's files are read for {', '.join(COLUMNS)}, not for {model}."
            raise InputError(cause, self.path)
        return model

    def _sites(self, component: Entry, rows: list[_Row], model: str) -> tuple[dict[str, Any], list[_Row]]:
        donors, acceptors = (max(row.number(column) for row in rows) for column in ("n_H", "n_e"))
        bonds, name = _between(self.bonds, component, component), component["name"]
        if not bonds and not (donors and acceptors):
            return {"sites": "none"}, []
        if model not in VOLUME_KEYS:
            raise rows[0].error(f"{name} has sites, and Clapeyron's association term of {model} is another.")
        if not bonds:
            hint = "Name the file of association parameters too."
            raise rows[0].error(f"{name} has sites, but no row of association with itself.", hint)
        counts = Sites(int(donors), int(acceptors))
        scheme = scheme_of(counts)
        kinds = {bonds[0].cells["site1"], bonds[0].cells.get("site2")}
        if scheme is None or len(bonds) > 1 or kinds != {"e", "H"}:
            cause = f"{name} has n_H = {donors:g} and n_e = {acceptors:g}, with {len(bonds)} kind of bond."
            raise rows[0].error(cause, "tieline reads one bond of H to e, with 1 + 1, 1 + 2 or 2 + 2 sites.")
        bonds[0].check(model, {"epsilon_assoc", "bondvol"})
        energy, volume = bonds[0].number("epsilon_assoc"), bonds[0].number("bondvol")
        return {"sites": scheme, "eps_hb_K": energy, VOLUME_KEYS[model]: volume}, bonds

    def component(self, component: Entry, content: Entry) -> Found | None:
        rows = [self.like[k] for k in matching(component, [row.names() for row in self.like])]
        if not rows:
            return None
        model, values = self._model(content), dict[str, Any]()
        columns = COLUMNS[model] | {"Mw": ("M_g_mol", 1.0)}
        for row in rows:
            row.check(model, {*columns, "n_H", "n_e", "q_p", "acentricfactor"})
            if "q_p" in row.cells and row.number("q_p") != row.number("q"):
                raise row.error("q_p differs from q, but tieline's UNIQUAC has one area.")
            if model == "cpa" and row.number("b") > _LARGEST_COVOLUME:
                raise row.error("b is not in m3/mol: this file has the units of an early Clapeyron.jl.")
            for column in columns.keys() & row.cells.keys():
                key, factor = columns[column]
                value = float(f"{factor * row.number(column):.15g}")
                if values.setdefault(key, value) != value:
                    raise row.error(f"{component['name']} has a second value of {column}.", "Keep one.")
        values = {key: values[key] for key, _ in columns.values() if key in values}
        if model in ("cpa", "pc-saft", "saft-vr-mie"):
            sites, bonds = self._sites(component, rows, model)
            values, rows = values | sites, rows + bonds
        return Found(values, _origin(rows))

    def _check_cross_bonds(self, model: Definition, i: int, j: int) -> None:
        one, other = (model.to_dict()["components"][k] for k in (i, j))
        for row in _between(self.bonds, one, other) + _between(self.bonds, other, one):
            given = row.number("epsilon_assoc"), row.number("bondvol")
            ours = cross_bond(one, other) if "eps_hb_K" in one and "eps_hb_K" in other else (0.0, 0.0)
            if not all(math.isclose(a, b, rel_tol=1e-4) for a, b in zip(given, ours, strict=True)):
                cause = f"the bond between {one['name']} and {other['name']} has parameters of its own."
                raise row.error(cause, "tieline has only a combining rule. Remove the row to use that.")

    def pair(self, model: Definition, i: int, j: int) -> Found | None:
        if self.bonds:
            self._check_cross_bonds(model, i, j)
        values, used = dict[str, float](), []
        for a, b in ((i, j), (j, i)):
            for row in _between(self.unlike, model.details[a], model.details[b]):
                kind = self._model(model.options)
                row.check(kind, set(_PAIR_COLUMNS[kind]))
                if model.options.get("mixing", "vdw") != "vdw":
                    raise row.error(f"this pair is for mixing: vdw, not {model.options['mixing']}.")
                for column, (stem, suffix, factor) in _PAIR_COLUMNS[kind].items():
                    name, value = name_of(model, stem, a, b, suffix), factor * row.number(column)
                    if column in row.cells and values.setdefault(name, value) != value:
                        raise row.error(f"this pair has a second value of {column}.", "Keep one.")
                used.append(row)
        if len(used) == 1 and model.options["eos"] == "gamma-phi":
            raise used[0].error("this pair has no row for its other direction.")
        return Found(values, _origin(used)) if used else None
