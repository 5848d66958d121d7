"""Works through many files: on every core if there is enough to do, and with a progress bar."""

import os
import sys
import time
from collections.abc import Callable, Iterator
from typing import TypeVar

from ferrule.cli.terminal import is_terminal
from ferrule.project.file_io import stamp_of

BATCH_BYTES = 24 * 1024
BYTES_PER_PROCESS = 96 * 1024
"""A process with less source than this to work on costs more to start than it saves."""

SECONDS_BEFORE_PROGRESS = 0.5
_BYTES_FOR_PROGRESS_AT_ONCE = 512 * 1024

_BATCHES_PER_PROCESS = 10
"""More batches would share the work more evenly, but more imports would be parsed twice."""

_Result = TypeVar("_Result")


def in_batches(
    work: Callable[[list[str]], list[_Result]], paths: list[str], jobs: int | None, doing: str
) -> list[_Result]:
    """`work` must give one result for each path, and the same in whichever process runs it."""
    sizes = {path: (stamp_of(path) or (0, 0))[1] for path in paths}
    total = sum(sizes.values())
    processes = min(jobs or core_count(), total // BYTES_PER_PROCESS, len(paths))
    if processes > 1:
        from ferrule.cli.parallel.process_pool import in_processes

        batches = _batches(sizes, total // (processes * _BATCHES_PER_PROCESS))
        finished = in_processes(work, batches, processes)
    else:
        finished = (work(batch) for batch in [[], *_batches(sizes, BATCH_BYTES)])
    delay = 0 if total >= _BYTES_FOR_PROGRESS_AT_ONCE else SECONDS_BEFORE_PROGRESS
    return _collected(finished, len(paths), doing, delay)


def _batches(sizes: dict[str, int], batch_bytes: int) -> list[list[str]]:
    """Neighbouring files share a batch, as they tend to import the same modules."""
    batches: list[list[str]] = []
    total = full_at = 0
    for path, size in sizes.items():
        if total >= full_at:
            batches.append([])
            full_at = total + batch_bytes
        batches[-1].append(path)
        total += size
    return batches


def core_count() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _collected(
    finished: Iterator[list[_Result]], total: int, doing: str, delay: float
) -> list[_Result]:
    """`finished` starts with an empty batch, so that the bar can show before any work is done."""
    results: list[_Result] = []
    show_at = time.monotonic() + delay
    for batch in finished:
        results += batch
        if len(results) < total and time.monotonic() >= show_at and is_terminal(sys.stderr):
            _collect_with_progress(finished, results, total, doing)
    return results


def _collect_with_progress(
    finished: Iterator[list[_Result]], results: list[_Result], total: int, doing: str
) -> None:
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, SpinnerColumn

    columns = (SpinnerColumn(), doing, BarColumn(), MofNCompleteColumn(), "files")
    with Progress(*columns, console=Console(stderr=True), transient=True) as progress:
        task = progress.add_task(doing, total=total, completed=len(results))
        for batch in finished:
            results += batch
            progress.update(task, completed=len(results))
