"""What can be known to be wrong with an output folder before the work that fills it."""

import os
from collections.abc import Iterable
from pathlib import Path

from tieline.errors import InputError

ANOTHER_FOLDER = "Choose another folder with -o."


def unwritable(folder: Path, reason: str | None) -> InputError:
    return InputError(f"results cannot be written here: {reason}.", folder, hint=ANOTHER_FOLDER)


def overwritten(path: Path) -> InputError:
    return InputError("this input would be overwritten by a result.", path, hint=ANOTHER_FOLDER)


def check_destination(folder: Path, inputs: Iterable[Path | None], patterns: Iterable[str]) -> None:
    """`patterns` match the files that may be written."""
    nearest = next(path for path in (folder.absolute(), *folder.absolute().parents) if path.exists())
    if not (nearest.is_dir() and os.access(nearest, os.W_OK)):
        reason = "there is no permission" if nearest.is_dir() else f"{nearest.name} is a file"
        raise unwritable(folder, reason)
    files = [given for given in inputs if given is not None and given.exists()]
    for path in (path for pattern in patterns for path in folder.glob(pattern) if path.exists()):
        if any(map(path.samefile, files)):
            raise overwritten(path)
