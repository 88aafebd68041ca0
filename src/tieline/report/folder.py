"""An output folder: it never overwrites an input, and keeps no file from an earlier result."""

import json
import math
import re
import secrets
import shutil
import time
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any

from tieline.reading.files import write_text
from tieline.report.destination import overwritten, unwritable

FORMAT = 1
_LISTING = ".tieline-files"
_PARTIAL = re.compile(r"\.partial-[0-9a-f]{16}(\.\w+)?")  # as `Folder` and `atomic` name them
_ABANDONED_S = 3600  # anything younger may belong to a command that is still writing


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


def sweep(paths: Iterable[Path], older_than_s: float = -math.inf) -> None:
    """Of these paths, remove the unfinished files and folders that a killed run has left."""
    for path in [path for path in paths if _PARTIAL.fullmatch(path.name)]:
        with suppress(OSError):
            if time.time() - path.lstat().st_mtime > older_than_s:
                if path.is_dir():
                    shutil.rmtree(path)
                else:
                    path.unlink()


def damage(path: Path) -> str:
    """Empty unless the result in this folder has lost a file. Otherwise a mark that no other result has."""
    listing = path / _LISTING
    if all((path / name).exists() for name in _listed(listing)):
        return ""
    return str(listing.stat().st_mtime_ns)


def _listed(listing: Path) -> list[str]:
    return listing.read_text(encoding="utf-8").splitlines() if listing.exists() else []


def earlier_files(path: Path) -> list[str]:
    """Those that the last result wrote in this folder."""
    return _listed(path / _LISTING)


class Folder:
    """Files are staged inside it, and move in together once all are written."""

    def __init__(self, path: Path, inputs: Iterable[Path | None] = ()) -> None:
        self.path, self.inputs = path, [given for given in inputs if given is not None and given.exists()]

    def __enter__(self) -> "Folder":
        self._staging = self.path / f".partial-{secrets.token_hex(8)}"
        try:
            self.path.mkdir(parents=True, exist_ok=True)
            sweep(self.path.iterdir(), _ABANDONED_S)
            self._staging.mkdir()
        except OSError as error:
            raise unwritable(self.path, error.strerror) from None
        return self

    def __truediv__(self, name: str) -> Path:
        """Where to write a file. `folder / ""` is the staging folder itself."""
        return self._staging / name

    def json(self, name: str, content: Any) -> None:
        write_text(self / name, json_text(content))

    def _is_input(self, path: Path) -> bool:
        return path.exists() and any(path.samefile(given) for given in self.inputs)

    def _commit(self) -> None:
        staging, listing = self._staging, self.path / _LISTING
        names = sorted(path.relative_to(staging).as_posix() for path in staging.rglob("*") if path.is_file())
        for name in names:
            if self._is_input(self.path / name):
                raise overwritten(self.path / name)
        for name in set(_listed(listing)) - set(names):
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
        try:
            if error is None:
                self._commit()
        finally:
            shutil.rmtree(self._staging, ignore_errors=True)
