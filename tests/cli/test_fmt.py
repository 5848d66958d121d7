import shutil
import subprocess

import pytest

from tests.cli.samples import BROKEN, CLEAN, ERROR, UNFORMATTED


def test_formats_the_files_that_need_it(project):
    messy, clean = project.write("src/a.fe", UNFORMATTED), project.write("src/b.fe", CLEAN)
    before = clean.stat().st_ino
    assert project.run("fmt") == (0, b"", "Formatted 1 file. 1 file is formatted already.\n")
    assert (messy.read_text(), clean.stat().st_ino) == (CLEAN, before)
    assert project.run("fmt", "--check").status == 0


def test_check_lists_files_and_writes_nothing(project):
    path = project.write("a.fe", UNFORMATTED)
    assert project.run("fmt", "--check")[:2] == (1, b"Would format a.fe\n")
    assert path.read_text() == UNFORMATTED


def test_a_syntax_error_stops_only_its_own_file(project):
    broken, other = project.write("a.fe", BROKEN), project.write("b.fe", "  " + ERROR)
    done = project.run("fmt")
    assert (done.status, broken.read_text(), other.read_text()) == (1, BROKEN, ERROR)
    assert "error[syntax-error]" in done.stderr
    assert "a.fe:1:" in done.stderr


@pytest.mark.parametrize(
    ("given", "status", "result"),
    [(UNFORMATTED, 0, CLEAN), (CLEAN, 0, CLEAN), (BROKEN, 1, BROKEN), ("", 0, "")],
)
def test_standard_input_always_comes_back(project, given, status, result):
    assert project.run("fmt", "-", stdin=given)[:2] == (status, result.encode())


def test_standard_input_past_the_limit_comes_back_whole(project, monkeypatch):
    for module in ("cli.inputs", "project.file_io"):
        monkeypatch.setattr(f"ferrule.{module}.MAX_FILE_BYTES", 10)
    assert project.run("fmt", "-", stdin=UNFORMATTED)[:2] == (1, UNFORMATTED.encode())


@pytest.mark.skipif(not shutil.which("patch"), reason="needs patch")
@pytest.mark.parametrize("start", ["", "\ufeff// a\r\n"])
def test_patch_applies_the_diff(project, start):
    path = project.write("my file.fe", start + UNFORMATTED)
    done = project.run("fmt", "--diff")
    assert done.status == 1
    subprocess.run(["patch", "--binary", "-sp0"], input=done.output, check=True)
    assert path.read_bytes().decode() == start + (CLEAN.replace("\n", "\r\n") if start else CLEAN)
