"""Edits across files are planned on what the disk holds now, and links are where they stand."""

import os

import pytest

from tests.support.disk import DiskEditor, write

LIB = "pub function one() -> i32 { return 1; }\n"
MAIN = "import lib { one };\nfunction main() -> i32 { return one(); }\n"
LINKED_MAIN = MAIN.replace("lib", "shared.lib")
HEADER = "// a new header comment\n"
CALL = {"line": 1, "character": 33}
RESOLVING = {"dataSupport": True, "resolveSupport": {"properties": ["edit"]}}


@pytest.fixture
def linked(tmp_path):
    write(tmp_path, {"shared/lib.fe": LIB, "p/src/main.fe": LINKED_MAIN})
    (tmp_path / "p/src/shared").symlink_to("../../shared")
    return tmp_path


def test_a_rename_sees_what_no_event_has_told_of(tmp_path):
    write(tmp_path, {"lib.fe": LIB + HEADER, "main.fe": MAIN, "gone.fe": MAIN})
    with DiskEditor(tmp_path, watches=True) as editor:
        editor.open("main.fe")
        before = (tmp_path / "lib.fe").stat()
        write(tmp_path, {"lib.fe": HEADER + LIB, "new.fe": MAIN})
        os.utime(tmp_path / "lib.fe", ns=(before.st_atime_ns, before.st_mtime_ns))
        (tmp_path / "gone.fe").unlink()
        editor.apply(editor.ask("rename", "main.fe", position=CALL, newName="uno"))
    assert (tmp_path / "lib.fe").read_text() == HEADER + LIB.replace("one", "uno")
    assert (tmp_path / "new.fe").read_text() == MAIN.replace("one", "uno")


@pytest.mark.parametrize("abilities", [{}, RESOLVING])
def test_a_fix_in_another_file_lands_where_its_text_is_now(tmp_path, abilities):
    write(tmp_path, {"lib.fe": LIB.removeprefix("pub "), "main.fe": MAIN})
    name = {"line": 0, "character": 14}
    with DiskEditor(tmp_path, watches=True, code_action=abilities) as editor:
        editor.open("main.fe")
        write(tmp_path, {"lib.fe": HEADER + LIB.removeprefix("pub ")})
        context = {"diagnostics": [], "triggerKind": 2, "only": ["quickfix"]}
        range = {"start": name, "end": name}
        [action] = editor.ask("codeAction", "main.fe", range=range, context=context)
        editor.apply(editor.request("codeAction/resolve", action)["result"]["edit"])
    assert (tmp_path / "lib.fe").read_text() == HEADER + LIB


def test_a_move_updates_a_file_that_no_event_has_told_of(tmp_path):
    write(tmp_path, {"lib.fe": LIB})
    with DiskEditor(tmp_path, watches=True) as editor:
        write(tmp_path, {"main.fe": MAIN})
        editor.move("lib.fe", "core.fe")
    assert (tmp_path / "main.fe").read_text() == MAIN.replace("lib", "core")


def test_a_move_that_can_not_keep_an_import_says_so(tmp_path):
    write(tmp_path, {"app/lib.fe": LIB, "app/main.fe": MAIN, "other/lib.fe": LIB})
    with DiskEditor(tmp_path, watches=True) as editor:
        editor.move("app/main.fe", "other/main.fe")
        editor.shown()
        assert editor.messages == [
            "After this move, `import lib` in main.fe will mean another file."
        ]


def test_a_move_that_loses_many_imports_counts_them(tmp_path):
    write(tmp_path, {"lib.fe": LIB} | {f"user{n}.fe": MAIN for n in range(7)})
    with DiskEditor(tmp_path, watches=True) as editor:
        editor.move("lib.fe", "no name.fe")
        editor.shown()
        [message] = editor.messages
    assert message.count("will find no file") == 5
    assert message.endswith("In all, 7 imports are affected.")


@pytest.mark.parametrize("watches", [True, False])
def test_imports_and_settings_outside_the_folder_are_watched(tmp_path, watches):
    text = MAIN.replace("lib", "far.lib") + "function f() { const spare = 1; }\n"
    write(tmp_path, {"src/app/main.fe": text})
    with DiskEditor(tmp_path, ["src/app"], watches) as editor:
        for files, codes in [
            ({}, ["unresolved-import", "unused-binding"]),
            ({"src/far/lib.fe": LIB}, ["unused-binding"]),
            ({"src/far/lib.fe": LIB.removeprefix("pub ")}, ["private-item", "unused-binding"]),
            ({"ferrule.toml": '[lints]\nunused-binding = "ignore"'}, ["private-item"]),
            ({".gitignore": "main.fe"}, []),
        ]:
            write(tmp_path, files)
            editor.wait_for_codes("src/app/main.fe", codes)


