"""What the reader's tests share."""

import pytest

from tieline.reading.table import canonical_order

PAIR = ["CO2", "ethanol"]
M_CO2, M_ETHANOL, M_WATER = 0.0440095, 0.04606844, 0.01801528
_ = float("nan")


def assert_columns(table, expected):
    assert list(table.frame) == list(expected)
    assert_canonical(table, expected, others=True)


def assert_canonical(table, expected, others=False):
    """The canonical columns are these and no more. Other columns are compared only if they are named."""
    assert others or canonical_order(table.frame) == canonical_order(expected)
    for name, values in expected.items():
        wanted = values if isinstance(values[0], str) else pytest.approx(values, rel=1e-6, nan_ok=True)
        assert table.frame[name].tolist() == wanted, name
