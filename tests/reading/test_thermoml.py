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
