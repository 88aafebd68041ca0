import numpy as np
import pytest
from oracles import CO2_CYCLOHEXANE, Binary, random_binary
from phase_systems import CRISCIU, TYPES

from tieline.equilibrium.diagrams.curves import phase_curves

CO2_ETHANE = Binary((304.21, 305.32), (7.383e6, 4.872e6), (0.2236, 0.099), 0.13)


def kinds(branches):
    return [branch.kind for branch in branches]


def test_an_isotherm_follows_teqp_and_closes():
    (branch,) = phase_curves(CO2_CYCLOHEXANE.model().bound, "T", 400.0)
    assert branch.x1[0] < 1e-12
    assert branch.x1[-1] == branch.y1[-1]
    assert max(abs(np.diff(branch.x1)).max(), abs(np.diff(branch.y1)).max()) < 0.015
    liquid, vapour = np.array(CO2_CYCLOHEXANE.isotherm(400.0)).transpose(1, 2, 0)
    x1, P = (
        liquid[0] / liquid.sum(axis=0),
        [CO2_CYCLOHEXANE.teqp().get_pr(400.0, rho) for rho in vapour.T.copy()],
    )
    P = P + vapour.sum(axis=0) * 8.31446261815324 * 400
    np.testing.assert_allclose(np.interp(x1, branch.x1, branch.P), P, rtol=1e-3)


def test_an_isotherm_passes_through_an_azeotrope():
    (branch,) = phase_curves(CO2_ETHANE.model().bound, "T", 250.0)
    assert sorted(branch.x1[[0, -1]]) == pytest.approx([0, 1], abs=1e-12)
    signs = np.sign(branch.y1 - branch.x1)[1:-1]
    (turn,) = np.flatnonzero(signs[1:] != signs[:-1])
    assert abs(turn + 1.5 - branch.P.argmax()) <= 1


def test_an_isotherm_may_have_two_critical_points():
    branches = phase_curves(CO2_ETHANE.model().bound, "T", 298.0)
    assert [branch.x1[-1] == branch.y1[-1] for branch in branches] == [True, True]


@pytest.mark.parametrize("P", [10e6, 15.499e6])
def test_an_isobar_may_touch_neither_axis(P):
    loop, liquids = phase_curves(CRISCIU["pr"].bound, "P", P)
    assert (loop.kind, liquids.kind) == ("vapour-liquid", "liquid-liquid")
    assert loop.x1[[0, -1]].tolist() == loop.y1[[0, -1]].tolist()
    assert loop.T.min() < 415.79 < loop.T.max()


@pytest.mark.parametrize(("held", "value"), [("T", 250.0), ("P", 1e6)])
def test_three_branches_meet_at_a_three_phase_tie_line(held, value):
    *boiling, tie, liquids = branches = phase_curves(CRISCIU["pr"].bound, held, value)
    assert kinds(branches) == ["vapour-liquid", "vapour-liquid", "three-phase", "liquid-liquid"]
    ends = sorted(x[0] for branch in (*boiling, liquids) for x in (branch.x1, branch.y1))
    assert ends == pytest.approx(tie.x1.repeat(2))


def test_there_is_no_curve_where_all_is_one_phase():
    assert phase_curves(TYPES["I"].model().bound, "T", 400.0) == []


@pytest.mark.parametrize("seed", range(12))
def test_tie_lines_are_stable_by_brute_force(seed):
    binary, T = random_binary(seed)
    model = binary.model()
    branches = phase_curves(model.bound, "T", T) + phase_curves(model.bound, "P", 2e6)
    assert {branch.status for branch in branches} == {"ok"}
    for branch in (branch for branch in branches if branch.kind != "three-phase"):
        for k in (len(branch.T) // 3, 2 * len(branch.T) // 3):
            T, P, ends = branch.T[k], branch.P[k], np.sort([branch.x1[k], branch.y1[k]])
            if ends[1] - ends[0] > 1e-3:
                x = np.concatenate([ends.clip(1e-15, 1 - 1e-15), np.linspace(1e-4, 1 - 1e-4, 1000)])
                g = binary.gibbs(T, P, x)
                assert (g - g[0] - (g[1] - g[0]) * (x - x[0]) / (x[1] - x[0])).min() > -1e-8
