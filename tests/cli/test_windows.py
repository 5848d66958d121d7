"""What differs on Windows, emulated."""

import io
import ntpath
import os
from types import SimpleNamespace

import pytest

from ferrule.cli.formats import repository_paths
from ferrule.project import ignore_rules, repository

WINDOWS = SimpleNamespace(
    path=ntpath, sep="\\", fsencode=os.fsencode, environ={}, getcwd=lambda: "C:\\work"
)


@pytest.mark.parametrize("command", ["fmt --diff", "check --diff", "fmt", "check --fix"])
def test_line_endings_are_not_translated(project, monkeypatch, command):
    source = "function  f() {\r\n  let a = 1;\r\n}\r\n"
    source = source.replace("let", "const") if "fmt" in command else source
    expected = project.run(*command.split(), "-", stdin=source).output
    written = io.BytesIO()
    with monkeypatch.context() as patch:
        patch.setattr("sys.stdout", stream := io.TextIOWrapper(written, newline="\r\n"))
        project.run(*command.split(), "-", stdin=source)
    stream.flush()
    assert b"}\r\n" in expected
    assert written.getvalue() == expected


def test_ignore_rules_with_backslashes_and_drives(monkeypatch):
    monkeypatch.setattr(ignore_rules, "os", WINDOWS)
    rules = ignore_rules.IgnoreRules("C:\\work", [b"/gen/*.fe"])
    assert rules.verdict("C:\\work\\gen\\a.fe", False)
    assert rules.verdict("D:\\work\\gen\\a.fe", False) is None


def test_a_file_on_another_drive_keeps_its_name(monkeypatch):
    for module in (repository, repository_paths):
        monkeypatch.setattr(module, "os", WINDOWS)
    monkeypatch.setattr(repository, "is_root", lambda folder: folder == "C:\\work")
    assert repository_paths.from_repository_root("C:\\work\\src\\a.fe") == "src/a.fe"
    assert repository_paths.from_repository_root("D:\\a.fe") == "D:\\a.fe"
