import json
import subprocess
import sys

import numpy as np
import pytest
from pure_models import CUBICS, DENSE, WITH_GAS, dense_states, model, supercritical_table
from scipy.integrate import quad

from tieline import InputError, load_model
from tieline.api.loading import as_document, from_document
from tieline.equilibrium.boundaries.pure import critical_points
from tieline.equilibrium.phase.properties import describe
from tieline.models.base import R
from tieline.models.cubic.generalised import YuLu
from tieline.substances.components import lookup
from tieline.substances.reference_fluid import ReferenceFluid


def at(fluid, what, T, rho):
    T, rho = np.array(np.broadcast_arrays(np.atleast_1d(T), rho), float)
    return describe(fluid.bound, what, T, rho[None])


@pytest.mark.parametrize("name", ["argon", "toluene"])
@pytest.mark.parametrize(
    ("eos", "tolerance"),
    # The constants of ALS and of Yu-Lu are correlations, which meet the critical conditions only roughly.
    [(eos, 1e-6) for eos in ("berthelot", "dieterici", "deiters", "tcc")]
    + [("kubic-martin", 1e-4), ("als", 1e-3), ("yu-lu", 3e-3)],
)
def test_critical_point_is_the_fluids(eos, tolerance, name):
    found, constants = critical_points(model(eos, name).bound), lookup(name).constants
    assert (found.T[0], found.P[0]) == pytest.approx(
        (constants["Tc_K"], 1e6 * constants["Pc_MPa"]), tolerance
    )


@pytest.mark.parametrize(
    ("eos", "Zc"), [("berthelot", 3 / 8), ("dieterici", 2 / np.e**2), ("tcc", 0.3025 + 0.012 * 0.00219)]
)
def test_critical_compressibility(eos, Zc):
    found = critical_points(model(eos).bound)
    assert (found.P / (found.rho * R * found.T))[0] == pytest.approx(Zc, 1e-6)


@pytest.mark.parametrize("name", ["argon", "toluene"])
@pytest.mark.parametrize("eos", [*CUBICS, "deiters"])
def test_saturation_is_near_the_reference_equation(eos, name):
    reference = ReferenceFluid(name)
    expected, found = (
        reference.saturation(0.7 * reference.Tc),
        model(eos, name).saturation(0.7 * reference.Tc),
    )
    assert float(found.P) == pytest.approx(1e6 * expected["P_MPa"], 0.03)
    assert float(found.rho_liq) == pytest.approx(expected["rho_liq_mol_m3"], 0.06)


def test_yu_lu_branches_meet():
    below, above = (float(YuLu().alpha(0.7, {"omega": omega}.get)) for omega in (0.49, 0.490001))
    assert above != pytest.approx(below, 1e-5) and above == pytest.approx(below, 0.005)


@pytest.mark.parametrize("eos", [eos for eos in WITH_GAS if eos != "virial"])
def test_saturation_obeys_maxwells_rule(eos):
    fluid = model(eos)
    for T in critical_points(fluid.bound).T[0] * np.array([0.95 if eos == "improved-vdw" else 0.6, 0.999]):
        found = fluid.saturation(T)
        area, _ = quad(lambda rho, T=T: at(fluid, "P", T, rho)[0] / rho**2, found.rho_vap, found.rho_liq)
        assert area == pytest.approx(found.P * (1 / found.rho_vap - 1 / found.rho_liq), 1e-6)


def test_dieterici_has_its_published_pressure_up_to_the_pole():
    Tc, Pc, T = 150.687, 4.863e6, np.array([[40.0], [150], [900]])
    a, b = 4 * (R * Tc) ** 2 / (np.e**2 * Pc), R * Tc / (np.e**2 * Pc)
    T, rho = (grid.ravel() for grid in np.broadcast_arrays(T, np.array([1e-3, 0.1, 0.5, 0.9999]) / b))
    expected = R * T / (1 / rho - b) * np.exp(-a * rho / (R * T))
    np.testing.assert_allclose(at(model("dieterici"), "P", T, rho), expected, rtol=1e-7)


def test_improved_van_der_waals_has_its_published_pressure():
    Tc, Pc, rho_c, T, rho = 150.687, 4.863e6, 13407.42965, 250.0, 25000.0
    alpha = -0.3981 + 1.3194 / (T / Tc) ** 0.5 - 0.1131 * T / Tc * rho / rho_c - 0.0121 * (rho / rho_c) ** 4
    expected = (
        rho * R * T / (1 - 1.146 * R * Tc / (16 * Pc) * rho) - 27 * (R * Tc * rho) ** 2 / (64 * Pc) * alpha
    )
    assert at(model("improved-vdw"), "P", T, rho)[0] == pytest.approx(expected, 1e-9)


def test_improved_van_der_waals_against_coolprop():
    frame = supercritical_table().frame
    found = [
        model("improved-vdw", name).density(rows.T_K, 1e6 * rows.P_MPa).rho
        for name, rows in frame.groupby("compound", sort=False)
    ]
    percent = 100 * abs(np.concatenate(found) / frame.rho_mol_m3.to_numpy() - 1)
    far = frame.eval("Tr >= 1.1 or Pr >= 2").to_numpy()
    assert (percent.mean(), percent[far].mean()) == pytest.approx((1.63, 1.10), abs=0.005)


