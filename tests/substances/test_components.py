import pytest

from tieline.errors import InputError
from tieline.substances.components import lookup, same_compound

NAMES = {
    "124-38-9": ["CO2", "co2", "CO₂", " Carbon  Dioxide", "R744", "124-38-9"],
    "811-97-2": ["R134a", "R-134a", "r134A", "HFC-134a", "1,1,1,2-tetrafluoroethane"],
    "359-35-3": ["R134"],
    "306-83-2": ["R123"],
    "75-45-6": ["R22"],
    "29118-24-9": ["R1234ze(E)"],
    "630-08-0": ["CO"],
    "10102-44-0": ["NO2"],
    "10102-43-9": ["NO"],
    "1333-74-0": ["H2"],
    "68-12-2": ["DMF"],
    "141-43-5": ["MEA"],
    "111-42-2": ["DEA"],
    "64-17-5": ["ethyl alcohol", "EtOH", "C2H5OH"],
    "106-97-8": ["butane", "n-butane"],
    "74-98-6": ["C3H8", "R290"],
}


@pytest.mark.parametrize("cas", NAMES)
def test_every_kind_of_name_finds_the_compound_and_so_does_the_name_it_is_given(cas):
    assert {lookup(name).cas for name in NAMES[cas]} == {cas}
    assert lookup(lookup(cas).name).cas == cas


def test_carbon_dioxide_has_the_constants_of_span_and_wagner():
    co2 = lookup("CO2")
    expected = {
        "Tc_K": 304.128,
        "Pc_MPa": 7.3773,
        "omega": 0.22394,
        "Zc": 0.2746,
        "rhoc_mol_m3": 10624.9,
        "M_g_mol": 44.01,
    }
    assert co2.constants == pytest.approx(expected, rel=1e-4)
    assert "reference equations" in co2.source


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("C4H10", "more than one.*isobutane"),
        ("C2H6O", "more than one.*dimethyl ether"),
        ("xylene", "p-xylene"),
        ("DME", "dimethoxyethane"),
        ("R1234ze", r"R1234ze\(Z\)"),
        ("R410A", "blend"),
        ("PG", "too short"),
        ("ethanl", 'Did you mean "ethanol"'),
        ("64-17-6", "Check the number"),
        ("", "not known"),
    ],
)
def test_ambiguous_and_unknown_names_are_refused(name, message):
    with pytest.raises(InputError, match=message):
        lookup(name)


def test_same_compound():
    assert same_compound("R744", "carbon dioxide")
    assert same_compound("My fluid", "my fluid")
    assert not same_compound("CO", "CO2")
    assert not same_compound("Co", "carbon monoxide")
    assert not same_compound("C4H10", "butane")
