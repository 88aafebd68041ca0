import json

import numpy as np
import pytest
from oracles import R, random_binary
from phase_systems import CRISCIU, PC_SAFT, TYPES

import tieline
from tieline.equilibrium.diagrams import critical
from tieline.equilibrium.diagrams.critical_tracing import densities, to_W
from tieline.equilibrium.diagrams.diagram import global_diagram, liquid_split

GRID = 1 / (1 + np.exp(np.linspace(-15, 15, 3000)))


def height(binary, T, P, x, trials):
    """Above the tangent at x, from the textbook cubic alone: teqp changes its alpha at omega = 0.491."""
    h = 1e-3 * x * (1 - x)
    g = binary.gibbs(T, P, np.concatenate([x + h * np.arange(-2, 3), trials]))
    return g[5:] - g[2] - g[:5] @ [1, -8, 0, 8, -1] / (12 * h) * (trials - x)


def end_points(diagram):
    return sorted(diagram.upper_end_points + diagram.lower_end_points, key=lambda point: point.T)


@pytest.mark.parametrize("kind", TYPES)
def test_known_systems_have_their_type(kind):
    assert global_diagram(TYPES[kind].model().bound).type == kind


@pytest.mark.parametrize("kind", ["II", "III", "IV", "V"])
def test_end_points_meet_their_definition(kind):
    binary = TYPES[kind]
    points = end_points(global_diagram(binary.model().bound))
    assert len(points) == {"II": 1, "III": 1, "IV": 3, "V": 2}[kind]
    for point in points:
        x, h = point.x1, 0.01 * point.x1 * (1 - point.x1)
        assert height(binary, point.T, point.P, x, GRID).min() > -1e-9
        assert abs(height(binary, point.T, point.P, x, np.array([point.other_x1]))[0]) < 1e-8
        # At a critical point the height grows with the fourth power of the distance.
        near, far = (
            height(binary, point.T, point.P, x, x + h * np.array([-1, 1, -2, 2])).reshape(2, 2).sum(axis=1)
        )
        assert far / near == pytest.approx(16, rel=0.02)


# yaeos 4.5.4 (GPEC) gives these. It puts the last end point of IV at 319.22 K, which the next test refutes.
# It calls I type II and III type IV, though it finds none of the end points that those types have besides.
@pytest.mark.parametrize(
    ("kind", "expected"),
    [("II", [258.3896]), ("III", [308.1727]), ("IV", [279.3222, 310.6081]), ("V", [185.6448, 192.8558])],
)
def test_end_points_match_yaeos(kind, expected):
    points = end_points(global_diagram(TYPES[kind].model().bound))
    assert [point.T for point in points[: len(expected)]] == pytest.approx(expected, abs=1e-3)


def test_a_critical_line_is_unstable_past_its_end_point():
    binary = TYPES["IV"]
    model = binary.model().bound
    found = critical.newton(
        model, "T", np.array([318.5]), to_W(end_points(global_diagram(model))[-1].E[:5, None])
    )
    assert height(binary, 318.5, found.P[0], found.x[0, 0], GRID).min() < -1e-5


def textbook_liquid_is_convex(T, P, a, b, c, d, x):
    """From P = RT / (v - b) - a / ((v - d)^2 + c) with c < 0, and nothing of the package's."""
    low, high = b * (1 + 1e-9), 1.6 * b
    for _ in range(60):
        v = (low + high) / 2
        above = R * T / (v - b) - a / ((v - d) ** 2 + c) > P
        low, high = np.where(above, v, low), np.where(above, high, v)
    root = np.sqrt(-c)
    g = -np.log(v - b) + (P * v + a / (2 * root) * np.log((v - d - root) / (v - d + root))) / (R * T)
    return np.diff(g + x * np.log(x) + (1 - x) * np.log(1 - x), 2).min() > 0


def geos_is_convex(T, P):
    x = np.linspace(0.5, 0.95, 451)
    Tc, Pc, Zc, m, alpha_c = np.array(
        [[304.21, 553.8], [7.383e6, 4.08e6], [0.274, 0.273], [0.3146, 0.3228], [7.0517, 7.01]]
    )
    B, volume, z = (1 + m) / (alpha_c + m), R * Tc / Pc, np.array([x, 1 - x])
    a, b = (1 - B) ** 3 * R * Tc * volume * (T / Tc) ** -m, (Zc - B) * volume
    a = a @ z**2 + 2 * z.prod(axis=0) * np.sqrt(a.prod()) * (1 - 0.1205)
    b = b @ z**2 + z.prod(axis=0) * b.sum() * (1 - 0.005)
    c = -(((1 - B) * np.sqrt(0.25 - B) * volume @ z) ** 2)
    return textbook_liquid_is_convex(T, P, a, b, c, (Zc - (1 - B) / 2) * volume @ z, x)


def huron_vidal_is_convex(T, P):
    x = np.linspace(0.5, 0.95, 451)
    Tc, Pc, omega, q = np.array([[304.21, 553.8], [7.383e6, 4.08e6], [0.22362, 0.20805], [1.292, 3.24]])
    alpha = (1 + (0.48 + 1.574 * omega - 0.176 * omega**2) * (1 - np.sqrt(T / Tc))) ** 2
    a, b, z = 0.4274802335 * alpha * (R * Tc) ** 2 / Pc, 0.08664035 * R * Tc / Pc, np.array([x, 1 - x])
    areas, tau = q[:, None] * z, np.exp(-np.array([[0, 119.4], [45.6, 0]]) / T)
    excess = -(areas * np.log(tau.T @ areas / areas.sum(axis=0))).sum(axis=0)
    a, b = (b @ z) * (a / b @ z - R * T * excess / np.log(2)), b @ z
    return textbook_liquid_is_convex(T, P, a, b, -(b**2) / 4, -b / 2, x)


