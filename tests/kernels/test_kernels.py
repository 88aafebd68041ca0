import json
import os
import platform
import subprocess
import sys
import threading

import casadi as ca
import numpy as np
import pytest
from systems import NRTL, PC_SAFT, PR, load, reference

from tieline import kernels
from tieline.kernels import Bound, Routine, Routines, compiler, detach, kernel, use_backend
from tieline.kernels.symbolic import eliminate

compiled = pytest.mark.skipif(kernels.backend() != "compiled", reason="needs a C compiler")
NOTHING = Bound(1, Routines(lambda name: None), np.zeros(1))


def on_both(calculate, backends=("compiled", "interpreter")):
    results = []
    for name in backends:
        with use_backend(name):
            results.append(calculate())
    return results


@kernel
def operations(tape):
    a, b = tape.input(), tape.input()
    unary = (ca.exp, ca.expm1, ca.log, ca.log1p, ca.sqrt, ca.atan, ca.atanh, ca.fabs, ca.sign, ca.logic_not)
    return [
        [
            *(f(a) for f in unary),
            a**b,
            a / b,
            ca.fmin(a, b),
            ca.fmax(a, b),
            a < b,
            ca.if_else(a <= b, a, 1 / b),
        ]
    ]


@compiled
def test_every_operation_agrees_with_the_interpreter_at_awkward_values():
    values = np.array([-2.0, -0.5, 0.0, 1e-300, 0.3, 1.0, 7.0, np.inf, np.nan])
    a, b = (grid.ravel() for grid in np.meshgrid(values, values))
    np.testing.assert_allclose(*on_both(lambda: operations()(NOTHING, a, b)[0]), rtol=1e-14)


@compiled
def test_bytecode_and_compiled_code_agree_to_the_last_bit():
    points, model = reference("bubble_points_pr"), load(PR)
    values = np.random.default_rng(0).normal(0, 3, (2, 500))

    def results():
        found = model.bubble_pressure(points.T_K, points.x1, gradient=["k12"])
        return np.concatenate([found.P, found.gradient["k12"], *operations()(NOTHING, *values)[0]])

    np.testing.assert_array_equal(*on_both(results, ("compiled", "bytecode")))


@kernel
def linear_system(tape, size, pivoting):
    matrix, sides = ca.reshape(tape.input(size**2), size, size).T, tape.input(2 * size)
    solution, pivots = eliminate(matrix, ca.reshape(sides, 2, size).T, pivoting, tape=tape)
    return [ca.vec(solution.T), pivots]


@pytest.mark.parametrize("backend", ["auto", "interpreter"])
@pytest.mark.parametrize(("size", "pivoting"), [(3, True), (12, False), (13, True)])
def test_elimination_agrees_with_lapack(size, pivoting, backend):
    rng = np.random.default_rng(0)
    matrix = rng.normal(size=(20, size, size)) + (0 if pivoting else 2 * size) * np.eye(size)
    sides = rng.normal(size=(20, size, 2))
    with use_backend(backend):
        found, pivots = linear_system(size, pivoting)(
            NOTHING, matrix.reshape(20, -1).T, sides.reshape(20, -1).T
        )
    np.testing.assert_allclose(found.T.reshape(sides.shape), np.linalg.solve(matrix, sides), rtol=1e-9)
    np.testing.assert_allclose(abs(pivots.prod(axis=0)), abs(np.linalg.det(matrix)), rtol=1e-9)


@kernel
def powers(tape):
    base, power, count = tape.input(), tape.state(1), tape.state(0)
    tape.update(power, power * base)
    tape.update(count, count + 1)
    tape.until(count == tape.copy, 100)
    return [power]


@pytest.mark.parametrize("backend", ["auto", "interpreter"])
@pytest.mark.parametrize("count", [1, 3, 8, 21])
def test_each_copy_of_a_point_knows_its_number(count, backend):
    base = np.arange(2.0, 2 + count)
    with use_backend(backend):
        (found,) = powers()(NOTHING, base, copies=11)
    np.testing.assert_array_equal(found, base ** np.arange(11)[:, None])


