"""`explain`, `completions`, the pre-commit hooks, and the page that documents them."""

import re
import shutil
import subprocess

import pytest

from ferrule.diagnostics.catalogue import RULES
from tests.cli.samples import ERROR
from tests.support import ROOT


def test_explain_gives_the_text_and_the_example(project):
    rule = RULES["unreachable-arm"]
    shown = " ".join(project.run("explain", "unreachable_arm").stdout.split())
    assert shown.startswith("warning[unreachable-arm]")
    assert " ".join(rule.explanation.split()) in shown
    assert " ".join(rule.example.split()) in shown


def test_explain_alone_lists_every_code(project):
    listed = re.findall(r"^\S+", project.run("explain").stdout, re.MULTILINE)
    assert listed == sorted(RULES)


@pytest.mark.parametrize("name", ["non-exhaustiv-match", "exhaustive"])
def test_explain_suggests_a_code(project, name):
    done = project.run("explain", name)
    assert done.status == 2
    assert "did you mean `non-exhaustive-match`?" in done.stderr


@pytest.mark.parametrize("shell", ["bash", "zsh", "fish"])
def test_completion_scripts_parse(project, shell):
    if not shutil.which(shell):
        pytest.skip(f"needs {shell}")
    script = project.run("completions", shell).output
    assert b"deny-warnings" in script
    subprocess.run([shell, "-n"], input=script, check=True)


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("ch", "check"),
        ("check --output-format s", "sarif"),
        ("explain non-ex", "non-exhaustive-match"),
        ("fmt sha", "shapes.fe"),
    ],
)
def test_bash_completes(project, typed, offered):
    project.write("shapes.fe", "")
    script = project.run("completions", "bash").stdout + (
        f"COMP_WORDS=(ferrule {typed}); COMP_CWORD={len(typed.split())}\n"
        '_shtab_ferrule; echo "${COMPREPLY[@]}"'
    )
    done = subprocess.run(["bash"], input=script, capture_output=True, text=True)
    assert done.stdout.split() == [offered]


def test_the_hooks_honour_excludes(project):
    project.write("ferrule.toml", 'exclude = ["vendor/"]')
    project.write("vendor/a.fe", ERROR)
    project.write("a.fe", "(")
    hooks = re.findall(r"entry: ferrule (.*)", (ROOT / ".pre-commit-hooks.yaml").read_text())
    assert len(hooks) == 2
    for hook in hooks:
        assert project.run(*hook.split(), "vendor/a.fe").status == 0
        assert project.run(*hook.split(), "a.fe").status == 1


@pytest.mark.parametrize("command", ["check", "fmt"])
def test_the_manual_has_every_option(project, command):
    options = set(re.findall(r"--[a-z-]+", project.run(command, "--help").stdout)) - {"--help"}
    assert options <= set(re.findall(r"--[a-z-]+", (ROOT / "docs/cli.md").read_text()))
