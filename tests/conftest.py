import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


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
