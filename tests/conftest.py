import os
from pathlib import Path

import pytest
from hypothesis import settings
from missing_oracles import stand_in_for_missing_oracles

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

if not os.environ.get("TIELINE_REQUIRE_ORACLES"):
    stand_in_for_missing_oracles()


@pytest.fixture(scope="session")
def literature():
    folder = os.environ.get("TIELINE_LITERATURE")
    if not folder:
        pytest.skip("needs measurements that cannot be redistributed: set TIELINE_LITERATURE")
    return Path(folder)


@pytest.fixture
def tieline_command(capsys, tmp_path, monkeypatch):
    """Runs a command in an empty folder."""
    from commands import runner

    monkeypatch.chdir(tmp_path)
    return runner(capsys)
