"""`tieline init`: the workflow and the five studies, copied out of the package."""

from pathlib import Path

from tieline.errors import InputError
from tieline.reading.files import atomic

_PARTS = ("Snakefile", "config", "workflow", "profiles", "data/raw")


def _home() -> Path:
    """A wheel carries the files inside the package. In a checkout they are at its top."""
    package = Path(__file__).parents[1]
    return package / "_workflow" if (package / "_workflow").is_dir() else package.parents[1]


def init(folder: Path) -> int:
    """Returns how many files were written. None that exists is changed."""
    home = _home()
    found = [path for part in _PARTS for path in [home / part, *(home / part).rglob("*")] if path.is_file()]
    contents = {
        folder / path.relative_to(home): path.read_bytes()
        for path in found
        if "__pycache__" not in path.parts
    }
    for target, content in contents.items():
        if target.exists() and target.read_bytes() != content:
            raise InputError(
                "this file exists, and differs from the one that would be written.",
                target,
                hint="Choose an empty folder.",
            )
    new = [target for target in contents if not target.exists()]
    for target in new:
        with atomic(target) as temporary:
            temporary.write_bytes(contents[target])
    return len(new)
