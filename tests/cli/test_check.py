"""Exit statuses, levels, standard input and fixes."""

from pathlib import Path

import pytest

from ferrule import __version__
from ferrule.diagnostics.model import Diagnostic, Fix
from ferrule.project.workspace import Workspace
from ferrule.source.edits import Edit
from tests.cli.samples import CLEAN, DEAD_ARM, DEAD_ARM_REMOVED, ERROR, GAP, GAP_FILLED, WARNING


@pytest.mark.parametrize(
    ("text", "flags", "status", "summary"),
    [
        (CLEAN, "", 0, "no problems"),
        (CLEAN, "--deny-warnings", 0, "no problems"),
        (ERROR + WARNING, "", 1, "1 error, 1 warning"),
        (WARNING, "", 0, "1 warning"),
        (WARNING, "--deny-warnings", 1, "1 warning"),
        (WARNING, "--error unused-binding", 1, "1 error"),
        (WARNING, "--ignore unreachable-arm,unused_binding --deny-warnings", 0, "no problems"),
        (WARNING, "--error unused-binding --warn unused-binding", 0, "1 warning"),
    ],
)
def test_status_and_summary(project, text, flags, status, summary):
    project.write("a.fe", text)
    done = project.run("check", *flags.split())
    assert done.status == status
    assert done.stderr.startswith(f"Checked 1 file: {summary}.")


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("chek", "did you mean `check`?"),
        ("a.fe", "did you mean `check a.fe`?"),
        ("check --fx", "did you mean `--fix`?"),
        ("check --output-format xml", "invalid choice"),
        ("check --ignore unused-bindings", "did you mean `unused-binding`?"),
        ("check --jobs 0", "a number from 1 up"),
        ("check --watch --fix", "--watch can't go with"),
        ("check --diff --output-format json", "--diff prints a diff"),
        ("check - a.fe", "either standard input or paths"),
        ("check missing.fe", "can't read missing.fe: No such file"),
        ("explain one two", "`two` is one argument too many"),
    ],
)
def test_bad_invocation(project, command, message):
    done = project.run(*command.split())
    assert (done.status, done.stdout) == (2, "")
    assert message in done.stderr


def test_version(project):
    assert project.run("--version")[:2] == (0, f"ferrule {__version__}\n".encode())


def test_paths_may_stand_on_both_sides_of_an_option(project):
    project.write("a.fe", ERROR)
    project.write("b.fe", ERROR)
    assert project.files_with_findings("a.fe", "--deny-warnings", "b.fe") == ["a.fe", "b.fe"]


def test_a_missing_path_does_not_hide_the_others(project):
    project.write("a.fe", ERROR)
    done = project.run("check", "missing.fe", "a.fe")
    assert done.status == 2
    assert "type-mismatch" in done.stdout


def test_standard_input_takes_the_place_of_its_file(project):
    project.write("src/shapes.fe", "pub type Shape = | Circle | Point;\n")
    project.write("src/main.fe", ERROR)
    text = "import shapes { Shape };\nfunction f(s: Shape) -> i32 { match s { Point -> 1; } }"
    [entry] = project.found("--stdin-filename", "src/main.fe", stdin=text)
    assert (entry["file"], entry["missing"]) == ("src/main.fe", ["Circle"])
    assert [each["file"] for each in project.found("-", stdin=ERROR)] == ["<stdin>"]


@pytest.mark.parametrize(("given", "fixed"), [(GAP, GAP_FILLED), (ERROR, ERROR)])
def test_fixed_standard_input_goes_to_standard_output(project, given, fixed):
    path = project.write("a.fe", CLEAN)
    done = project.run("check", "--fix", "--unsafe-fixes", "--stdin-filename=a.fe", stdin=given)
    assert done.stdout == fixed
    assert path.read_text() == CLEAN


def test_placeholder_arms_need_unsafe_fixes(project):
    path = project.write("a.fe", GAP + DEAD_ARM)
    done = project.run("check", "--fix")
    assert (done.status, path.read_bytes().decode()) == (1, GAP + DEAD_ARM_REMOVED)
    assert "Applied 1 fix. 1 can be fixed with `--fix --unsafe-fixes`." in done.stderr
    assert project.run("check", "--fix", "--unsafe-fixes").status == 0
    assert path.read_bytes().decode() == GAP_FILLED + DEAD_ARM_REMOVED


def test_fixing_repeats_across_files_until_nothing_is_left(project):
    user = project.write("a.fe", "import b { Kind };\nconst A: Kind = Kind::Off;\n" + GAP)
    project.write("b.fe", "pub type Kind = | On | Off;\npub fn one() -> i32 { let n = 1; n }\n")
    assert project.found("--fix", "--unsafe-fixes") == []
    assert "Kind.Off" in user.read_text("utf-8")


def test_an_ignored_code_is_not_fixed(project):
    path = project.write("a.fe", DEAD_ARM)
    before = path.stat()
    project.run("check", "--fix", "--ignore", "unreachable-arm")
    assert (path.stat().st_ino, path.read_text()) == (before.st_ino, DEAD_ARM)


def test_diff_writes_nothing(project):
    path = project.write("a.fe", DEAD_ARM)
    done = project.run("check", "--diff")
    assert (done.status, path.read_text()) == (1, DEAD_ARM)
    assert done.stdout.startswith("--- a.fe\n+++ a.fe\n@@ ")
    assert "\n-    7 -> 3;\n" in done.stdout
    path.write_text(CLEAN)
    assert project.run("check", "--diff")[:2] == (0, b"")


def test_a_fix_that_breaks_the_syntax_is_not_written(project, monkeypatch):
    faulty = Fix("Break it", (Edit(0, 0, "("),), "safe")
    diagnostic = Diagnostic("unused-binding", 0, 1, "", fixes=(faulty,), severity="warning")
    monkeypatch.setattr(Workspace, "diagnostics", lambda *arguments: [diagnostic])
    path = project.write("a.fe", CLEAN)
    project.run("check", "--fix")
    assert path.read_text() == CLEAN


def test_a_failed_write_loses_nothing_and_is_not_called_a_fix(project, monkeypatch):
    def fail(handle):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("os.fsync", fail)
    path = project.write("a.fe", DEAD_ARM)
    done = project.run("check", "--fix")
    assert (done.status, path.read_text()) == (2, DEAD_ARM)
    assert "can't write a.fe: No space left" in done.stderr
    assert "unreachable-arm" in done.stdout
    assert sorted(each.name for each in Path().iterdir()) == [".git", "a.fe"]


def test_a_file_saved_meanwhile_is_not_overwritten(project, monkeypatch):
    path = project.write("a.fe", DEAD_ARM)
    monkeypatch.setattr("os.fsync", lambda handle: path.write_text(CLEAN))
    done = project.run("check", "--fix")
    assert (done.status, path.read_text()) == (2, CLEAN)
    assert "changed after it was read" in done.stderr


def test_a_flag_may_turn_an_error_down(project):
    project.write("a.fe", "const A: i32 = true;")
    assert project.run("check", "--warn", "type-mismatch").stdout.startswith("warning[type-mis")
    assert project.run("check", "--ignore", "type-mismatch").stdout == ""
