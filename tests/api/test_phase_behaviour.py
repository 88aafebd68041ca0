import json

import numpy as np
import pytest
from phase_systems import ALKANES, CRISCIU, TYPES

import tieline
from tieline.kernels import use_backend

MODEL = CRISCIU["pr"]


def test_a_pure_cubic_has_the_critical_point_it_was_given():
    fluid = {"name": "argon", "Tc_K": 150.687, "Pc_MPa": 4.863, "omega": 0.0}
    point = tieline.load_model({"eos": "pr", "components": [fluid]}).critical_point()
    assert point.status == "ok"
    assert pytest.approx([150.687, 4.863e6], rel=1e-9) == [point.T, point.P]


def test_critical_point_with_trace_components():
    amounts = np.array([5.45, 1.42, 0.00165, 1.33e-7])
    point = ALKANES.critical_point(amounts / amounts.sum())
    assert abs(point.T - 434.462) < 1e-3
    assert abs(point.P / 1e6 - 3.7566) < 1e-4


def test_critical_points_by_composition_and_by_temperature_agree():
    by_x = MODEL.critical_point([0, 0.3, 0.8, 1])
    assert by_x.T[[0, -1]] == pytest.approx([553.8, 304.21])
    assert MODEL.critical_point(T=by_x.T).x1 == pytest.approx(by_x.x1, abs=1e-8)
    assert MODEL.critical_point(T=600).status == "no-solution"


def test_a_critical_point_beyond_an_end_point_is_unstable():
    model = TYPES["V"].model()
    diagram = model.diagram()
    point = model.critical_point(diagram.lower_end_points[0].x1 + 0.002)
    assert point.status == "unstable"
    assert np.isnan(point.P)


def test_flash_names_its_phases():
    found = MODEL.flash([400, 300, 400, 250], [1e5, 1e7, 1e7, 5e6], 0.75)
    assert found.phases.tolist() == ["vapour", "liquid", "vapour-liquid", "liquid-liquid"]
    assert found.fraction[:2].tolist() == [1, 0]
    bubble = MODEL.bubble_pressure(400, found.x1[2])
    assert [bubble.P, bubble.y1, bubble.rho_vap] == pytest.approx([1e7, found.y1[2], found.rho_y[2]])
    liquids = MODEL.liquid_liquid(250, 5e6)
    assert [liquids.x1_alpha, liquids.x1_beta] == pytest.approx([found.x1[3], found.y1[3]])


def test_arguments_broadcast():
    assert MODEL.flash([[300], [400]], 1e6, [0, 0.5, 1]).status.tolist() == [["ok"] * 3] * 2
    assert MODEL.liquid_liquid([], []).x1_alpha.shape == MODEL.flash([], [], []).x1.shape == (0,)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (MODEL.critical_point, "either x1 or T"),
        (lambda: MODEL.critical_point(0.5, T=400), "either x1 or T"),
        (lambda: MODEL.flash(300, -1, 0.5), "above zero"),
        (lambda: MODEL.isotherm([300, 400]), "one number"),
        (ALKANES.diagram, "for a binary"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(tieline.InputError, match=message):
        call()


@pytest.mark.parametrize(
    "values",
    [{"k12": -20}, {"k12": 1e300}, {"l12": 1.5}, {"omega[2]": 30}, {"Tc_K[1]": 1e-3}, {"Pc_MPa[2]": 1e6}],
)
def test_absurd_parameters_give_a_status(values):
    model = MODEL.with_values(values)
    summary = json.loads(json.dumps(model.diagram().to_dict(), allow_nan=False))
    assert summary["type"] == "undetermined"
    assert summary["note"]
    assert all(np.isfinite(branch.x1).all() for branch in model.isotherm(300) + model.isobar(1e6))
    flash, liquids, point = (
        model.flash(300, 1e6, 0.5),
        model.liquid_liquid(300, 1e7),
        model.critical_point(0.5),
    )
    for result, value in ((flash, flash.x1), (liquids, liquids.x1_alpha), (point, point.T)):
        assert np.isfinite(value) == (result.status == "ok")


def test_the_interpreter_gives_the_same():
    def results(T_min):
        (tie,) = (branch for branch in MODEL.isotherm(250) if branch.kind == "three-phase")
        return [MODEL.diagram(T_min).ucep.T, *tie.x1, float(MODEL.flash(250, 5e6, 0.75).x1)]

    expected = results(200)
    # Another limit, so that the diagram is not taken from memory.
    with use_backend("interpreter"):
        assert results(210) == pytest.approx(expected, rel=1e-8)
