import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from read_tables import M_CO2, M_ETHANOL, PAIR, assert_columns

from tieline.errors import InputError
from tieline.reading import units
from tieline.reading.files import write_csv
from tieline.reading.reader import read_table

CLEAN = {
    "T_K": [313.15, 313.15, 323.15, 323.15],
    "P_MPa": [1.5, 2.25, 1.75, 2.5],
    "x1": [0.1, 0.2, 0.15, 0.3],
}
ROWS = "313.15,1.5,0.1\n313.15,2.25,0.2\n323.15,1.75,0.15\n323.15,2.5,0.3\n"
CSV = "T/K,P/MPa,x1\n" + ROWS
CELSIUS = "t (°C);Pressure [bar];x1\n40;15;0,1\n40;22,5;0,2\n50;17,5;0,15\n50;25;0,3\n"

SAME_TABLE = {
    "canonical": "T_K,P_MPa,x1\n" + ROWS,
    "tabs": CSV.replace(",", "\t"),
    "spaces round commas": CSV.replace(",", " , "),
    "bars": "| T/K | P/MPa | x1 |\n|---|---|---|\n"
    + "".join(f"|{r}|\n" for r in ROWS.replace(",", "|").split()),
    "semicolons and decimal commas": CELSIUS,
    "declared separator": "sep=;\n" + CELSIUS,
    "quoted decimal commas": "".join('"' + row.replace(";", '","') + '"\n' for row in CELSIUS.splitlines()),
    "CRLF": CSV.replace("\n", "\r\n"),
    "CR": CSV.replace("\n", "\r"),
    "upper case": CSV.upper(),
    "lower case": CSV.lower(),
    "commented headings": "# from the notebook\n# " + CSV + "#333.15,9,0.9\n",
    "title and footnotes": "Table 2. Temperature, pressure, and composition\n\n" + CSV + "\n"
    "a Standard uncertainties u(T) = 0.01 K, u(P) = 0.002 MPa\nSource: Smith, 2009\nMean,2,0.2\n",
    "empty rows and columns": "".join(f",{row},,\n,,,,,\n" for row in CSV.split()),
    "row of units": "T,P,x1\n(K),[MPa],-\n" + ROWS,
    "words above symbols": "Temperature,Pressure,Mole fraction\nK,MPa,x1\n" + ROWS,
    "page break": CSV.replace("323.15,1.75", "Table 2 (continued)\nT/K,P/MPa,x1\n323.15,1.75"),
    "T in the first row": "T/K,P/MPa,x1\n313.15,1.5,0.1\n,2.25,0.2\n323.15,1.75,0.15\n,2.5,0.3\n",
    "T alone in a row": "T/K,P/MPa,x1\n313.15,,\n,1.5,0.1\n,2.25,0.2\n323.15,,\n,1.75,0.15\n,2.5,0.3\n",
    "T above its block": "P/MPa,x1\nT = 313.15 K\n1.5,0.1\n2.25,0.2\nT/K = 323.15,\n1.75,0.15\n2.5,0.3\n",
    "T above repeated headings": "t = 40,0 °C\nP/bar;x1\n15;0,1\n22,5;0,2\n\n"
    "50 °C\nP/bar;x1\n17,5;0,15\n25;0,3",
    "T as a key and a value": "T/K,313.15\nP/MPa,x1\n1.5,0.1\n2.25,0.2\nT/K,323.15\n1.75,0.15\n2.5,0.3\n",
    "pasted": "Table 1. VLE of CO2 (1) + X (2)\nT / K P / MPa x 1\n"
    + ROWS.replace(",", " ")
    + "a u(T) = 0.1 K",
    "pasted with units below": "T P x1\nK MPa\n" + ROWS.replace(",", " "),
    "pasted with captions": "p/MPa x₁\nT = (313.15 ± 0.02) K\n1.5 0.1\n2.25ᵃ 0.2\n"
    "323.15 K\n1.75 0.15\n2.5* 0.3",
    "pasted with T once": "T/K P/MPa x1\n313.15 1.5 0.1\n2.25 0.2\n323.15 1.75 0.15\n2.5 0.3\n",
    "aligned with T once": "t (°C)  P (bar)  x1\n40      15       0.1\n        22.5     0.2\n"
    "50      17.5     0.15\n        25       0.3\n",
    "spelt numbers": "T/K\tP/Pa\tx1\n+313.15\t1.5×10⁶\t10%\n313.15 K\t2 250 000\t.2\n"
    "323.15\t1,750,000.0\t1.5E−1\n323.15\t2.5D6\t0.3\n",
}


