import pytest
from phase_systems import CRISCIU, TYPES

from tieline.equilibrium.diagrams import features


@pytest.mark.parametrize(
    ("name", "P", "T", "x1"),
    [
        ("pr", 15.499, 415.8, 0.719),
        ("srk", 15.366, 418.7, 0.732),
        ("geos", 15.322, 402.8, 0.713),
        ("huron-vidal", 15.397, 425.0, 0.724),
    ],
)
def test_pressure_maxima_of_co2_and_cyclohexane(name, P, T, x1):
    found = features.pressure_maximum(CRISCIU[name].bound)
    assert abs(found.P / 1e6 - P) < 0.01
    assert abs(found.T - T) < 0.5
    assert abs(found.x1 - x1) < 0.002


@pytest.mark.parametrize(
    ("name", "T", "P"), [("pr", 257.56, 2.052), ("srk", 245.52, 1.438), ("geos", 260.22, 2.204)]
)
def test_end_points_of_co2_and_cyclohexane(name, T, P):
    found = features.ucep(CRISCIU[name].bound)
    assert abs(found.T - T) < 0.05
    assert abs(found.P / 1e6 - P) < 0.001


@pytest.mark.parametrize("find", [features.pressure_maximum, features.ucep])
@pytest.mark.parametrize(("name", "parameter"), [("pr", "k12"), ("pr", "l12"), ("huron-vidal", "u12")])
def test_slopes_match_differences(find, name, parameter):
    model = CRISCIU[name]
    found, h = find(model.bound), 1e-4 * model.values[parameter]
    low, high = (
        find(model.with_values({parameter: model.values[parameter] + d}).bound, found) for d in (-h, h)
    )
    differences = [(getattr(high, key) - getattr(low, key)) / (2 * h) for key in ("T", "P", "x1")]
    assert found.slopes(model.bound.along(model.direction(parameter))) == pytest.approx(differences, rel=1e-4)


@pytest.mark.parametrize("find", [features.pressure_maximum, features.ucep])
@pytest.mark.parametrize("k12", [0.13, 0.02])
def test_a_start_only_saves_time(find, k12):
    model = CRISCIU["pr"].with_values({"k12": k12}).bound
    warm, cold = find(model, find(CRISCIU["pr"].bound)), find(model)
    assert [warm.T, warm.P, warm.x1] == pytest.approx([cold.T, cold.P, cold.x1], rel=1e-7)


def test_a_feature_that_has_gone_is_none():
    start = features.ucep(CRISCIU["pr"].bound)
    assert features.ucep(CRISCIU["pr"].with_values({"k12": -0.15}).bound, start) is None
    assert features.pressure_maximum(TYPES["III"].model().with_values({"k12": 0.4}).bound) is None
