"""Finds a C compiler, and builds and loads shared libraries through the cache."""

import atexit
import ctypes
import hashlib
import logging
import os
import platform
import queue
import shlex
import shutil
import signal
import subprocess
import tempfile
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from ctypes import c_long, c_void_p
from functools import cache
from itertools import product
from pathlib import Path
from typing import NamedTuple

from tieline.errors import InputError
from tieline.kernels import emit, store

log = logging.getLogger(__name__)

_COMMON = (
    "-O1",
    "-fexpensive-optimizations",
    "-fschedule-insns",
    "-fschedule-insns2",
    "-ffp-contract=off",
    "-fno-math-errno",
    "-fno-trapping-math",
    "-w",
    "-shared",
    "-fPIC",
)
_FOR_GCC = ("-fsched-pressure",)  # keeps its scheduling from spilling registers; Clang refuses it
# libmvec is glibc's vector mathematics, complete from 2.35. Without it, rare functions go lane by lane.
_LIBMVEC = ("-DWITH_LIBMVEC", "-Wl,--no-undefined", "-lmvec")
_TARGETS = ("-march=native", "-DPORTABLE")  # the first that builds the runtime is used
_BACKENDS = ("auto", "compiled", "bytecode", "interpreter")
_HERE = Path(__file__).parent

_forced: list[str] = []
_running: dict[subprocess.Popen[str], int] = {}  # compilers, and the process that started each
_exiting = threading.Event()

Command = tuple[str, ...]


class Layout(NamedTuple):
    """How code holds its points. Each layout has its own runtime."""

    single: bool = False  # precision
    ways: int = 1  # vectors that it works on at once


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
def generator() -> bytes:
    """Changes with the code that writes what the cache holds."""
    names = ("prelude.h", "runtime.c", "emit.py", "graph.py", "schedule.py", "program.py")
    return hashlib.sha256(b"".join((_HERE / name).read_bytes() for name in names)).digest()


def _compile(command: Command, source: str) -> bytes:
    with tempfile.TemporaryDirectory(prefix="tieline-") as folder:
        code, library = Path(folder, "kernel.c"), Path(folder, "kernel.so")
        code.write_text((_HERE / "prelude.h").read_text() + source)
        libraries = [word for word in command if word.startswith("-l")]
        options = [word for word in command if word not in libraries]
        with subprocess.Popen(
            [*options, code, "-o", library, *libraries],
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            errors="replace",
            env=os.environ | {"TMPDIR": folder},
            start_new_session=True,  # so that it can be stopped together with its own children
        ) as process:
            _running[process] = os.getpid()
            try:
                messages = process.communicate()[0]
            finally:
                _stop(process)
                del _running[process]
        if process.returncode:
            raise CompileError(f"{shlex.join(command)} failed:\n{messages[:2000]}")
        return library.read_bytes()


def _stop(process: subprocess.Popen[str]) -> None:
    if process.returncode is None:
        with suppress(OSError):
            os.killpg(process.pid, signal.SIGKILL)


def _name(command: Command, recipe: str) -> str:
    compiler = os.stat(command[0])
    context = repr((command, compiler.st_size, compiler.st_mtime, _machine(), recipe)).encode()
    return hashlib.sha256(generator() + context).hexdigest()[:32] + ".so"


def _load(command: Command, recipe: str, source: Callable[[], str]) -> ctypes.CDLL:
    try:
        return ctypes.CDLL(str(store.entry(_name(command, recipe), lambda: _compile(command, source()))))
    except OSError as error:
        raise CompileError(str(error)) from None


def _builds(command: Command, recipe: str, source: Callable[[], str]) -> bool:
    try:
        _load(command, recipe, source)
    except CompileError as error:
        log.debug("%s", error)
        return False
    return True


def _compilers() -> Iterator[Command]:
    for name in [os.environ["CC"]] if os.environ.get("CC", "").strip() else ["cc", "gcc", "clang"]:
        try:
            program, *words = shlex.split(name)
        except ValueError:  # an open quotation mark
            continue
        if os.name == "posix" and (path := shutil.which(program)):
            yield path, *words


