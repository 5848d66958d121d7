from ferrule.project.workspace import Workspace

MAIN = "import lib.util { answer };\nconst A: i32 = answer;\n"


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)
    return str(path.resolve())


def codes(workspace, document):
    workspace.refresh()
    return [each.code for each in workspace.diagnostics(document)]


def test_the_nearest_src_comes_before_the_importers_folder(tmp_path):
    workspace = Workspace()
    main = workspace.load(write(tmp_path / "src/app/main.fe", MAIN))
    assert codes(workspace, main) == ["unresolved-import"]
    workspace.reload(write(tmp_path / "src/app/lib/util.fe", "pub const answer = true;"))
    assert codes(workspace, main) == ["type-mismatch"]
    workspace.reload(write(tmp_path / "src/lib/util/mod.fe", "pub const answer = 42;"))
    assert codes(workspace, main) == []


def test_a_buffer_wins_over_the_disk_until_it_is_closed(tmp_path):
    workspace = Workspace()
    main = workspace.load(write(tmp_path / "main.fe", MAIN))
    path = write(tmp_path / "lib/util.fe", "pub const answer = 42;")
    buffer = workspace.open(path, "const answer = 42;")
    workspace.reload(path)
    assert codes(workspace, main) == ["private-item"]
    workspace.close(buffer)
    assert codes(workspace, main) == []
    (tmp_path / "lib/util.fe").unlink()
    assert workspace.reload_changed_files() == {path}
    assert codes(workspace, main) == ["unresolved-import"]


def test_an_unreadable_module_causes_no_errors_in_its_importers(tmp_path):
    workspace = Workspace()
    main = workspace.load(write(tmp_path / "main.fe", MAIN))
    write(tmp_path / "lib/util.fe", "")
    (tmp_path / "lib/util.fe").write_bytes(b"pub const answer = 42; // caf\xe9")
    [found] = (workspace.refresh(), workspace.diagnostics(main))[1]
    assert found.code == "unresolved-import"
    assert "not valid UTF-8" in found.message
