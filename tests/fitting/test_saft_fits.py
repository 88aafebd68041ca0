"""soft-SAFT against handbook correlations and reference equations, as Belkadi et al. (2008) use it."""

from functools import cache
from pathlib import Path

import pandas as pd
import pytest

import tieline
from tieline.reading.generated.reference import Recipe, generate

SETS = pd.read_csv(Path(__file__).parents[1] / "reference" / "soft_saft_parameters.csv")
NAMES = {"NO2": "nitrogen dioxide", "CO2": "carbon dioxide"}
CHAIN, BOND = ["m", "sigma_A", "eps_K"], ["eps_hb_K", "kappa_hb_A3"]


def each(name):
    rows = list(SETS[SETS["set"] == name].itertuples())
    return pytest.mark.parametrize("row", rows, ids=[row.compound for row in rows])


@cache
def data(compound, source):
    span = {"from": 0.5, "to": 0.9, "count": 21}
    recipe = Recipe(
        property="saturation", source=source.lower(), fluids=[NAMES.get(compound, compound)], Tr=span
    )
    return generate(recipe).frame[["T_K", "P_MPa", "rho_liq_mol_m3"]]


def model(row, keys):
    values = {"m": row.m, "sigma_A": row.sigma_A, "eps_K": row.eps_K}
    values |= {"eps_hb_K": row.epsHB_K, "kappa_hb_A3": row.kappaHB_A3}
    fluid = {"name": NAMES.get(row.compound, row.compound), "sites": row.sites}
    return {"eos": "soft-saft", "components": [fluid | {key: values[key] for key in keys}]}


def deviations(fluid, row):
    """Mean deviations in pressure and liquid density, in percent."""
    table = data(row.compound, row.reference)
    found = fluid.saturation(table["T_K"].to_numpy())
    ratios = found.P / 1e6 / table["P_MPa"].to_numpy(), found.rho_liq / table["rho_liq_mol_m3"].to_numpy()
    return [100 * abs(ratio - 1).mean() for ratio in ratios]


def refitted(row, given, free):
    return tieline.fit(model(row, given), data(row.compound, row.reference), free, data_checks=False).model


@each("printed")
def test_printed_parameters_give_the_reference_deviations(row):
    found = deviations(tieline.load_model(model(row, CHAIN + BOND)), row)
    assert found == pytest.approx([row.AAD_p_pct, row.AAD_rho_pct], abs=0.2)


@each("refit3")
def test_three_parameters_from_general_starting_values_reach_the_reference_minimum(row):
    found = deviations(refitted(row, [] if row.sites == "none" else BOND, CHAIN), row)
    assert found == pytest.approx([row.AAD_p_pct, row.AAD_rho_pct], abs=0.2)


@each("refit5")
def test_five_parameters_from_general_starting_values_fit_to_about_one_percent(row):
    assert all(error <= 1.1 for error in deviations(refitted(row, [], CHAIN + BOND), row))
