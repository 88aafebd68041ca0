import datetime
import zipfile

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
