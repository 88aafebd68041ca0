"""The single-precision screen may spare a state the full test, but never change its verdict."""

from dataclasses import dataclass

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import CO2_CYCLOHEXANE, R, random_binary
from systems import NRTL, PC_SAFT, PR, load

import tieline
from tieline import kernels
from tieline.equilibrium.boundaries import boundary
from tieline.equilibrium.stability import tangent_plane
from tieline.models.cubic.equation import Cubic
from tieline.models.routines import routines_of

pytestmark = pytest.mark.skipif(kernels.backend() != "compiled", reason="the interpreter has no screen")


def verdicts(model, T, x1):
    """For the locally stable bubble points: whether the screen clears each, and the full test's code."""
    found = boundary.solve(model, True, "T", T, np.array([x1, 1 - x1]), test=False)
    plane = found.state.take(found.code == 0).plane()
    return tangent_plane._screen(2)(model, *plane)[0] > 0, tangent_plane.test(model, plane).code


@settings(max_examples=40)
@given(st.integers(0, 10**6))
def test_the_screen_clears_only_what_the_full_test_does(seed):
    binary, rng = random_binary(seed)[0], np.random.default_rng(seed)
    binary.k12 = rng.uniform(0, 0.2)
    T, x1 = binary.Tc[0] * rng.uniform(0.5, 1.3, 1000), rng.uniform(0, 1, 1000)
    cleared, code = verdicts(binary.model().bound, T, x1)
    assert not code[cleared].any()


@pytest.mark.parametrize(
    ("model", "coldest"),
    [(load(PR), 220), (load(PC_SAFT), 220), (load(NRTL, g12=4000, g21=3000), 250)],
    ids=str,
)
def test_the_screen_clears_most_states_but_none_in_a_miscibility_gap(model, coldest):
    rng = np.random.default_rng(0)
    cleared, code = verdicts(model.bound, rng.uniform(coldest, coldest + 100, 3000), rng.uniform(0, 1, 3000))
    assert code.any() and not code[cleared].any() and cleared[code == 0].mean() > 0.8


def test_a_screened_batch_finds_the_gap_that_brute_force_does():
    x1 = np.linspace(0.01, 0.99, 2000)
    model = load(PR)
    result = model.bubble_pressure(240, x1)
    pieces = [model.bubble_pressure(240, piece) for piece in np.split(x1, 4)]
    np.testing.assert_array_equal(result.P, np.concatenate([piece.P for piece in pieces]))
    (gap,) = np.nonzero(result.status == "unstable")
    assert len(gap) == gap[-1] - gap[0] + 1 > 300
    for k, inside in ((gap[0] - 1, gap[0] + 5), (gap[-1] + 1, gap[-1] - 5)):
        P, x = result.P[k], np.array([x1[inside], 1 - x1[inside]])
        assert CO2_CYCLOHEXANE.lowest_distance(240, P, result.x[k] * result.rho_liq[k]) > -1e-9
        liquid = model.density(240, P, x[0], phase="liquid").rho * x
        assert CO2_CYCLOHEXANE.lowest_distance(240, P, liquid) < -1e-6


@dataclass(frozen=True)
class Underflowing(Cubic):
    """Peng-Robinson in double precision. In single precision an underflow doubles its k12."""

    def helmholtz(self, T, rho, x, p):
        b = self._mixture(T, x, p).b
        pure = [self._pure(T, p, i).a for i in range(2)]
        cross = 2 * x[0] * x[1] * (pure[0] * pure[1]) ** 0.5 * p["k12"]
        lost = cross - (cross * 1e-30) * (T * 1e-30) * 1e30 / T * 1e30
        return super().helmholtz(T, rho, x, p) + lost / (R * T) * self.form.attraction(b * rho) / b


def test_a_model_that_single_precision_spoils_is_not_screened():
    sound = load(PR)
    parts = sound.equation
    spoilt = sound.bound._replace(
        routines=routines_of(Underflowing(2, parts.form, parts.alpha, parts.mixing))
    )
    T, x1 = np.full(500, 240.0), np.linspace(0.05, 0.99, 500)
    cleared, code = verdicts(spoilt, T, x1)
    assert not cleared.any() and code.any() and code.tolist() == verdicts(sound.bound, T, x1)[1].tolist()


@pytest.mark.parametrize(
    ("names", "g12", "g21", "T"),
    [
        (["CO2", "toluene"], -1000, 9000, 287),
        (["CO2", "toluene"], -3500, 11000, 260),
        (["trifluoromethane", "hexane"], 200, 6600, 299),
        (["propane", "methanol"], -2500, 12000, 318),
        (["methane", "heptane"], -3500, 11000, 320),
    ],
)
def test_a_second_liquid_in_the_middle_is_seen_though_the_light_component_is_no_liquid(names, g12, g21, T):
    """The three phases come from the traced diagram, and fix where the liquid must split."""
    model = tieline.load_model("pr+mhv1+nrtl", names).with_values({"g12": g12, "g21": g21})
    three = model.three_phase(T)
    inside = float(three.x1_alpha + 0.002 * (three.x1_beta - three.x1_alpha))
    assert model.bubble_pressure(T, inside).status == "unstable"
    assert set(model.bubble_pressure(T, np.full(1000, inside)).status) == {"unstable"}
    assert model.flash(T, 1.001 * float(three.P), inside).count == 2


@pytest.mark.parametrize(
    ("names", "g12", "g21", "T", "P", "x1"),
    [
        (["methane", "heptane"], -2500, 12000, 283.2, 19.33e6, 0.974),
        (["nitrogen", "propane"], -1000, 9000, 156.0, 8.1e6, 0.990),
    ],
)
def test_a_liquid_in_the_middle_is_seen_behind_the_minima_on_both_sides(names, g12, g21, T, P, x1):
    model = tieline.load_model("pr+mhv1+nrtl", names).with_values({"g12": g12, "g21": g21})
    x = np.array([[x1, 1 - x1], [0.5, 0.5]])
    feed, middle = np.log(x) + model.density(T, P, x[:, 0], phase="liquid").ln_phi
    assert x[1] @ (middle - feed) < -0.005
    assert model.flash(T, P, x1).count == 2 and model.flash([T], [P], [x1]).count == 2