@cache
def _command() -> Command | None:
    """The runtime holds every operation, and can run any kernel. So it is the only probe needed."""
    for compiler, target in product(_compilers(), _TARGETS):
        extras = product([_FOR_GCC, ()], [_LIBMVEC, ()])
        commands = [(*compiler, *_COMMON, target, *own, *library, "-lm") for own, library in extras]
        # A failure is not remembered, so what has been built before is tried first.
        for command in sorted(commands, key=lambda command: not store.has(_name(command, "runtime"))):
            if _builds(command, "runtime", emit.runtime):
                return command
    return None


def _command_for(layout: Layout) -> Command:
    command = _command()
    assert command is not None
    if layout.single:
        command = (*command, "-DSINGLE")
    return (*command, f"-DWAYS={layout.ways}") if layout.ways > 1 else command


def load(recipe: str, source: Callable[[], str], layout: Layout) -> ctypes.CDLL:
    """The library for some C source. `recipe` determines the source, which is written only on a miss."""
    return _load(_command_for(layout), recipe, source)


def is_built(recipe: str, layout: Layout) -> bool:
    return store.has(_name(_command_for(layout), recipe))


@cache
def runtime(layout: Layout) -> ctypes.CDLL:
    library = load("runtime", emit.runtime, layout)
    library.run.argtypes = (c_void_p, c_long, c_long, c_void_p, c_void_p, c_void_p)
    library.run_packed.argtypes = library.run.argtypes
    return library


@cache
def has_single_precision() -> bool:
    return _builds(_command_for(Layout(single=True)), "runtime", emit.runtime)


def points(layout: Layout) -> int:
    """How many it works on at once."""
    return c_long.in_dll(runtime(layout), "points").value


@cache
def _worker(process: int) -> queue.SimpleQueue[Callable[[], None] | None]:
    """One thread for each process, so that compiling never takes more than one core."""
    jobs: queue.SimpleQueue[Callable[[], None] | None] = queue.SimpleQueue()

    def work() -> None:
        while (job := jobs.get()) and not exiting():
            job()

    def abandon() -> None:
        if os.getpid() == process:
            _exiting.set()
            jobs.put(None)
            while thread.is_alive():
                for running in [one for one, owner in list(_running.items()) if owner == process]:
                    _stop(running)
                thread.join(0.01)

    thread = threading.Thread(target=work, name="tieline compiler", daemon=True)
    thread.start()
    atexit.register(abandon)
    return jobs


def in_background(job: Callable[[], None]) -> None:
    """A job that is unfinished when the program ends is given up."""
    _worker(os.getpid()).put(job)


@cache
def prepare(single: bool) -> None:
    """Begin to build the runtime, if the cache lacks it, while the caller does other work."""

    def build() -> None:
        if _command() and single:
            has_single_precision()

    if wanted() != "interpreter":
        in_background(build)


def exiting() -> bool:
    return _exiting.is_set()


def wanted() -> str:
    return _forced[-1] if _forced else os.environ.get("TIELINE_BACKEND") or "auto"


@cache
def _resolve(name: str) -> str:
    if name not in _BACKENDS:
        raise InputError(f'TIELINE_BACKEND is "{name}".', hint=f"Choose from: {', '.join(_BACKENDS)}.")
    if name == "interpreter":
        return name
    if _command():
        return "compiled"
    if name != "auto":
        raise InputError(f"TIELINE_BACKEND is {name}, but no working C compiler was found.", hint="Set CC.")
    log.warning(
        "No working C compiler was found: tieline runs interpreted, slower but with the same results. "
        "CC chooses another compiler."
    )
    return "interpreter"


def backend() -> str:
    """`compiled`, which includes bytecode on the compiled runtime, or `interpreter`."""
    return _resolve(wanted())


@contextmanager
def use_backend(name: str) -> Iterator[None]:
    _forced.append(name)
    try:
        yield
    finally:
        _forced.pop()