@pytest.mark.parametrize("kind", SAME_TABLE)
def test_every_way_of_saving_gives_the_same_table(read, kind):
    assert_columns(read(SAME_TABLE[kind]), CLEAN)


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "mac_roman", "cp850", "cp932"]
)
def test_encodings(read, encoding):
    assert_columns(read(CELSIUS.encode(encoding)), CLEAN)


@pytest.mark.parametrize(
    ("heading", "cell", "column", "value"),
    [
        ("Temp. °F", "104", "T_K", 313.15),
        ("T_degC", "−40", "T_K", 233.15),
        ("θ/℃", "0", "T_K", 273.15),
        ("Temperature in K", "300", "T_K", 300),
        ("T/mK", "4200", "T_K", 4.2),
        ("P (psia)", "14.6959488", "P_MPa", 0.101325),
        ("Psat / mm Hg", "760", "P_MPa", 0.101325),
        ("P_exp/kPa", "100", "P_MPa", 0.1),
        ("Pexp (bar abs)", "1", "P_MPa", 0.1),
        ("P (exp) / atm", "1", "P_MPa", 0.101325),
        ("p/10⁵ Pa", "2", "P_MPa", 0.2),
        ("P/inHg", "1", "P_MPa", 0.003386389),
        ("x", "0.25", "x1", 0.25),
        ("$x_{1}$", "0.25", "x1", 0.25),
        ("x2", "0.25", "x1", 0.75),
        ("y(2)", "0.25", "y1", 0.75),
        ("y1,exp", "0.25", "y1", 0.25),
        ("x_CO2", "0.25", "x1", 0.25),
        ("x1 (CO2)", "0.25", "x1", 0.25),
        ("xCO₂", "0.25", "x1", 0.25),
        ("y (EtOH)", "0.25", "y1", 0.75),
        ("x1 / %", "25", "x1", 0.25),
        ("x1 (mol %)", "25", "x1", 0.25),
        ("mol %", "25", "x1", 0.25),
        ("ethanol (mol%)", "25", "x1", 0.75),
        ("Vapour mole fraction of CO2", "0.25", "y1", 0.25),
        ("Liquid mole fraction x2", "0.25", "x1", 0.75),
        ("10³x₁", "25", "x1", 0.025),
        ("100 y1", "25", "y1", 0.25),
        ("w1", "0.5", "x1", M_ETHANOL / (M_CO2 + M_ETHANOL)),
        ("x2 (wt %)", "50", "x1", M_ETHANOL / (M_CO2 + M_ETHANOL)),
        ("ρ/(mol·dm⁻³)", "2", "rho_mol_m3", 2000),
        ("rho_vap_mol_m3", "2", "rho_vap_mol_m3", 2),
        ("Liquid density [kmol/m3]", "2", "rho_liq_mol_m3", 2000),
        ("ΔHvap/kJ mol-1", "40", "h_vap_J_mol", 40000),
        ("Cp/(J·K⁻¹·mol⁻¹)", "75", "cp_J_mol_K", 75),
        ("Cp [J/(mol K)]", "75", "cp_J_mol_K", 75),
        ("mu_JT (K/bar)", "-0.05", "mu_JT_K_MPa", -0.5),
    ],
)
def test_headings(read, heading, cell, column, value):
    assert_columns(read(f"{heading}\n{cell}\n", components=PAIR), {column: [value]})


@pytest.mark.parametrize(
    "name", ["Pa", "hPa", "kPa", "GPa", "mbar", "bar", "atm", "psi", "torr", "mmHg", "kgf/cm2"]
)
def test_listed_pressure_units_agree_with_pint(name):
    exact = units._registry().Quantity(1, name.replace("2", "**2")).m_as("MPa")
    assert units.usual("pressure", name).scale == pytest.approx(exact, rel=1e-12)


def test_densities_by_mass_use_the_molar_mass_of_each_row(read):
    mixture = read("x1,ρ/(kg·m⁻³),u(ρ)\n0.25,800,8\n", components=PAIR)
    rho = 800 / (0.25 * M_CO2 + 0.75 * M_ETHANOL)
    assert_columns(mixture, {"x1": [0.25], "rho_mol_m3": [rho], "u_rho_mol_m3": [rho / 100]})
    pure = read("compound,rho (g/cm3)\nethanol,0.8\nCO2,0.9\n")
    assert pure.frame["rho_mol_m3"].tolist() == pytest.approx([800 / M_ETHANOL, 900 / M_CO2])


