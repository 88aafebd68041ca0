"""`tieline init`: the workflow, copied out of the package, with the five studies or a new one."""

import json
from collections.abc import Sequence
from pathlib import Path

from tieline.errors import InputError
from tieline.reading.files import atomic, read_bytes

_WORKFLOW = ("Snakefile", "config/config.yaml", "workflow", "profiles")
_PAPERS = ("config/studies", "config/campaigns", "data/raw")
_STUDY = """\
format: 1
title: {title}
data:
  measured:
    file: {file}
    kind: measured
    citation: "Say here where the data come from"
    read: {read}
models:
  start: {model}
fits:
  fit: {{model: start, data: measured, free: {free}}}
tables:
  deviations:
    caption: Deviations of the fit.
    query: SELECT quantity, n, AAD, bias FROM fit.deviations WHERE "group" = 'all'
"""


def _home() -> Path:
    """A wheel carries the files inside the package. In a checkout they are at its top."""
    package = Path(__file__).parents[1]
    return package / "_workflow" if (package / "_workflow").is_dir() else package.parents[1]


def own_study(data: Path, words: str, components: Sequence[str]) -> dict[Path, bytes]:
    """A study that fits one model to a copy of the table. Both are checked first."""
    from tieline.api.loading import as_document, usual_free
    from tieline.api.shorthand import model_words
    from tieline.reading.reader import ReadOptions, read_table

    model = model_words(words) | {"components": list(components)}
    free = model.pop("free", None) or usual_free(as_document(model))
    read_table(data, ReadOptions(components=list(components)))
    copy = Path("data/raw/mine", data.name)
    entries = {
        "title": " + ".join(components),
        "file": f"../../{copy.as_posix()}",
        "model": model,
        "free": free,
        "read": {"components": list(components)},
    }
    text = _STUDY.format(**{key: json.dumps(value, ensure_ascii=False) for key, value in entries.items()})
    return {copy: read_bytes(data), Path("config/studies/mine.yaml"): text.encode()}


def init(folder: Path, study: dict[Path, bytes] | None = None) -> int:
    """With a study's files, or the papers'. Returns how many were written. None that exists is changed."""
    home, parts = _home(), _WORKFLOW if study else _WORKFLOW + _PAPERS
    found = [path for part in parts for path in [home / part, *(home / part).rglob("*")] if path.is_file()]
    contents = {
        folder / path.relative_to(home): path.read_bytes()
        for path in found
        if "__pycache__" not in path.parts
    }
    contents |= {folder / path: content for path, content in (study or {}).items()}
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
