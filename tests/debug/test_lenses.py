import pytest

from tests.support.raw_client import RawClient, did_open


@pytest.mark.parametrize(
    ("options", "commands"),
    [({}, ["run", "runTest"]), ({"debugLenses": True}, ["run", "debug", "runTest", "debugTest"])],
)
def test_debug_lenses_are_only_for_a_client_that_asks(tmp_path, options, commands):
    uri = (tmp_path / "a.fe").as_uri()
    with RawClient() as client:
        client.initialize(initializationOptions=options)
        client.send(did_open(uri, 'function main() {}\ntest "t" {}'))
        lenses = client.request("textDocument/codeLens", {"textDocument": {"uri": uri}})["result"]
        assert [each["command"]["command"] for each in lenses] == [f"ferrule.{c}" for c in commands]
