"""A model for other tools. Each has a file here, which writes the model exactly or says why it cannot."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from tieline.api.model import Model
from tieline.reading.files import write_text
from tieline.report.export import aspen, chemsep, clapeyron, coolprop, dwsim, feos, teqp, terms, thermo
from tieline.report.export.conventions import conventions
from tieline.report.export.teqp import teqp_json
from tieline.report.export.terms import Export, NotExportable

__all__ = [
    "INDEX",
    "TOOLS",
    "Exports",
    "NotExportable",
    "beside",
    "conventions",
    "exports",
    "summary",
    "teqp_json",
]

# The title and the writer of each, by its word on the command line.
TOOLS: dict[str, tuple[str, Callable[[Model], Export]]] = {
    "aspen": ("Aspen Plus", aspen.export),
    "dwsim": ("DWSIM", dwsim.export),
    "chemsep": ("ChemSep", chemsep.export),
    "thermo": ("thermo", thermo.export),
    "coolprop": ("CoolProp", coolprop.export),
    "feos": ("feos", feos.export),
    "clapeyron": ("Clapeyron.jl", clapeyron.export),
    "teqp": ("teqp", teqp.export),
}
INDEX = "README.md"


@dataclass(frozen=True)
class Exports:
    """Of one model, by the titles of the tools."""

    model: Model
    written: dict[str, Export]
    refused: dict[str, str]  # the reasons

    def index(self, teqp_file: str = teqp.FILE) -> str:
        lines = [f"# {self.model.title}: {' + '.join(terms.names(self.model))}"]
        for tool, (files, notes) in self.written.items():
            listed = ", ".join(f"`{teqp_file if name == teqp.FILE else name}`" for name in files)
            lines += ["", f"## {tool}: {listed}", "", *(f"- {note}" for note in notes)]
        if self.refused:
            lines += [
                "",
                "## No file",
                "",
                *(f"- {tool}: {reason}." for tool, reason in self.refused.items()),
            ]
        return "\n".join([*lines, ""])

    def save(self, folder: Path, teqp_file: str = teqp.FILE) -> None:
        """With an index of conventions and reasons. `teqp_file` is relative to the folder."""
        write_text(folder / INDEX, self.index(teqp_file))
        for export in self.written.values():
            for name, text in export.files.items():
                write_text(folder / (teqp_file if name == teqp.FILE else name), text)


def exports(model: Model, tools: Iterable[str] = tuple(TOOLS)) -> Exports:
    written, refused = {}, {}
    for title, writer in (TOOLS[tool] for tool in tools):
        try:
            written[title] = writer(model)
        except NotExportable as reason:
            refused[title] = str(reason)
    return Exports(model, written, refused)


def beside(model: Model, stem: Path) -> Exports:
    """Write the exports of the file `stem`.yaml: `model` has `export/` and `teqp.json`, and any other name
    has `NAME.export/` and `NAME.teqp.json`.
    """
    found, prefix = exports(model), "" if stem.name == "model" else f"{stem.name}."
    found.save(stem.with_name(f"{prefix}export"), f"../{prefix}{teqp.FILE}")
    return found


def summary(found: Sequence[Exports]) -> list[str]:
    """For a report: which tools got files, and why the others got none."""
    tools = ", ".join(dict.fromkeys(tool for one in found for tool in one.written))
    where = f"export/{INDEX}" if len(found) == 1 else f"the {INDEX} of each model's export folder"
    reasons = dict.fromkeys(
        f"No file for {tool}: {why}." for one in found for tool, why in one.refused.items()
    )
    return [f"Exported for {tools}. The conventions are in {where}.", *reasons] if tools else list(reasons)
