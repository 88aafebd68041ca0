import casadi as ca
import feos
import numpy as np
import pytest
import si_units as si
import teqp
from hypothesis import given
from hypothesis import strategies as st
from oracles import R
from systems import PC_SAFT, load, reference

import tieline
from tieline.equilibrium.phase.properties import describe
from tieline.kernels import Bound
from tieline.models.base import Symbols
from tieline.models.saft import soft_saft

CHECKS = reference("soft_saft_check_values")
KEYS = {"m": "m", "sigma_A": "sigma_A", "eps_K": "eps_K", "epsHB_K": "eps_hb_K", "kappaHB_A3": "kappa_hb_A3"}
ETHANOL = {
    "name": "ethanol",
    "m": 1.74,
    "sigma_A": 3.635,
    "eps_K": 234.8,
    "eps_hb_K": 3387,
    "kappa_hb_A3": 2641,
    "sites": "2B",
}
ACID = {
    "name": "acetic acid",
    "m": 1.55,
    "sigma_A": 3.73,
    "eps_K": 290.7,
    "eps_hb_K": 7701,
    "kappa_hb_A3": 75,
    "sites": "1A",
}


def soft(*components):
    return tieline.load_model({"eos": "soft-saft", "components": list(components)})


def model_of(row):
    columns = {key: list(map(float, str(row[column]).split(";"))) for column, key in KEYS.items()}
    quadrupole = {"Q_Cm2": 14.3e-40} if row["quantity"] == "a_quad" else {}
    return soft(
        *(
            {"name": f"fluid {i}", "sites": sites, **quadrupole}
            | {key: values[i] for key, values in columns.items()}
            for i, sites in enumerate(row["sites"].split(";"))
        )
    )


def calculate(model, quantity, T, rho, P, x):
    state, p = (T, rho, x, Symbols(len(x), model.values)), Symbols(len(x), model.values)
    at = (np.array([T]), rho * np.array(x)[:, None])

    def mixture():
        return model.equation.mixture(*state)

    return {
        "a_LJ": lambda: soft_saft.reference(mixture()),
        "a_assoc": lambda: ca.evalf(model.equation.association(*state)),
        "a_chain+(m_mix-1)/Tstar": lambda: soft_saft.chain(mixture()),
        "a_quad": lambda: soft_saft.quadrupole(mixture(), T, x, p, 0),
        "a_res": lambda: describe(model.bound, "helmholtz", *at)[0],
        "Z-1": lambda: describe(model.bound, "Pi", *at)[0] / rho - 1,
        "u_res/RT": lambda: (
            describe(model.bound, "enthalpy", *at)[0] / (R * T)
            - describe(model.bound, "Pi", *at)[0] / rho
            + 1
        ),
        "ln_phi_1": lambda: model.pressure(T, rho, x[0]).ln_phi[0],
        "ln_phi_2": lambda: model.pressure(T, rho, x[0]).ln_phi[1],
        "V_vapour": lambda: 1 / model.density(T, P, phase="vapour").rho,
        "V_liquid": lambda: 1 / model.density(T, P, phase="liquid").rho,
        "p_sat": lambda: model.saturation(T).P,
        "rho_liq_sat": lambda: model.saturation(T).rho_liq,
        "rho_vap_sat": lambda: model.saturation(T).rho_vap,
        "X_vap": lambda: model.saturation(T).unbonded_vap ** (1 / sum(model.equation.sites[0])),
        "T_crit": lambda: model.critical_point().T,
        "p_crit": lambda: model.critical_point().P,
    }[quantity]()


@pytest.mark.parametrize(
    "row", CHECKS.to_dict("records"), ids=CHECKS["id"].astype(str) + " " + CHECKS["quantity"]
)
def test_soft_saft_check_values(row):
    # Row 3 is published with a stray (m - 1)/t, which would not vanish at zero density.
    expected = -0.80087876764575 if row["id"] == 3 else row["expected"]
    x = list(map(float, row["x"].split(";")))
    found = calculate(model_of(row), row["quantity"], row["T_K"], row["rho_mol_m3"], row["p_Pa"], x)
    assert float(found) == pytest.approx(expected, rel=row["rtol"])


