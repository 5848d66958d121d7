"""What needs a real process: terminals, signals, closed streams and watching."""

import os
import pty
import select
import signal
import subprocess
import sys

import pytest

from tests.cli.samples import CLEAN, ERROR, WARNING

FERRULE = [sys.executable, "-m", "ferrule"]


def read_until(descriptor, mark):
    data = b""
    while mark not in data:
        assert select.select([descriptor], [], [], 60)[0], data
        data += (more := os.read(descriptor, 65536))
        assert more, data
    return data.decode()


@pytest.mark.parametrize(("variables", "is_coloured"), [({}, True), ({"NO_COLOR": "1"}, False)])
def test_colour_on_a_terminal(project, variables, is_coloured):
    project.write("a.fe", ERROR)
    reader, terminal = pty.openpty()
    environment = os.environ | {"TERM": "xterm"} | variables
    subprocess.run([*FERRULE, "check"], stdout=terminal, stderr=terminal, env=environment)
    assert ("\x1b[1;31merror" in read_until(reader, b"Checked")) == is_coloured
    os.close(reader)
    os.close(terminal)


def test_a_closed_pipe_ends_it_quietly(project):
    project.write("a.fe", ERROR)
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*FERRULE, "check"], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")


def test_closed_streams_leave_the_status(project):
    project.write("a.fe", CLEAN)
    assert subprocess.run(["sh", "-c", '"$@" >&- 2>&-', "sh", *FERRULE, "check"]).returncode == 0


def test_a_small_check_imports_nothing_heavy(project):
    project.write("a.fe", CLEAN)
    command = [sys.executable, "-X", "importtime", "-m", "ferrule", "check"]
    lines = subprocess.run(command, capture_output=True, text=True).stderr.splitlines()
    imported = {line.split("|")[-1].strip() for line in lines}
    assert "ferrule.cli.check_report" in imported
    assert not imported & {"z3", "pygls", "rich", "watchfiles", "dulwich", "multiprocessing"}


def test_watch_follows_files_imports_and_settings(project):
    def after_saving(name, content):
        os.replace(project.write(".saving", content), name)
        return read_until(watcher.stdout.fileno(), b"Ctrl-C stops.\n")

    project.write("src/kinds.fe", "pub type Kind = | On | Off;\n")
    project.write(
        "src/app/main.fe",
        "import kinds { Kind };\nfunction f(k: Kind) -> i32 { match k { On -> 1; Off -> 2; } }\n",
    )
    watcher = subprocess.Popen(
        [*FERRULE, "check", "--watch", "src/app"],
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    with watcher:
        try:
            assert "no problems" in read_until(watcher.stdout.fileno(), b"Ctrl-C stops.\n")
            assert "2 files: 1 warning" in after_saving("src/app/new.fe", WARNING)
            assert "`Idle`" in after_saving("src/kinds.fe", "pub type Kind = | On | Off | Idle;")
            assert "error: ferrule.toml" in after_saving("ferrule.toml", "[lints")
            assert "2 errors" in after_saving("ferrule.toml", 'lints.unused-binding = "error"')
            watcher.send_signal(signal.SIGINT)
            assert (watcher.wait(60), watcher.stdout.read()) == (130, b"")
        finally:
            watcher.kill()
