import json

import numpy as np
import pandas as pd
import pytest
from commands import write
from ternaries import ONE_PAIR, TWO_PAIRS, T, ln_activities, lowest_height, nrtl

import tieline

ISLAND = (0.9, 0.0, 0.9, -4.0, 0.0, -4.0)


@pytest.mark.parametrize(
    ("taus", "pairs", "plaits", "triangles"),
    [(ONE_PAIR, 1, 1, 0), (TWO_PAIRS, 2, 0, 0), ((2,) * 6, 3, 0, 1), (ISLAND, 0, 2, 0), ((0,) * 6, 0, 0, 0)],
)
def test_each_type_of_diagram_has_stable_tie_lines_with_equal_activities(taus, pairs, plaits, triangles):
    model = nrtl(taus)
    found = model.ternary_diagram(T)
    counts = len(found.partly_miscible), len(found.plait_points), len(found.three_phase)
    assert (found.status, *counts) == ("ok", pairs, plaits, triangles)
    for region in found.regions:
        lines = region.tie_lines[1:-1]
        assert ln_activities(model, lines[:, 0]) == pytest.approx(ln_activities(model, lines[:, 1]), abs=1e-6)
        assert lowest_height(model, lines[:, 0]).min() > -1e-7


def test_a_plait_point_is_on_the_spinodal_with_no_cubic_term():
    model = nrtl(ONE_PAIR)
    (x,), steps = model.ternary_diagram(T).plait_points, np.array([[1, 0, -1], [0, 1, -1]])
    hessian = (
        (ln_activities(model, x + 1e-5 * steps) - ln_activities(model, x - 1e-5 * steps)) @ steps.T / 2e-5
    )
    sizes, axes = np.linalg.eigh(hessian)
    soft = axes[:, 0] @ steps
    below, here, above = ln_activities(model, x + 1e-4 * np.outer([-1, 0, 1], soft)) @ soft
    assert abs(sizes[0]) < 1e-5 * sizes[1]
    assert abs(below - 2 * here + above) / 1e-8 < 1e-2


def test_the_vapour_around_a_ternary_azeotrope_is_a_ring():
    energies = {f"g{i}{j}": 1500 for i in (1, 2, 3) for j in (1, 2, 3) if i != j}
    alike = [{"name": name, "antoine": [9.0, 1200, -50]} for name in ("first", "second", "third")]
    model = tieline.load_model({"eos": "gamma-phi", "components": alike, "parameters": energies})
    P = 0.97 * model.bubble_pressure(330, [1 / 3] * 3).P
    (region,) = model.ternary_diagram(330, P).regions
    assert (region.kind, *region.ends) == ("vapour-liquid", "ring", "ring")
    assert pytest.approx(P, rel=1e-7) == model.bubble_pressure(330, region.tie_lines[:, 0]).P


def test_the_command_writes_the_triangle_and_its_tie_lines(tieline_command, tmp_path):
    write(tmp_path / "model.yaml", nrtl(ONE_PAIR).to_dict())
    assert "--T" in tieline_command("diagram", "model.yaml").err
    summary = json.loads(tieline_command("diagram", "model.yaml", "--T", T, "-o", "out").out)
    assert summary["partly_miscible"] == [["solvent", "diluent"]]
    assert pd.read_csv("out/tie_lines.csv").x2_alpha.min() == 0 and (tmp_path / "out/ternary.png").exists()
