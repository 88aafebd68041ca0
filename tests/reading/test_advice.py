"""Each message's options are applied as they are printed."""

import re
import shlex

import openpyxl
import pytest
from commands import runner
from thermoml_files import ISOTHERM, PSAT, X1, T, data_set, report

from tieline.reading import files, reader

OPTION = re.compile(
    r"""--[a-z-]+(?:[ =](?:"[^"]*"|(?:'[^']*'|"'")+"""
    r"""|NAME\d?|OTHER|comma|point|skip|vle|cp1252|utf-8)(?=[\s.,;]|$))+"""
)
# What only the user can know stands in capitals.
FILLED_IN = {"NAME1": "CO2", "NAME2": "ethanol", "NAME": "CO2", "OTHER": "ethanol", "NUMBER": "300"}
CASES = {
    "units": "T,Psat,rhol,rhov\n200,217000,17400,138\n",
    "units and components": "temperature,pressure,x_CO2,y_ethanol\n300,2e6,0.1,0.01\n",
    "volumes": "# # T, p, vg, vl\n176 1e4 0.146 3.37e-5\n",
    "an unknown compound's fraction": "T/K,x_carbon_dioxide,x_mysalt\n300,0.1,0.9\n",
    "molalities": "T/K,CO2 (mol/kg),water (mol/kg)\n300,0.1,0.2\n",
    "a unit and an unknown column": "T,Anzeige (bar)\n300,2.5\n",
    "two bases": "T/K,x1,basis\n300,0.1,mole\n300,0.2,mass\n",
    "one named component": "T/K,x_CO2\n300,0.1\n",
    "units, mass and percent": "t,P/bar,w1\n25,10,44\n",
    "density by mass": "T/K,rho (kg/m3)\n300,800\n",
    "no headings": "# a remark\n300 3540\n320 10550\n",
    "remarks and no headings": "0.03\t-379\tx of ethanol\n0.05\t-276\n0.07\t-361\n",
    "measured and calculated": "x1,tc,tc_exp\n0.5,195,190\n",
    "unknown headings": "Ofen,Anteil\n300,0.1\n310,0.2\n",
    "a heading with a dollar": "$T$,P/bar\n300,1\n",
    "unknown unit": "T/K,P/blorps\n300,1\n",
    "millipascals": "T/K,P/mPa\n300,1\n",
    "two pressures": "T/K,P/bar,P/kPa\n300,1,200\n",
    "primes": "T/K,x1',x1''\n300,0.1,0.9\n",
    "three liquids": "T/K,x1_org,x1_aq,x1_top\n300,0.1,0.9,0.5\n",
    "decimal mark": "T/K;P/kPa\n300;1,234\n",
    "not a number": "T/K,P/kPa\n300,NaN\n310,2\n",
    "zero": "T/K,P/kPa,x1\n300,0,0.5\n",
    "blocks": "T/K,x1\nA + B\n300,0.1\nA + C\n300,0.2\n",
    "several temperatures": "Data at 303.15 and 313.15 K\nP/MPa,x1\n1,0.1\n",
    "a column of units": "T/K,P,P unit\n300,1,bar\n310,200,kPa\n",
    "unknown compound": "T/K,rhoL/(kg/m3),Compound\n300,780,ethanol\n300,850,QRS\n",
    "ambiguous compound": "T/K,x_xylene\n300,0.1\n",
    "unknown molar mass": ("T/K,w1\n300,0.5\n", "--components", "water", "my oil"),
    "another compound": ("T/K,x_water\n300,0.1\n", "--components", "CO2", "ethanol"),
    "no composition": ("T/K,rho (kg/m3)\n300,800\n", "--components", "CO2", "ethanol"),
    "systems": ("system,T/K\na,300\nb,300\n", "--components", "CO2"),
    "named systems": ("name1,name2,T/K\nCO2,water,300\nCO2,ethanol,300\n", "--components", "CO2", "ethanol"),
    "encoding": ("T/K\n300\n", "--encoding", "klingon"),
    "ThermoML systems": report(*ISOTHERM, data_set([1, 3], PSAT, [T, X1], [(300, 0.01, 900)])),
}


def advice(message):
    """The options in a message. Of alternatives, the first."""
    words = []
    for fault in re.split(r"\nAlso[:,]", message):
        first = re.split(r"[,;]? or |\nOr |\nFor a |If they are one|(?<=vle)\n", fault[fault.index("--") :])[
            0
        ]
        for option in OPTION.findall(first) or OPTION.findall(fault)[:1]:
            words += shlex.split(option)
    return [
        re.sub(r"\b(?:NAME\d?|OTHER|NUMBER)\b", lambda found: FILLED_IN[found[0]], word) for word in words
    ]


