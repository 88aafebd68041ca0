import pytest

from tieline import quantities
from tieline.reading.reader import read_table

EACH = [quantities.named(name) for name in quantities.BY_NAME]


@pytest.mark.parametrize(
    ("column", "calculated"),
    [
        ("P_MPa", "P_calc_MPa"),
        ("y1", "y1_calc"),
        ("x2_alpha", "x2_alpha_calc"),
        ("h_mix_J_mol", "h_mix_calc_J_mol"),
        ("cp_mix_J_mol_K", "cp_mix_calc_J_mol_K"),
        ("mu_JT_K_MPa", "mu_JT_calc_K_MPa"),
        ("henry1_MPa", "henry1_calc_MPa"),
        ("gamma2_inf", "gamma2_inf_calc"),
    ],
)
def test_calc_goes_before_the_unit(column, calculated):
    assert quantities.calculated(column) == calculated
    assert quantities.measured(calculated) == column
    assert quantities.measured(column) is None


@pytest.mark.parametrize("quantity", EACH, ids=lambda quantity: quantity.column)
def test_every_quantity_is_read_under_its_own_column_with_its_uncertainty(quantity, tmp_path):
    name = quantity.column
    (tmp_path / "a.csv").write_text(f"{name},u_{name},{quantity.calculated}\n0.25,0.01,0.3\n")
    frame = read_table(tmp_path / "a.csv").frame
    assert frame.iloc[0].to_dict() == {name: 0.25, f"u_{name}": 0.01, quantity.calculated: 0.3}
