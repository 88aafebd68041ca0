"""Several pure fluids in one fit. The data are calculated from known parameters."""

import numpy as np
import pandas as pd
import pytest

import tieline
from tieline.fitting.fit import fit, systems_of
from tieline.fitting.problem import Problem
from tieline.fitting.settings import Settings
from tieline.reading.table import Table

CHAINS = {"light": (1.7, 3.66, 240.0), "middle": (2.2, 3.93, 266.0), "heavy": (2.7, 4.11, 291.0)}
OWN, BOND = ["m", "sigma_A", "eps_K"], {"eps_hb_K": 3600.0, "kappa_hb_A3": 2300.0}


def family(factor=1.0):
    models = []
    for name, chain in CHAINS.items():
        values = {key: factor * value for key, value in (dict(zip(OWN, chain, strict=True)) | BOND).items()}
        models.append(
            tieline.load_model({"eos": "soft-saft", "components": [{"name": name, "sites": "2B", **values}]})
        )
    return models


@pytest.fixture(scope="module")
def table():
    """With the fluids' rows interleaved."""
    frames = []
    for model in family():
        found = model.saturation(np.linspace(0.55, 0.85, 6) * float(model.critical_point().T))
        columns = {
            "T_K": found.T,
            "P_MPa": found.P / 1e6,
            "rho_liq_mol_m3": found.rho_liq,
            "h_vap_J_mol": found.h_vap,
        }
        frames.append(pd.DataFrame(columns).assign(compound=model.components[0]))
    return Table(pd.concat(frames).sort_values("T_K", ignore_index=True))


def settings(**given):
    return Settings(free=[*OWN, *BOND], data_checks=False, **given)


def test_with_nothing_shared_each_fluid_has_its_own_fit(table):
    result = fit(family(1.03), table, settings())
    assert [one.label for one in result.fits] == list(CHAINS)
    for one, chain in zip(result.fits, CHAINS.values(), strict=True):
        assert [p.value for p in one.parameters.values()] == pytest.approx([*chain, *BOND.values()], rel=1e-6)


def test_a_shared_fit_recovers_the_common_and_the_own_parameters(table):
    result = fit(family(1.03), table, settings(shared=list(BOND)))
    own = {f"{key}[{name}]": chain[k] for name, chain in CHAINS.items() for k, key in enumerate(OWN)}
    assert {name: p.value for name, p in result.parameters.items()} == pytest.approx(own | BOND, rel=1e-6)
    for fitted, true in zip(result.fits[0].models, family(), strict=True):
        assert fitted.values == pytest.approx(true.values, rel=1e-6)
    assert result.points["compound"].tolist() == table.frame["compound"].tolist()


def test_the_jacobian_of_a_shared_fit_matches_finite_differences(table):
    problem = Problem(systems_of(family(1.01), table), settings(shared=list(BOND)))
    u = np.zeros(len(problem.variables))
    for row, shift in zip(problem(u).jacobian, 1e-5 * np.eye(len(u)), strict=True):
        differences = (problem(u + shift).residuals - problem(u - shift).residuals) / 2e-5
        assert row == pytest.approx(differences, rel=1e-4, abs=1e-6)


def test_a_shared_parameter_has_to_be_free(table):
    with pytest.raises(tieline.InputError, match="shared, but not free"):
        fit(family(), table, Settings(free=OWN, shared=["eps_hb_K"]))
