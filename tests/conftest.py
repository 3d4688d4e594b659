import os

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def private_home(tmp_path_factory, monkeypatch):
    """Keep every test away from the real user's records and settings."""
    home = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("PILOTSTAFF_HOME", str(home))
    return home
