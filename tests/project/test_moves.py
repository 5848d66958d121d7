"""After a move and its edits, the files check as they did, and each import means what it did."""

import pytest

from ferrule.ide.rename.file_moves import edits_for_moves
from ferrule.project.workspace import Workspace
from ferrule.source.edits import apply_edits
from tests.support.disk import write

LIB = "pub function one() -> i32 { return 1; }\npub type T = | A | B { x: i32 };\n"


def load(root):
    workspace = Workspace()
    for path in sorted(root.rglob("*.fe")):
        workspace.load(workspace.locations.add(str(path)))
    workspace.refresh()
    found = [each for d in workspace.documents.values() for each in workspace.diagnostics(d)]
    assert [each.message for each in found if each.severity == "error"] == []
    return workspace


def moved(root, files, moves):
    """The new text of each file that was edited."""
    write(root, files)
    workspace, texts = load(root), {}
    paths = {str(root / old): str(root / new) for old, new in moves.items()}
    for path, edits in edits_for_moves(workspace, paths, pytest.fail).items():
        name = path.removeprefix(f"{root}/")
        texts[name] = apply_edits(workspace.documents[path].text, edits)
    write(root, texts)
    for old, new in moves.items():
        (root / new).parent.mkdir(parents=True, exist_ok=True)
        (root / old).rename(root / new)
    load(root)
    return texts


@pytest.mark.parametrize(
    "rest",
    [
        "type R = { core: i32 };\nfunction f(r: R) -> i32 { return lib.one() + r.core; }",
        "function f(core: i32) -> i32 { return core; }\nconst X = lib.one;",
        "function f(t: lib.T) -> lib.T {\n"
        "  return match t { lib.A -> lib.B { x: 1 }; _ -> lib.T.A; }; }",
        "function f() -> i32 { return 1 + lib\n  .one(); }",
    ],
)
def test_every_qualifier_follows(tmp_path, rest):
    main = f"import lib;\n{rest}"
    texts = moved(tmp_path, {"lib.fe": LIB, "main.fe": main}, {"lib.fe": "core.fe"})
    assert texts == {"main.fe": main.replace("lib", "core")}


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (
            "import lib;\nfunction f(core: i32) -> i32 { return lib.one() + core; }",
            "import core { one };\nfunction f(core: i32) -> i32 { return one() + core; }",
        ),
        (
            "import lib;\nconst core = 1;\nfunction one() -> i32 { return lib.one(); }",
            "import core { one as lib_one };\nconst core = 1;\n"
            "function one() -> i32 { return lib_one(); }",
        ),
        (
            "import lib;\nfunction core() -> lib.T { return lib.A; }",
            "import core { T, A };\nfunction core() -> T { return A; }",
        ),
        ("import lib;\nconst core = 1;", "import core {};\nconst core = 1;"),
    ],
)
def test_where_the_new_name_is_taken_the_import_lists_what_is_used(tmp_path, before, after):
    texts = moved(tmp_path, {"lib.fe": LIB, "main.fe": before}, {"lib.fe": "core.fe"})
    assert texts == {"main.fe": after}


def test_a_keyword_is_never_a_qualifier(tmp_path):
    files = {"lib.fe": LIB, "main.fe": "import lib;\nconst X = lib.one;"}
    texts = moved(tmp_path, files, {"lib.fe": "match.fe"})
    assert texts == {"main.fe": "import match { one };\nconst X = one;"}


def test_a_module_is_not_reexported_under_a_keyword(tmp_path):
    write(tmp_path, {"lib.fe": LIB, "all.fe": "pub import lib;"})
    moves, warnings = {str(tmp_path / "lib.fe"): str(tmp_path / "match.fe")}, []
    assert edits_for_moves(load(tmp_path), moves, warnings.append) == {}
    assert warnings == ["After this move, `import lib` in all.fe will find no file."]


def test_uses_of_a_reexported_module_follow(tmp_path):
    files = {
        "lib.fe": LIB,
        "all.fe": "pub import lib;",
        "a.fe": "import all { lib };\nconst X = lib.one;",
        "b.fe": "import all;\nconst X = all.lib.one;",
    }
    assert moved(tmp_path, files, {"lib.fe": "core.fe"}) == {
        "all.fe": "pub import core;",
        "a.fe": "import all { core as lib };\nconst X = lib.one;",
        "b.fe": "import all;\nconst X = all.core.one;",
    }


@pytest.mark.parametrize(
    ("library", "importer", "move", "spelling"),
    [
        ("src/app/lib.fe", "src/app/main.fe", {"src/other.fe": "src/lib.fe"}, "app.lib"),
        ("src/lib/mod.fe", "src/main.fe", {"src/other.fe": "src/lib.fe"}, "lib.mod"),
        ("src/app/lib.fe", "src/app/main.fe", {"src/app/main.fe": "tests/main.fe"}, "app.lib"),
        ("src/lib.fe", "tests/main.fe", {"src/lib.fe": "src/deep/core.fe"}, "deep.core"),
        ("src/lib.fe", "tests/main.fe", {"src/lib.fe": "src/lib/mod.fe"}, None),
        ("src/lib.fe", "src/main.fe", {"src/main.fe": "tests/main.fe"}, None),
    ],
)
def test_an_import_keeps_its_meaning(tmp_path, library, importer, move, spelling):
    files = {library: LIB, "src/other.fe": LIB, importer: "import lib { one };"}
    expected = {importer: f"import {spelling} {{ one }};"} if spelling else {}
    assert moved(tmp_path, files, move) == expected


def test_moving_a_link_leaves_the_imports_of_its_target(tmp_path):
    (tmp_path / "alias.fe").symlink_to("lib.fe")
    files = {"lib.fe": LIB, "a.fe": "import lib { one };", "b.fe": "import alias { one };"}
    assert moved(tmp_path, files, {"alias.fe": "other.fe"}) == {"b.fe": "import other { one };"}
