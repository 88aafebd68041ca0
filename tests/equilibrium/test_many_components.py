"""The flash and the envelope of more than two components."""

import json

import numpy as np
import pytest
from agreement import fluid_faults
from commands import write
from mixtures import mixture, random_fluid, reservoir_states, states, with_kij
from systems import ROOT
from thermopack.cubic import cubic

import tieline

PROBLEMS = json.loads((ROOT / "tests/reference/flash_problems.json").read_text())
PIPELINE = json.loads((ROOT / "tests/reference/hard_states.json").read_text())[7]
_CUBICS = {"srk": ("srk", {}), "pr76": ("pr", {}), "pr78": ("pr", {"alpha": "pr78"})}


@pytest.mark.parametrize("problem", [p for p in PROBLEMS if p["model"] in _CUBICS], ids=lambda p: p["name"])
def test_published_flash_problems_have_the_right_phases(problem):
    constants = zip(problem["components"], problem["Tc_K"], problem["Pc_bar"], problem["omega"], strict=True)
    components = [{"name": name, "Tc_K": Tc, "Pc_MPa": Pc / 10, "omega": w} for name, Tc, Pc, w in constants]
    eos, options = _CUBICS[problem["model"]]
    model = with_kij(eos, components, problem["kij"], **options)
    for case in problem["cases"]:
        found = model.flash(
            case["T_K"], 1e5 * case["P_bar"], case["z"] if len(components) > 2 else case["z"][0]
        )
        assert found.count == len(case["phases"])
        ours, theirs = np.argsort(found.fractions[: found.count]), np.argsort(case["phase_fractions"])
        np.testing.assert_allclose(
            found.fractions[ours], np.array(case["phase_fractions"])[theirs], atol=1e-6
        )
        np.testing.assert_allclose(found.compositions[ours], np.array(case["phases"])[theirs], atol=1e-6)


@pytest.mark.parametrize(("seed", "n"), [(0, 3), (2, 3), *((seed, 6) for seed in range(5)), (23, 10)])
def test_an_independent_search_finds_no_flash_unstable(seed, n):
    flash, faults = fluid_faults(seed, n, 500 if n == 10 else 150)
    assert not faults and (flash.count > 1).any()


@pytest.mark.parametrize(("seed", "n", "state"), [(23, 6, 20), (7, 10, 45)])
def test_a_third_phase_next_to_a_plait_point_is_found(seed, n, state):
    T, P, z = (array[state] for array in reservoir_states(seed, n, 60))
    assert with_kij("pr", *random_fluid(seed, n)).flash(T, P, z).count == 3


def test_absent_components_change_nothing():
    components, k = random_fluid(0, 6)
    T, P, z = reservoir_states(0, 3, 100)
    few = with_kij("pr", components[:3], k[:3, :3]).flash(T, P, z)
    many = with_kij("pr", components, k).flash(T, P, np.pad(z, ((0, 0), (0, 3))))
    assert many.phases.tolist() == few.phases.tolist() and not np.nan_to_num(many.compositions[..., 3:]).any()
    np.testing.assert_allclose(many.compositions[..., :3], few.compositions, atol=1e-8)


def test_four_phases_and_fifty_one_components_are_refused():
    T, P, z = (array[8] for array in states("pr CO2+N2+H2S+C1+C2+C3", 2000))
    crowded = mixture("pr CO2+N2+H2S+C1+C2+C3").flash(T, P, z)
    assert crowded.status == "unstable" and np.isnan(crowded.fractions).all()
    with pytest.raises(tieline.InputError, match="1 to 50"):
        tieline.load_model({"eos": "pr", "components": ["methane"] * 51})


@pytest.mark.parametrize("held", [{"P": 2e6}, {"T": 330.0}])
def test_a_flash_at_a_vapour_fraction_gives_it_back(held):
    model, z, wanted = mixture("pr C1+C6+water"), [0.1, 0.5, 0.4], np.array([0.02, 0.06, 0.3, 0.9])
    found = model.flash(z=z, vapour_fraction=wanted, **held)
    again = model.flash(found.T, found.P, z)
    assert again.phases.tolist() == found.phases.tolist() and "vapour-liquid-liquid" in found.phases
    np.testing.assert_allclose(again.fractions[np.arange(4), again.count - 1], wanted, atol=1e-7)


