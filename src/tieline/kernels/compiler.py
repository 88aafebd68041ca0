"""Finds a C compiler, and builds and loads shared libraries through the cache."""

import ctypes
import hashlib
import logging
import os
import platform
import shlex
import shutil
import subprocess
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path

from tieline.errors import InputError
from tieline.kernels import store

log = logging.getLogger(__name__)

_COMMON = (
    "-O1",
    "-fexpensive-optimizations",
    "-fschedule-insns",
    "-fschedule-insns2",
    "-fno-math-errno",
    "-fno-trapping-math",
    "-w",
    "-shared",
    "-fPIC",
)
# The first that builds the probe is used. libmvec is glibc's vector mathematics, complete from 2.35.
_CHOICES = (
    ("-march=native", "-Wl,--no-undefined", "-lmvec", "-lm"),
    ("-DPORTABLE", "-lm"),
)
_PROBE = "v probe(v a) { return vlog1p(vexpm1(vatan(vsqrt(a)))); }"
_BACKENDS = ("auto", "compiled", "interpreter")
_HERE = Path(__file__).parent


class CompileError(RuntimeError):
    pass


@cache
def _machine() -> str:
    """What a library built with -march=native depends on."""
    info = Path("/proc/cpuinfo")
    lines = info.read_text().split("\n\n")[0].splitlines() if info.exists() else [platform.processor()]
    stable = [line for line in lines if line.startswith(("model", "flags", "Features", "CPU part"))]
    return "\n".join([platform.system(), platform.machine(), *platform.libc_ver(), *stable])


@cache
def _generator() -> bytes:
    return b"".join((_HERE / name).read_bytes() for name in ("prelude.h", "loop.c", "emit.py", "graph.py"))


@cache
def _announce() -> None:
    log.info("Compiling kernels. This takes some seconds, and is done once for each kind of model.")


def _load(command: tuple[str, ...], recipe: str, source: Callable[[], str]) -> ctypes.CDLL:
    def build() -> bytes:
        _announce()
        with tempfile.TemporaryDirectory(prefix="tieline-") as folder:
            code, library = Path(folder, "kernel.c"), Path(folder, "kernel.so")
            code.write_text((_HERE / "prelude.h").read_text() + source())
            libraries = [word for word in command if word.startswith("-l")]
            options = [word for word in command if word not in libraries]
            run = subprocess.run([*options, code, "-o", library, *libraries], capture_output=True, text=True)
            if run.returncode:
                raise CompileError(f"{shlex.join(command)} failed:\n{run.stderr[:2000]}")
            return library.read_bytes()

    compiler = os.stat(command[0])
    context = repr((command, compiler.st_size, compiler.st_mtime, _machine(), recipe)).encode()
    return ctypes.CDLL(str(store.entry(hashlib.sha256(_generator() + context).hexdigest()[:32], build)))


@cache
def _command() -> tuple[str, ...] | None:
    names = [os.environ["CC"]] if os.environ.get("CC") else ["cc", "gcc", "clang"]
    for name, *words in map(shlex.split, names if os.name == "posix" else []):
        for flags in _CHOICES if (path := shutil.which(name)) else ():
            command = (str(path), *words, *_COMMON, *flags)
            try:
                _load(command, _PROBE, lambda: _PROBE)
            except (CompileError, OSError) as error:
                log.debug("%s", error)
            else:
                return command
    return None


def load(recipe: str, source: Callable[[], str], single: bool) -> ctypes.CDLL:
    """The library for some C source. `recipe` determines the source, which is written only on a miss."""
    command = _command()
    assert command is not None
    return _load((*command, "-DSINGLE") if single else command, recipe, source)


@cache
def _resolve(wanted: str) -> str:
    if wanted not in _BACKENDS:
        raise InputError(f'TIELINE_BACKEND is "{wanted}".', hint=f"Choose from: {', '.join(_BACKENDS)}.")
    if wanted == "interpreter":
        return wanted
    if _command():
        return "compiled"
    if wanted == "compiled":
        raise InputError("TIELINE_BACKEND is compiled, but no working C compiler was found.", hint="Set CC.")
    log.warning(
        "No working C compiler was found: tieline runs interpreted, slower but with the same results."
    )
    return "interpreter"


_forced: list[str] = []


def backend() -> str:
    """`compiled` or `interpreter`."""
    return _resolve(_forced[-1] if _forced else os.environ.get("TIELINE_BACKEND") or "auto")


@contextmanager
def use_backend(name: str) -> Iterator[None]:
    _forced.append(name)
    try:
        yield
    finally:
        _forced.pop()