@pytest.mark.parametrize(
    ("name", "is_convex"), [("geos", geos_is_convex), ("huron-vidal", huron_vidal_is_convex)]
)
def test_co2_and_cyclohexane_split_below_the_end_point(name, is_convex):
    diagram = global_diagram(CRISCIU[name].bound)
    assert diagram.type == "II"
    assert not is_convex(diagram.ucep.T - 0.02, diagram.ucep.P)
    assert is_convex(diagram.ucep.T + 0.02, diagram.ucep.P)


def test_a_closed_loop_of_immiscibility_is_type_six():
    # k12 peaks at 240 K, so the liquids mix again when cold.
    model = CRISCIU["pr"].with_values({"k12": 0.6, "k12_invT": -60, "k12_T": -60 / 240**2, "l12": 0})
    diagram = global_diagram(model.bound)
    lower, upper = (point.T for point in end_points(diagram))
    assert diagram.type == "VI"
    statuses = model.liquid_liquid([lower - 5, (lower + upper) / 2, upper + 5], 1e6).status
    assert statuses.tolist() == ["no-solution", "ok", "no-solution"]


def test_the_type_holds_for_the_range_searched():
    # Cyclohexane freezes at 280 K.
    diagram = global_diagram(CRISCIU["geos"].bound, T_min=280)
    assert (diagram.type, diagram.ucep, diagram.to_dict()["searched"]["T_min_K"]) == ("I", None, 280)
    assert global_diagram(CRISCIU["geos"].bound, T_min=400).type == "undetermined"


def test_the_order_of_the_components_does_not_matter():
    binary = TYPES["IV"]
    swapped = type(binary)(binary.Tc[::-1], binary.Pc[::-1], binary.omega[::-1], binary.k12)
    first, second = (end_points(global_diagram(b.model().bound)) for b in (binary, swapped))
    np.testing.assert_allclose(
        [(p.T, p.P, p.x1) for p in first], [(p.T, p.P, 1 - p.x1) for p in second], rtol=1e-8
    )


@pytest.mark.parametrize("seed", range(40))
def test_random_binaries_get_a_type_and_stable_lines(seed):
    binary = random_binary(seed)[0]
    diagram = global_diagram(binary.model().bound)
    assert diagram.type in TYPES
    assert "could not" not in diagram.note
    for point in end_points(diagram):
        assert point.P < 1e3 or binary.lowest_distance(point.T, point.P, densities(point.E)) > -1e-8


def test_curves_are_named_and_joined():
    diagram = global_diagram(PC_SAFT.bound)
    curves = {curve.name: curve for curve in diagram.curves}
    assert list(curves) == [
        "vapour-pressure-1",
        "vapour-pressure-2",
        "critical-vl-1",
        "critical-ll-1",
        "three-phase-1",
    ]
    pure = [curves[f"vapour-pressure-{k}"].P[-1] for k in (2, 1)]
    assert curves["critical-vl-1"].P[[0, -1]] == pytest.approx(pure, rel=1e-7)
    assert curves["critical-ll-1"].P[[0, -1]] == pytest.approx([diagram.ucep.P, 2e8], rel=1e-7)
    assert curves["three-phase-1"].T[[0, -1]] == pytest.approx([diagram.ucep.T, diagram.T_min])
    assert json.loads(json.dumps(diagram.to_dict()))["ucep"]["T_K"] == diagram.ucep.T


def test_the_search_stops_at_the_limit_of_soft_saft():
    components = [
        {"name": "ethane", "m": 1.392, "sigma_A": 3.728, "eps_K": 202.5},
        {"name": "butane", "m": 2.134, "sigma_A": 3.871, "eps_K": 237.7},
    ]
    diagram = global_diagram(tieline.load_model({"eos": "soft-saft", "components": components}).bound)
    assert diagram.type == "I"
    assert 0.6 * 237.7 <= diagram.T_min < 0.61 * 237.7


@pytest.mark.parametrize(
    ("kind", "box", "splits"),
    [
        ("II", (250, 400, 1e5, 1e7), True),
        ("II", (280, 400, 1e5, 1e7), False),
        ("II", (250, 250, 1e5, 1e6), False),  # below the three-phase pressure
        ("V", (100, 500, 1e5, 2e7), True),  # over only 7 K
        ("V", (190, 190, 1e5, 2e7), True),
        ("V", (100, 180, 1e5, 2e7), False),
        ("I", (100, 300, 1e3, 1e7), False),
    ],
)
def test_a_liquid_split_is_reported_only_within_the_data(kind, box, splits):
    model = TYPES[kind].model().bound
    assert (liquid_split(model, global_diagram(model), *box) is not None) == splits


def test_a_liquid_split_is_found_without_the_diagrams_help():
    model = TYPES["II"].model().bound
    assert "two liquids" in liquid_split(model, global_diagram(model, T_min=600), 250, 400, 1e5, 1e7)