def test_uncertainties_take_the_scale_of_a_unit_but_not_its_offset(read):
    table = read("t/°F,u(T),P/bar,u(P)/kPa,x2,y1,u_r(y1)\n104,0.9,15,2,0.9 ± 0.01,0.5,0.02\n")
    expected = {
        "T_K": 313.15,
        "P_MPa": 1.5,
        "x1": 0.1,
        "y1": 0.5,
        "u_T_K": 0.5,
        "u_P_MPa": 0.002,
        "u_x1": 0.01,
        "u_y1": 0.01,
    }
    assert_columns(table, {name: [value] for name, value in expected.items()})


def test_other_columns_are_kept_and_never_taken_for_measurements(read):
    extra = [
        "P_calc_MPa",
        "Pcal/MPa",
        "y1 (calc)",
        "t/min",
        "T_bath",
        "x_error",
        "year",
        "U(P)/MPa",
        "ΔP/MPa",
    ]
    table = read(f"run,T/K,{','.join(extra)},Ref,point\n007,300{',2' * len(extra)},Smith,Critical\n")
    assert list(table.frame) == ["T_K", "point", "source", "run", *extra]
    assert table.frame.iloc[0].tolist() == [300, "critical", "Smith", "007", *[2] * len(extra)]


def test_measured_and_calculated_under_one_heading(read):
    table = read("x1,P/bar,\n,calc,exp\n0.1,14,15\n")
    assert table.frame["P_MPa"].tolist() == [1.5]


def test_binaries_keep_one_fraction_and_ternaries_all(read):
    assert_columns(read("x1,x2,y2\n0.1,0.9,-\n,0.8,0.3\n"), {"x1": [0.1, 0.2], "y1": [np.nan, 0.7]})
    assert_columns(read("x1,x2,x3\n0.1,0.2,0.7\n"), {"x1": [0.1], "x2": [0.2], "x3": [0.7]})
    assert_columns(read("x1,x2\n0.1,0.2\n", components=[*PAIR, "water"]), {"x1": [0.1], "x2": [0.2]})


def test_an_isobar_takes_its_pressure_from_the_title(read):
    table = read("Boiling points at 101.3 kPa\nT/K,x1\n350,0.1\n")
    assert_columns(table, {"T_K": [350], "P_MPa": [0.1013], "x1": [0.1]})


def test_the_room_is_not_taken_for_the_sample(read):
    table = read("Ambient pressure: 101.3 kPa\nT/K,x1,pH at 25 °C\n350,0.1,7\n")
    assert_columns(table, {"T_K": [350], "x1": [0.1], "pH at 25 °C": [7]})


def test_one_stray_byte_does_not_garble_utf8(read):
    assert_columns(read("Müller, Peña ".encode() + b"\xe9\n" + CELSIUS.encode()), CLEAN)


def test_a_missing_pressure_is_not_filled_from_above(read):
    assert_columns(
        read("T/K,P/MPa\n300,1\n310,\n320,\n"), {"T_K": [300, 310, 320], "P_MPa": [1, np.nan, np.nan]}
    )


def test_lines_and_notes_say_what_was_understood(read):
    table = read("Title\n\n" + CELSIUS)
    assert table.lines == [4, 5, 6, 7]
    for words in (
        "semicolons",
        "decimal mark is a comma",
        'P_MPa from "Pressure [bar]" (bar)',
        "text: line 1",
    ):
        assert words in " ".join(table.notes)


def test_options_settle_what_the_file_leaves_open(read):
    table = read(
        "Ofen (°C);P;x1;T/K\n40;1,500;10;1\n".encode("cp437"),
        encoding="cp437",
        decimal=",",
        units={"P": "MPa", "x1": "%"},
        columns={"ofen (°C)": "T", "T/K": "ignore"},
    )
    assert_columns(table, {"T_K": [313.15], "P_MPa": [1.5], "x1": [0.1], "T/K": [1]})


def test_systems_that_are_numbered_like_decimals_stay_apart(read):
    text = "system,T/K,x1\n1.1,300,0.1\n1.10,300.0,0.2\n"
    assert read(text).frame.system.tolist() == ["1.1", "1.10"]
    assert read(text, where={"system": "1.10"}).frame.x1.tolist() == [0.2]
    assert read(text, where={"system": 1.1}).frame.x1.tolist() == [0.1]
    assert read(text, where={"T": 300}).frame.x1.tolist() == [0.1, 0.2]


