"""A component with sites and no energy of its own bonds only to others."""

import feos
import numpy as np
import pytest
import si_units as si
from synthetic import bubble_points, fit

import tieline

METHANOL = {"m": 1.5255, "sigma_A": 3.23, "eps_K": 188.9, "eps_hb_K": 2899.5, "kappa_hb": 0.035176}
ACETONE = {"m": 2.7447, "sigma_A": 3.2742, "eps_K": 232.99, "eps_hb_K": 0, "kappa_hb": 0.035176}


def pc_saft():
    fluids = {"methanol": METHANOL, "acetone": ACETONE}
    components = [{"name": name, "sites": "2B", **fluid} for name, fluid in fluids.items()]
    return tieline.load_model({"eos": "pc-saft", "components": components})


def test_pc_saft_matches_feos():
    records = [
        feos.PureRecord(
            feos.Identifier(name=str(c["m"])),
            30.0,
            m=c["m"],
            sigma=c["sigma_A"],
            epsilon_k=c["eps_K"],
            association_sites=[{"kappa_ab": c["kappa_hb"], "epsilon_k_ab": c["eps_hb_K"], "na": 1, "nb": 1}],
        )
        for c in (METHANOL, ACETONE)
    ]
    oracle = feos.EquationOfState.pcsaft(feos.Parameters.new_binary(records))
    for T, x1 in ((250, 0.01), (330, 0.4), (450, 0.95)):
        theirs = feos.PhaseEquilibrium.bubble_point(oracle, T * si.KELVIN, np.array([x1, 1 - x1]))
        assert (
            pytest.approx(theirs.vapor.pressure() / si.PASCAL, rel=1e-7) == pc_saft().bubble_pressure(T, x1).P
        )


def test_derivatives_are_finite_up_to_the_pure_ends_and_the_energy_can_be_fitted_from_zero():
    model, x1 = pc_saft(), np.array([0, 1e-9, 0.5, 1])
    found = model.bubble_pressure(330, x1, gradient=["eps_hb_K[2]", "kappa_hb[2]"])
    raised = model.with_values({"eps_hb_K[2]": 1e-3})
    slope = (raised.bubble_pressure(330, x1).P - found.P) / 1e-3
    np.testing.assert_allclose(found.gradient["eps_hb_K[2]"], slope, rtol=1e-3, atol=1e-4)
    assert np.isfinite(found.gradient["kappa_hb[2]"]).all()
    data = bubble_points(model.with_values({"eps_hb_K[2]": 400}), T=[330.0])
    assert fit(data, ["eps_hb_K[2]"], model).parameters["eps_hb_K[2]"].value == pytest.approx(400, rel=1e-4)
