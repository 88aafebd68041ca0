import datetime
import zipfile
from pathlib import Path

import openpyxl
import pytest

from tieline.errors import InputError
from tieline.reading import files
from tieline.reading.reader import ReadOptions, read_table

TABLE = [
    ["VLE"],
    [],
    [None, "T/K", "P/kPa", "x1"],
    [None, 313.15, 1.234, 0.1],
    [None, None, "2,5", 0.2, "odd?"],
]


@pytest.fixture
def save(tmp_path):
    def save(percent_cell=None, **sheets):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        if percent_cell:
            sheet[percent_cell].number_format = "0.0%"
        book.save(tmp_path / "book.xlsx")
        return tmp_path / "book.xlsx"

    return save


def test_the_only_sheet_with_a_table_is_read(save):
    table = read_table(save(Notes=[["Measured in May"]], Data=TABLE, Empty=[]))
    assert table.frame["T_K"].tolist() == [313.15, 313.15]
    assert table.frame["P_MPa"].tolist() == pytest.approx([0.001234, 0.0025])
    assert table.lines == [4, 5]


def test_several_tables_need_a_choice(save):
    path = save(First=TABLE, Second=[["T/K"], [300]])
    with pytest.raises(InputError, match='--sheet "First"'):
        read_table(path)
    with pytest.raises(InputError, match='Did you mean "Second"'):
        read_table(path, ReadOptions(sheet="Secnd"))
    for sheet in ("second", "2", 2):
        assert read_table(path, ReadOptions(sheet=sheet)).frame["T_K"].tolist() == [300]


@pytest.mark.parametrize("heading", ["x1", "x1 / %"])
def test_a_cell_shown_as_percent_is_divided_once(save, heading):
    assert read_table(save("A2", Data=[[heading], [0.442]])).frame["x1"].tolist() == pytest.approx([0.442])


def test_text_pasted_into_one_column_is_split(save):
    assert read_table(save(Data=[["T/K;x1"], ["300;0,5"]])).frame.iloc[0].tolist() == [300, 0.5]


@pytest.mark.parametrize(
    ("cell", "message"), [("=1+1", "no stored result"), (datetime.date(2020, 5, 1), "not a number")]
)
def test_unworked_formulas_and_dates_are_refused(save, cell, message):
    with pytest.raises(InputError, match=message):
        read_table(save(Data=[["T/K", "P/bar"], [300, cell]]))


@pytest.mark.parametrize(
    ("member", "message"),
    [(" " * 500_000, "unpacked"), ('<!DOCTYPE a [<!ENTITY b "c">]><a/>', "entities")],
    ids=["size", "entities"],
)
def test_oversize_workbooks_and_entities_are_refused(save, monkeypatch, member, message):
    monkeypatch.setattr(files, "MAX_BYTES", 100_000)
    path = save(Data=TABLE)
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/extra.xml", member)
    with pytest.raises(InputError, match=message):
        read_table(path)


def test_a_truncated_workbook_is_refused(save):
    path = save(Data=TABLE)
    path.write_bytes(path.read_bytes()[:2000])
    with pytest.raises(InputError, match="damaged"):
        read_table(path)


# The same sheet, written by xlwt and by odfpy: T merged over rows 2 to 4, x1 in percent format, row 4
# hidden, a hidden column of other pressures, and a hidden second sheet.
@pytest.mark.parametrize("name", ["hidden_and_merged.xls", "hidden_and_merged.ods"])
def test_other_workbooks_show_what_is_hidden_merged_or_in_percent(name):
    path = Path(__file__).parent / "workbooks" / name
    table = read_table(path, ReadOptions(columns={"P/kPa": "ignore"}))
    assert table.frame[["T_K", "P_MPa", "x1"]].to_numpy().tolist() == [
        [300, 1.5, 0.1],
        [300, 2, 0.2],
        [300, 2.5, 0.3],
        [310, 3, 0.4],
    ]
    assert "read with the rest: line 4 and column D" in table.warnings[0]
    shown = read_table(path, ReadOptions(hidden="skip"))
    assert (shown.lines, list(shown.frame), shown.warnings) == ([2, 3, 5], ["T_K", "P_MPa", "x1"], [])


def test_merged_headings_stand_over_their_columns(tmp_path):
    book = openpyxl.Workbook()
    for row in (["T/K", "Liquid", None, "Vapour"], [None, "x1", "x2", "x1", "x2"], [300, 0.1, 0.9, 0.6, 0.4]):
        book.active.append(row)
    for cells in ("A1:A2", "B1:C1", "D1:E1"):
        book.active.merge_cells(cells)
    book.save(tmp_path / "a.xlsx")
    assert read_table(tmp_path / "a.xlsx").frame.to_dict("records") == [{"T_K": 300, "x1": 0.1, "y1": 0.6}]
