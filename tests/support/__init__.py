"""Helpers that tests share. Tests are source text, with `$0` for the cursor."""

import os
import subprocess
import sys
from pathlib import Path
from textwrap import dedent
from typing import NamedTuple

from ferrule.project.document import Document
from ferrule.project.workspace import Workspace

ROOT = Path(__file__).parents[2]
FOLDER = os.path.abspath("/ferrule-fixture/src")
"""Where fixtures pretend to be. They are buffers: nothing is on disk."""


class Fixture(NamedTuple):
    workspace: Workspace
    document: Document
    offset: int
    """The cursor, or the start of the selection between two `$0`."""
    end: int

    def diagnostics(self):
        self.workspace.refresh()
        return self.workspace.diagnostics(self.document)

    def codes(self):
        return [diagnostic.code for diagnostic in self.diagnostics()]


def fixture(main, others=None):
    """`main.fe`, beside `others`, which maps a relative path to its text."""
    workspace = Workspace()
    for name, text in (others or {}).items():
        workspace.open(os.path.join(FOLDER, name), dedent(text))
    parts = (main if "\r" in main else dedent(main)).split("$0")
    document = workspace.open(os.path.join(FOLDER, "main.fe"), "".join(parts))
    workspace.refresh()
    return Fixture(workspace, document, len(parts[0]), len("".join(parts[:-1] or parts)))


def run_ferrule(*arguments, cwd=None, stdin=b"", environment=None):
    """Runs the real command. Its `stdout` and `stderr` are text."""
    inherited = {key: value for key, value in os.environ.items() if not key.endswith("_COLOR")}
    done = subprocess.run(
        [sys.executable, "-m", "ferrule", *map(str, arguments)],
        cwd=cwd,
        input=stdin.encode() if isinstance(stdin, str) else stdin,
        env=inherited | (environment or {}),
        capture_output=True,
        timeout=120,
    )
    done.stdout, done.stderr = done.stdout.decode(), done.stderr.decode()
    assert "Traceback" not in done.stderr
    return done
