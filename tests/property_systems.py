"""Models for the tests of caloric and mixing properties, and slopes by finite differences."""

import feos
import numpy as np
from systems import CO2, CYCLOHEXANE, PR

# With constant ideal-gas heat capacities, so that no correlation enters a comparison.
CALORIC_PR = PR | {
    "components": [
        CO2 | {"cp_ideal_J_mol_K": 38.0, "M_g_mol": 44.01},
        CYCLOHEXANE | {"cp_ideal_J_mol_K": 120.0, "M_g_mol": 84.16},
    ]
}
_SAFT = [  # Gross and Sadowski (2002): name, M, m, sigma, epsilon, association energy and volume
    ("methanol", 32.042, 1.5255, 3.23, 188.9, 2899.5, 0.035176),
    ("water", 18.015, 1.0656, 3.0007, 366.51, 2500.7, 0.034868),
]
METHANOL_WATER = {
    "eos": "pc-saft",
    "components": [
        {"name": name, "M_g_mol": M, "m": m, "sigma_A": sigma, "eps_K": eps, "sites": "2B"}
        | {"eps_hb_K": energy, "kappa_hb": volume, "cp_ideal_J_mol_K": 40.0}
        for name, M, m, sigma, eps, energy, volume in _SAFT
    ],
    "parameters": {"k12": -0.05},
}


def methanol_water_in_feos():
    records = [
        feos.PureRecord(
            feos.Identifier(name=name),
            M,
            m=m,
            sigma=sigma,
            epsilon_k=eps,
            association_sites=[{"na": 1, "nb": 1, "epsilon_k_ab": energy, "kappa_ab": volume}],
        )
        for name, M, m, sigma, eps, energy, volume in _SAFT
    ]
    return feos.EquationOfState.pcsaft(feos.Parameters.new_binary(records, k_ij=-0.05))


def assert_slope(model, name, calculate, slope):
    """`slope` is the derivative of calculate(model) by the parameter."""
    value = model.values[name]
    step = 1e-5 * (abs(value) or 1)
    above, below = (calculate(model.with_values({name: value + sign * step})) for sign in (1, -1))
    expected = (np.array(above) - np.array(below)) / (2 * step)
    assert np.isfinite(expected).all() and expected.any()
    np.testing.assert_allclose(slope, expected, rtol=2e-6, atol=1e-8 * abs(expected).max())