@pytest.mark.parametrize(
    "row",
    reference("soft_saft_parameters").query("Q_Cm2 == 0").to_dict("records"),
    ids=lambda row: f"{row['compound']} {row['set']}",
)
def test_saturation_needs_no_guess_and_refuses_the_cold(row):
    model = model_of(row | {"quantity": ""})
    critical = model.critical_point()
    T = np.concatenate([np.linspace(0.2, 0.999, 120), 1 - np.geomspace(1e-4, 1e-9, 6)]) * critical.T
    result, valid = model.saturation(T), T / row["eps_K"] >= 0.6
    assert pytest.approx(row["Tc_model_K"], abs=0.051) == critical.T
    assert result.status.tolist() == np.where(valid, "ok", "out-of-range").tolist()
    # The true liquid lies between the false loops (r = 0.25 to 0.5) and the false branch (above 1.09).
    r = result.rho_liq * 6.02214076e-7 * row["m"] * row["sigma_A"] ** 3
    assert (r[valid] < 1).all() and (r[valid & (0.7 * critical.T > T)] > 0.6).all()
    assert (np.diff(result.P[valid]) > 0).all()
    np.testing.assert_allclose(model.saturation(P=result.P[valid]).T, T[valid], rtol=1e-8)


def test_the_false_dense_root_is_never_returned():
    model = soft({"name": "sphere", "m": 1, "sigma_A": 3.5, "eps_K": 100})
    T, P = np.meshgrid(np.linspace(50, 650, 61), np.geomspace(1e2, 1e10, 60))
    result = model.density(T, P)
    ok = result.status == "ok"
    assert set(result.status[(T < 60) | (T > 600)]) == {"out-of-range"} and set(result.status.flat) == {
        "ok",
        "out-of-range",
    }
    assert ok[(T >= 60) & (T <= 600) & (P < 1e8)].all()
    for rho in result.rho.T:
        assert (np.diff(rho[np.isfinite(rho)]) > 0).all()
    np.testing.assert_allclose(
        model.density(T[ok], P[ok] * 1.0001).rho >= result.rho[ok], True, atol=0, rtol=0
    )


def test_extrapolation_is_warned_of(caplog):
    assert soft(ETHANOL).saturation(0.65 * 234.8).status == "ok"
    assert "extrapolated" in caplog.text


def test_enthalpy_of_vaporisation_obeys_clapeyron():
    result = soft(ACID).saturation([391.04, 391.05, 391.06])
    slope = (result.P[2] - result.P[0]) / 0.02
    assert result.h_vap[1] == pytest.approx(
        391.05 * slope * (1 / result.rho_vap[1] - 1 / result.rho_liq[1]), rel=1e-6
    )
    assert result.h_vap[1] == pytest.approx(23200, abs=50)


@pytest.mark.parametrize(
    "fluid", [ACID, ETHANOL, ETHANOL | {"sites": "3B"}, ETHANOL | {"sites": "4C"}], ids=lambda c: c["sites"]
)
@given(T=st.floats(230, 700), rho=st.floats(-6, 4.2).map(lambda power: 10**power), x1=st.floats(0, 1))
def test_the_inner_solve_of_twins_is_the_closed_form(fluid, T, rho, x1):
    for what in ("helmholtz", "stiffness", "enthalpy"):
        pure = describe(soft(fluid).bound, what, np.array([T]), np.array([[rho]]))
        twins = describe(soft(fluid, fluid).bound, what, np.array([T]), rho * np.array([[x1], [1 - x1]]))
        assert twins == pytest.approx(pure, rel=1e-7, abs=1e-10)


def test_cross_association_has_exact_derivatives_to_the_fourth_order():
    bound: Bound = soft(ACID, ETHANOL | {"sites": "3B"}).bound
    at = np.array([420.0, 5000.0, 7000.0, 900.0, -400.0])

    def routine(name, arguments):
        return bound.routines[name].function(bound.shared, arguments).full().ravel()

    exact = routine("cubic_form_x", at).reshape(5, 3)
    for k, step in enumerate(1e-5 * np.diag(at)):
        difference = (routine("cubic_form", at + step) - routine("cubic_form", at - step)) / (2 * step[k])
        np.testing.assert_allclose(exact[k], difference, rtol=1e-5)


