"""A debugged program stops copying what an ordinary run doesn't copy."""

import pytest

from benchmarks.debugging import debugged, ordinary, sources
from ferrule.runtime.debug import retention
from tests.support import fixture

TURNS = 1500
SOURCES = {name: text for name, text in sources(TURNS).items() if "." in name}


@pytest.mark.parametrize("name", SOURCES)
def test_copies_end_once_the_allowance_is_spent(name, monkeypatch):
    spent, spend = [], retention.Retention._spend

    def counting(self, elements, copied):
        spent.append(elements)
        spend(self, elements, copied)

    monkeypatch.setattr(retention, "_ALLOWANCE", 1000)
    monkeypatch.setattr(retention, "_FURTHER_ALLOWANCE", 1000)
    monkeypatch.setattr(retention.Retention, "_spend", counting)
    module = fixture(SOURCES[name]).document.module
    assert debugged(module) == ordinary(module)
    assert len(spent) < TURNS / 10
