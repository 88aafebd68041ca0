"""Where a result came from: its inputs and their kinds, and the software."""

import platform
from dataclasses import dataclass, field
from importlib import metadata
from typing import Literal

import tieline
from tieline.report.page import Bullets, Folded, Part
from tieline.report.tables import TextTable

Kind = Literal["measured", "correlation", "reference-eos", "model"]
KIND_WORDS = {
    "measured": "experimental",
    "correlation": "from a correlation, not measured",
    "reference-eos": "from a reference equation of state, not measured",
    "model": "derived from a model, not measured",
}
_PACKAGES = ("casadi", "numpy", "scipy", "lmfit", "pandas", "chemicals", "CoolProp")


@dataclass
class Input:
    name: str
    sha256: str
    kind: str = ""  # of data; empty for a model or study file
    citation: str = ""
    notes: list[str] = field(default_factory=list)


def versions() -> dict[str, str]:
    return {"tieline": tieline.__version__, "python": platform.python_version()} | {
        name: metadata.version(name) for name in _PACKAGES
    }


def parts(inputs: list[Input]) -> list[Part]:
    rows = [[one.name, KIND_WORDS.get(one.kind, ""), one.citation, one.sha256[:16]] for one in inputs]
    notes = [f"{one.name}: {note}" for one in inputs for note in one.notes]
    return [
        TextTable(["input", "kind", "citation", "SHA-256 begins"], rows).without_blank_columns(),
        *([Folded("How the data were read", [Bullets(notes)])] if notes else []),
        "Made with " + ", ".join(f"{name} {version}" for name, version in versions().items()) + ".",
    ]
