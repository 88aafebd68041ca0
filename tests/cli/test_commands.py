import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import teqp
from commands import write
from systems import CYCLOHEXANE, PR, load, reference

import tieline


@pytest.fixture
def model(tmp_path):
    return write(tmp_path / "model.yaml", PR)


@pytest.fixture
def data(tmp_path):
    T, x1 = np.repeat([320.0, 360.0, 400.0], 6), np.tile(np.linspace(0.05, 0.55, 6), 3)
    result = load(PR, l12=-0.03).bubble_pressure(T, x1)
    rows = "".join(
        f"{T_k - 273.15:.2f};{P / 1e5:.9f};{x:.2f}\n" for T_k, P, x in zip(T, result.P, x1, strict=True)
    )
    return write(tmp_path / "mes données.csv", "t (°C);Pressure [bar];x₁\n" + rows.replace(".", ","))


def test_help_loads_no_heavy_library():
    program = "import sys, tieline.cli; tieline.cli.parser().format_help(); print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", program], capture_output=True, text=True, check=True
    ).stdout.split()
    assert not {"numpy", "casadi", "pandas", "pydantic", "lmfit", "matplotlib"} & set(loaded)


def test_version(tieline_command):
    assert tieline_command("--version").out == f"tieline {tieline.__version__}\n"


def test_read_prints_canonical_columns_and_says_what_it_understood(tieline_command, data):
    outcome = tieline_command("read", data)
    assert list(outcome.table.columns) == ["T_K", "P_MPa", "x1"] and outcome.table.T_K[0] == pytest.approx(
        320
    )
    assert "bar" in outcome.err


def test_predict_keeps_every_row_and_gives_each_a_status(tieline_command, model, tmp_path):
    points = write(tmp_path / "points.csv", "T_K,x1,label\n313,0.048836,=1+1\n400,0.9,b\n240,0.75,c\n")
    table = tieline_command("predict", model, "bubble-p", points).table
    assert list(table.columns) == ["T_K", "x1", "label", "P_calc_MPa", "y1_calc", "status"]
    assert table.status.tolist() == ["ok", "no-solution", "unstable"] and table.label[0] == "'=1+1"
    assert table.P_calc_MPa[0] == pytest.approx(reference("bubble_points_pr").P_MPa[0], rel=1e-9)
    assert table.P_calc_MPa[1:].isna().all()


@pytest.mark.parametrize(
    ("wanted", "given", "found"),
    [
        ("bubble-t", ["P_MPa", "x1"], {"T_calc_K": "T_K", "y1_calc": "y1"}),
        ("dew-p", ["T_K", "y1"], {"P_calc_MPa": "P_MPa", "x1_calc": "x1"}),
        ("dew-t", ["P_MPa", "y1"], {"T_calc_K": "T_K", "x1_calc": "x1"}),
    ],
)
def test_predict_inverts_the_reference_points(tieline_command, model, tmp_path, wanted, given, found):
    points = reference("bubble_points_pr").query("x1 < 0.15").reset_index()
    table = tieline_command(
        "predict", model, wanted, write(tmp_path / "points.csv", points[given].to_csv(index=False))
    ).table
    np.testing.assert_allclose(table[list(found)], points[list(found.values())], rtol=1e-7)


@pytest.mark.parametrize(
    ("wanted", "column", "coolprop", "tolerance"),
    [
        ("saturation", "P_calc_MPa", ("P", "Q", 0), 0.02),
        ("density", "rho_calc_mol_m3", ("Dmolar", "P", 1e5), 0.02),
        ("joule-thomson", "mu_JT_calc_K_MPa", ("d(T)/d(P)|Hmolar", "P", 1e5), 0.3),
    ],
)
def test_predict_for_a_pure_fluid_is_as_near_the_reference_as_a_cubic_gets(
    tieline_command, tmp_path, wanted, column, coolprop, tolerance
):
    from CoolProp.CoolProp import PropsSI

    model = write(tmp_path / "pure.yaml", {"eos": "pr", "components": [CYCLOHEXANE]})
    table = tieline_command(
        "predict", model, wanted, write(tmp_path / "points.csv", "T_K,P_MPa\n400,0.1\n")
    ).table
    unit = {"saturation": 1e-6, "density": 1, "joule-thomson": 1e6}[wanted]
    assert table[column][0] == pytest.approx(
        unit * PropsSI(coolprop[0], "T", 400, *coolprop[1:], "CycloHexane"), rel=tolerance
    )


