"""A soft-SAFT quadrupole moment, typed as its papers print it."""

import numpy as np
import pytest

import tieline
from tieline.substances.reference_fluid import ReferenceFluid

CO2 = {"name": "CO2", "m": 1.571, "sigma_A": 3.184, "eps_K": 160.2}
PUBLISHED = {"Q_published_Cm2": 4.4e-40, "x_p": 1 / 3}
NITROGEN = {
    "name": "nitrogen",
    "m": 1.205,
    "sigma_A": 3.384,
    "eps_K": 89.16,
    "Q_published_Cm2": 1.2e-40,
    "x_p": 0.5,
}


def soft(*components):
    return tieline.load_model({"eos": "soft-saft", "components": list(components)})


@pytest.mark.parametrize(("fluid", "T"), [(CO2 | PUBLISHED, (220, 273)), (NITROGEN, (70, 113))])
def test_published_sets_give_their_fluids_vapour_pressures(fluid, T):
    T, reference = np.linspace(*T, 8), ReferenceFluid(fluid["name"])
    expected = [1e6 * reference.saturation(t)["P_MPa"] for t in T]
    assert np.mean(abs(soft(fluid).saturation(T).P / expected - 1)) < 0.01


def test_it_is_the_si_moment_over_the_root_of_four_pi_and_is_written_as_typed():
    published = soft(CO2 | PUBLISHED)
    converted = soft(CO2 | {"Q_Cm2": 4.4e-40 * np.sqrt(4 * np.pi), "w": 1.571 / 3})
    assert float(published.saturation(250).P) == pytest.approx(float(converted.saturation(250).P), rel=1e-10)
    assert published.to_dict()["components"][0].items() >= PUBLISHED.items()


@pytest.mark.parametrize(
    ("components", "message"),
    [
        ([CO2 | PUBLISHED | {"Q_Cm2": 14.3e-40}], "two conventions"),
        ([CO2 | PUBLISHED | {"w": 0.5}], '"w"'),
        ([CO2 | {"Q_published_Cm2": 4.4e-40}], "x_p"),
        ([CO2 | {"Q_Cm2": 14.3e-40}, NITROGEN], "one quadrupolar component"),
    ],
)
def test_the_two_conventions_cannot_be_mixed(components, message):
    with pytest.raises(tieline.InputError, match=message):
        soft(*components)
