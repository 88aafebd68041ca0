import numpy as np
import pytest
import teqp
from hypothesis import example, given, settings
from hypothesis import strategies as st
from oracles import CO2_CYCLOHEXANE, METHANE_DECANE, Binary, R, random_binary
from systems import NRTL, PC_SAFT, PR, load, reference

import tieline
from tieline.equilibrium.boundaries import boundary
from tieline.equilibrium.stability import tangent_plane

METHODS = ("bubble_pressure", "bubble_temperature", "dew_pressure", "dew_temperature")
GRID = reference("bubble_points_pr")


@pytest.mark.parametrize(("content", "name"), [(PR, "pr"), (PC_SAFT, "pc_saft")])
def test_all_reference_points_are_right_with_no_guess(content, name):
    points = reference(f"bubble_points_{name}")
    result = load(content).bubble_pressure(points.T_K, points.x1)
    assert (result.status == "ok").all() and len(points) == 200
    found = [result.P / 1e6, result.y1, result.rho_liq, result.rho_vap]
    np.testing.assert_allclose(found, points.to_numpy().T[2:], rtol=1e-8)


def test_a_result_does_not_depend_on_the_order_or_the_batch():
    model, order = load(PR), np.random.default_rng(0).permutation(200)
    together = model.bubble_pressure(GRID.T_K, GRID.x1).P
    np.testing.assert_array_equal(model.bubble_pressure(GRID.T_K[order], GRID.x1[order]).P, together[order])
    np.testing.assert_array_equal(
        [model.bubble_pressure(T, x1).P for T, x1 in zip(GRID.T_K, GRID.x1, strict=True)], together
    )


def test_large_batches_on_threads_equal_small_ones(monkeypatch):
    monkeypatch.setenv("TIELINE_THREADS", "2")
    model = load(PR)
    result = model.bubble_pressure(np.tile(GRID.T_K, (200, 1)), GRID.x1)
    np.testing.assert_array_equal(result.P, np.tile(model.bubble_pressure(GRID.T_K, GRID.x1).P, (200, 1)))


def test_methane_and_ethane_near_their_critical_point():
    model = Binary((190.564, 305.32), (4.59e6, 4.85e6), (0.011, 0.098)).model()
    for x1, P, y1 in ((0.0081, 2.90902, 0.02552), (0.2668, 5.79869, 0.36806), (0.3109, 6.16107, 0.37246)):
        result = model.bubble_pressure(280, x1)
        assert (result.P / 1e6, result.y1) == pytest.approx((P, y1), abs=5e-6)


def test_a_dew_point_with_trace_components():
    constants = zip(
        [425.12, 469.7, 507.6, 540.2],
        [3.796, 3.37, 3.025, 2.74],
        [0.200164, 0.251506, 0.301261, 0.349469],
        strict=True,
    )
    components = [
        {"name": f"C{4 + i}", "Tc_K": Tc, "Pc_MPa": Pc, "omega": w} for i, (Tc, Pc, w) in enumerate(constants)
    ]
    k = {"k12": 0.0174, "k13": -0.0056, "k14": 0.0033, "k23": -0.00071726, "k24": 0.0074, "k34": -0.0078}
    amounts = np.array([5.45, 1.42, 0.00165, 1.33e-7])
    result = load({"eos": "pr", "components": components}, **k).dew_temperature(
        3.2e6, amounts / amounts.sum()
    )
    assert pytest.approx(425.2048, abs=5e-5) == result.T and result.x1 == pytest.approx(0.75054, abs=5e-6)


def test_the_boundary_reaches_the_critical_point_and_stops_there():
    model = load(PR)
    critical = model.critical_point(T=400.0)
    gaps = np.geomspace(1e-2, 1e-6, 17)
    inside = model.bubble_pressure(400, critical.x1 - gaps)
    assert (inside.status == "ok").all()
    # The top of the loop is a parabola, and its tie lines are centred on the critical composition.
    np.testing.assert_allclose(inside.P[gaps < 1e-4], critical.P, rtol=1e-6)
    np.testing.assert_allclose((inside.y1 - critical.x1) / gaps, 1, atol=0.06)
    assert set(model.bubble_pressure(400, critical.x1 + np.array([1e-5, 1e-3, 0.1, 0.2])).status) == {
        "no-solution"
    }
    assert set(model.bubble_pressure(600, [0, 0.3, 1]).status) == {"no-solution"}


