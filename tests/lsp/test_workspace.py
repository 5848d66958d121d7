"""Folders, files on disk, and diagnostics across files."""

from lsprotocol import types

from tests.support.lsp import VS_CODE, editor
from tests.support.raw_client import RawClient, did_change, did_open

LIGHT = "pub type Light = | Red | Green;\n"
DRIVER = """\
import light { Light };
function go(light: Light) -> Bool { return match light { Red -> false; Green -> true; }; }
"""
GAP = ["non-exhaustive-match"]


def write(folder, files):
    for name, text in files.items():
        (folder / name).write_text(text)
    return [(folder / name).as_uri() for name in files]


def notify_changed(session, *uris):
    events = [types.FileEvent(uri, types.FileChangeType.Changed) for uri in uris]
    session.client.workspace_did_change_watched_files(types.DidChangeWatchedFilesParams(events))


async def test_a_new_variant_shows_gaps_in_importers_until_the_buffer_is_dropped(tmp_path):
    light, opened, closed = write(tmp_path, {"light.fe": LIGHT, "a.fe": DRIVER, "b.fe": DRIVER})
    async with editor(VS_CODE, tmp_path) as session:
        session.open(light, LIGHT)
        session.open(opened, DRIVER)
        session.replace(light, "Green", "Amber | Green")
        assert await session.codes(opened) == await session.codes(closed) == GAP
        session.close(light)
        assert await session.codes(opened) == await session.codes(closed) == []


async def test_watched_files_and_settings(tmp_path):
    [driver] = write(tmp_path, {"driver.fe": DRIVER + "function f() { const spare = 1; }"})
    async with editor(VS_CODE, tmp_path) as session:
        assert await session.codes(driver) == ["unresolved-import", "unused-binding"]
        notify_changed(session, *write(tmp_path, {"light.fe": LIGHT}))
        assert await session.codes(driver) == ["unused-binding"]
        settings = {"ferrule.toml": '[lints]\nunused-binding = "error"'}
        notify_changed(session, *write(tmp_path, settings))
        assert (await session.diagnostics(driver))[0].severity == types.DiagnosticSeverity.Error
        notify_changed(session, *write(tmp_path, {"ferrule.toml": 'exclude = ["driver.fe"]'}))
        assert await session.codes(driver) == []
        notify_changed(session, *write(tmp_path, {"ferrule.toml": "exclude = 3"}))
        assert await session.codes(driver) == ["unused-binding"]
        assert "`exclude`" in session.client.messages[-1].message
        (tmp_path / "driver.fe").unlink()
        notify_changed(session, driver)
        assert await session.codes(driver) == []


async def test_folders_come_and_go_with_progress(tmp_path):
    uris = write(tmp_path, {f"file{n}.fe": "const A: i32 = true;" for n in range(25)})
    folders = [types.WorkspaceFolder(tmp_path.as_uri(), "late")]
    capabilities = types.ClientCapabilities(window=types.WindowClientCapabilities(True))
    async with editor(capabilities) as session:
        for added, removed, codes in [(folders, [], ["type-mismatch"]), ([], folders, [])]:
            event = types.WorkspaceFoldersChangeEvent(added, removed)
            params = types.DidChangeWorkspaceFoldersParams(event)
            session.client.workspace_did_change_workspace_folders(params)
            assert await session.codes(uris[-1]) == codes
        [reports] = session.client.progress_reports.values()
        assert (reports[0].kind, reports[-1].kind) == ("begin", "end")


def test_the_open_file_is_reported_before_the_workspace_is_loaded(tmp_path):
    write(tmp_path, {f"file{n}.fe": DRIVER * 20 for n in range(40)})
    with RawClient() as client:
        client.request("initialize", {"capabilities": {}, "rootUri": tmp_path.as_uri()})
        client.send({"method": "initialized", "params": {}}, did_open("untitled:1", ""))
        uris = [message["params"]["uri"] for message in client.settle()]
        assert (uris[0], len(set(uris))) == ("untitled:1", 41)


def test_replies_spell_uris_as_the_client_does(tmp_path):
    real = tmp_path / "real"
    real.mkdir()
    (tmp_path / "li nk+é").symlink_to(real)
    write(real, {"light.fe": "type Light = | Red | Green;\nconst A: i32 = true;"})
    folder = f"{tmp_path.as_uri()}/li%20nk%2b%c3%a9"
    with RawClient() as client:
        client.initialize(rootUri=folder)
        client.send(did_open(f"{folder}/%64river.fe", DRIVER))
        pushed = {each["params"]["uri"]: each["params"]["diagnostics"] for each in client.settle()}
        assert pushed.keys() == {f"{folder}/%64river.fe", f"{folder}/light.fe"}
        [related] = pushed[f"{folder}/%64river.fe"][0]["relatedInformation"]
        assert related["location"]["uri"] == f"{folder}/light.fe"


def test_a_lone_file_sees_its_neighbours_change_without_a_watcher(tmp_path):
    _, driver = write(tmp_path, {"light.fe": LIGHT, "driver.fe": DRIVER})
    with RawClient() as client:
        client.initialize()
        client.send(did_open(driver, DRIVER))
        assert [each["params"]["diagnostics"] for each in client.settle()] == [[]]
        write(tmp_path, {"light.fe": LIGHT.replace("Red", "Red | Amber")})
        client.send({"method": "textDocument/didSave", "params": {"textDocument": {"uri": driver}}})
        assert [each["code"] for each in client.settle()[-1]["params"]["diagnostics"]] == GAP


def test_a_related_location_follows_edits_above_it():
    library, user = "file:///ferrule-fixture/lib.fe", "file:///ferrule-fixture/user.fe"
    text = "function first() {\n}\n\npub function second() {}\n"
    with RawClient() as client:
        client.initialize()
        client.send(
            did_open(library, text), did_open(user, "import lib;\nconst A = lib.second(1);")
        )
        client.settle()
        client.send(did_change(library, 2, {"text": text.replace("{\n", "{\n\n\n", 1)}))
        [found] = client.settle()[-1]["params"]["diagnostics"]
        assert found["relatedInformation"][0]["location"]["range"]["start"]["line"] == 5