@pytest.mark.parametrize("name", CASES)
def test_one_message_is_enough(name, tmp_path, capsys):
    text, *options = [CASES[name]] if isinstance(CASES[name], str) else CASES[name]
    (path := tmp_path / "a.csv").write_text(text, encoding="utf-8")
    run = runner(capsys)
    refusal = run("read", path, *options)
    assert refusal.code == 2
    assert len(run("read", path, *options, *advice(refusal.err)).table) > 0


def test_the_advice_on_sheets_and_hidden_rows_works(tmp_path, capsys):
    book = openpyxl.Workbook()
    for sheet in (book.active, book.create_sheet("More")):
        for row in (["T/K"], [300], [310]):
            sheet.append(row)
        sheet.row_dimensions[3].hidden = True
    book.save(path := tmp_path / "a.xlsx")
    run = runner(capsys)
    options = advice(run("read", path).err)
    options += advice(run("read", path, "-q", *options).err)
    assert run("read", path, *options).table["T_K"].tolist() == [300]


def test_a_column_that_is_not_understood_gets_the_option_that_names_it(tmp_path, capsys):
    (path := tmp_path / "a.csv").write_text("T/K,x1,Dampfanteil,Anzeige (bar)\n300,0.1,0.5,2.5\n")
    run = runner(capsys)
    warned = run("read", path, "-q")
    assert "Warning" in warned.err
    table = run("read", path, *advice(warned.err)).table
    assert table.iloc[0].to_dict() == {"T_K": 300, "P_MPa": 0.25, "x1": 0.1, "y1": 0.5}


@pytest.mark.parametrize("given", ["P=101.3 kPa", "P=1,0130bar", "P/kPa=101.3", "P_MPa=0.1013"])
def test_a_condition_that_the_file_leaves_out_can_be_given(given, tmp_path, capsys):
    (path := tmp_path / "a.csv").write_text("T/K;x1\n350,5;0,1\n")
    assert runner(capsys)("read", path, "--given", given).table["P_MPa"].tolist() == [0.1013]


def test_a_given_condition_fills_blanks_and_overrules_nothing(read):
    assert read("T/K,P/bar\n300,2\n310,\n", given={"P": "1 MPa"}).frame["P_MPa"].tolist() == [0.2, 1]
    with pytest.raises(ValueError, match="gives it for every row"):
        read("T/K,P/bar\n300,2\n", given={"P": "1 MPa"})
    assert read("T/K\n300\n", given={"point": "critical"}).frame["point"].tolist() == ["critical"]


def test_headings_take_the_place_of_the_files_own(read):
    table = read("12\nP/MPa a b\n300 1 7\n310 2 8\n", headings=["T/K", "P/bar", "ignore"])
    assert table.frame.to_dict("list") == {"T_K": [300, 310], "P_MPa": [0.1, 0.2], "ignore": [7, 8]}


def test_too_many_rows_and_too_little_memory_are_plain_messages(read, monkeypatch):
    monkeypatch.setattr(files, "MAX_ROWS", 3)
    with pytest.raises(ValueError, match="limit of 3 rows"):
        read("T/K\n" + "300\n" * 4)

    def exhaust(*_):
        raise MemoryError

    monkeypatch.setattr(reader, "to_table", exhaust)
    with pytest.raises(ValueError, match="not enough memory"):
        read("T/K\n300\n")


def test_an_option_for_several_files_has_to_fit_only_one(tmp_path):
    paths = [tmp_path / "a.csv", tmp_path / "b.csv"]
    paths[0].write_text("Ofen/K,P,run\n300,1,7\n310,2,8\n")
    paths[1].write_text("T/K,P/kPa\n320,300\n")
    options = {"columns": {"Ofen/K": "T"}, "units": {"P": "bar"}, "where": {"run": 8}}
    tables = reader.read_tables(paths, reader.ReadOptions(**options))
    assert [table.frame["P_MPa"].tolist() for table in tables] == [[0.2], [0.3]]
    with pytest.raises(ValueError, match=r'a\.csv, line 1: --where names "day"'):
        reader.read_tables(paths, reader.ReadOptions(**options | {"where": {"day": 1}}))


def test_a_column_of_zeros_is_doubted(read):
    assert '--column "y1=ignore"' in read("x1,y1\n0.1,0\n0.2,0\n0.3,0\n").warnings[0]


def test_a_loading_by_mass_of_solvent_is_guessed_to_be_a_molality(read):
    warning = read("T/K,P/kPa,CO2 loading (mol/kg)\n313,100,0.05\n313,3000,1.7\n").warnings[0]
    assert '--column "CO2 loading (mol/kg)=m1/(mol/kg)"' in warning
