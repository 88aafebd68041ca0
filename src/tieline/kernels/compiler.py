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
from itertools import product
from pathlib import Path

import casadi as ca

from tieline.errors import InputError
from tieline.kernels import emit, store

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
# libmvec is glibc's vector mathematics, complete from 2.35. Without it, rare functions go lane by lane.
_LIBMVEC = ("-DWITH_LIBMVEC", "-Wl,--no-undefined", "-lmvec")
_LIBMVEC_PROBE = "v probe(v a) { return vpow(a, vexpm1(vatan(verf(a)))); }"
_TARGETS = ("-march=native", "-DPORTABLE")  # the first that builds the probe is used
_BACKENDS = ("auto", "compiled", "interpreter")
_INTERPRETED = "tieline runs interpreted, slower but with the same results. CC chooses another compiler."
_forced: list[str] = []
_failed: list[tuple[str, ...]] = []  # commands that built the probe, but not a real kernel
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
            run = subprocess.run(
                [*options, code, "-o", library, *libraries], capture_output=True, text=True, errors="replace"
            )
            if run.returncode:
                raise CompileError(f"{shlex.join(command)} failed:\n{run.stderr[:2000]}")
            return library.read_bytes()

    compiler = os.stat(command[0])
    context = repr((command, compiler.st_size, compiler.st_mtime, _machine(), recipe)).encode()
    return ctypes.CDLL(str(store.entry(hashlib.sha256(_generator() + context).hexdigest()[:32], build)))


def _probe() -> str:
    """A small kernel with the real loop, and with each function that the prelude writes out."""
    x, s = ca.SX.sym("x"), ca.SX.sym("s")
    following = ca.fmin(ca.log1p(ca.exp(s)), ca.fmax(ca.log(s), ca.sqrt(x) + ca.expm1(s) ** x))
    return emit.kernel(ca.Function("probe", [x, s], [x, following, s < x, s]), [], [1])


def _builds(command: tuple[str, ...], recipe: str, source: Callable[[], str]) -> bool:
    try:
        _load(command, recipe, source)
    except (CompileError, OSError) as error:
        log.debug("%s", error)
        return False
    return True


def _compilers() -> Iterator[tuple[str, ...]]:
    for name in [os.environ["CC"]] if os.environ.get("CC", "").strip() else ["cc", "gcc", "clang"]:
        try:
            program, *words = shlex.split(name)
        except ValueError:  # an open quotation mark
            continue
        if os.name == "posix" and (path := shutil.which(program)):
            yield path, *words


@cache
def _command() -> tuple[str, ...] | None:
    for compiler, target in product(_compilers(), _TARGETS):
        plain = (*compiler, *_COMMON, target)
        has_libmvec = _builds((*plain, *_LIBMVEC, "-lm"), _LIBMVEC_PROBE, lambda: _LIBMVEC_PROBE)
        command = (*plain, *_LIBMVEC, "-lm") if has_libmvec else (*plain, "-lm")
        if all(_builds(variant, "probe", _probe) for variant in (command, (*command, "-DSINGLE"))):
            return command
    return None


def load(recipe: str, source: Callable[[], str], single: bool) -> ctypes.CDLL:
    """The library for some C source. `recipe` determines the source, which is written only on a miss.

    After a CompileError, `backend` is the interpreter.
    """
    command = _command()
    assert command is not None
    try:
        return _load((*command, "-DSINGLE") if single else command, recipe, source)
    except (CompileError, OSError) as error:
        if _wanted() == "compiled":
            raise InputError(f"TIELINE_BACKEND is compiled, but a kernel cannot be built: {error}") from None
        log.debug("%s", error)
        if not _failed:
            log.warning("%s could not build a kernel: %s", command[0], _INTERPRETED)
        _failed.append(command)
        raise CompileError(str(error)) from None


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
    log.warning("No working C compiler was found: %s", _INTERPRETED)
    return "interpreter"


def _wanted() -> str:
    return _forced[-1] if _forced else os.environ.get("TIELINE_BACKEND") or "auto"


def backend() -> str:
    """`compiled` or `interpreter`."""
    wanted = _wanted()
    return "interpreter" if _failed and wanted == "auto" else _resolve(wanted)


@contextmanager
def use_backend(name: str) -> Iterator[None]:
    _forced.append(name)
    try:
        yield
    finally:
        _forced.pop()
