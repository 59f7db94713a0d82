from pathlib import Path

import pytest

TINY_FOLDER = Path(__file__).parent / "weeks" / "tiny"


@pytest.fixture(autouse=True)
def bulkplan_home(tmp_path_factory, monkeypatch):
    """No test sees the user's saved work, or another test's."""
    home = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("BULKPLAN_HOME", str(home))
    return home


@pytest.fixture(scope="session")
def tiny_folder():
    return TINY_FOLDER


@pytest.fixture(scope="session")
def tiny():
    """The worked example of the published method."""
    from engine.files import read_week

    return read_week(TINY_FOLDER)


@pytest.fixture(scope="session")
def tiny_plan(tiny):
    """The published plan for `tiny`, which costs 46.6."""
    from engine.files import read_plan

    return read_plan(TINY_FOLDER / "published-plan.csv", tiny)
