"""Where imports look: beside `src/`, through links, and on a disk that ignores case."""

import builtins
import os

import pytest

from ferrule.project.import_paths import import_of
from ferrule.project.workspace import Workspace
from tests.support.disk import write

TYPE = "pub type T = | A | B;\n"


def linked(root, name):
    workspace = Workspace()
    document = workspace.load(workspace.locations.add(str(root / name)))
    workspace.refresh()
    return workspace, document


def meanings(root, name):
    imported = linked(root, name)[1].module.imported.entries
    return {path: os.path.relpath(module.file, root) for path, module in imported.items()}


def test_tests_import_from_the_nearest_src_last(tmp_path):
    files = ["p/src/a.fe", "p/src/b.fe", "p/tests/unit/b.fe", "src/a.fe", "src/c.fe"]
    write(
        tmp_path, dict.fromkeys(files, "") | {"p/tests/unit/t.fe": "import a; import b; import c;"}
    )
    assert meanings(tmp_path, "p/tests/unit/t.fe") == {"a": "p/src/a.fe", "b": "p/tests/unit/b.fe"}


def test_no_import_is_offered_that_would_mean_another_file(tmp_path):
    write(tmp_path, dict.fromkeys(["src/a.fe", "src/b.fe", "tests/b.fe", "tests/t.fe"], ""))
    _, test = linked(tmp_path, "tests/t.fe")
    assert [import_of(test, str(tmp_path / f"src/{name}.fe")) for name in "ab"] == ["a", None]


def test_a_linked_file_imports_from_beside_its_link_then_its_target(tmp_path):
    write(tmp_path, dict.fromkeys(["p/a.fe", "far/a.fe", "far/b.fe"], ""))
    write(tmp_path, {"far/lib.fe": "import a; import b;"})
    (tmp_path / "p/lib.fe").symlink_to("../far/lib.fe")
    assert meanings(tmp_path, "p/lib.fe") == {"a": "p/a.fe", "b": "far/b.fe"}


def test_links_that_lead_to_each_other_give_each_file_one_module(tmp_path):
    write(tmp_path, {"a/x.fe": "import to_b.y;", "b/y.fe": "import to_a.x; import to_a.to_b.y;"})
    (tmp_path / "a/to_b").symlink_to("../b")
    (tmp_path / "b/to_a").symlink_to("../a")
    assert len(linked(tmp_path, "a/x.fe")[0].documents) == 2


@pytest.fixture
def caseless(tmp_path, monkeypatch):
    """Makes the disk under `tmp_path` ignore case, as on macOS."""
    listdir = os.listdir

    def stored(path):
        if isinstance(path, int) or not str(path).startswith(f"{tmp_path}/"):
            return path
        folder, name = os.path.split(path)
        folder = stored(folder)
        try:
            names = {each.lower(): each for each in listdir(folder)}
        except OSError:
            names = {}
        return os.path.join(folder, names.get(name.lower(), name))

    for owner, name in [(os, "stat"), (os, "lstat"), (os, "listdir"), (builtins, "open")]:
        call = getattr(owner, name)
        monkeypatch.setattr(owner, name, lambda p, *a, call=call, **k: call(stored(p), *a, **k))
    return tmp_path


def test_a_disk_that_ignores_case_loads_a_module_once(caseless):
    main = "import util.lib { T };\nimport other { f };\nfunction g(t: T) { f(t); }"
    other = "import Util.LIB { T };\npub function f(_t: T) {}"
    write(caseless, {"util/Lib.fe": TYPE, "main.fe": main, "other.fe": other})
    workspace, document = linked(caseless, "MAIN.fe")
    assert workspace.diagnostics(document) == []
    (caseless / "util/Lib.fe").rename(caseless / "util/lib.fe")
    workspace.reload_changed_files()
    workspace.refresh()
    assert workspace.diagnostics(document) == []
    names = sorted(os.path.relpath(path, caseless) for path in workspace.documents)
    assert names == ["main.fe", "other.fe", "util/lib.fe"]