@kernel
def elementary(tape, name, single):
    tape.single = single
    return [getattr(ca, name)(tape.input())]


@compiled
@pytest.mark.parametrize("name", ["exp", "log", "log1p"])
@pytest.mark.parametrize("kind", [np.float64, np.float32])
def test_elementary_functions_are_right_to_four_last_places(name, kind):
    limits, rng = np.finfo(kind), np.random.default_rng(0)
    sizes = np.exp(rng.uniform(np.log(limits.smallest_subnormal), np.log(limits.max), 20_000))
    usual = np.concatenate([rng.uniform(-1, 3, 20_000), rng.uniform(-1.1, 1, 20_000) * np.log(limits.max)])
    values = np.concatenate([sizes, -sizes, usual, [0, -0.0, 1, -1, np.inf, -np.inf]]).astype(kind)
    with np.errstate(all="ignore"):
        expected = getattr(np, name)(values.astype(np.longdouble)).astype(kind)
    (found,) = elementary(name, kind is np.float32)(NOTHING, values)
    np.testing.assert_allclose(found, expected, rtol=4 * limits.eps, atol=limits.smallest_subnormal)


@kernel
def square_root(tape):
    square = tape.input()
    root = tape.state(square)
    tape.update(root, (root + square / root) / 2)
    tape.until(ca.fabs(root**2 / square - 1) < 1e-15, 100)
    return [root]


@pytest.mark.parametrize("count", [0, 1, 7, 8, 9, 17, 1001])
def test_each_point_loops_until_it_is_done(count):
    squares = np.random.default_rng(0).permutation(np.geomspace(1e-20, 1e20, count))
    np.testing.assert_allclose(square_root()(NOTHING, squares)[0], np.sqrt(squares), rtol=1e-14)


def test_a_detached_value_is_kept_but_not_differentiated():
    shared, x = ca.SX.sym("shared"), ca.SX.sym("x")
    product = detach(x**2) * x
    routine = Routine(shared, x, ca.vertcat(product, ca.jacobian(product, x)))
    assert routine.function(0, 3).full().ravel().tolist() == [27, 9]


@compiled
@pytest.mark.parametrize("content", [PR, PC_SAFT])
def test_compiled_and_interpreted_bubble_points_agree(content):
    points = reference("bubble_points_pr").iloc[::3]
    fast, slow = on_both(
        lambda: load(content).bubble_pressure(points.T_K, 0.97 * points.x1, gradient=["k12"])
    )
    assert fast.status.tolist() == slow.status.tolist() and (fast.status == "ok").sum() > 60
    for one, other in ((fast.P, slow.P), (fast.y1, slow.y1), (fast.gradient["k12"], slow.gradient["k12"])):
        np.testing.assert_allclose(one, other, rtol=1e-10 if one is not fast.gradient["k12"] else 1e-8)


@compiled
def test_compiled_and_interpreted_mhv1_agree():
    model = load(NRTL, g12=2250, g21=-2650)
    fast, slow = on_both(lambda: model.bubble_pressure(323.34, np.linspace(0, 1, 21)))
    np.testing.assert_allclose([fast.P, fast.y1, fast.rho_liq], [slow.P, slow.y1, slow.rho_liq], rtol=1e-10)


def start(cache, **environment):
    program = f"import tieline; print(tieline.load_model({json.dumps(PR)}).pressure(300, 100, 0.5).P)"
    settings = os.environ | {"TIELINE_CACHE": str(cache), "TIELINE_BACKEND": "auto", **environment}
    return subprocess.Popen(
        [sys.executable, "-c", program],
        env=settings,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    )


def finish(process):
    output, messages = process.communicate()
    assert float(output) == pytest.approx(float(load(PR).pressure(300, 100, 0.5).P), rel=1e-13)
    return messages


def test_without_a_compiler_it_says_so_once(tmp_path):
    assert finish(start(tmp_path, CC="no-such-compiler")).count("No working C compiler") == 1


