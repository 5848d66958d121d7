"""The archive, unpacked elsewhere and used with an empty environment. `.ci/installs` runs this."""

import json
import os
import shutil
import subprocess
import time
from pathlib import Path

import pytest

from ferrule import __version__
from ferrule.cli.main import COMMANDS
from ferrule.cli.parallel.by_file import BYTES_PER_PROCESS
from tests.editors.test_neovim import neovim  # noqa: F401
from tests.support import ROOT
from tests.support.raw_client import RawClient, did_open

# Only the solver sees that these guards leave `n == other`.
GAP = """\
function f(n: i32, other: i32) -> i32 {
  return match n { x where x > other -> 1; x where x < other -> 2; };
}
"""
PROVED = GAP.replace("x < other", "x <= other")


@pytest.fixture(scope="module")
def unpacked(tmp_path_factory):
    [archive] = (ROOT / "dist").glob(f"ferrule-{__version__}-*")
    folder = tmp_path_factory.mktemp("my tools")
    shutil.unpack_archive(archive, folder)
    return folder / "ferrule"


@pytest.fixture
def ferrule(unpacked, tmp_path, monkeypatch):
    """Runs the command through a link, as one on PATH would be."""
    monkeypatch.chdir(tmp_path)
    Path("link").symlink_to(unpacked / "bin/ferrule")

    def run(*arguments, status=0):
        done = subprocess.run(["./link", *arguments], env={}, capture_output=True, encoding="utf-8")
        assert done.returncode == status, done.stderr
        return done.stdout

    return run


@pytest.mark.parametrize("command", COMMANDS)
def test_each_command_loads(ferrule, command):
    assert f"ferrule {command}" in ferrule(command, "--help")


@pytest.mark.parametrize("form", ["full", "concise", "json", "github", "sarif"])
def test_a_proof_is_reported_in_each_format(ferrule, form):
    Path("größe.fe").write_text(GAP)
    assert "non-exhaustive-match" in ferrule("check", "--output-format", form, status=1)
    Path("größe.fe").write_text(PROVED)
    assert "non-exhaustive-match" not in ferrule("check", "--output-format", "concise")


def test_what_is_loaded_only_on_demand(ferrule):
    subprocess.run(["git", "init", "--quiet"], check=True)
    Path(".gitignore").write_text("ignored.fe\n")
    Path("ignored.fe").write_text("(")
    Path("ferrule.toml").write_text('[lints]\nunused-binding = "ignore"\n')
    Path("a.fe").write_text("function f(length: i32) -> i32 { return lenght; }")
    found = ferrule("check", status=1)
    assert "`length`" in found
    assert "ignored.fe" not in found
    assert "+  return lenght;" in ferrule("fmt", "--diff", status=1)
    assert "--deny-warnings" in ferrule("completions", "bash")


def test_the_examples_run_and_pass(ferrule):
    shutil.copytree(ROOT / "examples", "examples")
    assert 'failures="0"' in ferrule("test", "--output-format=junit")
    assert json.loads(ferrule("test", "--output-format=json"))["tests"]
    Path("deep.fe").write_text(
        "function down(n: i32) -> i32 { return down(n) + 1; }\n"
        "function main(args: Args) effects [io] { println(args[0]); down(1); }"
    )
    assert ferrule("run", "deep.fe", "é", status=101) == "é\n"


def test_several_processes_find_what_one_does(ferrule):
    for number in range(4):
        Path(f"m{number}.fe").write_text(f"// {'x' * 70}\n" * (BYTES_PER_PROCESS // 70) + GAP)
    found = ferrule("check", "--jobs=2", status=1)
    assert found.count("non-exhaustive-match") == 4
    assert found == ferrule("check", "--jobs=1", status=1)


def test_watch_mode_sees_a_new_file(unpacked, tmp_path):
    command = [unpacked / "bin/ferrule", "check", "--watch", "--output-format=concise"]
    pipe = subprocess.PIPE
    with subprocess.Popen(command, cwd=tmp_path, env={}, stdout=pipe, stderr=pipe) as watcher:
        try:
            assert any(b"Watching" in line for line in watcher.stderr)
            (tmp_path / "gap").write_text(GAP)
            os.rename(tmp_path / "gap", tmp_path / "gap.fe")
            assert b"non-exhaustive-match" in watcher.stdout.readline()
        finally:
            watcher.kill()


def test_the_server_watches_files_and_proves(unpacked, tmp_path):
    with RawClient(["env", "-i", unpacked / "bin/ferrule-ls", "--stdio"]) as client:
        client.initialize(rootUri=tmp_path.as_uri())
        client.send(did_open((tmp_path / "open.fe").as_uri(), PROVED))
        assert not any(each["params"].get("diagnostics") for each in client.settle())
        (tmp_path / "gap.fe").write_text(GAP)
        deadline = time.monotonic() + 120
        while "non-exhaustive-match" not in str(client.settle()):
            assert time.monotonic() < deadline
            time.sleep(0.1)


def test_neovim_needs_only_the_archive(unpacked, neovim, tmp_path):  # noqa: F811
    neovim("gap", unpacked / "neovim-plugin", path=[tmp_path / "nothing"])
