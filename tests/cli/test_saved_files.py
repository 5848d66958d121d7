"""Files as people save them."""

import codecs
import os
import stat

import pytest

from tests.cli.samples import CLEAN, DEAD_ARM, DEAD_ARM_REMOVED, ERROR, GAP, GAP_FILLED, UNFORMATTED
from tests.support import run_ferrule

SAVED_AS = {
    "UTF-8 with a mark": lambda text: codecs.BOM_UTF8 + text.encode(),
    "UTF-16 LE": lambda text: codecs.BOM_UTF16_LE + text.encode("utf-16-le"),
    "UTF-16 BE": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "mixed endings": lambda text: text.replace("\n", "\r", 1).replace("\n", "\r\n", 1).encode(),
}
SPACED_AS = {
    "tabs": lambda text: text.replace(" ", "\t").encode(),
    "no-break spaces": lambda text: text.replace(" ", "\xa0").encode(),
    "no last newline": lambda text: text.rstrip().encode(),
}
REWRITES = [(("check", "--fix"), DEAD_ARM, DEAD_ARM_REMOVED), (("fmt",), UNFORMATTED, CLEAN)]


@pytest.mark.parametrize("form", SAVED_AS | SPACED_AS)
def test_check_gives_the_same_result(project, form):
    def facts(content):
        project.write("a.fe", content)
        return [(each["message"], each["start"], each["end"]) for each in project.found()]

    expected = facts(GAP + DEAD_ARM)
    assert len(expected) == 2
    assert facts((SAVED_AS | SPACED_AS)[form](GAP + DEAD_ARM)) == expected


@pytest.mark.parametrize("form", SAVED_AS)
def test_fix_and_fmt_keep_the_encoding_and_endings(project, form):
    saved = SAVED_AS[form]
    path = project.write("a.fe", saved(GAP))
    project.run("check", "--fix", "--unsafe-fixes")
    assert path.read_bytes() == saved(GAP_FILLED)
    messy = saved(GAP.replace("{\n    Circle", "{Circle"))
    project.write("a.fe", messy)
    project.run("fmt")
    assert path.read_bytes() == saved(GAP)
    assert project.run("fmt", "-", stdin=messy).output == saved(GAP)


@pytest.mark.parametrize("form", SPACED_AS)
def test_fmt_mends_the_spacing(project, form):
    assert project.run("fmt", "-", stdin=SPACED_AS[form](CLEAN)).stdout == CLEAN


@pytest.mark.parametrize(("command", "before", "after"), REWRITES)
def test_permissions_and_links_are_kept(project, tmp_path, command, before, after):
    target = project.write("real/target.txt", before)
    target.chmod(0o751)
    link = tmp_path / "link.fe"
    link.symlink_to(target)
    assert project.run(*command).status == 0
    assert link.is_symlink()
    assert (target.read_text(), stat.S_IMODE(target.stat().st_mode)) == (after, 0o751)


@pytest.mark.parametrize(("command", "before", "after"), REWRITES)
def test_a_read_only_file_is_not_replaced(project, command, before, after):
    path = project.write("a.fe", before)
    path.chmod(0o444)
    done = project.run(*command)
    assert (done.status, path.read_text()) == (2, before)
    assert "read-only" in done.stderr


@pytest.mark.parametrize(
    ("data", "place", "message"),
    [
        ("// é\n// é".encode() + b"\xe9 \xff\n" + ERROR.encode(), (2, 5), "not valid UTF-8"),
        (CLEAN.encode("utf-16-le"), (1, 2), "UTF-16 without a byte-order mark"),
        (SAVED_AS["UTF-16 LE"]("// a\n") + b"x", (2, 1), "not valid UTF-16"),
    ],
)
def test_other_bytes_give_one_error_and_are_never_rewritten(project, data, place, message):
    path = project.write("a.fe", data)
    [entry] = project.found("--fix")
    assert (entry["code"], tuple(entry["start"].values())) == ("invalid-encoding", place)
    assert message in entry["message"]
    assert (project.run("fmt").status, path.read_bytes()) == (1, data)


@pytest.mark.parametrize("literal", ["“hi”", "‘h’"])
def test_curly_quotes_are_named(project, literal):
    [entry] = project.found("-", stdin=f"const GREETING = {literal};\n")
    assert "curly" in entry["message"]


def test_link_loops_end_and_each_file_counts_once(project):
    project.write("src/a.fe", ERROR)
    os.symlink("..", "src/up")
    os.symlink("a.fe", "src/b.fe")
    os.symlink("loop.fe", "src/loop.fe")
    done = project.run("check", "--output-format", "concise")
    assert (done.status, done.stdout.count("type-mismatch")) == (2, 1)
    assert "can't read src/loop.fe" in done.stderr


@pytest.mark.parametrize("paths", [[], ["pipe.fe"]])
def test_a_named_pipe_is_not_waited_for(project, paths):
    os.mkfifo("pipe.fe")
    done = project.run("check", *paths)
    assert done.status == 2
    assert "Not a regular file" in done.stderr


def test_an_unreadable_folder_is_reported_and_the_rest_is_checked(project, monkeypatch):
    def scandir(folder, real=os.scandir):
        if folder.endswith("secret"):
            raise PermissionError(13, "Permission denied", folder)
        return real(folder)

    project.write("secret/a.fe", CLEAN)
    project.write("b.fe", ERROR)
    with monkeypatch.context() as patch:
        patch.setattr("os.scandir", scandir)  # Modes don't stop root.
        done = project.run("check")
    assert (done.status, done.stdout.count("type-mismatch")) == (2, 1)
    assert "secret: Permission denied" in done.stderr


def test_accents_in_an_ascii_locale(project):
    project.write("mes données/größe.fe", "pub const É = 1;\n")
    project.write("mes données/a.fe", "import größe { É };\nconst B: String = É;\n")
    locale = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    done = run_ferrule("check", "mes données", environment=locale)
    assert (done.returncode, done.stderr) == (1, "Checked 2 files: 1 error.\n")
    assert "┌─ mes données/a.fe:2:19" in done.stdout