def picky_compiler(folder, refused):
    """One that fails on any command line or source that holds some text."""
    script = folder / "cc"
    script.write_text(
        f'#!/bin/sh\nfor word; do case $word in *.c) cat "$word";; *) echo "$word";; esac; done '
        f'| grep -q -e "{refused}" && exit 1\nexec cc "$@"\n'
    )
    script.chmod(0o755)
    return str(script)


@compiled
def test_libmvec_is_not_needed(tmp_path):
    assert finish(start(tmp_path, CC=picky_compiler(tmp_path, "-lmvec"))) == ""


@compiled
def test_a_kernel_that_cannot_be_compiled_runs_as_bytecode(tmp_path):
    job = start(tmp_path, CC=picky_compiler(tmp_path, "void section0"), TIELINE_BACKEND="compiled")
    assert finish(job).count("could not be compiled") == 1


@compiled
def test_a_compiler_that_cannot_build_the_runtime_is_passed_by(tmp_path):
    assert finish(start(tmp_path, CC=picky_compiler(tmp_path, "void interpret"))).count("No working C") == 1


@compiled
def test_a_kernel_is_compiled_in_the_background_once_it_is_busy(monkeypatch, tmp_path):
    monkeypatch.setenv("TIELINE_CACHE", str(tmp_path))
    busy, squares = kernel(lambda tape: [tape.input() ** 2])(), np.arange(100_000.0)
    with use_backend("auto"):
        busy(NOTHING, squares[:10])
        assert not list(tmp_path.rglob("*.so"))
        busy(NOTHING, squares)
        finished = threading.Event()
        compiler.in_background(finished.set)
        assert finished.wait(300) and len(list(tmp_path.rglob("*.so"))) == 1
        np.testing.assert_array_equal(busy(NOTHING, squares)[0], squares**2)


@compiled
def test_the_cache_survives_parallel_jobs_and_damage(tmp_path):
    assert [finish(job) for job in [start(tmp_path) for _ in range(3)]] == [""] * 3
    folder = tmp_path / "kernels"
    assert folder.stat().st_mode & 0o777 == 0o700
    whole = {path: path.stat().st_size for path in folder.iterdir() if path.suffix != ".lock"}
    for k, path in enumerate(whole):
        path.write_bytes([b"", path.read_bytes()[:3000], path.read_bytes()[::-1]][k % 3])
    assert finish(start(tmp_path)) == ""
    assert {path: path.stat().st_size for path in folder.iterdir() if path.suffix != ".lock"} == whole


@compiled
@pytest.mark.parametrize("fault", ["unwritable", "shared"])
def test_an_unusable_cache_is_passed_by(tmp_path, fault):
    if fault == "unwritable":
        (tmp_path / "kernels").write_text("")  # permissions would not stop root
    else:
        (tmp_path / "kernels").mkdir()
        (tmp_path / "kernels").chmod(0o777)
    assert finish(start(tmp_path)).count("built for this run only") == 1
    assert not list(tmp_path.rglob("*.so"))


@compiled
@pytest.mark.parametrize("flag", ["-DPORTABLE", *["-mno-avx512f"] * (platform.machine() == "x86_64")])
def test_narrower_vectors_give_the_same_numbers(tmp_path, flag):
    call = f"tieline.load_model({json.dumps(PR)}).bubble_pressure(240, numpy.linspace(0.01, 0.99, 1501)).P"
    program = f"import sys, numpy, tieline; numpy.save(sys.argv[1], {call})"
    settings = os.environ | {"CC": f"cc {flag}", "TIELINE_BACKEND": "compiled"}
    subprocess.run([sys.executable, "-c", program, tmp_path / "P.npy"], env=settings, check=True)
    expected = load(PR).bubble_pressure(240, np.linspace(0.01, 0.99, 1501)).P
    np.testing.assert_allclose(np.load(tmp_path / "P.npy"), expected, rtol=1e-10)
