"""A model's files for other tools: `tieline.export`, and the command of that name."""

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from tieline.api.batches import one_of
from tieline.api.loading import as_document, from_document, source_files
from tieline.api.model import Model
from tieline.errors import InputError
from tieline.report.destination import ANOTHER_FOLDER
from tieline.report.export import INDEX, TOOLS, exports
from tieline.report.folder import Folder, earlier_files
from tieline.tasks.single import AnyModel


def export(
    model: AnyModel,
    output: str | os.PathLike[str],
    tools: Sequence[str] | None = None,
    *,
    liquid_only: bool = False,
) -> dict[str, str]:
    """Write a model's files for other tools into the folder `output`, with a README.md of their conventions.

    `model` is a `Model`, what `load_model` takes, or a fit's folder. Without `tools`, every tool that can
    hold the model exactly gets its file. A tool that is named and cannot is an error. `liquid_only` leaves
    out an activity model's vapour. The result has the reason for each tool that got no file.
    """
    inputs: list[Path | None] = []
    if not isinstance(model, Model):
        if isinstance(model, str | os.PathLike) and Path(model).is_dir():
            model = Path(model, "model.yaml")
        document = as_document(model)
        model, inputs = from_document(document), [document.path, *source_files(document)]
    if liquid_only:
        if model.options["eos"] != "gamma-phi":
            raise InputError(f"only an activity model has a liquid of its own, and this is {model.title}.")
        model = replace(model, options={**model.options, "vapour": "absent"})
    named = [tool.lower() for tool in ([tools] if isinstance(tools, str) else tools or ())]
    for tool in named:
        one_of("tool", tool, list(TOOLS))
    found = exports(model, named or TOOLS)
    if found.refused and (named or not found.written):
        reasons = "\n".join(f"{tool}: {reason}." for tool, reason in found.refused.items())
        raise InputError(f"{model.title} cannot be exported exactly.", hint=reasons)
    _check_folder(Path(output))
    with Folder(Path(output), inputs) as folder:
        found.save(folder / "")
    return found.refused


def _check_folder(path: Path) -> None:
    """A folder keeps one result, so an export must not take the place of a fit, or of the user's README."""
    listed = earlier_files(path)
    if (listed and INDEX not in listed) or (not listed and (path / INDEX).exists()):
        cause = "this folder holds other results." if listed else f"this folder has a {INDEX} of its own."
        raise InputError(cause, path, hint=ANOTHER_FOLDER)
