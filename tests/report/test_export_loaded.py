"""Exports, loaded in the tools that can be installed."""

import json

import numpy as np
import pytest
import teqp
from exported import (
    ETHANOL,
    HEAVY,
    METHANOL,
    MIE,
    POLAR,
    SHIFTED,
    TWU,
    WAGNER,
    WATER,
    T,
    X,
    assert_bubble_point,
    cubic,
    liquid,
    module_of,
    text_of,
)

import tieline


@pytest.mark.parametrize(
    "make",
    [
        lambda: liquid("nrtl", "_T", "_invT"),
        lambda: liquid("nrtl", components=WAGNER),
        lambda: liquid("wilson", "_T", "_invT"),
        lambda: liquid("uniquac", "_T", "_invT"),
        lambda: liquid("unifac"),
        lambda: liquid("dortmund"),
        lambda: cubic(components=HEAVY),
        lambda: cubic(components=HEAVY, alpha="pr78"),
        lambda: cubic(components=SHIFTED),
        lambda: cubic("srk", SHIFTED),
        lambda: cubic("srk"),
        lambda: cubic("srk", TWU, alpha="twu"),
        lambda: cubic("tc-pr"),
    ],
)
def test_thermo_gives_tielines_bubble_point(make, tmp_path):
    model = make()
    flasher = module_of(model, "thermo", tmp_path)["flasher"]
    state = flasher.flash(T=T, VF=0, zs=X.tolist())
    assert pytest.approx(T, abs=1e-4) == flasher.flash(P=state.P, VF=0, zs=X.tolist()).T
    assert_bubble_point(model, state.P, state.gas.zs, rtol=1e-6)
    if "mixing" in model.options:
        assert state.liquid0.rho() == pytest.approx(model.bubble_pressure(T, X).rho_liq, rel=1e-6)


@pytest.mark.parametrize(
    "make",
    [lambda: cubic(components=HEAVY), lambda: cubic("srk"), lambda: cubic("srk", TWU, alpha="twu")],
    ids=["pr", "srk", "twu"],
)
def test_coolprop_gives_tielines_bubble_point(make, tmp_path):
    import CoolProp

    model = make()
    state = module_of(model, "coolprop", tmp_path)["state"]
    state.set_mole_fractions(X.tolist())
    state.update(CoolProp.QT_INPUTS, 0, T)
    assert_bubble_point(model, state.p(), state.mole_fractions_vapor(), rtol=1e-6)


@pytest.mark.parametrize(
    ("eos", "components"),
    [("pc-saft", [ETHANOL, WATER]), ("pc-saft", POLAR), ("saft-vr-mie", [METHANOL, MIE[1]])],
    ids=["sites", "polar", "mie"],
)
def test_feos_gives_tielines_bubble_point_and_the_files_are_read_back(eos, components, tmp_path):
    feos, si = pytest.importorskip("feos"), pytest.importorskip("si_units")
    model = tieline.load_model({"eos": eos, "components": components, "parameters": {"k12": -0.02}})
    tieline.export(model, tmp_path, ["feos"])
    files = [str(tmp_path / name) for name in ("feos.json", "feos_binary.json")]
    theirs = getattr(feos.EquationOfState, eos.replace("-", ""))(
        feos.Parameters.from_json(model.components, *files)
    )
    found = feos.PhaseEquilibrium.bubble_point(theirs, T * si.KELVIN, np.array([0.95, 0.05]))
    ours = model.bubble_pressure(T, 0.95)
    np.testing.assert_allclose(
        [found.vapor.pressure() / si.PASCAL, found.vapor.molefracs[0]], [ours.P, ours.y1], rtol=1e-6
    )
    assert (
        tieline.load_model({"eos": eos, "components": model.components, "parameters_from": files}).values
        == model.values
    )


def test_teqp_has_saft_vr_mie_without_sites():
    model = tieline.load_model({"eos": "saft-vr-mie", "components": MIE, "parameters": {"k12": 0.02}})
    theirs = teqp.make_model(json.loads(text_of(model, "teqp"))).get_fugacity_coefficients(
        T, np.array([18.0, 2.0])
    )
    np.testing.assert_allclose(np.log(theirs), model.pressure(T, 20, 0.9).ln_phi, rtol=1e-6)
