import pytest

from tieline.errors import InputError
from tieline.studies.queries import select


@pytest.fixture
def run(tmp_path):
    (tmp_path / "one.csv").write_text('model,AAD / %,"a ""b"" `c`"\npr,2.5,7\n')
    (tmp_path / "two.csv").write_text("fit,value\npr,1\n")
    return lambda query: select(query, lambda step, _: tmp_path / f"{step}.csv")


def test_a_misspelt_name_in_double_quotes_is_not_taken_for_text(run):
    with pytest.raises(InputError, match="no such column") as caught:
        run('SELECT avg("AAD/%") FROM one.rows')
    assert "AAD / %" in caught.value.hint


def test_quotes_in_text_names_and_comments_keep_their_meaning(run):
    found = run('''SELECT "AAD / %" AS "b'", 'it''s "x"', "a ""b"" `c`" /* " */ FROM one.rows -- it's "''')
    assert found.rows == [(2.5, 'it\'s "x"', 7)]
    assert found.headings[0] == "b'"


def test_a_column_of_another_table_is_traced_to_it(run):
    with pytest.raises(InputError) as caught:
        run("SELECT b.model FROM one.rows AS a JOIN two.rows AS b")
    assert "one.rows" in caught.value.hint
