import pytest

from ferrule.coverage.solver import cache


@pytest.fixture(autouse=True)
def forgetful_solver(monkeypatch):
    """These tests change budgets and ask twice on purpose."""
    monkeypatch.setattr(cache, "_remembered", {})
    monkeypatch.setattr(cache, "_MOST_REMEMBERED", 0)
