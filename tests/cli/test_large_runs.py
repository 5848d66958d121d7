"""Processes and the progress bar, with their thresholds lowered."""

import multiprocessing
import os

import pytest

from ferrule.cli import check_report
from ferrule.cli.parallel import by_file, by_item
from tests.cli.samples import BROKEN, DEAD_ARM, UNFORMATTED


@pytest.fixture
def paths(project, monkeypatch):
    monkeypatch.setattr(by_file, "BATCH_BYTES", 1)
    monkeypatch.setattr(by_file, "BYTES_PER_PROCESS", 1)
    for number in range(6):
        following = (number + 1) % 6
        text = f"""
            import m{following} {{ Kind{following} }};
            pub type Kind{number} = | On{number} | Off{number};
            function f(kind: Kind{following}) -> i32 {{ match kind {{ On{following} -> 1; }} }}
        """
        project.write(f"m{number}.fe", text + DEAD_ARM)
    project.write("broken.fe", BROKEN)
    os.symlink("nowhere", "dangling.fe")
    return [f"m{number}.fe" for number in range(6)]


def process_ids(batch):
    return [os.getpid() for _ in batch]


def dies_in_a_worker(batch):
    if multiprocessing.parent_process() and "m3.fe" in batch:
        os._exit(1)
    return batch


@pytest.mark.parametrize("command", ["check --error unreachable-arm", "fmt --diff"])
def test_output_is_that_of_one_process(project, paths, command):
    serial = project.run(*command.split(), "--jobs", "1")
    assert all(path in serial.stdout for path in paths)
    assert project.run(*command.split(), "--jobs", "3") == serial


def test_output_is_the_same_where_processes_are_spawned(project, paths, monkeypatch):
    serial = project.run("check", "--error", "unreachable-arm", "--jobs", "1")
    spawn = multiprocessing.get_context("spawn")
    monkeypatch.setattr(multiprocessing, "get_context", lambda method: spawn)
    assert project.run("check", "--error", "unreachable-arm", "--jobs", "2") == serial


def test_a_large_run_uses_processes_and_leaves_none(paths):
    assert os.getpid() not in by_file.in_batches(process_ids, paths, 2, "")
    assert not multiprocessing.active_children()


def test_a_small_run_uses_none(project):
    paths = [str(project.write(f"{number}.fe", UNFORMATTED)) for number in range(50)]
    assert set(by_file.in_batches(process_ids, paths, 8, "")) == {os.getpid()}


def test_the_work_of_a_killed_process_is_still_done(paths):
    assert by_file.in_batches(dies_in_a_worker, paths, 2, "") == paths


def test_progress_shows_only_on_a_terminal(project, paths, monkeypatch):
    monkeypatch.setattr(by_file, "SECONDS_BEFORE_PROGRESS", 0)
    monkeypatch.setenv("TERM", "xterm")
    piped = project.run("check", "--jobs", "1")
    assert "Checking" not in piped.stderr
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    shown = project.run("check", "--jobs", "1")
    assert "Checking" in shown.stderr
    assert "8/8" in shown.stderr
    assert shown.stdout == piped.stdout


def test_one_file_shared_between_forks_gives_the_output_of_one_process(project, monkeypatch):
    monkeypatch.setattr(check_report, "ITEMS_PER_FORK", 1)
    project.write("one.fe", "".join(f"const A{n}: u8 = true;\nconst A0 = 1;\n" for n in range(5)))
    serial = project.run("check", "--jobs", "1")
    assert serial.stdout.count("error[") == 10
    assert project.run("check", "--jobs", "3") == serial


def test_the_share_of_a_fork_that_dies_is_still_done():
    parent = os.getpid()

    def work(share):
        if os.getpid() != parent and "c" in share:
            os._exit(1)
        return [(part, os.getpid() == parent) for part in share]

    assert by_item.in_forks(work, list("abc"), 3) == [("a", True), ("b", False), ("c", True)]