def test_the_gradient_stays_right_up_to_the_critical_point():
    critical, above, below = (load(PR, k12=0.125 + step).critical_point(T=400.0) for step in (0, 1e-5, -1e-5))
    result = load(PR).bubble_pressure(400, critical.x1 - np.geomspace(1e-4, 1e-7, 7), gradient=["k12"])
    np.testing.assert_allclose(result.gradient["k12"], (above.P - below.P) / 2e-5, rtol=5e-4)


def test_a_split_between_compressed_liquids_is_no_bubble_point():
    """This liquid is past the critical composition at 400 K, but does split at 810 MPa."""
    assert load(PR, k12=0.16, l12=-0.0276).bubble_pressure(400, 0.745).status == "no-solution"


def test_a_route_starts_even_if_its_trace_dimerises():
    CO2 = {"name": "CO2", "m": 2.681, "sigma_A": 2.534, "eps_K": 153.4}
    bonds = {"eps_hb_K": 8425, "kappa_hb_A3": 69, "sites": "1A"}
    nitrile = {"name": "acetonitrile", "m": 1.45, "sigma_A": 3.7, "eps_K": 268, **bonds}
    result = load({"eos": "soft-saft", "components": [CO2, nitrile]}).bubble_temperature(
        7.77e6, [0.0755, 0.99]
    )
    assert result.status.tolist() == ["no-solution", "ok"]


def test_both_dew_points_of_a_retrograde_vapour():
    model = METHANE_DECANE.model()
    lower, upper = (model.dew_pressure(400, 0.98, branch=branch) for branch in ("normal", "retrograde"))
    assert lower.P < 5e6 < upper.P
    for result in (lower, upper):
        assert (
            METHANE_DECANE.mismatch(400, result.P, result.x * result.rho_liq, result.y * result.rho_vap)
            < 1e-10
        )
    assert model.dew_pressure(400, 0.5, branch="retrograde").status == "no-solution"
    assert model.dew_pressure(400, 0.9999).status == "no-solution"


def test_a_liquid_inside_a_miscibility_gap_is_unstable_and_has_no_number():
    model = load(PR)
    result = model.bubble_pressure(240, [0.5, 0.7, 0.8, 0.99])  # the liquids have x1 = 0.69 and 0.88
    assert result.status.tolist() == ["ok", "unstable", "unstable", "ok"]
    assert np.isnan([result.P[1:3], result.y1[1:3], result.rho_liq[1:3]]).all()
    liquid = model.density(240, 2e6, 0.7, phase="liquid").rho * np.array([0.7, 0.3])
    assert CO2_CYCLOHEXANE.lowest_distance(240, 2e6, liquid) < -1e-5


def test_a_second_liquid_next_to_the_pure_gas_is_found():
    binary = Binary((249.39, 656.34), (7.384e6, 3.438e6), (0.1622, 0.49), 0.0998)
    assert binary.model().bubble_pressure(217.17, 0.5016).status == "unstable"


def test_a_vapour_above_its_dew_pressure_is_unstable_even_if_no_pure_liquid_is_near():
    model = random_binary(12)[0].model()
    assert model.dew_pressure(448.4534, 0.5963).P < 2434884
    assert model.density(448.4534, 2434884, 0.5963).status == "unstable"


@pytest.mark.parametrize("seed", [259, 272, 274, 300, 301])
def test_the_chosen_trials_find_what_forty_random_ones_do(seed):
    """Near the lighter component's Tc, a second liquid can be very like the vapour."""
    binary, rng = random_binary(seed)[0], np.random.default_rng(seed)
    model, x1 = binary.model().bound, rng.uniform(0.3, 1, 2000)
    found = boundary.solve(
        model, True, "T", binary.Tc[0] * rng.uniform(0.8, 1.1, 2000), np.array([x1, 1 - x1])
    )
    ok = np.flatnonzero(found.code == 0)
    plane = found.state.plane()._replace(first_eta=np.ones(2000), second_eta=np.ones(2000))  # no known gas
    plane, starts = plane.take(np.tile(ok, 40)), 1 / (1 + np.exp(rng.uniform(-7, 5, 40 * len(ok))))
    trials = tangent_plane.descend(
        model, plane, np.array([starts, 1 - starts]), rng.uniform(0.2, 0.85, len(starts))
    )
    assert len(ok) > 100 and trials.distance.min() > -1e-7


