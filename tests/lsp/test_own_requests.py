"""What the server adds to the protocol: lists of tests, and explanations of codes."""

import pytest

from ferrule.diagnostics.catalogue import RULES
from tests.support.raw_client import RawClient, did_change, did_open


@pytest.fixture
def client(tmp_path):
    with RawClient() as client:
        client.initialize(rootUri=tmp_path.as_uri())
        yield client


def listed(client, **params):
    found = client.request("ferrule/tests", params)["result"]
    return [(each["uri"], each["name"], each["range"]["start"]["line"]) for each in found]


def test_tests_are_listed_as_they_are_typed(client, tmp_path):
    uri = (tmp_path / "new.fe").as_uri()
    text = '/*\ntest "in a comment" {}\n*/\nfunction main() {}\ntest\n  "say \\"hi\\"" {}\n'
    client.send(did_open(uri, text))
    assert listed(client, uri=uri) == [(uri, 'say "hi"', 5)]
    client.send(did_change(uri, 2, {"text": 'test "whole" {}\ntest "open" {\n  assert('}))
    assert listed(client, uri=uri) == [(uri, "whole", 0), (uri, "open", 1)]


def test_the_workspace_is_listed_as_it_is_on_disk(client, tmp_path):
    (tmp_path / "ferrule.toml").write_text('exclude = ["vendor.fe"]')
    for name in ("a", "b", "vendor"):
        (tmp_path / f"{name}.fe").write_text(f'test "{name}" {{}}')
    a, b = tmp_path / "a.fe", tmp_path / "b.fe"
    assert listed(client) == [(a.as_uri(), "a", 0), (b.as_uri(), "b", 0)]
    a.unlink()
    assert listed(client) == [(b.as_uri(), "b", 0)]
    assert listed(client, uri=a.as_uri()) == []


def test_every_code_is_explained(client):
    for code, rule in RULES.items():
        page = client.request("ferrule/explain", {"code": code})["result"]
        assert page.startswith(f"# {code}\n")
        assert rule.explanation in page
        assert rule.example in page


def test_bad_parameters_are_refused(client):
    for params in (None, {}, {"code": "no-such-code"}, {"code": []}):
        assert client.request("ferrule/explain", params)["error"]["code"] == -32602
    assert client.request("ferrule/tests", {"uri": 1})["error"]["code"] == -32602


@pytest.mark.parametrize(
    ("options", "link"),
    [({}, None), ({"explanationLink": "help:{code}"}, {"href": "help:unused-binding"})],
)
def test_a_code_is_a_link_only_for_a_client_that_asks(tmp_path, options, link):
    with RawClient() as client:
        client.initialize(initializationOptions=options)
        client.send(did_open((tmp_path / "a.fe").as_uri(), "function f() { const spare = 1; }"))
        [found] = client.settle()[-1]["params"]["diagnostics"]
        assert found.get("codeDescription") == link
