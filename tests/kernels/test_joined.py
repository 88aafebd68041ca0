"""Large batches run on a kernel with the model's routines compiled into it."""

import platform
import shutil
import subprocess
import threading
from pathlib import Path

import numpy as np
import pytest
from systems import NRTL, PC_SAFT, PR, load

from tieline import kernels
from tieline.kernels import Bound, Routines, compiler, emit, kernel, linked, use_backend

pytestmark = pytest.mark.skipif(kernels.backend() != "compiled", reason="needs a C compiler")
NOTHING = Bound(1, Routines(lambda name: None), np.zeros(1))


@pytest.fixture
def joined_runs(monkeypatch):
    """The numbers of points in the calls that a joined kernel has served."""
    counts, run = [], linked.Linked.__call__

    def counted(self, shared, inputs, count, out):
        if isinstance(self._frames[0], linked.Compiled):
            counts.append(count)
        run(self, shared, inputs, count, out)

    monkeypatch.setattr(linked.Linked, "__call__", counted)
    return counts


@pytest.mark.parametrize(
    ("model", "name"),
    [(load(PR), "k12"), (load(NRTL, g12=2250, g21=-2650), "g12"), (load(PC_SAFT), None)],
    ids=["cubic", "mhv1", "saft"],
)
def test_joined_kernels_give_the_bytecodes_numbers_to_the_last_bit(model, name, joined_runs):
    rng = np.random.default_rng(0)
    T, x1 = rng.uniform(290, 340, 1237), rng.uniform(0.01, 0.6, 1237)

    def results(backend):
        with use_backend(backend):
            found = model.bubble_pressure(T, x1, gradient=[name] if name else [])
        return [found.P, found.y1, found.rho_liq, *found.gradient.values()]

    expected = results("bytecode")
    assert not joined_runs and np.isfinite(expected).all()
    np.testing.assert_array_equal(results("compiled"), expected)
    assert joined_runs.count(1237) >= 2


def triangles(tape):
    """1 + 2 + ... + n, in as many passes, and a state that never changes."""
    n = tape.input() + tape.copy
    kept, term, total = tape.state(2 * n), tape.state(n), tape.state(0)
    tape.update(term, term - 1)
    tape.update(total, total + term)
    tape.until(term == 0, 1000)
    return [total, kept]


@pytest.mark.parametrize(("count", "copies"), [(256, 1), (1001, 1), (37, 9), (1, 300)])
def test_points_that_are_set_aside_come_back_to_their_places(count, copies, joined_runs):
    given = np.random.default_rng(0).integers(0, 50, count)
    with use_backend("compiled"):
        total, kept = kernel(triangles)()(NOTHING, given, copies=copies)
    n = given + np.arange(copies)[:, None]
    assert joined_runs == [count]
    np.testing.assert_array_equal([total, kept], [n * (n + 1) / 2, 2 * n])


def wait_for_the_compiler():
    finished = threading.Event()
    compiler.in_background(finished.set)
    assert finished.wait(300)


@pytest.mark.parametrize("fails", [False, True])
def test_a_busy_kernel_is_joined_in_the_background(monkeypatch, tmp_path, joined_runs, fails):
    monkeypatch.setenv("TIELINE_CACHE", str(tmp_path))
    if fails:
        monkeypatch.setattr(emit, "sections", lambda *_: "no C")
    cubes, values = kernel(lambda tape: [tape.input() ** 3]), np.arange(100_000.0)
    with use_backend("auto"):
        for _ in range(5):
            cubes()(NOTHING, values)
        wait_for_the_compiler()
        joined_runs.clear()
        np.testing.assert_array_equal(cubes()(NOTHING, values)[0], values**3)
        cubes.cache_clear()  # as in another process, which finds it built
        cubes()(NOTHING, values[:1000])
        cubes()(NOTHING, values[:10])
    assert joined_runs == ([] if fails else [100_000, 1000])


@pytest.mark.skipif(platform.machine() != "x86_64" or not shutil.which("cc"), reason="needs x86-64")
@pytest.mark.parametrize("precision", ["-DDOUBLE", "-DSINGLE"])
def test_the_runtime_for_avx512_assembles_on_a_machine_without_it(tmp_path, precision):
    source = tmp_path / "runtime.c"
    source.write_text(Path(emit.__file__).with_name("prelude.h").read_text() + emit.runtime())
    command = ["cc", "-march=skylake-avx512", "-O1", "-w", precision, "-c", source, "-o", tmp_path / "a.o"]
    assert subprocess.run(command).returncode == 0