@pytest.mark.parametrize("name", ["argon", "R152a"])
@pytest.mark.parametrize("eos", ["virial", "elir", "song-mason", "ihm-song-mason"])
def test_low_density_limit_is_the_reference_equations(eos, name):
    fluid, reference = model(eos, name), ReferenceFluid(name)
    T = np.geomspace(fluid.values["series_T_min_K[1]"], fluid.values["series_T_max_K[1]"], 30)
    B2, C = np.transpose([reference.virials(t) for t in T])
    thin, thinner = ((at(fluid, "Pi", T, rho) / rho - 1) / rho for rho in (0.2, 0.1))
    np.testing.assert_allclose(2 * thinner - thin, B2, rtol=1e-6, atol=1e-11)
    if eos == "virial":
        np.testing.assert_allclose((thin - thinner) / 0.1, C, rtol=1e-4)


@pytest.mark.parametrize("shape", [1.0, 1.3, 2.0])
def test_molecular_song_mason_has_the_contact_value_of_hard_convex_bodies(shape):
    fluid = load_model({"eos": "song-mason", "components": [{"name": "ethane", "shape": shape}]})
    T, rho = 350.0, np.array([1e3, 8e3, 1.6e4])
    B2, alpha, b = map(float, fluid.equation.virials(T, lambda key: fluid.values[f"{key}[1]"]))
    eta = b * rho / (1 + 3 * shape)
    terms = 1 + 3 * shape, -(2 + 3 * shape - 3 * shape**2), 1 + 6.36477 * shape - 7 * shape**2
    bodies = eta * np.polynomial.polynomial.polyval(eta, terms) / (1 - eta) ** 3  # their Z - 1
    Z = 1 + B2 * rho + alpha * rho * (bodies / (b * rho) - 1)
    np.testing.assert_allclose(at(fluid, "P", T, rho), Z * rho * R * T, rtol=1e-9)


def test_boushehri_mason_second_virial_coefficient():
    fluid = model("song-mason/boushehri-mason")
    assert 1e6 * (at(fluid, "Pi", 150.687, 1.0)[0] - 1) == pytest.approx(-50.5, abs=0.05)


@pytest.mark.parametrize(("virials", "T"), [("reference", 0.7 * 150.687), ("boushehri-mason", 83.806)])
def test_lambda_puts_the_saturated_liquid_on_the_isotherm(virials, T):
    liquid = ReferenceFluid("argon").saturation(T)
    found = model(f"ihm-song-mason/{virials}").density(T, 1e6 * liquid["P_MPa"], phase="liquid")
    assert float(found.rho) == pytest.approx(liquid["rho_liq_mol_m3"], 1e-6)


@pytest.mark.parametrize(("eos", "tolerance"), [("lir", 0.007), ("dseos", 6e-5)])
def test_dense_equations_give_back_liquid_toluene(eos, tolerance):
    T, P, rho = dense_states("toluene")
    np.testing.assert_allclose(model(eos, "toluene").density(T, P).rho, rho, rtol=tolerance)


@pytest.mark.parametrize("name", ["argon", "toluene", "R152a"])
@pytest.mark.parametrize("eos", DENSE)
def test_dense_equations_start_near_the_data(eos, name):
    free = [p.key for p in model(eos).parameters.values() if p.start is not None]
    start = from_document(as_document({"eos": eos, "components": [name]}), free)
    T, P, rho = dense_states(name)
    found = start.density(T, P)
    well_inside = rho > 1.15 * start.values["rho_boyle_mol_m3[1]"]
    assert (found.status[well_inside] == "ok").all()
    assert np.nanmean(abs(found.rho / rho - 1)) < 0.1


def test_elir_joins_the_lir_smoothly():
    rho = model("elir").values["rho_boyle_mol_m3[1]"] * np.array([0.999, 1, 1.2])
    np.testing.assert_allclose(at(model("elir"), "P", 200, rho), at(model("lir"), "P", 200, rho), rtol=1e-7)


@pytest.mark.parametrize("eos", WITH_GAS + DENSE)
def test_model_file_round_trips(eos):
    written = json.loads(json.dumps(model(eos).to_dict()))
    assert load_model(written).to_dict() == written
    written["components"][0] |= {"name": "an unknown fluid", "cas": None}
    assert load_model(written).values == model(eos).values


def test_written_models_load_without_a_database():
    written = [model(eos).to_dict() for eos in ("elir", "ihm-song-mason", "deiters", "dseos")]
    code = "import json, sys, tieline; [tieline.load_model(m) for m in json.load(sys.stdin)]; "
    code += "print({'CoolProp', 'chemicals'} & set(sys.modules))"
    output = subprocess.check_output([sys.executable, "-c", code], input=json.dumps(written), text=True)
    assert output.strip() == "set()"


@pytest.mark.parametrize("eos", ["tcc", "deiters", "ihm-song-mason", "elir"])
def test_substitutes_are_recorded(eos):
    assert "substitute" in model(eos).details[0]["source"]


@pytest.mark.parametrize(
    ("eos", "components", "message"),
    [
        ("lir", ["argon"], "A2 of argon"),
        ("virial", ["valeronitrile"], "no reference equation"),
        ("virial", [{"name": "argon", "B2_0": -20}], "incomplete"),
        ("virial", [{"name": "argon", "series_T_min_K": 300, "series_T_max_K": 200}], "should be below"),
        ("song-mason", ["methanol"], "no Boyle temperature"),
        ("tcc", [{"name": "argon", "z": 0.31}], "between 0.2 and 0.3048"),
        ("deiters", [{"name": "argon", "omega": 3}], "acentric factor of 3"),
        ("dieterici", ["argon", "methane"], "one pure fluid"),
        ("vdw", [{"name": "argon", "cp_ideal_J_mol_K": "hot"}], "should be a number"),
    ],
)
def test_bad_models_are_explained(eos, components, message):
    with pytest.raises(InputError, match=message):
        load_model({"eos": eos, "components": components})
