"""An output folder: it never overwrites an input, and keeps no file from an earlier result."""

import json
import math
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from tieline.data.files import write_text
from tieline.errors import InputError

FORMAT = 1
_LISTING = ".tieline-files"


def _plain(value: Any) -> Any:
    """JSON has no NaN."""
    if isinstance(value, dict):
        return {key: _plain(entry) for key, entry in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(entry) for entry in value]
    value = value.item() if hasattr(value, "item") else value
    return None if isinstance(value, float) and not math.isfinite(value) else value


def json_text(content: Any) -> str:
    return json.dumps(_plain(content), indent=2, ensure_ascii=False) + "\n"


class Folder:
    """Files are staged beside it, and move in together once all are written."""

    def __init__(self, path: Path, inputs: Iterable[Path | None] = ()) -> None:
        self.path, self.inputs = path, [given for given in inputs if given is not None and given.exists()]

    def __enter__(self) -> "Folder":
        import tempfile

        try:
            self.path.mkdir(parents=True, exist_ok=True)
            self._staging = tempfile.TemporaryDirectory(prefix=".partial-", dir=self.path)
        except OSError as error:
            raise InputError(
                f"results cannot be written here: {error.strerror}.",
                self.path,
                hint="Choose another folder with -o.",
            ) from None
        return self

    def __truediv__(self, name: str) -> Path:
        return Path(self._staging.name, name)

    def json(self, name: str, content: Any) -> None:
        write_text(self / name, json_text(content))

    def _is_input(self, path: Path) -> bool:
        return path.exists() and any(path.samefile(given) for given in self.inputs)

    def _commit(self) -> None:
        staging, listing = self / "", self.path / _LISTING
        names = sorted(path.relative_to(staging).as_posix() for path in staging.rglob("*") if path.is_file())
        for name in names:
            if self._is_input(self.path / name):
                raise InputError(
                    "this input would be overwritten by a result.",
                    self.path / name,
                    hint="Choose another folder with -o.",
                )
        for name in set(listing.read_text(encoding="utf-8").splitlines() if listing.exists() else ()) - set(
            names
        ):
            stale = self.path / name
            if (
                stale.resolve().is_relative_to(self.path.resolve())
                and stale.is_file()
                and not self._is_input(stale)
            ):
                stale.unlink()
        write_text(listing, "\n".join(names))
        for name in names:
            (self.path / name).parent.mkdir(parents=True, exist_ok=True)
            (staging / name).replace(self.path / name)

    def __exit__(self, error: type[BaseException] | None, *_: object) -> None:
        with self._staging:
            if error is None:
                self._commit()