@pytest.mark.parametrize("Tr", [0.25, 0.5, 0.9, 0.999, 0.99999])
def test_saturation_matches_teqp(Tr):
    pure = teqp.canonical_PR([553.8], [4.08e6], [0.20805])
    expected = pure.superanc_rhoLV(553.8 * Tr)
    for result in (
        load(PR | {"components": PR["components"][1:], "parameters": {}}).saturation(553.8 * Tr),
        load(PR).dew_pressure(553.8 * Tr, 0),
    ):
        np.testing.assert_allclose([result.rho_liq, result.rho_vap], expected, rtol=1e-7)


def test_the_phases_merge_as_the_square_root_of_the_distance_to_Tc():
    """Nearer than 1e-5 to Tc, teqp's expansion loses digits, so the classical exponent is the check."""
    distance = np.geomspace(1e-6, 1e-9, 7)
    result = load({"eos": "pr", "components": PR["components"][1:]}).saturation(553.8 * (1 - distance))
    widths = (result.rho_liq - result.rho_vap) / np.sqrt(distance)
    np.testing.assert_allclose(widths, widths[0], rtol=2e-3)


def test_pressures_down_to_a_millipascal_and_traces():
    model, T = METHANE_DECANE.model(), np.linspace(170, 230, 7)
    for result in (
        model.bubble_pressure(T, 1e-12),
        model.dew_pressure(T, 1e-8),
        model.dew_temperature(np.geomspace(1e-4, 1, 7), 0.5),
    ):
        assert (result.status == "ok").all() and result.P.min() < 1e-3
        for k in range(7):
            assert (
                METHANE_DECANE.mismatch(
                    result.T[k], result.P[k], result.x[k] * result.rho_liq[k], result.y[k] * result.rho_vap[k]
                )
                < 1e-9
            )


def traced_points(binary, T):
    """A spread of teqp's stable equilibria, up to 99 % of the critical composition: (P, x1, y1)."""
    for origin in (origin for origin in (0, 1) if 0.999 * binary.Tc[origin] > T):
        points = []
        for liquid, vapour in binary.isotherm(T, origin):
            P = vapour.sum() * R * T + binary.teqp().get_pr(T, vapour)
            if binary.packing(liquid) < 1.02 * binary.packing(vapour):
                break
            if min(liquid / liquid.sum()) > 1e-9 and P > 0 and binary.mismatch(T, P, liquid, vapour) < 1e-7:
                points.append((P, liquid[0] / liquid.sum(), vapour[0] / vapour.sum(), vapour))
        for k in np.unique(np.linspace(0, len(points) - 1, 5).astype(int)) if points else ():
            if binary.lowest_distance(T, points[k][0], points[k][3]) > -1e-7:
                yield points[k][:3]


@settings(max_examples=60)
@given(st.integers(0, 10**6))
@example(10)  # a long, flat approach to the critical point
@example(300)  # an envelope that turns twice next to it
def test_no_solvable_point_is_left_unsolved(seed):
    binary, T = random_binary(seed)
    model = binary.model()
    for P, x1, y1 in traced_points(binary, T):
        answers = [model.bubble_pressure(T, x1, branch=branch).P for branch in ("normal", "retrograde")]
        assert np.nanmin(abs(np.array(answers) / P - 1)) < 1e-6
        # A composition can have three or more of the other boundaries, and two of them are on offer.
        assert model.bubble_temperature(P, x1).status == "ok"
        if min(y1, 1 - y1) > 1e-10:
            assert model.dew_pressure(T, y1).status == model.dew_temperature(P, y1).status == "ok"


@settings(max_examples=60)
@given(st.integers(0, 10**6), st.sampled_from(METHODS), st.floats(-3, 7.3))
def test_no_ok_point_is_contradicted(seed, method, power):
    binary, T = random_binary(seed)
    z1 = np.concatenate([[1e-8, 1 - 1e-8], np.random.default_rng(seed).uniform(size=5)])
    result = getattr(binary.model(), method)(T if method.endswith("pressure") else 10**power, z1)
    for k in np.flatnonzero(result.status == "ok"):
        liquid, vapour = result.x[k] * result.rho_liq[k], result.y[k] * result.rho_vap[k]
        assert binary.mismatch(result.T[k], result.P[k], liquid, vapour) < 1e-8
        assert binary.packing(liquid) > binary.packing(vapour)
        assert binary.lowest_distance(result.T[k], result.P[k], vapour) > -1e-6


