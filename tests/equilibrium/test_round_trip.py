"""A quick part of `benchmarks/round_trip.py`, and states at which solvers are known to go wrong."""

import json

import numpy as np
import pytest
from agreement import METHODS, boundary_faults, flash_faults, order_faults, tie_lines
from mixtures import BINARIES, as_argument, mixture, states
from systems import ROOT

import tieline
from tieline import kernels

HARD = json.loads((ROOT / "tests/reference/hard_states.json").read_text())
QUICK = [*(label for label in BINARIES if not label.startswith("srk")), "pr C1+C6+water", "pr CO2+C1+C16"]
WATER_TOLUENE = tieline.load_model(HARD[0]["model"])


@pytest.mark.parametrize("backend", ["auto", "interpreter"])
@pytest.mark.parametrize("case", HARD, ids=lambda case: case["call"])
def test_a_hard_state_is_right(case, backend):
    with kernels.use_backend(backend):
        result = getattr(tieline.load_model(case["model"]), case["call"])(
            *case["arguments"], **case["keywords"]
        )
    numbers = dict(case["right"])
    assert result.status == numbers.pop("status")
    assert {name: getattr(result, name).item() for name in numbers} == pytest.approx(numbers, rel=3e-6)


@pytest.mark.parametrize("label", QUICK)
def test_every_tie_line_of_a_flash_is_found_by_all_four_boundaries(label):
    model, (T, P, z) = mixture(label), states(label, 60)
    flash = model.flash(T, P, as_argument(z))
    faults = flash_faults(model, flash, z, checked=20)
    for method in METHODS:
        faults += boundary_faults(model, flash, method)
    assert not faults


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    "label", ["pr water+toluene:0.3", "pr H2+C16:0.1", "cpa C1+water:0.01", "pr He+C1:0.6"]
)
def test_brute_force_meets_no_boundary_before_the_default(label, method):
    model, (T, P, z) = mixture(label), states(label, 20)
    _, held, given, _ = tie_lines(model.flash(T, P, as_argument(z)), method)
    assert not [fault for k in range(3) for fault in order_faults(model, method, float(held[k]), given[k])]


@pytest.mark.parametrize("label", ["pr water+C6:0.48", "pr H2+C16:0.1", "pr CO2+C16:0.1"])
def test_a_status_does_not_depend_on_the_back_end(label):
    model, (T, P, z) = mixture(label), states(label, 25)

    def statuses():
        results = [getattr(model, method)(T if "pressure" in method else P, z[:, 0]) for method in METHODS]
        return [r.status.tolist() for r in (*results, model.flash(T, P, z[:, 0]), model.liquid_liquid(T, P))]

    expected = statuses()
    with kernels.use_backend("interpreter"):
        assert statuses() == expected


def test_all_solutions_are_listed_in_the_order_in_which_they_are_met():
    listed = tieline.load_model(HARD[3]["model"]).bubble_temperature(35e6, [0.0295, 0.9], branch="all")
    assert listed.T[0] == pytest.approx([620.60, 657.37, 677.79], abs=0.005)
    assert listed.branch.tolist() == [["retrograde", "normal", "retrograde"], ["", "", ""]]
    assert listed.status[1].tolist() == ["no-solution"] * 3 and listed.y.shape == (2, 3, 2)


def test_each_listed_solution_has_its_gradient():
    below, above = (
        WATER_TOLUENE.with_values({"k12": k12}).dew_pressure(550, 0.3, branch="all").P
        for k12 in (0.29999, 0.30001)
    )
    listed = WATER_TOLUENE.dew_pressure(550, 0.3, branch="all", gradient=["k12"])
    np.testing.assert_allclose(listed.gradient["k12"], (above - below) / 2e-5, rtol=1e-5)


def test_a_warm_start_on_a_later_branch_still_gives_the_first():
    later = mixture("pr C1+C10:0.04").dew_pressure(400, 0.98, branch="retrograde")
    assert mixture("pr C1+C10:0.04").dew_pressure(400, 0.98, start=later).P < later.P / 2


def test_a_trace_that_condenses_and_dissolves_again_gives_the_first_dew_point():
    """The vapour pressure of CO2 is the last of its dew points, and the one that Newton's method finds."""
    model = mixture("pr CO2+C16:0.1")
    y1 = 1 - np.geomspace(3e-8, 1e-6, 12)
    listed = model.dew_pressure(280, y1, branch="all")
    assert (listed.status[:, 2] == "ok").any()
    np.testing.assert_allclose(model.dew_pressure(280, y1).P, listed.P[:, 0], rtol=1e-7)


def test_exact_dew_points_of_water_and_toluene_give_back_their_k12():
    y1 = np.linspace(0.08, 0.45, 9)
    data = {"T_K": 550.0, "y1": y1, "P_MPa": WATER_TOLUENE.dew_pressure(550, y1).P / 1e6}
    assert data["P_MPa"].max() < 6.1
    result = tieline.fit(WATER_TOLUENE.with_values({"k12": 0}), data, ["k12"], phase_check=False)
    assert result.parameters["k12"].value == pytest.approx(0.3, abs=1e-6)


def test_no_boundary_is_listed_at_a_packing_of_one():
    """Beside hydrogen, Newton's method can run off to 1e23 Pa, where any two liquids seem to coexist."""
    model = mixture("cpa H2+water:0")
    T, P, z = (values[1777] for values in states("cpa H2+water:0", 2000))
    listed = model.bubble_pressure(T, model.flash(T, P, z[0]).x1, branch="all")
    assert listed.P.tolist() == pytest.approx([P])
