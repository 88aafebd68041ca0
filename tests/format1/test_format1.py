"""What users stored with the first release still opens. README.md says how the files were made."""

import json
import shutil
from pathlib import Path

import pandas as pd
import pytest
import yaml
from commands import snakemake

import tieline

HERE = Path(__file__).parent
OUTPUTS = HERE / "outputs"
FIT = Path("results/small/fits/one")


@pytest.fixture
def project(tmp_path, monkeypatch):
    monkeypatch.delenv("TIELINE_LITERATURE", raising=False)
    return shutil.copytree(HERE / "project", tmp_path / "project")


def assert_holds(new, old, where="top"):
    """Every key and value of the old content is in the new."""
    if isinstance(old, dict):
        for key, value in old.items():
            assert_holds(new[key], value, key)
    elif isinstance(old, list):
        for new_item, old_item in zip(new, old, strict=True):
            assert_holds(new_item, old_item, where)
    else:
        assert new == (pytest.approx(old, rel=1e-5) if isinstance(old, float) else old), where


def assert_same_table(project, path, but=()):
    old = pd.read_csv(OUTPUTS / path).drop(columns=list(but))
    pd.testing.assert_frame_equal(pd.read_csv(project / path)[old.columns], old, rtol=1e-5, check_dtype=False)


@pytest.mark.parametrize(
    "stored", list(pd.read_csv(HERE / "models/bubble_points.csv").itertuples()), ids=lambda row: row.model
)
def test_a_model_file_opens_whole_and_gives_what_it_gave(stored):
    path = HERE / f"models/{stored.model}.yaml"
    model = tieline.load_model(path)
    found = model.bubble_pressure(stored.T_K, stored.x1)
    assert (found.P, found.rho_liq) == pytest.approx((stored.P_Pa, stored.rho_liq_mol_m3), rel=1e-9)
    content = yaml.safe_load(path.read_text(encoding="utf-8"))
    del content["format"]
    assert_holds(model.to_dict(), content)


def test_the_model_and_points_of_a_stored_fit_can_be_predicted_again(tieline_command):
    points = OUTPUTS / FIT / "points.csv"
    again = tieline_command("predict", OUTPUTS / FIT / "model.yaml", "bubble-p", points).table
    assert again.P_calc_MPa.to_numpy() == pytest.approx(pd.read_csv(points).P_calc_MPa, rel=1e-9)


def test_a_folder_made_by_init_runs_and_gives_what_it_gave(project):
    snakemake(project, "--cores", "1", "all", "check", "results/campaigns/few/pr_k12/0.fits.csv")
    for table in ("fits/one/points.csv", "fits/one/deviations.csv", "tables/deviations.csv"):
        assert_same_table(project, f"results/small/{table}")
    assert_same_table(project, "results/campaigns/few/pr_k12/0.fits.csv", but=["warnings"])
    new, old = (json.loads((folder / FIT / "parameters.json").read_text()) for folder in (project, OUTPUTS))
    assert set(old) <= set(new)
    assert_holds(new["parameters"], old["parameters"])


def test_later_steps_build_on_stored_results(project):
    shutil.copytree(OUTPUTS, project, dirs_exist_ok=True)
    (project / FIT / "report.html").touch()  # too large to keep, and no step reads it
    built = ["results/small/predictions/warm/points.csv", "results/campaigns/few/fits.csv"]
    for path in built:
        (project / path).unlink()
    snakemake(project, *built, "check", "--allowed-rules", "predict", "campaign_summary", "check")
    for path in built:
        assert_same_table(project, path)
    assert (project / FIT / "parameters.json").read_bytes() == (
        OUTPUTS / FIT / "parameters.json"
    ).read_bytes()
