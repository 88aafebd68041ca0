import numpy as np
import pytest
from chemicals.elements import simple_formula_parser
from CoolProp.CoolProp import PropsSI

import tieline
from tieline.models.activity import unifac
from tieline.substances.names import identify


@pytest.mark.parametrize("eos", ["pr", "srk"])
@pytest.mark.parametrize(
    ("name", "T"), [("water", 280), ("ethanol", 280), ("toluene", 290), ("ammonia", 210)]
)
def test_a_matched_alpha_gives_the_reference_equations_vapour_pressure(eos, name, T):
    model = tieline.load_model({"eos": eos, "alpha": "matched", "components": [name]})
    T = np.linspace(T, 0.95 * model.values["Tc_K[1]"], 12)
    np.testing.assert_allclose(model.saturation(T).P, PropsSI("P", "T", T, "Q", 0, name), rtol=0.015)
    assert tieline.load_model(model.to_dict()).values == model.values


def test_a_matched_alpha_says_so_when_it_is_only_soaves():
    fluid = {"name": "my solvent", "Tc_K": 600.0, "Pc_MPa": 4.0, "omega": 0.3}
    matched = tieline.load_model({"eos": "pr", "alpha": "matched", "components": [fluid]})
    plain = tieline.load_model({"eos": "pr", "components": [fluid]})
    assert pytest.approx(plain.saturation(400).P, rel=1e-12) == matched.saturation(400).P
    assert "alpha is Soave's" in matched.details[0]["source"]


def test_each_molecule_that_is_one_subgroup_has_its_atoms():
    for cas, name in unifac._MOLECULES.items():
        formula = identify(cas).formula.replace("D", "H")
        assert simple_formula_parser(formula) == unifac._subgroups(unifac.PSRK)[name].atoms, name


def test_psrk_has_its_own_constants_unless_a_component_chooses_others():
    def water(**keys):
        values = tieline.load_model({"eos": "psrk", "components": [{"name": "water", **keys}]}).values
        return [values[f"{key}[1]"] for key in ("Tc_K", "c1", "c2", "c3")]

    assert water() == [647.3, 1.0783, -0.58321, 0.54619]
    assert water(c1=1.1) == [647.096, 1.1, 0, 0]
    assert water(omega=0) == [647.096, 0.48, 0, 0]


@pytest.mark.parametrize("words", [{"eos": "pr"}, {"eos": "psrk"}, {"eos": "pr", "alpha": "matched"}])
def test_a_failed_look_up_is_a_plain_input_error(words):
    with pytest.raises(tieline.InputError, match="is not known") as caught:
        tieline.load_model(words | {"components": ["nosuchol"]})
    assert caught.type is tieline.InputError
