"""How a command speaks: results on standard output, messages on standard error, and an exit code."""

import atexit
import gc
import io
import logging
import os
import sys
from collections.abc import Callable, Iterable
from typing import TypeVar

from tieline.errors import FitError, InputError

Item = TypeVar("Item")
_PATIENCE = 2.0  # seconds before a progress bar appears


class _Formatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        return ("Warning: " if record.levelno >= logging.WARNING else "") + record.getMessage()


def progress(items: Iterable[Item], what: str) -> Iterable[Item]:
    """With a bar if it takes long, in a terminal or a notebook, unless the command is quiet."""
    is_watched = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
    if not is_watched or logging.getLogger("tieline").level > logging.INFO:
        return items
    from tqdm import tqdm

    return tqdm(items, what, leave=False, delay=_PATIENCE)


def guarded(command: Callable[[], int | None], quiet: bool = False) -> int:
    """Run a command. Bad input gives one message and 2, and a failed fit 1."""
    # Importing the scientific libraries makes a million objects. Searching them for cycles, during the
    # imports and again at exit, would be a fifth of a short command.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    handler, log = logging.StreamHandler(sys.stderr), logging.getLogger("tieline")
    handler.setFormatter(_Formatter())
    log.addHandler(handler)
    log.setLevel(logging.WARNING if quiet else logging.INFO)
    try:
        code = command() or 0
        sys.stdout.flush()
        return code
    except InputError as error:
        print(error, file=sys.stderr)
        return 2
    except FitError as error:
        print(f"The fit failed: {error}", file=sys.stderr)
        return 1
    except BrokenPipeError:  # the reader, such as `head`, has had enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except OSError as error:
        print(f"{error.filename or 'tieline'}: {error.strerror or error}.", file=sys.stderr)
        return 2
    except MemoryError:
        print("tieline: there is not enough memory.", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    finally:
        log.removeHandler(handler)
