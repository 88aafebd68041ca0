"""The kind that docs/developing.md shows how to add."""

import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from commands import write
from property_systems import assert_slope
from synthetic import fit, values
from systems import CO2, PR, ROOT, load
from thermoml_files import data_set, report

from tieline import load_model
from tieline.measurements.registry import kind_named

PACKAGE = ROOT / "src/tieline"
T = np.linspace(250, 900, 8)  # through the Boyle temperature of CO2


def test_the_manual_shows_all_three_places_that_know_the_kind():
    manual = (ROOT / "docs/developing.md").read_text(encoding="utf-8")
    # reading/generated is a source of data, with its own list of what CoolProp can tabulate.
    paths = (path for path in PACKAGE.rglob("*.py") if path.parent.name != "generated")
    sources = {str(path.relative_to(PACKAGE)): path.read_text(encoding="utf-8") for path in paths}
    own, registry = "measurements/properties/second_virial.py", "measurements/registry.py"
    knowing = {name for name, text in sources.items() if re.search(r"B2_cm3_mol|second-virial", text)}
    assert knowing == {own, registry, "quantities.py"}
    assert sources[own] in manual
    section = manual.partition("## Adding a kind")[2].rpartition("```")[2]
    line, entry = re.findall(r"(?:^    .*\n)+", section, re.MULTILINE)[:2]
    assert line in sources[registry] and entry in sources["quantities.py"]


def test_the_reader_fit_figure_and_predict_follow_from_them(tieline_command):
    B = load({"eos": "pr", "components": [CO2]}).second_virial(T).B
    assert B[0] < 0 < B[-1]
    pd.DataFrame({"T / K": T, "Second virial coefficient / m3/mol": B}).to_csv("b.csv", index=False)
    write(Path("start.yaml"), {"eos": "pr", "components": [CO2 | {"omega": 0.1}]})
    done = tieline_command("fit", "b.csv", "--model", "start.yaml", "--free", "omega", "-o", "out")
    assert done.code == 0 and Path("out/figures/B2.png").exists(), done.err
    assert load_model("out/model.yaml").values["omega[1]"] == pytest.approx(CO2["omega"], rel=1e-7)
    predicted = tieline_command("predict", "out/model.yaml", "second-virial", "b.csv").table
    np.testing.assert_allclose(predicted.B2_calc_cm3_mol, 1e6 * B, rtol=1e-6)
    assert "second-virial" in re.sub(r"\n\s*", "", tieline_command("predict", "--help").out)


def test_thermoml_is_read_with_no_entry_of_its_own(tieline_command):
    measured, temperature = ("2nd virial coefficient, m3/mol", "Gas", None), ("Temperature, K", None, None)
    rows = [(300, -1.2e-4), (400, -6e-5)]
    write(Path("b.xml"), report(data_set([1], measured, [temperature], rows, phases=["Gas"])))
    assert tieline_command("read", "b.xml").table.B2_cm3_mol.tolist() == pytest.approx([-120, -60])


def test_a_mixtures_coefficients_give_its_binary_parameter_with_exact_slopes():
    table = pd.DataFrame({"T_K": T, "x1": 0.4, "B2_cm3_mol": 1e6 * load(PR).second_virial(T, 0.4).B})
    start = load(PR, k12=0)
    assert values(fit(table, ["k12"], start)) == pytest.approx([0.125], rel=1e-7)
    kind = kind_named("second-virial")("second-virial", start, table, np.arange(len(T)))
    slope = kind.solve(start.bound, {}).slopes(start.direction("k12"))["B2_cm3_mol"]
    assert_slope(start, "k12", lambda m: kind.solve(m.bound, {}).values["B2_cm3_mol"], slope)
