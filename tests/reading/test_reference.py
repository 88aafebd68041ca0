import subprocess
import sys

import numpy as np
import pytest
from pure_models import supercritical_table

from tieline.errors import InputError
from tieline.reading.documents import Document, validate
from tieline.reading.generated.reference import Recipe, generate, kind_of, reference_state


def recipe(**data):
    return validate(Recipe, Document(data))


def test_supercritical_grid_has_1887_points_of_which_16_are_near_critical():
    table = supercritical_table()
    assert list(table.frame) == ["T_K", "P_MPa", "rho_mol_m3", "source", "compound", "Tr", "Pr"]
    assert len(table) == 1887
    assert len(table.frame.query("Tr < 1.1 and Pr < 2")) == 16
    assert any("left out" in note for note in table.notes)
    assert "CoolProp" in table.citation and "Span" in table.citation


@pytest.mark.parametrize(
    ("source", "name", "first", "last"),
    [
        ("vdi", "nitrogen dioxide", 261.85, 388.0),
        ("perry", "acetonitrile", 272.75, 490.95),
        ("perry", "acetic acid", 296.0, 532.8),
        ("coolprop", "methanol", 256.7, 462.0),
        ("coolprop", "CO2", 216.6, 273.7),
    ],
)
def test_reduced_temperatures_start_no_lower_than_the_triple_point(source, name, first, last):
    made = recipe(
        property="saturation", source=source, Tr={"from": 0.5, "to": 0.9, "count": 21}, fluids=[name]
    )
    frame = generate(made).frame
    assert len(frame) == 21
    assert frame.T_K.iloc[[0, -1]].tolist() == pytest.approx([first, last], abs=0.06)
    assert kind_of(made) == ("reference-eos" if source == "coolprop" else "correlation")


@pytest.mark.parametrize("source", ["perry", "vdi"])
def test_handbooks_agree_with_the_reference_equation(source):
    grid = {"property": "saturation", "T_K": [300, 400, 500], "fluids": ["toluene"]}
    book, reference = (generate(recipe(source=name, **grid)).frame for name in (source, "coolprop"))
    for column in ("P_MPa", "rho_liq_mol_m3", "h_vap_J_mol"):
        np.testing.assert_allclose(book[column], reference[column], rtol=0.015)


def test_valeronitrile_has_antoine_pressures_and_one_density():
    common = {"property": "saturation", "fluids": ["valeronitrile"]}
    pressures = generate(recipe(source="landolt", T_K={"count": 21}, **common)).frame
    assert pressures.T_K.iloc[[0, -1]].tolist() == [291, 439]
    assert np.interp(0.101325, pressures.P_MPa, pressures.T_K) == pytest.approx(414, abs=1.5)
    (density,) = generate(recipe(source="crc", **common)).frame.rho_liq_mol_m3
    assert density * 0.08313 == pytest.approx(800.8, abs=0.1)


def test_a_fluid_overrides_the_default_grid():
    argon = {"name": "argon", "T_K": [150, 400], "rho_over_boyle": {"from": 1, "to": 1.3, "count": 7}}
    argon["min_rho_mol_m3"] = 1
    made = recipe(property="joule-thomson", Tr=[0.8, 1.2], Pr=[1.5, 10], min_rho_r=1.8, fluids=[argon, "R32"])
    table = generate(made)
    assert table.frame.compound.tolist() == ["argon"] * 14 + ["R32"] * 3
    assert 1e6 / table.frame.rho_mol_m3[0] == pytest.approx(39.63, abs=0.005)
    assert any(note.startswith("R32: 1 of") for note in table.notes)


def test_reference_state_is_nan_for_a_solid():
    rho, cp = reference_state("argon", [273.15, 50], 40 * 101325)
    assert (rho[0], cp[0]) == pytest.approx((1849.8, 23.391), rel=1e-4)
    assert np.isnan([rho[1], cp[1]]).all()


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ({"property": "density", "T_K": 300}, "give one of P_MPa"),
        ({"property": "density", "T_K": 300, "Tr": 1, "P_MPa": 1}, "only one of T_K and Tr"),
        ({"property": "density", "source": "perry", "T_K": 300, "P_MPa": 1}, "needs source: coolprop"),
        ({"property": "saturation", "T_K": {"from": 90, "to": 140}}, "count"),
        ({"property": "saturation", "T_K": 300}, "no state"),
        ({"property": "saturation", "Tr": {"from": 0.3, "to": 0.4, "count": 3}}, "no state"),
        ({"property": "saturation", "source": "crc"}, "no correlation"),
        ({"property": "saturation", "T_K": 300, "fluids": ["valeronitrile"]}, "no reference equation"),
    ],
)
def test_bad_recipes_are_explained(data, message):
    with pytest.raises(InputError, match=message):
        generate(recipe(**{"fluids": ["argon"], **data}))


def test_importing_loads_no_heavy_package():
    code = "import sys, tieline.data.reference; print({'CoolProp', 'chemicals', 'pandas'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


@pytest.mark.parametrize("source", ["coolprop", "tabulated"])
def test_a_generated_critical_point_is_that_of_span_and_wagner(source):
    (row,) = generate(recipe(property="critical", source=source, fluids=["CO2"])).frame.itertuples()
    assert (row.T_K, row.P_MPa, row.rho_mol_m3) == pytest.approx((304.1282, 7.3773, 10624.9), rel=1e-4)
    assert row.point == "critical"


def test_generated_second_virial_coefficients_change_sign_at_the_boyle_temperature():
    frame = generate(recipe(property="second-virial", T_K=[273.15, 408.53], fluids=["argon"])).frame
    assert frame.B2_cm3_mol.tolist() == pytest.approx([-21.2, 0], abs=0.01)
