import hashlib
import io

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tieline.errors import InputError
from tieline.reading import files


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path):
    target = tmp_path / "new folder" / "é.txt"
    files.write_text(target, "old")
    with pytest.raises(RuntimeError), files.atomic(target) as temporary:
        temporary.write_text("half")
        raise RuntimeError
    assert list(target.parent.iterdir()) == [target]
    assert files.sha256(target) == hashlib.sha256(b"old").hexdigest()


def test_written_files_have_ordinary_permissions(tmp_path):
    files.write_text(tmp_path / "a", "")
    (tmp_path / "b").write_text("")
    assert (tmp_path / "a").stat().st_mode == (tmp_path / "b").stat().st_mode


def test_csv_has_twelve_digits_blanks_and_no_formulas():
    frame = pd.DataFrame({"k": [-1 / 3, np.nan], "=h": ["=1+1", "@x"], "n": [-1, 2], "s": ["-5.2", None]})
    assert files.csv_text(frame) == "k,'=h,n,s\n-0.333333333333,'=1+1,-1,-5.2\n,'@x,2,\n"


def test_text_with_a_formula_after_a_semicolon_is_quoted():
    text = files.csv_text(pd.DataFrame({"note": ["a;=1+1"], "k": [2.5]}))
    assert '"a;=1+1"' in text
    assert pd.read_csv(io.StringIO(text))["k"].tolist() == [2.5]


@given(st.text("'=+-@ \ta1."))
def test_neutralised_text_is_restored(text):
    assert files.restore(files.neutralise(text)) == text


def test_oversize_missing_and_folder_paths_are_refused(tmp_path):
    with open(tmp_path / "big", "wb") as file:
        file.truncate(files.MAX_BYTES + 1)
    for name, cause in [("big", "limit of 25 MB"), ("absent", "no such file"), (".", "folder")]:
        with pytest.raises(InputError, match=cause):
            files.read_bytes(tmp_path / name)
