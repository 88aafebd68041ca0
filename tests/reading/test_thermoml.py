import re
from itertools import permutations

import numpy as np
import pytest
from thermoml_files import (
    ISOTHERM,
    M_CO2,
    M_ETHANOL,
    PSAT,
    RHO,
    TB,
    X1,
    X2,
    Y1,
    P,
    T,
    data_set,
    report,
)

from tieline.errors import InputError
from tieline.reading.reader import ReadOptions, read_table
from tieline.reading.thermoml.archive_file import describe


@pytest.fixture
def read(tmp_path):
    def read(text, codec="utf-8", **options):
        (tmp_path / "paper.txt").write_bytes(text.encode(codec))
        return read_table(tmp_path / "paper.txt", ReadOptions(**options))

    return read


def assert_values(table, **expected):
    for name, values in expected.items():
        np.testing.assert_allclose(table.frame[name], values, rtol=1e-6)


@pytest.mark.parametrize("codec", ["UTF-8", "UTF-16", "ISO-8859-1"])
def test_pressure_and_vapour_are_joined_on_their_state(read, codec):
    table = read(report(*ISOTHERM).replace("UTF-8", codec), codec)
    assert_values(table, T_K=300, P_MPa=[1, 2, 3], x1=[0.3, 0.4, 0.5], y1=[0.9, 0.95, np.nan], u_P_MPa=0.01)
    assert table.components == ["carbon dioxide", "ethanol"]
    assert table.citation == "Müller, A. J. Tests (2020). doi:10.1000/test"
    assert set(table.frame["source"]) == {"10.1000/test"}
    assert table.lines == [3, 4, 5]


def test_components_set_the_order(read):
    assert_values(
        read(report(*ISOTHERM), components=["ethanol", "R744"]), x1=[0.7, 0.6, 0.5], y1=[0.1, 0.05, np.nan]
    )


def test_an_isobar_by_mass(read):
    w1 = ("Mass fraction", "Liquid", 1)
    sets = [data_set([1, 2], q, [w1], [(0.5, v)], fixed={P: 100}) for q, v in [(Y1, 0.9), (TB, 250)]]
    assert_values(read(report(*sets)), T_K=[250], P_MPa=[0.1], x1=[M_ETHANOL / (M_CO2 + M_ETHANOL)], y1=[0.9])


def test_replicates_that_cannot_be_paired_stay_apart(read):
    pressures = data_set([1, 2], PSAT, [T, X1], [(300, 0.3, 1000), (300, 0.3, 1010)])
    table = read(report(pressures, data_set([1, 2], Y1, [T, X1], [(300, 0.3, 0.9)])))
    assert_values(table, P_MPa=[1, 1.01, np.nan], y1=[np.nan, np.nan, 0.9])


def test_property_chooses_among_the_data_of_a_pure_fluid(read):
    text = report(
        data_set([2], PSAT, [T], [(350, 95)]),
        data_set([2], RHO, [T], [(350, 740)]),
        data_set([2], RHO, [T, P], [(300, 5000, 790)], phases=["Liquid"]),
        data_set([2], ("Critical temperature, K", "Liquid", None), [], [(514,)]),
        data_set([2], ("Critical pressure, kPa", "Liquid", None), [], [(6200,)]),
    )
    assert_values(read(text), P_MPa=[0.095], rho_liq_mol_m3=[740 / M_ETHANOL])
    assert_values(read(text, property="density"), P_MPa=[5], rho_mol_m3=[790 / M_ETHANOL])
    critical = read(text, property="critical").frame
    assert critical[["T_K", "P_MPa", "point"]].to_numpy().tolist() == [[514, 6.2, "critical"]]


