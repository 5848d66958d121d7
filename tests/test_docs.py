"""The docs say what is true."""

import os
import re

import pytest
from dulwich.ignore import IgnoreFilter

from scripts import write_diagnostics_page
from tests.support import ROOT, fixture, run_ferrule

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").rglob("*.md"))]

# These are paths in a user's project or editor or in the archive, and protocol methods.
NOT_IN_THE_REPOSITORY = {
    ".git/info/exclude",
    "a/b.fe",
    "a/b/mod.fe",
    "codeAction/resolve",
    "ferrule/bin/",
    "ferrule/explain",
    "ferrule/tests",
    "runtime/queries/ferrule/",
    "src/",
    "src/main.fe",
    "src/postage.fe",
    "tests/prices.fe",
}
BUILT = IgnoreFilter((ROOT / ".gitignore").read_bytes().splitlines())


def is_built(path):
    """Whether a build makes the path, or a folder above it. A folder ends in `/`."""
    folders = [path[: slash.end()] for slash in re.finditer("/", path)]
    return any(map(BUILT.is_ignored, [*folders, path]))


def test_the_diagnostics_page_is_current():
    written = write_diagnostics_page.PAGE.read_text("utf-8")
    assert written == write_diagnostics_page.page(), "run `make docs`"


def test_the_language_pages_programs_check():
    programs = re.findall(r"```ferrule\n(.*?)```", (ROOT / "docs/language.md").read_text(), re.S)
    assert programs
    assert [fixture(program).codes() for program in programs] == [[]] * len(programs)


def test_the_readmes_diagnostic_is_real(tmp_path):
    readme = (ROOT / "README.md").read_text("utf-8")
    (tmp_path / "fare.fe").write_text(re.search(r"```ferrule\n(.*?)```", readme, re.S)[1])
    printed = run_ferrule("check", "fare.fe", cwd=tmp_path).stdout.rstrip()
    assert f"$ ferrule check fare.fe\n{printed}\n```" in readme


def test_links_lead_somewhere():
    for page in PAGES:
        prose = re.sub(r"```.*?```|`[^`]*`", "", page.read_text("utf-8"), flags=re.S)
        for target in re.findall(r"\]\((?!https?:)([^)#]+)", prose):
            assert (page.parent / target).exists(), (page.name, target)


@pytest.fixture(scope="module")
def repository_paths():
    """Every file and folder, as `/a/b`."""
    paths = []
    for folder, folders, files in os.walk(ROOT):
        paths += [os.path.join(folder, name).removeprefix(str(ROOT)) for name in folders + files]
        folders[:] = [name for name in folders if name != ".git" and not is_built(f"{name}/")]
    return [path.replace(os.sep, "/") for path in paths]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_paths_in_backticks_exist(page, repository_paths):
    """A page may leave out a path's first folders, as in `syntax/ast.py`."""
    prose = re.sub(r"```.*?```", "", page.read_text("utf-8"), flags=re.S)
    path_pattern = r"\.?\w[\w.-]*/[\w./-]*|[\w-]+\.(?:py|scm|md)"
    named = {each for each in re.findall(r"`([^`]*)`", prose) if re.fullmatch(path_pattern, each)}
    missing = [
        name
        for name in sorted(named - NOT_IN_THE_REPOSITORY)
        if not is_built(name)
        and not any(path.endswith("/" + name.rstrip("/")) for path in repository_paths)
    ]
    assert missing == []


def test_files_that_comments_name_exist(repository_paths):
    missing = [
        (source.name, name)
        for source in (ROOT / "server").rglob("*.py")
        for name in re.findall(r"`([\w/]+\.(?:py|md))`", source.read_text("utf-8"))
        if not any(path.endswith("/" + name) for path in repository_paths)
    ]
    assert missing == []
