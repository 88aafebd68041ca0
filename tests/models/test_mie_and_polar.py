import feos
import numpy as np
import pytest
import si_units as si
import teqp

import tieline
from tieline.equilibrium.phase.properties import describe

# Lafitte et al. 2013; Gross 2005; Gross and Vrabec 2006.
METHANE = {"m": 1.0, "sigma_A": 3.7412, "eps_K": 153.36, "lambda_r": 12.65, "lambda_a": 6.0}
DECANE = {"m": 2.9976, "sigma_A": 4.589, "eps_K": 400.79, "lambda_r": 18.885, "lambda_a": 6.0}
R14 = {"m": 1.0, "sigma_A": 4.3372, "eps_K": 232.62, "lambda_r": 42.553, "lambda_a": 5.1906}
METHANOL = {"m": 1.5283, "sigma_A": 3.3063, "eps_K": 167.72, "lambda_r": 8.6556, "lambda_a": 6.0}
METHANOL |= {"sites": "2B", "eps_hb_K": 2904.7, "r_c": 0.41314}
BUTANOL = {"m": 2.4377, "sigma_A": 3.7856, "eps_K": 278.92, "lambda_r": 11.66, "lambda_a": 6.0}
BUTANOL |= {"sites": "2B", "eps_hb_K": 2728.1, "r_c": 0.32449}
CO2 = {"m": 1.5131, "sigma_A": 3.1869, "eps_K": 163.33, "Q_DA": 4.4}
BENZENE = {"m": 2.2463, "sigma_A": 3.7852, "eps_K": 296.24, "Q_DA": 5.5907}
ACETONE = {"m": 2.7447, "sigma_A": 3.2742, "eps_K": 232.99, "mu_D": 2.88}
CHLOROMETHANE = {"m": 1.807, "sigma_A": 3.3034, "eps_K": 229.97, "mu_D": 1.896}
STATES = [(250.0, 7000.0, 0.3), (350.0, 100.0, 0.6), (600.0, 5000.0, 0.9)]
FEOS_KEYS = {"m": "m", "sigma_A": "sigma", "eps_K": "epsilon_k", "lambda_r": "lr", "lambda_a": "la"}
FEOS_KEYS |= {"mu_D": "mu", "Q_DA": "q"}


def ours(eos, components, k12=0.03):
    named = [{"name": f"fluid {i}"} | component for i, component in enumerate(components)]
    return tieline.load_model({"eos": eos, "components": named, "parameters": {"k12": k12}})


def energy_and_Z(model, T, rho, x1):
    at = np.array([T]), rho * np.array([[x1], [1 - x1]])
    return [describe(model.bound, "helmholtz", *at)[0], describe(model.bound, "Pi", *at)[0] / rho]


def record(one):
    values = {name: one[key] for key, name in FEOS_KEYS.items() if key in one}
    if "sites" in one:
        values["association_sites"] = [
            {"na": 1, "nb": 1, "rc_ab": one["r_c"], "epsilon_k_ab": one["eps_hb_K"]}
        ]
    return feos.PureRecord(feos.Identifier(name=str(one["m"])), 50.0, **values)


def of_feos(eos, components, T, rho, x1):
    records = list(map(record, components))
    equation = getattr(feos.EquationOfState, eos)(feos.Parameters.new_binary(records, k_ij=0.03))
    state = feos.State(
        equation, T * si.KELVIN, density=rho * si.MOL / si.METER**3, composition=np.array([x1, 1 - x1])
    )
    energy = state.molar_helmholtz_energy(feos.Contributions.Residual) / (si.RGAS * T * si.KELVIN)
    return [energy, state.compressibility()]


@pytest.mark.parametrize("components", [(METHANE, DECANE), (R14, METHANE)])
def test_saft_vr_mie_agrees_with_teqp(components):
    keys = {"m": "m", "sigma_A": "sigma_Angstrom", "eps_K": "epsilon_over_k"}
    coeffs = [
        {"name": "", "BibTeXKey": ""} | {keys.get(key, key): value for key, value in one.items()}
        for one in components
    ]
    theirs = teqp.make_model(
        {"kind": "SAFT-VR-Mie", "model": {"coeffs": coeffs, "kmat": [[0, 0.03], [0.03, 0]]}}
    )
    model = ours("saft-vr-mie", components)
    for T, rho, x1 in STATES:
        state = T, rho, np.array([x1, 1 - x1])
        expected = [theirs.get_Ar00(*state), 1 + theirs.get_Ar01(*state)]
        assert energy_and_Z(model, T, rho, x1) == pytest.approx(expected, rel=1e-8)


@pytest.mark.parametrize("components", [(METHANOL, BUTANOL), (METHANE, DECANE), (R14, METHANOL)])
def test_saft_vr_mie_agrees_with_feos(components):
    model = ours("saft-vr-mie", components)
    for state in STATES:
        assert energy_and_Z(model, *state) == pytest.approx(
            of_feos("saftvrmie", components, *state), rel=1e-8
        )


@pytest.mark.parametrize("components", [(ACETONE, CHLOROMETHANE), (CO2, BENZENE), (CO2, ACETONE)])
def test_polar_pc_saft_agrees_with_feos(components):
    model = ours("pc-saft", components)
    for state in STATES:
        assert energy_and_Z(model, *state) == pytest.approx(of_feos("pcsaft", components, *state), rel=1e-8)


def test_a_polar_component_may_vanish():
    gamma = ours("pc-saft", (CO2, ACETONE)).activity_coefficients(260, 5e6, [0, 1e-7, 1 - 1e-7, 1]).gamma
    assert gamma[[0, 3]] == pytest.approx(gamma[[1, 2]], rel=1e-5)


def test_saft_vr_mie_has_the_vapour_pressure_that_feos_finds():
    model = tieline.load_model({"eos": "saft-vr-mie", "components": [{"name": "methanol"} | METHANOL]})
    equation = feos.EquationOfState.saftvrmie(feos.Parameters.new_pure(record(METHANOL)))
    expected = feos.PhaseEquilibrium.pure(equation, 338 * si.KELVIN).vapor.pressure() / si.PASCAL
    assert pytest.approx(expected, rel=1e-8) == model.saturation(338).P
