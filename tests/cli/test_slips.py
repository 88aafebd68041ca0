"""The slips that users make, and what they are told."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from commands import write
from systems import PR, load

import tieline
from tieline.substances.bonding import gives_hydrogen_bonds
from tieline.tasks import single

QUICK = {"phase_check": False, "data_checks": False}


@pytest.fixture
def points():
    T, x1 = np.repeat([330.0, 380.0], 5), np.tile(np.linspace(0.05, 0.5, 5), 2)
    found = load(PR).bubble_pressure(T, x1)
    return pd.DataFrame({"T_K": T, "P_MPa": found.P / 1e6, "x1": x1, "y1": found.y1})


def test_components_in_the_wrong_order_are_named(points):
    first, second = load(PR).components
    useless, order, *_ = tieline.fit(PR | {"components": PR["components"][::-1]}, points, **QUICK).warnings
    assert "do not use" in useless and "wrong order" in order and f"Name {first} first" in order
    assert second in order


def test_a_study_names_the_wrong_order_too(points, tieline_command):
    write(Path("vle.csv"), points.to_csv(index=False))
    study = {
        "title": "Reversed",
        "data": {"vle": {"file": "vle.csv", "kind": "model", "citation": "Made from a model."}},
        "models": {"pr": PR | {"components": PR["components"][::-1]}},
        "fits": {"one": {"model": "pr", "data": "vle", "free": ["k12"], **QUICK}},
    }
    assert tieline_command("fit", write(Path("study.yaml"), study), "-o", "out").code == 0
    assert "wrong order" in Path("out/report.html").read_text()


@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_a_table_that_ends_at_the_critical_point_is_told_what_to_do(tmp_path):
    model = load({"eos": "pr", "alpha": "mathias-copeman", "components": PR["components"][:1]})
    found = model.saturation([250, 270, 290, 304])
    columns = {"T_K": found.T, "P_MPa": found.P / 1e6, "h_vap_J_mol": found.h_vap * [1, 1, 1, 0]}
    path = write(tmp_path / "saturation.csv", pd.DataFrame(columns).to_csv(index=False))
    with pytest.raises(tieline.InputError, match="line 5: h_vap_J_mol is 0"):
        tieline.fit(model, path, ["c1"])
    result = tieline.fit(model.with_values({"c1": 0.5}), path, ["c1"], exclude={5: "critical"})
    assert (
        result.parameters["c1"].value == pytest.approx(model.values["c1[1]"]) and result.deviations.n[0] == 3
    )


def test_a_quantity_that_is_not_fitted_does_not_condemn_the_fit():
    model = load({"eos": "pr", "alpha": "mathias-copeman", "components": PR["components"][:1]})
    found = model.saturation([230, 250, 270, 290])
    columns = {"T_K": found.T, "P_MPa": found.P / 1e6, "h_vap_J_mol": 2 * found.h_vap}
    assert not tieline.fit(model, columns, ["c1"], weights={"h_vap": 0}).warnings


def test_a_comparison_names_the_wrong_order_too(points):
    result = tieline.compare(["pr", "srk"], points, components=PR["components"][::-1])
    assert "wrong order" in result.warnings[0]


def test_exchanged_phases_are_named(points):
    result = tieline.fit(PR, points.rename(columns={"x1": "y1", "y1": "x1"}), **QUICK)
    assert any("exchanged" in warning for warning in result.warnings)


def test_scatter_is_no_slip(points):
    noisy = points.assign(P_MPa=points.P_MPa * np.resize([1.06, 0.94], len(points)))
    assert tieline.fit(PR, noisy, **QUICK).notes == []


@pytest.mark.parametrize("names", [["CO2", "CO2"], ["CO2", "R744"]])
def test_one_compound_twice_is_refused(points, names):
    with pytest.raises(tieline.InputError, match="one compound"):
        tieline.fit({"eos": "pr", "components": names}, points)


def test_hydrogen_bonds_are_read_from_the_structure():
    donors = ["ethanol", "water", "ammonia", "acetic acid", "diethylamine", "ethylene glycol", "1-decanol"]
    others = ["acetone", "DMF", "R134a", "CO2", "hexane", "diethyl ether", "hydrogen", "argon", "my oil"]
    assert [name for name in donors + others if gives_hydrogen_bonds(name)] == donors


@pytest.mark.parametrize(
    ("eos", "component", "warning"),
    [
        ("pc-saft", "ethanol", "--sites"),
        ("pc-saft", {"name": "ethanol", "sites": "none"}, None),
        ("pr", "ethanol", "--weight rho_liq=0"),
    ],
)
def test_slips_in_a_pure_fit(eos, component, warning):
    data = {"T_K": [300, 350, 400], "P_MPa": [0.0088, 0.095, 0.52], "rho_liq_mol_m3": [17010, 16010, 14800]}
    alpha = {"alpha": "mathias-copeman"} if eos == "pr" else {}
    notes = tieline.fit({"eos": eos, "components": [component], **alpha}, data, **QUICK).notes
    assert [warning in note for note in notes] == [True] if warning else not notes


def test_fractions_in_memory_must_add_up(points):
    with pytest.raises(tieline.InputError, match=r"in row 0, x1 \+ x2 is 0.35"):
        tieline.fit(PR, points.assign(x2=0.3))


def test_no_measurement_in_memory_is_left_out_unnoticed(points):
    other = points.assign(P_MPa=10 * points.P_MPa).rename(columns={"P_MPa": "P_bar", "y1": "y"})
    as_read, canonical = (tieline.fit(PR, data, **QUICK).points for data in (other, points))
    for name in ("P_MPa", "y1", "P_calc_MPa"):
        assert as_read[name].to_numpy() == pytest.approx(canonical[name].to_numpy())
    with pytest.raises(tieline.InputError, match="than one"):
        tieline.fit(PR, points.rename(columns={"y1": "x1"}))


@pytest.mark.filterwarnings("error")
def test_other_columns_in_memory_may_hold_anything(points):
    data = points.assign(source=np.nan, P_bar=10 * points.P_MPa, u_P_MPa=0.01).join(pd.DataFrame({0: [1]}))
    assert tieline.fit(PR, data, **QUICK).parameters["k12"].value == pytest.approx(0.125)


def test_nothing_that_another_model_calculated_is_kept(tieline_command, points):
    old = write(Path("old.csv"), points.assign(P_calc_MPa=9.0, P_printed_calc_MPa=8.0).to_csv(index=False))
    table = tieline_command("predict", write(Path("model.yaml"), PR), "bubble-t", old).table
    assert list(table.columns[4:]) == ["P_printed_calc_MPa", "T_calc_K", "y1_calc", "status"]


def test_a_fit_says_what_it_understood_and_knows_its_own_files(tieline_command, points, monkeypatch):
    write(Path("data.csv"), points.to_csv(index=False))
    words = ["--components", "CO2", "cyclohexane", "--eos", "pr", "-o", "out"]
    outcome = tieline_command("fit", "data.csv", *words)
    assert all(text in outcome.err for text in ("Read 10 rows", "CAS 124-38-9", "Tc_K = 304.1", "chemicals"))

    monkeypatch.setattr(single, "checked_fit", None)
    for path in Path("out").glob("*.csv"):
        outcome = tieline_command("fit", write(path, Path("data.csv").read_text()), *words)
        assert outcome.code == 2 and outcome.err.startswith(f"{path}: this input would be overwritten")
    assert "data.csv is a file" in tieline_command("fit", "data.csv", *words[:-1], "data.csv/out").err


def test_a_refusal_is_the_only_message(tieline_command):
    model, data = write(Path("model.yaml"), PR), write(Path("data.csv"), "T_K,P_MPa,x1\n300,1,0.1\n")
    for words in (
        ["fit", data, "--model", model, "--free", "k12", "l12"],
        ["fit", data, "--components", "ethanol", "water", "--eos", "psrk"],
        ["predict", model, "dew-p", data],
        ["predict", model, "density", data, "--branch", "retrograde"],
        ["predict", model, "density", data, "--convention", "reference"],
    ):
        outcome = tieline_command(*words)
        assert outcome.code == 2 and len(outcome.err.splitlines()) <= 2 and "Read" not in outcome.err
