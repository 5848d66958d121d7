"""Holds every test to one rule: no item has an unknown type unless an error explains it."""

import pytest

from ferrule.semantic import passes
from tests.support.unknown_types import unexplained_unknowns


@pytest.fixture(autouse=True)
def silent_unknowns():
    """Sees each analysis made in this process. The test fails if the list isn't empty at its end.

    Raising at once would not do, as a fault of the checker becomes an `internal-error`.
    """
    found = []
    suppress = passes.suppress
    is_looking = False

    def suppress_and_look(analysis):
        nonlocal is_looking
        suppress(analysis)
        if not is_looking:  # Looking checks other items, which comes back here.
            is_looking = True
            try:
                found.extend(unexplained_unknowns(analysis))
            finally:
                is_looking = False

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(passes, "suppress", suppress_and_look)
        yield found
    assert not found, "these have an unknown type, and no error says why"