def test_an_azeotrope_is_no_trivial_solution():
    binary = Binary((304.21, 305.32), (7.383e6, 4.872e6), (0.2236, 0.099), 0.13)  # CO2 + ethane
    result = binary.model().bubble_pressure(250, np.linspace(0, 1, 201))
    assert (result.status == "ok").all() and (result.rho_liq > 5 * result.rho_vap).all()
    assert abs(result.x1 - result.y1)[result.P.argmax()] < 2e-3 and 0.6 < result.x1[result.P.argmax()] < 0.75


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("model", "name"),
    [
        (load(PR), "k12"),
        (load(PR), "omega[2]"),
        (load(NRTL, g12=2250, g21=-2650), "g21"),
        (load(PC_SAFT), "eps_K[1]"),
    ],
    ids=str,
)
def test_gradients_match_finite_differences(model, name, method):
    def solve(factor, **options):
        changed = model.with_values({name: factor * model.values[name]})
        return getattr(changed, method)(
            350 if method.endswith("pressure") else 1.5e6, [0.1, 0.4, 0.6], **options
        )

    below, above = (
        getattr(solve(factor), "P" if method.endswith("pressure") else "T") for factor in (1 - 1e-5, 1 + 1e-5)
    )
    assert np.isfinite(below).sum() >= 1
    np.testing.assert_allclose(
        solve(1, gradient=[name]).gradient[name], (above - below) / (2e-5 * model.values[name]), rtol=1e-6
    )


@pytest.mark.parametrize("k12", [0.124, 0.05, 0.2])
def test_a_warm_start_never_changes_the_answer(k12):
    start, model = load(PR).bubble_pressure(GRID.T_K, GRID.x1), load(PR, k12=k12)
    cold, warm = (
        model.bubble_pressure(GRID.T_K, GRID.x1),
        model.bubble_pressure(GRID.T_K, GRID.x1, start=start),
    )
    assert warm.status.tolist() == cold.status.tolist()
    np.testing.assert_allclose(warm.P, cold.P, rtol=1e-8)


@pytest.mark.parametrize("method", METHODS)
def test_a_gradient_is_the_same_whether_it_is_named_first_or_second(method):
    """The first comes out of Newton's last pass, and the second from the solution."""
    state = (350 if method.endswith("pressure") else 1.5e6), np.linspace(0.02, 0.6, 50)
    start = getattr(load(PR, k12=0.124), method)(*state)
    first, second = (
        getattr(load(PR), method)(*state, start=start, gradient=names).gradient["k12"]
        for names in (["k12", "l12"], ["l12", "k12"])
    )
    np.testing.assert_allclose(first, second, rtol=1e-7, equal_nan=False)


@pytest.mark.parametrize("parameters", [{"k12": 50}, {"k12": -50}, {"l12": 5}, {"l12": -1e6}, {"k12": 1e300}])
@pytest.mark.parametrize("method", METHODS)
def test_absurd_parameters_give_a_status(parameters, method):
    result = getattr(load(PR, **parameters), method)(np.array([[1e-3], [300], [1e6], [1e12]]), [0, 0.3, 0.9])
    assert (np.isfinite(result.rho_liq) == (result.status == "ok")).all()


def test_density_is_the_stable_root_or_says_that_the_mixture_splits():
    result = load(PR).density(350, [1e4, 2e6, 2e7], 0.5)
    assert result.status.tolist() == ["ok", "unstable", "ok"]
    for k in (0, 2):
        pressure = result.rho[k] * R * 350 + CO2_CYCLOHEXANE.teqp().get_pr(
            350, result.rho[k] * np.array([0.5, 0.5])
        )
        assert pressure == pytest.approx(result.P[k], rel=1e-10)


@pytest.mark.parametrize(
    ("T", "x1"),
    [(-1, 0.5), (np.nan, 0.5), (300, 1.2), (300, np.nan), ([300, 310], [0.1, 0.2, 0.3]), ("warm", 0.5)],
)
def test_impossible_arguments_are_errors(T, x1):
    with pytest.raises(tieline.InputError):
        load(PR).bubble_pressure(T, x1)


def test_a_start_must_be_a_result_and_one_gradient_needs_no_list():
    with pytest.raises(tieline.InputError, match="start should be"):
        load(PR).bubble_pressure(300, 0.5, start=3e6)
    assert load(PR).bubble_pressure(300, 0.5, gradient="k12").gradient["k12"] > 0


def test_no_points_give_no_results():
    assert load(PR).bubble_pressure([], []).status.shape == (0,)