def test_describe_lists_what_is_held_and_what_is_passed_over(tmp_path):
    solid = data_set([1], PSAT, [T], [(190, 70)], phases=["Crystal", "Gas"])
    viscosity = data_set([3], ("Viscosity, Pa*s", "Liquid", None), [T, P], [(300, 100, 0.001)])
    (tmp_path / "a.xml").write_text(report(*ISOTHERM, solid, viscosity), encoding="utf-8")
    _, held, first, second = describe(tmp_path / "a.xml")
    assert held == "carbon dioxide + ethyl alcohol: vle, 3 points."
    assert "Crystal" in first and "Viscosity" in second


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (report(*ISOTHERM, data_set([1, 3], PSAT, [T, X1], [(300, 0.01, 900)])), {}, "several systems"),
        (report(*ISOTHERM), {"components": ["CO2", "water"]}, r"no usable data for CO2 \+ water"),
        (report(*ISOTHERM), {"components": ["CO2", "methanol"]}, 'no compound "methanol"'),
        (report(*ISOTHERM), {"property": "density"}, "no density data"),
        (report(data_set([1, 2], PSAT, [T], [(300, 900)])), {}, "do not fix the state"),
        (report(data_set([1, 2], PSAT, [T, X1], [(300, 1.2, 900)])), {}, "line 3: x1 is 1.2"),
        (report(data_set([1], PSAT, [T], [(300, "NaN")])), {}, "(?i)nan"),
        (report(*ISOTHERM)[:-30], {}, "line 7: this is not valid ThermoML"),
        (report().replace("\n", '\n<!DOCTYPE a [<!ENTITY b "c">]>'), {}, "entities"),
        ("<html><body>Not found</body></html>", {}, "not a ThermoML"),
    ],
    ids=lambda value: value[:24] if isinstance(value, str) else "",
)
def test_refusals(read, text, options, message):
    with pytest.raises(InputError, match=message):
        read(text, **options)


def test_every_archive_file_is_read_or_refused_with_its_reason(literature):
    for path in sorted(literature.glob("thermoml/*.xml")):
        held = [line for line in describe(path)[1:] if not line.startswith("Passed over")]
        if not held:
            with pytest.raises(InputError, match="since"):
                read_table(path)
        for line in held[-2:]:
            system, _, summary = line.rpartition(": ")
            kind, count, _ = summary.replace(",", "").split()
            assert len(read_table(path, ReadOptions(components=system.split(" + "), property=kind))) == int(
                count
            )


def test_carbon_dioxide_with_r123_has_whole_tie_lines(literature):
    table = read_table(
        literature / "thermoml/j.fluid.2006.10.021.xml", ReadOptions(components=["CO2", "R123"])
    )
    assert table.frame[["T_K", "P_MPa", "x1", "y1"]].dropna().shape == (18, 4)
    assert (table.frame["y1"] > table.frame["x1"]).all()


ALPHA, BETA = "Liquid mixture 1", "Liquid mixture 2"


def fraction(phase, number):
    return "Mole fraction", phase, number


@pytest.mark.parametrize("order", list(permutations(range(3))))
def test_the_order_of_the_data_sets_does_not_matter(read, order):
    sets = [
        data_set([1, 2, 3], fraction("Gas", 1), [T, X1, X2], [(300, 0.1, 0.2, 0.9)]),
        data_set([1, 2, 3], X2, [T, P, X1], [(300, 2000, 0.1, 0.2)]),
        data_set([1, 2, 3], fraction("Gas", 2), [T, P, fraction("Gas", 1)], [(300, 2000, 0.9, 0.06)]),
    ]
    table = read(report(*(sets[index] for index in order)))
    assert_values(table, T_K=[300], P_MPa=[2], x1=[0.1], x2=[0.2], y1=[0.9], y2=[0.06])


def test_a_ternary_tie_line_is_put_together_and_a_lone_liquid_is_a_cloud_point(read):
    def measured(what, *rows):
        return data_set([1, 2, 3], what, [fraction(ALPHA, 1)], rows, (ALPHA, BETA), fixed={T: 300, P: 100})

    sets = [
        measured(fraction(ALPHA, 2), (0.1, 0.2), (0.15, 0.25)),
        measured(fraction(BETA, 1), (0.1, 0.6)),
        measured(fraction(BETA, 3), (0.1, 0.1)),
    ]
    table = read(report(*sets))
    nan = np.nan
    assert_values(table, x1_alpha=[0.1, nan], x2_alpha=[0.2, nan], x1_beta=[0.6, nan], x2_beta=[0.3, nan])
    assert_values(table, x1=[nan, 0.15], x2=[nan, 0.25])
    assert table.frame["point"].tolist() == ["", "cloud"]


