import pytest

from ferrule.coverage.solver import memory


@pytest.fixture(autouse=True)
def forgetful_solver(monkeypatch):
    """These tests change budgets and ask twice on purpose."""
    monkeypatch.setattr(memory, "_remembered", {})
    monkeypatch.setattr(memory, "_MOST_REMEMBERED", 0)
