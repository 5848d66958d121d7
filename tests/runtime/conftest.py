import gc

import pytest


@pytest.fixture(autouse=True)
def without_garbage_collection():
    """As in the commands: on a large program it would take longer than the check."""
    gc.disable()
    yield
    gc.enable()
