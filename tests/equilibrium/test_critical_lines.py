import numpy as np
import pytest
import teqp
from oracles import CO2_CYCLOHEXANE, METHANE_DECANE, R
from phase_systems import CRISCIU, PC_SAFT, TYPES

from tieline.equilibrium.diagrams import critical
from tieline.equilibrium.diagrams.critical_lines import locate


def teqp_line(model, Tc, rho_c):
    """Rows of T, P and x1 from the second component's critical point."""
    options = teqp.TCABOptions()
    options.polish = True
    rows = model.trace_critical_arclength_binary(Tc, np.array([0.0, rho_c]), "", options)
    T, P, rho1, rho2 = (
        np.array([row[key] for row in rows])
        for key in ("T / K", "p / Pa", "rho0 / mol/m^3", "rho1 / mol/m^3")
    )
    return np.array([T, P, rho1 / (rho1 + rho2)])


@pytest.mark.parametrize("binary", [CO2_CYCLOHEXANE, TYPES["I"], METHANE_DECANE])
@pytest.mark.parametrize("held", ["T", "P", "x"])
def test_critical_line_matches_teqp(binary, held):
    line = teqp_line(binary.teqp(), binary.Tc[1], binary.Pc[1] / (0.30740130869870386 * R * binary.Tc[1]))
    line = line[:, (line[2] > 0.01) & (line[2] < 0.99) & (line[0] > 1.1 * binary.Tc[0]) & (line[1] < 5e7)]
    found = locate(binary.model().bound, held, line["TPx".index(held)], line)
    assert line.shape[1] > 5
    np.testing.assert_allclose([found.T, found.P, found.x[0]], line, rtol=1e-6)


def test_pc_saft_critical_points_meet_teqps_conditions():
    fluids = [(2.0729, 2.7852, 169.21), (2.5303, 3.8499, 278.11)]
    coeffs = [
        {"name": "", "BibTeXKey": "", "m": m, "sigma_Angstrom": sigma, "epsilon_over_k": eps}
        for m, sigma, eps in fluids
    ]
    model = teqp.make_model({"kind": "PCSAFT", "model": {"coeffs": coeffs, "kmat": [[0, 0.125], [0.125, 0]]}})
    found = locate(PC_SAFT.bound, "x", np.array([[0.1, 0.5, 0.9]]))
    for T, rho in zip(found.T, (found.x * found.rho).T.copy(), strict=True):
        second, third = model.get_criticality_conditions(T, rho)
        assert abs(second) * rho.sum() / (R * T) < 1e-7
        assert abs(third) * rho.sum() ** 2 / (R * T) < 1e-6


def test_of_two_points_at_one_pressure_the_nearer_is_taken():
    near = np.array([[330.0, 510.0], [np.nan, np.nan], [np.nan, np.nan]])
    cold, hot = locate(CRISCIU["pr"].bound, "P", np.array([1e7, 1e7]), near).T
    assert cold < 340 < 500 < hot


def test_there_is_no_point_beyond_the_line():
    assert locate(CRISCIU["pr"].bound, "T", np.array([600.0, 400.0])).converged.tolist() == [False, True]
    assert not locate(CRISCIU["pr"].bound, "P", np.array([15.6e6])).converged[0]


def test_newton_needs_only_a_rough_state():
    model, x = CRISCIU["pr"].bound, np.array([[0.5], [0.5]])
    found = critical.newton(model, "x", x[:1], critical.start(model, np.array([470.0]), np.array([5e3]), x))
    assert pytest.approx(locate(model, "x", x[:1]).T, rel=1e-10) == found.T


@pytest.mark.parametrize(("held", "value"), [("T", 450.0), ("P", 1.2e7), ("x", 0.6)])
@pytest.mark.parametrize("name", ["k12", "Tc_K[2]"])
def test_slopes_match_differences(held, value, name):
    model, value = CRISCIU["pr"], np.array([value])
    h = 1e-5 * model.values[name]
    low, high = (
        locate(model.with_values({name: model.values[name] + d}).bound, held, value) for d in (-h, h)
    )
    differences = np.array([np.log(high.T / low.T), np.log(high.P / low.P), high.x[0] - low.x[0]]) / (2 * h)
    slopes = critical.slopes(
        model.bound.along(model.direction(name)), held, locate(model.bound, held, value).W
    )
    np.testing.assert_allclose(slopes, differences, atol=1e-5 * abs(differences).max())