def one_phase(name, value, variables=(T, P, X1), state=(300, 100, 0.4), number=None):
    return data_set([1, 2], (name, "Liquid", number), variables, [(*state, value)], ["Liquid"])


THREE = (ALPHA, BETA, "Gas")
EVERY_KIND = {
    "mixing": (
        one_phase("Excess molar enthalpy (molar enthalpy of mixing), kJ/mol", -0.5)
        + one_phase("Excess molar heat capacity, J/K/mol", 2)
        + one_phase("Excess molar volume, m3/mol", -3e-7),
        {"x1": 0.4, "h_mix_J_mol": -500, "cp_mix_J_mol_K": 2, "v_mix_cm3_mol": -0.3},
    ),
    "sound": (one_phase("Speed of sound, m/s", 1100), {"sound_m_s": 1100}),
    "cp": (
        one_phase("Specific heat capacity at constant pressure, J/K/kg", 2000),
        {"cp_J_mol_K": 2000 * (0.4 * M_CO2 + 0.6 * M_ETHANOL)},
    ),
    "B2": (one_phase("2nd virial coefficient, m3/mol", -1.2e-4, [T, X1], [300, 0.4]), {"B2_cm3_mol": -120}),
    "mu_JT": (one_phase("Joule-Thomson coefficient, K/kPa", 0.002), {"mu_JT_K_MPa": 2}),
    "dilution": (
        one_phase("Activity coefficient", 5, state=(300, 100, 0), number=1)
        + one_phase("Activity coefficient", 1.5, number=1)
        + one_phase("Henry's Law constant (mole fraction scale), kPa", 16000, [T], [300], 1),
        {"gamma1_inf": 5, "henry1_MPa": 16},
    ),
    "azeotrope": (
        data_set([1, 2], ("Azeotropic temperature, K", "Liquid", None), [P], [(100, 350)])
        + data_set([1, 2], ("Azeotropic composition: mole fraction", "Gas", 2), [P], [(100, 0.3)]),
        {"T_K": 350, "P_MPa": 0.1, "x1": 0.7, "point": "azeotrope"},
    ),
    "three-phase": (
        "".join(
            data_set([1, 2], fraction(phase, 1), [T], [(300, value)], THREE)
            for phase, value in zip(THREE, (0.2, 0.9, 0.99), strict=True)
        ),
        {"x1_alpha": 0.2, "x1_beta": 0.9, "y1": 0.99, "point": "three-phase"},
    ),
    "vle": (
        data_set([1, 2], ("Molality, mol/kg", "Liquid", 1), [T, P], [(300, 1000, 2)]),
        {"x1": 2 / (2 + 1 / M_ETHANOL)},
    ),
}


@pytest.mark.parametrize("kind", EVERY_KIND)
def test_each_kind_comes_in_its_columns(read, kind):
    text, expected = report(*(sets for sets, _ in EVERY_KIND.values())), EVERY_KIND[kind][1]
    (row,) = read(text, property=kind).frame.to_dict("records")
    assert {name: row[name] for name in expected} == pytest.approx(expected)


def test_all_kinds_can_be_read_together(read):
    assert len(read(report(*(sets for sets, _ in EVERY_KIND.values())), property="all")) == len(EVERY_KIND)


def test_compounds_may_be_referred_to_by_their_index(read):
    text = re.sub(
        r"<RegNum><nOrgNum>(\d)</nOrgNum></RegNum>", r"<nCompIndex>\1</nCompIndex>", report(*ISOTHERM)
    )
    assert_values(read(text), x1=[0.3, 0.4, 0.5], y1=[0.9, 0.95, np.nan])


def test_the_archive_files_lose_nothing_that_is_fitted(literature):
    lines = [line for path in literature.glob("thermoml/*.xml") for line in describe(path)]
    reasons = {line.partition("since ")[2] for line in lines if line.startswith("Passed over")}
    assert reasons == {
        "it is not a property that is fitted.",
        "it involves the phase Crystal.",
        "it is a property of one of two liquids.",
    }
