import gc
import io
import json
from pathlib import Path
from typing import NamedTuple

import pytest

from ferrule.cli.main import run_command


class Outcome(NamedTuple):
    status: int
    output: bytes
    stderr: str

    @property
    def stdout(self):
        return self.output.decode()


class Project:
    """A repository in the current folder, and the commands, run in this process for speed."""

    def __init__(self, capture, monkeypatch):
        self._capture = capture
        self._monkeypatch = monkeypatch

    def write(self, name, content):
        path = Path(name)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def run(self, *arguments, stdin=b""):
        data = stdin.encode() if isinstance(stdin, str) else stdin
        self._monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(data)))
        status = run_command(list(arguments))
        gc.enable()
        output, errors = self._capture.readouterr()
        return Outcome(status, output, errors.decode())

    def found(self, *arguments, stdin=b""):
        """The entries of `check`'s JSON."""
        done = self.run("check", "--output-format", "json", *arguments, stdin=stdin)
        return json.loads(done.stdout)

    def files_with_findings(self, *arguments):
        return [entry["file"] for entry in self.found(*arguments)]


@pytest.fixture
def project(tmp_path, monkeypatch, capsysbinary):
    (tmp_path / ".git").mkdir()
    monkeypatch.chdir(tmp_path)
    for name in ("NO_COLOR", "FORCE_COLOR"):
        monkeypatch.delenv(name, raising=False)
    return Project(capsysbinary, monkeypatch)