@pytest.mark.parametrize(
    "setup",
    [
        "import watchfiles; watchfiles.watch = None",
        "import ferrule.lsp.watcher as watcher; watcher.MOST_FOLDERS = 0",
    ],
)
def test_the_disk_is_polled_where_it_can_not_be_watched(tmp_path, setup):
    write(tmp_path, {"main.fe": MAIN})
    with DiskEditor(tmp_path, setup=setup) as editor:
        for text, codes in [(LIB, []), ("", ["unknown-name"]), (LIB, [])]:
            write(tmp_path, {"lib.fe": text})
            editor.wait_until(lambda codes=codes: bool(editor.shown()) == bool(codes))


def test_the_server_watches_for_a_client_that_refuses_to(tmp_path):
    write(tmp_path, {"main.fe": MAIN})
    with DiskEditor(tmp_path, watches=True, refuses=True) as editor:
        editor.wait_for_codes("main.fe", ["unresolved-import"])
        write(tmp_path, {"lib.fe": LIB})
        editor.wait_for_codes("main.fe", [])


def test_the_server_ends_cleanly_while_it_watches(tmp_path):
    with DiskEditor(tmp_path) as editor:
        write(tmp_path, {"main.fe": MAIN})
        editor.wait_for_codes("main.fe", ["unresolved-import"])
        editor.request("shutdown")
        editor.send({"method": "exit"})
        assert editor.process.wait(60) == 0


def test_a_linked_folder_is_where_its_link_is(linked):
    write(linked, {"shared/two.fe": "pub import shared.lib { one };\n"})
    with DiskEditor(linked, ["p"], watches=True) as editor:
        assert editor.shown() == {}
        [target] = editor.ask("definition", "p/src/main.fe", position=CALL)
        assert target["uri"] == editor.uri("p/src/shared/lib.fe")
        editor.move("p/src/shared/lib.fe", "p/src/shared/core.fe")
        editor.move("p/src/shared", "p/src/common")
    assert (linked / "p/src/main.fe").read_text() == MAIN.replace("lib", "common.core")
    assert (linked / "shared/two.fe").read_text() == "pub import common.core { one };\n"


def test_a_file_with_two_links_is_edited_once(linked):
    (linked / "p/src/lib.fe").symlink_to("shared/lib.fe")
    write(linked, {"p/src/other.fe": MAIN})
    with DiskEditor(linked, ["p"]) as editor:
        editor.apply(editor.ask("rename", "p/src/main.fe", position=CALL, newName="first"))
    assert (linked / "shared/lib.fe").read_text() == LIB.replace("one", "first")
    assert (linked / "p/src/other.fe").read_text() == MAIN.replace("one", "first")


def test_an_excluded_file_is_neither_formatted_nor_fixed(tmp_path):
    text = "function   f() -> i32 { let a = 1; return a; }\n"
    write(tmp_path, {"ferrule.toml": 'exclude = ["gen/"]', "gen/x.fe": text, "x.fe": text})
    write(tmp_path, {"gen/y.fe": "function   f() {}\n", "y.fe": "function   f() {}\n"})
    start, options = {"line": 0, "character": 0}, {"tabSize": 2, "insertSpaces": True}
    range, context = {"start": start, "end": start}, {"diagnostics": [], "only": ["source.fixAll"]}
    with DiskEditor(tmp_path) as editor:
        for folder, is_changed in [("", True), ("gen/", False)]:
            edits = editor.ask("formatting", f"{folder}y.fe", options=options)
            actions = editor.ask("codeAction", f"{folder}x.fe", range=range, context=context)
            assert (bool(edits), bool(actions)) == (is_changed, is_changed)


def test_a_buffer_follows_its_link_to_another_target(linked):
    write(linked, {"other/lib.fe": "", "other/new.fe": "import nowhere;"})
    with DiskEditor(linked, ["p"]) as editor:
        editor.open("p/src/shared/lib.fe")
        (linked / "p/src/shared").unlink()
        (linked / "p/src/shared").symlink_to("../../other")
        editor.wait_for_codes("p/src/shared/new.fe", ["unresolved-import"])
        assert list(editor.shown()) == ["p/src/shared/new.fe"]
        editor.tell(
            "textDocument/didClose", textDocument={"uri": editor.uri("p/src/shared/lib.fe")}
        )
        assert "p/src/main.fe" in editor.shown()


def test_a_test_is_offered_an_import_from_src(tmp_path):
    write(tmp_path, {"src/deep/lib.fe": LIB, "tests/t.fe": MAIN.replace("import lib { one };", "")})
    range, context = {"start": CALL, "end": CALL}, {"diagnostics": [], "only": ["quickfix"]}
    with DiskEditor(tmp_path) as editor:
        actions = editor.ask("codeAction", "tests/t.fe", range=range, context=context)
        assert "Import `one` from `deep.lib`" in [action["title"] for action in actions]
        write(tmp_path, {"tests/u.fe": "import deep."})
        editor.open("tests/u.fe")
        found = editor.ask("completion", "tests/u.fe", position={"line": 0, "character": 12})
        assert [item["label"] for item in found["items"]] == ["lib"]