def test_diagram(tieline_command, tmp_path):
    model = write(tmp_path / "model.yaml", PR | {"parameters": {"k12": 0.1251, "l12": -0.0276}})
    found = json.loads(tieline_command("diagram", model, "-o", "figures").out)
    assert found["type"] == "II" and found["ucep"]["T_K"] == pytest.approx(257.56, abs=0.05)
    assert found["critical_pressure_maximum"]["P_MPa"] == pytest.approx(15.499, abs=0.01)
    assert {"phase_diagram.png", "phase_diagram.pdf"} <= {path.name for path in Path("figures").iterdir()}


def test_a_fit_recovers_its_parameters_and_writes_files_that_load(tieline_command, model, data):
    outcome = tieline_command("fit", data, "--model", model, "--free", "k12", "l12", "-o", "résultats ici")
    folder = Path("résultats ici")
    assert outcome.code == 0, outcome.err
    record = json.loads((folder / "parameters.json").read_text())
    assert record["format"] == 1 and record["phase_behaviour"]["type"] == "II"
    assert [p["value"] for p in record["parameters"].values()] == pytest.approx([0.125, -0.03], abs=1e-7)
    points = pd.read_csv(folder / "points.csv")
    again = tieline.load_model(folder / "model.yaml").bubble_pressure(points.T_K, points.x1)
    np.testing.assert_allclose(again.P / 1e6, points.P_calc_MPa, rtol=1e-10)
    assert (pd.read_csv(folder / "deviations.csv").group == "isotherm").sum() == 3
    assert "has no l12" in (folder / "report.html").read_text() and not (folder / "teqp.json").exists()


def test_a_fit_by_names_records_its_constants_and_exports_to_teqp(tieline_command, data):
    assert tieline_command("fit", data, "--components", "CO2", "cyclohexane", "--eos", "pr").code == 0
    folder = Path("mes données_fit")
    fitted = tieline.load_model(folder / "model.yaml")
    assert fitted.details[0]["cas"] == "124-38-9" and "looked up" in fitted.details[0]["source"]
    ours, exported = (
        fitted.pressure(350, 12500, 0.4),
        teqp.make_model(json.loads((folder / "teqp.json").read_text())),
    )
    np.testing.assert_allclose(
        exported.get_fugacity_coefficients(350, np.array([5000.0, 7500.0])), np.exp(ours.ln_phi), rtol=1e-9
    )


@pytest.mark.parametrize(
    "words", [["--eos", "pr", "--free", "c1", "c2", "c3"], ["--eos", "soft-saft"]], ids=["cubic", "saft"]
)
def test_a_pure_fluid_fits_in_one_command(tieline_command, tmp_path, words):
    from CoolProp.CoolProp import PropsSI

    T = np.linspace(280, 460, 10)
    table = pd.DataFrame({"T_K": T, "P_MPa": PropsSI("P", "T", T, "Q", 0, "Hexane") / 1e6})
    table = (
        table.assign(rho_liq_mol_m3=PropsSI("Dmolar", "T", T, "Q", 0, "Hexane"))
        if "soft-saft" in words
        else table
    )
    path = write(tmp_path / "hexane.csv", table.to_csv(index=False))
    assert (
        tieline_command(
            "fit", path, "--components", "hexane", *words, "--kind", "reference-eos", "-o", "out"
        ).code
        == 0
    )
    assert (pd.read_csv("out/deviations.csv").AAD < 1.5).all() and "experimental" not in Path(
        "out/report.html"
    ).read_text()


def test_a_thermoml_file_fits_in_one_command(tieline_command, literature):
    assert (
        tieline_command(
            "fit",
            literature / "thermoml/j.fluid.2006.10.021.xml",
            "--components",
            "CO2",
            "R123",
            "--eos",
            "pr",
            "-o",
            "out",
        ).code
        == 0
    )
    overall = pd.read_csv("out/deviations.csv").query("group == 'all'").set_index("quantity")
    assert overall.n.tolist() == [18, 18] and overall.AAD["P_MPa"] < 5


