"""Follows docs/tutorial.md as a reader would, and compares what each command prints.

A block fenced as `ferrule a/b.fe` is that file, and one fenced as `ferrule a/b.fe 3-4` replaces
those lines of it. A `console` block holds commands after `$ `, each with its output.
"""

import re

from tests.support import ROOT, run_ferrule

PAGE = ROOT / "docs" / "tutorial.md"
BLOCK = re.compile(r"^```(\w+)(.*)\n((?s:.*?))^```$", re.M)


def save(folder, text, name, span=None):
    path = folder / name
    if span:
        first, last = map(int, span.split("-"))
        lines = path.read_text("utf-8").splitlines(keepends=True)
        text = "".join([*lines[: first - 1], text, *lines[last:]])
    path.write_text(text, "utf-8")


def printed_by(folder, command):
    program, *arguments = command.split()
    if program == "mkdir":
        for name in arguments:
            (folder / name).mkdir()
        return ""
    if program == "cat":
        return (folder / arguments[0]).read_text("utf-8")
    assert program == "ferrule"
    done = run_ferrule(*arguments, cwd=folder)
    return done.stdout + done.stderr


def test_each_command_prints_what_the_page_shows(tmp_path):
    ran = set()
    for language, target, text in BLOCK.findall(PAGE.read_text("utf-8")):
        if language == "ferrule":
            save(tmp_path, text, *target.split())
            continue
        commands = re.findall(r"^\$ (.*)", text, re.M)
        assert text == "".join(f"$ {each}\n{printed_by(tmp_path, each)}" for each in commands)
        ran.update(commands)
    assert {"ferrule check", "ferrule test"} <= ran
