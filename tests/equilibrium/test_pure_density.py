import numpy as np
import pytest
from pure_models import DENSE, WITH_GAS, model

from tieline.equilibrium.boundaries.pure import critical_points
from tieline.equilibrium.phase.properties import describe
from tieline.models.base import R
from tieline.substances.components import lookup

PACKINGS = np.concatenate(
    [
        np.geomspace(1e-9, 0.01, 200)[:-1],
        np.linspace(0.01, 0.99, 4000)[:-1],
        1 - np.geomspace(0.01, 1e-6, 100),
    ]
)


def scan(fluid, T, pressures):
    """For each pressure, a bracket of the rising root in range that has the lowest Gibbs energy."""
    rho = PACKINGS / describe(fluid.bound, "eta", np.array([T]), np.ones((1, 1)))
    P, a, valid = (
        describe(fluid.bound, what, np.full(len(rho), T), rho[None])
        for what in ("P", "helmholtz", "in_range")
    )
    wanted = pressures[:, None]
    crossing = (P[:-1] < wanted) & (P[1:] >= wanted) & (valid[1:] > 0)
    gibbs = np.where(crossing, (np.log(rho) + a + wanted / (rho * R * T))[:, 1:], np.inf)
    best = gibbs.argmin(axis=1)
    return crossing.any(axis=1), rho[best], rho[best + 1]


@pytest.mark.parametrize(
    ("eos", "name"),
    [(eos, name) for eos in WITH_GAS + DENSE for name in ("argon", "R152a")]
    + [(eos, "toluene") for eos in DENSE],
)
def test_density_is_the_stable_root_of_a_scan(eos, name):
    fluid, constants = model(eos, name), lookup(name).constants
    Tc, Pc = constants["Tc_K"], 1e6 * constants["Pc_MPa"]
    states = [
        (Tr * Tc, Pc * np.geomspace(1e-3, 100, 40)) for Tr in (0.4, 0.52, 0.6, 0.7, 0.85, 0.97, 1.02, 1.2, 3)
    ]
    if eos not in DENSE:
        own = critical_points(fluid.bound)
        states += [(Tr * own.T[0], own.P[0] * np.linspace(0.9, 1.02, 40)) for Tr in (0.99, 0.9995, 1.0005)]
    solved = 0
    for T, P in states:
        found, (exists, low, high) = fluid.density(T, P), scan(fluid, T, P)
        np.testing.assert_array_equal(found.status == "ok", exists)
        assert "not-converged" not in found.status
        assert np.isnan(found.rho[~exists]).all()
        assert ((low <= found.rho) & (found.rho <= high))[exists].all()
        solved += exists.sum()
    assert solved > 50


@pytest.mark.parametrize(
    ("eos", "name", "T", "P"),
    [
        ("improved-vdw", "argon", 140, 1e7),
        ("virial", "argon", 80, 1e4),
        ("virial", "toluene", 800, 1e5),
        ("virial", "toluene", 400, 1e7),
        ("lir", "argon", 300, 1e5),
        ("dseos", "argon", 300, 1e5),
        ("lir", "argon", 900, 1e9),
        ("song-mason", "argon", 1500, 1e6),
    ],
)
def test_states_beyond_an_equation_are_out_of_range(eos, name, T, P):
    found = model(eos, name).density(T, P)
    assert found.status == "out-of-range" and np.isnan(found.rho)


@pytest.mark.parametrize("eos", DENSE)
def test_dense_equations_have_no_vapour_and_no_fugacity(eos):
    fluid = model(eos, "toluene")
    assert fluid.density(300, 1e3, phase="vapour").status == "out-of-range"
    assert fluid.saturation(400).status != "ok"
    liquid = fluid.density(300, 1e5)
    assert liquid.status == "ok" and np.isnan(liquid.ln_phi).all()
