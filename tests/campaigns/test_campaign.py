import shutil

import numpy as np
import pandas as pd
import pytest
from commands import snakemake, write
from systems import PR, load

SYSTEMS = """\
system,name1,name2,Tc1_K,Pc1_MPa,omega1,Tc2_K,Pc2_MPa,omega2,m1,family
007,CO2,cyclohexane,304.21,7.383,0.22362,553.8,4.08,0.20805,2.07,a
b,CO2,cyclohexane,304.21,7.383,0.22362,553.8,4.08,0.20805,,b
misspelt,CO2,cyclohexaen,,,,,,,,b
empty,CO2,cyclohexane,,,,,,,,b
"""
CAMPAIGN = {
    "title": "Four systems",
    "citation": "Made from a model.",
    "kind": "model",
    "systems": {"file": "systems.csv"},
    "data": {"file": "vle.csv"},
    "class_column": "family",
    "models": {"one": {"model": "pr:k12", "phase_check": False}},
    "jobs": 2,
}


def test_failed_systems_are_reported_and_an_interrupted_run_resumes(tieline_command, tmp_path):
    tieline_command("init", ".")
    for folder in ("studies", "campaigns"):
        shutil.rmtree(tmp_path / "config" / folder)
    x1, folder = np.linspace(0.1, 0.5, 5), tmp_path / "config/campaigns"
    tables = [
        pd.DataFrame(
            {
                "system": name,
                "T_K": 350,
                "x1": x1,
                "P_MPa": load(PR, k12=k12).bubble_pressure(350, x1).P / 1e6,
            }
        )
        for name, k12 in (("007", 0.1), ("b", 0.05), ("misspelt", 0.1))
    ]
    write(folder / "vle.csv", pd.concat(tables).to_csv(index=False))
    write(folder / "systems.csv", SYSTEMS)
    write(folder / "four.yaml", CAMPAIGN)
    results = tmp_path / "results/campaigns/four"

    snakemake(tmp_path, "results/campaigns/four/one/0.fits.csv")
    written = (results / "one/0.fits.csv").stat().st_mtime_ns
    snakemake(tmp_path, "campaigns")
    assert (results / "one/0.fits.csv").stat().st_mtime_ns == written

    fits = pd.read_csv(results / "fits.csv")
    assert fits.system.tolist() == ["007", "b", "misspelt", "empty"]
    assert fits.k12[:2].tolist() == pytest.approx([0.1, 0.05], abs=1e-8)
    assert "cyclohexane" in fits.error[2] and "no row" in fits.error[3]
    classes = pd.read_csv(results / "classes.csv").set_index("class")
    assert classes["not fitted"].to_dict() == {"a": 0, "b": 2, "all": 2}
    assert "2 of 4 fits gave parameters" in (results / "report.html").read_text()
