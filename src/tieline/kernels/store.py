"""The cache of bytecode and libraries: private to the user, safe under parallel jobs, kills or damage."""

import atexit
import hashlib
import logging
import os
import shutil
import tempfile
import threading
from collections.abc import Callable
from functools import cache
from pathlib import Path

import platformdirs

log = logging.getLogger(__name__)

# By process and name. A lock on a file keeps out only other processes.
_thread_locks: dict[tuple[int, str], threading.Lock] = {}


def _is_private(path: Path) -> bool:
    """What is loaded from here runs as the user, so nobody else may be able to write it."""
    status = path.stat()
    return status.st_uid in (os.geteuid(), 0) and not status.st_mode & 0o022


def _is_whole(path: Path) -> bool:
    """Loading a truncated library kills the process, so each ends in the hash of its content."""
    try:
        content = path.read_bytes()
        return _is_private(path) and hashlib.sha256(content[:-32]).digest() == content[-32:]
    except OSError:
        return False


def _entry_in(folder: Path, name: str, build: Callable[[], bytes]) -> Path:
    import fcntl  # POSIX only, as compiling is

    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    if not _is_private(folder):
        raise PermissionError("others can write to it")
    path = folder / name
    if not _is_whole(path):
        own_lock = _thread_locks.setdefault((os.getpid(), name), threading.Lock())
        with own_lock, open(folder / f"{name}.lock", "w") as lock:
            # The system releases this if the holder is killed, and a forked child does not inherit it.
            fcntl.lockf(lock, fcntl.LOCK_EX)
            if not _is_whole(path):
                content = build()
                partial = folder / f"{name}.partial"  # one name, so that what a kill leaves is written over
                partial.write_bytes(content + hashlib.sha256(content).digest())
                partial.chmod(0o600)
                os.replace(partial, path)
    return path


@cache
def _scratch(unusable: Path) -> Path:
    log.warning(
        "The kernel cache %s is not private and writable, so kernels are built for this run only.", unusable
    )
    folder = tempfile.mkdtemp(prefix="tieline-kernels-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return Path(folder)


def _folder() -> Path:
    return Path(os.environ.get("TIELINE_CACHE") or platformdirs.user_cache_dir("tieline")) / "kernels"


def has(name: str) -> bool:
    return os.path.exists(_folder() / name)


def entry(name: str, build: Callable[[], bytes]) -> Path:
    """The path of a whole file of this name, built if the cache has none. It has 32 more bytes at its end."""
    folder = _folder()
    try:
        return _entry_in(folder.absolute(), name, build)
    except OSError:
        return _entry_in(_scratch(folder), name, build)
