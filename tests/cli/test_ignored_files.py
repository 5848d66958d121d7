"""A folder holds exactly the source files that git keeps. Git itself is the oracle."""

import os
import random
import subprocess
from pathlib import Path

import pytest

from ferrule.project.discovery import Discovery
from ferrule.project.settings import SettingsFinder
from tests.cli.samples import ERROR

FOLDERS = ["", "a", "b", "a/b", "a/b/a", "b/c d", "b/x.fe", "a/e "]
NAMES = ["a.fe", "b.fe", "B.fe", "é.fe", "#1.fe", "!.fe", "[a].fe", "*.fe", " a.fe"]
FILES = [os.path.join(folder, name) for folder in FOLDERS for name in NAMES]
SEGMENTS = [
    *["*", "**", "***", "a", "b", "*.fe"] * 4,
    *["a.fe", "b.fe", "x.fe", "c d", r"c\ d", r"e\ ", "e ", " a.fe", "a*", "?", "?.fe", "??.fe"],
    *["[ab]", "[!a].fe", "[^a]*", "[a-b].fe", "[b-a].fe", "[[:upper:]].fe", "[[:no:]]", "[]a]"],
    *["[", "[a].fe", r"\[a].fe", r"\*.fe", "#1.fe", r"\#1.fe", r"\!.fe", "é*", "\\", "**.fe"],
    *[".", "", "a\t", r"\a"],
]


@pytest.fixture
def repository(tmp_path, monkeypatch):
    for name in ("HOME", "XDG_CONFIG_HOME"):
        monkeypatch.setenv(name, str(tmp_path))
    root = tmp_path / "repository"
    for name in FILES:
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).touch()
    git(root, "init", "-q")
    (root / ".git/info").mkdir(exist_ok=True)
    return root


def git(root, *arguments):
    variables = {name: value for name, value in os.environ.items() if not name.startswith("GIT_")}
    variables["GIT_CONFIG_NOSYSTEM"] = "1"
    return subprocess.check_output(["git", *arguments], cwd=root, env=variables).decode()


def kept_by_git(root):
    listed = git(root, "ls-files", "-z", "--cached", "--others", "--exclude-standard")
    return {name for name in listed.split("\0") if name.endswith(".fe")}


def taken(root):
    files = Discovery(SettingsFinder()).source_files(str(root))
    return {Path(file).relative_to(root).as_posix() for file in files}


def random_rules(choose):
    lines = [
        choose.choice(["", "", "!"])
        + choose.choice(["", "", "/"])
        + "/".join(choose.choices(SEGMENTS, k=choose.choice([1, 1, 1, 2, 2, 3])))
        + choose.choice(["", "", "/"])
        + choose.choice(["", "", "", "  "])
        + choose.choice(["\n", "\r\n"])
        for _ in range(choose.randrange(5))
    ]
    return choose.choice(["", "\ufeff"]) + "".join(lines)


def test_random_rules_keep_what_git_keeps(repository):
    choose, outcomes = random.Random(1), set()
    for _ in range(500):
        names = [".gitignore", "a/.gitignore", "a/b/.gitignore", ".git/info/exclude"]
        rules = {name: random_rules(choose) for name in names}
        for name, text in rules.items():
            (repository / name).write_bytes(text.encode())
        kept = kept_by_git(repository)
        assert taken(repository) == kept, rules
        outcomes.add(frozenset(kept))
    assert len(outcomes) > 100


@pytest.mark.parametrize(
    "rules", ["*\n!*/\n!*.fe\n", "a/**\n!a/b.fe\n", "/*\n!/a\n/a/*\n!/a/b\n", "a/\n!a/b.fe\n"]
)
def test_allow_lists_in_either_file(repository, rules):
    (repository / ".gitignore").write_text(rules)
    kept = kept_by_git(repository)
    assert taken(repository) == kept
    (repository / ".gitignore").unlink()
    (repository / "ferrule.toml").write_text(f"exclude = {rules.split()}")
    assert taken(repository) == kept


def test_the_users_own_rules_and_case(repository):
    (repository.parent / "git").mkdir()
    (repository.parent / "git/ignore").write_text("b.fe\n")
    assert set(FILES) > taken(repository) == kept_by_git(repository)
    (repository.parent / "my rules").write_text("A/\n")
    git(repository, "config", "--global", "core.excludesFile", "~/my rules")
    git(repository, "config", "core.ignoreCase", "true")
    assert "a/a.fe" not in taken(repository) == kept_by_git(repository)


def test_a_linked_work_tree_shares_the_private_rules(repository):
    author = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    git(repository, *author, "commit", "-q", "--allow-empty", "-m", "Start")
    git(repository, "worktree", "add", "-q", str(tree := repository.parent / "tree"))
    (repository / ".git/info/exclude").write_text("a.fe\n")
    for name in ("a.fe", "b.fe"):
        (tree / name).touch()
    assert taken(tree) == kept_by_git(tree) == {"b.fe"}


def test_a_repository_inside_another_has_its_own_rules(repository):
    git(repository / "a", "init", "-q")
    (repository / ".gitignore").write_text("b.fe\n")
    (repository / "a/.gitignore").write_text("a.fe\n")
    inner = {f"a/{name}" for name in kept_by_git(repository / "a")}
    assert taken(repository) == kept_by_git(repository) | inner


@pytest.mark.parametrize("pattern", ["gen", "gen/", "/gen/**", "**/gen/**"])
@pytest.mark.parametrize("file", [".gitignore", "ferrule.toml"])
def test_a_named_folder_counts_however_it_is_left_out(project, file, pattern):
    project.write(file, pattern if file == ".gitignore" else f"exclude = ['{pattern}']")
    project.write("gen/deep/a.fe", ERROR)
    assert project.files_with_findings() == []
    for folder in ("gen", "gen/deep"):
        assert project.files_with_findings(folder) == ["gen/deep/a.fe"]


def test_an_excluded_folder_with_an_exception(project):
    project.write("ferrule.toml", "exclude = ['gen/**', '!keep.fe']")
    for name in (both := ["gen/a.fe", "gen/keep.fe"]):
        project.write(name, ERROR)
    assert project.files_with_findings() == ["gen/keep.fe"]
    assert project.files_with_findings("gen") == both
    assert project.files_with_findings("--force-exclude", *both) == ["gen/keep.fe"]


@pytest.mark.parametrize("pattern", ["*", "/*", "*/", "**"])
def test_an_exception_for_all_that_a_folder_holds(project, pattern):
    project.write("ferrule.toml", f"exclude = ['{pattern}', '!src/**']")
    kept = ["src/a.fe", "src/deep/b.fe"]
    for name in ("gen/c.fe", *kept):
        project.write(name, ERROR)
    assert project.files_with_findings() == kept
    assert project.files_with_findings("--force-exclude", "gen/c.fe", *kept) == kept


def test_a_folder_goes_by_its_own_name_rather_than_a_links(project):
    project.write("real/a.fe", ERROR)
    Path("link").symlink_to("real")
    assert project.files_with_findings() == ["real/a.fe"]