def test_an_excluded_row_is_kept_with_its_reason(tieline_command, model, data):
    write(data, data.read_text() + "46,85;60;0,1\n")
    assert (
        tieline_command(
            "fit", data, "--model", model, "--free", "k12,l12", "--exclude", "20=leak <b>", "-o", "out"
        ).code
        == 0
    )
    assert (
        pd.read_csv("out/points.csv").excluded.iloc[-1] == "leak <b>"
        and "leak &lt;b&gt;" in Path("out/report.html").read_text()
    )
    assert tieline.load_model("out/model.yaml").values["l12"] == pytest.approx(-0.03, abs=1e-7)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("T_K,P_MPa,x1\n300,1,0.1\n300,2,44.2\n", ["line 3", "44.2"]),
        ("T_K,P_MPa,x1\n300,-1,0.1\n", ["line 2", "-1"]),
        ("T_K,P_MPa,x1\n300,NaN,0.1\n", ["line 2"]),
        ("T_K,P_MPa,x1\n300,1,0.1\n310,2,\n", ["line 3", "x1"]),
        ("", ["empty"]),
        ("T_K,P_MPa,x1\n300,1,0.1\n", ["2 free parameters", "only 1"]),
        ("T_K,P,x1\n300,1,0.1\n", ["unit"]),
    ],
)
def test_bad_data_give_one_message_and_exit_2(tieline_command, model, tmp_path, content, words):
    outcome = tieline_command(
        "fit", write(tmp_path / "bad.csv", content), "--model", model, "--free", "k12", "l12"
    )
    assert outcome.code == 2 and not outcome.out and not Path("bad_fit").exists()
    assert all(word in outcome.err for word in ["bad.csv", *words])


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("format: 2\neos: pr\ncomponents: [CO2]", ["line 1", "Upgrade"]),
        ("eos: peng\ncomponents: [CO2]", ["line 1", "pr"]),
        ("eos: pr\nmixng: vdw\ncomponents: [CO2]", ["line 2", '"mixing"']),
        ("eos: pr\ncomponents: [CO2, ethanool]", ["line 2", "ethanol"]),
        ("eos: pr\ncomponents: [CO2, ethanol]\nparameters: {k21: 0.1}", ["line 3", "k12"]),
        ("eos: pr\ncomponents: [CO2, ethanol]\nparameters: {k12: .nan}", ["line 3", "finite"]),
        ("eos: pr\nactivity: nrtl\ncomponents: [CO2, ethanol]", ["line 2", "no meaning"]),
        ("eos: pr\ncomponents:\n- CO2\n- {name: ethanol, Tc: 514}", ["line 4", "Tc_K"]),
        ("eos: pr\ncomponents:\n- CO2\n- {name: ethanol, Tc_K: -514}", ["line 4", "above zero"]),
        ("eos: soft-saft\ncomponents: [CO2, ethanol]", ["line 2", "m of CO2"]),
        ("- just\n- a list", ["key: value"]),
    ],
)
def test_bad_models_give_one_message_and_exit_2(tieline_command, tmp_path, data, content, words):
    outcome = tieline_command("predict", write(tmp_path / "bad.yaml", content), "bubble-p", data)
    assert outcome.code == 2 and all(word in outcome.err for word in ["bad.yaml", *words]), outcome.err


def test_a_fit_with_no_solution_anywhere_exits_1(tieline_command, model, tmp_path):
    outcome = tieline_command(
        "fit", write(tmp_path / "hot.csv", "T_K,P_MPa,x1\n1500,1,0.1\n1500,2,0.2\n"), "--model", model
    )
    assert outcome.code == 1 and "no solution at any point" in outcome.err


def test_inputs_are_never_overwritten(tieline_command, model, data):
    before = model.read_text()
    outcome = tieline_command("fit", data, "--model", model, "-o", ".", "--no-phase-check")
    assert outcome.code == 2 and "overwritten" in outcome.err
    assert model.read_text() == before and {path.name for path in Path().iterdir()} == {model.name, data.name}


def test_a_second_fit_leaves_nothing_of_the_first_but_spares_other_files(tieline_command, model, data):
    tieline_command("fit", data, "--model", model, "--free", "k12", "-o", "out", "--no-phase-check")
    write(Path("out/notes.txt"), "mine")
    assert Path("out/teqp.json").exists()
    tieline_command("fit", data, "--model", model, "--free", "l12", "-o", "out", "--no-phase-check")
    assert not Path("out/teqp.json").exists() and Path("out/notes.txt").read_text() == "mine"


def test_init_never_changes_a_file(tieline_command):
    assert (
        tieline_command("init", "mine").code == 0
        and len(list(Path("mine/config/studies").glob("*.yaml"))) == 5
    )
    write(Path("mine/Snakefile"), "edited")
    assert tieline_command("init", "mine").code == 2 and Path("mine/Snakefile").read_text() == "edited"
