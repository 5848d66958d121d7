"""The plugin in an older and a newer Neovim, which the one that we have stands in for."""

import subprocess
import sys
from pathlib import Path

from tests.support import ROOT

SCRIPTS = Path(sys.executable).parent


def printed_by_neovim(folder, before, after):
    """Runs `before` ahead of the plugin, and `after` with a Ferrule file open."""
    (folder / "a.fe").write_text("function main() {}\n")
    command = [SCRIPTS / "nvim", "--headless", "--clean", "-n", "a.fe"]
    command += ["--cmd", f"lua vim.opt.runtimepath:prepend(vim.env.PLUGIN) {before}"]
    command += ["-c", f"lua {after}", "-c", "qall!"]
    variables = {"HOME": str(folder), "PATH": str(SCRIPTS), "PLUGIN": str(ROOT / "neovim-plugin")}
    done = subprocess.run(
        command, cwd=folder, env=variables, input="", capture_output=True, text=True, timeout=300
    )
    return done.stdout, done.stderr


def test_from_0_12_lenses_are_enabled_for_the_buffer(tmp_path):
    before = "vim.lsp.codelens.enable = function(on, filter) Enabled = on and filter.bufnr end"
    after = "vim.wait(120000, function() return Enabled end) io.write(tostring(Enabled))"
    assert printed_by_neovim(tmp_path, before, after) == ("1", "")


def test_before_0_11_2_the_plugin_and_its_health_check_say_so(tmp_path):
    before = (
        "local has = vim.fn.has vim.lsp.is_enabled = nil "
        "vim.fn.has = function(name) return name == 'nvim-0.11.2' and 0 or has(name) end"
    )
    after = "vim.cmd('checkhealth ferrule') io.write(table.concat(vim.fn.getline(1, '$')))"
    health, messages = printed_by_neovim(tmp_path, before, after)
    for shown in (health, messages):
        assert "needs Neovim 0.11.2 or later" in shown
        assert "is_enabled" not in shown
