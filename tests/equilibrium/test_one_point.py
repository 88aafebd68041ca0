"""A single call takes a shorter way than a batch, and must come to the same."""

import numpy as np
import pytest
from agreement import METHODS
from mixtures import as_argument, mixture, states

from tieline.equilibrium import one_point
from tieline.equilibrium.boundaries import coexistence, search

LABELS = ["pr C1+C10:0.04", "pr water+C6:0.48", "pr CO2+C16:0.1", "cpa C1+water:0.01", "pr C1+C6+water"]


def assert_same(singles, batch, fields):
    assert [str(one.status) for one in singles] == batch.status.tolist()
    for name in fields:
        found, expected = np.array([getattr(one, name) for one in singles]), getattr(batch, name)
        assert found.dtype.kind == expected.dtype.kind and type(getattr(singles[0], name)) is np.ndarray
        np.testing.assert_allclose(found, expected, rtol=1e-8)


@pytest.mark.parametrize("label", LABELS)
def test_single_flashes_equal_a_batch(label):
    model, (T, P, z) = mixture(label), states(label, 60)
    singles = [model.flash(*state) for state in zip(T, P, as_argument(z), strict=True)]
    batch = model.flash(T, P, as_argument(z))
    binary = ["x1", "y1", "fraction", "rho_x", "rho_y"] if z.shape[1] == 2 else []
    assert_same(singles, batch, ["T", "P", "count", "fractions", "compositions", "densities", *binary])
    assert [str(one.phases) for one in singles] == batch.phases.tolist()
    quick = [one_point.flash(model.bound, *state) for state in zip(T, P, z.tolist(), strict=True)]
    assert {len(one.fractions) for one in quick if one} == {1, 2}


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("label", LABELS[:3])
def test_single_boundaries_equal_a_batch(label, method):
    call, (T, P, z) = getattr(mixture(label), method), states(label, 12)
    held = T if method.endswith("pressure") else P
    singles = [call(*state) for state in zip(held, z[:, 0], strict=True)]
    assert_same(singles, call(held, z[:, 0]), ["T", "P", "x", "y", "rho_liq", "rho_vap"])


def test_a_single_result_serves_as_a_start():
    model = mixture("pr C1+C10:0.04")
    assert one_point.boundary(model.bound, True, "T", 400.0, [0.2, 0.8])
    start = model.bubble_pressure(400, 0.2)
    assert pytest.approx(model.bubble_pressure(401, 0.2).P) == model.bubble_pressure(401, 0.2, start=start).P


@pytest.mark.parametrize("held", ["T", "P"])
@pytest.mark.parametrize("bubble", [True, False])
@pytest.mark.parametrize("label", LABELS)
def test_the_search_accepts_every_answer_that_skips_it(label, bubble, held):
    model, (T, P, z) = mixture(label).bound, states(label, 200)
    value, z = T if held == "T" else P, z.T
    start = coexistence.estimate(model, bubble, held, value, z)
    found = coexistence.settle(model, held, value, z, start)
    plain = found.plain == coexistence.PLAIN[bubble]
    judge = search.Search(model, bubble, held, value, z, np.zeros(len(T), bool), test=False)
    with np.errstate(all="ignore"):
        rank, settled = judge.judge_newton(slice(None), found.state, found.converged, warm=False)
    assert plain.any() and (rank[plain] == search.WANTED).all() and settled[plain].all()
