"""The plugin in a real, headless Neovim. Each scenario is a Lua file in neovim/."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import ROOT

HERE = Path(__file__).parent
PLUGIN = ROOT / "neovim-plugin"
SCRIPTS = Path(sys.executable).parent


@pytest.fixture
def neovim(tmp_path):
    """Runs a scenario in a copy of project/, as a user whose whole set-up is the runtime path."""
    project = shutil.copytree(HERE / "project", tmp_path / "my project")
    home = tmp_path / "home"
    home.mkdir()

    def run(scenario, plugin=PLUGIN, path=(SCRIPTS, os.environ["PATH"])):
        environment = {
            "HOME": str(home),
            "PATH": os.pathsep.join(map(str, path)),
            "PLUGIN": str(plugin),
            "SCRIPTS": str(SCRIPTS),
            "SCENARIO": str(HERE / "neovim" / f"{scenario}.lua"),
        }
        done = subprocess.run(
            [SCRIPTS / "nvim", "--headless", "-i", "NONE", "-n", "-u", HERE / "neovim/init.lua"],
            cwd=project,
            env=environment,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            timeout=900,
        )
        assert (done.returncode, done.stdout) == (0, "passed"), done.stderr

    return run


def test_a_gap_is_shown_filled_and_the_program_run(neovim):
    neovim("gap")


def test_traps_and_failed_tests_fill_the_quickfix_list(neovim):
    neovim("failures")


def test_the_debugger_is_registered_with_nvim_dap(neovim):
    neovim("debugging")


def test_highlighting_before_and_after_the_parser_is_built(neovim):
    neovim("highlighting")


def test_indenting_comments_make_and_help(neovim):
    neovim("editing")


def test_a_missing_server_is_reported_and_found_later(neovim, tmp_path):
    # A copy, since the plugin would find the server in this checkout's `.venv`.
    plugin = shutil.copytree(PLUGIN, tmp_path / "checkout/neovim-plugin")
    neovim("missing_server", plugin, path=[tmp_path / "nothing"])


def test_a_rename_after_a_pull_lands_in_the_right_places(neovim):
    neovim("rename")


def test_programs_come_out_as_typed(neovim):
    neovim("typing")


def test_suggestions_go_in_whole_with_no_set_up(neovim):
    neovim("completion")
