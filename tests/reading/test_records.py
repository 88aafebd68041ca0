import json

import numpy as np
import pandas as pd
import pytest
from read_tables import M_WATER, assert_canonical

import tieline
from tieline.errors import InputError

FRAME = pd.DataFrame({"T/K": [300, 300], "P (bar)": [4.0, 7.5], "x1": [0.2, 0.6]})
CLEAN = {"T_K": [300, 300], "P_MPa": [0.4, 0.75], "x1": [0.2, 0.6]}
POINTS = [{"P": 4, "x": [0.2, 0.8]}, {"P": 7.5, "x": [0.6, 0.4]}]
FORMS = {
    **{orient: FRAME.to_json(orient=orient) for orient in ("records", "columns", "split", "table")},
    "lines": FRAME.to_json(orient="records", lines=True),
    "fenced": f"```json\n// measured in May\n{FRAME.to_json(orient='records')}\n```",
    "lists": json.dumps(FRAME.to_dict("list"), indent=1),
    "rows": json.dumps([list(FRAME), *FRAME.to_numpy().tolist()]),
    "nested": json.dumps({"names": ["a", "b"], "T": 300, "units": {"T": "K", "P": "bar"}, "points": POINTS}),
    "conditions": json.dumps(
        {"fluids": [{"Tc_K": 190}], "conditions": {"T_K": 300}, "units": {"P": "bar"}, "points": POINTS}
    ),
    "sets": json.dumps([{"T_K": 300, "P_bar": [4, 7.5], "x1": [0.2, 0.6]}]),
    "values with units": json.dumps(
        [{"T": {"value": 300, "unit": "K"}, "P_bar": each["P"], "x1": each["x"][0]} for each in POINTS]
    ),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_json_gives_the_same_table(read, form):
    assert_canonical(read(FORMS[form]), CLEAN)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('[{"T/K": 300},\n{"T/K" 310}]', "line 2: this is not valid JSON"),
        ('{"eos": "pr"}', "holds no table"),
        ('{"T/K": [300], "x1": [0.1, 0.2]}', "not of one length"),
        ('{"a": ' * 5000 + "1" + "}" * 5000, "holds no table"),
    ],
    ids=lambda each: each[:20],
)
def test_json_that_is_no_table_is_refused(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_a_data_set_of_ilthermo_brings_its_components_and_source(read):
    data_set = {
        "phases": ["Liquid"],
        "ref": {"full": "Nobody (2020)"},
        "components": [{"name": "a made-up salt", "mw": "200.0"}, {"name": "water", "mw": "18.02"}],
        "dhead": [
            ["Temperature, K", None],
            ["MolaLity of a made-up salt, mol/kg", "Liquid"],
            ["Specific density, kg/m<SUP>3</SUP>", "Liquid"],
        ],
        "data": [[["300"], ["1"], ["1020", "2"]]],
    }
    moles = 1 + 1 / M_WATER
    expected = {
        "T_K": [300],
        "x1": [1 / moles],
        "rho_mol_m3": [1020 * moles / 1.2],
        "source": ["Nobody (2020)"],
    }
    assert_canonical(read(json.dumps(data_set)), expected)


def test_a_dataframe_reads_as_its_file_does(tmp_path):
    frame = FRAME.assign(kind=["bubble", "critical"], run=[1, 2], y2=[0.1, np.nan])
    frame.to_csv(tmp_path / "a.csv", index=False)
    pd.testing.assert_frame_equal(tieline.read(frame), tieline.read(tmp_path / "a.csv"))
    assert tieline.read(frame.set_index("T/K"))["T_K"].tolist() == [300, 300]
    assert tieline.read({"t": [25]}, units={"t": "°C"})["T_K"].tolist() == [298.15]


@pytest.mark.parametrize("heading", ["x1", "x_1"])
def test_a_fault_in_columns_names_its_row(heading):
    with pytest.raises(InputError, match="in row 1, x1 is 44"):
        tieline.read({heading: [0.1, 44]})
