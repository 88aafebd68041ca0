"""The data are from Perry's correlations."""

import numpy as np
import pytest

import tieline
from tieline.substances import handbooks


@pytest.mark.parametrize(("name", "is_far"), [("acetonitrile", True), ("hexane", False)])
def test_a_saft_fit_says_when_its_critical_temperature_is_far_off(name, is_far):
    book = handbooks.correlation("perry", name)
    T = np.linspace(0.5, 0.85, 12) * book.Tc
    data = {"T_K": T} | {key: [book.columns[key](one) for one in T] for key in ("P_MPa", "rho_liq_mol_m3")}
    result = tieline.fit("pc-saft", data, components=[name], kind="correlation")
    assert (1.05 * book.Tc < result.model.critical_point().T) == is_far
    assert any("critical temperature is" in warning for warning in result.warnings) == is_far
