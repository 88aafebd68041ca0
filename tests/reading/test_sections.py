import csv

import pytest
from read_tables import _, assert_canonical

from tieline.errors import InputError
from tieline.reading.tables.context import citation

SMITH, JONES = "Smith, A. B.; Lee, C. J. Tests 12 (1990) 1-9.", "Jones et al. (2004)"
SHEET = f"""Name\tPROPANE\tBUTANE
Critical temperature / K\t369.8\t425.1
Isothermal phase equilibrium data
{SMITH}
T / K =\t300
P / bar\tx₁\ty₁
4\t0.2\t0.45
{JONES}
T / K =\t310
P / bar\tx₁\ty₁
5\t0.2\t0.44
Critical points
{SMITH}
T / K\tP / bar\tx₁
400\t42\t0.5
Liquid-liquid equilibria
T / K\tx₁ᵅ\tx₁ᵝ
200\t0.1\t0.8
Heat capacity of mixing
T / K =\t320
P / bar =\t20
x₁\tcpM / J/mol/K
0.5\t-2
"""


def test_each_section_has_its_own_headings_conditions_and_source(read):
    table = read(SHEET)
    expected = {
        "T_K": [300, 310, 400, 200, 320],
        "P_MPa": [0.4, 0.5, 4.2, _, 2],
        "x1": [0.2, 0.2, 0.5, _, 0.5],
        "y1": [0.45, 0.44, _, _, _],
        "x1_alpha": [_, _, _, 0.1, _],
        "x1_beta": [_, _, _, 0.8, _],
        "cp_mix_J_mol_K": [_, _, _, _, -2],
        "point": ["", "", "critical", "", ""],
        "source": [SMITH, JONES, SMITH, "", ""],
    }
    assert_canonical(table, expected)
    assert table.lines == [7, 11, 15, 18, 23]


@pytest.mark.parametrize(
    ("where", "lines"), [({"section": "critical points"}, [15]), ({"source": JONES}, [11]), ({"T": 300}, [7])]
)
def test_sections_can_be_chosen(read, where, lines):
    assert read(SHEET, where=where).lines == lines


def test_a_condition_does_not_outlive_its_source(read):
    table = read(f"{SMITH}\nT = 300 K\nP = 1 MPa\nx1\tHE/(J/mol)\n0.5\t10\n{JONES}\nT = 310 K\n0.5\t20\n")
    assert table.frame["P_MPa"].tolist() == pytest.approx([1, _], nan_ok=True)


def test_the_range_in_a_papers_title_is_no_condition(read):
    cited = "Miller, R.C., Equilibria of two gases from 150.00 to 190.00 K, J. Tests 9 (1977) 167-178."
    assert read(f"T = 160 K\n{cited}\nP/MPa\tx1\n1\t0.5\n").frame["T_K"].tolist() == [160]


def test_citations_below_their_blocks(read):
    table = read("T/K,x1\n300,0.1\nSource: Smith 1990\n310,0.2\nSource: Jones 2004\n")
    assert table.frame["source"].tolist() == ["Smith 1990", "Jones 2004"]


@pytest.mark.parametrize(
    "lines",
    [
        ("CO2 + ethanol (Smith 2001)", "CO2 + methanol (Smith 2001)"),
        ("Ethanol (2001)", "Methanol (2001)"),
        ("VLE of CO2 + ethanol", "VLE of CO2 + methanol"),
        ("Experimental data", "Calculated data"),
        (f"Ethanol\n{SMITH}", f"Methanol\n{JONES}"),
    ],
)
def test_sections_that_may_be_of_different_systems_are_refused(read, lines):
    with pytest.raises(InputError, match="different systems"):
        read("{}\nT/K\tx1\n300\t0.1\n{}\nT/K\tx1\n300\t0.2\n".format(*lines))


@pytest.mark.parametrize(
    "above",
    [
        "Bubble points and critical points",
        "Critical points\nTc\t305\t647",
        "Densities near the critical point",
        "Tc/K\tPc/MPa\tomega\n305\t4.9\t0.1",
    ],
)
def test_only_a_plain_title_makes_critical_points(read, above):
    assert_canonical(
        read(f"{above}\nT/K\tP/MPa\tx1\n300\t1\t0.5\n"), {"T_K": [300], "P_MPa": [1], "x1": [0.5]}
    )


def test_a_second_commented_header_is_not_taken_for_a_remark(read):
    table = read("# T/K P/MPa x1\n300 1 0.1\n# T/K P/MPa y1\n300 1 0.9\n")
    assert_canonical(table, {"T_K": [300, 300], "P_MPa": [1, 1], "x1": [0.1, _], "y1": [_, 0.9]})


def test_blocks_side_by_side_keep_their_own_conditions(read):
    table = read("T = 300 K,,T = 310 K,\nP/MPa,x1,P/MPa,x1\n1,0.1,2,0.2\n3,0.3,,\n")
    assert_canonical(table, {"T_K": [300, 300, 310], "P_MPa": [1, 3, 2], "x1": [0.1, 0.3, 0.2]})
    curves = read("x1,T/K,y1,T/K\n0.1,360,0.4,361\n")
    assert_canonical(curves, {"T_K": [360, 361], "x1": [0.1, _], "y1": [_, 0.4]})
    with pytest.raises(InputError, match="different systems"):
        read("ethanol,,methanol,\nT/K,P/kPa,T/K,P/kPa\n300,8,300,18\n")


def test_the_benchmarks_citations_are_recognised(literature):
    with open(literature / "benchmark/references.csv", encoding="utf-8") as file:
        cited = [row["citation"] for row in csv.DictReader(file)]
    assert [text for text in cited if not citation(text)] == []


@pytest.mark.parametrize("delimiter", [",", "\t", "  "])
@pytest.mark.parametrize(
    ("above", "between", "below"),
    [
        ("Component|Tc/K|Pc/MPa\nethanol|514|6.1\nSample: ethanol", "", ""),
        ("Operator|K. Bar\nVapor pressure of ethanol", "# T in K, P in MPa", "K = y/x\nEnd of data"),
        ("% T and P are measured", "# Smith 2001", "T, temperature; P, pressure\nDensity|not measured"),
    ],
)
def test_remarks_round_a_table_leave_it_alone(read, above, between, below, delimiter):
    text = f"{above}\nT/K|P/kPa|Z\n300|8|0.99\n{between}\n310|15|0.98\n{below}".replace("|", delimiter)
    assert_canonical(read(text), {"T_K": [300, 310], "P_MPa": [0.008, 0.015]})