def test_vapour_fractions_of_zero_and_one_are_the_bubble_and_dew_points():
    model = mixture("pr C1+C10:0.04")
    found = model.flash(T=450, z=0.3, vapour_fraction=[0, 1])
    np.testing.assert_allclose(found.P, [model.bubble_pressure(450, 0.3).P, model.dew_pressure(450, 0.3).P])


def test_a_heteroazeotrope_boils_at_one_temperature():
    model = mixture("pr water+C6:0.48")
    found = model.flash(P=1e6, z=0.3, vapour_fraction=[0, 0.2, 0.6])
    assert found.count.tolist() == [3] * 3 and found.fractions[:, 2] == pytest.approx([0, 0.2, 0.6], abs=1e-6)
    np.testing.assert_allclose(found.T, model.three_phase(P=1e6).T, rtol=1e-8)
    np.testing.assert_allclose((found.fractions * found.compositions[..., 0]).sum(axis=1), 0.3, rtol=1e-7)


def test_a_retrograde_gas_holds_only_so_much_liquid():
    model = mixture("pr C1+C10:0.04")
    P = np.geomspace(1e6, 3e7, 2000)
    least = np.nanmin(model.flash(450, P, 0.9).fraction)
    assert model.flash(T=450, z=0.9, vapour_fraction=least + np.array([1e-5, -1e-5])).status.tolist() == [
        "ok",
        "no-solution",
    ]


def test_a_pipeline_gas_has_its_cricondentherm_and_critical_point():
    envelope = tieline.load_model(PIPELINE["model"]).envelope(PIPELINE["arguments"][1])
    assert envelope.status == "ok" and pytest.approx(215.908, abs=5e-4) == envelope.cricondentherm.T
    assert len(envelope.critical.T) == 1 and envelope.critical.T[0] < envelope.cricondenbar.T


def test_an_envelope_agrees_with_thermopack():
    peer, z = cubic("C1,C2,NC7", "PR"), [0.7, 0.2, 0.1]
    components = []
    for i in (1, 2, 3):
        Tc, _, Pc = peer.get_critical_parameters(i)
        components.append(
            {"name": f"fluid {i}", "Tc_K": Tc, "Pc_MPa": Pc / 1e6, "omega": peer.acentric_factor(i)}
        )
    model = with_kij("pr", components, [[peer.get_kij(i, j) for j in (1, 2, 3)] for i in (1, 2, 3)])
    envelope, (T, P) = (
        model.envelope(z),
        peer.get_envelope_twophase(1e5, z, maximum_pressure=3e7, step_size_factor=0.1),
    )
    assert pytest.approx((T.max(), P.max()), rel=1e-4) == (envelope.cricondentherm.T, envelope.cricondenbar.P)
    critical_T, _, critical_P = peer.critical(z, temp=envelope.critical.T[0] + 5)
    np.testing.assert_allclose(np.ravel(envelope.critical), [critical_T, critical_P], rtol=1e-4)
    ours = np.log(np.hstack([[curve.T**5, curve.P] for curve in envelope.curves]))
    starts, chords = ours[:, :-1], np.diff(ours)
    for point in np.log([T**5, P]).T[:, :, None]:
        along = np.clip(((point - starts) * chords).sum(axis=0) / ((chords**2).sum(axis=0) + 1e-30), 0, 1)
        assert np.linalg.norm(starts + along * chords - point, axis=0).min() < 5e-3


def test_the_stable_curves_of_a_wet_gas_are_where_the_flash_changes():
    model, z = mixture("pr C1+C6+water"), [0.8, 0.195, 0.005]
    curves = model.envelope(z).curves
    assert {curve.stable for curve in curves} == {True, False}
    for curve in curves:
        T, P = curve.T[3:-3], curve.P[3:-3]
        around = model.flash(
            T * np.array([[1.0001], [0.9999], [1], [1]]), P * np.array([[1], [1], [1.0001], [0.9999]]), z
        )
        assert ((around.count == 1).any(axis=0) == curve.stable).all()


def test_the_command_draws_an_envelope(tieline_command, tmp_path):
    model = write(tmp_path / "gas.yaml", mixture("pr C1+C6+water").to_dict())
    assert "--envelope" in tieline_command("diagram", model).err
    outcome = tieline_command("diagram", model, "--envelope", "0.8", "0.2", "0", "-o", "out")
    assert json.loads(outcome.out)["cricondenbar"]["P_MPa"] > 20 and (tmp_path / "out/envelope.png").exists()
