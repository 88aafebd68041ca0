import json
import re

import numpy as np
import pandas as pd
import pytest
import teqp
from systems import DMF, PC_SAFT, PR, R134A, load

import tieline
from tieline.report import export
from tieline.report.tables import TextTable

HOSTILE = ["<script>alert(1)</script>", r"$\frac{1$ 50% & a_b", "=cmd|' /c calc'!A1", r"_\input{secret}"]


def test_tables_keep_text_as_text():
    table = TextTable(["a|b", "value"], [[text, -1.5] for text in HOSTILE], "100% <b>")
    latex, markdown = table.latex(), table.markdown()
    assert r"\$\textbackslash{}frac\{1\$ 50\% \& a\_b & $-$1.5" in latex and r"\input" not in latex
    assert not re.search(r"(?<!\\)[<>]", markdown) and r"| a\|b | value |" in markdown


def test_names_and_sources_stay_text_in_every_file_of_a_fit(tmp_path):
    T, x1 = np.full(12, 350.0), np.linspace(0.05, 0.5, 12)
    data = {
        "T_K": T,
        "x1": x1,
        "P_MPa": load(PR).bubble_pressure(T, x1).P / 1e6,
        "source": np.repeat(HOSTILE, 3),
    }
    components = [c | {"name": name} for c, name in zip(PR["components"], [HOSTILE[0], "1e3"], strict=True)]
    tieline.fit(PR | {"components": components}, data, ["k12"], output=tmp_path)
    page = (tmp_path / "report.html").read_text()
    assert "<script" not in page and "&lt;script&gt;" in page
    assert not re.search(r"""(?:src|href)=["'](?!data:|#)""", page)
    assert pd.read_csv(tmp_path / "points.csv").source[6].startswith("'=")
    assert tieline.load_model(tmp_path / "model.yaml").components == [HOSTILE[0], "1e3"]


HEAVY = {"name": "heavy", "Tc_K": 723.0, "Pc_MPa": 1.4, "omega": 0.72}
TWU = {"L": 0.2, "M": 0.86, "N": 2.2}


@pytest.mark.parametrize(
    "content",
    [
        PR | {"components": [PR["components"][0], HEAVY]},
        PR | {"eos": "srk"},
        PR | {"alpha": "mathias-copeman", "components": [R134A, DMF]},
        PR | {"alpha": "twu", "components": [c | TWU for c in PR["components"]]},
        PC_SAFT,
        {"eos": "soft-saft", "components": PC_SAFT["components"]},
    ],
    ids=["heavy", "srk", "mathias-copeman", "twu", "pc-saft", "soft-saft"],
)
def test_teqp_loads_the_export_and_gives_the_same_fugacities(content):
    model = load(content)
    exported = teqp.make_model(json.loads(json.dumps(export.teqp_json(model))))
    theirs = exported.get_fugacity_coefficients(350, np.array([36.0, 4.0]))
    np.testing.assert_allclose(np.log(theirs), model.pressure(350, 40, 0.9).ln_phi, rtol=1e-8)


@pytest.mark.parametrize("parameters", [{"l12": 0.01}, {"k12_T": 1e-4}])
def test_what_teqp_cannot_represent_is_not_exported(parameters):
    with pytest.raises(export.NotExportable, match=next(iter(parameters))):
        export.teqp_json(load(PR, **parameters))