def test_pc_saft_matches_teqp():
    coefficients = [
        {
            "name": c["name"],
            "m": c["m"],
            "sigma_Angstrom": c["sigma_A"],
            "epsilon_over_k": c["eps_K"],
            "BibTeXKey": "",
        }
        for c in PC_SAFT["components"]
    ]
    oracle = teqp.make_model(
        {"kind": "PCSAFT", "model": {"coeffs": coefficients, "kmat": [[0, 0.125], [0.125, 0]]}}
    )
    ours = load(PC_SAFT).pressure(300, 12500, 0.4)
    np.testing.assert_allclose(
        np.exp(ours.ln_phi), oracle.get_fugacity_coefficients(300, np.array([5000.0, 7500.0])), rtol=1e-9
    )


@pytest.mark.parametrize(
    ("scheme", "donors", "acceptors"), [("2B", 1, 1), ("3B", 1, 2), ("4C", 2, 2), ("none", 0, 0)]
)
def test_associating_pc_saft_matches_feos(scheme, donors, acceptors):
    fluids = [
        ("methanol", 1.5255, 3.23, 188.9, 2899.5, 0.035176, "2B", 1, 1),
        ("other", 1.0656, 3.0007, 366.51, 1900.7, 0.034868, scheme, donors, acceptors),
    ]
    components, records = [], []
    for name, m, sigma, eps, energy, volume, sites, na, nb in fluids:
        bonds = {"eps_hb_K": energy, "kappa_hb": volume} if na else {}
        components.append({"name": name, "m": m, "sigma_A": sigma, "eps_K": eps, "sites": sites, **bonds})
        theirs = (
            {"association_sites": [{"kappa_ab": volume, "epsilon_k_ab": energy, "na": na, "nb": nb}]}
            if na
            else {}
        )
        records.append(
            feos.PureRecord(feos.Identifier(name=name), 30.0, m=m, sigma=sigma, epsilon_k=eps, **theirs)
        )
    oracle = feos.EquationOfState.pcsaft(feos.Parameters.new_binary(records, k_ij=-0.05))
    ours = tieline.load_model(
        {"eos": "pc-saft", "components": components, "parameters": {"k12": -0.05}}
    ).bubble_pressure(350, 0.6)
    theirs = feos.PhaseEquilibrium.bubble_point(oracle, 350 * si.KELVIN, np.array([0.6, 0.4]))
    assert pytest.approx(theirs.vapor.pressure() / si.PASCAL, rel=1e-7) == ours.P
    assert ours.y1 == pytest.approx(theirs.vapor.molefracs[0], rel=1e-7)


@pytest.mark.parametrize(
    ("first", "states"),
    [
        (("methanol", 0.40531, 30.978, 0.43102, 512.64, 24591.0, 0.0161, "2B"), [(350.0, 36000.0, 0.4)]),
        (  # with no energy of its own, it bonds only to water
            ("carbon dioxide", 0.35079, 27.2, 0.7602, 304.21, 0.0, 0.05, "2B"),
            [(300.0, 52000.0, 0.02), (280.0, 20000.0, 0.99)],
        ),
    ],
)
def test_cpa_matches_teqp(first, states):
    fluids = [first, ("water", 0.12277, 14.515, 0.67359, 647.13, 16655.0, 0.0692, "4C")]
    ours = [
        {
            "name": name,
            "a0_Pa_m6": a,
            "b_cm3_mol": b,
            "c1": c,
            "Tc_K": Tc,
            "eps_hb_K": energy / R,
            "beta_hb": beta,
            "sites": sites,
        }
        for name, a, b, c, Tc, energy, beta, sites in fluids
    ]
    theirs = [
        {
            "a0i / Pa m^6/mol^2": a,
            "bi / m^3/mol": 1e-6 * b,
            "c1": c,
            "Tc / K": Tc,
            "epsABi / J/mol": energy,
            "betaABi": beta,
            "sites": ["e", "H"] * (1 + (sites == "4C")),
        }
        for _, a, b, c, Tc, energy, beta, sites in fluids
    ]
    options = {"cubic": "SRK", "radial_dist": "KG", "combining": "CR1", "pures": theirs, "R_gas / J/mol/K": R}
    oracle = teqp.make_model({"kind": "CPA", "model": options}, validate=False)
    model = tieline.load_model({"eos": "cpa", "components": ours})
    for T, rho, x1 in (*states, (500.0, 300.0, 0.4)):
        x = np.array([x1, 1 - x1])
        found = describe(model.bound, "helmholtz", np.array([T]), rho * x[:, None])[0]
        assert found == pytest.approx(oracle.get_Ar00(T, rho, x), rel=1e-9)
