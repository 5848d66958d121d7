import pytest

from tests.debug.client import Client


@pytest.fixture
def client(tmp_path):
    started = Client(tmp_path)
    yield started
    started.close()
