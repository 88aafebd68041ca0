import pytest
from read_tables import _, assert_canonical


def test_one_composition_with_a_bubble_and_a_dew_pressure(read):
    table = read("T/K,z1,P_bub/MPa,P_dew/MPa\n300,0.5,2,1\n300,0.6,3,\n")
    assert_canonical(table, {"T_K": [300] * 3, "P_MPa": [2, 3, 1], "x1": [0.5, 0.6, _], "y1": [_, _, 0.5]})
    assert table.lines == [2, 3, 2]


def test_the_vapour_is_left_out_with_the_dew_point(read):
    table = read("T_bub/K,x1,T_dew/K,y1\n350,0.1,360,0.2\n", columns={"T_dew/K": "ignore"})
    assert_canonical(table, {"T_K": [350], "x1": [0.1]})
    assert table.ignored == ["T_dew/K"]


@pytest.mark.parametrize("text", ["x1,Dew pressure (MPa)\n0.5,1\n", "Dew points\nx1,P/MPa\n0.5,1\n"])
def test_the_only_composition_of_a_dew_point_is_the_vapours(read, text):
    assert_canonical(read(text), {"P_MPa": [1], "y1": [0.5]})


@pytest.mark.parametrize(
    ("heading", "words"),
    [
        ("kind", "bubbleP,dewP,critical"),
        ("Transition", "BP,DP,CP"),
        ("type", "b,d,c"),
        ("remark", ",dew point,Critical point (extrapolated)"),
        ("phase", "liquid,vapour,crit"),
        ("point", "bubble,dew,critical"),
    ],
)
def test_a_column_of_words_says_what_each_row_is(read, heading, words):
    rows = "".join(f"{n},0.{n},{word}\n" for n, word in enumerate(words.split(","), 1))
    expected = {"P_MPa": [1, 2, 3], "x1": [0.1, _, 0.3], "y1": [_, 0.2, _], "point": ["", "", "critical"]}
    assert_canonical(read(f"P/MPa,x1,{heading}\n{rows}"), expected)


def test_the_phase_of_a_density_does_not_move_its_composition(read):
    table = read("x1,rho/(mol/L),phase\n0.5,1,vapor\n")
    assert_canonical(table, {"x1": [0.5], "rho_mol_m3": [1000]})


def test_two_liquids_under_x_and_y(read):
    table = read("kind,T/K,x1,y1\nliquid-liquid,300,0.1,0.8\nbubble,350,0.1,0.5\n")
    expected = {"T_K": [300, 350], "x1": [_, 0.1], "y1": [_, 0.5], "x1_alpha": [0.1, _], "x1_beta": [0.8, _]}
    assert_canonical(table, expected)


@pytest.mark.parametrize(
    ("heading", "good", "bad"),
    [
        ("status", "ok", "rejected"),
        ("outlier", "0", "1"),
        ("use", "yes", "no"),
        ("excluded", "False", "True"),
    ],
)
def test_rows_that_the_file_rejects_are_excluded(read, heading, good, bad):
    text = f"T/K,x1,{heading}\n300,0.1,{good}\n300,0.2,{bad}\n"
    assert (read(text).frame["excluded"] != "").tolist() == [False, True]
    assert "excluded" not in read(text, columns={heading: "ignore"}).frame


def test_the_two_liquids_of_a_tie_line_in_two_rows(read):
    text = "phase,T/K,x1\norganic,300,0.8\naqueous,300,0.1\naqueous,310,0.2\norganic,310,0.7\n"
    assert_canonical(read(text), {"T_K": [300, 310], "x1_alpha": [0.8, 0.7], "x1_beta": [0.1, 0.2]})
    assert read(text.replace("organic,310", "organic,320")).frame["point"].tolist() == ["cloud"] * 4


def test_rows_that_the_file_calls_predicted_are_pointed_out(read):
    (warning,) = read("T/K,x1,method\n300,0.1,measured\n300,0.2,predicted\n").warnings
    assert "line 3 as not measured" in warning and '--where "method=measured"' in warning