def test_where_acts_before_the_checks(read):
    table = read(
        "system,T/K,x1\n1_2,300,NaN\n1_20,300,0.1\n120,300,44\n1_20,310,0.2\n",
        where={"system": "1_20", "T": 310},
    )
    assert (table.frame.to_dict("list"), table.lines) == (
        {"T_K": [310], "x1": [0.2], "system": ["1_20"]},
        [5],
    )


def test_one_block_of_several_systems_can_be_chosen(read):
    table = read("T/K,x1\nA + B\n300,0.1\nA + C\n300,0.2\n", where={"block": "A + C"})
    assert_columns(table, {"T_K": [300], "x1": [0.2]})


@pytest.mark.parametrize(
    ("content", "options", "line", "message"),
    [
        ("", {}, None, "empty"),
        (" \n,,\n", {}, None, "empty"),
        ("T/K,P/MPa\n", {}, 1, "no rows"),
        ("x1,T=298 K,T=308 K\n0.1,120,130\n", {}, 1, "each column is of another temperature"),
        ("solute,T/K\nhexane,300\nbenzene,300\n", {"components": PAIR}, 1, "--where"),
        ("300,1\n310,2\n", {}, 1, "no headings"),
        ("T,P/MPa\n300,1\n", {}, 1, 'no unit.*\n.*--unit "T=K"'),
        ("T/K,P/blorps\n300,1\n", {}, 1, "not a known unit"),
        ("T/K,P/mPa\n300,1\n", {}, 1, "millipascals"),
        ("T/K,P_barg\n300,1\n", {}, 1, "gauge"),
        ("T/K,P/bar\n300,1\n", {"units": {"P": "MPa"}}, 1, "--unit says MPa"),
        ("T/K,P/bar\nK,MPa\n300,1\n", {}, 2, "contradicts"),
        ("T/K,P/bar,P/kPa\n300,1,200\n", {}, 1, "=ignore"),
        ("T/K,x1,x1\n300,0.1,0.2\n", {}, 1, "--headings"),
        ("T/K,x1\n300,0.1\n300,44.2\n", {}, 3, 'x1 is 44.2.*\n.*"x1 / %"'),
        ("T/K,P/MPa\n300,-1\n", {}, 2, "above zero"),
        ("t/°C\n-300\n", {}, 2, "above zero"),
        ("T/K,P/MPa\n300,1e999\n", {}, 2, "finite"),
        ("T/K,u(T)\n300,-1\n", {}, 2, "not negative"),
        ("T/K,P/MPa\n300,1\nNaN,NaN\n", {}, 3, "not a number"),
        ("T/K,P/MPa\n300,1\n#DIV/0!,2\n", {}, 3, "not a number"),
        ("T/K,P/MPa\n300,1\n3OO,2\n", {}, 3, "not a number"),
        ("T/K,P/MPa\n300,1\n300,1_0\n", {}, 3, "not a number"),
        ("x1,x2\n0.1,0.8\n", {}, 2, r"x1 \+ x2 is 0.9"),
        ("T/K;P/kPa\n300;1,234\n", {}, 2, "1.234 or 1234.*\n.*--decimal"),
        ("T/K;P/kPa\n300;1.234\n", {}, 2, "1.234 or 1234"),
        ("T/K;P/kPa\n300,5;1.234\n", {}, 2, "1.234 or 1234"),
        ("T/K\tP/kPa\n300.5\t1.2\n300.5\t1,2\n", {}, 3, "another decimal mark"),
        ("T/K;P/kPa\n300;1,5\n", {"decimal": "."}, 2, "--decimal"),
        ("T/K,P/MPa\n313,15,1,5\n", {}, 2, "4 cells"),
        ("T/K,P/MPa,x1\n300,1,0.1\n300,0.2\n", {}, 3, "2 cells"),
        ("t/°C P/bar x1\n40 30 0.1\n35 0.2\n", {}, 3, "2 cells"),
        ('T/K,P/MPa,note\n300,1,"a\n310,2,b\n', {}, 2, "quotation mark"),
        ("T/K,x1\n,0.1\n300,0.2\n,0.3\n", {}, 2, "first row"),
        ("Data at 303.15 and 313.15 K\nP/MPa,x1\n1,0.1\n", {}, 1, "several values"),
        ("P/MPa,x1\n1,0.1\nT = 300 K\n2,0.2\n", {}, 2, "not above this one"),
        ("P/MPa,x1\nT = 40\n1,0.1\n", {}, 1, "no unit"),
        ("T/K,x1\nA + B\n300,0.1\nA + C\n300,0.2\n", {}, 4, "different systems"),
        ("At T = 303.15 K, 313.15 K\nP/MPa,x1\n1,0.1\n", {}, 1, "several values"),
        ("T/K,P/MPa\n300,1\nsee note,2\n", {}, 3, "not a number"),
        ("T_K,P_MPa,x1\n", {}, 1, "no rows"),
        ("T/K,P/kP\n300,1\n", {}, 1, "not a known unit"),
        ("T/K,P/bar\n300,1\n", {"columns": {"P/bar": "P_MPa"}}, None, "--column says MPa"),
        ("x1 (ethanol)\n0.1\n", {"components": PAIR}, 1, "disagrees"),
        ("T/K,x_CO2\n300,0.1\n", {}, 1, "--components"),
        ("T/K,x_water\n300,0.1\n", {"components": PAIR}, 1, "not among"),
        ("T/K,w1\n300,0.1\n", {}, 1, "--components"),
        ("T/K,rho/(kg/m3)\n300,800\n", {"components": PAIR}, 2, "whole composition"),
        ("compound,T/K\nethanol,300\nwater,300\n", {"components": ["water"]}, 1, "--where"),
        ("compound,T/K\nethanol,300\n", {"where": {"compound": "ethanl"}}, None, 'Did you mean "ethanol"'),
        ("T/K,Druk\n300,1\n", {"columns": {"Druck": "P"}}, 1, 'Did you mean "Druk"'),
        ("T/K\n300\n", {"encoding": "klingon"}, None, "not a known encoding"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", {}, 3, "not a text file"),
        (b"\xd0\xcf\x11\xe0\xa1", {}, None, r"\.xls"),
    ],
)
def test_what_is_ambiguous_or_impossible_is_refused_with_its_place(read, content, options, line, message):
    with pytest.raises(InputError, match=message) as caught:
        read(content, **options)
    assert (caught.value.file.name, caught.value.line) == ("données 1.csv", line)


positive = st.floats(1e-6, 1e6)
label = st.text("ab =+-@'\",;\té#", max_size=6).map(lambda text: text.strip())


@settings(max_examples=100)
@given(
    rows=st.lists(
        st.tuples(positive, positive | st.just(np.nan), st.floats(0, 1), label, label), min_size=1, max_size=5
    )
)
def test_what_is_written_is_read_back(tmp_path_factory, rows):
    frame = pd.DataFrame(rows, columns=["T_K", "P_MPa", "x1", "source", "=note"])
    path = tmp_path_factory.getbasetemp() / "round trip.csv"
    write_csv(path, frame)
    pd.testing.assert_frame_equal(read_table(path).frame, frame, rtol=1e-11, atol=1e-300)


@settings(max_examples=200)
@given(
    text=st.lists(
        st.sampled_from([*',,;\t \n\n"#-(=/%', "T/K", "P", "bar", "x2", "u(P)", "1", "0.5", "a b", "±"]),
        max_size=30,
    )
)
def test_any_text_gives_a_table_or_a_message(tmp_path_factory, text):
    path = tmp_path_factory.getbasetemp() / "noise.csv"
    path.write_text("".join(text), encoding="utf-8")
    try:
        table = read_table(path)
    except InputError as error:
        assert error.file == path
    else:
        assert len(table.frame) == len(table.lines) > 0


def test_an_ordinary_file_loads_no_heavy_library(tmp_path):
    (tmp_path / "a.csv").write_text(CELSIUS, encoding="utf-8")
    code = (
        "import sys; from tieline.reading.reader import read_table; read_table(sys.argv[1]);"
        "print(sorted({'pint', 'chemicals', 'openpyxl', 'xlrd'} & set(sys.modules)))"
    )
    assert (
        subprocess.check_output([sys.executable, "-c", code, tmp_path / "a.csv"], text=True).strip() == "[]"
    )


def test_the_literature_tables_are_read_whole(literature):
    paths = [*literature.glob("vle/*.csv"), *literature.glob("pure/*.csv")]
    for path in [*paths, literature / "benchmark/vle.csv", literature / "benchmark/critical.csv"]:
        np.testing.assert_allclose(read_table(path).frame["T_K"], pd.read_csv(path)["T_K"])
